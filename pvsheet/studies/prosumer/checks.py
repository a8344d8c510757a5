"""The cases that `prosumer` refuses, and those of which it warns."""

from collections.abc import Iterator

import numpy as np

from pvsheet.core.errors import Refusal
from pvsheet.core.text import LANGUAGES, Text, as_text, format_number, join
from pvsheet.models.billing import irrigation, limits
from pvsheet.shared.net_metering.sizing import flag_connection
from pvsheet.studies.prosumer import local_notices, notices, offer_notices, refusals
from pvsheet.studies.prosumer.billing import banking_unit
from pvsheet.studies.prosumer.designs import Designs
from pvsheet.studies.prosumer.inputs import Given
from pvsheet.studies.prosumer.inputs import ProsumerInputs as Inputs
from pvsheet.studies.prosumer.load import HOURS_IN_MONTH
from pvsheet.studies.prosumer.modalities import MODALITIES
from pvsheet.studies.prosumer.offer_inputs import INVESTOR
from pvsheet.studies.prosumer.prices import PriceList
from pvsheet.studies.prosumer.project import Project
from pvsheet.studies.prosumer.units import Unit
from pvsheet.study.declare import Input, Tables
from pvsheet.study.run import BatchResult

_METERED: tuple[Input, ...] = (
    Inputs.peak_kwh,
    Inputs.intermediate_kwh,
    Inputs.demand_kw,
    Inputs.peak_demand_kw,
)
_FOR_GROUP_A: tuple[Input, ...] = (
    Inputs.demand_kw,
    Inputs.peak_demand_kw,
    Inputs.contracted_kw,
    Inputs.contracted_peak_kw,
    Inputs.meter_loss,
)
_ILLUSTRATIVE: tuple[Input, ...] = (
    Inputs.vacancy,
    Inputs.management_rate,
    Inputs.revenue_tax_rate,
    Inputs.land_rent,
)
_ROUNDING = 1e-9
_NAMES_LISTED = 5


def refuse_conflicts(given: Given) -> None:
    by_the_hour = given.battery_kwh or given.export_limit_kw is not None
    if given.self_consumption is not None and by_the_hour:
        raise Refusal(refusals.NEEDS_HOURS())
    if given.battery_cost and not given.battery_kwh:
        raise Refusal(refusals.BATTERY_COST_ALONE())
    if given.social_tariff and MODALITIES[given.modality].time_of_use:
        raise Refusal(refusals.SOCIAL_MODALITY())


def refuse_what_units_lack(price_list: PriceList, others: list[Unit]) -> None:
    given, own, name = price_list.given, price_list.modality, price_list.distributor or "?"
    if own.time_of_use and (missing := price_list.of(own, given.load_shape).missing):
        lacking = refusals.NO_PRICES(modality=own.key, name=name, keys=", ".join(missing))
        raise Refusal(lacking.about(*missing))
    for unit in others:
        if price_list.of(unit.modality, unit.terms.load_shape).missing:
            lacking = refusals.NO_PRICES_FOR_UNIT(modality=unit.modality.key, name=name)
            raise Refusal(refusals.OF_ROW.format(name=unit.name) + lacking)
    if given.viewpoint == INVESTOR.value and not any(unit.terms.other_owner for unit in others):
        raise Refusal(refusals.NO_SUBSCRIBERS())


def say_that_a_meter_is_in_use(given: Given, tables: Tables, outcome: BatchResult) -> None:
    outcome.flag(notices.METER_IN_USE, kwh=round(float(np.mean(given.consumption_kwh))))
    if typed := [item.key for item in _METERED if given.value_of(item) is not None]:
        outcome.warn(notices.METER_OVERRIDDEN(keys=", ".join(typed)).about(*typed))
    outcome.flag(notices.METER_WITH_SOLAR, bool(given.existing_kwp))
    demands = (Inputs.demand_kw.key, Inputs.peak_demand_kw.key)
    blank = [key for key in demands if key not in typed]
    only_means = all(row["peak_kw"] is None for row in tables["load_year"])
    if blank and only_means and MODALITIES[given.modality].in_group_a:
        outcome.warn(notices.HOURLY_DEMAND(keys=", ".join(blank)).about(*blank))


