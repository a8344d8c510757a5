"""Sizing every system that the catalogues can make, and keeping the one that costs least."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pvsheet.core.errors import Refusal
from pvsheet.core.fields import Row
from pvsheet.models import finance, sizing
from pvsheet.models.arrays import Array, filled, floats, per_case
from pvsheet.models.lifecycle import round_up
from pvsheet.shared.standalone import notices as shared_notices
from pvsheet.shared.standalone.costing import Costing
from pvsheet.shared.standalone.rival_inputs import RIVAL_LIVES
from pvsheet.shared.standalone.tables import BATTERIES
from pvsheet.studies.offgrid import notices
from pvsheet.studies.offgrid.inputs import USUAL_VOLTAGE, OffgridInputs
from pvsheet.studies.offgrid.tables import COLD_OVER_HOT, CONTROLLERS, INVERTERS, MODULES
from pvsheet.study.declare import Tables
from pvsheet.study.record import Many
from pvsheet.study.run import BatchResult
from pvsheet.tables.table import Table

# These are in the order of the bill of materials. Each input fixes a model of its catalogue.
_MODEL_INPUTS = (
    OffgridInputs.module,
    OffgridInputs.battery,
    OffgridInputs.controller,
    OffgridInputs.inverter,
)
CATALOGUES = {
    item.key: table
    for item, table in zip(_MODEL_INPUTS, (MODULES, BATTERIES, CONTROLLERS, INVERTERS), strict=True)
}


@dataclass(frozen=True, kw_only=True)
class Requirements:
    """This is what the equipment must do. Each field has a value for each case."""

    corrected_wh: Array  # a day, before the losses in wiring, battery and inverter
    sun_hours: Array
    peak_kw: Array
    surge_kw: Array

    @property
    def power_w(self) -> Array:
        """The bank carries the peak, or the array's design power if that is more."""
        return np.maximum(1000 * self.peak_kw, self.corrected_wh / self.sun_hours)


@dataclass(frozen=True)
class Component:
    """This is the chosen model and its wiring. Each field has a value for each case."""

    model: dict[str, Array]  # by the columns of its catalogue
    in_series: Array
    strings: Array

    @property
    def count(self) -> Array:
        return self.in_series * self.strings

    @property
    def price(self) -> Array:
        return self.count * self.model["price"]

    def scaled(self, price: Array, life: Array) -> "Component":
        """Return the same component with its price and its life multiplied by these."""
        moved = {
            "price": self.model["price"] * price,
            "life_years": self.model["life_years"] * life,
        }
        return Component(self.model | moved, self.in_series, self.strings)


class Components(NamedTuple):
    """They follow the order of `CATALOGUES`. Inverters with an MPPT need no controllers."""

    modules: Component
    batteries: Component
    controllers: Component
    inverters: Component


@dataclass(frozen=True, kw_only=True)
class PvSystem:
    parts: Components
    voltage: Array
    banks: sizing.Banks
    is_mppt: Array
    strings_per_controller: Array  # on the fullest one
    load_inverters: Component  # the cheapest for the load alone, which the diesel option buys


@dataclass(frozen=True)
class _PricedCatalogue:
    models: dict[str, Array]  # by column, with a value for each model; NaN if blank
    unit_cost: Array  # cases × models; infinite where the input fixes another model

    def __getitem__(self, column: str) -> Array:
        return self.models[column]

    def rows(self, index: Array) -> dict[str, Array]:
        return {column: values[index] for column, values in self.models.items()}


@dataclass(frozen=True)
class _CheapestByVoltage:
    """This is a catalogue's cheapest model at each voltage. Arrays are cases × voltages."""

    row: Array
    in_series: Array
    strings: Array
    cost: Array  # infinite where no model fits

    @classmethod
    def of(
        cls, catalogue: _PricedCatalogue, in_series: Array, strings: Array
    ) -> "_CheapestByVoltage":
        """Arrays are cases × voltages × models; `in_series` is NaN where a model does not fit."""
        in_series, strings = np.broadcast_arrays(in_series, strings)
        cost = _comparable(in_series * strings * catalogue.unit_cost[:, None])
        row = cost.argmin(axis=-1, keepdims=True)
        picked = (np.take_along_axis(a, row, -1)[..., 0] for a in (in_series, strings, cost))
        return cls(row[..., 0], *picked)

    def part(self, catalogue: _PricedCatalogue, at: tuple[Array, ...]) -> Component:
        return Component(catalogue.rows(self.row[at]), self.in_series[at], self.strings[at])


