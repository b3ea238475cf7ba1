"""Whether one household can carry one loan, when its income comes in seasons."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from realoptions.checks import (
    Floats,
    ShapeError,
    finite,
    non_negative,
    positive,
    require,
    whole,
)
from realoptions.loan_dates import Dates, add_months, calendar, in_order

TESTS = ("income share", "cover", "cash")


@dataclass(frozen=True)
class Household:
    """Money by calendar month: twelve amounts from January, or one for every month.

    ``spending`` includes the energy that the system replaces, and ``upkeep`` is the system's own
    cost. Add a hoped-for gain to ``income`` only to count on it.
    """

    income: ArrayLike
    spending: ArrayLike
    other_debts: ArrayLike = 0.0
    energy_saved: ArrayLike = 0.0
    upkeep: ArrayLike = 0.0
    opening_cash: float = 0.0

    def monthly(self, name: str) -> Floats:
        """One of the fields, as twelve amounts."""
        amounts = non_negative(name, getattr(self, name))
        if amounts.shape not in ((), (12,)):
            raise ShapeError(f"{name} must be one amount or twelve, not {amounts.size}")
        return np.broadcast_to(amounts, 12)

    @property
    def surplus(self) -> Floats:
        """What each month leaves for the new loan."""
        saved, spending = self.monthly("energy_saved"), self.monthly("spending")
        require(saved <= spending, "energy_saved is part of spending, so it cannot be more")
        costs = spending - saved + self.monthly("other_debts") + self.monthly("upkeep")
        return self.monthly("income") - costs


class Assessment(NamedTuple):
    passes: bool
    income_share: float
    cover: float
    lowest_cash: float
    lowest_date: date
    largest_loan: float  # that passes every test, rounded down to the cent
    binding_test: str  # the one of TESTS that sets it


def seasonal_weights(household: Household, start: Any, dates: Any) -> Floats:
    """The surplus earned since the due date before each, or 0: weights for `dated_loans`."""
    days = in_order(start, dates)
    return np.maximum(np.diff(_accrued(household.surplus, days)).round(6), 0.0)


def assess(
    household: Household,
    principal: float,
    payments: ArrayLike,
    start: Any,
    dates: Any,
    per_year: int = 12,
    grace: int = 0,
    *,
    paid_at_signing: float = 0.0,
    instalment_fee: float = 0.0,
    share_cap: float = 0.5,
    required_cover: float = 1.25,
    cash_floor: float = 0.0,
    income_fall: float = 0.0,
) -> Assessment:
    """Test a loan against the household's income, its surplus and its cash.

    Each month's money arrives evenly through the month. Cash is tested at each due date and month
    end, to the last due date and for at least a year, and must not be below 0 at signing.

    Parameters
    ----------
    household : Household
    principal, start, dates, grace
        As in `dated_loans.schedule`.
    payments : array_like
        From `dated_loans.payments`. A larger loan is taken to scale them all. [money]
    per_year : int
        Instalments a year.
    paid_at_signing : float
        The deposit and fees that come out of the opening cash. [money]
    instalment_fee : float
        Paid on each due date, whatever the loan's size. [money]
    share_cap : float
        The most that all debts may take of a year's income. [fraction]
    required_cover : float
        How many times a year's surplus must cover a year's payments.
    cash_floor : float
        The least cash that the household must keep. [money]
    income_fall : float
        A bad year: the share of income lost in the first twelve months. [fraction]

    Examples
    --------
    >>> from realoptions import dated_loans, loan_dates
    >>> dates = loan_dates.due_dates("2026-12-31", 12)
    >>> due = dated_loans.payments(1200, 0.0, "2026-12-31", dates)
    >>> result = assess(Household([50] * 6 + [950] * 6, 0), 1200, due, "2026-12-31", dates)
    >>> result.passes, round(result.lowest_cash), result.largest_loan, result.binding_test
    (False, -300, 600.0, 'cash')
    """
    days = in_order(start, dates)
    count = len(days) - 1
    unit = non_negative("payments", payments) / positive("principal", principal)
    if unit.shape != (count,):
        raise ShapeError(f"payments has {unit.size} values for {count} dates; give one for each")
    grace = whole("grace", grace, 0, count - 1)
    require(0 <= income_fall < 1, f"income_fall must be from 0 to below 100%, not {income_fall:g}")
    require(0 < share_cap <= 1, f"share_cap must be above 0 and at most 100%, not {share_cap:g}")
    positive("required_cover", required_cover)
    non_negative("instalment_fee", instalment_fee)
    finite("cash_floor", cash_floor)
    earned = household.monthly("income")
    require(earned.any(), "income is 0 in every month")

    year = min(whole("per_year", per_year, 1, 366), count - grace)
    yearly = per_year * max(unit[grace : grace + year].mean(), unit[-year:].mean())
    require(yearly > 0, "payments must be above 0 in the loan's first or last year")
    fees = per_year * instalment_fee
    income, debts = earned.sum() * (1 - income_fall), household.monthly("other_debts").sum()
    surplus = household.surplus.sum() - earned.sum() * income_fall

    horizon = max(days[-1], add_months(days[0], 12))
    months = np.arange(*calendar(np.array([days[0], horizon]))[0]).astype("M8[M]")
    when = np.unique(np.concatenate([days, (months + 1).astype("M8[D]") - 1, [horizon]]))
    made = np.searchsorted(days[1:], when, side="right")
    paid = np.append(0.0, unit.cumsum())[made]
    opening = non_negative("opening_cash", household.opening_cash)
    signing = opening - non_negative("paid_at_signing", paid_at_signing)
    lost = income_fall * np.minimum(_accrued(earned, when), earned.sum())
    free = signing.round(6) + _accrued(household.surplus, when) - lost - made * instalment_fee
    floors = np.append(0.0, np.full(len(when) - 1, cash_floor))
    cash = free - principal * paid
    cash[0] = cash[0] if cash[0] < 0 else math.inf
    room = (free - floors)[paid > 0] / paid[paid > 0]
    short_anyway = (free < floors - 1e-6)[paid == 0].any()

    limits = [
        math.floor(round(100 * max(limit, 0.0), 4)) / 100
        for limit in (
            (share_cap * income - debts - fees) / yearly,
            (surplus / required_cover - fees) / yearly,
            0.0 if short_anyway else room.min(),
        )
    ]
    return Assessment(
        principal <= min(limits),
        float((debts + principal * yearly + fees) / income),
        float(surplus / (principal * yearly + fees)),
        float(cash.min()),
        when[np.argmax(cash <= cash.min() + 1e-3)].item(),
        min(limits),
        TESTS[limits.index(min(limits))],
    )


def _accrued(monthly: Floats, days: Dates) -> Floats:
    """What has come in between the end of the first of ``days`` and the end of each."""
    months, day, length = calendar(days)
    years, month = np.divmod(months, 12)
    total = (years - years[0]) * monthly.sum() + monthly.cumsum()[month]
    total -= monthly[month] * (1 - day / length)
    return total - total[0]
