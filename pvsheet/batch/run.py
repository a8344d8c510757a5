"""Runs many cases of one workbook, from their table to the file of results."""

import hashlib
import os
import sys
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pvsheet.api import Workbook
from pvsheet.api.alterations import is_untouched, recalculate_input_formulas
from pvsheet.api.frames import is_frame
from pvsheet.batch import headers
from pvsheet.batch.cases import CaseRows
from pvsheet.batch.chunks import SHOWN_ERRORS, CaseCalculator, Chunk, ModelSource, WorkbookSource
from pvsheet.batch.formats import EncodedRows, format_of
from pvsheet.batch.frame_cases import FrameCases
from pvsheet.batch.journal import Journal, journal_of
from pvsheet.batch.pools import Pool
from pvsheet.batch.scheduling import count_workers, pool_for
from pvsheet.batch.summary import Monitor, Summary, describe_slowdowns
from pvsheet.batch.visiting import Visit, visit_cases
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import is_blank
from pvsheet.core.files import StrPath, check_writable, explain, read_bytes, replacing
from pvsheet.core.parse import DecimalMark
from pvsheet.core.text import Lang, Text
from pvsheet.core.version import __version__
from pvsheet.headless.vectors import Cause, slowdowns
from pvsheet.layout import names
from pvsheet.study.declare import Input
from pvsheet.study.run import is_vectorized
from pvsheet.tables.reader import TableFile, open_table

if TYPE_CHECKING:
    import pandas as pd

CASES_PER_ARRAY = 2048  # fixed, so that no digit depends on the workers or on a resume
_CHUNK_SECONDS, _LARGEST_CHUNK = 0.5, 1000
_ARRAY_WORKERS = 2  # unless more are asked for: each may take 400 MB
_FOR_EVERY_CITY = ("module_model", "inverter_model")  # an installer chooses them once
_SUGGEST_FAST_FROM = 5000  # cases
# How many cases repay the start of a worker, by the way in which they are calculated.
_REPAY_ONE_BY_ONE, _REPAY_ARRAYS, _REPAY_MODEL = 8, 2 * CASES_PER_ARRAY, 4 * CASES_PER_ARRAY

_NO_CASES = Text(
    "Indique uma tabela de casos, ou use --vary CHAVE=a;b;c.",
    "Name a table of cases, or use --vary KEY=a;b;c.",
)
_EMPTY = Text(
    "{path} não tem nenhum caso abaixo dos títulos.", "{path} has no case under its headers."
)
_SAME_FILE = Text(
    "Os resultados apagariam {path}. Grave-os com outro nome.",
    "The results would replace {path}. Write them to another name.",
)
_BOUND = Text("Entradas: {names}.", "Inputs: {names}.")
_COPIED = Text(
    "Colunas que não são entradas, só copiadas: {names}.",
    "Columns that are not inputs, only copied: {names}.",
)
_PINNED = Text(
    "Atenção: a planilha fixa {names} para todas as cidades. Para que cada uma use os seus, "
    "acrescente {options}",
    "Mind: the workbook fixes {names} for every city. To let each use its own, add {options}",
)
_GRID_WINS = Text(
    "A planilha tem o consumo tirado da rede (grid_kwh), que valeria no lugar do consumo de cada "
    "caso. Acrescente --set grid_kwh= para apagá-lo, ou dê aos casos a coluna grid_kwh.",
    "The workbook has the kWh taken from the grid (grid_kwh), which would take the place of each "
    "case's consumption. Add --set grid_kwh= to clear it, or give the cases a grid_kwh column.",
)
_TRY_FAST = Text(
    "--fast dá os mesmos resultados em muito menos tempo.",
    "--fast gives the same results in far less time.",
)
_RESUMING = Text(
    "Retomando: {rows} linhas já estavam prontas.", "Resuming: {rows} rows were done already."
)
_AFRESH = Text(
    "Os arquivos ou as opções mudaram desde a execução interrompida; recomeçando.",
    "The files or options have changed since the interrupted run; starting afresh.",
)


