"""When to invest or abandon, and what the right to choose the moment is worth."""

import math
from dataclasses import replace

from realoptions import american
from ro_udfs._twins import options
from ro_udfs.common import PAYOUT, RATE, VOLATILITY, YEARS, fraction
from ro_udfs.declaration import REQUIRED, Category, Example, Function, Number

PROJECT_VALUE = Number(
    "value", "Present value of the project's cash flows, before its cost.", low=0
)
SALVAGE = Number("salvage", "What is received on giving the project up.", low=0)
EXPAND_SHARE = fraction(
    "share", "How much the expansion adds to the project's value, such as 30%.", low=0.0, high=10.0
)
CONTRACT_SHARE = fraction(
    "share", "How much of the project's value is given up, such as 25%.", low=0.0
)
EXPAND_COST = Number("cost", "What the expansion costs.", low=0)
CONTRACT_SAVING = Number("saving", "What is saved or received by shrinking the project.", low=0)

_YEARS = replace(YEARS, help='Years left to decide, or "forever".', words={"forever": math.inf})
_MARKET = _YEARS, RATE, VOLATILITY, PAYOUT
_TRIGGER_MARKET = (
    RATE,
    VOLATILITY,
    replace(PAYOUT, default=REQUIRED),
    replace(_YEARS, help='Years left to decide; "forever" if left out.', default=math.inf),
)
_VALUE_SECONDS = 5e-5
_TRIGGER_SECONDS = 3e-4

FUNCTIONS = (
    Function(
        name="RO_TRIGGER",
        category=Category.TIMING,
        summary="The price at or above which to invest now rather than wait.",
        arguments=(
            Number("breakeven", "The price at which investing has an NPV of 0.", low=0),
            *_TRIGGER_MARKET,
        ),
        compute=american.trigger,
        twin=options.trigger,
        cost=_TRIGGER_SECONDS,
        example=Example((80, 0.04, 0.2, 0.04), 160),
        notes="With no deadline it is β/(β − 1) × `breakeven`. A deadline lowers it, and with "
        "`years` 0 it is `breakeven`. Give the project's cost as `breakeven` to get the project "
        "value at which to invest. With no `payout` nothing is lost by waiting, so waiting always "
        "wins and the result is `#NUM!`.",
    ),
    Function(
        name="RO_EXITTRIGGER",
        category=Category.TIMING,
        summary="The project value at or below which to abandon now rather than carry on.",
        arguments=(SALVAGE, *_TRIGGER_MARKET),
        compute=american.exit_trigger,
        twin=options.exit_trigger,
        cost=_TRIGGER_SECONDS,
        example=Example((80, 0.04, 0.2, 0.04), 40),
        notes="It is below `salvage`, because carrying on keeps the chance of a recovery. With "
        "`years` 0 it is `salvage`. If the salvage would earn no interest, waiting always wins "
        "and the result is `#NUM!`.",
    ),
    Function(
        name="RO_DEFER",
        category=Category.TIMING,
        summary="Value of the right to invest at the best moment up to a deadline (American call).",
        arguments=(PROJECT_VALUE, Number("cost", "What the investment costs.", low=0), *_MARKET),
        compute=american.defer,
        twin=options.defer,
        cost=_VALUE_SECONDS,
        # The trigger is 160 and β is 2, so the value is (160 − 80) × (80/160)².
        example=Example((80, 80, "forever", 0.04, 0.2, 0.04), 20),
        notes="This is the worth of the whole opportunity, so do not add the NPV to it. What "
        "waiting adds is this less the larger of `value` − `cost` and 0. When that is 0, and the "
        "NPV is positive, invest now.",
    ),
    Function(
        name="RO_ABANDON",
        category=Category.TIMING,
        summary="Value of the right to give a project up for its salvage at any time up to a "
        "deadline (American put).",
        arguments=(PROJECT_VALUE, SALVAGE, *_MARKET),
        compute=american.abandon,
        twin=options.abandon,
        cost=_VALUE_SECONDS,
        # This and the next two are from QuantLib's high-precision scheme.
        example=Example((100, 100, 1, 0.05, 0.2), 6.09037, 1e-4),
        notes="Add it to the project's NPV.",
    ),
    Function(
        name="RO_EXPAND",
        category=Category.TIMING,
        summary="Value of the right to enlarge a project once, at any time up to a deadline.",
        arguments=(PROJECT_VALUE, EXPAND_SHARE, EXPAND_COST, *_MARKET),
        compute=american.expand,
        twin=options.expand,
        cost=_VALUE_SECONDS,
        example=Example((400, 0.25, 100, 1, 0.05, 0.2), 10.45058, 1e-4),
        notes="It is an American call on `share` × `value`. Add it to the project's NPV. For "
        "several rights over one project use `RO_CHOOSER`, because their values do not add up.",
    ),
    Function(
        name="RO_CONTRACT",
        category=Category.TIMING,
        summary="Value of the right to shrink a project once, at any time up to a deadline.",
        arguments=(PROJECT_VALUE, CONTRACT_SHARE, CONTRACT_SAVING, *_MARKET),
        compute=american.contract,
        twin=options.contract,
        cost=_VALUE_SECONDS,
        example=Example((400, 0.25, 100, 1, 0.05, 0.2), 6.09037, 1e-4),
        notes="It is an American put on `share` × `value`. Add it to the project's NPV.",
    ),
)
