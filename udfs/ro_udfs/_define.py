"""A declaration as a Python function, and as that function's stub for editors and mypy."""

import textwrap
import warnings
from collections.abc import Callable
from typing import Any

from realoptions.checks import Caution
from ro_udfs import why
from ro_udfs.call import call
from ro_udfs.catalogue import CATALOGUE
from ro_udfs.declaration import Function
from ro_udfs.help import argument_help

_STUBS_HEAD = """\
# Written by `realoptions functions --stubs`. Change the declarations, not this file.
# fmt: off
from collections.abc import Sequence
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from realoptions.checks import Caution as Caution
from ro_udfs.catalogue import CATALOGUE as CATALOGUE
from ro_udfs.cells import CellError as CellError

_Cells: TypeAlias = ArrayLike | Sequence[Any] | CellError | None"""


def _call_and_warn(declaration: Function, arguments: list[Any]) -> Any:
    result = call(declaration, arguments)
    for caution in why.cautions():
        warnings.warn(f"{declaration.name}: {caution}", Caution, stacklevel=3)
    return result


def _doc(declaration: Function) -> list[str]:
    lines = [f"{argument.name}: {argument_help(argument)}" for argument in declaration.arguments]
    return [declaration.summary, *[""] * bool(lines), *lines]


def define(declaration: Function, for_excel: bool = False) -> Callable[..., Any]:
    # xlwings reads parameter names from the code object, so a signature alone would not do.
    names = [argument.name for argument in declaration.arguments]
    parameters = ", ".join(f"{name}=None" for name in names)
    scope: dict[str, Any] = {"__name__": __package__, "_call": _call_and_warn, "_own": declaration}
    exec(f"def {declaration.name}({parameters}): return _call(_own, [{', '.join(names)}])", scope)
    function = scope[declaration.name]
    function.__doc__ = "\n".join(_doc(declaration))
    if for_excel:
        from ro_udfs.excel import as_udf

        return as_udf(function, declaration)
    return function


def _stub(declaration: Function) -> str:
    parameters = (f"{a.name}: _Cells{' = None' * a.optional}" for a in declaration.arguments)
    # A no-break space keeps each parameter on one line.
    joined = ", ".join(parameter.replace(" ", "\xa0") for parameter in parameters)
    head = textwrap.fill(
        f"def {declaration.name}({joined})\xa0->\xa0Any:", 100, subsequent_indent=" " * 8
    )
    summary, *rest = _doc(declaration)
    body = [
        textwrap.fill(line, 100, initial_indent=" " * 4, subsequent_indent=" " * indent)
        for line, indent in [(f'"""{summary}', 4), *((line, 8) for line in rest), ('"""', 4)]
    ]
    return "\n".join([head.replace("\xa0", " "), *body])


def stub_file() -> str:
    """The text of ``ro_udfs/__init__.pyi``."""
    return "\n\n".join([_STUBS_HEAD, *map(_stub, CATALOGUE.values())])
