"""Loan schedules: level instalments (Price) or level amortisation (SAC), with grace."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models import finance
from pvsheet.models.arrays import Array, collapsed, per_case, ratio

IOF_FLAT, IOF_DAILY = 0.0038, 0.000082
# Monthly rates that bracket a loan's cost. It has only one, which fees put above zero.
_COST_SCAN = (-0.5, 0, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.3, 1, 1e2, 1e6)


@dataclass(frozen=True)
class Schedule:
    """Periods 1, 2, … along the last axis; zeros after a loan's last instalment."""

    payment: Array
    interest: Array
    amortisation: Array  # negative while interest is added to the debt
    balance: Array  # owed at the end of the period


def schedule(
    principal: ArrayLike,
    rate: ArrayLike,
    instalments: ArrayLike,
    sac: ArrayLike = False,
    grace: ArrayLike = 0,
    pay_interest_in_grace: ArrayLike = False,
    periods: int | None = None,
) -> Schedule:
    """`instalments` payments follow `grace` whole periods, in which interest is paid or accrues.

    >>> schedule(1200, 0.01, 3, sac=True).payment.round(2)
    array([412., 408., 404.])
    """
    rates, count, waiting = per_case(rate), per_case(instalments), per_case(grace)
    period = np.arange((int(np.max(count + waiting)) if periods is None else periods) + 1)
    accrual = np.where(per_case(pay_interest_in_grace), 0, rates)
    debt = per_case(principal) * (1 + accrual) ** np.minimum(period, waiting)
    left = np.clip(count + waiting - period, 0, count)
    # What is owed is the present value of the instalments left; SAC repays as Price does at 0%.
    shape_rate = np.where(per_case(sac), 0, rates)
    balance = debt * ratio(
        finance.annuity_factor(shape_rate, left), finance.annuity_factor(shape_rate, count), 0
    )
    interest = balance[..., :-1] * rates
    amortisation = balance[..., :-1] - balance[..., 1:]
    nothing_due = (period[1:] <= waiting) & (accrual != 0)
    payment = np.where(nothing_due, 0, interest + amortisation)
    return Schedule(
        payment=payment, interest=interest, amortisation=amortisation, balance=balance[..., 1:]
    )


@dataclass(frozen=True, kw_only=True)
class Financing:
    schedule: Schedule  # nominal R$, month 1 being the first after the payment
    real_payment: Array  # in R$ of the day of the payment
    effective_rate: Array  # nominal, a year, fees included
    gain: Array  # what borrowing adds to NPV; usually negative


def iof(
    received: Array, monthly_rate: Array, instalments: Array, sac: Array, grace: Array
) -> Array:
    """The tax on a person's loan, in R$, itself financed (Decreto 6.306/2007, art. 7).

    On a principal P repaid in amortisations a_k after d_k days, with months of 365/12 days:
    IOF = 0.38% P + 0.0082% Σ a_k min(d_k, 365), and P = received + IOF.

    >>> iof(*map(np.array, (20_000, 0.015, 60, False, 0))).round(2)
    np.float64(659.68)
    """
    # That sum is the principal still owed during each of the first twelve months.
    owed = schedule(1, monthly_rate, instalments, sac, grace, True, periods=11).balance
    rate = IOF_FLAT + IOF_DAILY * 365 / 12 * (1 + owed.sum(axis=-1))
    return received * rate / (1 - rate)


def financing(
    *,
    borrowed: Array,
    fees: Array,
    monthly_rate: Array,
    instalments: Array,
    sac: Array,
    grace: Array,
    inflation: Array,
    discount_rate: Array,
) -> Financing:
    """A loan of `borrowed` R$, one value a case; fees and the grace's interest join the debt.

    The effective cost (CET) is the IRR of the amount received against the instalments, and
    gain = borrowed − Σ instalment_k / ((1 + inflation)(1 + discount_rate))^(k/12).
    """
    debt = np.where(borrowed > 0, borrowed + fees, 0)
    rate, count, by_sac, waiting = map(collapsed, (monthly_rate, instalments, sac, grace))
    repaid = schedule(debt, rate, np.maximum(count, 1), by_sac, waiting)
    flows = np.concatenate([per_case(borrowed), -repaid.payment], axis=-1)
    real = flows * finance.discount_factors(
        finance.monthly_rate(collapsed(inflation)), flows.shape[-1]
    )
    # Without fees the cost is the loan's own rate, which spares most cases the search.
    cost = np.where(borrowed > 0, monthly_rate, np.nan)
    charged = np.flatnonzero((borrowed > 0) & (fees > 0))
    cost[charged] = finance.irr_with_count(flows[charged], _COST_SCAN)[0]
    gain = finance.npv(finance.monthly_rate(discount_rate), real)
    return Financing(
        schedule=repaid,
        real_payment=-real[..., 1:],
        effective_rate=finance.annual_rate(cost),
        gain=gain,
    )
