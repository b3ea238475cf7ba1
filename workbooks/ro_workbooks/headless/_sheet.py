"""Reading one worksheet's cells."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from ro_udfs.cells import VALUE, Cell, CellError
from ro_workbooks.columns import column_number
from ro_workbooks.headless._addresses import COLUMNS, ROWS, Area, Place, Position
from ro_workbooks.headless._markup import (
    attributes,
    decode_text,
    escape,
    rich_text,
    unescape,
    without_asides,
)
from ro_workbooks.headless._package import damaged
from ro_workbooks.headless._syntax import copied, copier

_DATA = re.compile(r"<(\w+:|)sheetData\b[^>]*?(?:/>|>.*</\1sheetData\s*>)", re.DOTALL)
_ITEM = r"""<{p}c(?:\ r="(?P<letters>[A-Z]{{1,3}})(?P<digits>[0-9]+)")?(?P<tag>\s[^>/]*|)
    (?:/>|>\s*
        (?P<f><{p}f(?P<f_tag>\s[^>/]*|)(?:/>|>(?P<formula>[^<]*)</{p}f\s*>))?\s*
        (?:<{p}v(?:\s[^>/]*)?(?:/>|>
            (?P<v>(?P<plain>-?[0-9]{{1,20}}+(?:\.[0-9]*+)?)|[^<]*)</{p}v\s*>))?
        (?P<rest>.*?)</{p}c\s*>)
    |<{p}row(?P<row>\ r="(?P<number>[0-9]+)"[^>/]*|\s[^>/]*|)/?>
    |<{p}c\b(?P<odd>)"""


@dataclass(eq=False)
class Formula:
    """A formula and its copies straight down, which are read and translated only once."""

    sheet: str
    row: int
    column: int
    text: str
    count: int = 1
    area: Area | None = None  # the cells that an array formula or a data table fills
    kind: str = "plain"  # or "array" (Ctrl+Shift+Enter), "dynamic", "dataTable"
    inputs: tuple[Position | None, Position | None] = (None, None)  # a data table's: row, column

    @property
    def cells(self) -> Area:
        return self.area or Area(self.row, self.column, self.row + self.count - 1, self.column)

    def places(self) -> Iterator[Place]:
        return (Place(self.sheet, row, column) for row, column in self.cells.positions())

    def part(self, start: int, count: int) -> "Formula":
        return replace(self, row=self.row + start, count=count, text=copied(self.text, start, 0))


class Row(NamedTuple):
    tag: str
    cells: dict[int, re.Match[str]]


class Context(NamedTuple):
    """What a sheet needs from the rest of its workbook."""

    strings: list[str]
    date1904: bool
    new_errors: dict[str, CellError]  # by a cell's vm, as they are stored as #VALUE!


class Sheet:
    def __init__(self, name: str, part: str, xml: str, context: Context) -> None:
        self.name, self.part, self._context = name, part, context
        self.xml = without_asides(xml)
        data = _DATA.search(self.xml)
        if not data:
            raise damaged(f"sheet {name} has no table of cells")
        self.prefix, self.span = data[1], data.span()
        self.filtered = "filterColumn>" in self.xml[self.span[1] :]
        self.rows: dict[int, Row] = {}
        self.constants: dict[Position, Cell] = {}
        self.formulas: list[Formula] = []
        self.saved_areas: dict[Formula, Area] = {}  # each array's area in the file

    def read(self) -> None:
        try:
            self.formulas = list(_runs(self.name, self._scan()))
        except ValueError as error:
            raise damaged(f"on sheet {self.name}, {error}") from error
        self.saved_areas = {formula: formula.area for formula in self.formulas if formula.area}

    def drop_array_results(self) -> None:
        """The other cells of an array look like constants, but are its old results."""
        filled: set[Position] = set()
        for area in self.saved_areas.values():
            for position in area.positions():
                row, column = position
                cell = self.rows[row].cells.get(column) if row in self.rows else None
                if position in filled or (cell and cell["formula"] and position != area[:2]):
                    raise damaged(f"two formulas overlap at {Place(self.name, row, column)}")
                filled.add(position)
                self.constants.pop(position, None)

    def cached(self, row: int, column: int) -> Cell:
        """The value that the file holds for a cell."""
        cell = self.rows[row].cells.get(column) if row in self.rows else None
        if cell and (plain := cell["plain"]) and "t" not in cell["tag"]:
            return float(plain)
        return self._value(cell, row, column) if cell else None

    def extent(self) -> Area:
        """From A1 to the last value or formula, whatever size the sheet claims."""
        corners = [(0, 0), *self.constants, *(formula.cells[2:] for formula in self.formulas)]
        return Area(0, 0, max(corners)[0], max(column for _, column in corners))

    def merged(self) -> list[Area]:
        found = re.findall(r"""mergeCell\s+ref=["']([A-Z0-9:]+)""", self.xml[self.span[1] :])
        try:
            return [Area.parse(text) for text in found]
        except ValueError as error:
            raise damaged(f"on sheet {self.name}, {error}") from error

    @cached_property
    def hidden_rows(self) -> set[int]:
        flags = ((n, attributes(row.tag).get("hidden")) for n, row in self.rows.items())
        return {number for number, flag in flags if flag in ("1", "true")}

    @cached_property
    def filtered_rows(self) -> set[int]:
        """While a filter is on, Excel takes every hidden row for one that it hid."""
        return self.hidden_rows if self.filtered else set()

    @cached_property
    def subtotals(self) -> list[Area]:
        return [formula.cells for formula in self.formulas if "SUBTOTAL(" in formula.text.upper()]

    def _scan(self) -> Iterator[tuple[int, int, str, str]]:
        """Index the cells, keep the constants, and yield each formula's place, tag and XML."""
        row, column, row_digits = -1, -1, None
        constants = self.constants
        cells: dict[int, re.Match[str]] = {}
        items = re.compile(_ITEM.format(p=self.prefix), re.VERBOSE | re.DOTALL)
        for item in items.finditer(self.xml, *self.span):
            letters, digits, tag, f, f_tag, formula, _, plain, _, row_tag, number, odd = (
                item.groups()
            )
            if row_tag is not None:
                row, column = int(number or attributes(row_tag).get("r", row + 2)) - 1, -1
                cells, row_digits = self.rows.setdefault(row, Row(row_tag, {})).cells, number
                continue
            if odd is not None:
                raise ValueError(f"a cell in row {row + 1} cannot be read")
            if letters:
                own_row = row if digits == row_digits else int(digits) - 1
                column = column_number(letters)
            elif "r" in attributes(tag):
                own_row, column = Area.parse(attributes(tag)["r"])[:2]
            else:
                own_row, column = row, column + 1
            if own_row != row:
                row, cells = own_row, self.rows.setdefault(own_row, Row("", {})).cells
                row_digits = None
            if not 0 <= row < ROWS or column >= COLUMNS or column in cells:
                raise ValueError(f"a cell in row {row + 1} is out of place")
            cells[column] = item
            if plain and not f and "t" not in tag:
                constants[row, column] = float(plain)
            elif formula or (f_tag and attributes(f_tag).get("t") in ("shared", "dataTable")):
                dynamic = "cm" in tag and f_tag and "cm" in attributes(tag)
                yield row, column, f_tag + ' cm="1"' if dynamic else f_tag, formula or ""
            elif (value := self._value(item, row, column)) is not None:
                constants[row, column] = value

    def _value(self, cell: re.Match[str], row: int, column: int) -> Cell:
        kind, text = attributes(cell["tag"]).get("t", "n"), cell["v"]
        if kind == "inlineStr" and text is None:
            return rich_text(cell["rest"]) if cell["rest"] else None
        if kind in ("str", "inlineStr"):
            return decode_text(text or "") if text is not None or cell["f"] else None
        if not text or text.isspace():
            return None
        try:
            if kind == "s":
                return self._context.strings[_index(text)]
            if kind == "b":
                return text.strip() in ("1", "true")
            if kind == "e":
                newer = self._context.new_errors.get(attributes(cell["tag"]).get("vm", ""))
                return newer or CellError(text.strip())
            if kind == "d":
                return serial_date(text, self._context.date1904)
            if math.isfinite(number := float(text)):
                return number
        except (ValueError, IndexError):
            pass
        if cell["f"]:
            return CellError(VALUE)
        raise damaged(f"{Place(self.name, row, column)} holds a value that cannot be read")


