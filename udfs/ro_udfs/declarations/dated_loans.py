"""Loans with real due dates, and the true rate of any loan."""

from typing import Any

import numpy as np

from realoptions import dated_loans, loan_dates, true_rate
from realoptions.checks import Floats, require
from ro_udfs.declaration import Category, Example, Function, Number, Series, Shape, Word
from ro_udfs.declarations import loans

_UNDATED = {
    argument.name: argument
    for function in loans.FUNCTIONS
    if function.name in ("RO_SCHEDULE", "RO_APR")
    for argument in function.arguments
}
_DAY_0 = np.datetime64("1899-12-30")
_YEARS = 18_264, 109_573  # 1 January 1950 to 31 December 2199


def _days(name: str, serials: Any) -> loan_dates.Dates:
    # A year, a month's number or a count of days would otherwise pass for a date near 1900.
    for serial in np.ravel(serials):
        if not _YEARS[0] <= serial < _YEARS[1] + 1:
            require(False, f"{name} must hold dates from 1950 to 2199, and {serial:g} is not one")
    return _DAY_0 + np.floor(serials).astype(int)


def _schedule(start: float, dates: Floats, **terms: Any) -> Floats:
    table = dated_loans.schedule(start=_days("start", start), dates=_days("dates", dates), **terms)
    return np.column_stack([np.floor(dates), table])


FUNCTIONS = (
    Function(
        name="RO_DATEDSCHEDULE",
        category=Category.HOUSEHOLDS,
        summary="A loan's schedule on real dates, one row a due date: date, payment, interest, "
        "principal, balance. Payments can follow the seasons.",
        arguments=(
            _UNDATED["principal"],
            _UNDATED["loan_rate"],
            Number("start", "The date on which the loan is paid out.", date=True),
            Series("dates", "The due dates, in order.", longest=12_000, date=True),
            _UNDATED["method"],
            Word(
                "day_count",
                "How days are counted for interest.",
                choices=loan_dates.DAY_COUNTS,
                default="30/360",
            ),
            _UNDATED["grace"],
            Series(
                "weights",
                "One number for each date. Payments are in this proportion, and 0 skips one.",
                low=0,
                longest=12_000,
                default=None,
            ),
            Number("balloon", "The principal left to the last row.", low=0, default=0.0),
            Number(
                "multiple",
                "Regular payments are rounded up to a multiple of this, such as a note of 20.",
                low=0,
                default=0.0,
            ),
        ),
        compute=_schedule,
        # Apache Fineract's test loan, from 12 December 2023.
        example=Example(
            (
                100,
                0.094822,
                45272,
                [45303, 45334, 45363, 45394, 45424, 45455],
                "declining",
                "actual/actual",
            ),
            17.13,
            at=(0, 1),
        ),
        notes="The table has no header row; format its first column as dates. For monthly dates "
        "use `EDATE(start,1)`, `EDATE(start,2)` and so on, so that month ends count from the first "
        "date. Interest that a payment does not meet is added to the balance, and shows as "
        "principal below 0. `actual/364` makes each week exactly a 52nd of a year. Dates are "
        "read in the 1900 date system, which is the usual one.",
        returns=Shape.TABLE,
        vectorised=False,
    ),
    Function(
        name="RO_TRUERATE",
        category=Category.HOUSEHOLDS,
        summary="The true yearly rate of any loan, from the sum received and the payments made.",
        arguments=(
            Number(
                "received",
                "The loan, less fees and anything else taken or held back at the start.",
                low=0,
                above=True,
            ),
            Series(
                "payments",
                "Each period's payment, with 0 for one skipped. Take off any savings paid back.",
                longest=12_000,
            ),
            _UNDATED["per_year"],
            Number(
                "first_period",
                "The time to the first payment, in periods: 1+19/30 is a month and 19 days.",
                low=0,
                high=1000,
                default=1.0,
            ),
            _UNDATED["show"],
        ),
        compute=true_rate.true_rate,
        # CGAP's Occasional Paper 1.
        example=Example((850, [300, 300, 300, 97]), 0.9199, 5e-5),
        notes="Savings paid back can make the last payment negative; the rate above 0 is then "
        "taken. Payments that add up to less than `received` give a rate below 0, with a caution. "
        "It is no country's statutory APR.",
        vectorised=False,
        cost=5e-4,
    ),
)
