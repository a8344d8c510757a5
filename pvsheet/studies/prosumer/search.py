"""The best size and battery, and the shares of the credits that go with them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from pvsheet.models.arrays import Array
from pvsheet.models.billing import limits
from pvsheet.models.pricing import SystemPrices
from pvsheet.shared.net_metering import sizing
from pvsheet.shared.net_metering.sizing import WIDEST_SEARCH
from pvsheet.studies.prosumer.designs import Designs
from pvsheet.studies.prosumer.outputs import SIZES_SHOWN
from pvsheet.studies.prosumer.project import Project
from pvsheet.studies.prosumer.share_search import best_shares, shares_by_need
from pvsheet.studies.prosumer.supply import whole_modules

_BATTERY_SHARES = (0.25, 0.5, 1.0, 1.5)  # of the energy that a day could take from it
_ALL_UP_TO = 40  # modules; above that the search closes in on the best
_MOST_ROUNDS = 8  # each narrows the sizes sixfold, so these tell apart over a million
_MOST_TURNS = 2  # of choosing the shares for the size, and then the size for the shares


@dataclass(frozen=True, kw_only=True)
class DesignSearch:
    """Every design that the search looked at; the first SIZES_SHOWN of each battery span all."""

    project: Project  # with the shares under which they were tried
    designs: Designs
    npv: Array
    shown: Array  # their indices, by (battery, size)

    @property
    def best(self) -> int:
        return int(self.npv.round(2).argmax())

    @property
    def best_without_battery(self) -> int:
        return int(np.where(self.designs.battery_kwh > 0, -np.inf, self.npv.round(2)).argmax())

    def break_even_price(self, price: float) -> float:
        """Give the R$/kWh at which some battery would start to pay; NaN if none was tried.

        NPV falls in a straight line with the battery's `price`, replacements included.
        """
        project, kwh = self.project, self.designs.battery_kwh
        if not kwh.any():
            return np.nan
        given, calendar = project.given, project.customer.calendar
        replaced = calendar.ends_a_life(np.array([given.battery_life_years]))[0, 0]
        later = project.discounting.present_value(replaced * given.battery_replacement_share)[0]
        short = self.npv[kwh == 0].max() - self.npv[kwh > 0]
        return max(float((price - short / (kwh[kwh > 0] * (1 + later))).max()), 0)


def batteries_to_try(project: Project, own_kwh: float) -> list[float]:
    """List no battery, and some shares of a working day's peak or of a day's sunless hours."""
    unit, supply = project.generating_unit, project.supply
    wanted = supply.sun == 0 if supply.battery_use(unit) == "load" else unit.load.dear_hours.load
    days = wanted.reshape(-1, 24).any(axis=1).sum()
    daily = (unit.load.kw * wanted).sum() / days / project.given.battery_depth
    if daily < 1e-9 or supply.given.self_consumption is not None:
        return [0.0]
    sizes = [float(f"{daily * share:.2g}") for share in _BATTERY_SHARES]
    if own_kwh:
        sizes[int(np.argmin(np.abs(np.array(sizes) - own_kwh)))] = own_kwh
    return [0.0, *sorted(sizes)]


def most_modules(project: Project, own: Designs) -> int:
    """Go up to three times the consumption, within the room, the connection and the law."""
    consumption = sum(unit.kwh.sum() for unit in (project.generating_unit, *project.receivers))
    covering = consumption / project.supply.yield_at(own.size_kwp[0], own.inverter_kw[0]).sum()
    legal = limits.MINI_KW if project.generating_unit.in_group_a else limits.MICRO_KW
    allowed_kw = min(legal - project.existing_ac_kw, project.free_connection_kw)
    widest = min(WIDEST_SEARCH * covering, allowed_kw * own.dc_ac)
    most = int(sizing.most_modules(project.size_limits)[0])
    if project.given.size_rule == "best":
        widest = WIDEST_SEARCH * covering  # the limits have counted these very inverters
    count = min(whole_modules(widest, project.given), most)
    asked = whole_modules(min(own.size_kwp[0], project.room_kwp), project.given)
    return max(count, asked, int(allowed_kw > 0 and most > 0))


def best_design(
    project: Project,
    own: Designs,
    prices: SystemPrices,
    *,
    batteries: Sequence[float] = (0.0,),
    battery_price: float = 0.0,
    npv_of: Callable[[Designs], Array] | None = None,
) -> DesignSearch:
    """Try whole modules with each battery. Prices follow the table, in proportion to `own`."""
    most, npv_of = most_modules(project, own), npv_of or project.npv

    def designs(pairs: list[tuple[float, int]]) -> Designs:
        kwh, count = np.array(pairs).T
        modules = project.at_sizes(own, count * project.given.module_wp / 1000, prices)
        return modules.with_battery(kwh, kwh * battery_price)

    def spread(low: int, high: int) -> list[int]:
        return np.linspace(low, high, SIZES_SHOWN).round().astype(int).tolist()

    npv: dict[tuple[float, int], float] = {}
    cliffs = (count for count in _cliffs(project, own) if 0 < count < most)
    first = range(most + 1) if most <= _ALL_UP_TO else [*spread(0, most), *cliffs]
    pending = [(kwh, count) for kwh in batteries for count in first]
    for _ in range(_MOST_ROUNDS):
        if not (pending := [pair for pair in dict.fromkeys(pending) if pair not in npv]):
            break
        npv |= zip(pending, npv_of(designs(pending)).tolist(), strict=True)
        pending = []
        for kwh in batteries:
            counts = sorted(count for battery, count in npv if battery == kwh)
            best = int(np.argmax([npv[kwh, count] for count in counts]))
            around = counts[max(best - 1, 0)], counts[min(best + 1, len(counts) - 1)]
            pending += [(kwh, count) for count in spread(*around)]
    index = {pair: number for number, pair in enumerate(npv)}
    return DesignSearch(
        project=project,
        designs=designs(list(npv)),
        npv=np.array(list(npv.values())),
        shown=np.array([[index[kwh, count] for count in spread(0, most)] for kwh in batteries]),
    )


def _cliffs(project: Project, own: Designs) -> list[int]:
    """The last sizes before a dearer rule applies: NPV drops there, so each may be a summit."""
    rules = (limits.GD3_KW, limits.TAX_EXEMPT_KW, project.local.icms_exempt_kw)
    spare_kw = (kw - project.existing_ac_kw for kw in (*rules, project.works_above_kw))
    if project.keeps_inverters:
        return [int(project.equipment.modules_within(kw, np.zeros(1))[0]) for kw in spare_kw]
    return [whole_modules(kw * own.dc_ac, project.given) for kw in spare_kw]


def best_size_and_shares(
    project: Project, own: Designs, prices: SystemPrices, is_open: Array
) -> DesignSearch:
    """Search the sizes with no battery, and the shares that are `is_open`, together.

    The sizes are tried under the project's shares, and under shares that follow the units' needs.
    From the better of the two, shares and size are each chosen for the other in turn.
    """

    def sizes_under(shares: Array) -> DesignSearch:
        return best_design(project.with_shares(shares), own, prices)

    def highest(search: DesignSearch) -> float:
        return float(search.npv[search.best].round(2))

    found = best_design(project, own, prices)
    if project.shares is None or not is_open[1:].any():
        return found
    if not np.array_equal(by_need := shares_by_need(project, is_open), project.shares):
        found = max(found, sizes_under(by_need), key=highest)
    if project.existing and (today := project.shares_today) is not project.shares:
        assert today is not None
        found = max(sizes_under(today), found, key=highest)  # adding nothing then loses nothing
    for _ in range(_MOST_TURNS):
        design = found.designs[[found.best]]
        shares = best_shares(found.project, design, is_open)
        if project.with_shares(shares).npv(design)[0] < highest(found) + 1:
            break
        found = max(found, sizes_under(shares), key=highest)
    return found
