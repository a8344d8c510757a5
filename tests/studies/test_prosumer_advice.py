"""Ordinary jobs on which release 0.2.0 gave wrong advice, each with the right one.

test_existing_and_offers.py has the addition, the car and the single phase.
"""

import csv
from importlib import resources

import numpy as np
import pytest

import pvsheet
from tests.studies.prosumer_cases import (
    STUDY,
    TABLES,
    in_words,
    keys,
    meter_year,
    project_of,
    solved,
    unit,
)
from tests.studies.results import notice_keys, sentences

_SUN = resources.files("pvsheet.tables") / "data/released/0.2.0/irradiation.csv"
OLD_SUN = list(csv.DictReader(_SUN.read_text(encoding="utf-8").splitlines()))
FARM = {"city": "Unaí-MG", "modality": "verde", "load_shape": "farm", "consumption_kwh": 40_000}
FARM |= {"demand_kw": 160, "contracted_kw": 160}
PLANT = {"city": "Montes Claros-MG", "modality": "verde", "consumption_kwh": 0}
PLANT |= {"size_kwp": 1300, "project_cost": 4.5e6}
MARKET = {"city": "Uberlândia-MG", "modality": "verde", "load_shape": "shop"}
MARKET |= {"consumption_kwh": 60_000, "demand_kw": 180, "contracted_kw": 200}


def as_in_0_2_0(inputs):
    """Give the town the sun, and the year without holidays, with which the figures were taken."""
    town = next(row for row in TABLES["places"] if row["city"] == inputs["city"])
    point = min(
        OLD_SUN,
        key=lambda row: np.hypot(*(float(row[k]) - town[k] for k in ("latitude", "longitude"))),
    )
    return inputs | {"irradiation": list(map(float, point.values()))[2:14], "holidays": "no"}


def subscribers(count):
    each = {"kwh": 175_000 / count, "share": 1 / count, "other_owner": True}
    return {"units": [unit(str(n), **each) for n in range(count)]}


@pytest.mark.slow
def test_a_night_irrigator_gains_about_nothing_and_a_farm_is_asked():
    unasked = in_words(FARM)
    assert "ask_irrigation" in notice_keys(unasked)
    assert "only if none of the load is irrigation" in unasked.verdict
    assert (unasked.favourable, sentences(unasked.verdict)) == (False, 2)
    assert unasked.outputs["best_contracted_kw"] is None  # rural demand is not covered

    assert solved(FARM | {"irrigation_kwh": 40_000}).outputs["size_kwp"] == 0
    found = solved(FARM | {"irrigation_kwh": 40_000, "size_kwp": unasked.outputs["size_kwp"]})
    assert found.in_use["irrigation_discount"] == 0.8
    assert abs(found.outputs["npv"]) < 0.02 * unasked.outputs["npv"]
    none = solved(FARM | {"irrigation_kwh": 0})
    assert "ask_irrigation" not in keys(none) | keys(found)
    assert (none.outputs["reservation"], none.outputs["npv"]) == (
        None,
        pytest.approx(unasked.outputs["npv"]),
    )


@pytest.mark.slow
def test_an_investor_does_not_get_the_subscribers_whole_saving():
    together = in_words(as_in_0_2_0(PLANT), subscribers(5))
    assert together.outputs["irr"] == pytest.approx(0.359, abs=0.01)
    assert "that other owners save, and that do not go to whoever invests" in together.verdict
    own = in_words(as_in_0_2_0(PLANT) | {"viewpoint": "investor"}, subscribers(5))
    assert own.outputs["irr"] < together.outputs["irr"] / 2
    assert "with 15% off for the subscribers; the plant breaks even at" in own.verdict
    assert (own.favourable, sentences(own.verdict), sentences(together.verdict)) == (True, 2, 2)


@pytest.mark.slow
@pytest.mark.parametrize(("count", "sharing"), [(10, "percent"), (10, "priority"), (50, "percent")])
def test_many_equal_subscribers_get_equal_shares(count, sharing):
    short = PLANT | {"sharing": sharing, "horizon_years": 4}
    rows = solved(short, subscribers(count), detail=True).outputs["by_unit"][1:-1]
    assert [row["best_share"] for row in rows] == pytest.approx([1 / count] * count)


