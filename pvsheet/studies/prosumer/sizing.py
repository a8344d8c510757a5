"""The design that the study is asked about: what was typed, with any blank chosen."""

from dataclasses import replace

import numpy as np

from pvsheet.core.errors import Refusal
from pvsheet.models.arrays import Array
from pvsheet.models.billing import limits
from pvsheet.models.pricing import automatic_modules
from pvsheet.shared.net_metering.equipment_inputs import USUAL_DC_AC
from pvsheet.shared.net_metering.premises import existing_generation
from pvsheet.shared.net_metering.sizing import resolve_offer
from pvsheet.studies.prosumer import battery_inputs, local_notices, refusals, search
from pvsheet.studies.prosumer.designs import NO_DESIGN, Designs
from pvsheet.studies.prosumer.inputs import Given
from pvsheet.studies.prosumer.modalities import MODALITIES
from pvsheet.studies.prosumer.project import Project
from pvsheet.studies.prosumer.share_search import blank_shares
from pvsheet.studies.prosumer.supply import whole_modules
from pvsheet.study.run import BatchResult

_MOST_DC_AC = 2  # kWp that the automatic size puts on each kW of typed inverters
_CLIPPING_ROUNDS = 8


def battery_price(given: Given) -> float:
    """R$/kWh: the quote's, or the usual one of the unit's group."""
    if given.battery_cost is not None and given.battery_kwh:
        return given.battery_cost / given.battery_kwh
    if MODALITIES[given.modality].in_group_a:
        return battery_inputs.GROUP_A_BATTERY_PRICE
    return battery_inputs.GROUP_B_BATTERY_PRICE


def choose_design(project: Project, outcome: BatchResult) -> Designs:
    given, tables = project.given, project.price_list.tables
    best = _best_modules(project, outcome) if project.seeks_best else 0
    covers = given.size_kwp is None and (
        not project.seeks_best or (not best and given.project_cost is not None)
    )
    covering = round(net_use_size(project, outcome) * 1000 / given.module_wp) if covers else 0
    consumption, minimum = _served(project)
    offer = resolve_offer(
        project.cases,
        consumption,
        minimum,
        project.supply.roof,
        tables,
        outcome,
        limits=project.size_limits,
        best=best,
        prices=project.system_prices,
        net_use=np.array([covering]),
        # Group A has no minimum; what a plant with no load lacks is units, and it is told so.
        has_minimum=bool(minimum.any()),
    )
    outcome.refuse_on_error()
    design = Designs.of(
        size_kwp=offer.size_kwp,
        pv_cost=offer.price,
        inverter_kw=project.equipment.inverters.ac_kw(offer.size_kwp),
        battery_kwh=given.battery_kwh,
        battery_cost=given.battery_kwh * battery_price(given),
    )
    largest = limits.GD1_MINI_KW if given.regime == "gd1" else limits.MINI_KW
    if offer.size_kwp[0] and (ac_kw := project.ac_kw(design)[0]) > largest:
        raise Refusal(refusals.ABOVE_MINI(kw=round(ac_kw), mw=largest // 1000))
    return design


def _served(project: Project) -> tuple[Array, Array]:
    """Give the monthly kWh of the units that get credits, and those on which none is saved."""
    units = [project.generating_unit, *project.receivers]
    minimum = sum(unit.minimum_kwh for unit in units) + np.ravel(project.one_unit.tariff.free_kwh)
    return np.sum([unit.kwh.sum(axis=0) for unit in units], axis=0)[None], minimum


def _best_modules(project: Project, outcome: BatchResult) -> int:
    """Search the sizes at their own prices, with the battery that was asked about."""
    given, prices = project.given, project.system_prices
    if not project.supply.monthly_yield.any():  # which `resolve_offer` refuses
        return 0
    project = replace(project.asked_about(NO_DESIGN), injection_margin_kw=0.0)
    found = search.best_size_and_shares(project, NO_DESIGN, prices, blank_shares(project))
    if given.battery_kwh:
        found = search.best_design(
            found.project,
            NO_DESIGN,
            prices,
            batteries=[given.battery_kwh],
            battery_price=battery_price(given),
        )
    modules = whole_modules(found.designs.size_kwp[found.best], given)
    is_held = project.generating_unit.in_group_a and modules >= project.size_limits["connection"][0]
    outcome.flag(local_notices.HELD_BY_CONNECTION, is_held, kw=round(project.connection_kw, 1))
    return modules


def net_use_size(project: Project, outcome: BatchResult) -> float:
    """Cover the use above the minimums, within the roof, the connection and typed inverters.

    Irrigation at a discount is left out, since solar seldom earns its price on those kWh.
    """
    given, supply, inverters = project.given, project.supply, project.equipment.inverters
    consumption, minimum = _served(project)
    irrigated = sum(unit.irrigation_kwh for unit in (project.generating_unit, *project.receivers))
    consumption = (consumption - irrigated).round(6) if np.any(irrigated) else consumption
    outcome.flag(local_notices.IRRIGATION_LEFT_OUT, np.any(irrigated))
    covered = minimum + existing_generation(project.cases, supply.monthly_yield)
    if not supply.monthly_yield.any():  # which `resolve_offer` refuses
        return 0.0

    def covering(yearly_yield: float, room: float) -> float:
        count = automatic_modules(consumption, covered, yearly_yield, given.module_wp)[0]
        return float(min(count, whole_modules(room, given)) * given.module_wp / 1000)

    room = project.room_kwp
    unclipped = supply.roof.yield_to_cover(consumption.sum(axis=1) - 12 * covered)[0]
    size = covering(unclipped, room)
    if np.isnan(inverters.kw[0]):
        allowed = covering(unclipped, min(room, USUAL_DC_AC * project.free_connection_kw))
        outcome.flag(
            local_notices.HELD_BY_CONNECTION, allowed < size, kw=round(project.connection_kw, 1)
        )
        return allowed
    room = min(room, max(_MOST_DC_AC * inverters.ac_kw(size)[0], given.module_wp / 1000))
    for _ in range(_CLIPPING_ROUNDS):  # more modules are clipped more, and so call for more
        size = min(size, room)
        size = covering(supply.yield_at(size, inverters.ac_kw(size)[0]).sum(), room)
    return size
