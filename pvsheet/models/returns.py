"""What a grid-tied system returns on its price: NPV, paybacks and IRR from its ledger."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models import finance
from pvsheet.models.arrays import Array, floats
from pvsheet.models.ledger import Ledger, System, ledger, over_units

# Yearly rates between which a study looks for its IRR; the workbooks scan the same ones.
IRR_SCAN = (
    *(-0.9, -0.8, -0.7, -0.6, -0.5, -0.4, -0.3, -0.25, -0.2, -0.15, -0.1, -0.05),
    *(0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1.0, 2.0, 5.0, 10.0, 100.0, 1e4, 1e6),
)


@dataclass(frozen=True, kw_only=True)
class Returns:
    """One value a case. PV_ROOFTOP gives them as its columns, in this order."""

    npv: Array  # R$
    discounted_payback: Array  # years from the payment; NaN if never
    simple_payback: Array
    first_year_savings: Array  # R$, the difference between the bills
    first_year_generation: Array  # kWh


def since_payment(system: System, at_payment: ArrayLike, monthly: Array) -> Array:
    """A series from the payment on: ledger month n falls in period `lead_months` + n."""
    lead = np.broadcast_to(system.lead_months.ravel().astype(int), len(monthly))
    series = np.zeros((len(monthly), 1 + lead.max() + monthly.shape[1]))
    series[:, 0] = np.ravel(at_payment)
    leads = set(lead.tolist())
    for months in leads:
        rows = slice(None) if len(leads) == 1 else lead == months
        series[rows, months + 1 : months + 1 + monthly.shape[1]] = monthly[rows]
    return series


def cash_flows(system: System, months: Ledger) -> Array:
    """R$ by (case, month): the price at time 0, then the ledger's cash."""
    return since_payment(system, -system.investment, months.cash.net)


def returns(system: System, months: Ledger) -> Returns:
    """NPV = Σ cash_n / (1 + discount_rate)^((lead_months + n) / 12) − investment."""
    flows, cash = cash_flows(system, months), months.cash
    rate = finance.monthly_rate(system.discount_rate.ravel())
    exists = np.where((system.size_kwp + system.investment).ravel() > 0, 1, np.nan)
    return Returns(
        npv=finance.npv(rate, flows),
        discounted_payback=finance.payback(rate, flows) / 12 * exists,
        simple_payback=finance.payback(0, flows) / 12 * exists,
        first_year_savings=(cash.bill_before[:, :12] - cash.bill_after[:, :12]).sum(axis=1),
        first_year_generation=over_units(months.flows.generation[..., :12]).sum(axis=1),
    )


def alternatives(
    system: System,
    size_kwp: ArrayLike | None = None,
    project_cost: ArrayLike | None = None,
    charge_from_2029: ArrayLike | None = None,
) -> Returns:
    """One system under several sizes, costs or charges, each given as a list."""

    def cases(given: ArrayLike | None, own: Array) -> Array:
        return own if given is None else floats(given).reshape(-1, 1, 1, 1)

    network = system.network
    charge = cases(charge_from_2029, network.fio_b_from_2029 * network.fio_b)
    size, cost, charge = np.broadcast_arrays(
        cases(size_kwp, system.size_kwp), cases(project_cost, system.project_cost), charge
    )
    network = replace(network, charge_from_2029=charge)
    varied = replace(system, size_kwp=size, project_cost=cost, network=network)
    return returns(varied, ledger(varied))
