"""The ``realoptions`` command."""

import atexit
import gc
import io
import os
import sys
from importlib import import_module
from pkgutil import iter_modules
from typing import Annotated

import typer

from ro_addin import commands
from ro_workbooks.refusal import Refusal

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"realoptions {version('realoptions')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Value the choices inside small renewable-energy investments."""


for _module in iter_modules(commands.__path__):
    app.command()(getattr(import_module(f"{commands.__name__}.{_module.name}"), _module.name))


def _speak_any_language() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a pipe or a file its code page, which lacks most letters.
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if chosen else "utf-8", errors="backslashreplace")


def _run(program: typer.Typer, name: str) -> None:
    _speak_any_language()
    try:
        # Expanded as a wildcard, survey[1].csv would name survey1.csv.
        program(prog_name=name, windows_expand_args=False)
    except Refusal as refusal:
        typer.echo(str(refusal), err=True)
        sys.exit(2)


def main() -> None:
    # A command is short, and little of what it makes is garbage before it ends.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    _run(app, "realoptions")
