"""A sheet's values, held as a list for each column."""

import math
from typing import TypeAlias

from pvsheet.core.cells import NUM, Cell, Rows
from pvsheet.headless import limits
from pvsheet.headless.address import Area

# By column number; a list is indexed by row number, and may stop short of the sheet's last row.
Columns: TypeAlias = dict[int, list[Cell]]


def saved_at(columns: Columns, row: int, column: int) -> Cell:
    values = columns.get(column, ())
    return values[row] if row < len(values) else None


def column_slice(columns: Columns, column: int, top: int, bottom: int) -> list[Cell]:
    values = columns[column][top : bottom + 1] if column in columns else []
    if (missing := bottom - top + 1 - len(values)) > 0:
        values += [None] * missing
    return values


def finite(value: Cell) -> Cell:
    """A product past 1e308 is #NUM! in a spreadsheet."""
    return NUM if type(value) is float and not math.isfinite(value) else value


def all_finite(values: list[Cell]) -> list[Cell]:
    numbers = [value for value in values if type(value) is float]
    return values if math.isfinite(sum(numbers)) else list(map(finite, values))


def read_area(columns: Columns, area: Area) -> Rows:
    limits.require(area.height * area.width, limits.ARRAY_CELLS, limits.AT_ONCE)
    lines = (
        all_finite(column_slice(columns, column, area.top, area.bottom))
        for column in range(area.left, area.right + 1)
    )
    return list(map(list, zip(*lines, strict=True)))
