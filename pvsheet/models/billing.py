"""A low-voltage (group B) electricity bill with net metering. Prices are R$/kWh before tax."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models.arrays import Array, floats, ratio

# At the money floor the charges equal the minimum, but for rounding.
FLOOR_ROUNDING = 1e-7


def tariff_with_taxes(
    price: ArrayLike, pis_cofins: ArrayLike, icms: ArrayLike, combined: ArrayLike = False
) -> Array:
    """Today's bills cascade the taxes; the older `combined` form adds their rates.

    >>> round(float(tariff_with_taxes(0.699, 0.056, 0.31, combined=True)), 6)
    1.102524
    """
    federal, state = floats(pis_cofins), floats(icms)
    return floats(price) / np.where(combined, 1 - federal - state, (1 - federal) * (1 - state))


@dataclass(frozen=True)
class Icms:
    """Rates from the lowest band up; `limits` are the kWh at which each gives way to the next.

    By block, each kWh pays its own band's rate; otherwise the band that the metered kWh reach
    sets the rate of the whole bill.
    """

    rates: tuple[Array, ...]
    limits: tuple[Array, ...] = ()
    by_block: Array | bool = True

    def _steps(self) -> list[tuple[Array, Array, Array]]:
        steps = zip(self.limits, self.rates, self.rates[1:], strict=False)
        return [step for step in steps if np.any(step[1] != step[2])]

    def gross_up(self, metered_kwh: Array) -> Array:
        """1 / (1 - rate) for the bill's first kWh."""
        factor = 1 / (1 - self.rates[0])
        for limit, below, above in self._steps():
            rise = np.where(self.by_block, 0, 1 / (1 - above) - 1 / (1 - below))
            factor = factor + rise * (metered_kwh > limit)
        return factor

    def grossed_kwh(self, kwh: Array, gross_up: Array) -> Array:
        """The bill's first `kwh`, each over (1 - its rate)."""
        total = kwh * gross_up
        for limit, below, above in self._steps() if np.any(self.by_block) else ():
            rise = np.where(self.by_block, 1 / (1 - above) - 1 / (1 - below), 0)
            total = total + rise * np.maximum(kwh - limit, 0)
        return total

    def mean_rate(self, metered_kwh: Array) -> Array:
        """The one rate that yields the same tax on a bill without solar."""
        gross_up = self.gross_up(metered_kwh)
        kwh = np.maximum(metered_kwh, 1)
        return 1 - kwh / self.grossed_kwh(kwh, gross_up)


@dataclass(frozen=True)
class Tariff:
    """The switches are readings of the rules on which distributors differ."""

    minimum_kwh: Array  # REN 1.000/2021 art. 291
    te: Array
    tusd: Array
    flag: Array
    pis_cofins: Array
    icms: Icms
    money_floor: Array | bool = True  # REN art. 655-I; else compensation stops at the minimum kWh
    icms_on_tusd: Array | bool = False  # of compensated kWh
    icms_on_te_and_flag: Array | bool = False  # likewise
    pis_on_fio_b: Array | bool = False
    always_tax_minimum: Array | bool = False

    @property
    def price(self) -> Array:
        return self.te + self.tusd + self.flag


def compensable_kwh(tariff: Tariff, grid_kwh: Array, fio_b_charge: Array) -> Array:
    """The most that credits may offset without taking the bill under its floor."""
    price = tariff.price
    stretch = ratio(price, np.maximum(price - fio_b_charge, 0), 0)
    limit = (grid_kwh - tariff.minimum_kwh) * np.where(tariff.money_floor, stretch, 1)
    return np.clip(limit, 0, grid_kwh)


