"""An ordinary edit of a sheet either counts or brings a message, and `calc` says the same."""

import random

import pytest

import pvsheet
from pvsheet.api.alterations import is_untouched
from pvsheet.core.fields import NUMERIC_KINDS
from pvsheet.studies import get_study
from tests import libreoffice, sheet_edits
from tests.cells import thorough
from tests.random_cases import as_cells

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("name", "each"),
    [
        ("rooftop", 1),
        ("estimate", 4),
        ("offgrid", 1),
        thorough("offgrid", 2),
        thorough("rooftop", 3),
    ],
)
def test_every_declared_range_survives_editing(template, tmp_path, name, each):
    counted, withheld = sheet_edits.outcomes(name, template(name), tmp_path, each)
    assert min(len(counted), len(withheld)) > 3


def _edited(path, folder, start, read, *edits):
    """Each edit's answers, and the last edit's workbook as LibreOffice saves it."""
    saved = folder / "saved.xlsx"
    jobs = [(step, str(saved) if step is edits[-1] else None) for step in edits]
    answers = libreoffice.drive(path, folder, [start], ["pvsheet_problem", *read], edits=jobs)
    return answers[1:], saved


def test_a_freezer_added_to_the_appliances(template, tmp_path):
    freezer, table = ["Freezer", 1, 200, 10], get_study("offgrid").tables[0]
    (inside, below, clock, above), saved = _edited(
        template("offgrid"),
        tmp_path,
        {},
        ["use_daily_load_kwh", "pvsheet_warnings"],
        ["tbl_appliances", "insert", 1, 0, freezer],
        ["tbl_appliances", "type", table.capacity, 0, freezer],
        ["tbl_appliances", "insert", 1, 0, [*freezer[:3], 9 / 24]],
        ["tbl_appliances", "insert", 0, 0, freezer],
    )
    without = pvsheet.evaluate("offgrid").in_use["daily_load_kwh"]
    assert inside["use_daily_load_kwh"][0][0] == pytest.approx(without + 2)
    assert not any(text for (text,) in inside["pvsheet_warnings"])
    assert any("typed as a time of day" in text for (text,) in clock["pvsheet_warnings"])
    for cells in (above, below):
        assert "Sheet Appliances: there are rows outside" in cells["pvsheet_problem"][0][0]
    with pytest.raises(pvsheet.Refusal, match="Sheet Appliances: there are rows outside"):
        pvsheet.calc(saved)


def test_months_quotes_and_a_price_that_is_cut(template, tmp_path):
    study = get_study("rooftop")
    quotes = study.default_tables(None, {"quotes": sheet_edits.QUOTES})["quotes"]
    (months, sixth, deleted, moved), saved = _edited(
        template("rooftop"),
        tmp_path,
        as_cells(study, {"project_cost": 12_000}, {"quotes": quotes}, "en"),
        ["out_quote_ranking_name", "out_npv"],
        ["in_consumption_kwh", "insert", 3, 0, []],
        ["tbl_quotes", "insert", 2, 0, ["Cheapest", 4.4, 8000]],
        ["tbl_quotes", "delete", 1],
        ["in_project_cost", "move", [0, 0], [40, 0], 20_000],
    )
    assert "needs 12 rows" in months["pvsheet_problem"][0][0]
    assert "compares up to five" in sixth["pvsheet_problem"][0][0]
    assert sorted(name for (name,) in deleted["out_quote_ranking_name"] if name) == list("ACDE")
    assert "its cell was cut" in moved["pvsheet_problem"][0][0]
    assert moved["out_npv"] == [["—"]]
    with pytest.raises(pvsheet.Refusal, match="its cell was cut"):
        pvsheet.calc(saved)


SPELLINGS = {
    "city": [
        *("Sao Paulo-SP", "florianopolis ", "Camp*", "Campina?-SP", "SAO LUIS / MA", "Bom Jesus"),
        *("santa barbara d oeste", "Embu-SP", "Mesquita", "Nowhere-SP", " "),
    ],
    "distributor": ["cemig", "CPFL*", "CPFL Paul*", "enel sao paulo", "Paulista", "Eletropaulo"],
    "connection": ["Trifasica", "three phase", "tri*", "t*", " BIFÁSICO "],
    "tax_reform": ["NAO", "-1", "0", "n?o"],
    "start_date": ["01/03/2027", "2027-03-01", "31/02/2027", "soon"],
    "consumption_kwh": ["450 kWh", "450,5", "1.250", "1.250,0 kWh/mês", "450 kWh 2", "4 50"],
    "project_cost": ["R$ 14.000", "r$14,000.50", "14.00.0", "14000,", "14000 kWh", "-14000"],
    "lighting_fee": ["R$ 1.020", "R$ 200.000", "20 reais"],
    "te": ["R$ 0,31", "R$ 0,31/kWh", "0.31 R$/kWh", ",31", "31%"],
    "discount_rate": ["8%", "8,5 %", "0.08", "8", "8%%", "8% a.a."],
    "loan_rate": ["1,2% a.m."],
}


