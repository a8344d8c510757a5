"""Headings that set an input only where their cells fit, and what earlier releases accepted."""

from pathlib import Path

import pytest

import pvsheet
from pvsheet.batch import headers, run_batch
from pvsheet.batch.frame_cases import FrameCases
from pvsheet.batch.frames import _as_workbook
from pvsheet.batch.released_inputs import RELEASED_INPUTS
from pvsheet.studies import get_study
from tests.batch.tables import Listener, read, write

pd = pytest.importorskip("pandas")

OLD = Path(__file__).parents[1] / "releases" / "0.1.0" / "rooftop-formulas.xlsx"
BY_PERIOD = {"Mês": "jan", "Ano": 2025, "Consumo Ponta": 900, "Consumo Fora Ponta": "9100"}
BY_PERIOD |= {"Demanda Medida Ponta": 28, "Demanda Medida Fora Ponta": 120, "Modalidade": "azul"}


def bound(workbook, columns, settled=()):
    """The one case's value of each input that a column sets, and the notes."""
    workbook = _as_workbook(get_study(workbook)) if isinstance(workbook, str) else workbook
    table = FrameCases(pd.DataFrame({header: [cell] for header, cell in columns.items()}))
    cells, found = table.opening[0][1], {}
    bindings = headers.bind(workbook, table, [], (), settled)
    for binding in bindings:
        cell, reading = cells[binding.columns[0]], binding.readings.get(binding.columns[0])
        others = [cells[at] for at in reading.others] if reading else []
        found[binding.key] = reading.value(cell, *others) if reading else cell
    return found, " ".join(note.en for note in bindings.notes)


def test_consumption_and_demand_by_period():
    expected = {"consumption_kwh": 10_000, "peak_kwh": 900, "demand_kw": 120, "peak_demand_kw": 28}
    assert bound("prosumer", BY_PERIOD)[0] == expected | {"modality": "azul"}
    assert bound("rooftop", BY_PERIOD)[0] == {"consumption_kwh": 10_000}
    assert bound("prosumer", BY_PERIOD | {"Consumo": 10_100})[0]["consumption_kwh"] == 10_100
    more = BY_PERIOD | {"Consumo Reservado (kWh)": 500, "Demanda contratada fora de ponta": 130}
    found, _ = bound("prosumer", more)
    assert (found["consumption_kwh"], found["contracted_kw"]) == (10_500, 130)


@pytest.mark.parametrize("study", ["rooftop", "prosumer", "offgrid"])
def test_one_period_is_not_to_be_renamed_as_the_whole(study):
    with pytest.raises(pvsheet.Refusal, match="with the sum of them all") as refusal:
        bound(study, {"Consumo Fora Ponta": 9100, "albedo": 0.2})
    assert "rename" not in str(refusal.value)


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"Taxa de desconto": "8%"}, {"discount_rate": 0.08}),
        ({"TMA (% a.a.)": 8}, {"discount_rate": 0.08}),
        ({"Prazo": 48}, {"loan_months": 48}),
        ({"Prazo (meses)": 18}, {"loan_months": 18}),
        ({"Prazo": "48 meses"}, {"loan_months": 48}),
        ({"Prazo do financiamento": 30}, {"loan_months": 30}),
        ({"Prazo (anos)": 20}, {"horizon_years": 20}),
        ({"Qtd módulos": 10}, {"size_kwp": 5.5}),
        ({"Nº de placas": 10, "Potência do módulo (W)": 610}, {"size_kwp": 6.1, "module_wp": 610}),
        ({"Companhia": "Cemig"}, {"distributor": "Cemig"}),
    ],
    ids=str,
)
def test_a_heading_whose_cells_fit_is_understood(columns, expected):
    assert bound("rooftop", columns)[0] == pytest.approx(expected)


def test_modules_take_the_power_that_is_set():
    found, _ = bound("rooftop", {"Qtd módulos": 10}, {"module_wp": "700"})
    assert found == pytest.approx({"size_kwp": 7})


