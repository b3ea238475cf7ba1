"""A sheet to paste a price history into, which estimates drift and volatility."""

import numpy as np

from ro_workbooks.kit import styles
from ro_workbooks.kit.book import Book
from ro_workbooks.kit.inputs import Input, Source, above, between
from ro_workbooks.kit.sheet import Sheet
from ro_workbooks.kit.wording import first_that_holds

FIRST_ROW, MOST_PRICES = 20, 1200
_LAST_ROW = FIRST_ROW + MOST_PRICES - 1
_PER_YEAR = Input(
    "prices_per_year", "Prices in a year", 1, "", Source.ASSUMED, between(0.1, 366),
    note="1 if yearly, 12 if monthly, 52 if weekly.", checked=False,
)  # fmt: skip


def _made_up_prices() -> list[float]:
    """Thirty years of the shipped price model. RandomState's numbers never change."""
    moves = 1.032 + 0.25 * np.random.RandomState(6).standard_normal(30)
    # With four places, a real price will not be mistaken for one of these.
    return [round(float(price), 4) for price in 60.0001 * np.append(1, moves.cumprod())]


def draw(book: Book) -> None:
    note = (
        f"Clear the example prices, then paste up to {MOST_PRICES:,} evenly spaced prices from "
        f"B{FIRST_ROW} down, oldest first, as values. To use the estimates, choose “history” on "
        "the Inputs sheet."
    )
    sheet = book.sheet(
        "Price history", "Drift and volatility from past prices", note, [30, 14, 16, 52]
    )
    sheet.inputs(5, [_PER_YEAR])
    _estimates(sheet)
    made_up = _made_up_prices()
    last_made_up = FIRST_ROW + len(made_up) - 1
    heads = [
        "Date (optional)",
        "Price",
        "Made-up example",
        "Kept only to notice any that remain among yours",
    ]
    sheet.header(f"A{FIRST_ROW - 1}", heads, left=(0, 3))
    for place in range(MOST_PRICES):
        sheet.constant(f"A{FIRST_ROW + place}", None, styles.INPUT | styles.LEFT)
    for row, price in enumerate(made_up, FIRST_ROW):
        sheet.constant(f"C{row}", price, styles.NOTE | styles.MONEY)
    rows = [[price] for price in [*made_up, *[None] * (MOST_PRICES - len(made_up))]]
    prices = Input(
        "price_history",
        "Past prices",
        rows,
        "",
        Source.ASSUMED,
        above(0),
        style=styles.MONEY,
        checked=False,
    )
    sheet.input(f"B{FIRST_ROW}", prices)
    sheet.xlsx.print_area(f"A1:D{last_made_up}")

    left = f"SUMPRODUCT(--(B{FIRST_ROW}:B{last_made_up}=C{FIRST_ROW}:C{last_made_up}))"
    sheet.result(16, "Prices that are made up", f"={left}", styles.WHOLE, "history_made_up")
    _dated_years(sheet)
    earlier, later = f"A{FIRST_ROW}:A{_LAST_ROW - 1}", f"A{FIRST_ROW + 1}:A{_LAST_ROW}"
    faults = (
        ("history_count=0", '"There are no prices yet."'),
        (
            f"COUNTA(B{_LAST_ROW + 1}:B{_LAST_ROW + 100})>0",
            f'"Prices below row {_LAST_ROW} are not read. Paste a shorter history."',
        ),
        ('COUNTIF(price_history,"<=0")>0', '"A price is zero or negative. Correct it."'),
        ("history_count<3", '"The history is too short: it needs at least 3 prices."'),
        (
            "AND(ISERROR(history_volatility),OR(COUNTA(price_history)>history_count,"
            f"COUNT(B{FIRST_ROW}:INDEX(price_history,history_count))<history_count,"
            'COUNTIF(prices_per_year,">0")=0))',
            '"The prices have a gap or an entry that is no number, or Prices in a year is wrong."',
        ),
        (
            "ISERROR(history_volatility)",
            '"The estimates need the realoptions add-in. If it is installed, RO_WHY says what '
            'went wrong."',
        ),
        (
            "history_made_up>0",
            'history_made_up&" of these prices are MADE UP: simulated as an example, not '
            'market prices. Clear them and paste your own."',
        ),
        (
            f"SUMPRODUCT(ISNUMBER({earlier})*ISNUMBER({later})*({later}<{earlier}))>0",
            '"The dates run backwards. Sort the history oldest first."',
        ),
        (
            # Monthly prices may be dated by their year alone, which can hide up to a year.
            "IF(ISNUMBER(B17),ABS(B17-B15)>=MAX(1,B15/5),FALSE)",
            '"The dates span "&FIXED(B17,1)&" years, but the prices "&FIXED(B15,1)&". Correct '
            'Prices in a year, or fill in the missing dates and prices."',
        ),
    )
    sheet.paragraph(3, first_that_holds(faults, '""'), styles.ALERT, lines=2)
    sheet.define("history_warning", "A3")


def _dated_years(sheet: Sheet) -> None:
    """Monthly prices taken as yearly would show under a third of their volatility."""
    dates = f"A{FIRST_ROW}:A{_LAST_ROW}"
    first, last = f"MIN({dates})", f"MAX({dates})"
    spans = (
        (f"COUNT({dates})<>history_count", '""'),
        (f"AND({first}>=1800,{last}<=2200)", f"{last}-{first}"),
        (f"AND({first}>2200,{last}<110000)", f"({last}-{first})/365.25"),  # days, to the year 2200
    )
    sheet.result(
        17, "Years that the dates span", first_that_holds(spans, '""'), styles.number(1),
        note="Shown when every price has a date or a year.",
    )  # fmt: skip


def _estimates(sheet: Sheet) -> None:
    sheet.header("A8", ["Estimate", "Value", "Standard error", "Meaning"], left=(0, 3))
    estimates = (
        ("drift", 3, "The expected rise a year. Even decades leave it unsure."),
        ("volatility", 2, "The yearly deviation of log returns."),
    )
    for row, (name, place, meaning) in enumerate(estimates, 9):
        value, error = (
            f'=IF(history_count=0,"",INDEX(RO_FIT(price_history,"gbm",prices_per_year),{place},{part}))'
            for part in (2, 3)
        )
        sheet.result(row, name.capitalize(), value, styles.PERCENT | styles.BOLD, f"history_{name}")
        sheet.formula(f"C{row}", error, styles.PERCENT | {"valign": "top"})
        sheet.wrapped(f"D{row}", meaning, styles.NOTE | styles.INDENT)
    sheet.result(
        11, "Dickey–Fuller p-value",
        '=IF(history_count<10,"",RO_ADF(price_history,0,"constant","log","p-value"))',
        styles.number(3), "history_p_value",
    )  # fmt: skip
    sheet.paragraph(
        12,
        '=IF(NOT(ISNUMBER(history_p_value)),"It takes the add-in, and 10 varying prices off a '
        'straight trend, to test whether they wander freely.",'
        'IF(history_p_value<0.05,"These prices seem to return to a level. The '
        'model lets them wander freely, so its triggers may be well off: see RO_REVERTING.",'
        '"Nothing here shows that the prices return to a level, so it is reasonable that the '
        'model lets them wander freely."))',
        styles.NOTE,
        lines=2,
    )
    sheet.result(14, "Prices found", "=COUNTA(price_history)", styles.WHOLE, "history_count")
    sheet.result(
        15, "Years that they span", "=MAX(history_count-1,0)/prices_per_year", styles.number(1),
        note="If this looks wrong, change Prices in a year.",
    )  # fmt: skip
