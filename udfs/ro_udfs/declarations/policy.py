"""Policy risk, and risk that cannot be hedged."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from realoptions import policy, project
from realoptions.checks import Floats, require
from ro_udfs._twins import money
from ro_udfs.common import PAYOUT, RATE, VOLATILITY, YEARS, fraction
from ro_udfs.declaration import REQUIRED, Category, Example, Function, Number, Word

_INTENSITY = Number(
    "intensity", "How often the change comes, a year: 0.25 is an expected wait of 4 years.",
    low=0, high=1e6,
)  # fmt: skip


def _trigger(show: str, value: Any, **model: Any) -> Floats:
    if show == "trigger":
        return policy.trigger(**model)
    require(~np.isnan(value), 'give the project\'s value as well when show is "option"')
    return policy.option_value(value, **model)


FUNCTIONS = (
    Function(
        name="RO_POLICYVALUE",
        category=Category.TIMING,
        summary="Today's expected value of a yearly subsidy that may start at any time.",
        arguments=(
            Number("flow", "The subsidy a year, paid evenly once it starts."),
            replace(YEARS, help="Years from today at which the subsidy stops."),
            RATE,
            _INTENSITY,
        ),
        compute=policy.subsidy_value,
        twin=money.subsidy_value,
        # 100 × ((1 − e^−0.5)/0.05 − (1 − e^−3)/0.3)
        example=Example((100, 10, 0.05, 0.25), 470.20103669),
        notes="The chance that the subsidy starts within a year is 1 − EXP(−`intensity`).",
    ),
    Function(
        name="RO_POLICYTRIGGER",
        category=Category.TIMING,
        summary="The project value at which to invest now, when a capital subsidy may be "
        "withdrawn or may arrive.",
        arguments=(
            Number(
                "breakeven",
                "The project value at which NPV is 0 with no subsidy: its cost.",
                low=0,
                above=True,
            ),
            RATE,
            VOLATILITY,
            replace(PAYOUT, default=REQUIRED),
            fraction(
                "subsidy", "The share of the cost that the subsidy pays.", low=0.0, below=True
            ),
            _INTENSITY,
            Word(
                "change",
                "The subsidy is on offer and may end (withdraw), or may come (arrive).",
                choices=policy.CHANGES,
                default="withdraw",
            ),
            Word(
                "show",
                "The trigger, or what the right to invest is worth.",
                choices=("trigger", "option"),
                default="trigger",
            ),
            Number(
                "value",
                "What the project is worth today; needed to show the option.",
                low=0,
                default=math.nan,
            ),
        ),
        compute=_trigger,
        # A subsidy that never ends: twice the subsidised cost of 60.
        example=Example((80, 0.04, 0.2, 0.04, 0.25, 0), 120),
        notes="There is no deadline, and the policy changes once. A threat of withdrawal lowers "
        "the trigger; a hope of arrival raises it.",
        cost=1e-5,
    ),
    Function(
        name="RO_INDIFFERENCE",
        category=Category.TIMING,
        summary="The sure amount that is as good as a risky income that cannot be fully hedged.",
        arguments=(
            Number("expected", "The expected income."),
            Number(
                "aversion",
                "Dislike of risk, per unit of money: about 1 ÷ the largest loss you could bear.",
                low=0,
            ),
            Number("quantity", "Units sold at the risky price."),
            Number(
                "volatility", "The price's standard deviation, in money a unit, not in %.", low=0
            ),
            Number(
                "correlation",
                "How closely the best hedge follows the price; 0 if there is none.",
                low=-1,
                high=1,
                percent=True,
            ),
        ),
        compute=project.indifference_price,
        twin=money.indifference,
        example=Example((1000, 0.001, 100, 5, 0.6), 920),
        notes="`expected` − ½ × `aversion` × `quantity`² × `volatility`² × (1 − `correlation`²).",
    ),
)
