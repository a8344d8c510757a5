import re

import openpyxl
import pytest

import pvsheet
from pvsheet.core.errors import Refusal
from pvsheet.core.text import Text
from pvsheet.headless import Area
from pvsheet.studies.plant import STUDY
from pvsheet.tables.catalog import MONTH_KEYS
from scripts.record_release import RELEASES
from tests.studies.results import sentences

pytestmark = pytest.mark.slow  # each builds or recalculates a workbook


def cell_of(path, name):
    sheet, cells = next(openpyxl.load_workbook(path).defined_names[name].destinations)
    return f"'{sheet}'!{cells.split(':')[0]}"


@pytest.mark.parametrize(("lang", "example"), [("pt", None), ("en", "thesis")])
def test_the_workbook_gives_what_the_model_gives(template, lang, example):
    inputs = {"site": "Laguna-SC", "capacity_mw": 45, "loan_system": "sac", "step": 0.02}
    sheet = pvsheet.calc(template("plant", lang=lang, example=example), inputs=inputs)
    model = pvsheet.evaluate("plant", inputs, example=example, lang=lang)
    assert sheet.ok and sheet.warnings == model.warnings
    for key, value in model.outputs.items():
        if isinstance(value, list):
            rows = [{k: v[lang] if isinstance(v, Text) else v for k, v in r.items()} for r in value]
            assert sheet.outputs[key] == [pytest.approx(row) for row in rows], key
        else:
            assert sheet.outputs[key] == pytest.approx(value), key


_CALM_SITE = {f"wind_{month}": 0 for month in MONTH_KEYS}


@pytest.mark.parametrize("lang", ["pt", "en"])
@pytest.mark.parametrize(
    ("inputs", "site_changes", "opening", "cheaper"),
    [
        ({"site": "macau", "capacity_mw": 1200.25}, {}, r"[1-9]\d% ", "wind"),
        (
            {"pv_cost": 2.2e6, "wind_cost": 7e6, "pv_area": 30, "turbine": "T-2.0"},
            {},
            r"[1-9]\d% ",
            "pv",
        ),
        ({"weight": 0}, {}, "100% ", None),
        ({"weight": 1}, {}, "Build PV alone|Construa só", "wind"),
        ({"pv_cost": 1e6}, {}, "Build PV alone|Construa só", None),
        ({}, _CALM_SITE, "Build PV alone|Construa só", None),
        ({"site": "Macau-RN"}, {"wind_jan": None}, r"[1-9]\d% ", "wind"),
    ],
    ids=["mix", "PV cheaper", "all wind", "PV by weight", "PV best", "no wind", "a site unranked"],
)
def test_python_and_the_workbook_give_the_same_verdict(
    template, lang, inputs, site_changes, opening, cheaper
):
    """`site_changes` are to the first row of the Sites sheet."""
    inputs = {"objectives": "exact", "wind_method": "weibull"} | inputs
    workbook = pvsheet.Workbook.open(template("plant", lang=lang, example="thesis"))
    for column, value in site_changes.items():
        area = workbook.book.area(f"plant_sites_{column}")
        workbook.book.set(Area(area.sheet, area.top, area.left, area.top, area.left), value)
    workbook.set_all(inputs)
    sheet = workbook.calculate()
    first, *others = STUDY.default_tables()["plant_sites"]
    tables = {"plant_sites": [first | site_changes, *others]}
    model = pvsheet.evaluate("plant", inputs, tables=tables, example="thesis", lang=lang)

    assert (model.verdict, model.subtitle) == (sheet.verdict, sheet.subtitle)
    assert model.favourable == sheet.favourable
    assert re.match(opening, model.verdict)
    endings = {"wind": "Wind alone is|Só eólica sai", "pv": "PV alone is|Só fotovoltaica sai"}
    said = next((key for key, words in endings.items() if re.search(words, model.verdict)), None)
    assert said == cheaper
    ranked = 11 if None in site_changes.values() else 12
    assert re.search(f" (of|de) {ranked};", model.subtitle)


_NEW_SITE = {"capacity_mw": 100, "latitude": -11.43, "longitude": -42.51}
_WINDY = _NEW_SITE | {"monthly_wind": 8.4, "wind_height": 100, "wind_timing": "night"}


@pytest.mark.parametrize(
    ("inputs", "words", "green"),
    [
        (_NEW_SITE, r"Build PV alone.* But wind that yields as the nearby farms", False),
        (_NEW_SITE | {"sale_price": 150}, r"At R\$ 150.00/MWh it does not pay: 100.0 MW of", False),
        (
            _WINDY | {"connection_limit_mw": 70, "sale_price": 400},
            r"At R\$ 400.00/MWh it pays to build \d+ × T-4.5 of wind and",
            True,
        ),
        ({}, r"Build 6 × T-4.5 .* The PV only makes up the capacity", True),
        ({"sale_price": 320}, r"At R\$ 320.00/MWh it pays .* The PV only makes up", False),
        ({"sale_price": 290}, r"At R\$ 290.00/MWh it pays .* measure the wind", False),
        ({"site": "Mossoró"}, r"Build PV alone.* measure the wind before you decide.$", False),
        ({"site": "Rio Grande"}, r"Build 6 × T-4.5 .* measure the wind before you decide.$", False),
    ],
)
def test_todays_verdict_in_python_and_in_the_workbook(template, inputs, words, green):
    sheet = pvsheet.calc(template("plant", lang="en"), inputs=inputs)
    model = pvsheet.evaluate("plant", inputs, lang="en")
    assert re.match(words, sheet.verdict) and sheet.favourable == model.favourable == green
    assert sentences(sheet.verdict) <= 2
    for part in ("verdict", "subtitle", "remark", "warnings"):
        assert getattr(sheet, part) == getattr(model, part)


def test_the_verdict_of_the_thesis_example(template):
    words = pvsheet.calc(template("plant", example="thesis")).verdict
    assert words.startswith("63% wind and 37% PV break even at R$ 148.")
    assert "7 × T-3.0 and 9.0 MW" in words and "Wind alone is cheaper: R$ 118." in words


@pytest.mark.parametrize("table", ["plant_turbines", "plant_curves"])
def test_an_older_workbook_with_edited_turbines_carries_over_with_its_own(tmp_path, table):
    old = pvsheet.Workbook.open(RELEASES / "0.2.0" / "plant-udf.xlsx")
    column, value = {"plant_turbines": ("hub_height", 120), "plant_curves": ("cp", 0.001)}[table]
    area = old.book.area(f"{table}_{column}")
    old.book.set(Area(area.sheet, area.top, area.left, area.top, area.left), value)
    old.save(tmp_path / "old.xlsx")
    carried = pvsheet.new(None, tmp_path / "new.xlsx", source=tmp_path / "old.xlsx")
    assert carried.ok and carried.in_use["turbine"] == "T-3.0"


def test_results_follow_the_sites_sheet(template):
    path = template("plant", example="thesis")
    calm = {cell_of(path, "plant_sites_wind_jan").replace("$", ""): 0}
    before, after = (pvsheet.calc(path, inputs=inputs).outputs for inputs in ({}, calm))
    assert after["months"][0]["wind_mwh"] == pytest.approx(0)
    assert after["min_price_wind"] > 1.05 * before["min_price_wind"]


def test_too_few_runs_are_refused_in_the_workbooks_language(template):
    with pytest.raises(Refusal) as refusal:
        pvsheet.calc(
            template("plant", lang="pt"), inputs={"lattice_degree": 1, "axial_points": "não"}
        )
    assert "Poucos ensaios" in refusal.value.message.pt
