"""Columns that set an input only where no other does and their cells fit it.

Earlier releases copied or refused these headings. A list in which one means something else, as
Companhia may be the customer's firm, is therefore still accepted, with that column copied.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from pvsheet.api import Workbook
from pvsheet.batch.frame_cases import FrameCases
from pvsheet.batch.matching import PEAK_INPUTS, Matcher, Rank
from pvsheet.batch.readings import MODULES, ModuleCount, Reading, SumOfPeriods, unit_in_force
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import NUMERIC_KINDS, is_blank
from pvsheet.core.text import Text, fold, spell
from pvsheet.layout import names
from pvsheet.study.declare import Input, NameFinder
from pvsheet.tables.reader import TableFile
from pvsheet.tables.reader.headings import TariffPeriod, parts_of, split_period
from pvsheet.tables.reader.vocabulary import CONSUMPTION, DEMAND, IF_CELLS_FIT, MODULE_COUNT

_LEAST_MODULE_WP = 200
_TRIED_CELLS = 20  # of a column's distinct cells; a name that is not listed is slow to refuse

_ADDED_UP = Text("O consumo é a soma de: {headers}.", "The consumption is the sum of: {headers}.")
_MODULES = Text(
    "A potência é “{header}” × a potência do módulo (a de module_model, ou module_wp).",
    "The size is “{header}” × the module's power (that of module_model, or module_wp).",
)
_REAL_RATE = Text(
    "“{header}” foi lida como a taxa de desconto real, acima da inflação. Se é outra coisa, use "
    '--keep "{header}".',
    "“{header}” was read as the real discount rate, above inflation. If it is something else, use "
    '--keep "{header}".',
)
_UNCLEAR = Text(
    "Atenção: “{header}” foi só copiada, pois os valores não mostram que seja {keys}. Se é, use a "
    "chave como título.",
    "Mind: “{header}” was only copied, since its values do not show it to be {keys}. If it is, "
    "head it with the key.",
)


class Inferred(NamedTuple):
    item: Input
    column: int
    reading: Reading | None
    note: Text | None = None


def first_cells(table: TableFile | FrameCases, column: int) -> list[object]:
    return [cells[column] for _, cells in table.opening if not is_blank(cells[column])]


def reading_for(table: TableFile | FrameCases, column: int, item: Input, unit: str) -> Reading:
    mark = table.mark_of(column)
    return Reading(
        item=item, unit=unit_in_force(item, unit, first_cells(table, column), mark), mark=mark
    )


@dataclass(frozen=True)
class Inference:
    workbook: Workbook
    matcher: Matcher
    table: TableFile | FrameCases
    taken: Mapping[str, int]  # the inputs that have a column already
    settled: Collection[str]  # those that `--set` gives; a mapping has their values too

    def infer(self, free: Sequence[int]) -> tuple[list[Inferred], dict[int, Text]]:
        """Return what the `free` columns set, and a warning for each one that nearly did."""
        found, unclear = [], {}
        for column in free:
            header = self.table.headers[column]
            named = dict(self._named(header, first_cells(self.table, column)))
            named = {key: unit for key, unit in named.items() if self._is_open(key)}
            fitting = [
                (k, u) for k, u in named.items() if u is not None and self.fits(column, k, u)
            ]
            if len(fitting) == 1:
                found.append(self._plain(column, *fitting[0]))
            elif named and first_cells(self.table, column):
                unclear[column] = _UNCLEAR.format(header=header, keys=" / ".join(named))
        found += filter(None, (self._sum_of_periods(free), self._size_from_modules(free)))
        keys = [one.item.key for one in found]
        return [one for one in found if keys.count(one.item.key) == 1], unclear

    def fits(self, column: int, key: str, unit: str) -> bool:
        """Tell whether the input takes most of the column's first cells."""
        item, study = self.matcher.items[key], self.workbook.study
        parse: Callable[[object], object] = item.parse
        if item.kind in NUMERIC_KINDS:
            parse = reading_for(self.table, column, item, unit).value
        elif item.listed and study:
            finder = NameFinder(study, self.workbook.tables)
            parse = lambda cell: finder.find(item, item.parse(cell))  # noqa: E731
        return self._mostly(column, parse)

    def _mostly(self, column: int, parse: Callable[[object], object]) -> bool:
        cells = list(dict.fromkeys(first_cells(self.table, column)))[:_TRIED_CELLS]
        taken = 0
        for cell in cells:
            try:
                parse(cell)
            except Refusal:
                continue
            taken += 1
        return 2 * taken > len(cells)

    def _is_open(self, key: str) -> bool:
        return key in self.matcher.items and key not in self.taken and key not in self.settled

    def _named(self, header: str, cells: list[object]) -> Iterator[tuple[str, str | None]]:
        """Yield each input that a heading names, with its unit, or None where that is in doubt."""
        items, parts = self.matcher.items, parts_of(header)
        for key, heading in IF_CELLS_FIT.items():
            if key in items and (is_sure := heading.is_sure(parts)) is not None:
                # Prazo may be of a loan, of the analysis, or of the delivery.
                written = (fold(f"{spell(cell, 'en')} {parts.measure}") for cell in cells)
                is_clear = is_sure or all(re.fullmatch(heading.values, text) for text in written)
                in_months = key == "loan_months" and parts.measure == "meses"
                yield key, ("" if in_months else parts.unit_for(items[key])) if is_clear else None
        period, rest = split_period(header)
        if period in ("peak", "off_peak"):
            match = self.matcher.find(rest)
            whole = match.key if match and match.rank < Rank.VAGUE and not match.month else ""
            whole = "demand_kw" if DEMAND.is_sure(parts_of(rest)) else whole
            is_a_part = whole == "consumption_kwh" and period == "off_peak"
            if PEAK_INPUTS.get(whole) in items and not is_a_part:
                key = PEAK_INPUTS[whole] if period == "peak" else whole
                yield key, parts_of(rest).unit_for(items[key])

    def _plain(self, column: int, key: str, unit: str) -> Inferred:
        item, header = self.matcher.items[key], self.table.headers[column]
        reading = (
            reading_for(self.table, column, item, unit) if item.kind in NUMERIC_KINDS else None
        )
        note = _REAL_RATE.format(header=header) if key == "discount_rate" else None
        return Inferred(item, column, reading, note)

    def _sum_of_periods(self, free: Sequence[int]) -> Inferred | None:
        if not self._is_open("consumption_kwh"):
            return None
        item, headers = self.matcher.items["consumption_kwh"], self.table.headers
        parts: dict[TariffPeriod, tuple[int, Reading]] = {}
        for column in (c for c in (*free, *self.taken.values()) if c < len(headers)):
            period, rest = split_period(headers[column])
            if period and (unit := CONSUMPTION.unit_shown(rest, item)) is not None:
                if period in parts or (unit.startswith("MWh") and not parts_of(rest).period):
                    return None
                parts[period] = column, reading_for(self.table, column, item, unit)
        if not parts.keys() >= {"peak", "off_peak"}:
            return None
        (column, own), *others = parts.pop("off_peak"), parts.pop("peak"), *parts.values()
        reading = SumOfPeriods(
            item=item,
            unit=own.unit,
            mark=own.mark,
            others=tuple(place for place, _ in others),
            parts=(own, *(part for _, part in others)),
        )
        listed = ", ".join(headers[place] for place in (column, *reading.others))
        return Inferred(item, column, reading, _ADDED_UP.format(headers=listed))

    def _size_from_modules(self, free: Sequence[int]) -> Inferred | None:
        items, headers = self.matcher.items, self.table.headers
        counts = [
            column
            for column in free
            if MODULE_COUNT.is_sure(parts := parts_of(headers[column])) and not parts.measure
        ]
        if len(counts) != 1 or "module_wp" not in items or not self._is_open("size_kwp"):
            return None
        column, module = counts[0], items["module_wp"]
        power = Reading(item=module, unit="", mark=self.table.mark)
        if (place := self.taken.get("module_wp", len(headers))) < len(headers):
            unit = parts_of(headers[place]).unit_for(module) or ""
            power = reading_for(self.table, place, module, unit)
        keys = tuple(key for key in ("module_wp", "module_model") if key in self.taken)
        model = items.get("module_model")  # a workbook of an earlier release has none
        models = self.workbook.tables[model.listed.table] if model and model.listed else []
        reading = ModuleCount(
            item=items["size_kwp"],
            unit="",
            mark=self.table.mark_of(column),
            others=tuple(self.taken[key] for key in keys),
            keys=keys,
            power=power,
            usual_wp=self._in_force(module),
            usual_model=self._in_force(model) if model else None,
            wp_by_model={fold(row["name"]): row["power_wp"] for row in reversed(models)},
        )
        # Under Módulos alone, 550 is as likely each one's power.
        is_counted = len(parts_of(headers[column]).words) > 1
        count = MODULES if is_counted else replace(MODULES, maximum=_LEAST_MODULE_WP)
        if not self._mostly(column, lambda cell: count.parse(cell, reading.mark)):
            return None
        return Inferred(items["size_kwp"], column, reading, _MODULES.format(header=headers[column]))

    def _in_force(self, item: Input) -> Any:
        """Give an input's value in the cases that do not set it."""
        name = names.of_input(item.key)
        if isinstance(self.settled, Mapping) and item.key in self.settled:
            return item.parse(self.settled[item.key])
        has_cell = self.workbook.book.names[name] is not None  # `evaluate_many` has no cells
        return item.parse(self.workbook.recorded(name) if has_cell else item.default)
