"""What has been done to a study's workbook since it was written.

Its Python model may stand in for it while its formulas and constants still match their digest.
To say which cells were changed takes a fresh workbook to compare with. Cells are then paired
through the defined names, so inserted rows and renamed sheets are no change.
"""

import hashlib
import math
import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache

from pvsheet.api.workbook import Workbook, flat
from pvsheet.core.cells import Cell
from pvsheet.core.fields import NO_TEXT, is_blank
from pvsheet.core.text import Lang
from pvsheet.core.version import __version__, release_of
from pvsheet.headless import Area, Book
from pvsheet.headless.address import LAST_ROW, Place, column_number, unquote
from pvsheet.headless.limits import bulk_work
from pvsheet.layout import names
from pvsheet.layout.editions import get_edition
from pvsheet.study.declare import Study
from pvsheet.tables.table import Contents

_ARITHMETIC = re.compile(r"=[-+*/^%().\d\s]+")  # such as =5400/12, which no case can change
_TOKEN = re.compile(
    r'(?P<text>"[^"]*")'
    r"|(?:(?P<sheet>'(?:[^']|'')+'|[\w.]+)!)?"
    r"(?P<cells>\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)(?![\w.(])"
    r"|(?P<number>(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?)"
    r"|(?P<truth>TRUE|FALSE)\(\)"
    r"|(?:_xlfn\.|_xll\.|_xludf\.|_xldudf_|\[\d+\]!)?(?P<word>[\w.]+)"
    r"|\S",
    re.IGNORECASE,
)
_CORNER = re.compile(r"([A-Za-z]+)\$?(\d+)")


@bulk_work()
def is_untouched(workbook: Workbook) -> bool:
    """Whether only inputs and table rows have changed, so that the model answers as it would."""
    study, book = workbook.study, workbook.book
    assert study
    version = str(workbook.recorded(names.VERSION))
    if release_of(version) > release_of(__version__):
        return False  # its formulas may hold rules that this model lacks
    of = _digest_of_format_1 if workbook.format_version == 1 else digest
    return workbook.recorded(names.DIGEST) == of(study, book, version) and not _misused(study, book)


@bulk_work()
def digest(study: Study, book: Book, version: str = __version__) -> str:
    """Of the version of pvsheet that wrote a workbook, and its names, formulas and constants."""
    return _hashed(version, sorted(book.names.items()), book.fingerprint(_fixed_areas(study, book)))


def _digest_of_format_1(study: Study, book: Book, version: str) -> str:
    formulas = book.all_formulas()
    computed = {place for area in book.arrays() for place in area.places()}.union(formulas)
    constants = [
        f"{cell:.13g}" if isinstance(cell, float) else cell or None
        for area in _fixed_areas(study, book)
        for place, cell in zip(area.places(), flat(book.get(area)), strict=True)
        if place not in computed
    ]
    areas = sorted(book.names.items())
    return _hashed(version, areas, sorted(formulas.items()), book.arrays(), constants)


def _fixed_areas(study: Study, book: Book) -> list[Area]:
    free = _free_names(study)
    named = (area for name, area in sorted(book.names.items()) if name not in free)
    return [area for area in named if area.height * area.width < LAST_ROW]  # ours are all smaller


def _hashed(*content: object) -> str:
    return "sha256:" + hashlib.sha256(repr(content).encode()).hexdigest()[:24]


def own_cells(workbook: Workbook) -> set[Place] | None:
    """What was added or changed outside inputs and tables; None if the layout is another."""
    assert workbook.study
    original = _original(workbook.study, str(workbook.edition), workbook.lang)
    return _Comparison(workbook.study, original, workbook.book).own_cells()


def recalculate_input_formulas(workbook: Workbook) -> None:
    """Calculate if an input or a table holds a formula, whose saved value may be missing."""
    assert workbook.study
    book = workbook.book
    areas = (book.names[name] for name in _editable_names(workbook.study) if name in book.names)
    if any(any(line) for area in areas for line in book.formulas(area)):
        book.calculate()


@lru_cache(maxsize=2)
def _original(study: Study, edition: str, lang: Lang) -> Book:
    from pvsheet.layout.build import build

    empty = {table.key: Contents([], NO_TEXT, "") for table in study.tables}
    blank = dict.fromkeys(study.input_by_key)
    return Book.from_bytes(build(study, lang, get_edition(study, edition), blank, empty))


def _table_names(study: Study) -> set[str]:
    whole = {names.of_table(table.key) for table in study.tables}
    return whole | {names.of_column(t.key, c.key) for t in study.tables for c in t.columns}


def _head_names(study: Study) -> set[str]:
    return {names.table_head(table.key) for table in study.tables}


def _editable_names(study: Study) -> list[str]:
    inputs = [names.of_input(item.key) for item in study.inputs]
    return inputs + [names.of_table(table.key) for table in study.tables]


def _provenance_names(study: Study) -> list[str]:
    tables = [of(t.key) for t in study.tables for of in (names.table_source, names.table_date)]
    return [*tables, names.EXAMPLE, names.BILL_NOTES, names.DIGEST]


def _free_names(study: Study) -> set[str]:
    """Those whose cells may hold any value."""
    free = {*_editable_names(study), *_table_names(study), *_provenance_names(study)}
    free |= {names.table_digest(table.key) for table in study.tables}
    return free | _head_names(study) | {names.VERSION}


