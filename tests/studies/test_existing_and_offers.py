"""A system that is already there, loads to come, the prudent level, and a subscription."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pvsheet
from tests.studies import month_by_month as by_hand
from tests.studies.month_by_month import Home
from tests.studies.results import notice_keys, option

USE = [820, 780, 760, 700, 640, 600, 620, 680, 720, 780, 840, 900]
ADDITION = by_hand.INPUTS | {"consumption_kwh": USE, "size_kwp": 2.2, "project_cost": 8000}
STUDIES = ["rooftop", "prosumer"]


def solved(study, inputs):
    return pvsheet.evaluate(study, {"start_date": "2027-01-01"} | inputs, lang="en")


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize("regime", ["gd1", "gd2"])
@pytest.mark.parametrize("balance", [0, 2500, 40_000])
def test_an_addition_agrees_with_the_months_by_hand(study, regime, balance):
    existing = {"existing_kwp": 3, "existing_regime": regime, "existing_age_years": 6}
    found = solved(study, ADDITION | existing | {"credit_balance_kwh": balance}).outputs
    before = Home(USE, [(3, 6, regime)], balance)
    after = Home(USE, [(3, 6, regime), (2.2, 0, "gd2")], balance)
    assert found["npv"] == pytest.approx(by_hand.npv(before, after, 8000), abs=0.01)
    assert found["bill_before"] == pytest.approx(sum(list(before.bills())[:12]) / 12)
    assert found["first_year_generation_kwh"] == pytest.approx(2.2 * sum(by_hand.YIELD))
    assert (found["size_kwp"], found["investment"]) == (2.2, 8000)


@pytest.mark.parametrize("study", STUDIES)
def test_an_addition_in_campinas_gains_only_its_own_part(study):
    home = {"city": "Campinas-SP", "consumption_kwh": 750, "project_cost": 10_100}
    result = solved(study, home | {"existing_kwp": 3, "existing_regime": "gd1", "size_kwp": 3.3})
    assert result.outputs["npv"] == pytest.approx(31_000, rel=0.1)
    assert result.verdict.startswith("It pays: 3.30 kWp more for R$ 10,100")
    assert {"declare_the_addition", "whole_consumption"} <= notice_keys(result)


@pytest.mark.parametrize("study", STUDIES)
def test_a_system_that_covers_the_consumption_is_not_enlarged(study):
    result = solved(study, {"consumption_kwh": 400, "existing_kwp": 5})
    assert result.outputs["size_kwp"] == 0
    assert result.verdict.startswith("Nothing to add")
    assert "already_covered" in notice_keys(result)
    assert not result.favourable


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize("knows_the_size", [True, False])
def test_what_the_bill_shows_gives_the_same_answer(study, knows_the_size):
    """With 30% used on the spot, the meter's two readings follow by hand."""
    made = [3 * 0.995**6 * kwh for kwh in by_hand.YIELD]
    on_the_bill = {
        "consumption_kwh": 1,
        "grid_kwh": [use - 0.3 * kwh for use, kwh in zip(USE, made, strict=True)],
        "existing_injected_kwh": [0.7 * kwh for kwh in made],
        "existing_kwp": 3 if knows_the_size else None,
    }
    known = ADDITION | {"existing_kwp": 3, "existing_age_years": 6}
    result = solved(study, known | on_the_bill)
    assert result.in_use["existing_kwp"] == pytest.approx(3)
    assert result.outputs["npv"] == pytest.approx(solved(study, known).outputs["npv"])
    assert "injection_mismatch" not in notice_keys(result)


@pytest.mark.parametrize("study", STUDIES)
@settings(max_examples=4)
@given(st.integers(200, 2000), st.floats(0.2, 1.5), st.sampled_from(["home", "shop"]))
def test_the_consumption_found_from_a_bill_gives_that_bill_back(study, grid, kwp_a_100, shape):
    inputs = {"grid_kwh": grid, "existing_kwp": kwp_a_100 * grid / 100, "load_shape": shape}
    lines = solved(study, inputs | {"size_kwp": 0, "horizon_years": 1}).outputs["bill_lines"]
    assert lines[0]["kwh_before"] == pytest.approx(grid, rel=1e-3)


@pytest.mark.parametrize("study", STUDIES)
def test_slips_about_an_existing_system_are_named(study):
    assert "balance_without_system" in notice_keys(solved(study, {"credit_balance_kwh": 900}))
    far = {"existing_kwp": 8, "existing_injected_kwh": 100, "grid_kwh": 300}
    assert "injection_mismatch" in notice_keys(solved(study, far))


