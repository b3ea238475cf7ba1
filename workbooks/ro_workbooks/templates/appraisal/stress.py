"""The Stress sheet: the group's answer when things go worse."""

from ro_workbooks.appraisal.model import BASE, STRESSES
from ro_workbooks.kit import inputs, styles
from ro_workbooks.kit.book import Book
from ro_workbooks.kit.inputs import Input, Source
from ro_workbooks.templates.appraisal.layout import FIRST, HEADER, budget, unit_payment, when
from ro_workbooks.templates.appraisal.workings import whole

_SHOCKS = {
    "price_fall": "Selling and fuel prices fall by",
    "gain_cut": "Gains fall by",
    "rate_rise": "Loan rate rises by",
}
_RESULTS = {
    "Can repay": styles.WHOLE,
    "Share who can repay": styles.percent(0),
    "First regular instalment": styles.MONEY,
    "Mean NPV": styles.WHOLE,
    "Subsidy budget for the chosen share": styles.WHOLE,
    "Subsidy for all": styles.WHOLE,
}


def draw(book: Book) -> tuple[str, str]:
    """Returns the cases' names and the share who can repay in each, for the memo's chart."""
    sheet = book.sheet(
        "Stress",
        "Stress cases",
        "The yellow shocks are assumed: change them to suit. Each lasts for the whole term. "
        "A cut in gains does not shrink a loss, and the loan rate does not enter NPV.",
        [18, 12, 12, 12, 10, 11, 14, 14, 16, 16],
        landscape=True,
    )
    sheet.paragraph(3, "=problem", styles.ALERT)
    sheet.header(f"A{HEADER}", ["Case", *_SHOCKS.values(), *_RESULTS])
    for letter, (key, label) in zip("BCD", _SHOCKS.items(), strict=True):
        sizes = [[getattr(case, key)] for case in STRESSES]
        rule = inputs.percent_between(0, 1)
        shock = Input(f"{key}s", label, sizes, "", Source.ASSUMED, rule, style=styles.percent(1))
        sheet.input(f"{letter}{FIRST + 1}", shock)
    base = ["can_repay", "share_can_repay", "instalment", "mean_npv", "subsidy_budget"]
    for number, case in enumerate((BASE, *STRESSES)):
        row = FIRST + number
        sheet.text(f"A{row}", case.label)
        formulas = _stressed(number, row) if number else [*base, "total_capital_subsidy"]
        for letter, formula, style in zip("EFGHIJ", formulas, _RESULTS.values(), strict=True):
            sheet.formula(f"{letter}{row}", when("households>0", formula), style)
    last = FIRST + len(STRESSES)
    return sheet.ref(f"A{FIRST}:A{last}"), sheet.ref(f"F{FIRST}:F{last}")


def _stressed(case: int, row: int) -> list[str]:
    subsidies = whole(f"subsidy_{case}")
    return [
        f"COUNTIF({subsidies},0)",
        f"SUMIF({subsidies},0,{whole('weight')})/total_weight",
        f"loan*{unit_payment(f'(loan_rate+D{row})', '1')}",
        _mean_npv(row),
        budget(subsidies),
        f"SUM({subsidies})",
    ]


def _mean_npv(row: int) -> str:
    """From the base NPVs: lower prices scale all but upkeep, and the cut takes only from gains."""
    npv, kept, upkeep = whole("npv"), f"(1-B{row})", "upkeep*upkeep_worth"
    costs = f"(system_price+{upkeep})"
    gainers = f'{npv},">"&({upkeep}/{kept}-{costs})'
    worth, weight = (f"SUMIF({gainers},{whole(key)})" for key in ("weighted_npv", "weight"))
    gains = f"{worth}*{kept}+{weight}*({costs}*{kept}-{upkeep})"
    cut = f"IF({kept}>0,C{row}*({gains})/total_weight,0)"
    return f"(mean_npv+{costs})*{kept}-{costs}-{cut}"
