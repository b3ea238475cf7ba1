"""pandas arguments: a Series is a column, and labels decide which values go together."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from realoptions.checks import caution
from ro_udfs.arguments import Refused
from ro_udfs.cells import VALUE, CellError
from ro_udfs.declaration import Argument, Function, Fuzzy, Series

_ROWS = "results"  # the axis that the result shares


def call_by_label(
    function: Function, cells: list[Any], run: Callable[[Function, list[Any]], Any]
) -> Any:
    """``run`` on the arguments' values, paired by label, and its result labelled in turn."""
    pairs = list(zip(function.arguments, cells, strict=True))
    blocks = [c for a, c in pairs if isinstance(a, Series) and _is_block(a, c)]
    leaders: dict[str, tuple[str, pd.Index]] = {}
    axes = [_axis(argument, cell, blocks) for argument, cell in pairs]
    cells = [
        _aligned(argument.name, cell, *leaders.setdefault(axis, (argument.name, cell.index)))
        if axis is not None
        else cell
        for (argument, cell), axis in zip(pairs, axes, strict=True)
    ]
    columns = [a == _ROWS and isinstance(c, pd.Series) for a, c in zip(axes, cells, strict=True)]
    if not any(columns):
        return run(function, cells)
    index = leaders[_ROWS][1]
    if index.empty:
        return pd.Series(index=index, dtype=float, name=function.name)
    cells = [
        _values(cell)[:, None] if column else _beside_a_column(argument, cell)
        for argument, cell, column in zip(function.arguments, cells, columns, strict=True)
    ]
    return _labelled(function.name, run(function, cells), index)


def _is_block(argument: Series, cell: Any) -> bool:
    return argument.block and isinstance(cell, pd.DataFrame) and cell.shape[1] > 1


def _axis(argument: Argument, cell: Any, blocks: list[pd.DataFrame]) -> str | None:
    """What the cell's index labels. Arguments on one axis must have the same labels."""
    if not isinstance(cell, (pd.Series, pd.DataFrame)):
        return None
    if not isinstance(argument, Series):
        return None if isinstance(cell, pd.DataFrame) and len(cell) == 1 else _ROWS
    if argument.block and any(cell is b or set(cell.index) == set(b.index) for b in blocks):
        return _ROWS
    # One value stands for a whole series.
    return argument.along if len(cell) > 1 else None


def _aligned(name: str, cell: Any, leader: str, index: pd.Index) -> Any:
    if cell.index.equals(index):
        return cell
    if not (index.is_unique and cell.index.is_unique):
        raise _mismatch(leader, name, "a label is repeated")
    for owner, one, other in ((leader, index, cell.index), (name, cell.index, index)):
        present = set(other)
        if extra := [label for label in one.tolist() if label not in present]:
            raise _mismatch(leader, name, f"only {owner} has the label {extra[0]!r}")
    return cell.reindex(index)


def _mismatch(one: str, other: str, fault: str) -> Refused:
    reason = (
        f"{one} and {other} cannot be paired by index: {fault}. Give them the same index, or "
        "use .to_numpy() to pair them by position"
    )
    # Assigned to a column, the error alone would show its code and not its reason.
    caution(True, reason)
    return Refused(VALUE, reason)


def _values(column: pd.Series) -> Any:
    """Missing values as NaN, which spoils the row: None would take an argument's default."""
    if column.dtype.kind in "fiu":
        return column.to_numpy(float, na_value=math.nan)
    return column.astype(object).where(column.notna(), math.nan).to_numpy()


def _beside_a_column(argument: Argument, cell: Any) -> Any:
    """A flat list or array pairs with a Series by position, as it does in pandas."""
    if isinstance(argument, (Series, Fuzzy)):
        return cell
    if isinstance(cell, (list, tuple, range)) and not any(map(np.ndim, cell[:1])):
        return [[value] for value in cell]
    return cell[:, None] if isinstance(cell, np.ndarray) and cell.ndim == 1 else cell


def _labelled(name: str, result: Any, index: pd.Index) -> Any:
    if isinstance(result, CellError) and len(index) > 1:
        return result
    grid = np.atleast_2d(result)
    if len(grid) != len(index):
        raise Refused(VALUE, f"the result has {len(grid):,} rows, and the index {len(index):,}")
    if grid.dtype == object:
        bad = np.vectorize(lambda cell: isinstance(cell, CellError), otypes=[bool])(grid)
        if rows := np.flatnonzero(bad.any(axis=1)).tolist():
            first = grid[rows[0]][bad[rows[0]]][0]
            caution(
                True,
                f"{len(rows):,} of {len(index):,} rows gave NaN. The first is "
                f"{index[rows[:1]].tolist()[0]!r}: {first.reason}",
            )
        grid = np.where(bad | (grid == ""), math.nan, grid)
    if grid.shape[1] == 1:
        return pd.Series(grid[:, 0], index, name=name).infer_objects()
    return pd.DataFrame(grid, index).infer_objects()
