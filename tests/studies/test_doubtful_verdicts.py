"""A gain that rests on something doubtful is not shown in green, and the verdict says why."""

import pandas as pd
import pytest

import pvsheet
from tests.installer import COSTS
from tests.studies.results import notice_keys

pytestmark = pytest.mark.slow
CAMPINAS = {"start_date": "2027-01-01", "consumption_kwh": 450}
USUAL_ENDING = "The mean bill goes from"


def assert_ends(template, study, inputs, words, tables=None):
    """The model and the workbook both find a gain, which is green only with the usual ending."""
    modelled = pvsheet.evaluate(study, CAMPINAS | inputs, tables=tables, lang="en")
    sheet = pvsheet.calc(template(study), inputs=CAMPINAS | inputs, tables=tables)
    for result in (modelled, sheet):
        assert result.verdict.startswith("It pays")
        assert words in result.verdict
        assert result.warnings == modelled.warnings
        assert result.favourable == (words == USUAL_ENDING)
    return modelled


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"consumption_kwh": 45_000}, "(group A)"),
        ({"consumption_kwh": 8000, "connection": "three", "size_kwp": 76}, "up to 75 kW"),
        ({"consumption_kwh": 8000, "connection": "three"}, USUAL_ENDING),
    ],
)
def test_rooftop_says_that_it_may_not_cover_a_large_unit(template, inputs, words):
    assert_ends(template, "rooftop", inputs, words)


@pytest.mark.parametrize("study", ["rooftop", "prosumer"])
@pytest.mark.parametrize(("modules", "words"), [(2, "is mended first"), (7, USUAL_ENDING)])
def test_a_string_too_short_for_its_inverter_is_named(template, study, modules, words):
    """A hot module gives 40.5 × (1 − 0.003 × 45) = 35 V, and the tracker needs 80 V."""
    models = {"module_model": "Demo 610 Wp", "inverter_model": "Demo 5 kW"}
    assert_ends(template, study, models | {"size_kwp": 0.61 * modules}, words)


@pytest.mark.parametrize("study", ["rooftop", "prosumer"])
@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"consumption_kwh": 80, "load_shape": "shop"}, "may not pay"),
        ({"consumption_kwh": 80, "size_kwp": 0.55, "project_cost": 1991}, USUAL_ENDING),
        ({"consumption_kwh": 200}, USUAL_ENDING),
    ],
)
def test_a_small_gain_on_an_extrapolated_price_needs_a_quote(template, study, inputs, words):
    """One module comes to R$ 1,991, and the table's cheapest system to R$ 7,240."""
    assert_ends(template, study, inputs, words)


@pytest.mark.parametrize("study", ["rooftop", "prosumer"])
@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"loan_rate": 0.02}, "may not pay"),
        ({"loan_rate": 0.03, "down_payment": 3000}, "may not pay"),
        ({"loan_months": 0, "consumption_kwh": 160}, "may not pay"),  # by the dearer upkeep
        ({"loan_months": 0}, USUAL_ENDING),
        ({"loan_rate": 0.01}, USUAL_ENDING),
    ],
)
def test_it_is_green_only_if_it_gains_at_the_tables_price_too(template, study, change, words):
    home = {"city": "Fortaleza-CE", "connection": "single", "consumption_kwh": 180}
    home |= {"social_tariff": "yes", "size_kwp": 1.1} | change
    assert assert_ends(template, study, home, words).outputs["npv_financed"] > 0
    quoted = pvsheet.evaluate(study, CAMPINAS | home | {"project_cost": 7240}).outputs
    assert (quoted["npv_financed"] > 0) == (words == USUAL_ENDING)


@pytest.mark.parametrize(
    ("kwh", "down_payment", "gains"), [(100, 4400, False), (120, 4000, False), (180, 3900, True)]
)
def test_that_counts_what_is_borrowed_for_the_connection_too(kwh, down_payment, gains):
    """The modules come to R$ 3,982, so these down payments leave about the works to borrow."""
    home = {"city": "Fortaleza-CE", "connection": "single", "consumption_kwh": kwh, "size_kwp": 1.1}
    home |= {"connection_cost": 2000, "loan_rate": 0.03, "down_payment": down_payment}
    quoted = pvsheet.evaluate("prosumer", CAMPINAS | home | {"project_cost": 7240}).outputs
    assert (quoted["npv_financed"] > 0) == gains
    assert pvsheet.evaluate("prosumer", CAMPINAS | home).favourable == gains