class _AxisMap:
    """Where the rows, or the columns, of an original sheet are now."""

    def __init__(self) -> None:
        self.pairs: dict[int, int] = {}
        self.moved = False

    def pair(self, old: range, new: range) -> bool:
        """False if that contradicts an earlier pair. Of unequal ranges only the ends pair."""
        if len(old) == len(new):
            pairs = dict(zip(old, new, strict=True))
        else:
            pairs = {old[0]: new[0], old[-1]: new[-1]}
        self.moved |= old != new
        return all(self.pairs.setdefault(key, value) == value for key, value in pairs.items())

    def __getitem__(self, old: int) -> int:
        if not self.moved or old in self.pairs:
            return self.pairs.get(old, old)
        known = sorted(self.pairs)
        # A heading keeps to the row under it; anything else, to the last known row above.
        anchor = old + 1 if old + 1 in self.pairs else known[max(bisect_left(known, old) - 1, 0)]
        return old + self.pairs[anchor] - anchor


class _Comparison:
    def __init__(self, study: Study, original: Book, book: Book) -> None:
        self._study, self._original, self._book = study, original, book
        self._sheets: dict[str, str] = {}
        self._rows = {sheet: _AxisMap() for sheet in original.sheets}
        self._columns = {sheet: _AxisMap() for sheet in original.sheets}
        self._tables = _table_names(study)

    def own_cells(self) -> set[Place] | None:
        if not self._pair_names():
            return None
        original, book = self._original, self._book
        expected, found = original.all_formulas(), book.all_formulas()
        filled = {place for place, value in book.saved_values().items() if not is_blank(value)}
        added = (filled | set(found)) - set(
            map(self._current_place, (*original.saved_values(), *expected))
        )
        for name in (*_editable_names(self._study), *_provenance_names(self._study)):
            added.difference_update(book.names[name].places() if name in book.names else ())
        return added | {*self._formulas(expected, found), *self._constants(expected, found)}

    def _pair_names(self) -> bool:
        """False if some name was deleted or moved."""
        heads = _head_names(self._study)  # their height goes by the rows that were written
        for name, old in self._original.names.items():
            if name in heads:
                continue
            new = self._book.names.get(name)
            if not (
                new
                and self._sheets.setdefault(old.sheet, new.sheet) == new.sheet
                and old.width == new.width
                and (old.height == new.height or name in self._tables)
                and self._rows[old.sheet].pair(*(range(a.top, a.bottom + 1) for a in (old, new)))
                and self._columns[old.sheet].pair(*(range(a.left, a.right + 1) for a in (old, new)))
            ):
                return False
        return True

    def _current_place(self, place: Place) -> Place:
        sheet, row, column = place
        return self._sheets.get(sheet, sheet), self._rows[sheet][row], self._columns[sheet][column]

    def _formulas(self, expected: dict[Place, str], found: dict[Place, str]) -> Iterator[Place]:
        axes = (*self._rows.values(), *self._columns.values())
        in_place = not any(a.moved for a in axes) and all(k == v for k, v in self._sheets.items())
        for place, formula in expected.items():
            if in_place and found.get(place) == formula:
                continue
            sheet, row, column = place
            rows, columns = self._rows[sheet], self._columns[sheet]
            if (rows.moved and row not in rows.pairs) or (
                columns.moved and column not in columns.pairs
            ):
                continue  # a cell for show, which no name locates and no result reads
            now = self._current_place(place)
            if self._tokens(formula, sheet, True) != self._tokens(found.get(now, ""), now[0]):
                yield now

    def _tokens(self, formula: str, home: str, relocate: bool = False) -> list[object]:
        """A formula without the differences of spelling that saving it brings."""
        tokens: list[object] = []
        for token in _TOKEN.finditer(formula):
            if token["cells"]:
                sheet = unquote(token["sheet"] or home)
                for letters, row in _CORNER.findall(token["cells"]):
                    place = (sheet, int(row), column_number(letters))
                    tokens.append(self._current_place(place) if relocate else place)
                tokens.append(":" in token["cells"])
            elif token["number"]:
                tokens.append(f"{float(token['number']):.13g}")
            else:
                tokens.append(
                    token["text"] or (token["truth"] or token["word"] or token[0]).upper()
                )
        return tokens

    def _constants(self, expected: dict[Place, str], found: dict[Place, str]) -> Iterator[Place]:
        study, original = self._study, self._original
        free = _free_names(study)
        computed = {place for area in original.arrays() for place in area.places()}
        computed.update(expected)
        for name, area in original.names.items():
            if name in free:
                continue
            new = self._book.names[name]
            cells = (flat(original.get(area)), new.places(), flat(self._book.get(new)))
            for place, old, now, value in zip(area.places(), *cells, strict=True):
                if place not in computed and (now in found or not _same(old, value)):
                    yield now


def _misused(study: Study, book: Book) -> bool:
    """An input or a table refers to other cells, or something is typed just below it."""
    areas = (book.names[name] for name in _editable_names(study) if name in book.names)
    formulas = (formula for area in areas for line in book.formulas(area) for formula in line)
    if not all(map(_ARITHMETIC.fullmatch, filter(None, formulas))):
        return True
    below = []
    for table in study.tables:
        if whole := book.names.get(names.of_table(table.key)):
            rows = (
                999 if names.table_source(table.key) in book.names else 1
            )  # a form's sheet is shared
            below.append(
                whole._replace(top=whole.bottom + 1, bottom=min(whole.bottom + rows, LAST_ROW))
            )
    inputs = {item: book.names.get(names.of_input(item.key)) for item in study.inputs}
    starts = {(area.sheet, area.top) for area in inputs.values() if area}
    for item, area in inputs.items():
        if area and item.parts and (area.sheet, area.bottom + 1) not in starts:
            below.append(area._replace(top=area.bottom + 1, bottom=area.bottom + 1))
    return not all(is_blank(cell) for area in below for cell in flat(book.get(area)))


def _same(one: Cell, other: Cell) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-13)  # hosts save 15 digits
    return one == other or (is_blank(one) and is_blank(other))
