"""Seeded applicants, and what the functions say that their workbook must show."""

import random
import warnings

import numpy as np
import pytest

from realoptions import applicant, dated_loans, loan_dates, loans
from realoptions.checks import Caution
from ro_udfs import RO_DATEDSCHEDULE, RO_TRUERATE
from ro_workbooks.templates.applicant import _inputs

FIELDS = (*_inputs.NAMES, *_inputs.LOAN, *_inputs.MONTHLY, *_inputs.HOUSEHOLD, *_inputs.RULES)
SHIPPED = {field.name: field.value for field in FIELDS}
NOTHING = {
    name: [None] * 12 if isinstance(value, list) else None for name, value in SHIPPED.items()
}
PER_YEAR = {"monthly": 12, "fortnightly": 26, "weekly": 52}
SAME_NAMES = ("instalment_fee", "share_cap", "required_cover", "cash_floor")
DAY_0 = np.datetime64("1899-12-30")

COMPARISONS, STATEMENT = "Applicant!B26:K31", "Statement!A15:M74"
SCHEDULE = (
    "due_dates",
    *(f"schedule_{c}" for c in ("payments", "interest", "principal", "balance")),
)
RESULTS = (
    "instalment", "apr", "effective_apr", "received", "total_paid", "total_cost", "income_share",
    "cover", "lowest_cash", "largest_loan", "binding_test", "verdict", "advice", "cautions",
)  # fmt: skip
WANTED = (*RESULTS, *SCHEDULE, COMPARISONS, STATEMENT)


def serial(day):
    return (np.asarray(day, "M8[D]") - DAY_0).astype(int).tolist()


def about(cells):
    return [c if isinstance(c, str) else pytest.approx(c, rel=1e-10, abs=1e-6) for c in cells]


