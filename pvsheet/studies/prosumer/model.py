"""The `prosumer` study's calculation: one case at a time, since each has its own year of hours."""

from dataclasses import replace

import numpy as np

from pvsheet.core.fields import Row
from pvsheet.core.text import Text
from pvsheet.models.arrays import Array, ratio
from pvsheet.models.behind_meter import Hours
from pvsheet.models.contracts import Regulated
from pvsheet.models.flows import EnergyFlows
from pvsheet.models.ledger import Ledger
from pvsheet.models.returns import Comparison, Returns
from pvsheet.models.yield_spread import LIFE_P90
from pvsheet.shared.net_metering.alternatives import quote_tables
from pvsheet.shared.net_metering.costs_model import price_build_up
from pvsheet.shared.net_metering.ledger_tables import bill_lines
from pvsheet.shared.net_metering.premises import added_kwh
from pvsheet.shared.net_metering.sizing import Offer
from pvsheet.shared.net_metering.summary import check_last_bill, report_doubts, summarise
from pvsheet.shared.net_metering.system_report import report_system
from pvsheet.studies.prosumer import STUDY, notices
from pvsheet.studies.prosumer.advice import Advice, advise
from pvsheet.studies.prosumer.checks import say_of_the_connection
from pvsheet.studies.prosumer.contract_search import cost_of
from pvsheet.studies.prosumer.designs import Designs
from pvsheet.studies.prosumer.inputs import Given
from pvsheet.studies.prosumer.inputs import ProsumerInputs as Inputs
from pvsheet.studies.prosumer.modalities import (
    Modality,
)
from pvsheet.studies.prosumer.offers import report_options
from pvsheet.studies.prosumer.outputs import WEEK_HOURS
from pvsheet.studies.prosumer.parts import report_parts
from pvsheet.studies.prosumer.project import Project
from pvsheet.studies.prosumer.set_up import set_up
from pvsheet.studies.prosumer.sizing import battery_price
from pvsheet.studies.prosumer.units import Unit
from pvsheet.study.declare import Settings, Tables
from pvsheet.study.record import Many
from pvsheet.study.run import (
    BatchResult,
    CaseResult,
    OneAtATime,
    as_cases,
    first_case,
    rows_of,
)

_TOTAL = Text("Total", "Total")


def solve(settings: Settings, tables: Tables, detail: bool) -> CaseResult:
    outcome = BatchResult(1)
    cases = Inputs[Many](as_cases(STUDY, [settings]))
    project, design = set_up(Given(settings), cases, tables, outcome)
    comparison, hours = project.compare(design), project.hours(design)
    _report_returns(project, design, comparison, outcome, detail)
    last_bill = check_last_bill(project.contract, _last_month(project), project.cases, outcome)
    report_parts(project, design, comparison.npv[0], hours, outcome)
    report_options(project, design, comparison, outcome, detail)
    _add_meter(project, comparison.proposal, hours, outcome)
    _say_new_contract(comparison, project.generating_unit.modality, outcome)
    credits = comparison.proposal.credits
    has_surplus = np.any(credits.received) or credits.bank.any()
    could_share = len(project.units) > 1 and design.size_kwp[0] > 0
    outcome.flag(notices.NO_SURPLUS, could_share and not has_surplus)
    outcome.refuse_on_error()
    if detail:
        advice = advise(project, design, comparison, battery_price(project.given))
        outcome.outputs |= {key: np.array([value]) for key, value in advice.outputs.items()}
        outcome.warn(*advice.warnings)
        if advice.design and not project.generating_unit.in_group_a:
            say_of_the_connection(project, advice.design, outcome)
        outcome.tables |= (
            advice.tables
            | _quotes(project, tables["quotes"])
            | {
                "bill_lines": _with_irrigation(bill_lines(comparison, last_bill), comparison),
                "by_unit": _by_unit(project, comparison, advice),
                "mean_day": _mean_day(project.generating_unit, hours),
                "price_build_up": price_build_up(
                    project.cases, project.equipment, tables, design.size_kwp, design.pv_cost
                ),
                "week": _week(project.generating_unit, hours),
            }
        )
    return first_case(STUDY, outcome)


