"""Seeded inputs and tables for `rooftop` and `estimate`, and how results are compared."""

import random
from datetime import date

import pytest

from pvsheet.data import catalog


def _sometimes(draw, chance, value):
    return value if draw.random() < chance else None


def _shared(draw):
    return {
        "connection": draw.choice(["single", "two", "three"]),
        "degradation": draw.uniform(0, 0.012),
        "flag": draw.choice(["green", "yellow", "red1", "red2", "history"]),
        "pis": draw.uniform(0, 0.0165),
        "cofins": draw.uniform(0, 0.076),
        "icms": _sometimes(draw, 0.3, draw.uniform(0, 0.3)),
        "om_rate": draw.uniform(0, 0.03),
        "discount_rate": draw.choice([0, draw.uniform(0, 0.15), draw.uniform(0, 0.3)]),
        "horizon_years": draw.choice([25, 25, 15, 40, draw.randint(1, 40)]),
        "lead_months": draw.randint(0, 8),
    }


def _prices(draw):
    sizes = [draw.choice([2, 3.3, 4, 6.6, 8, 12, 30]) for _ in range(draw.randint(1, 6))]
    return [{"size_kwp": s, "price": round(s * draw.uniform(2000, 5000))} for s in sizes]


def estimate_case(seed):
    draw = random.Random(seed)
    inputs = _shared(draw) | {
        "consumption_kwh": draw.choice([40, 120, draw.uniform(20, 400), draw.uniform(200, 5000)]),
        "specific_yield": draw.uniform(1100, 1800),
        "base_tariff": draw.uniform(0.1, 1.2),
        "state": draw.choice(["SP", "SC", "MG", "BA"]),
        "tax_method": draw.choice(["cascade", "combined"]),
        "project_cost": _sometimes(draw, 0.4, draw.uniform(5000, 90_000)),
    }
    return inputs, {"prices": _prices(draw)}


def rooftop_case(seed, places=catalog.PLACES.built_in().rows):  # noqa: B008
    draw = random.Random(seed)
    level = draw.choice([45, 130, 220, 450, 450, 900, 3000])
    banded = [place for place in places if place["state"] in ("SP", "SC")]
    place = draw.choice(draw.choice([places, banded]))
    size = _sometimes(draw, 0.6, round(level / 125 * draw.choice([0.4, 1, 1.6, 3]), 2))
    by_coordinates = draw.random() < 0.15
    distributor = draw.choice(catalog.TARIFFS.built_in().rows)["distributor"]
    fitted = draw.choice(catalog.BILLING_RULES.built_in().rows)["distributor"]
    inputs = _shared(draw) | {
        "city": place["city"],
        "latitude": place["latitude"] + 0.03 if by_coordinates else None,
        "longitude": place["longitude"] - 0.02 if by_coordinates else None,
        "distributor": draw.choice([None, distributor, fitted]),
        "consumption_kwh": [round(level * draw.uniform(0.5, 1.5)) for _ in range(12)],
        "size_kwp": size,
        "project_cost": _sometimes(draw, 0.5, level * draw.choice([25, 40, 120, 400])),
        "tilt": _sometimes(draw, 0.6, draw.uniform(0, 60)),
        "azimuth": _sometimes(draw, 0.6, draw.uniform(0, 360)),
        "irradiation": _sometimes(draw, 0.1, [draw.uniform(2, 3.6) for _ in range(12)]),
        "temperature": _sometimes(draw, 0.1, [draw.uniform(12, 30) for _ in range(12)]),
        "monthly_yield": _sometimes(draw, 0.15, [draw.uniform(70, 160) for _ in range(12)]),
        "te": _sometimes(draw, 0.2, draw.uniform(0.1, 0.5)),
        "regime": draw.choice(["gd1", "gd2", "gd2"]),
        "fio_b_from_2029": draw.choice([1, 0.9, draw.uniform(0, 2)]),
        "floor": draw.choice([None, "money", "kwh"]),
        "icms_on_compensated": draw.choice([None, "none", "tusd", "all"]),
        "pis_on_fio_b": draw.choice([None, True, False]),
        "always_tax_minimum": draw.choice([None, True, False]),
        "self_consumption": draw.choice([0, 0.4, 1, draw.random()]),
        "lighting_fee": draw.choice([0, 23.5]),
        "start_date": date(draw.randint(2022, 2030), draw.randint(1, 12), draw.randint(1, 28)),
        "tariff_growth": draw.choice([0, draw.uniform(-0.03, 0.06)]),
        "inverter_life_years": draw.randint(5, 15),
        "inverter_cost_share": draw.uniform(0, 0.3),
        "credit_months": draw.choice([60, 60, 60, 7]),
        "down_payment": draw.choice([0, 3000]),
        "loan_months": draw.choice([0, 1, 36, 60, 180]),
        "loan_rate": draw.choice([0, draw.uniform(0.005, 0.03)]),
        "loan_system": draw.choice(["price", "sac"]),
        "grace_months": draw.choice([0, 3, 12]),
        "loan_fees": draw.choice([0, 350]),
        "inflation": draw.uniform(0, 0.08),
    }
    quotes = [
        {
            "name": f"Quote {number}",
            "size_kwp": (kwp := round(max(level, 100) / 125 * draw.uniform(0.6, 2.5), 2)),
            "price": round(kwp * draw.choice([2500, 4000, 30_000])),
            "generation": _sometimes(draw, 0.7, kwp * draw.uniform(100, 160)),
            "savings": _sometimes(draw, 0.7, level * draw.uniform(0.5, 1.1)),
            "payback": _sometimes(draw, 0.7, draw.uniform(2, 6)),
        }
        for number in range(draw.choice([0, 0, 0, 2, 5]))
    ]
    return inputs, {"prices": _prices(draw), "quotes": quotes}


CASES = {"rooftop": rooftop_case, "estimate": estimate_case}


def as_cells(study, inputs, tables, lang):
    """The case as {defined name: rows}."""
    cells = {}
    for key, value in inputs.items():
        item = study.input(key)
        values = (value or [None] * 12) if item.monthly else [value]
        cells[f"in_{key}"] = [[item.to_cell(one, lang)] for one in values]
    for table in (table for table in study.tables if table.key in tables):
        rows = [[c.to_cell(row[c.key], lang) for c in table.columns] for row in tables[table.key]]
        cells[f"tbl_{table.key}"] = rows + [[None] * len(table.columns)] * (
            table.capacity - len(rows)
        )
    return cells


def assert_same(found, expected, where=""):
    """Money within a thousandth of a real; every other number to nine digits or 1e-6."""
    if isinstance(expected, dict):
        for key, value in found.items():
            assert_same(value, expected[key], f"{where} {key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), where
        for number, pair in enumerate(zip(found, expected, strict=True)):
            assert_same(*pair, f"{where}[{number}]")
    elif isinstance(expected, float):
        close = {"abs": 1e-3} if "npv" in where else {"rel": 1e-9, "abs": 1e-6}
        assert found == pytest.approx(expected, **close), where
    else:
        assert found == expected, where
