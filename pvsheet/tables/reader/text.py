"""Delimited text: its encoding, and its rows under a given delimiter."""

import codecs
import csv
import re
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import Any

from pvsheet.core import unreadable
from pvsheet.core.errors import Refusal
from pvsheet.core.text import Text
from pvsheet.tables.reader import formats

DELIMITERS = "\t;|,"  # in a tie the first wins: a comma is the likeliest to be part of a cell
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_ACCENT = re.compile("Ã[¡-º]")  # how á to ú in UTF-8 read as Windows-1252
_UNKNOWN_ENCODING = Text(
    "“{encoding}” não é uma codificação conhecida. Use, por exemplo, utf-8 ou cp1252.",
    "“{encoding}” is not a known encoding. Use, for example, utf-8 or cp1252.",
)
_UNDECODABLE = Text(
    "{name}, linha {row}: o texto não está em {encoding}, ou mistura codificações. "
    "Salve o arquivo como “CSV UTF-8”, ou indique a codificação com --encoding.",
    "{name}, row {row}: the text is not in {encoding}, or mixes encodings. "
    "Save the file as “CSV UTF-8”, or name its encoding with --encoding.",
)
_OPEN_QUOTE = Text(
    "{name}, linha {row}: umas aspas se abrem e não se fecham. Feche-as ou apague-as; "
    "se esta é a última linha, o arquivo está truncado.",
    "{name}, row {row}: a quotation mark opens and does not close. Close or delete it; "
    "if this is the last row, the file is truncated.",
)
_LONG_CELL = Text(
    "{name}, linha {row}: uma célula é longa demais. Confira se falta fechar aspas.",
    "{name}, row {row}: a cell is too long. Check for a quotation mark left open.",
)
_BINARY = Text("um arquivo binário ou danificado", "a binary or damaged file")
_IN_A_LINE = Text("bytes por linha", "bytes a line")


def find_encoding(path: Path, given: str | None) -> str:
    """An encoding that decodes the whole file, which is also held to the limits here."""
    with path.open("rb") as file:
        start = file.read(4096)
    marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
    if given:
        try:
            "a".encode(given)
        except (LookupError, ValueError):
            raise Refusal(_UNKNOWN_ENCODING.format(encoding=given)) from None
    if known := marked or given:
        candidates = [known]
    elif max(start[::2].count(0), start[1::2].count(0)) > len(start) / 3:
        candidates = ["utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"]
    else:
        candidates = ["utf-8", "cp1252"]
    failed = []
    for encoding in candidates:
        row = _first_bad_row(path, encoding, guessed=not known)
        if row is None:
            return encoding
        failed.append(row)
    names = " / ".join(name.removesuffix("-sig") for name in candidates)
    raise Refusal(_UNDECODABLE.format(name=path, row=max(failed), encoding=names))


def _first_bad_row(path: Path, encoding: str, guessed: bool) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    suspect = _UTF8_ACCENT if guessed and encoding == "cp1252" else None
    strict = codecs.getincrementaldecoder(encoding)()
    rows = unbroken = 0
    with path.open("rb") as file:
        while chunk := file.read(formats.LINE_BYTES // 8):
            try:
                text = decoder.decode(chunk)
            except UnicodeError:  # UTF-16 without its byte-order mark
                return 1
            if "\0" in text:
                raise Refusal(formats.NOT_A_TABLE.format(name=path, what=_BINARY))
            try:
                strict.decode(chunk)
            except UnicodeError:
                return rows + _line_ends(text[: max(text.find("\ufffd"), 0)]) + 1
            if suspect and (found := suspect.search(text)):
                return rows + _line_ends(text[: found.start()]) + 1
            ends = _line_ends(text)
            rows, unbroken = rows + ends, 0 if ends else unbroken + len(chunk)
            formats.require(rows - 1, formats.ROWS, formats.IN_ROWS, path)
            formats.require(unbroken, formats.LINE_BYTES, _IN_A_LINE, path)
    if not strict.getstate()[0]:
        return None
    if encoding == "utf-8" and guessed:  # perhaps a last letter in Windows-1252
        return rows + 1
    raise Refusal(unreadable.TRUNCATED.format(name=path))


def _line_ends(text: str) -> int:
    return text.count("\n") or text.count("\r")


def records(
    path: Path, encoding: str, delimiter: str
) -> Generator[tuple[int, list[Any]], None, None]:
    """Every row, with the number of the line on which it starts."""
    last = ""

    def remembered(lines: Iterator[str]) -> Iterator[str]:
        nonlocal last
        last = next(lines, "").lstrip("\ufeff")
        yield "" if re.fullmatch(r'"?sep=.?"?[;,\t]*\s*', last, re.IGNORECASE) else last
        for last in lines:
            yield last.rstrip("\x1a")  # DOS ends a file so

    with path.open(encoding=encoding, newline="") as file:
        spelling: dict[str, Any] = {"delimiter": delimiter, "skipinitialspace": True}
        reader = csv.reader(remembered(file), strict=True, **spelling)
        number = 1
        while True:
            try:
                for cells in reader:
                    yield number, cells
                    number = reader.line_num + 1
                return
            except csv.Error as error:
                if "limit" in str(error):
                    raise Refusal(_LONG_CELL.format(name=path, row=number)) from None
                # A stray quote must not swallow rows. In one row, as in `"a" ;`, it is harmless.
                if reader.line_num != number or "end of data" in str(error):
                    raise Refusal(_OPEN_QUOTE.format(name=path, row=number)) from None
                yield number, next(csv.reader([last], **spelling))
                number += 1
