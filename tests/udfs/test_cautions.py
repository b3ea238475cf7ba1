"""A value that is given, but is in doubt."""

import warnings

import numpy as np
import pytest

from realoptions import checks
from ro_udfs import CATALOGUE, RO_BSCALL, RO_MAXLOAN, RO_WHY, Caution, why
from ro_udfs.call import call
from ro_udfs.declaration import Number


@pytest.mark.parametrize("rate", [5, 5.0, "5", [0.1, 5], np.array([0.1, 5]), [[0.1], ["5"]]])
def test_a_rate_of_5_is_taken_as_500_percent_with_a_word(rate):
    with pytest.warns(Caution, match="loan_rate is 500%. If you meant 5%, type 5% or 0.05") as seen:
        result = RO_MAXLOAN(1500, rate, 24)
    assert np.ravel(result)[-1] == pytest.approx(100 * (1 - (1 + 5 / 12) ** -24) / (5 / 12))
    assert [warning.filename for warning in seen] == [__file__]
    assert RO_WHY()[0][0].startswith("RO_MAXLOAN gave a value, with a caution: loan_rate is 500%")


def test_a_rate_of_1_is_doubted_and_a_volatility_of_100_percent_is_not():
    with pytest.warns(Caution, match="rate is 100%"):
        RO_BSCALL(100, 100, 1, 1, 0.2)
    with warnings.catch_warnings(action="error"):
        RO_BSCALL(100, 100, 1, 0.4, 1)
        RO_MAXLOAN(1500, "500%", 24)


@pytest.mark.parametrize("function", CATALOGUE.values(), ids=list(CATALOGUE))
def test_every_percentage_typed_as_2_gives_an_error_or_a_caution(function):
    given = [*function.example.arguments, *[None] * len(function.arguments)]
    for place, argument in enumerate(function.arguments):
        if isinstance(argument, Number) and argument.percent:
            why.clear()
            call(function, [*given[:place], 2, *given[place + 1 : len(function.arguments)]])
            assert any("If you meant 2%" in line for line in why.recent()), argument.name


def test_hosts_get_cautions_without_warnings_and_only_the_latest_calls():
    with warnings.catch_warnings(action="error"):
        call(CATALOGUE["RO_MAXLOAN"], [1500, [str(1 + n / 100) for n in range(100)], 24])
    assert len(why.cautions()) == 5
    call(CATALOGUE["RO_MAXLOAN"], [1500, 0.05, 24])
    assert why.cautions() == []


def test_a_model_called_directly_warns_of_its_first_doubtful_row():
    with pytest.warns(Caution, match="^7 is odd$"):
        checks.caution([False, True, True], "{size:g} is odd", size=[2, 7, 9])
