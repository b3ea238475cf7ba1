"""Fuzzy numbers, and options on them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from realoptions import fuzzy, fuzzy_options, trees
from ro_udfs._twins import ranges
from ro_udfs.common import KIND, PAYOUT, RATE, SEED, SPOT, STRIKE, VOLATILITY, YEARS, fraction
from ro_udfs.declaration import Category, Count, Example, Function, Fuzzy, Number, Shape, Word
from ro_udfs.declarations.trees import STEPS

_CELLS = (
    "Along a row: 1 cell, 3 (low, likely, high) or 4 (core low, core high, left spread, "
    "right spread)."
)
_FUZZINESS = fraction(
    "fuzziness",
    "How far the estimate may be out on each side, as a share of it, such as 5%.",
    low=0.0,
    below=True,
)
_SHOW = Word(
    "show",
    "One value (mean), the fuzzy number as a row (number), or its lowest and highest (range).",
    choices=fuzzy_options.SHOWS,
    default="mean",
)
_RETURNS = {"mean": Shape.VALUE, "number": Shape.ROW, "range": Shape.ROW}
_METHOD = Word(
    "method",
    "How to price. exact gives the true range; the brixton methods only reproduce that study.",
    choices=fuzzy_options.METHODS,
    default="bs",
)
_STEPS = replace(
    STEPS,
    help=f"Steps in the tree. If blank, {trees.DEFAULT_STEPS} for crr and one a year for "
    "brixton-crr.",
    default=None,
)
_CRISP = (KIND, SPOT, STRIKE, YEARS, RATE, VOLATILITY, _FUZZINESS, PAYOUT)

_OPTION_NOTES = """\
Each row is one fuzzy number, so several projects go down a column and never along a row.

| `method` | What it does |
|---|---|
| `bs` | Carlsson and Fullér's formula. Its mean is the Black–Scholes value at the inputs' means. \
Its range is an approximation. |
| `exact` | Prices the worst and best inputs, so every possible price lies in its range. The only \
method that takes a fuzzy `volatility`. |
| `crr` | The worst and best inputs on a binomial tree. The mean of a triangle is Ho and Liao's, \
which is the midpoint of its range. |
| `brixton`, `brixton-crr` | The Brixton study's versions of `bs` and `crr`. They understate the \
range: do not lend on them. |"""


def _cost(settings: Mapping[str, Any]) -> float:
    return 1e-5 if settings["method"] in ("exact", "crr", "brixton-crr") else 1e-6


def _option(kind: str, right: str, example: Example, notes: str) -> Function:
    return Function(
        name=f"RO_FUZZY{kind.upper()}",
        category=Category.FUZZY,
        summary=f"Value of the right to {right} on a set date (a European {kind}) when the "
        "amounts are known only as ranges.",
        arguments=(
            Fuzzy("spot", f"{SPOT.help} {_CELLS}", low=0),
            Fuzzy("strike", f"The amount for which you may {right}. {_CELLS}", low=0),
            YEARS,
            RATE,
            Fuzzy(
                "volatility",
                f"{VOLATILITY.help} With method exact it may be fuzzy too.",
                low=VOLATILITY.low,
                high=VOLATILITY.high,
                percent=True,
            ),
            PAYOUT,
            _SHOW,
            _METHOD,
            _STEPS,
        ),
        compute=partial(fuzzy_options.value, kind),
        twin=partial(ranges.option, 1 if kind == "call" else -1),
        returns=_RETURNS,
        cost=_cost,
        example=example,
        notes=notes,
    )


def _trials(show: str, **option: Any) -> Any:
    mean, error = fuzzy_options.random_trials(**option)
    return mean if show == "value" else error


