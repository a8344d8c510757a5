"""`pvsheet install` and `pvsheet uninstall`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from pvsheet.cli.display import paragraph
from pvsheet.cli.doctor import show_findings
from pvsheet.cli.shell import app, say, user_language
from pvsheet.core.errors import Refusal
from pvsheet.core.files import write_bytes
from pvsheet.core.text import Text

Host = Annotated[Literal["excel", "libreoffice"], typer.Argument(help="excel, libreoffice")]
_ONLY_OXT = Text(
    "--output grava a extensão do LibreOffice: pvsheet install libreoffice -o pvsheet.oxt",
    "--output writes LibreOffice's extension: pvsheet install libreoffice -o pvsheet.oxt",
)
_EXCEL = Text(
    "Reinicie o Excel. Para ter as funções em todas as suas planilhas, adicione {path} em "
    "Arquivo > Opções > Suplementos > Ir > Procurar.",
    "Restart Excel. To have the functions in all your workbooks, add {path} under "
    "File > Options > Add-ins > Go > Browse.",
)
_CALC = Text(
    "Funções instaladas. Reinicie o LibreOffice: elas estão no assistente de funções, na "
    "categoria Suplemento.",
    "The functions are installed. Restart LibreOffice: they are in the function wizard, under "
    "Add-in.",
)
_ALL_USERS = Text(
    " Como root, a instalação vale para todos os usuários, que precisam poder rodar este Python.",
    " As root, they are installed for all users, who must be able to run this Python.",
)
_WRITTEN = Text(
    "Extensão gravada: {path}. Abra-a no LibreOffice deste computador para instalá-la.",
    "Extension written: {path}. Open it in LibreOffice on this machine to install it.",
)


@app.command(
    help=say(
        "Instala as funções PV_* no Excel (Windows) ou no LibreOffice.",
        "Install the PV_* functions in Excel (Windows) or LibreOffice.",
    )
)
def install(
    host: Host,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            help=say(
                "Só grava a extensão do LibreOffice (.oxt), sem instalá-la.",
                "Only write LibreOffice's extension (.oxt), without installing it.",
            ),
        ),
    ] = None,
) -> None:
    from pvsheet.hosts import diagnosis, excel, libreoffice

    lang = user_language()
    if output is not None:
        if host != "libreoffice" or output.suffix.lower() != ".oxt":
            raise Refusal(_ONLY_OXT)
        write_bytes(output, libreoffice.extension())
        paragraph(_WRITTEN.format(path=output)[lang])
    elif host == "libreoffice":
        libreoffice.install()
        paragraph((_CALC + _ALL_USERS if libreoffice.for_all_users() else _CALC)[lang])
    else:
        excel.install(lang)
        if "broken" in show_findings(diagnosis.of_excel()):
            raise typer.Exit(1)
        paragraph(_EXCEL.format(path=excel.add_in_file())[lang])


@app.command(help=say("Desfaz pvsheet install.", "Undo pvsheet install."))
def uninstall(host: Host) -> None:
    from pvsheet.hosts import excel, libreoffice

    if (excel if host == "excel" else libreoffice).uninstall():
        paragraph(say("Funções removidas.", "The functions are removed."))
    else:
        paragraph(say("As funções não estavam instaladas.", "The functions were not installed."))
