"""An open workbook, seen through its study's keys if it has one."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from pathlib import Path
from typing import Any, cast

from pvsheet.api import reading
from pvsheet.api.cells import cells_for, fields_at, table_cells
from pvsheet.api.frames import TableRows, plain_inputs, plain_value
from pvsheet.api.result import Result
from pvsheet.core.cells import Cell, Rows, from_serial
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import Field, is_blank, suggest
from pvsheet.core.files import StrPath, check_writable
from pvsheet.core.notices import Notice
from pvsheet.core.parse import DecimalMark, decimal_mark
from pvsheet.core.text import Lang, Text, as_text, spell
from pvsheet.headless import Area, Book
from pvsheet.headless.address import cell_area
from pvsheet.headless.sources import Source
from pvsheet.layout import names
from pvsheet.studies import STUDY_NAMES, get_study
from pvsheet.study.declare import Input, NameFinder, Settings, Study, Tables
from pvsheet.tables.given import given_table
from pvsheet.tables.table import LazyTables, Provenance, Table

LOCALES: dict[Lang, str] = {"pt": "pt-BR", "en": "en-US"}
_NEWER = Text(
    "Esta planilha é de uma versão mais nova do pvsheet, ou a aba Sobre foi alterada. Atualize o "
    "pvsheet.",
    "This workbook comes from a newer pvsheet, or its About sheet was changed. Update pvsheet.",
)
_NO_CELL = Text(
    "{name}: esta planilha não tem a célula {cell}. Refaça-a com: pvsheet new --from ARQUIVO",
    "{name}: this workbook has no cell {cell}. Remake it with: pvsheet new --from FILE",
)
_NOT_FOUND = Text(
    "“{key}” não é uma entrada, um resultado, um nome definido nem um endereço como Aba!A1.{hint} "
    "Veja as chaves com: pvsheet inputs {study}",
    "“{key}” is not an input, a result, a defined name or an address such as Sheet!A1.{hint} "
    "List the keys with: pvsheet inputs {study}",
)
_MENDED = Notice(
    "cells_mended",
    Text(
        "Entendi o que há em {cell} ({count} célula(s) ao todo), mas as fórmulas da planilha não, "
        "e nela os resultados ficam em branco. Para gravar os valores limpos: pvsheet calc ARQUIVO "
        "-o ARQUIVO",
        "What {cell} holds ({count} cell(s) in all) was understood here, but not by the sheet's "
        "formulas, which blank its results. To save the clean values: pvsheet calc FILE -o FILE",
    ),
)
_SUFFIX = Text(
    "{path}: grave com a extensão do original, {suffix}, ou o Excel não o abrirá.",
    "{path}: save it with the original's extension, {suffix}, or Excel will not open it.",
)


class Workbook:
    """Open once, then `set`, `calculate` and `reset` as often as you like."""

    def __init__(
        self, book: "Book | Source", suffix: str | None = None, *, locale: str | None = None
    ) -> None:
        """A study's workbook spells numbers in its own language, unless `locale` says otherwise."""
        opened = isinstance(book, Book)
        if isinstance(book, str | os.PathLike):
            suffix = suffix or Path(book).suffix
        self.book = book = book if isinstance(book, Book) else Book(book, locale)
        self._suffix = (suffix or book.suffix).lower()
        self.lang: Lang = "en" if self.recorded(names.LANGUAGE) == "en" else "pt"
        self.edition = self.recorded(names.EDITION)
        self.study: Study | None = None
        self.format_version = names.FORMAT_VERSION  # today's, for a workbook that is no study's
        if (name := self.recorded(names.STUDY)) is not None:
            version = self.recorded(names.FORMAT)
            if name not in STUDY_NAMES or version not in range(1, names.FORMAT_VERSION + 1):
                raise Refusal(_NEWER, self.lang)
            self.study, self.format_version = get_study(str(name)), int(cast(float, version))
            if not opened and locale is None:
                book.use_locale(LOCALES[self.lang])
        declared = self.study.inputs if self.study else ()
        # A workbook of an earlier release lacks the inputs added since.
        self._inputs = {i.key: i for i in declared if names.of_input(i.key) in book.names}
        self._by_area = {book.area(names.of_input(key)): i for key, i in self._inputs.items()}
        self._tables_changed = False
        self._set_areas: set[Area] = set()  # whose values are the caller's, and not the file's
        self._forget_tables()

    @classmethod
    def open(cls, path: Source, *, locale: str | None = None) -> "Workbook":
        """From a path, bytes, a binary file or an openpyxl Workbook, which is left as it was."""
        return cls(path, locale=locale)

    @cached_property
    def own_names(self) -> list[str]:
        """The `in_*` and `out_*` names that the user added."""
        declared = {names.of_input(key) for key in self._inputs}
        if self.study:
            declared |= {names.of_output(item.key) for item in self.study.outputs}
            for table in self.study.output_tables:
                keys = [None, *(column.key for column in table.columns)]
                declared |= {names.of_output(table.key, key) for key in keys}
        ours = (name for name in self.book.names if name.lower().startswith(("in_", "out_")))
        return [name for name in ours if name.lower() not in declared]

    def recorded(self, name: str) -> Cell:
        """The cell of a defined name; None where the workbook lacks the name."""
        return self.book.get(name)[0][0] if name in self.book.names else None

    @cached_property
    def _scalar_areas(self) -> tuple[Area, ...]:
        """All that a calculation without detail reads."""
        read = [*self.own_names, names.PROBLEM, names.WARNINGS, names.NOTICES]
        if study := self.study:
            read += [of(key) for key in self._inputs for of in (names.of_input, names.in_use)]
            read += [names.of_output(item.key) for item in study.outputs if not item.needs_python]
            read += [names.of_column(t.key, c.key) for t in study.tables for c in t.columns]
        return tuple(self.book.names[name] for name in read if name in self.book.names)

    def _forget_tables(self) -> None:
        self.tables: Tables = LazyTables(self.study.tables if self.study else (), self._read_table)
        self._finder = NameFinder(self.study, self.tables) if self.study else None
        self._listed: dict[str, set[Cell]] = {}

    @contextmanager
    def _in_own_language(self) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            refusal.lang = refusal.lang or (self.lang if self.study else None)
            raise

    def _table_cells(self, table: Table) -> tuple[list[tuple[Cell, ...]], int]:
        """Its rows, by the names of its columns so that inserted ones do no harm."""
        cells = [names.of_column(table.key, column.key) for column in table.columns]
        height = self.book.area(cells[0]).height
        columns = [
            [row[0] for row in self.book.get(name)] if name in self.book.names else [None] * height
            for name in cells
        ]
        return list(zip(*columns, strict=False)), self.book.area(cells[0]).top

    def _read_table(self, table: Table) -> list[dict[str, Any]]:
        if names.of_column(table.key, table.columns[0].key) not in self.book.names:
            return table.built_in().rows
        rows, top = self._table_cells(table)
        return list(map(dict, given_table(table, rows, top, self.book.date1904).rows))

    def provenance(self) -> list[Provenance]:
        """The source and date of each table that has them."""
        found = []
        for table in self.study.tables if self.study else ():
            if names.table_source(table.key) in self.book.names:
                source, day = (
                    self.recorded(name(table.key))
                    for name in (names.table_source, names.table_date)
                )
                # A host turns a date typed there into a number; a small one is a year.
                is_date = isinstance(day, float) and day > 9999
                dated = from_serial(day, self.book.date1904) if is_date else day  # type: ignore[arg-type]
                texts = (spell(part or "", self.lang) for part in (source, dated))
                found.append(Provenance(table.key, table.title, *texts))
        return found

    def target(self, key: str) -> Input | Area:
        """The declared input, or else the cells, that a key, defined name or address means."""
        if key in self._inputs:
            return self._inputs[key]
        with self._in_own_language():
            if names.of_input(key) in self.book.names:
                key = names.of_input(key)
            elif self.study and "!" not in key and key not in self.book.names:
                item = self.study.input(key)
                raise Refusal(_NO_CELL.format(name=item.name, cell=names.of_input(key)))
            area = self.book.area(key)
        return self._by_area.get(area, area)

    def area(self, key: str) -> Area:
        """What to read for a key, defined name or address; for an override, its value in use."""
        spellings = [of(key) for of in (names.of_output, names.in_use, names.of_input)]
        found = next((name for name in (key, *spellings) if name in self.book.names), None)
        if found or "!" in key or self.study is None:
            return self.book.area(found or key)
        keys = [*self._inputs, *(item.key for item in self.study.outputs), *self.own_names]
        refusal = _NOT_FOUND.format(key=key, hint=suggest(key, keys), study=self.study.name)
        raise Refusal(refusal, self.lang)

    def set(self, key: str, value: object, mark: DecimalMark | None = None) -> None:
        """`mark` settles a number such as 1.234. None or an empty text blanks the cell."""
        target, value = self.target(key), plain_value(value)
        with self._in_own_language():
            if isinstance(target, Input):
                self._write(target, self._listed_name(target, target.parse(value, mark)))
                return
            try:
                fields = partial(fields_at, self.study, self.book, target)
                self.book.set(target, cells_for(value, self.book.get(target), mark, fields))
            except Refusal as refusal:
                raise Refusal(as_text(f"{key}: ") + refusal.message) from None
        self._set_areas.add(target)
        self._tables_changed = True
        self._forget_tables()

    def set_tables(self, tables: Mapping[str, TableRows]) -> None:
        """Replace the rows of a study's tables, by key, with DataFrames or lists of dicts."""
        if not tables:
            return
        with self._in_own_language():
            for name, cells in table_cells(self.study, self.book, tables, self.lang).items():
                self.book.set(name, cells)
        self._tables_changed = True
        self._forget_tables()

    def set_all(self, values: Mapping[str, object] | None) -> None:
        """Cells first, so that a name is looked up in the table as it will be."""
        values = plain_inputs(values)
        for key in sorted(values, key=lambda key: isinstance(self.target(key), Input)):
            self.set(key, values[key])

    def reset(self) -> None:
        """Undo every `set`."""
        self.book.reset()
        self._set_areas.clear()
        if self._tables_changed:
            self._tables_changed = False
            self._forget_tables()

    def _listed_name(self, item: Input, value: Any) -> Any:
        if item.listed is None or not value or not (self.study and self._finder):
            return value
        if item.key not in self._listed:  # an exact name spares reading the whole table
            table = next(t for t in self.study.tables if t.key == item.listed.table)
            column = self.book.get(names.of_column(table.key, table.columns[0].key))
            self._listed[item.key] = {row[0] for row in column}
        return value if value in self._listed[item.key] else self._finder.find(item, value)

    def _write(self, item: Input, value: Any) -> None:
        values = value if isinstance(value, list) else [value]
        cells = [item.to_cell(one, self.lang, self.book.date1904) for one in values]
        name = names.of_input(item.key)
        self.book.set(name, cells_shaped(cells, self.book.area(name)))

    def settings(self) -> Settings:
        """Every input as its cells hold it, parsed and checked."""
        cells = {key: flat(self.book.get(names.of_input(key))) for key in self._inputs}
        mark = decimal_mark(cell for values in cells.values() for cell in values)
        with self._in_own_language():
            return {
                item.key: self._parse(item, cells[item.key], mark)
                if item.key in cells
                else item.when_absent()
                for item in (self.study.inputs if self.study else ())
            }

    def _parse(self, item: Input, cells: list[Cell], mark: DecimalMark | None) -> Any:
        parsed = item.parse(cells if item.parts else cells[0], mark, self.book.date1904)
        return self._listed_name(item, parsed)

    def calculate(self, *, get: Sequence[str] = (), detail: bool = True) -> Result:
        """Recalculate, or refuse where an input or a table is bad.

        Without `detail` the tables and the searches are left out, and so are the formulas that
        no other result needs.
        """
        with self._in_own_language():
            asked = {key: self.area(key) for key in get}
            only = None if detail else (*self._scalar_areas, *asked.values())
            problems = self.book.calculate(only)
            settings = self.settings() if not problems else self._settings_despite_problems()
            mended = self._normalize_cells(settings) if self._input_problem() else []
            if mended:
                problems = self.book.calculate(only)
            if (problem := self._input_problem()) and not reading.failures(problems):
                raise Refusal(reading.as_notices(self.book, [problem])[0])
            source = reading.ResultSource(
                book=self.book,
                study=self.study,
                lang=self.lang,
                edition=self.edition,
                own_names=self.own_names,
                tables=self.tables,
            )
            result = reading.read_result(source, settings, problems, asked, detail)
        if in_file := [cell for cell in mended if not any(map(cell.overlaps, self._set_areas))]:
            result.warn(_MENDED(cell=str(in_file[0]), count=len(in_file)))
        return result

    def _settings_despite_problems(self) -> Settings:
        """An input fed by a formula that cannot be computed is a failure, reported by cell."""
        try:
            return self.settings()
        except Refusal:
            if isinstance(self.recorded(names.PROBLEM), str):
                raise
            return {}

    def _input_problem(self) -> str:
        problem = self.recorded(names.PROBLEM) if self.study else None
        return problem if isinstance(problem, str) else ""

    def _normalize_cells(self, settings: Settings) -> list[Area]:
        """Rewrite the cells that we understand and the formulas do not, such as a table's text."""
        changed: list[Area] = []
        for key, item in self._inputs.items():
            values = (
                settings.get(key)
                if item.parts and settings.get(key)
                else [settings.get(key)] * max(len(item.parts), 1)
            )
            changed += self._normalize_column(names.of_input(key), item, values)
        for table in self.study.tables if self.study else ():
            if names.of_table(table.key) not in self.book.names:
                continue
            parsed = iter(self.tables[table.key])
            rows = [
                {} if all(map(is_blank, row)) else next(parsed)
                for row in self._table_cells(table)[0]
            ]
            for column in table.columns:
                if (name := names.of_column(table.key, column.key)) in self.book.names:
                    changed += self._normalize_column(
                        name, column, [row.get(column.key) for row in rows]
                    )
        return changed

    def _normalize_column(self, name: str, item: Field, values: Sequence[Any] | None) -> list[Area]:
        area, changed = self.book.area(name), []
        for place, cell, value in zip(
            area.places(), flat(self.book.get(area)), values or (), strict=False
        ):
            clean = item.to_cell(value, self.lang, self.book.date1904)
            if cell is not None and cell != clean and (item.options or isinstance(cell, str)):
                one = cell_area(place)
                if self.book.formulas(one) == [[None]]:
                    self.book.set(one, clean)
                    changed.append(one)
        return changed

    def check_destination(self, path: StrPath) -> None:
        with self._in_own_language():
            if Path(path).suffix.lower() != self._suffix:
                raise Refusal(_SUFFIX.format(path=path, suffix=self._suffix))
            check_writable(path)

    def save(self, path: StrPath) -> None:
        """Write the set cells and the fresh values; every other part stays as it was."""
        self.check_destination(path)
        with self._in_own_language():
            self.book.save(path)


def drop_advice_to_save(result: Result) -> None:
    """Once the workbook is saved, its mended cells are clean and need no warning."""
    for place, notice in enumerate(result.notices):
        if notice.key == _MENDED.key:
            del result.notices[place], result.warnings[place]
            return


def flat(rows: Rows) -> list[Cell]:
    return [cell for row in rows for cell in row]


def cells_shaped(cells: list[Cell], area: Area) -> Cell | Rows:
    if len(cells) == 1:
        return cells[0]
    return [cells] if area.height == 1 else [[cell] for cell in cells]
