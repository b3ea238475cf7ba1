"""One income or none, rounds, item rows, joins, groups, bands and products."""

import numpy as np
import pandas as pd
import pytest

from ro_workbooks.refusal import Refusal
from ro_workbooks.survey import read_survey
from tests.support import ROOT
from tests.workbooks.survey.forms import CLEAN, amounts, lines, told

ONE = "ID,Monthly income,Monthly fuel cost\n"
FIRST, SECOND = ONE + "a,100,10\nb,200,20\nc,300,30\n", ONE + "C,330,3\na,150,1\nb,200,0\n"
PAIRED = [1200, 2400, 3600], [1800, 2400, 3960], [108, 240, 324]


@pytest.fixture
def other(tmp_path):
    def other(text, name="other.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return other


def test_the_sample_before_the_loan():
    survey = read_survey(ROOT / "samples" / "before-the-loan.csv")
    table = pd.read_csv(ROOT / "samples" / "before-the-loan.csv").iloc[:, 2:].to_numpy() * 12
    read = survey.income_before, survey.fuel_saved, survey.debts, survey.spending
    assert (np.column_stack(read) == table).all()
    assert (survey.income_after == survey.income_before).all()
    assert (survey.incomes, survey.fuel_measured, survey.warnings) == ("one", False, [])


@pytest.mark.parametrize("title", ["", "Fuel survey\n", "Report:,Fuel costs\nYear:,2025\n"])
def test_no_income(read, title):
    survey = read(title + "Name,Job,Monthly fuel cost\nAsha,salary,10\nBina,kerosene,20\n")
    assert (survey.incomes, amounts(survey)) == ("none", ([0, 0], [0, 0], [120, 240]))


def test_an_income_now_is_never_taken_as_all_gain(read):
    text = FIRST.replace("Monthly income", "Current monthly income")
    assert read(text).incomes == "one"
    assert read(text, mapping=["income_before=none"]).incomes == "none"


def test_debts_beside_two_incomes_cost_no_household(read):
    text = "ID,Monthly income before,Monthly income after,Monthly fuel cost,Monthly debts\n"
    assert read(text + "a,5,6,1,2\nb,5,6,1,3\n").debts.tolist() == [24, 36]
    survey = read(text + "a,5,6,1,2\nb,5,6,1,\n")
    assert survey.debts is None and told(survey.warnings, "--map debts=E")


def test_a_debt_that_may_be_a_balance_is_not_taken_as_a_payment(read):
    assert read("ID,Income,Fuel cost,Total debt\na,50,6,900\n", period="monthly").debts is None


@pytest.mark.parametrize(
    "header", ["Monthly income before,Income last month", "Age,Monthly income band"]
)
def test_an_income_that_is_not_read_is_said(read, header):
    survey = read(f"ID,{header},Monthly fuel cost\na,50,100-200,5\n")
    assert told(survey.warnings, "incomes are not counted", header.split(",")[1])


def test_years_are_never_added_up(refusal):
    text = "ID,Monthly income 2022,Monthly income 2023,Monthly income 2024,Monthly fuel cost\n"
    assert "give --map income_before=B --map income_after=D;" in refusal(text + "a,1,2,3,4\n")


def test_a_repayment_that_may_be_this_loans_is_asked_about(read):
    text = "ID,Monthly income,Monthly fuel cost,Monthly loan repayment\na,50,6,20\n"
    assert read(text).debts.tolist() == [240]  # before the loan, it is another's
    survey = read(text.replace("cost", "cost before,Monthly fuel cost after").replace("6", "6,1"))
    assert survey.debts is None and told(survey.warnings, "--map debts=E")


def test_a_second_round_may_have_its_columns_in_another_order(read, other):
    moved = "Monthly fuel cost,x,ID,Monthly income\n3,,C,330\n1,,a,150\n0,,b,200\n"
    for second in (SECOND, moved):
        survey = read(FIRST, mapping=["income_before=B"], after=other(second))
        assert (amounts(survey), survey.incomes, survey.fuel_measured) == (PAIRED, "two", True)


def test_only_what_is_read_as_before_is_read_twice(read, other):
    second = other(SECOND.replace(",3\n", ",\n"))
    survey = read(FIRST, after=second, mapping=["fuel_saved=C"])
    assert amounts(survey) == (*PAIRED[:2], [120, 240, 360])
    assert told(survey.warnings, "first round alone", "--map fuel_before=C")
    assert read(FIRST, after=other(SECOND), mapping=["income_after=none"]).incomes == "one"


def test_a_household_in_one_round_only_or_in_one_twice_is_bad(read, refusal, other):
    second = other(ONE + "a,150,1\nz,1,1\nb,5,5\nb,6,6\n")
    assert "has no row in the second round" in refusal(FIRST, after=second)
    survey = read(FIRST, after=second, skip_bad=True)
    assert survey.households == ["a"]
    assert [(cell.file, cell.row, cell.value) for cell in survey.skipped] == [
        ("", 4, "c"),
        *(("other.csv", row, name) for row, name in ((3, "z"), (4, "b"), (5, "b"))),
    ]


def test_rounds_that_cannot_be_matched_are_refused(refusal, other, tmp_path):
    assert "in both rounds" in refusal(FIRST, after=other(ONE + "x,1,1\n"))
    assert "first round again" in refusal(FIRST, after=tmp_path / "survey.csv")
    assert 'other.csv: There is no column "Monthly income"' in refusal(
        FIRST, after=other(SECOND.replace("Monthly income", "Weekly income"))
    )
    serial = FIRST.replace("ID", "_index")
    assert "--map household" in refusal(serial, after=other(serial))
    assert "currencies differ" in refusal(ONE + "a,$5,$1\n", after=other(ONE + "a,Rs 5,Rs 1\n"))


def test_rounds_in_two_sheets(tmp_path):
    path = tmp_path / "book.xlsx"
    with pd.ExcelWriter(path) as book:
        for name, text in (("2023", FIRST), ("2024", SECOND)):
            rows = [line.split(",") for line in text.splitlines()]
            pd.DataFrame(rows[1:], columns=rows[0]).to_excel(book, sheet_name=name, index=False)
    assert amounts(read_survey(path, sheet="2023", after=f"{path}:2024")) == PAIRED
    with pytest.raises(Refusal, match="FILE:SHEET"):
        read_survey(path, sheet="2023", after=path)


def test_ids_match_though_one_file_lost_their_zeros(read, other):
    first = ONE + "007,100,10\n08,200,20\n"
    assert read(first, after=other(ONE + "8.0,1,1\n7.0,2,2\n")).income_after.tolist() == [24, 12]
    assert read(first, after=other(ONE + "００７,1,1\n08,2,2\n")).households == ["007", "08"]
    both = read(first + "7,5,5\n", after=other(ONE + "7,1,1\n9,1,1\n"), skip_bad=True)
    assert both.households == ["7"]


def in_rows(earlier, later):
    rows = [f"{row},{later}" for row in SECOND.split()[-3:]]
    rows += [f"{row},{earlier}" for row in FIRST.split()[-3:]]
    return ONE.strip() + ",Round\n" + "\n".join(rows)


@pytest.mark.parametrize(
    "names",
    [
        "Baseline Endline",
        "1 2",
        "0 1",
        "2023 2024",
        "wave9 wave10",
        "pre post",
        "avant après",
        "BL EL",
    ],
)
def test_rounds_in_rows(read, names):
    assert amounts(read(in_rows(*names.split()))) == PAIRED


def test_rounds_whose_order_or_number_is_unclear_are_asked_about(read, refusal):
    text = in_rows("dry", "wet")
    assert "--map round=D" in refusal(text)
    assert "--where Round=" in refusal(text, mapping=["round=D"])
    assert amounts(read(text, mapping=["round=D"], where=["D=dry", "D=wet"])) == PAIRED
    three = in_rows(1, 3) + "\na,1,1,2"
    assert "--where" in refusal(three, mapping=["round=D"])
    assert amounts(read(three, where=["D=3", "D=1"])) == PAIRED


def test_one_round_of_a_panel_can_be_kept(read):
    survey = read(in_rows(1, 2), where=["Round=1"])
    assert (survey.incomes, survey.fuel_saved.tolist()) == ("one", [120, 240, 360])


ITEMS = "hhid,Lamp,Weekly fuel cost,Monthly income,w\n"


def test_item_rows(read, refusal):
    text = ITEMS + "a,wick,1,50,2\nb,wick,2,70,3\nA,candle,3,50,2\nc,wick,4,9,1\nc,candle,,9,1\n"
    text += "b,candle,0,70,3\n"
    assert "row 6, column C" in refusal(text, item_rows=True)
    survey = read(text, item_rows=True, skip_bad=True, mapping=["weight=w"])
    assert (survey.households, survey.rows, survey.weights.tolist()) == (["a", "b"], [2, 3], [2, 3])
    assert amounts(survey)[::2] == ([1200, 1680], [208, 104])
    assert told(survey.warnings, "--map income_before=D:once")
    survey = read(text, item_rows=True, blank_fuel="zero", mapping=["income_before=D:once"])
    assert amounts(survey)[::2] == ([600, 840, 108], [208, 104, 208])
    assert "another amount" in refusal(text, item_rows=True, mapping=["fuel_saved=C:once"])
    assert "belongs to no household" in refusal(ITEMS + "a,x,1,1,1\n,x,1,1,1\n", item_rows=True)


def test_a_total_among_a_households_items_is_no_item(read):
    rows = [["H1", "wick", 100], ["H1", "candle", 50], ["H1", "Total", 150], ["H2", "wick", 80]]
    text = lines(["hhid", "Lamp", "Yearly fuel cost"], *rows, ["H2", "Total", 80])
    assert read(text, item_rows=True).fuel_saved.tolist() == [150, 80]
    ditto = read(text.replace("H1,candle", ",candle"), item_rows=True, skip_bad=True)
    assert told(ditto.warnings, "row 3", "household above")


def test_an_id_may_be_in_several_columns(read):
    text = "Village,No,Weekly fuel cost\n1,1,5\n2,1,7\n1,1,1\n"
    survey = read(text, item_rows=True, mapping=["household=A", "household=B"])
    assert (survey.households, survey.fuel_saved.tolist()) == (["1 / 1", "2 / 1"], [312, 364])


def test_a_joined_file(read, refusal, other):
    main, fuels = "ID,Monthly income\na,100\nb,200\nc,300\n", "ID,Weekly fuel cost\n"
    survey = read(main, join=[other(fuels + "b,1\na,2\nb,3\nz,\n")])
    assert survey.fuel_saved.tolist() == [104, 208, 0]
    assert told(survey.warnings, "no row for 1 household", "row 4")
    assert told(survey.warnings, "Left out 1 row of other.csv")
    blank = other(fuels + "a,2\na,\nb,1\nc,1\n")
    assert "row 3, column join1.B (Weekly fuel cost) of other.csv" in refusal(main, join=[blank])
    assert read(main, join=[blank], skip_bad=True).households == ["b", "c"]
    assert "No row of other.csv" in refusal(main, join=[other(fuels + "x,1\n")])
    renamed = other("Client,Weekly fuel cost\na,1\nb,1\nc,1\n")
    assert "--map household=join1.A" in refusal(main, join=[renamed])
    assert read(main, join=[renamed], mapping=["household=join1.A"]).fuel_saved.sum() == 156


def test_a_household_with_no_joined_income_is_bad(refusal, other):
    incomes = other("ID,Monthly income\na,5\n")
    assert "has no row in other.csv" in refusal("ID,Weekly fuel cost\na,1\nb,2\n", join=[incomes])


def test_odk_repeats_join_by_their_key_and_all_amounts_may_be_in_them(read, other):
    fuels = other("monthly_fuel_cost,PARENT_KEY,KEY\n5,u2,u2/f[1]\n6,u1,u1/f[1]\n7,u2,u2/f[2]\n")
    debts = other("name,monthly_debt_payment\nAsha,3\n", "debts.csv")
    survey = read("name,village,KEY\nAsha,x,u1\nBina,x,u2\n", join=[fuels, debts])
    assert (survey.fuel_saved.tolist(), survey.debts.tolist()) == ([72, 144], [36, 0])
    assert read("name,KEY\nAsha,u1\nBina,u2\n", join=[fuels]).households == ["Asha", "Bina"]


@pytest.mark.parametrize("seed", range(5))
def test_shapes_agree_with_pandas(seed):
    random = np.random.default_rng(seed)

    def table(count, header):
        costs = random.integers(1, 60, count) * 10.0
        costs[random.random(count) < 0.03] = np.nan
        return pd.DataFrame({"hhid": random.integers(1000, 1100, count), header: costs})

    first, second = (table(250, "monthly_fuel_cost") for _ in range(2))
    debts = table(150, "weekly_debt_payment")
    survey = read_survey(
        first, after=second, join=[debts], item_rows=True, skip_bad=True, mapping=["debts=join1.B"]
    )
    before, after, owed = (
        frame.groupby("hhid").agg(lambda x: x.sum(skipna=False)).iloc[:, 0]
        for frame in (first, second, debts)
    )
    expected = pd.DataFrame({"fuel": 12 * (before - after)})
    expected = expected.assign(debts=52 * owed.reindex(expected.index, fill_value=0)).dropna()
    got = pd.DataFrame({"fuel": survey.fuel_saved, "debts": survey.debts}, survey.households)
    assert got.rename(int).sort_index().to_dict() == expected.to_dict()


GROUPS = "ID,Area,Arm,Monthly income before,Monthly income after,Monthly fuel cost\n" + lines(
    ["a", "Nord", "1.0", 10, 20, 1],
    ["b", "Súd", "0.0", 10, 30, 2],
    ["c", "", "1.0", 10, 40, 3],
    ["d", "Est", "0.0", 10, "?", 4],
)


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        (["area=nord"], "a"),
        (["Area=sud", "B=Nord"], "ab"),
        (["Arm=1"], "ac"),
        (["Arm=1", "Area!=Nord"], "c"),
        (["Area="], "c"),
    ],
)
def test_where(read, where, kept):
    assert read(GROUPS, where=where).households == list(kept)


