"""From the cells of some cases to their outputs: by the workbook, or by the study's model."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from pvsheet.api import Workbook
from pvsheet.batch.cases import is_automatic
from pvsheet.batch.headers import Binding
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import NUMERIC_KINDS, is_blank
from pvsheet.core.parse import DecimalMark
from pvsheet.core.text import Lang, Text
from pvsheet.headless import Area
from pvsheet.models.arrays import Array
from pvsheet.study.declare import Input, NameFinder, Settings, Study, Tables
from pvsheet.study.run import Cases, as_cases, column, run

Columns = Sequence[Sequence[Any]]
_MODEL_CASES = 1024  # at once; a ledger of twice as many is a tenth slower a case
_KEPT = Text(
    "{key} está em branco, então vale o valor da planilha.",
    "{key} is blank, so the workbook's value holds.",
)
_CRASHED = Text(
    "Erro interno do pvsheet neste caso; por favor, relate-o: {cause}",
    "An internal error of pvsheet in this case; please report it: {cause}",
)
# Numbers that need no tolerant parser. Without a mark, 1.234 might be over a thousand.
_PLAIN = {
    ".": re.compile(r"-?[0-9]+(\.[0-9]+)?"),
    ",": re.compile(r"-?[0-9]+(,[0-9]+)?"),
    None: re.compile(r"-?[0-9]+(\.([0-9]{1,2}|[0-9]{4,}))?"),
}


@dataclass
class ChunkResults:
    """The outputs, warnings and error of each case in a chunk.

    An output is a list with None, or an array with NaN, for the cases where it does not exist.
    """

    outputs: dict[str, Any]
    warnings: list[str]
    errors: list[str]

    @classmethod
    def blank(cls, keys: Sequence[str], size: int, error: str = "") -> "ChunkResults":
        return cls({key: [None] * size for key in keys}, [""] * size, [error] * size)

    def fail(self, case: int, error: str) -> None:
        self.warnings[case], self.errors[case] = "", error
        for values in self.outputs.values():
            values[case] = None  # NaN, in an array of floats

    def replace(self, cases: Sequence[int], others: "ChunkResults") -> None:
        """These cases take the results of `others`, in order."""
        for at, case in enumerate(cases):
            self.warnings[case], self.errors[case] = others.warnings[at], others.errors[at]
        for key, values in self.outputs.items():
            found = others.outputs[key]
            if isinstance(values, np.ndarray) and not set(map(type, found)) <= {float, type(None)}:
                values = self.outputs[key] = values.tolist()
            for case, value in zip(cases, found, strict=True):
                values[case] = value


def error_message(error: Exception, lang: Lang) -> str:
    if isinstance(error, Refusal):
        return error.message[lang]
    return _CRASHED.format(cause=repr(error))[lang]


def kept_note(key: str, lang: Lang) -> str:
    return _KEPT.format(key=key)[lang]


def plain_number(cell: object, mark: DecimalMark | None) -> float | None:
    if type(cell) is float or type(cell) is int:
        return float(cell)
    if type(cell) is str and _PLAIN[mark].fullmatch(cell):
        return float(cell.replace(",", "."))
    return None


def cells_of(binding: Binding, columns: Columns) -> Sequence[Any]:
    if len(binding.columns) == 1:
        return columns[binding.columns[0]]
    months = zip(*(columns[number] for number in binding.columns), strict=True)
    return [None if all(map(is_blank, year)) else year for year in months]


def clears_override(binding: Binding, cell: object) -> bool:
    return binding.item is not None and binding.item.optional and is_automatic(cell)


class WorkbookSolver:
    """Recalculates the workbook's own formulas, from the same starting point for every case."""

    def __init__(
        self,
        workbook: Workbook,
        inputs: Mapping[str, object],
        bindings: Sequence[Binding],
        outputs: Sequence[str],
        get: Sequence[str],
    ) -> None:
        self._workbook, self._inputs, self._bindings = workbook, inputs, bindings
        self._outputs, self._get = outputs, get
        workbook.reset()
        workbook.set_all(inputs)
        areas = {b.key: area_of(workbook, b.key) for b in bindings}
        self._filled = {
            key for key, area in areas.items() if not is_blank(workbook.book.get(area)[0][0])
        }

    def solve(self, columns: Columns, mark: DecimalMark | None, lang: Lang) -> ChunkResults:
        results = ChunkResults.blank(self._outputs, len(columns[0]))
        rows = zip(*(cells_of(binding, columns) for binding in self._bindings), strict=True)
        for case, cells in enumerate(rows):
            try:
                kept = self._set(cells, mark)
                result = self._workbook.calculate(get=self._get, detail=False)
            except Exception as error:  # whatever stops one row must not stop the others
                results.errors[case] = error_message(error, lang)
                continue
            for key, values in results.outputs.items():
                values[case] = result.outputs.get(key)
            notes = [kept_note(key, lang) for key in kept]
            results.warnings[case] = " ".join([*notes, *result.warnings])
            results.errors[case] = " ".join(result.failures)
        return results

    def keeps(self, binding: Binding) -> bool:
        """Whether a blank cell leaves a value of the workbook's in force."""
        return binding.key in self._filled

    def _set(self, cells: Sequence[Any], mark: DecimalMark | None) -> list[str]:
        """Returns the keys whose blank cell leaves a value of the workbook's in force."""
        self._workbook.reset()
        self._workbook.set_all(self._inputs)
        kept = []
        for binding, cell in zip(self._bindings, cells, strict=True):
            if not is_blank(cell):
                self._workbook.set(
                    binding.key, None if clears_override(binding, cell) else cell, mark
                )
            elif self.keeps(binding):
                kept.append(binding.key)
        return kept


