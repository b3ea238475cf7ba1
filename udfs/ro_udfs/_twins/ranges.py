"""Twins of the fuzzy functions, whose inputs are ranges of values."""

from collections.abc import Sequence

from realoptions.trees import DEFAULT_STEPS
from ro_udfs._twins import options
from ro_udfs._twins.arguments import Corners
from ro_udfs._twins.terms import (
    NO_TWIN,
    Like,
    Term,
    absolute,
    checked,
    exp,
    floor,
    larger,
    ln,
    normal,
    only,
    or_else,
    pick,
    row,
    smaller,
    sqrt,
    when,
)


def _mean(points: Sequence[Term]) -> Term:
    lowest, low, high, highest = points
    return lowest if lowest is highest else (lowest + highest) / 6 + (low + high) / 3


def symmetric(value: Term, fuzziness: Term, shape: Term) -> Term:
    reach = absolute(value) * fuzziness
    triangle = row(value - reach, value, value + reach)
    trapezoid = row(value - reach / 2, value + reach / 2, reach / 2, reach / 2)
    return pick(shape, {"triangle": triangle, "trapezoid": trapezoid})


def mean(number: Corners, method: Term) -> Term:
    lowest, low, high, highest = number.points
    midpoint = checked((lowest + highest) / 2, low.equals(high))
    return pick(method, {"possibilistic": _mean(number.points), "ho-liao": midpoint})


def volatility_from_cv(cv: Term, years: Term) -> Term:
    return sqrt(ln(1 + cv**2) / years)


@only("every form but the mean by method exact")
def option(
    side: int, spot: Corners, strike: Corners, years: Term, rate: Term, volatility: Corners,
    payout: Term, show: Term, method: Term, steps: Term,
) -> Term:  # fmt: skip
    s, k, v = spot.points, strike.points, volatility.points
    trapezoid = spot.trapezoid + strike.trapezoid + volatility.trapezoid > 0
    middle = _mean(s), _mean(k), years, rate, v[0], payout
    d1, d2 = options.d1_d2(*middle)
    # The spots and strikes from the worst case to the best.
    ordered = list(zip(s[::side], k[::-side], strict=True))
    paired = list(zip(s, k, strict=True))
    weights = exp(-payout * years) * normal(side * d1), exp(-rate * years) * normal(side * d2)
    # Half years round to the even step, as in the model.
    yearly = larger(floor(years + 0.5) - (years / 2 - floor(years / 2)).equals(0.25), 1)
    on_tree = method.equals("crr") + method.equals("brixton-crr") > 0
    count = or_else(steps, when(method.equals("crr"), DEFAULT_STEPS, yearly))
    as_printed = method.equals("brixton") + method.equals("brixton-crr") > 0

    points = []
    for worst_first, printed, swing in zip(ordered, paired, v, strict=True):
        price, cost = (when(as_printed, *pair) for pair in zip(printed, worst_first, strict=True))
        weighted = side * (weights[0] * price - weights[1] * cost)
        exact = options.european(side, price, cost, years, rate, swing, payout)
        tree = options.tree(side, price, cost, years, rate, v[0], payout, count)
        points.append(when(on_tree, tree, when(method.equals("exact"), exact, weighted)))

    uncertain = middle[0] * middle[1] * years * v[0] + method.equals("exact") > 0
    at_means = options.european(side, *middle)
    of_tree = when(trapezoid, _mean(points), (points[0] + points[3]) / 2)
    means: dict[str, Like] = {
        "bs": at_means,
        "brixton": at_means,
        "crr": of_tree,
        "brixton-crr": of_tree,
    }
    shown = pick(show, {"mean": pick(method, means)} | _shown(points, trapezoid, uncertain))
    # The printed pairing can put the corners out of order, which the model refuses.
    must_rise = method.equals("brixton") + method.equals("brixton-crr") * trapezoid
    rising = (points[0] <= points[1]) * (points[1] <= points[2]) * (points[2] <= points[3])
    known_method = on_tree + as_printed + method.equals("bs") + method.equals("exact") > 0
    crisp = when(method.equals("exact"), 1, 1 if v[0] is v[3] else v[0].equals(v[3]))
    return checked(when(when(must_rise, rising, 1), shown, NO_TWIN), known_method, crisp)


def _shown(points: Sequence[Term], trapezoid: Term, uncertain: Term) -> dict[str, Like]:
    lowest, low, high, highest = points
    number = when(
        trapezoid, row(low, high, low - lowest, highest - high), row(lowest, low, highest)
    )
    ends = (smaller(smaller(lowest, low), highest), larger(larger(lowest, low), highest))
    shown = {"number": number, "range": row(*(larger(end, 0) for end in ends))}
    return {word: when(uncertain, cells, NO_TWIN) for word, cells in shown.items()}


def payoff(npv: Corners, layout: Term) -> Term:
    """The share of the area above 0, times the possibilistic mean of that part."""
    lowest, low, high, highest = npv.points
    (left_area, left), (right_area, right) = _positive(lowest, low), _positive(highest, high)
    share = when(lowest >= 0, 1, 2 * (right_area - left_area) / (highest - lowest + high - low))
    value = when(highest > 0, share * (left + right), 0)
    return checked(value, pick(layout, {"spreads": 1, "corners": 1}))


def _positive(foot: Term, top: Term) -> tuple[Term, Term]:
    """The area and the moment of one side's part above 0."""
    crossing = when(foot.equals(top), 0, foot / (foot - top))
    start, end = when(foot < 0, crossing, 0), when(top < 0, crossing, 1)
    first, last = larger(foot, 0), larger(top, 0)
    moment = (first * (2 * start + end) + last * (start + 2 * end)) / 6
    return (end - start) * (first + last) / 2, (end - start) * moment
