"""Agreement with what Excel itself calculated."""

import ast
import csv
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from ro_udfs.cells import CellError
from ro_workbooks.headless import calculate
from tests.support import shared_file
from tests.workbooks.headless.books import written

with (Path(__file__).parent / "faults.tsv").open(encoding="utf-8", newline="") as file:
    FAULTS = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("case", FAULTS, ids=lambda case: case["formula"])
def test_small_cases(case):
    entries = (entry.split("=", 1) for entry in case["cells"].split("; ") if entry)
    cells = {address: ast.literal_eval(text) for address, text in entries}
    name, formula = cells.pop("sheet", "S"), case["formula"]

    def fill(book, sheet):
        sheet.name = name
        for row in cells.pop("hide", ()):
            sheet.set_row(row, options={"hidden": True})
        for address, content in cells.items():
            sheet.write(address, content)
        if formula.startswith("={"):
            sheet.write_dynamic_array_formula("Z1", f"={formula[2:-1]}")
        else:
            sheet.write_formula("Z1", formula)

    calculation = calculate(written(fill))
    value, expected = calculation.value("Z1"), case["Excel gives"]
    assert not calculation.stale
    if type(value) is float:
        assert value == pytest.approx(float(expected), rel=1e-8, abs=0)
    elif expected == "an error":
        assert isinstance(value, CellError)
    else:
        assert str(value) == expected


def measured(path):
    """Each result against the file as openpyxl reads it, and not as recalc's own check does."""
    calculation = calculate(path.read_bytes())
    saved = openpyxl.load_workbook(path, data_only=True)
    stale = {cell[:3] for cell in calculation.stale}
    counts, different = Counter(stale=len(stale)), []
    for name, values in calculation.values.items():
        for (row, column), value in values.items():
            if (name, row, column) not in stale:
                counts["calculated"] += 1
                cell = saved[name].cell(row + 1, column + 1)
                if not same(value, cell):
                    different.append(f"{path.name} {name}!{cell.coordinate}: {cell.value} {value}")
    return counts, different + [str(cell) for cell in calculation.disagreements]


def same(value, cell):
    saved = "" if cell.value is None else cell.value
    saved = unescape(saved) if isinstance(saved, str) else saved
    if isinstance(value, CellError):
        # Excel stores its two newer errors as #VALUE!.
        code = "#VALUE!" if value.code in ("#SPILL!", "#CALC!") else value.code
        return cell.data_type == "e" and saved == code
    if type(value) is float and cell.data_type == "n" and saved != "":
        return value == pytest.approx(saved, rel=2e-7, abs=2e-7)
    return type(value) is type(saved) and value == saved and cell.data_type != "e"


@pytest.fixture
def as_stored(monkeypatch):
    """openpyxl would turn some numbers into dates, and fill an empty cell with its hyperlink."""
    monkeypatch.setattr(
        "openpyxl.worksheet._reader.WorksheetReader.bind_hyperlinks", lambda reader: None
    )
    monkeypatch.setattr("openpyxl.styles.stylesheet.is_date_format", lambda code: False)


@pytest.mark.filterwarnings("ignore::UserWarning:openpyxl")
@pytest.mark.parametrize(
    ("pattern", "calculated", "stale"),
    [
        ("models/solar-project-finance.xlsx", 3_333, 0),
        pytest.param("models/*.xlsx", 17_966, 0, marks=pytest.mark.slow),
        pytest.param("ironcalc/*.xlsx", 69_660, 575, marks=pytest.mark.slow),
    ],
)
def test_workbooks_that_excel_saved(pattern, calculated, stale, as_stored):
    results = [measured(path) for path in shared_file("reference/excel-saved").glob(pattern)]
    assert [line for _, different in results for line in different] == []
    counts = sum((counts for counts, _ in results), Counter())
    assert (counts["calculated"], counts["stale"]) == (calculated, stale)
