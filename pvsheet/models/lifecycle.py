"""What equipment costs over a horizon: one routine for every component of every option.

Money is at today's prices and rates are real. Purchases fall on the day a part wears out, which
need not be a year's end; yearly costs fall at the end of each year.
"""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models.arrays import Array, filled, floats, ratio
from pvsheet.models.errors import ModelError
from pvsheet.models.finance import annuity_factor

# A quotient this close to a whole number is that number: 0.3 / 0.1 needs three units, not four.
ROUNDING_DIGITS = 9


def round_up(quantity: ArrayLike) -> Array:
    return np.ceil(np.round(floats(quantity), ROUNDING_DIGITS)) + 0.0


@dataclass(frozen=True)
class PresentCost:
    """Present values, R$. Salvage is a credit, so it is zero or negative."""

    purchase: Array
    replacement: Array
    salvage: Array
    indirect: Array
    running: Array

    @property
    def equipment(self) -> Array:
        """All but the running costs."""
        return self.purchase + self.replacement + self.salvage + self.indirect

    @property
    def total(self) -> Array:
        return self.equipment + self.running

    def __add__(self, other: "PresentCost") -> "PresentCost":
        return PresentCost(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))


def real_rate(nominal: ArrayLike, inflation: ArrayLike) -> Array:
    """Fisher's equation. 1 / (1 + real rate) is the X of Melo, Oliveira and Vieira (2012)."""
    return (1 + floats(nominal)) / (1 + floats(inflation)) - 1


def replacements(life: ArrayLike, years: ArrayLike, at_most: ArrayLike = np.inf) -> Array:
    """How often a part is bought again. One that wears out as the horizon ends is not.

    >>> replacements([4, 10, 30], 30)
    array([7., 2., 0.])
    """
    if np.any(floats(life) <= 0):
        raise ModelError("life_not_positive")
    return np.minimum(np.maximum(round_up(floats(years) / floats(life)) - 1, 0), floats(at_most))


def life_cycle_cost(
    price: ArrayLike,
    life: ArrayLike,
    years: ArrayLike,
    rate: ArrayLike,
    *,
    yearly_cost: ArrayLike = 0.0,
    replacement_price: ArrayLike = np.nan,
    salvage: ArrayLike = False,
    indirect_rate: ArrayLike = 0.0,
    max_replacements: ArrayLike = np.inf,
) -> PresentCost:
    """Buy now, buy again at each end of life, and pay `yearly_cost` for `years`.

    `replacement_price` is `price` unless given. With `salvage`, the last unit bought is credited
    with the unused share of its life. `indirect_rate` adds to every purchase, not to salvage.

    >>> round(float(life_cycle_cost(770, 10, 30, real_rate(0.10, 0.045)).total), 2)
    1507.06
    """
    first, span, horizon, growth = floats(price), floats(life), floats(years), 1 + floats(rate)
    again = filled(replacement_price, first)
    count = replacements(span, horizon, max_replacements)
    # Replacements are an annuity whose period is the part's life.
    period_rate = growth ** np.minimum(span, horizon) - 1
    replacement = again * annuity_factor(period_rate, count)
    unused = np.maximum(count + 1 - horizon / span, 0)
    credit = np.where(count > 0, again, first) * unused * growth**-horizon
    return PresentCost(
        *np.broadcast_arrays(
            first,
            replacement,
            np.where(salvage, 0.0 - credit, 0.0),
            floats(indirect_rate) * (first + replacement),
            floats(yearly_cost) * annuity_factor(rate, horizon),
        )
    )


def break_even_km(
    stand_alone_cost: ArrayLike, grid_cost: ArrayLike, line_cost_per_km: ArrayLike, homes: ArrayLike
) -> Array:
    """The length of line at which the grid costs as much as a system for every home.

    The first two costs are a home's, over the horizon; the line is shared. Zero means that the
    stand-alone system is cheaper even beside the grid.

    >>> round(float(break_even_km(68_278.86, 1_319 + 6_480, 11_749, 5)), 2)
    25.74
    """
    margin = np.maximum(floats(stand_alone_cost) - floats(grid_cost), 0)
    return ratio(floats(homes) * margin, line_cost_per_km)


@dataclass(frozen=True)
class CostCurve:
    """Unit cost = coefficient × size ^ exponent. An exponent below 0 is an economy of scale."""

    coefficient: float
    exponent: float
    r_squared: float  # of the logarithms; NaN where every unit cost is the same

    def price(self, size: ArrayLike) -> Array:
        return self.coefficient * floats(size) ** (1 + self.exponent)


def fit_cost_curve(sizes: ArrayLike, prices: ArrayLike) -> CostCurve:
    """Least squares on the logarithms of size and of price / size."""
    size, price = floats(sizes), floats(prices)
    if np.any(size <= 0) or np.any(price <= 0):
        raise ModelError("curve_needs_positive_values")
    if len(np.unique(size)) < 2:
        raise ModelError("curve_needs_two_sizes")
    x, y = np.log(size), np.log(price / size)
    exponent, intercept = np.polyfit(x, y, 1)
    residual = np.sum((y - intercept - exponent * x) ** 2)
    explained = 1 - residual / np.sum((y - y.mean()) ** 2) if np.ptp(y) > 1e-12 else np.nan
    return CostCurve(float(np.exp(intercept)), float(exponent), float(explained))
