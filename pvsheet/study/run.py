"""Running a study's Python model on one case or on many."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from importlib import import_module
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.core.errors import Refusal
from pvsheet.core.fields import Field, Row
from pvsheet.core.notices import Notice
from pvsheet.core.text import Text
from pvsheet.models.arrays import Array
from pvsheet.study.declare import Input, NameFinder, Settings, Study, Tables

# An array an input, a row a case, with a column a month or hour if it has them. Numbers and
# switches are floats, NaN where blank; texts and choices are strings, "" where blank;
# dates are datetime64[D].
Cases: TypeAlias = Mapping[str, Array]


@dataclass
class CaseResult:
    """One case. An output table is a list of rows; a result that does not exist is None."""

    outputs: dict[str, Any]
    in_use: dict[str, Any] = field(default_factory=dict)  # the value each override took
    warnings: list[Text] = field(default_factory=list)

    def use(self, item: Input, value: object) -> None:
        """Report the value that an override took."""
        self.in_use[item.key] = value


@dataclass(frozen=True)
class _Flagged:
    """A warning for some cases of a batch, which is worded only when one of them is shown."""

    cases: Array  # true or false for each
    message: Callable[[int], Text]
    varying: Sequence[Array] = ()  # those of its figures that differ between cases


@dataclass
class BatchResult:
    """What a model reports of many cases. The model writes to it, and never reads it back."""

    size: int
    outputs: dict[str, Array] = field(default_factory=dict)
    in_use: dict[str, Array] = field(default_factory=dict)
    tables: dict[str, list[Row]] = field(default_factory=dict)  # only with `detail`
    errors: dict[int, Text] = field(default_factory=dict)  # the first of each failed case
    _warnings: list[_Flagged] = field(default_factory=list)

    def use(self, item: Input, values: Array) -> Array:
        """Report the values that an override took, and return them."""
        self.in_use[item.key] = values
        return values

    def flag(self, notice: Notice, where: ArrayLike = True, **figures: object) -> None:
        """Raise `notice` for the cases in `where`; a figure is one value, or an array of them."""

        def message(case: int) -> Text:
            picked = {k: v[case] if isinstance(v, np.ndarray) else v for k, v in figures.items()}
            return notice(**{key: _plain(value) for key, value in picked.items()})

        mask = np.broadcast_to(np.asarray(where, dtype=bool), (self.size,))
        if notice.level == "warning":
            varying = [value for value in figures.values() if isinstance(value, np.ndarray)]
            self._warnings.append(_Flagged(mask, message, varying))
            return
        for case in np.flatnonzero(mask).tolist():
            if case not in self.errors:
                self.errors[case] = message(case)

    def warn(self, *messages: Text, where: ArrayLike = True) -> None:
        """Add warnings whose figures are filled in already."""
        mask = np.broadcast_to(np.asarray(where, dtype=bool), (self.size,))
        self._warnings += [_Flagged(mask, partial(_always, message)) for message in messages]

    def refuse_on_error(self) -> None:
        """Stop a model of one case, which cannot go on past an error."""
        if self.errors:
            raise Refusal(self.errors[0])

    def warnings(self, case: int) -> list[Text]:
        return [flagged.message(case) for flagged in self._warnings if flagged.cases[case]]

    def raised(self) -> Iterator[tuple[list[int], Text]]:
        """Every warning with the cases that raised it, each wording spelt out only once."""
        for flagged in self._warnings:
            cases = np.flatnonzero(flagged.cases)
            alike: dict[tuple[Any, ...], list[int]] = {}
            figures = (values[cases].tolist() for values in flagged.varying)
            for case, *key in zip(cases.tolist(), *figures, strict=True):
                alike.setdefault(tuple(key), []).append(case)
            yield from ((group, flagged.message(group[0])) for group in alike.values())


def _always(message: Text, case: int) -> Text:
    return message


# `detail` asks for the output tables and the `needs_python` outputs, and comes with one case.
Model: TypeAlias = Callable[[Study, Cases, Tables, bool], BatchResult]


def _plain(value: Any) -> Any:
    value = value.tolist() if isinstance(value, np.generic | np.ndarray) else value
    return None if isinstance(value, float) and not np.isfinite(value) else value


def _typed(item: Field, value: Any) -> Any:
    value = _plain(value)
    if isinstance(value, list):
        return None if np.isnan(value).any() else value
    if value is None or value == "":
        return None
    return {"integer": int, "switch": bool}.get(item.kind, lambda same: same)(value)


def column(item: Input, values: Sequence[Any]) -> Array:
    """Parsed values of one input, as the models take them."""
    if item.kind in ("text", "choice"):
        return np.array([value or "" for value in values], dtype=str)
    if item.kind == "date":
        return np.array(values, dtype="datetime64[D]")
    blank = [np.nan] * len(item.parts) if item.parts else np.nan
    return np.array([blank if value is None else value for value in values], dtype=float)


def as_cases(study: Study, settings: Sequence[Settings]) -> Cases:
    return {item.key: column(item, [case[item.key] for case in settings]) for item in study.inputs}


def run(study: Study, cases: Cases, tables: Tables, detail: bool = False) -> BatchResult:
    """Cases hold parsed values, and names as `NameFinder` spells them.

    The outputs of a case in `errors` mean nothing. A bad table raises a Refusal for all.
    """
    with np.errstate(all="ignore"):  # failed cases flow through as NaN
        return _model_of(study)(study, cases, tables, detail)


def _model_of(study: Study) -> Model:
    module, function = study.model.split(":")
    model: Model = getattr(import_module(module), function)
    return model


def is_vectorized(study: Study) -> bool:
    """False for a search, to which thousands of cases at once would bring no speed."""
    return not isinstance(_model_of(study), OneAtATime)


def answer(study: Study, settings: Settings, tables: Tables) -> CaseResult:
    """One case in full, or a Refusal."""
    found = NameFinder(study, tables).find_all(settings)
    outcome = run(study, as_cases(study, [found]), tables, detail=True)
    outcome.refuse_on_error()
    solved = first_case(study, outcome)
    typed = {item.key: found[item.key] for item in study.inputs if item.optional}
    return replace(solved, in_use=typed | solved.in_use)


def first_case(study: Study, outcome: BatchResult) -> CaseResult:
    """The first case as plain Python values; an output that was not computed is None."""
    declared = [item.key for item in study.outputs] + [table.key for table in study.output_tables]
    if unknown := {*outcome.outputs, *outcome.tables}.difference(declared):
        raise KeyError(f"{study.name} declares no output {sorted(unknown)}")
    outputs = {i.key: _typed(i, outcome.outputs.get(i.key, [None])[0]) for i in study.outputs}
    for table in study.output_tables:
        outputs[table.key] = [
            {item.key: _typed(item, row.get(item.key)) for item in table.columns}
            for row in outcome.tables.get(table.key, [])
        ]
    in_use = {key: _typed(study.input(key), values[0]) for key, values in outcome.in_use.items()}
    return CaseResult(outputs, in_use, list(dict.fromkeys(outcome.warnings(0))))


@dataclass(frozen=True)
class OneAtATime:
    """The model of a search that takes one case, and raises a Refusal where it cannot go on."""

    solve: Callable[[Settings, Tables, bool], CaseResult]

    def __call__(self, study: Study, cases: Cases, tables: Tables, detail: bool) -> BatchResult:
        size = len(next(iter(cases.values())))
        outcome = BatchResult(size, {item.key: np.full(size, None) for item in study.outputs})
        for case in range(size):
            settings = {item.key: _typed(item, cases[item.key][case]) for item in study.inputs}
            try:
                solved = self.solve(settings, tables, detail)
            except Refusal as refusal:
                outcome.errors[case] = refusal.message
                continue
            for item in study.outputs:
                outcome.outputs[item.key][case] = solved.outputs.get(item.key)
            for key, value in solved.in_use.items():
                outcome.in_use.setdefault(key, np.full(size, None))[case] = value
            outcome.warn(*solved.warnings, where=np.arange(size) == case)
            if detail:
                outcome.tables = {t.key: solved.outputs.get(t.key, []) for t in study.output_tables}
        return outcome


def rows_of(**columns: ArrayLike | Sequence[Any]) -> list[Row]:
    """An output table from its columns."""
    lines = zip(*(np.asarray(values).tolist() for values in columns.values()), strict=True)
    return [dict(zip(columns, line, strict=True)) for line in lines]


def look_up(rows: list[Row], key: str, names: ArrayLike) -> Array:
    """For each name, the index of the first row that has it under `key`; -1 where none does."""
    given = np.asarray(names)
    if given.size > 1 and (given == given.flat[0]).all():  # sorting texts is slow
        return np.full(given.shape, look_up(rows, key, given.flat[:1])[0])
    distinct, inverse = np.unique(given, return_inverse=True)
    wanted = set(distinct.tolist())
    index: dict[Any, int] = {}
    for number, row in enumerate(rows):
        if row[key] in wanted:
            index.setdefault(row[key], number)
            if len(index) == len(wanted):
                break
    return np.array([index.get(name, -1) for name in distinct.tolist()], dtype=int)[inverse]


def take(rows: list[Row], key: str, index: Array, blank: Any = np.nan) -> Array:
    """Column `key` at each index; `blank` for -1 and for empty cells."""
    if np.size(index) < len(rows):  # a few cases read a few of the thousands of places
        wanted, places = np.unique(index, return_inverse=True)
        rows = [rows[number] if number >= 0 else {key: None} for number in wanted.tolist()]
        index = places.reshape(np.shape(index))
    values = [blank if row[key] is None else row[key] for row in rows]
    return np.array([*values, blank])[index]
