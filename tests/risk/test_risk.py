"""Risk against hand arithmetic, SciPy's triangular distribution and the workbook's own formulas."""

import json
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from scipy import stats

import pvsheet
from pvsheet.layout.style import POOR, STYLES
from pvsheet.risk import assess
from pvsheet.study import STUDY_NAMES
from pvsheet.study.declare import Study
from tests.cells import thorough

# 5,400 kWh a year at R$ 0.50 for ten years, and nothing else: NPV = 27,000 − price.
SIMPLE = {
    **{"consumption_kwh": 500, "connection": "two", "base_tariff": 0.5, "flag": "green"},
    **dict.fromkeys(("pis", "cofins", "icms", "degradation", "om_rate", "discount_rate"), 0),
    **{"horizon_years": 10, "lead_months": 0, "project_cost": 24_000},
}

pytestmark = pytest.mark.slow


@pytest.fixture
def ranged(template, tmp_path):
    """A workbook whose sheet of ranges holds just these rows."""

    def make(*rows, study="estimate"):
        workbook = pvsheet.Workbook.open(template(study))
        area = workbook.book.area("tbl_risk_ranges")
        workbook.book.set(area, [*map(list, rows), *[[None] * 3] * (area.height - len(rows))])
        workbook.save(tmp_path / "ranged.xlsx")
        return tmp_path / "ranged.xlsx"

    return make


def test_one_factor_gives_its_own_distribution(ranged):
    found = assess(ranged(("Turn-key price (change)", -0.1, 0.3)), inputs=SIMPLE, draws=40_000)
    price = stats.triang(c=0.25, loc=21_600, scale=9600)
    assert (found.npv, found.discounted_payback) == pytest.approx((3000, 24_000 / 2700))
    assert found.loss_chance == pytest.approx(price.sf(27_000), abs=0.007)  # 3 standard errors
    for level, npv in found.npv_percentiles.items():
        assert npv == pytest.approx(27_000 - price.isf(level / 100), abs=70)
    paybacks = found.payback_percentiles
    assert paybacks[10] == pytest.approx(price.ppf(0.1) / 2700, abs=0.03)
    assert paybacks[90] is None  # a quarter of the draws never pay back


def test_draws_cut_into_groups_give_the_same_results(template, monkeypatch):
    whole = assess(template("estimate"), draws=100)
    monkeypatch.setattr("pvsheet.runners.model.CASES_PER_GROUP", 7)
    assert assess(template("estimate"), draws=100).npv_draws == pytest.approx(whole.npv_draws)


def test_tornado_and_break_even_by_hand(ranged):
    rows = [("price", -0.1, 0.1), ("yield", -0.2, 0.2), ("om_rate", 0, 0.01), ("tariff", -0.5, 0.5)]
    found = assess(ranged(*rows), inputs=SIMPLE, draws=100)
    expected = {
        "tariff": (-10_500, 16_500, -1 / 9, 0.5 * 8 / 9),
        "yield": (-2400, 8400, -1 / 9, 1450 * 8 / 9),
        "price": (5400, 600, 0.125, 27_000),
        "om_rate": (3000, 600, 0.0125, None),
    }
    assert [bar.factor.key for bar in found.tornado] == list(expected)
    for bar in found.tornado:
        figures = (bar.npv_at_low, bar.npv_at_high, bar.break_even, bar.break_even_amount)
        assert figures == pytest.approx(expected[bar.factor.key])


@pytest.mark.thorough
def test_the_workbook_confirms_every_rooftop_bar_and_break_even(ranged):
    changes = [(key, -0.2, 0.2) for key in ("yield", "price", "consumption", "tariff")]
    rates = [("tariff_growth", -0.02, 0.02), ("degradation", 0, 0.01), ("fio_b_from_2029", 0.9, 2)]
    path, inputs = ranged(*changes, *rates, study="rooftop"), {"project_cost": 32_000}
    inputs |= {"city": "Pindorama-SP"}  # a shared town, which brings a warning
    found = assess(path, inputs=inputs, draws=100)
    workbook = pvsheet.Workbook.open(path)
    workbook.set_all(inputs)
    used = workbook.calculate().in_use | {"consumption_kwh": 450}
    scaled = {
        "yield": ["monthly_yield"],
        "price": ["project_cost"],
        "consumption": ["consumption_kwh"],
        "tariff": ["te", "tusd", "fio_b"],
    }

    def npv_at(key, value):
        moved = {k: (np.array(used[k]) * (1 + value)).tolist() for k in scaled.get(key, ())}
        workbook.reset()
        workbook.set_all({**inputs, "size_kwp": used["size_kwp"], **(moved or {key: value})})
        return workbook.calculate(detail=False).outputs["npv"]

    assert len(found.tornado) == 7 and "More than one" in found.warnings[0]
    for bar in found.tornado:
        assert npv_at(bar.factor.key, bar.low) == pytest.approx(bar.npv_at_low)
        assert npv_at(bar.factor.key, bar.high) == pytest.approx(bar.npv_at_high)
        assert npv_at(bar.factor.key, bar.break_even) == pytest.approx(0, abs=0.01)


