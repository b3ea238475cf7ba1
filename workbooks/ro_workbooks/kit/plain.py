"""``RO_`` functions' twins, as formula text with no leading ``=``."""

import re

from ro_udfs._twins import forms, money
from ro_udfs._twins.terms import Term, known
from ro_udfs._twins.text import formula
from ro_udfs.catalogue import CATALOGUE


def twin(function: str, *arguments: str | float | None) -> str:
    """The call in plain formulas. Text is a formula for one value, or a word in quotes."""
    given = [
        (a[1:-1] if re.fullmatch('"[^"]*"', a) else forms.Cells(_bracket(a)))
        if isinstance(a, str)
        else a
        for a in arguments
    ]
    text = forms.inline(CATALOGUE[function], given)
    if text is None:
        raise ValueError(f"{function} has no twin for these arguments")
    return f"({text})"


# The rest check no limits, and work entry by entry in an array formula too.


def black(forward: str, strike: str, deviation: str) -> str:
    """The expected positive part of a lognormal amount less ``strike``; either may be negative."""
    return gain_terms(forward, strike, "1", "0", deviation)


def call(spot: str, strike: str, years: str, rate: str, volatility: str) -> str:
    """RO_BSCALL with no payout."""
    cash = f"{_bracket(strike)}*EXP(-{_bracket(rate)}*{_bracket(years)})"
    return black(spot, cash, f"{_bracket(volatility)}*SQRT({years})")


def gain_terms(revenue: str, cost: str, years: str, rate: str, volatility: str) -> str:
    """The yearly terms that RO_GAINVALUE sums; ``years`` holds their numbers, from 1."""
    return formula(money.gain_term(*map(_term, (revenue, cost, years, rate, volatility))))


def _term(text: str) -> Term:
    return known(float(text)) if text in ("0", "1") else Term(_bracket(text), many=True)


def _bracket(term: str) -> str:
    return f"({term})" if any(sign in term for sign in "+-*/^<=>&") else term
