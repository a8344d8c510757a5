"""A study's workbook as an import's destination."""

from contextlib import suppress
from itertools import zip_longest
from pathlib import Path
from typing import Any

from pvsheet.api.alterations import recalculate_input_formulas
from pvsheet.api.workbook import Workbook, drop_advice_to_save, flat
from pvsheet.bills import Bill
from pvsheet.bills.existing import SIZE_KEYS
from pvsheet.bills.filling import Filling, fill
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import NO_TEXT, is_blank
from pvsheet.core.text import Text, as_text
from pvsheet.headless import Area
from pvsheet.importing.report import Change, Imported, same, shown
from pvsheet.importing.sources.cells import short_list
from pvsheet.importing.targets.destination import Destination
from pvsheet.layout import names
from pvsheet.study.declare import Input
from pvsheet.tables.distributors import known_distributors
from pvsheet.tables.table import Contents, Table

_NO_STUDY = Text(
    "{path} não é uma planilha do pvsheet. Crie uma com: pvsheet new",
    "{path} is not a pvsheet workbook. Make one with: pvsheet new",
)
_NO_PLACE = Text(
    "{source}: a planilha {path}, do estudo {study}, não usa esses dados. Escolha outra planilha.",
    "{source}: the workbook {path}, of the {study} study, has no use for these data. "
    "Choose another workbook.",
)
_FORMULA = Text(
    "{cell} tem uma fórmula que a importação apagaria. Nada foi alterado. Troque-a pelo valor "
    "ou leve-a para fora da tabela.",
    "{cell} holds a formula that the import would erase. Nothing was changed. Put its value in "
    "its place, or move it out of the table.",
)
_WAS_FORMULA = Text(
    "{name} tinha a fórmula {formula}, que deu lugar ao valor importado.",
    "{name} held the formula {formula}, which gave way to the imported value.",
)
_OVERRIDDEN = Text(
    "Atenção: o que está digitado em {names} continua valendo no lugar do que foi importado. "
    "Deixe em branco para usar a importação.",
    "Note: what is typed in {names} still takes the place of what was imported. "
    "Leave it blank to use the import.",
)
_NOT_SAVED = Text(
    "Nada foi alterado, pois a planilha não calcularia: ",
    "Nothing was changed, since the workbook would not calculate: ",
)


