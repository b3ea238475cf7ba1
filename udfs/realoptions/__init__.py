"""Real-option pricing: arrays in, arrays out, one module for each model.

A module loads when it is first named.

>>> import realoptions
>>> round(float(realoptions.black_scholes.call(100, 100, 1, 0.05, 0.2)), 4)
10.4506
"""

from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType

from realoptions.checks import Caution, InputError

__all__ = ["Caution", "InputError"]


def _modules() -> list[str]:
    return [module.name for module in iter_modules(__path__) if not module.name.startswith("_")]


def __getattr__(name: str) -> ModuleType:
    if name in _modules():
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_modules()]
