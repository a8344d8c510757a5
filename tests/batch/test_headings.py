"""The headings that people give a list of customers."""

from datetime import datetime

import openpyxl
import pytest

import pvsheet
from pvsheet.batch import headers, run_batch
from pvsheet.batch.frame_cases import FrameCases
from pvsheet.batch.frames import _as_workbook
from pvsheet.core.text import MONTHS
from pvsheet.studies import STUDY_NAMES, get_study
from tests.batch.tables import Listener, read, results

pd = pytest.importorskip("pandas")

ANCHORS = {"estimate": "pis", "plant": "pis"}  # an input, so that a batch has one
HONEST = {
    "Nome": "Total Solar Ltda",
    "Telefone": "11 91234-5678",
    "E-mail": "a@example.com",
    "CPF": "123.456.789-00",
    "CEP": "01001-000",
    "Endereço": "Rua A, 10",
    "Nº da conta": 12345,
    "Conta contrato": 7001234,
    "Unidade consumidora": 998877,
    "Vendedor": "B",
    "Observações": "ligar às 9h",
    "Notas sobre o consumo": "vai comprar ar",
    "Última ligação": "03/04/2026",
    "Estado civil": "casado",
    "Data da proposta": "03/04/2026",
    "Idade": 41,
    "name": "A",
    "phone": 5551234,
    "notes": "call back",
    "lead_id": 7,
    "score": 0.8,
}


def bound(study, columns, **options):
    """The first case's value of each input that a column sets."""
    declared = get_study(study)
    table = FrameCases(pd.DataFrame({header: [cell] for header, cell in columns.items()}))
    cells, found = table.opening[0][1], {}
    for binding in headers.bind(_as_workbook(declared), table, [], **{"keep": (), **options}):
        values = [
            binding.readings[at].value(cells[at]) if at in binding.readings else cells[at]
            for at in binding.columns
        ]
        found[binding.key] = values[0] if len(values) == 1 else values
    return found


@pytest.mark.parametrize("study", ["rooftop", "prosumer"])
@pytest.mark.parametrize(
    ("header", "cell", "key", "value"),
    [
        ("Consumo médio (kWh/mês)", 450, "consumption_kwh", 450),
        ("Média de consumo", 450, "consumption_kwh", 450),
        ("Consumo Médio (K Wh)", 450, "consumption_kwh", 450),
        ("Consumo da UC (kWh)", 450, "consumption_kwh", 450),
        ("Cidade da obra", "Recife-PE", "city", "Recife-PE"),
        ("kWh", 450, "consumption_kwh", 450),
        ("ConsumoMedioKwh", 450, "consumption_kwh", 450),
        ("Consumo anual (kWh)", 5400, "consumption_kwh", 450),
        ("Annual consumption (MWh)", "5,4", "consumption_kwh", 450),
        ("Preço (R$)", 14000, "project_cost", 14000),
        ("Investimento", 14000, "project_cost", 14000),
        ("Investment", 14000, "project_cost", 14000),
        ("Investimento (mil R$)", 14, "project_cost", 14000),
        ("kWp", 4.4, "size_kwp", 4.4),
        ("Potência do sistema (Wp)", 4400, "size_kwp", 4.4),
        ("Concessionária", "Cemig", "distributor", "Cemig"),
        ("Tipo de ligação", "bifásico", "connection", "bifásico"),
        ("Cidade/UF", "Recife/PE", "city", "Recife/PE"),
        ("ICMS (%)", 18, "icms", 0.18),
        ("ICMS (%)", 0.18, "icms", 0.18),
        ("ICMS (%)", "18%", "icms", "18%"),
        ("Juros nominais (% a.a.)", 9, "loan_rate", 1.09 ** (1 / 12) - 1),
        ("Juros nominais (% a.a.)", 0.09, "loan_rate", 1.09 ** (1 / 12) - 1),
        ("Juros nominais (% a.m.)", 0.99, "loan_rate", 0.0099),
    ],
)
def test_an_everyday_heading_is_understood_in_its_unit(study, header, cell, key, value):
    assert bound(study, {header: cell}) == pytest.approx({key: value})


@pytest.mark.parametrize(
    ("study", "header", "cell", "key", "value"),
    [
        ("estimate", "Consumo médio (kWh/mês)", 450, "consumption_kwh", 450),
        ("offgrid", "Consumo (Wh/dia)", 1500, "daily_load_kwh", 1.5),
        ("hybrid", "Consumo médio (kWh/mês)", 365, "daily_load_kwh", 12),
        ("hybrid", "Potência de pico (W)", 1500, "peak_kw", 1.5),
        ("plant", "Potência (MW)", 30, "capacity_mw", 30),
        ("prosumer", "Consumo ponta (kWh)", 30, "peak_kwh", 30),
    ],
)
def test_each_study_has_its_own_sense_of_a_heading(study, header, cell, key, value):
    assert bound(study, {header: cell}) == pytest.approx({key: value})


