"""Results as CSV, xlsx or Parquet. Workers encode blocks of rows; one writer joins them."""

import io
import marshal
import math
import re
import tempfile
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pvsheet.core.backups import MARKER
from pvsheet.core.errors import Refusal
from pvsheet.core.files import StrPath
from pvsheet.core.text import Text
from pvsheet.headless.vectors import Cause

_XLSX_ROWS = 1_048_575
_ROW_GROUP = 32_768
_FLOAT_FORMAT = "%.12g"  # beyond these lies only the rounding of sums
_LIKE_A_FORMULA = re.compile(r"\s*[-+=@]|[\t\r]")
_MAY_NEED_QUOTING = re.compile(r'[,;"\r\n]|\0[-+=@\s]')  # in cells joined by NUL
_NEGATIVE_NUMBER = re.compile(r"\s*-[0-9.,]*[0-9]([eE][-+]?[0-9]+)?\s*%?\s*")

_SUFFIX = Text(
    "{path}: grave os resultados como .csv, .xlsx ou .parquet.",
    "{path}: write the results as .csv, .xlsx or .parquet.",
)
_TOO_LONG = Text(
    "Uma aba comporta 1.048.575 linhas, e são {rows}. Grave como .csv ou .parquet.",
    "A sheet holds 1,048,575 rows, and there are {rows}. Write .csv or .parquet.",
)
_NO_ARROW = Text(
    "Parquet precisa do pyarrow. Instale-o (pip install pyarrow), ou grave como .csv.",
    "Parquet needs pyarrow. Install it (pip install pyarrow), or write .csv.",
)


class EncodedRows(NamedTuple):
    """The results of one chunk of cases: their counts, and their rows ready to be written."""

    rows: int
    failed: int
    warned: int
    errors: list[str]  # the first few
    data: bytes
    seconds: float = 0.0  # of processor time
    plain_seconds: Mapping[Cause, float] = {}  # the part that `--fast` spent case by case


Blocks = Callable[[], Iterable[bytes]]


def format_of(path: StrPath, rows: int, decimal_comma: bool) -> "Format":
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".xlsx", ".parquet"):
        raise Refusal(_SUFFIX.format(path=path))
    if suffix == ".xlsx" and rows > _XLSX_ROWS:
        raise Refusal(_TOO_LONG.format(rows=rows))
    if suffix == ".parquet" and find_spec("pyarrow") is None:
        raise Refusal(_NO_ARROW)
    return Format(suffix, decimal_comma)


@dataclass(frozen=True)
class Format:
    suffix: str
    decimal_comma: bool  # CSV as Excel has it in Brazil: `;`, `0,85` and a byte-order mark

    @property
    def typed(self) -> bool:
        return self.suffix != ".csv"

    def encode(self, columns: Sequence[Any]) -> bytes:
        if self.typed:
            return marshal.dumps([_plain_column(column) for column in columns])
        texts = [self._texts(column) for column in columns]
        lines = map(self._separator.join, zip(*texts, strict=True))
        return ("\r\n".join(lines) + "\r\n").encode(errors="replace")

    def write(self, path: Path, headers: Sequence[str], blocks: Blocks) -> None:
        if self.suffix == ".xlsx":
            _write_xlsx(path, headers, blocks)
        elif self.suffix == ".parquet":
            _write_parquet(path, headers, blocks)
        else:
            with path.open("wb") as file:
                file.write("\ufeff".encode() if self.decimal_comma else b"")
                file.write(self.encode([[header] for header in headers]))
                file.writelines(blocks())

    @property
    def _separator(self) -> str:
        return ";" if self.decimal_comma else ","

    def _texts(self, column: Any) -> list[str]:
        if _is_floats(column):
            finite = np.where(np.isfinite(column), column, np.nan) + 0.0  # and no -0
            if len(finite) > 1 and (np.isnan(finite).all() or (finite == finite[0]).all()):
                return self._texts(finite[:1]) * len(finite)
            joined = " ".join([_FLOAT_FORMAT] * len(column)) % tuple(finite.tolist())
            joined = joined.replace("nan", "")
            return (joined.replace(".", ",") if self.decimal_comma else joined).split(" ")
        if set(map(type, column)) == {str} and not _MAY_NEED_QUOTING.search(
            "\0" + "\0".join(column)
        ):
            return list(column)
        known: dict[str, str] = {}
        return [
            known.get(cell) or known.setdefault(cell, self._quoted(cell))
            if type(cell) is str
            else self._cell_text(_plain(cell))
            for cell in column
        ]

    def _cell_text(self, cell: Any) -> str:
        if cell is None:
            return ""
        if isinstance(cell, float):
            digits = (
                f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e16 else _FLOAT_FORMAT % cell
            )
            return digits.replace(".", ",") if self.decimal_comma else digits
        if isinstance(cell, bool):
            return "TRUE" if cell else "FALSE"
        return cell[0] if isinstance(cell, tuple) else self._quoted(str(cell))

    def _quoted(self, text: str) -> str:
        """A spreadsheet would run a text that starts like a formula; an apostrophe stops that."""
        if _LIKE_A_FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text):
            text = "'" + text
        # Both separators are quoted, since a spreadsheet splits at the one of its own locale.
        if ";" in text or '"' in text or "\n" in text or "\r" in text or self._separator in text:
            return '"' + text.replace('"', '""') + '"'
        return text


