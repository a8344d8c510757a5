"""How much of a month's generation is used on the spot, from the mean day's 24 clock hours.

The model is small enough for plain formulas. docs/validation.md compares it with hourly PySAM.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models import solar
from pvsheet.models.arrays import Array, floats, per_case, ratio

# Three kinds of day, from dull to bright: how often each comes, and how many spreads it lies
# from the mean day.
KINDS_OF_DAY = ((0.2, -1.8), (0.4, 0.0), (0.4, 0.9))
CLEAR_MONTH = 0.75  # the clearness at which all days are alike
SPREAD_LIMITS = (0.05, 0.55)  # a wider one would give a dull day less than no sun
# With a yield but no place, the sun is that of central Brazil.
FALLBACK_LATITUDE, FALLBACK_CLEARNESS = -15.0, 0.55
HOURS = np.arange(24)


@dataclass(frozen=True, kw_only=True)
class MeanDay:
    """Each month's mean day. The last two axes are month and clock hour."""

    sun: Array  # each hour's share of the day's generation
    load: Array  # each hour's share of the day's consumption
    spread: Array  # how far the month's days lie from their mean; one value a month

    def direct_use(self, generation_kwh: Array, consumption_kwh: Array) -> Array:
        """kWh used on the spot in each month, from each month's kWh.

        With spread s it is Σ weight × min((1 + step × s) × generation, load), over the clock
        hours and `KINDS_OF_DAY`.
        """
        load, used = per_case(consumption_kwh) * self.load, floats(0)
        for weight, step in KINDS_OF_DAY:
            generated = per_case(generation_kwh * (1 + step * self.spread)) * self.sun
            used = used + weight * np.einsum("...h->...", np.minimum(generated, load))
        return used

    def clipped(self, hourly_kwh: Array, ac_kw: Array) -> Array:
        """The part of each month's and clock hour's kWh that is above the inverters' power.

        It is Σ weight × max((1 + step × s) × generation − kW × days, 0); zero where kW is NaN.
        """
        most, swing = ac_kw * per_case(solar.DAYS_IN_MONTH), per_case(self.spread) * hourly_kwh
        above = [
            weight * np.fmax(hourly_kwh + step * swing - most, 0) for weight, step in KINDS_OF_DAY
        ]
        return np.add.reduce(above)

    def with_load(self, own_kwh: Array, added_kwh: Array, by_hour: Array) -> "MeanDay":
        """Add to each month's `own_kwh` its `added_kwh`, whose hourly shares are `by_hour`."""
        added = per_case(ratio(added_kwh, own_kwh + added_kwh, 0))
        return replace(self, load=self.load * (1 - added) + by_hour * added)

    def share(self, generation_kwh: Array, consumption_kwh: Array) -> Array:
        """The share of each month's generation that is used on the spot."""
        return ratio(self.direct_use(generation_kwh, consumption_kwh), generation_kwh, 0)


def spread_of_days(clearness: ArrayLike) -> Array:
    """s = 0.75 − KT, within its limits: a cloudy month's days differ more than a clear one's."""
    return np.clip(CLEAR_MONTH - floats(clearness), *SPREAD_LIMITS)


def equation_of_time(day: ArrayLike = solar.MEAN_DAYS) -> Array:
    """Minutes by which the sun is ahead of the mean sun: 9.87 sin 2B − 7.53 cos B − 1.5 sin B.

    B = 360° (day − 81) / 364.

    >>> equation_of_time([45, 307]).round()
    array([-15.,  16.])
    """
    angle = 2 * np.pi * (floats(day) - 81) / 364
    return 9.87 * np.sin(2 * angle) - 7.53 * np.cos(angle) - 1.5 * np.sin(angle)


def sun_by_hour(
    latitude: ArrayLike,
    east_of_meridian: ArrayLike,
    tilt: ArrayLike,
    azimuth: ArrayLike,
    clearness: ArrayLike,
    albedo: ArrayLike = 0.2,
) -> Array:
    """Each clock hour's share of the mean day's irradiation on the plane, by (month, hour).

    `east_of_meridian` is the longitude less 15° for each hour of the time zone. At the middle of
    an hour the hour angle is 15° (hour + 0.5 − 12) + east_of_meridian + equation of time / 4. The
    sky is that of `solar.plane_irradiation`, and an hour counts for its part between sunrise and
    sunset.
    """
    noon = per_case(east_of_meridian) + equation_of_time() / 4
    hour = np.radians(per_case(noon) + 15 * (HOURS - 11.5))
    sunset_deg = solar.sunset_angle(latitude)
    sunset = per_case(np.radians(sunset_deg))
    sun = solar.sun_on_plane(latitude, tilt, azimuth, hour)
    diffuse = solar.diffuse_share(clearness, sunset_deg)
    even = per_case(diffuse * (1 - np.minimum(floats(clearness) * (1 - diffuse), 1)))
    cosine = per_case(np.cos(np.radians(per_case(tilt))))
    ground = sun.peaking * per_case(per_case(albedo)) * (1 - cosine)
    scattered = np.maximum(sun.height, 0) * (even * (1 + cosine) + ground) / 2
    daylight = np.clip((sunset - np.abs(hour)) / np.radians(15) + 0.5, 0, 1)
    weight = daylight * np.maximum(sun.peaking - even, 0) * sun.incidence + scattered
    return ratio(weight, weight.sum(-1, keepdims=True), 0)