def _report_returns(
    project: Project,
    design: Designs,
    comparison: Comparison[Regulated],
    outcome: BatchResult,
    detail: bool,
) -> None:
    cases, supply, unit = project.cases, project.supply, project.generating_unit
    tables, size = project.price_list.tables, design.size_kwp
    new_kwh = size[0] * supply.yield_at(size[0], design.inverter_kw[0])
    report_system(cases, supply.roof, project.equipment, size, new_kwh, tables, outcome, detail)
    summarise(comparison, cases, supply.monthly_yield, new_kwh, tables, outcome, detail)
    _floor_use_on_the_spot(comparison, outcome)
    unadded = None
    if added_kwh(cases).any():
        today = replace(project.unit_today, contracted_kw=unit.contracted_kw)
        unadded = project.with_generating_unit(today).compare(design)
    report_doubts(comparison, project.yielding(LIFE_P90, design), unadded, cases, outcome)
    others = project.customer.is_other_owner
    if others.any() and not project.shared_plant:
        theirs = (comparison.savings_by_unit * others)[..., :12]
        outcome.outputs["other_owners_savings"] = theirs.sum(axis=(1, 2, 3))


def _floor_use_on_the_spot(comparison: Comparison[Regulated], outcome: BatchResult) -> None:
    """The losses of a battery that the grid charges can exceed all that the sun gives."""
    ledgers = (comparison.baseline, comparison.proposal)
    before, after = (ledger.flows.self_used[..., :12].sum() for ledger in ledgers)
    if after < before:
        outcome.outputs["self_consumed_kwh"] = np.zeros(1)
    if after < 0:
        outcome.use(Inputs.self_consumption, np.zeros(1))


def _quotes(project: Project, quotes: list[Row]) -> dict[str, list[Row]]:
    def returns_of(quoted: Offer) -> Returns:
        """A quote is for modules and its own inverters, with no battery."""
        inverter_kw = [quote["inverter_kw"] or np.nan for quote in quotes]
        designs = Designs.of(
            size_kwp=quoted.size_kwp, pv_cost=quoted.price, inverter_kw=inverter_kw
        )
        return project.returns(designs)

    return quote_tables(returns_of, quotes, project.given.promise_tolerance)


model = OneAtATime(solve)


def _last_month(project: Project) -> EnergyFlows:
    """The typed kWh, split among the periods as the year's are, with the mean month's demand.

    With no credits, a discount on the irrigation among them is the same as so many kWh fewer.
    """
    customer, unit = project.customer, project.generating_unit
    parts = customer.as_billed(unit, unit.kwh).sum(axis=-1, keepdims=True)
    parts[0] += not parts.any()
    whole = parts.sum()
    parts[0] -= project.local.irrigation.of_group(unit.in_group_a) * unit.irrigation_kwh.sum()
    kwh = project.cases.last_bill_kwh[0] * (1 + customer.meter_loss) * parts / whole
    kwh = np.broadcast_to(kwh, (1, len(project.units), *kwh.shape))
    mean_kw = customer.demand_kw.mean(axis=-1, keepdims=True)
    return EnergyFlows(consumption=kwh, grid=kwh, demand_kw=mean_kw)


def _add_meter(
    project: Project, ledger: Ledger[Regulated], hours: Hours, outcome: BatchResult
) -> None:
    """Report what the generating unit's meter would read, before any loss of the transformer."""
    flows, loss = ledger.flows, project.customer.meter_loss
    outcome.outputs |= {
        "imported_kwh": flows.grid[:, 0, :, :12].sum(axis=(1, 2)) / (1 + loss),
        "exported_kwh": flows.injected[:, 0, :, :12].sum(axis=(1, 2)) / (1 - loss),
        "curtailed_kwh": hours.curtailed.sum(axis=1),
        "battery_discharge_kwh": hours.discharged.sum(axis=1),
    }
    stopped = float(ratio(hours.curtailed.sum(), hours.generation.sum(), 0))
    if stopped > notices.CURTAILED_WORTH_SAYING:
        outcome.warn(notices.CURTAILED(share=round(100 * stopped)))


