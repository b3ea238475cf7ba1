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
    smaller,
    when,
)
from ro_udfs.declaration import Argument, Bounded, Count, Function, Fuzzy, Number, Series, Word


class Given(NamedTuple):
    """One argument's cells. Terms that are known hold NaN for a cell that is no number."""

    whole: Term
    blank: Term
    height: Term
    width: Term
    columns: Sequence[Term]  # the first four; past its width, any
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
    named = {
        argument.name: _read(argument, cells, conditions)
        for argument, cells in zip(function.arguments, given, strict=True)
    }
    return checked(function.twin(**named), *conditions)


def _read(argument: Argument, given: Given, conditions: list[Like]) -> Any:
    if isinstance(argument, Fuzzy):
        return _corners(argument, given, conditions)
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


def _corners(argument: Fuzzy, given: Given, conditions: list[Like]) -> Corners:
    a, b, c, d = given.columns
    crisp, three, four = (given.width.equals(width) for width in (1, 3, 4))
    valid = [_within(argument, column) for column in given.columns]
    triangle = valid[1] * valid[2] * (a <= b) * (b <= c)
    trapezoid = valid[1] * valid[2] * valid[3] * (a <= b) * (smaller(c, d) >= 0)
    conditions += [valid[0], when(crisp, 1, when(three, triangle, when(four, trapezoid, 0)))]
    points = (
        when(four, a - c, a),
        when(three, b, a),
        when(crisp, a, b),
        when(crisp, a, when(three, c, b + d)),
    )
    if argument.low == 0:
        conditions.append(when(four, a >= c, 1))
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