def area_of(workbook: Workbook, key: str) -> Area:
    return workbook.book.area(f"in_{key}" if f"in_{key}" in workbook.book.names else key)


class ModelSolver:
    """Runs the study's model on many cases at once."""

    def __init__(
        self,
        study: Study,
        settings: Settings,
        tables: Tables,
        bindings: Sequence[Binding],
        outputs: Sequence[str],
    ) -> None:
        self._study, self._settings, self._tables = study, settings, tables
        self._bindings, self._outputs = bindings, outputs
        self._finder = NameFinder(study, tables)
        self._base = as_cases(study, [settings])

    def solve(self, columns: Columns, mark: DecimalMark | None, lang: Lang) -> ChunkResults:
        size = len(columns[0])
        results = ChunkResults({}, [""] * size, [""] * size)
        cases = {key: np.repeat(one, size, axis=0) for key, one in self._base.items()}
        for binding in self._bindings:
            cases[binding.key] = self._parse(
                binding, cells_of(binding, columns), mark, lang, results
            )
        outputs = {item.key: item for item in self._study.outputs}
        for key in self._outputs:
            numeric = outputs[key].kind in NUMERIC_KINDS
            results.outputs[key] = np.full(size, np.nan if numeric else None)
        sound = np.flatnonzero([not error for error in results.errors])
        for start in range(0, len(sound), _MODEL_CASES):
            self._run(cases, sound[start : start + _MODEL_CASES], lang, results)
        for case in np.flatnonzero(list(map(bool, results.errors))).tolist():
            results.warnings[case] = ""
        return results

    def _parse(
        self,
        binding: Binding,
        cells: Sequence[Any],
        mark: DecimalMark | None,
        lang: Lang,
        results: ChunkResults,
    ) -> Array:
        """Each distinct cell is parsed once. A bad one marks its rows, and reads as the default."""
        item = self._study.input(binding.key)
        default, numeric = self._settings[item.key], item.kind in NUMERIC_KINDS
        # The type is part of the key because True and 1 are equal.
        places: dict[Any, int] = {}
        index = np.array([places.setdefault((type(c), c), len(places)) for c in cells])
        values: list[Any] = []
        for place, (_, cell) in enumerate(places):
            number = plain_number(cell, mark) if numeric else None
            if number is not None and is_in_range(item, number):
                values.append(number)
                continue
            values.append(default)
            if is_blank(cell):
                if default is not None:
                    note = kept_note(item.key, lang)
                    for case in np.flatnonzero(index == place).tolist():
                        results.warnings[case] = _joined(results.warnings[case], note)
                continue
            try:
                given = None if clears_override(binding, cell) else cell
                values[-1] = self._finder.find(item, item.parse(given, mark))
            except Refusal as refusal:
                for case in np.flatnonzero(index == place).tolist():
                    results.errors[case] = results.errors[case] or refusal.message[lang]
        if item.parts:
            values = [
                [value] * len(item.parts) if type(value) is float else value for value in values
            ]
        return column(item, values)[index]

    def _run(self, cases: Cases, chosen: Array, lang: Lang, results: ChunkResults) -> None:
        whole = len(chosen) == len(results.errors)
        some = cases if whole else {key: values[chosen] for key, values in cases.items()}
        try:
            batch = run(self._study, some, self._tables)
        except Exception as error:  # halving finds the rows at fault, and the others go on
            if len(chosen) == 1:
                results.errors[chosen[0]] = error_message(error, lang)
            else:
                for half in np.array_split(chosen, 2):
                    self._run(cases, half, lang, results)
            return
        solved = np.ones(len(chosen), dtype=bool)
        for case, message in batch.errors.items():
            solved[case], results.errors[chosen[case]] = False, message[lang]
        for key, values in results.outputs.items():
            values[chosen[solved]] = batch.outputs[key][solved]
        dated = dated_warnings(self._study, some, batch.in_use, self._tables, solved)
        for rows, message in [*batch.raised(), *dated]:
            words = message[lang]
            for case in chosen[rows].tolist():
                results.warnings[case] = _joined(results.warnings[case], words)


def dated_warnings(
    study: Study, cases: Cases, in_use: Cases, tables: Tables, pending: Array
) -> Iterator[tuple[Any, Text]]:
    """Asked for one case, and answered for all that agree with it in whatever was read."""
    pending, today = pending.copy(), date.today()
    while study.dated_warnings and pending.any():
        case, alike = int(pending.argmax()), pending.copy()
        given, used = (_TrackedCase(values, case, alike) for values in (cases, in_use))
        for message in study.dated_warnings(today, given, used, tables):
            yield np.flatnonzero(alike), message
        pending &= ~alike


class _TrackedCase(dict[str, Any]):
    """One case's values. Reading one narrows `alike` to the cases that share it."""

    def __init__(self, cases: Cases, case: int, alike: Array) -> None:
        self._cases, self._case, self._alike = cases, case, alike

    def __missing__(self, key: str) -> Any:
        values = self._cases[key]
        own = values[self._case]
        blank = np.any(own != own)
        same = values != values if blank else values == own
        self._alike &= same.reshape(len(values), -1).all(axis=1)
        self._alike[self._case] = True
        return None if blank or (isinstance(own, str) and not own) else np.asarray(own).tolist()


def is_in_range(item: Input, number: float) -> bool:
    whole = item.kind != "integer" or number.is_integer()
    return whole and item.minimum <= number <= item.maximum and abs(number) < np.inf


def _joined(before: str, more: str) -> str:
    return f"{before} {more}" if before else more
