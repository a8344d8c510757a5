"""What `hybrid` adds to its answer: the price of fewer outages, and warnings about the design."""

import math
from dataclasses import dataclass, replace

from pvsheet.core.errors import Refusal
from pvsheet.models import sizing
from pvsheet.shared.standalone import notices as shared_notices
from pvsheet.shared.standalone.inputs import USUAL_MAX_CURRENT
from pvsheet.studies.hybrid import notices
from pvsheet.studies.hybrid.costs import Proposal
from pvsheet.studies.hybrid.inputs import HybridInputs, target_in_use
from pvsheet.studies.hybrid.options import AssessedDesign
from pvsheet.studies.hybrid.outputs import KINDS, STRICT_TARGETS
from pvsheet.studies.hybrid.problem import SizingProblem
from pvsheet.studies.hybrid.search import SearchResults, search
from pvsheet.study.run import CaseResult

_LITTLE_MORE = 0.15  # of the life-cycle cost
_NEARLY_NONE = 1 / 3  # of the hours that go short
_NOTABLE_SAVING = 0.1  # of the cost
_GENERATOR_SAVING = 0.01  # less is within the search's own error
_OFTEN_SHORT = 175  # hours: 2% of the year
_MUCH_UNSERVED = 0.02  # of the load: about a week of it a year


@dataclass(frozen=True, kw_only=True)
class Upgrade:
    """This is the system that a stricter target gives."""

    target: float
    system: AssessedDesign
    extra_cost: float  # over the life, as a share of the chosen system's


def strict_proposals(found: SearchResults) -> dict[float, Proposal]:
    """Give the cheapest of any kind for each strict target that can be met, strictest first."""
    meeting = {
        target: [proposal for (share, _), proposal in found.by_share.items() if share == target]
        for target in STRICT_TARGETS
    }
    return {target: min(some, key=lambda p: p.cost) for target, some in meeting.items() if some}


def upgrades(chosen: AssessedDesign, strict: dict[float, AssessedDesign]) -> list[Upgrade]:
    own = chosen.comparison.life_cycle_cost
    return [
        Upgrade(target=target, system=one, extra_cost=one.comparison.life_cycle_cost / own - 1)
        for target, one in strict.items()
        if one.year.unserved_hours < chosen.year.unserved_hours
    ]


def worth_offering(chosen: AssessedDesign, offers: list[Upgrade]) -> Upgrade | None:
    """Pick the strictest that ends the outages, or nearly, for a little more money."""
    few_hours = _NEARLY_NONE * chosen.year.unserved_hours
    cheap = (offer for offer in offers if offer.extra_cost <= _LITTLE_MORE)
    return next((offer for offer in cheap if offer.system.year.unserved_hours <= few_hours), None)


def explain_missing_kinds(problem: SizingProblem, found: SearchResults, result: CaseResult) -> None:
    """Refuse if there is no system at all, and otherwise say why a kind of system is absent."""
    given, equipment = problem.given, problem.equipment
    target, no_wind = target_in_use(given), not problem.turbine_output.hourly_kw.any()
    if not problem.loads.needs_batteries:
        if given.backup_kw or not no_wind:
            result.warnings.append(notices.DRIVE_USES_ONLY_SUN())
        return
    if not equipment.panels and no_wind:
        raise Refusal(notices.NO_WIND_NO_PANELS())
    percent = round(100.0 * (target or 0), 6)
    if not found.best:
        if target is None:
            raise Refusal(notices.NO_SYSTEM_FOR_EVERY_MONTH())
        raise Refusal(notices.NO_SYSTEM_FOR_TARGET(percent=percent))
    if equipment.turbines and no_wind:
        if given.wind_speed is not None or given.monthly_wind or given.turbine:
            result.warnings.append(notices.NO_WIND())
    elif equipment.panels and equipment.turbines:
        for kind in (kind for kind in KINDS if kind.value not in found.best):
            result.warnings.append(
                notices.KIND_FAILS_SOME_MONTH(kind=kind.label)
                if target is None
                else notices.KIND_FAILS_TARGET(kind=kind.label, percent=percent)
            )


def warn_of_design(problem: SizingProblem, chosen: AssessedDesign, result: CaseResult) -> None:
    given, design, parts = problem.given, chosen.proposal.design, chosen.parts
    if design.turbines and not problem.climate.wind_from_file and not given.monthly_wind:
        result.warnings.append(notices.MEASURE_THE_WIND())
    if parts.voltage is None or parts.battery_current_a is None:
        return
    bank_kw = design.strings * problem.hourly.string_discharge_kw[design.battery]
    if bank_kw * given.inverter_efficiency < problem.load.peak_kw * (1 - 1e-9):
        result.warnings.append(notices.WEAK_BANK(kw=round(float(bank_kw), 1)))
    if (strings := math.ceil(design.strings / parts.battery_banks)) > given.max_battery_strings:
        result.warnings.append(shared_notices.MANY_STRINGS(strings=strings))
    amperes, voltage = round(parts.battery_current_a), float(parts.voltage)
    if amperes > (given.max_current_a or USUAL_MAX_CURRENT):
        result.warnings.append(shared_notices.BANK_CURRENT(amperes=amperes, voltage=voltage))
    chemistry = problem.equipment.batteries[design.battery]["chemistry"]
    if sizing.needs_a_rack(voltage, problem.equipment.in_series[design.battery], chemistry):
        result.warnings.append(shared_notices.LITHIUM_IN_SERIES(voltage=voltage))


def warn_if_often_short(chosen: AssessedDesign, offers: list[Upgrade], result: CaseResult) -> None:
    """The automatic target counts energy, so it lets a small bank run out at many dawns."""
    if offers and chosen.year.unserved_hours > _OFTEN_SHORT:
        hours, cheapest = round(chosen.year.unserved_hours), offers[-1]
        percent, extra = 100 * cheapest.target, round(100 * cheapest.extra_cost)
        result.warnings.append(notices.OFTEN_SHORT(hours=hours, percent=percent, extra=extra))


def suggest_target(chosen: AssessedDesign, found: SearchResults, result: CaseResult) -> None:
    """Days of autonomy can buy too little reliability, or pay too much for it."""
    unserved = chosen.year.unserved_share
    if unserved > _MUCH_UNSERVED:
        result.warnings.append(notices.MUCH_UNSERVED(percent=round(100 * unserved)))
    offers = [(share, one) for (share, _), one in found.by_share.items() if share <= unserved]
    if not offers:
        return
    share, cheapest = min(offers, key=lambda offer: offer[1].cost)
    if (saving := 1 - cheapest.cost / chosen.proposal.cost) >= _NOTABLE_SAVING:
        label = next(choice.label for choice in KINDS if choice.value == cheapest.kind)
        result.warnings.append(
            notices.CHEAPER_BY_TARGET(kind=label, saving=round(100 * saving), percent=100 * share)
        )


def suggest_generator(problem: SizingProblem, chosen: AssessedDesign, result: CaseResult) -> None:
    """A generator typed in may be larger than the system needs, or not needed at all."""
    free = replace(problem, given=problem.given.with_value(HybridInputs.backup_kw, None))
    offers = search(free, detail=False).best.values()
    other = min(offers, key=lambda proposal: proposal.cost, default=chosen.proposal)
    saving, kw = 1 - other.cost / chosen.proposal.cost, other.design.generator_kw
    if saving >= _GENERATOR_SAVING and kw != chosen.parts.generator_kw:
        notice = notices.OTHER_GENERATOR if kw else notices.NO_GENERATOR_NEEDED
        result.warnings.append(notice(kw=kw, saving=round(100 * saving)))