def seeded(seed):
    pick = random.Random(seed)
    how_often = pick.choice(["monthly", *PER_YEAR])
    most = PER_YEAR[how_often] * pick.choice([1, 1, 2, 3, 10])
    count = pick.choice([most, pick.randint(2, most)])
    size = 10 ** pick.randint(1, 6)
    loan = round(size * pick.uniform(0.5, 9) * (0.3 + count / PER_YEAR[how_often]), 2)
    month = np.datetime64("2026-01") + pick.randrange(36)
    start = serial(month) + pick.choice([-3, -2, -1, -1, pick.randrange(28), pick.randrange(28)])

    def sometimes(amount):
        return pick.choice([None, 0, max(1, round(amount * pick.random(), 2))])

    def months(low, high):
        return [round(size * pick.uniform(low, high), 2) for _ in range(12)]

    return SHIPPED | {
        "loan_amount": loan + 5,
        "loan_rate": pick.choice([0, *(pick.randint(1, 600) / 1000 for _ in range(9))]),
        "loan_method": pick.choice(loans.METHODS),
        "instalments": count,
        "how_often": how_often,
        "start_date": start,
        "first_due": pick.choice([None, None, start + pick.randint(5, 60), start + 365]),
        "plan": pick.choice([None, "level", "seasonal", "seasonal"]),
        "grace": pick.choice([None, 0, pick.randrange(count // 2 + 1)]),
        "day_count": pick.choice([None, *loan_dates.DAY_COUNTS]),
        "deposit": sometimes(size),
        "fee": sometimes(loan / 30),
        "insurance": sometimes(loan / 50),
        "other_fee": sometimes(loan / 50),
        "savings_held": sometimes(loan / 8),
        "fees_from": pick.choice([None, "own cash", "the loan"]),
        "instalment_fee": pick.choice([None, round(size / 200, 2)]),
        "income": [amount * pick.choice([0, 1, 1, 1, 1, 3]) for amount in months(2, 3)],
        "spending": months(1, 2),
        "other_debts": months(0, 0.3),
        "energy_saved": pick.choice([[None] * 12, months(0, 0.3)]),
        "hoped_gain": pick.choice([[None] * 12, months(0, 0.5)]),
        "opening_cash": pick.choice([None, 3 * size, 8 * size, 8 * size]),
        "upkeep": sometimes(size / 20),
        "count_gain": pick.choice([None, "no", "yes"]),
        "trial_grace": pick.choice([None, 3, 30]),
        "share_cap": pick.choice([0.5, 0.25]),
        "required_cover": pick.choice([1, 1.25, 2]),
        "cash_floor": sometimes(size),
        "income_fall": pick.choice([0.1, 0.35]),
    }


def check(case, found):
    """``found`` has the rows of cells of each of WANTED, in a workbook filled with ``case``."""
    given = {name: value or 0 for name, value in case.items()}
    loan, count, grace = given["loan_amount"], given["instalments"], given["grace"]
    per_year, start = PER_YEAR[given["how_often"]], DAY_0 + given["start_date"]
    first = DAY_0 + given["first_due"] if given["first_due"] else None
    dates = loan_dates.due_dates(start, count, per_year, first)
    terms = (given["loan_method"], given["day_count"] or "30/360")
    taken = sum(given[name] for name in ("fee", "insurance", "other_fee", "savings_held"))
    saved, gain = (np.array([m or 0 for m in case[n]]) for n in ("energy_saved", "hoped_gain"))
    counted = given["count_gain"] == "yes"
    one = {name: found[name][0][0] for name in RESULTS}

    def household(hoping):
        return applicant.Household(
            given["income"] + hoping * gain, given["spending"], given["other_debts"], saved,
            given["upkeep"], given["opening_cash"],
        )  # fmt: skip

    def compared(weights, grace, hoping=counted, fall=0.0):
        if weights is not None and not weights[grace:].any():
            return [""] * 10
        due = dated_loans.payments(loan, given["loan_rate"], start, dates, *terms, grace, weights)
        a = applicant.assess(
            household(hoping), loan, due, start, dates, per_year, grace,
            paid_at_signing=given["deposit"] + taken * (given["fees_from"] != "the loan"),
            income_fall=fall,
            **{name: given[name] for name in SAME_NAMES},
        )  # fmt: skip
        return [
            "Passes" if a.passes else "Fails", due[0], due.max(), due.sum() - loan, a.income_share,
            a.cover, a.lowest_cash, serial(a.lowest_date), a.largest_loan, a.binding_test,
        ]  # fmt: skip

    seasons = applicant.seasonal_weights(household(counted), start, dates)
    weights = seasons if given["plan"] == "seasonal" else None
    own = compared(weights, grace)
    if not own[0]:
        assert "cannot be seasonal" in one["verdict"]
        return "No verdict"
    trial = min(given["trial_grace"] or 3, count - 1)
    expected = [
        compared(None, grace),
        compared(seasons, grace),
        compared(None, 0 if trial == grace else trial),
        compared(weights, grace, fall=given["income_fall"]),
        compared(weights, grace, hoping=False),
        compared(weights, grace, hoping=True),
    ]
    for row, cells in zip(expected, found[COMPARISONS], strict=True):
        assert list(cells) == about(row), (cells, row)
    named = [
        one[n] for n in ("income_share", "cover", "lowest_cash", "largest_loan", "binding_test")
    ]
    assert named == about([*own[4:7], *own[8:]])
    assert one["verdict"].startswith("Yes: " if own[0] == "Passes" else "No: ")

    with warnings.catch_warnings(record=True) as cautions:
        warnings.simplefilter("always", Caution)
        table = np.array(
            RO_DATEDSCHEDULE(loan, given["loan_rate"], start, dates, *terms, grace, weights)
        )
    assert ("Rounding" in one["cautions"]) == bool(cautions)
    written = np.hstack([found[name][1 : count + 1] for name in SCHEDULE])
    np.testing.assert_allclose(written, table, rtol=0, atol=1e-5)
    assert one["instalment"] == pytest.approx(table[grace, 1], abs=1e-5)

    table[:, 1] += given["instalment_fee"]
    lines = [row[left : left + 6] for left in (0, 7) for row in found[STATEMENT]]
    printed = np.column_stack([np.arange(1, count + 1), table])[:120]
    np.testing.assert_allclose(np.array(lines[: len(printed)], float), printed, rtol=0, atol=1e-5)
    assert not any(cell for line in lines[len(printed) :] for cell in line)
    flows = table[:, 1].copy()
    flows[-1] -= given["savings_held"]
    totals = [loan - taken, table[:, 1].sum(), flows.sum() - loan + taken]
    assert [one["received"], one["total_paid"], one["total_cost"]] == pytest.approx(
        totals, abs=1e-4
    )
    wait = loan_dates.first_period(start, dates[0], per_year)
    for name, show in (("apr", "nominal"), ("effective_apr", "effective")):
        rate = RO_TRUERATE(loan - taken, flows, per_year, wait, show)
        assert one[name] == pytest.approx(rate, rel=1e-9, abs=1e-9)
    return own[0]
