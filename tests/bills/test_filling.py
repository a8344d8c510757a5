"""From a bill to a study's inputs, a workbook and a batch."""

import csv
import shutil
import zipfile
from dataclasses import replace
from datetime import date

import pytest

import pvsheet
from pvsheet import Bill, Refusal
from pvsheet.batch.bills import run_bills
from pvsheet.bills.existing import NO_SYSTEM
from pvsheet.bills.filling import fill, study_for
from pvsheet.cli import main
from pvsheet.importing import import_file
from pvsheet.studies import get_study
from pvsheet.tables.catalog import TARIFFS
from scripts.record_release import RELEASES
from tests.bills import invented
from tests.bills.drawing import by_month, pdf
from tests.bills.electronic import nf3e
from tests.bills.test_reading import read

# January to December, of a history that runs back from November.
CALENDAR = [1040, 563, 521, 455, 398, 342, 305, 297, 351, 388, 412, 476]
(COPEL,) = (row for row in TARIFFS.built_in().rows if row["distributor"] == "Copel")
HOME = Bill(
    distributor="Copel",
    city="Maringá-PR",
    month="2026-11",
    cycle=(date(2026, 10, 9), date(2026, 11, 9)),
    connection="two",
    customer_class="residential",
    subgroup="B1",
    modality="conventional",
    kwh=412,
    history_kwh=by_month("2026-11", invented.YEAR),
    lighting_fee=31.4,
    regular_brl=447.74,
    icms_rates=(0.19,),
    pis=0.011,
    cofins=0.0507,
    tariffs={"te": 0.3, "tusd": 0.5},
)


def filled(bill, study="rooftop", valid_to=date(2027, 6, 23), given=()):
    """With Copel's tariff fixed, so that newer tables change nothing here."""
    declared = get_study(study)
    tables = dict(declared.default_tables())
    if "tariffs" in tables:
        fixed = {"te": 0.3, "tusd": 0.5, "valid_to": valid_to}
        tables["tariffs"] = [r | fixed for r in tables["tariffs"] if r["distributor"] == "Copel"]
    filling = fill(bill, declared, tables, given)
    return filling.inputs, {note.key: note for note in filling.notes if note.key != "bill_is_old"}


def test_an_ordinary_bill_fills_the_study_and_needs_no_note():
    inputs, notes = filled(HOME)
    assert notes == {}
    assert inputs == {
        "state": "PR",
        "city": "Maringá-PR",
        "distributor": "Copel",
        "connection": "two",
        "load_shape": "home",
        "consumption_kwh": CALENDAR,
        "lighting_fee": 31.4,
        "icms": 0.19,
        "pis": 0.011,
        "cofins": 0.0507,
        "last_bill_kwh": 412,
        "last_bill_brl": 447.74,
        "last_bill_tariff": 0.8,
    }


@pytest.mark.parametrize(
    ("change", "months", "note"),
    [
        (
            {"history_kwh": by_month("2026-11", [412, 388])},
            [400] * 9 + [388, 412, 400],
            "short_history",
        ),
        (
            {"history_kwh": by_month("2026-11", [412, 388, 0, 0])},
            [400] * 9 + [388, 412, 400],
            "before_supply",
        ),
        (
            {"history_kwh": by_month("2026-11", [412, 0, 488])},
            [300] * 8 + [488, 0, 412, 300],
            "zero_months",
        ),
        ({"history_kwh": None, "minimum_months": ("2026-10",)}, [412] * 12, "minimum_months"),
        ({"history_kwh": by_month("2026-11", [412, 50])}, [231] * 9 + [50, 412, 231], "at_minimum"),
        (
            {"history_kwh": None, "remarks": {"net_of_credits", "solar"}},
            [412] * 12,
            "net_of_credits",
        ),
        (
            {"history_kwh": by_month("2026-11", [1300] + [40] * 12), "remarks": {"catch_up"}},
            [145] * 12,
            "catch_up",
        ),
        (
            {"history_kwh": None, "kwh": 120, "cycle": (date(2026, 11, 1), date(2026, 11, 11))},
            [365] * 12,
            "odd_cycle",
        ),
    ],
)
def test_a_history_that_may_mislead_brings_a_note(change, months, note):
    inputs, notes = filled(replace(HOME, **change))
    assert inputs["consumption_kwh"] == pytest.approx(months)
    assert f"bill_{note}" in notes
    assert f"bill_{note}" not in filled(replace(HOME, **change), given=["consumption_kwh"])[1]


