"""What the customer has today: their consumption, a system already there, and loads to come."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from pvsheet.models.arrays import Array, by_case, collapsed, filled, per_case, ratio
from pvsheet.models.equipment import Generator
from pvsheet.shared.net_metering import notices
from pvsheet.shared.net_metering.inputs import NetMeteringInputs as Inputs
from pvsheet.shared.net_metering.premises_inputs import ADDED_HOURS
from pvsheet.study.record import Many
from pvsheet.study.run import BatchResult

# Each round leaves at most about 70% of the error, so these leave under a thousandth.
ROUNDS = 20
# The kWh used on the spot in each month, from its generation and its consumption; (case, month).
DirectUse = Callable[[Array, Array], Array]
Cases = TypeVar("Cases", bound=Inputs[Many])


def resolve_premises(
    cases: Cases, monthly_yield: Array, direct_use: DirectUse, outcome: BatchResult
) -> Cases:
    """Give the cases with their whole consumption, and with the existing size filled in.

    A bill shows only the kWh from the grid and those injected. What never reached the meter, d,
    solves d = direct_use(generation, grid + d), where generation is injected + d if the size is
    unknown.
    """
    outcome.flag(notices.FREE_CONSUMER, cases.free_consumer == 1)
    outcome.flag(notices.RECEIVES_CREDITS, cases.receives_credits == 1)
    aged = monthly_yield * per_case((1 - cases.degradation) ** cases.existing_age_years)
    from_bill, has_injection = (
        ~np.isnan(kwh[:, 0]) for kwh in (cases.grid_kwh, cases.existing_injected_kwh)
    )
    inferred = np.isnan(cases.existing_kwp) & has_injection
    size, consumption = filled(cases.existing_kwp, 0), cases.consumption_kwh
    if (from_bill | has_injection).any():
        known = np.where(per_case(inferred), cases.existing_injected_kwh, per_case(size) * aged)
        metered, unseen = filled(cases.grid_kwh, consumption), np.zeros(known.shape)
        for _ in range(ROUNDS):
            generation = known + per_case(inferred) * unseen
            load = metered + per_case(from_bill) * unseen
            typed = np.minimum(per_case(cases.self_consumption) * generation, load)
            unseen = filled(typed, direct_use(generation, load))
        size = np.where(inferred, ratio((known + unseen).sum(axis=1), aged.sum(axis=1), 0), size)
        consumption = metered + per_case(from_bill) * unseen
        mean = np.floor(consumption.mean(axis=1) + 0.5)
        outcome.flag(notices.CONSUMPTION_FROM_BILL, from_bill, kwh=mean)
        expected, read = (kwh.sum(axis=1) for kwh in (known - unseen, cases.existing_injected_kwh))
        far = np.abs(read - expected) > notices.FAR_FROM_INJECTION * np.maximum(read, expected)
        outcome.flag(notices.INJECTION_MISMATCH, ~inferred & far)
    outcome.flag(notices.WHOLE_CONSUMPTION, (size > 0) & ~from_bill)
    start = 1970 + cases.start_date.astype("datetime64[M]").astype(int) / 12
    old = start - cases.existing_age_years < notices.GD1_BUILT_BY
    outcome.flag(notices.LIKELY_GD1, (size > 0) & old & (cases.existing_regime == "gd2"))
    outcome.flag(notices.BALANCE_WITHOUT_SYSTEM, (size == 0) & (cases.credit_balance_kwh > 0))
    resolved = cases.with_value(Inputs.existing_kwp, outcome.use(Inputs.existing_kwp, size))
    return resolved.with_value(Inputs.consumption_kwh, consumption)


def added_kwh(cases: Inputs[Many]) -> Array:
    return filled(cases.added_kwh, 0)


def added_by_hour(cases: Inputs[Many]) -> Array:
    """Each clock hour's share of the load to come, by (case, hour)."""
    shapes = [np.isin(np.arange(24), hours) / len(hours) for hours in ADDED_HOURS.values()]
    return np.select([per_case(cases.added_when == when) > 0 for when in ADDED_HOURS], shapes)


def existing_generators(cases: Inputs[Many]) -> tuple[Generator, ...]:
    """Nothing is paid for them, and their upkeep is the same in every scenario."""
    if not filled(cases.existing_kwp, 0).any():
        return ()
    existing = Generator(
        size_kwp=by_case(filled(cases.existing_kwp, 0)),
        age_years=by_case(cases.existing_age_years),
        regime=collapsed(by_case(cases.existing_regime)),
    )
    return (existing,)


def existing_generation(cases: Inputs[Many], monthly_yield: Array) -> Array:
    """kWh in the existing system's mean month, as it is today."""
    aged = filled(cases.existing_kwp, 0) * (1 - cases.degradation) ** cases.existing_age_years
    return aged * monthly_yield.sum(axis=1) / 12


def with_addition(existing: tuple[Generator, ...], addition: Generator) -> tuple[Generator, ...]:
    """GD I stays GD I, and any other system is classed anew as a whole (art. 655-R)."""
    kept = (
        replace(
            old,
            regime=np.where(
                (old.regime == "gd1") | (addition.size_kwp == 0), old.regime, addition.regime
            ),
        )
        for old in existing
    )
    return (*kept, addition)
