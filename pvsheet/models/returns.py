"""What a proposal returns over a baseline: the difference between their ledgers, discounted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Generic

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models import finance
from pvsheet.models.arrays import Array
from pvsheet.models.ledger import Ledger, OtherTerms, Terms, over_units

# Yearly rates between which a study looks for its IRR; the workbooks scan the same ones.
IRR_SCAN = (
    *(-0.9, -0.8, -0.7, -0.6, -0.5, -0.4, -0.3, -0.25, -0.2, -0.15, -0.1, -0.05),
    *(0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1.0, 2.0, 5.0, 10.0, 100.0, 1e4, 1e6),
)


@dataclass(frozen=True, kw_only=True)
class Discounting:
    """One value a case."""

    rate: Array  # real, effective, a year
    lead_months: Array  # from the payment to the ledger's start

    @cached_property
    def monthly_rate(self) -> Array:
        return finance.monthly_rate(self.rate)

    def since_payment(self, at_payment: ArrayLike, monthly: Array) -> Array:
        """A series from the payment on: ledger month n falls in period `lead_months` + n."""
        lead = np.broadcast_to(self.lead_months.astype(int), len(monthly))
        series = np.zeros((len(monthly), 1 + lead.max() + monthly.shape[1]))
        series[:, 0] = at_payment
        leads = set(lead.tolist())
        for months in leads:
            rows = slice(None) if len(leads) == 1 else lead == months
            series[rows, months + 1 : months + 1 + monthly.shape[1]] = monthly[rows]
        return series

    def present_value(self, monthly: Array) -> Array:
        """Σ R$_n / (1 + rate)^((lead_months + n) / 12), for each row of (case, month)."""
        return np.einsum("...t,...t->...", monthly, self.factors(monthly.shape[-1]))

    def factors(self, months: int) -> Array:
        """What a real of each ledger month is worth at the payment, by (case, month)."""
        if months not in self._factors:
            first = self.lead_months + 1
            self._factors[months] = finance.discount_factors(self.monthly_rate, months, first)
        return self._factors[months]

    @cached_property
    def _factors(self) -> dict[int, Array]:
        return {}


@dataclass(frozen=True, kw_only=True)
class Returns:
    """One value a case. PV_ROOFTOP gives them as its columns, in this order."""

    npv: Array  # R$
    discounted_payback: Array  # years from the payment; NaN if never
    simple_payback: Array
    first_year_savings: Array  # R$, the difference between the bills
    first_year_generation: Array  # kWh

    @classmethod
    def joined(cls, parts: Sequence["Returns"]) -> "Returns":
        names = (item.name for item in fields(cls))
        return cls(**{n: np.concatenate([getattr(part, n) for part in parts]) for n in names})


@dataclass(frozen=True)
class Comparison(Generic[Terms]):
    """What changes from the baseline to the proposal. Monthly series are by (case, month)."""

    baseline: Ledger[Terms]
    proposal: Ledger[Terms]
    discounting: Discounting
    # By unit, the share of its savings that goes to whoever pays for the proposal; None for all.
    owners_share: Array | None = None

    def under(self, change: Callable[[Terms], OtherTerms]) -> "Comparison[OtherTerms]":
        """The same comparison after a change in the law, which both contracts follow."""
        baseline, proposal = (
            ledger.under(change(ledger.contract)) for ledger in (self.baseline, self.proposal)
        )
        return Comparison(baseline, proposal, self.discounting, self.owners_share)

    @cached_property
    def investment(self) -> Array:
        return self.proposal.investment - self.baseline.investment

    @cached_property
    def savings(self) -> Array:
        if self.owners_share is None:
            return self.baseline.billed - self.proposal.billed
        return over_units(self.owners_share * self.savings_by_unit)

    @property
    def savings_by_unit(self) -> Array:
        """What each unit's bill falls by, whoever that goes to, by (case, unit, 1, month)."""
        fall = self.baseline.bill.total - self.proposal.bill.total
        return self.proposal.calendar.within_horizon(fall)

    @cached_property
    def upkeep(self) -> Array:
        return _beyond(self.proposal.upkeep, self.baseline.upkeep)

    @cached_property
    def cash(self) -> Array:
        return self.savings - self.upkeep

    @cached_property
    def generation(self) -> Array:
        return over_units(_beyond(self.proposal.flows.generation, self.baseline.flows.generation))

    @cached_property
    def cash_flows(self) -> Array:
        """The investment at time 0, and then each month's cash."""
        return self.discounting.since_payment(-self.investment, self.cash)

    @cached_property
    def npv(self) -> Array:
        return self.discounting.present_value(self.cash) - self.investment

    @cached_property
    def returns(self) -> Returns:
        flows, generation = self.cash_flows, self.generation[:, :12].sum(axis=1)
        builds = np.where((generation > 0) | (self.investment > 0), 1, np.nan)
        discounted = self.cash * self.discounting.factors(self.cash.shape[-1])
        present = self.discounting.since_payment(-self.investment, discounted)
        return Returns(
            npv=self.npv,
            discounted_payback=finance.simple_payback(present) / 12 * builds,
            simple_payback=finance.simple_payback(flows) / 12 * builds,
            first_year_savings=self.savings[:, :12].sum(axis=1),
            first_year_generation=np.broadcast_to(generation, len(flows)),
        )


def _beyond(proposed: Array, today: Array) -> Array:
    """Most baselines have no equipment, and so nothing to subtract."""
    return proposed - today if today.size > 1 or today.any() else proposed
