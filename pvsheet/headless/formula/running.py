"""Running ranges, such as A$1:A9 filled down, whose rows share one reading of their column.

Each range would otherwise be read whole, in time that grows with the square of the length.
"""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any, TypeVar

from pvsheet.headless.columns import column_slice
from pvsheet.headless.formula.values import Range, Value

T = TypeVar("T")

_SHORT = 48  # cells; a range of no more is read sooner whole
_RUNNING_FROM = 3  # ranges that share an end; two are often a table with and without its heading
_MOST_DERIVED = 200


class Span:
    """A column's values from the row `top`, as far down as any range has read them."""

    __slots__ = ("_derived", "top", "values")

    def __init__(self, top: int) -> None:
        self.top = top
        self.values: list[Any] = []
        self._derived: dict[object, tuple[Any, int]] = {}

    def derived(
        self, key: object, new: Callable[[], T], add: Callable[[T, list[Any], int], object]
    ) -> T:
        """What `add(result, values, position of the first)` has made of every value so far."""
        result, done = self._derived.get(key) or (new(), 0)
        if done < len(self.values):
            add(result, self.values[done:], done)
            if len(self._derived) > _MOST_DERIVED:  # a criterion that differs in every row
                self._derived.clear()
            self._derived[key] = result, len(self.values)
        return result

    def within(self, positions: list[int], cells: Range) -> list[int]:
        """Those of these ordered positions that lie in `cells`, counted from its first cell."""
        skipped = cells.top - self.top
        first, end = bisect_left(positions, skipped), bisect_left(positions, skipped + cells.height)
        return [at - skipped for at in positions[first:end]] if skipped else positions[first:end]


def span_of(cells: Value) -> Span | None:
    """The values under a range, if others that share one of its ends have been read.

    Only cells of ranges already read are in it, and those do not change within an epoch.
    """
    if type(cells) is not Range or cells.height <= _SHORT or cells.width > 1:
        return None
    grid, top, bottom = cells.grid, cells.top, cells.top + cells.height - 1
    if grid.looping:
        return None
    if grid.spans_epoch != grid.epoch:
        grid.spans, grid.spans_epoch = {}, grid.epoch
    # By column and fixed end, the bottom one negated: the heights seen so far, then the span.
    for key in ((cells.left, top), (cells.left, -bottom)):
        seen = grid.spans.get(key, ())
        if type(seen) is tuple:
            if cells.height not in seen:
                seen = grid.spans[key] = (*seen, cells.height)
            if len(seen) < _RUNNING_FROM or (key[1] < 0 and seen[0] < cells.height):
                grid.spans[key] = seen[1 - _RUNNING_FROM :]
                continue
            seen = grid.spans[key] = Span(top)
        if seen.top <= top:
            if (next_row := seen.top + len(seen.values)) <= bottom:
                seen.values += column_slice(grid.columns, cells.left, next_row, bottom)
            return seen
    return None
