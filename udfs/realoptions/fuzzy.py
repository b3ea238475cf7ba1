"""Fuzzy numbers: estimates given as a range with a most likely part.

The last axis of an array holds one number, as 1 point (crisp), 3 (low, likely, high) or
4 (core low, core high, left spread, right spread). A bare float is crisp.
"""

import numpy as np
from numpy.typing import ArrayLike

from realoptions.checks import (
    Floats,
    ShapeError,
    caution,
    finite,
    non_negative,
    one_of,
    positive,
    require,
)

SHAPES = ("triangle", "trapezoid")
MEANS = ("possibilistic", "ho-liao")
LAYOUTS = ("spreads", "corners")


def corners(number: ArrayLike, name: str = "number", layout: str = "spreads") -> Floats:
    """A fuzzy number's lowest point, core low, core high and highest point, on the last axis.

    ``name`` is what a refusal calls it. With ``layout`` "corners", 4 points are already these.
    """
    one_of("layout", layout, LAYOUTS)
    points = np.moveaxis(np.atleast_1d(np.asarray(number, dtype=float)), -1, 0)
    if len(points) not in (1, 3, 4):
        raise ShapeError(f"{name} must have 1, 3 or 4 points along a row, not {len(points)}")
    require(np.isfinite(points).all(axis=0), f"{name} must hold finite numbers")
    if len(points) == 1:
        return np.stack([points[0]] * 4, axis=-1)
    if len(points) == 3:
        low, likely, high = points
        require(
            (low <= likely) & (likely <= high),
            f"{name} must run low, likely, high, not {{low:g}}, {{likely:g}}, {{high:g}}",
            low=low,
            likely=likely,
            high=high,
        )
        return np.stack([low, likely, likely, high], axis=-1)
    rising = (np.diff(points, axis=0) >= 0).all(axis=0)
    quoted, values = "{a:g}, {b:g}, {c:g}, {d:g}", dict(zip("abcd", points, strict=True))
    if layout == "corners":
        require(rising, f"{name} must run from its lowest corner up, not {quoted}", **values)
        return np.moveaxis(points, 0, -1)
    low, high, left, right = points
    caution(
        rising & ((left < right) | (high > 0)),  # not the equal spreads round a loss
        f"{name} is read as core low, core high, left spread and right spread, but {quoted} rise "
        'as corners do; RO_FUZZYPAYOFF takes corners with layout "corners", and the others do not',
        **values,
    )
    require(
        low <= high,
        f"{name} has its core low {{low:g}} above its core high {{high:g}}",
        low=low,
        high=high,
    )
    spread = np.minimum(left, right)
    require(spread >= 0, f"{name} has a negative spread, {{spread:g}}", spread=spread)
    return np.stack([low - left, low, high, high + right], axis=-1)


def from_corners(points: Floats, shape: str) -> Floats:
    """The inverse of `corners`: 3 points for a "triangle" and 4 for a "trapezoid"."""
    if one_of("shape", shape, SHAPES) == "triangle":
        return points[..., [0, 1, 3]]
    lowest, low, high, highest = np.moveaxis(points, -1, 0)
    return np.stack([low, high, low - lowest, highest - high], axis=-1)


def mean_of_corners(points: Floats, method: str = "possibilistic") -> Floats:
    """`mean`, from `corners` that need not be in order."""
    ends, core = points[..., 0] + points[..., 3], points[..., 1] + points[..., 2]
    # Ho and Liao's weights cancel the likely point, which leaves the midpoint of the ends.
    return ends / 2 if method == "ho-liao" else core / 2 + (ends - core) / 6


