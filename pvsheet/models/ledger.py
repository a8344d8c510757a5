"""The monthly ledger of one scenario: its energy flows, credits, bills and upkeep.

Arrays broadcast to (case, unit, period, month), as in `models.billing`. A rooftop is the case of
one unit and one period. `models.returns` compares two ledgers.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from pvsheet.models.arrays import NOTHING, Array
from pvsheet.models.billing.bill import Bill
from pvsheet.models.billing.credits import Credits
from pvsheet.models.calendar import Calendar
from pvsheet.models.contracts import Contract, Regulated
from pvsheet.models.equipment import Battery, Generator, Purchase, SiteCosts
from pvsheet.models.flows import Customer, EnergyFlows

Terms = TypeVar("Terms", bound=Contract, covariant=True)
OtherTerms = TypeVar("OtherTerms", bound=Contract)


@dataclass(frozen=True, kw_only=True)
class Scenario(Generic[Terms]):
    """One way for a customer to get their energy."""

    customer: Customer
    generators: tuple[Generator, ...] = ()
    battery: Battery | None = None
    site: SiteCosts | None = None
    contract: Terms

    def under(self, contract: OtherTerms) -> "Scenario[OtherTerms]":
        return Scenario(
            customer=self.customer,
            generators=self.generators,
            battery=self.battery,
            site=self.site,
            contract=contract,
        )

    @property
    def purchases(self) -> list[Purchase]:
        bought = [generator.purchase for generator in self.generators if generator.purchase]
        return [*bought, self.battery.purchase] if self.battery else bought


@dataclass(frozen=True, kw_only=True)
class Ledger(Generic[Terms]):
    """What a scenario comes to in each month. Money is in constant R$."""

    scenario: Scenario[Terms]
    flows: EnergyFlows
    credits: Credits
    bill: Bill
    upkeep: Array  # O&M, replacements and rent, by (case, month)

    @property
    def contract(self) -> Terms:
        return self.scenario.contract

    @property
    def calendar(self) -> Calendar:
        return self.scenario.customer.calendar

    @property
    def investment(self) -> Array:
        """R$ paid at time 0, by case."""
        works = self.scenario.site.connection if self.scenario.site else NOTHING
        return sum((purchase.price for purchase in self.scenario.purchases), works).ravel()

    @cached_property
    def billed(self) -> Array:
        """The bills of all the units together, by (case, month); zero after a case's horizon."""
        return over_units(self.calendar.within_horizon(self.bill.total))

    def under(self, contract: OtherTerms) -> "Ledger[OtherTerms]":
        """The same customer and equipment under another contract, which changes no flow."""
        scenario, flows, credits = self.scenario.under(contract), self.flows, self.credits
        if not contract.credits_like(self.contract):
            credits = contract.credits(flows, scenario.generators, self.calendar)
        if isinstance(contract, Regulated) and contract.charges_like(self.contract):
            bill = contract.taxed(self.bill.charges, self.calendar)
        else:
            bill = contract.bill(flows, credits, self.calendar)
        return Ledger(
            scenario=scenario, flows=flows, credits=credits, bill=bill, upkeep=self.upkeep
        )


def run(scenario: Scenario[OtherTerms]) -> Ledger[OtherTerms]:
    contract, calendar = scenario.contract, scenario.customer.calendar
    flows = scenario.customer.flows(scenario.generators, scenario.battery)
    credits = contract.credits(flows, scenario.generators, calendar)
    rent = scenario.site.rent if scenario.site else NOTHING
    upkeep = sum((purchase.upkeep(calendar) for purchase in scenario.purchases), rent)
    return Ledger(
        scenario=scenario,
        flows=flows,
        credits=credits,
        bill=contract.bill(flows, credits, calendar),
        upkeep=over_units(calendar.within_horizon(upkeep)),
    )


def over_units(values: Array) -> Array:
    """Sum over units and periods, leaving (case, month)."""
    return values[:, 0, 0] if values.shape[1:3] == (1, 1) else values.sum(axis=(1, 2))
