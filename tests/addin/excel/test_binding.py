"""What the add-in does to a workbook as it opens.

The model of Excel cannot call VBA from a cell, so these tests watch what is entered again.
"""

import dataclasses
import html
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter import VBARuntimeError

from tests.addin.excel.simulator import error, runnable, teach
from tests.support import ROOT

CALL = "=RO_BSCALL(100,100,1,5%,20%)"
SINGLE = "=@" + CALL[1:]  # as Formula2 spells a formula that does not spill
THEIRS = r"C:\Users\Someone Else\AppData\Roaming\Microsoft\Excel\XLSTART\RealOptions.xlam"


@pytest.fixture
def entered(monkeypatch):
    """Each write to a range, as (address, property, value)."""
    writes, write = [], Range.vba_set

    def record(self, name, value, *rest, **named):
        write(self, name, value, *rest, **named)
        writes.append((self.vba_get("Address").replace("$", ""), name, value))

    monkeypatch.setattr(Range, "vba_set", record)
    return writes


@pytest.fixture
def load(excel, tmp_path):
    def load(cells, *links, prepare=lambda book, sheet: None):
        with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
            sheet = book.add_worksheet()
            for address, content in cells.items():
                write = sheet.write_array_formula if ":" in address else sheet.write
                write(address, content)
            prepare(book, sheet)
        return excel.link(excel.open_workbook(tmp_path / "book.xlsx"), *links)

    return load


def override(monkeypatch, **members):
    ask = Range.vba_get
    monkeypatch.setattr(
        Range,
        "vba_get",
        lambda self, name, *rest: (
            members[name](self) if name in members else ask(self, name, *rest)
        ),
    )


def refuse(*_):
    raise VBARuntimeError(1004, "Excel refuses")


def opened(excel, book):
    excel.interpreter.run("ThisWorkbook.host_WorkbookOpen", [book])


def modes(excel):
    return [excel.application.vba_get(n) for n in ("Calculation", "EnableEvents", "DisplayAlerts")]


@pytest.mark.parametrize(
    "link", [THEIRS, "/Users/ann/realoptions.xlam", "Macintosh HD:Users:ann:realoptions.xlam"]
)
def test_only_links_to_another_copy_of_the_add_in_are_repointed(excel, load, link):
    others = [r"C:\data\prices.xlsx", r"C:\x\my-realoptions.xlam", r"C:\realoptions.xlam\a.xlsx"]
    book = load({}, *others, link)
    opened(excel, book)
    assert book.links == [*others, excel.addin.vba_get("FullName")]


def test_plain_formulas_are_entered_again_as_they_were(excel, load, entered):
    nested = '=IFERROR(1+ro_bsput(1,1,1,0,1),"none")'
    table = "=RO_SCHEDULE(130,20%,12)"
    book = load({"A1": CALL, "A2": "=A1*2", "A3": nested, "C1:G12": "{" + table + "}"})
    before = modes(excel)
    opened(excel, book)
    assert sorted((a, kind, text.upper()) for a, kind, text in entered) == [
        ("A1", "Formula2", SINGLE),
        ("A3", "Formula2", nested.upper().replace("+", "+@")),
        ("C1:G12", "FormulaArray", table),
    ]
    assert modes(excel) == before
    assert not excel.windows.starts
    assert not excel.dialogs


@pytest.mark.parametrize("name", ["weavers", "weavers-portable", "coal-switch"])
def test_each_ro_formula_of_a_template_is_bound_and_no_other(excel, entered, name):
    path = ROOT / "workbooks" / f"{name}.xlsx"
    expected = [
        cell.coordinate
        for sheet in openpyxl.load_workbook(path)
        for row in sheet
        for cell in row
        if cell.data_type == "f"
        and re.search(r"\bRO_\w+\(", getattr(cell.value, "text", cell.value))
    ]
    opened(excel, excel.link(excel.open_workbook(path)))
    assert sorted(address.partition(":")[0] for address, *_ in entered) == sorted(expected)
    assert bool(expected) == ("portable" not in name)


def test_excel_2016_has_no_formula2(excel, load, entered, monkeypatch):
    book = load({"A1": CALL})
    override(monkeypatch, Formula2=refuse)
    opened(excel, book)
    assert entered == [("A1", "Formula", CALL)]


def test_a_spilling_formula_still_spills(excel, load, entered):
    formula = "=RO_BSCALL(B1:B3,100,1,5%,20%)"
    book = load({}, prepare=lambda _, sheet: sheet.write_dynamic_array_formula("A1:A3", formula))
    opened(excel, book)
    assert entered == [("A1", "Formula2", formula)]


def test_find_and_replace_are_left_as_the_user_had_them(excel, load, entered):
    too_long = CALL + '&"euro_rate"' + '&""' * 100
    book = load({"A1:A2": "{" + too_long + "}", "B1": CALL, "C1": "x"})
    excel.evaluate('Range("A1:C2").Find("x", , xlValues, xlWhole, xlByColumns, , True).Row')
    before = dataclasses.replace(excel.application.find_state)
    opened(excel, book)
    assert excel.application.find_state == before
    assert excel.range("A1").vba_get("FormulaArray") == too_long
    assert entered == [("B1", "Formula2", SINGLE)]


