"""A workbook being written: its sheets, styles and names, and the formula shorthand."""

import io
import math
import re
from collections.abc import Callable, Iterable
from datetime import datetime
from operator import add
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range_abs

from pvsheet.core.cells import Cell
from pvsheet.core.fields import NO_RESULT, SWITCH, Choice
from pvsheet.core.text import Lang, Text, as_text
from pvsheet.layout import names
from pvsheet.layout.blocks import Check
from pvsheet.layout.editions import Edition
from pvsheet.layout.formulas import Formula, quoted
from pvsheet.layout.literal import write_text
from pvsheet.layout.style import STYLES, lines_needed
from pvsheet.layout.worksheet import QuickWorksheet
from pvsheet.study.declare import Study

_SHORTHAND = re.compile(
    r'(?P<text>"[^"]*")'
    r"|\[(?P<upto>:)?(?:(?P<grid>\w+)\.)?(?P<column>\w+|#)(?P<before>-1)?\]"
    r"|(?P<own_cell>!)?\bin_(?P<input>\w+)"
    r"|@(?P<choice>[\w.]+)"
    r"|\b(?P<function>PV_\w+)(?=\()"
)
_A4 = 9
_PAGE_WIDTH = 250  # characters that still print legibly across a page
_LINE_HEIGHT = 14


class Page:
    """A worksheet filled from the top. Rows and columns count from 0; column 0 is a margin."""

    def __init__(self, canvas: "Canvas", title: Text, landscape: bool = False) -> None:
        self.canvas = canvas
        self.title = title[canvas.lang]
        self.sheet = canvas.book.add_worksheet(self.title, QuickWorksheet)
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(_A4)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        self.sheet.set_footer("&L&8pvsheet · &A&R&8&P / &N")
        if landscape:
            self.sheet.set_landscape()
        self.row = 0
        self.widths: dict[int, float] = {0: 4}
        self.column_styles: dict[int, Any] = {}
        self._heights: dict[int, float] = {}
        self._wrapped: list[tuple[int, int, int, str]] = []

    def widen(self, column: int, width: float) -> None:
        self.widths[column] = max(self.widths.get(column, 0), width)

    def heighten(self, row: int, points: float) -> None:
        self._heights[row] = max(self._heights.get(row, 0), points)

    def make_room(self, row: int, column: int, text: Text | str, span: int = 1) -> None:
        """Hosts do not grow a row for merged or computed text, so its height is set here."""
        self._wrapped.append((row, column, span, as_text(text)[self.canvas.lang]))

    def write(
        self,
        row: int,
        column: int,
        value: Cell | Text,
        style: str = "plain",
        span: int = 1,
        **extra: Any,
    ) -> None:
        content = value[self.canvas.lang] if isinstance(value, Text) else value
        if isinstance(content, str) and content.startswith(("=", "+", "-", "@")):
            extra["quote_prefix"] = True
        look = self.canvas.style(style, **extra)
        self._merge(row, column, 1, span, look)
        if not isinstance(content, str):
            write = self.sheet.write_number if type(content) is float else self.sheet.write
            write(row, column, content, look)
            return
        write_text(self.sheet, row, column, content, look)
        if STYLES[style].get("text_wrap"):
            self.make_room(row, column, content, span)

    def write_down(
        self, top: int, column: int, values: Iterable[Cell], style: str, **extra: Any
    ) -> None:
        """A long column, in a style that does not wrap. Blanks are left unwritten."""
        look = self.canvas.style(style, **extra)
        for row, value in enumerate(values, top):
            if type(value) is float or (type(value) is str and value[:1].isalnum()):
                self.sheet.put(row, column, value, look)
            elif value is not None:
                self.write(row, column, value, style, 1, **extra)

    def formula(
        self,
        row: int,
        column: int,
        formula: Formula,
        style: str = "value",
        span: int = 1,
        depth: int = 1,
        **extra: Any,
    ) -> None:
        look = self.canvas.style(style, **extra)
        self._merge(row, column, depth, span, look)
        self.fill_down(row, column, 1, formula, look)

    def fill_down(
        self,
        top: int,
        column: int,
        rows: int,
        formula: Formula,
        look: Any,
        grid: str | None = None,
        first: int = 1,
    ) -> None:
        """The same formula in `rows` rows, which are those of `grid` from number `first`."""

        def write() -> None:
            spell = self.canvas.expand(formula, self, grid)
            if not spell(first).startswith("{"):
                self.sheet.fill_formula(top, column, range(first, first + rows), spell, look)
                return
            for number, row in enumerate(range(top, top + rows), start=first):
                self.sheet.write_array_formula(row, column, row, column, spell(number)[1:-1], look)

        self.canvas.later(write)

    def _merge(self, row: int, column: int, depth: int, span: int, look: Any) -> None:
        if span * depth > 1:
            self.sheet.merge_range(row, column, row + depth - 1, column + span - 1, "", look)

    def name(self, name: str, row: int, column: int, rows: int = 1, columns: int = 1) -> None:
        self.canvas.define(name, self.address(row, column, rows, columns))

    def address(self, row: int, column: int, rows: int = 1, columns: int = 1) -> str:
        cells = xl_range_abs(row, column, row + rows - 1, column + columns - 1)
        return f"{quote_sheetname(self.title)}!{cells}"

    def heading(self, text: Text, note: Text | None = None, span: int = 1) -> None:
        """A block's title, in the sheet's title style if it is the first."""
        first = self.row == 0
        self.write(self.row, 1, text, "title" if first else "subtitle")
        self.heighten(self.row, 28 if first else 20)
        self.row += 1
        if note and note.en:
            self.write(self.row, 1, note, "note", span)
            self.row += 1

    def finish(self) -> None:
        for row, column, span, text in self._wrapped:
            width = sum(self.widths.get(c, 9) for c in range(column, column + span))
            if (lines := lines_needed(text, width)) > 1:
                self.heighten(row, _LINE_HEIGHT * lines + 3)
        for column, width in self.widths.items():
            self.sheet.set_column(column, column, width, self.column_styles.get(column))
        if (across := math.ceil(sum(self.widths.values()) / _PAGE_WIDTH)) > 1:
            self.sheet.fit_to_pages(across, 0)
        for row, points in self._heights.items():
            self.sheet.set_row(row, points)


