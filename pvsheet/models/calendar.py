"""The days that have a peak period, and the months of a project's life."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from pvsheet.models.arrays import Array, collapsed

PEAK_HOURS = 3  # the length of the peak period: REN 1.000 art. 2 XXXVIII
_FIXED_HOLIDAYS = ((1, 1), (4, 21), (5, 1), (9, 7), (10, 12), (11, 2), (11, 15), (12, 25))
_DAYS_FROM_EASTER = (-47, -2, 60)  # Carnival Tuesday, Good Friday and Corpus Christi
_FIRST_YEAR_OF_20_NOVEMBER = 2024  # REN 1.101 added it


def easter(year: int) -> date:
    """Return Easter Sunday, by the Gregorian rule (Meeus, Astronomical Algorithms, chapter 8)."""
    cycle, (century, in_century) = year % 19, divmod(year, 100)
    lunar = (century - (century + 8) // 25 + 1) // 3
    full_moon = (19 * cycle + century - century // 4 - lunar + 15) % 30
    to_sunday = (32 + 2 * (century % 4) + 2 * (in_century // 4) - full_moon - in_century % 4) % 7
    weeks_back = (cycle + 11 * full_moon + 22 * to_sunday) // 451
    return date(year, 3, 22) + timedelta(days=full_moon + to_sunday - 7 * weeks_back)


def holidays(year: int) -> list[date]:
    """Return the year's holidays that have no peak period (REN 1.000 art. 2 XXXVIII), in order."""
    days = {date(year, month, day) for month, day in _FIXED_HOLIDAYS}
    days |= {easter(year) + timedelta(days=offset) for offset in _DAYS_FROM_EASTER}
    if year >= _FIRST_YEAR_OF_20_NOVEMBER:
        days.add(date(year, 11, 20))
    return sorted(days)


def is_working_day(times: Array) -> Array:
    """Tell, for each `datetime64`, whether its day has a peak period: no weekend and no holiday."""
    days = times.astype("datetime64[D]")
    years = np.unique(days.astype("datetime64[Y]")).astype(int) + 1970
    return np.is_busday(days, holidays=[day for year in years.tolist() for day in holidays(year)])


@dataclass(frozen=True, kw_only=True, eq=False)
class Calendar:
    """The months of a project's life, for arrays of (case, unit, period, month).

    All cases run to the longest horizon; `active` tells the months that count for each.
    """

    start_year: Array
    start_month: Array  # 1 to 12
    horizon_years: Array

    @cached_property
    def years(self) -> int:
        return int(self.horizon_years.max())

    @cached_property
    def month(self) -> Array:
        """1, 2, … from the start of generation."""
        return np.arange(1, 12 * self.years + 1)

    @cached_property
    def active(self) -> Array:
        return self.month <= 12 * collapsed(self.horizon_years)

    @cached_property
    def _since_january(self) -> Array:
        return collapsed(self.start_month).astype(int) - 2 + self.month

    @cached_property
    def year(self) -> Array:
        """The calendar year of each month."""
        return collapsed(self.start_year).astype(int) + self._since_january // 12

    def repeated(self, twelve: Array) -> Array:
        """January to December, as the months come from the start on."""
        first_year = np.take_along_axis(twelve, self._since_january[..., :12] % 12, axis=-1)
        return np.tile(first_year, self.years)

    def compounded(self, factor: Array) -> Array:
        """`factor` to the power of the whole years since the start."""
        return np.repeat(collapsed(factor) ** np.arange(self.years), 12, axis=-1)

    def ends_a_life(self, life_years: Array) -> Array:
        """The months in which equipment is bought again, which the horizon's last never is."""
        worn_out = self.month % (12 * collapsed(life_years).astype(int)) == 0
        return worn_out & (self.month < 12 * collapsed(self.horizon_years))

    def within_horizon(self, monthly: Array) -> Array:
        return monthly if self.active.all() else monthly * self.active
