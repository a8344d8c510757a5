"""Rows that repeat are read and patched by their pattern. openpyxl says what the file holds."""

import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pvsheet.core.errors import Refusal
from pvsheet.headless import Book, limits
from tests.headless.workbooks import SHEET, build, column, parts, with_rows

ROWS = 60
# What a cell of a column may be. {r} is its row, and {up} the one above.
KINDS = [
    '<c r="{c}{r}"><v>{r}.5</v></c>',
    '<c r="{c}{r}" t="n"><v>-{r}E-2</v></c>',
    '<c r="{c}{r}" s="0"/>',
    '<c r="{c}{r}"><v></v></c>',
    '<c r="{c}{r}" t="b"><v>1</v></c>',
    '<c r="{c}{r}" t="inlineStr"><is><t>same</t></is></c>',
    '<c r="{c}{r}" t="inlineStr"><is><t>row {r}</t></is></c>',
    '<c r="{c}{r}"><f>A{r}*2</f><v>{r}</v></c>',
    '<c r="{c}{r}"><f>A{up}+$A$2+SUM(A$1:A{r})</f><v>7</v></c>',
    '<c r="{c}{r}"><f>A30+1</f><v/></c>',
    '<c r="{c}{r}"><f>{r}+SUM({{1,2}})</f><v>0</v></c>',
    '<c r="{c}{r}" t="str"><f>IF(A{r}&lt;30,"a&amp;b",A{r})</f><v>x &amp; {r}</v></c>',
    '<c r="{c}{r}" t="str"><f>"A{r}"</f><v></v></c>',
    "",
]
COLUMNS = "BCD"
sheets = st.tuples(
    st.tuples(*[st.sampled_from(KINDS)] * len(COLUMNS)),
    st.dictionaries(
        st.tuples(st.integers(2, ROWS), st.sampled_from(COLUMNS)),
        st.sampled_from(KINDS),
        max_size=3,
    ),
    st.sets(st.integers(3, ROWS - 1), max_size=2),
)


def ledger(usual, odd=None, missing=()):
    """Column A holds each row's number."""
    rows = []
    for row in (row for row in range(2, ROWS + 1) if row not in missing):
        kinds = dict(zip(COLUMNS, usual, strict=False))
        kinds |= {c: kind for (at, c), kind in (odd or {}).items() if at == row}
        cells = "".join(kind.format(c=c, r=row, up=row - 1) for c, kind in kinds.items())
        rows.append(f'<row r="{row}"><c r="A{row}"><v>{row}</v></c>{cells}</row>')
    return with_rows("".join(rows))


def by_openpyxl(data, data_only):
    sheet = openpyxl.load_workbook(io.BytesIO(data), data_only=data_only).active
    return [[cell.value for cell in row] for row in sheet[f"A1:D{ROWS}"]]


def without_empty_texts(rows):
    return [[None if cell == "" else cell for cell in row] for row in rows]


@settings(max_examples=60)
@given(sheets)
def test_a_sheet_is_read_as_openpyxl_reads_it(sheet):
    data = ledger(*sheet)
    book, area = Book.from_bytes(data), f"S!A1:D{ROWS}"
    assert without_empty_texts(book.get(area)) == by_openpyxl(data, True)
    formulas = [[c if str(c)[0] == "=" else None for c in row] for row in by_openpyxl(data, False)]
    assert book.formulas(area) == formulas


@settings(max_examples=60)
@given(sheets, st.integers(2, ROWS), st.sampled_from("ABC"), st.sampled_from([0.25, "t", None]))
def test_what_is_saved_is_what_was_calculated(sheet, row, letter, value):
    data = ledger(*sheet)
    book = Book.from_bytes(data, locale="en-US")
    book.set(f"S!{letter}{row}", value)
    saved = book.to_bytes()
    cells = [[getattr(c, "code", c) for c in line] for line in book.get(f"S!A1:D{ROWS}")]
    assert by_openpyxl(saved, True) == without_empty_texts(cells)
    expected = by_openpyxl(data, False)
    expected[row - 1]["ABC".index(letter)] = value
    assert by_openpyxl(saved, False) == expected


def test_most_of_a_ledger_is_taken_by_its_pattern_and_only_changed_numbers_are_rewritten():
    data = ledger([KINDS[1], '<c r="{c}{r}"><f>A{r}*2</f><v>8.0E1</v></c>'])
    book = Book.from_bytes(data)
    assert sum(len(repeats.rows) for repeats in book._workbook.sheets["S"].repeats) > 45
    saved = book.to_bytes()
    assert column(Book.from_bytes(saved), f"C2:C{ROWS}") == list(range(4, 2 * ROWS + 1, 2))
    assert b"<f>A40*2</f><v>8.0E1</v>" in parts(saved)[SHEET]


def test_shared_formulas_repeat_until_their_number_changes():
    def cell(row):
        index, top = (0, 1) if row < 30 else (1, 30)
        master = f'<f t="shared" ref="A{top}:A{top + 28}" si="{index}">ROW()*{index + 2}</f>'
        return master if row == top else f'<f t="shared" si="{index}"/>'

    rows = (f'<row r="{r}"><c r="A{r}">{cell(r)}<v>0</v></c></row>' for r in range(1, 59))
    saved = Book.from_bytes(with_rows("".join(rows))).to_bytes()
    assert column(Book.from_bytes(saved), "A1:A58") == [*range(2, 60, 2), *range(90, 177, 3)]


def test_a_text_cell_with_no_content_is_blank_in_a_long_column_too():
    book = Book.from_bytes(ledger([KINDS[6]], {(50, "B"): '<c r="B50" t="inlineStr"/>'}))
    assert column(book, "B49:B51") == ["row 49", None, "row 51"]


def test_a_formula_shared_to_the_left_has_one_fingerprint_whatever_its_values():
    def fingerprint(value):
        follower = f'<c r="{{c}}{{r}}"><f t="shared" si="0"/><v>{value}</v></c>'
        master = '<c r="C3"><f t="shared" ref="B3:C60" si="0">A3</f><v>0</v></c>'
        data = ledger([follower] * 2, {(2, "B"): "", (2, "C"): "", (3, "B"): "", (3, "C"): master})
        return Book.from_bytes(data).fingerprint([])

    assert fingerprint("1") == fingerprint("1." + "0" * 60)


@pytest.mark.parametrize("limit", ["CELLS", "FORMULAS"])
def test_repeating_rows_count_towards_the_limits(monkeypatch, limit):
    data = build({f"A{row}": ("=ROW()", row) for row in range(1, 201)})
    monkeypatch.setattr(limits, limit, 200)
    assert column(Book.from_bytes(data), "A200") == [200]
    monkeypatch.setattr(limits, limit, 199)
    with pytest.raises(Refusal, match="too big"):
        Book.from_bytes(data).get("S!A1")


def test_letters_in_place_of_a_number_are_damage_in_a_repeating_row_too():
    data = ledger(KINDS[:1], {(40, "B"): '<c r="{c}{r}"><v>abc</v></c>'})
    with pytest.raises(Refusal, match="damaged"):
        Book.from_bytes(data).get("S!A1")
