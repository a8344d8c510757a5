"""What a customer on the grid has or buys. Arrays broadcast as in `models.billing`."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from pvsheet.models.arrays import NOTHING, Array, by_case, collapsed
from pvsheet.models.calendar import Calendar


@dataclass(frozen=True, kw_only=True)
class Purchase:
    """A price paid at time 0, and what it costs to keep, in constant R$."""

    price: Array
    upkeep_rate: Array | float = 0.0  # of the price, a year
    life_years: Array  # of the part that wears out: an inverter, or a battery's cells
    replacement_share: Array | float  # of the price, paid at the end of each life

    def upkeep(self, calendar: Calendar) -> Array:
        """R$ in each month. Nothing is replaced in the horizon's last month."""
        replaced = calendar.ends_a_life(self.life_years)
        rate, share = (collapsed(by_case(v)) for v in (self.upkeep_rate, self.replacement_share))
        return (rate / 12 + share * replaced) * self.price


@dataclass(frozen=True, kw_only=True)
class Generator:
    """Modules and their inverters."""

    size_kwp: Array
    regime: Array  # "gd1", "gd2" or "gd3", which sets what its credits pay
    age_years: Array | float = 0.0
    # The power at which the inverters clip; infinite where the yield already allows for them.
    inverter_kw: Array | float = inf
    # Each face's part of it, by (case, face); None where it has the roof's usual yield.
    face_shares: Array | None = None
    purchase: Purchase | None = None  # None for one that is already there


def working_kwp(generators: Sequence[Generator], degradation: Array | float) -> Array:
    """The size of the new modules that would generate what these do today."""
    aged = (one.size_kwp * (1 - degradation) ** one.age_years for one in generators)
    return sum(aged, NOTHING)


@dataclass(frozen=True, kw_only=True)
class Battery:
    capacity_kwh: Array
    purchase: Purchase


@dataclass(frozen=True, kw_only=True)
class SiteCosts:
    """What a plant's place costs, whatever the price of its equipment."""

    connection: Array  # R$ of works, paid at time 0
    rent: Array  # R$ a month
