"""The state's and the Union's taxes on electricity. Rates are fractions."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models.arrays import Array, collapsed, floats, summed


def tariff_with_taxes(
    price: ArrayLike, pis_cofins: ArrayLike, icms: ArrayLike, combined: ArrayLike = False
) -> Array:
    """R$/kWh with taxes: price / ((1 − PIS − COFINS)(1 − ICMS)), as bills are today.

    The older `combined` form is price / (1 − PIS − COFINS − ICMS).

    >>> round(float(tariff_with_taxes(0.699, 0.056, 0.31, combined=True)), 6)
    1.102524
    """
    federal, state = floats(pis_cofins), floats(icms)
    return floats(price) / np.where(combined, 1 - federal - state, (1 - federal) * (1 - state))


@dataclass(frozen=True)
class Icms:
    """Rates from the lowest band up; `limits` are the kWh at which each gives way to the next.

    By block, each kWh pays its own band's rate; otherwise the band that the metered kWh reach
    sets the rate of the whole bill. ICMS is part of its own base, so a rate i adds i / (1 − i)
    to a price: that is its markup.
    """

    rates: tuple[Array, ...]
    limits: tuple[Array, ...] = ()
    by_block: Array | bool = True

    @cached_property
    def _markups(self) -> list[Array]:
        return [rate / (1 - rate) for rate in self.rates]

    def _rises(self, applies: ArrayLike) -> list[tuple[Array, Array]]:
        """Each limit at which the markup changes for some case, and by how much."""
        if not np.any(applies):
            return []
        steps = zip(self.limits, self._markups, self._markups[1:], strict=False)
        rises = ((limit, np.where(applies, above - below, 0)) for limit, below, above in steps)
        return [(limit, rise) for limit, rise in rises if rise.any()]

    @cached_property
    def _block_rises(self) -> list[tuple[Array, Array]]:
        return self._rises(self.by_block)

    @cached_property
    def _whole_bill_bands(self) -> list[tuple[Array, Array]]:
        """Each band's lower limit and markup. A band that a case lacks repeats the one before."""
        bands = [(floats(0), self._markups[0])]
        for limit, rise in self._rises(np.logical_not(self.by_block)):
            bands.append((np.maximum(limit, bands[-1][0]), bands[-1][1] + rise))
        return bands[1:]

    @property
    def has_blocks(self) -> bool:
        return bool(self._block_rises)

    def markup(self, metered_kwh: Array) -> Array:
        """The markup on the bill's first kWh."""
        found = self._markups[0]
        for limit, markup in self._whole_bill_bands:
            is_reached = metered_kwh > limit
            found = markup if is_reached.all() else np.where(is_reached, markup, found)
        return found

    def added_by_blocks(self, kwh: Array) -> Array:
        """The bill's first `kwh`, each times what its block's markup has above the first one's."""
        return summed(*(rise * np.maximum(kwh - limit, 0) for limit, rise in self._block_rises))

    def mean_rate(self, metered_kwh: Array) -> Array:
        """The one rate that yields the same tax on a bill without solar."""
        kwh = np.maximum(metered_kwh, 1)
        added = kwh * self.markup(metered_kwh) + self.added_by_blocks(kwh)
        return added / (kwh + added)


@dataclass(frozen=True, kw_only=True)
class Taxes:
    icms: Icms
    pis: Array  # like COFINS, a share of the price with both in it
    cofins: Array | float = 0.0
    cbs_ibs: Array | float = np.nan  # their sum, on the price without taxes; NaN before they exist
    cbs_on_compensated: Array | str = "tusd"  # or "fio_b", or "all" of TE and TUSD
    recovers_taxes: Array | str = "none"  # a business may take back the "federal" ones, or "all"

    @cached_property
    def reformed(self) -> Array:
        """Where CBS and IBS have taken the place of PIS and COFINS."""
        return ~np.isnan(self.cbs_ibs)

    @cached_property
    def federal_markup(self) -> Array:
        """What PIS and COFINS, or CBS and IBS, add to each real of a price.

        ICMS is charged on top of either. For CBS and IBS that is an interpretation: the view of
        São Paulo and Minas Gerais, which is disputed.
        """
        return np.where(self.reformed, self.cbs_ibs, 1 / (1 - self.pis - self.cofins) - 1)


@dataclass(frozen=True, kw_only=True)
class Reform:
    """The change of taxes from 2027, under EC 132/2023 and LC 214/2025."""

    tax_reform: Array  # false keeps today's taxes for ever
    # From each calendar year until the next one listed: CBS + IBS, and the share of ICMS left.
    steps: dict[int, tuple[float, float]]

    def taxes(self, today: Taxes, year: Array) -> Taxes:
        """The taxes of each calendar year; before the first step they are today's."""
        if not self.steps or not self.tax_reform.any():
            return today
        starts = sorted(self.steps)
        step = np.searchsorted(starts, year, side="right") * collapsed(self.tax_reform)
        cbs_ibs, share = np.array([(np.nan, 1), *map(self.steps.get, starts)]).T[:, step]
        rates = tuple(collapsed(rate) * share for rate in today.icms.rates)
        return replace(today, icms=replace(today.icms, rates=rates), cbs_ibs=cbs_ibs)
