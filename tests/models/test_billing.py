from collections import deque

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pvsheet.models.billing.bill import bill
from pvsheet.models.billing.credits import compensable_kwh, run_credits, use_lots
from pvsheet.models.billing.tariff import Rules, Tariff
from pvsheet.models.billing.taxes import Icms, Taxes


def tariff(minimum=30, icms=(0,), limits=(), by_block=True, pis_cofins=0, **switches):
    """R$ 1 a kWh."""
    bands = Icms(tuple(map(np.array, icms)), tuple(map(np.array, limits)), by_block)
    prices = Tariff(te=0.4, tusd=0.6, flag_surcharge=0, minimum_kwh=minimum)
    return prices, Rules(**switches), Taxes(icms=bands, pis=pis_cofins)


def total(terms, *energy):
    return bill(*terms, *energy).total


def test_a_credit_is_used_once():
    terms, grid = tariff(), np.array([0.0, 200, 200])
    credits = run_credits([100, 0, 0], compensable_kwh(*terms[:2], grid, 0))
    assert total(terms, grid, credits.compensated) == pytest.approx([30, 100, 200])


@pytest.mark.parametrize(("minimum", "expected", "banked"), [(50, 50, 9.091), (30, 42, 0)])
def test_the_money_floor(minimum, expected, banked):
    terms, grid = tariff(minimum), np.array([350.0])
    credits = run_credits([350], compensable_kwh(*terms[:2], grid, 0.12))
    assert total(terms, grid, credits.compensated, 0.12) == pytest.approx([expected])
    assert credits.bank == pytest.approx([banked], abs=5e-4)


def test_a_credit_is_usable_through_its_sixtieth_month():
    injected, wanted = np.zeros((2, 63)), np.zeros((2, 63))
    injected[:, 0], wanted[0, 60], wanted[1, 61] = 100, 70, 70
    credits = run_credits(injected, wanted)
    assert credits.compensated.sum(axis=1).tolist() == [70, 0]
    assert credits.lapsed[:, 60].tolist() == [30, 100]


def queue_of_credits(months, life):
    """The rule as the law words it, lot by lot."""
    lots = deque()
    for month, (injected, wanted) in enumerate(months):
        used = min(injected, wanted)
        lots.append([month, injected - used])
        for lot in lots:
            taken = min(lot[1], wanted - used)
            lot[1], used = lot[1] - taken, used + taken
        lapsed = lots.popleft()[1] if lots[0][0] + life == month else 0
        yield used, lapsed, sum(kwh for _, kwh in lots)


kwh = st.integers(0, 500)


@given(st.lists(st.tuples(kwh, kwh), min_size=1, max_size=90), st.sampled_from([1, 3, 12, 60]))
def test_credits_made_are_used_lapsed_or_left(months, life):
    injected, wanted = np.array(months).T
    credits = run_credits(injected, wanted, life)
    found = np.column_stack([credits.compensated, credits.lapsed, credits.bank])
    assert found.tolist() == [list(month) for month in queue_of_credits(months, life)]
    drawn = np.maximum(credits.compensated - injected, 0).sum()
    assert credits.made.sum() == drawn + credits.lapsed.sum() + credits.bank[-1]


@pytest.mark.parametrize(
    ("metered", "expected"), [(90, 90), (91, 91 / 0.88), (200, 200 / 0.88), (201, 201 / 0.82)]
)
def test_sao_paulo_taxes_the_whole_bill_at_the_band_reached(metered, expected):
    terms = tariff(icms=(0, 0.12, 0.18), limits=(90, 200), by_block=False)
    assert total(terms, np.array(metered)) == pytest.approx(expected)


def test_santa_catarina_taxes_by_block_and_credits_fill_the_lowest():
    terms = tariff(icms=(0.12, 0.17), limits=(150,))
    assert total(terms, np.array(200)) == pytest.approx(150 / 0.88 + 50 / 0.83)
    assert total(terms, np.array(200), 100) == pytest.approx(50 / 0.88 + 50 / 0.83)


@given(
    kwh,
    kwh,
    st.floats(0, 0.6),
    st.sampled_from(["money", "kwh"]),
    st.sampled_from(["none", "tusd"]),
    st.booleans(),
)
def test_a_bill_lies_between_the_minimum_and_the_bill_without_credits(
    grid, credit, charge, floor, icms, pis
):
    terms = tariff(
        50, (0.18,), pis_cofins=0.06, floor=floor, icms_on_compensated=icms, pis_on_fio_b=pis
    )
    used = min(credit, compensable_kwh(*terms[:2], np.array(grid), charge))
    assert 50 - 1e-9 <= total(terms, grid, used, charge) <= total(terms, grid) + 1e-9


def test_lots_stop_at_the_money_floor():
    # 100 kWh at 0.5 offset R$ 50; the other R$ 100 above the minimum take 125 kWh at 0.2.
    used, charge = use_lots(
        *tariff(150)[:2], np.array(300.0), np.array([100, 999]), np.array([0.5, 0.2])
    )
    assert (used, used * charge) == pytest.approx((225, 75))


def test_a_bill_comes_as_its_lines():
    # 20 kWh billed and 80 compensated at R$ 0.25 leave R$ 10 to the minimum of R$ 50.
    terms = tariff(50, (0.2,), pis_cofins=0.2, icms_on_compensated="tusd")
    found = bill(*terms, np.array(100.0), 80, 0.25)
    assert (found.energy, found.fio_b, found.minimum) == pytest.approx((20, 20, 10))
    assert found.federal_taxes == pytest.approx(50 * 0.25)
    assert found.icms == pytest.approx((50 + 80 * 0.6) * 1.25 * 0.25)
    assert found.total == pytest.approx(20 + 20 + 10 + 12.5 + 30.625)


def test_each_case_has_a_bill_though_none_compensates_anything():
    found = bill(*tariff(), np.array([100.0]), np.zeros(3), 0.25)
    assert found.total.tolist() == pytest.approx([100, 100, 100])


def test_a_state_with_two_icms_bands_keeps_them_beside_one_with_three():
    # The first state has 10% up to 100 kWh and no second limit; the second has 0%, 20% and 50%.
    rates = tuple(np.array(pair) for pair in ([0.1, 0], [0.5, 0.2], [0.5, 0.5]))
    icms = Icms(rates, (np.array([100, 50]), np.array([0, 200])), by_block=False)
    found = icms.mean_rate(np.array([[40.0], [80], [150], [300]]))
    assert found == pytest.approx(np.array([[0.1, 0], [0.1, 0.2], [0.5, 0.2], [0.5, 0.5]]))


def test_each_unit_has_its_own_bill_over_its_periods():
    te = np.array([0.4, 1.4]).reshape(1, 1, 2, 1)
    prices = Tariff(te=te, tusd=0.6, flag_surcharge=0, minimum_kwh=0)
    grid = np.array([[100.0, 10], [30, 0]]).reshape(1, 2, 2, 1)
    found = bill(prices, Rules(), Taxes(icms=Icms((np.array(0.2),)), pis=0), grid)
    assert found.total.shape == (1, 2, 1, 1)
    assert found.total.ravel() == pytest.approx([120 / 0.8, 30 / 0.8])
