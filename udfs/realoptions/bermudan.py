"""An option that may be used only on given dates, each with its own strike.

The asset is lognormal. Rates and payouts are yearly fractions and compound continuously.
"""

import numpy as np
from numpy.typing import ArrayLike

from realoptions import _stopping
from realoptions.checks import Floats, ShapeError, finite, non_negative, require, sign_of

MOST_DATES = 15_000
MOST_YEARS = 100


def value(
    kind: str,
    spot: float,
    strikes: ArrayLike,
    years: ArrayLike,
    rate: float,
    volatility: float,
    payout: float = 0.0,
) -> float:
    """The option's value [money].

    Parameters
    ----------
    kind : {"call", "put"}
    spot : float
        The asset's value today [money].
    strikes : array_like
        The amount paid or received on each date, or one for all [money].
    years : array_like
        The dates, rising, from today; the first may be 0 [years].
    rate, volatility, payout : float
        Risk-free rate, volatility and yield lost by waiting [fraction a year].

    Examples
    --------
    >>> round(value("call", 100, [100, 92, 85, 78, 72], [1, 2, 3, 4, 5], 0.06, 0.25, 0.08), 4)
    21.8985
    """
    return _stopping.solve(_offer(kind, spot, strikes, years, rate, volatility, payout)).value


def chance(
    kind: str,
    spot: float,
    strikes: ArrayLike,
    years: ArrayLike,
    rate: float,
    volatility: float,
    payout: float = 0.0,
) -> float:
    """The chance that it is ever used, if the asset grows at rate − payout; see `value`."""
    offer = _offer(kind, spot, strikes, years, rate, volatility, payout)
    # A call is valued in units of the asset, and in those the pricing measure has a drift.
    drift = volatility if kind == "call" else 0.0
    plan = _stopping.solve(offer, 0.0, drift * offer.years[-1])
    return 1 - float(_stopping.survival(offer, plan, drift)[-1])


def triggers(
    kind: str,
    strikes: ArrayLike,
    years: ArrayLike,
    rate: float,
    volatility: float,
    payout: float = 0.0,
) -> Floats:
    """For each date, the asset's value [money] past which to use the option; see `value`.

    Where waiting always wins, it is infinite for a call and 0 for a put.
    """
    spot = float(np.max(strikes, initial=0)) or 1.0
    offer = _offer(kind, spot, strikes, years, rate, volatility, payout)
    found = _stopping.triggers(offer, len(offer.years))
    with np.errstate(divide="ignore"):
        return spot * np.exp((rate - payout) * offer.years) * found ** -sign_of(kind)


def _offer(
    kind: str,
    spot: float,
    strikes: ArrayLike,
    years: ArrayLike,
    rate: float,
    volatility: float,
    payout: float,
) -> _stopping.Offer:
    amounts, dates = non_negative("strikes", strikes).ravel(), non_negative("years", years).ravel()
    if len(amounts) not in (1, len(dates)):
        raise ShapeError(
            f"strikes has {len(amounts):,} values but years has {len(dates):,}; "
            "give one strike for each date, or one for all"
        )
    require(1 <= len(dates) <= MOST_DATES, f"years must hold 1 to {MOST_DATES:,} dates")
    require((np.diff(dates) > 0).all(), "years must rise from each date to the next")
    require(dates[-1] <= MOST_YEARS, f"years must be at most {MOST_YEARS} from today")
    with np.errstate(over="ignore"):
        cash = amounts * np.exp(-finite("rate", rate) * dates)
        asset = non_negative("value", spot) * np.exp(-finite("payout", payout) * dates)
    require(max(cash.max(), asset.max()) < 1e250, "the value or a strike is too large")
    fixed, floating = (asset, cash) if sign_of(kind) > 0 else (cash, asset)
    return _stopping.Offer(dates, fixed, floating, float(non_negative("volatility", volatility)))
