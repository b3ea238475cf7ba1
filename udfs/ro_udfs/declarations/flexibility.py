"""Choosing among several rights, switching, and investing in stages."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from realoptions import chooser, compound, exchange, trees
from realoptions.checks import require
from ro_udfs._twins import options
from ro_udfs.common import PAYOUT, RATE, STYLE, VOLATILITY, YEARS
from ro_udfs.declaration import Category, Example, Function, Number, Series, Shape, Word
from ro_udfs.declarations.early_exercise import (
    CONTRACT_SAVING,
    CONTRACT_SHARE,
    EXPAND_COST,
    EXPAND_SHARE,
    PROJECT_VALUE,
    SALVAGE,
)
from ro_udfs.declarations.trees import STEPS

_PAIRS = ("expand_share", "expand_cost"), ("contract_share", "contract_saving")


def _chooser(show: str, steps: int | None, **project: Any) -> Any:
    # A forgotten cost must not pass as a free expansion.
    for share, amount in _PAIRS:
        has_share, has_amount = ~np.isnan(project[share]), ~np.isnan(project[amount])
        project[share], project[amount] = (
            np.nan_to_num(project[share]),
            np.nan_to_num(project[amount]),
        )
        require(has_amount | (project[share] == 0), f"{share} is given, so give {amount} too")
        require(has_share | (project[amount] == 0), f"{amount} is given, so give {share} too")
    if show != "value":
        return chooser.table(**project, steps=steps or trees.DEFAULT_STEPS, show=show)
    return chooser.choose(**project, steps=steps) if steps else chooser.any_time(**project)


def _chooser_seconds(given: Mapping[str, Any]) -> float:
    steps = given["steps"] or trees.DEFAULT_STEPS
    if given["show"] == "value":
        return 5e-9 * (steps + 50) ** 2
    return 1e-6 * min(steps, trees.MAX_TABLE_STEPS) ** 2


def _switch_seconds(given: Mapping[str, Any]) -> float:
    """The lattice is not counted, because the pricing module limits how many rows may use it."""
    return (5e-5 if given["style"] == "american" else 2e-6) + 5e-5 * (given.get("cost") != 0)


def _compound_seconds(given: Mapping[str, Any]) -> float:
    stages = len(given["costs"])
    if "rate" in given and "volatility" in given:  # then all rows share one solution
        return 2e-5
    return 5e-4 if stages <= 2 else 5e-3 * stages


FUNCTIONS = (
    Function(
        name="RO_CHOOSER",
        category=Category.TIMING,
        summary="Value of the right to expand, contract or abandon a project, whichever turns out "
        "best, or the tree of those decisions.",
        arguments=(
            PROJECT_VALUE,
            YEARS,
            RATE,
            VOLATILITY,
            PAYOUT,
            replace(EXPAND_SHARE, name="expand_share", default=math.nan),
            replace(EXPAND_COST, name="expand_cost", default=math.nan),
            replace(CONTRACT_SHARE, name="contract_share", default=math.nan),
            replace(CONTRACT_SAVING, name="contract_saving", default=math.nan),
            replace(SALVAGE, default=0.0),
            replace(
                STEPS,
                help="Steps of a binomial tree. Leave it out for the most exact value; a tree "
                f"that is shown then has {trees.DEFAULT_STEPS}.",
                default=None,
            ),
            Word(
                "show",
                "The rights' value today, or the whole tree of the project's values (prices), the "
                "rights' values or the decisions.",
                choices=("value", *trees.TABLES),
                default="value",
            ),
        ),
        compute=_chooser,
        returns={"value": Shape.VALUE} | dict.fromkeys(trees.TABLES, Shape.TABLE),
        cost=_chooser_seconds,
        # By hand: one step to 200 or 50, the first with chance 1/3; (100 − 40)/3 + 2 × (80 − 50)/3.
        example=Example((100, 1, 0, math.log(2), 0, 0.5, 40, 0.2, 25, 80, 1), 40),
        notes="One right may be used, once, and that ends the others. Leave out a right that the "
        "project lacks. Add the result to the project's NPV. Without `steps` a right may be used "
        "at any moment, and the value is good to 0.5%. A tree is laid out as `RO_CRR`'s is, "
        f"for up to {trees.MAX_TABLE_STEPS} steps. A decision is `expand`, `contract`, `abandon`, "
        "`wait` or, at the end, `lapse`.",
    ),
    Function(
        name="RO_SWITCH",
        category=Category.TIMING,
        summary="Value of the right to switch once from one way of running a project to another, "
        "when both values are uncertain.",
        arguments=(
            Number("value_to", "Present value of the project after switching.", low=0),
            Number("value_from", "Present value of the project as it runs now.", low=0),
            Number("cost", "What switching costs; it may be 0.", low=0),
            YEARS,
            RATE,
            replace(VOLATILITY, name="volatility_to", help="How much value_to swings in a year."),
            replace(
                VOLATILITY, name="volatility_from", help="How much value_from swings in a year."
            ),
            Number("correlation", "How closely the two values move together.", low=-1, high=1),
            replace(PAYOUT, name="payout_to", help="Yield that value_to pays each year."),
            replace(PAYOUT, name="payout_from", help="Yield that value_from pays each year."),
            STYLE,
        ),
        compute=exchange.switch,
        twin=options.switch,
        cost=_switch_seconds,
        # The ratio's volatility is 20%, so Margrabe's formula is 100 × (2 N(0.1) − 1).
        example=Example((100, 100, 0, 1, 0.05, 0.2, 0.2, 0.5), 7.965567455),
        notes="Switching brings `value_to` − `value_from` − `cost`. Add the result to the NPV of "
        "the project as it runs now. An American switch with a cost is slower, and is good to "
        f"about 0.01% of `value_to`; one formula may have {exchange.MAX_LATTICE_ROWS} of them.",
    ),
    Function(
        name="RO_COMPOUND",
        category=Category.TIMING,
        summary="Value of a project that is paid for in stages, such as a pilot and a roll-out, "
        "and may be dropped before any payment.",
        arguments=(
            replace(PROJECT_VALUE, help="What the finished project would be worth today."),
            Series("costs", "The payment at each stage.", low=0, longest=compound.MAX_STAGES),
            Series(
                "years",
                "When each payment falls due, in years from today, in order.",
                low=0,
                high=YEARS.high,
                longest=compound.MAX_STAGES,
            ),
            RATE,
            VOLATILITY,
            PAYOUT,
        ),
        compute=compound.staged,
        cost=_compound_seconds,
        # From QuantLib's analytic engine for a call on a call.
        example=Example((500, [[50, 520]], [[0.25, 0.5]], 0.08, 0.35, 0.03), 17.5945, 1e-3),
        notes="The project arrives with the last payment. The result is net of all the payments, "
        "so do not add the NPV to it. A stage may be at year 0; the result is then 0 if that first "
        "payment is not worth making.",
    ),
)