def test_a_bar_does_not_depend_on_the_other_rows(ranged):
    """The share used on the spot follows the consumption, unless it is itself moved."""
    rows = [("consumption", -0.5, 0.5), ("self_consumption", 0.1, 0.6), ("price", -0.1, 0.1)]
    alone, among = (
        next(bar for bar in found.tornado if bar.factor.key == "consumption")
        for found in (
            assess(ranged(*some, study="rooftop"), draws=100) for some in (rows[:1], rows)
        )
    )
    assert (among.npv_at_low, among.npv_at_high, among.break_even) == pytest.approx(
        (alone.npv_at_low, alone.npv_at_high, alone.break_even)
    )


def test_the_seed_repeats_the_draws(template):
    first, again, other = (assess(template("estimate"), draws=200, seed=s) for s in (7, 7, 8))
    assert first.to_json() == again.to_json()
    assert first.npv_percentiles != other.npv_percentiles


def test_a_range_is_widened_to_the_workbooks_value(ranged):
    found = assess(ranged(("degradation", 0.01, 0.02), ("price", 0, 0)), inputs=SIMPLE, draws=100)
    assert (found.tornado[0].low, found.tornado[0].high) == (0, 0.02)
    assert "widened" in found.warnings[-1]


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        ([], {}, "is empty"),
        ([("price", 0.2, -0.1)], {}, "low is above high"),
        ([("price", 0.9, 1.1)], {}, "write -10% and 10%"),
        ([("price", 0, 0.1), ("price", 0, 0.2)], {}, "twice"),
        ([("degradation", 0, 0.5)], {}, "from 0.0% to 5.0%"),
        ([("price", None, 0.1)], {}, "is blank"),
        ([("price", 0, 0.1)], {"draws": 3}, "draws"),
        ([("price", 0, 0.1)], {"inputs": {"consumption_kwh": 30}}, "size is zero"),
        ([], {"ranges": {"horizon_years": "5"}}, "separated by"),
        ([], {"ranges": {"horizon_years": (5, 500)}}, "keep the range"),
        ([], {"ranges": {"flag": (0, 1)}}, "no number there"),
        ([], {"changes": {"horizon_yeras": (0, 1)}}, "horizon_years"),
        ([("price", 0, 0.1)], {"at_least": 1, "at_most": 2}, "not both"),
    ],
)
def test_refusals(ranged, rows, options, words):
    with pytest.raises(pvsheet.Refusal, match=words):
        assess(ranged(*rows), **options)


def test_the_workbook_is_not_overwritten(template):
    with pytest.raises(pvsheet.Refusal, match="other than the workbook"):
        assess(template("estimate"), output=template("estimate"))


def figures(found):
    bars = {b.factor.key: (b.npv_at_low, b.npv_at_high, b.break_even) for b in found.tornado}
    return [found.npv, *found.npv_draws, *(v for key in sorted(bars) for v in bars[key])]


@pytest.mark.parametrize("study", ["estimate", thorough("rooftop")])
def test_edited_formulas_give_the_models_draws_plus_the_edit(template, tmp_path, study):
    area = pvsheet.Workbook.open(template(study)).book.area("out_npv")
    book = openpyxl.load_workbook(template(study))
    book[area.sheet].cell(area.top, area.left).value += "*2"
    book.save(tmp_path / "doubled.xlsx")
    options = {"inputs": {"project_cost": 30_000}, "draws": 100}
    plain, doubled = (
        assess(path, **options) for path in (template(study), tmp_path / "doubled.xlsx")
    )
    assert doubled.npv_draws == pytest.approx(2 * plain.npv_draws)
    assert doubled.payback_draws == pytest.approx(plain.payback_draws)
    assert doubled.warnings == plain.warnings
    for one, other in zip(plain.tornado, doubled.tornado, strict=True):
        assert other.npv_at_low == pytest.approx(2 * one.npv_at_low)
        assert other.break_even == pytest.approx(one.break_even, abs=1e-6)


