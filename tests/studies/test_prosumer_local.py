"""The peak's hours, holidays, a meter's demand, the ICMS exemption and a battery's backup."""

import numpy as np
import pytest

import pvsheet
from tests.studies.prosumer_cases import SHOP, TABLES, keys, meter_year, project_of, solved, unit

FLAT = {"modality": "verde", "hourly_load": [1] * 24, "demand_kw": 40, "contracted_kw": 40}
FLAT |= {"consumption_kwh": [240 * n for n in (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)]}


@pytest.mark.parametrize(
    ("city", "hour", "is_guess"),
    [("São Paulo-SP", 17.5, False), ("Belém-PA", 18.5, False), ("Curitiba-PR", 18, True)],
)
def test_the_peak_starts_at_the_distributors_hour(city, hour, is_guess):
    found = solved(SHOP | {"city": city, "size_kwp": 0})
    assert (found.in_use["peak_start_hour"], "peak_guessed" in keys(found)) == (hour, is_guess)
    assert "peak_guessed" not in keys(solved({"city": city}))  # one price has no peak
    assert "peak_guessed" not in keys(solved(SHOP | {"city": city, "peak_start_hour": "17:30"}))


def test_every_distributor_with_a_peak_has_tariffs():
    listed = {row["distributor"] for row in TABLES["peak_hours"]}
    assert len(listed) == 24
    assert listed <= {row["distributor"] for row in TABLES["tariffs"]}


@pytest.mark.parametrize(("holidays", "days"), [("no", [23, 20, 22]), ("yes", [22, 19, 21])])
def test_the_typical_year_has_no_peak_on_new_year_carnival_or_good_friday(holidays, days):
    found = solved(FLAT | {"holidays": holidays, "peak_start_hour": 17.5})
    assert found.in_use["peak_kwh"][:3] == pytest.approx([3 * 10 * count for count in days])


def test_half_hours_take_half_of_the_hours_that_they_cut():
    weights = [0] * 16 + [8, 4, 2, 1, 16, 32, 0, 0]
    home = {"modality": "branca", "hourly_load": weights, "consumption_kwh": 63 * 31}
    found = solved(home | {"peak_start_hour": 17.5}).in_use
    assert found["peak_kwh"][0] == pytest.approx(22 * (2 + 2 + 1 + 8))
    assert found["intermediate_kwh"][0] == pytest.approx(22 * (4 + 2 + 8 + 16))


def test_a_battery_kept_for_a_half_hour_peak_serves_all_of_it_and_nothing_else():
    stored = FLAT | {"size_kwp": 0, "peak_kwh": 200, "battery_kwh": 40, "peak_start_hour": 17.5}
    project, design = project_of(stored | {"demand_kw": 60, "hourly_load": [1] * 23 + [2]})
    at_peak = project.compare(design).proposal.flows.grid[0, 0, -1, :12]
    assert at_peak == pytest.approx(np.zeros(12), abs=1e-6)
    assert project.hours(design).discharged.sum() == pytest.approx(12 * 200)


@pytest.mark.slow
def test_a_demand_from_hourly_means_is_warned_of_and_what_is_typed_wins():
    means = meter_year(lambda time: 50.0)
    highest = [row | {"peak_kw": 70.0} for row in means]
    typed = {"demand_kw": 90, "peak_demand_kw": 80, "peak_kwh": 1000}
    factory = {"modality": "azul", "size_kwp": 0}
    assert "hourly_demand" in keys(solved(factory, {"load_year": means}))
    assert "hourly_demand" not in keys(solved(factory, {"load_year": highest}))
    found = solved(factory | typed, {"load_year": means})
    assert "hourly_demand" not in keys(found)
    assert {key: found.in_use[key][0] for key in typed} == pytest.approx(typed)


@pytest.mark.slow
def test_irrigation_is_a_part_of_a_meters_year():
    year = {"load_year": meter_year(lambda time: 60.0 if time.hour < 6 else 2.0)}
    farm = {"modality": "verde", "size_kwp": 20, "irrigation_kwh": 9000}
    found, plain = (solved(farm | kwh, year).outputs for kwh in ({}, {"irrigation_kwh": 0}))
    assert found["imported_kwh"] == pytest.approx(plain["imported_kwh"])
    assert found["bill_before"] < 0.8 * plain["bill_before"]
    with pytest.raises(pvsheet.Refusal, match="kWh in the discounted hours"):
        solved(farm | {"irrigation_day_hours": 8.5}, year)


def test_a_load_to_come_raises_the_demand_in_its_hours():
    project, _ = project_of(FLAT | {"added_kwh": 8 * 31 * 5, "added_when": "night"})
    assert project.generating_unit.demand_kw[:, 0] == pytest.approx([45, 40])
    assert project.generating_unit.kwh[:, 0].sum() == pytest.approx(31 * (240 + 40))


