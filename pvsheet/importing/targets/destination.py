"""Where an import goes. Changes are gathered first, and written only when all of them fit."""

from abc import ABC, abstractmethod
from contextlib import suppress
from datetime import date

from pvsheet.core.errors import Refusal
from pvsheet.core.fields import NO_TEXT, Row
from pvsheet.core.text import LANGUAGES, Lang, Text
from pvsheet.importing.report import Change, Imported, compare
from pvsheet.importing.sources.imported import FileContent
from pvsheet.tables.table import Contents, Table

_SOURCE_LENGTH = 240

NEEDS_INTO = Text(
    "-o é a cópia de uma planilha. Indique a planilha com --into.",
    "-o is the copy of a workbook. Name the workbook with --into.",
)
_TOO_MANY = Text(
    "A tabela {title} ficaria com {count} linhas, e cabem {capacity}. Nada foi alterado. "
    "Importe menos linhas, ou use --replace para descartar as importadas ou digitadas antes.",
    "The table {title} would have {count} rows, and it holds {capacity}. Nothing was changed. "
    "Import fewer rows, or use --replace to drop those imported or typed before.",
)


class Destination(ABC):
    def __init__(self, replace: bool) -> None:
        self.notes: list[Text] = []
        self.lang: Lang = "pt"
        self._replace = replace
        self._changes: list[Change] = []
        self._source, self._date = NO_TEXT, ""

    def start(self, found: FileContent, file_name: str) -> None:
        name = file_name.encode(errors="replace").decode()
        self._source = found.source + f" ({name})"
        self._date = found.date or date.today().isoformat()
        self.notes += found.notes

    @abstractmethod
    def table(self, key: str) -> Table | None:
        """The table, if this destination takes it."""

    @abstractmethod
    def no_place_refusal(self) -> Refusal:
        """For data that have no place here."""

    @abstractmethod
    def current(self, table: Table) -> Contents: ...

    @abstractmethod
    def capacity(self, table: Table) -> int: ...

    @abstractmethod
    def _write(self, table: Table, contents: Contents) -> None: ...

    @abstractmethod
    def removable(self) -> dict[str, Table]: ...

    @abstractmethod
    def restore(self, table: Table) -> None: ...

    @abstractmethod
    def finish(self, kind: str, dry_run: bool) -> Imported: ...

    def need_table(self, key: str) -> Table:
        if (table := self.table(key)) is None:
            raise self.no_place_refusal()
        return table

    def built_in(self, table: Table) -> Contents:
        return table.built_in()

    def base(self, table: Table) -> Contents:
        """What the new rows add to."""
        return self.built_in(table) if self._replace else self.current(table)

    def put(self, table: Table, rows: list[Row], keeps_others: bool = True) -> None:
        """Make `rows` the whole table. With `keeps_others` its earlier source is still named."""
        if len(rows) > (capacity := self.capacity(table)):
            raise Refusal(_TOO_MANY.format(title=table.title, count=len(rows), capacity=capacity))
        rows = table.parse([row.get(column.key) for column in table.columns] for row in rows)
        source, day = self._source, self._date
        if keeps_others:
            base = self.base(table)
            source = Text(*(_joined(source[lang], base.source[lang]) for lang in LANGUAGES))
            day = max(day, base.date if base.date[:4].isdigit() else "")
        self._changes.append(compare(table, self._before(table), rows))
        self._write(table, Contents(rows, source, day))

    def _before(self, table: Table) -> list[Row]:
        with suppress(Refusal):  # a damaged table can still be replaced or removed
            return self.current(table).rows
        return []


def _joined(new: str, old: str) -> str:
    whole = " + ".join(dict.fromkeys([new, *filter(None, old.split(" + "))]))
    if len(whole) <= _SOURCE_LENGTH or whole.count(" + ") < 3:
        return whole
    first, second, *_, last = whole.split(" + ")
    return " + ".join(dict.fromkeys([first, second, "…", last]))  # the last credits built-in rows
