"""Closed forms, trees, fuzzy numbers and the figures of a household."""

import math

import mpmath
import numpy as np
import pytest
import QuantLib as ql
from scipy import integrate, optimize, stats

import ro_udfs as ro
from tests.pricing.test_fuzzy_options import ho_liao_by_nodes
from tests.pricing.test_trees import black_scholes, textbook

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::realoptions.checks.Caution")]
EUROPEAN = {"call": ro.RO_BSCALL, "put": ro.RO_BSPUT}
FUZZY = {"call": ro.RO_FUZZYCALL, "put": ro.RO_FUZZYPUT}


def option(draw):
    return draw.choice("call", "put"), draw.scale(30, 300), 100, *draw.market()


def test_european(draw, errors):
    for _ in range(2000):
        case = kind, spot, strike, years, rate, volatility, payout = option(draw)
        peer = ql.BlackCalculator(
            ql.PlainVanillaPayoff(ql.Option.Call if kind == "call" else ql.Option.Put, strike),
            spot * math.exp((rate - payout) * years),
            volatility * years**0.5,
            math.exp(-rate * years),
        )
        errors.add("price", EUROPEAN[kind](*case[1:]), peer.value(), strike, case)
        greeks = {
            "delta": peer.delta(spot), "gamma": peer.gamma(spot), "vega": peer.vega(years),
            "theta": peer.theta(spot, years), "rho": peer.rho(years),
        }  # fmt: skip
        for name, exact in greeks.items():
            errors.add("greek", ro.RO_GREEK(name, *case), exact, max(abs(exact), 1), case)
        if greeks["vega"] > 0.01:
            found = ro.RO_IMPLIEDVOL(kind, peer.value(), spot, strike, years, rate, payout)
            errors.add("implied", found, volatility, 1, case)
    errors.within(price=1e-14, greek=1e-11, implied=1e-10)


def test_trees(draw, errors):
    for _ in range(60):
        case = _, _, _, years, rate, volatility, payout = option(draw)
        steps = draw.choice(25, 60)
        if steps > years * ((rate - payout) / volatility) ** 2:
            case += (steps, draw.choice("european", "american"))
            errors.add("value", ro.RO_CRR(*case), textbook(*case), 100, case)
    errors.within(value=1e-13)


def triangle(draw, middle):
    return [middle * draw.between(0.6, 1), middle, middle * draw.between(1, 1.4)]


def over_cuts(function, *triangles):
    """The possibilistic mean of a function that rises along each triangle's points."""

    def weighted(level):
        sides = ([t[end] + level * (t[1] - t[end]) for t in triangles] for end in (0, 2))
        return level * sum(function(*side) for side in sides)

    return integrate.quad(weighted, 0, 1, epsabs=1e-12, epsrel=1e-12)[0]


def test_fuzzy_options(draw, errors):
    for _ in range(200):
        case = kind, spot, strike, years, rate, volatility, payout = option(draw)
        spots, strikes, swings = (triangle(draw, x) for x in (spot, strike, volatility))

        def price(spot, strike, swing, case=case):
            return black_scholes(case[0], spot, strike, *case[3:5], swing, case[6])

        means = (over_cuts(float, points) for points in (spots, strikes))
        found = FUZZY[kind]([spots], [strikes], *case[3:])
        errors.add("bs", found, price(*means, volatility), 100, case)
        rising = (spots, strikes[::-1]) if kind == "call" else (spots[::-1], strikes)
        found = FUZZY[kind]([spots], [strikes], years, rate, [swings], payout, "mean", "exact")
        errors.add("exact", found, over_cuts(price, *rising, swings), 100, case)
        if years * ((rate - payout) / volatility) ** 2 < 20:
            ends = [
                textbook(kind, *x, *case[3:], 20, "european") for x in zip(*rising, strict=True)
            ]
            found = FUZZY[kind]([spots], [strikes], *case[3:], "number", "crr", 20)
            errors.add("crr", found, ends, 100, case)
    errors.within(bs=1e-14, exact=1e-13, crr=1e-13)


def test_fuzzy_trials(draw, errors):
    """A trial moves each mean by the difference of two uniform numbers, which is triangular."""
    nodes, weights = np.polynomial.legendre.leggauss(12)
    skews, chances = np.r_[nodes + 1, -nodes - 1] / 2, np.tile(weights * (1 - nodes) / 4, 2)
    for _ in range(100):
        case = kind, spot, strike, *market = option(draw)
        fuzziness = draw.between(0.01, 0.5)
        scales = 1 + skews * fuzziness / 12
        prices = [
            [black_scholes(kind, spot * a, strike * b, *market) for a in scales] for b in scales
        ]
        trials = *case[:6], fuzziness, case[6], "bs", None, 2000, draw.random.integers(1000)
        value, error = ro.RO_FUZZYTRIALS(*trials, ["value", "error"])
        errors.add("in_errors", value, chances @ prices @ chances, max(error, 1e-9), trials)
    errors.within(in_errors=4)


def test_fuzzy_volatility(draw, errors):
    for _ in range(300):
        kind, spot, strike, years, rate, volatility, _ = option(draw)
        case = spot, strike, math.ceil(years), rate, volatility, draw.between(0, 0.5)
        if volatility * (1 - case[-1]) > rate:
            exact = ho_liao_by_nodes(1 if kind == "call" else -1, *case)
            found = ro.RO_FUZZYVOL(kind, *case, show="number")
            errors.add("number", found, exact, np.maximum(exact, 100), case)
    errors.within(number=1e-12)


