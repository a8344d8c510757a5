import csv
import io
import subprocess
import sys
import tracemalloc
import zipfile
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pvsheet.core.cells import NA
from pvsheet.core.errors import Refusal
from pvsheet.core.parse import parse_number
from pvsheet.importing import sources
from pvsheet.tables.reader import formats as reader_formats
from pvsheet.tables.reader import open_table
from tests.saving import save_ods, save_xlsx

OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


@pytest.fixture
def table(tmp_path):
    def opened(content, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return open_table(path, **options)

    return opened


def zipped(parts):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


@given(
    st.lists(
        st.tuples(st.text('aãÉç,;"\n -', max_size=8).map("São{}x".format), st.integers(0, 10**7)),
        min_size=1,
        max_size=6,
    ),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    st.sampled_from(",;\t|"),
    st.sampled_from(",."),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from([[], [["Relatório, 2026"], []], [["Título", ""], ["", ""]]]),
    st.sampled_from([(), ("municipio", "preco")]),
)
def test_every_way_of_saving_gives_the_same_table(
    tmp_path_factory, rows, encoding, delimiter, mark, ending, title, expected
):
    writer = csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator=ending)
    writer.writerows([*title, ["MUNICÍPIO", "Preço (R$)"]])
    for name, cents in rows:
        writer.writerows([[name, f"R$ {cents // 100}{mark}{cents % 100:02}"], ["", ""]])
    path = tmp_path_factory.getbasetemp() / "saved.csv"
    path.write_bytes(text.getvalue().encode(encoding))
    file = open_table(path, expected=expected)
    assert (file.headers, file.mark, file.count) == (["MUNICÍPIO", "Preço (R$)"], mark, len(rows))
    read = [(name, round(parse_number(price) * 100)) for _, (name, price) in file.rows()]
    assert read == rows


def test_rows_keep_their_numbers_and_are_padded_or_left_longer(table):
    file = table("sep=;\rTitle\r\ra;b;c;\r1;2;3;\r\r4\r5;6;7;8\r")
    assert list(file.rows()) == [(5, ["1", "2", "3"]), (7, ["4", None, None]), (8, list("5678"))]


def test_an_unquoted_decimal_comma_widens_a_row_that_ends_in_a_blank(table):
    rows = list(table("a,b,c\nx,1,\ny,2,\nz,0,85,\n").rows())
    assert [len(cells) for _, cells in rows] == [3, 3, 4]


def test_one_column_of_decimal_commas(table):
    file = table("consumo\n450,5\n300,25\n")
    assert [cells for _, cells in file.rows()] == [["450,5"], ["300,25"]]


def test_a_header_name_among_the_values_is_not_taken_for_the_header(table):
    assert table("a,b\nx,1\nprice,2\n", expected=["price"]).headers == ["a", "b"]


def test_the_decimal_mark_is_judged_from_the_whole_file(table):
    body = "a;b\n" + "x;1.234\n" * 30_000
    assert table(body).mark is None
    assert table(body + "x;0,5\n").mark == ","
    assert table(body + "x;0,5\nx;0.5\n").mark is None
    assert table(body, decimal=".").mark == "."


def test_a_late_accent_decides_the_encoding(table):
    file = table(b"a;b\n" + b"x;1\n" * 50_000 + "2;Amapá".encode("cp1252"))
    assert list(file.rows())[-1] == (50_002, ["2", "Amapá"])


@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r"])
def test_text_in_no_known_encoding_is_refused_by_its_row(table, end):
    with pytest.raises(Refusal, match="row 3:"):
        table(end.join([b"a;b", b"x;1", b"\x81;2", b"y;3"]))


def test_a_sheet_gives_native_values_and_is_found_by_its_headers(table):
    rows = [["Title"], [], ["Day", "Rate"], [datetime(2027, 3, 1), 0.18], ["#N/A", "1,5"]]
    content = workbook(Notes=[["a", "b"], [1, 2]], Cenários=rows)
    file = table(content, expected=["rate"])
    assert list(file.rows()) == [(4, [datetime(2027, 3, 1), 0.18]), (5, [NA, "1,5"])]
    assert (file.mark, table(content).headers) == (",", ["a", "b"])
    assert table(content, sheet="cenarios").headers == ["Day", "Rate"]
    with pytest.raises(Refusal, match="Notes, Cenários"):
        table(content, sheet="x")


