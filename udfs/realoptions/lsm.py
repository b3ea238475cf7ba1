"""Least-squares Monte Carlo for a call or put that may be used on evenly spaced dates.

References
----------
Longstaff and Schwartz (2001); Rasmussen (2005) for the control variate.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from realoptions import black_scholes
from realoptions.checks import Floats, caution, require

DEFAULT_DATES_PER_YEAR = 50
DEFAULT_PATHS = 10_000
MIN_PATHS, MAX_PATHS = 1_000, 1_000_000
MAX_DATES = 5_000
MAX_WORK = 200_000_000  # paths × dates, over all rows
_DATE_WORK = 2_000  # what a date costs in itself, in paths
_MOST_FITS = 100  # with more dates than this, the rule is fitted on only some
_FEW_FITS = 40
_DEGREE = 4
_FEWEST_TO_FIT = 30


def simulate(
    kind: str,
    spot: ArrayLike,
    strike: ArrayLike,
    years: ArrayLike,
    rate: ArrayLike,
    volatility: ArrayLike,
    payout: ArrayLike = 0.0,
    dates_per_year: int = DEFAULT_DATES_PER_YEAR,
    paths: int = DEFAULT_PATHS,
    seed: int = 0,
) -> tuple[Floats, Floats]:
    """The option's value and the standard error of that estimate.

    The rule for exercising is fitted on one set of paths and valued on another, so it has no
    foresight. Only what early exercise adds to the European value is simulated, on mirrored pairs
    of paths. Every row uses the same random numbers.

    Parameters
    ----------
    kind : {"call", "put"}
    spot, strike : array_like
        The asset's value today and the amount it is exchanged for [money].
    years : array_like
        Time to expiry [years].
    rate, volatility, payout : array_like
        Risk-free rate, volatility and yield lost by waiting, all continuous [fraction a year].
    dates_per_year : int
        The option may be used today and on ``years`` × this many dates, rounded up.
    paths : int
        Paths in each of the two sets.
    seed : int
        Starts the random numbers.

    Returns
    -------
    value, error : float or ndarray
        Both [money].

    Examples
    --------
    >>> value, error = simulate("put", 36, 40, 1, 0.06, 0.2)
    >>> bool(abs(value - 4.478) < 3 * error < 0.01)
    True
    """
    option = spot, strike, years, rate, volatility, payout
    european = np.asarray(black_scholes.value(kind, *option))
    s, k, t, r, v, q = np.broadcast_arrays(*(np.asarray(part, dtype=float) for part in option))
    dates = _dates(t, dates_per_year, paths)
    if kind == "call":  # as the put with the roles swapped, whose payoff is bounded
        s, k, r, q = k, s, q, r
    premium, error = np.zeros(s.shape), np.zeros(s.shape)
    early = ((r > 0) | (q < r)) & (dates > 1) & (k > 0)
    with np.errstate(all="ignore"):
        for row in map(tuple, np.argwhere(early)):
            put = _Put(s[row] / k[row], t[row], r[row], v[row], q[row], int(dates[row]))
            premium[row], error[row] = k[row] * put.premium((paths + 1) // 2, seed)
    waiting = european + premium
    # Where exercising today is clearly best, nothing about the value is uncertain.
    value, error = np.maximum(waiting, k - s), np.where(k - s > waiting + 4 * error, 0.0, error)
    caution(
        error > 0.02 * value,
        "the value {value:.4g} has a standard error of {error:.2g}; use more paths",
        value=value,
        error=error,
    )
    return value[()], error[()]


def _dates(years: Floats, dates_per_year: int, paths: int) -> Floats:
    require(dates_per_year >= 1, f"dates_per_year must be 1 or more, not {dates_per_year}")
    require(
        MIN_PATHS <= paths <= MAX_PATHS,
        f"paths must be from {MIN_PATHS:,} to {MAX_PATHS:,}, not {paths:,}",
    )
    dates = np.ceil(years * dates_per_year * (1 - 1e-12))
    require(
        dates <= MAX_DATES,
        f"years times dates_per_year makes {{dates:,.0f}} dates, and the most is {MAX_DATES:,}",
        dates=dates,
    )
    work = dates.sum() * max(paths, _DATE_WORK)
    require(
        work <= MAX_WORK,
        f"paths times dates comes to {work:,.0f} over all rows, and the most is {MAX_WORK:,}; "
        "use fewer paths, dates or rows",
    )
    return dates


@dataclass(frozen=True)
class _Fit:
    """What waiting adds to the European value, as a polynomial in the spot."""

    low: float
    high: float
    coefficients: NDArray[np.floating]

    @staticmethod
    def of(spots: Floats, outcomes: Floats) -> "_Fit":
        low, high = spots.min(), spots.max()
        degree = _DEGREE if len(spots) >= _FEWEST_TO_FIT else 0
        basis = np.polynomial.chebyshev.chebvander(_scaled(spots, low, high), degree)
        return _Fit(low, high, np.linalg.lstsq(basis.T @ basis, outcomes @ basis, rcond=1e-12)[0])

    def __call__(self, spots: Floats) -> NDArray[np.floating]:
        places = _scaled(spots, self.low, self.high)
        return np.polynomial.chebyshev.chebval(places, self.coefficients)


def _scaled(spots: Floats, low: float, high: float) -> Floats:
    return np.clip((2 * spots - low - high) / max(high - low, 1e-300), -1.0, 1.0)


@dataclass(frozen=True)
class _Put:
    """A put with a strike of 1."""

    spot: float
    years: float
    rate: float
    volatility: float
    payout: float
    dates: int

    def premium(self, pairs: int, seed: int) -> Floats:
        """What exercise after today adds to the European value, and its standard error.

        The first half of the paths fits the rule, and the second values it. A Brownian bridge
        draws each date from the one after it, so only two are held in memory.
        """
        generator = np.random.default_rng(seed)
        outcomes, region = np.zeros(4 * pairs), None
        motion, shocks = generator.standard_normal((2, 2, pairs)).swapaxes(0, 1)
        motion = motion * math.sqrt(self.years)
        logs = self._logs(motion, self.dates)
        for later, date in pairwise(self._fitting_dates()):
            pull = date / later
            motion = pull * motion + shocks * math.sqrt(pull * (later - date) * self.step)
            shocks = generator.standard_normal((2, pairs))
            logs, later_logs = self._logs(motion, date), logs
            if region and later > date + 1:
                rows, dates, spots = self._entries(generator, logs, later_logs, date, later, region)
                gains = self._gains(spots, dates)
                outcomes[rows[gains > 0]] = gains[gains > 0]

            rows = np.flatnonzero(logs < 0)
            spots = np.exp(logs[rows])
            gains = self._gains(spots, date)
            ahead = gains > 0
            rows, spots, gains = rows[ahead], spots[ahead], gains[ahead]
            fitting = slice(int(np.searchsorted(rows, 2 * pairs)))
            if fitting.stop:
                advantage = gains - _Fit.of(spots[fitting], outcomes[rows[fitting]])(spots)
                outcomes[rows[advantage > 0]] = gains[advantage > 0]
                if self.dates > _MOST_FITS:
                    region = self._region(logs[rows[fitting]], advantage[fitting], 2 * pairs)
        means = outcomes[2 * pairs :].reshape(2, pairs).mean(axis=0)
        return np.array([means.mean(), (means - means[0]).std(ddof=1) / math.sqrt(pairs)])

    @property
    def step(self) -> float:
        return self.years / self.dates

    def _fitting_dates(self) -> list[int]:
        """From expiry to the first date: all, or some that crowd towards both ends."""
        count = self.dates if self.dates <= _MOST_FITS else _FEW_FITS
        skipped = np.rint((self.dates - count) * np.sin(np.linspace(0, np.pi / 2, count)) ** 2)
        return [1 + place + int(skipped[place]) for place in reversed(range(count))]

    def _logs(self, motion: Floats, date: int) -> Floats:
        """The log spots of each set's paths and their mirror images."""
        drift = self.rate - self.payout - 0.5 * self.volatility**2
        shocks = np.hstack([motion, -motion]).ravel() * self.volatility
        return shocks + (np.log(self.spot) + drift * date * self.step)

    def _gains(self, spots: Floats, dates: ArrayLike) -> Floats:
        """By how much exercise beats the European value, in today's money."""
        now = np.multiply(dates, self.step)
        left = self.years - now
        asset, cash = spots * np.exp(-self.payout * left), np.exp(-self.rate * left)
        european = black_scholes.black(-1.0, asset, cash, self.volatility * np.sqrt(left))
        return (1 - spots - european) * np.exp(-self.rate * now)

    def _region(self, logs: Floats, advantage: Floats, paths: int) -> tuple[float, float] | None:
        """The one range of log spots in which exercise gains most, by the fitted rule."""
        order = np.argsort(logs)
        totals = np.append(0.0, np.cumsum(advantage[order]))
        # Only at a negative rate can the spot be too low to exercise.
        start = np.minimum.accumulate(totals) if self.rate < 0 else 0.0
        end = int(np.argmax(totals - start))
        if not end:
            return None
        if end == paths and self.rate > 0:
            # No path shows the region's top. Above this, the payout outweighs the interest.
            return -np.inf, math.log(self.rate / max(self.rate, self.payout))
        low = logs[order[np.argmin(totals[:end])]] if self.rate < 0 else -np.inf
        return low, logs[order[end - 1]]

    def _entries(
        self,
        generator: np.random.Generator,
        logs: Floats,
        later_logs: Floats,
        date: int,
        later: int,
        region: tuple[float, float],
    ) -> tuple[NDArray[np.intp], Floats, Floats]:
        """The paths that are in ``region`` on a date between two others: when first, and where."""
        low, high = region
        variance = self.volatility**2 * self.step
        # A bridge with both ends this far above the region has one chance in 20,000 to reach it.
        clear = np.maximum(logs - high, 0) * np.maximum(later_logs - high, 0)
        rows = np.flatnonzero(~(clear > 5 * variance * (later - date)))
        now, end = logs[rows], later_logs[rows]
        dates, entered = np.zeros((2, logs.size))
        for passed, left in enumerate(range(later - date, 1, -1), 1):
            now += (end - now) / left
            now += generator.standard_normal(rows.size) * math.sqrt(variance * (1 - 1 / left))
            inside = np.flatnonzero((now <= high) & (now >= low))
            dates[rows[inside]], entered[rows[inside]] = date + passed, now[inside]
            now[inside] = np.nan
            if passed % 8 == 1:  # dropping the finished paths costs more than one date's draws
                waiting = ~np.isnan(now)
                rows, now, end = rows[waiting], now[waiting], end[waiting]
        rows = np.flatnonzero(dates)
        return rows, dates[rows], np.exp(entered[rows])
