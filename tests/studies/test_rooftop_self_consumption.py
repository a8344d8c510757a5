"""Use on the spot: against hourly PySAM, and what follows from it for sizes and quotes."""

import csv
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pvsheet
from pvsheet.models import self_consumption
from pvsheet.models.solar import DAYS_IN_MONTH

with (Path(__file__).parents[1] / "reference/hourly_pysam.csv").open(encoding="utf-8") as file:
    PYSAM = [
        r for r in csv.DictReader(file) if not (float(r["battery_kwh"]) or r["sunday_weights"])
    ]
CAPITALS = """Rio Branco-AC, Maceió-AL, Manaus-AM, Macapá-AP, Salvador-BA, Fortaleza-CE,
Brasília-DF, Vitória-ES, Goiânia-GO, São Luís-MA, Belo Horizonte-MG, Campo Grande-MS, Cuiabá-MT,
Belém-PA, João Pessoa-PB, Recife-PE, Teresina-PI, Curitiba-PR, Rio de Janeiro-RJ, Natal-RN,
Porto Velho-RO, Boa Vista-RR, Porto Alegre-RS, Florianópolis-SC, Aracaju-SE, São Paulo-SP,
Palmas-TO"""


def rooftop(tables=None, **inputs):
    return pvsheet.evaluate("rooftop", {"start_date": "2027-01-01", **inputs}, tables=tables)


def share(**inputs):
    return rooftop(**inputs).in_use["self_consumption"]


@pytest.mark.parametrize("row", PYSAM, ids=lambda r: f"{r['weather']}-{r['load']}-{r['size_kwp']}")
def test_direct_use_is_within_four_points_of_hourly_pysam(row):
    found = rooftop(
        **{
            key: float(row[key]) for key in ("latitude", "longitude", "tilt", "azimuth", "size_kwp")
        },
        irradiation=[float(value) for value in row["ghi_kwh_m2_day"].split(";")],
        monthly_yield=[float(value) for value in row["monthly_yield_kwh_kwp"].split(";")],
        hourly_load=row["load_weights_0_to_23"],
        consumption_kwh=float(row["load_kwh"]) * DAYS_IN_MONTH / 365,
    ).outputs
    generated = float(row["generation_kwh"])
    assert found["first_year_generation_kwh"] == pytest.approx(generated, rel=1e-3)
    assert abs(found["self_consumed_kwh"] - float(row["direct_use_kwh"])) < 0.04 * generated


@pytest.mark.slow
def test_in_every_capital_the_best_size_is_near_the_homes_use():
    cities = [city.strip() for city in CAPITALS.split(",")]
    assert len({city[-2:] for city in cities}) == 27
    for city in cities:
        found = rooftop(city=city).outputs
        assert 0.9 < found["best_size_kwp"] * found["specific_yield"] / (12 * 450) <= 1.3, city


def test_the_share_falls_as_the_system_grows_and_a_typed_one_does_not():
    small, medium, large = (share(size_kwp=size) for size in (0.3, 3.3, 10))
    assert small == pytest.approx(1)
    assert medium > 0.35 > 0.2 > large
    assert rooftop(size_kwp=10, self_consumption="30%").outputs["self_consumed_kwh"] == (
        pytest.approx(0.3 * rooftop(size_kwp=10).outputs["first_year_generation_kwh"])
    )


def test_each_quote_gets_its_own_share():
    quotes = [{"name": str(size), "size_kwp": size, "price": 3000 * size} for size in (2, 7)]
    for row in rooftop({"quotes": quotes}).outputs["quote_ranking"]:
        alone = rooftop(size_kwp=row["size_kwp"], project_cost=row["price"]).outputs["npv"]
        assert row["npv"] == pytest.approx(alone)


def test_a_shop_uses_more_on_the_spot_than_a_home_and_a_night_load_none():
    assert share(load_shape="shop") > share() + 0.05
    assert share(hourly_load=[1] * 3 + [0] * 19 + [1] * 2) == 0


def test_the_sun_follows_the_clock():
    def noon(**inputs):
        day = rooftop(**inputs).outputs["mean_day"]
        return np.average(np.arange(24) + 0.5, weights=[row["generation_kw"] for row in day])

    # Recife is 10° east of its zone's meridian, and Manaus, an hour behind, is on its own.
    assert noon(city="Recife-PE") == pytest.approx(12 - 10.1 / 15, abs=0.05)
    assert noon(city="Manaus-AM") == pytest.approx(12, abs=0.05)
    assert noon(city="Manaus-AM", utc_offset=-3) == pytest.approx(13, abs=0.05)
    assert noon(city="Manaus-AM", tilt=30, azimuth=270) > 12.3


def test_a_yield_without_a_place_still_has_a_mean_day():
    terms = {"te": 0.3, "tusd": 0.5, "fio_b": 0.2, "icms": 0.18}
    assert 0.35 < share(city=None, monthly_yield=125, **terms) < 0.55


@pytest.mark.parametrize("inputs", [{"hourly_load": 0}, {"hourly_load": [1] * 23}])
def test_a_load_shape_must_be_whole(inputs):
    with pytest.raises(pvsheet.Refusal, match="hourly_load"):
        rooftop(**inputs)


@given(st.floats(-34, 5), st.floats(0, 90), st.floats(0, 360), st.floats(0.1, 0.8), st.floats(0, 3))
def test_direct_use_is_at_most_the_generation_and_the_load(
    latitude, tilt, azimuth, clearness, ratio
):
    months = np.full(12, clearness)
    day = self_consumption.MeanDay(
        sun=self_consumption.sun_by_hour(latitude, 0, tilt, azimuth, months),
        load=np.full(24, 1 / 24),
        spread=self_consumption.spread_of_days(months),
    )
    assert day.sun.sum(axis=-1) == pytest.approx(np.ones(12))
    used = day.direct_use(np.full(12, ratio), np.ones(12))
    assert used.min() >= 0
    assert used.max() <= min(ratio, 1) + 1e-12
