"""Array conventions of the models: cases lead, and time or months run along the last axis."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
# Zero for every case, unit, period and month. It is shared, so it cannot be written to.
NOTHING: Array = np.broadcast_to(0.0, (1, 1, 1, 1))


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float)


def per_case(values: ArrayLike) -> Array:
    """One value a case, given an axis so that it broadcasts against a series."""
    return floats(values)[..., np.newaxis]


def by_case(values: ArrayLike) -> Array:
    """One value or twelve months a case, as (case, unit, period, month)."""
    given = np.atleast_1d(values)
    return given.reshape(len(given), 1, 1, -1)


def ratio(numerator: ArrayLike, denominator: ArrayLike, otherwise: float = np.nan) -> Array:
    """A quotient that is `otherwise` where the denominator is zero."""
    top, bottom = np.broadcast_arrays(floats(numerator), floats(denominator))
    return np.divide(top, bottom, out=np.full(top.shape, float(otherwise)), where=bottom != 0)


def filled(override: ArrayLike, automatic: ArrayLike) -> Array:
    """The override where it is given (not NaN), else the automatic value."""
    given = floats(override)
    return np.where(np.isnan(given), automatic, given)


def summed(*terms: Array) -> Array:
    """Add arrays that broadcast, in place where the shapes allow: a ledger's are large."""
    total: Array = np.zeros(())
    for term in sorted(terms, key=np.size):
        if total.shape == np.broadcast_shapes(total.shape, np.shape(term)):
            total += term
        else:
            total = total + term
    return total


def collapsed(values: Array) -> Array:
    """One case's row where all the cases are alike, which spares repeating the work on it."""
    return values[:1] if (values == values[:1]).all() else values
