"""Imported rows as differences from a built-in table, and how they are laid over a newer one."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from pvsheet.core.fields import Field, Row
from pvsheet.core.text import Text, fold
from pvsheet.tables.distributors import everyday_name
from pvsheet.tables.tariff_rows import OF_THE_TARIFF, succeeded

DISPLACES_WITHIN = 0.5  # degrees around an imported point of irradiation


class Declared(Protocol):
    """What this package needs to know of a `Table`."""

    @property
    def key(self) -> str: ...
    @property
    def columns(self) -> tuple[Field, ...]: ...
    @property
    def key_columns(self) -> int: ...


@dataclass(frozen=True, kw_only=True)
class Overlay:
    source: Text
    date: str
    rows: list[Row]  # a cell that a row lacks is that of the built-in row of the same name
    removed: list[Row] = field(default_factory=list)  # the leading cells of hidden built-in rows
    whole: bool = False  # `rows` are the whole table, and no other built-in row shows


def identity(table: Declared, row: Row) -> Hashable:
    """What tells a row from the others, in every release: its leading cells, however spelt."""

    def plain(key: str) -> Hashable:
        cell = everyday_name(row[key]) if key == "distributor" else row[key]
        if isinstance(cell, float):
            return round(cell, 4)
        return fold(cell) if isinstance(cell, str) else cell

    return tuple(plain(column.key) for column in table.columns[: table.key_columns])


def laid_over(table: Declared, built_in: list[Row], built_in_date: str, own: Overlay) -> list[Row]:
    """The rows that studies see."""
    # A surcharge has no date of its own, so the later of the two tables wins; 2026 ties 2026-11.
    is_older = own.date[:4].isdigit() and own.date < built_in_date[: len(own.date)]
    if table.key == "flags" and is_older and not own.whole:
        return built_in
    hidden = {identity(table, row) for row in own.removed}
    rows = [r for r in not_displaced(table, built_in, own.rows) if identity(table, r) not in hidden]
    places = {identity(table, row): place for place, row in enumerate(rows)}
    blank = dict.fromkeys(column.key for column in table.columns)
    if own.whole:
        matches = (places.get(identity(table, cells)) for cells in own.rows)
        pairs = zip(matches, own.rows, strict=True)
        return [(blank if place is None else rows[place]) | cells for place, cells in pairs]
    for cells in own.rows:
        if (place := places.pop(identity(table, cells), None)) is None:
            rows.append(blank | cells)
        else:
            rows[place] = _patched(rows[place], cells)
    if table.key == "flag_history":
        rows.sort(key=lambda row: row["month"])
    return rows


def differences(
    table: Declared, built_in: list[Row], rows: list[Row]
) -> tuple[list[Row], list[Row]]:
    """The `rows` and `removed` of the least overlay that turns `built_in` into `rows`."""
    shipped = {identity(table, row): row for row in built_in}
    counts = Counter(identity(table, row) for row in rows)
    unmatched, own = dict(shipped), []
    for row in rows:
        name = identity(table, row)
        base = unmatched.pop(name, None)
        if base is not None and counts[name] == 1 and _patched(base, row) == base:
            continue
        if base is None or table.key == "irradiation":  # a point owes nothing to the one it hides
            own.append({key: cell for key, cell in row.items() if cell is not None})
        else:
            own.append(_least_patch(table, base, row))
    missing = not_displaced(table, list(unmatched.values()), own)
    leading = [column.key for column in table.columns[: table.key_columns]]
    return own, [{key: row[key] for key in leading} for row in missing]


def _patched(base: Row, cells: Row) -> Row:
    """A built-in row under the user's cells. Of two tariffs, the one that starts later wins."""
    cells = {key: cell for key, cell in cells.items() if key != "distributor"}
    ours, theirs = base.get("valid_from"), cells.get("valid_from")
    if ours and theirs and theirs < ours:
        return base | {key: cell for key, cell in cells.items() if key not in OF_THE_TARIFF}
    return succeeded(base, cells) if theirs and theirs != ours else base | cells


def _least_patch(table: Declared, base: Row, row: Row) -> Row:
    """Without the cells that `base` would supply, so that a later release may supply better."""
    wanted, patch = _patched(base, row), dict(row)
    for column in table.columns[table.key_columns :]:
        if column.optional and column.key != "valid_from":
            fewer = {key: cell for key, cell in patch.items() if key != column.key}
            if _patched(base, fewer) == wanted:
                patch = fewer
    return patch


def not_displaced(table: Declared, built_in: list[Row], own: Sequence[Row]) -> list[Row]:
    """Studies take the nearest point of irradiation, so those near an imported one give way."""
    if table.key != "irradiation":
        return built_in
    by_degree: dict[tuple[int, int], list[tuple[float, float]]] = defaultdict(list)
    for row in own:
        north, east = row["latitude"], row["longitude"]
        by_degree[math.floor(north), math.floor(east)].append((north, east))

    def degrees_around(centre: float) -> range:
        low, high = centre - DISPLACES_WITHIN, centre + DISPLACES_WITHIN
        return range(math.floor(low), math.floor(high) + 1)

    def is_displaced(north: float, east: float) -> bool:
        return any(
            math.dist(point, (north, east)) <= DISPLACES_WITHIN
            for row_of_cells in degrees_around(north)
            for column_of_cells in degrees_around(east)
            for point in by_degree.get((row_of_cells, column_of_cells), ())
        )

    return [row for row in built_in if not is_displaced(row["latitude"], row["longitude"])]
