"""When to take a payoff that is offered on fixed dates, by backward induction.

On date k the payoff, in today's money, is fixed[k] − floating[k] × Y. Y is lognormal with a mean
of 1: exp(σW − σ²t/2). The grid is in W, so its size does not depend on the volatility or on any
drift, and the payoff's positive part is bounded.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from realoptions.checks import Floats, require

_REACH = 7.5  # standard deviations
_NODES_PER_DEVIATION = 4.0
_MOST_NODES = 2**18
_MOST_WORK = 2e8  # nodes × dates
_TIE = 1e-13  # a gain from stopping that is this small beside the amounts is rounding

# A sum over the nodes left of a cut becomes an integral when the eight nodes about the cut take
# weights that make Euler and Maclaurin's formula exact for polynomials.
_STENCIL = np.arange(-3, 5)
_ORDERS = np.arange(1.0, 9)
_TO_POLYNOMIAL = np.linalg.inv(np.vander(_STENCIL, increasing=True))
_BERNOULLI = np.array([1 / 2, 1 / 6, 0, -1 / 30, 0, 1 / 42, 0, -1 / 30])


@dataclass(frozen=True)
class Offer:
    years: Floats  # rising, from 0 on
    fixed: Floats
    floating: Floats
    volatility: float


@dataclass(frozen=True)
class Plan:
    """The best rule: stop on the first date at which W lies between ``lows`` and ``highs``."""

    value: float
    lows: Floats
    highs: Floats


def solve(offer: Offer, low: float = 0.0, high: float = 0.0) -> Plan:
    """The plan, right for every W that can be reached from ``low`` to ``high``."""
    step, grid = _grid(offer, low, high)
    sigma, gaps = offer.volatility, np.diff(offer.years, prepend=0.0)
    smooth = _Smoother(step)
    lows, highs = np.full((2, len(gaps)), -np.inf)
    values, best_later = np.zeros(len(grid)), 0.0
    with np.errstate(divide="ignore"):
        logs = np.log(offer.floating) - 0.5 * sigma**2 * offer.years
    for k in reversed(range(len(gaps))):
        fixed = offer.fixed[k]
        if fixed > 0:
            gain = fixed - np.exp(np.minimum(logs[k] + sigma * grid, math.log(fixed) + 9)) - values
            better = gain > _TIE * fixed
            if better.any():
                # The gain is concave in Y, so it is positive over one stretch.
                last = len(grid) - 1 - int(better[::-1].argmax())
                worse = np.flatnonzero(~better[: last if fixed < best_later else 0])
                start = _root(gain, worse[-1]) if len(worse) else -np.inf
                end = _root(gain, last)
                lows[k], highs[k] = grid[0] + step * start, grid[0] + step * end
                values += gain * (_between(len(grid), start, end) if gaps[k] else better)
        best_later = max(best_later, fixed)
        values = smooth(values, gaps[k])
    return Plan(max(float(values[np.abs(grid).argmin()]), 0.0), lows, highs)


def survival(offer: Offer, plan: Plan, drift: float = 0.0) -> Floats:
    """The chance of not having stopped by the end of each date, if W has this ``drift``."""
    step, grid = _grid(offer, 0.0, 0.0)
    smooth = _Smoother(step)
    chances, left = (grid == 0).astype(float), []
    for year, gap, low, high in zip(
        offer.years, np.diff(offer.years, prepend=0.0), plan.lows, plan.highs, strict=True
    ):
        if gap:
            start, end = ((edge - drift * year - grid[0]) / step for edge in (low, high))
            chances = smooth(chances, gap) * (1 - _between(len(grid), start, end))
        elif low < 0 < high - 1e-9 * step:
            return np.zeros(len(offer.years))
        left.append(chances.sum())
    return np.clip(np.round(left, 12), 0.0, 1.0)  # a sure thing should come out sure


def triggers(offer: Offer, dates: int) -> Floats:
    """For each of the first ``dates``, the Y below which to stop: 0 where it never pays."""
    sigma, years = offer.volatility, offer.years[:dates]
    floors, ceilings = np.array([_bracket(offer, k) for k in range(dates)]).T
    open_ = np.flatnonzero(ceilings > floors * (1 + 1e-9))
    if not open_.size:
        return ceilings
    lag = 0.5 * sigma**2 * years
    low = ((np.log(floors[open_]) + lag[open_]) / sigma).min()
    high = ((np.log(ceilings[open_]) + lag[open_]) / sigma).max()
    if 1 < dates <= 120 and high - low > 400 * dates * _step(offer):
        # With little volatility the triggers lie too many deviations apart to share a grid.
        for k in open_:
            rest = replace(offer, fixed=offer.fixed[k:], floating=offer.floating[k:])
            ceilings[k] = triggers(replace(rest, years=offer.years[k:] - years[k]), 1)[0]
        return ceilings
    found = sigma * solve(offer, low, high).highs[open_] - lag[open_]
    ceilings[open_] = np.clip(np.exp(np.minimum(found, 700)), floors[open_], ceilings[open_])
    return ceilings


def _bracket(offer: Offer, k: int) -> tuple[float, float]:
    """Bounds on date k's trigger. The upper is the trigger with no volatility."""
    fixed, floating = offer.fixed[k], offer.floating[k]
    if not floating:
        return (np.inf, np.inf) if fixed > offer.fixed[k + 1 :].max(initial=0) else (0.0, 0.0)
    # Stopping beats a later date, or never stopping, where lead > cost × Y.
    lead, cost = (
        np.where(np.abs(now - later) > 10 * _TIE * now, now - later, 0.0)
        for now, later in (
            (fixed, np.append(offer.fixed[k + 1 :], 0.0)),
            (floating, np.append(offer.floating[k + 1 :], 0.0)),
        )
    )
    ceiling = (lead[cost > 0] / cost[cost > 0]).min()
    if ceiling <= 0 or ((lead <= 0) & (cost == 0)).any():
        return 0.0, 0.0
    least = (lead[cost < 0] / cost[cost < 0]).max(initial=0)
    if least >= ceiling:
        return 0.0, 0.0
    require(
        least <= 0,
        "with a negative payout, using the option can pay only between two values, so there is "
        "no single trigger",
    )
    deviation = offer.volatility * math.sqrt(offer.years[-1] - offer.years[k])
    far = ceiling * math.exp(-min(_REACH * deviation + deviation**2 / 2, 200))
    return max(lead.min() / floating, far), ceiling


