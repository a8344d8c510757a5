"""Modules, inverters and strings, against arithmetic that a reader can follow."""

import json
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pvsheet
from pvsheet.models.self_consumption import MeanDay
from pvsheet.models.strings import StringLimits, lay_strings
from pvsheet.shared.net_metering.datasheets import INVERTER_MODELS, MODULE_MODELS
from tests.random_cases import assert_same

pytestmark = pytest.mark.usefixtures("tariffs_in_force")

MODULE = {
    **{"name": "M", "power_wp": 500, "voc": 50, "vmp": 40, "isc": 13.5, "imp": 12.5},
    **{"voc_coefficient": -0.003, "power_coefficient": -0.004, "length_mm": 2000},
    **{"width_mm": 1200, "max_fuse_a": 25, "warranty_years": 12, "power_warranty_years": 25},
}
INVERTER = {
    **{"name": "I", "ac_kw": 5, "max_dc_kwp": 7.5, "max_voltage": 600, "min_mppt_voltage": 120},
    **{"trackers": 2, "strings_per_tracker": 1, "max_current_a": 16, "warranty_years": 10},
}
USUAL = {"start_date": date(2027, 1, 1), "module_model": "M", "inverter_model": "I"}
USUAL |= {"consumption_kwh": 900, "size_kwp": 6.5}
ONE_WIDE_TRACKER = {"trackers": 1, "strings_per_tracker": 3, "max_current_a": 40}
THREE_FACES = [{"name": n, "tilt": 20, "azimuth": n, "modules": 4} for n in ("N", "E", "W")]


def case(module=None, inverter=None, faces=(), **inputs):
    tables = {
        "module_models": [MODULE | (module or {})],
        "inverter_models": [INVERTER | (inverter or {})],
        "faces": list(faces),
    }
    return USUAL | inputs, tables


def solved(study="rooftop", **changes):
    inputs, tables = case(**changes)
    return pvsheet.evaluate(study, inputs, tables=tables, lang="en")


@pytest.mark.parametrize("study", ["rooftop", "prosumer"])
def test_string_voltages_agree_with_hand_arithmetic(study):
    """At −10 °C, Voc is 50 × (1 + 0.003 × 35) = 55.25 V, so ten fit under 600 V.

    At 70 °C, Vmp is 40 × (1 − 0.004 × 45) = 32.8 V. Thirteen modules make strings of 7 and 6.
    """
    result = solved(study)
    assert (result.in_use["coldest_cell"], result.in_use["modules_per_string"]) == (-10, 10)
    expected = {"name": "Roof", "strings": 2, "shortest": 6, "longest": 7, "trackers": 2}
    expected |= {"cold_voltage": 386.75, "hot_voltage": 196.8, "current_a": 12.5}
    assert_same(result.outputs["strings"], [expected])
    assert result.outputs["dc_ac_ratio"] == pytest.approx(1.3)
    assert [list(row.values()) for row in result.outputs["equipment"]] == [
        ["module", "M", 13, 500, 12, 25],
        ["inverter", "I", 1, 5000, 10, None],
    ]
    assert result.warnings == []


def test_the_cold_and_the_modules_own_limit_set_the_longest_string():
    assert solved(city="Fortaleza-CE").in_use["modules_per_string"] == 11  # 600 / 53.75
    assert solved(coldest_cell=25).in_use["modules_per_string"] == 12  # exactly 600 V
    assert solved(module={"max_voltage": 400}).in_use["modules_per_string"] == 7


def test_a_module_brings_its_power_area_and_loss_to_heat():
    faces = [{"name": "N", "tilt": 20, "azimuth": 0, "area_m2": 24}]  # 21.6 m² / 2.4 m²
    found = solved(faces=faces, size_kwp=None, inverter_model=None).outputs
    assert found["size_kwp"] == pytest.approx(9 * 0.5)
    plain = solved(faces=faces, module_model=None, inverter_model=None, temperature_loss=0.004)
    assert found["specific_yield"] == pytest.approx(plain.outputs["specific_yield"])


def test_inverters_are_added_as_the_modules_need_and_share_them_evenly():
    result = solved(size_kwp=13, consumption_kwh=1700)  # 26 modules, and 15 fit on one
    assert (result.in_use["inverter_count"], result.in_use["inverter_kw"]) == (2, 10)
    (row,) = result.outputs["strings"]
    assert (row["strings"], row["shortest"], row["longest"]) == (4, 6, 7)


