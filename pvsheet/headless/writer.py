"""Patches cells into a worksheet's XML, and leaves every other byte of it as it was."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import TypeAlias

from pvsheet.core.cells import Cell, CellError
from pvsheet.core.version import EXCEL_CALC_ID
from pvsheet.headless.address import Area, Box, a1, column_letters, column_number, parse_box
from pvsheet.headless.package import links_part
from pvsheet.headless.repeats import Repeats, split_at_values
from pvsheet.headless.shapes import Shape
from pvsheet.headless.sheet import Sheet
from pvsheet.headless.workbook import WorkbookFile
from pvsheet.headless.xmltext import attributes, encode, escape, is_on, unescape

Values: TypeAlias = dict[int, dict[int, Cell]]  # by column, then by row

_CELL = re.compile(
    r'<c r="([A-Z]+[0-9]+)"([^<>/]*)(?:/>|>(<f[^<>/]*(?:/>|>[^<]*</f>))?'
    r"(?:<v>[^<]*</v></c>|((?:[^<]++|<(?!/c>))*+)</c>))"
)
_ROW = re.compile(r'(?=<row r=")')
_TYPE = re.compile(r"""\s+(?:t|vm)\s*=\s*["'][^"']*["']""")
_SPILLS = re.compile(r"""\s+cm\s*=\s*["'][^"']*["']""")
# Newer errors need a part of their own; without it Excel itself stores #VALUE!.
_STORABLE = frozenset(("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"))


@lru_cache(maxsize=4096)
def _untyped(tag: str) -> str:
    return _TYPE.sub("", tag).rstrip()


def number_text(value: float) -> str:
    return repr(value + 0.0).removesuffix(".0")


def _cell(
    address: str, tag: str, formula: str, value: Cell, tail: str = "", typed: bool = True
) -> str:
    if type(value) is float:
        return f'<c r="{address}"{tag}>{formula}<v>{number_text(value)}</v>{tail}</c>'
    kind = ""
    if isinstance(value, str) and not typed:
        kind, content = ' t="str"', f"<v>{encode(value)}</v>"
    elif isinstance(value, str):
        kind, content = ' t="inlineStr"', f'<is><t xml:space="preserve">{encode(value)}</t></is>'
    elif isinstance(value, bool):
        kind, content = ' t="b"', f"<v>{value:d}</v>"
    elif isinstance(value, CellError):
        kind, content = ' t="e"', f"<v>{value.code if value.code in _STORABLE else '#VALUE!'}</v>"
    elif formula or tail:
        content = ""
    else:
        return f'<c r="{address}"{tag}/>'
    return f'<c r="{address}"{tag}{kind}>{formula}{content}{tail}</c>'


def patch_sheet(sheet: Sheet, results: Values, typed: Values, spills: Mapping[str, Area]) -> str:
    """`results` go under their formulas, `typed` replace theirs, and `spills` are resized."""
    pieces, results = _with_numbers(sheet, results)
    edits = _by_address(typed)
    waiting = _by_address(results) | edits
    rows = {row for cells in (*results.values(), *typed.values()) for row in cells}
    orphaned: dict[str, Shape] = {}  # shared formulas whose first cell was typed over

    def patch(found: re.Match[str]) -> str:
        address = found[1]
        if address not in waiting:
            return found[0]
        _, tag, formula, rest = found.groups("")
        if address in edits:
            if "shared" in formula and (text := formula.partition(">")[2].removesuffix("</f>")):
                index = attributes(formula.partition(">")[0]).get("si", "")
                orphaned[index] = Shape(unescape(text), *_position(address))
            tag, formula = _SPILLS.sub("", tag), ""
        elif address in spills:
            formula = re.sub('ref="[^"]*"', f'ref="{a1(*spills[address][1:])}"', formula, count=1)
        tail = rest[rest.index("<extLst") :] if "<extLst" in rest else ""
        return _cell(address, _untyped(tag), formula, waiting.pop(address), tail, address in edits)

    def spell_out(found: re.Match[str]) -> str:
        details = attributes((found[3] or "").partition(">")[0])
        if details.get("t") != "shared" or details.get("si") not in orphaned:
            return found[0]
        formula = orphaned[details["si"]].at(*_position(found[1]))
        return found[0].replace(found[3], f"<f>{escape(formula)}</f>", 1)

    xml = "".join(
        piece if repeats and rows.isdisjoint(repeats.rows) else _CELL.sub(patch, piece)
        for piece, repeats in pieces
    )
    if orphaned:
        xml = _CELL.sub(spell_out, xml)
    new = {_position(address): value for address, value in waiting.items() if value is not None}
    return _widen(_insert(xml, new), list(new)) if new else xml


def _with_numbers(sheet: Sheet, results: Values) -> tuple[list[tuple[str, Repeats | None]], Values]:
    """The sheet in pieces, with the new numbers of its repeating rows; and the other results."""
    xml, at = sheet.xml(), 0
    others = {column: dict(cells) for column, cells in results.items()}
    pieces: list[tuple[str, Repeats | None]] = []
    for repeats in sheet.repeats:
        texts = split_at_values(xml[repeats.start : repeats.stop])
        for place, column in enumerate(repeats.number_columns):
            if column is None or not (cells := others.get(column)):
                continue
            places = range(2 * place + 1, len(texts), 2 * len(repeats.number_columns))
            for row, index in zip(repeats.rows, places, strict=True):
                if type(value := cells.get(row)) is float:
                    texts[index] = f"<v>{number_text(value)}</v>"
                    del cells[row]
        pieces += (xml[at : repeats.start], None), ("".join(texts), repeats)
        at = repeats.stop
    return [*pieces, (xml[at:], None)], others


def _by_address(values: Values) -> dict[str, Cell]:
    return {
        f"{column_letters(column)}{row}": value
        for column, cells in values.items()
        for row, value in cells.items()
    }


def _position(address: str) -> tuple[int, int]:
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]), column_number(letters)


def _insert(xml: str, new: Mapping[tuple[int, int], Cell]) -> str:
    xml = re.sub(r"<sheetData\s*/>", "<sheetData></sheetData>", xml, count=1)
    start, end = xml.index(">", xml.index("<sheetData")) + 1, xml.rindex("</sheetData")
    lead, *pieces = _ROW.split(xml[start:end])
    rows = {int(piece[8 : piece.index('"', 8)]): piece for piece in pieces}
    columns = [attributes(tag) for tag in re.findall(r"<col\b[^<>]*>", xml[:start])]
    styles = {
        column: spec["style"]
        for column in {column for _, column in new}
        for spec in columns
        if "style" in spec and int(spec.get("min", 0)) <= column <= int(spec.get("max", 0))
    }
    by_row: dict[int, dict[int, Cell]] = {}
    for (row, column), value in new.items():
        by_row.setdefault(row, {})[column] = value
    for row, values in by_row.items():
        rows[row] = _fill_row(rows.get(row, f'<row r="{row}"/>'), row, values, styles)
    return "".join((xml[:start], lead, *(rows[row] for row in sorted(rows)), xml[end:]))


def _fill_row(xml: str, row: int, values: dict[int, Cell], styles: dict[int, str]) -> str:
    """A new cell takes the style of its row or column, as one typed in Excel would."""
    tag = re.sub(r'\s+spans="[^"]*"|/$', "", xml.partition(">")[0])
    details = attributes(tag)
    row_style = details.get("s") if is_on(details.get("customFormat")) else None
    cells = {_position(found[1])[1]: found[0] for found in _CELL.finditer(xml)}
    for column, value in values.items():
        style = row_style or styles.get(column)
        address = f"{column_letters(column)}{row}"
        cells[column] = _cell(address, f' s="{style}"' if style else "", "", value)
    return f"{tag}>{''.join(cells[column] for column in sorted(cells))}</row>"


def _widen(xml: str, cells: list[tuple[int, int]]) -> str:
    """Readers that stream a sheet trust its stated dimension."""

    def widened(found: re.Match[str]) -> str:
        box: Box = parse_box(found[2]) or (1, 1, 1, 1)
        rows, columns = zip(box[:2], box[2:], *cells, strict=True)
        return found[1] + a1(min(rows), min(columns), max(rows), max(columns))

    return re.sub(r'(<dimension\s+ref=")([^"]*)', widened, xml, count=1)


def without_calculation_chain(workbook: WorkbookFile) -> dict[str, str | None]:
    """Excel calls a file damaged if the chain lists a cell with no formula; it can rebuild it."""
    package = workbook.package
    chain = next((part for kind, part in workbook.links.values() if kind == "calcChain"), None)
    if chain is None:
        return {}
    entry = re.compile(r"<((?:\w+:)?(?:Override|Relationship))\b[^<>]*calcChain[^<>]*>(?:</\1>)?")
    listings = ("[Content_Types].xml", links_part(package.main))
    return {chain: None} | {part: entry.sub("", package.text(part)) for part in listings}


def asking_for_calculation(workbook: WorkbookFile) -> dict[str, str | None]:
    """The workbook part, marked so that Excel computes on opening what pvsheet could not."""
    return _with_calculation_settings(workbook, "fullCalcOnLoad", ' fullCalcOnLoad="1"')


def marked_as_calculated(workbook: WorkbookFile) -> dict[str, str | None]:
    """The workbook part, marked so that Excel shows the saved results until a cell is edited."""
    current = f' calcId="{EXCEL_CALC_ID}"'
    return _with_calculation_settings(workbook, "fullCalcOnLoad|calcId", current)


def _with_calculation_settings(
    workbook: WorkbookFile, dropped: str, added: str
) -> dict[str, str | None]:
    before = workbook.package.text(workbook.package.main)
    xml = re.sub(rf"""\s+(?:{dropped})\s*=\s*["'][^"']*["']""", "", before)
    xml, found = re.subn(r"<(\w+:)?calcPr\b", rf"\g<0>{added}", xml, count=1)
    if not found:
        earlier = "(?:sheets|functionGroups|externalReferences|definedNames)"
        *_, last = re.finditer(rf"</(\w+:)?{earlier}\s*>|<(\w+:)?{earlier}\s*/>", xml)
        mark = f"<{last[1] or last[2] or ''}calcPr{added}/>"
        xml = xml[: last.end()] + mark + xml[last.end() :]
    return {} if xml == before else {workbook.package.main: xml}
