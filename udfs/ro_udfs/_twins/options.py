"""Twins of the options that have closed forms. Each takes its declaration's arguments by name."""

from ro_udfs._twins.terms import (
    ABSENT,
    NO_TWIN,
    Like,
    Term,
    binomial,
    checked,
    density,
    exp,
    floor,
    known,
    larger,
    ln,
    normal,
    only,
    pick,
    smaller,
    sqrt,
    when,
)


def direction(kind: Term) -> Term:
    return pick(kind, {"call": 1, "put": -1})


def black(side: Like, forward: Term, strike: Term, spread: Term) -> Term:
    """The expected gain on a lognormal amount. With no spread, or unlike signs, it is certain."""
    middle, half = ln(forward / strike) / spread, spread / 2
    above, below = normal(side * (middle + half)), normal(side * (middle - half))
    return when(
        forward * strike * spread > 0,
        side * (forward * above - strike * below),
        larger(side * (forward - strike), 0),
    )


def european(
    side: Like, spot: Term, strike: Term, years: Term, rate: Term, volatility: Term, payout: Term
) -> Term:
    asset, cash = spot * exp(-payout * years), strike * exp(-rate * years)
    return black(side, asset, cash, volatility * sqrt(years))


def call(**option: Term) -> Term:
    return european(1, **option)


def put(**option: Term) -> Term:
    return european(-1, **option)


def d1_d2(s: Term, k: Term, t: Term, r: Term, v: Term, q: Term) -> tuple[Term, Term]:
    spread = v * sqrt(t)
    middle = (ln(s / k) + (r - q) * t) / spread
    return middle + spread / 2, middle - spread / 2


@only("spot, strike, years and volatility above 0")
def greek(
    greek: Term,
    kind: Term,
    spot: Term,
    strike: Term,
    years: Term,
    rate: Term,
    volatility: Term,
    payout: Term,
) -> Term:
    side, (d1, d2) = direction(kind), d1_d2(spot, strike, years, rate, volatility, payout)
    carry, cash = exp(-payout * years), strike * exp(-rate * years) * normal(side * d2)
    delta, peak = side * carry * normal(side * d1), carry * density(d1)
    decay = spot * peak * volatility / (2 * sqrt(years))
    results: dict[str, Like] = {
        "delta": delta,
        "gamma": peak / (spot * volatility * sqrt(years)),
        "vega": spot * peak * sqrt(years),
        "theta": payout * spot * delta - side * rate * cash - decay,
        "rho": side * years * cash,
        "d1": d1,
        "d2": d2,
    }
    return when(spot * strike * years * volatility > 0, pick(greek, results), NO_TWIN)


def tree(
    side: Term | int, s: Term, k: Term, t: Term, r: Term, v: Term, q: Term, steps: Term
) -> Term:
    """A European option on the Cox–Ross–Rubinstein tree, as two binomial sums."""
    jump, growth = v * sqrt(t / steps), (r - q) * t / steps
    # A put pays after at most this many moves up, and a call after at most this many down.
    most = smaller(floor((steps - side * ln(k / s) / jump) / 2), steps)
    away = (exp(growth) - exp(side * jump)) / (exp(-side * jump) - exp(side * jump))
    asset = s * exp(-q * t) * binomial(most, steps, away * exp(-side * jump - growth), 1)
    cash = k * exp(-r * t) * binomial(most, steps, away, 1)
    value = checked(when(most < 0, 0, side * (asset - cash)), growth**2 <= jump**2)
    return when(s * k * t * v > 0, value, NO_TWIN)


@only("the European value, with spot, strike, years and volatility above 0")
def crr(
    kind: Term, spot: Term, strike: Term, years: Term, rate: Term, volatility: Term, payout: Term,
    steps: Term, style: Term, show: Term,
) -> Term:  # fmt: skip
    value = tree(direction(kind), spot, strike, years, rate, volatility, payout, steps)
    return pick(show, {"value": pick(style, {"european": value})})


def _markup(rate: Term, volatility: Term, payout: Term) -> Term:
    """A put that never runs out is used at its strike ÷ (1 + this)."""
    drift = rate - payout - volatility**2 / 2
    root = sqrt(drift**2 + 2 * rate * volatility**2)
    return checked(
        when(drift > 0, volatility**2 / (root + drift), (root - drift) / (2 * rate)),
        rate >= 0,
    )


def _forever(years: Term, result: Term) -> Term:
    return when(years >= ABSENT, result, NO_TWIN)


@only('years "forever"')
def trigger(breakeven: Term, rate: Term, volatility: Term, payout: Term, years: Term) -> Term:
    return _forever(years, breakeven * (1 + _markup(payout, volatility, rate)))


@only('years "forever"')
def exit_trigger(salvage: Term, rate: Term, volatility: Term, payout: Term, years: Term) -> Term:
    return _forever(years, salvage / (1 + _markup(rate, volatility, payout)))


@only('years "forever", with rate above 0')
def abandon(
    value: Term, salvage: Term, years: Term, rate: Term, volatility: Term, payout: Term
) -> Term:
    markup = _markup(rate, volatility, payout)
    level = salvage / (1 + markup)
    waiting = when(markup > 0, (salvage - level) * (level / value) ** (1 / markup), 0)
    return _forever(years, when(rate > 0, when(value <= level, salvage - value, waiting), NO_TWIN))


@only('years "forever", with payout above 0')
def defer(value: Term, cost: Term, years: Term, rate: Term, volatility: Term, payout: Term) -> Term:
    return abandon(cost, value, years, payout, volatility, rate)


@only('years "forever", with payout above 0')
def expand(value: Term, share: Term, **rest: Term) -> Term:
    return defer(value * share, **rest)


@only('years "forever", with rate above 0')
def contract(value: Term, share: Term, saving: Term, **rest: Term) -> Term:
    return abandon(value * share, saving, **rest)


@only("European, with a cost of 0")
def switch(
    value_to: Term, value_from: Term, cost: Term, years: Term, rate: Term, volatility_to: Term,
    volatility_from: Term, correlation: Term, payout_to: Term, payout_from: Term, style: Term,
) -> Term:  # fmt: skip
    """Margrabe's formula, which has no room for a cost."""
    apart = 2 * (1 - correlation) * volatility_to * volatility_from
    volatility = sqrt((volatility_to - volatility_from) ** 2 + apart)
    value = european(1, value_to, value_from, years, payout_from, volatility, payout_to)
    return pick(style, {"european": when(cost.equals(0), value, NO_TWIN)})


def loss_share(
    balance: Term, resale: Term, years: Term, volatility: Term, recovery_chance: Term
) -> Term:
    shortfall = black(-1, resale / balance, known(1), volatility * sqrt(years))
    return 1 - recovery_chance * (1 - shortfall)