def test_a_microinverter_takes_one_module_on_each_tracker():
    given = USUAL | {"module_model": "Demo 550 Wp", "inverter_model": "Demo micro 2 kW"}
    result = pvsheet.evaluate("rooftop", given | {"size_kwp": 6.6}, lang="en")
    (row,) = result.outputs["strings"]
    assert (result.in_use["inverter_count"], row["strings"], row["longest"]) == (3, 12, 1)
    assert result.warnings == []


FAULTS = [
    ({"modules_per_string": 13}, "cold_voltage", "reaches 719 V, above the limit of 600 V"),
    ({"size_kwp": 1.5, "inverter": {"ac_kw": 1.5, "max_dc_kwp": 2}}, "hot_voltage", "to 98 V"),
    ({"inverter": {"max_current_a": 12}}, "string_current", "more than a tracker"),
    ({"inverter": {"max_current_a": 13, "max_short_circuit_a": 13}}, "string_current", "tracker"),
    ({"faces": THREE_FACES, "size_kwp": 6}, "too_few_trackers", "need 3 trackers"),
    # Strings of 7 and 6 differ by more than 5%, so they cannot share a tracker.
    ({"inverter": ONE_WIDE_TRACKER}, "too_few_trackers", "need 2 trackers"),
    (
        {"inverter": ONE_WIDE_TRACKER, "size_kwp": 6, "modules_per_string": 4},
        "string_fuses",
        "With 3 strings",  # 2 × 13.5 A is over 25 A
    ),
    ({"inverter_count": 1, "inverter": {"max_dc_kwp": 6}}, "inverters_overloaded", "more than"),
    ({"inverter": {"ac_kw": 4}}, "small_inverters", "over 1.5 times"),
    ({"inverter_count": 2}, "large_inverters", "under 80%"),
    ({"inverter": {"three_phase": True}}, "needs_three_phases", "three-phase"),
    ({"size_kwp": 6.3}, "not_whole_modules", "500 Wp modules"),
    ({"module": {"imp": 11.5}}, "datasheet_slip", "Vmp × Imp"),
    ({"module": {"voc": 40}}, "datasheet_slip", "84% of Voc"),
    ({"module": {"isc": 12}}, "datasheet_slip", "94% of Isc"),
    ({"module": {"voc_coefficient": 0.0005}}, "datasheet_slip", "Voc usually falls"),
    ({"module": {"power_coefficient": 0.0005}}, "datasheet_slip", "power usually falls"),
    ({"module": {"width_mm": 300}}, "datasheet_slip", "its size"),
    ({"inverter": {"max_dc_kwp": 7500}}, "datasheet_slip", "1.5 times the AC"),
    ({"inverter": {"min_mppt_voltage": 12}}, "datasheet_slip", "lowest voltage"),
    ({"inverter": {"max_short_circuit_a": 14}}, "datasheet_slip", "short-circuit current"),
]


@pytest.mark.parametrize(("changes", "key", "words"), FAULTS)
def test_each_fault_brings_its_own_warning_and_no_other(changes, key, words):
    (notice,) = (n for n in solved(**changes).notices if n.key != "price_outside")
    assert (notice.key, words in notice.en) == (key, True), notice.en


@pytest.mark.slow
def test_the_formulas_find_the_same_faults(template):
    workbook = pvsheet.Workbook.open(template("rooftop", "formulas", "en"))
    for changes, _, _ in FAULTS:
        inputs, tables = case(**changes)
        workbook.reset()
        workbook.set_tables(tables)
        workbook.set_all(inputs)
        found, expected = workbook.calculate(), solved(**changes)
        assert found.warnings == expected.warnings, changes
        assert_same(found.outputs, expected.outputs, str(changes))
    workbook.book.set("in_module_model", "Another")
    workbook.book.calculate()
    assert "“Another” is not on the Modules sheet" in workbook.book.get("pvsheet_problem")[0][0]


def test_two_equal_strings_share_a_tracker_without_fuses():
    result = solved(inverter=ONE_WIDE_TRACKER, size_kwp=6)
    assert (result.outputs["strings"][0]["current_a"], result.warnings) == (25, [])


