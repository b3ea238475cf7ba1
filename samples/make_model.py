"""Writes model.xlsx, the small made-up project model that docs/simulate.md simulates."""

from pathlib import Path

from ro_workbooks.kit import styles
from ro_workbooks.kit.book import Book
from ro_workbooks.kit.inputs import Input, Source, at_least, percent_between
from ro_workbooks.kit.template import Template

_YEARS = 15
_INPUTS = [
    ("capital", "Cost to build", 150_000, "dollars", styles.WHOLE),
    ("tariff", "Tariff", 0.55, "dollars a kWh", styles.MONEY),
    ("upkeep", "Upkeep", 9_000, "dollars a year", styles.WHOLE),
    ("solar_energy", "Solar output", 60_000, "kWh a year", styles.WHOLE),
    ("fuel_use", "Diesel for the rest", 0.3, "litres a kWh", styles.MONEY),
    ("discount_rate", "Discount rate", 0.12, "a year", styles.percent(1)),
]


def draw(book: Book) -> None:
    note = f"Every figure is made up. {book.needs}"
    sheet = book.sheet("Model", "A village mini-grid", note, (30, 14, 16, 14, 14))
    results = [
        ("project_value", "Project's value", "=NPV(discount_rate,cash)", styles.WHOLE),
        ("npv", "NPV", "=project_value-capital", styles.WHOLE),
        ("irr", "IRR", f"=IRR(E21:E{21 + _YEARS})", styles.percent(1)),
    ]
    for row, (name, label, formula, style) in enumerate(results, 4):
        sheet.result(row, label, formula, style | styles.BOLD, name)
    rules = {"discount_rate": percent_between(0, 1)}
    sheet.inputs(
        8,
        [
            Input(
                name, label, value, unit, Source.ASSUMED, rules.get(name, at_least(0)), style=look
            )
            for name, label, value, unit, look in _INPUTS
        ],
    )
    sheet.section(16, "Marked as uncertain")
    sheet.result(17, "Customers", "=RO_UNCERTAIN(220,300,340)", styles.WHOLE, "customers")
    sheet.wrapped("A18:E18", "So are each customer's use and the diesel price, as paths below.")
    sheet.header("A20", ["Year", "kWh a customer", "Diesel a litre", "kWh sold", "Net cash"])
    first, last = 22, 21 + _YEARS
    sheet.constant("A21", 0, styles.LEFT)
    sheet.formula("E21", "=-capital", styles.WHOLE)
    for row in range(first, last + 1):
        sheet.formula(f"A{row}", f"=A{row - 1}+1", styles.LEFT)
        sheet.formula(f"D{row}", f"=customers*B{row}", styles.WHOLE)
        fuel = f"MAX(D{row}-solar_energy,0)*fuel_use*C{row}"
        sheet.formula(f"E{row}", f"=D{row}*tariff-{fuel}-upkeep", styles.WHOLE)
    years = f"A{first}:A{last}"
    use, diesel = f"200,{years},3%,12%", f"1.3,{years},2%,25%,0.3,1.2"
    sheet.array(f"B{first}:B{last}", f"=RO_UNCERTAINPATH({use})", styles.WHOLE, "use")
    sheet.array(f"C{first}:C{last}", f"=RO_UNCERTAINPATH({diesel})", styles.MONEY, "diesel")
    sheet.define("cash", f"E{first}:E{last}")


def built() -> bytes:
    return Template("A village mini-grid", draw, lambda calculation: []).build().to_bytes()


if __name__ == "__main__":
    Path(__file__).with_name("model.xlsx").write_bytes(built())
