"""A template, and building it into a calculated workbook."""

from collections.abc import Callable
from dataclasses import dataclass

from ro_workbooks.headless import Calculation, calculate
from ro_workbooks.kit.book import Book, Values
from ro_workbooks.portable import make_portable


@dataclass(frozen=True)
class Template:
    title: str
    draw: Callable[[Book], None]
    report: Callable[[Calculation], list[str]]  # the lines that ``realoptions new`` prints

    def build(self, portable: bool = False) -> Calculation:
        """The workbook, calculated; ``to_bytes()`` gives the file."""
        # Drawn twice, because charts' caches and rows' heights depend on the results.
        first = self._calculate(portable, None)
        return self._calculate(portable, first.values)

    def _calculate(self, portable: bool, values: Values | None) -> Calculation:
        book = Book(self.title, portable, values)
        self.draw(book)
        calculation = calculate(book.close())
        return make_portable(calculation).calculation if portable else calculation
