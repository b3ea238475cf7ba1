"""What a guarantee on a pool of loans will cost, and how much to set aside."""

from functools import partial
from pathlib import Path

from ro_workbooks.headless import Calculation
from ro_workbooks.kit.book import Book
from ro_workbooks.kit.template import Template
from ro_workbooks.templates.guarantee import _inputs, _loans, _summary
from ro_workbooks.templates.guarantee._loans import Portfolio


def _draw(portfolio: Portfolio, book: Book) -> None:
    _summary.draw(book)
    _inputs.draw(book, portfolio)
    _loans.draw(book, portfolio)


def _report(portfolio: Portfolio, result: Calculation) -> list[str]:
    names = ("pool_in_words", "first_loss_answer", "pari_passu_answer", "lending_answer")
    return [
        *portfolio.notes,
        *(str(result.value(name)) for name in names),
        "Default chances, the loss share and correlations are assumed: type your own on Inputs.",
    ]


def _template(portfolio: Portfolio) -> Template:
    return Template("A loan guarantee", partial(_draw, portfolio), partial(_report, portfolio))


def from_appraisal(path: Path) -> Template:
    """The template, with the loans of a workbook or CSV that ``realoptions appraise`` wrote."""
    from ro_workbooks.templates.guarantee._appraisal import read

    return _template(read(path))


TEMPLATE = _template(_loans.EXAMPLE)
