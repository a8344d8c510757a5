"""The automatic size against the ledger's own best, which is found by trying every size."""

import random
from datetime import date

import numpy as np
import pytest

import pvsheet
from pvsheet.models.best_size import best_modules
from pvsheet.studies import get_study
from pvsheet.study.run import as_cases, run
from tests.studies.results import notice_keys

STUDY = get_study("rooftop")
CAPITALS = (
    *("Rio Branco-AC", "Maceió-AL", "Macapá-AP", "Manaus-AM", "Salvador-BA", "Fortaleza-CE"),
    *("Brasília-DF", "Vitória-ES", "Goiânia-GO", "São Luís-MA", "Cuiabá-MT", "Campo Grande-MS"),
    *("Belo Horizonte-MG", "Belém-PA", "João Pessoa-PB", "Curitiba-PR", "Recife-PE", "Teresina-PI"),
    *("Rio de Janeiro-RJ", "Natal-RN", "Porto Alegre-RS", "Porto Velho-RO", "Boa Vista-RR"),
    *("Florianópolis-SC", "São Paulo-SP", "Aracaju-SE", "Palmas-TO"),
)
MODULE_KWP = 0.55


def solved(tables=None, **inputs):
    given = {"start_date": date(2027, 1, 1)} | inputs
    return pvsheet.evaluate("rooftop", given, tables=tables, lang="en")


