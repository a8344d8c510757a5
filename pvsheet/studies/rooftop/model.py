"""The `rooftop` study's calculation."""

from functools import partial

import numpy as np

from pvsheet.core.fields import Row
from pvsheet.models.arrays import Array, by_case, per_case
from pvsheet.models.billing.limits import LARGE_KWH, MICRO_KW
from pvsheet.models.contracts import Regulated
from pvsheet.models.equipment import working_kwp
from pvsheet.models.flows import EnergyFlows, MonthlyCustomer
from pvsheet.models.ledger import Scenario
from pvsheet.models.pricing import SystemPrices
from pvsheet.models.roof import ROUNDING, rounded_down
from pvsheet.models.self_consumption import HOURS, MeanDay
from pvsheet.models.yield_spread import LIFE_P90
from pvsheet.shared.net_metering import sizing
from pvsheet.shared.net_metering.alternatives import quote_tables
from pvsheet.shared.net_metering.contract import resolve_contract
from pvsheet.shared.net_metering.costs_model import price_build_up, resolve_prices
from pvsheet.shared.net_metering.equipment_inputs import USUAL_DC_AC
from pvsheet.shared.net_metering.equipment_model import Equipment, resolve_equipment
from pvsheet.shared.net_metering.faces import FACES
from pvsheet.shared.net_metering.inputs import NetMeteringInputs
from pvsheet.shared.net_metering.ledger_tables import bill_lines
from pvsheet.shared.net_metering.options import option_rows, usual_options
from pvsheet.shared.net_metering.premises import resolve_premises
from pvsheet.shared.net_metering.roof_model import Roof, resolve_mean_day, resolve_roof
from pvsheet.shared.net_metering.summary import check_last_bill, report_doubts, summarise
from pvsheet.shared.net_metering.system_report import report_system
from pvsheet.shared.site.model import locate
from pvsheet.studies.rooftop.notices import (
    BUSINESS_TAXES,
    LARGE_CONSUMPTION,
    TOO_LARGE,
    TOO_MANY_FACES,
)
from pvsheet.studies.rooftop.project import Faces, Project
from pvsheet.studies.rooftop.size_rule import best_modules
from pvsheet.study.declare import Study, Tables
from pvsheet.study.record import Many
from pvsheet.study.run import BatchResult, Cases, rows_of


def model(study: Study, columns: Cases, tables: Tables, detail: bool) -> BatchResult:
    outcome = BatchResult(len(columns["city"]))
    project, roof, equipment = _set_up(NetMeteringInputs[Many](columns), tables, outcome)
    cases = project.cases
    prices = resolve_prices(cases, equipment, tables, outcome)
    offer, most_modules = _offer(project, roof, equipment, prices, tables, outcome)
    outcome.flag(BUSINESS_TAXES, (cases.load_shape != "home") & (cases.tax_reform == 1))
    outcome.flag(LARGE_CONSUMPTION, cases.consumption_kwh.mean(axis=1) > LARGE_KWH)
    new_kwh = project.new_generation(offer.size_kwp)
    report_system(cases, roof, equipment, offer.size_kwp, new_kwh, tables, outcome, detail)

    comparison, unadded = project.compare(offer), project.without_added_load()
    last_kwh = by_case(cases.last_bill_kwh)
    last_month = EnergyFlows(consumption=last_kwh, grid=last_kwh)
    last_bill = check_last_bill(project.contract, last_month, cases, outcome)
    summarise(comparison, cases, roof.monthly_yield, new_kwh, tables, outcome, detail)
    at_p90 = project.compare(offer, reached=LIFE_P90)
    report_doubts(comparison, at_p90, unadded.compare(offer) if unadded else None, cases, outcome)
    if detail and not outcome.errors:
        curve = project.size_curve(offer, prices, most_modules[0])
        best = max(curve, key=lambda row: row["npv"], default={"size_kwp": np.nan, "npv": np.nan})
        outcome.outputs["best_size_kwp"] = np.array([best["size_kwp"]])
        outcome.outputs["best_size_npv"] = np.array([best["npv"]])
        outcome.tables |= quote_tables(
            lambda quoted: project.with_usual_inverters().compare(quoted).returns,
            tables["quotes"],
            cases.promise_tolerance[0],
        ) | {
            "size_curve": curve,
            "price_build_up": price_build_up(cases, equipment, tables, offer.size_kwp, offer.price),
            "bill_lines": bill_lines(comparison, last_bill),
            "mean_day": _mean_day(comparison.proposal.scenario),
            "options": option_rows(comparison, usual_options(comparison, cases)),
        }
    return outcome


