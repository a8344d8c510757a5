import pytest
import xlsxwriter


@pytest.fixture
def own(tmp_path):
    """A user's own workbook: total = price × quantity, and share = 1 ÷ quantity."""
    path = tmp_path / "own.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Data")
        sheet.write_column("A1", [2, 3, "=A1*A2", "=1/A2", None, '=A5&"|"', "=NO_SUCH(1)"])
        for row, name in enumerate(("in_price", "quantity", "out_total", "out_share"), start=1):
            book.define_name(name, f"=Data!$A${row}")
        book.define_name("subtotal", "=Data!$A$3")
    return path
