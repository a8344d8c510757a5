"""From a case's inputs and the tables to the terms that the ledger needs."""

from collections import Counter
from dataclasses import fields
from datetime import timedelta
from typing import Any

import numpy as np

from pvsheet.core.fields import Row
from pvsheet.models import pricing
from pvsheet.models.arrays import Array, collapsed, filled, per_case
from pvsheet.models.billing.tariff import FioB, Rules, Tariff
from pvsheet.models.billing.taxes import Reform, Taxes
from pvsheet.models.calendar import Calendar
from pvsheet.models.ledger import System
from pvsheet.models.self_consumption import MeanDay
from pvsheet.shared.grid_tied import charges
from pvsheet.shared.grid_tied import notices as grid_notices
from pvsheet.shared.net_metering import notices
from pvsheet.shared.net_metering.bill_inputs import FREE_KWH
from pvsheet.shared.net_metering.distributor_model import resolve_tariff
from pvsheet.shared.net_metering.inputs import INPUTS
from pvsheet.study.declare import Tables
from pvsheet.study.run import BatchResult, Cases
from pvsheet.tables.catalog import FIO_B_SHARES

LEDGER_KEYS = {
    item.name
    for kind in (System, Calendar, Tariff, Rules, Taxes, Reform, FioB)
    for item in fields(kind)
}
_SWITCHES = {item.key for item in INPUTS if item.kind == "switch"}


def resolve_charges(
    cases: Cases, state: Array, tables: Tables, outcome: BatchResult
) -> dict[str, Array]:
    """The tariff and its rules go into the values in use; returns the terms that are no input."""
    resolve_tariff(cases, state, tables, outcome)
    minimum = charges.minimum_kwh(cases, tables, outcome)
    social = cases["social_tariff"] == 1
    outcome.flag(notices.SOCIAL_UNCONFIRMED, social)
    surcharge = charges.flag_surcharge(cases, tables, outcome)
    icms = charges.icms_terms(cases, state, tables, outcome)
    outcome.in_use["icms"] = icms["icms"]
    years = [row["year"] for row in tables["tax_years"]]
    faulty = not years or len(set(years)) < len(years)
    outcome.flag(notices.NO_TAX_YEARS, (cases["tax_reform"] == 1) & faulty)
    _flag_slips(cases, tables, outcome)
    _flag_repeated_rows(tables, outcome)
    months = cases["start_date"].astype("datetime64[M]").astype(int)
    return icms | {
        "minimum_kwh": minimum * ~social,
        "free_kwh": FREE_KWH * social,
        "flag_surcharge": surcharge,
        "start_year": 1970 + months // 12,
        "start_month": months % 12 + 1,
    }


def resolve_size(
    cases: Cases,
    consumption: Array,
    minimum: Array,
    tables: Tables,
    outcome: BatchResult,
    *,
    has_minimum: bool = True,
) -> Array:
    """The size goes into the values in use; returns its price.

    The automatic size covers `consumption` above `minimum`, the kWh a month that no solar saves.
    """
    module, yearly_yield = cases["module_wp"], outcome.in_use["monthly_yield"].sum(axis=1)
    outcome.flag(notices.NO_YIELD, yearly_yield == 0)
    modules = pricing.automatic_modules(consumption, minimum, yearly_yield, module)
    size = outcome.in_use["size_kwp"] = filled(cases["size_kwp"], modules * module / 1000)
    above_minimum = np.maximum(consumption - per_case(minimum), 0)
    month_by_month = pricing.automatic_modules(above_minimum, 0, yearly_yield, module)
    if has_minimum:
        outcome.flag(grid_notices.NOTHING_TO_OFFSET, month_by_month == 0, minimum=minimum)
    outcome.flag(notices.SEASONAL_USE, np.isnan(cases["size_kwp"]) & (month_by_month > modules))
    unsized = np.isnan(cases["size_kwp"]) & ~np.isnan(cases["project_cost"])
    outcome.flag(notices.PRICE_WITHOUT_SIZE, unsized & (size > 0))
    return charges.project_cost(cases, size, tables, outcome)


def _flag_slips(cases: Cases, tables: Tables, outcome: BatchResult) -> None:
    """Inputs that are in range, but likelier to be a slip than what was meant."""
    start, consumption = cases["start_date"], cases["consumption_kwh"]
    late = (cases["regime"] == "gd1") & (start > np.datetime64(notices.GD1_LAST_START))
    outcome.flag(notices.LATE_FOR_GD1, late)
    # A sheet cannot know today's date, but no tariff in its table comes from the future.
    a_year_before = (
        row["valid_from"] - timedelta(365) for row in tables["tariffs"] if row["valid_from"]
    )
    outcome.flag(
        notices.PAST_START, start < np.datetime64(max([notices.FIRST_GD2_DAY, *a_year_before]))
    )
    outcome.flag(notices.WHOLE_TARIFF_AS_TE, cases["te"] > notices.HIGHEST_TE)
    highest = consumption.max(axis=1)
    others = (consumption.sum(axis=1) - highest) / 11
    outcome.flag(notices.YEAR_IN_A_MONTH, highest > notices.ODD_MONTH * others)
    half = np.isnan(cases["last_bill_kwh"]) != np.isnan(cases["last_bill_brl"])
    outcome.flag(notices.HALF_A_BILL, half)


def _flag_repeated_rows(tables: Tables, outcome: BatchResult) -> None:
    """A new tariff typed under the old one would otherwise change nothing, without a word."""
    for table, key in notices.LOOKED_UP:
        counts = Counter(row[key] for row in tables[table.key])
        if repeated := [name for name, count in counts.items() if count > 1]:
            name = outcome.in_use[key]
            outcome.flag(
                notices.REPEATED_ROW, np.isin(name, repeated), title=table.title, name=name
            )
    for year, count in Counter(row["year"] for row in tables["fio_b_shares"]).most_common(1):
        outcome.flag(notices.REPEATED_ROW, count > 1, title=FIO_B_SHARES.title, name=str(year))


def system_of(
    terms: Cases, fio_b_shares: list[Row], tax_years: list[Row], mean_day: MeanDay | None
) -> System:
    """A field of the ledger's records takes the term of the same name."""
    shaped = {key: values.reshape(len(values), 1, 1, -1) for key, values in terms.items()}
    shaped |= {key: shaped[key] == 1 for key in shaped.keys() & _SWITCHES}

    # The cases of a batch seldom differ in their tariff or taxes, which are then worked out once.
    # The system's own fields keep a row for each case, since they give the ledger its shape.
    compact = {key: collapsed(values) for key, values in shaped.items()}

    def record(kind: Any, source: Cases, **others: Any) -> Any:
        named = {item.name: source[item.name] for item in fields(kind) if item.name in source}
        return kind(**named | others)

    shares = {row["year"]: row["share"] for row in reversed(fio_b_shares)}
    steps = {row["year"]: (row["cbs_ibs"], row["icms_share"]) for row in tax_years}
    return record(
        System,
        shaped,
        calendar=record(Calendar, shaped),
        tariff=record(Tariff, compact),
        rules=record(Rules, compact),
        taxes=record(Taxes, compact, icms=charges.icms_of(compact)),
        network=record(FioB, compact, shares=shares),
        reform=record(Reform, compact, steps=steps),
        mean_day=mean_day,
    )