def test_a_value_that_is_not_there_is_said(read, refusal):
    assert 'It holds "Nord", "Súd", "", "Est"' in refusal(GROUPS, where=["Area=West"])
    assert told(read(GROUPS, where=["Area=Nord", "Area=West"]).warnings, '"West" in no row')
    assert "HEADER=VALUE" in refusal(GROUPS, where=["Area"])
    assert "names no column" in refusal(GROUPS, by="Zone")


def test_groups_and_a_control_group(read, refusal):
    assert told(read(GROUPS, skip_bad=True).warnings, "--control Arm=0.0")
    survey = read(GROUPS, by="Area", control="Arm=0", skip_bad=True)
    assert (survey.households, survey.groups) == (["a", "c"], ["Nord", "(blank)"])
    assert (survey.control.households, survey.control.income_after.tolist()) == (["b"], [360])
    assert (survey.group_header, survey.control_label) == ("Area", "Arm = 0.0")
    assert "not two groups" in refusal(GROUPS, control="Arm=2", skip_bad=True)
    assert "nothing here is measured twice" in refusal(FIRST, control="ID=a")


def test_weights_are_used_only_when_mapped_and_must_be_above_zero(read, refusal):
    text = "ID,Monthly fuel cost,Weight\na,10,999\nb,20,1.5\n"
    assert read(text).weights is None
    assert read(text, mapping=["weight=C"]).weights.tolist() == [999, 1.5]
    assert "above zero" in refusal(text.replace("1.5", "0"), mapping=["weight=C"])