FUNCTIONS = (
    _option("put", "sell", Example((3045, 18820, 20, 0.05, 0.2), 4253.5, 0.05), _OPTION_NOTES),
    _option(
        "call",
        "buy",
        Example(([[90, 100, 110]], 100, 1, 0.05, 0.2), 10.4506, 5e-5),
        "The methods are those of `RO_FUZZYPUT`.",
    ),
    Function(
        name="RO_FUZZY",
        category=Category.FUZZY,
        summary="Turns one estimate into a symmetric fuzzy number, as a row of 3 or 4 cells.",
        arguments=(
            Number("value", "The most likely figure."),
            replace(_FUZZINESS, below=False),
            Word(
                "shape",
                "triangle gives low, likely, high; trapezoid gives core low, core high and two "
                "spreads.",
                choices=fuzzy.SHAPES,
                default="triangle",
            ),
        ),
        compute=fuzzy.symmetric,
        twin=ranges.symmetric,
        returns=Shape.ROW,
        example=Example((200, 0.05), 190),
        notes="Both shapes reach `fuzziness` × `value` to each side. A trapezoid's core is the "
        "middle half of that range.",
    ),
    Function(
        name="RO_FUZZYMEAN",
        category=Category.FUZZY,
        summary="One figure to stand for a fuzzy number.",
        arguments=(
            Fuzzy("number", f"The fuzzy number. {_CELLS}"),
            Word(
                "method",
                "possibilistic leans on the likely part; ho-liao is for triangles only.",
                choices=fuzzy.MEANS,
                default="possibilistic",
            ),
        ),
        compute=fuzzy.mean,
        twin=ranges.mean,
        example=Example(([[70, 100, 190]],), 110),
        notes="For a triangle, `possibilistic` is (low + 4 × likely + high) ÷ 6, and `ho-liao` "
        "works out as (low + high) ÷ 2.",
    ),
    Function(
        name="RO_FUZZYTRIALS",
        category=Category.FUZZY,
        summary="A fuzzy option's mean value over many trials, each with randomly lopsided ranges "
        "round spot and strike.",
        arguments=(
            *_CRISP,
            _METHOD,
            _STEPS,
            Count("trials", "Number of trials.", low=2, high=fuzzy_options.MAX_TRIALS, default=100),
            SEED,
            Word(
                "show",
                "The mean value, or its standard error.",
                choices=("value", "error"),
                default="value",
            ),
        ),
        compute=_trials,
        cost=lambda settings: settings["trials"] * _cost(settings),
        # The skews cancel on average: the Black–Scholes value, within three standard errors.
        example=Example(("put", 3008.11, 18820.51, 20, 0.05, 0.21, 0.05), 4327.33, 3.5),
        notes="Spot and strike become fuzzy as in `RO_FUZZY`: triangles for the tree methods, and "
        "trapezoids for the rest. Each trial scales each spread by a random number from 0 to 1.",
    ),
    Function(
        name="RO_FUZZYVOL",
        category=Category.FUZZY,
        summary="Ho and Liao's tree with a fuzzy volatility. It overstates the value as fuzziness "
        "grows, so use it for comparison only.",
        arguments=(
            *_CRISP,
            replace(_STEPS, help="Steps in the tree. If blank, one a year."),
            _SHOW,
        ),
        compute=fuzzy_options.volatility_tree,
        returns=_RETURNS,
        cost=1e-5,
        # With no fuzziness it is the crisp tree of the Brixton study's Table 2.
        example=Example(("put", 2398.10, 13263.98, 25, 0.05, 0.21, 0), 2019.11, 0.005),
        notes="Its high-end probabilities add up to more than 1, so the value rises without limit "
        "with `fuzziness` and with `steps`. To price an unsure volatility, give a fuzzy "
        "`volatility` to `RO_FUZZYPUT` or `RO_FUZZYCALL` with method `exact`.",
    ),
    Function(
        name="RO_FUZZYPAYOFF",
        category=Category.FUZZY,
        summary="A project's option value from its worst, likely and best NPV, by Collan's pay-off "
        "method. It needs no volatility.",
        arguments=(
            Fuzzy("npv", f"The project's NPV. {_CELLS}"),
            Word(
                "layout",
                "How 4 cells are read: as a core and its spreads, or as corners (lowest, core low, "
                "core high, highest).",
                choices=fuzzy.LAYOUTS,
                default="spreads",
            ),
        ),
        compute=fuzzy.payoff_value,
        twin=ranges.payoff,
        # Half the area is positive, and the positive side's mean is 60/6.
        example=Example(([[-60, 0, 60]],), 5),
        notes="The share of the fuzzy number's area that lies above 0, times the possibilistic "
        "mean of the NPV with losses counted as 0. It includes the project's own value: do not add "
        "the NPV to it. It can be below the mean NPV, and then comes with a caution. Give four "
        'scenarios, worst first, with `layout` `"corners"`.',
    ),
    Function(
        name="RO_CVVOL",
        category=Category.FUZZY,
        summary="The yearly volatility that matches how widely a future value is spread.",
        arguments=(
            Number("cv", "The future value's standard deviation divided by its mean.", low=0),
            replace(YEARS, help="Years until that value is known.", above=True),
        ),
        compute=fuzzy.volatility_from_cv,
        twin=ranges.volatility_from_cv,
        example=Example((2**0.5, 25), 0.21, 5e-4),
        notes="√(ln(cv² + 1) ÷ years), which takes the value to be lognormal.",
    ),
)