def run_batch(
    path: StrPath,
    cases: "StrPath | pd.DataFrame | None" = None,
    *,
    output: StrPath,
    vary: Mapping[str, object] | None = None,
    inputs: Mapping[str, object] | None = None,
    get: Sequence[str] = (),
    keep: Sequence[str] = (),
    fast: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    locale: str | None = None,
    lang: Lang | None = None,
    monitor: Monitor | None = None,
    each_case: Visit | None = None,
) -> Summary:
    """Write a row of results for each case, in order. The arguments are those of `pvsheet batch`.

    A bad row gets its `error`; what would spoil every row raises a Refusal. Called again after an
    interruption, it goes on from where it was. `lang` serves workbooks that have none.
    Once the results are written, `each_case` is called with the workbook set to each case, and with
    that case's place among the results, from 1. A Refusal that it raises becomes a monitor's note.
    """
    vary, inputs, monitor = vary or {}, inputs or {}, monitor or Monitor()
    if cases is None and not vary:
        raise Refusal(_NO_CASES)
    workbook = Workbook.open(path, locale=locale)
    lang = workbook.lang = workbook.lang if workbook.study else lang or workbook.lang
    try:
        files = [path] if cases is None or is_frame(cases) else [path, cases]
        refuse_to_replace(output, files)
        table = _open_cases(workbook, cases, sheet, encoding, decimal)
        rows = CaseRows(workbook, table, vary)
        bindings = headers.bind(workbook, table, rows.varied, keep, inputs)
        remarks = rows.leave_out_totals({c: b.item for b in bindings for c in b.columns})
        remarks += headers.notes_on_results(workbook, rows.own_headers, bindings)
        if not rows.count:
            raise Refusal(_EMPTY.format(path="DataFrame" if is_frame(cases) else cases))
        layout = headers.result_columns(workbook, rows.titles, bindings, get)
        usual_mark = "," if table and table.delimiter == ";" else "."
        file_format = format_of(output, rows.count, (decimal or rows.mark or usual_mark) == ",")
        source = _choose_source(workbook, path, locale, inputs, bindings, get, fast)
        _refuse_unread_consumption(workbook, bindings)
        for note in _notes(workbook, rows, bindings, remarks, fast):
            monitor.note(note[lang])
        calculator = CaseCalculator(source, bindings, layout, file_format, rows.mark, lang)
        in_arrays = fast and _suits_arrays(workbook)
        pooled = _choose_pool(calculator, workbook, rows.count, in_arrays, workers, scheduler)
        columns = (layout.headers, [(b.key, b.columns) for b in bindings], rows.grid)
        frame = table.digest() if isinstance(table, FrameCases) else None
        options = (inputs, file_format, fast, sheet, encoding, decimal, locale, lang)
        with journal_of(output, _fingerprint(files, (columns, frame, options))) as journal:
            with pooled as pool:
                summary = _compute_missing_rows(journal, pool, rows, in_arrays, monitor, lang)
            with replacing(output) as scratch:
                file_format.write(scratch, layout.headers, journal.data)
        if each_case:
            for problem in visit_cases(workbook, rows, bindings, inputs, each_case):
                monitor.note(problem[lang])
    except Refusal as refusal:
        refusal.lang = refusal.lang or (lang if workbook.study else None)
        raise
    return summary


def _open_cases(
    workbook: Workbook,
    cases: "StrPath | pd.DataFrame | None",
    sheet: str | None,
    encoding: str | None,
    decimal: DecimalMark | None,
) -> TableFile | FrameCases | None:
    if cases is None:
        return None
    if is_frame(cases):
        return FrameCases.with_index(cases, decimal)
    expected = headers.expected_headers(workbook)
    return open_table(cases, expected=expected, encoding=encoding, decimal=decimal, sheet=sheet)


def _suits_arrays(workbook: Workbook) -> bool:
    """A study that searches takes one case at a time, whoever calls it."""
    return workbook.study is None or is_vectorized(workbook.study)


def _choose_source(
    workbook: Workbook,
    path: StrPath,
    locale: str | None,
    inputs: Mapping[str, object],
    bindings: Sequence[headers.Binding],
    get: Sequence[str],
    fast: bool,
) -> ModelSource | WorkbookSource:
    """Choose between the model and the formulas, and leave the workbook with `inputs` set."""
    workbook.reset()
    keys = [*(binding.key for binding in bindings), *inputs]
    if fast and workbook.study and _model_serves(workbook, keys, get):
        recalculate_input_formulas(workbook)
        workbook.set_all(inputs)
        return ModelSource(workbook.study.name, workbook.settings(), dict(workbook.tables))
    workbook.set_all(inputs)
    in_arrays = fast and _suits_arrays(workbook)
    return WorkbookSource(read_bytes(path), str(path), locale, inputs, get, in_arrays)


