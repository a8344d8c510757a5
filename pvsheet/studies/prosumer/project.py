"""One customer and their contract, against whose baseline any number of designs can be compared."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pvsheet.models.arrays import Array, by_case, filled
from pvsheet.models.behind_meter import Hours
from pvsheet.models.billing import limits
from pvsheet.models.contracts import Regulated
from pvsheet.models.equipment import Battery, Generator, Purchase, SiteCosts
from pvsheet.models.ledger import Ledger, Scenario, run
from pvsheet.models.pricing import SystemPrices
from pvsheet.models.returns import Comparison, Discounting, Returns
from pvsheet.models.shared_plant import SharedPlant
from pvsheet.shared.net_metering.contract import discounting_of
from pvsheet.shared.net_metering.equipment_inputs import USUAL_DC_AC
from pvsheet.shared.net_metering.equipment_model import Equipment
from pvsheet.shared.net_metering.premises import existing_generators, with_addition
from pvsheet.shared.net_metering.sizing import generator_of, largest_kw, size_limits, wants_the_best
from pvsheet.studies.prosumer.billing import contract_of_units, with_taxes_on_credits
from pvsheet.studies.prosumer.customer import HourlyCustomer
from pvsheet.studies.prosumer.designs import NO_DESIGN, Designs
from pvsheet.studies.prosumer.inputs import Given, ProsumerInputs
from pvsheet.studies.prosumer.local_rules import LocalRules
from pvsheet.studies.prosumer.modalities import CONVENTIONAL
from pvsheet.studies.prosumer.offer_inputs import INVESTOR
from pvsheet.studies.prosumer.prices import PriceList, Prices
from pvsheet.studies.prosumer.supply import Supply
from pvsheet.studies.prosumer.units import Unit
from pvsheet.study.record import Many

_CELLS_AT_ONCE, _DESIGNS_AT_ONCE = 200_000, 64  # they bound the memory of a search


@dataclass(frozen=True, kw_only=True)
class Project:
    cases: ProsumerInputs[Many]  # the one case, as the code shared with `rooftop` takes it
    customer: HourlyCustomer
    one_unit: Regulated  # the generating unit's contract as `rooftop` would see it
    price_list: PriceList
    local: LocalRules
    equipment: Equipment
    system_prices: SystemPrices
    shares: Array | None  # of the credits, the generating unit's first; None under priority
    shares_today: Array | None  # the baseline's, by which an existing system's surplus goes
    unit_today: Unit  # the generating unit without its load to come
    # Whether the peak contract falls by as many kW as a battery takes off the highest demand.
    contract_follows_battery: bool = True
    injection_margin_kw: float = 0.0  # of the typed contract for injection over the automatic one
    works_above_kw: float = 0.0  # the inverters beyond which the connection works are needed

    @property
    def supply(self) -> Supply:
        return self.customer.supply

    @property
    def given(self) -> Given:
        return self.supply.given

    @property
    def units(self) -> list[Unit]:
        return self.customer.units

    @property
    def generating_unit(self) -> Unit:
        return self.customer.generating_unit

    def with_units(self, *units: Unit) -> "Project":
        return replace(self, customer=replace(self.customer, units=list(units)))

    def with_generating_unit(self, unit: Unit) -> "Project":
        return self.with_units(unit, *self.units[1:])

    def with_shares(self, shares: Array) -> "Project":
        return replace(self, shares=shares)

    def asked_about(self, design: Designs) -> "Project":
        """Tie to this design what was typed for it, so that it moves with any other."""
        typed, limit = self.given.contracted_injection_kw, self.connection_kw
        is_beyond = self.ac_kw(design)[0] > limit
        return replace(
            self,
            injection_margin_kw=0 if typed is None else typed - self._most_injected(design)[0],
            works_above_kw=limit if is_beyond or (self.seeks_best and limit < np.inf) else 0,
        )

    @property
    def seeks_best(self) -> bool:
        """Whether the size is left to the study, to be chosen for its NPV."""
        return bool(wants_the_best(self.cases, self.price_list.tables)[0])

    @property
    def keeps_inverters(self) -> bool:
        """Whether other sizes have the inverters that were given, and not the same DC/AC ratio."""
        return self.given.size_rule == "best" or self.given.inverter_model is not None

    def at_sizes(self, own: Designs, size_kwp: Array, prices: SystemPrices) -> Designs:
        """Give other sizes with no battery, at prices in proportion to that of `own`."""
        others = own.at_sizes(size_kwp, prices)
        if not self.keeps_inverters:
            return others
        inverter_kw = self.equipment.inverters.ac_kw(size_kwp)
        return Designs.of(size_kwp=size_kwp, pv_cost=others.pv_cost, inverter_kw=inverter_kw)

    @cached_property
    def size_limits(self) -> dict[str, Array]:
        """The most modules that each limit allows. Group A's connection is its contract's kW."""
        within, existing = self.equipment.modules_within, self.cases.existing_kwp
        in_group_a = self.generating_unit.in_group_a
        return size_limits(
            self.cases,
            self.supply.roof,
            self.equipment,
            legal=within(limits.MINI_KW if in_group_a else limits.MICRO_KW, existing),
            connection_kw=np.array([self.free_connection_kw + self.existing_ac_kw])
            if in_group_a
            else largest_kw(self.cases, self.price_list.tables),
        )

    @property
    def room_kwp(self) -> float:
        """What fits on the faces, and within the largest size given."""
        fitting = self.supply.roof.room[0] * self.given.module_wp / 1000
        return float(np.fmin(fitting, self.cases.max_size_kwp[0]))

    @cached_property
    def prices(self) -> list[Prices]:
        """Each unit's prices. Tarifa social is the generating unit's and no other's."""
        kinds = {(unit.modality, unit.terms.load_shape) for unit in self.units}
        found = {kind: self.price_list.of(*kind) for kind in kinds}
        first, *others = (found[unit.modality, unit.terms.load_shape] for unit in self.units)
        if self.given.social_tariff:
            own = self.one_unit
            parts = (own.tariff.te, own.tariff.tusd, own.net_metering.fio_b.full)
            te, tusd, fio_b = (np.full(3, part.item()) for part in parts)
            first = replace(first, te=te, tusd=tusd, fio_b=fio_b)
        return [first, *others]

    @cached_property
    def receivers(self) -> list[Unit]:
        shares = self.shares
        return [unit for n, unit in enumerate(self.units) if n and (shares is None or shares[n])]

    @cached_property
    def shared_plant(self) -> SharedPlant | None:
        """The terms on which an investor serves other owners; None from a consumer's viewpoint."""
        given = self.given
        if given.viewpoint != INVESTOR.value:
            return None
        return SharedPlant(
            subscribers=self.customer.is_other_owner,
            discount=given.subscriber_discount,
            vacancy=given.vacancy,
            management_rate=given.management_rate,
            tax_rate=given.revenue_tax_rate,
        )

    @property
    def existing_ac_kw(self) -> float:
        return (self.given.existing_kwp or 0) / USUAL_DC_AC

    def ac_kw(self, designs: Designs) -> Array:
        """Add the old inverters to the new, since the law's limits count them together."""
        return designs.ac_kw + self.existing_ac_kw

    @property
    def connection_kw(self) -> float:
        """The inverters that a group A unit's connection takes as it is (art. 31)."""
        if not self.generating_unit.in_group_a:
            return np.inf
        contracts = (*self.generating_unit.contracted_kw, self.given.contracted_injection_kw or 0)
        return float(max(*contracts, self.existing_ac_kw))

    @property
    def free_connection_kw(self) -> float:
        """What the study may add unasked. A plant with no load needs a new connection anyway."""
        is_limit = self.given.connection_cost is None and self.generating_unit.kwh.any()
        return self.connection_kw - self.existing_ac_kw if is_limit else np.inf

    @property
    def has_group_a_load(self) -> bool:
        """Whether a load that is billed in group B is too large to be so on trust."""
        unit = self.unit_today
        is_large = round(unit.kwh.sum() / 12) > limits.LARGE_KWH
        return is_large and not unit.in_group_a and self.given.tusd is None

    def must_leave_group_b(self, design: Designs) -> bool:
        """Minigeneration stays in group B only if it is small and shares no credits (art. 292)."""
        largest = limits.MICRO_KW if self.receivers else limits.LARGEST_OPTING_KW
        return not self.generating_unit.in_group_a and bool(self.ac_kw(design)[0] > largest)

    def falls_under_gd3(self, ac_kw: Array) -> Array:
        """Apply art. 655-P. Under priority, any receiver may end up with a quarter."""
        if self.shares is None:
            remote = len(self.units) > 1
        else:
            least = self.customer.is_other_owner.ravel() * limits.GD3_SHARE
            remote = bool(((self.shares > 0) & (self.shares >= least))[1:].any())
        return (ac_kw > limits.GD3_KW) & remote & (self.given.regime != "gd1")

    def _most_injected(self, designs: Designs) -> Array:
        """Give the inverters' power less the lowest load (art. 149)."""
        per_kwp = max(1 / USUAL_DC_AC, self.supply.sun.max())
        new = filled(designs.inverter_kw, designs.size_kwp * per_kwp)
        most = new + (self.given.existing_kwp or 0) * per_kwp - self.generating_unit.load.kw.min()
        return np.clip(most, 0, self.supply.export_limit)

    def injection_contract(self, designs: Designs) -> Array:
        moved = np.maximum(self._most_injected(designs) + self.injection_margin_kw, 0)
        return moved * (self.ac_kw(designs) > 0)

    def pays_tusdg(self, design: Designs) -> bool:
        unit = self.generating_unit
        billed = np.maximum(unit.billed_demand_kw, unit.contracted_kw[:, None]).max(axis=0)
        return unit.in_group_a and bool(self.injection_contract(design)[0] > billed.min())

    @cached_property
    def discounting(self) -> Discounting:
        return discounting_of(self.cases)

    @cached_property
    def contract(self) -> Regulated:
        """The tariffs, rules and taxes of every unit, as they are with no generator."""
        conventional = self.price_list.of(CONVENTIONAL, "home")
        contract = contract_of_units(
            self.one_unit, self.customer, self.prices, conventional, self.shares, self.local
        )
        if not self.existing:
            return contract
        terms = replace(contract.net_metering, opening_regime=self.existing[0].regime)
        return replace(contract, net_metering=terms)

    @cached_property
    def existing(self) -> tuple[Generator, ...]:
        is_gd3 = self.falls_under_gd3(self.ac_kw(NO_DESIGN))
        return tuple(
            replace(old, regime=np.where(is_gd3 & (old.regime != "gd1"), "gd3", old.regime))
            for old in existing_generators(self.cases)
        )

    @cached_property
    def today(self) -> Scenario[Regulated]:
        if self.existing and self.shares is not self.shares_today:
            return replace(self, shares=self.shares_today).today
        contract = self._contract_with(NO_DESIGN)
        return Scenario(customer=self.customer, generators=self.existing, contract=contract)

    @cached_property
    def baseline(self) -> Ledger[Regulated]:
        return run(self.today)

    def scenario(self, designs: Designs) -> Scenario[Regulated]:
        ac_kw, given, builds = self.ac_kw(designs), self.given, designs.size_kwp > 0
        addition = replace(
            generator_of(self.cases, designs.offer),
            regime=by_case(np.where(self.falls_under_gd3(ac_kw), "gd3", given.regime)),
            inverter_kw=by_case(filled(designs.inverter_kw, np.inf)),
            face_shares=self.supply.face_shares(designs.size_kwp),
        )
        battery = Battery(
            capacity_kwh=by_case(designs.battery_kwh),
            purchase=Purchase(
                price=by_case(designs.battery_cost),
                life_years=by_case(given.battery_life_years),
                replacement_share=given.battery_replacement_share,
            ),
        )
        needs_works = builds & (ac_kw > self.works_above_kw)
        site = SiteCosts(
            connection=by_case(needs_works * (given.connection_cost or 0.0)),
            rent=by_case(builds * given.land_rent),
        )
        return Scenario(
            customer=self.customer,
            generators=with_addition(self.existing, addition),
            battery=battery,
            site=site,
            contract=self._contract_with(designs),
        )

    def _contract_with(self, designs: Designs) -> Regulated:
        """A plant's size sets the taxes on its credits, and the kW that it reserves to inject."""
        customer, ac_kw = self.customer, by_case(self.ac_kw(designs))
        contract = with_taxes_on_credits(self.contract, customer, ac_kw, self.local)
        if contract.demand is None or not self.generating_unit.in_group_a:
            return contract
        highest = customer.demand_kw.max(axis=-1, keepdims=True)
        demand = replace(
            contract.demand,
            injection_kw=by_case(self.injection_contract(designs)) * customer.is_generating_unit,
            sized_for_kw=highest if self.contract_follows_battery else None,
        )
        return replace(contract, demand=demand)

    def against_today(self, scenario: Scenario[Regulated]) -> Comparison[Regulated]:
        kept = self.shared_plant.owners_share if self.shared_plant else None
        return Comparison(self.baseline, run(scenario), self.discounting, kept)

    def compare(self, designs: Designs) -> Comparison[Regulated]:
        return self.against_today(self.scenario(designs))

    def yielding(self, share: float, designs: Designs) -> Comparison[Regulated]:
        """The new modules yield that share of the forecast; the contract stays as it is."""
        scenario = self.scenario(designs)
        *old, new = scenario.generators
        # A loss is a share of what is left after clipping, as in `generation_p90_kwh`.
        clipping_kw = min(share, 1) * new.inverter_kw
        weak = replace(new, size_kwp=share * new.size_kwp, inverter_kw=clipping_kw)
        return self.against_today(replace(scenario, generators=(*old, weak)))

    def returns(self, designs: Designs) -> Returns:
        parts = self.slices(len(designs.size_kwp))
        return Returns.joined([self.compare(designs[rows]).returns for rows in parts])

    def npv(self, designs: Designs) -> Array:
        parts = self.slices(len(designs.size_kwp))
        return np.concatenate([self.compare(designs[rows]).npv for rows in parts])

    def hours(self, designs: Designs) -> Hours:
        """Run the generating unit's first year, with the old modules and the new."""
        modules = self.supply.modules(self.scenario(designs).generators)
        return self.supply.hours(self.generating_unit, modules, designs.battery_kwh)

    def slices(self, count: int) -> Iterator[slice]:
        """Split `count` scenarios into groups that are small enough to run at once."""
        cells = len(self.units) * self.customer.period_count * len(self.customer.calendar.month)
        step = int(np.clip(_CELLS_AT_ONCE // cells, 1, _DESIGNS_AT_ONCE))
        return (slice(start, start + step) for start in range(0, count, step))
