"""A hash of what a workbook computes with, the same however its formulas are stored."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import compress, count

from pvsheet.core.cells import Cell
from pvsheet.headless.address import Area, Place
from pvsheet.headless.columns import column_slice
from pvsheet.headless.sheet import Sheet


def fingerprint(
    sheets: Mapping[str, Sheet], edits: Mapping[Place, Cell], areas: Iterable[Area]
) -> str:
    """It goes by runs of formulas, so that a column filled down costs as much as one cell."""
    wanted: dict[tuple[str, int], bytearray] = defaultdict(bytearray)  # rows, by sheet and column
    for name, top, left, bottom, right in areas:
        for column in range(left, right + 1):
            _mark(wanted[name, column], top, bottom, True)
    content: list[object] = []
    for name, sheet in sheets.items():
        typed = sorted(place for place in edits if place[0] == name)
        for run in sheet.all_runs():
            box = run.top, run.left, run.bottom, run.right
            content.append((name, box, run.kind, run.shape.at(run.top, run.left)))
            for column in range(run.left, run.right + 1):
                _mark(wanted[name, column], run.top, run.bottom, False)
            content += [place for place in typed if Area(name, *box).holds(place)]
    for (name, column), rows in sorted(wanted.items()):
        saved = column_slice(sheets[name].saved, column, 0, len(rows))
        for row in compress(count(), rows):
            cell = edits.get((name, row, column), saved[row])
            content.append(f"{cell:.13g}" if isinstance(cell, float) else cell or None)
    return hashlib.sha256(repr(content).encode()).hexdigest()


def _mark(rows: bytearray, top: int, bottom: int, wanted: bool) -> None:
    rows += bytes(max(0, top - len(rows)))
    rows[top : bottom + 1] = bytes([wanted]) * (bottom - top + 1)
