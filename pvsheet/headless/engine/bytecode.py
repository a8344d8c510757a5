"""Keeps compiled formulas from one run to the next, where and when Python keeps modules' bytecode.

An entry is found by its whole source, so it cannot go stale. A source holds only the form of a
formula, and none of a workbook's names, texts or numbers.
"""

import atexit
import marshal
import os
import sys
import zlib
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import MAGIC_NUMBER, cache_from_source
from pathlib import Path
from types import CodeType

FILE = Path(cache_from_source(str(Path(__file__).with_name("compiled_formulas.py"))))
_MOST_BYTES = 4_000_000  # about twice what the six studies need


@lru_cache(maxsize=4096)
def function_code(source: str) -> CodeType:
    """The code of the one function that `source` defines."""
    if kept := _store().take(source):
        return marshal.loads(kept)
    constants = compile(source, "<formula>", "exec").co_consts
    code = next(constant for constant in constants if isinstance(constant, CodeType))
    _store().add(source, marshal.dumps(code))
    return code


class Store:
    """Bytecode by source, the most recently used last. Any fault of its file only costs time."""

    def __init__(self, file: Path) -> None:
        self._file, self._added = file, 0
        self._entries: dict[str, bytes] = {}
        with suppress(OSError):
            header, content = (data := file.read_bytes())[:8], data[8:]
            if header == _header(content):
                self._entries = marshal.loads(content)

    def take(self, source: str) -> bytes | None:
        if code := self._entries.pop(source, None):
            self._entries[source] = code
        return code

    def add(self, source: str, code: bytes) -> None:
        if self._added < _MOST_BYTES:
            self._entries[source] = code
            self._added += len(source) + len(code)

    def save(self) -> None:
        if not self._added or sys.dont_write_bytecode:
            return
        entries, size = list(self._entries.items()), 0
        kept = []
        while entries and (size := size + sum(map(len, entries[-1]))) <= _MOST_BYTES:
            kept.append(entries.pop())
        content = marshal.dumps(dict(reversed(kept)))
        scratch = self._file.with_name(f"{os.urandom(6).hex()}.pyc")
        with suppress(OSError):
            try:
                scratch.write_bytes(_header(content) + content)
                scratch.replace(self._file)
            finally:
                scratch.unlink(missing_ok=True)


@cache
def _store() -> Store:
    store = Store(FILE)
    atexit.register(store.save)
    return store


def _header(content: bytes) -> bytes:
    return MAGIC_NUMBER + zlib.crc32(content).to_bytes(4)
