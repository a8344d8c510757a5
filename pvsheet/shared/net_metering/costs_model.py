"""Each case's price at any size: built up from the installer's costs, or else from the table."""

from dataclasses import dataclass

import numpy as np

from pvsheet.core.fields import Row
from pvsheet.models.arrays import Array, filled, ratio
from pvsheet.models.pricing import BuildUp, SystemPrices
from pvsheet.models.roof import ROUNDING
from pvsheet.shared.grid_tied.charges import listed_prices
from pvsheet.shared.net_metering import costs
from pvsheet.shared.net_metering.datasheets import INVERTER_MODELS, MODULE_MODELS
from pvsheet.shared.net_metering.equipment_model import Equipment
from pvsheet.shared.net_metering.inputs import NetMeteringInputs as Inputs
from pvsheet.study.declare import Tables
from pvsheet.study.record import Many
from pvsheet.study.run import BatchResult, rows_of

_ITEMS = [item.value for item in costs.ITEMS]


@dataclass(frozen=True, kw_only=True)
class _Costs:
    """The rows that count in each case, added up. Arrays are by (item, case)."""

    amounts: dict[str, Array]  # by basis
    shares: Array
    are_complete: Array  # by case: whether its equipment has a price


def has_costs(tables: Tables) -> bool:
    return bool(_filled_rows(tables))


def has_prices(tables: Tables) -> bool:
    """Whether there is a price for any size, so that sizes can be compared."""
    return bool(tables["prices"]) or has_costs(tables)


def resolve_prices(
    cases: Inputs[Many], equipment: Equipment, tables: Tables, outcome: BatchResult
) -> SystemPrices:
    """A job with its own size and price needs no costs, and then goes by the table of prices."""
    if not (rows := _filled_rows(tables)):
        return listed_prices(tables)
    models = {
        _plain(row["name"]) for t in (MODULE_MODELS, INVERTER_MODELS) for row in tables[t.key]
    }
    misplaced = (row["amount" if row["basis"] == "sale" else "share"] for row in rows)
    named = {_plain(row["model"]) for row in tables["costs"] if row["model"]}
    found = _added_up(cases, rows)
    of_sale, is_quoted = found.shares.sum(axis=0), ~np.isnan(cases.size_kwp + cases.project_cost)
    outcome.flag(costs.WRONG_COLUMN, any(cell is not None for cell in misplaced))
    outcome.flag(costs.UNKNOWN_COST_MODEL, not named <= models)
    outcome.flag(costs.SHARES_TOO_LARGE, of_sale > costs.MOST_OF_SALE + ROUNDING)
    outcome.flag(costs.EQUIPMENT_UNPRICED, ~found.are_complete & ~is_quoted)
    amounts = {basis: by_item.sum(axis=0) for basis, by_item in found.amounts.items()}
    of_sale = np.where(found.are_complete, of_sale, np.nan)
    return listed_prices(tables, _build_up(amounts, of_sale, cases, equipment))


def price_build_up(
    cases: Inputs[Many], equipment: Equipment, tables: Tables, size_kwp: Array, price: Array
) -> list[Row]:
    """One case's price by item. The margin, which is the last, is what the others leave of it."""
    if not (rows := _filled_rows(tables)) or size_kwp[0] == 0:
        return []
    found = _added_up(cases, rows)
    if not found.are_complete[0]:
        return []
    costed = _build_up(found.amounts, found.shares, cases, equipment).cost(size_kwp)
    others = (costed + found.shares * price)[:-1, 0]
    amount = np.array([*others, price[0] - others.sum(), price[0]])
    return rows_of(
        item=[*_ITEMS, "total"],
        amount=amount,
        per_wp=amount / (1000 * size_kwp[0]),
        share=ratio(amount, price[0]),
    )


def _filled_rows(tables: Tables) -> list[Row]:
    return [row for row in tables["costs"] if (row["amount"], row["share"]) != (None, None)]


def _plain(name: str) -> str:
    """A sheet compares names without their case or their spare spaces."""
    return " ".join(name.lower().split())


def _added_up(cases: Inputs[Many], rows: list[Row]) -> _Costs:
    def is_chosen(model: str, names: Array) -> Array:
        distinct, of_case = np.unique(names, return_inverse=True)
        return np.array([_plain(name) == _plain(model) for name in distinct.tolist()])[of_case]

    shape = (len(_ITEMS), len(cases.module_model))
    amounts = {basis: np.zeros(shape) for basis in costs.COUNTED_BASES}
    shares, is_priced = np.zeros(shape), np.zeros(shape, dtype=bool)
    for row in rows:
        item, counts = _ITEMS.index(row["item"]), np.ones(shape[1], dtype=bool)
        if model := row["model"]:
            counts = is_chosen(model, cases.module_model) | is_chosen(model, cases.inverter_model)
        if row["basis"] == "sale":
            shares[item] += counts * (row["share"] or 0)
        else:
            amounts[row["basis"]][item] += counts * (row["amount"] or 0)
            is_priced[item] |= counts
    priced = {item: is_priced[_ITEMS.index(item)] for item in costs.EQUIPMENT_ITEMS}
    are_complete = priced["kit"] | (priced["modules"] & priced["inverters"])
    # A price for other models shows that the item is bought apart, and that this one's is missing.
    for apart in {row["item"] for row in rows if row["basis"] != "sale"} & priced.keys():
        are_complete = are_complete & priced[apart]
    return _Costs(amounts=amounts, shares=shares, are_complete=are_complete)


def _build_up(
    amounts: dict[str, Array], of_sale: Array, cases: Inputs[Many], equipment: Equipment
) -> BuildUp:
    together = np.where(equipment.inverter_row >= 0, filled(cases.inverter_count, 1), 1)
    return BuildUp(
        per_job=amounts["job"],
        per_kwp=amounts["kwp"],
        per_module=amounts["module"],
        per_inverter=amounts["inverter"] * together,
        of_sale=of_sale,
        module_kwp=equipment.module_kwp,
        inverter_kwp=equipment.inverters.kwp_each,
    )
