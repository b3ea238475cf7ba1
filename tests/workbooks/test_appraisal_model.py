import csv
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from realoptions.loans import METHODS
from ro_workbooks.appraisal import model
from ro_workbooks.appraisal.csv_file import text_field, write_csv
from ro_workbooks.appraisal.options import read_terms
from ro_workbooks.appraisal.summary import summarise
from ro_workbooks.appraisal.terms import Terms
from ro_workbooks.refusal import Refusal
from ro_workbooks.survey import read_survey
from tests import appraisal as slow
from tests.appraisal import CASES, ROWS, survey_of
from tests.support import shared_file


def summary_of(rows, terms):
    return summarise(model.appraise(survey_of(rows), terms))


def csv_rows(path, **dialect):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, **dialect))


@pytest.mark.parametrize("case", CASES)
def test_model_and_csv_match_an_independent_calculation(case, tmp_path):
    appraisal = model.appraise(survey_of(ROWS), CASES[case])
    write_csv(appraisal, tmp_path / "out.csv")
    for at, (row, written) in enumerate(zip(ROWS, csv_rows(tmp_path / "out.csv"), strict=True)):
        for key, expected in slow.household(row, CASES[case]).items():
            found = appraisal.results[key][at]
            if expected is None:
                assert math.isnan(found) and written[key] == "", (row, key)
                continue
            to_the_cent = key in ("largest_loan", "capital_subsidy")
            assert found == pytest.approx(expected, 1e-8, 0.01 if to_the_cent else 1e-7), (row, key)
            places = len(written[key].partition(".")[2])
            assert float(written[key]) == pytest.approx(found, abs=10**-places), (row, key)


@pytest.mark.parametrize("case", [name for name in CASES if name != "no loan"])
def test_stress_cases_are_appraisals_on_worse_terms(case):
    terms = CASES[case]
    prices, halved, dearer, _ = summary_of(ROWS, terms)["stress"]
    lower = {key: [0.8 * x for x in terms.index(key, 5)] for key in ("price_index", "fuel_index")}
    for stressed, worse in (
        (prices, replace(terms, **lower)),
        (halved, replace(terms, cover=2 * terms.cover)),
        (dearer, replace(terms, loan_rate=terms.loan_rate + 0.05)),
    ):
        expected = summary_of(ROWS, worse)
        if stressed is halved:
            worth = [slow.household(row, terms)["npv"] + terms.price for row in ROWS]
            expected["mean_npv"] = np.mean([min(w, w / 2) for w in worth]) - terms.price
        for key in ("can_repay", "mean_npv", "subsidy_budget", "total_capital_subsidy"):
            assert stressed[key] == pytest.approx(expected[key]), (stressed["label"], key)


@given(st.integers(100, 6000), st.integers(1, 100), st.integers(1, 60), st.sampled_from(METHODS))
def test_either_subsidy_is_just_enough(gain, percent, months, method):
    rows = [("a", 1000, 1000 + gain, 0)]
    terms = Terms(9000, 0, 0, percent / 100, months / 12, 12, method, **slow.INDICES)
    results = model.appraise(survey_of(rows), terms).results
    grant, rate = results["capital_subsidy"][0], results["affordable_rate"][0]

    def repays(**changes):
        return summary_of(rows, replace(terms, **changes))["can_repay"] == 1

    assert repays(deposit=grant)
    assert grant == 0 or not repays(deposit=grant - 0.01)
    if math.isnan(rate):
        assert not repays(loan_rate=0)
    else:
        assert repays(loan_rate=rate)
        assert grant == 0 or not repays(loan_rate=rate + 1e-5)


def test_exactly_the_required_cover_is_enough():
    terms = Terms(1200, loan_rate=0.1, years=1, method="flat")
    assert summary_of([("a", 0, 1650, 0), ("b", 0, 1649.99, 0)], terms)["can_repay"] == 1


def test_budget_helps_the_cheapest_first():
    subsidies = np.array([500, 0, 100, 0, 30, 900, 0, 0, 0, 0.0])
    budgets = [model.subsidy_budget(subsidies, share) for share in (0, 0.6, 0.7, 0.71, 1)]
    assert budgets == [0, 0, 30, 130, 1530]


def test_the_weavers_own_inputs_give_the_studys_figures():
    terms = Terms(
        8999,
        upkeep=2400,
        volatility=0.17985,
        price_index=(0.87905, 1.08099, 1.35594, 1.22524, 0.98894),
        fuel_index=(1.2141, 1.2805, 1.3089, 1.2200, 1.1435),
    )
    summary = summarise(
        model.appraise(read_survey(shared_file("studies/weavers-survey.csv")), terms)
    )
    assert summary["study_premium"] == pytest.approx(1562.59, abs=0.005)
    assert summary["mean_gain_option_value"] == pytest.approx(63958, abs=0.5)


def test_households_in_later_blocks_get_their_own_results(tmp_path, monkeypatch):
    whole = model.appraise(survey_of(ROWS), CASES["equal principal"])
    write_csv(whole, tmp_path / "whole.csv")
    monkeypatch.setattr(model, "_BLOCK", 3)
    write_csv(model.appraise(whole.survey, whole.terms), tmp_path / "blocks.csv")
    assert csv_rows(tmp_path / "blocks.csv") == csv_rows(tmp_path / "whole.csv")


