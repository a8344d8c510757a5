"""Typed text for cells that no study declares."""

import re
from datetime import date
from numbers import Real
from typing import Any

from pvsheet.core.cells import Cell, CellError, Rows
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import SWITCH, is_blank
from pvsheet.core.parse import DecimalMark, decimal_mark, parse_date, parse_number
from pvsheet.core.text import Text, fold

_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{4}")
_NUMBER = re.compile(r"[-+]?\s*(R\$)?\s*-?[\d.,]*\d([eE][-+]?\d+)?\s*%?")
_COUNT = Text(
    "dê um valor só, ou {count} separados por “;”.", "give one value, or {count} separated by “;”."
)


def cells_for(value: object, current: Rows, mark: DecimalMark | None = None) -> list[list[Any]]:
    """`value` in the shape of `current`. A cell that holds a number takes only a number."""
    height, width = len(current), len(current[0])
    if isinstance(value, str) and height * width > 1:
        value = value.split(";")
    items = list(value) if isinstance(value, list | tuple) else [value]
    items = [
        cell for item in items for cell in (item if isinstance(item, list | tuple) else [item])
    ]
    if len(items) not in (1, height * width):
        raise Refusal(_COUNT.format(count=height * width))
    mark = decimal_mark(items) or mark
    flat = iter(items * (height * width // len(items)))
    return [[_typed(next(flat), cell, mark) for cell in row] for row in current]


def _typed(value: object, current: Cell, mark: DecimalMark | None) -> Cell | date:
    if is_blank(value):
        return None
    if isinstance(value, bool | date):
        return value
    if isinstance(value, Real) or not isinstance(value, str):
        return parse_number(value)
    text = value.strip()
    if isinstance(current, bool) or fold(text) in ("true", "false", "verdadeiro", "falso"):
        for choice in SWITCH:
            if fold(text) in map(fold, choice.spellings):
                return choice.value == "yes"
    if _DATE.fullmatch(text):
        return parse_date(text)
    is_code = isinstance(current, str) and re.match(r"0\d", text)
    if isinstance(current, float) or (_NUMBER.fullmatch(text) and not is_code):
        return parse_number(text, mark)
    return value


def plain(rows: Rows) -> Any:
    """One cell as its value, a row or column as a list, a block as rows; errors as None."""
    cleaned = [[None if isinstance(cell, CellError) else cell for cell in row] for row in rows]
    if len(cleaned) > 1 and len(cleaned[0]) > 1:
        return cleaned
    flat = [cell for row in cleaned for cell in row]
    return flat[0] if len(flat) == 1 else flat
