"""Off the grid, is the system one that an engineer would build, at the price that a client pays?"""

import random
import re
from functools import cache

import numpy as np
import pytest

import pvsheet
from pvsheet.layout.verdict import Facts
from pvsheet.models import dispatch
from pvsheet.studies import get_study
from pvsheet.studies.hybrid.as_built import as_built
from pvsheet.studies.hybrid.verdict import VERDICT
from pvsheet.study.run import as_cases
from tests.studies.results import notice_keys, sentences

pytestmark = pytest.mark.slow

# The sun is that of release 0.2.0's table, so that its figures can be quoted.
PETROLINA = {
    "city": "Petrolina-PE",
    "irradiation": [
        6.37,
        6.091,
        5.941,
        5.475,
        4.879,
        4.687,
        4.929,
        5.78,
        6.561,
        6.777,
        6.644,
        6.406,
    ],
}
NOVO_AIRAO = {
    "city": "Novo Airão-AM",
    "irradiation": [
        4.413,
        4.39,
        4.431,
        4.264,
        4.196,
        4.588,
        4.88,
        5.273,
        5.32,
        5.009,
        4.604,
        4.216,
    ],
}
WELL = PETROLINA | {"daily_load_kwh": 0, "water_m3": 20, "pump_head_m": 60}
VILLAGE = NOVO_AIRAO | {"daily_load_kwh": 120}
AS_IN_0_2_0 = {"freight_rate": 0, "max_current_a": None, "search_tolerance": 0, "load_factor": 0.12}
AS_IN_0_2_0 |= {"pump_supply": "batteries", "pump_price": 0, "tank_price": 0}
RACK_OF_48 = "LiFePO4 48 V 100 Ah"


def hybrid(job, tables=None, lang="en", **inputs):
    return pvsheet.evaluate("hybrid", job | inputs, tables=tables, lang=lang)


def offgrid(job, tables=None, **inputs):
    return pvsheet.evaluate("offgrid", job | inputs, tables=tables, lang="en")


@cache
def well():
    return hybrid(WELL)


@cache
def village():
    return hybrid(VILLAGE)


def prices(result):
    return {row["item"]: row["price"] for row in result.outputs["bill_of_materials"]}


def test_a_well_gets_a_drive_and_a_tank_and_no_battery():
    result, out = well(), well().outputs
    assert (out["batteries"], out["battery_kwh"], result.in_use["battery"]) == (0, 0, None)
    assert result.in_use["pump_supply"] == "drive" and out["unserved_share"] <= 0.01
    # 20 m³ over 60 m at 40% is 8.175 kWh, so 1.5 kW lifts 3.67 m³ an hour.
    assert (result.in_use["pump_kw"], out["pump_flow"]) == pytest.approx((1.5, 3.67), abs=0.005)
    assert 1.3 < out["pv_kwp"] / 1.5 <= 2
    bought = {"pump_panels": 5 * 1000, "drive": 1.5 * 1500, "pump": 1.5 * 3500, "tank": 60 * 300}
    total = 30_500 * 1.05 * 1.25
    others = {"freight": 1525, "installation": 8006.25, "total": total}
    assert prices(result) == pytest.approx(bought | others)
    assert (out["initial_cost"], out["pump_cost"]) == pytest.approx((total, 7500))
    assert "a 1.5 kW pump and a 60 m³ tank, with no battery, for R$ 40,031" in result.verdict
    assert result.warnings == []


def test_diesel_and_the_grid_pay_for_a_pump_and_a_days_tank_too():
    flat = {"discount_rate": 0, "horizon_years": 10}
    priced, free = (
        hybrid(WELL, **flat, **more).outputs for more in ({}, {"pump_price": 0, "tank_price": 0})
    )
    parts = 1.05 * (8.175 / 5 * 3500 + 20 * 300) * (1 + 0.25 + 10 * 0.02)
    for rival in ("grid_cost", "diesel_cost"):
        assert priced[rival] - free[rival] == pytest.approx(parts)


def test_a_pump_beside_a_home_adds_nothing_to_its_batteries_or_inverter():
    home, both = hybrid(PETROLINA), hybrid(WELL, daily_load_kwh=5)
    assert both.outputs["batteries"] == home.outputs["batteries"]
    assert both.in_use["peak_kw"] == home.in_use["peak_kw"]
    for key in ("initial_cost", "life_cycle_cost", "panels", "load_kwh"):
        assert both.outputs[key] == pytest.approx(home.outputs[key] + well().outputs[key])
    curve = {row["max_unserved"]: row["pv"] for row in both.outputs["reliability"]}
    assert curve[0.01] == pytest.approx(both.outputs["life_cycle_cost"])


