"""`pvsheet calc` on many files, and what it shares with `pvsheet batch`."""

import codecs
import gc
import json
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, NoReturn

import typer

from pvsheet.cli.display import WARNING_MARK, columns, paragraph
from pvsheet.cli.shell import say, user_language
from pvsheet.core.text import Lang, Text, format_number, spell

if TYPE_CHECKING:
    from pvsheet.batch import Monitor
    from pvsheet.core.fields import Row

_LOG_SECONDS = 10
_DONE = Text(
    "{path} gravado. Linhas: {rows}; com erro: {failed}; com avisos: {warned}.",
    "{path} written. Rows: {rows}; with an error: {failed}; with warnings: {warned}.",
)
_SEE_COLUMNS = Text(" Veja as colunas error e warnings.", " See the columns error and warnings.")
_FOR_BRAZILIAN_EXCEL = (
    "Este CSV usa vírgulas e pontos, que o Excel brasileiro mostra numa só coluna. Para abri-lo "
    "nele, acrescente --decimal , ou grave em .xlsx."
)
_FOR_TABLE = Text(
    "\nPara todos os resultados, use -o resumo.xlsx",
    "\nFor every result, add -o summary.xlsx",
)

WorkersOption = Annotated[
    int | None,
    typer.Option(
        help=say(
            "Quantos processos; um por núcleo se omitido.", "How many processes; else one a core."
        )
    ),
]
SchedulerOption = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS", help=say("Roda num cluster do Dask.", "Run on a Dask cluster.")
    ),
]
DecimalOption = Annotated[
    Literal[",", "."] | None,
    typer.Option(
        help=say(
            "O separador decimal das tabelas; com “,” o CSV sai como o Excel brasileiro o lê.",
            "The tables' decimal mark; with “,” CSV is written as Excel reads it in Brazil.",
        )
    ),
]


def is_many(files: Sequence[Path], output: Path | None) -> bool:
    """Whether `calc` is asked for a summary table."""
    table = output is not None and output.suffix.lower() in (".csv", ".parquet")
    return len(files) > 1 or files[0].is_dir() or table


def summarize(
    files: Sequence[Path],
    output: Path | None,
    as_json: bool,
    *,
    inputs: Mapping[str, object],
    get: Sequence[str],
    locale: str | None,
    workers: int | None,
    scheduler: str | None,
    decimal: Literal[",", "."] | None,
) -> NoReturn:
    from pvsheet.batch import calc_many

    gc.enable()  # `calc` starts without it, but here each finished workbook is garbage
    lang = user_language()
    with terminal_monitor() as monitor:
        rows = calc_many(
            files,
            output=output,
            inputs=inputs,
            get=get,
            locale=locale,
            workers=workers,
            scheduler=scheduler,
            decimal=decimal,
            lang=lang,
            monitor=monitor,
        )
    failed = [row for row in rows if row["error"]]
    if as_json:
        print(json.dumps(rows, indent=2, allow_nan=False, default=date.isoformat))
    else:
        if output is None:
            _show_files(rows, get, lang)
            _show_warnings(rows, lang)
        for row in failed:
            named = "" if row["file"] in row["error"] else f"{row['file']}: "
            paragraph(named + row["error"], "  ", fg="red", err=True)
        if output is None:
            typer.echo(_FOR_TABLE[lang])
        else:
            warned = sum(bool(row["warnings"]) for row in rows)
            show_totals(output, len(rows), len(failed), warned, lang)
            suggest_excel_format(output, decimal, lang)
    raise typer.Exit(1 if failed else 0)


def _show_files(rows: "list[Row]", get: Sequence[str], lang: Lang) -> None:
    """A table a study, with its headline figures and what `--get` asks for."""
    from pvsheet.studies import get_study

    good = [row for row in rows if not row["error"]]
    for name in dict.fromkeys(row["study"] for row in good):
        own = [row for row in good if row["study"] == name]
        declared = {item.key: item for item in get_study(name).outputs} if name else {}
        keys = [key for key in list(own[0])[2:-2] if any(row[key] is not None for row in own)]
        keys = [key for key in keys if key not in declared or declared[key].headline or key in get]
        lines = [[name or "", *keys]]
        for row in own:
            shown = (
                declared[key].show(row[key], lang)
                if key in declared
                else spell("—" if row[key] is None else row[key], lang)
                for key in keys
            )
            lines.append([row["file"], *shown])
        typer.echo()
        columns(lines)


def _show_warnings(rows: "list[Row]", lang: Lang) -> None:
    """Files that have the same warnings are named together."""
    files: dict[str, list[str]] = {}
    for row in (row for row in rows if row["warnings"]):
        files.setdefault(row["warnings"], []).append(row["file"])
    for warnings, named in files.items():
        typer.echo()
        paragraph(f"{', '.join(named)}: {warnings}", WARNING_MARK[lang], fg="yellow")


def show_totals(output: Path, rows: int, failed: int, warned: int, lang: Lang) -> None:
    counts = {"rows": rows, "failed": failed, "warned": warned}
    done = _DONE.format(path=output, **{k: format_number(n, lang, 0) for k, n in counts.items()})
    typer.echo((done + (_SEE_COLUMNS if failed or warned else ""))[lang])


def suggest_excel_format(output: Path, decimal: str | None, lang: Lang) -> None:
    """Programs read the default CSV, so it stays; a Portuguese speaker is told of the others."""
    if lang == "pt" and decimal is None and output.suffix.lower() == ".csv":
        with output.open("rb") as file:
            has_decimal_comma = file.read(3) == codecs.BOM_UTF8  # only that form has the mark
        if not has_decimal_comma:
            typer.echo(_FOR_BRAZILIAN_EXCEL)


@contextmanager
def terminal_monitor() -> "Iterator[Monitor]":
    """A bar in a terminal, and a line now and then in a log; both on standard error."""
    import logging

    from pvsheet.batch import Monitor

    # Dask logs pages of tracebacks when its scheduler goes; the refusal says what to do.
    logging.getLogger("distributed.client").disabled = True
    logging.getLogger("distributed.utils").disabled = True

    class Log(Monitor):
        last = time.monotonic()

        def note(self, text: str) -> None:
            paragraph(text, err=True)

        def progress(self, done: int, total: int) -> None:
            if time.monotonic() - self.last >= _LOG_SECONDS:
                self.last = time.monotonic()
                typer.echo(f"{done}/{total} ({done / total:.0%})", err=True)

    if not sys.stderr.isatty():
        yield Log()
        return
    from rich import console, progress

    parts = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
    bar = progress.Progress(
        *parts, console=console.Console(stderr=True), transient=True, redirect_stdout=False
    )

    class Bar(Log):
        def progress(self, done: int, total: int) -> None:
            if not bar.task_ids:
                bar.add_task("", total=total, completed=done)
                bar.start()
            bar.update(bar.task_ids[0], completed=done)

    try:
        yield Bar()
    finally:
        bar.stop()
