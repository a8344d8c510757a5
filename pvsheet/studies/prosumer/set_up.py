"""From one case's inputs and the tables to its `Project`, with the values that it puts in use."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models.arrays import Array, filled
from pvsheet.models.billing import limits
from pvsheet.models.contracts import Regulated
from pvsheet.shared.net_metering.contract import calendar_of, resolve_contract
from pvsheet.shared.net_metering.costs_model import resolve_prices
from pvsheet.shared.net_metering.distributor_model import resolve_distributor
from pvsheet.shared.net_metering.equipment_model import resolve_equipment
from pvsheet.shared.net_metering.premises import added_by_hour, added_kwh, resolve_premises
from pvsheet.shared.net_metering.rules import Rule
from pvsheet.shared.site.model import Site, locate
from pvsheet.studies.prosumer import checks, notices, refusals, share_search
from pvsheet.studies.prosumer.contract_search import cheapest_demand
from pvsheet.studies.prosumer.customer import HourlyCustomer
from pvsheet.studies.prosumer.designs import NO_DESIGN, Designs
from pvsheet.studies.prosumer.inputs import Given
from pvsheet.studies.prosumer.inputs import ProsumerInputs as Inputs
from pvsheet.studies.prosumer.load import LoadShape, by_the_hour, load_shape, monthly_sum
from pvsheet.studies.prosumer.local_rules import local_rules
from pvsheet.studies.prosumer.modalities import PriceRow
from pvsheet.studies.prosumer.prices import PriceList
from pvsheet.studies.prosumer.project import Project
from pvsheet.studies.prosumer.sizing import choose_design
from pvsheet.studies.prosumer.supply import Supply
from pvsheet.studies.prosumer.unit_terms import generating_terms
from pvsheet.studies.prosumer.units import (
    Timetable,
    Unit,
    load_of,
    of_the_generating_unit,
    read_other_units,
    unit_of,
)
from pvsheet.studies.prosumer.year import sun_on_the_roof
from pvsheet.study.declare import Input, Tables
from pvsheet.study.record import Many
from pvsheet.study.run import BatchResult


def set_up(
    given: Given, cases: Inputs[Many], tables: Tables, outcome: BatchResult
) -> tuple[Project, Designs]:
    """`cases` is `given` as arrays of one case. The values in use and warnings go to `outcome`."""
    project = _with_own_contract(_project(given, cases, tables, outcome), outcome)
    blank = share_search.blank_shares(project)
    if blank.any():
        project = project.with_shares(share_search.shares_by_need(project, blank))
        if project.existing:  # an addition does not earn what better shares alone would
            alone = share_search.best_shares(project, NO_DESIGN, blank)
            project = replace(project, shares_today=alone)
    design = choose_design(project, outcome)
    project = project.asked_about(design)
    if blank.any() and project.ac_kw(design)[0] > 0:
        project = project.with_shares(share_search.best_shares(project, design, blank))
    checks.say_what_applies(project, design, outcome)
    _report_in_use(project, design, outcome)
    return project, design


def _project(given: Given, cases: Inputs[Many], tables: Tables, outcome: BatchResult) -> Project:
    checks.refuse_conflicts(given)
    site = locate(cases, tables, outcome, needs_sun=given.monthly_yield is None)
    outcome.refuse_on_error()
    cases, equipment = resolve_equipment(cases, site, tables, outcome)
    system_prices = resolve_prices(cases, equipment, tables, outcome)
    given = given.with_value(Inputs.module_wp, float(cases.module_wp[0]))
    roof, face_sun = sun_on_the_roof(cases, site, equipment, tables, outcome)
    sun = roof.reference[0] @ face_sun
    shape = load_shape(cases, tables, outcome)
    price_list = _price_list(given, cases, site, tables)
    local = local_rules(site, price_list)
    timetable = Timetable(
        peak_start=local.peak_start, irrigation_day_hours=given.irrigation_day_hours
    )
    if shape.demand_kw is not None:
        cases = _with_meter(cases, shape)

    def direct_use(generation: Array, consumption: Array) -> Array:
        terms = replace(generating_terms(given), consumption_kwh=consumption[0])
        load = load_of(terms, shape, timetable)[0]
        return monthly_sum(np.minimum(by_the_hour(generation, sun), load.kw))

    with of_the_generating_unit():
        cases = resolve_premises(cases, roof.monthly_yield, direct_use, outcome)
    given = given.with_value(Inputs.consumption_kwh, cases.consumption_kwh[0].tolist())
    given = given.with_value(Inputs.existing_kwp, float(cases.existing_kwp[0]))
    if shape.demand_kw is not None:
        checks.say_that_a_meter_is_in_use(given, tables, outcome)
    others = read_other_units(given, tables, timetable)
    checks.refuse_what_units_lack(price_list, others)
    one_unit = _one_units_contract(cases, site, price_list, outcome)
    with of_the_generating_unit():
        terms = generating_terms(given, one_unit.tariff.minimum_kwh.item())
        today = unit_of(refusals.GENERATOR, terms, shape, timetable)
    added_kw = by_the_hour(added_kwh(cases)[0], np.tile(added_by_hour(cases)[0], 365))
    customer = HourlyCustomer(
        calendar=calendar_of(cases),
        units=[today.with_load(added_kw), *map(_with_a_contract, others)],
        supply=Supply(given=given, roof=roof, face_sun=face_sun),
    )
    shares = _typed_shares(given, others)
    return Project(
        cases=cases,
        customer=customer,
        one_unit=one_unit,
        price_list=price_list,
        local=local,
        equipment=equipment,
        system_prices=system_prices,
        shares=shares,
        shares_today=shares,
        unit_today=today,
    )


def _with_meter(cases: Inputs[Many], shape: LoadShape) -> Inputs[Many]:
    """The meter's year is the whole consumption, whatever the bill's kWh are."""
    cases = cases.with_value(Inputs.consumption_kwh, monthly_sum(shape.weights)[None])
    return cases.with_value(Inputs.grid_kwh, np.full((1, 12), np.nan))


def _with_tariff(cases: Inputs[Many], prices: PriceRow) -> Inputs[Many]:
    for item, price in (
        (Inputs.te, prices["te"]),
        (Inputs.tusd, prices["tusd"]),
        (Inputs.fio_b, prices["fio_b"]),
    ):
        cases = cases.with_value(item, np.array([price]))
    return cases


def _price_list(given: Given, cases: Inputs[Many], site: Site, tables: Tables) -> PriceList:
    # The table's conventional tariff, whatever was typed: other units may pay it.
    untyped = _with_tariff(cases, {"te": np.nan, "tusd": np.nan, "fio_b": np.nan})
    said = BatchResult(1)
    listed = resolve_distributor(
        untyped.with_value(Inputs.social_tariff, np.zeros(1)), site, tables, said
    )
    conventional: PriceRow = {
        "te": listed.te.item(),
        "tusd": listed.tusd.item(),
        "fio_b": listed.fio_b.item(),
    }
    return PriceList(given, tables, str(listed.name[0]), conventional, said.warnings(0))


def _one_units_contract(
    cases: Inputs[Many], site: Site, price_list: PriceList, outcome: BatchResult
) -> Regulated:
    """The generating unit's contract as `rooftop` would see it, with group A's rules added."""
    given, row = price_list.given, price_list.own_row("group_a_rules")
    if price_list.modality.time_of_use:
        cases = _with_tariff(cases, price_list.of(price_list.modality, given.load_shape).by_key)
    contract = resolve_contract(cases, site, price_list.tables, outcome)
    outcome.refuse_on_error()

    def reading(rule: Rule[bool | None]) -> bool:
        readings = (given.value_of(rule), row.get(rule.key), rule.parse(rule.usual))
        found = next(one for one in readings if one is not None)
        outcome.use(rule, np.array([found], float))
        return bool(found)

    rules = replace(
        contract.rules,
        icms_on_tusdg=reading(Inputs.icms_on_tusdg),
        federal_in_credits_icms=reading(Inputs.federal_in_credits_icms),
    )
    return replace(contract, rules=rules)


def _typed_shares(given: Given, others: list[Unit]) -> Array | None:
    if given.sharing == "priority" and others:
        return None
    theirs = [unit.terms.share or 0.0 for unit in others]
    return np.array([max(1 - sum(theirs), 0), *theirs], dtype=float)


def _with_a_contract(unit: Unit) -> Unit:
    """Another unit's demand costs the same with and without solar, so a blank one need only fit."""
    highest = np.ceil(unit.billed_demand_kw.max(axis=1))
    highest[0] = max(highest[0], limits.LEAST_CONTRACT_KW)
    return replace(unit, contracted_kw=filled(unit.contracted_kw, highest))


