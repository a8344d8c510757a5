"""Each unit's metered energy and demand in every month of the horizon."""

from dataclasses import replace

import numpy as np

from pvsheet.models.arrays import Array, ratio
from pvsheet.models.billing.demand import Demand
from pvsheet.models.ledger import EnergyFlows
from pvsheet.studies.prosumer.group import Group
from pvsheet.studies.prosumer.notices import LEAST_CONTRACT_KW
from pvsheet.studies.prosumer.supply import Totals


def energy_flows(group: Group, totals: Totals) -> EnergyFlows:
    """Step 1 of the ledger. Each later year scales the first one's hours.

    Generation falls with the modules' degradation, and what is used or stopped of it moves in step
    from the first year's to the last year's. What the battery changes runs in a straight line from
    its first year's hours to its last year's; a new battery starts that line again, lowered by
    what the modules have lost by then.
    """
    calendar, kept = group.alone.calendar, 1 - group.alone.degradation

    def monthly(by_period: Array) -> Array:
        billed = group.as_billed(group.generator, by_period)
        return calendar.repeated(billed.reshape(-1, 1, group.period_count, 12))

    modules = calendar.compounded(kept)
    age = (calendar.month - 1) // 12 % group.given["battery_life_years"]
    wear = age / max(totals.worn_age, 1)
    saves, withholds, rescues = (
        (monthly(new) * (1 - wear) + monthly(worn) * wear) * modules / kept**age
        for new, worn in zip(totals.when_new, totals.when_worn, strict=True)
    )
    consumption, potential = monthly(group.generator.kwh), monthly(totals.generation) * modules
    aged = ratio(1 - modules, 1 - kept ** (group.given["horizon_years"] - 1), 0)
    direct = monthly(totals.direct) * (1 - aged) + monthly(totals.last_direct) * aged
    curtailed = monthly(totals.curtailed) * (1 - aged) + monthly(totals.last_curtailed) * aged
    direct = np.minimum(direct, consumption)
    self_used, injected = direct + saves, potential - direct - curtailed - withholds
    # Under a limit, older modules are stopped less often: a battery can take what that frees.
    generation = potential - curtailed + rescues + np.maximum(-injected, 0)

    by_unit = [group.as_billed(unit, unit.kwh) for unit in group.units[1:]]
    others = calendar.repeated(np.reshape(by_unit, (1, -1, group.period_count, 12)))
    others = np.broadcast_to(others, (len(generation), *others.shape[1:]))

    def with_others(own: Array, theirs: Array) -> Array:
        return np.concatenate([np.broadcast_to(own, generation.shape), theirs], axis=1)

    # A meter after the transformer adds its loss to what is taken, and takes it from the rest.
    more, none = 1 + group.meter_loss, np.zeros(others.shape)
    return EnergyFlows(
        consumption=with_others(consumption * more, others),
        generation=with_others(generation, none),
        self_used=with_others(self_used, none),
        grid=with_others(np.maximum(consumption - self_used, 0) * more, others),
        injected=with_others(np.maximum(injected, 0) * (1 - group.meter_loss), none),
    )


def demands(
    group: Group, totals: Totals, contract_after: Array | None
) -> tuple[Demand | None, Demand | None]:
    """Without solar and with it. Solar lowers none, since one cloudy quarter of an hour sets it.

    A battery lowers azul's peak demand. Unless `contract_after` is given, the peak contract then
    falls by as many kW as the year's highest demand does, and keeps the slack that it had.
    """
    if not any(unit.in_group_a for unit in group.units):
        return None, None
    calendar, first = group.alone.calendar, group.by_unit(lambda unit: unit is group.generator)
    more = 1 + group.meter_loss * first
    measured = np.array([[unit.billed_demand_kw for unit in group.units]]) * more
    contracted = np.array([[unit.contracted_kw for unit in group.units]])[..., None]
    before = Demand(
        measured_kw=calendar.repeated(measured),
        contracted_kw=contracted,
        tariff=np.array([[prices.demand for prices in group.prices]])[..., None],
    )
    own_peak = first & (np.arange(2) == 1)[:, None]
    lowered = np.maximum(measured - own_peak * totals.peak_kw_saved[:, None, None] * more, 0)
    if contract_after is None:
        freed = measured.max(axis=-1, keepdims=True) - lowered.max(axis=-1, keepdims=True)
        # One of azul's two contracts must stay at the least that the rules allow.
        least = np.minimum(
            contracted, LEAST_CONTRACT_KW * (contracted[:, :, :1] < LEAST_CONTRACT_KW)
        )
        contracted = np.maximum(contracted - freed, least)
    else:
        contracted = np.where(first, contract_after[:, None], contracted)
    injects = first & group.generator.in_group_a
    injected = totals.injection_kw[:, None, None] * (1 - group.meter_loss)
    return before, replace(
        before,
        measured_kw=calendar.repeated(lowered),
        contracted_kw=contracted,
        injected_kw=calendar.repeated(injected * injects),
        contracted_injection_kw=totals.injection_contract_kw[:, None, None, None] * injects,
        tusdg=group.prices[0].tusdg,
    )
