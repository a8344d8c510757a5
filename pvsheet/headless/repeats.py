"""Follows rows that repeat, as a ledger's and a table's do, without looking at each cell.

Such a row, less its values, is the very text of the row above with the row numbers moved on.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from pvsheet.headless.address import LAST_ROW

ROW_END = "</row>"
_VALUE = "[^<]+"
_split_values = re.compile(f"<v>({_VALUE})</v>").split
split_at_values = re.compile(f"(<v>{_VALUE}</v>)").split  # the same places, with the tags
_HOLE = "<v></v></v>"  # stands for a value, and is not XML, so no row can hold it as it is


class Repeats(NamedTuple):
    """Rows of a sheet's XML that have one pattern."""

    start: int
    stop: int
    rows: range
    number_columns: list[int | None]  # for each value in a row, its column if it is a plain number


def row_mark(step: int) -> str:
    """Stands for the number of the row so many below a cell's own."""
    return f"\0{step}\0"


class RowPattern:
    def __init__(self, xml: str, row: int, marked: Iterable[tuple[int, int, str]]) -> None:
        """`marked` has, in order, the spans of `xml` that name rows, each with its `row_mark`s."""
        pieces: list[str] = []
        at = 0
        for start, stop, text in marked:
            pieces += xml[at:start], text
            at = stop
        template = _HOLE.join(_split_values("".join([*pieces, xml[at:]]))[::2])
        self._row, self._pieces = row, template.split("\0")
        steps = list(map(int, self._pieces[1::2]))
        self._steps = list(set(steps))
        self._order = list(map(self._steps.index, steps))

    def _values_of(self, xml: str, row: int) -> list[str] | None:
        numbers = [str(row + step) for step in self._steps]
        self._pieces[1::2] = map(numbers.__getitem__, self._order)
        pieces = _split_values(xml)
        return pieces[1::2] if _HOLE.join(pieces[::2]) == "".join(self._pieces) else None

    def spells(self, xml: str, values: int) -> bool:
        """Whether it gives back the row that it was made from, with that many values."""
        found = self._values_of(xml, self._row)
        return found is not None and len(found) == values

    def follow(self, xml: str, at: int, end: int) -> tuple[int, range, list[tuple[str, ...]]]:
        """Where the rows that repeat from `at` stop, their numbers, and their values by column."""
        rows: list[list[str]] = []
        for row in range(self._row + 1, LAST_ROW + 1):
            stop = xml.find(ROW_END, at, end) + len(ROW_END)
            if stop < at or (values := self._values_of(xml[at:stop], row)) is None:
                break
            rows.append(values)
            at = stop
        return at, range(self._row + 1, self._row + 1 + len(rows)), list(zip(*rows, strict=True))