def test_csv_with_decimal_commas(tmp_path):
    rows = [("A.B; nan", 0, 1000.5, 0)]
    write_csv(model.appraise(survey_of(rows), Terms(500)), tmp_path / "out.csv", True)
    (row,) = csv_rows(tmp_path / "out.csv", delimiter=";")
    assert (row["household"], row["gain_year_1"]) == ("A.B; nan", "1000,50")


@pytest.mark.parametrize(
    ("name", "held"),
    [(name, name) for name in ("Asha", "17", "May", "HH-001", 'a "b", c', "line\nbreak", "")]
    + [(name, f"'{name}") for name in ("=1+1", "@SUM(A1)", "-x", " =1", "+cmd|' /C x'!A0")]
    + [
        (name, f'="{name}"')
        for name in ("007", "1234567890123456", "3/4", "1E5", "MAR-1", "+254700", "1.10", "true")
    ]
    + [("#N/A", '="#N/A"'), ("#4", "#4")],
)
def test_names_stay_text_in_the_csv(name, held):
    assert next(csv.reader([f"{text_field(name)},x"])) == [held, "x"]


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        (Terms(100, loan_rate=3, years=5, per_year=52), "last instalment"),
        (Terms(100, years=2, price_index=(0.05, 0.05)), "not a rate of growth"),
        (Terms(100, years=1, fuel_index=(1, 1)), "runs past year 1"),
        (Terms(18000, fee=2), "write 2%"),
        (Terms(18000, deposit=20), "write 20%"),
    ],
)
def test_warnings(terms, words):
    (warning,) = summary_of(ROWS, terms)["warnings"]
    assert words in warning


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("loan_rate", "12%", 0.12),
        ("loan_rate", "0.12", 0.12),
        ("loan_rate", "12,5 %", 0.125),
        ("loan_rate", "300%", 3),
        ("share", "1", 1),
        ("fuel_replaced", "1", 1),
        ("instalments", "14", 14),
        ("cover", "125%", 1.25),
        ("price", "8,999", 8999),
        ("price", "1,25,000.50", 125000.5),
        ("price", "8 999", 8999),
        ("price", "89,99", 89.99),
        ("deposit", "10%", 1000),
        ("fee", "2%", 200),
        ("method", "Equal Principal", "equal-principal"),
        ("price_index", "1,1.1,1.2,1,1", (1, 1.1, 1.2, 1, 1)),
        ("price_index", "1, 1.1, 1.2, 1, 1", (1, 1.1, 1.2, 1, 1)),
        ("fuel_index", "1;1,05;1,1;1;1", (1, 1.05, 1.1, 1, 1)),
    ],
)
def test_options_as_people_type_them(key, typed, value):
    terms = read_terms({"price": "10000", key: typed})
    assert getattr(terms, key) == value
    assert key not in terms.assumed()


def test_a_term_in_rounded_years_is_whole_months():
    assert read_terms({"price": "1", "years": "0.58"}).instalments == 7


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"loan_rate": "12"}, "write 12% or 0.12"),
        ({"loan_rate": "3"}, "write 3% or 0.03"),
        ({"volatility": "20"}, "write 20% or 0.2"),
        ({"loan_rate": "-1%"}, "from 0% to 500%"),
        ({"price": "nan"}, "must be a number"),
        ({"price": "0"}, "--price must be from"),
        ({"price": "8.999"}, "two ways"),
        ({"fee": "0.02"}, "write 2%"),
        ({"price": "60", "deposit": "0.2"}, "write 20%"),
        ({"fee": "10000"}, "less than the loan"),
        ({"deposit": "10001"}, "more than --price"),
        ({"years": "1.5", "per_year": "1"}, "such as --years 2"),
        ({"years": "36"}, "--years must be from"),
        ({"per_year": "1.5"}, "whole number"),
        ({"instalments": "24", "years": "3"}, "only one of the two"),
        ({"instalments": "0"}, "--instalments must be from 1 to 360"),
        ({"instalments": "2.5"}, "whole number"),
        ({"instalments": "6", "per_year": "0"}, "must be from"),
        ({"instalments": "6", "grace": "6"}, "up to 5"),
        ({"income_cap": "50"}, "write 50% or 0.5"),
        ({"fuel_replaced": "120%"}, "from 0% to 100%"),
        ({"life": "3"}, "ends before the loan"),
        ({"cover": "125"}, "--cover must be from"),
        ({"method": "reducing"}, "declining, equal-principal, flat"),
        ({"price_index": "1,1.1"}, "each of the 5 years"),
        ({"price_index": "100,105,110,115,120"}, "write 1.05"),
        ({"fuel_index": "5%"}, "price level"),
        ({"fuel_index": "1,05,1,10,1,15"}, "decimal commas"),
    ],
)
def test_refusals_name_the_option_and_the_fix(typed, words):
    with pytest.raises(Refusal, match=words):
        read_terms({"price": "10000"} | typed)
