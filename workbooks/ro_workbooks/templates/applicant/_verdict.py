"""The first page: the verdict, and below it everything that it rests on."""

from collections.abc import Sequence

from ro_workbooks.kit import styles
from ro_workbooks.kit.book import Book
from ro_workbooks.kit.charts import Axis, Plot, chart
from ro_workbooks.kit.sheet import Sheet, column
from ro_workbooks.kit.styles import Style
from ro_workbooks.templates.applicant import _words
from ro_workbooks.templates.applicant._inputs import (
    AMOUNT,
    DATE,
    FIT,
    HOUSEHOLD,
    LOAN,
    MONTHLY,
    MONTHS,
    NAMES,
    NARROW,
    RATE,
    RULES,
    Field,
)
from ro_workbooks.templates.applicant._statement import finish_page
from ro_workbooks.templates.applicant._tests import Cells

_WIDTHS = [26, 13.5, 14] + [10.3] * 8
_TESTS, _CHART, _CASES, _INPUTS = 7, 13, 25, 34
_CHART_ROW = 28  # pixels
_LAST = _INPUTS + 19
_TIMES = styles.number(2) | FIT
_RESULT = styles.RIGHT | styles.BOLD


def start(book: Book) -> Sheet:
    return book.sheet("Applicant", "Can the household carry this loan?", "", _WIDTHS)


def fill(sheet: Sheet, cash: dict[str, str], cases: Cells) -> None:
    sheet.text("K1", f"Type in the yellow cells, from row {_INPUTS}.", styles.NOTE | styles.RIGHT)
    _answer(sheet, cases)
    _names(sheet, 5)
    sheet.xlsx.set_row(6 - 1, 8)
    _tests(sheet, cases["chosen"])
    _charts(sheet, cash)
    _comparisons(sheet, cases)
    _inputs(sheet)
    looks = {"Passes": styles.GOOD, "Fails": styles.BAD}
    sheet.colour_words(f"B{_TESTS}:D{_INPUTS - 1}", looks)
    sheet.xlsx.freeze_panes(2, 0)
    finish_page(sheet, f"A1:K{_LAST}")


def _answer(sheet: Sheet, cases: Cells) -> None:
    sheet.paragraph(2, _words.verdict(cases), styles.ANSWER, lines=3)
    sheet.define("verdict", "A2")
    for when, look in (("NOT(ready)", styles.BAD), ('result="Fails"', styles.NEUTRAL)):
        rule = {"type": "formula", "criteria": f"={when}", "format": sheet.book.format(look)}
        sheet.xlsx.conditional_format("A2:K2", rule)
    sheet.paragraph(3, _words.advice(cases), {"valign": "vcenter"}, lines=2)
    sheet.define("advice", "A3")
    sheet.paragraph(4, _words.cautions(), {"font_color": "#7A4A00", "bold": True}, lines=2)
    sheet.define("cautions", "A4")


def _names(sheet: Sheet, row: int) -> None:
    places = (("A", "B", "D"), ("E", "F", "I"), ("J", "K", "K"))
    for field, (label, first, last) in zip(NAMES, places, strict=True):
        sheet.text(f"{label}{row}", field.label, styles.RIGHT if label != "A" else styles.PLAIN)
        if first != last:
            look = sheet.book.format(styles.INPUT | field.input.style)
            sheet.xlsx.merge_range(f"{first}{row}:{last}{row}", "", look)
        sheet.input(f"{first}{row}", field.input)


def _tests(sheet: Sheet, own: dict[str, str]) -> None:
    sheet.header(f"A{_TESTS}", ["Test", "This loan", "Limit", "Result", "Largest\nloan"])
    tests = (
        ("Debts' share of income", "income_share", "share_cap", "by_share", RATE, "at most"),
        ("Cover, times", "cover", "required_cover", "by_cover", _TIMES, "at least"),
        ("Lowest cash", "lowest_cash", "0+cash_floor", "by_cash", AMOUNT, "at least"),
    )
    for row, (label, figure, limit, key, style, side) in enumerate(tests, _TESTS + 1):
        sheet.text(f"A{row}", label)
        sheet.formula(f"B{row}", f"={figure}", style | styles.BOLD)
        bound = {"num_format": f'"{side} "{style["num_format"]}'}
        sheet.formula(f"C{row}", f'=IF(ready,{limit},"")', style | bound)
        passes = f'IF(loan_used<={own[key]},"Passes","Fails")'
        sheet.formula(f"D{row}", f'=IF(ready,{passes},"")', _RESULT)
        sheet.formula(f"E{row}", f"={own[key]}", AMOUNT)
    sheet.text(f"A{_TESTS + 4}", "All three", styles.TOTAL)
    for letter in "BC":
        sheet.text(f"{letter}{_TESTS + 4}", "", styles.TOTAL)
    sheet.formula(f"D{_TESTS + 4}", "=result", _RESULT | styles.TOTAL)
    sheet.formula(f"E{_TESTS + 4}", "=largest_loan", AMOUNT | styles.TOTAL)
    sheet.wrapped(f"G{_TESTS}:K{_TESTS}", "What it costs", styles.HEADER | {"valign": "vcenter"})
    which = 'IF(grace>0," after grace","")&IF(instalment_fee>0,", before its fee","")'
    costs = (
        (f'="First instalment"&IF(ready,{which},"")', "instalment", AMOUNT),
        ("Interest and all fees", "total_cost", AMOUNT),
        ("True yearly rate (APR), fees included", "apr", RATE),
        ("Last due date", "last_date", DATE),
    )
    for row, (label, name, style) in enumerate(costs, _TESTS + 1):
        sheet.wrapped(f"G{row}:J{row}", label)
        sheet.formula(f"K{row}", f'=IF(ready,{name},"")', style | styles.BOLD)
    sheet.xlsx.set_row(_CHART - 2, 8)


