"""Optimal stopping on a fine grid: an oracle that shares no method with the models."""

import numpy as np
from scipy.linalg.lapack import dgtsv


def crowded(centre, low, high, width, nodes):
    """Log prices from ``low`` to ``high``, closest together within ``width`` of ``centre``."""
    ends = np.arcsinh((np.array([low, high]) - centre) / width)
    gap = (ends[1] - ends[0]) / nodes
    return centre + width * np.sinh(gap * np.arange(ends[0] // gap, ends[1] // gap + 1))


def stopping(prices, growth, volatility, rate, gains, years, steps=300):
    """The value at each price of taking ``gains`` at the best time, if prices grow at ``growth``.

    Second-order backward differences in time, with policy iteration for the choice at each step.
    """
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
    for step in np.diff(years * np.linspace(0, 1, steps + 1) ** 2):
        ratio = step / last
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


def chooser(value, years, rate, volatility, payout, added, cost, lost, saving, salvage, nodes=3000):
    reach = volatility * years**0.5 * 6 + 1
    drift = (rate - payout - volatility**2 / 2) * years
    low, high = min(drift, 0) - reach, max(drift + volatility**2 * years, 0) + reach
    logs = crowded(0, low, high, min(volatility * years**0.5, 3 * volatility), nodes)
    prices = value * np.exp(logs)
    gains = np.max([added * prices - cost, saving - lost * prices, salvage - prices], axis=0)
    values = stopping(prices, rate - payout, volatility, rate, gains, years)
    return values[np.argmin(abs(logs))]


def reverting(plant, near, nodes=2500):
    """The value, NPV and trigger. The grid is crowded round the price ``near``."""
    price, level, speed, volatility, rate, cost, quantity, running_cost, life, years = plant

    def variance(time):
        return volatility**2 * (-np.expm1(-2 * speed * time) / (2 * speed) if speed else time)

    def npv(logs):
        roots, weights = np.polynomial.legendre.leggauss(120)
        time = life * ((roots + 1) / 2) ** 2
        forwards = level * np.exp(np.outer(logs, np.exp(-speed * time)) + variance(time) / 2)
        flows = (quantity * forwards - running_cost) * np.exp(-rate * time)
        return flows @ (weights * life * (roots + 1) / 2) - cost

    today, centre = np.log(price / level), np.log(near / level)
    reach = 6 * variance(years) ** 0.5
    low, high = min(today, centre, 0) - reach, max(today, centre, 0) + reach
    logs = crowded(centre, low, high, reach / 40, nodes)
    gains = npv(logs)
    growth = volatility**2 / 2 - speed * logs
    values = stopping(level * np.exp(logs), growth, volatility, rate, gains, years)
    # What waiting adds falls to 0 as a square, so its root is straight near the trigger.
    first = np.argmax(values <= gains + 1e-12 * abs(gains))
    fit = slice(first - 8, first - 2)
    root = np.polyfit(np.sqrt((values - gains)[fit]), logs[fit], 1)[1] if first > 8 else np.nan
    return np.interp(today, logs, values), npv([today])[0], level * np.exp(root)