def _is_floats(column: Any) -> bool:
    return isinstance(column, np.ndarray) and column.dtype.kind == "f"


def _plain(cell: Any) -> Any:
    """None, a bool, int, float or str, or a date as a tuple of its ISO text."""
    cell = cell.item() if isinstance(cell, np.generic) else cell
    if isinstance(cell, float | Decimal):
        return float(cell) + 0.0 if math.isfinite(cell) else None
    if isinstance(cell, date):
        return (cell.isoformat().removesuffix("T00:00:00"),)
    if cell is None or isinstance(cell, int):
        return cell
    return str(cell) or None


def _plain_column(column: Any) -> list[Any]:
    if _is_floats(column):
        return np.where(np.isfinite(column), column + 0.0, np.array(None)).tolist()
    return [cell or None if type(cell) is str else _plain(cell) for cell in column]


class _ZipSink(io.FileIO):
    """Keeps a failure for later: a zip that cannot close prints a traceback as it is collected."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        rest = memoryview(data)
        try:
            while rest and not self.failure:
                rest = rest[super().write(rest) :]
        except OSError as error:
            self.failure = error
        return len(data)


@contextmanager
def _streamed_workbook(path: Path) -> Iterator[Any]:
    """A write that fails raises its OSError, and leaves no temporary file or half-closed zip."""
    import xlsxwriter
    from xlsxwriter.exceptions import FileCreateError

    with (
        _ZipSink(path, "w") as file,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
    ):
        options = {"constant_memory": True, "tmpdir": folder}
        book = xlsxwriter.Workbook(file, options)
        try:
            yield book
            book.close()
        except FileCreateError as error:
            traceback.clear_frames(error.args[0].__traceback__)  # closes the zip while it can be
            raise error.args[0] from None
        finally:
            for sheet in book.worksheets():
                with suppress(OSError):
                    sheet.row_data_fh.close()
    if file.failure:
        raise file.failure


def _write_xlsx(path: Path, headers: Sequence[str], blocks: Blocks) -> None:
    from pvsheet.layout.literal import write_text
    from pvsheet.layout.style import STYLES

    with _streamed_workbook(path) as book:
        book.set_properties({"subject": MARKER, "author": "pvsheet"})
        sheet = book.add_worksheet("pvsheet")
        heading = book.add_format({**STYLES["section"], "quote_prefix": True})
        literal = book.add_format({"quote_prefix": True})
        day, moment = (book.add_format({"num_format": number}) for number in (14, 22))
        for column, header in enumerate(headers):
            sheet.set_column(column, column, min(max(len(header) + 4, 13), 40))
            write_text(sheet, 0, column, header, heading)
        row = 0
        for block in blocks():
            for cells in zip(*marshal.loads(block), strict=True):
                row += 1
                for column, cell in enumerate(cells):
                    if type(cell) is float:
                        sheet.write_number(row, column, cell)
                    elif type(cell) is tuple:
                        when = datetime.fromisoformat(cell[0]).replace(tzinfo=None)
                        sheet.write_datetime(row, column, when, moment if "T" in cell[0] else day)
                    elif type(cell) is str or (type(cell) is int and abs(cell) >= 1e15):
                        look = literal if _LIKE_A_FORMULA.match(str(cell)) else None
                        write_text(sheet, row, column, str(cell), look)
                    elif cell is not None:
                        sheet.write(row, column, cell)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, row, len(headers) - 1)


def _write_parquet(path: Path, headers: Sequence[str], blocks: Blocks) -> None:
    """A column has one type for the whole file, so the blocks are read twice."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    seen: list[set[type]] = [set() for _ in headers]
    for block in blocks():
        for types, cells in zip(seen, marshal.loads(block), strict=True):
            types.update(map(type, cells))
    kinds = [_arrow_kind(types - {type(None)}) for types in seen]
    kinds[-2:] = ["string", "string"]  # warnings and error, even where there is none
    schema = pa.schema(zip(headers, map(pa.type_for_alias, kinds), strict=True))

    def tables() -> Iterator[Any]:
        for block in blocks():
            columns = zip(marshal.loads(block), kinds, strict=True)
            yield pa.table([_for_arrow(cells, kind) for cells, kind in columns], schema=schema)

    with pq.ParquetWriter(path, schema) as writer:
        waiting, rows = [], 0
        for table in tables():
            waiting.append(table)
            if (rows := rows + len(table)) >= _ROW_GROUP:
                writer.write_table(pa.concat_tables(waiting))
                waiting, rows = [], 0
        if waiting:
            writer.write_table(pa.concat_tables(waiting))


def _arrow_kind(types: set[type]) -> str:
    alone = {int: "int64", bool: "bool", tuple: "timestamp[us]"}
    if len(types) == 1 and (kind := alone.get(next(iter(types)))):
        return kind
    return "float64" if types <= {int, float} else "string"


def _for_arrow(cells: list[Any], kind: str) -> list[Any]:
    if kind == "string":
        return [c if c is None else c[0] if type(c) is tuple else str(c) for c in cells]
    if kind.startswith("timestamp"):
        return [cell and datetime.fromisoformat(cell[0]) for cell in cells]
    return cells
