"""The latest errors' reasons and cautions, which a cell's value cannot carry."""

from collections import deque
from collections.abc import Sequence

from ro_udfs.cells import CellError

KEPT = 20
_reasons: deque[str] = deque(maxlen=KEPT)
_latest_cautions: list[str] = []


def _add(line: str) -> None:
    if line in _reasons:
        _reasons.remove(line)
    _reasons.appendleft(line)


def record(function: str, error: CellError) -> None:
    _add(f"{function} gave {error.code}: {error.reason}")


def record_cautions(function: str, cautions: Sequence[str]) -> None:
    """Note all of one call's cautions, which may be none."""
    _latest_cautions[:] = cautions
    for caution in cautions:
        _add(f"{function} gave a value, with a caution: {caution}")


def cautions() -> list[str]:
    """The cautions of the latest call."""
    return _latest_cautions.copy()


def recent() -> list[str]:
    """The latest reasons and cautions, newest first, each once."""
    return list(_reasons)


def clear() -> None:
    _reasons.clear()
    _latest_cautions.clear()
