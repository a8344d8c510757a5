"""The thesis's method, and the frontier under its costs. test_plant_today.py has the defaults."""

from pathlib import Path

import numpy as np
import pytest
import pyxirr
from hypothesis import given, settings
from hypothesis import strategies as st

from pvsheet.core.errors import Refusal
from pvsheet.models import plant
from pvsheet.studies.plant import STUDY
from pvsheet.studies.plant.economics import Economics
from pvsheet.studies.plant.inputs import Inputs
from pvsheet.study.run import answer
from pvsheet.tables.catalog import MONTH_KEYS
from tests.plant_thesis import DESIGN, OPTIMUM, SITES, WIND_RECOMPUTES, optimum

# The thesis's figures, with the model itself in place of its polynomials, and monthly payments.
EXACT = {
    "wind_method": "weibull",
    "objectives": "exact",
    "pv_performance": 0.75,
    "tusd_charged": "monthly",
    "instalments": "monthly",
    "grace_months": 6,
}


def solve(example=None, tables=None, **given):
    settings = STUDY.settings(given if example else EXACT | given, "thesis")
    return answer(STUDY, settings, {**STUDY.default_tables(example), **(tables or {})})


def sites(**changes):
    """Araripina with changes, and Macau."""
    rows = STUDY.default_tables()["plant_sites"]
    return {"plant_sites": [{**rows[0], **changes}, rows[5]]}


def only(site):
    """A table of one site, since ranking the others is most of the work."""
    return {"plant_sites": [r for r in STUDY.default_tables()["plant_sites"] if r["site"] == site]}


def wind_of(speed):
    return sites(**{f"wind_{month}": speed for month in MONTH_KEYS})


def warned(result, words):
    return any(words in warning.en for warning in result.warnings)


@pytest.mark.parametrize("site", SITES)
def test_energy_from_the_weather_agrees_with_the_thesis(site):
    points = solve("thesis", only(site), site=site).outputs["design_points"]
    energy, printed = {p["wind_share"]: p["energy_mwh"] for p in points}, DESIGN.loc[site]
    assert list(energy) == pytest.approx(list(printed.index))
    assert energy[0] == pytest.approx(printed.energy_mwh[0], rel=0.01)
    if site in WIND_RECOMPUTES:
        assert energy[1] == pytest.approx(printed.energy_mwh[1], rel=0.002)
    if site in ("Araripina-PE", "Laguna-SC", "Mineiros-GO"):
        for odd_fleet in (0.75, 0.25):
            assert energy[odd_fleet] == pytest.approx(printed.energy_mwh[odd_fleet], rel=0.002)


def prices_from_printed_energy(site):
    economics, printed = Economics(Inputs(STUDY.settings({}, "thesis"))), OPTIMUM.loc[site]
    pure = DESIGN.loc[site].energy_mwh
    shares = plant.shares_of([1, optimum(site)[1], 0])
    project = economics.project(shares, np.array([pure[1], printed.energy_mwh, pure[0]]))
    expected = [printed.min_price_wind, printed.min_price_hybrid, printed.min_price_pv]
    return project.minimum_price(economics.equity_rate), expected


@pytest.mark.parametrize("site", SITES)
def test_minimum_prices_from_the_printed_energy(site):
    computed, printed = prices_from_printed_energy(site)
    assert computed == pytest.approx(printed, rel=0.015)


def test_the_thesis_example_from_weather_to_price():
    result = solve("thesis")
    found = result.outputs
    assert (found["weight"], found["wacc"]) == pytest.approx((0.1, 0.0619), abs=5e-5)
    assert result.in_use["equity_rate"] == pytest.approx(0.1129, abs=5e-5)
    keys = ("wind_share", "emission_density", "lcoe", "energy_mwh")
    assert [found[k] for k in keys] == pytest.approx([0.6302, 46.125, 126.74, 109_596], rel=0.005)
    assert found["min_price"] == pytest.approx(149.36, rel=0.015)
    assert warned(result, "off the model's own")


def test_the_default_lcoe_and_density_follow_from_the_energy():
    found = solve(None, sites()).outputs
    wind_mw, pv_mw = 30 * found["wind_share"], 30 * (1 - found["wind_share"])
    wind_cost, pv_cost = wind_mw * 3_918_623.32, pv_mw * 4_795_304.68
    yearly = (
        -pyxirr.pmt(found["wacc"], 20, wind_cost + pv_cost) + 0.02 * wind_cost + 0.005 * pv_cost
    )
    energy = sum(month["wind_mwh"] + month["pv_mwh"] for month in found["months"])
    assert found["energy_mwh"] == pytest.approx(energy)
    assert found["lcoe"] == pytest.approx(yearly / energy)
    assert found["emission_density"] == pytest.approx(
        0.0817 * energy / (9.9 * wind_mw + 0.63 * pv_mw)
    )