@pytest.mark.parametrize(
    ("tariffs", "valid_to", "taken", "note"),
    [
        ({"te": 0.33, "tusd": 0.55}, date(2026, 6, 23), (0.33, 0.55), "newer_tariff"),
        ({"energy": 0.88}, date(2026, 6, 23), (0.33, 0.55), "split_tariff"),
        ({"te": 0.33, "tusd": 0.55}, date(2026, 10, 20), None, "blended_tariff"),
        ({"te": 0.331234, "tusd": 0.55}, date(2026, 6, 23), None, "blended_tariff"),
        ({"te": 0.27, "tusd": 0.45}, date(2027, 6, 23), None, "tariff_moved"),
    ],
)
def test_the_bills_tariff_is_taken_only_if_newer_and_no_blend(tariffs, valid_to, taken, note):
    inputs, notes = filled(replace(HOME, tariffs=tariffs), valid_to=valid_to)
    assert (inputs.get("te"), inputs.get("tusd")) == pytest.approx(taken or (None, None))
    assert f"bill_{note}" in notes


def test_a_tariff_that_may_hold_the_flag_is_not_taken():
    in_a_yellow_month = (date(2026, 7, 9), date(2026, 8, 9))
    bill = replace(HOME, tariffs={"energy": 0.88}, cycle=in_a_yellow_month)
    assert "te" not in filled(bill, valid_to=date(2026, 6, 23))[0]
    assert "te" in filled(replace(bill, flag_brl=10.2), valid_to=date(2026, 6, 23))[0]


def test_one_months_band_of_icms_is_not_taken_for_the_year():
    small = replace(HOME, city="Campinas-SP", kwh=150, icms_rates=(0.12,))
    assert "icms" not in filled(small)[0]
    assert filled(replace(small, customer_class="commercial"))[0]["icms"] == pytest.approx(0.12)


def test_a_bill_whose_price_is_its_tariff_is_calculated_without_taxes():
    (bill,) = read(*invented.untaxed()[0])
    inputs, notes = filled(bill)
    assert (inputs["icms"], inputs["pis"], inputs["cofins"]) == (0, 0, 0)
    assert "bill_untaxed" in notes


def test_a_bill_of_amazonas_that_is_typed_in_bears_no_icms():
    """The state collects it from the generators, so it is in the tariff already."""
    assert pvsheet.evaluate("rooftop", {"city": "Manaus-AM"}).in_use["icms"] == 0


@pytest.mark.parametrize(
    ("change", "tariff"),
    [
        ({"flag_brl": 412 * 0.04 / 0.81 / (1 - 0.011 - 0.0507)}, 0.84),
        ({"tariffs": {"energy": 0.83}}, 0.83),
        ({"flag_brl": 20, "pis": None}, None),
        ({"tariffs": {"te": 0.3}}, None),
        ({"remarks": {"social_tariff"}}, None),
    ],
)
def test_the_check_takes_the_bills_own_tariff_and_flag_where_they_are_proved(change, tariff):
    assert filled(replace(HOME, **change))[0].get("last_bill_tariff") == pytest.approx(tariff)


def test_a_closing_bill_of_a_few_days_is_no_check():
    inputs, notes = filled(replace(HOME, cycle=(date(2026, 11, 1), date(2026, 11, 11))))
    assert "last_bill_brl" not in inputs
    assert "part of a month" in notes["bill_no_check"].en


def test_what_was_not_read_is_named_and_a_new_workbook_needs_the_town(tmp_path):
    bill = replace(HOME, city=None, connection=None, pis=None)
    assert filled(bill)[1]["bill_not_read"].inputs == ("city", "connection", "pis")
    with pytest.raises(Refusal, match="--set city="):
        pvsheet.new("rooftop", tmp_path / "casa.xlsx", source=bill)