class Canvas:
    def __init__(self, study: Study, lang: Lang, edition: Edition) -> None:
        self.study, self.lang, self.edition = study, lang, edition
        self._file = io.BytesIO()
        font = {"font_name": "Calibri", "font_size": 10}
        options = {"in_memory": True, "default_format_properties": font}
        self.book = xlsxwriter.Workbook(self._file, options)
        # A fixed date makes the same inputs give the same bytes.
        created = datetime(2026, 1, 1)
        self.book.set_properties(
            {"title": study.title[lang], "author": "pvsheet", "created": created}
        )
        self.pages: dict[Text, Page] = {}
        # Each grid's page, the row of its number 0, and the column of each key.
        self.grids: dict[str, tuple[Page, int, dict[str, int]]] = {}
        self.guards: list[Check] = []  # that each input and table is still in its place
        self._styles: dict[tuple[Any, ...], Any] = {}
        self._names: set[str] = set()
        self._later: list[Callable[[], None]] = []
        self._choices: dict[str, tuple[Choice, ...]] = {"": SWITCH}
        self._choices |= {item.key: item.options for item in study.inputs}
        for table in (*study.tables, *study.output_tables):
            self._choices |= {f"{table.key}.{c.key}": c.options for c in table.columns}  # type: ignore[attr-defined]
        self._choices |= {o.key: o.options for o in study.outputs if o.options}

    def page(self, title: Text, landscape: bool = False) -> Page:
        if title not in self.pages:
            self.pages[title] = Page(self, title, landscape)
        return self.pages[title]

    def style(self, name: str, **extra: Any) -> Any:
        key = (name, *extra.items())  # XlsxWriter merges those that differ only in order
        if (look := self._styles.get(key)) is None:
            look = self.book.add_format({"valign": "vcenter", **STYLES[name], **extra})
            self._styles[key] = look
        return look

    def define(self, name: str, address: str) -> None:
        if name.lower() in self._names or re.fullmatch(r"(?i)[a-z]{1,3}\d+|[rc]", name):
            raise ValueError(f"the name {name} is taken, or reads as a cell")
        self._names.add(name.lower())
        self.book.define_name(name, f"={address}")

    def later(self, write: Callable[[], None]) -> None:
        """Formulas are written last, when every grid has its place."""
        self._later.append(write)

    def expand(self, formula: Formula, page: Page, grid: str | None) -> Callable[[int], str]:
        """Resolve the shorthand once; the result spells the formula for a row number."""
        offsets: list[int] = []

        def replace(found: re.Match[str]) -> str:
            if found["text"]:
                return found["text"]
            if key := found["input"]:
                understood = key in self.study.input_by_key and not found["own_cell"]
                return names.given(key) if understood else names.of_input(key)
            if found["function"]:
                return self.edition.spell(found["function"])
            if found["choice"] == "none":
                return quoted(NO_RESULT)
            if found["choice"]:
                owner, _, value = found["choice"].rpartition(".")
                labels = {choice.value: choice.label for choice in self._choices[owner]}
                return quoted(labels[value][self.lang])
            home, zero, columns = self.grids[found["grid"] or grid or ""]
            letter = xl_col_to_name(columns[found["column"]])
            offsets.append(zero + (0 if found["before"] or found["upto"] else 1))
            sheet = "" if home is page else quote_sheetname(home.title) + "!"
            return sheet + (f"{letter}${zero + 1}:" if found["upto"] else "") + letter + "\0"

        guarded = self.edition.guard(as_text(formula)[self.lang], self.study)
        pieces = _SHORTHAND.sub(replace, guarded).split("\0")
        rows = list(dict.fromkeys(offsets))
        fields = [f"{{{rows.index(offset)}}}" for offset in offsets]
        texts = (piece.replace("{", "{{").replace("}", "}}") for piece in pieces)
        spell = "".join(map(add, texts, [*fields, ""])).format
        return lambda number: spell(*[row + number for row in rows])

    def close(self, protect: bool) -> bytes:
        for write in self._later:
            write()
        for page in self.pages.values():
            page.finish()
            if protect:
                page.sheet.protect("", {"format_columns": True, "format_rows": True})
        self.book.close()
        return self._file.getvalue()
