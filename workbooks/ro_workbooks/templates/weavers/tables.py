"""Tables 2 to 5, with the study's rows and columns."""

from collections.abc import Iterator, Sequence

from ro_workbooks.kit import styles
from ro_workbooks.kit.book import Book
from ro_workbooks.kit.sheet import Sheet, column
from ro_workbooks.kit.styles import MONEY, PERCENT, WHOLE, Style, number
from ro_workbooks.kit.wording import first_that_holds
from ro_workbooks.templates.weavers.inputs import (
    BASE_YEAR,
    HOUSEHOLDS,
    KEROSENE_ROW,
    SILK_ROW,
    SURVEY_ROW,
    YEARS,
)

# The same rows in every table.
FIRST, LAST = 6, 5 + len(HOUSEHOLDS)
AVERAGE, NET, GROWTH = LAST + 1, LAST + 2, LAST + 3
SPOT, STRIKE, TERM, RATE, VOLATILITY, CASH, DEVIATION, D1, D2, DELTA, LOAN, CALL = range(
    LAST + 1, LAST + 13
)

# Each year's column: on Inputs and Table 5; then income and spending on Tables 3 and 4.
YEAR_COLUMNS = "BCDEF"
INCOME_3, COST_3 = "DEFGH", "JKLMN"
INCOME_4, COST_4 = "EFGHI", "KLMNO"

Column = tuple[str, Style]  # a formula in which {r} is its row and {s} the survey's


def draw(book: Book) -> None:
    for table in (_table_2, _table_3, _table_4, _table_5):
        table(book)


def household_rows(
    sheet: Sheet, groups: dict[str, str], heads: Sequence[str], columns: Sequence[Column]
) -> None:
    """Two rows of heads, then a row for each household with ``columns`` from B on."""
    sheet.text("A4", "", styles.HEADER)
    for cells, label in groups.items():
        edge = {"left": 2, "left_color": "white", "valign": "vcenter"}
        sheet.wrapped(cells, label, styles.HEADER | styles.CENTRE | edge)
    sheet.header("A5", ["Household", *heads])
    sheet.xlsx.freeze_panes(FIRST - 1, 1)
    for row in range(FIRST, LAST + 1):
        survey = row - FIRST + SURVEY_ROW
        sheet.formula(f"A{row}", f"=Inputs!A{survey}")
        for place, (formula, style) in enumerate(columns, 2):
            sheet.formula(f"{column(place)}{row}", formula.format(r=row, s=survey), style)


def _table_2(book: Book) -> None:
    sheet = book.sheet(
        "Table 2", "Table 2: the survey", "Work and income before and after the solar home system.",
        [30] + [11] * 10, landscape=True,
    )  # fmt: skip

    def side(hours: str, income: str, own: str) -> Iterator[Column]:
        daily, yearly_hours, weekly, yearly = list(own)
        yield f"=Inputs!{hours}{{s}}", WHOLE
        yield f"={daily}{{r}}*days_per_year", WHOLE
        yield f"=Inputs!{income}{{s}}", MONEY
        yield f"={weekly}{{r}}*weeks_per_year", MONEY
        yield f"={yearly}{{r}}/{yearly_hours}{{r}}", MONEY

    heads = [
        "Hours a day",
        "Hours a year",
        "Income a week, INR",
        "Income a year, INR",
        "Income an hour, INR",
    ]
    groups = {"B4:F4": "Before installation", "G4:K4": "After installation"}
    household_rows(sheet, groups, heads * 2, [*side("B", "D", "BCDE"), *side("C", "E", "GHIJ")])
    sheet.header(f"A{LAST + 2}", [f"Price, with {BASE_YEAR} as 1", *YEARS])
    for row, (label, source) in enumerate(
        (("Silk", SILK_ROW), ("Kerosene", KEROSENE_ROW)), LAST + 3
    ):
        sheet.text(f"A{row}", label)
        for own in YEAR_COLUMNS:
            sheet.formula(f"{own}{row}", f"=Inputs!{own}{source}", number(4))


def _table_3(book: Book) -> None:
    sheet = book.sheet(
        "Table 3", "Table 3: without the system",
        "Business as usual. Income follows the silk price, and spending the kerosene price.",
        [28] + [9.5] * 13, landscape=True,
    )  # fmt: skip
    columns: list[Column] = [
        ("='Table 2'!B{r}", WHOLE),
        ("='Table 2'!E{r}", WHOLE),
        *((f"=$C{{r}}*Inputs!{year}${SILK_ROW}", WHOLE) for year in YEAR_COLUMNS),
        ("=Inputs!F{s}", number(1)),
        *((f"=$I{{r}}*Inputs!{year}${KEROSENE_ROW}", number(1)) for year in YEAR_COLUMNS),
    ]
    groups = {"B4": "Work", "C4:H4": "Yearly income, INR", "I4:N4": "Yearly spending, INR"}
    household_rows(sheet, groups, ["Hours a day", *[BASE_YEAR, *YEARS] * 2], columns)
    _net_income(sheet, "C" + INCOME_3, "I" + COST_3)


def _table_4(book: Book) -> None:
    sheet = book.sheet(
        "Table 4", "Table 4: with the system",
        "After the base year, the higher income follows the silk price, and the system's cost "
        "replaces kerosene.",
        [28] + [9.5] * 14, landscape=True,
    )  # fmt: skip
    columns: list[Column] = [
        ("='Table 2'!B{r}", WHOLE),
        ("='Table 2'!G{r}", WHOLE),
        ("='Table 2'!E{r}", WHOLE),
        *((f"='Table 2'!$J{{r}}*Inputs!{year}${SILK_ROW}", WHOLE) for year in YEAR_COLUMNS),
        ("=Inputs!F{s}", number(1)),
        *[("=system_cost", number(1))] * len(YEARS),
    ]
    groups = {
        "B4:C4": "Hours a day",
        "D4:I4": "Yearly income, INR",
        "J4:O4": "Yearly spending, INR",
    }
    household_rows(sheet, groups, ["Before", "After", *[BASE_YEAR, *YEARS] * 2], columns)
    _net_income(sheet, "D" + INCOME_4, "J" + COST_4)


