"""The load of every hour: a measured year, a typed day or the appliances, and a pump."""

import math
from dataclasses import dataclass, replace

import numpy as np

from pvsheet.core.errors import Refusal
from pvsheet.core.fields import Row
from pvsheet.models import pumping, sizing, weather
from pvsheet.models.arrays import Array, floats
from pvsheet.models.lifecycle import round_up
from pvsheet.shared.hourly.years import measured_load
from pvsheet.shared.standalone import notices as shared_notices
from pvsheet.shared.standalone.costing import DAYS_A_YEAR
from pvsheet.shared.standalone.tables import starting_kw
from pvsheet.studies.hybrid import notices
from pvsheet.studies.hybrid.climate import Climate
from pvsheet.studies.hybrid.inputs import HybridInputs
from pvsheet.studies.hybrid.water import Water, read_water
from pvsheet.study.declare import Tables
from pvsheet.study.record import One
from pvsheet.study.run import CaseResult


@dataclass(frozen=True, kw_only=True)
class HourlyLoad:
    """This is a year's load, measured at the socket."""

    kw: Array  # each hour's mean
    peak_kw: float  # the most at any moment
    by_load_factor: bool = False  # the peak was estimated from the mean
    starting_kw: float = 0  # what the hardest appliance's motor adds as it starts

    @property
    def daily_kwh(self) -> float:
        return float(self.kw.sum()) / DAYS_A_YEAR

    @property
    def monthly_kwh(self) -> Array:
        """This is the mean day's load in each month."""
        return 24 * weather.monthly_mean(self.kw)


@dataclass(frozen=True, kw_only=True)
class Loads:
    on_batteries: HourlyLoad  # without a pump that has its own drive, so it may be nothing
    whole: HourlyLoad  # what diesel or the grid would serve
    water: Water | None

    @property
    def drive(self) -> pumping.DirectPumping | None:
        return self.water.drive if self.water else None

    @property
    def needs_batteries(self) -> bool:
        return bool(self.on_batteries.kw.any())

    def scaled(self, factor: float) -> "Loads":
        """Multiply the energy used. The peaks stay, since they size what was bought."""
        return replace(
            self,
            on_batteries=replace(self.on_batteries, kw=self.on_batteries.kw * factor),
            whole=replace(self.whole, kw=self.whole.kw * factor),
        )


def read_load(
    given: HybridInputs[One], tables: Tables, climate: Climate, result: CaseResult
) -> Loads:
    """Build the load of every hour, and report the values in use and any warnings."""
    rest = (_measured if tables["load_year"] else _typical)(given, tables, result)
    result.use(HybridInputs.daily_load_kwh, round(rest.daily_kwh, 9))
    water = read_water(given, tables, climate, result)
    pump_kw, pump_peak = (water.hourly_kw, water.pump_kw) if water else (0 * rest.kw, 0)
    if water and water.drive:
        peak = _inverter_kw(given, rest.peak_kw, rest.starting_kw, result) if rest.kw.any() else 0
        load = HourlyLoad(kw=rest.kw, peak_kw=peak)
        whole = HourlyLoad(kw=rest.kw + pump_kw, peak_kw=peak + pump_peak)
    else:
        peak = _inverter_kw(given, rest.peak_kw + pump_peak, rest.starting_kw, result)
        load = whole = HourlyLoad(kw=rest.kw + pump_kw, peak_kw=peak)
        if (to_start := pump_peak * sizing.MOTOR_START / sizing.INVERTER_SURGE) > peak:
            result.warnings.append(notices.PUMP_MAY_NOT_START(kw=math.ceil(10 * to_start) / 10))
    if not whole.kw.any():
        raise Refusal(notices.NO_LOAD())
    _check_peak(given, load, rest, result)
    result.use(HybridInputs.peak_kw, load.peak_kw or None)
    return Loads(on_batteries=load, whole=whole, water=water)


