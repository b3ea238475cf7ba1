"""A customer's right to stop paying and hand the system back: an instalment option.

At the start of each period, from today, she pays and gets that period's gain, or returns the system
for good. Stopping saves the payments left and forgoes the gains left, so the right is a Bermudan
put on those gains.
"""

import math

import numpy as np

from realoptions import _stopping
from realoptions.checks import finite, non_negative, one_of, positive, require, whole

SHOWS = ("value", "option", "trigger", "finish", "receipts")
MOST_INSTALMENTS = 15_000
MOST_YEARS = 100


def walk_away(
    gain: float,
    payment: float,
    instalments: int,
    life: float,
    discount_rate: float,
    volatility: float,
    drift: float = 0.0,
    per_year: int = 12,
    show: str = "value",
) -> float:
    """One figure of a plan that the customer leaves as soon as leaving is better for her.

    Parameters
    ----------
    gain : float
        What the system brings her in a year, at today's level; lognormal [money].
    payment, instalments, per_year
        Each instalment [money], how many there are, and how many fall in a year.
    life : float
        Years from today until the gains end. A last part of a period counts in proportion.
    discount_rate, volatility, drift : float
        The first compounds yearly, and the gain's drift continuously [fraction a year].
    show : {"value", "option", "trigger", "finish", "receipts"}
        The plan's worth to her; that less its worth if she were bound to pay; the gain below which
        she stops today; the chance that she pays it off; or the lender's discounted receipts.

    Examples
    --------
    >>> round(walk_away(4000, 400, 60, 6, 0.2, 0.3), 2)
    971.79
    """
    one_of("show", show, SHOWS)
    count = whole("instalments", instalments, 1, MOST_INSTALMENTS)
    periods = float(positive("life", life)) * whole("per_year", per_year, 1, 366)
    require(life <= MOST_YEARS, f"life must be at most {MOST_YEARS} years")
    require(
        periods > count - 1e-6,
        "life is {life:g} years, but the instalments run for {term:g}; check per_year",
        life=life,
        term=count / per_year,
    )
    require(finite("discount_rate", discount_rate) > -1, "discount_rate must be above -100%")
    numbers = np.arange(math.ceil(periods))
    years = numbers / per_year
    with np.errstate(over="ignore", invalid="ignore"):
        discounts = (1 + discount_rate) ** -years
        payments = non_negative("payment", payment) * discounts[:count]
        gains = (
            np.minimum(periods - numbers, 1) * np.exp(finite("drift", drift) * years) * discounts
        )
        # The trigger does not depend on today's gain, which may be 0.
        level = float(non_negative("gain", gain)) if show != "trigger" else payment * per_year
        owed, forgone = (
            np.cumsum(f[::-1])[::-1][:count] for f in (payments, gains * level / per_year)
        )
    require(owed[0] + forgone[0] < 1e250, "the payments or the gains are too large to add up")
    swing = float(non_negative("volatility", volatility))
    offer = _stopping.Offer(years[:count], owed, forgone, swing)
    if show == "trigger":
        return level * float(_stopping.triggers(offer, 1)[0])
    plan = _stopping.solve(offer)
    if show == "option":
        return plan.value
    if show == "value":
        worth = float(forgone[0] - owed[0] + plan.value)
        return worth if worth > 1e-12 * owed[0] else 0.0
    paying = _stopping.survival(offer, plan)
    return float(paying[-1] if show == "finish" else paying @ payments)
