"""Loads downloads and users' own tables into a workbook, or into the user's data folder."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Literal, get_args

from pvsheet import bills
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import suggest
from pvsheet.core.files import StrPath
from pvsheet.core.parse import DecimalMark
from pvsheet.core.text import Text
from pvsheet.importing import sources
from pvsheet.importing.report import Change, Imported, Stored
from pvsheet.importing.sources.imported import (
    Appliances,
    Consumption,
    Flags,
    Generation,
    HourlyLoad,
    Irradiation,
    Plane,
    Quotes,
    Tariffs,
)
from pvsheet.importing.targets import (
    appliances,
    bill,
    consumption,
    flags,
    generation,
    irradiation,
    meter,
    plant_site,
    quotes,
    tariffs,
)
from pvsheet.importing.targets.destination import NEEDS_INTO, Destination
from pvsheet.importing.targets.folder import FolderDestination, all_tables
from pvsheet.importing.targets.workbook import WorkbookDestination
from pvsheet.tables.table import Table, user_folder

__all__ = ["Change", "Imported", "Stored", "import_file", "list_imported", "remove_imported"]

_OVER_SOURCE = Text(
    "{path} é o arquivo a importar e não pode ser também o destino. Use outro nome.",
    "{path} is the file to import and cannot be the destination too. Use another name.",
)
_BILL_NEEDS_INTO = Text(
    "Uma conta de luz vai para uma planilha. Indique-a com --into, ou crie uma com: pvsheet new "
    "--from CONTA",
    "An electricity bill goes into a workbook. Name one with --into, or make one with: pvsheet new "
    "--from BILL",
)
_THE_BILL = Text("a conta", "the bill")
_ONE_FILE = Text(
    "Importe um arquivo de cada vez; só contas de luz podem vir juntas.",
    "Import one file at a time; only electricity bills may come together.",
)
_BAD_OPTION = Text(
    "{option}: “{value}” não serve. Use {allowed}.",
    "{option}: “{value}” does not fit. Use {allowed}.",
)
_ONLY_QUOTES = Text(
    "--as só vale para uma tabela de orçamentos, e {path} não é uma. Retire --as.",
    "--as applies only to a table of quotes, and {path} is not one. Leave out --as.",
)
_NOT_IMPORTED = Text(
    "Não há tabela “{key}” a retirar.{hint} Há: {keys}.",
    "There is no table “{key}” to remove.{hint} There are: {keys}.",
)


def import_file(
    path: StrPath | Sequence[StrPath],
    *,
    into: StrPath | None = None,
    output: StrPath | None = None,
    table: Literal["prices", "quotes"] | None = None,
    plane: Plane | None = None,
    replace: bool = False,
    dry_run: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    password: str | None = None,
) -> Imported:
    """Recognise a file and load it; on a `Refusal` nothing has been written.

    It goes to the user's data folder, or to the workbook `into`, which is recalculated and saved
    in place or as `output`. Rows add to those already there; with `replace`, to the built-in ones.
    `table` says where quotes go, and `plane` what a table of the atlas measures.
    Only electricity bills may be given as a list, to be joined; `password` opens their PDFs.
    """
    for option, value, allowed in (
        ("--as", table, ("prices", "quotes")),
        ("--plane", plane, get_args(Plane)),
    ):
        if value not in (None, *allowed):
            choices = " | ".join(allowed)
            raise Refusal(_BAD_OPTION.format(option=option, value=value, allowed=choices))
    paths = [Path(path)] if isinstance(path, str | PathLike) else list(map(Path, path))
    if all(map(bills.is_bill, paths)):
        if into is None:
            raise Refusal(_BILL_NEEDS_INTO)
        if table:
            raise Refusal(_ONLY_QUOTES.format(path=_THE_BILL))
        found_bill = bills.read_bill(paths, password=password)
        workbook = WorkbookDestination(Path(into), Path(output or into), replace)
        bill.load(found_bill, workbook)
        return workbook.finish("bill", dry_run)
    if len(paths) > 1:
        raise Refusal(_ONE_FILE)
    path = paths[0]
    if (target := output or into) and Path(target).resolve() == path.resolve():
        raise Refusal(_OVER_SOURCE.format(path=path))
    destination = _destination(into, output, replace)
    found = sources.read(path, plane=plane, encoding=encoding, decimal=decimal, sheet=sheet)
    if table and found.kind != "quotes":
        raise Refusal(_ONLY_QUOTES.format(path=path))
    destination.start(found, path.name)
    match found:
        case Tariffs():
            tariffs.load(found, destination)
        case Flags():
            flags.load(found, destination)
        case Irradiation() if isinstance(destination, WorkbookDestination) and plant_site.is_plant(
            destination
        ):
            plant_site.load(found, destination)
        case Irradiation():
            irradiation.load(found, destination)
        case Quotes():
            quotes.load(found, destination, table)
        case Appliances():
            appliances.load(found, destination)
        case HourlyLoad():
            meter.load(found, destination)
        case Consumption():
            consumption.load(found, destination)
        case Generation():
            generation.load(found, destination)
    return destination.finish(found.kind, dry_run)


def list_imported() -> list[Stored]:
    """The tables in the user's data folder. A damaged one is listed too, with its `problem`."""
    return [_stored(table) for table in all_tables().values() if table.stored_at.is_file()]


def _stored(table: Table) -> Stored:
    identity = table.key, table.title, table.stored_at
    try:
        held = table.load()
    except Refusal as refusal:
        return Stored(*identity, rows=0, source=table.title, date="", problem=refusal.message)
    return Stored(*identity, rows=len(held.rows), source=held.source, date=held.date, problem=None)


def remove_imported(
    key: str, *, into: StrPath | None = None, output: StrPath | None = None, dry_run: bool = False
) -> Imported:
    """Go back to a built-in table, in the data folder or in the workbook `into`.

    `all` empties the data folder of its tables.
    """
    destination = _destination(into, output, replace=False)
    tables = destination.removable()
    if key not in tables and (key != "all" or into):
        keys = ", ".join(tables) or Text(f"nenhuma em {user_folder()}", f"none in {user_folder()}")
        raise Refusal(_NOT_IMPORTED.format(key=key, hint=suggest(key, tables), keys=keys))
    for table in tables.values() if key == "all" else [tables[key]]:
        destination.restore(table)
    return destination.finish("removal", dry_run)


def _destination(into: StrPath | None, output: StrPath | None, replace: bool) -> Destination:
    if into is not None:
        return WorkbookDestination(Path(into), Path(output or into), replace)
    if output is not None:
        raise Refusal(NEEDS_INTO)
    return FolderDestination(replace)
