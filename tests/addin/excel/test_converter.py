"""What the add-in's own VBA never sends, but another caller of the UDFs may."""

import subprocess
import sys
from types import SimpleNamespace

from ro_udfs import CellError
from ro_udfs.excel import Cells


def test_the_functions_work_after_xlwings_is_imported_on_any_system():
    code = "import os, xlwings, ro_udfs; os._exit(round(ro_udfs.RO_BSCALL(100, 100, 1, 0.05, 0.2)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 10


def read(value, areas=1, cells=3):
    api = SimpleNamespace(Value2=value, Areas=SimpleNamespace(Count=areas), CountLarge=cells)
    context = SimpleNamespace(range=SimpleNamespace(api=api), value=None)
    Cells.reader({})(context)
    return context.value


def test_a_range_is_read_unrounded_with_its_shape_and_errors():
    assert read(((0.123456,), (-2146826281,), (None,))) == [
        [0.123456],
        [CellError("#DIV/0!")],
        [None],
    ]


def test_a_range_that_cannot_be_read_whole_is_an_error():
    assert read(1.0, areas=2) == CellError("#VALUE!")
    assert read(1.0, cells=26 * 2**20) == CellError("#NUM!")