def _comparable(cost: Array) -> Array:
    """Round costs, so that the sheet breaks ties alike. What does not fit costs infinity."""
    return np.where(np.isnan(cost), np.inf, np.round(cost, 4))


def _with_axes(values: Array, axes: int) -> Array:
    return values.reshape(-1, *[1] * axes)


def choose_system(
    cases: OffgridInputs[Many], tables: Tables, result: BatchResult, needs: Requirements
) -> PvSystem:
    """Choose the voltage and models with the least life-cycle cost together.

    At each voltage the bank is chosen by itself. For the array, every module is tried on every
    controller, and on every inverter with an MPPT. With `selection` at `each_part`, the module
    is chosen first, and each part by its cost for a year of life.
    """
    module, battery, controller, inverter = _catalogues(cases, tables)
    whole = cases.selection == "whole_system"
    searched = whole & np.isnan(cases.system_voltage)
    single = filled(cases.system_voltage, USUAL_VOLTAGE)
    voltages = _voltages_to_try(cases, searched, single)
    volts = voltages[..., None]

    capacity = sizing.bank_capacity(
        _with_axes(needs.corrected_wh, 2) / volts,
        _with_axes(cases.autonomy_days, 2),
        battery["depth"],
        _with_axes(cases.temperature_factor, 2),
    )
    in_series = sizing.batteries_in_series(volts, battery["voltage"])
    unsafe = sizing.needs_a_rack(volts, in_series, battery["chemistry"])
    # A typed voltage still takes such packs if nothing else makes it, or `max_current_a` is blank.
    buildable = ~unsafe & np.isfinite(in_series + battery.unit_cost[:, None])
    has_another = buildable.any(axis=(1, 2)) & ~np.isnan(cases.max_current_a)
    unsafe &= _with_axes(searched | has_another, 2)
    banks = _CheapestByVoltage.of(
        battery,
        np.where(unsafe, np.nan, in_series),
        round_up(capacity / battery["capacity_ah"]),
    )
    for_load = sizing.inverters(
        1000 * per_case(needs.peak_kw),
        1000 * per_case(needs.surge_kw),
        inverter["power_w"],
        filled(inverter["surge_w"], sizing.INVERTER_SURGE * inverter["power_w"]),
    )
    inverter_fits = volts == inverter["voltage"]
    inverters = _CheapestByVoltage.of(
        inverter, np.where(inverter_fits, 1, np.nan), for_load[:, None]
    )
    for notice, table, cheapest in (
        (shared_notices.NO_BATTERY_FITS, BATTERIES, banks),
        (notices.NONE_FITS, INVERTERS, inverters),
    ):
        unfit = ~searched & np.isinf(cheapest.cost[:, 0])
        result.flag(notice, unfit, sheet=table.title, voltage=single)

    # From here the axes are cases × voltages × chargers × modules. A charger is a controller, or
    # an inverter with its own; those come last.
    own = np.flatnonzero(inverter["mppt_a"] > 0)
    is_own = np.arange(len(controller["name"]) + len(own)) >= len(controller["name"])
    charger = _chargers(controller, inverter.rows(own))
    wiring, per_charger = _wire(cases, needs, volts[..., None], module, charger)
    fits = np.concatenate([volts <= controller["max_voltage"], inverter_fits[..., own]], axis=-1)
    fits &= _with_axes(whole, 2) | np.isnan(charger.max_voltage.T)
    fits &= _with_axes(cases.controller == "", 2) | ~is_own
    at_least = np.hstack([np.zeros(controller.unit_cost.shape), for_load[:, own]])
    units = np.maximum(round_up(wiring.strings / per_charger), at_least[:, None, :, None])
    each = np.hstack([controller.unit_cost, inverter.unit_cost[:, own]])[:, None, :, None]
    rest = banks.cost[..., None] + np.where(is_own, 0, inverters.cost[..., None])
    modules = wiring.in_series * wiring.strings * _module_cost(cases, needs, module, single)
    total = _comparable(modules + units * each + np.where(fits, rest, np.inf)[..., None])
    total[_too_low(cases, needs, voltages, np.isfinite(total.min(axis=(2, 3))))] = np.inf

    best = total.reshape(len(total), -1).argmin(axis=1)
    pick = (np.arange(len(total)), *np.unravel_index(best, total.shape[1:]))
    at, which = pick[:2], pick[2]
    result.flag(notices.NO_SYSTEM, np.isinf(total[pick]))
    built_in, count, strings = is_own[which], units[pick], wiring.strings[pick]
    row = np.r_[np.arange(len(controller["name"])), own][which]
    load_inverters = inverters.part(inverter, at)
    inverter_model = inverter.rows(np.where(built_in, row, inverters.row[at]))
    controller_model = controller.rows(np.where(built_in, 0, row))
    for column, value in (("name", ""), ("life_years", inverter_model["life_years"])):
        controller_model[column] = np.where(built_in, value, controller_model[column])
    parts = Components(
        modules=Component(module.rows(pick[3]), wiring.in_series[pick], strings),
        batteries=banks.part(battery, at),
        controllers=Component(controller_model, np.ones(len(row)), np.where(built_in, 0, count)),
        inverters=Component(
            inverter_model, np.ones(len(row)), np.where(built_in, count, load_inverters.count)
        ),
    )
    for item, part in zip(_MODEL_INPUTS, parts, strict=True):
        result.use(item, part.model["name"])
    return PvSystem(
        parts=parts,
        voltage=result.use(OffgridInputs.system_voltage, voltages[at]),
        banks=sizing.split_into_banks(
            needs.power_w / voltages[at],
            parts.batteries.strings,
            cases.max_current_a,
            parts.inverters.count,
        ),
        is_mppt=~np.isnan(charger.max_voltage[which, 0]),
        strings_per_controller=round_up(strings / count),
        load_inverters=load_inverters,
    )