def test_fuzzy_numbers(draw, errors):
    for _ in range(300):
        case = a, b, c, d = sorted(draw.random.uniform(-100, 100, 4))
        kinks = [x for x in (a / (a - b), d / (d - c)) if 0 < x < 1]

        def integral(function, a=a, b=b, c=c, d=d, kinks=kinks):
            return float(
                mpmath.quad(lambda y: function(y, a + y * (b - a), d + y * (c - d)), [0, *kinks, 1])
            )

        share = integral(lambda _, low, high: max(high, 0) - max(low, 0)) * 2 / (d - a + c - b)
        gain = integral(lambda level, low, high: level * (max(low, 0) + max(high, 0)))
        errors.add("payoff", ro.RO_FUZZYPAYOFF([case], "corners"), share * gain, 100, case)
        mean = integral(lambda level, low, high: level * (low + high))
        errors.add("mean", ro.RO_FUZZYMEAN([[b, c, b - a, d - c]]), mean, 100, case)
        errors.add("mean", ro.RO_FUZZY(a, 0.3), sorted([0.7 * a, a, 1.3 * a]), 100, case)
        years, volatility = draw.years(), draw.volatility()
        outcome = stats.lognorm(volatility * years**0.5)
        errors.add("cv", ro.RO_CVVOL(outcome.std() / outcome.mean(), years), volatility, 1, years)
    errors.within(payoff=1e-14, mean=1e-14, cv=1e-13)


def test_a_household_gain(draw, errors):
    for _ in range(150):
        case = years, rate, volatility = math.ceil(draw.years()), draw.rate(), draw.volatility()
        dates = range(1, years + 1)
        revenue, cost = draw.random.uniform(1, 900, (2, years))
        calls = [
            black_scholes("call", revenue[t - 1], cost[t - 1], t, rate, volatility, rate)
            for t in dates
        ]
        errors.add("gain", ro.RO_GAINVALUE(revenue, cost, rate, volatility), sum(calls), 900, case)
        # With one household the study's strike is income × (1 + the net gain ÷ net income).
        index = draw.random.uniform(0.8, 1.5, years)
        strikes = 1000 * (1 + (600 * index - 150 + 100) / 900)
        calls = [black_scholes("call", 900, strikes[t - 1], t, rate, volatility) for t in dates]
        found = ro.RO_PREMIUM(1000, 1600, 100, 150, index, 1, rate, volatility)
        errors.add("premium", found, sum(calls), 900, case)
        due, upkeep, deviation = (
            draw.scale(200, 3000),
            draw.between(0, 300),
            volatility * years**0.5,
        )
        benefit = stats.lognorm(deviation, scale=(1000 + upkeep) * math.exp(-(deviation**2) / 2))
        found = ro.RO_SHORTFALL(1000, due, years, volatility, upkeep)
        errors.add("shortfall", found, benefit.cdf(due + upkeep), 1, case)
    errors.within(gain=1e-13, premium=1e-13, shortfall=1e-14)


def instalments_of(rate, count, per_year, method):
    """On a loan of 1."""
    each, number = rate / per_year, np.arange(count)
    if method == "declining":
        return np.full(count, 1 / math.fsum((1 + each) ** -(number + 1.0)))
    return 1 / count + each * (1 - number / count * (method == "equal-principal"))


def test_what_a_gain_affords(draw, errors):
    for _ in range(400):
        per_year, rate = draw.choice(1, 4, 12), draw.rate(0.005)
        method = draw.choice("declining", "flat", "equal-principal")
        term = math.ceil(draw.years() * per_year), per_year, method
        year = int(draw.random.integers(math.ceil(term[0] / per_year))) + 1

        def needed(rate, term=term, rows=slice((year - 1) * per_year, year * per_year)):
            return 1.25 * 5000 * term[1] * instalments_of(rate, *term)[rows].mean()

        gain = needed(rate * draw.between(0.05, 0.95))
        case = gain, rate, term, year
        loan = 5000 * gain / needed(rate)
        errors.add("loan", ro.RO_MAXLOAN(gain, rate, *term, year=year), loan, 5000, case)
        cut = optimize.brentq(lambda r, gain=gain: needed(r) - gain, 0, rate, xtol=1e-16)
        waived = 5000 * (instalments_of(rate, *term) - instalments_of(cut, *term)).sum()
        found = ro.RO_SUBSIDY(gain, 5000, rate, *term, 1.25, ["capital", "interest", "rate"], year)
        errors.add("subsidy", found, [5000 - loan, waived, cut], [5000, 5000, 1], case)
    errors.within(loan=1e-12, subsidy=1e-11)


def test_single_figures(draw, errors):
    nodes, weights = np.polynomial.hermite_e.hermegauss(60)
    for _ in range(300):
        case = rate, years, fade = draw.rate(), math.ceil(draw.years()), draw.between(0, 0.05)
        dates = np.arange(1.0, years + 1)
        costs = 1000 + math.fsum(20 / (1 + rate) ** dates)
        exact = costs / math.fsum(1500 * (1 - fade) ** (dates - 1) / (1 + rate) ** dates)
        errors.add("lcoe", ro.RO_LCOE(1000, 20, 1500, *case), exact, exact, case)
        case = draw.scale(1e-4, 0.03), 100, draw.volatility(), draw.between(-1, 1)
        aversion, quantity, volatility, rho = case
        unhedged = quantity * volatility * math.sqrt(1 - rho * rho) * nodes
        exact = 1000 - math.log(weights @ np.exp(-aversion * unhedged) / weights.sum()) / aversion
        errors.add("indifference", ro.RO_INDIFFERENCE(1000, *case), exact, 1000, case)
    errors.within(lcoe=1e-13, indifference=1e-13)
