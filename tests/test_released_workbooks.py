"""Workbooks that the latest release wrote give the same figures today, with inputs changed."""

import json
import subprocess
import sys

import pytest

from ro_workbooks.headless import calculate

LOAN = {"loan_rate": "21%", "loan_method": "flat", "deposit": "2500", "volatility": "35%"}
CHANGES = {
    "weavers.xlsx": {"volatility": "25%", "risk_free_rate": "4%"},
    "weavers-portable.xlsx": {"volatility": "25%", "risk_free_rate": "4%"},
    "brixton.xlsx": {"volatility": "30%", "fuzziness": "10%"},
    "coal-switch.xlsx": {"fuel_price": "140", "price_model_source": "history"},
    "toolkit.xlsx": {"wait_volatility": "40%", "walk_years": "7", "pilot_volatility": "45%"},
    "appraisal.xlsx": LOAN,
    "appraisal-portable.xlsx": LOAN,
    "survey.xlsx": LOAN,
}
# The released figures of two sheets were less exact, and the guide repeats them. tests/pricing
# holds the right ones.
CORRECTED = ("Prices that revert", "Switch fuel", "Which option do I have")
AS_RELEASED = """
import json, pathlib, subprocess, sys
from ro_workbooks import headless
assert pathlib.Path.cwd().samefile(pathlib.Path(headless.__file__).parents[3])
subprocess.run([sys.executable, "-m", "ro_addin", "appraise", "samples/survey.csv", "--price",
                "18000", "-o", "workbooks/survey.xlsx"], check=True)
figures = {}
for name, changes in json.loads(sys.argv[1]).items():
    done = headless.calculate(pathlib.Path("workbooks", name).read_bytes(), changes)
    pathlib.Path(name).write_bytes(done.to_bytes())
    figures[name] = [[s, *at, v] for s, cells in done.values.items() for at, v in cells.items()]
pathlib.Path("figures.json").write_text(json.dumps(figures, default=str))
"""


@pytest.fixture(scope="module")
def release(released_source):
    folder, environment = released_source
    command = [sys.executable, "-c", AS_RELEASED, json.dumps(CHANGES)]
    subprocess.run(command, cwd=folder, env=environment, check=True)
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("name", CHANGES)
@pytest.mark.parametrize("changed_by", ["the release", "this version"])
def test_every_cell_is_as_the_release_calculated_it(release, name, changed_by):
    if changed_by == "the release":
        today = calculate((release / name).read_bytes())
    else:
        today = calculate((release / "workbooks" / name).read_bytes(), CHANGES[name])
        assert today.changed_results()
    assert not today.stale
    figures = json.loads((release / "figures.json").read_text())[name]
    assert len(figures) > 100
    for sheet, row, column, then in figures:
        now, where = today.values[sheet][row, column], (sheet, row + 1, column + 1)
        if isinstance(then, float):
            close = {"rel": 0.02, "abs": 100} if sheet in CORRECTED else {"rel": 1e-9, "abs": 1e-7}
            assert now == pytest.approx(then, **close), where
        elif sheet not in CORRECTED:
            assert str(now) == str(then), where