@pytest.mark.slow
def test_modules_take_the_power_of_their_model():
    mine = get_study("rooftop").default_tables()["module_models"]
    mine.append(mine[-1] | {"name": "Ours", "power_wp": 700})
    cases = {"Qtd módulos": 10, "module_model": [None, "demo 450 wp", "auto"], "module_wp": 500}
    options = {"inputs": {"module_model": "Ours"}, "tables": {"module_models": mine}}
    found = pvsheet.evaluate_many("rooftop", pd.DataFrame(cases), **options)
    assert list(found["size_kwp"]) == pytest.approx([7, 4.5, 5])
    assert list(found["modules"]) == pytest.approx([10, 10, 10])


@pytest.mark.parametrize(
    "columns",
    [
        {"Prazo": "30 dias"},
        {"Prazo": 45},
        {"Prazo": "03/04/2026"},
        {"Prazo": 48, "Prazo do financiamento": 60},
        {"Companhia": "Padaria Pão Quente Ltda"},
        {"Módulos": "550 W bifacial"},
        {"Modalidade": "autoconsumo remoto"},
    ],
    ids=str,
)
def test_where_it_means_something_else_it_is_still_copied(columns):
    assert bound("prosumer", {"Consumo": 300} | columns)[0] == {"consumption_kwh": 300}


def test_it_gives_way_to_a_column_of_the_input_itself():
    columns = {"kWp": 4, "Qtd módulos": 10, "Concessionária": "Light", "Companhia": "Cemig"}
    assert bound("rooftop", columns) == ({"size_kwp": 4, "distributor": "Light"}, "")


@pytest.mark.parametrize(
    ("study", "columns"),
    [
        ("rooftop", {"Inverter": "Growatt 5000"}),
        ("rooftop", {"Potência do inversor (kW)": 5}),
        ("rooftop", {"Modelo do módulo": "Canadian 550", "Modelo do inversor": "Growatt"}),
        ("rooftop", {"Regra da potência automática": 3}),
        ("hybrid", {"Frete": 300}),
    ],
    ids=str,
)
def test_what_0_2_0_copied_is_not_refused_for_a_later_input(study, columns):
    found, notes = bound(study, {"albedo": 0.2} | columns)
    assert found == {"albedo": 0.2} and notes.count("was only copied") == len(columns)


def test_a_later_input_takes_its_label_if_the_cells_fit_and_its_key_always():
    columns = {"Modelo do módulo": "Demo 610 Wp", "inverter_model": "Growatt"}
    assert [*bound("rooftop", columns)[0]] == ["module_model", "inverter_model"]
    with pytest.raises(pvsheet.Refusal, match="rename it existing_age_years"):
        bound("rooftop", {"albedo": 0.2, "existng_age_years": 3})


@pytest.mark.slow
def test_a_workbook_of_0_2_0_copies_the_key_of_an_input_that_it_lacks():
    workbook = pvsheet.Workbook.open(OLD.parents[1] / "0.2.0" / OLD.name)
    found, notes = bound(workbook, {"consumption_kwh": 300, "inverter_kw": 5})
    assert found == {"consumption_kwh": 300} and "remake the workbook" in notes


@pytest.fixture(scope="module", params=["0.1.0", "0.2.0"])
def released(request):
    return pvsheet.Workbook.open(OLD.parents[1] / request.param / OLD.name)


@pytest.mark.slow
@pytest.mark.parametrize(
    "columns",
    [{"Placas": 10}, {"Prazo": 48}, {"Prazo (anos)": 20}, {"Companhia": "Cemig"}],
    ids=str,
)
def test_an_old_workbook_copies_what_only_a_new_one_understands(released, columns):
    found, notes = bound(released, {"consumption_kwh": 300} | columns)
    assert found == {"consumption_kwh": 300}
    assert f"“{next(iter(columns))}” looks like" in notes and "remake the workbook" in notes
    assert len(bound("rooftop", {"consumption_kwh": 300} | columns)[0]) == 2


@pytest.mark.slow
def test_a_list_that_0_2_0_refused_is_understood_whole_on_its_workbook():
    workbook = pvsheet.Workbook.open(OLD.parents[1] / "0.2.0" / "prosumer-udf.xlsx")
    found, _ = bound(workbook, BY_PERIOD | {"city": "Recife-PE", "Placas": 100})
    expected = {"consumption_kwh": 10_000, "peak_kwh": 900, "demand_kw": 120, "peak_demand_kw": 28}
    assert found == expected | {"modality": "azul", "city": "Recife-PE", "size_kwp": 55}


