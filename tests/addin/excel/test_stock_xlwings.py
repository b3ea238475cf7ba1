"""The VBA that Import Functions writes, in xlwings' own add-in, run against xlwings' server."""

import re
import sys
from pathlib import Path

import pytest
from pyvbaanalysis import analyze_module

from ro_addin.excel import settings
from ro_udfs import CATALOGUE
from tests.addin.excel.simulator import Excel, Windows, error

# The real import_udfs, before anything has loaded ro_udfs. Only the workbook is faked.
IMPORT = """
import shutil, sys, xlwings
from unittest.mock import MagicMock, patch
assert "ro_udfs" not in sys.modules
sys.path.append({folder!r})
book = MagicMock(Name="model.xlsm")
book.Application.Version = "16.0"
book.VBProject.VBComponents.Import = lambda name, copy=shutil.copy: copy(name, {target!r})
with patch("xlwings.udfs.Book"), patch("xlwings.udfs.Dispatch"), patch("xlwings._xlwindows.Book"):
    xlwings.import_udfs("ro_udfs;their_own", book)
"""
THEIRS = """
import xlwings

@xlwings.func
def code_for(name):
    return "#NUM!"
"""


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stock")
    (folder / "their_own.py").write_text(THEIRS, encoding="ascii")
    windows = Windows({}, Path(sys.executable).parent)
    windows.LoadLibrary(str(settings.library_folder() / settings.libraries()["64"]))
    server = windows.Activate(settings.launch_command(sys.executable))
    try:
        server.invoke("Exec", IMPORT.format(folder=str(folder), target=str(folder / "udfs.bas")))
        yield server, (folder / "udfs.bas").read_text(encoding="ascii")
    finally:
        server.stop()


@pytest.fixture(scope="module")
def excel(imported):
    server, source = imported
    excel = Excel()
    excel.add_workbook()
    excel.interpreter.host.create = lambda name: server
    # There is no calling cell here, and no workbook that COM could carry.
    source = source.replace(", ThisWorkbook, Application.Caller)", ")")
    source = source.replace(" 'Adjust when", "\n'")  # the interpreter takes no comment there
    source = source.replace("TypeOf Application.Caller Is Range", "True")
    source += 'Function XLPy()\n    Set XLPy = CreateObject("Python")\nEnd Function\n'
    excel.add_module(source.partition("\n")[2], name="xlwings_udfs")
    return excel


def test_the_module_compiles_and_has_every_function(imported):
    source = imported[1]
    assert [p.message for p in analyze_module(source) if p.severity.value == "error"] == []
    assert set(re.findall(r"(?m)^Function (\w+)", source)) == {*CATALOGUE, "code_for"}
    assert re.search(r"Function RO_ADF\(.*Optional scale_\b", source)


def test_errors_are_real_alone_and_in_arrays(excel):
    price, rest = pytest.approx(10.450583572185565), (100, 1, 0.05, 0.2)
    assert excel.call("RO_BSCALL", 100, *rest) == price
    assert excel.call("RO_BSCALL", -1, *rest) == error("#NUM!")
    assert excel.call("RO_BSCALL", error("#REF!"), *rest) == error("#REF!")
    assert excel.call("RO_BSCALL", [[100], [-1]], *rest) == [[price], [error("#NUM!")]]
    assert excel.call("RO_BSCALL", [100, "many"], *rest) == [[price, error("#VALUE!")]]


def test_the_renamed_argument_still_works(excel):
    example = CATALOGUE["RO_ADF"].example
    result = excel.call("RO_ADF", *example.arguments)
    assert result[example.at[0]][example.at[1]] == pytest.approx(
        example.expected, abs=example.tolerance
    )


def test_the_users_own_functions_are_left_as_xlwings_writes_them(excel):
    assert excel.call("code_for", "x") == "#NUM!"


def test_a_python_that_does_not_answer_gives_an_error_and_not_text(excel, monkeypatch):
    monkeypatch.setattr(excel.interpreter.host, "create", lambda name: excel.application)
    assert excel.call("RO_BSCALL", 100, 100, 1, 0.05, 0.2) == error("#N/A")