def test_estimate_takes_the_mean_and_other_studies_refuse():
    inputs, _ = filled(HOME, "estimate")
    assert inputs["consumption_kwh"] == pytest.approx(sum(CALENDAR) / 12, abs=0.01)
    # The table's tariff is as new as the bill's, or newer, so it is the one taken.
    assert inputs["base_tariff"] == pytest.approx(COPEL["te"] + COPEL["tusd"], abs=1e-5)
    with pytest.raises(Refusal, match="and not plant"):
        filled(HOME, "plant")
    with pytest.raises(Refusal, match="pvsheet new prosumer"):
        filled(replace(HOME, modality="verde"))


def test_group_a_is_given_as_measured_without_the_transformers_loss():
    (bill,) = read(*invented.azul()[0])
    inputs, _ = filled(bill, "prosumer")
    assert inputs["consumption_kwh"] == pytest.approx([74 * kwh for kwh in CALENDAR])
    assert inputs["peak_kwh"] == pytest.approx([4 * kwh for kwh in CALENDAR])
    assert (inputs["demand_kw"][10], inputs["peak_demand_kw"][10]) == pytest.approx((160, 80))
    assert (inputs["modality"], inputs["contracted_peak_kw"]) == ("azul", 80)
    assert inputs["meter_loss"] == pytest.approx(0.025)


def farm(**options):
    return read(*invented.irrigating(**options)[0])[0]


@pytest.mark.parametrize("proof", [{}, {"reserved_tariff": 0.8, "group": "B2 RURAL IRRIGANTE"}])
def test_a_farms_discounted_hours_are_its_irrigation(proof):
    bill = farm(**proof)
    assert study_for(bill) == "prosumer"
    inputs, notes = filled(bill, "prosumer")
    assert inputs["load_shape"] == "farm"
    assert inputs["irrigation_kwh"] == pytest.approx([3 * kwh + 100 for kwh in CALENDAR])
    assert inputs["consumption_kwh"] == pytest.approx([4 * kwh + 100 for kwh in CALENDAR])
    assert set(notes) - {"bill_tariff_moved"} == {"bill_rural", "bill_no_check"}
    assert "overstates the gain" in filled(bill)[1]["bill_irrigation_not_covered"].en
    one_month = replace(bill, history_reserved_kwh=None)
    assert "only 1 of the 12" in filled(one_month, "prosumer")[1]["bill_irrigation_in_part"].en


@pytest.mark.parametrize("options", [{"reserved_tariff": 0.8}, {"group": "B3 INDUSTRIAL"}])
def test_reserved_hours_alone_are_no_irrigation(options):
    bill = farm(**options)
    assert (bill.reserved_kwh, study_for(bill)) == (1336, "rooftop")
    assert "irrigation_kwh" not in filled(bill, "prosumer")[0]


def test_a_rural_bill_takes_the_farm_only_where_the_workbook_has_that_choice():
    bill = replace(HOME, customer_class="rural", subgroup="B2")
    prosumer = get_study("prosumer")
    assert filled(bill)[0]["load_shape"] == filled(bill, "prosumer")[0]["load_shape"] == "farm"
    earlier = fill(bill, prosumer, prosumer.default_tables(), absent=["irrigation_kwh"])
    assert "load_shape" not in earlier.inputs


def test_a_free_consumers_bill_says_so_and_is_no_check():
    bill = replace(HOME, remarks=frozenset({"free_market"}))
    inputs, _ = filled(bill, study_for(bill))
    assert (study_for(bill), inputs["free_consumer"]) == ("prosumer", "yes")
    assert "last_bill_brl" not in inputs
    with pytest.raises(Refusal, match="free consumer's"):
        filled(bill, "estimate")


def test_credits_from_elsewhere_are_an_input_or_else_a_note():
    bill = replace(HOME, remarks=frozenset({"solar"}))
    inputs, notes = filled(bill)
    assert (inputs["receives_credits"], "receives_credits" in notes) == ("yes", False)
    assert "receives_credits" not in filled(bill, given=["existing_kwp"])[0]
    assert "the gain is less" in filled(bill, "estimate")[1]["receives_credits"].en


