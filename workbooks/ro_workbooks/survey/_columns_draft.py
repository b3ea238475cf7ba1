"""What the columns workbook is filled in with: the proposal, tried on the whole survey."""

from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Any

from ro_workbooks.refusal import Refusal
from ro_workbooks.survey import _columns_format as f
from ro_workbooks.survey import vocabulary as v
from ro_workbooks.survey._bands import is_band
from ro_workbooks.survey._column import Column
from ro_workbooks.survey._flags import record_of
from ro_workbooks.survey._parts import Part, Parts, open_parts
from ro_workbooks.survey._record import MONEY, Record, Source
from ro_workbooks.survey._settling import settle
from ro_workbooks.survey.layout import _layout_of
from ro_workbooks.survey.options import PERIOD_FIELDS
from ro_workbooks.survey.qualifiers import find_qualifiers
from ro_workbooks.survey.reader import _read, _refusing
from ro_workbooks.survey.report import Report
from ro_workbooks.survey.table import text_at
from ro_workbooks.survey.units import _headed_period, _stated_period

_MOST_SAMPLES = 4
_SAMPLED_CELLS = 2_000_000


@dataclass
class Draft:
    record: Record
    parts: Parts
    samples: dict[Column, list[str]]
    notes: dict[Column, str] = field(default_factory=dict)
    findings: list[str] = field(default_factory=list)
    outcome: str = ""


def draft_of(survey: Any, given: Record) -> Draft:
    report = Report()
    with _refusing(survey), ExitStack() as stack:
        parts = open_parts(survey, given, stack, report, insist=False)
        record, doubts = settle(given, parts)
        samples = {column: cells for part in parts for column, cells in _samples(part).items()}
    if not record.sheet and any("first one's" in warning for warning in report.warnings):
        record = replace(record, sheet=parts[0].table.name)
    cells = {cell for source in record.having(*MONEY) for cell in parts.cells(source.column)}
    proposal = Draft(record, parts, samples, findings=report.warnings)
    for doubt in doubts:
        proposal.notes |= dict.fromkeys(doubt.columns, doubt.note)
        proposal.findings += [] if doubt.columns else [doubt.note]
    if not record.bands and any(map(is_band, cells)):
        proposal.record = replace(record, bands="middle")
        proposal.findings.append("Answers in bands are read as the bands' middles.")
    _try_reading(proposal, survey, _state_periods(proposal))
    return proposal


def _samples(part: Part) -> dict[Column, list[str]]:
    """Each column's first few values. A second country may come far down a sorted file."""
    found: dict[Column, list[str]] = {column: [] for column in part.header.columns}
    wanting = list(found.items())
    rows = islice(chain(part.sample, part.table.rest), _SAMPLED_CELLS // len(found))
    with suppress(Refusal):  # the trial reading will say what is wrong
        for row in rows:
            for column, values in wanting:
                if (text := text_at(row, column.index)) and text not in values:
                    values.append(text)
            wanting = [each for each in wanting if len(each[1]) < _MOST_SAMPLES]
    return found


def _state_periods(proposal: Draft) -> set[Column]:
    """Put each amount's period in the record. Returns those left blank for being in doubt."""
    record, parts = proposal.record, proposal.parts
    period_in: dict[Column, Column] = {}
    doubtful: set[Column] = set()
    for number in {source.column.part for source in record.having(*MONEY)}:
        own = [source.column for source in record.having(*MONEY) if source.column.part == number]
        stated = [s.stated(parts.columns) for s in record.having(*PERIOD_FIELDS)]
        stated = [choice for choice in stated if choice.place and choice.place.part == number]
        stated += [c for c in record.choices if c.field in PERIOD_FIELDS and not c.names_column]
        try:
            found = find_qualifiers(_layout_of(record, parts, number), stated, Report())
        except Refusal as refusal:
            doubtful.update(column for column in own if "period" in str(refusal))
            continue
        for column in own:
            # Where a column of periods contradicts the header, the particular beats the general.
            if other := found.periods.get(column.index) or found.rivals.get(column.index):
                period_in[column] = other
            if column.index in found.rivals:
                proposal.notes[column] = f"Column {period_in[column].letter} also gives a period."

    def stated_as(source: Source) -> Source:
        if source.field not in MONEY or source.column in period_in:
            return replace(source, period_in=period_in.get(source.column))
        period = _stated_period(source) or record.period * (not _headed_period(source))
        scale = source.scale or source.column.meaning.scale.replace("unclear", "")
        return replace(source, period=period, scale=scale if not source.times else source.scale)

    sources = [stated_as(s) for s in record.sources if s.field not in PERIOD_FIELDS]
    proposal.record = replace(record, sources=tuple(sources))
    return doubtful


def _try_reading(proposal: Draft, survey: Any, doubtful: set[Column]) -> None:
    """Read the whole survey as proposed, to tell what ``appraise`` would say."""
    record, columns = proposal.record, proposal.parts.columns
    choices = [source.stated(columns) for source in record.sources]
    choices += [choice for choice in record.choices if choice.header == "none"]
    choices += record_of(mapping=["period=none"]).choices
    trial = replace(record, choices=tuple(choices), workbook="this workbook", period="")
    periods = {}
    try:
        read = _read(survey, replace(trial, skip_bad=True), lambda _: None)
    except Refusal as refusal:
        proposal.outcome = "It cannot be appraised as proposed, so it needs your answers."
        proposal.findings.append(str(refusal).partition(": ")[2].partition("\n")[0])
    else:
        periods = {m.column: m.period for m in read.matches if m.period in v.TIMES_A_YEAR}
        proposal.outcome = f"As proposed, {len(read.households):,} households are read."
        if read.skipped and not record.skip_bad:
            proposal.outcome += f" Others are unreadable: choose what to do in {f.SETTINGS}."
        proposal.findings += read.warnings
    proposal.findings[:] = map(f.in_its_own_terms, dict.fromkeys(proposal.findings))
    for column in columns:
        lead = f"Column {column} "
        for finding in (each for each in proposal.findings if each.startswith(lead)):
            if "does not say whether" not in finding:
                proposal.notes.setdefault(column, f"It {finding.removeprefix(lead)}")
    sources = []
    for source in record.sources:
        if source.field in MONEY and not (source.period or source.period_in):
            source = replace(source, period=periods.get(source.letters, ""))  # from a title
            if not source.period:
                hint = " Another column may give each row's." * (source.column in doubtful)
                note = proposal.notes.get(source.column, "")
                proposal.notes[source.column] = f"Choose its period.{hint} {note}".strip()
        sources.append(source)
    proposal.record = replace(record, sources=tuple(sources))
