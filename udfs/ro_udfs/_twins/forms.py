"""A function's twin as a result, as the formula for one call, and as a LAMBDA."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ro_udfs._twins.arguments import Given, twin
from ro_udfs._twins.terms import ABSENT, NO_TWIN, Term, checked, known, smaller, when
from ro_udfs._twins.text import formula
from ro_udfs.arguments import read_cell
from ro_udfs.cells import CellError
from ro_udfs.declaration import Argument, Bounded, Function, Fuzzy, Series, Word


class Cells(NamedTuple):
    """An argument that is not typed into the call."""

    text: str  # needs no brackets round it
    height: int = 1
    width: int = 1
    # The text for slices of its rows and columns, if it is a range.
    part: Callable[[slice, slice], str] | None = None


def result(function: Function, arguments: Sequence[Any]) -> Any:
    """What the twin gives for cells' values: a float or a grid, with NaN for an error."""
    return _twin(function, arguments).value


def inline(function: Function, arguments: Sequence[Any]) -> str | None:
    """The formula for a call, or None. Each argument is ``Cells`` or what was typed."""
    term = _twin(function, arguments)
    return None if term.failed else formula(term)


def limits(function: Function) -> str:
    """The forms of the call that its twin covers, in words; empty if it covers all."""
    return str(getattr(getattr(function.twin, "func", function.twin), "only", ""))


def as_lambda(function: Function) -> str | None:
    """The formula of a defined name that can be called as the function is."""
    given = [_parameter(argument) for argument in function.arguments]
    # Here a range in place of one value would be mixed up with a series' or a fuzzy number's cells.
    count = math.prod(
        cells.height if isinstance(argument, Fuzzy) else cells.height * cells.width
        for argument, cells in zip(function.arguments, given, strict=True)
        if not isinstance(argument, Series)
    )
    term = checked(twin(function, given), known(count).equals(1))
    if term.failed:
        return None
    names = [f"_xl{'op' if a.optional else 'pm'}.{a.name}" for a in function.arguments]
    return f"_xlfn.LAMBDA({','.join(names)},{formula(term, lambda_body=True)})"


def _twin(function: Function, arguments: Sequence[Any]) -> Term:
    cells = [*arguments, *[None] * (len(function.arguments) - len(arguments))]
    pairs = list(zip(function.arguments, cells, strict=False))
    given = [_range(c) if isinstance(c, Cells) else _values(a, c) for a, c in pairs]
    # The ranges that broadcast.
    ranges = [
        (cells, (cells.height.value, 1.0 if isinstance(argument, Fuzzy) else cells.width.value))
        for argument, cells in zip(function.arguments, given, strict=True)
        if not isinstance(argument, Series)
    ]
    shapes = {shape for _, shape in ranges} - {(1, 1)}
    sizes = [{shape[axis] for shape in shapes} - {1} for axis in (0, 1)]
    has_series = len(ranges) < len(given)
    if len(cells) > len(given) or max(map(len, sizes)) > 1 or (shapes and has_series):
        return NO_TWIN
    if len(shapes) > 1:
        # Gnumeric's functions, unlike its operators, do not spread a row against a column.
        zeros = sum(
            Term("*", known(0), Term("ISNUMBER", c.whole)) for c, s in ranges if s in shapes
        )
        if any(isinstance(cell, Cells) for cell in cells):
            given = [_spread(cells, known(zeros)) for cells in given]
    return twin(function, given)


def _spread(given: Given, zeros: Term) -> Given:
    if not given.whole.many:
        return given
    # Adding to a blank would make it 0, so here it is an error.
    spread = [
        Term("IF", Term("ISNUMBER", c), c, Term("#NUM!")) + zeros
        for c in (given.whole, *given.columns)
    ]
    return given._replace(whole=spread[0], blank=known(0), columns=spread[1:])


def _values(argument: Argument, cells: Any) -> Given:
    rows = cells if isinstance(cells, list) else [[cells]]
    grid = np.array([[_number(argument, cell) for cell in row] for row in rows])
    height, width = grid.shape
    whole = known(grid)
    if isinstance(argument, Word) and not whole.failed:
        whole = NO_TWIN if grid.size > 1 else known(argument.choices[int(whole.value)])
    flat = grid.reshape(1, -1)
    along = [flat, flat[:, :-1], flat[:, 1:], np.arange(1.0, grid.size + 1)[None]]
    columns = _first_four([known(grid[:, [place]]) for place in range(min(width, 4))])
    return Given(whole, known(0), known(height), known(width), columns, list(map(known, along)))


def _first_four(columns: list[Term]) -> list[Term]:
    return (columns + columns[-1:] * 3)[:4]


def _number(argument: Argument, cell: Any) -> float:
    number = read_cell(argument, cell)
    if isinstance(number, CellError):
        return math.nan
    return number if math.isfinite(number) else ABSENT


def _range(cells: Cells) -> Given:
    text, height, width, part = cells
    size, everything = height * width, slice(None)
    whole = Term(text, many=size > 1)

    def piece(rows: slice, columns: slice, many: bool) -> Term:
        return Term(part(rows, columns), many=many) if part else NO_TWIN

    pieces = (piece(everything, slice(at, at + 1), height > 1) for at in range(min(width, 4)))
    columns = _first_four(list(pieces) if width > 1 else [whole])
    ends = [slice(None, -1), slice(1, None)] if size > 1 else [everything] * 2
    along = [whole] + [
        piece(*((end, everything) if height > 1 else (everything, end)), size > 2) for end in ends
    ]
    along = [Term("TRANSPOSE", term) if height > 1 and not term.failed else term for term in along]
    places = known(np.arange(1.0, size + 1)[None])
    return Given(whole, whole.equals(""), known(height), known(width), columns, [*along, places])


def _parameter(argument: Argument) -> Given:
    name = f"_xlpm.{argument.name}"
    whole = Term(name)
    height, width = Term("ROWS", whole), Term("COLUMNS", whole)
    blank = whole.equals("")
    if argument.optional:
        omitted = Term("_xlfn.ISOMITTED", whole)
        whole = when(
            omitted, 0 if isinstance(argument, Bounded) and argument.default == 0 else "", whole
        )
        blank, height, width = whole.equals(""), Term("ROWS", whole), Term("COLUMNS", whole)
    columns = [
        when(width.equals(1), whole, Term("INDEX", whole, known(1), smaller(place, width)))
        for place in (1, 2, 3, 4)
    ]
    flat = Term("_xlfn.TOROW", whole, many=True)
    ends = [Term("_xlfn.DROP", flat, known(0), known(end)) for end in (-1, 1)]
    places = Term("_xlfn.SEQUENCE", known(1), height * width, many=True)
    return Given(whole, blank, height, width, columns, [flat, *ends, places])
