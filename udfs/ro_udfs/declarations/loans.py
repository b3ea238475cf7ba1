"""Loans, and what a household can afford."""

import math
from dataclasses import replace

import numpy as np

from realoptions import affordability, loans
from realoptions.checks import Floats, require
from ro_udfs._twins import money
from ro_udfs.common import VOLATILITY, YEARS, fraction
from ro_udfs.declaration import Category, Count, Example, Function, Number, Shape, Word

_PRINCIPAL = Number("principal", "The amount lent.", low=0, above=True, high=1e13)
_GAIN = Number("gain", "What the household gains in a year, after upkeep.")
_COVER = Number(
    "cover",
    "How many times the gain must cover the instalments.",
    low=0,
    above=True,
    high=10,
    default=1.25,
)
_YEAR = Number(
    "year",
    "The year of the loan that the gain belongs to. Only equal-principal loans differ by year.",
    low=1,
    default=1.0,
)
_TERMS = (
    fraction("loan_rate", "Nominal yearly interest rate, such as 18%.", low=0.0, high=5.0),
    Count("instalments", "How many instalments there are in all.", low=1, high=12_000),
    Count("per_year", "Instalments a year: 12 monthly, 52 weekly.", low=1, high=366, default=12),
    Word(
        "method",
        "Equal payments with interest on the balance (declining), equal repayments of principal "
        "(equal-principal), or interest on the whole loan throughout (flat).",
        choices=loans.METHODS,
        default="declining",
    ),
)


def _apr(
    principal: Floats,
    loan_rate: Floats,
    instalments: int,
    per_year: int,
    method: str,
    fee: Floats,
    show: str,
) -> Floats:
    # 2% arrives as 0.02, and would pass for a fee too small to matter.
    require(
        (fee == 0) | (fee >= np.minimum(1, principal / 1000)),
        "fee is an amount of money, and {fee:g} looks like a percentage: multiply it by the loan",
        fee=fee,
    )
    return loans.apr(principal, loan_rate, instalments, per_year, method, fee, show)


def _subsidy(
    gain: Floats,
    principal: Floats,
    loan_rate: Floats,
    instalments: int,
    per_year: int,
    method: str,
    cover: Floats,
    show: str,
    year: Floats,
) -> Floats:
    term = (instalments, per_year, method)
    if show == "capital":
        return principal - affordability.largest_loan(
            gain, loan_rate, *term, cover, principal, year
        )
    rate = affordability.affordable_rate(gain, principal, loan_rate, *term, cover, year)
    require(
        ~np.isnan(rate),
        "a gain of {gain:g} misses the cover even at 0% interest, so only a capital subsidy or a "
        "longer term closes the gap",
        gain=gain,
    )
    if show == "rate":
        return rate
    return affordability.interest_subsidy(principal, loan_rate, rate, *term)


FUNCTIONS = (
    Function(
        name="RO_SCHEDULE",
        category=Category.HOUSEHOLDS,
        summary="A loan's repayment schedule, one row an instalment: number, payment, interest, "
        "principal, balance.",
        arguments=(
            _PRINCIPAL,
            *_TERMS,
            Count(
                "grace",
                "How many of the instalments, at the start, pay interest only.",
                low=0,
                high=11_999,
                default=0,
            ),
            Number("rounding", "The smallest coin used, or 0 not to round.", low=0, default=0.01),
        ),
        compute=loans.schedule,
        example=Example((12000, 0.24, 4), 2911.49, at=(0, 3)),
        notes="The table has no header row. Halves round up, and the last row takes what rounding "
        "leaves, so the last balance is exactly 0. On a very long, dear loan that residue grows "
        "with interest: look at the last row before you quote the loan.",
        returns=Shape.TABLE,
        vectorised=False,
        cost=lambda given: 1e-5 * given["instalments"],
    ),
    Function(
        name="RO_APR",
        category=Category.HOUSEHOLDS,
        summary="The true yearly rate of a loan, counting a flat rate or an up-front fee at what "
        "it really costs.",
        arguments=(
            _PRINCIPAL,
            *_TERMS,
            Number("fee", "An amount taken up front, not a percentage.", low=0, default=0.0),
            Word(
                "show",
                "The rate per instalment times per_year (nominal), or compounded (effective).",
                choices=("nominal", "effective"),
                default="nominal",
            ),
        ),
        compute=_apr,
        example=Example((1000, 0.12, 12, 12, "flat"), 0.21457184),
        notes="The rate at which the instalments, before rounding, are worth the loan less the "
        "fee. A declining loan with no fee gives `loan_rate` back. A fee under both 1 and a "
        "thousandth of the loan gives `#NUM!`, since it is probably a percentage.",
        cost=lambda given: 2e-7 * given["instalments"],
    ),
    Function(
        name="RO_MAXLOAN",
        category=Category.HOUSEHOLDS,
        summary="The largest loan whose instalments a yearly gain covers the required number of "
        "times.",
        arguments=(
            _GAIN,
            *_TERMS,
            _COVER,
            Number("price", "The result is capped at this.", low=0, default=math.inf),
            _YEAR,
        ),
        compute=affordability.largest_loan,
        twin=money.largest_loan,
        example=Example((1500, 0.12, 24), 2124.338726),
        notes="A gain of 0 or less affords no loan. If the gain changes from year to year, give "
        "ranges for `gain` and `year`, and take the `MIN` of the results. In a last part year, "
        "only that part of the gain is counted.",
    ),
    Function(
        name="RO_SHORTFALL",
        category=Category.HOUSEHOLDS,
        summary="The chance that a year's gain is less than that year's instalments.",
        arguments=(
            replace(_GAIN, help="The gain expected in that year, after upkeep."),
            Number("repayments", "That year's instalments added together.", low=0),
            replace(YEARS, help="Years from today to the end of that year."),
            replace(VOLATILITY, help="How much the gain swings in a year, such as 20%."),
            Number(
                "upkeep",
                "The fixed yearly cost already taken off the gain. It does not swing.",
                low=0,
                default=0.0,
            ),
        ),
        compute=affordability.shortfall_chance,
        twin=money.shortfall,
        example=Example((1000, 1000, 4, 0.2), 0.57925971),
        notes="The gain before upkeep is lognormal about its expected value. This is not a chance "
        "of default: it leaves out savings, other income, illness and breakdown.",
    ),
    Function(
        name="RO_SUBSIDY",
        category=Category.HOUSEHOLDS,
        summary="The capital or interest subsidy that brings a loan up to the required cover.",
        arguments=(
            _GAIN,
            _PRINCIPAL,
            *_TERMS,
            _COVER,
            Word(
                "show",
                "A grant that cuts the loan (capital), the interest to waive instead (interest), "
                "or the rate then charged (rate).",
                choices=("capital", "interest", "rate"),
                default="capital",
            ),
            _YEAR,
        ),
        compute=_subsidy,
        twin=money.subsidy,
        example=Example((1575, 1200, 0.2, 12, 12, "flat", 1.25, "interest"), 180.0),
        notes="The two subsidies are alternatives, and both are 0 where the cover is already met. "
        "`interest` is summed over the term, undiscounted. It and `rate` give `#NUM!` where even "
        "an interest-free loan misses the cover.",
        cost=1e-6,
    ),
)
