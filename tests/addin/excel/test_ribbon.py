"""The ribbon's buttons, pressed as its XML says, with the real commands behind them."""

import time
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter import VBAInt, VBAObject

from ro_workbooks import templates
from tests.addin.columns_workbook import say_monthly_fuel
from tests.addin.excel.simulator import error, teach
from tests.support import ROOT

CANCEL, RETRY, YES, NO = (VBAInt(number, "Long") for number in (2, 4, 6, 7))


@pytest.fixture
def buttons(addin):
    root = ElementTree.fromstring(zipfile.ZipFile(addin).read("customUI/customUI.xml"))
    return {button.get("label"): button.attrib for button in root.findall(".//{*}button")}


@pytest.fixture
def timer(excel):
    """What Excel's timer is to run."""
    due = []
    teach(excel.application, OnTime=lambda when, macro: due.append(macro.partition("!")[2]))
    return due


@pytest.fixture
def press(excel, buttons, timer):
    """Press a button, answer its questions and wait. Gives the messages and the files opened."""

    def answer(typed):
        for value in typed:
            return value
        pytest.fail(f"One question too many, after {excel.dialogs!a}", pytrace=False)

    def press(label, survey=False, target=False, typed=(), columns=False, wait=True):
        button, control, opened, typed = buttons[label], VBAObject(), [], iter(typed)
        chosen = iter([survey and str(survey), columns and str(columns)])
        teach(control, ID=lambda: button["id"], Tag=lambda: button.get("tag", ""))
        teach(excel.application.workbooks_, Open=opened.append)
        teach(
            excel.application,
            GetOpenFilename=lambda *_: next(chosen),
            GetSaveAsFilename=lambda *_: target and str(target),
            InputBox=lambda *_, **__: answer(typed),
        )
        excel.interpreter.run(button["onAction"], [control])
        deadline = time.monotonic() + 300
        while wait and timer:
            assert len(timer) == 1
            assert time.monotonic() < deadline
            time.sleep(0.1)
            excel.interpreter.run(timer.pop(), [])
        assert not wait or excel.application.vba_get("StatusBar") is False
        return [dialog[1] for dialog in excel.dialogs], opened

    return press


def formulas(path):
    cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row)
    return " ".join(str(getattr(cell, "text", cell)) for cell in cells)


def test_every_template_is_on_the_menu(buttons):
    tags = {button["tag"] for button in buttons.values() if "tag" in button}
    portable = (f"{name}-portable" for name in templates.PORTABLE)
    assert tags == {*templates.NAMES, *portable, "questionnaire"}


@pytest.mark.parametrize("label", ["Weavers", "Weavers, portable (needs no add-in)"])
def test_a_template_is_written_and_opened(press, tmp_path, label):
    target = tmp_path / "তাঁতি & co.xlsx"
    assert press(label, target=target) == ([], [str(target)])
    assert ("=RO_BSCALL(" in formulas(target)) == (label == "Weavers")


def test_an_existing_file_is_kept_unless_the_user_agrees(excel, press, tmp_path):
    target = tmp_path / "mine.xlsx"
    target.write_text("a week's work")
    excel.answer_dialogs(NO)
    assert press("Weavers", target=target) == ([f"{target} already exists. Replace it?"], [])
    assert target.read_text() == "a week's work"


def test_a_refusal_is_shown_and_nothing_is_opened(press, tmp_path):
    (message,), opened = press("Weavers", target=tmp_path / "gone" / "a.xlsx")
    assert "does not exist" in message
    assert not opened


def test_cancelling_does_nothing(excel, press):
    assert press("Weavers") == ([], [])
    assert press("Appraise a survey") == ([], [])
    assert press("Appraise a survey", survey="a.csv", typed=[False]) == ([], [])
    assert press("Appraise a survey", survey="a.csv", typed=[100.0]) == ([], [])
    assert press("1. Describe columns", survey="a.csv") == ([], [])
    assert press("2. Appraise with columns", survey="a.csv") == ([], [])
    assert press("Simulate", typed=[False]) == ([], [])
    assert not excel.windows.starts


