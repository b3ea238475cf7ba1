"""The option value of a household's gain."""

from typing import Any

import numpy as np

from realoptions import black_scholes, premium
from realoptions.checks import Floats
from ro_udfs._twins import money
from ro_udfs.common import RATE, VOLATILITY
from ro_udfs.declaration import Category, Example, Function, Series, Shape, Word

_HOUSEHOLDS = 1_048_576


def _premium(rate: Any, volatility: Any, show: str, **series: Floats) -> Floats:
    if show == "total":
        return premium.study_premium(**series, rate=rate, volatility=volatility)
    spot, strikes = premium.premium_terms(**series)
    years = np.arange(1.0, len(strikes) + 1)
    calls = black_scholes.call(spot, strikes, years, rate, volatility)
    return np.column_stack([years, np.full_like(years, spot), strikes, calls])


def _by_household(name: str, help: str) -> Series:
    return Series(name, help, low=0, longest=_HOUSEHOLDS)


def _by_year(name: str, help: str) -> Series:
    return Series(
        name, f"{help} 1 is the base year's level.",
        low=0, high=50, above=True, longest=100, along="years",
    )  # fmt: skip


FUNCTIONS = (
    Function(
        name="RO_PREMIUM",
        category=Category.HOUSEHOLDS,
        summary="The weaver study's total option value for a group. It falls as the income gain "
        "rises, so never rank borrowers by it.",
        arguments=(
            _by_household("income_before", "Each household's yearly income without the system."),
            _by_household("income_after", "Each household's yearly income with the system."),
            _by_household("cost_before", "Each household's yearly fuel cost, or one for all."),
            _by_household(
                "cost_after", "Each household's yearly cost of the system, or one for all."
            ),
            _by_year("price_index", "Selling prices in each year."),
            _by_year("cost_index", "Fuel prices in each year."),
            RATE,
            VOLATILITY,
            Word(
                "show",
                "The total, or a row for each year.",
                choices=("total", "table"),
                default="total",
            ),
        ),
        compute=_premium,
        twin=money.premium,
        # One household with no gain for one year: an at-the-money call.
        example=Example((100, 100, 0, 0, 1, 1, 0.05, 0.2), 10.450583572),
        notes="The table has no header. Its columns are year, spot, strike and call value. "
        "For a figure that rises with the gain, use `RO_GAINVALUE`.",
        returns={"total": Shape.VALUE, "table": Shape.TABLE},
        cost=5e-6,
    ),
    Function(
        name="RO_GAINVALUE",
        category=Category.HOUSEHOLDS,
        summary="Today's value of a yearly gain that is uncertain, and that the household can "
        "forgo in a year when it would be a loss.",
        arguments=(
            Series(
                "extra_revenue",
                "Expected extra revenue in years 1, 2, 3 and so on.",
                longest=100,
                block=True,
            ),
            Series(
                "extra_cost",
                "Extra cost in those years, or one for all. A saving is negative.",
                longest=100,
                block=True,
            ),
            RATE,
            VOLATILITY,
        ),
        compute=premium.gain_value,
        twin=money.gain_value,
        # 100 × (2 N(0.1) − 1), discounted for a year.
        example=Example((100, 100, 0.05, 0.2), 7.577082146),
        notes="A block, with years across and one household a row, gives one value for each row. "
        "A single column is read as one household's years, unless it stands beside a block of "
        "the same height.",
        cost=4e-6,
    ),
)
