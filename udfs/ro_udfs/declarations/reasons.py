"""Asking why a cell shows an error, or whether its value is in doubt."""

from ro_udfs import why
from ro_udfs.declaration import Category, Example, Function, Shape

NO_ERRORS = "No RO_ function has given an error."


def _reasons() -> list[list[str]]:
    return [[reason] for reason in why.recent() or [NO_ERRORS]]


FUNCTIONS = (
    Function(
        name="RO_WHY",
        category=Category.HELP,
        summary="The reasons for RO_ functions' latest errors, and their cautions, newest first.",
        arguments=(),
        compute=_reasons,
        example=Example((), NO_ERRORS),
        notes=f"It lists up to {why.KEPT} reasons down a column. To refresh it, press F9 in Excel "
        "or Ctrl+Shift+F9 in Calc.",
        returns=Shape.TABLE,
        volatile=True,
    ),
)