def _inverter_kw(
    given: HybridInputs[One], running_kw: float, starting_kw: float, result: CaseResult
) -> float:
    """Give the peak that sizes the inverter, and warn if it cannot start an appliance's motor.

    One motor starts while everything else runs, which is never more than the inverter's rating.
    """
    peak, surge = given.peak_kw or running_kw, sizing.INVERTER_SURGE
    needed = min((running_kw + starting_kw) / surge, starting_kw / (surge - 1))
    if needed <= peak * (1 + 1e-9):
        return peak
    enough = float(round_up(10 * needed)) / 10
    if given.size_for_start and not given.peak_kw:
        return enough
    result.warnings.append(notices.APPLIANCE_MAY_NOT_START(kw=enough))
    return peak


def _check_peak(
    given: HybridInputs[One], load: HourlyLoad, rest: HourlyLoad, result: CaseResult
) -> None:
    """`rest` is the load without any pump."""
    if 24 * load.peak_kw < load.daily_kwh * (1 - 1e-9):
        raise Refusal(shared_notices.LOW_PEAK())
    if load.peak_kw < load.kw.max() * (1 - 1e-9):
        result.warnings.append(notices.PEAK_EXCEEDED(kw=round(float(load.kw.max()), 2)))
    if given.peak_kw and load.kw.mean() < shared_notices.LEAST_LOAD_FACTOR * load.peak_kw:
        result.warnings.append(shared_notices.HIGH_PEAK())
    guessed = not given.peak_kw and given.load_factor in (None, sizing.HOME_LOAD_FACTOR)
    if guessed and rest.by_load_factor and rest.peak_kw > shared_notices.LARGEST_HOME_KW:
        result.warnings.append(shared_notices.PEAK_GUESSED(kw=round(rest.peak_kw)))


def _estimated_peak(given: HybridInputs[One], daily_kwh: float, result: CaseResult) -> float:
    load_factor = given.load_factor or float(sizing.usual_load_factor(daily_kwh))
    result.use(HybridInputs.load_factor, load_factor)
    return daily_kwh / 24 / load_factor


def _measured(given: HybridInputs[One], tables: Tables, result: CaseResult) -> HourlyLoad:
    """An hour's mean hides its peaks, so the peak is at least a typed load's would be."""
    year = measured_load(tables["load_year"])
    highest, has_demand = year.peak_kw.max(), (year.peak_kw > year.kw).any()
    daily = 24 * float(year.kw.mean())
    peak = highest if has_demand else max(highest, _estimated_peak(given, daily, result))
    load = HourlyLoad(kw=year.kw, peak_kw=float(peak), by_load_factor=bool(peak > highest))
    result.warnings.append(notices.LOAD_FROM_FILE(kwh=round(load.daily_kwh, 2)))
    return load


def _typical(given: HybridInputs[One], tables: Tables, result: CaseResult) -> HourlyLoad:
    weights = floats(given.seasons or np.ones(12))[weather.MONTH_OF_HOUR]
    if not weights.any():
        raise Refusal(notices.NO_SEASON())
    shape = np.tile(_profile(tables["load_profile"]), DAYS_A_YEAR) * weights / weights.mean()
    if (daily := given.daily_load_kwh) is None:
        used = [row for row in tables["appliances"] if row["hours"]]
        daily = sum(row["quantity"] * row["power_w"] * row["hours"] for row in used) / 1000
        peak = sum(row["quantity"] * row["power_w"] for row in used) / 1000
        starting = starting_kw(used)
    else:
        peak = _estimated_peak(given, daily * weights.max() / weights.mean(), result)
        starting = 0
    return HourlyLoad(
        kw=daily * shape,
        peak_kw=float(max(peak, daily * shape.max())),
        by_load_factor=given.daily_load_kwh is not None,
        starting_kw=starting,
    )


def _profile(rows: list[Row]) -> Array:
    weights = {row["hour"]: row["weight"] for row in rows}
    if len(rows) != 24 or len(weights) != 24 or not any(weights.values()):
        raise Refusal(notices.BAD_PROFILE())
    return floats([weights[hour] for hour in range(1, 25)]) / sum(weights.values())
