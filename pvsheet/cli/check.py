"""`pvsheet check`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pvsheet.cli.display import columns, paragraph
from pvsheet.cli.shell import JsonOption, LocaleOption, app, say, user_language
from pvsheet.core.cells import Cell, CellError
from pvsheet.core.text import Lang, Text, format_number

if TYPE_CHECKING:
    from pvsheet.headless import CheckReport

_MOST_LINES = 50
_COUNTS = {
    "cells": Text("Células calculadas", "Calculated cells"),
    "equal": Text("Iguais ao valor salvo", "Equal to the saved value"),
    "different": Text("Diferentes", "Different"),
    "unsupported": Text("Que o pvsheet não calcula", "Not computed by pvsheet"),
    "volatile": Text("Que mudam a cada cálculo", "Changing with every calculation"),
    "unsaved": Text("Sem valor salvo", "With no saved value"),
}
_ORIGINS = Text("Onde as diferenças começam", "Where the differences start")
_ORIGIN = Text(
    "{cell}: salvo {saved}, calculado {calculated}; {formula}",
    "{cell}: saved {saved}, calculated {calculated}; {formula}",
)
_PROBLEMS = Text("Células sem garantia", "Cells not vouched for")
_MORE = Text("… e mais {count}; --json lista todas.", "… and {count} more; --json lists them all.")
_EQUAL = Text(
    "Nenhuma diferença (idioma das fórmulas: {locale}).", "No difference (locale {locale})."
)
_DIFFERENT = Text(
    "Os valores salvos estão desatualizados, ou o pvsheet calcula essas fórmulas de outro modo "
    "(idioma das fórmulas: {locale}). Recalcule e salve no Excel, e confira de novo.",
    "The saved values are out of date, or pvsheet computes these formulas another way "
    "(locale {locale}). Recalculate and save in Excel, then check again.",
)
_INCOMPLETE = Text(
    "Nenhuma diferença no que foi comparado (idioma das fórmulas: {locale}), "
    "mas há células que não puderam ser conferidas.",
    "No difference in what was compared (locale {locale}), but some cells could not be checked.",
)


@app.command(
    help=say(
        "Recalcula uma planilha e compara com os valores salvos nela.",
        "Recalculate a workbook and compare with the values saved in it.",
    )
)
def check(
    file: Annotated[Path, typer.Argument(help=say("Um .xlsx ou .xlsm.", "An .xlsx or .xlsm."))],
    locale: LocaleOption = None,
    as_json: JsonOption = False,
) -> None:
    from pvsheet import headless

    report, lang = headless.check(file, locale), user_language()
    if as_json:
        print(json.dumps(_as_dict(report, lang), indent=2))
    else:
        _show(report, lang)
    if report.different or report.unsupported or report.unsaved:
        raise typer.Exit(1)


def _as_dict(report: "CheckReport", lang: Lang) -> dict[str, Any]:
    return report._asdict() | {
        "origins": [
            {key: str(v) if isinstance(v, CellError) else v for key, v in origin._asdict().items()}
            for origin in report.origins
        ],
        "problems": [p._asdict() | {"message": p.message[lang]} for p in report.problems],
    }


def _show(report: "CheckReport", lang: Lang) -> None:
    counts = {label: getattr(report, key) for key, label in _COUNTS.items()}
    shown = [item for index, item in enumerate(counts.items()) if index < 3 or item[1]]
    columns([[label[lang], format_number(count, lang, 0)] for label, count in shown])
    origins = [
        _ORIGIN.format(cell=cell, formula=formula, saved=_spelt(saved), calculated=_spelt(value))
        for cell, formula, saved, value in report.origins
    ]
    for title, lines in ((_ORIGINS, origins), (_PROBLEMS, [p.message for p in report.problems])):
        if lines:
            typer.secho(f"\n{title[lang]}", bold=True)
        for line in lines[:_MOST_LINES]:
            paragraph(line[lang], "  ")
        if len(lines) > _MOST_LINES:
            paragraph(_MORE.format(count=len(lines) - _MOST_LINES)[lang], "  ")
    incomplete = report.unsupported or report.unsaved
    verdict = _DIFFERENT if report.different else _INCOMPLETE if incomplete else _EQUAL
    typer.echo()
    paragraph(verdict.format(locale=report.locale)[lang])


def _spelt(value: Cell) -> Text | str:
    if isinstance(value, bool):
        return Text("VERDADEIRO", "TRUE") if value else Text("FALSO", "FALSE")
    if isinstance(value, float):
        return Text(f"{value:.15g}".replace(".", ","), f"{value:.15g}")
    return f"“{value}”" if isinstance(value, str) else str(value or "—")
