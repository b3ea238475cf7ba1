"""``realoptions new``."""

from pathlib import Path
from typing import Annotated

import typer

from ro_workbooks import files, templates
from ro_workbooks.refusal import Refusal

_FORM = "questionnaire"  # a form for KoboToolbox or ODK, with nothing to calculate
_CHOICES = sorted([*templates.NAMES, _FORM])


def new(
    template: Annotated[str, typer.Argument(help=f"One of: {', '.join(_CHOICES)}.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="The file to write; TEMPLATE.xlsx if not given."),
    ] = None,
    portable: Annotated[
        bool, typer.Option("--portable", help="Use plain formulas, which need no add-in.")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace an existing file.")] = False,
    source: Annotated[
        Path | None,
        typer.Option("--from", help="For guarantee: an appraisal's workbook or CSV of loans."),
    ] = None,
) -> None:
    """Write a template workbook, calculated, and print its result."""
    name = template.strip().lower()
    if name not in _CHOICES:
        raise Refusal(
            f"There is no template called {name!r}. Choose one of: {', '.join(_CHOICES)}."
        )
    path = output or Path(templates.file_name(name, portable))
    if path.suffix.lower() != ".xlsx":
        raise Refusal(f"{path} must end in .xlsx, or Excel will not open it. Choose another name.")
    if source and name != "guarantee":
        raise Refusal(f"--from is for the guarantee template only, not {name}.")
    if source and source.resolve() == path.resolve():
        raise Refusal(f"{path} is the appraisal itself. Choose another name with -o.")
    files.check_target(path, force)
    if name == _FORM:
        from ro_workbooks.questionnaire import form

        files.write_bytes(path, form(), force)
        typer.echo(
            f"Upload this XLSForm to KoboToolbox or ODK, then appraise its export.\nWrote {path}"
        )
        return
    if source:
        from ro_workbooks.templates.guarantee import from_appraisal

        chosen = from_appraisal(source)
    else:
        chosen = templates.load(name)
    calculation = chosen.build(portable)
    files.write_bytes(path, calculation.to_bytes(), force)
    faults = [*calculation.errors, *calculation.stale]
    for line in [*chosen.report(calculation), f"Wrote {path}", *faults]:
        typer.echo(line)
    if faults:
        raise typer.Exit(1)