def _choose_pool(
    calculator: CaseCalculator,
    workbook: Workbook,
    cases: int,
    in_arrays: bool,
    workers: int | None,
    scheduler: str | None,
) -> AbstractContextManager[Pool]:
    """Settle where the cases run. No worker starts until the result is entered."""
    source = calculator.source
    if not in_arrays:
        useful, own_process = cases // _REPAY_ONE_BY_ONE, False
    elif isinstance(source, ModelSource):
        useful, own_process = cases // _REPAY_MODEL, cases > _REPAY_MODEL
    else:
        useful, own_process = min(cases // _REPAY_ARRAYS, _ARRAY_WORKERS), cases > _REPAY_ARRAYS
    count = count_workers(workers, useful)
    if isinstance(source, WorkbookSource) and count == 1 and not (own_process or scheduler):
        calculator.solver = source.solver(calculator, workbook)  # spares opening it again
    return pool_for(calculator, count, scheduler, own_process)


def _compute_missing_rows(
    journal: Journal, pool: Pool, rows: CaseRows, in_arrays: bool, monitor: Monitor, lang: Lang
) -> Summary:
    summary = Summary(lang=lang)
    for block in journal.tallies():
        _tally(summary, block)
    summary.resumed = summary.rows
    if summary.resumed or journal.discarded:
        monitor.note((_AFRESH if journal.discarded else _RESUMING.format(rows=summary.rows))[lang])
    monitor.progress(summary.rows, rows.count)
    sizer = _ChunkSizer(pool, rows.count - summary.resumed, in_arrays)
    seconds, plain_seconds = 0.0, defaultdict[Cause, float](float)
    for block in pool.results(sizer.chunks(islice(rows, summary.resumed, None))):
        journal.add(block)
        sizer.finished(block.rows)
        _tally(summary, block)
        seconds += block.seconds
        for cause, spent in block.plain_seconds.items():
            plain_seconds[cause] += spent
        monitor.progress(summary.rows, rows.count)
    if summary.failed < summary.rows and (slow := slowdowns(plain_seconds, seconds)):
        summary.slowdowns = slow
        monitor.note(describe_slowdowns(slow)[lang])
    return summary


def refuse_to_replace(output: StrPath, sources: Iterable[StrPath]) -> None:
    check_writable(output)
    for source in sources if Path(output).exists() else ():
        if Path(source).exists() and Path(output).samefile(source):
            raise Refusal(_SAME_FILE.format(path=source))


def _model_serves(workbook: Workbook, keys: Sequence[str], get: Sequence[str]) -> bool:
    """The model knows only the study's own inputs and outputs, and its formulas as written."""
    if get or headers.own_outputs(workbook):
        return False
    return all(isinstance(workbook.target(key), Input) for key in keys) and is_untouched(workbook)


def _refuse_unread_consumption(workbook: Workbook, bindings: Sequence[headers.Binding]) -> None:
    keys = {binding.key for binding in bindings if binding.item}
    grid_is_fixed = "grid_kwh" not in keys and not is_blank(workbook.recorded("in_grid_kwh"))
    if "consumption_kwh" in keys and grid_is_fixed:
        raise Refusal(_GRID_WINS)


def _notes(
    workbook: Workbook,
    rows: CaseRows,
    bindings: headers.Bindings,
    remarks: Sequence[Text],
    fast: bool,
) -> Iterator[Text]:
    """Tell how the columns were understood, and what the user may want to do otherwise."""
    titles = rows.titles

    def describe(binding: headers.Binding) -> str:
        title = titles[binding.columns[0]] + ("…" if len(binding.columns) > 1 else "")
        return title if title == binding.key else f"{title} → {binding.key}"

    yield _BOUND.format(names=", ".join(map(describe, bindings)))
    if copied := bindings.unread(titles):
        yield _COPIED.format(names=", ".join(copied))
    keys, book = {binding.key for binding in bindings}, workbook.book
    if workbook.study and "city" in keys:
        chosen = (item for item in workbook.study.inputs if item.optional and not item.wording)
        others = (item.key for item in chosen if item.key not in (*keys, *_FOR_EVERY_CITY))
        overrides = (key for key in others if names.in_use(key) in book.names)
        if pinned := [key for key in overrides if not is_blank(workbook.recorded(f"in_{key}"))]:
            options = " ".join(f"--set {key}=" for key in pinned)
            yield _PINNED.format(names=", ".join(pinned), options=options)
    yield from remarks
    if not fast and rows.count >= _SUGGEST_FAST_FROM and _suits_arrays(workbook):
        yield _TRY_FAST


def _fingerprint(sources: Sequence[StrPath], choices: object) -> str:
    """Hash all that the rows depend on. The workers are left out: they may differ on resuming."""
    digest = hashlib.sha256(repr((__version__, sys.version_info[:2], choices)).encode())
    functions = os.environ.get("PVSHEET_FUNCTIONS", "").split(os.pathsep)
    for source in (*sources, *(name for name in functions if Path(name).is_file())):
        try:
            with Path(source).open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        except OSError as error:
            raise explain(error, source) from error
    return digest.hexdigest()


def _tally(summary: Summary, block: EncodedRows) -> None:
    summary.rows += block.rows
    summary.failed += block.failed
    summary.warned += block.warned
    summary.errors = [*summary.errors, *block.errors][:SHOWN_ERRORS]


class _ChunkSizer:
    """Cuts rows into chunks of about half a second, whether a case takes 1 ms or a minute."""

    def __init__(self, pool: Pool, total: int, in_arrays: bool) -> None:
        self._pool, self._left, self._in_arrays = pool, total, in_arrays
        self._done, self._began = 0, time.monotonic()

    def finished(self, rows: int) -> None:
        self._done += rows

    def chunks(self, rows: Iterator[Any]) -> Iterator[Chunk]:
        while chunk := list(islice(rows, self._size())):
            self._left -= len(chunk)
            yield chunk

    def _size(self) -> int:
        if self._in_arrays:
            return CASES_PER_ARRAY
        workers = max(self._pool.depth // 2, 1)
        rate = self._done / max(time.monotonic() - self._began, 1e-3) / workers
        # Towards the end they shrink, so that the workers finish together.
        return max(min(int(rate * _CHUNK_SECONDS), _LARGEST_CHUNK, self._left // workers // 2), 1)
