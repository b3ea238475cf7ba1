"""``realoptions appraise``."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from ro_workbooks import files
from ro_workbooks.refusal import Refusal

Progress = Callable[[float], None]

_LONG_RUN = 30_000  # bytes of survey, about a thousand households


def _option(panel: str, metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=panel)


def _switch(panel: str, name: str, text: str) -> Any:
    return typer.Option(name, help=text, rich_help_panel=panel)


_loan = partial(_option, "The system and the loan")
_view = partial(_option, "Assumptions")
_read = partial(_option, "Reading the survey")
_write = partial(_option, "Output")
_Text = str | None
_Texts = list[str] | None
_shape = partial(_option, "Rows and rounds")

# The options that ``columns`` takes too.
_Survey = Annotated[Path, typer.Argument(help="A CSV, TSV, xlsx, xls, ods, Stata or SPSS file.")]
_Mapping = Annotated[
    _Texts,
    _read(
        "FIELD=HEADER",
        "Name a column, by header, label or letter, or a product such as C*D; add :PERIOD if need "
        "be. Fields: household, income_before (or income), income_after, fuel_saved, fuel_before, "
        "fuel_after, debts, spending, costs_before, costs_after, weight, round; and period, "
        "income_period or fuel_period, for a column of each household's own period.",
        "--map",
    ),
]
_Sheet = Annotated[_Text, _read("NAME", "A sheet's name or number.")]
_Period = Annotated[
    _Text, _read("WORD", "daily, weekly, monthly or yearly, where a header does not say.")
]
_Decimal = Annotated[_Text, _read("WORD", "point or comma.")]
_Encoding = Annotated[_Text, _read("NAME", "Such as utf-8 or cp1252.")]
_SkipBad = Annotated[
    bool, _switch("Reading the survey", "--skip-bad", "Leave out and list unreadable rows.")
]
_Bands = Annotated[_Text, _read("WORD", "low or middle: how to read an answer such as 300-400.")]
_Missing = Annotated[_Texts, _read("CODE", "A number that means no answer, such as 888.")]
_BlankFuel = Annotated[_Text, _read("WORD", "zero: a blank fuel cost means none is bought.")]
_After = Annotated[Path | None, _shape("FILE", "A second round, under the same headers.")]
_Join = Annotated[list[Path] | None, _shape("FILE", "Add up this file's rows by household.")]
_ItemRows = Annotated[
    bool, _switch("Rows and rounds", "--item-rows", "Add up each household's rows.")
]
_Where = Annotated[_Texts, _shape("HEADER=VALUE", "Keep only these rows; != leaves them out.")]
_By = Annotated[_Text, _shape("HEADER", "Give a table by this column's groups.")]
_Control = Annotated[
    _Texts, _shape("HEADER=VALUE", "These rows are a control group: subtract their mean change.")
]
_READING = (
    "mapping", "sheet", "period", "decimal", "encoding", "skip_bad", "after", "join", "item_rows",
    "where", "by", "control", "bands", "missing", "blank_fuel",
)  # fmt: skip


def appraise(
    context: typer.Context,
    survey: _Survey,
    price: Annotated[str, _loan("AMOUNT", "The price of one system.")],
    deposit: Annotated[_Text, _loan("AMOUNT", "Paid up front; or a % of the price (0).")] = None,
    upkeep: Annotated[
        _Text, _loan("AMOUNT", "Running cost a year; or a % of the price (0).")
    ] = None,
    loan_rate: Annotated[_Text, _loan("RATE", "Yearly interest, as 12% or 0.12 (12%).")] = None,
    years: Annotated[_Text, _loan("N", "The loan's term; 1.5 is 18 months (5).")] = None,
    per_year: Annotated[_Text, _loan("N", "Instalments a year (12).")] = None,
    method: Annotated[
        _Text, _loan("WORD", "declining, equal-principal or flat (declining).")
    ] = None,
    fee: Annotated[_Text, _loan("AMOUNT", "Paid up front; or a % of the loan (0).")] = None,
    currency: Annotated[_Text, _loan("TEXT", "A label for amounts, such as Rs.")] = None,
    cover: Annotated[_Text, _view("N", "Gain required for each 1 repaid (1.25).")] = None,
    share: Annotated[
        _Text, _view("RATE", "Share of households to budget subsidy for (80%).")
    ] = None,
    life: Annotated[_Text, _view("N", "Years of gains to count (the term, rounded up).")] = None,
    discount_rate: Annotated[_Text, _view("RATE", "For NPV (10%).")] = None,
    risk_free: Annotated[_Text, _view("RATE", "For option values (6%).")] = None,
    volatility: Annotated[_Text, _view("RATE", "How much gains swing in a year (20%).")] = None,
    price_index: Annotated[
        _Text, _view("LIST", "Each year's selling prices, as in 1,1.05,1.1 (flat).")
    ] = None,
    fuel_index: Annotated[_Text, _view("LIST", "Each year's fuel prices, likewise (flat).")] = None,
    mapping: _Mapping = None,
    sheet: _Sheet = None,
    period: _Period = None,
    decimal: _Decimal = None,
    encoding: _Encoding = None,
    skip_bad: _SkipBad = False,
    output: Annotated[
        Path | None,
        _write(
            "FILE",
            "The workbook (SURVEY-appraisal.xlsx; none if only --csv or --json is given).",
            "--output",
            "-o",
        ),
    ] = None,
    portable: Annotated[
        bool, _switch("Output", "--portable", "Use plain formulas, which need no add-in.")
    ] = False,
    csv: Annotated[Path | None, _write("FILE", "Write a row for each household.", "--csv")] = None,
    csv_decimal: Annotated[
        str, _write("WORD", "comma suits an Excel that shows 1,5 for one and a half.")
    ] = "point",
    as_json: Annotated[bool, _switch("Output", "--json", "Print only JSON.")] = False,
    force: Annotated[bool, _switch("Output", "--force", "Replace existing files.")] = False,
    instalments: Annotated[
        _Text, _loan("N", "How many instalments, grace included; instead of --years.")
    ] = None,
    grace: Annotated[_Text, _loan("N", "Instalments at the start that repay nothing (0).")] = None,
    fuel_replaced: Annotated[
        _Text, _view("RATE", "Share of the fuel cost that the system removes (100%).")
    ] = None,
    income_rise: Annotated[
        _Text, _view("RATE", "Hoped-for rise, as a share of income (0).")
    ] = None,
    income_cap: Annotated[
        _Text, _view("RATE", "Share of income that all loan payments may take (50%).")
    ] = None,
    columns: Annotated[
        Path | None, _read("FILE", "Obey this workbook, written by realoptions columns.")
    ] = None,
    after: _After = None,
    join: _Join = None,
    item_rows: _ItemRows = False,
    where: _Where = None,
    by: _By = None,
    control: _Control = None,
    bands: _Bands = None,
    missing: _Missing = None,
    blank_fuel: _BlankFuel = None,
) -> None:
    """Turn a household survey into a credit memo: who can repay, and what closes the gap."""
    from ro_workbooks.appraisal import csv_file, model, options, summary, words
    from ro_workbooks.survey import read_survey
    from ro_workbooks.templates.appraisal import check_size, workbook

    chosen = options.read_terms({key: context.params[key] for key in options.KEYS})
    if csv_decimal not in ("point", "comma"):
        raise Refusal(f"--csv-decimal must be point or comma, not {csv_decimal!r}.")
    if output is None and (portable or not (csv or as_json)):
        output = Path(f"{survey.stem}-appraisal.xlsx")
    _check_targets([survey, after, *(join or ()), columns], output, csv, force)

    # Neither file takes its place until both are whole.
    with ExitStack() as finished, _progress_bar(survey) as step:
        reading = {key: context.params[key] for key in _READING}
        read = read_survey(survey, columns=columns, progress=step("Reading the survey"), **reading)
        if output:
            check_size(read)
        appraisal = model.appraise(read, chosen)
        figures = summary.summarise(appraisal)
        if output:
            data = workbook(appraisal, figures["warnings"], portable, step("Building the workbook"))
            finished.enter_context(files.replacing(output, force)).write_bytes(data)
        if csv:
            target = finished.enter_context(files.replacing(csv, force))
            csv_file.write_csv(appraisal, target, csv_decimal == "comma", step("Writing the CSV"))

    if as_json:
        typer.echo(json.dumps(figures, indent=2, allow_nan=False))
    else:
        written = [f"Wrote {path}" for path in (output, csv) if path]
        if output and not portable:
            written.append("For a workbook that needs no add-in, add --portable.")
        typer.echo("\n".join([*words.describe(figures, chosen), *written]))


def _check_targets(
    inputs: Sequence[Path | None], book: Path | None, csv: Path | None, force: bool
) -> None:
    """``inputs`` are the survey and the files read with it."""
    for path in filter(None, (book, csv)):
        for read in filter(None, inputs):
            if _same_file(path, read):
                what = "the survey itself" if read is inputs[0] else "read with the survey"
                raise Refusal(f"{path} is {what}, and is never replaced. Choose another name.")
        files.check_target(path, force)
    if book and book.suffix.lower() != ".xlsx":
        raise Refusal(f"{book} must end in .xlsx, or Excel will not open it. Choose another name.")
    if csv and csv.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
        raise Refusal(f"--csv writes text, so {csv} would not open. End it in .csv, or use -o.")


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


@contextmanager
def _progress_bar(survey: Path) -> Iterator[Callable[[str], Progress]]:
    """Gives a function that starts a step. The bar shows on a terminal, for a long survey."""
    from rich.console import Console
    from rich.progress import Progress as Bar

    console = Console(stderr=True)
    try:
        shown = console.is_terminal and survey.stat().st_size > _LONG_RUN
    except OSError:
        shown = False  # the reader says what is wrong with it
    bar = Bar(console=console, transient=True, redirect_stdout=False)

    def step(description: str) -> Progress:
        task = bar.add_task(description, total=1.0)
        return lambda done: bar.update(task, completed=done)

    with ExitStack() as stack:
        if shown:
            stack.enter_context(bar)
        yield step
