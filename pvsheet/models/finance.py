"""Discounted cash flow.

Series run along the last axis, and their first element is period 0, which is not discounted.
The spreadsheet function NPV differs: it puts its first cell in period 1.
Rates are effective, per period. A result that does not exist is NaN.
"""

import numpy as np
import numpy_financial as npf
from numpy.typing import ArrayLike

from pvsheet.models.arrays import Array, floats, per_case, ratio

# Money is summed in floats, so a balance this small beside the flows counts as zero.
_ROUNDING = 1e-12
_STRIDE = 16
# Roots are bracketed on log(1 + rate), densely near zero, from -99.9999% to about 10^8 %.
_LOG_GRID = 1e-3 * np.sinh(np.linspace(-1, 1, 241) * np.arcsinh(14 / 1e-3))
_FINE_LOG_GRID = 1e-2 * np.sinh(np.linspace(-1, 1, 8001) * np.arcsinh(14 / 1e-2))


def monthly_rate(annual: ArrayLike) -> Array:
    """(1 + annual)^(1/12) − 1."""
    return np.expm1(np.log1p(floats(annual)) / 12)


def annual_rate(monthly: ArrayLike) -> Array:
    """(1 + monthly)^12 − 1."""
    return np.expm1(np.log1p(floats(monthly)) * 12)


def discount_factors(rate: ArrayLike, periods: int, first: ArrayLike = 0) -> Array:
    """(1 + rate)^-t for `periods` values of t, from `first` on."""
    force, start = np.broadcast_arrays(-np.log1p(per_case(rate)), per_case(first))
    if periods <= 4 * _STRIDE:
        return np.exp(force * (start + np.arange(periods)))
    # A product of two short tables takes a tenth of the exponentials.
    coarse = np.exp(force * (start + np.arange(0, periods, _STRIDE)))
    fine = np.exp(force * np.arange(_STRIDE))
    table = np.einsum("...b,...p->...bp", coarse, fine)
    return table.reshape(*force.shape[:-1], coarse.shape[-1] * _STRIDE)[..., :periods]


def npv(rate: ArrayLike, flows: ArrayLike) -> Array:
    """Net present value: Σ flows[t] / (1 + rate)^t.

    >>> round(float(npv(0.10, [-500_000, 200_000, 300_000, 200_000])), 2)
    80015.03
    """
    series = floats(flows)
    return np.einsum("...t,...t->...", series, discount_factors(rate, series.shape[-1]))


def specific_npv(rate: ArrayLike, flows: ArrayLike) -> Array:
    """NPV for each unit invested in period 0."""
    return ratio(npv(rate, flows), np.maximum(-floats(flows)[..., 0], 0))


def payback(rate: ArrayLike, flows: ArrayLike) -> Array:
    """Periods until the discounted balance stops being negative for good, interpolated.

    A rate of 0 gives the simple payback.

    >>> float(payback(0, [-100, 60, 60, -50, 40, 40]))
    3.75
    """
    series = floats(flows)
    return simple_payback(series * discount_factors(rate, series.shape[-1]))


def simple_payback(present: Array) -> Array:
    """The payback of flows that are discounted already, or are not to be."""
    periods, balance = present.shape[-1], np.cumsum(present, axis=-1)
    largest = np.maximum(present.max(axis=-1), -present.min(axis=-1))
    owing = balance < -_ROUNDING * per_case(largest)
    last = periods - 1 - np.argmax(owing[..., ::-1], axis=-1)
    debt = np.take_along_axis(balance, last[..., None], -1)[..., 0]
    step = np.take_along_axis(present, np.minimum(last + 1, periods - 1)[..., None], -1)[..., 0]
    crossing = np.where(owing[..., -1], np.nan, last + np.minimum(ratio(-debt, step), 1))
    return np.where(np.isnan(balance[..., -1]), np.nan, np.where(owing.any(axis=-1), crossing, 0))


def lcoe(rate: ArrayLike, costs: ArrayLike, energy: ArrayLike) -> Array:
    """Levelised cost of energy: present value of costs over present value of energy.

    >>> round(float(lcoe(0.06, [20_000], [0] + [6_000] * 25)), 6)
    0.260756
    """
    return ratio(npv(rate, costs), npv(rate, energy))


def annuity_factor(rate: ArrayLike, periods: ArrayLike) -> Array:
    """Present value of 1 paid at the end of each period; `periods` at rate 0."""
    rates = floats(rate)
    # Below this, (1 + rate) loses the rate's digits and the closed form returns noise.
    rates = np.where(np.abs(rates) < 1e-9, 0.0, rates)
    with np.errstate(invalid="ignore", divide="ignore"):
        return floats(npf.pv(rates, floats(periods), -1.0))


def capital_recovery_factor(rate: ArrayLike, periods: ArrayLike) -> Array:
    """The level payment that repays 1: x(1 + x)^n / ((1 + x)^n - 1)."""
    return ratio(1.0, annuity_factor(rate, periods))


