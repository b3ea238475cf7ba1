"""The Factors sheet: tables that turn a household's amounts into a figure for each year.

MIN(MMULT(amounts, table)) is then the worst year's figure. Spreadsheets agree on that form, where
they differ on MIN of a calculated array, and it needs no Ctrl+Shift+Enter.
"""

from ro_workbooks.appraisal.model import STRESSES
from ro_workbooks.kit import styles
from ro_workbooks.kit.book import Book
from ro_workbooks.kit.sheet import column
from ro_workbooks.templates.appraisal import years
from ro_workbooks.templates.appraisal.layout import FIRST, HEADER, Room, when

# The amounts, in the order of their columns on Workings.
_AMOUNTS = {
    "surplus": "Income less spending and debts",
    "extra": "Extra income",
    "fuel": "Fuel saved",
    "one": "1",
}


def _carried(repayments: str, kept: str = "") -> dict[str, str]:
    return {
        "extra": f"{{loan_prices}}{kept}/{{{repayments}}}",
        "fuel": f"{{loan_fuel}}{kept}/{{{repayments}}}",
        "one": f"-upkeep/{{{repayments}}}",
    }


def _tables() -> dict[str, tuple[str, dict[str, str]]]:
    """Each table's title and rows, by its defined name. ``{name}`` is that year's cell on Years."""
    base, each = _carried("unit_repayments"), "(required_cover*per_year*MAX(loan,0.01))"
    tables = {
        "gain_factors": ("The loan that the year's gain just repays", base),
        "fuel_factors": ("The same, on fuel alone", {key: base[key] for key in ("fuel", "one")}),
        "cash_factors": (
            "The same, from all spare cash",
            {"surplus": "1/{unit_repayments}"} | base,
        ),
        "benefit_factors": (
            "The gain before upkeep",
            {"extra": "{loan_prices}", "fuel": "{loan_fuel}"},
        ),
        "interest_factors": (
            "Room for interest on a loan of 1",
            {
                "extra": f"{{loan_prices}}/{each}/{{share_charged}}",
                "fuel": f"{{loan_fuel}}/{each}/{{share_charged}}",
                "one": f"-(upkeep/{each}+1/after_grace)/{{share_charged}}",
            },
        ),
    }
    for case in range(1, len(STRESSES) + 1):
        rows = _carried(years.stress_repayments(case), f"*(1-INDEX(price_falls,{case}))")
        tables[f"stress_factors_{case}"] = f"The loan just repaid in stress case {case}", rows
    return tables


def lowest(table: str) -> str:
    """The least of a household's yearly figures, for a formula on Workings."""
    first, *_, last = _tables()[table][1]
    return f"MIN(MMULT({{{first}}}:{{{last}}},{table}))"


class _Year(dict[str, str]):
    def __init__(self, year: int) -> None:
        self.year = year

    def __missing__(self, name: str) -> str:
        return years.cell(name, self.year)


def draw(book: Book, room: Room) -> None:
    sheet = book.sheet(
        "Factors",
        "Factors by year",
        "Workings multiplies each household's amounts by a table's rows and adds them up, which "
        "gives a figure for each year. It keeps the lowest.",
        [40] + [11] * room.years,
        landscape=True,
    )
    numbers = range(1, room.years + 1)
    sheet.header(f"A{HEADER}", ["Amount", *(f"Year {year}" for year in numbers)])
    sheet.freeze(f"B{FIRST}")
    top = FIRST
    for name, (title, rows) in _tables().items():
        sheet.section(top, title)
        sheet.define(name, f"B{top + 1}:{column(1 + room.years)}{top + len(rows)}")
        for row, (key, factor) in enumerate(rows.items(), start=top + 1):
            sheet.text(f"A{row}", _AMOUNTS[key])
            for year in numbers:
                formula = when("inputs_ok", factor.format_map(_Year(year)))
                sheet.formula(f"{column(1 + year)}{row}", formula, styles.number(5))
        top += len(rows) + 2
