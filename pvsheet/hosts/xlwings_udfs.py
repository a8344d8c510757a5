"""The module that xlwings' COM server loads: a decorated wrapper for each registered function."""

from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

import xlwings

from pvsheet.functions import REGISTRY, Function
from pvsheet.hosts import bridge, excel
from pvsheet.hosts.names import argument_names

_SETUP = excel.read_setup() or excel.Setup("")
bridge.load_what_works(_SETUP.functions)


def _wrap(function: Function) -> Callable[..., Any]:
    def wrapper(*arguments: Any) -> list[list[Any]]:
        return bridge.call(function.name, *arguments)

    parameters = [
        Parameter(
            key, Parameter.POSITIONAL_OR_KEYWORD, default=None if p.optional else Parameter.empty
        )
        for key, p in zip(argument_names(function), function.params, strict=True)
    ]
    wrapper.__name__, wrapper.__annotations__ = function.name, {}
    wrapper.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    return xlwings.func(category=bridge.CATEGORY)(bridge.described(_SETUP.lang)(wrapper))


globals().update({name: _wrap(function) for name, function in REGISTRY.items()})
__all__ = list(REGISTRY)