@pytest.mark.parametrize("name", [thorough(n) if n == "prosumer" else n for n in STUDY_NAMES])
def test_every_study_is_served_and_starts_from_its_own_result(template, tmp_path, name):
    found = assess(template(name), draws=100, output=tmp_path / "risk.xlsx")
    key = found.criterion.result.key
    assert found.result == pytest.approx(pvsheet.calc(template(name)).outputs[key])
    assert found.result_percentiles[10] < found.result_percentiles[90]
    assert found.tornado[0].swing > 0 and json.loads(found.to_json())["outputs"]["judged"] == key
    with zipfile.ZipFile(tmp_path / "risk.xlsx") as package:
        assert not any(b'formatCode=""' in package.read(part) for part in package.namelist())


def test_options_add_to_a_studys_ranges_and_replace_its_rows(ranged):
    path = ranged(("price", -0.5, 0.5))
    options = {"ranges": {"horizon_years": "8;12"}, "changes": {"price": "-10%;10%"}}
    years, price = assess(path, inputs=SIMPLE, draws=100, **options).tornado
    assert (years.npv_at_low, years.npv_at_high) == pytest.approx((-2400, 8400))
    assert (price.npv_at_low, price.npv_at_high) == pytest.approx((5400, 600))


def test_a_factor_that_acts_through_a_held_value_is_refused(template):
    with pytest.raises(pvsheet.Refusal, match=r"tilt acts through .* Draw yield with --change"):
        assess(template("rooftop"), ranges={"tilt": (0, 40)})


def test_an_input_that_the_result_does_not_read_is_pointed_out(ranged):
    found = assess(ranged(), inputs=SIMPLE, ranges={"specific_yield": (1200, 1600)}, draws=100)
    assert "does not move the result" in found.warnings[-1]


def test_a_studys_other_output_is_no_loss_without_a_limit(ranged):
    found = assess(ranged(("price", -0.1, 0.1)), inputs=SIMPLE, result="investment", draws=100)
    assert found.result == pytest.approx(24_000)
    assert found.loss_chance is None and "loss" not in found.verdict


@pytest.fixture
def shop(tmp_path):
    """A user's own workbook: profit = 100 × a price of 12 − a cost of 1,000."""

    def make(*rows):
        with xlsxwriter.Workbook(tmp_path / "shop.xlsx") as book:
            cells = [12, 1000, "=A1*100-A2", "=SQRT(A3)", 7]
            book.add_worksheet("Data").write_column("A1", cells)
            book.define_name("in_price", "=Data!$A$1")
            book.define_name("out_profit", "=Data!$A$3")
            sheet = book.add_worksheet("Faixas de Risco" if rows else "Notes")
            for number, row in enumerate(rows):
                sheet.write_row(number + 2, 1, row)
        return tmp_path / "shop.xlsx"

    return make


def test_own_workbook_takes_its_ranges_from_a_sheet_or_from_options(shop):
    rows = [("price", 9, "15,5"), ("Data!A2", "-10%", 0.3, "Variação")]
    by_sheet = assess(shop(("Fator", "Mínimo", "Máximo", "Tipo"), *rows), draws=200)
    options = {"ranges": {"price": (9, 15.5)}, "changes": {"Data!A2": "-10%;30%"}}
    by_options = assess(shop(), draws=200, **options)
    assert figures(by_sheet) == pytest.approx(figures(by_options))
    price, cost = by_sheet.tornado
    assert (price.npv_at_low, price.npv_at_high, price.break_even) == pytest.approx((-100, 550, 10))
    assert (cost.npv_at_high, cost.break_even_amount) == pytest.approx((-100, 1200))
    assert by_sheet.verdict.startswith("O resultado fica abaixo de 0 em")


def test_own_workbook_is_judged_against_a_limit(cli, shop, tmp_path):
    options = ("--range", "price=9;15", "--result", "Data!A3", "--at-most", "350", "--json")
    found = json.loads(cli("risk", shop(), *options, "-o", "risk.xlsx").stdout)["outputs"]
    price = stats.triang(c=0.5, loc=9, scale=6)
    assert found["loss_chance"] == pytest.approx(price.sf(13.5), abs=0.01)  # 3 standard errors
    assert found["tornado"][0]["break_even"] == pytest.approx(13.5)
    with zipfile.ZipFile(tmp_path / "risk.xlsx") as package:
        assert b"Data!A3" not in package.read("xl/charts/chart1.xml")  # a title, not a reference


