"""Refusing inputs: which rows are bad, and why."""

import warnings
from collections.abc import Mapping
from contextvars import ContextVar
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

LARGEST = float(np.finfo(float).max)


class InputError(ValueError):
    """An input for which the model has no answer.

    ``bad`` marks the rows at fault, so that a caller can still price the others. It is None when
    the fault lies with the whole call.
    """

    def __init__(
        self,
        message: str,
        bad: NDArray[np.bool_] | None = None,
        values: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        self.bad = bad
        self._message = message
        self._values = values or {}
        super().__init__(self.reason(0 if bad is None else int(np.argmax(bad))))

    def reason(self, row: int) -> str:
        """The message, quoting the values at the flat index ``row``."""
        if not self._values:
            return self._message
        shape = () if self.bad is None else self.bad.shape
        quoted = {}
        for name, value in self._values.items():
            array = np.asarray(value)
            quoted[name] = (np.broadcast_to(array, shape) if shape else array).flat[row]
        return self._message.format(**quoted)


class ShapeError(InputError):
    """Series whose lengths do not fit together."""


def require(ok: ArrayLike, message: str, **values: ArrayLike) -> None:
    """Refuse the rows where ``ok`` is false. ``message`` quotes ``values`` as ``{name:g}``."""
    good = np.asarray(ok, dtype=bool)
    if good.all():
        return
    shape = np.broadcast_shapes(good.shape, *(np.shape(value) for value in values.values()))
    raise InputError(message, np.broadcast_to(~good, shape) if shape else None, values)


class Caution(UserWarning):
    """A result was given, but an input looks like a slip or the result is less exact than usual."""


# While this holds a list, cautions go there and give no warning. A spreadsheet shows no warnings.
gathered_cautions: ContextVar[list[str] | None] = ContextVar("gathered_cautions", default=None)


def caution(doubtful: ArrayLike, message: str, **values: ArrayLike) -> None:
    """Warn if any row is ``doubtful``. ``message`` quotes the first one's ``values``."""
    try:
        require(np.logical_not(doubtful), message, **values)
    except InputError as doubt:
        if (gathered := gathered_cautions.get()) is None:
            warnings.warn(str(doubt), Caution, stacklevel=3)
        else:
            gathered.append(str(doubt))


def all_between(array: Floats, low: float, high: float) -> bool:
    """Whether every value lies from ``low`` to ``high``. NaN does not."""
    # Read as integers, floats from 0 up keep their order and all others lie above them. That
    # settles the common case in one pass over the array instead of two.
    if low <= 0 <= high and array.view(np.uint64).max() <= np.float64(abs(high)).view(np.uint64):
        return True
    return bool(array.min() >= low and array.max() <= high)


def _bounded(name: str, value: ArrayLike, floor: float, rule: str) -> Floats:
    array = np.asarray(value, dtype=float)
    if array.size and not all_between(array, floor, LARGEST):
        ok = (array >= floor) & (array < np.inf)
        require(ok, f"{name} must be {rule}, not {{value:g}}", value=array)
    return array


def finite(name: str, value: ArrayLike) -> Floats:
    """``value`` as an array of finite floats."""
    return _bounded(name, value, -LARGEST, "a finite number")


def non_negative(name: str, value: ArrayLike) -> Floats:
    """``value`` as an array of finite floats, none below 0."""
    return _bounded(name, value, 0.0, "0 or more")


def positive(name: str, value: ArrayLike) -> Floats:
    """``value`` as an array of finite floats, all above 0."""
    return _bounded(name, value, 5e-324, "above 0")


def whole(name: str, value: float, low: int, high: int) -> int:
    """``value`` as an int from ``low`` to ``high``."""
    if not (low <= value <= high and value == int(value)):
        raise InputError(f"{name} must be a whole number from {low:,} to {high:,}, not {value}")
    return int(value)


def one_of(name: str, word: str, choices: Mapping[str, Any] | tuple[str, ...]) -> str:
    """``word``, if it is among ``choices``."""
    if word not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {word!r}")
    return word


def sign_of(kind: str) -> float:
    """+1 for a call and -1 for a put."""
    return 1.0 if one_of("kind", kind, ("call", "put")) == "call" else -1.0
