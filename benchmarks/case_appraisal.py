"""``realoptions appraise`` at scale, from process start to written file."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.measure import Result

_PRICE = 18_000
_MOST_MEMORY = 2e9

# The floor for any tool: read the survey and write a table of our size, with no appraisal.
_PANDAS = """
import sys, pandas
source, target, columns = sys.argv[1:]
table = pandas.read_csv(source, dtype={"household": str})
for number in range(int(columns) - table.shape[1]):
    table[number] = (table.iloc[:, 1] / (number + 3)).round(2)
table.to_csv(target, index=False) if target.endswith("csv") else table.to_excel(target, index=False)
"""


class _Run(NamedTuple):
    seconds: float
    peak: float | None
    printed: str


def _python(*arguments: object) -> _Run:
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        printed, peak = process.stdout.read(), None
        if os.name == "posix":
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return _Run(time.perf_counter() - start, peak, printed)


def _survey(path: Path, rows: int) -> float:
    """Write a survey, and return its mean NPV on the default terms: five years at 10%."""
    random = np.random.default_rng(rows)
    before = random.integers(300, 1200, rows)
    after, fuel = before + random.integers(-20, 300, rows), random.integers(0, 2000, rows)
    with path.open("w", encoding="utf-8") as file:
        file.write("household,weekly_income_before,weekly_income_after,annual_fuel_cost\n")
        lines = enumerate(zip(before.tolist(), after.tolist(), fuel.tolist(), strict=True))
        file.writelines(f"{number:07},{b},{a},{f}\n" for number, (b, a, f) in lines)
    return float((52 * (after - before) + fuel).mean() * (1 - 1.1**-5) / 0.1 - _PRICE)


def _appraise(survey: Path, rows: int, option: str, target: Path) -> tuple[_Run, float]:
    """The run, and the error in its mean NPV."""
    expected = _survey(survey, rows)
    words = ["appraise", survey, "--price", _PRICE, "--json", "--force", option, target]
    done = _python("-m", "ro_addin", *words)
    return done, abs(json.loads(done.printed)["mean_npv"] - expected)


def run() -> Iterator[Result]:
    for rows, what, option, name, columns, limit in (
        (10_000, "a calculated workbook", "-o", "out.xlsx", 20, 15.0),
        (1_000_000, "CSV", "--csv", "out.csv", 30, 30.0),
    ):
        with tempfile.TemporaryDirectory() as scratch:
            survey, target = Path(scratch, "survey.csv"), Path(scratch, name)
            tenth, _ = _appraise(survey, rows // 10, option, target)
            ours, error = _appraise(survey, rows, option, target)
            peer = _python("-c", _PANDAS, survey, target, columns)
        case = f"appraise {rows:,} households to {what}"
        within = error < 1e-6 and (ours.peak or 0) <= _MOST_MEMORY
        limits = f"the limits of {limit:g} s and 2 GB"
        yield Result(case, limits, ours.seconds, limit, 1.0, f"{error:.0e}", within, ours.peak)
        peer_case = f"pandas reading the rows and writing {columns} columns of plain values"
        yield Result(case, peer_case, ours.seconds, peer.seconds, None)
        scaled = f"ten times our own time for {rows // 10:,}"
        yield Result(case, scaled, ours.seconds, 10 * tenth.seconds, 1.2)
