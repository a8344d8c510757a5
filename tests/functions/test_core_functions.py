"""The finance, billing and sun functions, as a host calls them and inside a workbook."""

import json
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

import pvsheet
from pvsheet.core.cells import NA, CellError
from pvsheet.functions import REGISTRY

BILLS = json.loads((Path(__file__).parents[1] / "reference/bills.json").read_text())
SUN = [6.0, 5.8, 5.2, 4.6, 3.8, 3.5, 3.7, 4.6, 4.9, 5.6, 6.0, 6.3]


def call(name, *arguments):
    return REGISTRY[name].call(*arguments)


def column(*cells):
    return [[cell] for cell in cells]


def workbook_of(path, cells, formula):
    book = openpyxl.Workbook()
    for address, value in {**cells, "Z1": formula}.items():
        book.active[address] = value
    book.save(path)
    return pvsheet.calc(path, get=["Sheet!Z1"]).outputs["Sheet!Z1"]


@pytest.mark.parametrize("bill", BILLS, ids=lambda bill: bill["id"])
def test_real_bills_through_a_workbook(tmp_path, bill):
    given, cells = bill["inputs"], {}
    bands = given["icms"] if isinstance(given["icms"], list) else [[None, given["icms"]]]
    for letters, rows in (("AB", given["available"]), ("CD", bands)):
        cells |= {
            f"{x}{n}": v for n, row in enumerate(rows, 1) for x, v in zip(letters, row, strict=True)
        }
    arguments = [
        *(given["kwh"], "A1:A3", given["min_kwh"], given["te"], given["tusd"], given["flag"]),
        *("B1:B3", "C1:D3" if len(bands) > 1 else "D1", given["pis_cofins"]),
        *(f'"{given[key]}"' for key in ("floor", "icms_on_compensated")),
        *(str(given.get(key, "")).upper() for key in ("pis_on_fio_b", "always_tax_minimum")),
    ]
    total = workbook_of(tmp_path / "bill.xlsx", cells, f"=PV_BILL({','.join(map(str, arguments))})")
    assert total == pytest.approx(bill["energy_brl"], abs=0.05)


@pytest.mark.parametrize(
    ("formula", "value"), [("=PV_NPV(0.1,A1:A9)", 80_015.03), ("=NPV(0.1,A1:A4)", 72_740.93)]
)
def test_the_first_flow_is_period_zero_unlike_the_built_in(tmp_path, formula, value):
    cells = {"A1": -500_000, "A2": 200_000, "A3": 300_000, "A4": 200_000}
    assert workbook_of(tmp_path / "npv.xlsx", cells, formula) == pytest.approx(value, abs=0.005)


def test_a_blank_keeps_its_period_and_trailing_blanks_are_ignored():
    assert call("PV_IRR", column(-100.0, None, 121.0, None, "")) == pytest.approx(0.1)
    assert call("PV_PAYBACK", 0.0, [[-100.0, None, 200.0, None]]) == 1.5


@pytest.mark.parametrize("name", sorted(REGISTRY))
def test_an_error_in_any_argument_comes_out(name):
    count = len(REGISTRY[name].params)
    for position in range(count):
        for error in (NA, [[1.0, NA]]):
            assert call(name, *(error if n == position else 1.0 for n in range(count))) == NA


def test_currency_cells_and_typed_numbers():
    assert call("PV_NPV", "10 %", column(Decimal("-100.00"), "R$ 1.234,56")) == pytest.approx(
        -100 + 1234.56 / 1.1
    )
    assert call("PV_TARIFF", "R$ 0,85", 0.0, 0.0, 0.0, "15%") == pytest.approx(1)


def test_both_tax_methods():
    assert call("PV_TARIFF", 0.65, 0.049, 0.01, 0.046, 0.31, "combinado") == pytest.approx(
        1.102524, abs=5e-7
    )
    assert call("PV_TARIFF", 0.65, 0.049, 0.01, 0.046, 0.31) == pytest.approx(0.699 / 0.69 / 0.944)


def test_a_range_for_a_single_value_gives_a_result_for_each_cell():
    assert call("PV_NPV", [[0.0, 1.0]], column(-10.0, 40.0)) == [[30, pytest.approx(10)]]


@pytest.mark.parametrize(
    ("name", "arguments", "code", "words"),
    [
        ("PV_TARIFF", (0.8, 0.0, 0.01, 0.05, 18.0), "#VALUE!", "write 18%"),
        ("PV_TARIFF", (0.8, 0.0, 0.01, 0.05, None), "#VALUE!", "(icms): is blank"),
        ("PV_TARIFF", (0.8, 0.0, 0.01, 0.05, 0.18, "sum"), "#VALUE!", "cascade, combined"),
        ("PV_NPV", (0.1, column(-1.0, "many")), "#VALUE!", "not a number"),
        ("PV_NPV", (0.1, [[1.0, 2.0], [3.0, 4.0]]), "#VALUE!", "single row"),
        ("PV_NPV", (0.1, 1.0, 2.0), "#VALUE!", "at most 2"),
        ("PV_IRR", (column(1.0, 2.0),), "#NUM!", "no rate"),
        ("PV_IRRADIATION", (-23.0, 20.0, 0.0, [SUN[:11]]), "#VALUE!", "12 values"),
        ("PV_IRRADIATION", (-23.0, 20.0, 0.0, [[s * 1000 for s in SUN]]), "#VALUE!", "horizontal"),
        ("PV_PRICE", (3.0, column(2.0, None, 4.0), column(7e3, 9e3, 12e3)), "#VALUE!", "prices"),
        ("PV_LEDGER", ([["size", 3.0]], 400.0, 120.0, None), "#VALUE!", "size_kwp"),
    ],
)
def test_bad_arguments_are_errors_with_a_reason(name, arguments, code, words):
    result = call(name, *arguments)
    assert result == CellError(code)
    assert words in result.reason.en


def test_no_payback_is_not_available():
    assert call("PV_PAYBACK", 0.1, column(-100.0, 10.0)) == NA


def test_cashflows_lcoe_and_annuity():
    assert call("PV_CASHFLOWS", 100.0, 50.0, 2.0, 0.1, 5.0, 2.0) == column(-100, 95, 85)
    assert call("PV_LCOE", 0.06, 20_000.0, column(0.0, *[6000.0] * 25)) == pytest.approx(
        0.260756, abs=5e-7
    )
    assert call("PV_ANNUITY", 0.0, 4.0, 100.0) == 25
    assert call("PV_LOAN", 0.01, 3.0, 1200.0, "sac")[1] == pytest.approx([408, 8, 400, 400])


def test_irradiation_is_shaped_like_the_horizontal():
    row = call("PV_IRRADIATION", -23.0, 23.0, 0.0, [SUN])
    assert (len(row), len(row[0])) == (1, 12)
    assert call("PV_IRRADIATION", -23.0, 23.0, 0.0, column(*SUN)) == column(*row[0])


@pytest.mark.parametrize(("latitude", "azimuth"), [(-31.7, 0.0), (2.8, 180.0)])
def test_a_blank_orientation_faces_the_equator(latitude, azimuth):
    blank, given, away = (
        call("PV_IRRADIATION", latitude, 20.0, facing, 3.5)
        for facing in (None, azimuth, 180 - azimuth)
    )
    assert blank == given != away
