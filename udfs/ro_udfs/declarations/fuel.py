"""Switching from a fuel with an uncertain price to a renewable plant."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from realoptions import fuel
from realoptions.checks import Floats
from realoptions.price_models import require_enough_paths
from ro_udfs._twins import money
from ro_udfs.common import DISCOUNT_RATE, SEED, VOLATILITY, fraction
from ro_udfs.declaration import Category, Count, Example, Function, Number, Word


def _years(name: str, help: str, **options: Any) -> Number:
    return Number(name, help, low=0, high=fuel.MOST_YEARS, **options)


def _npv(show: str, paths: int, seed: int, **terms: Any) -> Floats:
    exact = fuel.npv(**terms)  # also refuses bad rows before any is simulated
    if show == "exact":
        return exact
    spread = fuel.log_spread(terms["drift"], terms["volatility"], terms["years"])
    require_enough_paths(spread, paths)
    estimate, error = np.vectorize(fuel.simulated_npv, otypes="dd")(**terms, paths=paths, seed=seed)
    return estimate if show == "simulated" else error


def _npv_cost(settings: Mapping[str, Any]) -> float:
    return (
        2e-7 if settings["show"] == "exact" else 5e-4 + 2e-8 * fuel.MOST_YEARS * settings["paths"]
    )


_PRICE = Number("price", "The fuel's price, for one unit of fuel_quantity.", low=0)
_PLANT = (
    Number("margin", "The fuel plant's yearly revenue, less every running cost except fuel."),
    Number(
        "fuel_quantity",
        "Fuel burnt in a year. Times the price, it must be in the same money as margin: "
        "with money in millions, give millions of tonnes.",
        low=0,
    ),
    DISCOUNT_RATE,
    fraction("drift", "Expected rise in the fuel's price each year, such as 3%.", above=True),
)
_VOLATILITY = replace(VOLATILITY, help="How much the fuel's price swings in a year, such as 25%.")
_SWITCH = (
    Number("renewable_npv", "The renewable plant's NPV, after its capital cost. May be negative."),
    *_PLANT,
    _VOLATILITY,
    _years(
        "window_years", "The last year in which you may switch, a whole number. 0 is now or never."
    ),
    _years("life_after", "Whole years that the fuel plant runs on after that year."),
    _years("year", "The year of the decision, from 0 (now) to window_years.", default=0.0),
)
_STUDY = (2020, 259.2, 1.389, 0.10, 0.032, 0.25, 25, 15)

FUNCTIONS = (
    Function(
        name="RO_FUELTRIGGER",
        category=Category.FUEL,
        summary="The fuel price at or above which to switch to a renewable plant now, rather than "
        "wait. 0 means that switching is always best, at any price.",
        arguments=_SWITCH,
        compute=fuel.trigger,
        example=Example(_STUDY, 73.53, tolerance=0.005),
        notes="Where switching is never best, the result is `#NUM!` and `RO_WHY` says so. A column "
        "of years gives the trigger year by year from one calculation. A call whose different "
        "sets of inputs would take over a minute is refused. See "
        "[fuel switching](methods/fuel-switching.md).",
        cost=1e-6,  # rows share their solves, so the pricing module limits those itself
    ),
    Function(
        name="RO_FUELVALUE",
        category=Category.FUEL,
        summary="What the plant is worth at a given fuel price, with the right to switch to a "
        "renewable one. It equals renewable_npv from the trigger price up.",
        arguments=(_PRICE, *_SWITCH),
        compute=fuel.value,
        # Now or never, with one more year: (100 − 50) + (100 − 50) / 1.1.
        example=Example((50, 60, 100, 1, 0.10, 0, 0, 0, 1), 95.454545455),
        notes="This is the whole plant's value, in the money of `year`. Subtract `renewable_npv` "
        "for the worth of waiting, or `RO_FUELNPV` over `window_years + life_after` years for the "
        "worth of the right to switch.",
        cost=1e-6,
    ),
    Function(
        name="RO_FUELNPV",
        category=Category.FUEL,
        summary="Expected NPV of staying on fuel, from year 0 (now, not discounted) to the last "
        "year, both included.",
        arguments=(
            _PRICE,
            *_PLANT,
            _years("years", "The last year counted, a whole number."),
            replace(_VOLATILITY, default=0.0),
            Word(
                "show",
                "The exact value, a Monte Carlo estimate, or that estimate's standard error.",
                choices=("exact", "simulated", "error"),
                default="exact",
            ),
            Count(
                "paths", "Price paths to simulate.", low=100, high=fuel.MOST_PATHS, default=10_000
            ),
            SEED,
        ),
        compute=_npv,
        twin=money.fuel_npv,
        # (100 − 50) + (100 − 55) / 1.1
        example=Example((50, 100, 1, 0.10, 0.10, 1), 90.909090909),
        notes="Volatility changes the exact value only because a price cannot fall below 0, which "
        "matters from about 35%. With high volatility over many years, rare paths carry the "
        "mean, and a simulation that would miss them is refused: use `exact`.",
        cost=_npv_cost,
    ),
)
