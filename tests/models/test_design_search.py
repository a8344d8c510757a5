"""The searches against trying every combination."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from pvsheet.models import dispatch, weather
from pvsheet.models.design_search import (
    KINDS,
    Catalogue,
    Goal,
    HourlyModel,
    Limits,
    UseCosts,
    cheapest_by_month,
    cheapest_by_reliability,
)
from pvsheet.models.generator_search import Generators, cheapest_with_generator
from pvsheet.models.solar import DAYS_IN_MONTH

MONTHLY_RULES = {
    "pv_efficiency": 0.7,
    "pv_margin": 1.2,
    "autonomy_days": 5,
    "hybrid_autonomy_days": 2,
    "max_turbines": 3,
}


def small_catalogue(random):
    watts, kwh = np.array([110.0, 270]), np.array([0.9, 2.1])
    price = random.uniform(0.8, 1.2, (3, 2))
    return Catalogue(watts, 4 * watts * price[0], [900, 2000] * price[1], kwh, 900 * kwh * price[2])


def kind_of(panels, turbines):
    return "hybrid" if panels and turbines else "pv" if panels else "wind"


@pytest.mark.parametrize("seed", range(12))
def test_the_monthly_search_equals_brute_force(seed):
    random = np.random.default_rng(seed)
    catalogue, load, share = small_catalogue(random), random.uniform(0.5, 2), 0.2 * (seed % 2)
    sun = random.uniform(3, 6, 12)
    wind = np.outer([0.3, 1], random.uniform(0.4, 1.5, 12))
    least = dict.fromkeys(KINDS, np.inf)
    for panel, panels, turbine, turbines in product(range(2), range(14), range(2), range(4)):
        pv, wind_kwh = (
            panels * catalogue.panel_wp[panel] / 1000 * sun * 0.7 / 1.2,
            turbines * wind[turbine],
        )
        kind = kind_of(panels, turbines)
        minor = min(pv @ DAYS_IN_MONTH, wind_kwh @ DAYS_IN_MONTH) / 365
        if (pv + wind_kwh < load).any() or (kind == "hybrid" and minor < share * load):
            continue
        sources = panels * catalogue.panel_cost[panel] + turbines * catalogue.turbine_cost[turbine]
        for battery, strings in product(range(2), range(1, 14)):
            if strings * catalogue.string_kwh[battery] >= load * (2 if kind == "hybrid" else 5):
                least[kind] = min(least[kind], sources + strings * catalogue.string_cost[battery])
    found = cheapest_by_month(catalogue, load, sun, wind, min_share=share, **MONTHLY_RULES)
    assert {k: d.cost if d else np.inf for k, d in found.items()} == pytest.approx(least)


def test_without_wind_there_is_only_pv():
    catalogue = small_catalogue(np.random.default_rng(0))
    found = cheapest_by_month(catalogue, 1, np.full(12, 5.0), np.zeros((2, 12)), **MONTHLY_RULES)
    assert found["pv"] and not found["wind"] and not found["hybrid"]


HOURS, TARGETS = 24 * 40, [0.2, 0.05, 0.01, 0]
LIMITS = Limits(1.3, 6.3, 3, peak_kw=0.5)


def small_site(seed, min_load=0):
    year = weather.synthetic_year(-28, 4.5, 5, seed)
    return HourlyModel(
        load=np.resize([0.06] * 18 + [0.22] * 6, HOURS),
        pv=year.horizontal[:HOURS],
        turbines=np.outer([0.15, 0.4], np.clip((year.wind[:HOURS] - 3) / 8, 0, 1)),
        round_trip=np.array([0.8, 0.95]),
        string_charge_kw=np.array([0.2, 1]),
        string_discharge_kw=np.array([0.3, 2]),
        generator=dispatch.Generator(1, 0.08, 0.25, min_load, charger_efficiency=0.85),
        warm_up_hours=48,
    )


def costs_of_use(kw, strings, supply):
    fuel = 300 * supply.fuel_litres + 4 * supply.generator_hours
    return UseCosts(1500 * kw + fuel, 20 * strings * np.maximum(supply.cycles - 10, 0))


def use_costs(designs, supply):
    return costs_of_use(designs.generator_kw, designs.strings, supply)


def brute_force(catalogue, site, generators, goals):
    """Each goal's least cost, and the cost and unserved share of every design."""
    arrays = [(0, 0), *((0, n) for n in range(1, 13)), *((1, n) for n in range(1, 6))]
    fleets = [(0, 0), *product(range(2), range(1, 4))]
    banks = [*((0, n) for n in range(2, 8)), *((1, n) for n in range(1, 4))]  # 0.5 kW at least
    parts = product(arrays, fleets, banks, generators)
    every = [a + f + b + g for a, f, b, g in parts if a[1] or f[1]]
    panel, panels, turbine, count, battery, strings, kw, cycle = map(
        np.array, zip(*every, strict=True)
    )
    sizes = [
        catalogue.panel_wp[panel] * panels / 1000,
        count * (turbine == 0),
        count * (turbine == 1),
    ]
    one_way = site.round_trip[battery] ** 0.5
    rates = (kw[battery] * strings for kw in (site.string_charge_kw, site.string_discharge_kw))
    bank = dispatch.Storage(catalogue.string_kwh[battery] * strings, one_way, one_way, *rates)
    generator = dispatch.Generator(kw, 0.08, 0.25, site.generator.min_load, cycle, 0.85)
    sources = [site.pv, *site.turbines]
    supply = dispatch.simulate(site.load, sources, np.transpose(sizes), bank, generator, 48)
    cost = catalogue.panel_cost[panel] * panels + catalogue.turbine_cost[turbine] * count
    cost += catalogue.string_cost[battery] * strings + sum(costs_of_use(kw, strings, supply))
    kinds = np.array([kind_of(*pair) for pair in zip(panels, count, strict=True)])
    unserved = supply.unserved_kwh / site.load.sum()
    least = [
        cost[
            (unserved <= goal.unserved_share)
            & (kinds == goal.kind if goal.kind else battery == goal.battery)
        ].min(initial=np.inf)
        for goal in goals
    ]
    return least, dict(zip(every, zip(cost, unserved, strict=True), strict=True))


