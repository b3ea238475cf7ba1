"""Options that may be used early."""

import math

import numpy as np
import pytest
import QuantLib as ql
from scipy import integrate, optimize

import ro_udfs as ro
from realoptions import _american_lattice
from ro_udfs import why
from tests import finite_differences
from tests.pricing.test_compound import one_stage_before
from tests.quantlib import high_precision_american

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::realoptions.checks.Caution")]


def test_american_values(draw, errors):
    for _ in range(300):
        case = value, share, *market = draw.scale(40, 250), draw.between(0.1, 1), *draw.market()
        call, put = (high_precision_american(kind, value, 100, *market) for kind in ("call", "put"))
        calls = ro.RO_DEFER(value, 100, *market), ro.RO_EXPAND(value / share, share, 100, *market)
        puts = (
            ro.RO_ABANDON(value, 100, *market),
            ro.RO_CONTRACT(value / share, share, 100, *market),
        )
        errors.add("call", calls, call, 100, case)
        errors.add("put", puts, put, 100, case)
    errors.within(call=1e-5, put=3e-6)


def test_triggers(draw, errors):
    for _ in range(30):
        case = years, rate, volatility, payout = draw.market(0.005)
        for function, sign in ((ro.RO_TRIGGER, 1), (ro.RO_EXITTRIGGER, -1)):
            found = function(100, rate, volatility, payout, years)
            # A call is the put with the two amounts and the two yields swapped.
            market = (payout, volatility, rate) if sign > 0 else (rate, volatility, payout)
            exact = finite_differences.put_trigger(years, *market, near=(100 / found) ** sign)
            errors.add("trigger", found, 100 / exact**sign, found, case)
    errors.within(trigger=1e-4)


def test_chooser(draw, errors):
    for _ in range(100):
        years, rate, volatility, payout = draw.market(-0.02)
        added, lost = draw.between(0, 1), draw.between(0, 0.6)
        cost = 100 * added * draw.scale(0.6, 3) * draw.choice(1, 1, 30)
        rights = added, cost, lost, 100 * lost * draw.between(0.5, 1.2), draw.between(30, 102)
        case = 100, years, rate, volatility, draw.choice(0, payout, payout, rate), *rights
        exact = finite_differences.chooser(*case)
        errors.add("value", ro.RO_CHOOSER(*case), exact, max(exact, 1e-4), case)
    errors.within(value=5e-3)


def test_chooser_with_one_right_that_is_worth_little(draw, errors):
    for _ in range(200):
        years, rate, volatility, payout = draw.market(0.005)
        salvage = 100 * math.exp(-draw.between(0, 5) * volatility * min(years, 1) ** 0.5)
        case = 100, years, rate, volatility, payout
        exact = high_precision_american("put", 100, salvage, *case[1:])
        found = ro.RO_CHOOSER(*case, salvage=salvage)
        errors.add("value", found, exact, max(exact, 1e-4), (case, salvage))
    errors.within(value=5e-3)


def test_reverting(draw, errors):
    for _ in range(100):
        speed = draw.choice(0, *(draw.scale(0.02, 10) for _ in range(7)))
        market = 50, draw.between(30, 80), speed, draw.volatility(), draw.rate(0.005)
        plant = 1, draw.between(0, 25), draw.between(3, 40), draw.years()
        cost = abs(ro.RO_REVERTING(*market, 0, *plant, "npv")) * draw.between(0.6, 1.4)
        case = *market, cost, *plant
        trigger = ro.RO_REVERTING(*case, "trigger")
        found = isinstance(trigger, float)
        value, npv, exact = finite_differences.reverting(case, trigger if found else 50)
        errors.add("npv", ro.RO_REVERTING(*case, "npv"), npv, npv + 2 * cost, case)
        errors.add("value", ro.RO_REVERTING(*case), value, max(value, 1e-6 * cost), case)
        if found:
            errors.add("trigger", trigger, exact, exact, case)
        else:
            assert not exact < 50_000, case
    errors.within(npv=1e-9, value=3e-3, trigger=3e-3)


