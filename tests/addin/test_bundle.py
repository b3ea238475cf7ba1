"""The zip's builder and its dropped survey. tests/wine uses the whole zip."""

import zipfile

import openpyxl
import pytest

from ro_addin._bundle import build, drop
from ro_workbooks.refusal import Refusal
from tests.addin.columns_workbook import say_monthly_fuel

X64, X86 = b"MZ PE\0\0\x64\x86", b"MZ PE\0\0\x4c\x01"


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return path


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (None, "Cannot read"),
        (b"MZ, an installer", "not a whole zip"),
        ({"README.md": ""}, "not an embeddable Python"),
        ({"python.exe": X86, "python313._pth": ""}, "not for x64"),
        ({"python.exe": X64, "python39._pth": ""}, "too old"),
    ],
)
def test_only_a_recent_x64_embeddable_python_is_taken(tmp_path, files, words):
    given, output = tmp_path / "python.zip", tmp_path / "out.zip"
    if isinstance(files, dict):
        zipped(given, files)
    elif files:
        given.write_bytes(files)
    with pytest.raises(Refusal, match=words):
        build.bundle(given, output)
    assert not output.exists()


def test_the_embeddable_python_is_never_replaced(tmp_path):
    given = zipped(tmp_path / "python.zip", {"python.exe": X64, "python313._pth": ""})
    with pytest.raises(Refusal, match="itself"):
        build.bundle(given, given, force=True)


def test_an_unclear_survey_that_is_dropped_is_asked_about(tmp_path, monkeypatch):
    survey, opened = tmp_path / "R&D.csv", []
    survey.write_text("who,q7\nAma,100\nBo,200\n", encoding="utf-8")

    def answer(question):
        if "price" in question:
            return "5000"
        if "Drag" in question:
            return f'"{survey}"'
        assert len(opened) == 1, "it was asked about twice"
        say_monthly_fuel(opened[0], "q7")
        return ""

    monkeypatch.setattr("builtins.input", answer)
    monkeypatch.setattr(drop, "_open", opened.append)
    assert drop._appraise([str(tmp_path / "R")])
    assert [path.name for path in opened] == ["R&D-columns.xlsx", "R&D-appraisal.xlsx"]
    book = openpyxl.load_workbook(opened[1], data_only=True)
    assert any("Bo" in row and 2400 in row for sheet in book for row in sheet.values)