def test_excel_carries_on_during_long_work_which_can_be_stopped(excel, press, timer, tmp_path):
    target = tmp_path / "toolkit.xlsx"
    assert press("Toolkit", target=target, wait=False) == ([], [])
    assert "writing the template" in excel.application.vba_get("StatusBar")
    assert excel.call("RO_CVVOL", 0, 1) == 0
    excel.answer_dialogs(YES)
    assert press("Check set-up") == (["Real options is still writing the template. Stop that?"], [])
    while excel.evaluate('RealOptionsEngine.Ask("running", Array())'):
        time.sleep(0.1)
    assert not target.exists()


def test_a_python_that_dies_during_long_work_is_reported(excel, press, timer, tmp_path):
    excel.windows.servers = {}
    press("Weavers", target=tmp_path / "gone" / "a.xlsx", wait=False)
    excel.windows.servers.popitem()[1].stop()
    excel.interpreter.run(timer.pop(), [])
    excel.windows.servers.popitem()[1].stop()
    assert [dialog[1] for dialog in excel.dialogs] == [
        "Python stopped before it had finished. Try again."
    ]
    assert not timer


def test_a_file_with_unsaved_changes_is_not_read_and_an_open_one_is_not_replaced(
    excel, press, tmp_path
):
    path = tmp_path / "mine.xlsx"
    excel.save(path, workbook=excel.book)
    teach(excel.book, Saved=lambda: False, Name=lambda: "Mine.xlsx")
    press("2. Appraise with columns", "a.csv", columns=path)
    (unsaved, is_open), _ = press("Weavers", target=path)
    assert "Mine.xlsx has changes that are not saved" in unsaved
    assert "Mine.xlsx is open" in is_open


def test_an_https_address_is_never_taken_for_a_file(excel, press, tmp_path):
    address = "https://bank.sharepoint.com/sites/Loans/Shared Documents/a.xlsx"
    (message,), _ = press("Weavers", target=address)
    assert message.startswith(f"{address} is not on this computer")

    server, target = excel.windows.servers[excel.windows.starts[0]], str(tmp_path / "a.xlsx")
    module = "__import__('ro_addin.excel._onedrive').excel._onedrive"
    server.invoke(
        "Exec",
        f"m = {module}; m.kept, m.local_path = m.local_path, {{{address!r}: {target!r}}}.get",
    )
    try:
        assert press("Weavers", target=address)[1] == [target]
    finally:
        server.invoke("Exec", f"m = {module}; m.local_path = m.kept")


def test_a_refused_survey_is_appraised_with_the_option_that_the_refusal_names(
    excel, press, tmp_path
):
    survey, target = tmp_path / "field survey.csv", tmp_path / "memo.xlsx"
    lines = (ROOT / "samples" / "survey.csv").read_text(encoding="utf-8").splitlines()
    survey.write_text("\n".join([*lines[:6], "Z" + ",lots" * lines[0].count(",")]), "utf-8")
    target.write_text("old")
    excel.answer_dialogs(YES, RETRY)
    typed = [1234.567, '--skip-bad --currency "Rs \'000"']
    (_, refusal), opened = press("Appraise a survey", survey, target, typed)
    assert "--skip-bad" in refusal
    assert opened == [str(target)]
    assert " 1234.567 " in formulas(target)
    assert "Rs '000" in formulas(target)


def test_a_refused_survey_can_be_given_up(excel, press, tmp_path):
    excel.answer_dialogs(CANCEL)
    (refusal,), opened = press("Appraise a survey", tmp_path / "a.csv", tmp_path / "a.xlsx", [1.0])
    assert "a.csv" in refusal
    assert not opened


def test_a_survey_is_appraised_as_its_columns_workbook_says(press, tmp_path):
    survey, columns = tmp_path / "field.tab", tmp_path / "field-columns.xlsx"
    survey.write_text("who\tq7\n" + "".join(f"H{n}\t{n}00\n" for n in range(1, 9)), "utf-8")
    assert press("1. Describe columns", survey, columns) == ([], [str(columns)])
    say_monthly_fuel(columns, "q7")
    memo = tmp_path / "memo.xlsx"
    done = press("2. Appraise with columns", survey, memo, [5000.0], columns)
    assert done == ([], [str(memo)])
    assert " H8 " in formulas(memo)


def test_a_survey_that_is_not_understood_leads_to_the_first_step(excel, press, tmp_path):
    (tmp_path / "a.csv").write_text("who,q7\nA,100\nB,200\n", "utf-8")
    excel.answer_dialogs(CANCEL)
    (refusal,), _ = press("Appraise a survey", tmp_path / "a.csv", tmp_path / "a.xlsx", [1.0])
    assert refusal.startswith("Press Cancel, and then 1. Describe columns.")


