"""What daily price and deposit recover a distributor's money, as customers really pay."""

from ro_workbooks.headless import Calculation
from ro_workbooks.kit.book import Book
from ro_workbooks.kit.template import Template
from ro_workbooks.templates.paygo import _inputs, _summary


def _draw(book: Book) -> None:
    _summary.draw(book)
    _inputs.draw(book)


def _report(result: Calculation) -> list[str]:
    names = ("plan_answer", "customers_answer", "walk_away_answer")
    return [
        *(str(result.value(name)) for name in names),
        "How customers pay and quit is assumed: type your own figures on Inputs.",
    ]


TEMPLATE = Template("A pay-as-you-go plan", _draw, _report)