def test_a_cell_that_the_result_does_not_read_is_pointed_out(shop):
    found = assess(shop(), ranges={"price": (9, 15), "Data!A5": (1, 9)}, draws=100, lang="en")
    assert found.warnings == ["Data!A5 does not move the result in this range."]


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        ([], {}, "Say what is uncertain"),
        ([("What", "Low", "High")], {}, "needs a row with the headings"),
        ([("Factor", "Low", "High"), ("prize", 1, 2)], {}, "prize"),
        ([], {"ranges": {"price": (9, 15)}, "result": "Data!A4"}, "price = 9.*Narrow the ranges"),
        ([], {"ranges": {"price": (9, 15)}, "result": "Data!A1:A2"}, "a single cell"),
        ([], {"ranges": {"Data!A9": (9, 15)}}, "no number there"),
        ([("Factor", "Low", "High"), ("price", -0.1, 0.1)], {}, "looks like a change"),
        ([], {"ranges": {"price": (9, 15), "Data!A1": (11, 13)}}, "the same cells"),
        ([], {"ranges": {"price": (11, 15)}, "changes": {"Data!A3": (0, 1)}}, "another factor"),
    ],
)
def test_own_workbook_refusals(shop, rows, options, words):
    with pytest.raises(pvsheet.Refusal, match=words):
        assess(shop(*rows), draws=100, **options)


def test_command_prints_and_draws_the_same_figures(cli, template, tmp_path):
    arguments = ("risk", template("estimate", lang="pt"), "--set", "project_cost=45000")
    outputs = json.loads(cli(*arguments, "--json", "-o", "risk.xlsx").stdout)["outputs"]
    assert outputs["npv_p10"] < outputs["npv_p50"] < outputs["npv_p90"]
    assert 0.1 < outputs["loss_chance"] < 1 and outputs["payback_p90"] is None
    rows = list(openpyxl.load_workbook(tmp_path / "risk.xlsx").worksheets[0].values)
    npv = next(row for row in rows if row[0] == "Ganho líquido (VPL)")
    assert npv[1:4] == pytest.approx([outputs[f"npv_p{level}"] for level in (10, 50, 90)])
    with zipfile.ZipFile(tmp_path / "risk.xlsx") as package:
        charts = [package.read(n) for n in package.namelist() if n.startswith("xl/charts/chart")]
    assert len(charts) == 3 and all(b"<c:numCache>" in chart for chart in charts)
    printed = cli(*arguments).stdout
    assert "não se paga" in printed and f"{outputs['loss_chance']:.1%}".replace(".", ",") in printed


def test_an_edit_that_the_as_built_model_cannot_follow(template, tmp_path):
    area = pvsheet.Workbook.open(template("offgrid")).book.area("out_life_cycle_cost")
    book = openpyxl.load_workbook(template("offgrid"))
    book.create_sheet("Notes")["A1"] = "=out_life_cycle_cost*2"
    book.save(path := tmp_path / "edited.xlsx")
    noted = assess(path, draws=100)
    assert "use pvsheet's own model" in noted.warnings[-1]
    book[area.sheet].cell(area.top, area.left).value += "+1000"
    book.save(path)
    with pytest.raises(pvsheet.Refusal, match="give ranges of inputs"):
        assess(path)
    found = assess(path, ranges={"om_rate": "1%;4%"}, draws=100)
    assert found.result == pytest.approx(noted.result + 1000) and "anew" in found.warnings[-1]
    assert found.tornado[0].npv_at_low < found.result < found.tornado[0].npv_at_high


def test_the_yield_alone_gives_the_workbooks_prudent_npv_as_percentile_10(template, ranged):
    sheet = pvsheet.Workbook.open(template("rooftop"))
    (row,) = (row for row in sheet.tables["risk_ranges"] if row["factor"] == "yield")
    assert sheet.recorded("source_risk_ranges").startswith("Yield: from measured roofs. The other")
    found = assess(ranged(tuple(row.values()), study="rooftop"), draws=4000)
    # Three standard errors of that percentile are 1.1% of the yield, or 1.6% of this NPV.
    assert found.npv_percentiles[10] == pytest.approx(sheet.recorded("out_npv_p90"), rel=0.016)
    assert "“Prudent NPV (P90)” corresponds to percentile 10" in found.method


def test_the_consumptions_break_even_is_also_given_in_kwh(ranged):
    (bar,) = assess(ranged(("consumption", -0.2, 0.2), study="rooftop"), draws=100).tornado
    assert bar.break_even_amount == pytest.approx(450 * (1 + bar.break_even))


