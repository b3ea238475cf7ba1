"""Staged investment."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq

from realoptions import InputError, black_scholes
from realoptions.compound import MAX_STAGES, staged
from tests.support import reference_rows

MARKET = 0.05, 0.35, 0.02
plans = st.lists(st.tuples(st.floats(0, 100), st.floats(0, 5)), min_size=1, max_size=4)


def one_stage_before(later_value, value, cost, years, rate, volatility, payout):
    """The right to pay ``cost`` for ``later_value(project value)``, by adaptive quadrature."""

    def gain(z):
        growth = (rate - payout - volatility**2 / 2) * years + volatility * years**0.5 * z
        return later_value(value * np.exp(growth)) - cost

    if gain(14) <= 0:
        return 0.0
    start = brentq(gain, -9, 14) if gain(-9) < 0 else -9
    total, _ = quad(lambda z: gain(z) * np.exp(-z * z / 2), start, 14, epsabs=1e-9, epsrel=1e-11)
    return total * np.exp(-rate * years) / np.sqrt(2 * np.pi)


def test_published_calls_on_calls():
    rows = reference_rows("compound.csv")
    calls = [row for row in rows if row["outer_type"] == row["inner_type"] == "call"]
    assert len(calls) == 5
    for row in calls:
        costs, years = (
            [float(row[f"{stage}_{name}"]) for stage in ("outer", "inner")]
            for name in ("strike", "years")
        )
        market = (float(row[name]) for name in ("rate", "volatility", "yield"))
        value = staged(float(row["spot"]), costs, years, *market)
        assert value == pytest.approx(float(row["expected"]), abs=float(row["tolerance"]))


@pytest.mark.parametrize(
    ("costs", "years"),
    [
        ([10, 90], [1, 3]),
        ([0.001, 90], [2.999, 3]),
        ([5, 20, 80], [1, 2, 3]),
        ([60, 0.01, 40], [2, 2.0001, 2.001]),
        ([1, 150, 2], [0.2, 20, 40]),
        ([2, 10, 30, 60], [0.5, 2, 3, 6]),
    ],
)
def test_each_stage_is_a_call_on_the_rest(costs, years):
    def rest(value):
        return staged(value, costs[1:], np.subtract(years[1:], years[0]), *MARKET)

    exact = one_stage_before(rest, 100, costs[0], years[0], *MARKET)
    assert staged(100, costs, years, *MARKET) == pytest.approx(exact, abs=1e-7)


def test_stages_that_hold_no_decision_fall_away():
    call = black_scholes.call(100, 90, 3, *MARKET)
    assert staged(100, [90], [3], *MARKET) == pytest.approx(call)
    assert staged(100, [0, 0, 90], [1, 2, 3], *MARKET) == pytest.approx(call)
    assert staged(100, [30, 60], [3, 3], *MARKET) == pytest.approx(call)
    assert staged(100, [5, 90], [0, 3], *MARKET) == pytest.approx(call - 5)
    assert staged(100, [50, 90], [0, 3], *MARKET) == 0
    late = black_scholes.call(100 * np.exp(-0.04), 90, 3, *MARKET)
    assert staged(100, [90, 0], [3, 5], *MARKET) == pytest.approx(late)


def test_many_tiny_stages_leave_the_last_call():
    costs, years = [*[1e-9] * (MAX_STAGES - 1), 90], np.linspace(0.03, 3, MAX_STAGES)
    call = black_scholes.call(100, 90, 3, *MARKET)
    assert staged(100, costs, years, *MARKET) == pytest.approx(call, abs=1e-6)


@pytest.mark.parametrize("volatility", [0, 1e-200, 1e-11, 1e-8])
def test_without_volatility_it_is_the_npv_or_nothing(volatility):
    npv = 130 * np.exp(-0.06) - np.exp(-0.05 * np.array([1, 2, 3])) @ [5, 20, 80]
    values = staged([0, 50, 130], [5, 20, 80], [1, 2, 3], 0.05, volatility, 0.02)
    assert values == pytest.approx([0, 0, npv], abs=1e-7)


@given(st.floats(0, 400), plans, st.floats(-0.1, 0.3), st.floats(0, 2), st.floats(-0.1, 0.3))
def test_bounds_monotony_and_scaling(value, plan, rate, volatility, payout):
    costs, gaps = np.transpose(plan)
    years, market = np.cumsum(gaps), (rate, volatility, payout)
    prize, owed = value * np.exp(-payout * years[-1]), costs @ np.exp(-rate * years)
    result, wilder = staged(value, costs, years, rate, [volatility, volatility + 0.1], payout)
    # Deciding everything at the first date is worse, and at the last date better.
    worst, best = black_scholes.call(prize, owed, years[[0, -1]], 0, volatility)
    slack = 1e-8 * (prize + 1)
    assert worst - slack <= result <= min(best, wilder) + slack
    assert staged(value * 1e9, costs * 1e9, years, *market) / 1e9 == pytest.approx(
        result, abs=slack
    )


def test_a_table_matches_single_values():
    values, volatilities = np.array([[60], [100], [140]]), [0.4, 0.1, 0.4, 0.2]
    plan = [5, 20, 80], [1, 2, 3], 0.05
    singly = [[staged(value, *plan, own) for own in volatilities] for [value] in values]
    assert staged(values, *plan, volatilities) == pytest.approx(np.array(singly))


@pytest.mark.parametrize(
    ("costs", "years", "reason"),
    [
        ([10, 90], [1, 2, 3], "costs has 2 stages but years has 3"),
        ([10, 90], [2, 1], "count from today.* 1 comes after 2"),
        ([-10, 90], [1, 2], "costs must be 0 or more"),
        ([], [], "from 1 to 100 stages"),
    ],
)
def test_refusals(costs, years, reason):
    with pytest.raises(InputError, match=reason):
        staged(100, costs, years, *MARKET)