@pytest.mark.parametrize(
    ("cell", "low", "middle"),
    [
        ("200_600_kes", 200, 400),
        ("300-400", 300, 350),
        ("1400_nkes_and_above", 1400, 1400),
        ("0_150_nkes", 0, 75),
        ("1 – 100", 1, 50.5),
        ("Rs 1,000 to Rs 2,000", 1000, 1500),
        ("1 000-2 000 FCFA", 1000, 1500),
        ("1.000 a 2.000", 1000, 1500),
        ("1,00,000-2,00,000", 100_000, 150_000),
        ("between 2.5 and 3", 2.5, 2.75),
        ("5k-10k", 5000, 7500),
        ("1-2 lakh", 100_000, 150_000),
        ("10-20 per month", 120, 180),
        ("500+", 500, 500),
        ("> $500", 500, 500),
        ("más de 500", 500, 500),
        ("less than 200", 0, 100),
        ("None", 0, 0),
        ("nothing", 0, 0),
        ("+250", 250, 250),
    ],
)
def test_bands(read, cell, low, middle):
    text = f"ID;Yearly fuel cost\na;{cell}\n"
    assert [read(text, bands=rule).fuel_saved[0] for rule in ("low", "middle")] == [low, middle]


@pytest.mark.parametrize(
    "cell",
    [
        "",
        "400-300",
        "2-3 litres",
        "10-20%",
        "1-3-2024",
        "2024-03",
        "about 300",
        "1_2_hours_daily",
        "$5-€9",
    ],
)
def test_what_is_no_band(refusal, cell):
    assert "row 3, column B" in refusal(f"ID;Yearly fuel cost\na;5\nb;{cell}\n", bands="middle")


