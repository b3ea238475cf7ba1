"""A row for each household, in a CSV that a spreadsheet opens without changing it."""

import re
from collections.abc import Callable
from itertools import compress
from pathlib import Path

import numpy as np

from realoptions.checks import Floats
from ro_workbooks.appraisal import _table
from ro_workbooks.appraisal.model import Appraisal

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
# What Excel would turn into a number, a date, a time, TRUE or an error; not a short whole number.
_CONVERTED = re.compile(
    rf"(?![1-9][0-9]{{0,10}}$)(?=.{{1,250}}$)"
    rf"(?:true|false|#n/a|#[a-z/0]+[!?]|(?=.*\d)(?:[-+\d .,:/%$€£()e]|[ap]m|{_MONTH})++)",
    re.IGNORECASE,
)
_FORMULA = re.compile(r"\s*[-=+@＝＋－＠]")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def text_field(text: str) -> str:
    """``text`` as a field that stays text: 007 keeps its zeros, and =1+1 is not calculated."""
    if _CONVERTED.fullmatch(text):
        text = f'="{text}"'
    elif _FORMULA.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def write_csv(
    appraisal: Appraisal,
    path: Path,
    decimal_comma: bool = False,
    progress: Callable[[float], None] | None = None,
) -> None:
    """With ``decimal_comma``, fields are parted by semicolons, as Excel then expects."""
    survey, separator = appraisal.survey, ";" if decimal_comma else ","
    # The byte-order mark is what makes Excel read UTF-8.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        for rows in appraisal.blocks():
            numbers, texts = _table.numbers(appraisal, rows), _table.texts(appraisal, rows)
            if not rows.start:
                file.write(separator.join(_table.order(numbers, texts)) + "\r\n")
            # Rounded down, so that the rate as printed does reach the cover.
            rate, places = numbers["affordable_rate"]
            rate = np.floor(np.round(rate * 10**places, 3)) / 10**places
            numbers["affordable_rate"] = rate, places
            for key in texts.keys() & {"household", "group"}:
                texts[key] = [text_field(text) for text in texts[key]]
            name, verdict, *last = texts.values()
            figures = _numbers(list(numbers.values()), separator)
            lines = zip(name, verdict, figures, *last, strict=True)
            file.write("\r\n".join(map(separator.join, lines)) + "\r\n")
            if progress:
                progress(min(rows.stop / len(survey.households), 1.0))


def _numbers(columns: list[tuple[Floats, int]], separator: str) -> list[str]:
    """One format call for the whole block is several times as fast as a CSV writer."""
    known = [not np.isnan(figures).all() for figures, _ in columns]
    table = np.column_stack([each.round(places) + 0.0 for each, places in compress(columns, known)])
    forms = [f"%.{places}f" * some for (_, places), some in zip(columns, known, strict=True)]
    line = separator.join(forms) + "\n"
    text = (line * len(table) % tuple(table.ravel().tolist())).replace("nan", "")
    return (text.replace(".", ",") if separator == ";" else text).splitlines()
