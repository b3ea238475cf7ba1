"""What is written back, for files that Excel saved too."""

import re

import pytest

from ro_workbooks.headless import calculate
from tests.workbooks.headless.books import (
    ADD_IN,
    BOOK,
    CALL,
    CALL_VALUE,
    SHEET,
    linked,
    opened,
    packed,
    parts,
    through_libreoffice,
    with_part,
    with_rows,
    workbook,
    written,
)


def formulas(data):
    cells = (cell for row in opened(data, formulas=True)["S"] for cell in row)
    return {c.coordinate: getattr(c.value, "text", c.value) for c in cells if c.value is not None}


def test_only_cell_values_change():
    def fill(book, sheet):
        sheet.write_column("A1", [1, 2, f"={CALL}"], book.add_format({"bold": True}))
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=S!$A$1:$A$3"})
        sheet.insert_chart("D1", chart)
        sheet.insert_textbox("D20", "a note")
        sheet.add_sparkline("B1", {"range": "S!A1:A3"})
        sheet.write_comment("A1", "a comment")
        sheet.data_validation("A1", {"validate": "integer", "criteria": ">", "value": 0})
        book.add_worksheet("Notes").write("A1", "text")

    before = parts(written(fill)) | {"xl/vbaProject.bin": bytes(range(256))}
    after = parts(calculate(packed(before)).to_bytes())
    assert list(after) == list(before)
    assert [name for name in before if before[name] != after[name]] == [SHEET, BOOK]
    assert after[BOOK] == before[BOOK].replace(b'124519" fullCalcOnLoad="1', b"191029")
    value = re.search(rb"</f><v>(.*?)</v>", after[SHEET])[1]
    assert float(value) == pytest.approx(CALL_VALUE)
    assert after[SHEET].replace(value, b"0") == before[SHEET]


def test_saving_is_repeatable():
    once = calculate(
        workbook({"A1": f"={CALL}", "B1:B2": '{={"a";TRUE}}', "C1": "=1/0"})
    ).to_bytes()
    assert calculate(once).to_bytes() == once
    assert [cell.value for cell in opened(once)["S"][1]][1:] == ["a", "#DIV/0!"]


@pytest.mark.parametrize(
    "spelling",
    [
        "[1]!{}",
        "'C:\\Users\\O''Neil (work)\\realoptions.xlam'!{}",
        "realoptions.xlam!{}",
        "_xludf.{}",
        "_xll.{}",
        "[1]!_xludf.{}",
        "_xlfn.SINGLE([1]!{})",
    ],
)
def test_excels_spellings_are_read_and_made_plain(spelling):
    plain = workbook({"A1": f"={spelling.format(CALL)}", "B1": '="[1]!RO_X("'})
    calculation = calculate(linked(plain, ADD_IN))
    assert calculation.value("A1") == pytest.approx(CALL_VALUE)
    assert formulas(calculation.to_bytes()) == formulas(plain)
    saved = calculation.to_bytes(plain_names=True)
    expected = f"=INDEX({CALL},1,1)" if "SINGLE" in spelling else f"={CALL}"
    assert formulas(saved) == {"A1": expected, "B1": '="[1]!RO_X("'}
    others = {name: part for name, part in parts(saved).items() if name != SHEET}
    assert others == {
        name: part for name, part in parts(calculate(plain).to_bytes()).items() if name != SHEET
    }


def test_other_links_are_kept_and_renumbered():
    cells = {"A1": f"=[1]!{CALL}", "A2": "=[2]Rates!A1+'[2]Q 1'!B2", "A3": "=priced"}
    names = {"priced": f"=[1]!{CALL}", "theirs": "=[2]Rates!$A$1"}
    calculation = calculate(linked(workbook(cells, names), ADD_IN, "rates.xlsx"))
    saved = calculation.to_bytes(plain_names=True)
    assert formulas(saved)["A2"] == "=[1]Rates!A1+'[1]Q 1'!B2"
    defined = opened(saved).defined_names
    assert (defined["priced"].value, defined["theirs"].value) == (CALL, "[1]Rates!$A$1")
    assert list(map(str, calculate(saved).stale)) == ["S!A2: reads another workbook, rates.xlsx"]