def _with_own_contract(project: Project, outcome: BatchResult) -> Project:
    unit = project.generating_unit
    contracts = zip(
        (Inputs.contracted_kw, Inputs.contracted_peak_kw), unit.contracted_kw, strict=True
    )
    if not (blank := [item.key for item, kw in contracts if np.isnan(kw)]):
        return project
    outcome.warn(notices.CONTRACT_ASSUMED(keys=", ".join(blank)).about(*blank))
    contracted_kw = filled(unit.contracted_kw, cheapest_demand(project))
    return project.with_generating_unit(replace(unit, contracted_kw=contracted_kw))


def _report_in_use(project: Project, design: Designs, outcome: BatchResult) -> None:
    """The kWh and the demand are today's, as they would be typed, without the load to come."""
    unit, prices, supply = project.generating_unit, project.prices[0], project.supply
    today = project.unit_today

    def use(item: Input, value: ArrayLike) -> None:
        outcome.use(item, np.array([value]))

    use(Inputs.battery_cost, design.battery_cost[0])
    use(Inputs.battery_kw, design.battery_kwh[0] * supply.c_rate)
    use(Inputs.battery_use, supply.battery_use(unit))
    use(Inputs.battery_reserve, supply.reserve)
    use(Inputs.gd3_extra, prices.gd3_extra[0])
    use(Inputs.peak_start_hour, project.local.peak_start)
    use(Inputs.intermediate_kwh, today.kwh[1])
    use(Inputs.peak_kwh, today.kwh[2])
    if irrigating := next((one for one in project.units if one.irrigation_kwh.any()), None):
        use(Inputs.irrigation_discount, project.local.irrigation.of_group(irrigating.in_group_a))
    if unit.modality.time_of_use:
        for key, price in prices.by_key.items():
            if unit.modality.has_intermediate or key not in (
                "te_intermediate",
                "tusd_intermediate",
            ):
                use(getattr(Inputs, key), price)
        use(Inputs.peak_credit_ratio, prices.credit_value[-1])
    if unit.in_group_a:
        use(Inputs.demand_kw, today.demand_kw[0])
        use(Inputs.peak_demand_kw, today.demand_kw[1])
        use(Inputs.contracted_kw, unit.contracted_kw[0])
        at_peak = unit.contracted_kw[1] if unit.modality.has_peak_demand else np.nan
        use(Inputs.contracted_peak_kw, at_peak)
        use(Inputs.contracted_injection_kw, project.injection_contract(design)[0])
