"""Pricing a column of RO_ calls on typed inputs in one broadcast call, without the engine."""

from ro_udfs import why
from ro_udfs.call import call
from ro_udfs.catalogue import CATALOGUE
from ro_udfs.cells import Cell, Grid
from ro_udfs.declaration import Count, Number, Word
from ro_workbooks.headless._references import Broken, Resolver, Uneven
from ro_workbooks.headless._sheet import Formula
from ro_workbooks.headless._syntax import (
    SKIPPED,
    Call,
    Literal,
    Name,
    Node,
    Operation,
    Reference,
    Unsupported,
    parse,
)

_FEWEST_ROWS = 50


def priced_together(formula: Formula, resolver: Resolver) -> list[float] | None:
    """Each copy's result, or None to leave them to the engine, which finds the cells at fault."""
    if formula.count < _FEWEST_ROWS or "RO_" not in formula.text.upper():
        return None
    try:
        node = parse(formula.text)
        if not isinstance(node, Call) or not _broadcasts(node.name):
            return None
        arguments = [_typed(argument, formula, resolver) for argument in node.arguments]
    except (Broken, Uneven, Unsupported, RecursionError, KeyError, ValueError):
        return None
    if not any(type(argument) is list for argument in arguments):
        return None
    rows = call(CATALOGUE[node.name], arguments)
    if why.cautions():
        return None
    if type(rows) is not list or any(len(row) > 1 or type(row[0]) is not float for row in rows):
        return None
    return [row[0] for row in rows] if len(rows) == formula.count else None


def _broadcasts(name: str) -> bool:
    """Whether a column in any argument means one result a row, and never a series."""
    return all(isinstance(a, Number | Count | Word) for a in CATALOGUE[name].arguments)


def _typed(node: Node, formula: Formula, resolver: Resolver) -> Cell | Grid:
    """An argument's value or values. Raises KeyError or ValueError unless they are constants."""
    if isinstance(node, Name):
        node = resolver.name(node, formula)
    if isinstance(node, Reference) and node.single:
        constants = resolver.book.sheet(node.home or formula.sheet).constants
        top, column = node.area[:2]
        if node.fixed[0]:
            return constants[top, column]
        return [[constants[row, column]] for row in range(top, top + formula.count)]
    if node == SKIPPED:
        return None
    if isinstance(node, Literal):
        return node.text[1:-1].replace('""', '"') if node.text[0] == '"' else float(node.text)
    if isinstance(node, Operation) and node.operators == ["/"]:
        number, divisor = node.operands
        if isinstance(number, Literal) and divisor == Literal("100"):
            return float(number.text) / 100
    raise ValueError(node)
