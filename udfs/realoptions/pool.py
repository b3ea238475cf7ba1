"""A lender's losses on a pool of loans whose defaults share one common factor.

A loan defaults when √ρ·Z + √(1 − ρ)·ε passes the score that its default chance sets. Z is common to
all loans and ε is the loan's own. Sums run over the loans there are, with no large-pool limit.

References
----------
Vasicek (2002), The distribution of loan portfolio value.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from realoptions import _pool_lattice
from realoptions._pool_factor import REACH, Loans, panels
from realoptions._pool_lattice import Detail
from realoptions.black_scholes import black
from realoptions.checks import Floats, ShapeError, non_negative, positive, require

MOST_ROWS = 1_000_000
MOST_COPIES = 1_000_000_000
LEVELS = 1e-4, 0.99999
_MOST_OUTCOMES = 2**16
_MOST_LISTED_COPIES = 255
_TIE = 1e-10  # a chance this near the level meets it, as a loan at 1% does at 99%


def expected_loss(
    exposures: ArrayLike, default_chances: ArrayLike, loss_share: float, copies: ArrayLike = 1
) -> float:
    """The mean loss [money], which does not depend on the correlation.

    Parameters
    ----------
    exposures : array_like
        What each loan owes when it defaults [money].
    default_chances : array_like
        Each loan's chance of default over the period, or one chance for all.
    loss_share : float
        The share of a defaulted loan that is lost.
    copies : array_like
        How many like loans each row stands for.

    Examples
    --------
    >>> round(expected_loss(1000, 0.1, 0.6, copies=24))
    1440
    """
    loans, size = _read(exposures, default_chances, loss_share, 0.0, copies)
    return loans.mean * size


def loss_at(
    exposures: ArrayLike,
    default_chances: ArrayLike,
    loss_share: float,
    correlation: float,
    level: float,
    copies: ArrayLike = 1,
) -> float:
    """The least loss [money] that is not exceeded with the chance ``level``; see `expected_loss`.

    Examples
    --------
    >>> round(loss_at(1000, 0.1, 0.6, 0.15, 0.99, copies=24))
    6000
    """
    require(LEVELS[0] <= level <= LEVELS[1], "level must be 0.01% to 99.999%, not {v:g}", v=level)
    loans, size = _read(exposures, default_chances, loss_share, correlation, copies)
    if listed := _outcomes(loans):
        losses, chances = listed
        order = np.argsort(losses)
        loss = _first_reaching(losses[order], chances[order], level)
    else:
        loss = _quantile(loans, level)
    return float(f"{loss * size:.13g}")  # a sum of round loans should come out round


def guarantee(
    exposures: ArrayLike,
    default_chances: ArrayLike,
    loss_share: float,
    correlation: float,
    attach: float,
    detach: float,
    share: float = 1.0,
    copies: ArrayLike = 1,
) -> float:
    """The expected payout [money] on ``share`` of the losses between ``attach`` and ``detach``.

    Those two are shares of the pool's whole exposure. See `expected_loss` for the rest.

    Examples
    --------
    >>> round(guarantee(1000, 0.1, 0.6, 0.15, 0, 0.1, copies=24), 1)
    1205.9
    """
    low, high = float(_share("attach", attach)), float(_share("detach", detach))
    require(low <= high, "attach ({a:g}) must not be above detach ({d:g})", a=low, d=high)
    loans, size = _read(exposures, default_chances, loss_share, correlation, copies)
    if listed := _outcomes(loans):
        losses, chances = listed
        payout = float(chances @ np.clip(losses - low, 0, high - low))
    else:
        loans = replace(loans, amounts=np.minimum(loans.amounts, high))
        for steps, rare in ((3000, 1e-3), (16_000, 1e-6)):
            detail = Detail(steps, (high - low) / 300, math.inf, rare)
            payout = _excess(loans, low, detail) - _excess(loans, high, detail)
            # A layer that is seldom reached feels the lattice most.
            if not 1e-9 < payout < 1e-3 * low:
                break
    return float(_share("share", share) * size * np.clip(payout, 0, high - low))


def repossession_loss(
    balance: ArrayLike,
    resale: ArrayLike,
    years: ArrayLike,
    volatility: ArrayLike,
    recovery_chance: ArrayLike = 1.0,
) -> Floats:
    """The share of a defaulted ``balance`` that is lost when the system may be taken back and sold.

    It is 1 − c + c × put ÷ balance, where c is the ``recovery_chance``. The put is Black's,
    undiscounted, on a lognormal price whose mean ``years`` from now is ``resale``. It broadcasts.

    Examples
    --------
    >>> round(float(repossession_loss(10000, 8000, 2, 0.3, 0.6)), 6)
    0.562739
    """
    owed, chance = positive("balance", balance), _share("recovery_chance", recovery_chance)
    deviation = non_negative("volatility", volatility) * np.sqrt(non_negative("years", years))
    return 1 - chance + chance * black(-1.0, non_negative("resale", resale), owed, deviation) / owed


def _share(name: str, value: ArrayLike) -> Floats:
    array = non_negative(name, value)
    require(array <= 1, f"{name} must be 0% to 100%, not {{value:g}}", value=array)
    return array


def _read(
    exposures: ArrayLike, chances: ArrayLike, loss_share: float, rho: float, copies: ArrayLike
) -> tuple[Loans, float]:
    """The loans that can lose, like ones merged, in shares of the pool; and the pool's size."""
    amounts = non_negative("exposures", exposures).ravel()
    odds, counts = (
        _share("default_chances", chances).ravel(),
        non_negative("copies", copies).ravel(),
    )
    rows = len(odds) if len(amounts) == 1 else len(amounts)
    for name, series in (("default_chances", odds), ("copies", counts)):
        if len(series) not in (1, rows):
            raise ShapeError(
                f"{name} has {len(series):,} values but the pool has {rows:,} row(s); "
                "give one for each row, or one for all"
            )
    require(rows <= MOST_ROWS, f"a pool may have at most {MOST_ROWS:,} rows")
    odd = (np.abs(counts - np.rint(counts)) > 1e-6) | (counts > MOST_COPIES)
    require(
        not odd.any(),
        f"copies must be whole numbers up to {MOST_COPIES:,}, not {{value:g}}",
        value=counts[odd][:1].sum(),
    )
    amounts, odds, counts = np.broadcast_arrays(amounts, odds, np.rint(counts))
    size = float(amounts @ counts)
    require(math.isfinite(size), "the pool is too large to add up")
    amounts = amounts / (size or 1) * _share("loss_share", loss_share)
    kept = np.flatnonzero((amounts > 1e-100) & (odds > 0) & (counts > 0))
    kept = kept[np.lexsort((odds[kept], amounts[kept]))]
    amounts, odds = amounts[kept], odds[kept]
    new = (np.diff(amounts, prepend=-1) != 0) | (np.diff(odds, prepend=-1) != 0)
    counts = np.bincount(np.cumsum(new) - 1, counts[kept]).astype(float)
    return Loans(amounts[new], odds[new], counts, float(_share("correlation", rho))), size