@pytest.mark.parametrize("change", [{"tank_days": 0}, {"pump_kw": 0.75}])
def test_a_pump_that_the_sun_alone_cannot_serve_gets_batteries_and_is_told_why(change):
    result = hybrid(WELL | change, backup_kw=0, battery=RACK_OF_48)
    assert result.outputs["batteries"] > 0 and "pump_needs_batteries" in notice_keys(result)
    assert prices(result)["pump"] == pytest.approx(3500 * result.in_use["pump_kw"])
    with pytest.raises(pvsheet.Refusal, match="On the sun alone"):
        hybrid(WELL | change, pump_supply="drive")


def test_a_drive_says_that_it_leaves_the_wind_out_and_needs_panels():
    assert "drive_uses_only_sun" in notice_keys(hybrid(WELL, wind_speed=7))
    with pytest.raises(pvsheet.Refusal, match="needs panels"):
        hybrid(WELL, {"panels": []}, wind_speed=7, pump_supply="drive")


def test_a_pump_on_batteries_is_told_what_inverter_starts_it():
    """It draws 5 × 2 kW as it starts, and an inverter gives twice its rating for a moment."""
    job = WELL | {"pump_supply": "batteries", "pump_kw": 2, "backup_kw": 0, "battery": RACK_OF_48}
    assert any("(peak_kw) to at least 5 kW" in warning for warning in hybrid(job).warnings)
    assert "pump_may_not_start" not in notice_keys(hybrid(job, peak_kw=5))


def test_a_season_of_irrigation_is_not_passed_over_in_silence():
    assert "water_has_no_seasons" in notice_keys(hybrid(WELL, seasons=[0] * 5 + [1] * 4 + [0] * 3))


def test_risk_holds_the_pump_while_the_sun_and_the_thirst_move():
    study = get_study("hybrid")
    settings = study.settings(WELL)
    changes = dict.fromkeys(("wind", "battery_life", "fuel", "line"), np.zeros(4))
    changes |= dict(zip(("sun", "load", "price"), np.diag([0, -0.3, 0.4, 0.2])[1:], strict=True))
    cases = as_cases(study, [settings] * 4) | changes
    found = as_built(study, settings, study.default_tables())(cases).outputs
    own = well().outputs["life_cycle_cost"]
    assert found["life_cycle_cost"] == pytest.approx([own, own, own, 1.2 * own])
    assert list(found["unserved_share"] > 0.05) == [False, True, True, False]


def test_the_village_gets_a_voltage_that_suits_it_at_one_installed_price():
    result, out = village(), village().outputs
    volts = result.in_use["system_voltage"]
    assert (volts, result.in_use["battery"]) == (384, "LiFePO4 384 V 100 Ah")
    assert out["battery_banks"] == 1
    assert out["battery_current_a"] == pytest.approx(1000 * out["pv_kwp"] / volts)
    assert 1000 * result.in_use["peak_kw"] / volts < out["battery_current_a"] < 250
    assert out["initial_cost"] == pytest.approx(out["purchase_cost"] * 1.15 * 1.25)
    *lines, total = prices(result).values()
    assert sum(lines) == pytest.approx(total) and total == pytest.approx(out["initial_cost"])
    assert f"R$ {out['initial_cost']:,.0f}, installed and delivered" in result.verdict
    assert f"{out['purchase_cost']:,.0f}" not in result.verdict + result.remark


def test_a_villages_homes_do_not_all_peak_at_once():
    """Twelve homes of 10 kWh a day peak at 3.472 kW each: 41.7 × (3/11 + 8/11 ÷ √12) = 20.11 kW."""
    for result in (village(), offgrid(VILLAGE)):
        assert result.in_use["peak_kw"] == pytest.approx(20.11, abs=0.005)
        assert result.in_use["load_factor"] == pytest.approx(5 / 20.11, abs=0.0001)
        assert "peak_guessed" in notice_keys(result)
    home, typed = offgrid(VILLAGE, daily_load_kwh=9), offgrid(VILLAGE, load_factor=0.25)
    assert (home.in_use["peak_kw"], typed.in_use["peak_kw"]) == pytest.approx((3.125, 20))
    assert "peak_guessed" not in notice_keys(home) | notice_keys(typed)


def test_offgrids_formulas_estimate_the_villages_peak_as_its_model_does(template):
    book = template("offgrid", "formulas", "en")
    sheet, model = pvsheet.calc(book, inputs=VILLAGE), offgrid(VILLAGE)
    assert sheet.in_use["peak_kw"] == pytest.approx(20.11, abs=0.005)
    assert sheet.warnings == model.warnings


