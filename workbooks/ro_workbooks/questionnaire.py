"""A short XLSForm for KoboToolbox or ODK, whose export is appraised with no option.

An export is headed by the questions' names or by their labels, so the survey reader must
understand both.
"""

from ro_workbooks.kit import styles
from ro_workbooks.kit.book import Book

_FUELS = {
    "monthly_kerosene_cost": "How much do you spend on kerosene for lighting in a month?",
    "monthly_candles_cost": "How much do you spend on candles in a month?",
    "monthly_batteries_cost": "How much do you spend on torch and radio batteries in a month?",
    "monthly_phone_charging_cost": "How much do you pay for phone charging in a month?",
}
_AMOUNT = {
    "type": "decimal",
    "required": "yes",
    "constraint": ". >= 0",
    "constraint_message": "Enter 0 or more.",
}
_QUESTIONS = [
    {"type": "today", "name": "today"},
    {
        "type": "text",
        "name": "household_id",
        "label": "Household ID",
        "hint": "The lender's own number for this household.",
        "required": "yes",
    },
    {"type": "text", "name": "respondent_name", "label": "Respondent name"},
    {"type": "text", "name": "village", "label": "Village"},
    _AMOUNT
    | {
        "name": "monthly_income",
        "label": "How much does the household earn in a month?",
        "hint": "Everyone's earnings, less the costs of any farm or shop. If they change with "
        "the season, take a year's and divide by 12.",
    },
    *(
        _AMOUNT | {"name": name, "label": label, "hint": "Enter 0 for none."}
        for name, label in _FUELS.items()
    ),
    {
        "type": "calculate",
        "name": "total_monthly_fuel_cost",
        "calculation": " + ".join(f"${{{name}}}" for name in _FUELS),
    },
    _AMOUNT
    | {
        "name": "monthly_spending",
        "label": "How much does the household spend on everything in a month?",
        "hint": "Food, rent, school, health and the fuels above, but not loan payments.",
        "constraint": ". >= ${total_monthly_fuel_cost}",
        "constraint_message": "This includes the fuels, so it cannot be less than they are.",
    },
    _AMOUNT
    | {
        "name": "monthly_debt_payments",
        "label": "How much does the household pay on its debts in a month?",
        "hint": "To every lender, savings group and shop. Enter 0 for none.",
    },
]
_WIDTHS = {
    "type": 11,
    "name": 30,
    "label": 44,
    "hint": 48,
    "required": 9,
    "constraint": 32,
    "constraint_message": 32,
    "calculation": 32,
}
_SETTINGS = {"form_title": "Before a solar loan", "form_id": "before_a_solar_loan", "version": "1"}


def form() -> bytes:
    """The XLSForm. Its sheets must start with their headings, so they have no title."""
    book = Book(_SETTINGS["form_title"])
    for name, widths, rows in (
        ("survey", _WIDTHS, _QUESTIONS),
        ("settings", dict.fromkeys(_SETTINGS, 24), [_SETTINGS]),
    ):
        sheet = book.xlsx.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        for column, (heading, width) in enumerate(widths.items()):
            sheet.set_column(column, column, width, book.format(styles.WRAP))
            sheet.write_string(0, column, heading, book.format(styles.HEADER))
            for number, row in enumerate(rows, 1):
                if heading in row:
                    sheet.write_string(number, column, row[heading])
    return book.close()
