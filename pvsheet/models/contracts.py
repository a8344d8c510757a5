"""The contracts under which a customer's energy is billed."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from pvsheet.models.arrays import NOTHING, Array, ratio
from pvsheet.models.billing.bill import Bill, Charges, charges
from pvsheet.models.billing.credits import (
    NO_CREDITS,
    Credits,
    compensable_kwh,
    run_credits,
    share_from_opening,
)
from pvsheet.models.billing.demand import Demand
from pvsheet.models.billing.irrigation import within_floor
from pvsheet.models.billing.limits import LEAST_CONTRACT_KW
from pvsheet.models.billing.periods import room_for_credits
from pvsheet.models.billing.sharing import Sharing, share_credits
from pvsheet.models.billing.tariff import FioB, Rules, Tariff
from pvsheet.models.billing.taxes import Reform, Taxes
from pvsheet.models.calendar import Calendar
from pvsheet.models.equipment import Generator
from pvsheet.models.flows import EnergyFlows


class Contract(Protocol):
    """Turns what the meters read into credits and bills."""

    def credits(
        self, flows: EnergyFlows, generators: Sequence[Generator], calendar: Calendar
    ) -> Credits: ...

    def bill(self, flows: EnergyFlows, credits: Credits, calendar: Calendar) -> Bill: ...

    def credits_like(self, other: "Contract") -> bool:
        """Whether the same flows are sure to give the same credits under both."""


@dataclass(frozen=True, kw_only=True)
class NetMetering:
    """How injection becomes credits, and what they pay, under Lei 14.300."""

    fio_b: FioB
    credit_months: Array  # the life of a credit, art. 13
    sharing: Sharing | None = None  # needed for several units or periods
    # The generating unit's credits at the start, which keep their regime (art. 655-R).
    opening_kwh: Array | float = 0.0
    opening_regime: Array | str = "gd2"

    def charge(self, generators: Sequence[Generator], year: Array) -> Array:
        """R$ on a compensated kWh: each generator's, in proportion to its size (art. 655-R §1)."""
        *others, newest = generators
        charge = own = self.fio_b.charge(year, newest.regime)
        whole = sum(generator.size_kwp for generator in generators)
        for other in others:
            cheaper = own - self.fio_b.charge(year, other.regime)
            charge = charge - cheaper * ratio(other.size_kwp, whole, 0)
        return charge


@dataclass(frozen=True, kw_only=True)
class DemandContract:
    """The kW that group A reserves, and their prices, as in `billing.demand.Demand`."""

    contracted_kw: Array
    tariff: Array
    # The year's highest demand, if the contract is to fall by as many kW as that demand does.
    sized_for_kw: Array | None = None
    injection_kw: Array = field(default_factory=lambda: NOTHING)
    tusdg: float = 0.0

    def demand(self, flows: EnergyFlows) -> Demand:
        contracted = self.contracted_kw
        if self.sized_for_kw is not None:
            freed = self.sized_for_kw - flows.demand_kw.max(axis=-1, keepdims=True)
            # One of azul's two contracts must stay at the least that the rules allow.
            least = LEAST_CONTRACT_KW * (contracted[:, :, :1] < LEAST_CONTRACT_KW)
            contracted = np.maximum(contracted - freed, np.minimum(contracted, least))
        return Demand(
            measured_kw=flows.demand_kw,
            contracted_kw=contracted,
            tariff=self.tariff,
            injected_kw=flows.injected_kw,
            contracted_injection_kw=self.injection_kw,
            tusdg=self.tusdg,
        )