def _net_income(sheet: Sheet, incomes: str, costs: str) -> None:
    """The averages, and net income under the spending columns, where the study prints it."""
    for place in range(1, len(sheet.widths) + 1):
        sheet.text(f"{column(place)}{AVERAGE}", "Average" if place == 1 else "", styles.TOTAL)
    sheet.text(f"A{NET}", "Net income")
    sheet.text(f"A{GROWTH}", f"Change since {BASE_YEAR}")
    for own in incomes + costs:
        sheet.formula(
            f"{own}{AVERAGE}", f"=AVERAGE({own}{FIRST}:{own}{LAST})", WHOLE | styles.TOTAL
        )
    for income, cost in zip(incomes, costs, strict=True):
        sheet.formula(f"{cost}{NET}", f"={income}{AVERAGE}-{cost}{AVERAGE}", WHOLE)
    for cost in costs[1:]:
        sheet.formula(f"{cost}{GROWTH}", f"={cost}{NET}/${costs[0]}{NET}-1", PERCENT)


def _table_5(book: Book) -> None:
    sheet = book.sheet(
        "Table 5", "Table 5: the option values",
        "Base income grows by the system's extra growth in net income. Each year's median is the "
        "exercise price of one call option.",
        [46] + [13] * 5,
    )  # fmt: skip
    incomes: list[Column] = [
        (f"='Table 3'!$C{{r}}*(1+'Table 4'!{after}${GROWTH}-'Table 3'!{before}${GROWTH})", MONEY)
        for before, after in zip(COST_3, COST_4, strict=True)
    ]
    household_rows(sheet, {"B4:F4": "Income, INR"}, YEARS, incomes)
    terms = [f"@{row}" for row in (SPOT, STRIKE, TERM, RATE, VOLATILITY)]
    medians = [f"MEDIAN('Table 3'!${own}${FIRST}:${own}${LAST})" for own in "CI"]
    _method_fault(sheet, "-".join(medians))
    rows = {
        SPOT: (
            "Spot price: median income less median spending",
            f'IF(method_fault="",{"-".join(medians)},NA())',
            WHOLE | {"top": 1},
        ),
        STRIKE: ("Exercise price: the year's median income", f"MEDIAN(@{FIRST}:@{LAST})", MONEY),
        TERM: ("Years", "COLUMNS($B5:@5)", MONEY),
        RATE: ("Risk-free rate", "risk_free_rate", PERCENT),
        VOLATILITY: ("Volatility", "volatility", styles.percent(3)),
        CASH: ("Present value of the exercise price", f"@{STRIKE}*EXP(-@{RATE}*@{TERM})", MONEY),
        DEVIATION: ("Volatility × square root of years", f"@{VOLATILITY}*SQRT(@{TERM})", number(4)),
        D1: (
            "d1, a term of the Black–Scholes formula",
            f"LN(@{SPOT}/@{CASH})/@{DEVIATION}+@{DEVIATION}/2",
            number(4),
        ),
        D2: ("d2: d1 less the row above it", f"@{D1}-@{DEVIATION}", number(4)),
        DELTA: ("Delta: the normal probability N(d1)", f"NORMSDIST(@{D1})", number(4)),
        LOAN: (
            "Bank loan: N(d2) × present value of exercise price",
            f"NORMSDIST(@{D2})*@{CASH}",
            MONEY,
        ),
        CALL: (
            "Call option",
            f"RO_BSCALL({','.join(terms)})",
            MONEY | styles.TOTAL,
        ),
    }
    for row, (label, formula, style) in rows.items():
        sheet.text(f"A{row}", label, style)
        for own in YEAR_COLUMNS:
            sheet.formula(f"{own}{row}", "=" + formula.replace("@", own), style)
    sheet.define("call_values", f"B{CALL}:F{CALL}")
    results = (
        ("Total option value, INR", "=SUM(call_values)", MONEY, "total_option_value"),
        ("Price of the system, INR", "=system_price", WHOLE, ""),
        ("Economic benefit", "=total_option_value/system_price", PERCENT, "economic_benefit"),
        ("Intangible benefit", "=1-economic_benefit", PERCENT, "intangible_benefit"),
    )
    for row, (label, formula, style, name) in enumerate(results, CALL + 2):
        sheet.result(row, label, formula, style | styles.BOLD, name)


def _method_fault(sheet: Sheet, spot: str) -> None:
    """Plain formulas would price these cases without a word, where RO_PREMIUM refuses them."""
    faults = (
        (
            "OR(ABS(risk_free_rate)>1,volatility<0,volatility>5)",
            '"The rate or the volatility is out of range. Type each with its % sign."',
        ),
        (
            f"MIN({spot},'Table 3'!I{NET})<=0",
            '"The study\'s method needs income before to exceed spending on kerosene."',
        ),
        (
            f"MIN(B{STRIKE}:F{STRIKE})<0",
            "\"The system loses more than a whole year's net income, so the study's exercise "
            'price is negative."',
        ),
    )
    sheet.paragraph(3, first_that_holds(faults, '""'), styles.ALERT)
    sheet.define("method_fault", "A3")
