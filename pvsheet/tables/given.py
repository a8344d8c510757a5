"""Tables as a workbook gives them: thousands of rows that seldom change, so remembered."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial

from pvsheet.core.cells import Cell, CellsKey
from pvsheet.core.fields import Row
from pvsheet.tables.table import Table


@dataclass(frozen=True, eq=False)
class GivenTable:
    """A table's cells and the rows that they parse to, which are shared and must not be changed.

    It is compared by identity, so as a cache's key it is free.
    """

    table: Table
    cells: CellsKey | None  # None where the workbook lacks the table
    first_row: int
    date1904: bool

    @cached_property
    def rows(self) -> list[Row]:
        """Never the user's imported copy: a workbook gives the same answer on every machine."""
        if self.cells is None:
            return self.table.built_in().rows
        return self.table.parse(self.cells.rows, self.first_row, self.date1904)


def given_table(
    table: Table, cells: Iterable[Sequence[Cell]] | None, first_row: int = 1, date1904: bool = False
) -> GivenTable:
    """The same object for the same cells."""
    return _recent(table)(None if cells is None else CellsKey.of(cells), first_row, date1904)


@cache
def _recent(table: Table) -> Callable[..., GivenTable]:
    return lru_cache(maxsize=4)(partial(GivenTable, table))  # a few workbooks may be open at once