class WorkbookDestination(Destination):
    """A study's workbook, reached through its defined names."""

    def __init__(self, path: Path, output: Path, replace: bool) -> None:
        super().__init__(replace)
        self._path, self._output = path, output
        self._workbook = Workbook.open(path)
        if self._workbook.study is None:
            raise Refusal(_NO_STUDY.format(path=path))
        self._study, self._book = self._workbook.study, self._workbook.book
        self.lang = self._workbook.lang
        self._workbook.check_destination(output)
        recalculate_input_formulas(self._workbook)

    def table(self, key: str) -> Table | None:
        return self.removable().get(key)

    def removable(self) -> dict[str, Table]:
        return {t.key: t for t in self._study.tables if self._first_column(t) in self._book.names}

    @staticmethod
    def _first_column(table: Table) -> str:
        return names.of_column(table.key, table.columns[0].key)

    def no_place_refusal(self) -> Refusal:
        where = {"path": self._path, "study": self._study.name}
        return Refusal(_NO_PLACE.format(source=self._source, **where))

    def current(self, table: Table) -> Contents:
        said = next((p for p in self._workbook.provenance() if p.key == table.key), None)
        source, day = (as_text(said.source), said.date) if said else (NO_TEXT, "")
        return Contents([dict(row) for row in self._workbook.tables[table.key]], source, day)

    def capacity(self, table: Table) -> int:
        return self._book.area(self._first_column(table)).height

    def _write(self, table: Table, contents: Contents) -> None:
        """Only the cells that differ, so that the others keep their formulas."""
        book, lang = self._book, self._workbook.lang
        for column in table.columns:
            if (name := names.of_column(table.key, column.key)) not in book.names:
                continue
            cells = [column.to_cell(r[column.key], lang, book.date1904) for r in contents.rows]
            now = (book.area(name).places(), flat(book.get(name)), book.formulas(name))
            for (sheet, row, left), old, (formula,), new in zip_longest(*now, cells):
                if not same(None if is_blank(old) else old, new):
                    cell = Area(sheet, row, left, row, left)
                    if formula:
                        raise Refusal(_FORMULA.format(cell=cell))
                    book.set(cell, new)
        for name, fact in (
            (names.table_source(table.key), contents.source[lang]),
            (names.table_date(table.key), contents.date),
        ):
            if name in book.names:
                book.set(name, fact)

    @property
    def goes_by_codes(self) -> bool:
        """Whether its formulas are 0.1.0's, which know a distributor by one name alone."""
        return self._workbook.format_version == 1

    def built_in(self, table: Table) -> Contents:
        """Under the names by which the workbook's other tables and inputs know distributors."""
        contents = table.built_in()
        if self.goes_by_codes and table.columns[0].key == "distributor":
            codes = {known.name: known.aneel_code for known in known_distributors()}
            for row in contents.rows:
                if "brand" in row:
                    row["brand"] = row["distributor"]
                row["distributor"] = codes[row["distributor"]]
        return contents

    def restore(self, table: Table) -> None:
        contents = self.built_in(table)
        self._source, self._date = contents.source, contents.date
        self.put(table, contents.rows, keeps_others=False)

    def fill_from(self, bill: Bill) -> Filling:
        """Start the import of a bill. Its file's name is left out, since it may be a person's."""
        absent = [item.key for item in self._study.inputs if self.input(item.key) is None]
        held = [key for key in SIZE_KEYS if self.typed(key)]
        filling = fill(bill, self._study, self._workbook.tables, absent=absent, held=held)
        if names.BILL_NOTES in self._book.names:
            self._book.set(names.BILL_NOTES, filling.summary()[self.lang] or None)
        self._source = filling.source
        self.notes += filling.notes
        return filling

    def input(self, key: str) -> Input | None:
        return (
            self._study.input_by_key.get(key) if names.of_input(key) in self._book.names else None
        )

    def typed(self, key: str) -> Any:
        """What an input holds; None if it is blank, unreadable or not in this study."""
        if item := self.input(key):
            cells = flat(self._book.get(names.of_input(key)))
            with suppress(Refusal):
                return item.parse(cells if item.parts else cells[0], None, self._book.date1904)
        return None

    def in_use(self, key: str) -> Any:
        return self._workbook.recorded(names.in_use(key))

    def set_input(self, key: str, value: object) -> None:
        item, old = self._study.input(key), self.typed(key)
        formulas = [f for row in self._book.formulas(names.of_input(key)) for f in row if f]
        try:
            self._workbook.set(key, value)
        except Refusal as refusal:
            raise Refusal(self._source + ": " + refusal.message, refusal.lang) from None
        if formulas:
            self.notes.append(_WAS_FORMULA.format(name=item.name, formula=formulas[0]))
        new = self.typed(key)
        move = shown(item, new) if old == new else shown(item, old) + " → " + shown(item, new)
        change = Change(key, item.name + ": " + move, updated=int(old != new), kept=int(old == new))
        self._changes.append(change)

    def note_overrides(self, *keys: str) -> None:
        filled = [self._study.input(key).name for key in keys if self.typed(key) is not None]
        if filled:
            self.notes.append(_OVERRIDDEN.format(names=short_list(filled)))

    def finish(self, kind: str, dry_run: bool) -> Imported:
        workbook = Workbook(self._book, self._path.suffix)  # afresh, to read the new tables
        try:
            result = workbook.calculate()
        except Refusal as refusal:
            raise Refusal(_NOT_SAVED + refusal.message, refusal.lang) from None
        if not dry_run:
            workbook.save(self._output)
            drop_advice_to_save(result)
        return Imported(
            kind,
            self._source,
            self._output,
            self._changes,
            self.notes,
            saved=not dry_run,
            result=result,
            lang=workbook.lang,
        )
