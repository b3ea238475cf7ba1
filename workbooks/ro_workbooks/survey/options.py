"""The reader's options, checked before the file is opened."""

import re
from collections.abc import Sequence

from ro_workbooks.refusal import Refusal
from ro_workbooks.survey import vocabulary as v
from ro_workbooks.survey._record import MONEY, Choice
from ro_workbooks.survey.report import quoted

PERIOD_FIELDS = ("period", "income_period", "fuel_period")  # columns of each household's period
FIELDS = ("household", *MONEY, "weight", "round", *PERIOD_FIELDS)
_FIELD_NAMES = {
    "id": "household",
    "name": "household",
    "fuel": "fuel_saved",
    "fuel_cost": "fuel_saved",
    "income": "income_before",
    "debt": "debts",
    "weights": "weight",
    "before": "income_before",
    "after": "income_after",
}
_PERIOD_NAMES = {
    word: period
    for word, period in (v.SPANS | v.PERIODS | {name: name for name in v.TIMES_A_YEAR}).items()
    if period != "unclear"
}
_DECIMALS = {".": ".", "point": ".", "dot": ".", "period": ".", ",": ",", "comma": ","}


def parse_mapping(mapping: Sequence[str]) -> list[Choice]:
    choices = [_choice(entry) for entry in mapping]
    fields = [choice.field for choice in choices]
    if "fuel_saved" in fields and {"fuel_before", "fuel_after"} & {*fields}:
        raise Refusal("Give --map either fuel_saved, or fuel_before and fuel_after, but not both.")
    return choices


def _choice(entry: str) -> Choice:
    name, equals, text = (part.strip() for part in entry.partition("="))
    field = re.sub(r"[\s-]+", "_", name.lower())
    field = _FIELD_NAMES.get(field, field)
    if not (equals and text) or field not in FIELDS:
        raise Refusal(
            f"--map {quoted(entry)} is not understood. Write FIELD=HEADER, where FIELD is one of "
            f"{', '.join(FIELDS)}."
        )
    header, period, scale, once = text, "", "", False
    while ":" in header:
        rest, _, suffix = (part.strip() for part in header.rpartition(":"))
        suffix = v.folded(suffix)
        if not period and (named := _period(suffix)):
            period = named
        elif not scale and (named := v.SCALES.get(suffix, suffix)) in v.SIZES:
            scale = named
        elif suffix == "once":
            once = True
        else:
            break
        header = rest
    return Choice(field, text, "none" if header.lower() == "none" else header, period, scale, once)


def _period(text: str) -> str:
    is_count = re.fullmatch(r"[0-9]{1,3}(\.[0-9]+)?", text) and 0 < float(text) <= 366
    return text if is_count else _PERIOD_NAMES.get(text, "")


def parse_period(text: str | None) -> str:
    period = _period(v.folded(text.strip())) if text else ""
    if text and not period:
        raise Refusal(
            f"--period {quoted(text)} is not known. Give one of {', '.join(v.TIMES_A_YEAR)}, "
            "or how many times a year."
        )
    return period


def parse_decimal(text: str | None) -> str:
    if text and text.lower() not in _DECIMALS:
        raise Refusal(f"--decimal {quoted(text)} is not known. Give point or comma.")
    return _DECIMALS[text.lower()] if text else ""