def test_blank_fuel_fills_only_blanks_and_only_fuel(read, refusal):
    text = ONE + "a,100,\nb,100,NA\nc,100,5\n"
    assert read(text, blank_fuel="zero").fuel_saved.tolist() == [0, 0, 60]
    for row in ("d,,5", "d,100,refused", "d,100,-9"):
        assert "row 5" in refusal(text + row, blank_fuel="zero", missing=["-9"])
    assert "row 3" in refusal(text, blank_fuel="zero", missing=["NA"])


def test_products(read, refusal):
    text = "ID,Litres per week,Price,Months used\na,2,80,6\nb,0,,0\nc,1.5,100,12\n"
    for product in ("B*C", "Price * Litres per week"):
        assert read(text, mapping=[f"fuel_saved={product}"]).fuel_saved.tolist() == [8320, 0, 7800]
    assert read(text, mapping=["fuel_saved=B*10:monthly"]).fuel_saved.tolist() == [240, 0, 180]
    assert "row 2, column C" in refusal(text.replace("80", ""), mapping=["fuel_saved=B*C"])
    assert "--map fuel_saved=B*C*D:yearly" in refusal(text, mapping=["fuel_saved=B*C*D"])


def test_how_often_one_fuel_is_bought_is_not_anothers_period(read):
    text = "ID,Kerosene cost,Candle cost,How often do you buy kerosene?,Phone charge frequency\n"
    text += "a,10,5,weekly,every day\nb,10,5,daily,every day\n"
    survey = read(text, mapping=["fuel_saved=B", "fuel_saved=C"], period="monthly")
    assert survey.fuel_saved.tolist() == [580, 3710]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"bands": "high"}, "low or middle"),
        ({"blank_fuel": "one"}, "zero"),
        ({"mapping": ["costs_before=A"]}, "costs_after"),
        ({"mapping": ["round=A"], "item_rows": True}, "takes no column of its own"),
    ],
)
def test_options_that_do_not_fit(refusal, options, cause):
    mapping = ["income_after=C", *options.pop("mapping", [])]
    assert cause in refusal(CLEAN, mapping=mapping, **options)