@pytest.mark.parametrize("path", sorted(ROOT.glob("workbooks/*.xlsx")), ids=lambda path: path.name)
def test_no_template_has_an_array_formula_too_long_to_enter_again(path):
    with zipfile.ZipFile(path) as book:
        sheets = b"".join(book.read(name) for name in book.namelist() if "worksheets/s" in name)
    assert b"<c " in sheets
    arrays = re.findall(r'<f t="array"[^>]*>([^<]*RO_[^<]*)', sheets.decode())
    assert [formula for formula in arrays if len(html.unescape(formula)) >= 255] == []


@pytest.mark.parametrize(("formula", "repaired"), [(CALL, True), ("=1+1", False)])
def test_in_manual_mode_repaired_cells_are_calculated(excel, load, entered, formula, repaired):
    book, calculated = load({"A1": formula}), []
    excel.application.vba_set("Calculation", excel.evaluate("xlCalculationManual"))
    teach(excel.application, Calculate=lambda: calculated.append(len(entered)))
    before = modes(excel)
    opened(excel, book)
    assert calculated == [1] * repaired
    assert modes(excel) == before


def test_a_long_block_of_formulas_is_read_in_parts(excel, load, entered, addin):
    with ExcelFile(addin) as file:
        source = runnable(file.get_module("Binder"), 64).replace("= 50000", "= 4")
    excel.add_module(source, name="SmallBinder", kind="class")
    excel.add_module("Sub Mend(book)\nDim b As New SmallBinder\nb.Repair book\nEnd Sub", name="M")
    cells = {f"{column}{row}": CALL for column in "BC" for row in range(2, 7)}
    excel.interpreter.run("Mend", [load(cells)])
    assert sorted(address for address, *_ in entered) == sorted(cells)


def test_functions_that_the_workbook_defines_itself_are_left_alone(excel, load, entered):
    def lambdas(book, _):
        book.define_name("RO_BSCALL", "=_xlfn.LAMBDA(_xlpm.x,_xlpm.x)")

    opened(excel, load({"A1": "=RO_BSCALL(1)", "A2": "=RO_CVVOL(1,2)"}, prepare=lambdas))
    assert [address for address, *_ in entered] == ["A2"]


def test_the_mark_of_an_unknown_function_is_removed_but_not_from_text(excel, load, entered):
    ours = excel.addin.vba_get("FullName")
    opened(excel, load({"A1": '=_xludf.RO_CVVOL(1,2)&"_xludf.RO_"'}, ours))
    assert entered == [("A1", "Formula2", '=@RO_CVVOL(1,2)&"_xludf.RO_"')]


def test_a_defined_name_is_bound_too(excel, load, monkeypatch):
    def names(book, _):
        book.define_name("ours", CALL)
        book.define_name("other", "=1+1")

    book, written = load({}, prepare=names), []
    kind = type(book.vba_get("Names", ["ours"]))
    monkeypatch.setattr(kind, "vba_set", lambda _, *change, **__: written.append(change[:2]))
    opened(excel, book)
    assert written == [("RefersTo", CALL)]


def test_in_a_bound_workbook_only_broken_cells_are_entered(excel, load, entered, monkeypatch):
    book = load({"A1": CALL, "A2": CALL}, excel.addin.vba_get("FullName"))
    teach(book, ChangeLink=lambda *_: pytest.fail("the link was already right"))
    override(monkeypatch, Value2=lambda c: error("#NAME?") if c.vba_get("Row") == 2 else 10.45)
    opened(excel, book)
    assert entered == [("A2", "Formula2", SINGLE)]


def test_other_workbooks_are_left_untouched(excel, load, entered):
    formulas = (
        '="RO_BSCALL("&B1',
        "=MACRO_BSCALL(1)",
        "=RO_THEIR_OWN(1)",
        "=RO_BSCALL2(1)",
        "=EURO_RATE*2",
        "=SUM(B1:B2)",
        "RO_BSCALL(1)",
    )
    book = load({f"A{row}": f for row, f in enumerate(formulas, 1)}, r"C:\data\prices.xlsx")
    before = modes(excel)
    opened(excel, book)
    assert entered == []
    assert book.links == [r"C:\data\prices.xlsx"]
    assert book.vba_get("Saved")
    assert modes(excel) == before
    assert not excel.windows.starts


def test_a_formula_in_a_text_cell_is_not_turned_into_text(excel, load, entered):
    def as_text(book, sheet):
        sheet.write_formula("A2", CALL, book.add_format({"num_format": "@"}))

    opened(excel, load({"A1": CALL}, prepare=as_text))
    assert [address for address, *_ in entered] == ["A1"]


def test_a_protected_sheet_does_not_stop_the_rest(excel, load, entered):
    def protect(book, sheet):
        sheet.protect()
        book.add_worksheet().write("B2", CALL)

    book = load({"A1": CALL}, THEIRS, prepare=protect)
    teach(book, ChangeLink=refuse)
    opened(excel, book)
    assert [address for address, *_ in entered] == ["B2"]


def test_a_workbook_leaving_protected_view_is_repaired_when_it_is_activated(excel, load):
    book, before = load({}), modes(excel)
    teach(book, LinkSources=refuse)
    opened(excel, book)
    assert modes(excel) == before
    excel.link(book, THEIRS)
    excel.interpreter.run("ThisWorkbook.host_WorkbookActivate", [book])
    assert book.links == [excel.addin.vba_get("FullName")]


def test_workbooks_opened_before_the_add_in_are_repaired(excel, load):
    book = load({}, THEIRS)
    excel.run("ThisWorkbook.Workbook_Open")
    assert book.links == [excel.addin.vba_get("FullName")]
