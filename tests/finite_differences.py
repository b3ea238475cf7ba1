"""Optimal stopping on a fine grid: an oracle that shares no method with the models."""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg.lapack import dgtsv


def crowded(centre, low, high, width, nodes):
    """Log prices from ``low`` to ``high``, closest together within ``width`` of ``centre``."""
    ends = np.arcsinh((np.array([low, high]) - centre) / width)
    gap = (ends[1] - ends[0]) / nodes
    return centre + width * np.sinh(gap * np.arange(ends[0] // gap, ends[1] // gap + 1))


def stopping(prices, growth, volatility, rate, gains, years, steps=300):
    """The value of taking ``gains`` at the best time, if prices grow at ``growth``."""
    times = years * np.linspace(0, 1, steps + 1) ** 2
    return _stopping(prices, growth, volatility, rate, lambda _: gains, times)


def _stopping(prices, growth, volatility, rate, gains_with, times):
    """Second-order backward differences over the ``times`` left, choosing by policy iteration."""
    gains = gains_with(0)
    gaps = np.diff(prices) / prices[1:], np.diff(prices) / prices[:-1]
    below, above = gaps[0][:-1], gaps[1][1:]
    drift = np.broadcast_to(growth, prices.shape)
    down = (volatility**2 - drift[1:-1] * above) / (below * (below + above))
    up = (volatility**2 + drift[1:-1] * below) / (above * (below + above))
    # At the ends the value is straight in the price; a drift out of the grid scales the value.
    down = np.r_[0, down, max(-drift[-1], 0) / gaps[0][-1]]
    up = np.r_[max(drift[0], 0) / gaps[1][0], up, 0]
    leaving = down + up + rate
    leaving[-1] -= max(drift[-1], 0) * (gains[-1] > 0)

    values = earlier = np.maximum(gains, 0)
    stop, last = np.zeros(len(prices), bool), np.inf
    for left, step in zip(times[1:], np.diff(times), strict=True):
        gains, ratio = gains_with(left), step / last
        own = (1 + 2 * ratio) / (1 + ratio) / step + leaving
        known = ((1 + ratio) * values - ratio**2 / (1 + ratio) * earlier) / step
        earlier, last = values, step
        for _ in range(200):
            rows = np.where(stop, 0, -down / own)[1:], np.ones_like(own)
            right = np.where(stop, gains, known / own)
            values = dgtsv(*rows, np.where(stop, 0, -up / own)[:-1], right)[3]
            waiting = (known + down * np.roll(values, 1) + up * np.roll(values, -1)) / own
            before, stop = stop, (gains > 0) & (gains > waiting + 1e-14 * gains)
            if (stop == before).all():
                break
    return values


def _settled(solve, share=1e-3):
    """Halve the grid's gaps and steps until they hardly matter, and extrapolate."""
    coarse = solve(1)
    for fineness in (2, 4, 8, 16):
        fine = solve(fineness)
        shift = (fine - coarse) / 3
        if abs(shift) < share * fine + 1e-8:
            break
        coarse = fine
    return fine + shift


def chooser(value, years, rate, volatility, payout, added, cost, lost, saving, salvage):
    reach = volatility * years**0.5 * 6 + 1
    drift = (rate - payout - volatility**2 / 2) * years
    low, high = min(drift, 0) - reach, max(drift + volatility**2 * years, 0) + reach

    def solve(fineness):
        logs = crowded(0, low, high, min(years**0.5, 3) * volatility, 800 * fineness)
        prices = value * np.exp(logs)
        gains = np.max([added * prices - cost, saving - lost * prices, salvage - prices], axis=0)
        values = stopping(prices, rate - payout, volatility, rate, gains, years, 80 * fineness)
        return values[np.argmin(abs(logs))]

    return _settled(solve)


def reverting(plant, near):
    """The value, NPV and trigger. The grid is crowded round the price ``near``."""
    price, level, speed, volatility, rate, cost, quantity, running_cost, life, years = plant

    def variance(time):
        return volatility**2 * (-np.expm1(-2 * speed * time) / (2 * speed) if speed else time)

    roots, weights = np.polynomial.legendre.leggauss(120)

    def npv(logs):
        time = life * ((roots + 1) / 2) ** 2
        forwards = level * np.exp(np.outer(logs, np.exp(-speed * time)) + variance(time) / 2)
        flows = (quantity * forwards - running_cost) * np.exp(-rate * time)
        return flows @ (weights * life * (roots + 1) / 2) - cost

    today, centre = np.log(price / level), np.log(near / level)
    reach = 6 * variance(years) ** 0.5
    low, high = min(today, centre, 0) - reach, max(today, centre, 0) + reach
    triggers = []

    def solve(fineness):
        logs = crowded(centre, low, high, reach / 40, 800 * fineness)
        gains, growth = npv(logs), volatility**2 / 2 - speed * logs
        values = stopping(np.exp(logs), growth, volatility, rate, gains, years, 80 * fineness)
        triggers.append(level * _edge(logs, values, gains))
        return float(CubicSpline(logs, values)(today))

    return _settled(solve), npv([today])[0], triggers[-1]


def _edge(logs, values, gains):
    """The first price at which to stop. What waiting adds falls to 0 there as a square."""
    first = np.argmax(values <= gains + 1e-12 * abs(gains))
    fit = slice(first - 8, first - 2)
    if first < 8:
        return np.nan
    return np.exp(np.polyfit(np.sqrt((values - gains)[fit]), logs[fit], 1)[1])


def put_trigger(years, rate, volatility, payout, near, nodes=4000):
    """As a share of the strike. The grid is crowded round the share ``near``."""
    reach = 6 * volatility * years**0.5 + abs(rate - payout) * years
    logs = crowded(np.log(near), np.log(near) - 1, reach, volatility / 30, nodes)
    gains = 1 - np.exp(logs)
    values = stopping(np.exp(logs), rate - payout, volatility, rate, gains, years)
    return _edge(logs[::-1], values[::-1], gains[::-1])


def bermudan_put(spot, years, rate, volatility, payout, dates):
    """With a strike of 1, by summing the normal density from date to date."""
    step = years / dates
    deviation, drift = volatility * step**0.5, (rate - payout - volatility**2 / 2) * step
    gap = deviation / 6
    moves = gap * np.arange(-(side := int(39 + abs(drift) / gap)), side + 1)
    weights = np.exp(-0.5 * ((moves - drift) / deviation) ** 2)
    weights *= np.exp(-rate * step) / weights.sum()
    # The put that never runs out shows where this one is sure to be used, or is worth nothing.
    power = -min(np.roots([volatility**2 / 2, drift / step, -rate]))
    low = min(np.log(power / (1 + power) / spot), 0)
    high = min(
        max(14 / power - np.log(spot), 0), 7 * volatility * years**0.5 + max(drift, 0) * dates
    )
    today = int(-low / gap) + side + 1
    gains = np.maximum(1 - spot * np.exp(gap * np.arange(-today, high // gap + side + 2)), 0)
    values, inner = gains.copy(), slice(side, -side)
    for _ in range(dates):
        values[inner] = np.maximum(gains[inner], np.correlate(values, weights, "valid"))
    return values[today]


def switch_on_one_shock(new, old, cost, years, rate, swing, old_swing, rho, payout, old_payout):
    """An American switch with a correlation of ±1: a put, when counted in the new value."""
    loadings = np.array([rho * old_swing - swing, -swing])
    drifts = payout - np.array([old_payout, rate]) - loadings**2 / 2

    def solve(fineness):
        shocks = crowded(0, -6 * years**0.5, 6 * years**0.5, years**0.5 / 4, 800 * fineness)
        shapes = np.exp(np.outer(shocks, loadings)) * [old, cost]

        def gains(left):
            return np.maximum(new - shapes @ np.exp(drifts * (years - left)), 0)

        times = years * np.sin(np.linspace(0, np.pi / 2, 200 * fineness + 1)) ** 2
        values = _stopping(np.exp(shocks / 10), 0.005, 0.1, payout, gains, times)
        return values[np.argmin(abs(shocks))]

    return _settled(solve, 2e-5)