def test_parquet(table, monkeypatch):
    pa = pytest.importorskip("pyarrow", reason="Parquet is an extra")
    from pyarrow import parquet

    columns = {"a": pa.array([0.1, float("nan"), None], pa.float32()), "b": ["x", "y", None]}
    parquet.write_table(pa.table(columns), data := io.BytesIO())
    assert list(table(data.getvalue()).rows()) == [(1, [0.1, "x"]), (2, [None, "y"])]
    with pytest.raises(Refusal, match="truncated"):
        table(data.getvalue()[:-20])
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(Refusal, match="pip install pyarrow"):
        table(data.getvalue())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"\n;;\n", "no row"),
        (OLE, r"old \.xls"),
        (OLE + "EncryptedPackage".encode("utf-16-le"), "password"),
        (zipped({"content.xml": "<"}), "damaged"),
        (zipped({"xl/workbook.bin": ""}), r"\.xlsb"),
        (zipped({"data.csv": "a"}), "Extract"),
        (zipped({"xl/workbook.xml": "<"}), "damaged"),
        (zipped({"xl/a.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "entities"),
        (workbook(A=[["a"], [1]])[:-200], "truncated"),
        (workbook(A=[["a", "b"], [1, "=A2*2"]]), "A!B2 was saved without its result"),
        ("a;b\n1;2\n".encode("utf-16")[:-1], "truncated"),
        (zipped({"xl/sharedStrings.xml": "<si><t>a</t></si>" * 1_200_000}), "elements of text"),
        (b"%PDF-1.7", "PDF"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"\x01\x02\x03\x00binary", "binary"),
        (b'a;b\n1;2\n"3;4\n5;6\n', "row 3: a quotation mark"),
        (b'a;b\n"1;2\n3;4\n"5;6\n7;8\n', "row 2: a quotation mark"),
        (b'"a";"b"\n"1";"58,8', "truncated"),
        ("a;b\nSão;1\n".encode() + "São;2\n".encode("cp1252"), "row 3.*mixes encodings"),
        (b"a," * 2_000_000, "bytes a line"),
        (b"a," * 2_001, "2,000 columns"),
        (b"a\n" * 5_000_002, "5,000,000 rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_is_refused_with_its_cause(table, content, words):
    with pytest.raises(Refusal, match=words):
        table(content)


@pytest.mark.slow
@pytest.mark.thorough
def test_memory_does_not_grow_with_the_rows(tmp_path):
    def peak(count):
        path = tmp_path / "rows.csv"
        path.write_text("id;x\n" + "".join(f"{n};{n},5\n" for n in range(count)))
        tracemalloc.start()
        assert sum(1 for _ in open_table(path).rows()) == count
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(80_000) < 1.3 * peak(20_000)


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")
@pytest.mark.slow
def test_files_past_the_limits_are_refused_under_a_memory_cap(tmp_path):
    import resource

    with (tmp_path / "huge.csv").open("wb") as file:
        file.write(b"a;b\n")
        file.truncate(2 * 10**9)  # sparse: it takes no disk
    with (
        zipfile.ZipFile(tmp_path / "huge.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zip_,
        zip_.open("xl/worksheets/sheet1.xml", "w") as part,
    ):
        for _ in range(reader_formats.UNPACKED_MB + 1):
            part.write(b" " * 10**6)
    for name, words in (("huge.csv", "1,000 MB"), ("huge.xlsx", "200 MB once unpacked")):
        done = subprocess.run(
            [sys.executable, "-m", "pvsheet", "import", tmp_path / name],
            capture_output=True,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
        )
        assert (done.returncode, words in done.stderr) == (2, True), done.stderr


@pytest.mark.parametrize(
    ("text", "mark"),
    [
        ("a;b\n1.250;8.8\n", None),
        ("a;b\n1.250;8.8\n450;3.3\n", ","),
        ("a;b\n1.250;x\n450;y\n", ","),
        ("a;b\n1.250;8,8\n", ","),
        ("a;b\n1.250;8.8\n450.5;3.3\n", None),
        ("a;b\n1.250;x\n0.125;y\n", "."),
        ("a,b\n1.250,8.8\n", "."),
        ("a,b\n1.250,8.8\n450,3.3\n", None),
        ("a;b\n1,250;8,8\n450;3,3\n", None),
        ("a;b\n" + "1,250;x\n12,500;y\n" * 500, ","),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_column_shows_its_own_mark_or_is_in_doubt(table, text, mark):
    assert table(text).mark_of(0) == mark
    assert table(text, decimal=".").mark_of(0) == "."


def test_an_ods_sheet_gives_native_values(tmp_path):
    rows = [["Title"], [], ["Day", "Rate"], [datetime(2027, 3, 1), 0.18], ["", "a & b"]]
    file = open_table(save_ods(tmp_path / "table.ods", rows), expected=["rate"])
    assert list(file.rows()) == [(4, [datetime(2027, 3, 1), 0.18]), (5, [None, "a & b"])]


@pytest.mark.slow
def test_an_unknown_sheet_is_refused_by_its_first_rows(tmp_path):
    """Past row 1,000 both the sheet and its texts are spoilt, so reading on would say so."""
    rows = [
        f'<row><c t="s"><v>{n}</v></c><c><v>{n}</v></c></row>'
        if n
        else '<row><c t="s"><v>0</v></c></row>'
        for n in range(150_000)
    ]
    texts = [f"<si><t>item {n}</t></si>" for n in range(150_000)]
    rows[1000] = texts[1000] = "<"
    space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    with zipfile.ZipFile(save_xlsx(tmp_path / "small.xlsx", [["a"]])) as small:
        parts = {name: small.read(name) for name in small.namelist()}
    parts["xl/sharedStrings.xml"] = f"<sst {space}>{''.join(texts)}</sst>"
    parts["xl/worksheets/sheet1.xml"] = (
        f"<worksheet {space}><sheetData>{''.join(rows)}</sheetData></worksheet>"
    )
    (path := tmp_path / "large.xlsx").write_bytes(zipped(parts))
    with pytest.raises(Refusal, match="not a file that pvsheet recognises"):
        sources.read(path)
    with pytest.raises(Refusal, match="damaged"):
        open_table(path)
