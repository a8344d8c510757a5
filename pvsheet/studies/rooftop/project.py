"""A rooftop's customer and contract, against whose baseline any offer can be compared."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pvsheet.core.fields import Row
from pvsheet.models.arrays import Array, by_case, per_case, ratio
from pvsheet.models.contracts import Regulated
from pvsheet.models.equipment import working_kwp
from pvsheet.models.flows import MonthlyCustomer
from pvsheet.models.ledger import Ledger, Scenario, run
from pvsheet.models.pricing import SystemPrices
from pvsheet.models.returns import Comparison, Discounting
from pvsheet.models.roof import Filling, Inverters
from pvsheet.models.self_consumption import MeanDay
from pvsheet.shared.net_metering.contract import calendar_of, discounting_of
from pvsheet.shared.net_metering.inputs import NetMeteringInputs
from pvsheet.shared.net_metering.output_tables import SIZE_CURVE_ROWS
from pvsheet.shared.net_metering.premises import (
    added_by_hour,
    added_kwh,
    existing_generators,
    with_addition,
)
from pvsheet.shared.net_metering.sizing import WIDEST_SEARCH, Offer, generator_of
from pvsheet.study.record import Many
from pvsheet.study.run import rows_of

_MOST_SIZES = 400


@dataclass(frozen=True, kw_only=True)
class Faces:
    """Where the new modules go, and what they yield there."""

    filling: Filling
    hourly_yield: Array  # kWh/kWp, by (case, face, month, clock hour)


@dataclass(frozen=True)
class Project:
    cases: NetMeteringInputs[Many]
    monthly_yield: Array
    mean_day: MeanDay | None  # the last two need it
    contract: Regulated
    faces: Faces | None = None  # without them, the new modules have `monthly_yield` at any size
    inverters: Inverters | None = None  # without them, nothing is clipped

    @cached_property
    def customer(self) -> MonthlyCustomer:
        """With the load to come, which is there in the baseline too."""
        own, added, day = (
            by_case(self.cases.consumption_kwh),
            by_case(added_kwh(self.cases)),
            self.mean_day,
        )
        if day and added.any():
            day = day.with_load(own, added, added_by_hour(self.cases)[:, None, None, None])
        return MonthlyCustomer(
            calendar=calendar_of(self.cases),
            consumption_kwh=own + added,
            monthly_yield=by_case(self.monthly_yield),
            degradation=by_case(self.cases.degradation),
            self_consumption=by_case(self.cases.self_consumption),
            mean_day=day,
        )

    @cached_property
    def baseline(self) -> Ledger[Regulated]:
        existing = existing_generators(self.cases)
        return run(Scenario(customer=self.customer, generators=existing, contract=self.contract))

    @cached_property
    def _discounting(self) -> Discounting:
        return discounting_of(self.cases)

    def compare(self, offer: Offer, reached: float = 1) -> Comparison[Regulated]:
        """An offer for each case; or, of one case, any number of offers.

        The new modules generate the share `reached` of their forecast.
        """
        today = self.baseline.scenario
        new = generator_of(self.cases, replace(offer, size_kwp=reached * offer.size_kwp))
        generators, customer = with_addition(today.generators, new), self.customer
        if self.faces or self.inverters:
            old_kwp = per_case(working_kwp(today.generators, customer.degradation))
            hourly = old_kwp * self._hourly_yield + reached * self._new_hours(offer.size_kwp)
            monthly = hourly.sum(axis=-1)
            mixed = ratio(monthly, working_kwp(generators, customer.degradation), 0)
            assert customer.mean_day
            builds, day = new.size_kwp > 0, customer.mean_day
            sun = np.where(per_case(builds), ratio(hourly, per_case(monthly), 0), day.sun)
            customer = replace(
                customer,
                monthly_yield=np.where(builds, mixed, customer.monthly_yield),
                mean_day=replace(day, sun=sun),
            )
        proposal = run(replace(today, customer=customer, generators=generators))
        return Comparison(self.baseline, proposal, self._discounting)

    def new_generation(self, size_kwp: Array) -> Array:
        """The new modules' kWh in the first year, by (case, month)."""
        if self.faces or self.inverters:
            return self._new_hours(size_kwp).sum(axis=-1)[:, 0, 0]
        return per_case(size_kwp) * self.monthly_yield

    @cached_property
    def _hourly_yield(self) -> Array:
        assert self.mean_day
        return per_case(by_case(self.monthly_yield)) * self.mean_day.sun

    def _new_hours(self, size_kwp: Array) -> Array:
        """kWh after clipping, by (case, unit, period, month, clock hour)."""
        if self.faces:
            on_faces = per_case(per_case(self.faces.filling.kwp(size_kwp)))
            kwh = (on_faces * self.faces.hourly_yield).sum(axis=1)[:, None, None]
        else:
            kwh = per_case(by_case(size_kwp)) * self._hourly_yield
        if self.inverters is None:
            return kwh
        assert self.mean_day
        return kwh - self.mean_day.clipped(kwh, per_case(by_case(self.inverters.ac_kw(size_kwp))))

    def with_usual_inverters(self) -> "Project":
        """For a quote, which brings an inverter of its own."""
        return replace(self, inverters=None) if self.inverters else self

    def without_added_load(self) -> "Project | None":
        """None if no case has a load to come."""
        added = added_kwh(self.cases)
        cases = self.cases.with_value(NetMeteringInputs.added_kwh, 0 * added)
        return replace(self, cases=cases) if added.any() else None

    def size_curve(self, own: Offer, prices: SystemPrices, limit: float) -> list[Row]:
        """One case's NPV for whole numbers of modules from none to `limit`, with the best."""
        if not prices:
            return []
        module_kwp = self.cases.module_wp[0] / 1000
        covering = self.customer.consumption_kwh.sum() / self.monthly_yield.sum()
        most = int(np.ceil(max(WIDEST_SEARCH * covering, own.size_kwp[0]) / module_kwp)) + 1
        most = int(min(most, limit))
        counts = np.linspace(0, most, min(most + 1, _MOST_SIZES)).round()
        offers = own.at_sizes(counts * module_kwp, prices)
        npv = self.compare(offers).npv
        spread = np.linspace(0, len(counts) - 1, SIZE_CURVE_ROWS - 1).round().astype(int)
        shown = sorted({*spread.tolist(), int(npv.argmax())})
        return rows_of(
            size_kwp=offers.size_kwp[shown], investment=offers.price[shown], npv=npv[shown]
        )
