"""Estimating a price process from its history."""

import math
from dataclasses import replace

from realoptions import estimation, unit_root
from realoptions.checks import Floats
from ro_udfs._twins import money
from ro_udfs.declaration import Category, Example, Function, Number, Series, Shape, Word

_AUTOMATIC = -1.0
_LABELS = {
    "mean": "mean of log price",
    "long_run_price": "long-run price",
    "half_life": "half-life",
}


def _volatility(prices: Floats, per_year: float, show: str) -> float:
    if show == "value":
        return estimation.volatility(prices, per_year)
    return estimation.fit_gbm(prices, per_year).volatility.error


def _fit(prices: Floats, model: str, per_year: float) -> list[tuple[str, float, float]]:
    fit = (estimation.fit_gbm if model == "gbm" else estimation.fit_reverting)(prices, per_year)
    return [
        (_LABELS.get(name, name.replace("_", " ")), estimate.value, estimate.error)
        for name, estimate in fit._asdict().items()
    ]


def _adf(prices: Floats, lags: float, trend: str, scale: str, show: str) -> object:
    test = unit_root.dickey_fuller(prices, None if lags == _AUTOMATIC else lags, trend, scale)
    return test[:2] if show == "both" else getattr(test, show.replace("-", "_"))


_PRICES = Series(
    "prices",
    "Past prices at even intervals, oldest first, with no gaps.",
    low=0,
    above=True,
    shortest=estimation.FEWEST_PRICES,
)
_PER_YEAR = Number(
    "per_year",
    "Prices in a year: 1 if yearly, 12 if monthly, 52 if weekly.",
    low=0,
    high=10_000,
    above=True,
    default=1.0,
)
# Log returns of 0.1 and −0.1, whose sample deviation is √0.02.
_UP_AND_DOWN = [[100.0, 100 * math.exp(0.1), 100.0]]

FUNCTIONS = (
    Function(
        name="RO_VOLATILITY",
        category=Category.PRICE_MODELS,
        summary="How much a price swings in a year, from its history: the yearly volatility of "
        "its log returns.",
        arguments=(
            _PRICES,
            _PER_YEAR,
            Word(
                "show",
                "The volatility, or its standard error.",
                choices=("value", "error"),
                default="value",
            ),
        ),
        compute=_volatility,
        twin=money.volatility,
        example=Example((_UP_AND_DOWN,), 0.141421356),
        notes="Needs 3 prices or more. Blanks after the last price are ignored; a gap or a zero "
        "among the prices is refused.",
        vectorised=False,
        cost=2e-3,
    ),
    Function(
        name="RO_FIT",
        category=Category.PRICE_MODELS,
        summary="Fits a price model to a history. Gives a table with a row for each parameter: "
        "its name, its estimate and its standard error.",
        arguments=(
            _PRICES,
            Word(
                "model",
                "A price that wanders freely (gbm), or is pulled back to a level (reverting).",
                choices=("gbm", "reverting"),
                default="gbm",
            ),
            _PER_YEAR,
        ),
        compute=_fit,
        example=Example((_UP_AND_DOWN,), 0.141421356, at=(1, 1)),
        notes="The table has 3 columns and no header. `gbm` gives 4 rows: drift (continuous), "
        "volatility, yearly growth (the `drift` that `RO_FUELTRIGGER` takes) and mean log return. "
        "`reverting` needs 10 prices and gives 5 rows: speed, mean, volatility, long-run price and "
        "half-life in years. Its model is dX = speed (mean − X) dt + volatility dW for the log "
        "price X, so **mean is of the log price** and the long-run price is exp(mean). See "
        "[estimation](methods/estimation.md).",
        returns=Shape.TABLE,
        vectorised=False,
        cost=2e-3,
    ),
    Function(
        name="RO_ADF",
        category=Category.PRICE_MODELS,
        summary="Tests whether a price wanders freely. Gives the Dickey–Fuller statistic and its "
        "p-value side by side; a p-value below 0.05 suggests that the price reverts.",
        arguments=(
            replace(_PRICES, shortest=estimation.FEWEST_FOR_REVERSION, longest=20_000),
            Number(
                "lags",
                "Earlier price changes to allow for, a whole number.",
                low=0,
                high=unit_root.MOST_LAGS,
                words={"auto": _AUTOMATIC},
                default=0.0,
            ),
            Word(
                "trend",
                "Whether the price would revert to a level or to a trend.",
                choices=("constant", "linear"),
                default="constant",
            ),
            Word(
                "scale",
                "Test the log prices, or the prices as they are.",
                choices=("log", "level"),
                default="log",
            ),
            Word(
                "show",
                "The statistic and p-value, one of them, or the lags used.",
                choices=("both", "statistic", "p-value", "lags"),
                default="both",
            ),
        ),
        compute=_adf,
        # From statsmodels' adfuller, on the logs, with no lags.
        example=Example(([[50, 54, 49, 57, 61, 55, 58, 66, 60, 63, 70, 64]],), -1.909796884),
        notes='Needs 10 prices or more. `"auto"` chooses the lags by Akaike\'s criterion. The '
        "p-value is MacKinnon's for long histories, and somewhat too small for short ones. A large "
        "p-value does not prove that the price wanders: slow reversion takes decades to show. "
        "A straight trend that would pass for reverting to a level gives `#NUM!`.",
        returns={"both": Shape.ROW} | dict.fromkeys(("statistic", "p-value", "lags"), Shape.VALUE),
        vectorised=False,
        cost=0.1,
    ),
)