def test_monthly_tusd_raises_the_price_by_eleven_more_charges_a_year():
    yearly, monthly = (
        solve("thesis", sites(), tusd_charged=p).outputs for p in ("yearly", "monthly")
    )
    extra = 11 * 2.29 * 30_000 / 0.9327 / yearly["energy_mwh"]
    assert monthly["min_price"] - yearly["min_price"] == pytest.approx(extra)


@settings(derandomize=True, max_examples=12, deadline=None)
@given(st.floats(3, 200), st.sampled_from(["price", "sac"]), st.integers(0, 30), st.floats(0, 1))
def test_the_cash_flow_adds_up_and_earns_the_cost_of_equity(capacity, system, grace, weight):
    result = solve(
        None, sites(), capacity_mw=capacity, loan_system=system, grace_months=grace, weight=weight
    )
    years = result.outputs["cash_flow"]
    outgoings = ("sales_taxes", "profit_taxes", "upkeep", "charges", "interest", "amortisation")
    for year in years[1:]:
        assert year["net_flow"] == pytest.approx(year["revenue"] - sum(year[k] for k in outgoings))
    assert years[0]["debt"] - years[0]["net_flow"] == pytest.approx(result.outputs["investment"])
    npv = pyxirr.npv(result.in_use["equity_rate"], [year["net_flow"] for year in years])
    assert npv == pytest.approx(0, abs=0.01)
    built = 3 * result.outputs["turbines"] + result.outputs["buildable_pv_mw"]
    assert built == pytest.approx(capacity) and result.outputs["buildable_pv_mw"] >= 0


def test_weights_at_the_ends_give_the_pure_plants():
    cheapest, densest = (solve(None, sites(), weight=weight).outputs for weight in (0, 1))
    assert (cheapest["wind_share"], cheapest["turbines"], densest["wind_share"]) == pytest.approx(
        (1, 10, 0)
    )
    assert cheapest["min_price"] == pytest.approx(cheapest["min_price_wind"])
    assert densest["min_price"] == pytest.approx(densest["min_price_pv"])


def test_whole_turbines_have_the_best_score_of_any_count():
    found = solve(None, sites()).outputs
    (_, _, wind, pv), scores = found["mixes"], []
    for count in range(1, 10):
        x = np.array([count, 10 - count]) / 10
        energy = x @ [wind["energy_mwh"], pv["energy_mwh"]]
        density = 0.0817 * energy / (30 * x @ [9.9, 0.63])
        lcoe = x @ [mix["lcoe"] * mix["energy_mwh"] for mix in (wind, pv)] / energy
        scores.append(-x @ np.log(x) / (lcoe / wind["lcoe"] - density / pv["emission_density"]))
    assert found["turbines"] == 1 + np.argmax(scores)


def test_the_ranking_is_sorted_and_agrees_with_a_site_run_alone():
    ranking = solve().outputs["ranking"]
    prices = [row["min_price"] for row in ranking]
    assert len(prices) == 12 and prices == sorted(prices)
    last = solve(site=ranking[-1]["site"]).outputs
    assert (last["rank"], last["min_price"]) == pytest.approx((12, prices[-1]), rel=1e-12)


def test_a_site_is_found_without_its_state_or_accents():
    found = solve(site="jundiai").outputs
    assert found["ranking"][found["rank"] - 1]["site"] == "Jundiaí-SP"


@pytest.mark.parametrize("example", [None, "thesis"])
@pytest.mark.parametrize("speed", [0.0, 0.5])
def test_a_site_without_wind_gets_pv_alone(example, speed):
    result = solve(example, wind_of(speed))
    found = result.outputs
    assert warned(result, "no usable wind")
    assert (found["wind_share"], found["turbines"], found["min_price_wind"]) == pytest.approx(
        (0, 0, None)
    )
    assert found["min_price"] == pytest.approx(found["min_price_pv"])


def test_a_site_with_missing_data_stops_no_other():
    last = solve(None, wind_of(None), site="Macau").outputs["ranking"][-1]
    assert last["rank"] is None and "no wind data" in last["note"].en


@pytest.mark.parametrize(("given", "share"), [({"pv_cost": 1e6}, 0), ({"wind_area": 0.1}, 1)])
def test_objectives_that_do_not_conflict_give_the_one_best_plant(given, share):
    result = solve(None, sites(), **given)
    assert warned(result, "do not conflict")
    assert (result.outputs["wind_share"], result.outputs["weight"]) == pytest.approx((share, None))


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"capacity_mw": 200}, "lucro presumido limit"),
        ({"density_model": "linear"}, "below 70%"),
        ({"design": "centroid"}, "no adjusted R²"),
        ({"capacity_mw": 2}, "does not fit"),
        ({"horizon_years": 10}, "outlasts"),
    ],
)
def test_plant_warnings(given, words):
    assert warned(solve(None, sites(), **given), words)
    assert not warned(solve(None, sites()), words)