def test_other_owners_credits_pay_icms():
    plant = {"city": "Goiânia-GO", "consumption_kwh": 300, "connection": "three", "size_kwp": 60}

    def run(**taxed):
        units = [unit(str(n), 1600, 0.2, other_owner=True, **taxed) for n in range(5)]
        return solved(as_in_0_2_0(plant), {"units": units})

    exempt, with_flag, usual = (
        run(icms_on_compensated="none"),
        run(icms_on_compensated="all"),
        run(),
    )
    savings = [one.outputs["first_year_savings"] for one in (exempt, with_flag, usual)]
    assert savings[:2] == pytest.approx([95_320, 72_003], abs=0.5)
    # Compensated energy pays no flag (art. 307 §2), so ICMS falls on TE and TUSD alone.
    tariff = project_of(plant)[0].one_unit.tariff
    share = ((tariff.te + tariff.tusd) / tariff.price).item()
    assert savings[2] == pytest.approx(95_320 - share * (95_320 - 72_003), abs=1)
    assert "icms_not_exempt" in keys(usual) - keys(exempt)


@pytest.mark.parametrize(("kw", "is_taxed"), [(1000, False), (1001, True)])
def test_a_plant_above_1_mw_pays_icms_on_its_owners_credits(kw, is_taxed):
    plant = PLANT | {"city": "Goiânia-GO", "inverter_kw": kw, "horizon_years": 1}
    own = {"units": [unit("Own", 200_000, 1)]}
    usual, exempt, taxed = (
        solved(plant | {"icms_on_compensated": reading}, own).outputs["first_year_savings"]
        for reading in (None, "none", "te_tusd")
    )
    assert taxed < exempt
    assert usual == pytest.approx(taxed if is_taxed else exempt)


@pytest.mark.slow
def test_size_and_shares_are_chosen_together():
    home = as_in_0_2_0({"city": "Fortaleza-CE", "consumption_kwh": 400, "size_rule": "net_use"})
    units = [unit("A", 250), unit("B", 300)]
    found = solved(home, {"units": units}, detail=True).outputs
    assert found["best_size_npv"] >= 64_070
    shares = [row["best_size_share"] for row in found["by_unit"][1:3]]
    shared = [row | {"share": share} for row, share in zip(units, shares, strict=True)]
    built = solved(home | {"size_kwp": found["best_size_kwp"]}, {"units": shared})
    assert built.outputs["npv"] == pytest.approx(found["best_size_npv"])
    kept = solved(home | {"search_shares": "no"}, {"units": units}, detail=True).outputs
    assert (kept["size_kwp"], kept["best_size_npv"]) == pytest.approx((2.75, 30_664), abs=0.5)


@pytest.mark.slow
def test_cemigs_peak_starts_at_five_and_verde_then_wins():
    year = {"load_year": meter_year(lambda t: 100 if t.weekday() < 5 and 8 <= t.hour < 18 else 20)}
    office = {"city": "Uberlândia-MG", "modality": "verde", "size_kwp": 0, "max_size_kwp": 1}
    found = solved(office, year, detail=True)
    assert (found.in_use["peak_start_hour"], found.outputs["best_modality"]) == (17, "verde")
    at_six = solved(office | {"peak_start_hour": 18}, year, detail=True)
    assert at_six.outputs["best_modality"] == "azul"
    assert "peak_unlike_table" in keys(at_six) - keys(found)


@pytest.mark.slow
@pytest.mark.parametrize("today", [172, 200, None])
def test_of_contracts_that_cost_the_same_the_largest_is_advised(today):
    steady = MARKET | {"contracted_kw": today, "size_kwp": 0, "max_size_kwp": 1}
    assert solved(steady, detail=True).outputs["best_contracted_kw"] == 180


