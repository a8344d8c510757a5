"""Windows up to Excel's door: the real xlwings on a stubbed pywin32, and VBA in an interpreter."""

import atexit
import ctypes
import sys
from contextlib import contextmanager
from datetime import datetime
from importlib import import_module
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    HostBridge,
    Interpreter,
    VBAArray,
    VBAErrorValue,
    VBAObject,
    member,
    method,
)

from pvsheet.core.cells import CellError
from tests.hosts.calls import each_cell

MODULE = "pvsheet.hosts.xlwings_udfs"
OMITTED = -2147352572  # DISP_E_PARAMNOTFOUND
# From Excel's XlCVError enumeration; COM adds 0x800A0000.
CVERR = {"#N/A": 2042, "#VALUE!": 2015, "#NUM!": 2036, "#NAME?": 2029, "#SPILL!": 2045}
_COM = 0x800A0000 - 2**32
_PYWIN32 = (
    *("pythoncom", "pywintypes", "win32api", "win32con", "win32event", "win32gui"),
    *("win32process", "win32timezone", "win32com", "win32com.client", "win32com.server"),
    *("win32com.server.dispatcher", "win32com.server.policy", "win32com.server.util"),
)


def _forget():
    for name in [n for n in sys.modules if n.partition(".")[0] == "xlwings" or n == MODULE]:
        del sys.modules[name]


@contextmanager
def xlwings_on_windows():
    """Yields `CallUDF` of xlwings' COM server. Nothing of xlwings PRO can be imported."""
    import_module("xlwings")  # so that its own imports happen on the true platform
    _forget()
    with pytest.MonkeyPatch.context() as patch:
        for name in _PYWIN32:
            patch.setitem(sys.modules, name, MagicMock(name=name))
        sys.modules["pythoncom"].__file__ = "pythoncom.dll"
        sys.modules["pywintypes"].TimeType = datetime
        sys.modules["win32com"].server.util.unwrap.side_effect = ValueError  # not a wrapped object
        sys.modules["xlwings.pro"] = None
        for name in ("windll", "oledll", "PyDLL"):
            patch.setattr(ctypes, name, MagicMock(), raising=False)
        with pytest.MonkeyPatch.context() as importing:
            importing.setattr(sys, "platform", "win32")
            importing.setattr(atexit, "register", lambda function: function)
            server = import_module("xlwings.com_server")
        try:
            yield server.XLPython().CallUDF
        finally:
            _forget()


def over_com(argument):
    """As pywin32 hands an argument over: rows are tuples, and an error is a number."""
    cells = each_cell(argument, lambda c: _COM + CVERR[c.code] if isinstance(c, CellError) else c)
    return tuple(map(tuple, cells)) if isinstance(cells, list) else cells


def _array(rows, first):
    bounds = [(first, first + len(rows) - 1), (first, first + len(rows[0]) - 1)]
    return VBAArray(bounds, items=[cell for column in zip(*rows, strict=True) for cell in column])


def _rows(array):
    (top, bottom), (left, right) = array.bounds
    return [[array.get([r, c]) for c in range(left, right + 1)] for r in range(top, bottom + 1)]


class Range(VBAObject):
    def __init__(self, rows, areas=1):
        self._rows, self._areas = rows, areas

    @member
    def Areas(self):
        return self

    @member
    def Count(self):
        return self._areas

    @member
    def Value2(self):
        def cell(value):
            if isinstance(value, CellError):
                return VBAErrorValue(CVERR[value.code])
            return EMPTY if value is None else value

        rows = each_cell(self._rows, cell)
        return _array(rows, 1) if len(rows) * len(rows[0]) > 1 else rows[0][0]


class _Server(VBAObject):
    def __init__(self, call_udf):
        self._call_udf = call_udf

    @method
    def CallUDF(self, module, name, given):
        def marshalled(value):
            if isinstance(value, VBAArray):
                return tuple(map(tuple, each_cell(_rows(value), marshalled)))
            if isinstance(value, VBAErrorValue):
                return OMITTED if value.number == 448 else _COM + value.number
            return OMITTED if value is MISSING else None if value is EMPTY else value

        result = self._call_udf(module, name, tuple(map(marshalled, given.items)))
        if not isinstance(result, list):
            return result
        if isinstance(result[0], list):
            return _array(result, 0)
        return VBAArray([(0, len(result) - 1)], items=result)


class _Excel(VBAObject):
    """Both the application and the workbook."""

    def __init__(self):
        self.described = {}

    @member
    def Name(self):
        return "d'água.xlsm"

    @member
    def Saved(self):
        return True

    @method
    def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions=MISSING):
        self.described[Macro] = (Description, getattr(ArgumentDescriptions, "items", []))


def macros(source, call_udf):
    """pvsheet's VBA module, running; `call` gives a cell's value or rows, errors as CellError."""
    excel = _Excel()
    objects = {"xlpy": _Server(call_udf), "application": excel, "thisworkbook": excel}

    class Host(HostBridge):
        def global_object(self, name):
            return objects.get(name.lower()) or super().global_object(name)

    vba = Interpreter(Host())
    vba.add_module(source)
    codes = {number: code for code, number in CVERR.items()}

    def call(name, *arguments):
        result = vba.run(name, arguments)
        return each_cell(
            _rows(result) if isinstance(result, VBAArray) else result,
            lambda c: CellError(codes[c.number]) if isinstance(c, VBAErrorValue) else c,
        )

    return SimpleNamespace(call=call, described=excel.described)
