"""The `offgrid` study's calculation."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pvsheet.models import lifecycle, sizing
from pvsheet.models.arrays import filled, ratio
from pvsheet.shared.standalone import notices as shared_notices
from pvsheet.shared.standalone.costing import Costing, usual_freight
from pvsheet.shared.standalone.inputs import USUAL_MAX_CURRENT
from pvsheet.shared.standalone.outputs import OPTIONS
from pvsheet.shared.standalone.rival_inputs import RIVAL_LIVES
from pvsheet.studies.offgrid import notices
from pvsheet.studies.offgrid.costs import compare, cost_diesel, cost_solar, lean_cost
from pvsheet.studies.offgrid.equipment import Components, PvSystem, Requirements, choose_system
from pvsheet.studies.offgrid.inputs import OffgridInputs
from pvsheet.studies.offgrid.load import DailyLoad, read_load
from pvsheet.studies.offgrid.outputs import HOME_COUNTS
from pvsheet.studies.offgrid.sun import Sun, read_sun
from pvsheet.studies.offgrid.views import bill_of_materials, by_distance, monthly
from pvsheet.study.declare import Settings, Study, Tables
from pvsheet.study.record import Many
from pvsheet.study.run import BatchResult, Cases, as_cases, rows_of


def model(study: Study, values: Cases, tables: Tables, detail: bool) -> BatchResult:
    """Size a home's PV system for its worst month, and cost it beside diesel and the grid.

    The equations and their sources are in `models.sizing`, `models.lifecycle` and `Costing`.
    """
    cases = OffgridInputs[Many](values)
    result = BatchResult(len(cases.homes))
    sun, load, system = _design(cases, tables, result)
    (array, bank, controllers, inverters), homes = system.parts, cases.homes
    _warn_of_wiring(cases, system, result)
    freight = filled(cases.freight_rate, usual_freight(sun.state))
    result.use(OffgridInputs.freight_rate, freight)

    lives = [part.model["life_years"] for part in system.parts]
    lives += [cases.value_of(life) for life in RIVAL_LIVES]
    years = filled(cases.horizon_years, np.ceil(np.max(lives, axis=0)))
    result.use(OffgridInputs.horizon_years, years)
    costing = Costing(cases, years, freight)
    solar_costs = cost_solar(cases, result, costing, system.parts, freight)
    grid = costing.grid(load.daily_kwh, load.peak_kw, cases.grid_distance_km / homes)
    options = [solar_costs.option, cost_diesel(costing, cases, load, system), grid]
    availability = np.array(
        [cases.pv_availability, cases.diesel_availability, cases.grid_availability]
    )
    served_kwh = load.yearly_kwh * availability
    compared = compare(options, costing, served_kwh, load.yearly_kwh * cases.tariff)
    totals = compared.life_cycle_cost
    cheapest_part = np.minimum(solar_costs.present.min(axis=0), costing.line_per_km)
    result.flag(shared_notices.SALVAGE_ABOVE_COST, (cheapest_part < 0) & (costing.rate < 0))
    beside_grid = costing.grid(load.daily_kwh, load.peak_kw, 0).total
    km_per_home = lifecycle.break_even_km(totals[:2], beside_grid, costing.line_per_km, 1)
    corrected_ah = load.corrected_ah(system.voltage)
    lean = lean_cost(solar_costs, bank, corrected_ah) / (1 + freight)
    result.flag(notices.HOURLY_MAY_WIN, (totals.argmin(axis=0) > 0) & (lean < totals.min(axis=0)))
    kwp = array.count * array.model["power_wp"] / 1000

    outputs = {
        "corrected_load_ah": corrected_ah,
        "design_current_a": corrected_ah / sun.worst_month,
        "modules": array.count,
        "modules_in_series": array.in_series,
        "strings_per_controller": system.strings_per_controller,
        "array_kwp": kwp,
        "batteries": bank.count,
        "batteries_in_series": bank.in_series,
        "storage_kwh": bank.count * bank.model["voltage"] * bank.model["capacity_ah"] / 1000,
        "battery_banks": system.banks.number,
        "battery_current_a": system.banks.amperes,
        "controllers": controllers.count,
        "inverters": inverters.count,
        "surge_kw": load.surge_kw,
        "capacity_factor": sun.worst_month / 24,
        "delivered_capacity_factor": ratio(load.daily_kwh, 24 * kwp),
        "freight_cost": solar_costs.prices.sum(axis=0) * freight / (1 + freight),
        "lean_cost": lean,
        "present_cost": solar_costs.present.sum(axis=0),
        "energy_kwh": served_kwh[0],
        **{key: values[0] for key, values in vars(compared).items()},
        "best_option": np.array([option.value for option in OPTIONS])[totals.argmin(axis=0)],
        "best_cost": totals.min(axis=0),
        "diesel_cost": totals[1],
        "grid_cost": totals[2],
        "break_even_km": km_per_home[0] * homes,
        "diesel_break_even_km": km_per_home[1] * homes,
    }
    result.outputs = outputs
    if not detail or result.errors:
        return result

    result.tables = {
        "bill_of_materials": bill_of_materials(system.parts, solar_costs),
        "options": rows_of(
            option=[option.value for option in OPTIONS],
            **{key: values[:, 0] for key, values in vars(compared).items()},
        ),
        "by_distance": by_distance(cases, outputs, costing, load, served_kwh),
        "by_homes": rows_of(
            homes=HOME_COUNTS,
            pv_km=km_per_home[0] * HOME_COUNTS,
            diesel_km=km_per_home[1] * HOME_COUNTS,
        ),
        "monthly": monthly(cases, sun, load, system),
    }
    return result


def _warn_of_wiring(cases: OffgridInputs[Many], system: PvSystem, result: BatchResult) -> None:
    banks, batteries, inverters = system.banks, system.parts.batteries, system.parts.inverters
    result.flag(
        shared_notices.MANY_STRINGS,
        banks.strings > cases.max_battery_strings,
        strings=banks.strings,
    )
    result.flag(notices.MANY_INVERTERS, inverters.count > 1, count=inverters.count)
    amperes = np.floor(banks.amperes + 0.5)
    too_high = amperes > filled(cases.max_current_a, USUAL_MAX_CURRENT)
    result.flag(shared_notices.BANK_CURRENT, too_high, amperes=amperes, voltage=system.voltage)
    unsafe = sizing.needs_a_rack(system.voltage, batteries.in_series, batteries.model["chemistry"])
    result.flag(shared_notices.LITHIUM_IN_SERIES, unsafe, voltage=system.voltage)
    result.flag(notices.PUMP_ON_BATTERIES, cases.motor_kw > 0)


def as_built(study: Study, settings: Settings, tables: Tables) -> Callable[[Cases], BatchResult]:
    """Size this case's system once, for `risk` to cost as prices and lives move."""
    _, _, built = _design(OffgridInputs[Many](as_cases(study, [settings])), tables, BatchResult(1))

    def evaluate(draws: Cases) -> BatchResult:
        cases, price = OffgridInputs[Many](draws), 1 + draws["price"]
        result = BatchResult(len(price))
        load = read_load(cases, tables, result)
        moved = (
            cases.with_value(OffgridInputs.equipment_cost, cases.equipment_cost * price)
            .with_value(OffgridInputs.diesel_price, cases.diesel_price * (1 + draws["fuel"]))
            .with_value(OffgridInputs.line_price, cases.line_price * (1 + draws["line"]))
        )
        same = np.ones(len(price))
        lives = (same, 1 + draws["battery_life"], same, same)
        parts = Components(
            *(p.scaled(price, life) for p, life in zip(built.parts, lives, strict=True))
        )
        years, freight = cases.horizon_years, cases.freight_rate
        costing = Costing(moved, years, freight)
        total = cost_solar(moved, result, costing, parts, freight).option.total
        km_per_home = cases.grid_distance_km / cases.homes
        result.outputs = {
            "life_cycle_cost": total,
            "cost_of_energy": total / costing.annuity / load.yearly_kwh / cases.pv_availability,
            "diesel_cost": cost_diesel(costing, moved, load, replace(built, parts=parts)).total,
            "grid_cost": costing.grid(load.daily_kwh, load.peak_kw, km_per_home).total,
        }
        return result

    return evaluate


def _design(
    cases: OffgridInputs[Many], tables: Tables, result: BatchResult
) -> tuple[Sun, DailyLoad, PvSystem]:
    sun, load = read_sun(cases, tables, result), read_load(cases, tables, result)
    needs = Requirements(
        corrected_wh=1000 * load.daily_kwh / load.efficiency,
        sun_hours=sun.worst_month,
        peak_kw=load.peak_kw,
        surge_kw=load.surge_kw,
    )
    return sun, load, choose_system(cases, tables, result, needs)