def test_an_existing_plant_pays_its_own_tusdg_before_the_addition():
    plant = {"modality": "verde", "consumption_kwh": 0, "existing_kwp": 230, "size_kwp": 115}
    plant |= {"tusdg": 10, "icms": 0, "pis": 0, "cofins": 0, "tax_reform": "no", "losses": 0.4}
    found = solved(plant).outputs
    assert (found["bill_before"], found["bill_after"]) == pytest.approx((2000, 3000))


def test_minas_gerais_extends_the_exemption_in_a_table_of_0_2_0_too():
    def run(tables, **taxed):
        units = {"units": [unit("Theirs", 900, 1, other_owner=True, **taxed)]}
        return solved({"city": "Uberlândia-MG", "size_kwp": 9}, units | tables)

    def icms(**columns):
        return {"icms": [row | columns for row in TABLES["icms"]]}

    exempt, taxed = (run({}, icms_on_compensated=k).outputs["npv"] for k in ("none", "te_tusd"))
    usual, old = run({}), run(icms(exempt_up_to_kw=None, exempts_other_owners=None))
    assert exempt > taxed + 1
    assert [usual.outputs["npv"], old.outputs["npv"]] == pytest.approx([exempt, exempt])
    assert "icms_extended" in keys(usual)
    assert run(icms(exempts_other_owners=False)).outputs["npv"] == pytest.approx(taxed)


def test_a_consumption_at_an_icms_bands_limit_stays_in_that_band():
    for kwh in (90, 200):
        home = {"consumption_kwh": kwh, "size_kwp": 0, "start_date": "2027-01-01"}
        expected = pvsheet.evaluate("rooftop", home).outputs["bill_before"]
        under, at, over = (
            solved(home | {"consumption_kwh": kwh + step}).outputs["bill_before"]
            for step in (-0.001, 0, 0.001)
        )
        assert at == pytest.approx(expected)
        assert at == pytest.approx(under, abs=0.01) and over > 1.05 * at


def test_a_reserve_gives_its_hours_and_costs_what_the_battery_loses():
    home = {"consumption_kwh": 900, "battery_kwh": 10, "essential_kw": 0.5}
    none, usual, whole = (solved(home | {"battery_reserve": r}).outputs for r in (0, None, 1))
    assert [one["least_backup_hours"] for one in (none, usual, whole)] == pytest.approx(
        [0, 0.3 * 9 / 0.5, 9 / 0.5], abs=1e-9
    )
    assert none["backup_hours"] < usual["backup_hours"] < whole["backup_hours"] == pytest.approx(18)
    assert none["battery_npv"] > usual["battery_npv"] > whole["battery_npv"]
    price = 30_220 * (1 + 0.7 / 1.06 ** (158 / 12))  # it saves nothing, and is bought again
    months = sum(1.06 ** (-n / 12) for n in range(3, 303))
    assert (whole["battery_npv"], whole["backup_cost"]) == pytest.approx((-price, price / months))


def test_a_battery_too_weak_for_the_essential_load_gives_no_hours():
    found = solved({"battery_kwh": 5, "essential_kw": 3})
    assert (found.outputs["backup_hours"], "battery_too_weak" in keys(found)) == (0, True)


@pytest.mark.slow
def test_modules_that_a_battery_carries_do_not_make_the_verdict_green():
    market = SHOP | {"start_date": "2027-01-01", "battery_kwh": 60, "battery_cost": 40_000}
    market |= {"size_kwp": 2, "max_size_kwp": 2}
    fair, dear = (
        pvsheet.evaluate("prosumer", market | {"project_cost": brl}, lang="en")
        for brl in (6000, 60_000)
    )
    assert fair.favourable and "battery in that price gains" in fair.verdict
    assert dear.outputs["npv"] > 0 > dear.outputs["solar_npv"]
    assert "The modules lose" in dear.verdict and not dear.favourable


@pytest.mark.slow
@pytest.mark.parametrize("size", [{"size_rule": "best"}, {"size_rule": "net_use"}, {"size_kwp": 0}])
def test_a_connection_that_an_old_system_sets_is_named_in_round_kw(size):
    """The inverters of 80 kWp are 80 / 1.15 = 69.565... kW. Each way of sizing has its warning."""
    shop = SHOP | {"consumption_kwh": 20_000, "size_kwp": None, "existing_kwp": 80} | size
    held = [w for w in solved(shop, detail=True).warnings if w.key == "held_by_connection"]
    assert held
    assert all("the 69.6 kW" in warning.en for warning in held)


@pytest.mark.parametrize("kwp", [0, 0.05])
def test_a_battery_that_the_grid_charges_leaves_no_negative_use_on_the_spot(kwp):
    result = solved({"modality": "branca", "size_kwp": kwp, "battery_kwh": 5})
    assert result.outputs["imported_kwh"] > 12 * 450  # its losses are still bought
    assert result.outputs["self_consumed_kwh"] == 0
    assert not result.in_use["self_consumption"]
