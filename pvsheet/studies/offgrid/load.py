"""A home's daily load, its peak, and the surge as a motor starts."""

from dataclasses import dataclass

import numpy as np

from pvsheet.models import sizing
from pvsheet.models.arrays import Array, filled
from pvsheet.shared.standalone import notices as shared_notices
from pvsheet.shared.standalone.costing import DAYS_A_YEAR
from pvsheet.shared.standalone.tables import starting_kw
from pvsheet.studies.offgrid import notices
from pvsheet.studies.offgrid.inputs import OffgridInputs
from pvsheet.study.declare import Tables
from pvsheet.study.record import Many
from pvsheet.study.run import BatchResult, look_up, take


@dataclass(frozen=True, kw_only=True)
class DailyLoad:
    daily_kwh: Array
    peak_kw: Array
    surge_kw: Array
    efficiency: Array  # conversion × wiring × battery

    def corrected_ah(self, voltage: Array) -> Array:
        return sizing.corrected_load(1000 * self.daily_kwh, voltage, self.efficiency)

    @property
    def yearly_kwh(self) -> Array:
        return self.daily_kwh * DAYS_A_YEAR


def read_load(cases: OffgridInputs[Many], tables: Tables, result: BatchResult) -> DailyLoad:
    """Take the load from the typed figure, else the SIGFI class, else the appliances."""
    appliances, classes = tables["appliances"], tables["sigfi"]
    listed_wh = sum(row["quantity"] * row["power_w"] * row["hours"] for row in appliances)
    listed_w = sum(row["quantity"] * row["power_w"] for row in appliances if row["hours"])
    row = look_up(classes, "name", cases.sigfi_class)
    typed = cases.daily_load_kwh
    daily = filled(typed, take(classes, "daily_wh", row, listed_wh) / 1000)
    load_factor = filled(cases.load_factor, sizing.usual_load_factor(daily))
    estimated = typed / 24 / load_factor
    usual = filled(estimated, take(classes, "power_w", row, listed_w) / 1000)
    motor = cases.motor_kw
    peak = filled(cases.peak_kw, np.maximum(usual, motor))
    # One motor starts at a time, while everything else runs.
    starting = np.maximum(
        motor * (cases.motor_start_factor - 1),
        (np.isnan(typed) & (row < 0)) * starting_kw(appliances),
    )
    result.flag(notices.NO_LOAD, daily == 0)
    result.flag(shared_notices.LOW_PEAK, 24 * cases.peak_kw < daily)
    result.flag(notices.MOTOR_ABOVE_PEAK, motor > peak)
    result.flag(
        shared_notices.HIGH_PEAK, daily / 24 < shared_notices.LEAST_LOAD_FACTOR * cases.peak_kw
    )
    guessed = np.isnan(cases.peak_kw) & np.isnan(cases.load_factor)
    is_large = estimated > shared_notices.LARGEST_HOME_KW
    result.flag(shared_notices.PEAK_GUESSED, guessed & is_large, kw=np.floor(peak + 0.5))
    result.flag(notices.CLASS_UNUSED, (row >= 0) & ~np.isnan(typed))
    short = cases.autonomy_days < notices.SIGFI_AUTONOMY_DAYS
    result.flag(notices.SHORT_FOR_SIGFI, (row >= 0) & short)
    result.use(OffgridInputs.daily_load_kwh, daily)
    result.use(OffgridInputs.peak_kw, peak)
    result.use(OffgridInputs.load_factor, load_factor)
    result.use(OffgridInputs.sigfi_class, cases.sigfi_class)
    efficiency = cases.inverter_efficiency * cases.wiring_efficiency * cases.battery_efficiency
    return DailyLoad(daily_kwh=daily, peak_kw=peak, surge_kw=peak + starting, efficiency=efficiency)
