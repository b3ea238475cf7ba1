"""The option to invest when the log price reverts to a mean.

`any_time` lets the decision be taken at any moment. `solve` takes it once a step, on a trinomial
tree. Each node branches round the node nearest its expected next log price, with probabilities that
match the exact mean and variance of a step. They stay valid however strong the pull.

References
----------
Hull and White (1994), for the branching.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from realoptions._reverting_boundary import Plant
from realoptions.checks import Floats, InputError, caution, finite, non_negative, positive
from realoptions.price_models import log_variance

STEPS_PER_YEAR = 120
REACH = 1000.0  # triggers are sought to this many times, or this fraction of, the given prices
_ACCURACY = 0.003
_LEAST_VOLATILITY = 1e-6  # the formulas divide by it
_MOST_SPREAD = 10.0  # of the log price
_TOO_WIDE = "volatility is too high for so weak a reversion over so many years"
_MOST_NODES = 8000
_MOST_WORK = 3e8  # nodes × steps


@dataclass(frozen=True)
class Tree:
    """One column of nodes, the same at every step."""

    prices: Floats
    today: int  # the node of today's price
    searched: slice  # the nodes far enough from the ends to be trusted
    branches: NDArray[np.intp]  # the nodes down, middle and up from each node
    probabilities: Floats  # of those branches

    def expect(self, values: Floats) -> Floats:
        return (self.probabilities * values.take(self.branches)).sum(axis=0)


@dataclass(frozen=True)
class Solution:
    value: float  # of the option to invest [money]
    npv: float  # of investing today [money]
    dates: Floats  # whole years from today, and the deadline
    triggers: Floats  # the lowest price at which to invest on each date; inf if there is none


def build_tree(
    price: float,
    long_run_price: float,
    speed: float,
    volatility: float,
    horizon: float,
    step: float,
) -> Tree:
    """A tree wide enough for ``horizon`` years, with ``step`` years between its dates."""
    mean = math.log(long_run_price) - math.log(price)
    spread = math.sqrt(log_variance(horizon, speed, volatility))
    if spread > 6:
        raise InputError(_TOO_WIDE)
    low, high = min(mean, 0.0) - math.log(REACH), max(mean, 0.0) + math.log(REACH)
    margin = spread * (6 + spread)
    variance = float(log_variance(step, speed, volatility))
    spacing = max(math.sqrt(3 * variance), (high - low + 2 * margin) / _MOST_NODES)
    first, last = math.floor((low - margin) / spacing) - 1, math.ceil((high + margin) / spacing) + 1
    logs = np.arange(first, last + 1) * spacing
    target = (mean + (logs - mean) * math.exp(-speed * step)) / spacing - first
    middle = np.clip(np.rint(target), 1, len(logs) - 2).astype(np.intp)
    offset = np.clip(target - middle, -1, 1)
    # With almost no volatility a step cannot be narrower than the two nodes it falls between.
    square = np.clip(variance / spacing**2 + offset**2, abs(offset), 1)
    probabilities = np.array([(square - offset) / 2, 1 - square, (square + offset) / 2])
    searched = slice(math.floor(low / spacing) - first, math.ceil(high / spacing) - first + 1)
    return Tree(price * np.exp(logs), -first, searched, middle + np.c_[-1:2], probabilities)


def any_time(
    price: float,
    long_run_price: float,
    speed: float,
    volatility: float,
    rate: float,
    cost: float,
    quantity: float,
    running_cost: float,
    life: float,
    years: float,
) -> Solution:
    """Value the right to pay ``cost``, within ``years``, for a plant that then runs for ``life``.

    The decision may be taken at any moment. The value and the triggers are good to 0.3%.

    Parameters
    ----------
    price, long_run_price : float
        The price today and the one it reverts to [money a unit].
    speed, volatility, rate : float
        Risk-neutral speed of reversion, volatility and continuous rate [a year].
    cost : float
        The investment [money].
    quantity, running_cost : float
        Units sold and money spent each year. Both flow evenly, and the plant cannot pause.
    life, years : float
        How long the plant runs, and how long the decision can wait [years].
    """
    market = price, long_run_price, speed, volatility, rate
    model = *market, cost, quantity, running_cost, life, years
    _check(*model)
    solution = _unstepped(*model)
    if solution:
        return solution
    caution(
        True,
        "with a negative rate or running_cost, building pays here at some prices but not at all "
        "higher ones; the figures come from a tree, and the trigger may be a few percent low",
    )
    return _on_tree(*model, STEPS_PER_YEAR)


def solve(
    price: float,
    long_run_price: float,
    speed: float,
    volatility: float,
    rate: float,
    cost: float,
    quantity: float,
    running_cost: float,
    life: float,
    years: float,
    steps_per_year: int = STEPS_PER_YEAR,
) -> Solution:
    """`any_time` with the decision taken ``steps_per_year`` times a year, on a tree.

    That lowers the value and the triggers. Where it does so by over 0.3%, there is a caution.
    """
    market = price, long_run_price, speed, volatility, rate
    model = *market, cost, quantity, running_cost, life, years
    _check(*model)
    solution = _on_tree(*model, steps_per_year)
    limit = _unstepped(*model) or solution
    found, exact = ([each.value, each.triggers[0]] for each in (solution, limit))
    caution(
        not np.isclose(found, exact, _ACCURACY, [1e-6 * abs(cost), 0]).all(),
        f"a tree with steps_per_year {steps_per_year:g} gives a value of {found[0]:.6g} and a "
        f"trigger of {found[1]:.6g}, and ever more steps lead to {exact[0]:.6g} and "
        f"{exact[1]:.6g}; leave steps_per_year out of RO_REVERTING, or use reverting.any_time",
    )
    return solution


def _check(*model: float) -> None:
    price, long_run_price, speed, volatility, rate, cost, quantity, running, life, years = model
    positive("price", price)
    positive("long_run_price", long_run_price)
    positive("quantity", quantity)
    non_negative("speed", speed)
    non_negative("volatility", volatility)
    non_negative("life", life)
    non_negative("years", years)
    finite("rate", rate)
    finite("cost", cost)
    finite("running_cost", running)


def _dates(years: float) -> Floats:
    return np.unique(np.append(np.arange(math.floor(years) + 1.0), years))


def _unstepped(*model: float) -> Solution | None:
    """The solution of `any_time`, or None if one trigger does not describe it."""
    price, long_run_price, speed, volatility, rate, cost, quantity, running, life, years = model
    if log_variance(years + life, speed, volatility) > _MOST_SPREAD**2:
        raise InputError(_TOO_WIDE)
    volatility = max(volatility, _LEAST_VOLATILITY)
    plant = Plant(quantity * long_run_price, speed, volatility, rate, cost, running, life)
    today, dates = math.log(price) - math.log(long_run_price), _dates(years)
    with np.errstate(all="ignore"):
        if years and not plant.has_one_trigger:
            return None
        value, levels, doubt = plant.solve(today, years, years - dates)
        triggers = long_run_price * np.exp(levels)
    triggers[triggers > REACH * max(price, long_run_price)] = math.inf
    triggers[triggers < min(price, long_run_price) / REACH] = 0.0
    caution(
        doubt > _ACCURACY and math.isfinite(triggers[0]),
        f"the trigger moves so fast here that it may be out by {doubt:.1%}",
    )
    return Solution(float(value), float(plant.npv(today)), dates, triggers)


def _on_tree(*model: float) -> Solution:
    price, long_run_price, speed, volatility, rate = model[:5]
    cost, quantity, running_cost, life, years, steps_per_year = model[5:]
    step = 1 / float(positive("steps_per_year", steps_per_year))
    tree = build_tree(price, long_run_price, speed, volatility, years + life, step)
    if len(tree.prices) * (years + life) / step > _MOST_WORK:
        raise InputError("the tree is too large; use fewer steps_per_year")
    discount = math.exp(-rate * step)
    flow = (quantity * tree.prices - running_cost) * step
    npv = _operating_value(tree, flow, discount, life / step) - cost

    # The tree is the same at every date, so n steps back from the deadline serves any date.
    option = np.maximum(npv, 0.0)
    values, triggers = [option[tree.today]], [_crossing(tree, npv)]
    for _ in range(math.ceil(years / step)):
        waiting = discount * tree.expect(option)
        option = np.maximum(npv, waiting)
        values.append(option[tree.today])
        triggers.append(_crossing(tree, npv - waiting))
    dates = _dates(years)
    return Solution(
        _between(values, years / step),
        float(npv[tree.today]),
        dates,
        np.array([_between(triggers, (years - date) / step) for date in dates]),
    )


def _operating_value(tree: Tree, flow: Floats, discount: float, steps: float) -> Floats:
    """The present value of ``flow`` a step for ``steps`` steps, by the trapezium rule."""
    total = np.zeros_like(flow)
    for done in range(math.ceil(steps)):
        later = discount * tree.expect(flow)
        part = min(steps - done, 1.0)
        total += part * (flow + part / 2 * (later - flow))
        flow = later
    return total


def _crossing(tree: Tree, advantage: Floats) -> float:
    """The lowest price at which ``advantage`` turns positive."""
    prices, advantage = tree.prices[tree.searched], advantage[tree.searched]
    node = int(np.argmax(advantage > 0))
    if not node:
        return 0.0 if advantage[0] > 0 else math.inf
    return float(np.interp(0.0, advantage[node - 1 : node + 1], prices[node - 1 : node + 1]))


def _between(by_step: list[float], steps: float) -> float:
    below = math.floor(steps + 1e-9)
    part = steps - below
    return float(
        by_step[below] if part < 1e-9 else (1 - part) * by_step[below] + part * by_step[below + 1]
    )
