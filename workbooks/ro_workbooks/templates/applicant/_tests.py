"""The Tests sheet: the three tests of each case that the first page compares."""

from typing import NamedTuple

from realoptions.applicant import TESTS
from ro_workbooks.kit import styles
from ro_workbooks.kit.book import Book
from ro_workbooks.kit.sheet import column
from ro_workbooks.kit.styles import Style
from ro_workbooks.templates.applicant._inputs import DATE
from ro_workbooks.templates.applicant._workings import (
    ENDLESS,
    FACTOR,
    HEAD,
    TOP,
    Figure,
    figures,
    hidden_sheet,
    months_between,
)

Cells = dict[str, dict[str, str]]  # by case, then by figure


class _Case(NamedTuple):
    plan: str
    grace: str = "grace_used"
    cash: str = ""  # what it adds to the cash on each date
    income: str = ""  # and to a year's income


_CASES = {
    "chosen": _Case("chosen"),
    "level": _Case("level"),
    "seasonal": _Case("seasonal"),
    "trial": _Case("trial", "other_grace"),
    "bad": _Case("chosen", cash="-cash_lost", income="-income_fall*SUM(income_by_month)"),
    "without": _Case(
        "chosen", cash="-gain_counted*cash_gain", income="-gain_counted*SUM(gain_by_month)"
    ),
    "with": _Case(
        "chosen", cash="+(1-gain_counted)*cash_gain", income="+(1-gain_counted)*SUM(gain_by_month)"
    ),
}


def _loan(limit: str) -> str:
    return f"INT(ROUND(100*MAX(0,{limit}),4))/100"


def _rows(case: _Case) -> list[tuple[str, str, str, Style]]:
    """Key, label, formula and style. A formula names the figures above it as {key}."""

    def of_plan(formula: str) -> str:
        if case.plan != "chosen":
            return formula.replace("@", case.plan)
        return f"IF(is_seasonal,{formula.replace('@', 'seasonal')},{formula.replace('@', 'level')})"

    free, paid = f"(cash_free{case.cash})", f"cash_{case.plan}"
    cash = f"{free}-loan_used*{paid}"
    heaviest = of_plan(
        f"MAX(INDEX(@_paid,{case.grace}+{{count}}+1)-INDEX(@_paid,{case.grace}+1),"
        "INDEX(@_paid,instalments+1)-INDEX(@_paid,instalments+1-{count}))"
    )
    fees, money = "per_year*instalment_fee", styles.MONEY
    share, cover, floor = TESTS
    return [
        ("first", "First instalment", f"loan_used*{of_plan('INDEX(@_units,2)')}", money),
        ("highest", "Highest instalment", f"loan_used*{of_plan('MAX(@_units)')}", money),
        ("interest", "Interest", f"MAX(0,loan_used*({of_plan('SUM(@_units)')}-1))", money),
        ("count", "Instalments in a year", f"MIN(per_year,instalments-{case.grace})", styles.WHOLE),
        ("yearly", "A year's payments on 1", f"per_year*{heaviest}/{{count}}", FACTOR),
        ("payments", "A year's payments", f"loan_used*{{yearly}}+{fees}", money),
        ("income", "A year's income", f"SUM(income_by_month){case.income}", money),
        ("surplus", "A year's surplus", f"SUM(surplus_by_month){case.income}", money),
        ("share", "Share of income", "(SUM(other_debts)+{payments})/{income}", styles.PERCENT),
        ("cover", "Cover", "{surplus}/{payments}", styles.number(3)),
        ("later", "Lowest cash after signing", f"MIN({cash})", money),
        ("lowest", "Lowest cash", "IF(signing_cash<0,MIN(signing_cash,{later}),{later})", money),
        (
            "date",
            "Its date",
            "IF(AND(signing_cash<0,signing_cash<={lowest}+0.001),start_date,"
            f"MIN(IF({cash}<={{lowest}}+0.001,cash_date,horizon)))",
            DATE,
        ),
        (
            "by_share",
            "Largest loan, by share",
            _loan(f"(share_cap*{{income}}-SUM(other_debts)-{fees})/{{yearly}}"),
            money,
        ),
        (
            "by_cover",
            "Largest loan, by cover",
            _loan(f"({{surplus}}/required_cover-{fees})/{{yearly}}"),
            money,
        ),
        (
            "room",
            "Loan that the cash allows",
            f"MIN(IF({paid}>0,({free}-cash_floor)/IF({paid}>0,{paid},1),"
            f"IF({free}<cash_floor-0.000001,0,{ENDLESS})))",
            money,
        ),
        ("by_cash", "Largest loan, by cash", f"IF(signing_cash<0,0,{_loan('{room}')})", money),
        ("largest", "Largest loan", "MIN({by_share},{by_cover},{by_cash})", money),
        (
            "binds",
            "The test that sets it",
            f'IF({{largest}}={{by_share}},"{share}",IF({{largest}}={{by_cover}},"{cover}","{floor}"))',
            styles.RIGHT,
        ),
        ("result", "Result", 'IF(loan_used<={largest},"Passes","Fails")', styles.RIGHT),
    ]


_NAMES = {
    "share": "income_share",
    "cover": "cover",
    "lowest": "lowest_cash",
    "date": "lowest_date",
    "largest": "largest_loan",
    "binds": "binding_test",
    "result": "result",
}
_MONTHS = months_between("start_date", "lowest_date")
_RESULTS = (
    Figure(
        "lowest_month",
        "Month of the loan with the lowest cash",
        f"{_MONTHS}+IF(lowest_date>EDATE(start_date,{_MONTHS}),1,0)",
        styles.WHOLE,
    ),
    Figure("instalment", "First instalment after grace", "INDEX(schedule_payments,grace_used+2)"),
    Figure("received", "Sum received", "loan_used-taken_at_signing"),
    Figure("total_interest", "Interest in all", "ROUND(SUM(schedule_interest),2)"),
    Figure("total_paid", "Payments in all", "loan_used+total_interest+instalments*instalment_fee"),
    Figure("total_cost", "Interest and all fees", "ROUND(total_paid-received-savings_held,2)"),
    Figure("apr", "True yearly rate", "per_year*rate_found", styles.PERCENT),
    Figure("effective_apr", "The same, compounded", "(1+rate_found)^per_year-1", styles.PERCENT),
)


def draw(book: Book) -> Cells:
    sheet = hidden_sheet(
        book,
        "Tests",
        "A loan passes a test if it is no larger than the largest that the test allows.",
        [30] + [15] * len(_CASES) + [3, 38, 15],
    )
    sheet.header(f"A{HEAD}", ["Figure", *(key.capitalize() for key in _CASES)])
    found: Cells = {}
    for place, (key, case) in enumerate(_CASES.items(), 2):
        rows = _rows(case)
        cells = {figure: f"{column(place)}{row}" for row, (figure, *_) in enumerate(rows, TOP)}
        gate = "IF(ready,weight_total>0,FALSE)" if key == "seasonal" else "ready"
        for row, (figure, label, formula, style) in enumerate(rows, TOP):
            sheet.text(f"A{row}", label)
            write = sheet.array if figure in ("later", "date", "room") else sheet.formula
            name = _NAMES.get(figure, "") if key == "chosen" else ""
            write(cells[figure], f'=IF({gate},{formula.format(**cells)},"")', style, name)
        found[key] = {figure: sheet.ref(cell) for figure, cell in cells.items()}
    figures(sheet, len(_CASES) + 3, _RESULTS, "ready")
    return found
