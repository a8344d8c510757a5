"""Net metering: which kWh from the grid are offset by injection, and the bank of credits."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models.arrays import NOTHING, Array, floats, ratio
from pvsheet.models.billing.tariff import Rules, Tariff

ROUNDING_KWH = 1e-9
WHOLE_ROUNDING = 1e-6  # this far under a whole kWh is still that kWh


@dataclass(frozen=True, kw_only=True)
class Credits:
    """kWh, a month along the last axis."""

    compensated: Array  # from the month's own injection and from the bank
    made: Array
    lapsed: Array
    bank: Array  # at the month's end
    received: Array | None = None  # each unit's part of the generating unit's surplus
    charge: Array | float = 0.0  # R$ of Fio B on each compensated kWh, at today's prices


NO_CREDITS = Credits(compensated=NOTHING, made=NOTHING, lapsed=NOTHING, bank=NOTHING)


def compensable_kwh(tariff: Tariff, rules: Rules, grid_kwh: Array, fio_b_charge: Array) -> Array:
    """The most kWh that credits may offset without taking the bill under its floor.

    With C kWh from the grid, a minimum of M kWh, a price t and f charged on a compensated kWh,
    it is (C − M) t / (t − f) under the money floor (art. 655-I) and C − M under the kWh floor.
    """
    price, priced = tariff.price, tariff.priced_kwh(grid_kwh)
    stretch = ratio(price, np.maximum(price - fio_b_charge, 0), 0)
    limit = (priced - tariff.minimum_kwh) * np.where(rules.floor == "money", stretch, 1)
    if np.any(rules.whole_kwh):
        whole = np.floor(limit + WHOLE_ROUNDING)
        limit = np.where(rules.whole_kwh & (limit < priced), whole, limit)
    return np.minimum(np.maximum(limit, 0), priced)


def use_lots(
    tariff: Tariff, rules: Rules, grid_kwh: Array, lots_kwh: Array, charges: Array
) -> tuple[Array, Array]:
    """Compensated kWh and their mean Fio B charge, from lots of credit used in order."""
    used = cost = np.zeros(np.shape(grid_kwh))
    for lot, charge in zip(np.moveaxis(lots_kwh, -1, 0), np.moveaxis(charges, -1, 0), strict=True):
        # Under the money floor, Fio B already charged counts towards the minimum.
        credited = np.where(rules.floor == "money", ratio(cost, tariff.price, 0), 0)
        room = compensable_kwh(tariff, rules, grid_kwh - used + credited, charge)
        taken = np.minimum(np.minimum(lot, room), grid_kwh - used)
        used, cost = used + taken, cost + taken * charge
    return used, ratio(cost, used, 0)


def run_credits(
    injected: ArrayLike, compensable: ArrayLike, life: ArrayLike = 60, opening: ArrayLike = 0
) -> Credits:
    """Month by month: own injection first, then the oldest credits (Lei 14.300 art. 13).

    A credit made in month m is usable through month m + `life`. Each series has its own bank,
    which starts with `opening` kWh made in month 0.

    >>> run_credits([100, 0, 0], [0, 70, 70]).compensated
    array([ 0., 70., 30.])
    """
    surplus = floats(injected) - floats(compensable)
    made = np.maximum(surplus, 0)
    # The months lead from here on, so that each step works on one row of memory.
    change, alive = (
        np.ascontiguousarray(np.moveaxis(kwh, -1, 0)).reshape(surplus.shape[-1], -1)
        for kwh in (surplus, made_within(made, life, opening))
    )
    held, banks = np.empty(change.shape), np.empty((len(change) + 1, change.shape[1]))
    banks[0] = np.broadcast_to(opening, surplus.shape)[..., 0].ravel()
    for month in range(len(change)):
        np.maximum(banks[month] + change[month], 0, out=held[month])
        np.minimum(held[month], alive[month], out=banks[month + 1])
    lapsed = held - banks[1:]
    np.putmask(lapsed, lapsed <= ROUNDING_KWH, 0)
    before, closing, lapsed = (
        kwh.T.reshape(surplus.shape) for kwh in (banks[:-1], banks[1:], lapsed)
    )
    return Credits(
        compensated=np.minimum(floats(injected) + before, compensable),
        made=made,
        lapsed=lapsed,
        bank=closing,
    )


def made_within(made: Array, life: ArrayLike, opening: ArrayLike = 0) -> Array:
    """The kWh made in the last `life` months: used oldest first, a bank can hold no more."""
    total = np.cumsum(made, axis=-1)
    alive, lives = total.copy(), np.asarray(life, int)
    for months in set(lives.ravel().tolist()):
        np.subtract(
            total[..., months:],
            total[..., :-months],
            out=alive[..., months:],
            where=lives == months,
        )
    if np.any(opening):
        alive = alive + floats(opening) * (np.arange(1, made.shape[-1] + 1) < lives)
    return alive


def share_from_opening(credits: Credits, opening: Array) -> Array:
    """Of each unit's compensated kWh in each month, the share that its opening credits cover."""
    bank, made, lapsed, compensated = (
        kwh.sum(axis=-2, keepdims=True)
        for kwh in (credits.bank, credits.made, credits.lapsed, credits.compensated)
    )
    first = np.broadcast_to(opening, (*bank.shape[:-1], 1))
    before = np.concatenate([first, bank[..., :-1]], axis=-1)
    left = np.maximum(before - (np.cumsum(made, axis=-1) - made), 0)  # the oldest go first
    drawn = np.clip(before + made - lapsed - bank, 0, left)
    return np.minimum(ratio(drawn, compensated, 0), 1)
