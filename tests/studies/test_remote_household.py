"""A family by the river, with lights, a refrigerator and a television, in both studies."""

import pytest

import pvsheet
from scripts.record_release import RELEASES

pytestmark = pytest.mark.slow

LAMPS = {"name": "Lamps", "quantity": 5, "power_w": 9, "hours": 5}
FRIDGE = {"name": "Refrigerator", "quantity": 1, "power_w": 110, "hours": 9, "start_factor": 5}
TV = {"name": "Television", "quantity": 1, "power_w": 60, "hours": 4}


def family(study="hybrid", appliances=(LAMPS, FRIDGE, TV), tables=None, **inputs):
    inputs = {"city": "Tefé-AM", "daily_load_kwh": None} | inputs
    tables = {"appliances": list(appliances)} | (tables or {})
    return pvsheet.evaluate(study, inputs, tables=tables, lang="en")


def kw_advised(result):
    return [n.figures["kw"] for n in result.notices if n.key == "appliance_may_not_start"]


def test_the_inverter_starts_the_refrigerator():
    """105 W run while it draws 550 W. An inverter gives twice its rating, so 328 W would do."""
    result = family()
    bought = {row["item"]: row["price"] for row in result.outputs["bill_of_materials"]}
    assert bought["inverter"] == pytest.approx(0.4 * 1000)
    assert "0.4 kW of inverter" in result.remark and kw_advised(result) == []


@pytest.mark.parametrize("idle", [{"quantity": 0}, {"hours": 0}])
def test_a_motor_that_is_not_used_needs_no_start(idle):
    assert family(appliances=(LAMPS, FRIDGE | idle, TV)).in_use["peak_kw"] == pytest.approx(0.105)


def test_a_pump_with_its_own_drive_leaves_the_refrigerators_start_as_it_is():
    assert family(water_m3=2).in_use["peak_kw"] == pytest.approx(0.4)


def test_a_typed_peak_is_kept_and_told_what_would_start_the_refrigerator():
    small = family(peak_kw=0.3)
    assert small.in_use["peak_kw"] == pytest.approx(0.3)
    assert kw_advised(small) == pytest.approx([0.4])
    assert kw_advised(family(peak_kw=0.4)) == []


def test_a_saved_workbook_keeps_its_inverter_and_is_warned():
    """Its appliances add up to 665 W, and a pump of 370 W starts at five times that."""
    saved = RELEASES / "0.2.0" / "hybrid-udf.xlsx"
    result = pvsheet.calc(saved, inputs={"daily_load_kwh": None})
    assert result.in_use["peak_kw"] == pytest.approx(0.665)
    assert any("1,1 kW" in text.replace(".", ",") for text in result.warnings)


@pytest.mark.parametrize("study", ["hybrid", "offgrid"])
def test_a_home_is_told_to_ask_for_a_free_connection_and_a_farm_is_not(study):
    home, farm = family(study), family(study, daily_load_kwh=11)
    assert "may be owed a free connection" in home.remark
    assert "free connection" not in farm.remark
    assert all("not a generator that you already own" in one.remark for one in (home, farm))


def test_neither_a_well_nor_a_site_abroad_is_told_of_a_free_connection():
    assert "free connection" not in family(daily_load_kwh=0, water_m3=2).remark
    in_cuba = pvsheet.evaluate("hybrid", example="cayo-sabinal", lang="en")
    assert "free connection" not in in_cuba.remark


def test_the_manuals_way_to_cost_a_generator_already_owned():
    """It runs for four hours a night, on a litre an hour at R$ 8, with R$ 1 an hour of wear."""
    evenings = [{"hour": hour, "weight": float(19 <= hour <= 22)} for hour in range(1, 25)]
    result = family(
        tables={"load_profile": evenings},
        generator_price=0,
        smallest_generator_kw=2.5,
        backup_kw=0,
        diesel_supply="direct",
        backup_idle_fuel=1 / 2.5,
        backup_fuel_slope=0,
    )
    (diesel,) = (row for row in result.outputs["options"] if row["option"] == "diesel")
    assert (diesel["initial_cost"], diesel["annual_cost"]) == pytest.approx((0, 365 * 4 * 9))
    assert "a new set" not in result.remark