def test_a_tree_is_close_or_says_that_it_is_not(draw, errors):
    for _ in range(300):
        case = draw.choice("call", "put"), draw.scale(50, 200), 100, *draw.market()
        found = ro.RO_CRR(*case, style="american")
        if hasattr(found, "reason"):
            assert "use at least" in found.reason
            continue
        name = "cautioned" if "too coarse" in str(why.cautions()) else "silent"
        exact = high_precision_american(*case)
        errors.add(name, found, exact, max(exact, 0.4), case)
    errors.within(silent=5e-3, cautioned=1)


def test_simulation(draw, errors):
    for _ in range(40):
        spot, market = draw.between(80, 130), draw.market(0.005)
        [[value, error]] = ro.RO_LSM("put", spot, 100, *market, show="both")
        exact = finite_differences.bermudan_put(
            spot / 100, *market, math.ceil(50 * market[0] - 1e-9)
        )
        errors.add("of_strike", value, 100 * exact, 100, (spot, market))
        errors.add("in_errors", value, 100 * exact, max(error, 0.003), (spot, market))
    errors.within(of_strike=4e-3, in_errors=4)


def switch_case(draw):
    years, rate, volatility, payout = draw.market(0.005)
    return (
        years,
        rate,
        volatility,
        draw.volatility(),
        draw.between(-0.95, 0.95),
        payout,
        draw.rate(),
    )


def test_european_switch(draw, errors):
    """The model integrates over the old value's shock, and this over the new value's."""
    for _ in range(150):
        case = 100, draw.between(10, 120), draw.between(0, 80), *switch_case(draw)
        _, old, cost, years, rate, swing, old_swing, rho, payout, old_payout = case
        new, old = 100 * math.exp(-payout * years), old * math.exp(-old_payout * years)
        cash, a, b = cost * math.exp(-rate * years), swing * years**0.5, old_swing * years**0.5

        def put(z, new=new, old=old, cash=cash, a=a, b=b, rho=rho):
            strike = max(new * math.exp(a * z - a * a / 2) - cash, 0)
            forward = old * math.exp(rho * b * z - (rho * b) ** 2 / 2)
            value = ql.blackFormula(ql.Option.Put, strike, forward, b * (1 - rho * rho) ** 0.5)
            return value * math.exp(-z * z / 2) / math.sqrt(2 * math.pi)

        start = min(max(math.log(cash / new + 1e-300) / a + a / 2, -10), a + 9)
        points = np.linspace(start, a + 10, 40)
        exact = integrate.quad(put, start, a + 10, points=points[1:-1], limit=400, epsabs=1e-11)[0]
        errors.add("value", ro.RO_SWITCH(*case), exact, 100, case)
    errors.within(value=1e-9)


def test_american_switch_where_one_amount_is_next_to_nothing(draw, errors):
    for _ in range(40):
        market = years, rate, new, old, rho, payout, old_payout = switch_case(draw)
        amount = draw.between(50, 130)
        amounts, single = draw.choice(
            ((1e-12, amount), (rate, new)),
            ((amount, 1e-12), (old_payout, math.sqrt(new**2 + old**2 - 2 * rho * new * old))),
        )
        exact = high_precision_american("call", 100, amount, years, *single, payout)
        found = ro.RO_SWITCH(100, *amounts, *market, "american")
        errors.add("value", found, exact, 100, (amounts, market))
    errors.within(value=1e-4)


def test_american_switch_on_one_shock(draw, errors):
    for _ in range(20):
        case = [100, draw.between(30, 80), draw.between(10, 50), *switch_case(draw)]
        case[7] = draw.choice(-1, 1)
        exact = finite_differences.switch_on_one_shock(*case)
        errors.add("value", ro.RO_SWITCH(*case, "american"), exact, 100, case)
    errors.within(value=1e-4)