def _charts(sheet: Sheet, cash: dict[str, str]) -> None:
    half = sum(round(7 * width + 5) for width in _WIDTHS) // 2
    size = half - 4, _CHART_ROW * (_CASES - _CHART) - 12
    plans = (("Level", "level", styles.NAVY), ("Seasonal", "seasonal", styles.TEAL))
    lows = [Plot(name, cash["label"], cash[f"{key}_low"], colour) for name, key, colour in plans]
    chart(
        sheet, f"A{_CHART}", "column", "Cash month by month, in the tightest year",
        Axis("Month", "General"), Axis("Lowest cash in the month"), lows, size,
    )  # fmt: skip
    lines = [Plot(name, cash["time"], cash[f"{key}_cash"], colour) for name, key, colour in plans]
    lines.append(Plot("This loan, bad year", cash["time"], cash["bad_cash"], styles.AMBER, True))
    chart(
        sheet, f"A{_CHART}", "curve", "Cash over the whole loan",
        Axis("Months since signing", "General", {"min": 0}), Axis("Cash"), lines, size, half,
    )  # fmt: skip
    for row in range(_CHART, _CASES):
        sheet.xlsx.set_row_pixels(row - 1, _CHART_ROW)


def _comparisons(sheet: Sheet, cases: Cells) -> None:
    figures: dict[str, tuple[str, Style]] = {
        "result": ("Result", _RESULT),
        "first": ("First instalment", AMOUNT),
        "highest": ("Highest instalment", AMOUNT),
        "interest": ("Interest in all", styles.WHOLE | FIT),
        "share": ("Share of income", RATE),
        "cover": ("Cover", _TIMES),
        "lowest": ("Lowest\ncash", AMOUNT),
        "date": ("Its\nmonth", {"num_format": "mmm yyyy"} | FIT),
        "largest": ("Largest\nloan", AMOUNT),
        "binds": ("Set by", FIT),
    }
    labels = {
        "level": '"Level"&IF(is_seasonal,""," (this loan)")',
        "seasonal": '"Seasonal"&IF(is_seasonal," (this loan)",IF(weight_total=0,": none",""))',
        "trial": '"Level, with "&IF(other_grace=0,"no grace","a grace of "&other_grace)',
        "bad": '"Bad year: income down "&FIXED(100*income_fall,0)&"%"',
        "without": '"Without the hoped-for gain"',
        "with": '"With the hoped-for gain"',
    }
    sheet.header(f"A{_CASES}", ["What would change", *(head for head, _ in figures.values())])
    for row, (key, label) in enumerate(labels.items(), _CASES + 1):
        rule = {"top": 1, "top_color": "#BFBFBF"} if key == "bad" else {}
        sheet.formula(f"A{row}", f'=IF(ready,{label},"")', rule)
        for place, (figure, (_, style)) in enumerate(figures.items(), 2):
            sheet.formula(f"{column(place)}{row}", f"={cases[key][figure]}", style | rule)
    sheet.paragraph(
        _INPUTS - 2,
        "Cover is a year's surplus divided by a year's payments. Cash assumes that every surplus "
        "is saved, and that each year is like the one below. Instalments here are before rounding.",
        styles.NOTE,
    )
    sheet.xlsx.set_row(_INPUTS - 2, 6)


def _fields(
    sheet: Sheet, top: int, label: str, value: str, fields: Sequence[Field], style: Style
) -> None:
    for row, field in enumerate(fields, top):
        sheet.text(f"{label}{row}", field.label, style)
        sheet.input(f"{value}{row}", field.input)


def _inputs(sheet: Sheet) -> None:
    first, total = _INPUTS + 1, _INPUTS + 13
    heads = [field.label.replace(" ", "\n") for field in MONTHLY]
    heads += ["Surplus", "Level,\nfirst year", "Seasonal,\nfirst year"]
    sheet.header(f"A{_INPUTS}", ["The loan", "", "Month", *heads], left=(0, 2))
    _fields(sheet, first, "A", "B", LOAN, styles.PLAIN)
    for place, field in enumerate(MONTHLY, 4):
        sheet.input(f"{column(place)}{first}", field.input)
    for number, month in enumerate(MONTHS, 1):
        row = _INPUTS + number
        sheet.text(f"C{row}", month, styles.INDENT)
        sheet.formula(f"I{row}", f'=IF(ready,INDEX(surplus_by_month,{number}),"")', AMOUNT)
        for letter, plan, exists in (("J", "level", "TRUE"), ("K", "seasonal", "weight_total>0")):
            due = f'IF({exists},loan_used*SUMIF(due_months,{number},{plan}_units),"")'
            sheet.formula(f"{letter}{row}", f'=IF(ready,{due},"")', NARROW)
    sheet.define("month_names", f"C{first}:C{total - 1}")
    sheet.text(f"C{total}", "Year", styles.TOTAL | styles.INDENT)
    for letter in "DEFGHIJK":
        added = f'=IF(ready,SUM({letter}{first}:{letter}{total - 1}),"")'
        sheet.formula(
            f"{letter}{total}", added, (AMOUNT if letter == "I" else NARROW) | styles.TOTAL
        )
    head = styles.HEADER | styles.INDENT | {"valign": "vcenter"}
    for label, value, title, fields in (
        ("C", "F", "The household", HOUSEHOLD),
        ("G", "K", "The lender's rules", RULES),
    ):
        sheet.wrapped(f"{label}{total + 2}:{value}{total + 2}", title, head)
        sheet.xlsx.set_row(total + 1, 15)  # as high as the loan's inputs beside it
        _fields(sheet, total + 3, label, value, fields, styles.INDENT)