@pytest.mark.slow
def test_a_workbook_of_0_1_0_copies_the_inputs_that_0_2_0_added():
    workbook = pvsheet.Workbook.open(OLD.with_name("plant-udf.xlsx"))
    found, notes = bound(workbook, {"inflation": 0.04, "Latitude": -9.4, "curtailment": 0.1})
    assert found == {"inflation": 0.04} and notes.count("remake the workbook") == 2


@pytest.mark.parametrize(
    "label", ["Tributos que a empresa recupera", "Taxes that the business recovers"]
)
def test_a_label_of_0_2_0_still_sets_its_input(label):
    assert bound("prosumer", {label: "all"})[0] == {"recovers_taxes": "all"}


def test_the_released_inputs_are_those_that_0_2_0_recorded():
    names = (OLD.parents[1] / "0.2.0" / "names.txt").read_text(encoding="utf-8").splitlines()
    listed = {f"{s} input {key}" for s, keys in RELEASED_INPUTS.items() for key in keys.split()}
    assert listed == {name for name in names if " input " in name and "=" not in name}


@pytest.fixture(scope="module")
def old():
    return pvsheet.Workbook.open(OLD)


@pytest.mark.slow
@pytest.mark.parametrize(
    "columns",
    [
        {"Tarifa": 0.95},
        {"Valor": 450},
        {"Preço": 14_000, "Investimento": 15_000},
        {"Preço": "a combinar", "Tarifa": 0.95},
    ],
    ids=str,
)
def test_a_workbook_of_0_1_0_copies_what_that_release_copied(old, columns):
    found, notes = bound(old, {"consumption_kwh": 300} | columns)
    assert found == {"consumption_kwh": 300} and "was only copied" in notes


@pytest.mark.slow
def test_such_a_batch_runs_and_warns_and_a_misspelt_key_is_still_refused(old, tmp_path):
    rows = [["consumption_kwh", "city", "Tarifa"], [200, "Recife-PE", "0.95"]]
    listener, output = Listener(), tmp_path / "out.csv"
    run_batch(OLD, write(tmp_path / "in.csv", rows), output=output, monitor=listener, fast=True)
    (row,) = read(output)
    assert row["Tarifa"] == "0.95" and float(row["npv"]) == pytest.approx(14307.4161738)
    assert any("“Tarifa”" in note for note in listener.notes)
    with pytest.raises(pvsheet.Refusal, match="rename it consumption_kwh"):
        bound(old, {"consumpton_kwh": 300, "city": "Recife-PE"})


@pytest.mark.slow
def test_columns_that_are_combined_price_as_the_input_itself_does():
    parts = {"Consumo Ponta": [50, None], "Consumo Fora Ponta": [400, 400]}
    parts |= {"Qtd módulos": [6, 6], "module_wp": [600, 600]}
    found = pvsheet.evaluate_many("rooftop", pd.DataFrame(parts), lang="en")
    whole = pvsheet.evaluate("rooftop", inputs={"consumption_kwh": 450, "size_kwp": 3.6})
    assert found["npv"][0] == pytest.approx(whole.outputs["npv"])
    assert "Give both" in found["error"][1]


def _in_python(**columns):
    cases = pd.DataFrame({"consumption_kwh": [900]} | {k: [v] for k, v in columns.items()})
    return pvsheet.evaluate_many("rooftop", cases, keep=["ID"], lang="en").iloc[0]


def test_a_data_frame_is_told_when_no_column_gives_its_town():
    assert _in_python(municipality="Manaus")["npv"] == _in_python(city="Manaus")["npv"]
    said = "every case is in Campinas-SP. These were not read: where."
    assert said in _in_python(where="Manaus", id=7)["warnings"]
    assert "not read" not in _in_python(id=7)["warnings"]
    periods = pd.DataFrame({"Consumo Ponta": [50], "Consumo Fora Ponta": [400]})
    assert "not read" not in pvsheet.evaluate_many("rooftop", periods, lang="en")["warnings"][0]
    assert "not read" not in _in_python(city="Manaus", where="home")["warnings"]


@pytest.mark.parametrize(("key", "cell"), [("modality", "verde"), ("irrigation_kwh", 500)])
def test_a_column_of_another_study_is_pointed_out(key, cell):
    said = _in_python(city="Campinas", client_code="A", **{key: cell})["warnings"]
    assert f"“{key}” is an input of the prosumer study" in said
    assert "client_code" not in said
