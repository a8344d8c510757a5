"""The models that a search may use, their prices, and the curves of unit cost against size."""

from dataclasses import dataclass

import numpy as np

from pvsheet.core.errors import Refusal
from pvsheet.core.fields import Row
from pvsheet.models import lifecycle, sizing
from pvsheet.models.arrays import Array, floats
from pvsheet.shared.standalone import notices as shared_notices
from pvsheet.shared.standalone.tables import CATALOGUE_ROWS, CHEMISTRIES
from pvsheet.studies.hybrid import notices
from pvsheet.studies.hybrid.inputs import HybridInputs
from pvsheet.studies.hybrid.tables import BATTERIES, PANELS, TURBINES
from pvsheet.study.declare import Tables
from pvsheet.study.record import One
from pvsheet.study.run import CaseResult

# A search may want this many times the array that just meets the worst month's mean day.
_LARGEST_LIKELY_ARRAY = 2


@dataclass(frozen=True, kw_only=True)
class Equipment:
    """The rows of each catalogue that a design may use."""

    panels: list[Row]
    turbines: list[Row]
    batteries: list[Row]
    cost_tables: dict[str, list[Row]]  # the output tables of the curves fitted to the prices
    # The rest have a value for each battery model.
    voltage: Array  # of the system
    in_series: Array  # batteries in a string
    round_trip: Array
    most_kwp: Array  # the largest array, where another model offers a higher voltage
    # At the nominal voltage, as the method counts: 12.8 V cells are not credited with more.
    string_rated_kwh: Array

    @property
    def string_usable_kwh(self) -> Array:
        return self.string_rated_kwh * column(self.batteries, "depth")


def column(rows: list[Row], key: str) -> Array:
    return np.array([row[key] for row in rows], dtype=float)


def usable_equipment(
    given: HybridInputs[One], tables: Tables, peak_kw: float, likely_kwp: float, result: CaseResult
) -> Equipment:
    """Keep the models that the inputs and the voltage allow. Report any warnings."""
    panels, turbines, batteries = (
        [dict(row) for row in tables[table.key]] for table in (PANELS, TURBINES, BATTERIES)
    )
    if not batteries:
        raise Refusal(shared_notices.EMPTY_CATALOGUE(sheet=BATTERIES.title))
    if not panels and not turbines:
        raise Refusal(notices.NO_SOURCES())
    for table, rows in ((PANELS, panels), (TURBINES, turbines)):
        if not rows:
            result.warnings.append(notices.ONE_SOURCE(sheet=table.title))
    names = {turbine["name"] for turbine in turbines}
    for point in tables["power_curves"]:
        if point["turbine"] not in names:
            raise Refusal(notices.STRAY_CURVE(name=point["turbine"]))
    cost_tables = _fit_curves(panels, turbines, batteries, given.pricing == "curves", result)

    def wanted(name: str | None, rows: list[Row]) -> list[Row]:
        return [row for row in rows if name in (None, row["name"])]

    offered = wanted(given.battery, batteries)
    if given.system_voltage:
        voltage = _typed_voltage(
            given.system_voltage, given.max_current_a, offered, peak_kw, result
        )
    else:
        voltage = _suitable_voltages(given.max_current_a, offered, peak_kw, likely_kwp)
    fitting = [row for row, fits in zip(offered, ~np.isnan(voltage), strict=True) if fits]
    voltage = voltage[~np.isnan(voltage)]
    round_trip = {"lead": given.lead_efficiency, "lithium": given.lithium_efficiency}
    return Equipment(
        panels=wanted(given.panel, panels),
        turbines=wanted(given.turbine, turbines),
        batteries=fitting,
        cost_tables=cost_tables,
        voltage=voltage,
        in_series=sizing.batteries_in_series(voltage, column(fitting, "voltage")),
        round_trip=floats([round_trip[row["chemistry"]] for row in fitting]),
        most_kwp=_most_kwp(given.max_current_a, fitting, voltage),
        string_rated_kwh=voltage * column(fitting, "capacity_ah") / 1000,
    )


def _low_voltage_for(peak_kw: float) -> float:
    """Give the lowest of 12, 24 and 48 V that suits the peak, or else 48 V."""
    needed = sizing.least_voltage(1000 * peak_kw, np.inf)
    return next(voltage for voltage in sizing.BANK_VOLTAGES if voltage >= needed)


