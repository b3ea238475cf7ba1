"""RO_CRR."""

from collections.abc import Mapping
from typing import Any

from realoptions import trees
from ro_udfs._twins import options
from ro_udfs.common import KIND, OPTION, STYLE
from ro_udfs.declaration import Category, Count, Example, Function, Shape, Word

STEPS = Count(
    "steps",
    "Steps in the whole tree. More are slower and more exact.",
    low=1,
    high=trees.MAX_STEPS,
    default=trees.DEFAULT_STEPS,
)


def _crr(show: str, **option: Any) -> Any:
    return trees.crr(**option) if show == "value" else trees.crr_table(**option, show=show)


def _cost(settings: Mapping[str, Any]) -> float:
    if settings["show"] != "value":
        return 1e-6 * min(settings["steps"], trees.MAX_TABLE_STEPS) ** 2
    return 1e-9 * (settings["steps"] + 50) ** 2 if settings["style"] == "american" else 4e-6


FUNCTIONS = (
    Function(
        name="RO_CRR",
        category=Category.PRICES,
        summary="An option's value on a Cox-Ross-Rubinstein binomial tree, European or American, "
        "or the tree itself.",
        arguments=(
            KIND,
            *OPTION,
            STEPS,
            STYLE,
            Word(
                "show",
                "The option's value today, or the whole tree of prices, values or decisions.",
                choices=("value", *trees.TABLES),
                default="value",
            ),
        ),
        compute=_crr,
        twin=options.crr,
        returns={"value": Shape.VALUE} | dict.fromkeys(trees.TABLES, Shape.TABLE),
        cost=_cost,
        # The Brixton study's Table 2, first project.
        example=Example(("put", 2398.10, 13263.98, 25, 0.05, 0.21, 0, 25), 2019.11, 0.005),
        notes=(
            f"A tree is shown for up to {trees.MAX_TABLE_STEPS} steps. It has `steps` + 1 rows "
            "and columns: a column for each step, starting today, and a row for each number of "
            "down moves, starting at none. A decision is `exercise`, `wait` or, at the end, "
            "`lapse`. Too few steps for a low volatility give `#NUM!`, and `RO_WHY` names the "
            "number needed."
        ),
    ),
)
