"""A study's model on many cases, from a DataFrame to a DataFrame."""

from collections.abc import Collection, Mapping, Sequence
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from pvsheet.api import Workbook
from pvsheet.api.frames import TableRows, is_frame, plain_inputs, plain_tables
from pvsheet.api.result import typed_column
from pvsheet.batch import headers
from pvsheet.batch.chunks import solve_columns
from pvsheet.batch.frame_cases import FrameCases
from pvsheet.batch.results import ChunkResults
from pvsheet.batch.solvers import ModelSolver
from pvsheet.core.errors import Refusal
from pvsheet.core.text import LANGUAGES, Lang, Text, fold
from pvsheet.layout import names
from pvsheet.studies import get_study
from pvsheet.study.declare import NameFinder, Settings, Study, Tables

if TYPE_CHECKING:
    import pandas as pd

_CASES_AT_ONCE = 2048  # the solver holds the parsed cells of each
_NOT_A_FRAME = Text(
    "Os casos devem ser um DataFrame, com uma coluna por entrada, e não {kind}.",
    "The cases must be a DataFrame with a column for each input, not {kind}.",
)
_PLACING = {"city", "latitude", "irradiation", "monthly_yield", "sun_hours"}
_ONE_PLACE = Text(
    "Nenhuma coluna dá a cidade (city), então todos os casos ficam em {city}. Estas não foram "
    "lidas: {names}.",
    "No column gives the town (city), so every case is in {city}. These were not read: {names}.",
)
_LANGUAGE = Text(
    "O idioma “{lang}” não existe. Use pt ou en.", "There is no language “{lang}”. Use pt or en."
)


def evaluate_many(
    study: str,
    cases: "pd.DataFrame",
    *,
    inputs: Mapping[str, object] | None = None,
    tables: Mapping[str, TableRows] | None = None,
    example: str | None = None,
    keep: Sequence[str] = (),
    lang: Lang = "pt",
) -> "pd.DataFrame":
    """Run a study's Python model on each row; `inputs` hold for whatever the rows leave out.

    The result has the index and columns of `cases`, then each output, `warnings` and `error`, as
    `pvsheet batch` writes them. A bad row gets its `error`; what would spoil all raises a Refusal.
    """
    import pandas as pd

    if lang not in LANGUAGES:
        raise Refusal(_LANGUAGE.format(lang=lang))
    if not is_frame(cases):
        raise Refusal(_NOT_A_FRAME.format(kind=type(cases).__name__))
    declared, given = get_study(study), FrameCases(cases)
    rows = declared.default_tables(example, plain_tables(declared, tables))
    for key in tables or ():
        rows[key]  # a bad table is refused now, not blamed on every case
    settings = NameFinder(declared, rows).find_all(declared.settings(plain_inputs(inputs), example))
    workbook = _as_workbook(declared, rows)
    bindings = headers.bind(workbook, given, [], keep, inputs or ())
    layout = headers.result_columns(workbook, given.headers, bindings, ())
    solver = ModelSolver(declared, settings, rows, bindings, layout.outputs)
    parts = (
        [column[at : at + _CASES_AT_ONCE] for column in given.columns]
        for at in range(0, given.count, _CASES_AT_ONCE)
    )
    chunks = [solve_columns(solver, bindings, part, given.mark, lang) for part in parts]

    for note in (*bindings.notes, *_about_the_place(given, bindings, settings, keep, inputs or ())):
        for chunk in chunks:
            chunk.warn([(np.arange(len(chunk.errors)), note)], lang)

    fields = {item.key: item for item in declared.outputs}
    outputs = {key: typed_column(fields[key], _joined(chunks, key)) for key in layout.outputs}
    warnings = pd.Series([text for chunk in chunks for text in chunk.warnings], dtype=str)
    errors = pd.Series([text for chunk in chunks for text in chunk.errors], dtype=str)
    own = [column.reset_index(drop=True) for _, column in cases.items()]
    for place, key in layout.shared.items():  # the value in use; none where the case failed
        own[place] = outputs.pop(key)
    frame = pd.concat([*own, *outputs.values(), warnings, errors], axis=1)
    return frame.set_axis(layout.headers, axis=1).set_axis(cases.index)


def _about_the_place(
    given: FrameCases,
    bindings: headers.Bindings,
    settings: Settings,
    keep: Sequence[str],
    settled: Collection[str],
) -> list[Text]:
    """A command lists the columns that it only copied. Here the town's might go unnoticed."""
    if not settings.get("city") or _PLACING.intersection([*settled, *(b.key for b in bindings)]):
        return []
    kept = {*map(fold, keep)}
    unread = [title for title in bindings.unread(given.headers) if fold(title) not in kept]
    return [_ONE_PLACE.format(city=settings["city"], names=", ".join(unread))] if unread else []


def _joined(chunks: Sequence[ChunkResults], key: str) -> list[Any]:
    return [value for chunk in chunks for value in chunk.outputs[key].tolist()]


def _as_workbook(study: Study, tables: Tables | None = None) -> Workbook:
    """Imitate as much of a fresh workbook as `headers` reads, so that they match as in a batch."""
    defined = [names.of_output(item.key) for item in study.outputs]
    defined += [names.of_input(item.key) for item in study.inputs]
    book = SimpleNamespace(names=dict.fromkeys(defined))
    parts = {"study": study, "book": book, "tables": tables or study.default_tables()}
    fixed = {"own_names": [], "format_version": names.FORMAT_VERSION}
    return cast(Workbook, SimpleNamespace(**parts, **fixed, target=study.input))
