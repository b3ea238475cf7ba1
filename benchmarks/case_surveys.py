"""``realoptions appraise`` on a million rows in the shapes that need matching by household."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.case_appraisal import _python
from benchmarks.measure import Result

_ROWS = 1_000_000
_SECONDS, _MOST_MEMORY = 30.0, 2e9

# The floor for any tool: the same matching on clean files, with no checks and no appraisal.
_PANDAS = """
import sys, pandas
read = lambda name: pandas.read_csv(f"{sys.argv[1]}/{name}.csv", dtype={"household": str})
summed = lambda name: read(name).groupby("household").sum(numeric_only=True)
print(%s)
"""
_CASES = {
    "item rows joined": (
        ["households.csv", "--join", "items.csv"],
        "12 * summed('households').join(summed('items')).monthly_fuel_cost.mean()",
    ),
    "item rows added up": (
        ["items.csv", "--item-rows"],
        "12 * summed('items').monthly_fuel_cost.mean()",
    ),
    "rows in two rounds": (
        ["before.csv", "--after", "after.csv"],
        "12 * ((summed('after') - summed('before')) @ [1, -1]).mean()",
    ),
}


def _write(folder: Path) -> None:
    random = np.random.default_rng(10)
    names = np.array([f"H{number:07}" for number in range(_ROWS // 2)])

    def table(name: str, households: np.ndarray, *headers: str) -> None:
        columns = {header: random.integers(10, 900, len(households)) * 10 for header in headers}
        frame = pd.DataFrame({"household": random.permutation(households)} | columns)
        frame.to_csv(folder / f"{name}.csv", index=False)

    table("households", names[: _ROWS // 4], "monthly_income")
    table("items", np.repeat(names[: _ROWS // 4], 4), "monthly_fuel_cost")
    for name in ("before", "after"):
        table(name, names, "monthly_income", "monthly_fuel_cost")


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as scratch:
        _write(Path(scratch))
        for what, (words, expression) in _CASES.items():
            given = [Path(scratch, word) if word.endswith(".csv") else word for word in words]
            output = ["--json", "--force", "--csv", Path(scratch, "out.csv")]
            ours = _python("-m", "ro_addin", "appraise", *given, "--price", 18_000, *output)
            peer = _python("-c", _PANDAS % expression, scratch)
            error = abs(json.loads(ours.printed)["mean_gain"] - float(peer.printed))
            within = error < 1e-6 and (ours.peak or 0) <= _MOST_MEMORY
            case = f"appraise {_ROWS:,} {what}, to CSV"
            limits = f"the limits of {_SECONDS:g} s and 2 GB"
            shown = f"{error:.0e}"
            yield Result(case, limits, ours.seconds, _SECONDS, 1.0, shown, within, ours.peak)
            yield Result(case, "pandas matching the rows alone", ours.seconds, peer.seconds, None)
