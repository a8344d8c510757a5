"""The PV_* spreadsheet functions. Importing this package registers those of every module in it."""

import pkgutil
from importlib import import_module

from pvsheet.core.text import Text
from pvsheet.functions.registry import REGISTRY, Function, Param, register
from pvsheet.functions.user import load, load_from_environment

for _module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

__all__ = ["REGISTRY", "Function", "Param", "Text", "load", "register"]

load_from_environment()