def _index(text: str) -> int:
    if (number := int(text)) < 0:
        raise IndexError(text)
    return number


def serial_date(text: str, date1904: bool) -> float:
    start = datetime(1904, 1, 1) if date1904 else datetime(1899, 12, 30)
    moment = datetime.fromisoformat(text if "-" in text[:5] else f"{start.date()}T{text}")
    days = (moment.replace(tzinfo=None) - start) / timedelta(days=1)
    # Spreadsheets count a 29 February 1900 that never was.
    return days - 1 if not date1904 and 1 <= days < 61 else days


def _inputs(settings: dict[str, str]) -> tuple[Position | None, Position | None]:
    flags = {name for name, value in settings.items() if value in ("1", "true")}
    names = ("r1", "r2") if "dt2D" in flags else ("r1", "") if "dtr" in flags else ("", "r1")
    if flags & {"del1", "del2"} or any(name and name not in settings for name in names):
        return None, None
    across, down = (Area.parse(settings[name])[:2] if name else None for name in names)
    return across, down


def _runs(sheet: str, found: Iterator[tuple[int, int, str, str]]) -> Iterator[Formula]:
    """Gather formulas into runs down each column."""
    masters: dict[str, tuple[int, int, str]] = {}
    above: dict[int, tuple[Formula, str | None]] = {}
    copiers: dict[Formula, Callable[[int], str]] = {}
    # For each column: its run, and the tag and the XML that one more plain copy would have.
    awaited: dict[int, tuple[Formula, str, Callable[[int], str] | None]] = {}
    for row, column, tag, xml in found:
        if column in awaited:
            last, last_tag, copy = awaited[column]
            below = last.row + last.count == row and tag == last_tag
            if below and xml == (copy(last.count) if copy else ""):
                last.count += 1
                continue
            del awaited[column]
        shared, text = None, unescape(xml)
        if tag:
            settings = attributes(tag)
            kind = settings.get("t")
            if kind in ("array", "dataTable"):
                area = Area.parse(settings["ref"]) if "ref" in settings else None
                if area is None or area[:2] != (row, column):
                    area = Area(row, column, row, column)
                kind = "dynamic" if kind == "array" and "cm" in settings else kind
                yield Formula(
                    sheet, row, column, text, area=area, kind=kind, inputs=_inputs(settings)
                )
                continue
            if kind == "shared":
                shared = settings.get("si", "")
                if text:
                    masters[shared] = row, column, text
                elif shared not in masters:
                    raise ValueError(
                        f"{Place(sheet, row, column)} shares a formula that is missing"
                    )
        run, run_shared = above.get(column, (None, None))
        if run and run.row + run.count == row:
            if text and run not in copiers:
                copiers[run] = copier(run.text)
            if copiers[run](run.count) == text if text else shared == run_shared:
                run.count += 1
                if shared != run_shared:
                    above[column] = run, shared
                if run.count > 3 and not (text and tag):
                    awaited[column] = run, tag, copier(escape(run.text)) if text else None
                continue
        if not text:
            master_row, master_column, text = masters[shared or ""]
            text = copied(text, row - master_row, column - master_column)
        above[column] = Formula(sheet, row, column, text), shared
        yield above[column][0]
