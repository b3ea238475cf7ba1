"""Black–Scholes–Merton prices."""

from dataclasses import replace

from realoptions import black_scholes
from ro_udfs._twins import options
from ro_udfs.common import KIND, OPTION, PAYOUT, RATE, SPOT, STRIKE, YEARS
from ro_udfs.declaration import Category, Example, Function, Number, Word

FUNCTIONS = (
    Function(
        name="RO_BSCALL",
        category=Category.PRICES,
        summary="Value of the right to buy at a fixed price on a fixed date (Black-Scholes).",
        arguments=OPTION,
        compute=black_scholes.call,
        twin=options.call,
        example=Example((100, 100, 1, 0.05, 0.2), 10.450583572),
        notes="With `years` 0 it is what using the option now would bring, or 0.",
    ),
    Function(
        name="RO_BSPUT",
        category=Category.PRICES,
        summary="Value of the right to sell at a fixed price on a fixed date (Black-Scholes).",
        arguments=OPTION,
        compute=black_scholes.put,
        twin=options.put,
        example=Example((100, 100, 1, 0.05, 0.2), 5.573526022),
    ),
    Function(
        name="RO_GREEK",
        category=Category.PRICES,
        summary="How much a European option's value moves with one of its inputs.",
        arguments=(
            Word(
                "greek",
                "The sensitivity, or the term of the formula.",
                choices=black_scholes.GREEKS,
            ),
            KIND,
            *OPTION,
        ),
        compute=black_scholes.greek,
        twin=options.greek,
        example=Example(("delta", "call", 100, 100, 1, 0.05, 0.2), 0.636830651),
        notes="`delta` is the change for one more unit of spot, and `gamma` the change in delta. "
        "`vega` (volatility) and `rho` (rate) are for a change of 1.00: divide by 100 for one "
        "percentage point. `theta` is the change as a year passes.",
    ),
    Function(
        name="RO_IMPLIEDVOL",
        category=Category.PRICES,
        summary="The volatility at which a European option is worth a given price.",
        arguments=(
            KIND,
            Number("price", "The option's price.", low=0),
            *(replace(argument, above=True) for argument in (SPOT, STRIKE, YEARS)),
            RATE,
            PAYOUT,
        ),
        compute=black_scholes.implied_volatility,
        example=Example(("call", 10.450583572, 100, 100, 1, 0.05), 0.2),
        notes="A price that no volatility gives is `#NUM!`; the reason names the bound. "
        "A price at the lower bound gives 0, though deep in the money other low volatilities give "
        "that price too.",
        cost=5e-6,
    ),
)