@pytest.mark.slow
@pytest.mark.parametrize(
    ("study", "design"), [("rooftop", {}), ("prosumer", {"size_kwp": 0, "battery_kwh": 5})]
)
def test_a_free_consumers_verdict_says_that_it_does_not_hold(template, study, design):
    inputs = design | {"free_consumer": "yes", "receives_credits": "yes"}
    modelled = pvsheet.evaluate(study, inputs, lang="en")
    for result in (modelled, pvsheet.calc(template(study), inputs=inputs)):
        assert not result.favourable
        assert result.verdict.endswith("does not hold for a unit that has left it.")
        assert {"free_consumer", "receives_credits"} <= {notice.key for notice in result.notices}


@pytest.mark.slow
@pytest.mark.parametrize("fast", [[], ["--fast"]])
def test_only_the_free_consumer_of_a_batch_is_warned(template, tmp_path, capsys, fast):
    workbook, results = tmp_path / "casa.xlsx", tmp_path / "results.csv"
    pvsheet.calc(template("rooftop"), inputs={"receives_credits": "yes"}, output=workbook)
    (folder := tmp_path / "contas").mkdir()
    (folder / "a.xml").write_text(nf3e().replace("<tpAcesso>1", "<tpAcesso>2"), encoding="utf-8")
    (folder / "b.pdf").write_bytes(pdf(*invented.celesc_in_blocks()[0]))
    assert run(capsys, "batch", workbook, folder, "-o", results, *fast)[0] == 0
    with results.open(encoding="utf-8-sig") as file:
        warnings = [row["warnings"] for row in csv.DictReader(file)]
    assert ["cannot net-meter" in said for said in warnings] == [True, False]
    assert "credits from elsewhere" not in " ".join(warnings)


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    printed = capsys.readouterr()
    return stop.value.code, " ".join((printed.out + printed.err).split())


def holds_nothing_personal(workbook, printed):
    with zipfile.ZipFile(workbook) as archive:
        content = b"".join(map(archive.read, archive.namelist())).decode(errors="replace")
    return not any(
        s in content + printed for s in (invented.HOLDER, invented.STREET, invented.UNIT)
    )


@pytest.mark.slow
def test_from_a_bill_to_a_verdict_in_one_command(tmp_path, capsys):
    bill, workbook = tmp_path / f"{invented.HOLDER}.pdf", tmp_path / "casa.xlsx"
    bill.write_bytes(pdf(*invented.copel(te=COPEL["te"], tusd=COPEL["tusd"], fine=80)[0]))
    status, printed = run(capsys, "new", "--from", bill, "-o", workbook, "--lang", "en")
    assert status == 0
    assert "Electricity bill, Copel, Nov/2026" in printed
    assert "It pays" in printed
    assert holds_nothing_personal(workbook, printed)
    result = pvsheet.calc(workbook)
    assert (result.study, result.inputs["consumption_kwh"]) == ("rooftop", CALENDAR)
    assert result.outputs["last_bill_gap"] == pytest.approx(0, abs=1e-4)


@pytest.mark.slow
def test_import_replaces_an_earlier_bill(template, tmp_path, capsys):
    workbook = shutil.copy(template("rooftop"), tmp_path / "casa.xlsx")
    (first := tmp_path / "first.xml").write_text(nf3e(), encoding="utf-8")
    (second := tmp_path / f"{invented.UNIT}.pdf").write_bytes(pdf(*invented.enel_ceara()[0]))
    with pytest.raises(Refusal, match="--into"):
        import_file(first)
    assert import_file(first, into=workbook).result.inputs["last_bill_brl"] == pytest.approx(447.74)
    status, printed = run(capsys, "import", second, "--into", workbook)
    assert status != 0
    assert "existing_kwp" in printed
    pvsheet.calc(workbook, inputs={"existing_kwp": 3}, output=workbook)
    status, printed = run(capsys, "import", second, "--into", workbook)
    assert status == 0
    assert "Maringá-PR → Sobral-CE" in printed
    assert "has solar already" in printed
    assert holds_nothing_personal(workbook, printed)
    result = pvsheet.calc(workbook)
    assert result.inputs["last_bill_brl"] is result.inputs["last_bill_tariff"] is None
    assert (result.inputs["existing_kwp"], result.inputs["credit_balance_kwh"]) == (3, 1318)
    assert "has solar already" in result.bill_notes
    assert "grid_kwh" not in result.bill_notes

    result = import_file(first, into=workbook).result
    assert {key: result.inputs[key] for key in NO_SYSTEM} == NO_SYSTEM
    assert "solar" not in result.bill_notes