def say_what_applies(project: Project, design: Designs, outcome: BatchResult) -> None:
    _of_a_quote(project.given, design, outcome)
    _of_a_farm(project, outcome)
    _of_other_owners(project, outcome)
    say_of_the_connection(project, design, outcome)
    _of_the_law(project, float(project.ac_kw(design)[0]), outcome)
    _of_the_inputs(project, design, outcome)
    price_list, modality = project.price_list, project.generating_unit.modality
    for kind in dict.fromkeys((unit.modality, unit.terms.load_shape) for unit in project.units):
        outcome.warn(*price_list.doubts(*kind))
    if any(unit.modality.time_of_use and unit.kwh.any() for unit in project.units):
        outcome.warn(*peak_doubts(project))
    if project.pays_tusdg(design):
        if np.isnan(project.prices[0].by_key["tusdg"]):
            raise Refusal(refusals.NO_TUSDG(name=price_list.distributor or "?"))
        outcome.warn(*price_list.tusdg_doubts(modality))


def peak_doubts(project: Project) -> Iterator[Text]:
    """Give the warning for a result that rests on the peak's hours, if they are in doubt."""

    def time(hour: float) -> str:
        return f"{int(hour):02}:{round(hour % 1 * 60):02}"

    local, name = project.local, project.price_list.distributor or "?"
    if local.listed_peak_start is None:
        if project.given.peak_start_hour is None:
            yield local_notices.PEAK_GUESSED(name=name, time=time(local.peak_start))
    elif local.peak_start != local.listed_peak_start:
        yield local_notices.PEAK_UNLIKE_TABLE(name=name, time=time(local.listed_peak_start))


def say_of_the_connection(project: Project, design: Designs, outcome: BatchResult) -> None:
    unit, ac_kw, limit = project.generating_unit, project.ac_kw(design), project.connection_kw
    if not unit.in_group_a:
        flag_connection(project.cases, ac_kw, project.price_list.tables, outcome)
    elif ac_kw[0] > limit + _ROUNDING and project.given.connection_cost is None:
        notice = local_notices.ABOVE_CONTRACTED if limit else local_notices.NEW_CONNECTION
        outcome.flag(notice, **({"ac_kw": round(ac_kw[0]), "kw": round(limit)} if limit else {}))


def _names(units: list[Unit]) -> Text:
    names = join(", ", [as_text(unit.name) for unit in units[:_NAMES_LISTED]])
    return names + (", …" if len(units) > _NAMES_LISTED else "")


def _of_a_quote(given: Given, design: Designs, outcome: BatchResult) -> None:
    if given.battery_kwh and given.project_cost is not None and given.battery_cost is None:
        brl = Text(*(format_number(design.battery_cost[0], lang, 0) for lang in LANGUAGES))
        outcome.flag(notices.BATTERY_PRICE_ADDED, brl=brl)


def _of_a_farm(project: Project, outcome: BatchResult) -> None:
    own, local = project.generating_unit, project.local
    if unanswered := [unit for unit in (own, *project.receivers) if unit.may_irrigate]:
        outcome.flag(local_notices.ASK_IRRIGATION, names=_names(unanswered))
    if first := next((unit for unit in project.units if unit.irrigation_kwh.any()), None):
        outcome.flag(local_notices.IRRIGATION_UNCONFIRMED)
        is_guess = local.state == irrigation.DIVIDED_STATE
        outcome.flag(
            local_notices.IRRIGATION_REGION,
            is_guess and project.given.irrigation_discount is None,
            percent=round(100 * local.irrigation.of_group(first.in_group_a)),
        )
    outcome.flag(local_notices.RURAL_DEMAND, own.has_rural_demand)


def _of_other_owners(project: Project, outcome: BatchResult) -> None:
    given = project.given
    outcome.flag(offer_notices.SAME_HOLDER, bool(project.receivers))
    if not project.shared_plant:
        has_others = any(unit.terms.other_owner for unit in project.receivers)
        outcome.flag(offer_notices.OTHERS_SAVINGS_COUNTED, has_others)
    elif usual := [item.key for item in _ILLUSTRATIVE if given.value_of(item) == item.initial()]:
        outcome.warn(offer_notices.INVESTOR_RATES(keys=", ".join(usual)).about(*usual))