def _typed_voltage(
    voltage: float,
    most_amperes: float | None,
    batteries: list[Row],
    peak_kw: float,
    result: CaseResult,
) -> Array:
    """Give that voltage for each model that can make it, and NaN for the others.

    Lithium packs in series above 48 V count only if nothing else makes it, or there is no limit.
    """
    if voltage < _low_voltage_for(peak_kw):
        amperes = round(1000 * peak_kw / voltage)
        result.warnings.append(notices.HIGH_CURRENT(amperes=amperes, voltage=voltage))
    in_series = sizing.batteries_in_series(voltage, column(batteries, "voltage"))
    makes = ~np.isnan(in_series)
    if not makes.any():
        raise Refusal(shared_notices.NO_BATTERY_FITS(voltage=voltage))
    chemistry = [row["chemistry"] for row in batteries]
    buildable = makes & ~sizing.needs_a_rack(voltage, in_series, chemistry)
    return np.where(buildable if most_amperes and buildable.any() else makes, voltage, np.nan)


def _suitable_voltages(
    most_amperes: float | None, batteries: list[Row], peak_kw: float, likely_kwp: float
) -> Array:
    """Give each model the lowest voltage that it makes and that suits the peak, or NaN.

    The lowest gives the shortest strings, and so the finest steps. A chemistry that makes no
    voltage high enough keeps its highest, and is then split into banks.
    """
    usual, limit = floats(sizing.BANK_VOLTAGES), most_amperes or np.inf
    chemistry = np.array([row["chemistry"] for row in batteries])[:, None]
    in_series = sizing.batteries_in_series(usual, column(batteries, "voltage")[:, None])
    makes = ~np.isnan(in_series) & ~sizing.needs_a_rack(usual, in_series, chemistry)
    makes &= usual >= _low_voltage_for(peak_kw)
    if most_amperes is None:
        makes &= usual <= sizing.HIGHEST_LOW_VOLTAGE
    if not makes.any():
        raise Refusal(shared_notices.NO_BATTERY_FITS(voltage=_low_voltage_for(peak_kw)))
    highest = np.where(chemistry == chemistry.T, (makes * usual).max(axis=1), 0).max(axis=1)
    makes &= usual >= np.minimum(sizing.least_voltage(1000 * peak_kw, limit), highest)[:, None]
    lowest = np.where(makes.any(axis=1), usual[makes.argmax(axis=1)], np.nan)
    # A rack of a higher voltage than the largest likely array needs is no system to show a client.
    enough = sizing.least_voltage(1000 * max(peak_kw, _LARGEST_LIKELY_ARRAY * likely_kwp), limit)
    on_offer = lowest[lowest >= max(float(enough), sizing.HIGHEST_LOW_VOLTAGE)]
    ceiling = on_offer.min(initial=np.inf)
    return np.where(lowest <= ceiling, lowest, np.nan)


def _most_kwp(most_amperes: float | None, batteries: list[Row], voltage: Array) -> Array:
    """Leave an array that is too large for a model's voltage to the models of a higher one."""
    chemistry = np.array([row["chemistry"] for row in batteries])
    # Lead is not ruled out by a rack of lithium, nor the reverse: at 48 V, banks can be added.
    replaces = (chemistry[:, None] == chemistry) | (voltage[:, None] < sizing.HIGHEST_LOW_VOLTAGE)
    has_higher = (replaces & (voltage[:, None] < voltage)).any(axis=1)
    return np.where(has_higher, sizing.most_power(voltage, most_amperes or np.inf) / 1000, np.inf)


def _fit_curves(
    panels: list[Row], turbines: list[Row], batteries: list[Row], reprice: bool, result: CaseResult
) -> dict[str, list[Row]]:
    """Fit the cost curves and give their tables. With `reprice`, rows take their curve's price."""
    sized = {
        "panels": [(row["power_wp"], row) for row in panels],
        "turbines": [(row["power_w"], row) for row in turbines],
        **{chemistry.value: [] for chemistry in CHEMISTRIES},
    }
    for row in batteries:
        sized[row["chemistry"]].append((row["voltage"] * row["capacity_ah"] / 1000, row))
    tables: dict[str, list[Row]] = {"cost_curves": []}
    unfitted: list[str] = []
    for part, models in sized.items():
        models.sort(key=lambda model: model[0])
        sizes, rows = [size for size, _ in models], [row for _, row in models]
        fitted = np.full(len(rows), np.nan)
        if len(set(sizes)) > 1:
            curve = lifecycle.fit_cost_curve(sizes, column(rows, "price"))
            tables["cost_curves"].append({"part": part, **vars(curve)})
            fitted = curve.price(sizes)
        else:
            unfitted += [row["name"] for row in rows]
        lines = [
            {
                "model": row["name"],
                "size": size,
                "unit_cost": row["price"] / size,
                "fitted": price / size,
            }
            for size, row, price in zip(sizes, rows, fitted, strict=True)
        ]
        if part in ("panels", "turbines"):
            tables[f"{part.removesuffix('s')}_costs"] = lines[:CATALOGUE_ROWS]
        for row, price in zip(rows, fitted, strict=True):
            if reprice and not np.isnan(price):
                row["price"] = float(price)
    if reprice and unfitted:
        result.warnings.append(notices.NO_CURVE(names=", ".join(unfitted)))
    return tables