@pytest.mark.slow
@pytest.mark.parametrize("kwh", [200, 450, 1000])
def test_in_every_capital_the_automatic_size_is_within_2_percent_of_the_best(kwh):
    usual = STUDY.settings({"consumption_kwh": kwh, "start_date": date(2027, 1, 1)})
    homes, tables = [usual | {"city": city} for city in CAPITALS], STUDY.default_tables()
    automatic = run(STUDY, as_cases(STUDY, homes), tables).outputs["npv"]
    sizes = MODULE_KWP * np.arange(kwh // 40 + 3)  # to about twice the consumption
    every = [home | {"size_kwp": size} for home in homes for size in sizes]
    npv = run(STUDY, as_cases(STUDY, every), tables).outputs["npv"].reshape(len(homes), -1)
    assert len(set(CAPITALS)) == 27
    assert (npv.argmax(axis=1) < len(sizes) - 1).all()
    assert (automatic >= 0.98 * npv.max(axis=1)).all()


SHADED = [
    {"name": "North", "tilt": 20, "azimuth": 0, "modules": 4},
    {"name": "South", "tilt": 45, "azimuth": 180, "shade": 0.75},
]
DEAR_ABOVE_2_KWP = [{"size_kwp": 2.2, "price": 6000}, {"size_kwp": 4.4, "price": 50_000}]


@pytest.mark.parametrize(
    ("inputs", "tables"),
    [
        ({"existing_kwp": 2.2, "existing_regime": "gd1", "existing_age_years": 6}, {}),
        ({"existing_kwp": 3.3, "added_kwh": 300, "credit_balance_kwh": 4000}, {}),
        ({"added_kwh": 400, "added_when": "day"}, {}),
        ({"social_tariff": True, "consumption_kwh": 220}, {}),
        ({"consumption_kwh": [1400, 1200, *[20] * 9, 900]}, {}),
        ({"load_shape": "shop", "connection": "three", "consumption_kwh": 6000}, {}),
        ({"inverter_kw": 2}, {}),
        ({"self_consumption": 0.2, "discount_rate": 0.15}, {}),
        ({}, {"faces": SHADED}),
        ({}, {"prices": DEAR_ABOVE_2_KWP}),
    ],
    ids=str,
)
def test_the_rule_allows_for_what_moves_the_best_size(inputs, tables):
    found = solved(tables, **inputs).outputs
    assert found["npv"] >= 0.99 * found["best_size_npv"] > 0
    assert found["size_kwp"] != solved().outputs["size_kwp"]


def test_a_face_or_a_price_that_does_not_pay_ends_the_size():
    assert solved({"faces": SHADED}).outputs["modules"] == pytest.approx(4)
    assert solved({"prices": DEAR_ABOVE_2_KWP}).outputs["modules"] == pytest.approx(4)


def test_the_search_finds_any_single_summit():
    draw = random.Random(1)
    most = np.array([draw.randint(0, 128) for _ in range(300)])
    summit = np.array([draw.randint(0, limit) for limit in most])
    found = best_modules(lambda n: np.minimum(5 * (n - summit), summit - n), most)
    assert found.tolist() == summit.tolist()


@pytest.mark.parametrize(
    ("inputs", "tables", "modules", "limit"),
    [
        ({"max_size_kwp": 2.5}, {}, 4, "max_size"),
        ({}, {"faces": SHADED[:1]}, 4, "faces"),
        # 10 kW × 1.15 = 11.5 kWp, of which 5 are there already
        ({"connection": "single", "consumption_kwh": 2500}, {}, 20, "connection"),
        (
            {"connection": "single", "consumption_kwh": 2500, "existing_kwp": 5},
            {},
            11,
            "connection",
        ),
        ({"connection": "three", "consumption_kwh": 15_000}, {}, 136, "law"),
        (
            {"inverter_model": "Demo 3 kW", "inverter_count": 1, "consumption_kwh": 900},
            {},
            8,
            "inverters",
        ),
    ],
)
def test_the_size_keeps_to_its_limits_and_says_which(inputs, tables, modules, limit):
    result = solved(tables, **inputs)
    assert (result.outputs["modules"], result.outputs["size_limit"]) == (
        pytest.approx(modules),
        limit,
    )
    assert result.outputs["best_size_kwp"] == pytest.approx(modules * MODULE_KWP)
    assert "The size is limited by" in result.remark
    assert not {"above_connection", "too_large", "above_room", "above_faces"} & notice_keys(result)


def test_net_use_is_the_former_rule_and_keeps_only_to_the_room():
    large = {"size_rule": "net_use", "connection": "single", "consumption_kwh": 2500}
    result = solved(monthly_yield=125, **large)
    assert result.outputs["modules"] == pytest.approx(round(2470 / 125 / MODULE_KWP))
    assert "above_connection" in notice_keys(result)
    assert solved(max_size_kwp=6, **large).outputs["modules"] == pytest.approx(10)


@pytest.mark.usefixtures("tariffs_in_force")
def test_the_default_is_calm_and_shows_one_size():
    result = solved()
    assert result.warnings == []
    assert result.outputs["size_limit"] is None
    shown = [item for item in STUDY.outputs if item.headline or item.key_figure]
    assert [item.key for item in shown if item.unit == "kWp"] == ["size_kwp"]


def test_where_no_size_pays_the_verdict_says_so():
    result = solved(discount_rate=0.6)
    assert result.outputs["size_kwp"] == result.outputs["best_size_kwp"] == 0
    assert result.verdict == "It does not pay: no size pays back in 25 years."
    assert not result.favourable
    full = solved({"faces": [SHADED[0] | {"modules": 0}]})
    assert full.verdict == "No module fits: the limit is the room on the roof."


def test_a_price_without_a_size_is_a_quote_for_the_size_shown():
    shown = solved().outputs["size_kwp"]
    for price in (6000, 60_000):
        result = solved(project_cost=price)
        assert (result.outputs["size_kwp"], result.outputs["investment"]) == (shown, price)
        assert "price_without_size" in notice_keys(result)
    # No size pays at the table's prices, but this quote does.
    bargain = solved(project_cost=4000, discount_rate=0.6)
    assert bargain.outputs["size_kwp"] == solved(size_rule="net_use").outputs["size_kwp"]
    assert bargain.favourable


@pytest.mark.slow
@pytest.mark.parametrize(
    ("inputs", "tables"),
    [
        ({}, {}),
        ({"inverter_model": "Demo 3 kW", "inverter_count": 1, "consumption_kwh": 900}, {}),
        ({"connection": "single", "consumption_kwh": 2500}, {}),
        ({}, {"faces": SHADED}),
        ({}, {"units": [{"name": "Flat", "consumption_kwh": 300, "connection": "two"}]}),
    ],
    ids=str,
)
def test_prosumers_automatic_size_is_the_one_that_it_advises(inputs, tables):
    given = {"start_date": date(2027, 1, 1)} | inputs
    found = pvsheet.evaluate("prosumer", given, tables=tables).outputs
    assert found["size_kwp"] == pytest.approx(found["best_size_kwp"])
    if "units" not in tables:
        monthly = solved(tables, **inputs).outputs
        assert (found["modules"], found["size_limit"]) == (
            monthly["modules"],
            monthly["size_limit"],
        )


def test_a_batch_gives_each_case_the_size_that_it_has_alone():
    changes = [
        {},
        {"size_kwp": 2.0},
        {"size_rule": "net_use"},
        {"horizon_years": 4, "consumption_kwh": 5000, "connection": "three"},
        {"existing_kwp": 1.5, "credit_balance_kwh": 3000, "regime": "gd1"},
        {"inverter_model": "Demo 3 kW", "module_model": "Demo 610 Wp", "self_consumption": 0.3},
        {"consumption_kwh": 0},
    ]
    cases = [STUDY.settings({"start_date": date(2027, 1, 1)} | change) for change in changes]
    together = run(STUDY, as_cases(STUDY, cases), STUDY.default_tables()).outputs
    for key in ("size_kwp", "npv"):
        alone = [solved(**change).outputs[key] for change in changes]
        assert together[key] == pytest.approx(alone, abs=1e-6)
