"""A system's measured months against its forecast: which look like outages, and how low is low.

Arrays are (case, month), over the months that were measured.
"""

from dataclasses import dataclass

import numpy as np

from pvsheet.models import yield_spread as spread
from pvsheet.models.arrays import Array, floats, per_case, ratio

# A month is an outage when its share of the forecast is three spreads under the system's median.
OUTAGE_BELOW = 1 - 3 * spread.MONTH_TO_MONTH
LEAST_USUAL_SHARE = 0.5  # stands for a lower median, which outages have pulled down themselves
LEAST_COVERAGE = 0.5  # of a month; a dull week would pass for an outage
IMPLAUSIBLE_SHARE = 1.5  # the best measured month gave 1.36, so the size or the unit is wrong


def years_in_service(months: Array, age_years: Array) -> Array:
    """Give a system's age in each month: `age_years` in the last, or more if the months span more.

    `months` count from any origin, in order. Modules age at the end of each whole year.
    """
    return np.maximum((months - months[0]) // 12, per_case(age_years) - (months[-1] - months) // 12)


def outages(measured: Array, forecast: Array, coverage: Array) -> Array:
    """Whether each month fell far below the system's own usual share of the forecast."""
    is_judged = (coverage >= LEAST_COVERAGE) & (forecast > 0)
    shares = ratio(measured, forecast, 0)
    median = np.ma.median(np.ma.masked_where(~is_judged, shares), axis=-1).filled(0)
    return is_judged & (shares < OUTAGE_BELOW * per_case(np.maximum(median, LEAST_USUAL_SHARE)))


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Shares of the forecast that are reached nine times in ten."""

    weather: Array  # by a roof that is just as the forecast supposes
    roofs: Array  # by real roofs, with their shade and dirt


def limits(months: Array | float) -> Limits:
    """The limits for so many months without an outage; they are lower the fewer the months.

    Neighbouring months err alike, since an unknown tilt moves whole seasons. So the months' spread
    is taken to fall in a straight line to nothing at twelve, more slowly than chance would have it.

    >>> limits(np.array([1, 12])).roofs.round(2).tolist() == [spread.MONTH_P90, spread.YEAR_P90]
    True
    """
    count = floats(months)
    seasons = spread.MONTH_TO_MONTH * (12 - np.clip(count, 1, 12)) / 11
    variance = spread.YEAR_TO_YEAR**2 / np.maximum(count / 12, 1) + seasons**2 + spread.SUN_ERROR**2
    return Limits(
        weather=1 - spread.Z90 * np.sqrt(variance),
        roofs=spread.YEAR_MEDIAN * (1 - spread.Z90 * np.sqrt(variance + spread.ROOF_TO_ROOF**2)),
    )