def test_a_case_from_the_bill_keeps_its_load_and_its_old_system_in_every_draw(ranged):
    """With 40% used on the spot, 300 kWh injected mean 200 more of load than the bill's 500."""
    path = ranged(("consumption", -0.2, 0.2), ("yield", -0.2, 0.1), study="rooftop")
    fixed = {"self_consumption": 0.4, "size_kwp": 3, "project_cost": 9000, "added_kwh": 100}
    fixed["start_date"] = "2027-01-01"  # the template's; the model's default moves each month
    billed = fixed | {"grid_kwh": 500, "existing_injected_kwh": 300}
    found, own = assess(path, inputs=billed, draws=100), pvsheet.evaluate("rooftop", billed)
    assert found.npv == pytest.approx(own.outputs["npv"])
    assert found.inputs["grid_kwh"] == [500] * 12 and "700 kWh" in found.warnings[0]

    def npv(**moved):
        whole = {"consumption_kwh": 700, "existing_kwp": own.in_use["existing_kwp"]}
        return pytest.approx(pvsheet.evaluate("rooftop", fixed | whole | moved).outputs["npv"])

    low = {bar.factor.key: bar.npv_at_low for bar in found.tornado}
    assert low["consumption"] == npv(consumption_kwh=560, added_kwh=80)
    assert low["yield"] == npv(size_kwp=2.4) == own.outputs["npv_p90"]
    with pytest.raises(pvsheet.Refusal, match="Draw consumption"):
        assess(path, inputs=billed, changes={"grid_kwh": (-0.1, 0.1)})


def test_beside_an_existing_system_a_lower_yield_leaves_the_modules_on_their_faces(ranged):
    """A fifth fewer kWp would all fit on the north face, and lose far less than a fifth."""
    path = ranged(("yield", -0.2, 0.1), study="rooftop")
    workbook = pvsheet.Workbook.open(path)
    faces = [["N", None, 20, 0, None, 8, None], ["S", None, 30, 180, None, None, 0.5]]
    workbook.book.set("tbl_faces", [*faces, *[[None] * 7] * 2])
    workbook.save(path)
    case = {"consumption_kwh": 1200, "existing_kwp": 2, "size_kwp": 5.5, "start_date": "2027-01-01"}
    (bar,) = assess(path, inputs=case, draws=100).tornado
    own = pvsheet.evaluate("rooftop", case, tables={"faces": workbook.tables["faces"]})
    assert len(own.outputs["roof_layout"]) == 2
    assert bar.npv_at_low == pytest.approx(own.outputs["npv_p90"])


def test_a_row_whose_input_does_not_apply_draws_no_bar(ranged, monkeypatch):
    path = ranged(("degradation", 0, 0.01), ("om_rate", 0.005, 0.02))
    monkeypatch.setattr(Study, "applicable", lambda study, *_: [study.input("om_rate")])
    assert [bar.factor.key for bar in assess(path, draws=100).tornado] == ["om_rate"]
    assert len(assess(path, ranges={"degradation": (0, 0.01)}, draws=100).tornado) == 2


def is_green(path, output, **inputs):
    found = assess(path, output=output, inputs=inputs, draws=100)
    assert found.loss_chance == 0
    cells = (row[0] for row in openpyxl.load_workbook(output).active.rows)
    colour = "#" + next(c for c in cells if c.value == found.verdict).fill.fgColor.rgb[2:]
    return {STYLES["verdict"]["bg_color"]: True, POOR["bg_color"]: False}[colour]


def test_a_case_that_the_study_does_not_cover_is_not_green_however_safe(template, tmp_path):
    assert is_green(template("rooftop"), tmp_path / "r.xlsx")
    assert not is_green(template("rooftop"), tmp_path / "r.xlsx", free_consumer="yes")


def test_the_model_that_draws_an_old_workbook_also_gives_its_colour(tmp_path):
    releases, output = Path(__file__).parents[1] / "releases", tmp_path / "r.xlsx"
    # The first release's formulas know no distributor by its group, and the second's no group A.
    by_group = {"city": "Fortaleza-CE", "distributor": "Enel"}
    assert is_green(releases / "0.1.0/rooftop-formulas.xlsx", output, **by_group)
    large = {"consumption_kwh": 12_000, "connection": "three", "size_kwp": 70}
    assert not is_green(releases / "0.2.0/rooftop-formulas.xlsx", output, **large)
