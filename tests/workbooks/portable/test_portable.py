"""A user's own workbook, made portable."""

import io

import openpyxl
import pytest
import xlsxwriter

import ro_udfs
from ro_udfs import CellError
from ro_workbooks.headless import calculate
from ro_workbooks.portable import make_portable
from ro_workbooks.refusal import Refusal
from tests import gnumeric, libreoffice

NA = CellError("#N/A")
INPUTS = {
    "A1": 100,
    "A2": 90,
    "A3": 110,
    "B1": 0.05,
    "B2": 0.2,
    "B3": 3,
    "C1": "put",
    "C2": "forever",
}


def workbook(formulas, names=None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet("My model")
        for cell, value in INPUTS.items():
            sheet.write(cell, value)
        for cells, formula in formulas.items():
            (sheet.write_array_formula if ":" in cells else sheet.write_formula)(cells, formula)
        for name, formula in {"swing": "='My model'!$B$2", **(names or {})}.items():
            book.define_name(name, formula)
    return file.getvalue()


def after(data, **changes):
    done = calculate(data, {f"'My model'!{cell}": value for cell, value in changes.items()})
    return done.values["My model"]


def portable(data):
    copy = make_portable(calculate(data))
    assert copy.calculation.ro_calls == 0
    return copy.calculation.to_bytes(), [str(finding) for finding in copy.kept]


LIVE = {
    "E1": "=RO_BSCALL(A1,A2,B3,B1,swing)",
    "E2": "=RO_FUZZYPUT(A1,A3,B3,B1,B2)",
    "E3": "=RO_TRIGGER(A1,B1,B2,4%)",
    "E4": "=RO_TRIGGER(A1,B1,B2,B1,C2)",
    "E5": '=-RO_BSPUT(A1-10,RO_BSCALL(A1,0,1,B1,B2),B3,"5%",B2,)^2',
    "E6": "=SUMPRODUCT(RO_BSCALL(A1:A3,100,B3,B1,B2))",
    "E7": '=IF(A1>0,RO_GREEK("delta",C1,A1,A2,B3,B1,B2,D9),"RO_BSCALL(")',
    "E8": "=RO_VOLATILITY(A1:A3)",
    "E9": "=RO_FUZZYCALL({80,100,130},A1,B3,B1,B2)",
    "E10": "=[1]!RO_CRR(C1,A1,A2,B3,B1,B2)",
    "G1:I3": "=RO_FUZZY(A1:A3,B1)",
    "G5:H7": "=RO_BSCALL(A1:A3,G1:H1,B3,B1,B2)",
    "G9:G11": "=RO_FUZZYPUT(G1:I3,A1,B3,B1,B2)",
}
KEPT = {
    "K1": "=IFERROR(RO_ABANDON(A1,A2,B3,LN(1+B1),swing),0)",
    "K2": "=RO_BSCALL(RO_DEFER(A1,A2,B3,B1,B2,4%),10,1,B1,B2)",
    "K3": "=INDEX(RO_FIT(A:A),2,2)",
    "K4": '=RO_CRR(C1,A1,A2,B3,B1,B2,0,D9,"american")',
    "M1:Q3": "=RO_SCHEDULE(A1,B1,B3)",
}
NEW = {"A1": 104, "A3": 120, "B1": 0.07, "B2": 0.35, "B3": 2, "C1": "Call ", "D9": 0.02}


def test_twins_follow_their_inputs():
    original = workbook(LIVE)
    copy, kept = portable(original)
    assert kept == []
    assert openpyxl.load_workbook(io.BytesIO(copy)).sheetnames == ["My model"]
    assert after(copy) == pytest.approx(after(original))
    assert after(copy, **NEW) == pytest.approx(after(original, **NEW))


@pytest.mark.parametrize("change", [{"B2": 18}, {"A1": ""}, {"A1": "'lots"}, {"A1": -1}])
def test_a_bad_input_gives_an_error_and_no_number(change):
    values = after(portable(workbook(LIVE))[0], **change)
    assert all(isinstance(values[row, 4], CellError) for row in range(6))


def test_a_form_with_no_twin_gives_na():
    assert after(portable(workbook(LIVE))[0], C2=5)[3, 4] == NA


@pytest.fixture(scope="module")
def mixed():
    original = workbook(LIVE | KEPT)
    return original, *portable(original)


def test_kept_values_are_listed_in_the_report_and_in_the_workbook(mixed):
    original, copy, kept = mixed
    assert after(copy) == pytest.approx(after(original))
    assert sorted(line.split(" keeps")[0] for line in kept) == [
        "My model!K1: RO_ABANDON", "My model!K2: RO_DEFER", "My model!K3: RO_FIT",
        "My model!K4: RO_CRR", "My model!M1: RO_SCHEDULE",
    ]  # fmt: skip
    book = openpyxl.load_workbook(
        io.BytesIO(calculate(copy, {"swing": 0.3}).to_bytes()), data_only=True
    )
    states = {row[0]: row[2] for row in book["Kept values"].iter_rows(min_row=6, values_only=True)}
    assert (states["My model!K1"], states["My model!M1:Q3"]) == ("Changed", "Unchanged")
    assert book["Kept data"].sheet_state == "hidden"


@pytest.mark.parametrize(
    ("change", "spoilt"),
    [
        ({"B2": 0.2000001}, {"K1", "K2", "K4"}),
        ({"A3": 111}, {"K3"}),
        ({"A9": 5}, {"K3"}),
        ({"D9": 0}, {"K4"}),
        ({"C1": "call"}, {"K4"}),
        ({"B1": "'soon"}, {"K1", "K2", "K4", "M1"}),
        ({"A1": ""}, {"K1", "K2", "K3", "K4", "M1"}),
        ({"C2": 5}, set()),
    ],
)
def test_a_kept_value_turns_na_when_and_only_when_an_input_changes(mixed, change, spoilt):
    values = after(mixed[1], **change)
    cells = {"K1": (0, 10), "K2": (1, 10), "K3": (2, 10), "K4": (3, 10), "M1": (0, 12)}
    assert {name for name, at in cells.items() if values[at] == NA} == spoilt


@pytest.mark.parametrize("host", [libreoffice, gnumeric], ids=["calc", "gnumeric"])
@pytest.mark.parametrize("changes", [{}, NEW], ids=["unchanged", "changed"])
def test_other_spreadsheets_agree(mixed, host, changes, tmp_path):
    ours = calculate(mixed[1], {f"'My model'!{cell}": value for cell, value in changes.items()})
    (tmp_path / "copy.xlsx").write_bytes(ours.to_bytes())
    (tmp_path / "out").mkdir()
    saved = host.recalculate(tmp_path / "copy.xlsx", tmp_path / "out")
    sheet = openpyxl.load_workbook(saved, data_only=True)["My model"]
    for (row, column), value in ours.values["My model"].items():
        expected = value.code if isinstance(value, CellError) else pytest.approx(value)
        assert sheet.cell(row + 1, column + 1).value == expected, (row, column)


def test_each_row_of_a_column_keeps_its_own_inputs():
    rows = {f"E{row}": f"=RO_DEFER(A{row},100,2,$B$1,$B$2,4%)" for row in (1, 2, 3)}
    values = after(portable(workbook(rows))[0], A2=91)
    assert values[1, 4] == NA
    assert values[2, 4] == pytest.approx(ro_udfs.RO_DEFER(110, 100, 2, 0.05, 0.2, 0.04))


def test_a_copy_of_a_copy_is_the_same(mixed):
    assert portable(mixed[1]) == (mixed[1], [])


def test_a_call_that_cannot_be_written_out_is_refused_by_name():
    with pytest.raises(Refusal, match="The name worth calls an RO_ function"):
        portable(workbook({"E1": "=worth"}, {"worth": "=RO_BSCALL(100,100,1,5%,swing)"}))
    with pytest.raises(Refusal, match="My model!E1"):
        portable(workbook({"E1": "=_xlfn.LET(_xlpm.v,A1,RO_DEFER(_xlpm.v,A2,B3,B1,B2))"}))