@pytest.mark.parametrize(
    ("study", "header", "cell", "key"),
    [
        ("rooftop", "Valor", 450, "project_cost"),
        ("rooftop", "Preço (R$/Wp)", 3.1, "project_cost"),
        ("rooftop", "Valor da conta (R$)", 450, "consumption_kwh"),
        ("rooftop", "Consumo em 2025", 450, "consumption_kwh"),
        ("rooftop", "Consumo no mês", 450, "consumption_kwh"),
        ("rooftop", "Consumo total (kWh)", 5400, "consumption_kwh"),
        ("rooftop", "Mês 1", 450, "consumption_kwh"),
        ("rooftop", "Valor do contrato", 14000, "project_cost"),
        ("rooftop", "Cidade onde mora", "Recife", "city"),
        ("rooftop", "Orientação do telhado", "Leste", "azimuth"),
        ("rooftop", "Fases", 3, "connection"),
        ("rooftop", "Perdas (%)", 14, "losses"),
        ("estimate", "jan/25", 450, "consumption_kwh"),
        ("hybrid", "01/2025", 450, "daily_load_kwh"),
        ("rooftop", "Histórico", "450 kWh", "consumption_kwh"),
        ("rooftop", "Tipo", "trifásico", "connection"),
        ("rooftop", "Tarifa (R$/kWh)", 0.95, "te"),
        ("rooftop", "Entrada (%)", 20, "down_payment"),
        ("rooftop", "ICMS atual", "18%", "icms"),
        ("rooftop", "Localidade", "Recife", "city"),
        ("prosumer", "Demanda contratada atual (kW)", 120, "contracted_kw"),
        ("estimate", "Valor", 450, "project_cost"),
        ("estimate", "Jan", 450, "consumption_kwh"),
        ("offgrid", "Consumo (kWh)", 45, "daily_load_kwh"),
        ("offgrid", "Distância (km)", 12, "grid_distance_km"),
        ("hybrid", "Vento (m/s)", 6, "wind_speed"),
        ("plant", "Preço (R$/MWh)", 200, "sale_price"),
    ],
)
def test_what_only_looks_like_an_input_is_refused_while_that_has_no_column(
    study, header, cell, key
):
    anchor = {ANCHORS.get(study, "albedo"): 0.01}
    with pytest.raises(pvsheet.Refusal, match=rf"rename it {key}\b.*--keep"):
        bound(study, {header: cell} | anchor)
    assert bound(study, {header: cell} | anchor, keep=[header]) == anchor
    assert bound(study, {header: cell} | anchor, settled=[key]) == anchor
    assert bound(study, {header: cell, key: 1}) == {key: 1}


def test_a_bare_valor_is_the_price_beside_a_size():
    assert bound("rooftop", {"kWp": 4, "Valor": 14000}) == {"size_kwp": 4, "project_cost": 14000}


@pytest.mark.parametrize(
    "pattern",
    ["{name}", "Consumo {name}/25 (kWh)", "{name}25", "{n:02}/2025", "2025-{n:02}-01 00:00:00"],
)
@pytest.mark.parametrize("beside", [{}, {"Consumo médio": 6.5}, {"Consumo": 78}, {"Total": 78}])
def test_months_across_are_consumption_and_their_summary_is_copied(pattern, beside):
    columns = {pattern.format(name=MONTHS[n - 1].pt, n=n): n for n in range(12, 0, -1)}
    found = bound("rooftop", columns | beside | {"kWp": 4})
    assert found == {"consumption_kwh": list(range(1, 13)), "size_kwp": 4}


