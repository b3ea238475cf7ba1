"""Arguments that many functions share. ``dataclasses.replace`` gives one another name or help."""

from ro_udfs.declaration import Count, Number, Word


def fraction(name: str, help: str, **options: object) -> Number:
    """A yearly rate, within ±100% unless ``options`` say otherwise."""
    settings: dict = {"low": -1.0, "high": 1.0, "percent": True} | options
    # A share or a volatility may well be 100%, but a rate of 1 is far more often meant as 1%.
    is_rate = settings["low"] < 0 or name.endswith("_rate")
    settings.setdefault("usual", 0.99 if is_rate else 1.0)
    return Number(name, help, **settings)


SPOT = Number("spot", "What the asset or project is worth today.", low=0)
STRIKE = Number(
    "strike", "The fixed amount paid (call) or received (put) on using the option.", low=0
)
YEARS = Number("years", "Years until the option runs out.", low=0, high=1000)
RATE = fraction("rate", "Risk-free rate a year, compounded continuously, such as 5%.")
VOLATILITY = fraction(
    "volatility", "How much the value swings in a year, such as 20%.", low=0.0, high=5.0
)
PAYOUT = fraction("payout", "Yield lost each year by waiting, such as 4%.", default=0.0)
DISCOUNT_RATE = fraction(
    "discount_rate", "Discount rate a year, compounded yearly as NPV does, such as 10%.", above=True
)
KIND = Word("kind", "The right to buy (call) or to sell (put).", choices=("call", "put"))
STYLE = Word(
    "style",
    "Usable only at the end (european) or at any time (american).",
    choices=("european", "american"),
    default="european",
)
SEED = Count(
    "seed", "Starts the random numbers; the same seed repeats a result.",
    low=0, high=2**31 - 1, default=0,
)  # fmt: skip

OPTION = (SPOT, STRIKE, YEARS, RATE, VOLATILITY, PAYOUT)
