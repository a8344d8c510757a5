"""`pvsheet calc`."""

from pathlib import Path
from typing import Annotated

import typer

from pvsheet.cli.display import show
from pvsheet.cli.shell import JsonOption, LocaleOption, SetOption, app, assignments, say


@app.command(
    help=say("Recalcula uma planilha, sem Excel.", "Recalculate a workbook, without Excel.")
)
def calc(
    file: Annotated[Path, typer.Argument(help=say("Um .xlsx ou .xlsm.", "An .xlsx or .xlsm."))],
    pairs: SetOption = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            help=say("Grava a planilha recalculada aqui.", "Write the recalculated workbook here."),
        ),
    ] = None,
    get: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CELL",
            help=say("Mostra também este nome ou Aba!A1.", "Also show this name or Sheet!A1."),
        ),
    ] = None,
    locale: LocaleOption = None,
    as_json: JsonOption = False,
) -> None:
    from pvsheet import api

    result = api.calc(file, inputs=assignments(pairs), output=output, get=get or (), locale=locale)
    show(result, as_json)
