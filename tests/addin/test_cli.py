import os
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from ro_udfs import CATALOGUE
from ro_workbooks import files
from ro_workbooks.refusal import Refusal
from tests.support import ROOT


def run(folder, *words, **environment):
    command = [sys.executable, "-m", "ro_addin", *words]
    return subprocess.run(
        command,
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )


def test_new_writes_once_and_replaces_only_when_forced(tmp_path):
    assert "17.36%" in run(tmp_path, "new", "weavers").stdout
    path = tmp_path / "weavers.xlsx"
    first = path.read_bytes()
    path.write_text("my work")
    again = run(tmp_path, "new", "weavers")
    assert (again.returncode, path.read_text()) == (2, "my work")
    assert "--force" in again.stderr
    assert run(tmp_path, "new", "weavers", "--force").returncode == 0
    assert path.read_bytes() == first
    assert os.listdir(tmp_path) == ["weavers.xlsx"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["new", "weaver"], "toolkit, weavers"),
        (["new", "weavers", "-o", "a.csv"], "must end in .xlsx"),
        (["new", "weavers", "-o", "nowhere/a.xlsx"], "does not exist"),
        (["new", "बुनकर"], "no template called"),
        (["functions", "bscal"], "Did you mean RO_BSCALL"),
    ],
)
def test_refusals_name_the_fix(tmp_path, words, message):
    done = run(tmp_path, *words, PYTHONIOENCODING="cp437")
    assert done.returncode == 2
    assert message in done.stderr
    assert "Traceback" not in done.stderr
    assert not os.listdir(tmp_path)


def test_functions_lists_all_and_explains_one(tmp_path):
    listing = run(tmp_path, "functions", PYTHONIOENCODING="cp437").stdout
    assert all(name in listing for name in CATALOGUE)
    assert "RO_BSPUT(spot, strike, years" in run(tmp_path, "functions", "bsput").stdout


def test_a_name_is_no_wildcard_and_piped_output_keeps_its_letters(tmp_path):
    (tmp_path / "survey1.csv").write_bytes((ROOT / "samples" / "survey.csv").read_bytes())
    done = run(tmp_path, "appraise", "survey[1].csv", "--price", "18000")
    assert (done.returncode, "survey[1].csv" in done.stderr) == (2, True)
    done = run(tmp_path, "appraise", "survey1.csv", "--price", "18000", "--currency", "₹")
    assert "₹" in done.stdout


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    path = tmp_path / "a.xlsx"
    path.write_text("old")
    with pytest.raises(Refusal, match="No space"), files.replacing(path, force=True) as temporary:
        temporary.write_text("half")
        raise OSError(28, "No space left")
    assert (os.listdir(tmp_path), path.read_text()) == (["a.xlsx"], "old")


def test_the_wheel_holds_all_that_the_commands_need(tmp_path):
    build = [
        sys.executable,
        "-m",
        "build",
        "--wheel",
        "--no-isolation",
        "-o",
        str(tmp_path),
        str(ROOT),
    ]
    subprocess.run(build, check=True, capture_output=True)
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    found = [sys.executable, "-c", "import ro_addin; print(ro_addin.__file__)"]
    assert str(site) in subprocess.check_output(
        found, env=os.environ | {"PYTHONPATH": str(site)}, text=True
    )

    book = openpyxl.Workbook()
    book.active.append(
        [
            "=RO_BSCALL(100,100,1,5%,20%)",
            "=RO_FUZZYPUT(3045,18820,20,5%,20%)",
            "=RO_TRIGGER(80,4%,20%,4%)",
        ]
    )
    book.save(tmp_path / "typed.xlsx")
    for words in ("new weavers", "recalc typed.xlsx -o done.xlsx", "install --to add-ins"):
        done = run(tmp_path, *words.split(), PYTHONPATH=str(site))
        assert done.returncode == 0, done.stderr
    [values] = openpyxl.load_workbook(tmp_path / "done.xlsx", data_only=True).active.values
    assert values == pytest.approx((10.4506, 4253.5, 160), rel=1e-5)
    assert {path.suffix for path in (tmp_path / "add-ins").iterdir()} >= {".xlam", ".oxt"}