def test_a_small_site_without_wind_is_not_told_to_choose_a_smaller_turbine():
    assert not warned(solve(None, wind_of(0), capacity_mw=2), "does not fit")
    assert warned(solve(None, wind_of(8), capacity_mw=2), "does not fit")


def test_the_thesis_costs_are_called_those_of_2014_15():
    assert warned(solve(None, sites()), "of 2014-15")
    assert not warned(solve(None, sites(), wind_cost=6e6, pv_cost=3.5e6), "investments")


def test_the_printed_energy_ranks_the_twelve_sites_as_the_thesis_does():
    ours = sorted(SITES, key=lambda site: prices_from_printed_energy(site)[0][1])
    assert len(ours) == 12 and ours == list(OPTIMUM.sort_values("min_price_hybrid").index)


def test_the_manuals_ranking_is_current():
    manual = (Path(__file__).parents[2] / "docs" / "papers.md").read_text(encoding="utf-8")
    printed = OPTIMUM.sort_values("min_price_hybrid").index
    ours = [row["site"] for row in solve("thesis").outputs["ranking"]]
    for rank, (theirs, our) in enumerate(zip(printed, ours, strict=True), start=1):
        assert f"| {rank} | {theirs} | {our} |" in manual


def curves(change):
    rows = STUDY.default_tables()["plant_curves"]
    return {"plant_curves": [change(row) for row in rows if row["turbine"] == "T-3.0"]}


def test_a_power_curve_gives_what_its_cp_table_gives():
    def in_kw(row):
        power = 0.5 * 1.225 * 10_515.5 * row["speed"] ** 3 * row["cp"] / 1000
        return {**row, "cp": None, "power_kw": power}

    by_power, by_cp = (solve(None, sites() | t).outputs for t in (curves(in_kw), {}))
    assert by_power["min_price_wind"] == pytest.approx(by_cp["min_price_wind"], rel=0.01)


@pytest.mark.parametrize(
    ("tables", "given", "words"),
    [
        (None, {"lattice_degree": 1, "axial_points": "no"}, "Too few runs: the quartic model"),
        (None, {"step": 0.3}, "does not divide"),
        (None, {"instalments": "yearly"}, "multiple of 12"),
        (None, {"example": "thesis", "weight": 0.2}, "Try 15%|Try 25%"),
        (wind_of(None), {}, "has no wind data"),
        (sites(wind_jun=None), {}, "“Wind Jun” is missing"),
        (sites(shear_exponent=None), {"shear_law": "power"}, "“Shear exponent” is missing"),
        (sites(site="MACAU-RN"), {"site": "Macau-RN"}, "more than once"),
        ({"plant_curves": []}, {}, "at least 4 rows"),
        (curves(lambda row: {**row, "power_kw": 5.0}), {}, "not both"),
        (curves(lambda row: {**row, "cp": None, "power_kw": 3.0}), {}, "peaks at 3 kW"),
    ],
)
def test_plant_refusals(tables, given, words):
    with pytest.raises(Refusal, match=words):
        solve(tables=tables, **given)


@pytest.mark.parametrize("site", SITES)
def test_the_manuals_comparison_with_the_thesis_is_current(site):
    manual = (Path(__file__).parents[2] / "docs" / "papers.md").read_text(encoding="utf-8")
    assert [line for line in manual.splitlines() if line.startswith(f"| {site} |")] == lines(site)


def lines(site):
    def beside(computed, printed, shown=".2f", gap=".1%"):
        return f"{computed:{shown}} ({computed / printed - 1:+{gap}})".replace("-", "−")

    printed, pure = OPTIMUM.loc[site], DESIGN.loc[site].energy_mwh
    weight, share, density, lcoe = optimum(site)
    first = [f"{printed.weight_emissions:.2f}", f"{weight:.2f}", f"{share:.1%}"]
    first += [f"{printed.emission_density_as_printed:.2f}", f"{density:.3f}"]
    first += [f"{printed.lcoe_brl_mwh:.2f}", f"{lcoe:.2f}"]
    second = []
    for computed, price in zip(*prices_from_printed_energy(site), strict=True):
        second += [f"{price:.2f}", beside(computed, price)]
    found, third = solve("thesis", only(site), site=site).outputs, []
    for mix, energy in zip(found["mixes"][2:], (pure[1], pure[0]), strict=True):
        third += [f"{energy:,}", beside(mix["energy_mwh"], energy, ",.0f", ".2%")]
    third += [f"{found['weight']:.2f}", beside(found["min_price"], printed.min_price_hybrid)]
    return ["| " + " | ".join([site, *cells]) + " |" for cells in (first, second, third)]
