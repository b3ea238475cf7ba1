"""How a twin reads its arguments: with the declaration's defaults and limits."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ro_udfs._twins.terms import (
    ABSENT,
    NO_TWIN,
    Like,
    Term,
    checked,
    is_whole,
    known,
    larger,
    least,
    when,
)
from ro_udfs.declaration import Argument, Bounded, Count, Function, Fuzzy, Number, Series, Word


class Given(NamedTuple):
    """One argument's cells. Terms that are known hold NaN for a cell that is no number."""

    whole: Term
    blank: Term
    height: Term
    width: Term
    columns: Sequence[Term]  # the first four; past its width, the last
    along: Sequence[Term]  # as a row: all, all but the last, all but the first, and 1, 2, 3…


class Corners(NamedTuple):
    """A fuzzy number."""

    points: tuple[Term, ...]  # lowest, core low, core high, highest
    trapezoid: Term


class Row(NamedTuple):
    """A series."""

    cells: Term
    earlier: Term
    later: Term
    places: Term
    size: Term


def twin(function: Function, given: Sequence[Given]) -> Term:
    """The function's twin, which gives #NUM! outside the declared limits."""
    if function.twin is None:
        return NO_TWIN
    conditions: list[Like] = []
    named: dict[str, Any] = {}
    # Backwards, since a fuzzy number is read by the layout that follows it.
    for argument, cells in reversed(list(zip(function.arguments, given, strict=True))):
        if isinstance(argument, Fuzzy):
            layout = named.get("layout", known("spreads"))
            named[argument.name] = _corners(argument, cells, conditions, layout)
        else:
            named[argument.name] = _read(argument, cells, conditions)
    return checked(function.twin(**named), *reversed(conditions))


def _read(argument: Argument, given: Given, conditions: list[Like]) -> Any:
    if isinstance(argument, Series):
        return _row(argument, given, conditions)
    cell = given.whole
    if isinstance(argument, Word):
        word = cell if cell.value is not None else Term("LOWER", Term("TRIM", cell))
        return when(given.blank, argument.default, word) if argument.optional else word
    assert isinstance(argument, Bounded)
    allowed, number = _within(argument, cell), cell
    special = [(given.blank, argument.default)] if argument.optional else []
    if isinstance(argument, Number) and cell.value is None:
        special += [(cell.equals(word), meant) for word, meant in argument.words.items()]
    for test, meant in special:
        allowed = when(test, 1, allowed)
        # A blank cell is 0 already.
        if meant != 0 or test.value is not None:
            number = when(
                test, ABSENT if meant is None or not math.isfinite(meant) else meant, number
            )
    conditions.append(allowed)
    return number


def _within(argument: Bounded, cell: Term) -> Term:
    if cell.value is not None:
        return cell.equals(cell)  # known cells were checked as they were read
    test = Term("ISNUMBER", cell) * _limits(argument, cell, cell)
    return test * is_whole(cell) if isinstance(argument, Count) else test


def _limits(argument: Bounded, lowest: Term, highest: Term) -> Term:
    test = known(1)
    if math.isfinite(argument.low):
        test *= lowest > argument.low if argument.above else lowest >= argument.low
    if math.isfinite(argument.high):
        test *= highest < argument.high if argument.below else highest <= argument.high
    return test


def _corners(argument: Fuzzy, given: Given, conditions: list[Like], layout: Term) -> Corners:
    a, b, c, d = given.columns
    crisp, three, four = (given.width.equals(width) for width in (1, 3, 4))
    spreads = when(layout.equals("spreads"), four, 0)
    lowest, low, high, highest = points = (
        when(spreads, a - c, a),
        when(spreads, a, b),
        when(three + spreads, b, c),
        when(spreads, b + d, d),
    )
    numbers = [_within(argument, column) for column in dict.fromkeys(given.columns)]
    rising = (lowest <= low) * (low <= high) * (high <= highest) * (three + four)
    conditions += [*numbers, when(crisp, 1, rising)]
    if argument.low == 0:
        conditions.append(when(spreads, lowest >= 0, 1))
    return Corners(points, four)


def _row(argument: Series, given: Given, conditions: list[Like]) -> Row:
    cells, earlier, later, places = given.along
    size = larger(given.height, given.width)
    filled = size if cells.value is not None else Term("COUNT", given.whole)
    # Blocks, and series with blanks, have no twin.
    conditions.append(
        when(filled.equals(size) * size.equals(given.height * given.width), 1, NO_TWIN)
    )
    conditions.append((size >= argument.shortest) * _limits(argument, least(cells), -least(-cells)))
    return Row(cells, earlier, later, places, size)
