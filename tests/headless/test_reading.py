"""Files as other programs spell them, files that are not workbooks, and the limits."""

import random
import re
import subprocess
import sys

import pytest

from pvsheet.core.errors import Refusal
from pvsheet.headless import Book, limits
from tests.headless.workbooks import SHEET, build, column, edited, parts, with_rows, zipped

OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
PLAIN = build({"A1": 2, "B1": "é & b", "A2": "=A1*2&B1"})


def respelt(change):
    contents = parts(PLAIN)
    names = (SHEET, "xl/sharedStrings.xml", "xl/workbook.xml")
    return zipped(contents | {name: change(contents[name].decode()) for name in names})


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub(r">(?=<[^/])", ">\n  ", xml),
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: re.sub(r'<c (r="\w+") (t="s")', r"<c \2 \1", xml),
        lambda xml: xml.replace('"', "'"),
        lambda xml: xml.replace("UTF-8", "UTF-16").encode("utf-16"),
        lambda xml: "\ufeff" + xml.replace("é", "&#233;"),
        lambda xml: xml.replace("é &amp; b", "<![CDATA[é & b]]>").replace(
            "<row ", "<!-- <c/> --><row "
        ),
        lambda xml: xml.replace(
            "<t>é &amp; b</t>", "<r><t>é</t></r><r><t> &amp; b</t></r><rPh><t>x</t></rPh>"
        ),
        lambda xml: xml.replace('t="s"><v>0</v>', 't="inlineStr"><is><t>é &amp; b</t></is>'),
    ],
    ids=["prefix", "indent", "no_r", "order", "quotes", "utf16", "bom", "cdata", "rich", "inline"],
)
def test_equivalent_xml_is_read_and_written_alike(change):
    book = Book.from_bytes(respelt(change))
    assert book.get("S!A1:B1") == [[2, "é & b"]]
    book.set("S!A1:A1", 3)
    book.set("S!C2", 1)
    assert column(Book.from_bytes(book.to_bytes()), "A2:C2") == ["6é & b", None, 1]


def test_iso_dates():
    rows = '<row r="1"><c r="A1" t="d"><v>2024-02-29T18:00:00Z</v></c></row>'
    assert Book.from_bytes(with_rows(rows)).get("S!A1") == [[45351.75]]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b"a;b\n1;2\n", "not an .xlsx"),
        (OLE, "old .xls"),
        (OLE + "EncryptedPackage".encode("utf-16-le"), "password"),
        (zipped({"mimetype": "application/vnd.oasis", "content.xml": "<a/>"}), r"\.ods"),
        (edited(PLAIN, "_rels/.rels", "workbook.xml", "workbook.bin"), r"\.xlsb"),
        (zipped({"notes.txt": "hello"}), "not an .xlsx"),
        (PLAIN[:-200], "truncated"),
        (edited(PLAIN, SHEET, "</worksheet>", ""), "damaged.*sheet1"),
        (edited(PLAIN, SHEET, "<v>2</v>", "<v>two</v>"), "damaged.*sheet1"),
        (edited(PLAIN, SHEET, "<v>2</v>", "<v>2"), "damaged.*sheet1"),
        (edited(PLAIN, SHEET, "<v>0</v>", "<v>9</v>"), "damaged.*sheet1"),
        (edited(PLAIN, "xl/workbook.xml", "</sheets>", ""), "damaged.*workbook"),
        (
            edited(PLAIN, "xl/sharedStrings.xml", "<sst", '<!DOCTYPE a [<!ENTITY b "c">]><sst'),
            "entit",
        ),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_unreadable_file_refusal_names_the_cause(data, words):
    with pytest.raises(Refusal, match=f"casa.xlsx.*{words}"):
        Book.from_bytes(data, name="casa.xlsx").calculate()


def test_missing_file_folder_and_locale(tmp_path):
    for path, words in [(tmp_path / "no.xlsx", "does not exist"), (tmp_path, "folder")]:
        with pytest.raises(Refusal, match=words):
            Book.open(path)
    with pytest.raises(Refusal, match="pt-BR or en-US"):
        Book.from_bytes(PLAIN, locale="fr")


