"""The size of the system to buy, and its price."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models import pricing
from pvsheet.models.arrays import Array, by_case, collapsed, filled, floats, per_case, ratio
from pvsheet.models.equipment import Generator, Purchase
from pvsheet.models.roof import ROUNDING, UNLIMITED, rounded_down
from pvsheet.shared.grid_tied import charges
from pvsheet.shared.grid_tied import notices as grid_notices
from pvsheet.shared.net_metering import notices
from pvsheet.shared.net_metering.costs_model import has_costs, has_prices
from pvsheet.shared.net_metering.equipment_model import Equipment
from pvsheet.shared.net_metering.inputs import NetMeteringInputs as Inputs
from pvsheet.shared.net_metering.premises import existing_generation
from pvsheet.shared.net_metering.roof_model import Roof
from pvsheet.study.declare import Tables
from pvsheet.study.record import Many
from pvsheet.study.run import BatchResult, look_up, take

WIDEST_SEARCH = 3  # times the size that generates the whole consumption


@dataclass(frozen=True, kw_only=True)
class Offer:
    """Modules and inverters at a turn-key price, one value a case."""

    size_kwp: Array
    price: Array

    def at_sizes(self, sizes: ArrayLike, prices: pricing.SystemPrices) -> "Offer":
        """Other sizes of one case, whose prices follow `prices` in proportion to this one's."""
        scale = ratio(self.price[0], prices.at(self.size_kwp[:1]), 1)
        return Offer(size_kwp=floats(sizes), price=prices.at(sizes) * scale)


def size_limits(
    cases: Inputs[Many], roof: Roof, equipment: Equipment, *, connection_kw: Array, legal: Array
) -> dict[str, Array]:
    """The most modules that each limit of `size_limit` allows. `legal` is the study's own.

    The rule `net_use` keeps only to the room, as it did in release 0.2.0.
    """
    further = {
        "inverters": rounded_down(equipment.most_kwp / equipment.module_kwp),
        "connection": equipment.modules_within(connection_kw, cases.existing_kwp),
        "law": legal,
    }
    return {
        "faces": roof.room,
        "max_size": rounded_down(filled(cases.max_size_kwp, UNLIMITED) / equipment.module_kwp),
        **{key: np.where(cases.size_rule == "best", n, UNLIMITED) for key, n in further.items()},
    }


def most_modules(limits: Mapping[str, Array]) -> Array:
    return np.minimum.reduce(list(limits.values()))


def wants_the_best(cases: Inputs[Many], tables: Tables) -> Array:
    """Sizes can be compared only where each has a price."""
    return np.isnan(cases.size_kwp) & (cases.size_rule == "best") & has_prices(tables)


def resolve_offer(
    cases: Inputs[Many],
    consumption: Array,
    minimum: Array,
    roof: Roof,
    tables: Tables,
    outcome: BatchResult,
    *,
    limits: Mapping[str, Array],
    best: Array | float,
    net_use: Array | None = None,
    prices: pricing.SystemPrices,
    has_minimum: bool = True,
) -> Offer:
    """`best` is the number of modules with the highest NPV, for the cases that want it.

    Otherwise the size covers `consumption` above `minimum`, the kWh that no solar saves, and above
    what an existing system generates. So it does where a price was typed and no size pays at the
    table's: that price is a quote, which is to be judged. `net_use` is the study's own count
    of the modules for that.
    """
    module, yearly_yield = cases.module_wp, roof.monthly_yield.sum(axis=1)
    outcome.flag(notices.NO_YIELD, yearly_yield == 0)
    covered = minimum + existing_generation(cases, roof.monthly_yield)
    covering_yield = roof.yield_to_cover(consumption.sum(axis=1) - 12 * covered)
    covering = pricing.automatic_modules(consumption, covered, covering_yield, module)
    is_blank, is_priced = np.isnan(cases.size_kwp), ~np.isnan(cases.project_cost)
    by_npv, most = wants_the_best(cases, tables) & ((best > 0) | ~is_priced), most_modules(limits)
    modules = np.where(by_npv, best, np.minimum(covering if net_use is None else net_use, most))
    size = outcome.use(Inputs.size_kwp, filled(cases.size_kwp, modules * module / 1000))
    reached = [is_blank & (modules >= limit) for limit in limits.values()]
    outcome.outputs["size_limit"] = np.select(reached, list(limits), "")

    uncovered = np.maximum(consumption - per_case(covered), 0)
    month_by_month = pricing.automatic_modules(uncovered, 0, covering_yield, module)
    has_solar = cases.existing_kwp > 0
    if has_minimum:
        outcome.flag(
            grid_notices.NOTHING_TO_OFFSET, ~has_solar & (month_by_month == 0), minimum=minimum
        )
    outcome.flag(notices.ALREADY_COVERED, has_solar & (covering == 0) & ~(by_npv & (size > 0)))
    outcome.flag(
        notices.DECLARE_THE_ADDITION, has_solar & (size > 0) & (cases.existing_regime == "gd1")
    )
    outcome.flag(
        notices.SEASONAL_USE, is_blank & ~by_npv & ~has_solar & (month_by_month > covering)
    )
    outcome.flag(notices.PRICE_WITHOUT_SIZE, is_blank & is_priced & (size > 0))
    return Offer(
        size_kwp=size, price=charges.project_cost(cases.project_cost, size, prices, outcome)
    )


def flag_small_gain(
    cases: Inputs[Many],
    size_kwp: Array,
    npv: Array,
    *,
    investment: Array,
    costs: Array,
    loan_gain: Array,
    tables: Tables,
    outcome: BatchResult,
) -> None:
    """Warn of a gain that would be gone at the price of the table's cheapest system.

    Below the table's sizes a price falls with the kWp, though the design and the visits do not.
    `costs` are the investment and its upkeep. They grow with it, as a loan's do with its amount.
    """
    if has_costs(tables) or not (listed := charges.listed_prices(tables)):
        return
    is_extrapolated = np.isnan(cases.project_cost) & (size_kwp > 0) & (size_kwp < min(listed.sizes))
    dearer = min(listed.prices) - listed.at(size_kwp)
    loan_cost = np.maximum(-loan_gain, 0) * (1 + ratio(dearer, investment - cases.down_payment, 0))
    is_small = (npv > 0) & (npv < dearer * ratio(costs, investment, 1) + loan_cost)
    outcome.flag(notices.GAIN_NEEDS_QUOTE, is_extrapolated & is_small)


def largest_kw(cases: Inputs[Many], tables: Tables) -> Array:
    """NaN for a connection that has no limit."""
    rows = tables["connections"]
    largest = take(rows, "largest_kw", look_up(rows, "connection", cases.connection))
    return np.where(largest > 0, largest, np.nan)


def flag_connection(
    cases: Inputs[Many], ac_kw: Array, tables: Tables, outcome: BatchResult
) -> None:
    """Warn of inverters, old and new together, that a low-voltage connection may not take."""
    largest = largest_kw(cases, tables)
    outcome.flag(notices.ABOVE_CONNECTION, ac_kw > largest + ROUNDING, kw=largest)


def generator_of(cases: Inputs[Many], offer: Offer) -> Generator:
    return Generator(
        size_kwp=by_case(offer.size_kwp),
        regime=collapsed(by_case(cases.regime)),
        purchase=Purchase(
            price=by_case(offer.price),
            upkeep_rate=by_case(cases.om_rate),
            life_years=by_case(cases.inverter_life_years),
            replacement_share=by_case(cases.inverter_cost_share),
        ),
    )