def test_the_sheet_and_calc_take_and_refuse_the_same_spellings(template, tmp_path):
    path, study = template("rooftop"), get_study("rooftop")
    workbook = pvsheet.Workbook.open(path)
    start = workbook.settings()
    tried = [(key, text) for key, texts in SPELLINGS.items() for text in texts]
    cases, last = [], "city"
    for key, text in tried:
        blanks = [[None]] * (len(study.input(key).parts) - 1)
        cases.append(
            as_cells(study, {last: start[last]}, {}, "en") | {f"in_{key}": [[text], *blanks]}
        )
        last = key
    answers = libreoffice.drive(path, tmp_path, cases, ["pvsheet_problem", "out_npv"])
    taken = 0
    for (key, text), case, cells in zip(tried, cases, answers, strict=True):
        workbook.reset()
        workbook.book.set(f"in_{key}", case[f"in_{key}"])
        if cells["pvsheet_problem"] != [[""]]:
            with pytest.raises(pvsheet.Refusal):
                pytest.fail(
                    f"only calc takes {text}: {workbook.calculate(detail=False).inputs[key]}"
                )
            continue
        found = workbook.calculate(detail=False)
        expected = pvsheet.evaluate("rooftop", start | {key: text}).outputs["npv"]
        assert cells["out_npv"][0][0] == pytest.approx(expected, abs=1e-3), text
        assert found.outputs["npv"] == pytest.approx(expected, abs=1e-3), text
        assert not any("clean values" in warning for warning in found.warnings), text
        taken += 1
    assert 20 < taken < len(tried) - 15


def test_a_number_that_the_sheet_reads_is_the_one_that_python_reads(template):
    book, draw = pvsheet.Workbook.open(template("estimate")).book, random.Random(1)
    items = [item for item in get_study("estimate").inputs if item.kind in NUMERIC_KINDS]
    read, spelt = 0, ["% a.a.", "% a.m.", " reais"]
    for _ in range(260):
        texts = {}
        for item in items:
            digits = "".join(draw.choices("0012345.,", k=draw.randint(1, 7)))
            before = draw.choice(["", "", "", "R$ ", "-", " "])
            after = draw.choice(["", "", "%", " kWh", f" {item.unit_text.pt}", " 2", *spelt])
            texts[item] = before + digits + after
            book.set(f"in_{item.key}", texts[item])
        book.calculate(tuple(book.area(f"given_{item.key}") for item in items))
        for item, text in texts.items():
            number = book.get(f"given_{item.key}")[0][0]
            if isinstance(number, float) and (item.kind != "integer" or number.is_integer()):
                assert item.parse(text) == pytest.approx(number, rel=1e-12), text
                read += 1
    assert read > 200


def test_calc_says_when_only_it_understands_a_cell(template):
    workbook = pvsheet.Workbook.open(template("estimate"))
    first = workbook.book.area("prices_price")
    workbook.book.set(cell := f"'Prices'!C{first.top}", "R$ 9.000,00")
    assert any(cell in warning for warning in workbook.calculate().warnings)


def test_a_model_is_named_in_any_case_but_by_no_wildcard(template):
    workbook = pvsheet.Workbook.open(template("offgrid"))
    name = workbook.tables["batteries"][-1]["name"]
    for text, meant in ((name.upper().replace(" ", " - "), name), (name[:-2] + "*", None)):
        workbook.book.set("in_battery", text)
        workbook.book.calculate()
        assert (workbook.recorded("pvsheet_problem") == "") == (meant is not None)
        assert meant is None or workbook.recorded("use_battery") == meant


def test_the_model_does_not_stand_in_for_a_sheet_with_a_quote_below_its_form(template):
    workbook = pvsheet.Workbook.open(template("rooftop"))
    assert is_untouched(workbook)
    form = workbook.book.area("tbl_quotes")
    workbook.book.set(f"{form.sheet}!D{form.bottom + 1}", 9000.0)
    assert not is_untouched(workbook)
