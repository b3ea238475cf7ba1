"""Runs trials in Calc over UNO. It needs a Python that can import LibreOffice's ``uno``.

In, as JSON: the input cells, a row of their values for each trial, and the watched cell.
Out: the seconds that the trials took, and their results.
"""

import json
import sys
import time

from tests.addin.calc.driver import Calc, PropertyValue

soffice, source = sys.argv[1:]
inputs, trials, watched = json.load(sys.stdin)
calc = Calc(soffice)
try:
    hidden = (PropertyValue(Name="Hidden", Value=True),)
    calc.document = document = calc.desktop.loadComponentFromURL(source, "_blank", 0, hidden)
    *cells, result = (
        document.Sheets.getByName(sheet).getCellRangeByName(address)
        for sheet, address in (name.split("!") for name in [*inputs, watched])
    )
    document.lockControllers()
    results, start = [], time.perf_counter()
    for values in trials:
        for cell, value in zip(cells, values, strict=True):
            cell.setValue(value)
        results.append(result.getValue())
    print(json.dumps([time.perf_counter() - start, results]))
finally:
    calc.quit()
