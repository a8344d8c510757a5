"""Follows cells to all that depend on them."""

from bisect import bisect_left, insort
from collections.abc import Iterable, Mapping

from pvsheet.headless.address import Area, Place
from pvsheet.headless.engine.plan import Formula, Step


class Marks:
    """A set of cells that can say quickly whether an area holds one."""

    def __init__(self, places: Iterable[Place] = ()) -> None:
        self._sheets: dict[str, dict[int, list[int]]] = {}
        for place in places:
            self.add(place)

    def add(self, place: Place) -> None:
        insort(self._sheets.setdefault(place[0], {}).setdefault(place[2], []), place[1])

    def find(self, areas: Iterable[Area]) -> Place | None:
        for sheet, top, left, bottom, right in areas:
            if not (columns := self._sheets.get(sheet)):
                continue
            for column in range(left, right + 1) if right - left < len(columns) else columns:
                rows = columns.get(column, ())
                at = bisect_left(rows, top)
                if at < len(rows) and rows[at] <= bottom and left <= column <= right:
                    return sheet, rows[at], column
        return None


def spread(steps: list[Step], seeds: Mapping[Formula, Place]) -> dict[Place, Place]:
    """Each cell that is a seed or reads one, however indirectly, and the seed that it goes back to.

    A branch that is not taken counts too: better to withhold a good value than to give a bad one.
    """
    reached: dict[Place, Place] = {}
    marks = Marks()
    suspects = {task for task, _ in seeds}

    def visit(formulas: Iterable[Formula]) -> bool:
        before = len(reached)
        for task, row in formulas:
            if row in task.pinned or (task.grid.name, row, task.left) in reached:
                continue
            origin = seeds.get((task, row))
            if origin is None and (read := marks.find(task.reads_at(row))):
                origin = reached[read]
            if origin:
                suspects.update(task.readers)
                for place in task.cells_of(row):
                    reached[place] = origin
                    marks.add(place)
        return len(reached) > before

    for tasks, stretches in steps if seeds else ():
        if suspects.isdisjoint(tasks):
            continue
        if not stretches:
            visit((tasks[0], row) for row in tasks[0].rows)
        for formulas, loop in stretches:
            while visit(formulas) and loop:
                pass
    return reached