@pytest.mark.slow
def test_a_flipped_byte_is_refused_or_harmless():
    draw, refused = random.Random(0), 0
    for _ in range(400):
        data = bytearray(PLAIN)
        data[draw.randrange(len(data))] ^= 1 << draw.randrange(8)
        try:
            book = Book.from_bytes(bytes(data))
            book.to_bytes()
        except Refusal:
            refused += 1
        else:
            assert column(book, "A2") == ["4é & b"]
    assert refused > 50


@pytest.mark.parametrize(
    "limit", ["CELLS", "FORMULAS", "FORMULA_RUNS", "SHAPES", "SLOTS", "LINKS", "PARTS"]
)
def test_each_limit_refuses(monkeypatch, limit):
    data = build({"A1": 1, "A2": "=A1", "A3": "=A2+A1", "B9": "=SUM(A1:A3)"})
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(Refusal, match="too big: the limit is 2 "):
        Book.from_bytes(data).calculate()


@pytest.mark.slow
def test_formulas_that_would_take_for_ever_are_reported():
    names = {"n_0": "=1", "self": "=self+1"} | {f"n_{i + 1}": f"=n_{i}+n_{i}" for i in range(60)}
    cells = {"A1": "=n_60", "A2": "=self", "A3": "=SUMPRODUCT(T!A:Z*1)", "T!A1": "a" * 3000}
    cells |= {"A4": "=SUM(SEQUENCE(1E+6,1E+6))", "A5": '=REPT("ab",1E+9)'}
    cells |= {"A6": f'=COUNTIF(T!A1,"{"*a" * 40}*b")'}
    book = Book.from_bytes(build(cells, names))
    assert [p.kind for p in book.calculate()] == ["limit", "unsupported", "limit", "limit"]
    assert column(book, "A5:A6") == ["#VALUE!", 0]


def test_a_lone_argument_counts_as_a_level_of_nesting():
    def problems(calls):
        book = Book.from_bytes(build({"A1": "=" + "IF(1," * calls + "1" + ")" * calls}))
        return [problem.kind for problem in book.calculate()]

    assert (problems(99), problems(100)) == ([], ["limit"])


def test_the_deepest_and_longest_formulas_that_excel_allows():
    nested = "IF(B1>0,1+" * 64 + "1" + ",0)" * 64
    cells = {f"A{row}": "=" + nested.replace("B1", "$B$1") for row in range(1, 31)}
    book = Book.from_bytes(build(cells | {"B1": 1, "C1": "=" + "+".join(["B1"] * 2700)}))
    assert book.calculate() == []
    assert column(book, "A1:C1") == [65, 1, 2700]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
@pytest.mark.parametrize("kind", ["padding", "far_cells"])
def test_refusal_under_a_1_gb_cap(tmp_path, kind):
    if kind == "padding":
        data = zipped(parts(PLAIN) | {"xl/media/a.bin": bytes(limits.UNPACKED_MB * 1_000_001)})
    else:
        cells = "".join(
            f'<c r="{a}{b}1048576"><v>1</v></c>' for a in "ABCDEFGHIJ" for b in "ABCDEFGHIJKLMNOP"
        )
        data = with_rows(f'<row r="1048576">{cells}</row>')
    (tmp_path / "a.xlsx").write_bytes(data)
    script = """import resource; resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
from pvsheet.headless import check; check('a.xlsx')"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert "Refusal: The workbook is too big" in done.stderr


@pytest.mark.parametrize("odd", [None, 7, "text", True, '=A1&"<"', "=A20*3", "=1/0"])
@pytest.mark.parametrize("usual", [1.5, "sol", "=A{row}*2", '=IF(A{row}<2,"<&",T!A{row})', "=1"])
def test_one_odd_cell_in_a_long_column_is_not_taken_for_its_neighbours(usual, odd):
    given = {row: usual.format(row=row) if type(usual) is str else usual for row in range(1, 41)}
    given[20] = odd
    cells = {f"B{row}": cell for row, cell in given.items() if cell is not None}
    book = Book.from_bytes(build(cells | {"T!A1": 0}))
    read = zip(book.formulas("S!B1:B40"), book.get("S!B1:B40"), strict=True)
    assert [formula or cell for (formula,), (cell,) in read] == list(given.values())
