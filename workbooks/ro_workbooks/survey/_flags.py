"""The record that the options state."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ro_workbooks.refusal import Refusal
from ro_workbooks.survey._record import Choice, Record
from ro_workbooks.survey.options import parse_decimal, parse_mapping, parse_period
from ro_workbooks.survey.report import quoted


def record_of(
    *,
    mapping: Sequence[str] | Mapping[str, object] = (),
    sheet: str | None = None,
    skip_bad: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    period: str | None = None,
    after: Any = None,
    join: Any = (),
    item_rows: bool = False,
    where: Sequence[str] | Mapping[str, object] = (),
    by: str | None = None,
    control: str | Sequence[str] | Mapping[str, object] | None = None,
    bands: str | None = None,
    missing: Sequence[object] = (),
    blank_fuel: str | None = None,
) -> Record:
    """What ``read_survey``'s options state."""
    choices = parse_mapping(_pairs(mapping))
    choices += [_condition("where", entry) for entry in _pairs(where)]
    choices += [_condition("control", entry) for entry in _pairs(control)]
    choices += [Choice("by", by, by.strip())] if by else []
    return Record(
        tuple(choices),
        sheet=sheet or "",
        encoding=encoding or "",
        decimal=parse_decimal(decimal),
        period=parse_period(period),
        skip_bad=skip_bad,
        item_rows=item_rows,
        bands=_word("--bands", bands, "low", "middle"),
        missing=_codes(missing),
        blank_fuel=_word("--blank-fuel", blank_fuel, "zero") == "zero",
        after=after,
        join=_several(join),
    )


def _several(given: Any) -> tuple[Any, ...]:
    if given is None:
        return ()
    return tuple(given) if isinstance(given, (list, tuple, set, frozenset)) else (given,)


def _pairs(given: Any) -> list[str]:
    """From Python, ``{"country": "kenya"}`` may stand for ``country=kenya``."""
    if isinstance(given, Mapping):
        return [f"{key}={each}" for key, values in given.items() for each in _several(values)]
    return list(map(str, _several(given)))


def _codes(given: Any) -> tuple[str, ...]:
    """A list of numbers taken for one code would match nothing, and they would count as money."""
    codes = tuple(str(code).strip() for code in _several(given))
    for code in codes:
        if re.fullmatch(r"-?[\d.]+(?:[,;/\s]+-?[\d.]+)+", code):
            raise Refusal(
                f"{quoted(code)} is not one code for a missing answer. Give each its own "
                '--missing, with no mark between thousands; in a columns workbook, put ";" '
                "between them."
            )
    return codes


def _word(flag: str, text: str | None, *words: str) -> str:
    word = (text or "").strip().lower()
    if word and word not in words:
        raise Refusal(f"{flag} {quoted(word)} is not known. Give {' or '.join(words)}.")
    return word


def _condition(field: str, entry: str) -> Choice:
    header, equals, value = (part.strip() for part in entry.partition("="))
    if not (header and equals) or (field == "control" and header.endswith("!")):
        raise Refusal(f"--{field} {quoted(entry)} is not understood. Write HEADER=VALUE.")
    # Headers are matched by their words, so "income>=500" would be read as "income=500".
    if header[-1] in "<>~^":
        raise Refusal(
            f"--{field} {quoted(entry)} is not understood: values are matched, not compared. Write "
            f"HEADER=VALUE{' or HEADER!=VALUE' * (field == 'where')}. If the header ends in "
            f"{quoted(header[-1])}, give its column's letter."
        )
    if header.endswith("!"):
        field, header = "where_not", header[:-1].strip()
    return Choice(field, header, header, value=value.removeprefix("="))