@pytest.mark.parametrize("name", ["hybrid", "offgrid"])
def test_the_first_sheet_has_one_price_to_pay(name):
    money = [o.key for o in get_study(name).outputs if o.headline and o.kind == "money"]
    assert money == ["initial_cost", "life_cycle_cost"]


def test_the_verdict_offers_the_generator_that_ends_the_villages_outages():
    result, out = village(), village().outputs
    backed = hybrid(VILLAGE, max_unserved=out["upgrade_target"]).outputs
    assert (out["generator_kw"], backed["generator_kw"]) == (0, 7.5)
    assert out["unserved_hours"] > 100 and backed["unserved_hours"] == 0
    extra = backed["life_cycle_cost"] / out["life_cycle_cost"] - 1
    assert out["upgrade_extra_cost"] == pytest.approx(extra) and extra < 0.1
    offer = f"for {extra:.0%} more over its life, a system with a 7.5 kW generator ends the outages"
    assert offer in result.verdict and "set the target to 0%" in result.remark
    assert backed["upgrade_target"] is None


def test_a_system_sized_by_days_is_told_that_a_target_alone_will_not_show_the_offer():
    result = hybrid(VILLAGE, sizing="autonomy", autonomy_days=0.8)
    assert "size by target and set the target to" in result.remark


def test_the_settings_of_release_0_2_0_give_its_results():
    old_village, old_well = (hybrid(job, **AS_IN_0_2_0) for job in (VILLAGE, WELL))
    out = old_village.outputs
    assert (round(out["purchase_cost"]), out["unserved_hours"]) == (357_957, 171)
    assert "bank_current" in notice_keys(old_village)
    assert old_well.outputs["purchase_cost"] == pytest.approx(15_760)
    old = offgrid(VILLAGE, max_current_a=None, load_factor=0.12)
    assert (round(old.outputs["life_cycle_cost"]), old.outputs["batteries"]) == (1_865_848, 79)


@pytest.mark.parametrize("study", [hybrid, offgrid])
def test_batteries_of_48_volts_are_split_into_banks_and_never_joined_in_series(study):
    result = study(VILLAGE, battery=RACK_OF_48)
    assert result.in_use["system_voltage"] == 48 and result.outputs["battery_banks"] >= 4
    assert result.outputs["battery_current_a"] <= 250
    assert "each with its own inverter, joined on the AC side" in result.remark
    assert "lithium_in_series" in notice_keys(
        study(VILLAGE, battery=RACK_OF_48, system_voltage=384)
    )


def test_a_farm_is_told_of_its_many_strings_and_the_advice_gives_a_bank_with_few():
    """45 kWh a day are 1,185 Ah at 48 V, so two days at 80% take 30 packs of 100 Ah."""
    farm = PETROLINA | {"daily_load_kwh": 45, "grid_distance_km": 20}
    warning = next(text for text in offgrid(farm).warnings if "There are 30 strings" in text)
    assert "a higher voltage" in warning and "how many the maker allows" in warning
    raised = offgrid(farm, system_voltage=384)
    assert raised.outputs["batteries"] == 4 and raised.warnings == []


def test_hybrid_tells_of_many_strings_too_and_counts_those_of_one_bank():
    """Five days of 25 kWh at 80% take 33 packs of 4.8 kWh, in one bank or in several."""
    farm = PETROLINA | {"daily_load_kwh": 25, "autonomy_days": 5, "battery": RACK_OF_48}
    assert any("There are 33 strings" in text for text in hybrid(farm).warnings)
    assert "many_strings" not in notice_keys(hybrid(farm, max_battery_strings=33))
    split = hybrid(farm, peak_kw=20)  # 417 A
    assert split.outputs["battery_banks"] == 2
    assert any("There are 17 strings" in text for text in split.warnings)


@pytest.mark.parametrize("study", [hybrid, offgrid])
def test_a_typed_high_voltage_takes_its_rack_and_not_cheaper_packs_in_series(study):
    """Four packs of 48 V cost R$ 28,800, and the rack of 192 V costs R$ 31,500."""
    job = PETROLINA | {"daily_load_kwh": 25, "system_voltage": 192}
    result, as_in_0_2_0 = study(job), study(job, max_current_a=None)
    assert result.in_use["battery"] == "LiFePO4 192 V 100 Ah"
    assert "lithium_in_series" not in notice_keys(result)
    assert as_in_0_2_0.in_use["battery"] == RACK_OF_48
    assert "lithium_in_series" in notice_keys(as_in_0_2_0)


@pytest.mark.parametrize("change", [{}, {"battery": RACK_OF_48}, {"max_current_a": None}])
def test_offgrids_formulas_choose_a_high_voltages_battery_as_its_model_does(template, change):
    job = PETROLINA | {"daily_load_kwh": 25, "system_voltage": 192} | change
    sheet, model = pvsheet.calc(template("offgrid", "formulas", "en"), inputs=job), offgrid(job)
    assert sheet.in_use["battery"] == model.in_use["battery"]
    assert sheet.outputs["life_cycle_cost"] == pytest.approx(model.outputs["life_cycle_cost"])
    assert sheet.warnings == model.warnings


