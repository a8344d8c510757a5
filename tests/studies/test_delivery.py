"""Did it deliver? Measured months against the forecast and the promise."""

import csv
import random
from collections import Counter
from datetime import date
from pathlib import Path

import numpy as np
import pytest

import pvsheet
from pvsheet.core.errors import Refusal
from pvsheet.models.delivery import limits, outages
from pvsheet.studies import get_study
from pvsheet.study.run import as_cases, run
from pvsheet.tables.catalog import MONTH_KEYS
from tests import libreoffice
from tests.random_cases import as_cells, assert_same
from tests.studies.results import notice_keys

# 5 kWp at 100 kWh/kWp: 500 kWh in every month. The tariff is R$ 0.80, with no flag and no tax.
PLAIN = {"size_kwp": 5, "monthly_yield": 100, "degradation": 0, "te": 0.3, "tusd": 0.5}
PLAIN |= {"flag": "green", "icms": 0, "pis": 0, "cofins": 0}


def months(*kwh, start=2025):
    return [
        {"month": date(start + at // 12, 1 + at % 12, 1), "kwh": one, "coverage": None}
        for at, one in enumerate(kwh)
    ]


def judged(rows, study="rooftop", **inputs):
    return pvsheet.evaluate(study, PLAIN | inputs, tables={"measured": rows}, lang="en")


def test_nothing_is_said_until_something_is_measured():
    result = judged([], promised_kwh=600)
    assert result.outputs["delivered_share"] is None
    assert result.outputs["delivery"] == result.outputs["measured_months"] == []
    assert "measured" not in result.remark


@pytest.mark.parametrize("study", ["rooftop", pytest.param("prosumer", marks=pytest.mark.slow)])
def test_an_outage_is_named_and_priced_apart_from_the_other_months(study):
    result = judged(months(*[480] * 5, 100, *[480] * 6), study, promised_kwh=600)
    assert result.outputs["delivered_share"] == pytest.approx(5380 / 6000)
    assert result.outputs["delivered_share_of_promise"] == pytest.approx(5380 / 7200)
    assert result.remark.startswith(
        "The measured system generated 90% of the forecast (up to R$ 496 short), and 96% outages "
        "apart: within what weather explains. Of the promise it generated 75% (up to R$ 1,456 "
        "short): lower than weather explains. "
    )
    named = "in Jun/2025: it fell 400 kWh short, worth up to R$ 320."
    assert any(named in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("kwh", "count", "finding"),
    [
        (510, 12, "reached"),
        (470, 12, "weather"),
        (430, 12, "shade"),
        (430, 1, "weather"),
        (390, 12, "low"),
        (390, 1, "shade"),
        (250, 12, "low"),
        (500_000, 12, "high"),
    ],
)
def test_the_fewer_the_months_the_more_weather_explains(kwh, count, finding):
    (row,) = judged(months(*[kwh] * count)).outputs["delivery"]
    assert row["finding"] == finding


def test_a_system_that_is_dead_most_of_the_time_has_its_outages_named():
    found = judged(months(500, 0, 0, 0)).outputs["measured_months"]
    assert [row["finding"] for row in found] == [None, "outage", "outage", "outage"]
    assert "0% of the forecast (up to R$ 400 short): includes outages" in judged(months(0)).remark


def test_days_without_readings_are_no_shortfall():
    rows = months(500, 250, 0, 10)
    for row, coverage in zip(rows, (1, 0.5, 0, 0.1), strict=True):
        row["coverage"] = coverage
    outputs = judged(rows).outputs
    assert outputs["delivered_share"] == pytest.approx(760 / 800)
    findings = [row["finding"] for row in outputs["measured_months"]]
    assert findings == [None, "partial", "unread", "partial"]
    assert judged(rows[3:]).outputs["delivery"][0]["finding"] == "few"


def test_the_existing_system_is_the_one_measured_and_it_was_younger_before():
    inputs = {"existing_kwp": 2, "existing_age_years": 3, "degradation": 0.01}
    found = judged(months(*[200] * 13), **inputs).outputs["measured_months"]
    assert found[0]["forecast_kwh"] == pytest.approx(200 * 0.99**2)
    assert found[-1]["forecast_kwh"] == pytest.approx(200 * 0.99**3)


@pytest.mark.parametrize("inputs", [{"size_kwp": None}, {"existing_injected_kwh": 200}])
def test_a_size_that_nobody_typed_gives_no_figure(inputs):
    result = judged(months(400, 400), promised_kwh=500, **inputs)
    assert "no_measured_size" in notice_keys(result)
    assert result.outputs["delivered_share"] is result.outputs["delivered_share_of_promise"] is None
    assert result.outputs["delivery"] == []


def test_a_repeated_month_and_too_many_are_refused():
    with pytest.raises(Refusal, match="2025"):
        judged([*months(400, 400), {"month": date(2025, 2, 15), "kwh": 10}])
    with pytest.raises(Refusal, match="60"):
        judged(months(*[400] * 61))


def test_each_case_of_a_batch_has_its_own_share_and_outages():
    study = get_study("rooftop")
    sizes = [{"size_kwp": 2}, {"size_kwp": 5}, {"size_kwp": None}]
    settings = [study.settings(PLAIN | size) for size in sizes]
    tables = study.default_tables(None, {"measured": months(150)})
    outcome = run(study, as_cases(study, settings), tables)
    assert outcome.outputs["delivered_share"] == pytest.approx([0.75, 0.3, np.nan], nan_ok=True)
    named = [cases for cases, message in outcome.raised() if message.key == "outages"]
    assert named == [[1]]


@pytest.fixture(scope="module")
def real_years():
    """Each measured year's row, with what `rooftop` makes of its twelve months."""
    path = Path(__file__).parents[1] / "reference/roofs_measured.csv"
    years = []
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        if row["jan"]:
            year, first = map(int, row["first_month"].split("-"))
            measured = [
                {"month": date(year + (month < first), month, 1), "kwh": float(row[key])}
                for month, key in enumerate(MONTH_KEYS, start=1)
            ]
            inputs = {"city": row["town"], "size_kwp": float(row["kwp"])}
            result = pvsheet.evaluate("rooftop", inputs, tables={"measured": measured})
            years.append((row, result))
    return years


@pytest.mark.slow
def test_the_real_years_with_an_outage_are_those_named(real_years):
    counts = Counter(
        (row["flag"] == "outage", "outages" in notice_keys(r)) for row, r in real_years
    )
    assert counts == {(True, True): 7, (False, False): 14}
    for row, result in real_years:
        generated = result.outputs["delivered_share"] * result.outputs["specific_yield"]
        assert generated == pytest.approx(float(row["kwh_per_kwp"]), abs=0.06)


@pytest.mark.slow
@pytest.mark.parametrize("count", [1, 3, 6, 9])
def test_a_few_months_of_a_sound_real_year_seldom_raise_an_alarm(real_years, count):
    """Every run of so many months is set against its own year, so only the seasons differ."""
    below, named = [], []
    for row, result in real_years:
        if not row["flag"]:
            table = result.outputs["measured_months"]
            runs = (np.arange(12)[:, None] + np.arange(count)) % 12
            kwh, forecast = (
                np.array([month[key] for month in table])[runs]
                for key in ("measured_kwh", "forecast_kwh")
            )
            shares = kwh.sum(axis=1) / forecast.sum(axis=1) / result.outputs["delivered_share"]
            below += list(shares < limits(count).weather)
            named += list(outages(kwh, forecast, np.ones(count)).any(axis=1))
    assert np.mean(below) < 0.1
    assert np.mean(named) < 0.05


def any_case(seed):
    draw = random.Random(seed)
    level = draw.choice([0, 380, 470, 540, 600, 700, 1200])
    rows = [
        {
            "month": date(2020 + at // 12, 1 + at % 12, draw.randint(1, 28)),
            "kwh": round(level * draw.choice([0, 0.4, *[draw.uniform(0.9, 1.1)] * 15]), 1),
            "coverage": draw.choice([0, 0.3, 0.8, 1, *[None] * 8]),
        }
        for at in draw.sample(range(72), draw.choice([1, 2, 5, 12, 30, 60]))
    ]
    inputs = {
        "size_kwp": draw.choice([None, 5, 5, 5]),
        "existing_kwp": draw.choice([None, None, 0, 5.2]),
        "existing_injected_kwh": draw.choice([None, None, None, [200] * 12]),
        "existing_age_years": draw.choice([0, 7.5]),
        "promised_kwh": draw.choice([None, 520, 650]),
    }
    return inputs, {"measured": rows}


@pytest.mark.slow
@pytest.mark.parametrize(("edition", "lang", "count"), [("formulas", "pt", 20), ("udf", "en", 3)])
def test_the_workbook_agrees_with_the_model(template, edition, lang, count):
    workbook = pvsheet.Workbook.open(template("rooftop", edition, lang))
    for seed in range(count):
        inputs, tables = any_case(seed)
        workbook.set_tables(tables)
        workbook.set_all(inputs)
        found = workbook.calculate()
        expected = pvsheet.evaluate("rooftop", found.inputs, tables=tables, lang=lang)
        assert found.ok, found.failures
        assert_same(found.outputs, expected.outputs, f"seed {seed}")
        assert (found.warnings, found.remark) == (expected.warnings, expected.remark), seed
    workbook.set_tables({"measured": [*months(400, 400), {"month": date(2025, 2, 9), "kwh": 9}]})
    with pytest.raises(Refusal, match=r"(fev|Feb)/2025"):
        workbook.calculate()


@pytest.mark.slow
def test_prosumers_workbook_takes_the_months_too(template):
    workbook = pvsheet.Workbook.open(template("prosumer", "udf", "en"))
    workbook.set_tables({"measured": months(480, 100, 480)})
    workbook.set_all(PLAIN)
    found = workbook.calculate()
    assert "71% of the forecast (up to R$ 352 short), and 96% outages apart" in found.remark
    assert found.outputs["measured_months"][1]["finding"] == "outage"


@pytest.mark.slow
def test_libreoffice_agrees_with_the_model(template, tmp_path):
    study, cases = get_study("rooftop"), [any_case(seed) for seed in range(5)]
    tables = [
        table for table in study.output_tables if table.key in ("delivery", "measured_months")
    ]
    assert len(tables) == 2
    answers = libreoffice.drive(
        template("rooftop", "formulas", "pt"),
        tmp_path,
        [as_cells(study, *case, "pt") for case in cases],
        [f"out_{table.key}" for table in tables],
    )
    for (inputs, given), cells in zip(cases, answers, strict=True):
        expected = pvsheet.evaluate("rooftop", inputs, tables=given).outputs
        for table in tables:
            found = [
                {c.key: c.from_cell(cell) for c, cell in zip(table.columns, row, strict=True)}
                for row in cells[f"out_{table.key}"]
                if row[0] != ""
            ]
            assert_same(found, expected[table.key], table.key)
