from collections import deque

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pvsheet.models import billing


def tariff(minimum=30, icms=(0,), limits=(), by_block=True, pis_cofins=0, **switches):
    """R$ 1 a kWh."""
    taxes = billing.Icms(tuple(map(np.array, icms)), tuple(map(np.array, limits)), by_block)
    return billing.Tariff(*map(np.array, (minimum, 0.4, 0.6, 0, pis_cofins)), taxes, **switches)


def test_a_credit_is_used_once():
    terms, grid = tariff(), np.array([0.0, 200, 200])
    credits = billing.run_credits([100, 0, 0], billing.compensable_kwh(terms, grid, 0))
    assert billing.bill(terms, grid, credits.compensated).tolist() == [30, 100, 200]


@pytest.mark.parametrize(("minimum", "total", "banked"), [(50, 50, 9.091), (30, 42, 0)])
def test_the_money_floor(minimum, total, banked):
    terms, grid = tariff(minimum), np.array([350.0])
    credits = billing.run_credits([350], billing.compensable_kwh(terms, grid, 0.12))
    assert billing.bill(terms, grid, credits.compensated, 0.12) == pytest.approx([total])
    assert credits.bank == pytest.approx([banked], abs=5e-4)


def test_a_credit_is_usable_through_its_sixtieth_month():
    injected, wanted = np.zeros((2, 63)), np.zeros((2, 63))
    injected[:, 0], wanted[0, 60], wanted[1, 61] = 100, 70, 70
    credits = billing.run_credits(injected, wanted)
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
    credits = billing.run_credits(injected, wanted, life)
    found = np.column_stack([credits.compensated, credits.lapsed, credits.bank])
    assert found.tolist() == [list(month) for month in queue_of_credits(months, life)]
    drawn = np.maximum(credits.compensated - injected, 0).sum()
    assert credits.made.sum() == drawn + credits.lapsed.sum() + credits.bank[-1]


@pytest.mark.parametrize(
    ("metered", "total"), [(90, 90), (91, 91 / 0.88), (200, 200 / 0.88), (201, 201 / 0.82)]
)
def test_sao_paulo_taxes_the_whole_bill_at_the_band_reached(metered, total):
    terms = tariff(icms=(0, 0.12, 0.18), limits=(90, 200), by_block=False)
    assert billing.bill(terms, np.array(metered)) == pytest.approx(total)


def test_santa_catarina_taxes_by_block_and_credits_fill_the_lowest():
    terms = tariff(icms=(0.12, 0.17), limits=(150,))
    assert billing.bill(terms, np.array(200)) == pytest.approx(150 / 0.88 + 50 / 0.83)
    assert billing.bill(terms, np.array(200), 100) == pytest.approx(50 / 0.88 + 50 / 0.83)


@given(kwh, kwh, st.floats(0, 0.6), st.booleans(), st.booleans(), st.booleans())
def test_a_bill_lies_between_the_minimum_and_the_bill_without_credits(
    grid, credit, charge, money, icms, pis
):
    terms = tariff(
        50, (0.18,), pis_cofins=0.06, money_floor=money, icms_on_tusd=icms, pis_on_fio_b=pis
    )
    used = min(credit, billing.compensable_kwh(terms, np.array(grid), charge))
    assert 50 - 1e-9 <= billing.bill(terms, grid, used, charge) <= billing.bill(terms, grid) + 1e-9


def test_lots_stop_at_the_money_floor():
    # 100 kWh at 0.5 offset R$ 50; the other R$ 100 above the minimum take 125 kWh at 0.2.
    used, charge = billing.use_lots(
        tariff(150), np.array(300.0), np.array([100, 999]), np.array([0.5, 0.2])
    )
    assert (used, used * charge) == pytest.approx((225, 75))
