"""Hard recalculation in Gnumeric, a second spreadsheet with its own rules for arrays."""

import shutil
import subprocess
from pathlib import Path

from tests.support import missing_tool


def recalculate(path, out_dir):
    """Recalculate every cell, and save as .xlsx in ``out_dir``."""
    program = shutil.which("ssconvert") or missing_tool("Gnumeric's ssconvert is not installed")
    target = Path(out_dir) / f"{Path(path).stem}-gnumeric.xlsx"
    command = [program, "--recalc", "-T", "Gnumeric_Excel:xlsx2", path, target]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return target
