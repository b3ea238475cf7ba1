"""Options typed as people type them, and columns that only look like what is wanted."""

import re

import pytest

from tests.workbooks.survey.forms import told

ONE = "ID,Monthly income,Monthly kerosene cost"
TWO = "ID,Monthly income before,Monthly income after,Monthly kerosene cost"


@pytest.mark.parametrize("sign", [">=", "<=", "~=", " >= "])
def test_a_comparison_is_not_taken_for_equality(refusal, sign):
    assert "not compared" in refusal(f"{ONE}\na,50,6\nb,60,7\n", where=[f"B{sign}50"])


@pytest.mark.parametrize("codes", ["888,999", "888 999", "-88;-99", "888/999"])
def test_a_list_of_codes_is_not_taken_for_one(refusal, codes):
    assert "its own --missing" in refusal(f"{ONE}\na,5000,888\n", missing=[codes])


def test_options_as_dicts(read):
    options = {"mapping": {"fuel_saved": ["C:monthly", "D:yearly"]}, "where": {"land": [1, 3]}}
    survey = read("ID,land,q1,q2\na,1,5,1\nb,2,6,1\nc,3,7,1\n", **options)
    assert survey.fuel_saved.tolist() == [61, 85]


def panel(first, second):
    rows = (f"a,150,1,{second}", f"b,200,2,{second}", f"a,100,9,{first}", f"b,200,9,{first}")
    return "\n".join([f"{ONE},Wave", *rows])


@pytest.mark.parametrize(
    "names", [("midline", "endline"), ("baseline", "midline"), ("1st visit", "2nd visit")]
)
def test_rounds_are_put_in_order(read, names):
    assert read(panel(*names), mapping=["round=D"]).fuel_saved.tolist() == [96, 84]


@pytest.mark.parametrize("names", [("6 months", "1 year"), ("Jan 15", "Mar 3")])
def test_numbers_of_different_things_do_not_order_rounds(refusal, names):
    assert "came first" in refusal(panel(*names), mapping=["round=D"])


def test_the_rounds_suggested_are_in_order(read, refusal):
    text = panel("2021", "2025").replace("\na,100", "\na,120,5,2023\na,100")
    where = re.findall(r"--where (\S+=\d+)", refusal(text, mapping=["round=D"]))
    assert where == ["Wave=2021", "Wave=2025"]


@pytest.mark.parametrize(
    ("first", "second", "warned"),
    [("no no no", "yes no no", True), ("yes no no", "yes no no", False), ("  ", "yes no no", False),
     ("yes no no", "  ", False)],
)  # fmt: skip
def test_a_control_household_is_one_in_both_rounds(read, tmp_path, first, second, warned):
    def text(answers):
        rows = zip("abc", answers.split(" "), strict=True)
        return f"{ONE},Treated\n" + "".join(f"{name},100,5,{said}\n" for name, said in rows)

    (tmp_path / "later.csv").write_text(text(second), encoding="utf-8")
    survey = read(text(first), after=tmp_path / "later.csv", control="Treated=no")
    assert (survey.households, survey.control.households) == (["a"], ["b", "c"])
    assert len(survey.warnings) == warned


@pytest.mark.parametrize(
    ("header", "warned"),
    [("Cost of solar light", False), ("Grid connection fee", False), ("Battery cost", True),
     ("Electricity days per week", False), ("Monthly torch cost", True)],
)  # fmt: skip
def test_what_is_hardly_a_fuel_cost_does_not_stop_the_survey(read, header, warned):
    survey = read(f"{TWO},{header}\na,50,60,6,3\nb,50,60,7,4\n")
    assert survey.fuel_saved.tolist() == [72, 84]
    assert bool(told(survey.warnings, "energy costs are not counted")) == warned


def test_the_systems_own_price_is_no_fuel_saved(refusal):
    text = "ID,Income,Cost of solar light\na,50,6\n"
    assert "No column was found for the fuel" in refusal(text, period="monthly")


@pytest.mark.parametrize(
    "header", ["Carregamento do celular por mês", "Chargement du téléphone par mois"]
)
def test_phone_charging_is_asked_about(refusal, header):
    assert "Several columns" in refusal(f"{ONE},{header}\na,50,6,3\n")


def test_columns_named_as_the_fields(read):
    survey = read("household,income,fuel_saved,debts,spending\na,50,6,2,30\n", period="monthly")
    assert (survey.debts.tolist(), survey.spending.tolist()) == ([24], [360])


@pytest.mark.parametrize("cell", ["-250", "999999", "9998"])
def test_spending_that_nobody_asked_for_costs_no_household(read, cell):
    text = f"{TWO},Monthly spending\na,50,60,6,30\nb,50,60,7,{cell}\nc,50,60,7,40\n"
    assert read(text).households == ["a", "b", "c"]
    fuel_alone = read(text, mapping=["income_before=none", "income_after=none"])
    assert (fuel_alone.households, fuel_alone.spending) == (["a", "b", "c"], None)
