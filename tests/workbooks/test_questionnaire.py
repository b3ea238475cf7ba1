import csv
import io
from xml.etree import ElementTree

import openpyxl
import pytest
from pyxform.xls2xform import convert

from ro_workbooks.questionnaire import form
from ro_workbooks.survey import read_survey

# Income, four fuels, their total, spending and debts.
ANSWERS = [[6000, 200, 40, 60, 100, 400, 5000, 0], [9000, 0, 0, 150.5, 0, 150.5, 7000, 800]]


def test_pyxform_accepts_it_and_it_adds_up_the_fuels():
    result = convert(io.BytesIO(form()), validate=False, file_type=".xlsx")
    assert not result.warnings
    binds = ElementTree.fromstring(result.xform).findall(".//{*}bind[@calculate]")
    assert [bind.get("calculate").count("/data/monthly_") for bind in binds] == [4]


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize("export", ["kobo labels", "kobo names", "odk"])
def test_its_export_is_read_with_no_option_and_no_warning(tmp_path, export, count):
    _, *questions = openpyxl.load_workbook(io.BytesIO(form()))["survey"].values
    header = [(export == "kobo labels" and row[2]) or row[1] for row in questions]
    extra = ["_id", "_uuid", "_submission_time", "_validation_status", "__version__", "_index"]
    if export == "odk":
        extra = ["meta-instanceID", "KEY", "SubmitterID", "ReviewState", "Edits", "FormVersion"]
    with (tmp_path / "export.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter="," if export == "odk" else ";")
        writer.writerow(header + extra)
        for n, answers in enumerate(ANSWERS[:count]):
            writer.writerow(
                ["2026-03-01", f"00{n}", "Asha", "Hill", *answers, n, f"u{n}", 7, "", 1, n]
            )
    survey = read_survey(tmp_path / "export.csv")
    read = survey.income_before, survey.fuel_saved, survey.spending, survey.debts
    assert [each.tolist() for each in read] == [
        [12 * answers[at] for answers in ANSWERS[:count]] for at in (0, 5, 6, 7)
    ]
    assert (survey.households[0], survey.incomes, survey.warnings) == ("000", "one", [])
