import numpy as np
import numpy_financial as npf
import pytest
import pyxirr
from hypothesis import given
from hypothesis import strategies as st

from pvsheet.models import finance, loans, pricing

amounts = st.floats(1, 1e6)
rates = st.floats(-0.3, 1)


@pytest.mark.parametrize(
    ("flows", "rate"),
    [
        ([-50, -100, 600, 300, -100], 1.854417828),
        ([-10_000] + [327.24625] * 16, -0.067654113),
        ([-172_545.848122807] + [787.735232517999] * 480, 0.003840105),
        ([-100, 230, -132], 0.1),  # and 20%
        ([-100, 220.5, -121.55], 0.1),  # and 10.5%, nearer than the coarse scan's step
        ([-100, 50, 50], 0),
        ([0, 0, -100, 110, 0, 0], 0.1),
        ([100, -110], 0.1),
        ([-1, 1000], 999),
        ([-1000] + [0] * 400 + [1e-3], 1e-6 ** (1 / 401) - 1),
        ([0] * 300 + [-100, 5000] + [0] * 300, 49),
        ([0] * 300 + [-100, 1] + [0] * 300, -0.99),
    ],
)
def test_irr(flows, rate):
    assert finance.irr(flows) == pytest.approx(rate, abs=5e-10, rel=1e-9)


def test_irr_counts_a_second_root():
    assert finance.irr_with_count([-50, -100, 600, 300, -100])[1] == 2


@pytest.mark.parametrize("flows", [[1, 2, 3], [-1, -2], [0, 0, 0], [5], [-100, 100, -100]])
def test_flows_without_a_root_have_no_irr(flows):
    assert np.isnan(finance.irr(flows))


@given(amounts, st.lists(st.floats(-1e5, 1e6).map(round), min_size=1, max_size=60))
def test_npv_at_the_irr_is_zero(investment, later):
    flows = np.array([-investment, *later])
    rate = finance.irr(flows)
    if np.isnan(rate):
        signs = {np.sign(npf.npv(r, flows)) for r in (-0.9, -0.5, 0, 0.1, 1, 100)}
        assert len(signs - {0}) == 1
    else:
        assert abs(npf.npv(rate, flows)) <= 1e-8 * npf.npv(rate, np.abs(flows))


def test_many_irrs_at_once_equal_pyxirr():
    draw = np.random.default_rng(1)
    flows = draw.uniform(0, 300, (80, 121))
    flows[:, 0] = -draw.uniform(1e3, 4e4, 80)
    assert finance.irr(flows) == pytest.approx([pyxirr.irr(row) for row in flows], abs=1e-9)


@given(rates, st.lists(st.floats(-1e6, 1e6), min_size=1, max_size=30))
def test_npv_equals_numpy_financial(rate, flows):
    scale = npf.npv(rate, np.abs(flows))
    assert finance.npv(rate, flows) == pytest.approx(
        npf.npv(rate, flows), abs=1e-12 * scale + 1e-300
    )


@pytest.mark.parametrize(
    ("rate", "flows", "periods"),
    [
        (0, [-50, 10, 13, 16, 19, 22], 3.578947),
        (0.1, [-100, 60, 60], 1.916667),
        (0, [-100, 60, 60, -50, 40, 40], 3.75),
        (0.1, [-100, 110], 1),
        (0, [10, 5], 0),
    ],
)
def test_payback(rate, flows, periods):
    assert finance.payback(rate, flows) == pytest.approx(periods, abs=5e-7)


def test_a_crossing_that_does_not_last_is_no_payback():
    assert np.isnan(finance.payback(0, [[-100, 150, -60], [-100, 20, 20]])).all()


def test_specific_npv_and_lcoe():
    assert finance.specific_npv(0.1, [-100, 121]) == pytest.approx(0.1)
    assert finance.lcoe(0.06, [20_000], [0] + [6000] * 25) == pytest.approx(0.260756, abs=5e-7)


@pytest.mark.parametrize("rate", [0, 1e-17])
def test_annuities_and_loans_at_rate_zero_are_a_plain_division(rate):
    assert finance.annuity_factor(rate, 20) == 20
    assert finance.capital_recovery_factor(rate, 20) == 0.05
    assert loans.schedule(1200, rate, 12).payment == pytest.approx([100] * 12)


@given(amounts, st.floats(1e-4, 0.05), st.integers(1, 180), st.integers(0, 12))
def test_a_price_loan_equals_numpy_financial_and_ends_at_zero(principal, rate, months, grace):
    loan = loans.schedule(principal, rate, months, grace=grace)
    debt, period = npf.fv(rate, grace, 0, -principal), np.arange(1, months + 1)
    close = {"rel": 1e-8, "abs": 1e-9 * principal}
    assert not loan.payment[:grace].any()
    assert loan.payment[grace:] == pytest.approx(npf.pmt(rate, months, -debt), **close)
    assert loan.interest[grace:] == pytest.approx(npf.ipmt(rate, period, months, -debt), **close)
    assert loan.amortisation[grace:] == pytest.approx(
        npf.ppmt(rate, period, months, -debt), **close
    )
    assert loan.balance[-1] == 0


@given(amounts, st.floats(0, 0.05), st.integers(1, 180), st.integers(0, 12), st.booleans())
def test_a_sac_loan_repays_evenly_and_is_worth_its_principal(principal, rate, months, grace, pays):
    loan = loans.schedule(principal, rate, months, True, grace, pays)
    assert loan.amortisation[grace:] == pytest.approx(loan.amortisation[-1])
    assert npf.npv(rate, [0, *loan.payment]) == pytest.approx(principal)
    assert loan.balance[-1] == 0


def test_prices_between_and_beyond_unsorted_quotes():
    sizes, prices = [6, 2, 2, 4], [15_000, 7000, 9000, 12_000]
    found = pricing.interpolate_price([0, 1, 2, 3, 5, 12], sizes, prices)
    assert found.tolist() == [0, 4000, 8000, 10_000, 13_500, 30_000]
    assert pricing.outside_quotes([0, 1, 2, 6, 7], sizes).tolist() == [0, 1, 0, 0, 1]
