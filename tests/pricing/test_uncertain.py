"""Three-point estimates and price paths, against scipy's distributions and known moments."""

import numpy as np
import pytest
from scipy import stats

from realoptions import price_models, uncertain
from realoptions.checks import InputError
from ro_udfs.cells import CellError
from tests.support import calculate_formulas

CHANCES = np.array([0, 0.001, 0.1, 0.5, 0.77, 1])
MODELS = [(0.0, None), (0.6, 70.0)]


@pytest.mark.parametrize("likely", [2, 3, 9.5, 10])
def test_quantiles_are_those_of_the_named_distributions(likely):
    peak = (likely - 2) / 8
    triangle = uncertain.quantile(2, likely, 10, CHANCES, "triangle")
    assert triangle == pytest.approx(stats.triang(peak, 2, 8).ppf(CHANCES))
    pert = uncertain.quantile(2, likely, 10, (np.arange(20_000) + 0.5) / 20_000)
    mean = (2 + 4 * likely + 10) / 6
    assert pert.mean() == pytest.approx(mean, abs=1e-4)
    assert pert.var() == pytest.approx((mean - 2) * (10 - mean) / 7, rel=1e-3)


@pytest.mark.parametrize("shape", uncertain.SHAPES)
def test_three_equal_points_are_certain(shape):
    assert uncertain.quantile(4, 4, 4, CHANCES, shape).tolist() == [4] * len(CHANCES)


def test_points_out_of_order_are_refused():
    with pytest.raises(InputError, match="rising order, not 1, 3, 2"):
        uncertain.quantile(1, 3, 2, 0.5)


@pytest.mark.parametrize(("speed", "level"), MODELS)
def test_a_path_is_that_of_ro_paths_given_the_same_shocks(speed, level):
    dates, prices = price_models.simulate(50, 6, 0.02, 0.3, 40, 1, speed, level, seed=3)
    shocks = np.random.default_rng(3).standard_normal((6, 40))
    expected = uncertain.expected_path(50, dates, 0.02, 0.3, speed, level)
    drawn = expected[:, None] * uncertain.surprise(dates, dates[1:], shocks, 0.3, speed)
    assert drawn == pytest.approx(prices, rel=1e-12)


@pytest.mark.parametrize(("speed", "level"), MODELS)
def test_later_years_are_the_expected_prices_starting_afresh_from_the_draw(speed, level):
    years, shocks = np.array([2, 3, 7.5]), np.random.default_rng(0).standard_normal((2, 9))
    expected = uncertain.expected_path(50, years, 0.02, 0.3, speed, level)
    drawn = expected[:, None] * uncertain.surprise(years, [1, 2], shocks, 0.3, speed)
    grown = level and level * np.exp(0.02 * 2)
    afresh = uncertain.expected_path(drawn[0], years[:, None] - 2, 0.02, 0.3, speed, grown)
    assert drawn == pytest.approx(afresh, rel=1e-12)


def test_the_marks_are_steady_in_a_sheet():
    likely, path, reverting, forward, *refused = calculate_formulas(
        [
            '=RO_UNCERTAIN(1,2,5,"triangle")',
            "=SUM(RO_UNCERTAINPATH(25,{0,1,2},3%,15%))",
            "=RO_UNCERTAINPATH(50,2,0,25%,0.5,60)",
            "=RO_FORWARD(50,2,,,,0.5,60,25%)",
            "=RO_UNCERTAIN(3,2,5)",
            "=RO_UNCERTAINPATH(50,2,0,25%,0.5)",
            "=RO_UNCERTAINPATH(50,2,0,25%,,60)",
        ]
    )
    assert (likely, reverting) == (2, pytest.approx(forward))
    assert path == pytest.approx(25 * (1 + np.exp(0.03) + np.exp(0.06)))
    assert refused == [CellError("#NUM!")] * 3
