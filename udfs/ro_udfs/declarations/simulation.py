"""RO_LSM."""

from typing import Any

import numpy as np

from realoptions import lsm
from ro_udfs.common import KIND, OPTION, SEED
from ro_udfs.declaration import Category, Count, Example, Function, Shape, Word


def _lsm(show: str, **option: Any) -> Any:
    value, error = lsm.simulate(**option)
    if show == "both":
        return np.stack([value, error], axis=-1)
    return value if show == "value" else error


FUNCTIONS = (
    Function(
        name="RO_LSM",
        category=Category.PRICES,
        summary="Value of an option that may be used on many dates, by least-squares Monte Carlo "
        "simulation (Longstaff-Schwartz), or that estimate's standard error.",
        arguments=(
            KIND,
            *OPTION,
            Count(
                "dates_per_year",
                "How many times a year the option may be used.",
                low=1,
                high=lsm.MAX_DATES,
                default=lsm.DEFAULT_DATES_PER_YEAR,
            ),
            Count(
                "paths",
                "Simulated paths. Four times as many halve the error.",
                low=lsm.MIN_PATHS,
                high=lsm.MAX_PATHS,
                default=lsm.DEFAULT_PATHS,
            ),
            SEED,
            Word(
                "show",
                "The value, its standard error, or both side by side.",
                choices=("value", "error", "both"),
                default="value",
            ),
        ),
        compute=_lsm,
        returns={"value": Shape.VALUE, "error": Shape.VALUE, "both": Shape.ROW},
        # A range of terms is taken as a year each; the pricing module limits their true total.
        cost=lambda given: (
            2e-7
            * (given["paths"] + 2000)
            * min(given.get("years", 1) * given["dates_per_year"] + 1, lsm.MAX_DATES) ** 0.8
        ),
        # Longstaff and Schwartz's Table 1, first row.
        example=Example(("put", 36, 40, 1, 0.06, 0.2), 4.478, 0.01),
        notes="The option may be used today and on evenly spaced dates, the last at `years`. The "
        f"limits are {lsm.MAX_DATES:,} dates, and {lsm.MAX_WORK:,} paths × dates in one formula. "
        "For an option that may be used at any moment, `RO_DEFER` and `RO_ABANDON` are faster and "
        "more exact.",
    ),
)
