"""The right to take, once and at any time, the best of several gains that are linear in a value.

A trinomial lattice follows the forward value, so no drift can spoil its probabilities. Each time
the date falls to a quarter the mesh is halved, until the steps are short beside the fastest thing
in the problem. A high rate on a calm value settles within days what an even tree takes in one step.
"""

import math
from functools import partial

import numpy as np

from realoptions._american_lattice import refined
from realoptions.blocks import blockwise
from realoptions.checks import Floats

_STEPS = (64, 256, 1024, 4096)  # in a level
_SETTLED = 1.5e-3  # a correction below this share of the value needs no finer lattice
_MOST_LEVELS = 12
_LAST_STEP = np.linspace(-4.5, 4.5, 31)[:, None, None]  # standard deviations


def best_of(negligible: Floats, *rows: Floats) -> tuple[Floats, Floats]:
    """Each row's value, extrapolated from two lattices, and the size of that correction.

    ``rows`` are rate × years, volatility × √years, payout × years, and then for each gain its part
    that moves with the project's value and its fixed part. An error below ``negligible`` is none.
    """
    r, v, q = rows[:3]
    pace = np.maximum.reduce([((r - q) / v) ** 2, v * v, abs(r), abs(q), np.ones_like(r)])
    levels = np.minimum(2 + np.ceil(np.log(pace) / math.log(4)), _MOST_LEVELS)
    reach = np.ceil(6 + v / 2)  # standard deviations
    value, correction, last = np.zeros((3, r.size))
    for depth, width in set(zip(levels.tolist(), reach.tolist(), strict=True)):
        alike = np.flatnonzero((levels == depth) & (reach == width))
        for steps in _STEPS:
            roll = partial(_rolled_back, steps, int(depth), width)
            finer = blockwise(roll, *(part[alike] for part in rows), size=2048 // math.isqrt(steps))
            shift = (finer - last[alike]) / 3
            value[alike], correction[alike], last[alike] = finer + shift, abs(shift), finer
            if steps > _STEPS[0]:
                alike = alike[abs(shift) > np.maximum(_SETTLED * finer, negligible[alike])]
            if not alike.size:
                break
    return value, correction


def _rolled_back(steps: int, levels: int, reach: float, *rows: Floats) -> Floats:
    r, v, q, *parts = rows
    half = 2 * math.ceil(reach * math.sqrt(steps / 3) / 2)
    nodes = np.arange(-half, half + 1)[:, None]
    moving, fixed = np.array(parts[::2])[:, None], np.array(parts[1::2])[:, None]

    # The last step is summed over many outcomes, which smooths the gains' kinks.
    step = 1 / steps
    shocks = _LAST_STEP * v * math.sqrt(step)
    chances = np.exp(-0.5 * (_LAST_STEP**2 + shocks))
    ends = np.exp(nodes * v * math.sqrt(3 * step) + shocks + r - q)
    gains = (moving[:, None] * ends + fixed[:, None]).max(axis=0, initial=0.0)
    values = np.exp(-r * step) * (chances * gains).sum(axis=0) / chances.sum(axis=0)

    for level in range(levels):
        if level:
            values, step = refined(values, v * math.sqrt(3 * step)), step / 4
        spacing = v * math.sqrt(3 * step)
        # 1/6, 2/3, 1/6, tilted so that both money and the project keep their exact present values.
        weights = np.array([np.exp(spacing / 2), np.full_like(v, 4), np.exp(-spacing / 2)])
        weights *= np.exp(-r * step) / weights.sum(axis=0)
        down, level_weight, up = np.repeat(weights[:, None], 2 * half - 1, axis=1)
        shapes, floors = np.broadcast_arrays(moving * np.exp(nodes * spacing), fixed)
        dates = np.arange(steps - 1, -1 if level == levels - 1 else steps // 4 - 1, -1)
        for index, growth in enumerate(np.exp(np.outer(dates * step, r - q))):
            if level or index:
                values[1:-1] = down * values[:-2] + level_weight * values[1:-1] + up * values[2:]
            np.maximum(values, (shapes * growth + floors).max(axis=0), out=values)
    return values[half]
