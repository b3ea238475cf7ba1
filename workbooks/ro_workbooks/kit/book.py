"""A workbook being drawn."""

from collections.abc import Sequence

from ro_workbooks.kit._workbook import Values, Workbook
from ro_workbooks.kit.sheet import Sheet

__all__ = ["Book", "Values"]


class Book(Workbook):
    def sheet(
        self, name: str, title: str, note: str, widths: Sequence[float], landscape: bool = False
    ) -> Sheet:
        """A new last sheet, with its title in row 1 and its note in row 2."""
        return Sheet(self, name, title, note, widths, landscape)
