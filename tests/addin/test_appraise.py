import csv
import json
import os
import shutil
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from ro_addin.cli import app
from ro_addin.commands import appraise as command
from ro_workbooks.appraisal.terms import SETTINGS, Terms
from ro_workbooks.refusal import Refusal
from ro_workbooks.templates import appraisal as template
from tests import libreoffice
from tests.support import ROOT, shared_file

HEAD = "household,yearly_income_before,yearly_income_after,yearly_fuel_saved\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "samples" / "survey.csv", tmp_path)


def run(*options, survey="survey.csv", env=None):
    words = ["appraise", str(survey), "--price", "8999", *options]
    result = CliRunner().invoke(app, words, catch_exceptions=False, env=env)
    assert result.exit_code == 0, result.output
    return result


def test_a_price_is_all_it_needs_and_every_default_is_shown():
    printed = run().stdout
    assert sorted(os.listdir()) == ["survey-appraisal.xlsx", "survey.csv"]
    book = openpyxl.load_workbook("survey-appraisal.xlsx", data_only=True, read_only=True)
    notes = str(list(book["Survey notes"].values))
    for words in Terms(8999).assumed().values():
        assert words in printed and words in notes
    assert "Read 24 households" in printed
    assert "200.18" in printed  # =PMT(1%,60,-8999)
    assert "200.18" in book["Memo"]["A5"].value
    book.close()


@pytest.mark.parametrize(("some", "count", "share"), [(5, 8, 63), (299, 300, 99), (1, 300, 1)])
def test_the_console_and_the_memo_round_the_share_alike(tmp_path, some, count, share):
    rows = "".join(f"{n},20000,{30000 if n < some else 20000},100\n" for n in range(count))
    (tmp_path / "survey.csv").write_text(HEAD + rows)
    assert f"{some} of {count} ({share}%)" in run().stdout
    book = openpyxl.load_workbook("survey-appraisal.xlsx", data_only=True, read_only=True)
    assert f"({share}%)" in book["Memo"]["A4"].value
    book.close()


def test_json_alone_writes_nothing():
    summary = json.loads(run("--json", "--loan-rate", "0", "--discount-rate", "0").stdout)
    assert os.listdir() == ["survey.csv"]
    with open("survey.csv") as file:
        rows = [[float(x) for x in row[2:]] for row in list(csv.reader(file))[1:]]
    gains = [52 * (after - before) + 12 * fuel for before, after, fuel in rows]
    assert summary["households"] == 24
    assert summary["instalment"] == 149.98
    assert summary["mean_npv"] == pytest.approx(5 * sum(gains) / 24 - 8999)
    assert "loan_rate" not in summary["assumed"] and "years" in summary["assumed"]


def test_every_option_reaches_the_terms_and_all_three_outputs_agree():
    given = dict(
        zip(
            list(SETTINGS)[1:],
            (999, 120, 0.18, 1.5, 4, 80, 1.4, 0.5, 3, 0.07, 0.03, 0.3, 0.9, 0, 0.4, 1),
            strict=True,
        )
    )
    given |= {"method": "flat", "currency": "₹"}
    words = [f"--{key.replace('_', '-')}={value}" for key, value in given.items()]
    words += ["--price-index=1,0.9,1.1", "--fuel-index=1.2,1,1", "--portable"]
    summary = json.loads(run(*words, "--json", "--csv", "rows.csv", "-o", "memo.xlsx").stdout)
    indices = {"price_index": [1, 0.9, 1.1], "fuel_index": [1.2, 1, 1]}
    assert summary["terms"] == given | indices | {"price": 8999}
    assert summary["assumed"] == []
    with open("rows.csv", encoding="utf-8-sig") as file:
        written = [float(row["npv"]) for row in csv.DictReader(file)]
    book = openpyxl.load_workbook("memo.xlsx", data_only=True, read_only=True)
    shown = [row[13] for row in book["Households"].iter_rows(5, 28, values_only=True)]
    book.close()
    assert shown == pytest.approx(written, abs=0.005)
    assert sum(shown) == pytest.approx(summary["total_npv"])


@pytest.mark.parametrize("name", ["kobo-export.csv", "french-excel.csv", "branch-register.xlsx"])
def test_field_files_give_the_clean_files_result(name):
    clean, field = (
        json.loads(run("--json", survey=shared_file(path)).stdout)
        for path in ("studies/weavers-survey.csv", f"surveys/{name}")
    )
    for key in ("households", "instalment", "mean_npv", "subsidy_budget", "study_premium"):
        assert field[key] == pytest.approx(clean[key])


def test_bad_rows_are_refused_or_else_listed():
    Path("bad.csv").write_text(HEAD + "a,100,900,0\nb,100,,0\nc,100,800,5\n")
    with pytest.raises(Refusal, match="--skip-bad"):
        run(survey="bad.csv")
    assert "Skipped row 3" in run("--skip-bad", "--csv", "rows.csv", survey="bad.csv").stdout
    summary = json.loads(run("--skip-bad", "--json", survey="bad.csv").stdout)
    assert (summary["households"], summary["skipped"][0]["row"]) == (2, 3)


def test_calc_opens_the_csv_with_names_as_text(tmp_path):
    names = ["007", "=1+1", "3/4", "[bold]Asha"]
    Path("names.csv").write_text(HEAD + "".join(f"{name},100,900,0\n" for name in names))
    run("--csv", "rows.csv", survey="names.csv")
    saved = libreoffice.recalculate("rows.csv", tmp_path / "out")
    sheet = openpyxl.load_workbook(saved, data_only=True).active
    assert [cell.value for cell in sheet["A"]] == ["household", "007", "'=1+1", "3/4", "[bold]Asha"]
    assert sheet["C2"].data_type == "n"


@pytest.mark.parametrize("option", ["-o", "--csv"])
@pytest.mark.parametrize("name", ["survey.csv", "./survey.csv", "link.csv"])
def test_the_survey_is_never_replaced(option, name):
    os.link("survey.csv", "link.csv")
    with pytest.raises(Refusal, match="the survey itself"):
        run(option, name, "--force")


def test_files_are_replaced_only_when_forced():
    Path("rows.csv").write_text("mine")
    with pytest.raises(Refusal, match="--force"):
        run("--csv", "rows.csv", "-o", "memo.xlsx")
    assert Path("rows.csv").read_text() == "mine" and not Path("memo.xlsx").exists()
    run("--csv", "rows.csv", "--force")
    assert Path("rows.csv").read_bytes().startswith(b"\xef\xbb\xbfhousehold,")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["-o", "memo.xls"], "must end in .xlsx"),
        (["--csv", "rows.xlsx"], "writes text"),
        (["--csv", "rows.csv", "--csv-decimal", "dot"], "point or comma"),
    ],
)
def test_output_refusals(options, words):
    with pytest.raises(Refusal, match=words):
        run(*options)


def test_too_many_households_for_a_workbook(monkeypatch):
    monkeypatch.setattr(template, "MOST_HOUSEHOLDS", 23)
    with pytest.raises(Refusal, match=r"24 households.*--csv"):
        run()
    assert os.listdir() == ["survey.csv"]


def test_progress_shows_on_a_terminal_and_stays_out_of_the_json(monkeypatch):
    monkeypatch.setattr(command, "_LONG_RUN", 0)
    result = run("--json", "--csv", "rows.csv", env={"FORCE_COLOR": "1", "TERM": "xterm"})
    assert "Reading the survey" in result.stderr
    assert json.loads(result.stdout)["households"] == 24