def test_a_link_still_in_use_is_kept():
    data = linked(workbook({"A1": f"=[1]!{CALL}", "A2": "=[1]!Other()"}), "tools.xlam")
    assert "xl/externalLinks/externalLink1.xml" in parts(calculate(data).to_bytes(plain_names=True))


SHARED = with_rows(
    '<row r="1"><c r="A1"><v>1</v></c><c r="B1"><f t="shared" ref="B1:C3" si="0">'
    '[1]!RO_BSCALL(A1+$A$1,0,1,5%,20%)+LEN("A1")*LOG10(10)</f></c>'
    '<c r="C1"><f t="shared" si="0"/></c></row>'
    '<row r="2"><c r="A2"><v>10</v></c><c r="B2"><f t="shared" si="0"/></c>'
    '<c r="C2"><f>B2*2</f></c></row>'
    '<row r="3"><c r="A3"><v>100</v></c><c r="B3"><f t="shared" si="0"></f></c>'
    '<c r="C3"><f t="shared" si="0"/></c></row>'
)


def test_shared_formulas():
    saved = calculate(SHARED).to_bytes(plain_names=True)
    assert list(opened(saved)["S"].values) == [(1, 4, 7), (10, 13, 26), (100, 103, 106)]
    assert calculate(saved).values == calculate(SHARED).values


def test_single_takes_the_formulas_own_row():
    cells = {"A1": 1, "A2": 2, "B2": "~=SUM(_xlfn.SINGLE(A1:A2),A1:A2)", "C2": "=@A1:A2"}
    assert calculate(workbook(cells)).values["S"] == {(1, 1): 5, (1, 2): 2}


def test_values_freezes_the_ro_cells_only():
    cells = {
        "A1": "~=[1]!RO_SCHEDULE(120,0,2)",
        "G1": "~=ROWS(_xlfn.ANCHORARRAY(A1))+ROWS(_xlfn.ANCHORARRAY(H1))",
        "H1": "~={1;2;3}",
        "I1": "=priced*2",
        "J1": '="RO_X("&I1',
        "K1": "=RO_WHY()",
    }
    names = {"priced": "=RO_BSCALL(4,0,1,0,1)", "table": "=_xlfn.ANCHORARRAY(S!$A$1)"}
    data = with_part(linked(workbook(cells, names), ADD_IN), "calcChain.xml", "calcChain", "<a/>")
    calculation = calculate(data)
    saved = calculation.to_bytes(values=True)
    found = formulas(saved)
    assert {cell: text for cell, text in found.items() if str(text).startswith("=")} == {
        "G1": "=ROWS($A$1:$E$2)+ROWS(_xlfn.ANCHORARRAY(H1))",
        "H1": "={1;2;3}",
        "J1": '="RO_X("&I1',
    }
    assert [found[cell] for cell in ("A1", "B2", "I1", "K1")] == [1, 60, 8, calculation.value("K1")]
    assert opened(saved).defined_names["table"].value == "S!$A$1:$E$2"
    assert not re.search(b"calcChain|externalLink", b"".join(parts(saved).values()))
    again = calculate(saved)
    assert (again.ro_calls, again.value("G1"), again.errors) == (0, 5, [])


def test_libreoffice_calculates_a_frozen_file_without_the_add_in(tmp_path):
    cells = {"A1": "~=[1]!RO_SCHEDULE(120,0,3)", "G1": "~=SUM(INDEX(A1#,0,2))", "G2": "=B3*2"}
    frozen = calculate(linked(workbook(cells), ADD_IN)).to_bytes(values=True)
    sheet = opened(through_libreoffice(tmp_path, frozen))["S"]
    assert [sheet["G1"].value, sheet["G2"].value] == [120, 80]
