"""The record that the options state."""

from collections.abc import Sequence
from typing import Any

from ro_workbooks.refusal import Refusal
from ro_workbooks.survey._record import Choice, Record
from ro_workbooks.survey.options import parse_decimal, parse_mapping, parse_period
from ro_workbooks.survey.report import quoted


def record_of(
    *,
    mapping: Sequence[str] = (),
    sheet: str | None = None,
    skip_bad: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    period: str | None = None,
    after: Any = None,
    join: Any = (),
    item_rows: bool = False,
    where: Sequence[str] = (),
    by: str | None = None,
    control: str | Sequence[str] | None = None,
    bands: str | None = None,
    missing: Sequence[object] = (),
    blank_fuel: str | None = None,
) -> Record:
    """What ``read_survey``'s options state."""
    choices = parse_mapping(_several(mapping))
    choices += [_condition("where", entry) for entry in _several(where)]
    choices += [_condition("control", entry) for entry in _several(control)]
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
        missing=tuple(str(code).strip() for code in _several(missing)),
        blank_fuel=_word("--blank-fuel", blank_fuel, "zero") == "zero",
        after=after,
        join=_several(join),
    )


def _several(given: Any) -> tuple[Any, ...]:
    if given is None:
        return ()
    return tuple(given) if isinstance(given, (list, tuple, set, frozenset)) else (given,)


def _word(flag: str, text: str | None, *words: str) -> str:
    word = (text or "").strip().lower()
    if word and word not in words:
        raise Refusal(f"{flag} {quoted(word)} is not known. Give {' or '.join(words)}.")
    return word


def _condition(field: str, entry: str) -> Choice:
    header, equals, value = (part.strip() for part in entry.partition("="))
    if not (header and equals) or (field == "control" and header.endswith("!")):
        raise Refusal(f"--{field} {quoted(entry)} is not understood. Write HEADER=VALUE.")
    if header.endswith("!"):
        field, header = "where_not", header[:-1].strip()
    return Choice(field, header, header, value=value.removeprefix("="))