def assert_as_claimed(found, goals, every):
    for design, goal in zip(found, goals, strict=True):
        if d := design:
            parts = (max(d.panel, 0), d.panels, max(d.turbine, 0), d.turbines, d.battery, d.strings)
            cost, unserved = every[*parts, d.generator_kw, d.cycle_charging]
            assert cost == pytest.approx(d.cost) and unserved <= goal.unserved_share


GOALS = [Goal(share, kind) for share, kind in product(TARGETS, KINDS)]
GOALS += [Goal(0.01, battery=battery) for battery in range(2)]


@pytest.mark.parametrize(("seed", "diesel_kw"), [(0, 0), (1, 0), (2, 0), (3, 0.05), (4, 0.3)])
def test_the_hourly_search_equals_brute_force(seed, diesel_kw):
    catalogue, site = small_catalogue(np.random.default_rng(seed)), small_site(seed)
    found = cheapest_by_reliability(catalogue, site, LIMITS, GOALS, use_costs, diesel_kw)
    least, every = brute_force(catalogue, site, [(diesel_kw, False)], GOALS)
    assert [d.cost if d else np.inf for d in found] == pytest.approx(least)
    assert_as_claimed(found, GOALS, every)
    assert found[KINDS.index("hybrid")] is not None


@pytest.mark.slow
@pytest.mark.parametrize("tolerance", [0, 0.01])
@pytest.mark.parametrize("seed", range(4))
def test_the_search_with_a_generator_is_within_one_per_cent_of_brute_force(seed, tolerance):
    catalogue, site = small_catalogue(np.random.default_rng(seed)), small_site(seed, min_load=0.3)
    limits = replace(LIMITS, tolerance=tolerance)
    sizes, task = [0.1, 0.2, 0.3, 0.5], (catalogue, site, limits, GOALS, use_costs)
    without = cheapest_by_reliability(*task)
    found = cheapest_with_generator(*task, Generators(sizes_kw=sizes), without, optional=False)
    least, every = brute_force(catalogue, site, list(product(sizes, (False, True))), GOALS)
    assert [design.cost for design in found] == pytest.approx(least, rel=0.01)
    assert_as_claimed(found, GOALS, every)


def test_a_scaled_goal_is_the_search_on_a_scaled_load():
    catalogue, site = small_catalogue(np.random.default_rng(1)), small_site(1)
    goals = [Goal(0.02), Goal(0.02, load_scale=2)]
    _, scaled = cheapest_by_reliability(catalogue, site, LIMITS, goals, use_costs)
    doubled = replace(site, load=2 * site.load), Limits(2.6, 12.6, 3, peak_kw=1)
    (direct,) = cheapest_by_reliability(catalogue, *doubled, goals[:1], use_costs)
    assert replace(scaled, load_scale=1) == direct and scaled.cost == pytest.approx(direct.cost)


@pytest.mark.parametrize("seed", range(3))
def test_with_a_tolerance_a_large_load_is_within_it_of_the_exact_search(seed):
    catalogue, site = small_catalogue(np.random.default_rng(seed)), small_site(seed)
    goals = [Goal(share, "pv", load_scale=25) for share in TARGETS]
    exact, quick = (
        cheapest_by_reliability(catalogue, site, replace(LIMITS, tolerance=t), goals, use_costs)
        for t in (0, 0.02)
    )
    assert any(exact) and [bool(design) for design in quick] == [bool(design) for design in exact]
    for least, found in zip(filter(None, exact), filter(None, quick), strict=True):
        assert least.cost - 1e-6 <= found.cost <= 1.02 * least.cost
