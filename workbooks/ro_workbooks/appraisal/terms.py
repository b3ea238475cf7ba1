"""The price, the loan and the assumptions of an appraisal."""

import math
from dataclasses import dataclass, field
from enum import Enum

from realoptions.loans import round_to
from ro_workbooks.refusal import Refusal

MOST_YEARS = 30
MOST_INDEX = 20.0
MOST_MONEY = 1e12
CENT = 0.01
TERM_SLACK = 0.05  # of an instalment, so that 0.58 years is 7 months


class Kind(Enum):
    MONEY = "money"
    PERCENT = "percent"
    NUMBER = "number"
    WHOLE = "whole"


@dataclass(frozen=True)
class Setting:
    """One number in `Terms`, as the command line, the JSON and the workbook all know it."""

    key: str
    name: str  # its defined name in the workbook
    label: str
    kind: Kind
    low: float
    high: float

    @property
    def flag(self) -> str:
        return "--" + self.key.replace("_", "-")

    def show(self, value: float) -> str:
        return f"{value * 100:,.10g}%" if self.kind is Kind.PERCENT else f"{value:,.15g}"


SETTINGS = {
    setting.key: setting
    for setting in (
        Setting("price", "system_price", "price of one system", Kind.MONEY, CENT, MOST_MONEY),
        Setting("deposit", "deposit", "deposit", Kind.MONEY, 0, MOST_MONEY),
        Setting("upkeep", "upkeep", "yearly upkeep", Kind.MONEY, 0, MOST_MONEY),
        Setting("loan_rate", "loan_rate", "loan rate", Kind.PERCENT, 0, 5),
        Setting("years", "loan_years", "term in years", Kind.NUMBER, 0.01, MOST_YEARS),
        Setting("per_year", "per_year", "instalments a year", Kind.WHOLE, 1, 366),
        Setting("fee", "fee", "up-front fee", Kind.MONEY, 0, MOST_MONEY),
        Setting("cover", "required_cover", "required cover", Kind.NUMBER, 0.1, 10),
        Setting("share", "target_share", "share to reach with subsidy", Kind.PERCENT, 0, 1),
        Setting("life", "system_life", "years of gains counted", Kind.WHOLE, 1, MOST_YEARS),
        Setting("discount_rate", "discount_rate", "discount rate", Kind.PERCENT, 0, 1),
        Setting("risk_free", "risk_free_rate", "risk-free rate", Kind.PERCENT, -1, 1),
        Setting("volatility", "volatility", "volatility", Kind.PERCENT, 0, 5),
        Setting("fuel_replaced", "fuel_replaced", "share of fuel replaced", Kind.PERCENT, 0, 1),
        Setting("income_rise", "income_rise", "hoped-for rise in income", Kind.PERCENT, 0, 5),
        Setting("income_cap", "income_cap", "income cap", Kind.PERCENT, 0, 1),
        Setting("grace", "grace", "instalments of grace", Kind.WHOLE, 0, 366 * MOST_YEARS),
    )
}
INDICES = ("price_index", "fuel_index")


@dataclass(frozen=True)
class Terms:
    """Money is for one household. An empty index is flat; no ``life`` means the loan's years."""

    price: float
    deposit: float = 0.0
    upkeep: float = 0.0
    loan_rate: float = 0.12
    years: float = 5.0
    per_year: int = 12
    method: str = "declining"
    fee: float = 0.0
    cover: float = 1.25
    share: float = 0.8
    life: int | None = None
    discount_rate: float = 0.10
    risk_free: float = 0.06
    volatility: float = 0.20
    price_index: tuple[float, ...] = ()
    fuel_index: tuple[float, ...] = ()
    currency: str = ""
    given: frozenset[str] = field(default_factory=frozenset)  # the rest are assumptions
    fuel_replaced: float = 1.0
    income_rise: float = 0.0  # as a share of present income
    income_cap: float = 0.5  # on all of a household's loan payments, as a share of present income
    grace: int = 0  # how many of the instalments, at the start, pay interest only

    def __post_init__(self) -> None:
        for key, setting in SETTINGS.items():
            value = getattr(self, key)
            if value is not None and not setting.low <= value <= setting.high:
                raise Refusal(
                    f"{setting.flag} must be from {setting.show(setting.low)} to "
                    f"{setting.show(setting.high)}, not {setting.show(value)}."
                )
        self._check_loan()
        for key in INDICES:
            self._check_index(key)

    @property
    def loan(self) -> float:
        return round_to(self.price - self.deposit, CENT)

    @property
    def instalments(self) -> int:
        return round(self.years * self.per_year)

    @property
    def term(self) -> tuple[int, int, str]:
        """The arguments that follow the rate in every loan function."""
        return self.instalments, self.per_year, self.method

    @property
    def repayment_years(self) -> int:
        """The years in which an instalment falls due, a part year counting as one."""
        return math.ceil(self.instalments / self.per_year)

    @property
    def horizon(self) -> int:
        """The years of gains that are counted."""
        return self.life or self.repayment_years

    def index(self, key: str, years: int) -> list[float]:
        """An index for ``years`` years, its last level held."""
        levels = getattr(self, key) or (1.0,)
        return [levels[min(year, len(levels) - 1)] for year in range(years)]

    def assumed(self) -> dict[str, str]:
        """Each default in use, in words, by its key."""
        values = vars(self) | {"life": self.horizon}
        words = {key: f"{each.label} {each.show(values[key])}" for key, each in SETTINGS.items()}
        words["method"] = f"method {self.method}"
        words |= {key: f"flat {key.replace('_', ' ')}" for key in INDICES}
        return {key: text for key, text in words.items() if key not in self.given | {"price"}}

    def _check_loan(self) -> None:
        if self.deposit > self.price:
            raise Refusal(
                f"--deposit {self.deposit:,.15g} is more than --price {self.price:,.15g}. "
                "Give a deposit up to the price."
            )
        if self.fee and self.fee >= self.loan:
            raise Refusal(
                f"--fee {self.fee:,.15g} must be less than the loan, which is {self.loan:,.15g}."
            )
        count = self.years * self.per_year
        if self.instalments < 1 or abs(count - self.instalments) > TERM_SLACK:
            raise Refusal(
                f"--years {self.years:g} at --per-year {self.per_year} makes {count:g} "
                "instalments. Give a term with a whole number of them, such as --years "
                f"{math.ceil(count) / self.per_year:.6g}."
            )
        if self.grace % 1 or self.grace >= self.instalments:
            raise Refusal(
                f"--grace {self.grace:g} is counted among the {self.instalments:,} instalments, so "
                f"give a whole number up to {self.instalments - 1:,}, or more --instalments."
            )
        if self.horizon < self.repayment_years:
            raise Refusal(
                f"--life {self.life} ends before the loan of {self.years:g} years is repaid. "
                "Give a longer --life or a shorter --years."
            )

    def _check_index(self, key: str) -> None:
        levels, flag = getattr(self, key), "--" + key.replace("_", "-")
        for level in levels:
            if not 0 <= level <= MOST_INDEX:
                raise Refusal(
                    f"{flag} holds {level:g}, but each value must be from 0 to {MOST_INDEX:g}. "
                    "The survey's prices are 1, so write 1.05 for prices 5% higher."
                )
        if 0 < len(levels) < self.horizon:
            raise Refusal(
                f"{flag} needs a value for each of the {self.horizon} years, but has "
                f"{len(levels)}. Give them as in 1,1.05,1.1, or shorten --years."
            )
