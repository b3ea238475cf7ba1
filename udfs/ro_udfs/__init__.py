"""The ``RO_`` functions, for xlwings and for Python.

Each takes numbers, text, nested lists, numpy arrays or pandas Series, and gives a ``CellError``
where a spreadsheet would show an error value. A doubtful result comes with a ``Caution`` warning.

>>> from ro_udfs import RO_BSCALL
>>> round(RO_BSCALL(100, 100, 1, "5%", 0.2), 4)
10.4506
"""

from realoptions.checks import Caution
from ro_udfs._define import define as _define
from ro_udfs.catalogue import CATALOGUE
from ro_udfs.cells import CellError

globals().update({name: _define(declaration) for name, declaration in CATALOGUE.items()})

__all__ = ["CATALOGUE", "Caution", "CellError"]
__all__ += list(CATALOGUE)