def _step(offer: Offer) -> float:
    gaps = np.diff(offer.years, prepend=0.0)
    shortest = gaps[gaps > 0].min(initial=100.0)
    return min(math.sqrt(shortest), 0.5 / max(offer.volatility, 1e-9)) / _NODES_PER_DEVIATION


def _grid(offer: Offer, low: float, high: float) -> tuple[float, Floats]:
    step = _step(offer)
    reach = _REACH * math.sqrt(offer.years[-1]) + 8 * step
    nodes = (high - low + 2 * reach) / step
    require(
        nodes <= _MOST_NODES and nodes * len(offer.years) <= _MOST_WORK,
        "the dates are too many, or too close together, for so long a term and this volatility",
    )
    return step, step * np.arange(math.floor((low - reach) / step), (high + reach) / step + 1)


class _Smoother:
    """The mean of a function of W one gap later."""

    def __init__(self, step: float) -> None:
        self._step, self._gap, self._kernel = step, 0.0, np.ones(1)

    def __call__(self, values: Floats, gap: float) -> Floats:
        if abs(gap - self._gap) > 1e-10 * gap:
            deviation = math.sqrt(gap) / self._step
            half = math.ceil(8.5 * deviation)
            kernel = np.exp(-0.5 * (np.arange(-half, half + 1) / (deviation or 1)) ** 2)
            self._gap, self._kernel = gap, kernel / kernel.sum()
        half = len(self._kernel) // 2
        padded = np.concatenate([np.full(half, values[0]), values, np.full(half, values[-1])])
        if half < 150:
            return np.convolve(padded, self._kernel, "valid")
        size = 1 << len(padded).bit_length()
        product = np.fft.rfft(padded, size) * np.fft.rfft(self._kernel, size)
        return np.fft.irfft(product)[2 * half : len(padded)]


def _root(gain: Floats, node: int) -> float:
    """Where ``gain`` changes sign between ``node`` and the next; infinite at the grid's ends."""
    if not 3 <= node < len(gain) - 4:
        return -np.inf if node < 3 else np.inf
    terms = (_TO_POLYNOMIAL @ gain[node - 3 : node + 5])[::-1].tolist()
    here, there = gain[node : node + 2].tolist()
    place = min(max(here / (here - there), 0.0), 1.0)
    for _ in range(4):
        value = slope = 0.0
        for term in terms:
            value, slope = value * place + term, slope * place + value
        place = min(max(place - value / slope, 0.0), 1.0) if slope else place
    return node + place


def _between(nodes: int, start: float, end: float) -> Floats:
    """Weights that integrate a smooth function from ``start`` to ``end``, counted in nodes."""
    weights = np.zeros(nodes)
    for cut, sign in ((end, 1.0), (start, -1.0)):
        if cut >= nodes - 5:
            weights += sign
        elif cut >= 3:
            node = int(cut)
            weights[: node + 1] += sign
            moments = ((cut - node) ** _ORDERS - _BERNOULLI) / _ORDERS
            weights[node - 3 : node + 5] += sign * (moments @ _TO_POLYNOMIAL)
    return weights
