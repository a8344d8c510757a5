"""How big a workbook may be. docs/limits.md states the same figures."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from pvsheet.core.errors import Refusal
from pvsheet.core.text import Text, format_number

UNPACKED_MB = 200
PARTS = 10_000
CELLS = 2_000_000  # with a value or a formula
FORMULAS = 1_000_000
FORMULA_RUNS = 250_000  # a formula filled down a column counts once
SHAPES = 75_000  # a formula copied anywhere on its sheet counts once
SLOTS = 20_000_000  # each column from row 1 to its last used row, summed
LINKS = 10_000_000  # from a run of formulas to a run that it reads
ARRAY_CELLS = 4_200_000  # four whole columns
FORMULA_LENGTH = 16_384  # twice Excel's, since the file spells out prefixes that Excel hides
FORMULA_DEPTH = 100  # Excel nests 64 functions
FORMULA_TERMS = 20_000  # once names, LET and LAMBDA are written out
TEXT_LENGTH = 32_767  # Excel's own

AT_ONCE = Text("células de uma vez", "cells at once")
_TOO_BIG = Text(
    "A planilha é grande demais: o limite é de {limit} {what}. "
    "Apague as abas ou linhas que não usa, ou divida-a em duas.",
    "The workbook is too big: the limit is {limit} {what}. "
    "Delete the sheets or rows that you do not use, or split it in two.",
)
_NO_MEMORY = Text(
    "A planilha não cabe na memória disponível. Feche outros programas ou divida-a em duas.",
    "The workbook does not fit in the memory available. Close other programs or split it in two.",
)


def require(count: float, limit: int, what: Text) -> None:
    if count > limit:
        figure = Text(format_number(limit, "pt", 0), format_number(limit, "en", 0))
        raise Refusal(_TOO_BIG.format(limit=figure, what=what))


class Allowance:
    """A running total, shared by the sheets of one workbook."""

    def __init__(self, limit: int, what: Text) -> None:
        self.limit, self.what, self.used = limit, what, 0

    def foresee(self, count: int) -> None:
        require(self.used + count, self.limit, self.what)

    def spend(self, count: int) -> None:
        self.foresee(count)
        self.used += count


@contextmanager
def bulk_work() -> Iterator[None]:
    """Refuse when memory runs out, and rest the collector, which would rescan every cell."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    except MemoryError:
        raise Refusal(_NO_MEMORY) from None
    finally:
        if collecting:
            gc.enable()
