"""The right to expand, contract or abandon a project, whichever is best.

Using one right ends the others, so together they are worth less than their sum. `any_time` values
them as they are, and `choose` and `table` on a binomial tree of a given number of steps.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from realoptions import _choice_lattice, american, trees
from realoptions.blocks import blockwise
from realoptions.checks import Floats, caution, finite, non_negative, one_of, require

ACTIONS = ("expand", "contract", "abandon")
_BLOCK_NODES = 2**14
_NEGLIGIBLE = 1e-8  # of the project's value
_TIE = 1e-12  # a gain below this share of the amounts at stake is rounding


def any_time(
    value: ArrayLike,
    years: ArrayLike,
    rate: ArrayLike,
    volatility: ArrayLike,
    payout: ArrayLike = 0.0,
    expand_share: ArrayLike = 0.0,
    expand_cost: ArrayLike = 0.0,
    contract_share: ArrayLike = 0.0,
    contract_saving: ArrayLike = 0.0,
    salvage: ArrayLike = 0.0,
) -> Floats:
    """What the three rights add [money] when one may be used at any moment, to within 0.5%.

    The parameters are those of `choose`.

    Examples
    --------
    >>> float(any_time(100, 5, 0.05, 0.15, 0, 0.3, 20, 0.1, 25, 100).round(2))
    19.35
    """
    rights = expand_share, expand_cost, contract_share, contract_saving, salvage
    inputs = _checked(value, (years, rate, volatility, payout), rights)
    require(
        _in_reach(inputs),
        "the project's highest value is too large to represent; use fewer years",
    )
    result, doubt = _unstepped(inputs)
    caution(
        doubt > trees.ACCURACY * result + _NEGLIGIBLE * inputs[0],
        "the value {value:.6g} may be out by {doubt:.2g}, which is more than usual",
        value=result,
        doubt=doubt,
    )
    return result[()]


def choose(
    value: ArrayLike,
    years: ArrayLike,
    rate: ArrayLike,
    volatility: ArrayLike,
    payout: ArrayLike = 0.0,
    expand_share: ArrayLike = 0.0,
    expand_cost: ArrayLike = 0.0,
    contract_share: ArrayLike = 0.0,
    contract_saving: ArrayLike = 0.0,
    salvage: ArrayLike = 0.0,
    steps: int = trees.DEFAULT_STEPS,
) -> Floats:
    """What the three rights add to a project, when one of them may be used, once, at any step.

    Parameters
    ----------
    value : array_like
        Present value of the project's cash flows [money].
    years : array_like
        Time until the rights run out [years].
    rate, volatility, payout : array_like
        Risk-free rate, volatility and yield paid out, all continuous [fraction a year].
    expand_share, expand_cost : array_like
        The share of the value that expanding adds [fraction], and its cost [money].
    contract_share, contract_saving : array_like
        The share of the value that contracting gives up [fraction], and what it saves [money].
    salvage : array_like
        What abandoning brings [money].
    steps : int
        Steps in the Cox–Ross–Rubinstein tree. The error falls as 1/steps. From 500 steps up,
        a result far from that of `any_time` comes with a caution.

    Returns
    -------
    ndarray
        The rights' value, without the project's [money].

    Examples
    --------
    >>> float(choose(100, 5, 0.05, 0.15, 0, 0.3, 20, 0.1, 25, 100, steps=5).round(2))
    19.03
    """
    rights = expand_share, expand_cost, contract_share, contract_saving, salvage
    inputs = _checked(value, (years, rate, volatility, payout), rights)
    _check_tree(inputs, steps)

    def today(*block: Floats) -> Floats:
        for *_, values in _columns(block, steps):
            first = values[0]
        return first

    result = blockwise(today, *inputs, size=max(1, _BLOCK_NODES // steps))
    if steps >= trees.DEFAULT_STEPS and _in_reach(inputs).all():
        advice = "leave steps out of RO_CHOOSER, or use chooser.any_time"
        trees.caution_if_coarse(result, _unstepped(inputs)[0], inputs[0], steps, advice)
    return result


def table(
    value: float,
    years: float,
    rate: float,
    volatility: float,
    payout: float = 0.0,
    expand_share: float = 0.0,
    expand_cost: float = 0.0,
    contract_share: float = 0.0,
    contract_saving: float = 0.0,
    salvage: float = 0.0,
    steps: int = trees.DEFAULT_STEPS,
    show: str = "decisions",
) -> trees.Table:
    """The tree behind `choose`: one column a step, and row i after i down moves.

    ``show`` is "prices" (the project's value), "values" (the rights') or "decisions". A decision
    is "expand", "contract", "abandon" or "wait", and at the last step "lapse" in place of "wait".

    Examples
    --------
    >>> table(100, 1, 0.05, 0.3, 0, 0.5, 55, salvage=90, steps=1)
    [['wait', 'expand'], [None, 'abandon']]
    """
    one_of("show", show, trees.TABLES)
    rights = expand_share, expand_cost, contract_share, contract_saving, salvage
    inputs = _checked(value, (years, rate, volatility, payout), rights)
    _check_tree(inputs, steps)
    trees.check_table_steps(steps)
    columns: list[ArrayLike] = []
    for prices, gains, waiting, values in _columns(inputs, steps):
        if show == "decisions":
            act = values - waiting > _TIE * (prices + values)
            best = np.take(ACTIONS, np.argmax(gains, axis=0))
            columns.append(np.where(act, best, "wait" if columns else "lapse"))
        else:
            columns.append(prices if show == "prices" else values)
    return trees.layout(columns[::-1])


def _checked(
    value: ArrayLike, market: tuple[ArrayLike, ...], rights: tuple[ArrayLike, ...]
) -> tuple[Floats, ...]:
    names = "expand_share", "expand_cost", "contract_share", "contract_saving", "salvage"
    amounts = [non_negative(name, right) for name, right in zip(names, rights, strict=True)]
    require(amounts[2] <= 1, "contract_share must be 1 or less, not {share:g}", share=amounts[2])
    years, rate, volatility, payout = market
    return np.broadcast_arrays(
        non_negative("value", value),
        non_negative("years", years),
        finite("rate", rate),
        non_negative("volatility", volatility),
        finite("payout", payout),
        *amounts,
    )


def _check_tree(inputs: tuple[Floats, ...], steps: int) -> None:
    value, years, rate, volatility, payout = inputs[:5]
    tree = trees.lattice(years, rate, volatility, payout, steps)
    require(
        steps * (tree.jump + tree.drift) + np.log1p(value) < 690,
        "the tree's highest value is too large to represent; use fewer steps or years",
    )


def _in_reach(inputs: tuple[Floats, ...]) -> NDArray[np.bool_]:
    """Whether the highest amount on the lattice of `any_time` can be represented."""
    value, years, rate, volatility, payout = inputs[:5]
    deviation = volatility * np.sqrt(years)
    growth = np.maximum(np.maximum(rate, 0) - payout, np.maximum(-rate, 0)) * years
    return deviation * (8 + deviation / 2) + growth + np.log1p(value) < 690


def _unstepped(inputs: tuple[Floats, ...]) -> tuple[Floats, Floats]:
    """The value of `any_time`, and about how far out it may be."""
    value, t, r, v, q, added, cost, lost, saving, salvage = (part.ravel() for part in inputs)
    # The rights are worth from the best one alone to the sum of all, which often settles it.
    # A negative rate or payout is left to the lattice, since each right would need one of its own.
    usual = (r >= 0) & (q >= 0)
    market = t * usual, r, v, q
    alone = np.array(
        [
            american.expand(value, added, cost, *market),
            american.contract(value, lost, saving, *market),
            american.abandon(value, salvage, *market),
        ]
    )
    least = alone.max(axis=0)
    most = np.where(usual, alone.sum(axis=0), np.inf)
    unsettled = (most - least > _TIE * least) & (t > 0) & ~(usual & (v == 0))
    deviation = np.maximum(v * np.sqrt(t), 1e-9)
    rows = r * t, deviation, q * t, added * value, -cost, -lost * value, saving, -value, salvage
    result, doubt = np.zeros((2, value.size))
    result[unsettled], doubt[unsettled] = _choice_lattice.best_of(
        _NEGLIGIBLE * value[unsettled], *(part[unsettled] for part in rows)
    )
    return np.clip(result, least, most).reshape(inputs[0].shape), doubt.reshape(inputs[0].shape)


def _columns(
    inputs: tuple[Floats, ...], steps: int
) -> Iterator[tuple[Floats, tuple[Floats, ...], Floats, Floats]]:
    """From the last step to today: prices, each action's gain, and the values without and with."""
    value, years, rate, volatility, payout, added, cost, lost, saving, salvage = inputs
    tree = trees.lattice(years, rate, volatility, payout, steps)
    prices = tree.prices(value, steps)
    waiting = np.zeros_like(prices)
    back = np.exp(-tree.jump - tree.drift)
    for step in range(steps, -1, -1):
        gains = added * prices - cost, saving - lost * prices, salvage - prices
        values = np.maximum(np.maximum(gains[0], gains[1]), np.maximum(gains[2], waiting))
        yield prices, gains, waiting, values
        # Today's node is given exactly, free of the rounding that the products gather.
        prices = prices[:-1] * back if step > 1 else value[None]
        waiting = tree.roll_back(values)
