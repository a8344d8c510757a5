"""Cells whose meaning depends on their heading, their column, or the state beside them."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from pvsheet.batch.cases import is_automatic
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import Field, is_blank
from pvsheet.core.parse import DecimalMark, parse_number, read_number
from pvsheet.core.text import Text, fold
from pvsheet.study.declare import Input
from pvsheet.tables.choices import STATES
from pvsheet.tables.reader.survey import day_first

_STATE_CODES = {fold(choice.value) for choice in STATES}
_EITHER_WAY = re.compile(r"\s*-?\d{1,3}[.,]\d{3}\s*")
MODULES = Field("modules", Text("Módulos", "Modules"), "integer", minimum=1, maximum=100_000)
_BLANK_PERIOD = Text(
    "Falta o consumo de ponta ou o de fora de ponta. Informe os dois, mesmo que um seja 0.",
    "The peak or the off-peak consumption is missing. Give both, even if one is 0.",
)


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How a column is read where that differs from how `--set` would read its cells."""

    item: Input | None
    unit: str
    mark: DecimalMark | None
    one_month: bool = False
    month_first: bool = False
    others: tuple[int, ...] = ()  # the columns whose cells `value` takes after the column's own

    def value(self, cell: Any, *others: Any) -> Any:
        if is_blank(cell) or is_automatic(cell):
            return cell
        if self.month_first:
            return day_first(cell)
        if self.item is None:
            is_open = isinstance(cell, str) and _EITHER_WAY.fullmatch(cell)
            return parse_number(cell, self.mark) if is_open else cell
        if self.one_month:
            return self.item.parse_month(cell, self.mark, self.unit)
        value = self.item.parse(cell, self.mark, unit=self.unit)
        if isinstance(value, list):
            return value[0] if len(set(value)) == 1 else tuple(value)
        return value

    def as_written(self, cell: Any) -> Any:
        """A bare number in the heading's unit, for results that have types."""
        with suppress(Refusal):
            if isinstance(cell, str) and not read_number(cell).unit:
                return parse_number(cell, self.mark)
        return cell


@dataclass(frozen=True, kw_only=True)
class SumOfPeriods(Reading):
    """A column of off-peak consumption, to which the peak's and any other period's is added."""

    parts: tuple[Reading, ...]  # its own, the peak's, and then the rest of `others`

    def value(self, cell: Any, *others: Any) -> Any:
        cells = list(zip(self.parts, (cell, *others), strict=True))
        is_given = [not (is_blank(one) or is_automatic(one)) for _, one in cells]
        if not any(is_given):
            return None
        if not all(is_given[:2]):
            raise Refusal(_BLANK_PERIOD)
        values = [part.value(one) for part, one in compress(cells, is_given)]
        total = np.sum(np.broadcast_arrays(*values), axis=0)  # a cell may hold twelve months
        return tuple(total.tolist()) if np.ndim(total) else float(total)


@dataclass(frozen=True, kw_only=True)
class ModuleCount(Reading):
    """A column of modules, read as kWp. As in the study, a model's power overrides `module_wp`."""

    keys: tuple[str, ...]  # the inputs that `others` set: module_wp, module_model, both or neither
    power: Reading
    usual_wp: float
    usual_model: str | None
    wp_by_model: Mapping[str, float]  # by folded name

    def value(self, cell: Any, *others: Any) -> Any:
        if is_blank(cell) or is_automatic(cell):
            return cell
        own = {key: one for key, one in zip(self.keys, others, strict=True) if not is_blank(one)}
        # A model that is not listed fails its case anyway.
        module_wp = self.wp_by_model.get(fold(str(own.get("module_model", self.usual_model) or "")))
        if module_wp is None:
            typed = own.get("module_wp", "auto")
            module_wp = self.usual_wp if is_automatic(typed) else self.power.value(typed)
        return MODULES.parse(cell, self.mark) * module_wp / 1000


def unit_in_force(item: Input, unit: str, cells: Sequence[object], mark: DecimalMark | None) -> str:
    """A heading's unit, less what needs no conversion.

    Under `ICMS (%)` a sheet holds 0.18 as often as 18, so a column whose numbers all fit as
    fractions is one of fractions.
    """
    if item.kind == "rate" and unit.startswith("%"):
        period = unit.removeprefix("%").strip()
        bare = [cell for cell in cells if "%" not in str(cell) and not is_automatic(cell)]
        if all(_is_fraction(item, cell, period, mark) for cell in bare):
            unit = period
    return "" if not unit or item.is_own_unit(unit) else unit


def _is_fraction(item: Input, cell: object, period: str, mark: DecimalMark | None) -> bool:
    try:
        number = parse_number(cell, mark)
    except Refusal:
        return True  # no evidence either way
    with suppress(Refusal):
        item.parse(number, unit=period)
        return not period or abs(number) < 0.5
    return False


def city_with_state(city: Any, state: Any) -> Any:
    """Lists of towns have the state in a column of its own, and many towns share a name."""
    if not (isinstance(city, str) and isinstance(state, str)) or fold(state) not in _STATE_CODES:
        return city
    *name, last = fold(city).split() or [""]
    as_it_is = not last or is_automatic(city) or (name and last in _STATE_CODES)
    return city if as_it_is else f"{city.strip()}-{state.strip().upper()}"
