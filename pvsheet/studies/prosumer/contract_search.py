"""The cheapest contracted demand and modality, without solar and with the system."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from pvsheet.models.arrays import Array
from pvsheet.models.billing import limits
from pvsheet.models.billing.credits import NO_CREDITS
from pvsheet.models.billing.demand import LOAD_TOLERANCE, Demand, demand_charges
from pvsheet.models.billing.tariff import Rules
from pvsheet.models.contracts import DemandContract, Regulated
from pvsheet.models.flows import EnergyFlows
from pvsheet.models.ledger import Ledger, run
from pvsheet.models.returns import Comparison
from pvsheet.studies.prosumer.designs import Designs
from pvsheet.studies.prosumer.modalities import (
    MODALITIES,
    Modality,
)
from pvsheet.studies.prosumer.project import Project

_SAME_COST = 1e-4  # R$ at present value


@dataclass(frozen=True, kw_only=True)
class ContractCost:
    """The bills of all the units under one contract of the generating unit's."""

    modality: Modality
    kw_without: Array  # off-peak and peak
    kw_with: Array
    yearly_without: float  # R$ in the first year
    yearly_with: float
    cost_without: float  # R$ over the horizon, at present value
    cost_with: float


def cost_of(comparison: Comparison[Regulated], modality: Modality) -> ContractCost:
    def contracted_kw(ledger: Ledger[Regulated]) -> Array:
        terms = ledger.contract.demand
        return terms.demand(ledger.flows).contracted_kw[0, 0, :, 0] if terms else np.zeros(2)

    without, with_system = comparison.baseline, comparison.proposal
    return ContractCost(
        modality=modality,
        kw_without=contracted_kw(without),
        kw_with=contracted_kw(with_system),
        yearly_without=without.billed[0, :12].sum(),
        yearly_with=with_system.billed[0, :12].sum(),
        cost_without=comparison.discounting.present_value(without.billed)[0],
        cost_with=comparison.discounting.present_value(with_system.billed)[0],
    )


def alternatives(project: Project, design: Designs, today: ContractCost) -> list[ContractCost]:
    """The unit's own modality, then the other of its group if it has prices, each at its best."""
    unit = project.generating_unit
    others = [
        modality
        for modality in MODALITIES.values()
        if modality.is_alternative_to(unit.modality)
        and not project.price_list.of(modality, unit.terms.load_shape).missing
    ]
    has_choice = unit.kwh.any() and not project.given.social_tariff
    own = _at_its_best(project, design, unit.modality) if unit.in_group_a else today
    return [own, *(_at_its_best(project, design, other) for other in others if has_choice)]


def _at_its_best(project: Project, design: Designs, modality: Modality) -> ContractCost:
    unit = replace(project.generating_unit, modality=modality)
    changed = replace(project.with_generating_unit(unit), contract_follows_battery=False)
    if not modality.in_group_a:
        return cost_of(changed.compare(design), modality)
    without, with_system = (
        changed.with_generating_unit(replace(unit, contracted_kw=kw))
        for kw in (cheapest_demand(changed), cheapest_demand(changed, design))
    )
    both = Comparison(without.baseline, run(with_system.scenario(design)), project.discounting)
    return cost_of(both, modality)


def cheapest_demand(project: Project, design: Designs | None = None) -> Array:
    """Give the off-peak and peak kW to contract with that design, or as things are today."""
    unit = project.generating_unit
    single = replace(project.with_units(unit), shares=None, shares_today=None)
    scenario = single.today if design is None else single.scenario(design)
    assert scenario.contract.demand
    flows = scenario.customer.flows(scenario.generators, scenario.battery)
    demand, rules = scenario.contract.demand.demand(flows), scenario.contract.rules
    pure_plant = unit.contracted_kw[0] == 0 or not unit.kwh.any()
    weights = _cost_of_a_real(single)
    return _cheapest(demand, rules, weights, unit.modality.has_peak_demand, pure_plant)


def _cost_of_a_real(project: Project) -> tuple[Array, Array]:
    """The present cost of R$ 1 of demand in each of the twelve months, and that of its ICMS."""
    calendar, one = project.customer.calendar, np.ones((1, 1, 1, 1))
    contract = replace(
        project.contract,
        tariff=replace(project.contract.tariff, lighting_fee=0.0),
        demand=DemandContract(contracted_kw=one, tariff=one),
    )
    no_kwh = np.zeros((1, 1, 1, len(calendar.month)))

    def cost(measured: Array) -> Array:
        flows = EnergyFlows(consumption=no_kwh, grid=no_kwh, demand_kw=measured)
        total = contract.bill(flows, NO_CREDITS, calendar).total
        return project.discounting.present_value(np.tile(np.eye(12), calendar.years) * total[0, 0])

    unused = cost(0 * one)
    return unused, cost(one) - unused


def _cheapest(
    demand: Demand, rules: Rules, weights: tuple[Array, Array], has_peak: bool, pure_plant: bool
) -> Array:
    """The cost is linear between the kW at which a month changes, so only those are tried."""
    measured = demand.measured_kw[0, 0, :, :12]
    injected = np.broadcast_to(demand.injected_kw, (1, 1, 1, demand.measured_kw.shape[-1]))[
        ..., :12
    ]
    reserved = np.ravel(demand.contracted_injection_kw)[0]

    def candidates(kw: Array) -> Array:
        turns = np.concatenate([kw, kw / LOAD_TOLERANCE, reserved - injected.ravel(), [reserved]])
        whole = np.concatenate([np.floor(turns), np.ceil(turns), [0, limits.LEAST_CONTRACT_KW]])
        return np.unique(whole[whole >= 0])

    pairs = np.array(
        list(product(candidates(measured[0]), candidates(measured[1]) if has_peak else [0]))
    )
    most = pairs.max(axis=1)
    pairs = pairs[(most >= limits.LEAST_CONTRACT_KW) | (pure_plant & (most == 0))]
    tried = replace(
        demand,
        measured_kw=measured[None, None],
        contracted_kw=pairs[:, None, :, None],
        injected_kw=injected,
    )
    charges = demand_charges(tried, rules.icms_on_tusdg)
    before_tax = charges.demand + charges.overrun + charges.injection
    cost = (before_tax * weights[0] + charges.icms_base * weights[1]).sum(axis=-1).ravel()
    # Of contracts that cost the same, the largest leaves the most room before an overrun.
    tied = pairs[cost <= cost.min() + _SAME_COST]
    return tied[tied.sum(axis=1).argmax()]