def _voltages_to_try(cases: OffgridInputs[Many], searched: Array, single: Array) -> Array:
    """Give cases × voltages, with NaN for one that a case does not try."""
    usual = floats(sizing.BANK_VOLTAGES)
    offered = (usual <= sizing.HIGHEST_LOW_VOLTAGE) | ~np.isnan(per_case(cases.max_current_a))
    only = np.where(usual == usual[0], per_case(single), np.nan)
    return np.where(searched[:, None], np.where(offered, usual, np.nan), only)


def _too_low(
    cases: OffgridInputs[Many], needs: Requirements, voltages: Array, makes_a_system: Array
) -> Array:
    """Mark the voltages too low for the power, but never the highest that makes a system."""
    highest = np.where(makes_a_system, voltages, 0).max(axis=1)
    needed = sizing.least_voltage(needs.power_w, cases.max_current_a)  # NaN without a limit
    return voltages < per_case(np.minimum(needed, highest))


def _catalogues(cases: OffgridInputs[Many], tables: Tables) -> list[_PricedCatalogue]:
    """Read the catalogues, and cost one unit of each model as `selection` compares them."""
    for table in CATALOGUES.values():
        if not tables[table.key]:
            raise Refusal(shared_notices.EMPTY_CATALOGUE(sheet=table.title))
    listed = {key: _columns(table, tables[table.key]) for key, table in CATALOGUES.items()}
    if (
        np.isnan(listed["inverter"]["mppt_a"]) != np.isnan(listed["inverter"]["max_pv_voltage"])
    ).any():
        raise Refusal(notices.HALF_AN_MPPT(sheet=INVERTERS.title))
    # The automatic horizon follows the chosen models, so the choice goes by the longest on offer.
    longest = max(models["life_years"].max() for models in listed.values())
    longest = np.maximum(longest, np.max([cases.value_of(life) for life in RIVAL_LIVES], axis=0))
    costing = Costing(cases, filled(cases.horizon_years, np.ceil(longest)))
    catalogues = []
    for item, models in zip(_MODEL_INPUTS, listed.values(), strict=True):
        price, life = models["price"][:, None], models["life_years"][:, None]  # models × cases
        unit_cost = np.where(
            cases.selection == "whole_system",
            costing.installed(costing.part(price, life), cases.om_rate).total,
            price * finance.capital_recovery_factor(costing.rate, life),
        )
        fixed = cases.value_of(item)
        wanted = (fixed == "") | (fixed == models["name"][:, None])
        catalogues.append(_PricedCatalogue(models, np.where(wanted, unit_cost, np.inf).T))
    return catalogues


