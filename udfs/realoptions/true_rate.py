"""The true yearly rate of any run of payments."""

import math

import numpy as np
from numpy.typing import ArrayLike

from realoptions.checks import InputError, caution, finite, non_negative, one_of, positive, require

# Values of ln(1 + i) between which to look for roots.
_GRID = np.geomspace(1e-10, 30, 240)


def true_rate(
    received: float,
    payments: ArrayLike,
    per_year: float = 12,
    first_period: float = 1.0,
    show: str = "nominal",
) -> float:
    """The yearly rate at which ``payments`` are worth what was ``received``.

    A first period of t whole periods and a fraction f discounts payment k, from 0, by
    (1 + f i)(1 + i)^(t + k), as in Appendix J of the United States' Regulation Z. Money paid back
    to the borrower can give two roots, and the one above 0 is taken.

    Parameters
    ----------
    received : float
        The loan, less all that is taken or held back at the start. [money]
    payments : array_like
        What the borrower pays, a period apart; below 0 where she is paid. [money]
    per_year : float
        Periods in a year.
    first_period : float
        The time to the first payment. [periods]
    show : {'nominal', 'effective'}
        i times ``per_year``, or compounded over a year.

    Examples
    --------
    >>> round(true_rate(850, [300, 300, 300, 97]), 4)
    0.9199
    """
    from scipy.optimize import brentq

    one_of("show", show, ("nominal", "effective"))
    positive("received", received)
    positive("per_year", per_year)
    paid = np.atleast_1d(finite("payments", payments))
    require(paid.ndim == 1, "payments must be one list of amounts")
    require((paid > 0).any(), "payments are what the borrower pays, so give them as above 0")
    periods, odd = divmod(float(non_negative("first_period", first_period)), 1)
    size = max(received, np.abs(paid).max())
    times, flows, lent = periods + np.flatnonzero(paid), paid[paid != 0] / size, received / size

    def excess(x: float) -> float:
        # Scaled below 0, where late payments would overflow.
        scale = min(x, 0.0) * times[-1]
        worth = flows @ np.exp(scale - x * times)
        return float(worth - lent * (1 + odd * math.expm1(x)) * math.exp(scale))

    def roots(side: float) -> list[float]:
        points = side * (_GRID if (flows < 0).any() else _GRID[[0, -1]])
        points = points if free else np.append(0.0, points)
        above = np.array([excess(x) > 0 for x in points])
        crossings = np.flatnonzero(above[1:] != above[:-1])
        return [brentq(excess, *points[k : k + 2], xtol=1e-17, maxiter=500) for k in crossings]

    cost = math.fsum(flows) - lent
    free = abs(cost) <= 1e-14 * np.abs(flows).sum()
    found = roots(1.0)
    if len(found) > 1:
        listed = " and ".join(f"{per_year * math.expm1(x):.2%}" for x in found[:2])
        raise InputError(f"these payments have more than one true rate, such as {listed}")
    found = found or ([0.0] if free else roots(-1.0) if cost < 0 else [])
    require(bool(found), "no rate makes these payments worth what was received; check their sizes")
    caution(
        found[0] < 0,
        f"the payments add up to less than the {received:,.2f} received, so the rate is below 0; "
        "check that every payment is listed",
    )
    if show == "nominal":
        return per_year * math.expm1(found[0])
    require(per_year * found[0] < 700, "the effective rate is too large to show; use nominal")
    return math.expm1(per_year * found[0])
