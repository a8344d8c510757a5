"""Brings ANEEL's tariffs, Fio B and flags from its open data portal."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from datetime import date
from pathlib import Path

from pvsheet.core.errors import Refusal
from pvsheet.core.files import StrPath
from pvsheet.core.text import Text
from pvsheet.importing.report import Imported
from pvsheet.importing.targets import flags, tariffs
from pvsheet.importing.targets.destination import NEEDS_INTO, Destination
from pvsheet.importing.targets.folder import FolderDestination
from pvsheet.importing.targets.workbook import WorkbookDestination
from pvsheet.tables.folder import store

TABLE_KEYS = ("tariffs", "period_tariffs", "flag_history", "flags")
TIMEOUT = 60.0  # seconds
_LONGEST_TIMEOUT = 3600

_SOURCE = Text("ANEEL, dados abertos", "ANEEL, open data")
_ASKING = Text("Consultando {host}…", "Asking {host}…")
_BAD_TIMEOUT = Text(
    "--timeout: “{value}” não serve. Informe os segundos, mais que 0 e até {most}.",
    "--timeout: “{value}” does not fit. Give seconds, more than 0 and at most {most}.",
)
_NO_TARIFFS = Text(
    "A planilha {path} não tem a tabela de tarifas da ANEEL. Escolha outra.",
    "The workbook {path} has no table of ANEEL's tariffs. Choose another.",
)
_UNCHANGED = Text(
    " Nada foi alterado. Tente mais tarde, ou baixe os arquivos da ANEEL e use pvsheet import.",
    " Nothing was changed. Try later, or download ANEEL's files and use pvsheet import.",
)


def update(
    *,
    source: str | None = None,
    into: StrPath | None = None,
    output: StrPath | None = None,
    dry_run: bool = False,
    timeout: float = TIMEOUT,
    progress: Callable[[Text], None] | None = None,
) -> Imported:
    """Fetch ANEEL's tariffs, Fio B and flags; on a `Refusal` nothing has been written.

    They go to the user's data folder, or to the workbook `into`, which is recalculated and saved
    in place or as `output`. `source` is the address of another server than ANEEL's. `timeout` is
    how many seconds of silence end an attempt, and `progress` is called at each step with a line,
    whose words are in its `pt` and `en`.
    """
    if output is not None and into is None:
        raise Refusal(NEEDS_INTO)
    if into is None and not dry_run:
        store.check_writable()

    def destination() -> Destination:
        if into is None:
            return FolderDestination(replace=False)
        book = WorkbookDestination(Path(into), Path(output or into), replace=False)
        if book.table("tariffs") is None:
            raise Refusal(_NO_TARIFFS.format(path=into))
        return book

    return update_destination(destination, source, dry_run, timeout, progress)


def update_destination(
    open_destination: Callable[[], Destination],
    source: str | None,
    dry_run: bool = False,
    timeout: float = TIMEOUT,
    progress: Callable[[Text], None] | None = None,
) -> Imported:
    """As `update`, for any destination.

    It is opened before the download, so that its faults show at once, and again after it, so that
    what was written there meanwhile is kept.
    """
    from pvsheet.importing.online import ckan, connection, datasets  # which import httpx

    if not isinstance(timeout, int | float) or not 0 < timeout <= _LONGEST_TIMEOUT:
        raise Refusal(_BAD_TIMEOUT.format(value=timeout, most=_LONGEST_TIMEOUT))
    address = connection.api_address(source)
    destination = open_destination()
    for table in filter(None, map(destination.table, TABLE_KEYS)):
        destination.current(table)
    with closing(connection.Connection(address, timeout, progress or (lambda _: None))) as line:
        line.progress(_ASKING.format(host=address.host))
        try:
            found = datasets.fetch(ckan.Portal(line), date.today())
        except Refusal as refusal:
            raise Refusal(refusal.message + _UNCHANGED) from refusal
    destination = open_destination()
    destination.start(found.tariffs, address.host)
    tariffs.load(found.tariffs, destination)
    if destination.table("flag_history"):
        destination.start(found.flags, address.host)
        flags.load(found.flags, destination, found.surcharges)
    return replace(destination.finish("update", dry_run), source=_SOURCE + f" ({address.host})")
