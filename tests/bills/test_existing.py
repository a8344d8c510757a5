"""A bill with solar leads to the inputs of the system that is already there."""

import csv
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import pvsheet
from pvsheet import Refusal
from pvsheet.api.create import starting_point
from pvsheet.importing import import_file
from tests.bills import invented
from tests.bills.drawing import by_month, pdf
from tests.bills.electronic import nf3e
from tests.bills.test_filling import CALENDAR, HOME, filled, run

SOLAR = replace(
    HOME,
    regular_brl=None,
    injected_kwh=260,
    credit_balance_kwh=1318,
    existing_regime="gd1",
    remarks=frozenset({"solar", "own_generation"}),
)


def test_the_months_are_those_from_the_grid():
    inputs, notes = filled(replace(SOLAR, existing_kwp=4.5))
    assert "consumption_kwh" not in inputs
    assert "existing_injected_kwh" not in inputs
    keys = ("grid_kwh", "existing_kwp", "existing_regime", "credit_balance_kwh")
    assert [inputs[key] for key in keys] == [CALENDAR, 4.5, "gd1", 1318]
    assert set(notes) == {"bill_own_solar", "bill_no_check"}


@pytest.mark.parametrize("months", [1, 9])
def test_a_part_of_a_years_injection_does_not_tell_the_size(tmp_path, months):
    bill = replace(SOLAR, history_injected_kwh=by_month("2026-11", [260] * months))
    with pytest.raises(Refusal, match=r"solar.*--set existing_kwp="):
        pvsheet.new("rooftop", tmp_path / "casa.xlsx", source=bill)
    assert not list(tmp_path.iterdir())


def test_a_year_of_injection_does():
    bill = replace(SOLAR, history_injected_kwh=by_month("2026-11", [260] * 9 + [360]))
    inputs, notes = filled(bill)
    assert inputs["existing_injected_kwh"] == [270, 360, *[260] * 9, 270]
    assert "bill_not_read" not in notes
    assert pvsheet.evaluate("rooftop", inputs).in_use["existing_kwp"] > 2


def test_months_from_before_the_system_are_left_out():
    bill = replace(SOLAR, history_injected_kwh=by_month("2026-11", [260, 250] + [0] * 11))
    inputs, notes = filled(bill, given=["existing_kwp"])
    assert inputs["grid_kwh"] == [400] * 9 + [388, 412, 400]
    assert "existing_injected_kwh" not in inputs
    assert "(grid_kwh)" in notes["bill_short_history"].en


def test_credits_alone_are_no_system_until_the_user_gives_its_size():
    bill = replace(SOLAR, injected_kwh=None, remarks=frozenset({"solar"}))
    inputs, notes = filled(bill)
    assert inputs["consumption_kwh"] == CALENDAR
    assert "credit_balance_kwh" not in inputs
    assert "bill_credits_from_elsewhere" in notes
    assert filled(bill, given=["existing_kwp"])[0]["grid_kwh"] == CALENDAR


def test_a_typed_consumption_outranks_the_bills_months():
    assert "grid_kwh" not in filled(SOLAR, given=["consumption_kwh", "existing_kwp"])[0]


def test_estimate_has_no_place_for_an_existing_system():
    with pytest.raises(Refusal, match="no place for it"):
        filled(SOLAR, "estimate")


@pytest.mark.slow
def test_a_workbook_of_an_earlier_release_takes_only_a_bill_without_solar(tmp_path):
    released = next((Path(__file__).parents[1] / "releases/0.2.0").glob("rooftop*.xlsx"))
    workbook, bill = shutil.copy(released, tmp_path / "casa.xlsx"), tmp_path / "bill.xml"
    bill.write_text(nf3e(injected=200), encoding="utf-8")
    with pytest.raises(Refusal, match="pvsheet new --from"):
        import_file(bill, into=workbook)
    assert workbook.read_bytes() == released.read_bytes()
    bill.write_text(nf3e(), encoding="utf-8")
    assert import_file(bill, into=workbook).result.inputs["consumption_kwh"] == CALENDAR


@pytest.mark.slow
def test_each_client_of_a_batch_has_their_own_system_and_none_has_the_workbooks(tmp_path, capsys):
    workbook, results = tmp_path / "casa.xlsx", tmp_path / "results.csv"
    first = pvsheet.new(
        "rooftop", workbook, source=SOLAR, inputs={"existing_kwp": 2, "added_kwh": 300}
    )
    assert "já tem solar" in first.bill_notes
    (folder := tmp_path / "contas").mkdir()
    (folder / "a.xml").write_text(nf3e(injected=200), encoding="utf-8")
    (folder / "b.pdf").write_bytes(pdf(*invented.celesc_in_blocks()[0]))
    (folder / "c.pdf").write_bytes(pdf(*invented.enel_ceara()[0]))
    status, printed = run(capsys, "batch", workbook, folder, "-o", results, "--fast")
    assert status == 1
    assert "(existing_kwp)" in printed
    with results.open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    for row, name in zip(rows, ("a.xml", "b.pdf"), strict=True):
        inputs = starting_point("rooftop", folder / name, {}, None, None).inputs
        alone = pvsheet.evaluate("rooftop", inputs).outputs
        assert float(row["bill_before"]) == pytest.approx(alone["bill_before"])
        assert float(row["size_kwp"]) == pytest.approx(alone["size_kwp"])
    (export := tmp_path / "export.csv").write_text(
        "Mês;Geração (kWh)\n01/2026;250\n02/2026;240", "utf-8"
    )
    import_file(export, into=workbook)
    assert "Geração medida" in run(capsys, "batch", workbook, folder, "-o", results)[1]