@pytest.mark.parametrize("study", STUDIES)
def test_a_system_from_before_the_law_is_asked_about_its_regime(study):
    def asked(**inputs):
        system = {"existing_kwp": 2, "size_kwp": 1.1, "start_date": "2027-01-01"}
        return "likely_gd1" in notice_keys(solved(study, system | inputs))

    assert asked(existing_age_years=4)
    assert not asked(existing_age_years=3)
    assert not asked(existing_age_years=4, existing_regime="gd1")


@pytest.mark.parametrize("study", STUDIES)
def test_a_car_charged_at_night_uses_none_of_the_sun_on_the_spot(study):
    home = {"city": "Recife-PE", "consumption_kwh": 350, "size_kwp": 6.6}
    today = solved(study, home).outputs
    night, day = (
        solved(study, home | {"added_kwh": 500, "added_when": when}) for when in ("night", "day")
    )
    as_one_load = solved(study, home | {"consumption_kwh": 850}).outputs
    # The sun is up in Recife for a part of the last hour of the night.
    assert night.outputs["self_consumed_kwh"] == pytest.approx(today["self_consumed_kwh"], rel=0.02)
    assert night.outputs["bill_before"] == pytest.approx(as_one_load["bill_before"])
    assert night.outputs["bill_after"] - as_one_load["bill_after"] == pytest.approx(
        357 - 286, rel=0.15
    )
    assert day.outputs["bill_after"] < as_one_load["bill_after"]
    assert night.outputs["npv_without_added"] == pytest.approx(today["npv"])
    assert night.outputs["payback_without_added"] == pytest.approx(today["discounted_payback"])
    assert "If the new load never comes" in night.remark
    assert today["npv_without_added"] is None


@pytest.mark.parametrize("study", STUDIES)
def test_the_prudent_level_is_the_same_system_with_a_fifth_less(study):
    found = solved(study, ADDITION).outputs
    weak = Home(USE, [(0.8 * 2.2, 0, "gd2")])
    assert found["npv_p90"] == pytest.approx(by_hand.npv(Home(USE), weak, 8000), abs=0.01)
    assert found["generation_p90_kwh"] == pytest.approx(0.8 * 2.2 * sum(by_hand.YIELD))


@pytest.mark.parametrize("study", STUDIES)
def test_a_subscription_agrees_with_the_months_by_hand(study):
    use = [30, *USE[1:]]  # January is under the minimum, and saves nothing
    least = next(Home([by_hand.MINIMUM] * 12).bills())
    savings = [0.15 * max(bill - least, 0) for bill in Home(use).bills()]
    result = solved(study, ADDITION | {"consumption_kwh": use, "subscription_discount": "15%"})
    assert result.outputs["subscription_npv"] == pytest.approx(by_hand.present_value(savings))
    assert option(result, "subscription")["first_year_savings"] == pytest.approx(sum(savings[:12]))
    assert solved(study, ADDITION).outputs["subscription_npv"] is None


@pytest.mark.parametrize("study", STUDIES)
def test_a_subscription_saves_nothing_on_what_an_existing_system_compensates(study):
    """Under the kWh floor, 2 kWp offset all that they generate, and 9 kWp all but the minimum."""
    offered = by_hand.INPUTS | {"consumption_kwh": USE, "subscription_discount": 0.15}
    left = [
        use - 2 * kwh * 0.995**year - by_hand.MINIMUM
        for year in range(by_hand.YEARS)
        for use, kwh in zip(USE, by_hand.YIELD, strict=True)
    ]
    expected = by_hand.present_value(0.15 * kwh * by_hand.PRICE * by_hand.GROSS for kwh in left)
    partly, wholly = (solved(study, offered | {"existing_kwp": kwp}) for kwp in (2, 9))
    assert partly.outputs["subscription_npv"] == pytest.approx(expected)
    assert wholly.outputs["subscription_npv"] == pytest.approx(0, abs=0.01)
    assert "subscription" not in wholly.verdict


@pytest.mark.parametrize("study", STUDIES)
def test_each_option_just_wins_at_its_own_discount_or_price(study):
    offered = ADDITION | {"subscription_discount": 0.15}
    result = solved(study, offered)
    discount = option(result, "subscription")["winning_discount"]
    price = option(result, "solar")["winning_price"]
    for even in ({"subscription_discount": discount}, {"project_cost": price}):
        found = solved(study, offered | even).outputs
        assert found["npv"] == pytest.approx(found["subscription_npv"])