@pytest.mark.slow
def test_the_size_is_one_that_the_connection_takes_or_pays_for_raising_it():
    held = solved(MARKET, detail=True)
    assert 199 < held.in_use["inverter_kw"] <= 200
    assert held.outputs["best_size_kwp"] == pytest.approx(held.outputs["size_kwp"])
    assert "held_by_connection" in keys(held)

    free, raised = (solved(MARKET | {"connection_cost": brl}) for brl in (0, 80_000))
    assert raised.in_use["inverter_kw"] > 350
    assert free.outputs["npv"] - raised.outputs["npv"] == pytest.approx(80_000)
    typed = solved(MARKET | {"size_kwp": raised.outputs["size_kwp"]})
    assert "above_contracted" in keys(typed) - keys(raised)
    too_dear = solved(MARKET | {"connection_cost": 5e6}, detail=True).outputs
    assert too_dear["best_size_npv"] == pytest.approx(held.outputs["best_size_npv"])


@pytest.mark.slow
def test_a_battery_that_loses_is_named_with_what_it_gives_in_a_blackout():
    home = {"city": "Curitiba-PR", "consumption_kwh": 600, "size_rule": "net_use"}
    result = in_words(home | {"battery_kwh": 10})
    loss = solved(home).outputs["npv"] - result.outputs["npv"]
    assert loss == pytest.approx(31_207, rel=0.03)
    assert f"The 10.0 kWh battery in that price loses R$ {loss:,.0f}" in result.verdict
    assert "h of 0.8 kW in a blackout" in result.verdict
    assert (result.outputs["npv"] > 0, result.favourable, sentences(result.verdict)) == (
        True,
        False,
        2,
    )


@pytest.mark.slow
def test_modules_age_before_their_inverter_clips_them():
    clipped = as_in_0_2_0({"city": "Campinas-SP", "size_kwp": 10, "inverter_kw": 5})
    quote = {"size_kwp": 10, "price": 25_000, "generation": 1000}
    quotes = [quote | {"name": "Usual"}, quote | {"name": "Small", "inverter_kw": 5}]
    found = solved(clipped, {"quotes": quotes}, detail=True).outputs
    assert found["yearly"][25]["generation_kwh"] == pytest.approx(12_793, abs=1)
    first_year = found["first_year_generation_kwh"]
    assert 10 * found["specific_yield"] == pytest.approx(first_year)
    unclipped = solved(clipped | {"inverter_kw": None}).outputs["first_year_generation_kwh"]
    computed = [12 * row["computed"] for row in found["quote_promises"]]
    assert computed == pytest.approx([unclipped, first_year])


def test_the_size_for_the_net_use_allows_for_clipping():
    home = as_in_0_2_0({"city": "Campinas-SP", "consumption_kwh": 1150, "inverter_kw": 5})
    home["size_rule"] = "net_use"
    found, unclipped = solved(home).outputs, solved(home | {"inverter_kw": None}).outputs
    assert found["size_kwp"] > unclipped["size_kwp"]
    half_a_module = 0.275 * found["specific_yield"]
    assert found["first_year_generation_kwh"] == pytest.approx(12 * 1100, abs=half_a_module)
    assert solved(home | {"inverter_kw": 1}).outputs["size_kwp"] == pytest.approx(1.65)


@pytest.mark.slow
def test_the_advised_size_keeps_the_typed_inverter_that_limits_it():
    home = {"consumption_kwh": 1500, "inverter_kw": 4, "horizon_years": 8}
    found = solved(home | {"size_kwp": 2.2}, detail=True).outputs
    built = solved(home | {"size_kwp": found["best_size_kwp"]}).outputs
    assert (built["size_kwp"], built["npv"]) == pytest.approx((5.5, found["best_size_npv"]))


@pytest.mark.slow
def test_a_job_of_group_as_size_is_not_green_on_group_bs_tariff():
    shop = {"consumption_kwh": 45_000, "connection": "three", "size_kwp": 60, "horizon_years": 5}
    result = in_words(shop)
    assert (result.outputs["npv"] > 0, result.favourable, sentences(result.verdict)) == (
        True,
        False,
        2,
    )
    assert "That supposes group B" in result.verdict
    assert "large_consumption" in notice_keys(result)

    def reservation(kw, units=()):
        billed = shop | {"tusd": 0.45, "size_kwp": kw, "inverter_kw": kw}
        return solved(billed, {"units": list(units)}).outputs["reservation"]

    flat = [unit("Flat", 300, 1)]
    assert [reservation(112), reservation(75, flat)] == [None, None]
    assert [reservation(113), reservation(76, flat)] == ["group_a", "group_a"]


