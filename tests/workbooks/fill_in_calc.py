"""Types sets of inputs into a workbook in Calc. Run by a Python that can import LibreOffice's uno.

Standard input has a JSON list of cases, each of ``inputs`` by defined name and perhaps a ``pdf`` to
print to. For each, standard output gets the cells of the names asked for.
"""

import json
import sys

from tests.addin.calc.driver import Calc, PropertyValue

soffice, source, *names = sys.argv[1:]
calc = Calc(soffice)
try:
    hidden = (PropertyValue(Name="Hidden", Value=True),)
    calc.document = calc.desktop.loadComponentFromURL(source, "_blank", 0, hidden)

    def cells(name):
        if "!" not in name:
            return calc.document.NamedRanges.getByName(name).ReferredCells
        sheet, address = name.split("!")
        return calc.document.Sheets.getByName(sheet).getCellRangeByName(address)

    calc.document.calculateAll()
    results = []
    for case in json.load(sys.stdin):
        calc.document.enableAutomaticCalculation(False)
        for name, values in case["inputs"].items():
            column = cells(name)
            for row, value in enumerate(values if isinstance(values, list) else [values]):
                cell = column.getCellByPosition(0, row)
                if isinstance(value, (int, float)):
                    cell.Value = value
                else:
                    cell.Formula = value or ""
        calc.document.enableAutomaticCalculation(True)
        results.append({name: cells(name).DataArray for name in names})
        if "pdf" in case:
            pdf = PropertyValue(Name="FilterName", Value="calc_pdf_Export")
            calc.document.storeToURL(case["pdf"], (pdf,))
    json.dump(results, sys.stdout)
finally:
    calc.quit()