@pytest.mark.slow
def test_a_batchs_clients_take_nothing_from_the_workbooks_own(tmp_path, capsys):
    workbook, results = tmp_path / "casa.xlsx", tmp_path / "results.csv"
    own = {"te": 0.9, "tusd": 0.9, "latitude": -3.7, "longitude": -38.5, "social_tariff": "yes"}
    own |= {"city": "Fortaleza-CE", "hourly_load": [1] * 23 + [9]}
    own |= {"irradiation": 6, "temperature": 28, "monthly_yield": 150, "utc_offset": -4}
    pvsheet.new("rooftop", workbook, inputs=own | {"start_date": "2027-01-01"})
    (folder := tmp_path / "contas").mkdir()
    (folder / "a.xml").write_text(nf3e(), encoding="utf-8")
    assert run(capsys, "batch", workbook, folder, "-o", results, "--fast")[0] == 0
    with results.open(encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    alone = pvsheet.evaluate("rooftop", filled(HOME)[0] | {"start_date": "2027-01-01"})
    assert float(row["npv"]) == pytest.approx(alone.outputs["npv"])


@pytest.mark.slow
def test_a_batch_of_bills_refuses_a_workbook_with_one_clients_other_units(template, tmp_path):
    workbook = pvsheet.Workbook.open(template("prosumer"))
    workbook.set_tables({"units": [{"name": "Shop", "consumption_kwh": 400, "connection": "two"}]})
    workbook.save(path := tmp_path / "loja.xlsx")
    with pytest.raises(Refusal, match="Units sheet is one client's"):
        run_bills(path, tmp_path, output=tmp_path / "results.csv")


@pytest.mark.slow
def test_a_released_prosumer_workbook_takes_a_folder_of_bills(tmp_path, capsys):
    (folder := tmp_path / "contas").mkdir()
    (folder / "a.xml").write_text(nf3e(), encoding="utf-8")
    workbook, results = RELEASES / "0.2.0" / "prosumer-udf.xlsx", tmp_path / "results.csv"
    assert run(capsys, "batch", workbook, folder, "-o", results)[0] == 0
    with results.open(encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    assert (row["city"], row["error"]) == ("Maringá-PR", "")
    assert float(row["npv"]) > 0


@pytest.mark.slow
def test_a_folder_of_bills_is_a_batch_of_clients(template, tmp_path, capsys):
    (folder := tmp_path / "contas").mkdir()
    (folder / f"a {invented.HOLDER}.xml").write_text(nf3e(), encoding="utf-8")
    (folder / "b.pdf").write_bytes(pdf(*invented.copel("2026-10", (*invented.YEAR[1:], 400))[0]))
    (folder / f"c {invented.HOLDER}.jpg").write_bytes(b"\xff\xd8\xff\xe0")
    (folder / "d.xml").write_text(nf3e(town="LUGAR NENHUM", verde=True), encoding="utf-8")
    (folder / "e.pdf").write_bytes(pdf(*invented.celesc_in_blocks()[0]))
    results = tmp_path / "results.csv"
    status, printed = run(capsys, "batch", template("rooftop"), folder, "-o", results, "--fast")
    assert status == 1
    assert "File 3 of the folder" in printed
    assert "File 4 of the folder" in printed
    assert invented.HOLDER not in printed + results.read_text(encoding="utf-8")
    with results.open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [(row["bill_files"], row["city"], row["error"]) for row in rows] == [
        ("1, 2", "Maringá-PR", ""),
        ("5", "Blumenau-SC", ""),
    ]
    alone = pvsheet.evaluate("rooftop", filled(HOME)[0] | {"start_date": "2027-01-01"})
    assert float(rows[0]["npv"]) == pytest.approx(alone.outputs["npv"])
