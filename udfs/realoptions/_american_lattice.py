"""An American put, struck at 1, on one lognormal amount or the sum of two, by a lattice.

It is slow, but it assumes nothing about where exercise pays. The lattice is trinomial in each
independent Brownian motion and follows the drift, so its probabilities are always 1/6, 2/3, 1/6.
Each time the date falls to a quarter, the mesh is halved, since early decisions weigh the most.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from realoptions.black_scholes import black
from realoptions.checks import Floats

MOST_GROWTH = 10.0  # of −rate × years; beyond it the value comes from paths too rare to hold
_LEVELS = 5
# By number of motions: the coarser lattice's steps, and how far it may be from the finer. What is
# left after extrapolation is about a twentieth of that gap.
_EFFORT = {1: (1024, 3e-4), 2: (128, 1.5e-3)}

Amount = tuple[float, float, tuple[float, ...]]  # value today, payout, loading on each motion


@lru_cache(maxsize=1024)
def put(amounts: tuple[Amount, ...], years: float, rate: float) -> float:
    """The value, extrapolated from two lattices, or NaN if they do not agree well enough."""
    if -rate * years > MOST_GROWTH:
        return math.nan
    if rate > 0:
        years = min(years, 14 / rate)  # what comes later is worth under a millionth
    spots, payouts, loadings = (np.array(column) for column in zip(*amounts, strict=True))
    steps, agreement = _EFFORT[loadings.shape[1]]
    if loadings.shape[1] == 2:
        loadings = _askew(loadings)
    coarse, fine = (
        _rolled_back(spots, payouts, loadings, years, rate, count) for count in (steps, 4 * steps)
    )
    gap = fine - coarse
    return fine + gap / 3 if abs(gap) <= agreement * max(1.0, fine) else math.nan


def _askew(loadings: Floats) -> Floats:
    """The same amounts on motions turned so that neither runs along the mesh or its diagonals.

    An exercise boundary that lies still along a row of nodes gives an error that does not
    extrapolate away. One that crosses the rows passes every distance from a node, which evens out.
    """
    angles = np.linspace(0, np.pi / 4, 32)[:, None] + np.arctan2(loadings[:, 1], loadings[:, 0])
    best = angles[np.argmax(abs(np.sin(4 * angles)).min(axis=1))]
    return (np.hypot(*loadings.T) * [np.cos(best), np.sin(best)]).T


def _rolled_back(
    spots: Floats, payouts: Floats, loadings: Floats, years: float, rate: float, steps: int
) -> float:
    motions = loadings.shape[1]
    reach = math.sqrt(25 + 2 * max(-rate * years, 0.0))  # standard deviations
    half = 2 * math.ceil(reach * math.sqrt(steps / 3) / 2)
    moves = np.tensordot(loadings, np.indices((2 * half + 1,) * motions) - half, axes=1)
    drifts = rate - payouts - 0.5 * (loadings**2).sum(axis=1)
    step = years / steps

    def levels(dates: ArrayLike) -> Floats:
        return np.exp(np.minimum(np.log(spots) + np.multiply.outer(dates, drifts), 300.0))

    def shapes() -> Floats:
        return np.exp(np.clip(moves * math.sqrt(3 * step), -300.0, 300.0)).reshape(len(spots), -1)

    # The last step is in closed form, which smooths the payoff's kink.
    forwards = (levels(years - step) * np.exp((rate - payouts) * step))[:, None] * shapes()
    total = np.maximum(forwards.sum(axis=0), 1e-300)
    deviation = np.linalg.norm(loadings.T @ (forwards / total), axis=0) * math.sqrt(step)
    values = (math.exp(-rate * step) * black(-1.0, total, 1.0, deviation)).reshape(moves.shape[1:])

    for level in range(_LEVELS):
        if level:
            step /= 4
            for _ in range(motions):
                values = refined(values.T)
        dates = np.arange(steps - 1, -1 if level == _LEVELS - 1 else steps // 4 - 1, -1)
        shape, discount = shapes(), math.exp(-rate * step)
        for index, today in enumerate(levels(dates * step)):
            if level or index:
                _average(values)
                values *= discount
            np.maximum(values, (1 - today @ shape).reshape(values.shape), out=values)
    return float(values[(half,) * motions])


def _average(values: Floats) -> None:
    """One step's expectation, in place. Nodes on the rim, which few paths reach, are left alone."""
    flat = values.reshape(-1)
    for stride in (1, len(values))[: values.ndim]:
        # Along a flat array this joins opposite rims, which is harmless and twice as fast.
        middle = flat[stride:-stride]
        sides = flat[: -2 * stride] + flat[2 * stride :]
        sides *= 1 / 6
        middle *= 2 / 3
        middle += sides


def refined(values: Floats, spacing: ArrayLike = 0.0) -> Floats:
    """The middle half of axis 0 at twice the density, by interpolation from four nodes.

    It is exact for an amount whose logarithm rises by ``spacing`` a node; at 0 it is the cubic.
    """
    quarter = len(values) // 4
    kept = values[quarter - 1 : len(values) - quarter + 1]
    bend = np.cosh(np.divide(spacing, 2))
    outer = 1 / (8 * bend * (bend + 1))
    finer = np.empty(values.shape)
    finer[::2] = kept[1:-1]
    finer[1::2] = (0.5 + outer) * (kept[1:-2] + kept[2:-1]) - outer * (kept[:-3] + kept[3:])
    return finer
