"""`pvsheet new`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from pvsheet.cli.display import show
from pvsheet.cli.shell import JsonOption, SetOption, app, assignments, complete_study, say
from pvsheet.core.errors import Refusal
from pvsheet.core.text import Text

_WRITTEN = Text("\nPlanilha gravada: {path}", "\nWorkbook written: {path}")


@app.command(help=say("Cria a planilha de um estudo.", "Make a study's workbook."))
def new(
    study: Annotated[
        str,
        typer.Argument(
            autocompletion=complete_study, help="rooftop, estimate, offgrid, hybrid, plant"
        ),
    ],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help=say("O arquivo a criar.", "The file to make.")),
    ] = None,
    lang: Annotated[
        Literal["pt", "en"] | None,
        typer.Option(help=say("Idioma; pt se omitido.", "Language; pt if left out.")),
    ] = None,
    edition: Annotated[
        str | None, typer.Option(help="formulas, udf, xlwings, lite, libreoffice")
    ] = None,
    example: Annotated[
        str | None, typer.Option(help=say("Um caso publicado.", "A published case."))
    ] = None,
    pairs: SetOption = None,
    protect: Annotated[
        bool,
        typer.Option(
            "--protect", help=say("Bloqueia tudo, menos as entradas.", "Lock all but the inputs.")
        ),
    ] = False,
    force: Annotated[
        bool,
        typer.Option(
            "--force",
            help=say("Substitui o arquivo, se existir.", "Replace the file if it exists."),
        ),
    ] = False,
    as_json: JsonOption = False,
) -> None:
    from pvsheet import api
    from pvsheet.studies import get_study
    from pvsheet.templates.editions import get_edition

    try:
        path = output or Path(study + get_edition(get_study(study), edition).suffix)
        result = api.new(
            study,
            path,
            inputs=assignments(pairs),
            lang=lang or "pt",
            edition=edition,
            example=example,
            protect=protect,
            force=force,
        )
    except Refusal as refusal:
        refusal.lang = lang
        raise
    show(result, as_json)
    if not as_json:
        typer.echo(_WRITTEN.format(path=path)[result.lang])
