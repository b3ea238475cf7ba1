"""From a file to a Survey."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import compress, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ro_workbooks.refusal import Refusal
from ro_workbooks.survey import _oversights
from ro_workbooks.survey._asking import Unclear, typed
from ro_workbooks.survey._bands import is_band
from ro_workbooks.survey._columns_format import where_to_say
from ro_workbooks.survey._flags import record_of
from ro_workbooks.survey._ledger import Faults, Ledger
from ro_workbooks.survey._parts import Parts, about, name_of, open_parts
from ro_workbooks.survey._reading import Reading
from ro_workbooks.survey._record import Record
from ro_workbooks.survey._selection import control_rows
from ro_workbooks.survey._settling import check, settle
from ro_workbooks.survey.model import Match, Skipped, Survey
from ro_workbooks.survey.report import Report, counted, listed, quoted, rows_text
from ro_workbooks.survey.screening import warn_of_households

if TYPE_CHECKING:
    from pandas import DataFrame

_BLANK_FUEL = "Add --blank-fuel zero if a blank fuel cost means that none is bought."


def read_survey(
    path: "str | Path | DataFrame",
    *,
    mapping: Sequence[str] | Mapping[str, object] = (),
    sheet: str | None = None,
    skip_bad: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    period: str | None = None,
    progress: Callable[[float], None] | None = None,
    columns: str | Path | None = None,
    after: "str | Path | DataFrame | None" = None,
    join: "Sequence[str | Path | DataFrame]" = (),
    item_rows: bool = False,
    where: Sequence[str] | Mapping[str, object] = (),
    by: str | None = None,
    control: str | Sequence[str] | Mapping[str, object] | None = None,
    bands: str | None = None,
    missing: Sequence[object] = (),
    blank_fuel: str | None = None,
) -> Survey:
    """Read households and their yearly amounts.

    Parameters
    ----------
    path
        A CSV, TSV, xlsx, xls, ods, Stata or SPSS file, a table in HTML or Excel's XML, or a
        DataFrame, whose first row is counted as row 2.
    mapping
        Each ``FIELD=HEADER[:PERIOD][:UNIT]``, for columns that are not found by their headers.
    sheet
        The name or number of the sheet, where several could be the survey.
    skip_bad
        Leave out households with a blank or unreadable amount, rather than refuse.
    encoding
        Of a text file, where it is not detected.
    decimal
        "point" or "comma", where the file does not show which.
    period
        Such as "weekly", for columns whose header does not say.
    progress
        Called with the share that is done, from 0 to 1.
    columns
        A columns workbook to obey. The other options amend it.
    after
        A second round, under the same headers.
    join
        Tables whose rows are added up by household.
    item_rows
        Add up each household's rows.
    where
        Each ``HEADER=VALUE`` or ``HEADER!=VALUE``, to keep only some rows.
    by
        The header of a column that sorts households into groups.
    control
        ``HEADER=VALUE`` for the control group's rows.
    bands
        "low" or "middle", to read answers such as 300-400.
    missing
        Codes for a missing answer. "none" says that no other number is one.
    blank_fuel
        "zero", to take a blank fuel cost as 0.

    Raises
    ------
    Refusal
        If the file is unreadable, too large or ambiguous. It names the cause and the fix.
    """
    record = record_of(
        mapping=mapping, sheet=sheet, skip_bad=skip_bad, encoding=encoding, decimal=decimal,
        period=period, after=after, join=join, item_rows=item_rows, where=where, by=by,
        control=control, bands=bands, missing=missing, blank_fuel=blank_fuel,
    )  # fmt: skip
    if columns is not None:
        from ro_workbooks.survey._columns_load import load

        with _refusing(columns):
            record = load(Path(columns), path).amended(record)
    try:
        return _read(path, record, progress or (lambda _: None))
    except Unclear as unclear:
        raise Unclear(f"{unclear}{_pointer(path, record, str(unclear))}") from unclear


@contextmanager
def _refusing(file: Any) -> Iterator[None]:
    try:
        with about(name_of(file)):
            yield
    except OSError as error:
        raise Refusal(
            f"Cannot read {error.filename or file}: {error.strerror}. Check its name, and close "
            "it if it is open."
        ) from error


def _pointer(path: Any, record: Record, message: str) -> str:
    if not isinstance(path, (str, Path)):
        return ""
    words = ["realoptions columns", typed(str(path))]
    words += [f"--sheet {typed(record.sheet)}"] * bool(record.sheet)
    words += [f"--encoding {typed(record.encoding)}"] * bool(record.encoding)
    for flag, files in (("--after", [record.after]), ("--join", record.join)):
        words += [f"{flag} {typed(str(file))}" for file in files if isinstance(file, (str, Path))]
    if record.workbook:
        places = f" ({found})" if (found := where_to_say(message)) else ""
        return f"\nOr change {record.workbook}{places}, or start anew with: {' '.join(words)}"
    return f"\nOr choose from drop-down lists, in the workbook written by: {' '.join(words)}"


def _read(path: Any, record: Record, tell: Callable[[float], None]) -> Survey:
    report = Report()
    reading = Reading(report, lambda done: tell(0.9 * done))
    with _refusing(path), ExitStack() as stack:
        tell(0.0)
        parts = open_parts(path, record, stack, report)
        record, doubts = settle(record, parts)
        check(record, doubts)
        _oversights.describe(record, parts, report)
        ledger = reading.households(record, parts, stack)
        skipped = _skipped(ledger, reading.faults, record, report)
        if ledger.bad.any():
            ledger = ledger.take(~ledger.bad)
        survey = _survey(name_of(path), ledger, record, reading.matches, skipped, report)
        warn_of_households(survey)
        if record.having("control"):
            survey = _with_control(survey, ledger, record, parts)
    tell(1.0)
    return survey


def _skipped(ledger: Ledger, faults: Faults, record: Record, report: Report) -> list[Skipped]:
    bad = ledger.bad
    if faults.count and (bad.all() or not record.skip_bad):
        first = list(islice(faults, 1000))
        advice = []
        if bands := [c.value for c in first if c.reason == "is not an amount" and is_band(c.value)]:
            advice.append(f"Add --bands middle (or low) to read answers like {quoted(bands[0])}.")
        if faults.fuel_is_blank:
            advice.append(_BLANK_FUEL)
        if any(cell.reason.startswith("looks like a code") for cell in first):
            advice.append("Add --missing none if what look like codes are amounts.")
        advice.append(
            "No row is whole: correct the file, or choose other columns with --map."
            if bad.all()
            else "Correct the file (type 0 for none), or add --skip-bad to leave those rows out."
        )
        if len(advice) > 1:
            advice[-1] = "Otherwise correct the file, or add --skip-bad to leave those rows out."
        lines = (
            f"row {f.row}, column {f.column}: {f'{quoted(f.value)} ' if f.value else ''}{f.reason}"
            for f in first
        )
        shown = listed(lines, faults.count, 10, "\n  ")
        problem = (
            f"{counted(faults.count, 'cell' if record.has_rounds else 'amount')} cannot be used."
        )
        raise Unclear(f"{problem} {' '.join(advice)}\n  {shown}")
    if bad.any():
        why = "blank or unreadable amounts" + ", or for want of a round" * record.has_rounds
        report.warnings.append(
            f"Skipped {counted(int(bad.sum()), 'household')} of {len(bad):,} for {why}: "
            f"{rows_text(ledger.rows[bad])}.{f' {_BLANK_FUEL}' * faults.fuel_is_blank}"
        )
    if faults.strays:
        report.warnings.append(
            f"Skipped {counted(faults.strays, 'household')} found only in the second round."
        )
    return list(faults)


def _survey(
    source: str,
    ledger: Ledger,
    record: Record,
    matches: list[Match],
    skipped: list[Skipped],
    report: Report,
) -> Survey:
    fields = {source.field for source, _ in ledger.values}
    unnamed = ledger.rows[ledger.names == ""]
    if not record.having("household"):
        report.notes.append("No column names the households, so their row numbers do.")
    elif unnamed.size:
        report.warnings.append(f"No household is named in {rows_text(unnamed)}.")
    rows = ledger.rows.tolist()
    names = zip(ledger.names.tolist(), rows, strict=True)
    before, after = (
        ledger.total(f"income_{when}") - ledger.total(f"costs_{when}")
        for when in ("before", "after")
    )
    has_before, has_after = "income_before" in fields, "income_after" in fields
    debts, spending, weights = (
        ledger.total(field) if field in fields else None
        for field in ("debts", "spending", "weight")
    )
    survey = Survey(
        source,
        [name or f"Row {row}" for name, row in names],
        rows,
        before,
        after if has_after else before.copy(),
        ledger.total("fuel_saved") + ledger.total("fuel_before") - ledger.total("fuel_after"),
        matches,
        skipped,
        list(dict.fromkeys(report.notes)),
        list(dict.fromkeys(report.warnings)),
        ("two" if has_before else "extra") if has_after else ("one" if has_before else "none"),
        "fuel_after" in fields,
        debts,
        spending,
        weights,
    )
    for column in (source.column for source in record.having("by")):
        groups = [text or "(blank)" for text in ledger.texts[column.index].tolist()]
        survey = replace(survey, groups=groups, group_header=column.label or column.header)
    return survey


def _with_control(survey: Survey, ledger: Ledger, record: Record, parts: Parts) -> Survey:
    column = record.having("control")[0].column
    if survey.incomes in ("one", "none") and not survey.fuel_measured:
        raise Unclear(
            "A control group shows what changed without the system, but nothing here is measured "
            f"twice. To leave those households out, use --where with != on column {column}."
        )
    texts = ledger.texts[column.index]
    chosen, label = control_rows(texts, record, parts[0].table)
    if (unsaid := (texts == "") & ~chosen).any():
        survey.warnings.append(
            f"Column {column} is blank in {rows_text(ledger.rows[unsaid])}, which are appraised "
            "as borrowers."
        )

    def only(kept: np.ndarray) -> Survey:
        fields = dict(vars(survey))
        for name in ("households", "rows", "groups"):
            fields[name] = fields[name] and list(compress(fields[name], kept))
        return Survey(
            **fields | {k: x[kept] for k, x in fields.items() if isinstance(x, np.ndarray)}
        )

    control = replace(only(chosen), skipped=[], notes=[], warnings=[])
    return replace(only(~chosen), control=control, control_label=label)
