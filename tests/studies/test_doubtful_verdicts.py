"""A gain that rests on something doubtful is not shown in green, and the verdict says why."""

import pytest

import pvsheet

pytestmark = pytest.mark.slow
CAMPINAS = {"start_date": "2027-01-01", "consumption_kwh": 450}
USUAL_ENDING = "The mean bill goes from"


def assert_ends(template, study, inputs, words):
    """The model and the workbook both find a gain, which is green only with the usual ending."""
    modelled = pvsheet.evaluate(study, CAMPINAS | inputs, lang="en")
    for result in (modelled, pvsheet.calc(template(study), inputs=CAMPINAS | inputs)):
        assert result.verdict.startswith("It pays")
        assert words in result.verdict
        assert result.warnings == modelled.warnings
        assert result.favourable == (words == USUAL_ENDING)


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