def symmetric(value: ArrayLike, fuzziness: ArrayLike, shape: str = "triangle") -> Floats:
    """A fuzzy number that reaches ``fuzziness`` [fraction] × ``value`` to each side of ``value``.

    A "trapezoid" has the middle half of that range as its core.

    Examples
    --------
    >>> symmetric(200, 0.05).tolist(), symmetric(200, 0.05, "trapezoid").tolist()
    ([190.0, 200.0, 210.0], [195.0, 205.0, 5.0, 5.0])
    """
    centre = finite("value", value)
    reach = np.abs(centre) * non_negative("fuzziness", fuzziness)
    if one_of("shape", shape, SHAPES) == "triangle":
        return np.stack(np.broadcast_arrays(centre - reach, centre, centre + reach), axis=-1)
    half = reach / 2
    return np.stack([centre - half, centre + half, half, half], axis=-1)


def mean(number: ArrayLike, method: str = "possibilistic") -> Floats:
    """One crisp number to stand for a fuzzy one, in the same unit.

    Carlsson and Fullér's "possibilistic" mean of (a, b, α, β) is (a + b)/2 + (β − α)/6. The
    "ho-liao" mean of a triangle is ((1 − λ)c1 + c2 + λc3)/2, with λ = (c3 − c2)/(c3 − c1).

    Examples
    --------
    >>> float(mean([70, 100, 190])), float(mean([70, 100, 190], "ho-liao"))
    (110.0, 130.0)
    """
    points = corners(number)
    if one_of("method", method, MEANS) == "ho-liao":
        require(
            points[..., 1] == points[..., 2],
            "the ho-liao mean is for triangles; use possibilistic for a trapezoid",
        )
    return mean_of_corners(points, method)


def payoff_value(npv: ArrayLike, layout: str = "spreads") -> Floats:
    """The option value [money] of a fuzzy NPV [money], by the pay-off method.

    It is the share of the number's area above 0, times the possibilistic mean of max(NPV, 0).
    That counts the chance of a loss twice, so the value can be below the NPV's own `mean`; there is
    then a caution. ``layout`` is as in `corners`.

    References
    ----------
    Collan, Fullér and Mezei, "A fuzzy pay-off method for real option valuation", 2009.

    Examples
    --------
    >>> float(payoff_value([-60, 0, 60]))
    5.0
    """
    points = corners(npv, "npv", layout)
    lowest, low, high, highest = np.moveaxis(points, -1, 0)
    left_area, left_moment = _positive_part(lowest, low)
    right_area, right_moment = _positive_part(highest, high)
    area = (highest - lowest + high - low) / 2
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.where(lowest >= 0, 1.0, (right_area - left_area) / area)
    value = np.where(highest > 0, share * (left_moment + right_moment), 0.0)
    average = mean_of_corners(points)
    caution(
        (lowest < 0) & (value < 0.995 * average),
        "the pay-off method gives {value:.6g}, which is below the mean NPV of {average:.6g}; the "
        "right to go ahead is worth at least that mean",
        value=value,
        average=average,
    )
    return value[()]


def _positive_part(foot: Floats, top: Floats) -> tuple[Floats, Floats]:
    """∫ x⁺ dγ and ∫ γ x⁺ dγ along a side that runs from ``foot`` at γ = 0 to ``top`` at γ = 1."""
    with np.errstate(divide="ignore", invalid="ignore"):
        crossing = np.where(foot == top, 0.0, foot / (foot - top))
    start, end = np.where(foot < 0, crossing, 0.0), np.where(top < 0, crossing, 1.0)
    first, last = np.maximum(foot, 0.0), np.maximum(top, 0.0)
    moment = (first * (2 * start + end) + last * (start + 2 * end)) / 6
    return (end - start) * (first + last) / 2, (end - start) * moment


def volatility_from_cv(cv: ArrayLike, years: ArrayLike) -> Floats:
    """The volatility [fraction a year] that gives a lognormal value this spread: √(ln(cv² + 1)/T).

    ``cv`` is the value's standard deviation ÷ its mean after ``years``.

    Examples
    --------
    >>> round(float(volatility_from_cv(2**0.5, 25)), 4)
    0.2096
    """
    return np.sqrt(np.log1p(non_negative("cv", cv) ** 2) / positive("years", years))
