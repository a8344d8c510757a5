"""No study declares an input that does nothing, in its model or in its workbook's formulas."""

from dataclasses import replace

import pytest

import pvsheet
from pvsheet.core.text import Text
from pvsheet.studies import STUDY_NAMES, get_study
from pvsheet.study.conditions import is_set
from pvsheet.study.declare import Input
from tests.cells import thorough
from tests.input_cases import NO_RESULT_READS, SPECIAL, USUAL
from tests.input_trials import find_trial, moves_though_it_does_not_apply
from tests.random_cases import assert_same
from tests.studies.prosumer_cases import meter_year
from tests.studies.test_plant_today import measured_year

STUDIES = list(map(get_study, STUDY_NAMES))
ADVICE = "Use it in the model, or give it a case in which it counts in tests/input_cases.py."


_GRID_TIED_OFF = [
    {"tax_reform": "no", "loan_months": 0, "monthly_yield": 120},
    {"faces": [{"name": "N", "tilt": 20, "azimuth": 0}]},
]
# Cases that switch off the inputs which apply in all of `SPECIAL`.
SWITCHED_OFF = {
    "rooftop": _GRID_TIED_OFF,
    "prosumer": _GRID_TIED_OFF,
    "estimate": [{"icms": 0.18}],
    "offgrid": [{"irradiation": 5}],
    "hybrid": [
        {"sizing": "target", "peak_kw": 2, "monthly_wind": 5},
        {"load_year": meter_year(lambda time: 0.2)},
        {"wind_speed": None, "hourly_weather": measured_year(6.0)},
    ],
    "plant": [
        dict.fromkeys(("tusd_rate", "tfsee_rate", "csll", "irpj", "irpj_surcharge"), 0),
        {"wind_loan_share": 0, "pv_loan_share": 0, "beta": 1},
        {"wind_curtailment": 0.1, "pv_curtailment": 0.1, "mix_rule": "lowest_price"},
        {"pv_method": "monthly_mean", "wind_method": "monthly_mean", "design": "centroid"},
    ],
}


def keys_to_try(study):
    return [key for key in study.input_by_key if key not in NO_RESULT_READS.get(study.name, {})]


def applying(study, case):
    case = USUAL.get(study.name, {}) | case
    tables = {key: case.pop(key) for key in case.keys() - study.input_by_key.keys()}
    found = study.applicable(study.settings(case), study.default_tables(replaced=tables))
    return {item.key for item in found}


@pytest.mark.slow
@pytest.mark.parametrize("name", [thorough(n) if n == "hybrid" else n for n in STUDY_NAMES])
def test_every_input_moves_a_result_in_some_case(name):
    study = get_study(name)
    idle = [key for key in keys_to_try(study) if not find_trial(study, key)]
    assert idle == [], ADVICE


@pytest.mark.slow
@pytest.mark.parametrize("name", [thorough(n) if n == "hybrid" else n for n in STUDY_NAMES])
def test_an_input_that_does_not_apply_moves_no_result(name, monkeypatch):
    study = get_study(name)
    cases = SPECIAL.get(name, {}) | dict(enumerate(SWITCHED_OFF[name]))
    monkeypatch.setitem(SPECIAL, name, cases)
    conditional = [item.key for item in study.inputs if item.applies]
    untried = set(conditional).intersection(*(applying(study, case) for case in cases.values()))
    assert untried == set(), "Add a case in which it does not apply to SWITCHED_OFF."
    found = {key: moves_though_it_does_not_apply(study, key) for key in conditional}
    assert {key: case for key, case in found.items() if case} == {}


def test_an_input_wrongly_said_not_to_apply_is_found_out():
    study = get_study("estimate")
    wrong = replace(study.input("discount_rate"), applies=(is_set("project_cost"),))
    study = replace(study, inputs=tuple(wrong if i.key == wrong.key else i for i in study.inputs))
    assert moves_though_it_does_not_apply(study, "discount_rate")


@pytest.mark.slow
@pytest.mark.parametrize("name", [study.name for study in STUDIES if study.has_formulas_edition])
def test_the_formulas_follow_every_input_as_the_model_does(template, name):
    """The model's results differ between a trial's two cases, so the formulas' must too."""
    study, workbook = get_study(name), pvsheet.Workbook.open(template(name, "formulas", "en"))
    cases = {}
    for key in keys_to_try(study):
        trial = find_trial(study, key)
        assert trial, f"{key}: {ADVICE}"
        for inputs in (trial.before, trial.after):
            cases.setdefault(repr((inputs, trial.tables)), (inputs, trial.tables))
    for inputs, tables in cases.values():
        workbook.reset()
        workbook.set_tables(tables)
        workbook.set_all(inputs)
        found = workbook.calculate()
        expected = pvsheet.evaluate(name, inputs, tables=tables, lang="en")
        assert found.ok, found.failures
        assert_same(found.outputs, expected.outputs, str(inputs))
        assert sorted(found.warnings) == sorted(expected.warnings), inputs


@pytest.mark.parametrize(
    "unused",
    [
        Input("unused", Text("Sobra", "Unused"), default=5, minimum=0, maximum=10),
        Input("unused", Text("Sobra", "Unused"), optional=True, minimum=0, maximum=10),
    ],
    ids=["input", "override"],
)
def test_an_input_that_nothing_reads_is_found_out(unused):
    study = get_study("estimate")
    study = replace(study, inputs=(*study.inputs, unused))
    assert find_trial(study, "discount_rate")
    assert find_trial(study, "unused") is None


@pytest.mark.parametrize("study", STUDIES, ids=STUDY_NAMES)
def test_the_cases_name_only_what_is_declared(study):
    special = SPECIAL.get(study.name, {})
    named = {*" ".join(special).split(), *NO_RESULT_READS.get(study.name, {})}
    named.update(USUAL.get(study.name, {}), *special.values())
    assert named - {*study.input_by_key, *(table.key for table in study.tables)} == set()
