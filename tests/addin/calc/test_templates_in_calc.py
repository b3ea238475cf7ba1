"""End to end: each template, hard-recalculated in Calc with the add-in, against ``recalc``."""

import io
import math
import re
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import to_excel

from ro_udfs.catalogue import CATALOGUE
from ro_udfs.cells import CellError
from ro_workbooks import templates
from ro_workbooks.headless import calculate
from tests.workbooks.headless import books


def same(ours, theirs):
    if isinstance(ours, float) and theirs is not None and not isinstance(theirs, str):
        number = theirs if isinstance(theirs, (int, float)) else to_excel(theirs)
        return math.isclose(ours, number, rel_tol=1e-9, abs_tol=1e-9)
    return (str(ours) if isinstance(ours, CellError) else ours) == (
        "" if theirs is None else theirs
    )


def differences(calculation, saved):
    book = openpyxl.load_workbook(saved, data_only=True)
    clock = book.defined_names.get("tested_at")
    skipped = (
        {(sheet, cell.replace("$", "")) for sheet, cell in clock.destinations} if clock else ()
    )
    cells = (
        (sheet, book[sheet].cell(row + 1, column + 1), value)
        for sheet, values in calculation.values.items()
        for (row, column), value in values.items()
    )
    return [
        f"{sheet}!{cell.coordinate}: {value!r} headless, {cell.value!r} in Calc"
        for sheet, cell, value in cells
        if not same(value, cell.value) and (sheet, cell.coordinate) not in skipped
    ]


def calls(data):
    """The RO_ names in each formula, with whatever is attached to their front."""
    found = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(data)):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            formula = re.sub(r'"[^"]*"', "", getattr(cell.value, "text", cell.value))
            if names := re.findall(r"[\w.!]*RO_\w+(?=\()", formula):
                found[sheet.title, cell.coordinate] = names
    return found


# The starter calls no add-in but its own LAMBDA names, which Calc lacks.
@pytest.mark.parametrize("name", [name for name in templates.NAMES if name != "starter"])
def test_every_cell_equals_the_headless_result_and_names_stay_plain(user, name):
    calculation = templates.load(name).build()
    data = calculation.to_bytes()
    saved = user.recalculate(data, name)
    wrong = differences(calculation, saved)
    if name == "self-test":
        # RO_WHY's text depends on the order in which cells were calculated.
        wrong = [line for line in wrong if not re.search("RO_.* gave .*RO_.* gave ", line)]
    assert not wrong, "\n".join([f"{len(wrong)} cells differ", *wrong[:30]])
    assert calls(data) or name == "applicant"  # which has plain formulas only
    assert calls(saved.read_bytes()) == calls(data)
    assert calculate(saved.read_bytes()).errors == []


def test_calc_does_not_pass_by_keeping_cached_values(user):
    data = templates.load("weavers").build().to_bytes()
    book = openpyxl.load_workbook(io.BytesIO(data))
    [(sheet, cell)] = book.defined_names["total_option_value"].destinations
    tampered = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(tampered, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f><v>7</v>", source.read(name)))
    assert openpyxl.load_workbook(tampered, data_only=True)[sheet][cell].value == 7
    saved = openpyxl.load_workbook(user.recalculate(tampered.getvalue()), data_only=True)
    assert saved[sheet][cell].value == pytest.approx(1562.59, abs=0.005)


def test_every_function_passes_the_self_test_and_survives_calcs_own_format(user):
    data = templates.load("self-test").build().to_bytes()
    as_ods = user.recalculate(data, to="ods").read_bytes()
    saved = user.recalculate(as_ods, suffix="ods")
    assert openpyxl.load_workbook(saved, data_only=True).active["A3"].value.startswith("PASS")
    assert {name for names in calls(saved.read_bytes()).values() for name in names} == set(
        CATALOGUE
    )


def test_a_file_with_excels_names_calculates_in_calc_once_they_are_plain(user):
    cells = {"A1": f"=[1]!{books.CALL}", "A2": f"=_xlfn.SINGLE(_xludf.{books.CALL})"}
    data = books.linked(books.workbook(cells), books.ADD_IN)

    def in_calc(file):
        return [cell.value for cell in books.opened(user.recalculate(file).read_bytes())["S"]["A"]]

    assert all(value.startswith("#") for value in in_calc(data))
    plain = calculate(data).to_bytes(plain_names=True)
    assert in_calc(plain) == pytest.approx([books.CALL_VALUE] * 2)