def test_months_that_a_sheet_stores_as_dates_are_not_just_copied(template, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Cliente", *(datetime(2025, month, 1) for month in range(1, 13))])
    book.active.append(["A", *[200] * 12])
    book.save(tmp_path / "cases.xlsx")
    with pytest.raises(pvsheet.Refusal, match=r"“2025-01-01” looks like the input consumption"):
        run_batch(template("estimate"), tmp_path / "cases.xlsx", output=tmp_path / "out.csv")


@pytest.mark.parametrize("study", STUDY_NAMES)
def test_honest_extra_columns_are_only_copied(study):
    anchor = {ANCHORS.get(study, "albedo"): 0.01}
    assert bound(study, HONEST | anchor) == anchor


def fitting(study, item):
    """A cell that the input takes, as the label of one added since 0.2.0 requires."""
    if item.listed:
        return next(iter(get_study(study).default_tables()[item.listed.table][0].values()))
    return item.options[0].value if item.options else max(item.minimum, 0)


@pytest.mark.parametrize("study", STUDY_NAMES)
def test_an_inputs_own_heading_is_that_input(study):
    for item in (
        item for item in get_study(study).inputs if not item.wording
    ):  # those are only copied
        for heading in (item.heading.pt, item.heading.en):
            others = [i for i in get_study(study).inputs if heading in (i.heading.pt, i.heading.en)]
            if len(others) == 1:
                assert list(bound(study, {heading: fitting(study, item)})) == [item.key], heading


@pytest.fixture
def run(template, tmp_path):
    def priced(text, study="rooftop", **options):
        (cases := tmp_path / "cases.csv").write_text(text, encoding="utf-8")
        output, listener = tmp_path / "priced.csv", Listener()
        run_batch(template(study), cases, output=output, monitor=listener, fast=True, **options)
        rows = read(output, ";" if output.read_bytes().startswith(b"\xef") else ",")
        return rows, " ".join(listener.notes)

    return priced


@pytest.mark.slow
def test_thousands_beside_decimals_are_read_or_refused(run):
    (plain, _), _ = run("consumption_kwh,size_kwp,project_cost\n1250,8.8,14000\n450,3.3,9000\n")
    rows, notes = run("kWh;kWp;Preço (R$)\n1.250;8.8;R$ 14.000\n450;3.3;R$ 9.000\n")
    assert float(rows[0]["npv"]) == pytest.approx(float(plain["npv"]))
    assert "In “kWh”, a number such as 1.250 was read as 1250" in notes
    (alone,), _ = run("kWh;kWp\n1.250;8.8\n")
    assert "ambiguous" in alone["error"] and not alone["npv"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("last", "is_case"),
    [
        ("Total;1500", False),
        ("TOTAL GERAL:;1500\nFonte: cadastro", False),
        ("Média;500", False),
        (";1500", False),
        ("Total Solar;1500", True),
        ("Média;450", True),
        (";450", True),
    ],
)
def test_a_total_is_left_out_and_said(run, last, is_case):
    rows, notes = run(f"Nome;Consumo\nA;300\nB;500\nC;700\n{last}\n", "estimate")
    assert (len(rows), "Row 5" in notes) == (3 + is_case, not is_case)


def test_one_date_that_has_the_month_first_settles_its_column(own, tmp_path):
    for other, day in (("3/31/2027", "46479|"), ("31/3/2027", "46422|")):  # 2 April, 4 February
        rows = [["id", "Data!A5"], ["a", "4/2/2027"], ["b", other]]
        first, _ = results(own, tmp_path, rows, get=["Data!A6"])
        assert (first["Data!A5"], first["Data!A6"]) == ("4/2/2027", day)


@pytest.mark.slow
def test_results_used_as_cases_say_that_they_pin_the_size(run, tmp_path):
    (first,), _ = run("name,consumption_kwh\nA,300\n")
    again = (tmp_path / "priced.csv").read_text().replace("A,300,", "A,900,")
    (pinned,), notes = run(again)
    assert pinned["size_kwp"] == first["size_kwp"] and "add --keep size_kwp" in notes
    assert "project_cost" not in notes
    (free,), notes = run(again, keep=["size_kwp"])
    assert float(free["size_kwp"]) > 2 * float(first["size_kwp"]) and "--keep" not in notes


@pytest.mark.slow
@pytest.mark.parametrize("fast", [False, True])
def test_a_converted_column_is_copied_as_written_and_its_bad_cell_fails_alone(
    template, tmp_path, fast
):
    book = template("estimate", example="paper")
    rows = [["Consumo anual (kWh)"], [2340], ["195 kWh/mês"], ["muito"]]
    yearly, typed, bad = results(book, tmp_path, rows, fast=fast)
    for row in (yearly, typed):
        assert float(row["size_kwp"]) == pytest.approx((195 - 50) * 12 / 1450)
    assert "muito" in bad["error"] and not bad["size_kwp"]
    run_batch(book, tmp_path / "cases.csv", output=tmp_path / "results.xlsx", fast=fast)
    assert openpyxl.load_workbook(tmp_path / "results.xlsx").active["A2"].value == 2340