@pytest.mark.parametrize("study", STUDIES)
def test_the_verdict_names_a_better_subscription_and_is_then_not_green(study):
    dear = ADDITION | {"project_cost": 20_000}
    assert solved(study, dear).favourable
    result = solved(study, dear | {"subscription_discount": 0.2})
    assert 0 < result.outputs["npv"] < result.outputs["subscription_npv"]
    assert "The subscription at 20% off gains more" in result.verdict
    assert not result.favourable


@pytest.mark.parametrize("study", STUDIES)
def test_a_large_system_on_a_single_phase_is_warned_of(study):
    large = {"consumption_kwh": 2400, "size_kwp": 19.8}
    assert "above_connection" in notice_keys(solved(study, large | {"connection": "single"}))
    assert "above_connection" not in notice_keys(solved(study, large | {"connection": "three"}))


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize("rule", ["best", "net_use"])
def test_a_flat_with_no_roof_is_left_with_the_subscription(study, rule):
    result = solved(study, {"max_size_kwp": 0, "size_rule": rule, "subscription_discount": 0.15})
    assert result.verdict.startswith("No module fits: the limit is the largest size given. The sub")
    assert (result.outputs["size_kwp"], result.outputs["best_size_kwp"]) == (0, 0)


def test_a_farm_in_rooftop_is_asked_about_irrigation_and_has_industrys_hours():
    farm, works = (solved("rooftop", {"load_shape": kind}) for kind in ("rural", "industry"))
    assert notice_keys(farm) - notice_keys(works) == {"irrigation_not_covered"}
    assert works.favourable and not farm.favourable and "irrigation" in farm.verdict
    assert farm.outputs["npv"] == pytest.approx(works.outputs["npv"])
    assert "irrigation_not_covered" not in notice_keys(solved("prosumer", {"load_shape": "farm"}))


@pytest.mark.slow
def test_the_formulas_give_a_farm_with_solar_the_models_answer(template):
    farm = {"load_shape": "farm", "consumption_kwh": 9000, "existing_kwp": 2}
    farm |= {"subscription_discount": 0.15, "start_date": "2027-01-01"}
    workbook = pvsheet.Workbook.open(template("rooftop", "formulas", "en"))
    workbook.set_all(farm)
    by_formulas, by_model = workbook.calculate(), solved("rooftop", farm)
    assert (by_formulas.warnings, by_formulas.verdict) == (by_model.warnings, by_model.verdict)
    for key in ("bill_before", "subscription_npv"):
        assert by_formulas.outputs[key] == pytest.approx(by_model.outputs[key])


def test_the_suggested_shares_count_what_an_existing_system_gains_by_them():
    def with_share(share):
        home = by_hand.INPUTS | {"consumption_kwh": 300, "existing_kwp": 7, "size_kwp": 0}
        other = {"name": "Flat", "consumption_kwh": 800, "connection": "two", "share": share}
        return pvsheet.evaluate("prosumer", home | {"horizon_years": 1}, tables={"units": [other]})

    few, every = (with_share(share).outputs for share in (0.1, 1))
    months = zip(few["monthly"], every["monthly"], strict=True)
    saved = by_hand.present_value(
        one["bill_before"] - other["bill_before"] for one, other in months
    )
    assert few["by_unit"][1]["best_share"] == pytest.approx(1)
    assert few["shares_gain"] == pytest.approx(saved)


@pytest.mark.parametrize("study", STUDIES)
def test_the_prudent_level_is_a_fifth_less_than_what_clipping_leaves(study):
    system = {"consumption_kwh": 1300, "project_cost": 23_000}
    found = solved(study, system | {"size_kwp": 10, "inverter_kw": 5}).outputs
    weak = solved(study, system | {"size_kwp": 8, "inverter_kw": 4}).outputs
    assert weak["first_year_generation_kwh"] == pytest.approx(found["generation_p90_kwh"])
    assert weak["npv"] == pytest.approx(found["npv_p90"])


def test_a_large_shop_in_rooftop_is_asked_whether_it_is_in_group_a():
    small, large = (solved("rooftop", {"consumption_kwh": kwh}) for kwh in (8000, 12_000))
    assert notice_keys(large) - notice_keys(small) == {"large_consumption"}
