"""``realoptions columns``."""

from pathlib import Path
from typing import Annotated

import typer

from ro_addin.commands import appraise as shared
from ro_workbooks import files


def columns(
    context: typer.Context,
    survey: shared._Survey,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="The workbook (SURVEY-columns.xlsx)."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace an existing file.")] = False,
    mapping: shared._Mapping = None,
    sheet: shared._Sheet = None,
    period: shared._Period = None,
    decimal: shared._Decimal = None,
    encoding: shared._Encoding = None,
    skip_bad: shared._SkipBad = False,
    after: shared._After = None,
    join: shared._Join = None,
    item_rows: shared._ItemRows = False,
    where: shared._Where = None,
    by: shared._By = None,
    control: shared._Control = None,
    bands: shared._Bands = None,
    missing: shared._Missing = None,
    blank_fuel: shared._BlankFuel = None,
) -> None:
    """Write a workbook in which to say what a survey's columns mean, for appraise --columns."""
    from ro_workbooks.survey import columns_workbook
    from ro_workbooks.survey._asking import typed

    output = output or Path(f"{survey.stem}-columns.xlsx")
    shared._check_targets([survey, after, *(join or ())], output, None, force)
    data, lines = columns_workbook(survey, **{key: context.params[key] for key in shared._READING})
    files.write_bytes(output, data, force)
    command = f"realoptions appraise {typed(str(survey))} --columns {typed(str(output))}"
    lines += [f"Wrote {output}", f"Check it and save it, then run: {command} --price AMOUNT"]
    typer.echo("\n".join(lines))
