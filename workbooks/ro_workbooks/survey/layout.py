"""What the record says to read from one table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ro_workbooks.survey import _clues as clues
from ro_workbooks.survey._column import Column
from ro_workbooks.survey._parts import Part, Parts, choose_parts
from ro_workbooks.survey._record import MONEY, Choice, Record, Source
from ro_workbooks.survey._settling import _keys, _mapped, check, link_of, settle
from ro_workbooks.survey.header import Header
from ro_workbooks.survey.report import Report
from ro_workbooks.survey.table import Table


@dataclass(frozen=True)
class Layout:
    """What is read from one table."""

    table: Table
    header: Header
    labels: Sequence[Column]  # the household's column, then those to fall back on
    sources: Sequence[Source]  # of money
    factors: Sequence[Source] = ()  # other numbers: weights and multipliers
    key: Sequence[Column] = ()  # more columns of the household's ID, such as its village's
    bands: str = ""


def find_layout(tables: Iterable[Table], choices: Sequence[Choice], report: Report) -> Layout:
    """The layout of a survey that is all in one table."""
    parts = Parts(choose_parts(tables, choices, report)[:1])
    record, doubts = settle(Record(tuple(choices)), parts)
    check(record, doubts)
    return _layout_of(record, parts, 0)


def _layout_of(record: Record, parts: Parts, number: int) -> Layout:
    part = parts[number]
    money = [source for source in record.having(*MONEY) if source.column.part == number]
    factors = [source for source in record.having("weight") if not number]
    multipliers = dict.fromkeys(column for source in money for column in source.multipliers)
    factors += [Source("times", column) for column in multipliers]
    key = link_of(record, parts, number)[1] if number else _keys(record, 0)
    spare: list[Column] = []
    if key and not (number or record.has_rounds or record.item_rows or record.join):
        taken = {source.column for source in record.sources}
        free = [column for column in part.header.columns if column not in taken]
        spare = clues.household_columns(free, parts, keyed=False)
    return Layout(part.table, part.header, key[:1] + spare, money, factors, key[1:], record.bands)


def mapped_column(choice: Choice, header: Header) -> Column:
    if choice.place:
        return choice.place.among(header.columns)[choice.place.nth]
    return _mapped(choice, Parts([Part(Table("", iter(()), float), header)]))