def test_american_switch_against_four_times_the_steps(draw, errors, monkeypatch):
    cases = [
        (100, draw.between(30, 80), draw.between(10, 50), *switch_case(draw)) for _ in range(8)
    ]
    found = [ro.RO_SWITCH(*case, "american") for case in cases]
    monkeypatch.setattr(_american_lattice, "put", _american_lattice.put.__wrapped__)
    monkeypatch.setitem(_american_lattice._EFFORT, 2, (512, 1e-3))
    for case, value in zip(cases, found, strict=True):
        errors.add("value", value, ro.RO_SWITCH(*case, "american"), 100, case)
    errors.within(value=1e-4)


def test_stages(draw, errors):
    for _ in range(30):
        term, *market = draw.market()
        count = draw.choice(2, 2, 3, 4)
        costs = [draw.scale(1, 80) for _ in range(count)]
        years = term * np.sort(draw.random.uniform(0.05, 1, count))

        def rest(value, costs=costs, later=years[1:] - years[0], market=market):
            return ro.RO_COMPOUND(value, costs[1:], later, *market)

        exact = one_stage_before(rest, 100, costs[0], years[0], *market)
        found = ro.RO_COMPOUND(100, costs, years, *market)
        errors.add("value", found, exact, 100, (costs, years, market))
    errors.within(value=1e-9)


def policy_by_quadrature(rate, volatility, payout, now, later, intensity, value):
    """The trigger and the option, from the density of the project's value when policy changes."""
    drift, half = rate - payout - volatility**2 / 2, volatility**2 / 2
    beta = max(np.roots([half, drift, -rate]))
    down, up = sorted(np.roots([half, drift, -rate - intensity]))
    level = later * beta / (beta - 1)

    def idle(start, slope):
        """Of never investing before the change, or ``start`` times its slope."""

        def weighted(move):
            project, density = start * math.exp(move), math.exp(-(up if move > 0 else down) * move)
            if project < level:
                return density * (level - later) * (project / level) ** beta * beta**slope
            return density * (project - later * (1 - slope))

        kink, top = math.log(level / start), min(40 / (up - 1), 600)
        kink = min(max(kink, 40 / down), top)
        ends = sorted([min(kink, 0) - 40 / (beta - down), kink, 0, top])
        parts = [integrate.quad(weighted, *ends[i : i + 2], epsabs=0)[0] for i in range(3)]
        return intensity / half / (up - down) * sum(parts)

    def pasting(log):
        start = math.exp(log)
        return up * (start - now - idle(start, 0)) - start + idle(start, 1)

    trigger = math.exp(optimize.brentq(pasting, math.log(now), 16))
    if value >= trigger:
        return trigger, value - now
    return trigger, idle(value, 0) + (trigger - now - idle(trigger, 0)) * (value / trigger) ** up


def test_policy(draw, errors):
    for _ in range(150):
        years, *market = draw.market(0.01)
        subsidy, intensity = draw.between(0.01, 0.8), draw.scale(0.1, 5)
        change, value = draw.choice("withdraw", "arrive"), draw.scale(40, 300)
        costs = [100 * (1 - subsidy), 100][:: 1 if change == "withdraw" else -1]
        trigger, option = policy_by_quadrature(*market, *costs, intensity, value)
        case = 100, *market, subsidy, intensity, change
        errors.add("trigger", ro.RO_POLICYTRIGGER(*case), trigger, trigger, case)
        errors.add("option", ro.RO_POLICYTRIGGER(*case, "option", value), option, 100, case)
        case = years, market[0], intensity
        paid = integrate.quad(
            lambda t, r, k: math.exp(-r * t) * -math.expm1(-k * t), 0, years, case[1:]
        )[0]
        errors.add("subsidy", ro.RO_POLICYVALUE(1, *case), paid, paid, case)
    errors.within(trigger=1e-7, option=1e-7, subsidy=1e-12)