def test_the_open_workbook_is_simulated_with_its_unsaved_changes(excel, press, tmp_path):
    copies, target = [], tmp_path / "report.xlsx"
    excel.sheet().sheet.vba_set("Name", "Ann's plan")
    excel.cells("A1:A2", [[0.5], ["text"]])
    excel.range("B1").vba_set("Formula", "=1000*A1")

    def save_copy(path):
        copies.append(Path(path))
        excel.save(path, workbook=excel.book)

    teach(excel.book, SaveCopyAs=save_copy)
    cells = [excel.range(address) for address in ("A1:B1", "B1", "A2", "A1")]
    messages, opened = press("Simulate", target=target, typed=[*cells, 0.25, 1.5, False, 2.0])
    assert messages == ["Select one cell of Book1.", "'Ann''s plan'!A2 holds no number."]
    assert opened == [str(target)]
    assert not copies[0].parent.exists()
    book = openpyxl.load_workbook(target, data_only=True)
    numbers = [cell for sheet in book for row in sheet.values for cell in row]
    mean = 1000 * (0.25 + 4 * 0.5 + 1.5) / 6  # PERT's
    assert pytest.approx(mean, rel=1e-3) in numbers


def select(excel, formula, value, calculate=lambda: None):
    """Select a cell, and stand in for Excel's calculation of it."""
    cell = excel.range("B2")
    teach(cell, Value2=lambda: value, Calculate=calculate, HasSpill=lambda: False)
    teach(excel.application, ActiveCell=lambda: cell)
    cell.vba_set("Formula", formula)


def test_only_the_selected_cells_error_is_explained(excel, press):
    excel.call("RO_BSPUT", -1, 100, 1, 0.05, 0.2)
    formula, arguments = "=RO_BSCALL(100,100,1,5%,18)", (100, 100, 1, 0.05, 18)
    select(excel, formula, error("#NUM!"), lambda: excel.call("RO_BSCALL", *arguments))
    (message,), _ = press("Explain error")
    assert "If you meant 18%" in message
    assert "RO_BSPUT" not in message


def test_a_value_with_a_caution_is_explained_too(excel, press):
    excel.call("RO_BSPUT", -1, 100, 1, 0.05, 0.2)
    select(excel, "=RO_MAXLOAN(1500,5,24)", 3599.2, lambda: excel.call("RO_MAXLOAN", 1500, 5, 24))
    (message,), _ = press("Explain error")
    assert "RO_MAXLOAN gave a value, with a caution" in message
    assert "RO_BSPUT" not in message


@pytest.mark.parametrize(
    ("formula", "value", "words"),
    [
        ("=1+1", 2.0, "shows no error"),
        ("=1/0", error("#DIV/0!"), "No RO_ function here gave #DIV/0!"),
        ("=RO_BSCAL(1)", error("#NAME?"), "Check its spelling"),
        ("=RO_WHY()", error("#SPILL!"), "more cells than are free"),
    ],
)
def test_other_cells_get_plain_words(excel, press, formula, value, words):
    select(excel, formula, value)
    (message,), _ = press("Explain error")
    assert words in message


def test_an_error_in_an_array_is_explained_by_the_whole_arrays_formula(excel, press, monkeypatch):
    excel.range("A1:A3").vba_set("FormulaArray", "=1/{1;0;1}")
    excel.range("A2").vba_get("Select")
    calculated, ask = [], Range.vba_get

    def watch(self, name, *rest):
        if name == "Calculate":
            calculated.append(ask(self, "Address"))
        return ask(self, name, *rest)

    monkeypatch.setattr(Range, "vba_get", watch)
    assert "#DIV/0!" in press("Explain error")[0][0]
    assert calculated == ["$A$1:$A$3"]


def test_the_set_up_check_tries_again_at_once(excel, press):
    excel.windows.refusal = "Access is denied."
    (message,), _ = press("Check set-up")
    assert "Access is denied" in message
    assert "-m ro_addin doctor" in message
    excel.windows.refusal, calculated = "", []
    teach(excel.application, CalculateFull=lambda: calculated.append(excel.call("RO_CVVOL", 0, 1)))
    (_, message), _ = press("Check set-up")
    assert calculated == [0]
    assert message.startswith("Excel reaches Python")
