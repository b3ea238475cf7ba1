"""A pool's loans given the common factor, and the quadrature over that factor.

The factor is a standard normal, and a high value is a bad year.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from realoptions._panels import gauss, spread
from realoptions._special import ndtr, owens_t
from realoptions.checks import Floats, require

REACH = 7.0  # deviations of the factor
_POINTS = 12
_MOST_PANELS = 600
_TO_BASIS = np.linalg.inv(np.polynomial.legendre.legvander(2 * gauss(_POINTS)[0] - 1, _POINTS - 1))


@dataclass(frozen=True)
class Loans:
    """Rows of like loans, by rising amount. ``amounts`` are what one default loses."""

    amounts: Floats
    chances: Floats
    copies: Floats
    correlation: float

    @cached_property
    def _scores(self) -> tuple[Floats, NDArray[np.intp]]:
        """The distinct chances as normal scores, and each row's place among them."""
        from scipy.special import ndtri

        distinct, places = np.unique(self.chances, return_inverse=True)
        return ndtri(distinct), places

    @cached_property
    def _negligible(self) -> float:
        return 1e-14 / float(self.copies.sum())

    @property
    def mean(self) -> float:
        return float((self.amounts * self.copies) @ self.chances)

    def given(self, factor: float) -> tuple[Floats, Floats]:
        """Each row's chances of default and of repayment, both to full precision."""
        scores, places = self._scores
        y = (scores + math.sqrt(self.correlation) * factor) / math.sqrt(1 - self.correlation)
        tail = ndtr(-np.abs(y))
        tail[tail < self._negligible] = 0.0
        likely, rest = y > 0, 1 - tail
        return np.where(likely, rest, tail)[places], np.where(likely, tail, rest)[places]

    def bounds(self, factor: float, rarity: float) -> tuple[float, float]:
        """Losses that are passed with a chance under e^-rarity each, by Bernstein's inequality."""
        fails, pays = self.given(factor)
        totals, down, up = self.amounts * self.copies, self.amounts * fails, self.amounts * pays
        mean, variance = totals @ fails, self.copies @ (down * up)

        def margin(jump: float) -> float:
            lead = jump * rarity / 3
            return lead + math.sqrt(lead * lead + 2 * variance * rarity)

        return (
            max(mean - margin((down * (pays > 0)).max()), totals @ (pays == 0)),
            min(mean + margin((up * (fails > 0)).max()), totals @ (fails > 0)),
        )

    def mean_beyond(self, factor: float) -> float:
        """E[loss; the factor is above ``factor``], by Owen's formula for two normals."""
        scores, places = self._scores
        rho, rest = math.sqrt(self.correlation), math.sqrt(1 - self.correlation)
        h, k = np.where(scores == 0, 1e-150, np.minimum(scores, 40)), -factor or 1e-150
        both = (ndtr(h) + ndtr(k) - (h * k < 0)) / 2
        both -= owens_t(h, (k / h - rho) / rest) + owens_t(k, (h / k - rho) / rest)
        return float((self.amounts * self.copies) @ both[places])


@dataclass(frozen=True)
class Panel:
    """A stretch of the factor, over which the loss's distribution is a polynomial in it."""

    low: float
    high: float
    flat: bool

    @property
    def nodes(self) -> Floats:
        return self.low + (self.high - self.low) * gauss(1 if self.flat else _POINTS)[0]

    def refined(self, pieces: int = 0) -> tuple[Floats, Floats]:
        """The chances of finer points, and the matrix that interpolates from the nodes to them."""
        width = self.high - self.low
        pieces = max(pieces, math.ceil(width), 2)
        places, weights = spread(np.linspace(0, 1, pieces + 1), gauss(8))
        chances = weights * width * np.exp(-0.5 * (self.low + width * places) ** 2)
        chances /= math.sqrt(2 * math.pi)
        if self.flat:
            return chances.sum(keepdims=True), np.ones((1, 1))
        return chances, np.polynomial.legendre.legvander(2 * places - 1, _POINTS - 1) @ _TO_BASIS

    @property
    def weights(self) -> Floats:
        chances, basis = self.refined()
        return chances @ basis


def panels(loans: Loans, low: float, high: float, counted: Floats, span: float) -> list[Panel]:
    """Halve the stretch until the ``counted`` loans' joint law moves little over each panel.

    The distance is Fisher's, which counts standard deviations whatever the amounts. A panel may
    cover ``span`` of a loan's own normal score, and twice that distance.
    """
    slope = math.sqrt(loans.correlation / (1 - loans.correlation))

    def angles(factor: float) -> Floats:
        return 2 * np.arctan2(*np.sqrt(loans.given(factor)))

    def split(a: float, b: float, at_a: Floats, at_b: Floats) -> Iterator[Panel]:
        moves = (at_b - at_a) ** 2
        chance, moved = ndtr(b) - ndtr(a), loans.copies @ moves
        size = max(math.sqrt(counted @ moves) / 2, slope * (b - a)) / span
        flat = chance * math.sqrt(moved) < 1e-12
        # The error goes as size^12, and a panel that is seldom reached may have more of it.
        if flat or size <= 1 or chance * min(moved, 1) * min(size, 4) ** _POINTS < 1e-4:
            yield Panel(a, b, flat)
            return
        middle = (a + b) / 2
        at_middle = angles(middle)
        yield from split(a, middle, at_a, at_middle)
        yield from split(middle, b, at_middle, at_b)

    found, work = [], 0.0
    for panel in split(low, high, angles(low), angles(high)):
        found.append(panel)
        work += len(panel.nodes) / _POINTS * (1 + len(counted) / 30_000)
        require(
            work <= _MOST_PANELS,
            "a correlation this near 100% is too much work for so many different default "
            "chances: use 100%, or 99% or less",
        )
    return found
