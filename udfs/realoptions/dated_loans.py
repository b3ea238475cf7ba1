"""Loans that fall due on given dates: day counts, seasons, grace and balloons."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from realoptions.checks import (
    Floats,
    ShapeError,
    caution,
    non_negative,
    one_of,
    positive,
    require,
    whole,
)
from realoptions.loan_dates import year_fractions
from realoptions.loans import METHODS, round_to

_MOST = 9e13  # above this, floats cannot hold every cent
_TOO_LARGE = "the balance grows too large to count in cents; check loan_rate, dates and weights"


class _Plan(NamedTuple):
    """A loan before rounding. Each array has an entry for each due date."""

    rates: Floats  # the interest on 1 for the period
    payments: Floats
    repaid: Floats | None  # the principal in each payment, where the method fixes it
    closing: int  # the last regular row, which takes what rounding leaves


def payments(
    principal: float,
    loan_rate: float,
    start: Any,
    dates: Any,
    method: str = "declining",
    day_count: str = "30/360",
    grace: int = 0,
    weights: ArrayLike | None = None,
    balloon: float = 0.0,
) -> Floats:
    """What is paid on each date, before rounding. The parameters are those of `schedule`.

    Examples
    --------
    >>> payments(1000, 0.12, "2027-01-01", ["2027-02-01", "2027-03-01"], weights=[0, 1]).round(2)
    array([   0. , 1020.1])
    """
    fractions = year_fractions(start, dates, day_count)
    return _plan(principal, loan_rate, fractions, method, grace, weights, balloon).payments


def schedule(
    principal: float,
    loan_rate: float,
    start: Any,
    dates: Any,
    method: str = "declining",
    day_count: str = "30/360",
    grace: int = 0,
    weights: ArrayLike | None = None,
    balloon: float = 0.0,
    multiple: float = 0.0,
) -> Floats:
    """A row for each due date: payment, interest, principal and balance, to the cent.

    Halves round up, and the last regular payment takes what rounding leaves, so every row and
    column adds up. Interest that a payment does not meet is added to the balance, and shows as
    principal below 0.

    Parameters
    ----------
    principal : float
        The amount lent. [money]
    loan_rate : float
        Nominal yearly rate. [fraction]
    start : date
        The day on which the loan is paid out.
    dates : sequence of dates
        The due dates, in order; see `loan_dates.due_dates`.
    method : {'declining', 'equal-principal', 'flat'}
        Flat interest is charged on the whole loan for the whole term, and shared among the
        regular payments as the principal is.
    day_count : str
        One of `loan_dates.DAY_COUNTS`.
    grace : int
        How many of the instalments, at the start, pay interest only.
    weights : array_like, optional
        One for each date. The regular payments are in this proportion, so with weights
        ``equal-principal`` is the same as ``declining``.
    balloon : float
        The last row's principal, or 0 for a regular last row. [money]
    multiple : float
        Regular payments are rounded up to a multiple of this, or 0 to round to the cent. [money]

    Examples
    --------
    >>> dates = ["2027-02-01", "2027-03-01", "2027-04-01"]
    >>> schedule(1250, 0.12, "2027-01-01", dates, "flat", multiple=20)[:, 0].tolist()
    [440.0, 440.0, 407.5]
    """
    lent = _cents(float(positive("principal", principal)))
    kept = _cents(float(non_negative("balloon", balloon)))
    note = _cents(float(non_negative("multiple", multiple)))
    require(lent > 0, f"principal must be at least a cent, not {principal:g}")
    require(
        math.isclose(note, 100 * multiple) and note <= lent,
        f"multiple is a coin or a note, in whole cents and no more than the loan, not {multiple:g}",
    )
    fractions = year_fractions(start, dates, day_count)
    plan = _plan(lent / 100, loan_rate, fractions, method, grace, weights, kept / 100)
    last = len(fractions) - 1
    flat_left = _cents(lent / 100 * math.fsum(plan.rates)) if method == "flat" else 0
    balance, rows = lent, []
    for row, planned in enumerate(plan.payments.tolist()):
        share = 0.0 if plan.repaid is None else float(plan.repaid[row])
        if method != "flat":
            interest = _cents(balance / 100 * float(plan.rates[row]))
        elif row == (last if kept else plan.closing):
            interest = flat_left
        else:
            interest = min(_cents(planned - share), flat_left)
        flat_left -= interest
        if row == last:
            repaid = balance
        elif row < grace:
            repaid = 0
        elif row >= plan.closing:
            repaid = balance - kept
        else:
            due = _cents(planned) if plan.repaid is None else _cents(share) + interest
            due += -due % note if note else 0
            repaid = min(due - interest, balance - kept)
        balance -= repaid
        rows.append((interest + repaid, interest, repaid, balance))
    table = np.array(rows, dtype=float) / 100
    paid, planned = table[plan.closing, 0], plan.payments[plan.closing]
    caution(
        not note and abs(paid - planned) > max(plan.payments[: plan.closing + 1].mean() / 2, 0.01),
        f"rounding to the cent builds up over this loan, so payment {plan.closing + 1} is "
        f"{paid:,.2f} instead of {planned:,.2f}",
    )
    return table


def _cents(amount: float) -> int:
    require(amount < _MOST, _TOO_LARGE)
    return round(100 * round_to(amount, 0.01))


def _plan(
    principal: float,
    loan_rate: float,
    fractions: Floats,
    method: str,
    grace: int,
    weights: ArrayLike | None,
    balloon: float,
) -> _Plan:
    one_of("method", method, METHODS)
    positive("principal", principal)
    count = len(fractions)
    grace = whole("grace", grace, 0, count - 1)
    require(
        0 <= balloon <= principal,
        f"balloon must be from 0 to the loan of {principal:g}, not {balloon:g}",
    )
    rates = non_negative("loan_rate", loan_rate) * fractions
    paid, repaid = principal * rates, np.zeros(count)
    if balloon == principal:
        repaid[-1] = principal
        return _Plan(rates, paid + repaid, repaid, count - 1)
    regular = slice(grace, count - (balloon > 0))
    shares = _shares(weights, count, regular)
    closing = grace + int(np.flatnonzero(shares)[-1])
    repaid[-1] = balloon
    repaid[regular] = (principal - balloon) * shares
    if method == "flat":
        paid[regular] = paid[regular].sum() * shares
        return _Plan(rates, paid + repaid, repaid, closing)
    if method == "equal-principal" and weights is None:
        return _Plan(rates, rates * np.cumsum(repaid[::-1])[::-1] + repaid, repaid, closing)
    discounts = np.exp(-np.cumsum(np.log1p(rates[regular])))
    require(shares @ discounts > principal / _MOST, _TOO_LARGE)
    paid[-1] = balloon * (1 + rates[-1])
    paid[regular] = shares * (principal - balloon * discounts[-1]) / (shares @ discounts)
    if balloon and weights is not None:
        owed = principal - np.cumsum(paid[regular] * discounts)
        require(
            bool((owed >= balloon * discounts - 1e-12 * principal).all()),
            "these weights would take the balance below the balloon before the end; lower the "
            "balloon, or raise the later weights",
        )
    return _Plan(rates, paid, None, closing)


def _shares(weights: ArrayLike | None, count: int, regular: slice) -> Floats:
    """Each regular payment's share of them all."""
    given = np.ones(count) if weights is None else non_negative("weights", weights)
    if given.shape != (count,):
        raise ShapeError(f"weights has {given.size} values for {count} dates; give one for each")
    given = given[regular]
    require(given.size > 0, "grace and balloon leave no instalment to repay the rest of the loan")
    require(given.any(), "weights must be above 0 for an instalment that is not grace or balloon")
    given = given / given.max()
    return given / given.sum()
