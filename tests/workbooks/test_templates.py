"""What must hold for every committed template."""

import io
import re
import zipfile

import openpyxl
import pytest

from ro_workbooks import templates
from ro_workbooks.headless import calculate
from tests.support import ROOT

FLAVOURS = [(name, False) for name in templates.NAMES] + [
    (name, True) for name in templates.PORTABLE
]
# Functions that Excel 2016 lacks. Files mark all those added since 2007 with _xlfn.
NEWER = re.compile(
    r"\b(XLOOKUP|XMATCH|LET|LAMBDA|FILTER|SORT|SORTBY|UNIQUE|SEQUENCE|IFS|SWITCH|MAXIFS|MINIFS"
    r"|CONCAT|TEXTJOIN|TAKE|DROP|[HV]STACK|CHOOSECOLS|CHOOSEROWS|ANCHORARRAY|SINGLE)\("
)
# Cached values, and the values that a portable copy keeps inside its formulas.
DECIMAL = re.compile(r"(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?(?=</(?:c:)?v>)|\d+\.\d{9,})")


@pytest.fixture(scope="module", params=FLAVOURS, ids=lambda flavour: templates.file_name(*flavour))
def flavour(request):
    return request.param


@pytest.fixture(scope="module")
def data(flavour):
    return (ROOT / "workbooks" / templates.file_name(*flavour)).read_bytes()


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return {name: package.read(name).decode() for name in package.namelist()}


def test_the_committed_file_is_what_the_builder_makes(flavour, data):
    name, portable = flavour
    fresh, committed = parts(templates.load(name).build(portable).to_bytes()), parts(data)
    assert list(fresh) == list(committed)
    advice = f"run: realoptions new {name}{' --portable' * portable} --force, in workbooks/"
    for part, text in fresh.items():
        # Another processor may round the last digits differently.
        new, old = DECIMAL.split(text), DECIMAL.split(committed[part])
        same_text = new[::2] == old[::2]
        assert same_text, f"{part} is stale; {advice}"
        assert list(map(float, new[1::2])) == pytest.approx(
            list(map(float, old[1::2])), 1e-7, 1e-7
        ), advice


def test_it_calculates_cleanly_with_few_calls(flavour, data):
    result = calculate(data)
    assert not result.errors
    assert not result.stale
    assert result.ro_calls <= (0 if flavour[1] else 100)


def test_excel_is_not_asked_to_calculate_on_opening(data):
    # Without the add-in, that would turn the saved values into #NAME?.
    [settings] = re.findall(r"<calcPr[^>]*>", parts(data)["xl/workbook.xml"])
    assert "fullCalcOnLoad" not in settings
    assert 'calcId="191029"' in settings


def test_it_works_in_excel_2016(data):
    sheets = [text for name, text in parts(data).items() if name.startswith("xl/worksheets/sheet")]
    formulas = [formula for text in sheets for formula in re.findall(r"<f[^>]*>([^<]+)</f>", text)]
    assert formulas
    for formula in formulas:
        assert not NEWER.search(formula), formula
        assert len(formula) < 8192
        assert all(len(text) <= 255 for text in re.findall(r'"([^"]*)"', formula)), formula
    assert not any(' cm="' in text for text in sheets), "a dynamic array needs Excel 365"


def test_sheets_are_set_up_for_print_and_charts_have_titled_axes(data):
    for sheet in openpyxl.load_workbook(io.BytesIO(data)):
        assert int(sheet.page_setup.paperSize) == int(sheet.PAPERSIZE_A4), sheet.title
        assert sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.title
    for name, text in parts(data).items():
        if name.startswith("xl/charts/chart"):
            assert text.count("<c:title>") >= 3, name
            assert "<c:pt " in text, name


def test_released_names_are_all_still_defined(flavour, data):
    file = templates.file_name(*flavour)
    lines = (ROOT / "tests/workbooks/released_names.txt").read_text(encoding="utf-8").splitlines()
    released = {line.split()[1] for line in lines if line.split()[0] == file}
    assert released
    assert released <= set(openpyxl.load_workbook(io.BytesIO(data)).defined_names)