@dataclass(frozen=True, kw_only=True)
class Regulated:
    """Supply by the distributor at ANEEL's tariffs, under any modality, with net metering."""

    tariff: Tariff
    tariff_growth: Array  # real, a year
    rules: Rules
    taxes: Taxes  # today's
    reform: Reform | None  # None keeps today's taxes for ever
    net_metering: NetMetering
    demand: DemandContract | None = None

    def credits(
        self, flows: EnergyFlows, generators: Sequence[Generator], calendar: Calendar
    ) -> Credits:
        """Injection and banked credits offset kWh from the grid, down to the bill's floor."""
        if not generators:
            return NO_CREDITS
        terms, opening = self.net_metering, self.net_metering.opening_kwh
        charge = terms.charge(generators, calendar.year)
        if terms.sharing is None:
            room = compensable_kwh(self.tariff, self.rules, flows.grid, charge)
            credits = run_credits(flows.injected, room, terms.credit_months, opening)
        else:
            shared = room_for_credits(self.tariff, self.rules, flows.grid, charge)
            if flows.irrigation.any():
                shared = within_floor(
                    shared, self.tariff, self.rules, flows.grid, flows.irrigation, charge
                )
            life = int(terms.credit_months.item())
            credits = share_credits(flows.injected[:, :1], shared, terms.sharing, life, opening)
        if np.any(opening):
            is_first = (np.arange(credits.bank.shape[1]) == 0)[:, None, None]
            old_charge = terms.fio_b.charge(calendar.year, np.asarray(terms.opening_regime))
            charge = charge - (charge - old_charge) * share_from_opening(
                credits, opening * is_first
            )
        return replace(credits, charge=charge)

    def bill(self, flows: EnergyFlows, credits: Credits, calendar: Calendar) -> Bill:
        demand = self.demand.demand(flows) if self.demand else None
        untaxed = charges(
            self.tariff,
            self.rules,
            flows.grid,
            credits.compensated,
            credits.charge,
            demand,
            flows.irrigation,
        )
        return self.taxed(untaxed, calendar)

    def taxed(self, untaxed: Charges, calendar: Calendar) -> Bill:
        """Every tariff grows alike, by (1 + tariff_growth)^y, so the bill does too."""
        if calendar not in self._taxes_by_month:
            taxes = self.reform.taxes(self.taxes, calendar.year) if self.reform else self.taxes
            self._taxes_by_month[calendar] = taxes
        at_todays_prices = untaxed.taxed(self._taxes_by_month[calendar])
        return at_todays_prices.grown(calendar.compounded(1 + self.tariff_growth))

    @cached_property
    def _taxes_by_month(self) -> dict[Calendar, Taxes]:
        """Every scenario under this contract has the same ones."""
        return {}

    def charges_like(self, other: Contract) -> bool:
        """Whether the same flows are sure to give the same charges before tax under both."""
        return (
            isinstance(other, Regulated)
            and self.credits_like(other)
            and other.demand is self.demand
        )

    def credits_like(self, other: Contract) -> bool:
        return (
            isinstance(other, Regulated)
            and other.tariff is self.tariff
            and other.rules is self.rules
            and other.net_metering is self.net_metering
        )

    def with_todays_taxes(self) -> "Regulated":
        return replace(self, reform=None)

    def with_charge_from_2029(self, charge: Array) -> "Regulated":
        """The same contract, where a compensated kWh pays `charge` R$ once the transition ends."""
        fio_b = replace(self.net_metering.fio_b, after_transition=charge)
        return replace(self, net_metering=replace(self.net_metering, fio_b=fio_b))


@dataclass(frozen=True, kw_only=True)
class Subscription:
    """Another's credits, bought at a discount on all but the minimum charge and the lighting fee.

    saving = discount × max(0, the bill for the kWh not compensated − the bill for the minimum's)

    What the customer's own credits cover needs no more, so their Fio B and taxes get no discount.
    """

    regulated: Regulated
    discount: Array | float

    def credits(
        self, flows: EnergyFlows, generators: Sequence[Generator], calendar: Calendar
    ) -> Credits:
        return self.regulated.credits(flows, generators, calendar)

    def bill(self, flows: EnergyFlows, credits: Credits, calendar: Calendar) -> Bill:
        full = self.regulated.bill(flows, credits, calendar)
        uncovered = full
        if credits.compensated.any():
            left = replace(flows, grid=np.maximum(flows.grid - credits.compensated, 0))
            uncovered = self.regulated.bill(left, NO_CREDITS, calendar)
        off_peak = (np.arange(flows.grid.shape[-2]) == 0)[:, None]
        least = replace(
            flows, grid=self.regulated.tariff.minimum_kwh * off_peak, irrigation=NOTHING
        )
        above = uncovered.total - self.regulated.bill(least, NO_CREDITS, calendar).total
        return replace(full, subscription=-self.discount * np.maximum(above, 0))

    def credits_like(self, other: Contract) -> bool:
        return self.regulated.credits_like(other)
