"""The turn-key price of a system, from a table of quotes."""

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models.arrays import Array, floats


def interpolate_price(size_kwp: ArrayLike, sizes: ArrayLike, prices: ArrayLike) -> Array:
    """Linear between quotes; outside them, the nearest quote's price a kWp. NaN without quotes.

    Quotes may come in any order, and those of the same size are averaged.

    >>> interpolate_price([1, 3, 8], [4, 2], [12_000, 8_000])
    array([ 4000., 10000., 24000.])
    """
    size = floats(size_kwp)
    known, group = np.unique(floats(sizes), return_inverse=True)
    if not known.size:
        return np.full(size.shape, np.nan)
    mean = np.bincount(group, floats(prices)) / np.bincount(group)
    nearest = np.clip(size, known[0], known[-1])
    return np.interp(nearest, known, mean) * size / nearest


def outside_quotes(size_kwp: ArrayLike, sizes: ArrayLike) -> Array:
    size, known = floats(size_kwp), floats(sizes)
    return (size > 0) & ((size < known.min(initial=np.inf)) | (size > known.max(initial=0)))
