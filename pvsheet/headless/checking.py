"""Compares a recalculation with the values saved in the file."""

import math
from typing import NamedTuple

from pvsheet.core.cells import VALUE, Cell, CellError
from pvsheet.core.files import StrPath
from pvsheet.headless.address import Place, cell_area
from pvsheet.headless.book import Book
from pvsheet.headless.columns import finite, saved_at
from pvsheet.headless.problems import Problem

TOLERANCE = 1e-9  # relative; absolute below 1
# Excel stops searching for a rate at about the eighth digit.
SOLVED_TOLERANCE = 1e-7
ITERATION_STEP = 1e-3  # Excel stops iterating, by default, once no cell moves by more


class Difference(NamedTuple):
    cell: str
    formula: str
    saved: Cell
    calculated: Cell


class CheckReport(NamedTuple):
    """Each calculated cell counts in one of equal, different, unsupported, volatile and unsaved."""

    locale: str
    cells: int
    equal: int
    different: int
    unsupported: int  # not computed, or differing after one that was not
    volatile: int  # differing after TODAY, RAND and their like
    unsaved: int  # the file holds no value to compare with
    origins: list[Difference]  # the different cells that read no different cell
    problems: list[Problem]

    @property
    def compared(self) -> int:
        return self.equal + self.different


def _agree(saved: Cell, calculated: Cell, relative: float, absolute: float) -> bool:
    if type(saved) is float and type(calculated) is float:
        return math.isclose(saved, calculated, rel_tol=relative, abs_tol=absolute)
    if isinstance(calculated, CellError) and calculated.code in ("#SPILL!", "#CALC!"):
        return saved in (calculated, VALUE)
    return type(saved) is type(calculated) and saved == calculated


def check(path: StrPath, locale: str | None = None) -> CheckReport:
    """Recalculate a workbook, and say where the results leave the saved ones.

    A cell that cannot be computed keeps its saved value here, so that those after it are checked.
    """
    book = Book.open(path, locale=locale)
    problems = book.calculate()
    calculator, sheets = book._calculator, book._workbook.sheets
    failed = calculator.failed_cells()
    after_volatile, after_solver = calculator.after_volatile(), calculator.after_solvers()
    after_iteration = calculator.after_iteration()
    counts = dict.fromkeys(("equal", "unsupported", "volatile", "unsaved"), 0)
    different: dict[Place, tuple[Cell, Cell]] = {}
    for place in dict.fromkeys(p for area in calculator.calculated_areas() for p in area.places()):
        relative = SOLVED_TOLERANCE if place in after_solver else TOLERANCE
        absolute = ITERATION_STEP if place in after_iteration else relative
        saved = saved_at(sheets[place[0]].saved, *place[1:])
        value = finite(saved_at(calculator.grids[place[0]].columns, *place[1:]))
        if place in failed:
            counts["unsupported"] += 1
        elif saved is None:
            counts["unsaved"] += 1
        elif _agree(saved, value, relative, absolute):
            counts["equal"] += 1
        elif place in after_volatile:
            counts["volatile"] += 1
        elif place in calculator.withheld:
            counts["unsupported"] += 1
        else:
            different[place] = saved, value
    order = {sheet: index for index, sheet in enumerate(book.sheets)}
    origins = [
        Difference(str(cell_area(place)), "=" + formula, *different[place])
        for place, formula in sorted(
            calculator.first_among(different), key=lambda item: (order[item[0][0]], item[0])
        )
    ]
    return CheckReport(
        locale=book.locale,
        cells=sum(counts.values()) + len(different),
        different=len(different),
        origins=origins,
        problems=problems,
        **counts,
    )