def test_gd1_may_reach_5_mw():
    old = PLANT | {"regime": "gd1", "size_kwp": 4000, "inverter_kw": 3500}
    assert solved(old).in_use["inverter_kw"] == 3500
    with pytest.raises(pvsheet.Refusal, match="above the 3 MW"):
        solved(old | {"regime": "gd2"})
    with pytest.raises(pvsheet.Refusal, match="above the 5 MW"):
        solved(old | {"existing_kwp": 2000})


def test_a_peak_that_the_demand_cannot_give_is_refused_and_kwh_as_demand_warned_of():
    shop = MARKET | {"consumption_kwh": 42_000, "demand_kw": 135, "peak_kwh": 4300}
    with pytest.raises(pvsheet.Refusal, match=r"135 kW give at most about 8,?910 kWh at peak"):
        solved(shop | {"peak_kwh": 37_700})
    assert "odd_demand" in keys(solved(shop | {"demand_kw": 42_000})) - keys(solved(shop))


def test_a_battery_typed_in_wh_is_warned_of():
    slip, meant = (solved({"battery_kwh": kwh, "battery_cost": 20_000}) for kwh in (5000, 5))
    assert "odd_battery_price" in keys(slip) - keys(meant)


def test_a_home_reads_nothing_of_businesses_and_group_a_has_no_phases():
    def shown(inputs):
        return STUDY.applicable(STUDY.settings(inputs), TABLES)

    words = " ".join(text.en for text in (STUDY.title, *(item.label for item in shown({}))))
    assert "business" not in words.lower()
    assert STUDY.input("connection") in set(shown({})) - set(shown(MARKET))


def test_a_quote_that_may_hold_the_battery_is_told_what_was_added():
    quote = {"size_kwp": 4.4, "battery_kwh": 5, "project_cost": 32_000}
    result = solved(quote)
    assert result.outputs["investment"] == pytest.approx(32_000 + 5 * 3022)
    (said,) = (warning for warning in result.warnings if warning.key == "battery_price_added")
    assert "R$ 15,110" in said.en
    assert "R$ 15.110" in said.pt
    for clear in ({"battery_cost": 14_000}, {"battery_kwh": 0}, {"project_cost": None}):
        assert "battery_price_added" not in keys(solved(quote | clear))
    assert "without the battery" in STUDY.input("project_cost").help.en


@pytest.mark.slow
def test_whoever_shares_credits_is_told_who_may_receive_them():
    home = {"size_kwp": 8}
    result = in_words(home, {"units": [unit("Clinic", 600, 0.6)]})
    assert "the same CPF or CNPJ and the same distributor" in result.verdict
    assert any("consortium" in warning for warning in result.warnings)
    assert "same_holder" in keys(solved(home, {"units": [unit("A", 600, 0.6, other_owner=True)]}))
    assert "same_holder" not in keys(solved(home, {"units": [unit("A", 600, 0)]}))
    assert "CPF" not in in_words(home).verdict


@pytest.mark.slow
def test_npvs_under_two_modalities_compare_as_the_advice_says():
    """At one size, the other's NPV plus its gain without solar leads by its gain with solar."""
    home = {"city": "Brasília", "added_kwh": 250, "size_kwp": 6.6}
    today, other = solved(home, detail=True).outputs, solved(home | {"modality": "branca"}).outputs
    branca = today["contracts"][1]
    assert other["npv"] < today["npv"]
    assert today["best_modality"] == "branca"
    assert other["npv"] + branca["gain_without"] - today["npv"] == pytest.approx(
        branca["gain_with"]
    )
    note = next(table.note for table in STUDY.output_tables if table.key == "contracts")
    assert "add the gain without solar" in note.en