def test_rows_that_nobody_chose_raise_nothing():
    result = solved(module={"vmp": 20}, module_model=None, inverter_model=None)
    assert result.warnings == result.outputs["equipment"] == result.outputs["strings"] == []
    assert result.outputs["dc_ac_ratio"] is result.outputs["clipped_share"] is None


def test_the_illustrative_rows_have_no_slips():
    modules, inverters = (table.built_in().rows for table in (MODULE_MODELS, INVERTER_MODELS))
    assert 0 < len(modules) <= len(inverters) <= 2 * len(modules)  # so each row is tried
    for module, inverter in zip(modules * 2, inverters, strict=False):
        chosen = {"module_model": module["name"], "inverter_model": inverter["name"]}
        notices = pvsheet.evaluate("rooftop", USUAL | chosen).notices
        assert module["name"].startswith("Demo") and inverter["name"].startswith("Demo")
        assert "datasheet_slip" not in [notice.key for notice in notices]


def test_clipping_takes_what_each_kind_of_day_has_above_the_inverters():
    """A mean of 4 kW, with s = 0.2, is 4.72 kW on the bright 40% of January's 31 days."""
    day = MeanDay(sun=np.ones(1), load=np.ones(1), spread=np.full(12, 0.2))
    hourly = np.full((12, 1), 4.0 * 31)
    assert day.clipped(hourly, np.array(4.0))[0, 0] == pytest.approx(0.4 * 0.72 * 31)
    assert not day.clipped(hourly, np.array(np.nan)).any()


def test_clipping_lowers_the_generation_but_not_that_of_a_quote():
    inputs, tables = case(inverter_model=None, inverter_kw=3.25)
    quotes = {"quotes": [{"name": "A", "size_kwp": 6.5, "price": 16_000, "generation": 800}]}
    found = pvsheet.evaluate("rooftop", inputs, tables=tables | quotes).outputs
    whole = solved(inverter_model=None).outputs["first_year_generation_kwh"]
    assert 0.02 < found["clipped_share"] < 0.1
    assert found["first_year_generation_kwh"] == pytest.approx(whole * (1 - found["clipped_share"]))
    assert found["quote_promises"][0]["computed"] == pytest.approx(whole / 12)


@given(
    st.lists(st.integers(0, 60), min_size=1, max_size=4).filter(any),
    *(st.integers(1, most) for most in (25, 6, 3, 5, 4)),
)
def test_strings_hold_every_module_within_the_limits(
    faces, longest, shortest, parallel, count, mppt
):
    volts = dict.fromkeys(("cold_voltage", "hot_voltage", "max_voltage"), np.nan)
    limits = StringLimits(longest=longest, shortest=shortest, parallel=parallel, **volts)
    modules = np.array(faces, dtype=float)
    found = lay_strings(modules, limits, np.array(count), np.array(mppt))
    assert (found.count * found.shortest <= modules).all()
    assert (found.count * found.longest >= modules).all()
    assert (found.longest <= np.minimum(longest, found.shortest + 1)).all()
    assert (found.parallel <= parallel).all()
    assert (found.trackers * found.parallel >= found.count).all()


@pytest.mark.slow
def test_an_installers_datasheets_carry_into_the_next_workbook(template, tmp_path):
    inputs, tables = case()
    own = pvsheet.Workbook.open(template("rooftop", "formulas", "en"))
    own.set_tables(tables)
    own.save(tmp_path / "own.xlsx")
    result = pvsheet.new(None, tmp_path / "next.xlsx", source=tmp_path / "own.xlsx", inputs=inputs)
    assert_same(result.outputs["strings"], solved().outputs["strings"])


def test_datasheets_in_the_data_folder_serve_every_case(tmp_path, monkeypatch):
    monkeypatch.setenv("PVSHEET_DATA", str(tmp_path))
    for table, row in ((MODULE_MODELS, MODULE), (INVERTER_MODELS, INVERTER)):
        own = {
            "format": 2,
            "source": {"pt": "Fichas", "en": "Datasheets"},
            "date": "2026-12",
            "rows": [row],
        }
        table.stored_at.write_text(json.dumps(own), encoding="utf-8")
    found = pvsheet.evaluate("rooftop", USUAL, lang="en").outputs
    assert_same(found["strings"], solved().outputs["strings"])
