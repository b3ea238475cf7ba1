"""The distribution of a pool's loss near given amounts, on a lattice, by Fourier transform.

See docs/methods/pools.md for the steps and why each is there.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from realoptions._pool_factor import REACH, Loans, Panel, panels
from realoptions._special import ndtr
from realoptions.checks import Floats

_CELLS = 2**15
_RARITY = 24.0  # a chance of e^-24 is none
_DAMPING = 22.0  # powers of e over the lattice, which is what is left of a loss that wraps round
_ONE_BY_ONE = 32
_TERMS = 16
# log(1 + q(y − 1)) to _TERMS powers of q: row j, column k − 1 multiplies y^j q^k.
_SERIES = np.array(
    [
        [(-1) ** (j + 1) * math.comb(k, j) / k for k in range(1, _TERMS + 1)]
        for j in range(_TERMS + 1)
    ]
)

Whole = NDArray[np.int64]


@dataclass(frozen=True)
class Losses:
    """The chances of ``amounts``, from the years in which the loss could go either side."""

    amounts: Floats
    chances: Floats
    below: float  # the chance of the better years, which are left out
    excess: float  # E[loss − top], over all but those better years
    blur: float  # how far an amount may be out


def near(loans: Loans, bottom: float, top: float, finest: float) -> Losses:
    """The distribution from ``bottom`` to ``top``. Loans above ``finest`` are never pooled."""
    unit = _common_unit(loans.amounts[loans.amounts <= top])
    # Past the top it does not matter by how much, and a huge loan would coarsen the lattice.
    cap = math.ceil(1.25 * top / unit + 1) * unit if unit else 1.25 * top
    amounts = np.where(loans.amounts > top, cap, loans.amounts)
    capped = replace(loans, amounts=amounts)
    best = _crossing(lambda z: capped.bounds(z, _RARITY)[1] > bottom)[0]
    worst = max(best, _crossing(lambda z: capped.bounds(z, _RARITY)[0] > top)[1])
    floor = min(capped.bounds(best, 2 * _RARITY)[0], top * (1 - 1e-6))
    lattice = _Lattice(capped, floor, top, unit, finest)
    spectrum, excess = np.zeros(lattice.cells // 2 + 1, complex), 0.0
    if worst > best:
        span = 2.5 if lattice.small.any() else 4.0
        for panel in panels(capped, best, worst, loans.copies * ~lattice.small, span):
            part, mean = lattice.over(panel)
            spectrum += part
            excess += mean - top * panel.weights.sum()
    excess += capped.mean_beyond(worst) - top * ndtr(-worst)
    # The cap moved loans that are past the top whenever they default, so their means settle it.
    moved = replace(loans, amounts=loans.amounts - amounts).mean
    places = np.arange(math.floor(top / lattice.step + 1e-6) - lattice.start + 1)
    chances = np.fft.irfft(spectrum)[places] * np.exp(lattice.damping * places)
    losses = (lattice.start + places) * lattice.step
    return Losses(losses, chances, float(ndtr(best)), excess + moved, lattice.blur)


def _crossing(holds: Callable[[float], bool]) -> tuple[float, float]:
    """Factors just before and just after the one from which ``holds``."""
    low, high = -REACH, REACH
    if holds(low):
        return low, low
    if not holds(high):
        return high, high
    for _ in range(22):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return low, high


def _common_unit(amounts: Floats) -> float:
    """The largest amount of which all are multiples, or 0 if it is too small to be of use."""
    if not amounts.size:
        return 0.0
    parts = 1
    while parts <= _CELLS and amounts[-1] * parts < 1e9 * amounts[0]:
        steps = amounts * (parts / amounts[0])
        odd = np.flatnonzero(np.abs(steps - np.rint(steps)) > 1e-13 * steps)
        if not odd.size:
            return float(amounts[0] / parts)
        more = Fraction(steps[odd[0]]).limit_denominator(_CELLS).denominator
        parts *= more if more > 1 else _CELLS + 1
    return 0.0


class _Lattice:
    """Losses as whole steps from ``start``, damped so that those past the top fade away."""

    def __init__(self, loans: Loans, floor: float, top: float, unit: float, finest: float) -> None:
        self.loans = loans
        self.exact = 0 < top - floor < unit * (_CELLS - 2)
        if self.exact:
            self.step, self.start = unit, math.floor(floor / unit)
            self.cells = 2 ** math.ceil(math.log2(2 * (top - floor) / unit + 4))
        else:
            self.cells, margin = _CELLS, _CELLS // 64
            self.step = (top - floor) / (self.cells // 2 - margin)
            self.start = math.floor(floor / self.step) - margin
        self.damping = _DAMPING / self.cells
        limit = 0.0 if self.exact else min(max(finest, 4 * self.step), 48 * self.step)
        self.small = loans.amounts < limit
        self.blur = 0.0 if self.exact else max([3 * self.step, *loans.amounts[self.small][-1:]])
        self._sizes = loans.amounts / self.step
        self._round(np.flatnonzero(~self.small))

    def _round(self, rows: NDArray[np.intp]) -> None:
        """Move each loan to a step beside it, so that the roundings cancel along the pool."""
        sizes, copies = self._sizes[rows], self.loans.copies[rows]
        down = np.rint(sizes) if self.exact else np.floor(sizes)
        spare = np.zeros(len(rows)) if self.exact else copies * (sizes - down)
        raised = np.clip(np.diff(np.rint(np.cumsum(spare)), prepend=0), 0, copies)
        counts, steps = np.concatenate([copies - raised, raised]), np.concatenate([down, down + 1])
        order = np.argsort(-steps, kind="stable")
        order = order[counts[order] > 0]
        self._rows, self._counts = np.tile(rows, 2)[order], counts[order]
        self._steps = steps[order].astype(np.int64)
        self._fades = np.exp(-np.minimum(self.damping * self._steps, 600))

    def over(self, panel: Panel) -> tuple[NDArray[np.complex128], float]:
        """The transform of the panel's share of the distribution, and its share of the mean."""
        given = [self.loans.given(factor) for factor in panel.nodes]
        means = np.array([(self._sizes * self.loans.copies) @ fails for fails, _ in given])
        if self.exact:
            rests, origin = panel.weights[:, None], 0
        else:
            rounded = [(self._steps * self._counts) @ fails[self._rows] for fails, _ in given]
            shapes = np.array([self._cumulants(*chances) for chances in given])
            rests, origin = self._rest(panel, means - rounded, shapes)
        spectrum = np.zeros(self.cells // 2 + 1, complex)
        for (fails, pays), rest in zip(given, rests, strict=True):
            spectrum += self._transform(fails[self._rows], pays[self._rows], rest, origin)
        return spectrum, float(panel.weights @ means) * self.step

    def _cumulants(self, fails: Floats, pays: Floats) -> tuple[float, float, float]:
        """The second to fourth cumulants of the small loans' loss."""
        few = slice(np.count_nonzero(self.small))
        sizes, swing = self._sizes[few], fails[few] * pays[few]
        second = self.loans.copies[few] * sizes * sizes * swing
        third, fourth = sizes * (pays[few] - fails[few]), sizes * sizes * (1 - 6 * swing)
        return second.sum(), second @ third, second @ fourth

    def _rest(self, panel: Panel, means: Floats, shapes: Floats) -> tuple[Floats, int]:
        """For each node, the damped law of the small loans and the roundings, and its first step.

        Many small loans sweep across the lattice far faster than the large ones' chances change,
        so they are followed at finer points, and each point is shared out among the nodes.
        """
        typical = math.sqrt(shapes[:, 0].mean())
        chances, basis = panel.refined(min(int(np.ptp(means) / max(typical, 1) / 3), _CELLS) + 1)
        second, third, fourth = (basis @ shapes).T[:, :, None]
        second = np.maximum(second, 1e-12)
        skew = np.clip(third / second**1.5, -1, 1) / 6
        bend = np.clip(fourth / second**2 / 24 - 2 * skew**2, -0.005, 0.02)
        half = min(int(4 * typical) + 12, 500) if typical else 0
        u = np.arange(-half, half + 1) * (REACH / max(half, 1))
        normal = np.exp(-0.5 * u * u) / np.exp(-0.5 * u * u).sum()
        # Cornish and Fisher's expansion, which unlike Edgeworth's gives no negative chances.
        scores = u + skew * (u * u - (half > 0)) + bend * u * (u * u - 3)
        scores *= np.sqrt(second / (1 + 2 * skew**2 + 6 * bend**2))
        points = (basis @ means)[:, None] + scores
        origin = math.floor(points.min())
        points = np.minimum(points - origin, 2 * self.cells).ravel()
        cell = points.astype(np.int64)
        upper = (points - cell).reshape(scores.shape) * normal
        size = int(cell.max()) + 2
        laws = np.array(
            [
                np.bincount(cell, (share * (normal - upper)).ravel(), size)
                + np.bincount(cell + 1, (share * upper).ravel(), size)
                for share in (chances[:, None] * basis).T[:, :, None]
            ]
        )
        return laws * np.exp(-self.damping * np.arange(size)), origin

    def _transform(
        self, fails: Floats, pays: Floats, rest: Floats, origin: int
    ) -> NDArray[np.complex128]:
        """The transform of ``rest`` plus the large loans' loss, given their chances."""
        cells, steps = self.cells, self._steps
        # Damping leaves the loans independent, with lower chances.
        faded = fails * self._fades
        whole = pays + faded
        flipped = faded > pays
        chances = np.minimum(faded, pays) / whole
        # A loan that is likely to fail counts as lost, less the chance that it is repaid.
        shift = int(steps[flipped] @ self._counts[flipped].astype(np.int64)) + origin - self.start
        usual, unusual = np.where(flipped, fails, pays), np.where(flipped, pays, fails)
        scale = self._counts @ (-np.log1p(unusual / np.maximum(usual, 1e-300)) - np.log1p(-chances))
        signed = np.where(flipped, -steps, steps)
        law = np.bincount((np.arange(len(rest)) + shift) % cells, rest, cells)
        # The series is slow for chances near a half, so the largest such loans are added singly.
        slow = self._counts * (chances > 0.1)
        singly = np.diff(np.minimum(np.cumsum(slow), _ONE_BY_ONE), prepend=0)
        for row in np.repeat(np.flatnonzero(singly), singly[singly > 0].astype(int)):
            moved, by = law * chances[row], int(signed[row] % cells)
            law -= moved
            law[by:] += moved[: cells - by]
            law[:by] += moved[cells - by :]
        exponent = _log_transform(signed, chances, self._counts - singly, cells)
        alive = exponent.real > -40
        spectrum = np.fft.rfft(law) * alive
        spectrum[alive] *= np.exp(exponent[alive] + min(scale - self.damping * shift, 600))
        return spectrum


def _log_transform(
    steps: Whole, chances: Floats, counts: Floats, cells: int
) -> NDArray[np.complex128]:
    """The logarithm of the loans' joint transform, by Hipp's series: one FFT for any number."""
    places = steps % cells
    used = np.flatnonzero(np.bincount(places, minlength=1))
    powers, term = [], counts
    for order in range(1, _TERMS + 1):
        term = term * chances
        powers.append(np.bincount(places, term, 1)[used])
        if powers[-1].sum() * 2**order < 1e-13:
            break
    weights = _SERIES[: len(powers) + 1, : len(powers)] @ np.array(powers)
    multiples = np.arange(len(weights))[:, None] * used % cells
    return np.fft.rfft(np.bincount(multiples.ravel(), weights.ravel(), cells))
