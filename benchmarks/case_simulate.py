"""``realoptions simulate`` on a published solar model, beside driving LibreOffice over UNO."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import Result, peak_memory, race
from ro_addin.calc.office import Office, find
from ro_workbooks.simulation import simulate
from tests.support import ROOT, SHARED

MODEL = SHARED / "reference/excel-saved/models/solar-project-finance.xlsx"
TRIALS = 10_000
# Calc takes the same time for each trial, so a tenth of them is timed.
CALC_TRIALS = 1_000
EQUITY_IRR = "Cover!C14"
# Yield, capital cost and the price after the contract. The ranges are assumed.
VARY = {
    "Inputs!C10": (1250, 1402, 1480),
    "Inputs!C13": (750, 820, 980),
    "Inputs!C16": (30, 55, 70),
}


def _command() -> None:
    options = [f"--vary={cell}={','.join(map(str, points))}" for cell, points in VARY.items()]
    words = ["simulate", str(MODEL), f"--watch={EQUITY_IRR}", f"--trials={TRIALS}", *options]
    subprocess.run([sys.executable, "-m", "ro_addin", *words], check=True, capture_output=True)


def _in_calc(office: Office, python: str, trials: list[tuple]) -> tuple[float, list[float]]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        copy = Path(shutil.copyfile(MODEL, Path(scratch, MODEL.name)))
        done = subprocess.run(
            [python, "-Bm", "benchmarks.calc_trials", office.program("soffice"), copy.as_uri()],
            input=json.dumps([list(VARY), trials, EQUITY_IRR]).encode(),
            env=os.environ | {"UserInstallation": Path(scratch, "profile").as_uri()},
            cwd=ROOT,
            stdout=subprocess.PIPE,
            check=True,
        )
    return json.loads(done.stdout)


def run() -> Iterator[Result]:
    office, python = find(), shutil.which("python3", path=os.defpath)
    if not (MODEL.exists() and office and python) or subprocess.call([python, "-c", "import uno"]):
        print("simulate: left out, for want of ../shared, LibreOffice or uno", file=sys.stderr)
        return
    data = MODEL.read_bytes()
    done = simulate(data, [EQUITY_IRR], VARY, trials=TRIALS)
    trials = list(zip(*done.inputs.values(), strict=True))[:CALC_TRIALS]
    seconds, results = _in_calc(office, python, trials)
    # Ours is the whole command. Calc is not charged for starting, opening the file or drawing.
    [ours] = race(_command, rounds=3)
    error = np.abs(done.watched[EQUITY_IRR].numbers[:CALC_TRIALS] - results).max()
    yield Result(
        f"simulate {TRIALS:,} trials of a solar project's model",
        f"{office.name} over UNO, scaled from {CALC_TRIALS:,} trials",
        ours,
        seconds * TRIALS / CALC_TRIALS,
        1 / 10,
        f"{error:.0e}",
        bool(error < 1e-7),
        peak_memory(lambda: simulate(data, [EQUITY_IRR], VARY, trials=TRIALS)),
    )
