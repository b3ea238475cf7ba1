"""Each function of ``loans`` against sums in 40 digits, up to 40 years and 40%."""

import random
from collections import defaultdict
from fractions import Fraction

import pytest
from mpmath import findroot, mpf, workdps

from realoptions import loans

# A few times the worst errors that docs/methods/loans.md states, for other processors' sake.
WORST = {
    "payment": 2e-15,
    "total_interest": 2e-15,
    "rate_for_payment": 5e-15,
    "schedule, unrounded": 3e-10,
    "schedule": 0,
    "apr": 5e-15,
}


def worth(payments, i):
    total = 0
    for paid in reversed(payments):
        total = (total + paid) / (1 + i)
    return total


def exact_payments(lent, i, count, method):
    if method == "declining":
        return [lent / worth([1] * count, i)] * count
    owed = [count - (k if method == "equal-principal" else 0) for k in range(count)]
    return [lent * (1 + i * shares) / count for shares in owed]


def payments_in_cents(lent, i, count, method, level):
    """The schedule in whole numbers and exact fractions."""

    def nearest(amount):
        return int(amount + Fraction(1, 2))

    balance, flat_left, paid = lent, nearest(lent * i * count), []
    for left in range(count, 0, -1):
        interest = nearest(balance * i)
        if method == "flat":
            interest = min(nearest(lent * i), flat_left) if left > 1 else flat_left
        flat_left -= interest
        repaid = level - interest if method == "declining" else nearest(Fraction(lent, count))
        repaid = min(repaid, balance) if left > 1 else balance
        balance -= repaid
        paid.append(interest + repaid)
    return paid


def errors(pick):
    """Amounts' errors are shares of the instalment or the loan; rates' are absolute."""
    per_year, method = pick.choice([1, 4, 12, 12, 26, 52]), pick.choice(loans.METHODS)
    count = pick.choice([40 * per_year, pick.randint(1, 40 * per_year)])
    points = pick.choice([0, 1, 4000, *(pick.randint(1, 4000) for _ in range(7))])
    cents, number = pick.randint(10**4, 10 ** pick.randint(5, 10)), pick.randint(1, count)
    lent, rate, term = cents / 100, points / 10_000, (count, per_year, method)
    fee = lent * pick.choice([0, 0.02, 0.3])
    exact = exact_payments(mpf(lent), mpf(rate) / per_year, count, method)
    one = exact[number - 1]
    yield "payment", float(loans.payment(lent, rate, *term, number)) / one - 1
    interest = float(loans.total_interest(lent, rate, *term))
    yield "total_interest", (interest + mpf(lent)) / sum(exact) - 1
    found = float(loans.rate_for_payment(float(one), lent, *term, number))
    yield "rate_for_payment", found - rate
    unrounded = loans.schedule(lent, rate, *term, rounding=0)[:, 1].tolist()
    yield "schedule, unrounded", max(abs(a / b - 1) for a, b in zip(unrounded, exact, strict=True))
    level, i = int(100 * exact[0] + mpf("0.5000000001")), Fraction(points, 10_000 * per_year)
    rounded = (100 * loans.schedule(lent, rate, *term)[:, 1]).round()
    yield "schedule", abs(rounded - payments_in_cents(cents, i, count, method, level)).max()
    found = float(loans.apr(lent, rate, *term, fee))
    near = found / per_year
    root = findroot(lambda i: worth(exact, i) / (mpf(lent) - fee) - 1, (near, near + 1e-9))
    yield "apr", found - per_year * root


def worst_errors(count):
    pick, worst = random.Random(14), defaultdict(float)
    with workdps(40):
        for _ in range(count):
            for name, error in errors(pick):
                assert error == error, name
                worst[name] = max(worst[name], abs(float(error)))
    return worst


@pytest.mark.parametrize("count", [12, pytest.param(600, marks=pytest.mark.slow)])
def test_the_stated_errors_hold(count):
    worst = worst_errors(count)
    assert {name: worst[name] for name in WORST if worst[name] > WORST[name]} == {}
