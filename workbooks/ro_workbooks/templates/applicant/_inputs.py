"""What the officer types, and the made-up household that the workbook ships with."""

from collections.abc import Sequence
from dataclasses import dataclass

from realoptions.loan_dates import DAY_COUNTS
from realoptions.loans import METHODS
from ro_workbooks.kit import inputs, styles
from ro_workbooks.kit.inputs import Input, Rule, Source, Value
from ro_workbooks.kit.styles import Style

MOST_YEARS = 10
MOST_INSTALMENTS = 52 * MOST_YEARS
TRIAL_GRACE = 3
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

# A large amount shrinks, where it would otherwise show as ####.
FIT: Style = {"shrink": True, "align": "right"}
AMOUNT, RATE = styles.MONEY | FIT, styles.PERCENT | FIT
# The months' columns are narrow. For amounts that are never below 0.
NARROW: Style = {"num_format": "[>=100000]#,##0;#,##0.00"} | FIT
DATE: Style = {"num_format": "d mmm yyyy"} | FIT
UNLOCKED: Style = {"locked": False}

_MOST_MONEY = 1e11
_MONEY = inputs.between(0, _MOST_MONEY)
_DAY = inputs.whole_between(36_526, 73_050) | {"error_message": "Type a date from 2000 to 2099."}


@dataclass(frozen=True)
class Field:
    """An input. Its ``rule`` stops a wrong entry, and gives the red line for a pasted one."""

    name: str
    label: str
    value: Value | list[float]
    rule: Rule
    style: Style
    hint: str
    optional: bool = False

    @property
    def months(self) -> list[float]:
        return self.value if isinstance(self.value, list) else []

    @property
    def input(self) -> Input:
        cells = [[month] for month in self.value] if isinstance(self.value, list) else self.value
        rule, style = self.rule | {"input_message": self.hint}, self.style | UNLOCKED
        return Input(self.name, self.label, cells, "", Source.ASSUMED, rule, style=style)


def _money(name: str, label: str, hint: str) -> Field:
    return Field(name, label, 0, _MONEY, AMOUNT, f"{hint} Blank is 0.", True)


def _word(name: str, label: str, words: Sequence[str], hint: str, optional: bool = False) -> Field:
    hint += f" Blank is {words[0]}." * optional
    return Field(name, label, words[0], inputs.one_of(*words), styles.TEXT | FIT, hint, optional)


def _count(name: str, label: str, value: int, hint: str, optional: bool) -> Field:
    rule = inputs.whole_between(0 if optional else 1, MOST_INSTALMENTS)
    return Field(name, label, value, rule, FIT, hint, optional)


def _thousands(*amounts: int) -> list[float]:
    return [1000 * amount for amount in amounts]


NAMES = tuple(
    Field(name, label, value, inputs.short_text(60), styles.TEXT | {"shrink": True}, hint, True)
    for name, label, value, hint in (
        ("applicant_name", "Applicant", "A made-up household", "Printed on the statement."),
        ("lender_name", "Lender", None, "Printed on the statement."),
        ("currency", "Currency", None, "Only a label. Type every amount in this one currency."),
    )
)