def _outcomes(loans: Loans) -> tuple[Floats, Floats] | None:
    """Every possible loss with its chance, if they are few enough to list."""
    if loans.correlation == 1 or not loans.amounts.size:
        # The loans fail in the order of their chances.
        order = np.argsort(-loans.chances)
        losses = np.cumsum(np.append(0.0, (loans.amounts * loans.copies)[order]))
        return losses, -np.diff(loans.chances[order], prepend=1.0, append=0.0)
    bits = np.cumsum(np.log2(loans.copies + 1))
    if bits[-1] > math.log2(_MOST_OUTCOMES) or loans.copies.max() > _MOST_LISTED_COPIES:
        return None
    found = panels(loans, -REACH, REACH, loans.copies, 1.5, 1e-5)
    weights = np.concatenate([panel.weights for panel in found])
    given = np.array([loans.given(factor) for panel in found for factor in panel.nodes])
    # Two halves, whose joint chances are then one matrix product.
    halves = []
    for rows in np.split(np.arange(len(bits)), [np.argmin(np.abs(bits - bits[-1] / 2)) + 1]):
        losses, chances = np.zeros(1), np.ones((len(weights), 1))
        for row in rows:
            count = int(loans.copies[row])
            failed = np.arange(count + 1)
            ways = np.array([float(math.comb(count, k)) for k in range(count + 1)])
            own = ways * given[:, 0, row, None] ** failed * given[:, 1, row, None] ** failed[::-1]
            losses = np.add.outer(losses, failed * loans.amounts[row]).ravel()
            chances = (chances[:, :, None] * own[:, None, :]).reshape(len(weights), -1)
        halves.append((losses, chances))
    (left, on_left), (right, on_right) = halves
    return np.add.outer(left, right).ravel(), ((on_left.T * weights) @ on_right).ravel()


def _first_reaching(losses: Floats, chances: Floats, level: float) -> float:
    reached = np.cumsum(chances) >= level - _TIE
    return float(losses[reached.argmax() if reached.any() else -1])


def _quantile(loans: Loans, level: float) -> float:
    """Bracket the loss, then look more closely until the lattice is fine beside it."""
    from scipy.special import ndtri

    bottom, top, rare = 0.0, math.inf, min(level, 1 - level)
    for slack in rare * np.array([0.5, 0.03, 0.001]):
        rarity = -math.log(slack)
        bottom = max(bottom, loans.least(ndtri(level - slack), rarity))
        top = min(top, loans.most(ndtri(level + slack), rarity))
    bottom, top = bottom * (1 - 1e-9), top * (1 + 1e-9)
    least = bottom
    while top >= loans.amounts[0]:
        close = least > 0.7 * top
        detail = Detail(512, least / 5000 if close else math.inf, 3e-4 * least, rare)
        near = _pool_lattice.near(loans, bottom, top, detail)
        found = _first_reaching(near.amounts, near.chances, level - near.below)
        if close or not near.blur:
            return max(found, loans.amounts[0]) if found > loans.amounts[0] / 2 else 0.0
        least, top = found - 6 * near.blur, min(top, max(found, 0) + 6 * near.blur)
    return 0.0


def _excess(loans: Loans, amount: float, detail: Detail) -> float:
    """E[max(loss − amount, 0)]."""
    if amount == 0:
        return loans.mean
    if amount >= loans.amounts @ loans.copies:
        return 0.0
    near = _pool_lattice.near(loans, amount, amount, detail)
    return near.excess + float(near.chances @ (amount - near.amounts))
