"""What formulas work on: cells, ranges of cells and arrays."""

from collections.abc import Callable
from dataclasses import dataclass, field
from operator import is_
from typing import Any, TypeAlias, TypeVar

from pvsheet.core.cells import NA, NUM, VALUE, Cell, CellError, Rows
from pvsheet.core.text import Text
from pvsheet.headless import limits
from pvsheet.headless.address import Area
from pvsheet.headless.columns import Columns, column_slice, saved_at
from pvsheet.headless.problems import Unfaithful
from pvsheet.headless.sheet import Sheet

T = TypeVar("T")

DIV0 = CellError("#DIV/0!")
REF = CellError("#REF!")
NULL = CellError("#NULL!")
CALC = CellError("#CALC!")
SPILL = CellError("#SPILL!")
PENDING: Any = object()  # in a cell of a loop, until it has been computed

_ARRAY_SIZE = Text("células em uma matriz", "cells in one array")
_REMEMBERED_CELLS = 2_000_000


class Fault(Exception):
    """Carries a spreadsheet error up to the cell, or to the IFERROR that catches it."""


class NotYet(Exception):
    """A formula in a loop has read a cell that is still PENDING."""


FAULTS = (Fault, ArithmeticError, ValueError)


def error_of(fault: BaseException) -> CellError:
    if isinstance(fault, Fault):
        return fault.args[0]
    return DIV0 if isinstance(fault, ZeroDivisionError) else NUM


def need(condition: object, error: CellError = NUM) -> None:
    if not condition:
        raise Fault(error)


def failure(value: Any) -> Exception:
    """What to raise on meeting a value of the wrong type."""
    if value is PENDING:
        return NotYet()
    return Fault(value if type(value) is CellError else VALUE)


def check_size(cells: float) -> None:
    if cells > limits.ARRAY_CELLS:
        raise Unfaithful("limit", _ARRAY_SIZE)


@dataclass(slots=True)
class _Memo:
    """A range's values as last read, and what has been derived from them, by key."""

    values: list[Any]
    epoch: int = 0
    results: dict[object, Any] = field(default_factory=dict)