def test_an_essential_load_with_no_battery_is_not_green(template):
    result = assert_ends(template, "prosumer", {"essential_kw": 0.4}, "no power in a blackout.")
    assert "no_backup" in notice_keys(result)
    assert_ends(template, "prosumer", DEAR | {"essential_kw": 0.4}, "That is in cash")
    backed = pvsheet.evaluate("prosumer", {"essential_kw": 0.4, "battery_kwh": 5})
    assert "no_backup" not in notice_keys(backed)


@pytest.mark.parametrize("study", ["rooftop", "prosumer"])
def test_a_bill_with_credits_from_elsewhere_gains_only_if_they_end(template, study):
    assert_ends(template, study, {"receives_credits": "yes"}, "from elsewhere end.")


def test_credits_from_elsewhere_add_nothing_to_a_verdict_with_no_figures():
    result = pvsheet.evaluate("rooftop", {"receives_credits": "yes", "size_kwp": 0}, lang="en")
    assert result.verdict.endswith("nothing is saved.")


DEAR = {"size_kwp": 3.3, "project_cost": 34_000}


@pytest.mark.parametrize(
    ("study", "loan", "words"),
    [
        ("prosumer", {}, "That is in cash: a loan at 1.50% a month loses R$"),
        # 34,000 × 0.025 ÷ (1 − 1.025^−60) = 1,100
        ("rooftop", {"loan_rate": 0.025, "loan_fees": 0}, "instalment of R$ 1,100 against"),
        ("rooftop", {"loan_rate": 0.008}, USUAL_ENDING),
        ("rooftop", {"loan_months": 0}, USUAL_ENDING),
    ],
)
def test_a_loan_that_takes_the_whole_gain_is_named(template, study, loan, words):
    result = assert_ends(template, study, DEAR | loan, words)
    loses, saved = words != USUAL_ENDING, result.outputs["first_year_savings"] / 12
    assert (result.outputs["npv_financed"] < 0) == loses
    assert ("loan_loses" in notice_keys(result)) == loses
    assert result.verdict.endswith(f"against R$ {saved:.0f} saved a month.") == loses


def test_many_cases_warn_of_a_loan_only_where_cash_pays():
    cases = pd.DataFrame({"size_kwp": 3.3, "project_cost": [12_000, 34_000, 45_000]})
    found = pvsheet.evaluate_many("rooftop", cases, inputs=CAMPINAS, lang="en")
    assert list(found["npv"] > 0) == [True, True, False]
    assert ["not with the loan" in str(said) for said in found["warnings"]] == [False, True, False]


@pytest.mark.parametrize(
    ("study", "inputs", "prices", "words"),
    [
        ("prosumer", {}, (47_000, 45_000), "no quote received pays: the best loses R$"),
        ("rooftop", {}, (47_000, 900), "no quote received pays"),  # 900 is too cheap to be ranked
        ("rooftop", {}, (47_000, 15_000), USUAL_ENDING),
        ("rooftop", {"size_kwp": 3.3, "project_cost": 12_000}, (47_000,), USUAL_ENDING),
    ],
)
def test_a_list_price_is_not_green_when_every_quote_loses(template, study, inputs, prices, words):
    quotes = [{"name": f"Firm {n}", "size_kwp": 4, "price": brl} for n, brl in enumerate(prices)]
    result = assert_ends(template, study, inputs, words, {"quotes": quotes})
    loss = -result.outputs["quote_ranking"][0]["npv"]
    assert result.verdict.endswith(f"loses R$ {loss:,.0f}.") == (words != USUAL_ENDING)


def test_a_rivals_quote_does_not_touch_an_installers_own_price(template):
    quotes = [{"name": "A rival", "size_kwp": 4, "price": 47_000}]
    models = {"module_model": "Demo 550 Wp", "inverter_model": "Demo 3 kW"}
    assert_ends(template, "rooftop", models, USUAL_ENDING, {"quotes": quotes, "costs": COSTS})


@pytest.mark.parametrize(
    ("inputs", "words", "gains"),
    [
        ({"battery_cost": 500, "receives_credits": "yes"}, "from elsewhere end.", True),
        ({"battery_cost": 4000, "loan_rate": 0.08}, "a loan at 8.00% a month loses", True),
        ({"battery_cost": 40_000}, USUAL_ENDING, False),
    ],
)
def test_a_battery_alone_has_the_same_second_sentence(inputs, words, gains):
    alone = {"size_kwp": 0, "battery_kwh": 5} | inputs
    result = pvsheet.evaluate("prosumer", alone, example="branca-battery", lang="en")
    assert result.verdict.startswith("The battery alone")
    assert (words in result.verdict, result.outputs["npv"] > 0) == (True, gains)
    assert not result.favourable
