"""What reading a survey gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Match:
    """The column that a field was read from."""

    field: str  # one of those that --map takes
    header: str
    column: str  # its letter, as a spreadsheet shows it
    period: str  # daily, weekly, monthly, "as column D says" and so on; "" for the household
    factor: float  # yearly amount ÷ amount in the file; only the unit, where periods differ by row


@dataclass(frozen=True)
class Skipped:
    """A cell that could not be read, whose row was left out."""

    row: int
    column: str  # its letter and header
    value: str
    reason: str
    file: str = ""  # where it is not in the survey's own table


@dataclass(frozen=True, eq=False)
class Survey:
    """Households and their yearly amounts, with an account of how the file was read."""

    source: str
    households: Sequence[str]
    rows: Sequence[int]  # each household's row in the file, counted from 1
    income_before: NDArray[np.float64]
    income_after: NDArray[np.float64]
    fuel_saved: NDArray[np.float64]
    matches: Sequence[Match]
    skipped: Sequence[Skipped]
    notes: list[str]
    warnings: list[str]
    # "two": before and after. "one": the present income, which is in both arrays. "none": both
    # hold 0. "extra": only the rise is known, which is in income_after, and income_before holds 0.
    incomes: Literal["two", "one", "none", "extra"] = "two"
    fuel_measured: bool = False  # fuel_saved is a cost before less a cost after, not a whole cost
    debts: NDArray[np.float64] | None = None  # payments on other loans, a year
    spending: NDArray[np.float64] | None = None  # all living costs, fuel among them, a year
    weights: NDArray[np.float64] | None = None  # each above 0
    groups: Sequence[str] | None = None  # each household's value under --by
    group_header: str = ""
    control: "Survey | None" = None  # the households that --control took out; nothing is subtracted
    control_label: str = ""  # such as "group = Control"
