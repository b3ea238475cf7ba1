"""Price models, their estimation, and fuel switching."""

import math

import numpy as np
import pytest
import QuantLib as ql
from scipy import stats
from statsmodels.api import OLS, add_constant
from statsmodels.tsa.stattools import adfuller

import ro_udfs as ro
from tests.pricing.test_fuel import brute_force, staying_for_good

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore::realoptions.checks.Caution"),
    pytest.mark.filterwarnings("ignore:adfuller currently:FutureWarning"),
]


def test_forwards_and_paths(draw, errors):
    shares = np.array([0.05, 0.25, 0.5, 0.75, 0.95])
    for seed in range(200):
        years, rate, volatility, payout = draw.market()
        speed, level = draw.scale(0.02, 10), draw.scale(20, 120)
        case = years, rate, volatility, payout, speed, level
        process = ql.OrnsteinUhlenbeckProcess(speed, volatility, math.log(50), math.log(level))
        mean, variance = (
            f(0, math.log(50), years) for f in (process.expectation, process.variance)
        )
        exact = math.exp(mean + variance / 2)
        found = ro.RO_FORWARD(50, years, speed=speed, long_run_price=level, volatility=volatility)
        errors.add("forward", found, exact, exact, case)
        exact = 50 * ql.InterestRate(
            rate + 0.02 - payout, ql.Actual365Fixed(), ql.Continuous, ql.Annual
        ).compoundFactor(years)
        errors.add("forward", ro.RO_FORWARD(50, years, rate, payout, 0.02), exact, exact, case)

        [[pull, centre]] = ro.RO_RISKNEUTRAL(speed, math.log(level), volatility, 0.3, 0.1)
        logs = np.array([0.0, 4.0])
        drifts = [process.drift(0, x) - volatility * (0.3 + 0.1 * x) for x in logs]
        errors.add("drift", pull * (centre - logs), drifts, 1, case)

        if seed % 2:
            pull, mean = {"speed": speed, "long_run_price": level}, mean + rate * years
        else:
            pull, variance = {}, volatility**2 * years
            mean = math.log(50) + rate * years - variance / 2
        _, *percentiles = ro.RO_PATHS(50, years, rate, volatility, seed=seed, **pull)[-1]
        below = stats.norm(mean, variance**0.5).cdf(np.log(percentiles))
        errors.add("in_errors", below, shares, np.sqrt(shares * (1 - shares) / 10_000), case)
    errors.within(forward=1e-13, drift=1e-13, in_errors=4)


def test_estimates(draw, errors):
    for _ in range(300):
        per_year, volatility = draw.choice(1, 4, 12), draw.volatility()
        count, kept = (
            round(draw.between(10, 40) * per_year),
            math.exp(-draw.scale(0.01, 1) / per_year),
        )
        logs, case = [4.0], (per_year, volatility, count, kept)
        for shock in draw.random.normal(0, volatility / per_year**0.5, count - 1):
            logs.append(4 + kept * (logs[-1] - 4) + shock)
        prices = np.exp(logs).tolist()
        walk = OLS(np.diff(logs), np.ones(count - 1)).fit()
        swing = math.sqrt(walk.scale * per_year)
        errors.add("fit", ro.RO_VOLATILITY(prices, per_year), swing, 1, case)
        drift = walk.params[0] * per_year + swing**2 / 2
        errors.add("fit", ro.RO_FIT(prices, "gbm", per_year)[0][1], drift, 1, case)
        pull = OLS(logs[1:], add_constant(logs[:-1])).fit()
        a, b = pull.params
        if 0 < b < 0.9999:
            speed = -math.log(b) * per_year
            exact = np.array([speed, a / (1 - b), math.sqrt(pull.scale * 2 * speed / (1 - b * b))])
            found = [row[1] for row in ro.RO_FIT(prices, "reverting", per_year)[:3]]
            errors.add("fit", found, exact, exact, case)
        trend, code = draw.choice(("constant", "c"), ("linear", "ct"))
        lags = draw.choice(0, 1, 2)
        exact = adfuller(logs, lags, code, autolag=None)[:2]
        found = ro.RO_ADF(prices, lags, trend)
        if "straight trend" not in getattr(found, "reason", ""):
            errors.add("adf", found, exact, 1, case)
    errors.within(fit=1e-9, adf=1e-10)


def test_fuel(draw, errors):
    for _ in range(20):
        case = {
            "renewable_npv": draw.between(0, 600), "margin": 259.2, "fuel_quantity": 1.389,
            "discount_rate": draw.rate(0.01), "drift": draw.between(-0.05, 0.15),
            "volatility": draw.volatility(), "window_years": math.ceil(draw.years()),
            "life_after": round(draw.between(5, 40)),
        }  # fmt: skip
        # At a high volatility, falls to almost nothing matter, so the shocks crowd towards them.
        triggers, prices, values = brute_force(case, crowding=1 + case["volatility"])
        found = ro.RO_FUELTRIGGER(**case, year=np.arange(len(triggers)))
        errors.add("trigger", found, triggers, np.maximum(triggers, 1), case)
        errors.add("value", ro.RO_FUELVALUE(prices, **case), values, values.max(), case)
        terms = [case[name] for name in ("discount_rate", "drift", "life_after", "volatility")]
        exact = staying_for_good(50, case)
        errors.add("npv", ro.RO_FUELNPV(50, 259.2, 1.389, *terms), exact, abs(exact) + 259.2, case)
    errors.within(trigger=2e-4, value=1e-4, npv=1e-9)
