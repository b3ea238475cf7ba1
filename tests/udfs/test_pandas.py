"""Series are columns, and pair by index."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_series_equal

import ro_udfs
from ro_udfs import CATALOGUE, RO_BSCALL, RO_FUZZYPUT, RO_GAINVALUE, RO_PREMIUM, Caution, CellError
from ro_udfs.declaration import Fuzzy, Number, Shape

PROJECTS = pd.Series({"mill": 90.0, "pump": 100.0, "lamp": 110.0})
MARKET = (1, 0.05, 0.2)


def singly(function, *rows):
    return pd.Series([function(*row) for row in rows], PROJECTS.index, name=function.__name__)


def test_three_projects_are_not_one_triangle():
    expected = singly(RO_FUZZYPUT, *((spot, 100, *MARKET) for spot in PROJECTS))
    assert_series_equal(RO_FUZZYPUT(PROJECTS, 100, *MARKET), expected)


@pytest.mark.parametrize(
    "cost",
    [
        pd.Series({"lamp": 3, "mill": 1, "pump": 2}),
        pd.Series({"lamp": "3", "mill": "1", "pump": "2"}, dtype="category"),
        pd.Series({"lamp": 3, "mill": 1, "pump": 2}, dtype="Int64"),
        [1, 2, 3],
        np.array([1, 2, 3]),
        [[1], [2], [3]],
    ],
)
def test_series_pair_by_label_and_lists_by_place(cost):
    expected = singly(RO_BSCALL, (90, 1, *MARKET), (100, 2, *MARKET), (110, 3, *MARKET))
    assert_series_equal(RO_BSCALL(PROJECTS, cost, *MARKET), expected)


@pytest.mark.parametrize(
    ("labels", "words"),
    [
        (["mill", "pump", "kiln"], "only spot has the label 'lamp'"),
        (["mill", "pump", "lamp", "kiln"], "only strike has the label 'kiln'"),
        (["mill", "mill", "lamp"], "a label is repeated"),
        (range(3), "only spot has the label 'mill'"),
    ],
)
def test_a_mismatch_is_named(labels, words):
    with pytest.warns(Caution, match=words):
        result = RO_BSCALL(PROJECTS, pd.Series(100, labels), *MARKET)
    assert isinstance(result, CellError)
    assert words in result.reason


@pytest.mark.parametrize(
    ("bad", "dtype"),
    [(-5, float), (np.nan, float), (None, "Float64"), ("x", object), (None, object)],
)
def test_a_bad_row_is_nan_with_a_warning_even_where_the_argument_has_a_default(bad, dtype):
    payout = pd.Series([0, bad, 0], PROJECTS.index, dtype)
    with pytest.warns(Caution, match="1 of 3 rows gave NaN. The first is 'pump': payout"):
        result = RO_BSCALL(PROJECTS, 100, *MARKET, payout)
    assert result.dtype == float
    assert result.isna().tolist() == [False, True, False]
    assert result["mill"] == pytest.approx(RO_BSCALL(90, 100, *MARKET))


def test_short_series_and_repeated_labels_keep_their_index():
    assert RO_BSCALL(PROJECTS[:0], 100, *MARKET).empty
    assert RO_BSCALL(PROJECTS[1:2], 100, *MARKET).round(4).to_dict() == {"pump": 10.4506}
    with pytest.warns(Caution, match="1 of 1 rows"):
        assert RO_BSCALL(-PROJECTS[:1], 100, *MARKET).isna().to_dict() == {"mill": True}
    twice = pd.Series([100, 90], ["a", "a"])
    assert RO_BSCALL(twice, twice, *MARKET).round(3).tolist() == [10.451, 9.406]


def test_a_frame_of_fuzzy_numbers_pairs_with_a_series_and_rows_come_back_as_a_frame():
    frame = pd.DataFrame({"low": PROJECTS - 9, "likely": PROJECTS, "high": PROJECTS + 20})
    result = RO_FUZZYPUT(frame, PROJECTS[::-1], *MARKET, show="range")
    assert list(result.index) == list(PROJECTS.index)
    [expected] = RO_FUZZYPUT([81, 90, 110], 90, *MARKET, show="range")
    assert result.loc["mill"].tolist() == pytest.approx(expected)


def test_whole_series_pair_by_index_only_with_their_own_kind():
    after, years = PROJECTS * [1.1, 1.5, 2], pd.Series([1, 1.1, 1.2], [2027, 2028, 2029])
    expected = RO_PREMIUM(list(PROJECTS), list(after), 5, 1, list(years), list(years), 0.05, 0.2)
    assert RO_PREMIUM(PROJECTS, after[::-1], 5, 1, years, years[::-1], 0.05, 0.2) == expected


def test_a_series_beside_a_block_goes_by_its_labels():
    revenue = pd.DataFrame({1: PROJECTS, 2: PROJECTS * 2, 3: PROJECTS * 3})
    by_row = RO_GAINVALUE(revenue, PROJECTS[::-1], 0.05, 0.2)
    assert by_row["mill"] == pytest.approx(RO_GAINVALUE([90, 180, 270], 90, 0.05, 0.2))
    by_year = RO_GAINVALUE(revenue, pd.Series({1: 10, 2: 20, 3: 30}), 0.05, 0.2)
    assert by_year[0, 0] == pytest.approx(RO_GAINVALUE([90, 180, 270], [10, 20, 30], 0.05, 0.2))


@pytest.mark.parametrize("name", [n for n, f in CATALOGUE.items() if f.returns is Shape.VALUE])
def test_every_function_of_one_value_gives_a_series(name):
    declared, function = CATALOGUE[name], getattr(ro_udfs, name)
    given = declared.example.arguments
    for place, (argument, value) in enumerate(zip(declared.arguments, given, strict=False)):
        if isinstance(argument, (Number, Fuzzy)) and isinstance(value, (int, float)):
            column = pd.Series(value, PROJECTS.index)
            result = function(*given[:place], column, *given[place + 1 :])
            assert_series_equal(result, singly(function, *[given] * 3))
            break


def test_lists_do_not_load_pandas():
    script = """if True:
        import sys, ro_udfs
        assert ro_udfs.RO_BSCALL([[90], [100]], 100, 1, 0.05, 0.2)[1][0] > 10
        assert not sys.modules.get("pandas")
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
