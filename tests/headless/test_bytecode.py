"""The compiled formulas that are kept from one run to the next."""

import os
import subprocess
import sys

import pytest

from pvsheet.headless.engine import bytecode
from pvsheet.headless.engine.bytecode import Store
from tests.headless.workbooks import build

# Prints the column's last value, and how many formulas Python had to compile.
SCRIPT = """
import sys
from pvsheet.headless import Book
compiled = []
sys.addaudithook(lambda event, given: event == "compile" and compiled.append(given[1]))
book = Book.open("a.xlsx")
book.calculate()
print(book.get("S!A40")[0][0], compiled.count("<formula>"))
"""


@pytest.fixture(autouse=True)
def _writes_bytecode(monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)


def saved(file, **entries):
    store = Store(file)
    for source, code in entries.items():
        store.add(source, code)
    store.save()
    return Store(file)


@pytest.mark.slow
def test_a_second_run_compiles_nothing_and_uses_its_own_workbooks_figures(tmp_path):
    def run(number, text):
        formula = f'=ROW()*{number}&"{text}"'
        (tmp_path / "a.xlsx").write_bytes(build({f"A{row}": formula for row in range(1, 41)}))
        env = os.environ | {"PYTHONPYCACHEPREFIX": str(tmp_path), "PYTHONDONTWRITEBYTECODE": ""}
        done = subprocess.run(
            [sys.executable, "-c", SCRIPT], cwd=tmp_path, env=env, capture_output=True, text=True
        )
        return done.stdout.split()

    assert run(987654, "secret") == ["39506160secret", "1"]
    assert run(2, "kWh") == ["80kWh", "0"]
    (file,) = tmp_path.rglob(bytecode.FILE.name)
    assert b"secret" not in file.read_bytes()
    assert b"987654" not in file.read_bytes()


@pytest.mark.parametrize(
    "harm",
    [lambda data: data[:-1], lambda data: data.replace(b"code", b"cold"), lambda data: b""],
    ids=["cut", "changed", "empty"],
)
def test_a_damaged_file_is_passed_over_and_replaced(tmp_path, harm):
    file = tmp_path / "kept.pyc"
    assert saved(file, a=b"code").take("a") == b"code"
    file.write_bytes(harm(file.read_bytes()))
    assert Store(file).take("a") is None
    assert saved(file, a=b"anew").take("a") == b"anew"


def test_another_pythons_file_is_passed_over(tmp_path, monkeypatch):
    saved(tmp_path / "kept.pyc", a=b"code")
    monkeypatch.setattr(bytecode, "MAGIC_NUMBER", b"\0\0\r\n")
    assert Store(tmp_path / "kept.pyc").take("a") is None


def test_what_was_used_longest_ago_makes_room(tmp_path, monkeypatch):
    monkeypatch.setattr(bytecode, "_MOST_BYTES", 10)
    store = saved(tmp_path / "kept.pyc", a=b"1111", b=b"2222")
    store.take("a")
    store.add("c", b"3333")
    store.save()
    assert list(map(Store(tmp_path / "kept.pyc").take, "abc")) == [b"1111", None, b"3333"]


def test_nothing_is_left_where_python_would_keep_no_bytecode(tmp_path, monkeypatch):
    (tmp_path / "in the way.pyc").mkdir()
    for file in (tmp_path / "absent" / "kept.pyc", tmp_path / "in the way.pyc"):
        assert saved(file, a=b"code").take("a") is None
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    saved(tmp_path / "kept.pyc", a=b"code")
    assert [path.name for path in tmp_path.iterdir()] == ["in the way.pyc"]