LOAN = (
    Field(
        "loan_amount", "Loan", 18_000, inputs.between(1, _MOST_MONEY), AMOUNT,
        "The sum lent, before fees: the system's price less the deposit.",
    ),
    Field(
        "loan_rate", "Interest rate a year", 0.24, inputs.percent_between(0, 5), RATE,
        "For a whole year: 2% a month is 24%.",
    ),
    _word(
        "loan_method", "Method", METHODS,
        "Declining: equal payments, interest on the balance. Equal-principal: falling payments. "
        "Flat: interest on the whole loan throughout.",
    ),
    _count("instalments", "Number of instalments", 12, "Grace included. Up to ten years.", False),
    _word("how_often", "How often", ("monthly", "fortnightly", "weekly"), "Choose from the list."),
    Field(
        "start_date", "Paid out on", 46_387, _DAY, DATE,
        "The date matters: it sets which seasons the first instalments meet.",
    ),
    Field(
        "first_due", "First due date", None, _DAY, DATE,
        "Blank is one month, fortnight or week after the loan is paid out.", True,
    ),
    _word(
        "plan", "Level or seasonal", ("level", "seasonal"),
        "Seasonal instalments are in proportion to the surplus since the one before.", True,
    ),
    _count("grace", "Grace instalments", 0, "These come first and pay interest only.", True),
    _word(
        "day_count", "Day count", DAY_COUNTS,
        "30/360 makes each month a twelfth of a year; actual/364 makes each week a 52nd.", True,
    ),
    _money("deposit", "Deposit on the system", "The household's own share, from its opening cash."),
    _money("fee", "Lender's fee", "An amount, not a percentage, paid at signing."),
    _money("insurance", "Insurance", "An amount paid at signing."),
    _money("other_fee", "Other fees", "An amount paid to others at signing."),
    _money(
        "savings_held", "Savings held by the lender",
        "A security deposit, taken at signing and paid back without interest at the end.",
    ),
    _word(
        "fees_from", "Fees and savings paid from", ("own cash", "the loan"),
        "Choose the loan only if the rest of it, with the deposit, still buys the system.", True,
    ),
    _money("instalment_fee", "Fee on each due date", "Such as a collection or transfer charge."),
)  # fmt: skip

MONTHLY = (
    Field(
        "income", "Income", _thousands(9, 9, 9, 20, 20, 9, 6, 6, 6, 9, 24, 17), _MONEY, NARROW,
        "All the household's cash income in this month, as it is today. Type 0 for none.",
    ),
    Field(
        "spending", "Spending", _thousands(7, 7, 7, 8, 8, 10, 7, 7, 7, 7, 9, 8), _MONEY, NARROW,
        "Home, farm and business, with today's energy costs and without loan payments.",
    ),
    Field(
        "other_debts", "Other debts", [1000] * 12, _MONEY, NARROW,
        "Payments on every other loan in this month. Type 0 for none.",
    ),
    Field(
        "energy_saved", "Energy replaced", [0] * 12, _MONEY, NARROW,
        "The part of spending that the system ends, such as kerosene. Fill all twelve or none.",
        True,
    ),
    Field(
        "hoped_gain", "Hoped-for gain", [800] * 12, _MONEY, NARROW,
        "Extra income that the system may bring, after its costs. Fill all twelve or none.", True,
    ),
)  # fmt: skip

HOUSEHOLD = (
    _money("opening_cash", "Opening cash", "Cash and savings in hand, before deposit and fees."),
    _money("upkeep", "System's upkeep a month", "Such as repairs, or saving for a battery."),
    _word(
        "count_gain", "Count the hoped-for gain", ("no", "yes"),
        "Yes lets the verdict rest on income that the household does not have yet.", True,
    ),
    _count("trial_grace", "Grace to compare", TRIAL_GRACE, f"Blank is {TRIAL_GRACE}.", True),
)  # fmt: skip

RULES = (
    Field(
        "share_cap", "Cap on debts' share of income", 0.5, inputs.percent_between(0.01, 1), RATE,
        "Set your own. India's microfinance directions of 2022 use 50%.",
    ),
    Field(
        "required_cover", "Cover required, times", 1.25, inputs.between(1, 10), AMOUNT,
        "A year's surplus divided by a year's payments. Set your own; 1.25 is assumed.",
    ),
    _money("cash_floor", "Least cash to keep", "A cushion that cash must not fall below."),
    Field(
        "income_fall", "Fall in income in a bad year", 0.2, inputs.percent_between(0, 0.99), RATE,
        "Lost in the loan's first twelve months. Not part of the verdict; 20% is assumed.",
    ),
)  # fmt: skip