class ValueGrid:
    """A sheet's values as they are now."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.name = sheet, sheet.name
        self.columns: Columns = {number: values.copy() for number, values in sheet.saved.items()}
        self.height = max(map(len, self.columns.values()), default=1) - 1  # the last row in use
        self.width = max(self.columns, default=0)
        self.looping = False
        self.epoch = 0  # within one, a range that has been read does not change
        self.memory: dict[tuple[int, int, int, int], _Memo] = {}
        self.remembered = 0
        self.spans: dict[tuple[int, int], Any] = {}  # see `running`
        self.spans_epoch = 0

    def column(self, number: int, last_row: int) -> list[Cell]:
        """The column itself, long enough to index."""
        values = self.columns.setdefault(number, [])
        if (missing := last_row + 1 - len(values)) > 0:
            self.sheet.context.slots.spend(missing)
            values.extend([None] * missing)
        return values

    def writable(self, number: int, last_row: int) -> list[Cell]:
        self.height, self.width = max(self.height, last_row), max(self.width, number)
        return self.column(number, last_row)


class Matrix:
    """Values in rows and columns that lie in no cells, such as {1,2;3,4} or A1:A9*2."""

    __slots__ = ("height", "values", "varied", "width")

    def __init__(self, height: int, width: int, values: list[Any]) -> None:
        self.height, self.width, self.values = height, width, values
        self.varied = height  # the rows below this many repeat the last of them

    @classmethod
    def of(cls, rows: Rows) -> "Matrix":
        need(rows and rows[0], CALC)
        return cls(len(rows), len(rows[0]), [value for row in rows for value in row])

    def flat(self) -> list[Any]:
        """Row by row. Not to be changed."""
        return self.values

    def at(self, row: int, column: int) -> Cell:
        return self.values[row * self.width + column]

    def part(self, row: int, column: int, height: int, width: int) -> "Matrix":
        starts = range(row * self.width + column, (row + height) * self.width, self.width)
        return Matrix(height, width, [v for at in starts for v in self.values[at : at + width]])

    def used(self) -> "Matrix":
        return self

    def derived(self, key: object, build: Callable[[list[Any]], T]) -> T:
        return build(self.values)


class Range:
    __slots__ = ("grid", "height", "left", "top", "width")

    def __init__(self, grid: ValueGrid, top: int, left: int, bottom: int, right: int) -> None:
        if bottom < top:
            top, bottom = bottom, top
        if right < left:
            left, right = right, left
        self.grid, self.top, self.left = grid, top, left
        self.height, self.width = bottom - top + 1, right - left + 1

    @property
    def area(self) -> Area:
        bottom, right = self.top + self.height - 1, self.left + self.width - 1
        return Area(self.grid.name, self.top, self.left, bottom, right)

    @property
    def varied(self) -> int:
        return min(self.height, self.used().height + 1)

    def flat(self) -> list[Any]:
        columns, top, left, width = self.grid.columns, self.top, self.left, self.width
        if width == 1:
            values = column_slice(columns, left, top, top + self.height - 1)
        elif self.height == 1:
            lines = map(columns.get, range(left, left + width))
            values = [line[top] if line and top < len(line) else None for line in lines]
        else:
            check_size(self.height * width)
            values = [None] * (self.height * width)
            for step in range(width):
                values[step::width] = column_slice(columns, left + step, top, top + self.height - 1)
        if self.grid.looping and PENDING in values:
            raise NotYet
        return values

    def at(self, row: int, column: int) -> Cell:
        value = saved_at(self.grid.columns, self.top + row, self.left + column)
        if value is PENDING:
            raise NotYet
        return value

    def part(self, row: int, column: int, height: int, width: int) -> "Range":
        top, left = self.top + row, self.left + column
        return Range(self.grid, top, left, top + height - 1, left + width - 1)

    def used(self) -> "Range":
        """Without the blank expanse past the sheet's last row and column."""
        height, width = self.grid.height - self.top + 1, self.grid.width - self.left + 1
        if height >= self.height and width >= self.width:
            return self
        return self.part(0, 0, max(1, min(height, self.height)), max(1, min(width, self.width)))

    def derived(self, key: object, build: Callable[[list[Any]], T]) -> T:
        """`build(self.flat())`, kept while the values last, so many lookups share one index."""
        grid = self.grid
        if grid.looping or self.height * self.width < 8:
            return build(self.flat())
        box = self.top, self.left, self.height, self.width
        entry = grid.memory.get(box)
        if entry is None or entry.epoch != grid.epoch:
            values = self.flat()
            if entry is None or not all(map(is_, values, entry.values)):
                entry = grid.memory[box] = _Memo(values)
            entry.epoch = grid.epoch
        results = entry.results
        if key not in results:
            results[key] = result = build(entry.values)
            grid.remembered += len(entry.values) if len(results) == 1 else 10
            grid.remembered += len(result) if isinstance(result, list | dict) else 0
            if grid.remembered > _REMEMBERED_CELLS:
                grid.memory, grid.remembered = {}, 0
        return results[key]


Block: TypeAlias = Matrix | Range
Value: TypeAlias = Cell | Block
BLOCKS = (Matrix, Range)


def block(value: Value) -> Block:
    """A lone value as an array of one. An error is raised."""
    if isinstance(value, BLOCKS):
        return value
    if type(value) is CellError or value is PENDING:
        raise failure(value)
    return Matrix(1, 1, [value])


def rows_of(source: Block) -> Rows:
    values, width = source.flat(), source.width
    return [values[at : at + width] for at in range(0, len(values), width)]


def stretched(source: Block, height: int, width: int) -> list[Any]:
    """A single row or column repeats to fill the size; anything else is cut or padded with #N/A."""
    if (source.height, source.width) == (height, width):
        return source.flat()
    source = source.part(0, 0, min(height, source.height), min(width, source.width))
    rows = [row * width if len(row) == 1 else row for row in rows_of(source)]
    values = [value for row in rows for value in row + [NA] * (width - len(row))]
    return values * height if len(rows) == 1 else values + [NA] * (height * width - len(values))
