"""Cell values as every host and the headless engine hand them over."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import chain
from typing import NamedTuple, TypeAlias

from pvsheet.core.text import Text


@dataclass(frozen=True)
class CellError:
    """A spreadsheet error such as `#N/A`, with its reason where pvsheet knows it."""

    code: str
    reason: Text | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return self.code


NA = CellError("#N/A")
VALUE = CellError("#VALUE!")
NUM = CellError("#NUM!")

# A blank is None. A date is its serial number.
Cell: TypeAlias = float | str | bool | CellError | None
Rows: TypeAlias = list[list[Cell]]

_EPOCH_1900 = date(1899, 12, 30)
_EPOCH_1904 = date(1904, 1, 1)


class CellsKey(NamedTuple):
    """Cells as a cache's key."""

    rows: tuple[tuple[Cell, ...], ...]
    types: tuple[type, ...]  # without which TRUE would equal 1

    @classmethod
    def of(cls, cells: Iterable[Sequence[Cell]]) -> "CellsKey":
        rows = tuple(map(tuple, cells))
        return cls(rows, tuple(map(type, chain.from_iterable(rows))))


def to_serial(day: date, date1904: bool = False) -> float:
    return float(day.toordinal() - (_EPOCH_1904 if date1904 else _EPOCH_1900).toordinal())


def from_serial(serial: float, date1904: bool = False) -> date:
    return (_EPOCH_1904 if date1904 else _EPOCH_1900) + timedelta(days=int(serial))
