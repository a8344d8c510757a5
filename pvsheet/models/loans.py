"""Loan schedules: level instalments (Price) or level amortisation (SAC), with grace."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models.arrays import Array, per_case, ratio
from pvsheet.models.finance import annuity_factor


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
    balance = debt * ratio(annuity_factor(shape_rate, left), annuity_factor(shape_rate, count), 0)
    interest = balance[..., :-1] * rates
    amortisation = balance[..., :-1] - balance[..., 1:]
    nothing_due = (period[1:] <= waiting) & (accrual != 0)
    payment = np.where(nothing_due, 0, interest + amortisation)
    return Schedule(payment, interest, amortisation, balance[..., 1:])
