"""Both searches against trying every combination."""

from itertools import product

import numpy as np
import pytest

from pvsheet.models import dispatch, weather
from pvsheet.models.design_search import (
    KINDS,
    Catalogue,
    Limits,
    Site,
    cheapest_by_month,
    cheapest_by_reliability,
)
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
    shop, load, share = small_catalogue(random), random.uniform(0.5, 2), 0.2 * (seed % 2)
    sun = random.uniform(3, 6, 12)
    wind = np.outer([0.3, 1], random.uniform(0.4, 1.5, 12))
    least = dict.fromkeys(KINDS, np.inf)
    for panel, panels, turbine, turbines in product(range(2), range(14), range(2), range(4)):
        pv, blown = panels * shop.panel_wp[panel] / 1000 * sun * 0.7 / 1.2, turbines * wind[turbine]
        kind = kind_of(panels, turbines)
        minor = min(pv @ DAYS_IN_MONTH, blown @ DAYS_IN_MONTH) / 365
        if (pv + blown < load).any() or (kind == "hybrid" and minor < share * load):
            continue
        sources = panels * shop.panel_cost[panel] + turbines * shop.turbine_cost[turbine]
        for battery, strings in product(range(2), range(1, 14)):
            if strings * shop.string_kwh[battery] >= load * (2 if kind == "hybrid" else 5):
                least[kind] = min(least[kind], sources + strings * shop.string_cost[battery])
    found = cheapest_by_month(shop, load, sun, wind, min_share=share, **MONTHLY_RULES)
    assert {k: d.cost if d else np.inf for k, d in found.items()} == pytest.approx(least)


def test_without_wind_there_is_only_pv():
    shop = small_catalogue(np.random.default_rng(0))
    found = cheapest_by_month(shop, 1, np.full(12, 5.0), np.zeros((2, 12)), **MONTHLY_RULES)
    assert found["pv"] and not found["wind"] and not found["hybrid"]


@pytest.mark.parametrize(("seed", "diesel_kw"), [(0, 0), (1, 0), (2, 0), (3, 0.05), (4, 0.3)])
def test_the_hourly_search_equals_brute_force(seed, diesel_kw):
    shop, hours = small_catalogue(np.random.default_rng(seed)), slice(24 * 40)
    year = weather.synthetic_year(-28, 4.5, 5, seed)
    turbines = np.outer([0.15, 0.4], np.clip((year.wind[hours] - 3) / 8, 0, 1))
    load, sun = np.full(24 * 40, 0.1), year.horizontal[hours]
    round_trip, charge_kw = np.array([0.8, 0.95]), np.array([0.2, 1])
    generator = dispatch.Generator(diesel_kw, 0.08, 0.25)
    site = Site(load, sun, turbines, round_trip, charge_kw, generator, 48)
    targets = [0.2, 0.05, 0.01, 0]
    found = cheapest_by_reliability(shop, site, Limits(1.3, 6.3, 3), targets, 300, 4)

    arrays = [(0, 0), *((0, n) for n in range(1, 13)), *((1, n) for n in range(1, 6))]
    fleets = [(0, 0), *product(range(2), range(1, 4))]
    banks = [*((0, n) for n in range(1, 8)), *((1, n) for n in range(1, 4))]
    every = np.array([a + f + b for a, f, b in product(arrays, fleets, banks) if a[1] or f[1]])
    panel, panels, turbine, count, battery, strings = every.T
    sizes = [shop.panel_wp[panel] * panels / 1000, count * (turbine == 0), count * (turbine == 1)]
    one_way = round_trip[battery] ** 0.5
    bank = dispatch.Storage(
        shop.string_kwh[battery] * strings, one_way, one_way, charge_kw[battery] * strings
    )
    supply = dispatch.simulate(load, [sun, *turbines], np.transpose(sizes), bank, generator, 48)
    cost = shop.panel_cost[panel] * panels + shop.turbine_cost[turbine] * count
    cost += shop.string_cost[battery] * strings
    cost += 300 * supply.fuel_litres + 4 * supply.generator_hours
    kinds = np.array([kind_of(*pair) for pair in zip(panels, count, strict=True)])
    for kind, (index, target) in product(KINDS, enumerate(targets)):
        feasible = (kinds == kind) & (supply.unserved_kwh <= target * load.sum())
        design = found[kind][index]
        assert (design.cost if design else np.inf) == pytest.approx(
            cost[feasible].min(initial=np.inf)
        )
        if design:
            named = [max(design.panel, 0), design.panels, max(design.turbine, 0), design.turbines]
            row = (every == [*named, design.battery, design.strings]).all(axis=1)
            assert feasible[row].all() and cost[row] == pytest.approx(design.cost)
    assert found["hybrid"][0] is not None