def _of_the_law(project: Project, ac_kw: float, outcome: BatchResult) -> None:
    given, units = project.given, project.units
    by_law, typed_gd3 = bool(project.falls_under_gd3(np.array(ac_kw))), given.regime == "gd3"
    by_priority = project.shares is None
    _of_icms(project, ac_kw, outcome)
    outcome.flag(notices.ABOVE_MICRO, ac_kw > limits.MICRO_KW and not units[0].in_group_a)
    outcome.flag(notices.GD3_APPLIES, by_law and not typed_gd3)
    outcome.flag(notices.GD3_DOUBTFUL, typed_gd3 and not by_law)
    outcome.flag(notices.GD3_UNCONFIRMED, by_law or typed_gd3)
    outcome.flag(notices.ABOVE_CBS_FREE, ac_kw > limits.TAX_EXEMPT_KW and given.tax_reform)
    outcome.flag(notices.FAST_TRACK, 0 < ac_kw <= limits.FAST_TRACK_KW and bool(project.receivers))
    outcome.flag(notices.PRIORITY_UNCONFIRMED, by_priority, name=units[banking_unit(units)].name)
    if (blank := [unit for unit in units[1:] if unit.terms.share is None]) and not by_priority:
        said = notices.SHARES_CHOSEN if given.search_shares else notices.NO_SHARE
        outcome.flag(said, names=_names(blank))
    outcome.flag(notices.BRANCA_UNCONFIRMED, not all(unit.modality.confirmed for unit in units))


def _of_icms(project: Project, ac_kw: float, outcome: BatchResult) -> None:
    local = project.local
    usual = (unit for unit in project.receivers if unit.terms.icms_on_compensated is None)
    has_others = ac_kw > 0 and any(unit.terms.other_owner for unit in usual)
    if ac_kw > local.icms_exempt_kw or (has_others and not local.exempts_other_owners):
        is_typed = project.given.icms_on_compensated is not None
        notice = local_notices.ICMS_TYPED if is_typed else local_notices.ICMS_NOT_EXEMPT
        outcome.flag(notice, kw=round(local.icms_exempt_kw))
    elif has_others or ac_kw > limits.ICMS_EXEMPT_KW:
        outcome.flag(local_notices.ICMS_EXTENDED, state=local.state)


def _of_the_inputs(project: Project, design: Designs, outcome: BatchResult) -> None:
    given, unit, tables = project.given, project.generating_unit, project.price_list.tables
    follows_shape = unit.kwh.sum() - unit.irrigation_kwh.sum() > 1 and not tables["load_year"]
    guessed = follows_shape and given.peak_kwh is None
    outcome.flag(notices.PEAK_KWH_ESTIMATED, unit.modality.time_of_use and guessed)
    as_a_home = follows_shape and given.load_shape == "home" and given.hourly_load is None
    outcome.flag(notices.HOME_IN_GROUP_A, unit.in_group_a and as_a_home)
    outcome.flag(notices.LARGE_CONSUMPTION, project.has_group_a_load)
    kept, whole = (
        project.supply.yield_at(design.size_kwp[0], kw).sum()
        for kw in (design.inverter_kw[0], np.nan)
    )
    clipped = 1 - kept / whole
    outcome.flag(
        notices.CLIPPED, clipped > notices.CLIPPED_WORTH_SAYING, share=round(100 * clipped)
    )
    expands = bool(project.existing) and design.size_kwp[0] > 0
    is_split = project.shares is not None and sum(bool(u.terms.share) for u in project.units) > 1
    outcome.flag(notices.SHARES_HELD_TODAY, is_split and expands)
    outcome.flag(notices.NO_RECEIVERS, not (unit.kwh.any() or project.receivers))
    idle = [item.key for item in _FOR_GROUP_A if np.any(given.value_of(item))]
    if idle and not unit.in_group_a:
        outcome.warn(notices.GROUP_B_IGNORES(keys=", ".join(idle)).about(*idle, "modality"))
    at_full_demand = (unit.demand_kw.max(axis=0) * HOURS_IN_MONTH).sum()
    is_odd = 0 < unit.kwh.sum() < notices.LEAST_LOAD_FACTOR * at_full_demand
    outcome.flag(notices.ODD_DEMAND, is_odd, kw=round(float(unit.demand_kw.max())))
    if given.battery_kwh:
        price, (cheapest, dearest) = (
            design.battery_cost[0] / given.battery_kwh,
            notices.BATTERY_PRICES,
        )
        outcome.flag(
            notices.ODD_BATTERY_PRICE, not cheapest <= price <= dearest, price=round(price)
        )
