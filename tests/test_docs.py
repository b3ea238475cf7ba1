"""Every example in the docs runs, and every link leads somewhere."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from importlib import import_module

import pytest

import ro_udfs
from tests.support import ROOT, calculate_formulas

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^ *```{language}\n(.*?)^ *```", page.read_text(encoding="utf-8"), re.M | re.S
    )


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=[page.name for page in pages])


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    shutil.copytree(
        ROOT / "workbooks", tmp_path / "workbooks", ignore=shutil.ignore_patterns("ro_*")
    )
    monkeypatch.chdir(tmp_path)


@pages_with("python")
def test_python_examples(page, scratch):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "python")), {}, page.name, None, 0
    )
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(
        examples
    )
    assert attempted
    assert not failed


def test_docstring_examples():
    paths = (ROOT / "udfs/realoptions").glob("[a-z]*.py")
    modules = [ro_udfs, *(import_module(f"realoptions.{path.stem}") for path in paths)]
    results = [doctest.testmod(module) for module in modules]
    assert sum(result.attempted for result in results) > 10
    assert not any(result.failed for result in results)


@pages_with("excel")
def test_formula_examples(page):
    lines = [
        line.split("→") for block in blocks(page, "excel") for line in block.splitlines() if line
    ]
    for formula, shown in lines:
        ro_udfs.why.clear()
        [result], shown = calculate_formulas([formula.strip()]), shown.strip()
        if figure := re.fullmatch(r"(-?[\d,]+(?:\.(\d+))?)(%?)", shown):
            scaled, expected = result * (100 if figure[3] else 1), float(figure[1].replace(",", ""))
            assert scaled == pytest.approx(expected, abs=0.50001 * 10 ** -len(figure[2] or "")), (
                formula
            )
        else:
            assert str(result) == shown.strip('"'), formula


@pages_with("sh")
def test_commands(page, scratch):
    for line in "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines():
        words = shlex.split(line.replace("python start.py", "realoptions"), comments=True)
        # The set-up script's own commands: this test run, the benchmarks, and the zip for Windows.
        if not words or words[1] in ("test", "benchmark", "bundle"):
            continue
        assert words[0] == "realoptions", line
        command = [sys.executable, "-m", "ro_addin", *words[1:]]
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", timeout=300
        )
        assert done.returncode == 0, (line, done.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_kinds_of_example(page):
    text = page.read_text(encoding="utf-8")
    assert set(re.findall(r"^ *```(\w+)", text, re.M)) <= {
        "python",
        "excel",
        "sh",
        "text",
        "mermaid",
    }
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            heads = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", head).lower().replace(" ", "-") for head in heads
            ]
