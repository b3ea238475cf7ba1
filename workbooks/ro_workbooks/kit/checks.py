"""A study's printed figures beside the computed ones, and whether any input has changed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ro_workbooks.kit import styles
from ro_workbooks.kit.book import Book
from ro_workbooks.kit.sheet import column
from ro_workbooks.kit.styles import Style

_ROWS_A_PAGE = 50

# For a first sheet, because a spreadsheet takes a blank as 0 without a word.
MISSING_INPUT_ALERT = (
    '=IF(inputs_missing>0,"Do not use these figures: "&inputs_missing'
    '&" input(s) are blank or not numbers. Look for a yellow cell without one.","")'
)


@dataclass(frozen=True)
class Check:
    label: str
    printed: float
    computed: str  # a formula
    tolerance: float  # from the rounding of the print and of its inputs; never set to pass
    style: Style
    note: str = ""  # why it differs, where it does


def add_checks(book: Book, note: str, checks: Sequence[Check | str]) -> None:
    """Add the Checks and Shipped inputs sheets; a string among ``checks`` is a heading.

    Call it last. It defines ``checks_verdict``, ``inputs_changed`` and ``inputs_missing``.
    """
    sheet = book.sheet(
        "Checks", "Checks against the study", note, [44, 13, 13, 12, 11, 16, 58], True
    )
    first, last = 6, 5 + len(checks)
    verdicts = f"F{first}:F{last}"
    sheet.paragraph(
        3,
        '=IF(inputs_changed>0,"Inputs have been changed, so the study\'s figures no longer apply.",'
        f'COUNTIF({verdicts},"Matches")&" of "&COUNT(B{first}:B{last})&" printed figures match."'
        f'&IF(COUNTIF({verdicts},"Differs")>0," "&COUNTIF({verdicts},"Differs")'
        '&" differ; the Checks sheet says why.","")'
        f'&IF(COUNTIF({verdicts},"Not calculated")>0," "&COUNTIF({verdicts},"Not calculated")'
        '&" could not be calculated here.",""))',
        styles.ANSWER,
    )
    sheet.define("checks_verdict", "A3")
    heads = ["Figure", "Printed", "Computed", "Difference", "Tolerance", "Verdict", "Note"]
    sheet.header("A5", heads, left=(0, 5, 6))
    sheet.freeze("A6")
    sheet.xlsx.fit_to_pages(1, math.ceil(last / _ROWS_A_PAGE))
    for row, check in enumerate(checks, first):
        if isinstance(check, str):
            sheet.section(row, check)
            continue
        style = check.style
        sheet.wrapped(f"A{row}", check.label)
        sheet.constant(f"B{row}", check.printed, style)
        sheet.formula(f"C{row}", check.computed, style)
        sheet.formula(f"D{row}", f"=C{row}-B{row}", style)
        sheet.constant(f"E{row}", check.tolerance, style)
        sheet.formula(
            f"F{row}",
            f'=IF(inputs_changed>0,"Inputs changed",IF(ISERROR(D{row}),"Not calculated",'
            f'IF(ABS(D{row})<=E{row},"Matches","Differs")))',
            styles.INDENT,
        )
        sheet.wrapped(f"G{row}", check.note, styles.NOTE | styles.INDENT)
    looks = {"Matches": styles.GOOD, "Differs": styles.NEUTRAL, "Not calculated": styles.BAD}
    sheet.colour_words(verdicts, looks)
    add_shipped_inputs(book)


def add_shipped_inputs(book: Book) -> None:
    """A copy of each numeric input, which tells a changed or missing one. Call it last."""
    watched = [
        item
        for item in book.inputs
        if all(isinstance(value, (int, float)) for row in item.rows for value in row)
        or (item.checked and item.rule["validate"] == "list")
    ]
    width = max(max(len(item.rows), len(item.rows[0])) for item in watched)
    sheet = book.sheet(
        "Shipped inputs",
        "The inputs as shipped",
        "This copy only shows which inputs have been changed or left blank. No result uses it.",
        [46, 10, 10] + [11] * width,
        landscape=True,
    )
    sheet.header("A5", ["Input", "Changed", "Missing", "As shipped"] + [""] * (width - 1))
    sheet.freeze("B6")
    sheet.xlsx.hide()  # the only way to keep a sheet out of a print of the whole workbook
    row = 6
    for item in watched:
        # A column lies on its side, to keep the sheet short.
        turned = len(item.rows[0]) == 1 and len(item.rows) > 1
        rows = [[values[0] for values in item.rows]] if turned else item.rows
        for down, values in enumerate(rows):
            for across, value in enumerate(values):
                sheet.constant(f"{column(4 + across)}{row + down}", value, item.style)
        copy = f"D{row}:{column(3 + len(rows[0]))}{row + len(rows) - 1}"
        sheet.wrapped(f"A{row}", item.label)
        if item.checked:
            other = f"TRANSPOSE({copy})" if turned else copy
            sheet.array(f"B{row}", f"=SUM(IF({item.name}={other},0,1))")
        sheet.formula(f"C{row}", f"=COUNT({copy})-COUNT({item.name})")
        row += len(rows)
    sheet.text("A4", "All inputs", styles.BOLD)
    sheet.formula("B4", f"=SUM(B6:B{row - 1})", styles.BOLD, "inputs_changed")
    sheet.formula("C4", f"=SUM(C6:C{row - 1})", styles.BOLD, "inputs_missing")