def _columns(table: Table, rows: list[Row]) -> dict[str, Array]:
    return {
        item.key: np.array([row[item.key] for row in rows], float if item.optional else None)
        for item in table.columns
    }


def _chargers(controller: _PricedCatalogue, inverter: dict[str, Array]) -> sizing.Charger:
    """List the limits of the controllers, and then of these inverters' own, in a row each."""

    def both(separate: Array, built_in: Array) -> Array:
        return np.r_[separate, built_in][:, None]

    amps = controller["current_a"]
    return sizing.Charger(
        current=both(amps, inverter["mppt_a"]),
        input_current=both(amps, filled(inverter["max_pv_a"], inverter["mppt_a"])),
        min_voltage=both(0 * amps, filled(inverter["min_pv_voltage"], 0)),
        max_voltage=both(controller["max_pv_voltage"], inverter["max_pv_voltage"]),
    )


def _wire(
    cases: OffgridInputs[Many],
    needs: Requirements,
    voltage: Array,
    module: _PricedCatalogue,
    charger: sizing.Charger,
) -> tuple[sizing.Wiring, Array]:
    """Wire each module to each charger, and count the strings that one takes (NaN for none)."""
    watts = _with_axes(needs.corrected_wh / needs.sun_hours, 3)
    charging = _with_axes(cases.charging_factor, 3)
    margin = _with_axes(cases.controller_factor, 3)
    rating = sizing.mppt_power(
        module["power_wp"], module["derating"], _with_axes(cases.mppt_efficiency, 3)
    )
    tracked = sizing.mppt_wiring(
        round_up(watts / rating),
        module["power_wp"],
        module["hot_voltage"],
        filled(module["cold_voltage"], COLD_OVER_HOT * module["hot_voltage"]),
        charging * voltage,
        charger,
    )
    by_current = sizing.Wiring(
        in_series=sizing.modules_in_series(voltage, module["hot_voltage"], charging),
        strings=sizing.modules_in_parallel(
            watts / voltage, module["current_a"], module["derating"]
        ),
        most_strings=np.array(np.inf),
    )
    is_pwm = np.isnan(charger.max_voltage)
    wiring = sizing.Wiring(
        *(np.where(is_pwm, *either) for either in zip(by_current, tracked, strict=True))
    )
    pooled = sizing.strings_per_controller(module["short_circuit_a"], charger.input_current, margin)
    whole_strings = np.minimum(sizing.round_down(pooled), wiring.most_strings)
    too_high = wiring.in_series * module["cold_voltage"] > sizing.PWM_VOLTAGE_LIMIT * voltage
    whole_strings = np.where(is_pwm & too_high, 0, whole_strings)
    taken = np.where(_with_axes(cases.selection == "whole_system", 3), whole_strings, pooled)
    return wiring, np.where(taken > 0, taken, np.nan)


def _module_cost(
    cases: OffgridInputs[Many], needs: Requirements, module: _PricedCatalogue, voltage: Array
) -> Array:
    """Give each module's unit cost. For `each_part`, all but the cheapest cost infinity."""
    current = per_case(needs.corrected_wh / voltage / needs.sun_hours)
    count = sizing.modules_in_parallel(current, module["current_a"], module["derating"])
    count = count * sizing.modules_in_series(
        per_case(voltage), module["hot_voltage"], per_case(cases.charging_factor)
    )
    first = _comparable(count * module.unit_cost).argmin(axis=1, keepdims=True)
    on_offer = (cases.selection[:, None] == "whole_system") | (
        first == np.arange(len(module["name"]))
    )
    return np.where(on_offer, module.unit_cost, np.inf)[:, None, None]