def _set_up(
    cases: NetMeteringInputs[Many], tables: Tables, outcome: BatchResult
) -> tuple[Project, Roof, Equipment]:
    """Work out all that does not depend on the size."""
    site = locate(cases, tables, outcome, needs_sun=np.isnan(cases.monthly_yield[:, 0]))
    cases, equipment = resolve_equipment(cases, site, tables, outcome)
    outcome.flag(TOO_MANY_FACES, len(tables["faces"]) > FACES.capacity)
    roof = resolve_roof(cases, site, equipment, tables["faces"], outcome)
    mean_day, by_face = resolve_mean_day(cases, site, roof, tables, outcome)
    cases = resolve_premises(cases, roof.monthly_yield, partial(_direct_use, mean_day), outcome)
    contract = resolve_contract(cases, site, tables, outcome)
    faces = None
    if roof.fills_in_turn:
        faces = Faces(filling=roof.filling, hourly_yield=per_case(roof.face_yield) * by_face)
    inverters = None if np.isnan(equipment.inverters.kw).all() else equipment.inverters
    return Project(cases, roof.monthly_yield, mean_day, contract, faces, inverters), roof, equipment


def _offer(
    project: Project,
    roof: Roof,
    equipment: Equipment,
    prices: SystemPrices,
    tables: Tables,
    outcome: BatchResult,
) -> tuple[sizing.Offer, Array]:
    """Give the size and its price, and the most modules that an automatic size may have."""
    cases, existing = project.cases, project.cases.existing_kwp
    by_kwp = rounded_down(np.maximum(MICRO_KW - existing, 0) / equipment.module_kwp)
    legal = np.minimum(by_kwp, equipment.modules_within(MICRO_KW, existing))
    limits = sizing.size_limits(
        cases, roof, equipment, connection_kw=sizing.largest_kw(cases, tables), legal=legal
    )
    most, best = sizing.most_modules(limits), np.zeros(outcome.size)
    if sizing.wants_the_best(cases, tables).any():
        best = best_modules(project, roof, equipment.inverters, most, prices)
    consumption = project.customer.consumption_kwh[:, 0, 0]
    minimum = np.broadcast_to(project.contract.tariff.unsaved_kwh.ravel(), outcome.size)
    offer = sizing.resolve_offer(
        cases, consumption, minimum, roof, tables, outcome, limits=limits, best=best, prices=prices
    )
    ac_kw = equipment.ac_kw(offer.size_kwp) + existing / USUAL_DC_AC
    outcome.flag(TOO_LARGE, np.maximum(offer.size_kwp + existing, ac_kw) > MICRO_KW + ROUNDING)
    sizing.flag_connection(cases, ac_kw, tables, outcome)
    return offer, most


def _direct_use(day: MeanDay, generation: Array, consumption: Array) -> Array:
    return day.direct_use(by_case(generation), by_case(consumption))[:, 0, 0]


def _mean_day(scenario: Scenario[Regulated]) -> list[Row]:
    """kW in each clock hour: that hour's kWh in a year, over 365."""
    customer = scenario.customer
    assert isinstance(customer, MonthlyCustomer)
    day, size = customer.mean_day, working_kwp(scenario.generators, customer.degradation)
    assert day
    generation = per_case(customer.monthly_yield * size) * day.sun
    load = per_case(customer.consumption_kwh) * day.load
    return rows_of(
        hour=HOURS,
        generation_kw=generation.sum(axis=-2).ravel() / 365,
        load_kw=load.sum(axis=-2).ravel() / 365,
    )