def yearly_cashflows(
    investment: ArrayLike,
    energy_kwh: ArrayLike,
    tariff: ArrayLike,
    degradation: ArrayLike,
    om_cost: ArrayLike,
    years: ArrayLike,
) -> Array:
    """-investment, then energy × (1 - degradation)^(t - 1) × tariff - O&M for t = 1 … years.

    Cases with fewer years than the longest end in zeros.
    """
    year = np.arange(int(np.max(floats(years))) + 1)
    energy = per_case(energy_kwh) * (1 - per_case(degradation)) ** np.maximum(year - 1, 0)
    savings = np.where(year <= per_case(years), energy * per_case(tariff) - per_case(om_cost), 0)
    return np.where(year == 0, -per_case(investment), savings)


def irr(flows: ArrayLike) -> Array:
    """The rate at which NPV is zero; NaN where there is none.

    Of several roots it gives the lowest that is not negative, else the one nearest zero.

    >>> round(float(irr([-50, -100, 600, 300, -100])), 9)
    1.854417828
    """
    return irr_with_count(flows)[0]


def irr_with_count(flows: ArrayLike, rates: ArrayLike | None = None) -> tuple[Array, Array]:
    """The IRR, and how many roots were found.

    `rates`, ascending and including 0, are where to look for changes of sign; by default
    everywhere, with a closer look at series that may have more roots than were found.
    """
    series = floats(flows)
    rows = series.reshape(-1, series.shape[-1])
    if rates is not None:
        root, count = _search(rows, np.log1p(floats(rates)))
    else:
        root, count = _search(rows, _LOG_GRID)
        for row in np.flatnonzero(_sign_changes(rows) > count):
            trimmed = np.trim_zeros(rows[row])[None]
            root[row : row + 1], count[row : row + 1] = _search(trimmed, _FINE_LOG_GRID)
    return np.expm1(root).reshape(series.shape[:-1]), count.reshape(series.shape[:-1])


def _sign_changes(rows: Array) -> Array:
    signs = _carry_signs(np.sign(rows))
    return (signs[:, 1:] * signs[:, :-1] < 0).sum(axis=1)


def _carry_signs(signs: Array) -> Array:
    """Each zero takes the sign before it."""
    latest = np.maximum.accumulate(np.where(signs != 0, np.arange(signs.shape[1]), 0), axis=1)
    return np.take_along_axis(signs, latest, axis=1)


def _search(rows: Array, grid: Array) -> tuple[Array, Array]:
    """The chosen root of each row as log(1 + rate), and the number of brackets."""
    exponents = -np.arange(rows.shape[1])[:, None] * grid
    # Scaling each rate's factors to at most 1 keeps the sign of NPV and avoids overflow.
    signs = np.sign(rows @ np.exp(exponents - exponents.max(axis=0)))
    if not signs.all():
        signs = _carry_signs(signs)
    crossing = signs[:, :-1] * signs[:, 1:] < 0
    lows = grid[:-1]
    preference = np.where(lows >= 0, lows, grid[-1] - lows)
    chosen = np.where(crossing, preference, np.inf).argmin(axis=1)
    count = crossing.sum(axis=1)
    root = np.full(len(rows), np.nan)
    for negative in (False, True):
        group = np.flatnonzero((count > 0) & ((lows[chosen] < 0) == negative))
        if group.size:
            low, high = grid[chosen[group]], grid[chosen[group] + 1]
            low_sign = signs[group, chosen[group]]
            # Written in whichever of 1 + rate and its inverse is below 1, NPV cannot overflow.
            if negative:
                x = _polynomial_root(rows[group, ::-1], np.exp(low), np.exp(high), low_sign)
                root[group] = np.log(x)
            else:
                x = _polynomial_root(rows[group], np.exp(-high), np.exp(-low), -low_sign)
                root[group] = -np.log(x)
    return root, count


def _polynomial_root(coefficients: Array, low: Array, high: Array, low_sign: Array) -> Array:
    """Newton's method kept inside [low, high]; a row a polynomial, lowest power first."""
    padded = np.pad(coefficients, ((0, 0), (0, -coefficients.shape[1] % _STRIDE)))
    blocks = padded.reshape(len(padded), -1, _STRIDE)
    x = (low + high) / 2
    moving = np.ones(x.shape, dtype=bool)
    for attempt in range(100):
        value, slope = _value_and_slope(blocks, x)
        below = np.sign(value) == low_sign
        low, high = np.where(below, x, low), np.where(below, high, x)
        newton = x - ratio(value, slope)
        trusted = (newton >= low) & (newton <= high) & (attempt < 30)
        following = np.where(value == 0, x, np.where(trusted, newton, (low + high) / 2))
        # A settled case stops, so its root does not depend on the cases beside it.
        step = np.where(moving, following - x, 0)
        x = x + step
        # Newton's error is of the order of its last step squared.
        moving &= np.abs(step) > np.where(trusted, 1e-10, 1e-14) * x
        if not moving.any():
            break
    return x


def _value_and_slope(blocks: Array, x: Array) -> tuple[Array, Array]:
    """Of polynomials by (row, block, power within it), whose powers take two short tables."""
    within, starts = floats(range(_STRIDE)), _STRIDE * floats(range(blocks.shape[1]))
    fine, coarse = (np.exp(per_case(np.log(x)) * powers) for powers in (within, starts))
    by_block = np.einsum("rbp,rp->rb", blocks, fine) * coarse
    by_power = np.einsum("rbp,rb->rp", blocks, coarse) * fine
    weighted = np.einsum("rb,b->r", by_block, starts) + np.einsum("rp,p->r", by_power, within)
    return np.einsum("rb->r", by_block), weighted / x