@pytest.mark.parametrize("seed", range(6))
def test_no_default_design_passes_the_limit_of_current(seed):
    draw = random.Random(seed)
    job = PETROLINA | {"daily_load_kwh": round(10 ** (0.55 * seed + draw.uniform(0, 0.5)), 1)}
    job |= {"load_factor": draw.choice([0.12, 0.3, 0.45])}
    by_days = {"autonomy_days": 2} if seed % 2 else {}
    for result in (offgrid(job), hybrid(job, backup_kw=0, **by_days)):
        out, volts = result.outputs, result.in_use["system_voltage"]
        assert 1000 * result.in_use["peak_kw"] / volts / out["battery_banks"] <= 250
        assert out["battery_current_a"] <= (250 if volts >= 48 else 100)
        assert out["battery_banks"] == 1 or volts == 768
        assert not {"bank_current", "lithium_in_series"} & notice_keys(result)


def test_offgrid_sends_a_pump_to_the_study_that_can_spare_its_batteries():
    assert "pump_on_batteries" in notice_keys(offgrid(PETROLINA, motor_kw=1.5))
    assert "pump_on_batteries" not in notice_keys(offgrid(PETROLINA))


def test_the_work_of_a_search_hardly_grows_with_the_load(monkeypatch):
    """Release 0.2.0 simulated over 20,000 designs at 500 kWh a day. benchmarks/ has the times."""
    simulate, simulated = dispatch.simulate, []

    def counting(load, sources, sizes, *others):
        simulated[-1] += len(sizes)
        return simulate(load, sources, sizes, *others)

    monkeypatch.setattr(dispatch, "simulate", counting)
    for daily_kwh in (500, 2000):
        simulated.append(0)
        hybrid(PETROLINA, daily_load_kwh=daily_kwh)
    assert 100 < simulated[0] < 3000 and simulated[1] < 2 * simulated[0]


def test_the_tolerance_of_the_search_costs_less_than_it_allows():
    job = PETROLINA | {"daily_load_kwh": 150, "system_voltage": 48, "battery": RACK_OF_48}
    quick, exact = (hybrid(job, search_tolerance=t).outputs for t in (0.01, 0))
    assert quick["life_cycle_cost"] == pytest.approx(exact["life_cycle_cost"], rel=0.01)
    for found, least in zip(quick["reliability"], exact["reliability"], strict=True):
        assert found["pv"] == pytest.approx(least["pv"], rel=0.01)


@pytest.mark.parametrize("lang", ["pt", "en"])
@pytest.mark.parametrize("best", ["pv", "wind", "diesel", "grid"])
def test_every_wording_is_two_sentences_and_one_hour_is_singular(lang, best):
    for result in (well(), village()):
        for hours in (0, 1, 171):
            outputs = result.outputs | {"best_option": best, "unserved_hours": hours}
            outputs |= {"upgrade_unserved_hours": 1}
            facts = Facts.of(get_study("hybrid"), result.inputs, result.in_use, outputs, (), lang)
            verdict = VERDICT.words.value(facts)
            assert sentences(verdict) == 2 and "—" not in verdict, verdict
            assert not re.search(r"\b1 ho(ras|urs)", verdict), verdict


def test_offgrids_verdict_is_two_sentences_at_most_and_one_year_is_singular():
    near, far = (offgrid(VILLAGE, grid_distance_km=km, horizon_years=1) for km in (3, 500))
    assert near.outputs["best_option"] != far.outputs["best_option"]
    assert sentences(near.verdict) <= 2 and sentences(far.verdict) <= 2
    assert "· 1 year ·" in far.subtitle


@pytest.mark.parametrize("name", ["hybrid", "offgrid"])
def test_no_label_of_a_result_ends_in_a_preposition(name):
    """Messages go on from a label with "de … para …"."""
    assert [o.key for o in get_study(name).outputs if o.label.pt.endswith(" de")] == []


def test_a_price_that_ends_in_half_a_real_is_not_left_just_short_of_it():
    """LibreOffice showed R$ 4,480,687 on the tile, beside the verdict's R$ 4,480,688."""
    price = offgrid(NOVO_AIRAO, daily_load_kwh=500).outputs["initial_cost"]
    # (420 × 1,000 + 21 × 117,000 + 2 × 120,000) × 1.15 × 1.25
    assert price == pytest.approx(4_480_687.5) and price % 1 >= 0.5
