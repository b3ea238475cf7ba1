"""The first sheet: the lender's questions, each with its link and its live answer."""

from collections.abc import Sequence

from ro_workbooks.kit import styles
from ro_workbooks.kit.book import Book
from ro_workbooks.kit.charts import Axis, Plot, chart
from ro_workbooks.kit.inputs import short_text
from ro_workbooks.kit.sheet import Sheet
from ro_workbooks.templates.toolkit import inputs
from ro_workbooks.templates.toolkit.example import AMOUNT, Example
from ro_workbooks.templates.toolkit.page import (
    ADDS,
    CHART_ROWS,
    CHART_SIZE,
    GUIDE,
    NO_VERDICT,
    NPV_AXIS,
    PLAIN_NPV,
    WITH_OPTION,
)

_FIRST = 6
_CURRENCY = inputs.assumed(
    "money_unit", "Currency, on every sheet", "USD", "", short_text(4), styles.RIGHT, ""
)
_ELSEWHERE = {
    "What will a guarantee cost, and what do we set aside?": "realoptions new guarantee",
    "What daily price and deposit recover our money?": "realoptions new paygo",
    "What does a customer's right to stop paying cost us?": "realoptions new paygo, or RO_WALKAWAY",
    "How much could a pool of loans lose in a bad year?": "RO_POOLLOSS",
    "How much do we lose if we can take the system back?": "RO_LOSSSHARE",
    "When to act, if the cost or the salvage changes by date?": "RO_BERMUDAN",
}
_WORDS = {
    PLAIN_NPV: "Net present value: what a project brings in less what it costs, in today's money, "
    "if the plan is fixed today and never changed.",
    "Option": "A choice that the owner may make later but is not bound to. It counts only if it "
    "is real: a permit that lasts, a signed buy-back, a site with room.",
    WITH_OPTION: "The whole project's worth if that choice is used well. It already includes the "
    "plain NPV, so never add the two. Nor do options from different sheets add up.",
    "Swing (volatility)": "How far a value or price tends to move in a year. It is the hardest "
    "input to know, so try a low and a high figure. RO_VOLATILITY measures it from past prices.",
    "Trigger": "The value or price at which acting becomes better than holding on to the choice.",
    "Hedge": "A contract that pays out when a price goes against you, and so cancels some risk.",
}


def draw(book: Book, examples: Sequence[Example]) -> None:
    sheet = book.sheet(
        GUIDE,
        f"{GUIDE}?",
        "A plain NPV supposes that nobody ever changes the plan. Owners do: they wait, grow, "
        "switch or sell. Find your question, click it, and type your own figures in the yellow "
        "cells of its sheet. Each sheet is a separate, made-up example.",
        [53, 19, 12, 12, 12, 18],
    )
    sheet.xlsx.fit_to_pages(1, 1)
    sheet.paragraph(
        3,
        "An option's value is not cash. It helps you judge a project and its timing, but only the "
        "project's cash flow can repay a loan.",
        styles.ANSWER,
    )
    heads = ["Your question", "Sheet", PLAIN_NPV, WITH_OPTION, ADDS, "Verdict"]
    sheet.header(f"A{_FIRST - 1}", heads, left=(0, 1, 5))
    for row, example in enumerate(examples, _FIRST):
        _question(sheet, row, example)
    last = _FIRST + len(examples) - 1
    sheet.colour_words(f"F{_FIRST}:F{last}", {NO_VERDICT: styles.BAD})
    sheet.text(f"A{last + 1}", _CURRENCY.label, styles.NOTE | styles.RIGHT | {"indent": 1})
    sheet.input(f"B{last + 1}", _CURRENCY)
    names, plain, flexible = (sheet.ref(f"{c}{_FIRST}:{c}{last}") for c in "BCD")
    plots = [
        Plot(PLAIN_NPV, names, plain, "#A6A6A6"),
        Plot(WITH_OPTION, names, flexible, styles.NAVY),
    ]
    chart(
        sheet, f"A{last + 3}", "column", "Each example, without and with its option",
        Axis("Example", "General"), NPV_AXIS, plots, CHART_SIZE,
    )  # fmt: skip
    row = last + 3 + CHART_ROWS
    sheet.paragraph(
        row,
        "Where the borrower could simply say no, the option's gain is counted from 0, not from a "
        "loss. The last example differs: its NPV with the option also takes off a charge for risk, "
        "so it is never above the plain NPV, and the gain is over bearing all of that risk.",
        styles.NOTE,
    )
    row = _elsewhere(sheet, row + 2)
    sheet.section(row + 2, "Words used here")
    for at, (word, meaning) in enumerate(_WORDS.items(), row + 3):
        sheet.text(f"A{at}", word, styles.BOLD)
        sheet.wrapped(f"B{at}:F{at}", meaning)
    sheet.paragraph(row + 4 + len(_WORDS), book.needs, styles.NOTE)


def _elsewhere(sheet: Sheet, row: int) -> int:
    """Returns the last row used."""
    sheet.section(row, "The lender's own options: the workbook to make, or the function to type")
    for at, (question, where) in enumerate(_ELSEWHERE.items(), row + 1):
        sheet.wrapped(f"A{at}", question)
        sheet.wrapped(f"B{at}:F{at}", where, styles.INDENT)
    return row + len(_ELSEWHERE)


def _question(sheet: Sheet, row: int, example: Example) -> None:
    prefix = example.prefix
    sheet.link(f"A{row}", example.sheet, example.question)
    sheet.text(f"B{row}", example.sheet, styles.INDENT)
    sheet.xlsx.set_row(row - 1, 22)
    for letter, name in zip("CDE", ("plain_npv", "npv_with_option", "option_adds"), strict=True):
        sheet.formula(f"{letter}{row}", f"={prefix}_{name}", AMOUNT)
    decision = f'=LEFT({prefix}_verdict,FIND(".",{prefix}_verdict)-1)'
    sheet.formula(f"F{row}", decision, styles.BOLD | styles.INDENT, f"{prefix}_decision")