def bill(
    tariff: Tariff, grid_kwh: Array, compensated_kwh: ArrayLike = 0, fio_b_charge: ArrayLike = 0
) -> Array:
    """One month in R$, without the lighting fee. Compensated kWh fill the lowest ICMS blocks."""
    compensated, price, federal = floats(compensated_kwh), tariff.price, 1 - tariff.pis_cofins
    billed = grid_kwh - compensated
    gross_up = tariff.icms.gross_up(grid_kwh)
    grossed = tariff.icms.grossed_kwh(compensated, gross_up)
    energy = price * (tariff.icms.grossed_kwh(grid_kwh, gross_up) - grossed) / federal

    fio_b = compensated * floats(fio_b_charge)
    taxed = tariff.icms_on_tusd * tariff.tusd
    taxed = taxed + tariff.icms_on_te_and_flag * (tariff.te + tariff.flag)
    on_compensated = fio_b / np.where(tariff.pis_on_fio_b, federal, 1)
    on_compensated = on_compensated + taxed * (grossed - compensated) / federal

    below_minimum = (tariff.minimum_kwh - billed) * price
    shortfall = below_minimum - fio_b
    is_taxed = (shortfall >= -FLOOR_ROUNDING) | tariff.always_tax_minimum
    minimum_tax = is_taxed * np.maximum(below_minimum, 0) * (gross_up / federal - 1)
    return energy + on_compensated + np.maximum(shortfall, 0) + minimum_tax


def use_lots(
    tariff: Tariff, grid_kwh: Array, lots_kwh: Array, charges: Array
) -> tuple[Array, Array]:
    """Compensated kWh and their mean Fio B charge, from lots of credit used in order."""
    used = cost = np.zeros(np.shape(grid_kwh))
    for lot, charge in zip(np.moveaxis(lots_kwh, -1, 0), np.moveaxis(charges, -1, 0), strict=True):
        # Under the money floor, Fio B already charged counts towards the minimum.
        credited = np.where(tariff.money_floor, ratio(cost, tariff.price, 0), 0)
        room = compensable_kwh(tariff, grid_kwh - used + credited, charge)
        taken = np.minimum(np.minimum(lot, room), grid_kwh - used)
        used, cost = used + taken, cost + taken * charge
    return used, ratio(cost, used, 0)


@dataclass(frozen=True)
class Credits:
    compensated: Array  # from the month's own injection and from the bank
    made: Array
    lapsed: Array
    bank: Array  # at the month's end


def run_credits(injected: ArrayLike, compensable: ArrayLike, life: ArrayLike = 60) -> Credits:
    """Month by month: own injection first, then the oldest credits (Lei 14.300 art. 13).

    A credit made in month m is usable through month m + `life`, one value a case.
    """
    surplus = floats(injected) - floats(compensable)
    made = np.maximum(surplus, 0)
    # Used oldest first, the bank can hold no more than was made in the last `life` months.
    total = np.concatenate([np.zeros_like(made[..., :1]), np.cumsum(made, axis=-1)], axis=-1)
    oldest = np.maximum(np.arange(1, made.shape[-1] + 1) - np.asarray(life, int)[..., None], 0)
    alive = total[..., 1:] - np.take_along_axis(total, np.broadcast_to(oldest, made.shape), -1)

    change, alive = (np.ascontiguousarray(np.moveaxis(a, -1, 0)) for a in (surplus, alive))
    banks = np.zeros((len(change) + 1, *change.shape[1:]))
    for month in range(len(change)):
        banks[month + 1] = np.minimum(np.maximum(banks[month] + change[month], 0), alive[month])
    banks = np.ascontiguousarray(np.moveaxis(banks, 0, -1))
    opening, closing = banks[..., :-1], banks[..., 1:]
    compensated = np.minimum(floats(injected) + opening, compensable)
    lapsed = np.maximum(opening + surplus, 0) - closing
    return Credits(compensated, made, np.where(lapsed > 1e-9, lapsed, 0), closing)


def weighted_flag(surcharges: ArrayLike, months: ArrayLike) -> Array:
    """Today's surcharges, weighted by how many months each colour was in force."""
    return ratio((floats(surcharges) * floats(months)).sum(-1), floats(months).sum(-1))