def _say_new_contract(
    comparison: Comparison[Regulated], modality: Modality, outcome: BatchResult
) -> None:
    if modality.has_peak_demand:
        contract = cost_of(comparison, modality)
        before, after = round(contract.kw_without[1]), round(contract.kw_with[1])
        outcome.flag(notices.PEAK_CONTRACT_LOWERED, after < before, before=before, after=after)


def _with_irrigation(lines: list[Row], comparison: Comparison[Regulated]) -> list[Row]:
    """Add the discount on the kWh that are not compensated; Fio B's line is net of its own."""

    def discount(ledger: Ledger[Regulated]) -> float:
        tariff = ledger.contract.tariff
        billed = tariff.priced_kwh(ledger.flows.grid) - ledger.credits.compensated
        full = (billed * tariff.price).sum(axis=-2, keepdims=True)
        return float((ledger.bill.energy - full)[0, 0, 0, :12].mean())

    if not comparison.baseline.flows.irrigation[0, 0].any():
        return lines
    before, after = discount(comparison.baseline), discount(comparison.proposal)
    at = [row["line"] for row in lines].index("fio_b")
    return [*lines[:at], {"line": "irrigation", "before": before, "after": after}, *lines[at:]]


def _by_unit(project: Project, comparison: Comparison[Regulated], advice: Advice) -> list[Row]:
    def first_year(values: Array) -> Array:
        return values[0, :, :, :12].sum(axis=(1, 2))

    credits, blank = comparison.proposal.credits, np.full(len(project.units), np.nan)
    assert credits.received is not None
    columns = {
        "share": blank if project.shares is None else project.shares,
        "best_share": blank if advice.shares is None else advice.shares,
        "received_kwh": first_year(credits.received),
        "compensated_kwh": first_year(credits.compensated),
        "lost_kwh": credits.lapsed[0].sum(axis=(1, 2)) + credits.bank[0, :, :, -1].sum(axis=1),
        "bill_before": first_year(comparison.baseline.bill.total),
        "bill_after": first_year(comparison.proposal.bill.total),
        "best_size_share": blank if advice.best_size_shares is None else advice.best_size_shares,
    }
    rows = [
        {"name": unit.name, "modality": unit.modality.key, **row}
        for unit, row in zip(project.units, rows_of(**columns), strict=True)
    ]
    total = {"name": _TOTAL} | {key: values.sum() for key, values in columns.items()}
    return [*rows, total] if len(rows) > 1 else rows


def _mean_day(unit: Unit, hours: Hours) -> list[Row]:
    sun, load = (kw.reshape(-1, 24).mean(axis=0) for kw in (hours.generation, unit.load.kw))
    return rows_of(hour=np.arange(24), generation_kw=sun, load_kw=load)


def _week(unit: Unit, hours: Hours) -> list[Row]:
    """The week whose sun and load are nearest to the year's mean week."""
    sun, load = hours.generation[0], unit.load.kw
    mondays = 24 * np.flatnonzero(unit.weekday[: 1 - WEEK_HOURS : 24] == 0)
    weeks = mondays[:, None] + np.arange(WEEK_HOURS)
    gaps = (np.abs(ratio(kw[weeks].mean(axis=1), kw.mean(), 1) - 1) for kw in (sun, load))
    week = weeks[np.add(*gaps).round(6).argmin()]
    shown = 1 if hours.stored.any() else np.nan  # with no battery, its columns are blank
    return rows_of(
        day=(np.arange(WEEK_HOURS) + 0.5) / 24,
        generation_kw=sun[week],
        load_kw=load[week],
        battery_kw=shown * (hours.discharged - hours.charged)[0, week],
        stored_kwh=shown * hours.stored[0, week],
    )
