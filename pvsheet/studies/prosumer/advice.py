"""What to change and what each change is worth, from the searches."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from pvsheet.core.fields import Field, Row
from pvsheet.core.text import LANGUAGES, Text, join
from pvsheet.models.arrays import Array, ratio
from pvsheet.models.billing.periods import PEAK
from pvsheet.models.contracts import Regulated
from pvsheet.models.returns import Comparison
from pvsheet.models.roof import ROUNDING
from pvsheet.shared.grid_tied.outputs import SIZE
from pvsheet.studies.prosumer import (
    checks,
    contract_search,
    local_notices,
    notices,
    search,
    share_search,
)
from pvsheet.studies.prosumer.battery_inputs import LARGEST_KWP
from pvsheet.studies.prosumer.contract_search import ContractCost
from pvsheet.studies.prosumer.designs import Designs
from pvsheet.studies.prosumer.inputs import ProsumerInputs as Inputs
from pvsheet.studies.prosumer.modalities import (
    AZUL,
    VERDE,
    Modality,
)
from pvsheet.studies.prosumer.project import Project
from pvsheet.studies.prosumer.supply import whole_modules
from pvsheet.study.run import rows_of

_KW = Field("kw", Text("kW", "kW"), unit="kW", decimals=0)
_KWH = Field("kwh", Text("kWh", "kWh"), unit="kWh", decimals=1)
_NO_BATTERY = Text("sem bateria", "no battery")
_TODAY = Text("Hoje: ", "Today: ")
_AT_PEAK = Text(" na ponta", " at peak")
_SEE_UNITS = Text("veja por unidade", "see by unit")
_KEEP = Text("manter", "keep")
_RESHARED = Text(", outras parcelas", ", other shares")
_SHARE = Field("share", Text("Parcela", "Share"), "rate", decimals=0)
_SHARES_SPELT = 4  # units; more would not fit a cell
_WORTH_CHANGING = 1.0  # R$ at present value


@dataclass(kw_only=True)
class Advice:
    outputs: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, list[Row]] = field(default_factory=lambda: {"advice": []})
    warnings: list[Text] = field(default_factory=list)
    shares: Array | None = None  # the suggested ones, the generating unit's first
    best_size_shares: Array | None = None  # those that go with the advised size
    design: Designs | None = None  # the advised one

    def add(self, part: str, now: Text, advised: Text, gain: float) -> None:
        self.tables["advice"].append({"part": part, "now": now, "advised": advised, "gain": gain})


def advise(
    project: Project, design: Designs, comparison: Comparison[Regulated], battery_price: float
) -> Advice:
    """`comparison` is that of `design`, which was asked about."""
    advice, npv, prices = Advice(), comparison.npv[0], project.system_prices
    today = contract_search.cost_of(comparison, project.generating_unit.modality)
    if not project.generating_unit.has_rural_demand:
        _on_contract(project, design, today, advice)
    if prices:
        is_open = np.full(len(project.units), project.given.search_shares)
        tried = search.best_size_and_shares(project, design, prices, is_open)
        if len(batteries := search.batteries_to_try(project, design.battery_kwh[0])) > 1:
            tried = search.best_design(
                tried.project, design, prices, batteries=batteries, battery_price=battery_price
            )
        advice.outputs["battery_break_even_price"] = tried.break_even_price(battery_price)
        _on_design(project, design, npv, tried, advice)
    if len(project.units) > 1 and project.ac_kw(design)[0] > 0:
        _on_shares(project, design, npv, advice)
    return advice


def _shown(item: Field, value: Any) -> Text:
    return Text(*(item.show(value, lang) for lang in LANGUAGES))


def _demand(one: ContractCost) -> Text:
    off_peak, peak = (_shown(_KW, kw) for kw in one.kw_with)
    return join(", ", [off_peak, peak + _AT_PEAK]) if one.modality.has_peak_demand else off_peak


def _named(one: ContractCost) -> Text:
    modality = one.modality.choice.label
    return join(", ", [modality, _demand(one)]) if one.modality.in_group_a else modality


def _on_contract(project: Project, design: Designs, today: ContractCost, advice: Advice) -> None:
    unit = project.generating_unit
    as_given = replace(today, kw_with=today.kw_without)
    own, *others = tried = contract_search.alternatives(project, design, today)
    # Today's may be one that the search does not try, such as 87.5 kW. In a tie the larger stays.
    is_as_large = today.kw_with.sum() >= own.kw_with.sum()
    if today.cost_with < own.cost_with + (_WORTH_CHANGING if is_as_large else -_WORTH_CHANGING):
        own = replace(today, cost_without=min(today.cost_without, own.cost_without))
    firm = [one for one in others if not _rests_on_guessed_demand(project, one.modality)]
    best = next((one for one in firm if one.cost_with < own.cost_with - _WORTH_CHANGING), own)
    advice.outputs |= {
        "best_modality": best.modality.key,
        "best_contracted_kw": best.kw_with[0] if unit.in_group_a else np.nan,
        "best_contracted_peak_kw": best.kw_with[1] if best.modality.has_peak_demand else np.nan,
        "contract_gain": max(today.cost_with - best.cost_with, 0),
        "contract_gain_without_solar": today.cost_without
        - min(c.cost_without for c in (today, tried[0], *firm)),
    }
    if unit.in_group_a:
        advice.add("demand", _demand(as_given), _demand(own), today.cost_with - own.cost_with)
    if others:
        advised = own.modality.choice.label if best is own else _named(best)
        advice.add("modality", today.modality.choice.label, advised, own.cost_with - best.cost_with)
    listed = [(_TODAY + _named(as_given), today)]
    listed += [(_named(one), one) for one in tried if _named(one) != _named(as_given)]
    advice.tables["contracts"] = [
        {
            "contract": name,
            "yearly_without": one.yearly_without,
            "gain_without": today.cost_without - one.cost_without,
            "yearly_with": one.yearly_with,
            "gain_with": today.cost_with - one.cost_with,
        }
        for name, one in listed
    ]
    for other in others:
        cheaper = other.cost_with < own.cost_with - _WORTH_CHANGING
        if cheaper or other.cost_without < min(own.cost_without, today.cost_without):
            advice.warnings += project.price_list.doubts(other.modality, unit.terms.load_shape)
            advice.warnings += _guesses(project, other.modality)
            advice.warnings += checks.peak_doubts(project) if cheaper else ()


def _rests_on_guessed_demand(project: Project, modality: Modality) -> bool:
    """A load shape is a mean, so it understates the peak demand and flatters azul."""
    measured = project.given.peak_demand_kw is not None or project.price_list.tables["load_year"]
    return modality.has_peak_demand and not measured


def _even_peak_demand_kw(project: Project) -> float:
    """The kW at which azul's peak demand costs what verde's dearer peak kWh do."""
    unit = project.generating_unit
    verde, azul = (
        project.price_list.of(modality, unit.terms.load_shape) for modality in (VERDE, AZUL)
    )
    monthly = (verde.tusd[PEAK] - azul.tusd[PEAK]) * unit.kwh[PEAK].mean()
    return float(ratio(monthly, azul.demand[1], 0))


def _guesses(project: Project, modality: Modality) -> list[Text]:
    """Warn of what a change to that modality rests on, and the user did not give."""
    measured = project.price_list.tables["load_year"]
    if _rests_on_guessed_demand(project, modality):
        return [notices.PEAK_DEMAND_ESTIMATED(kw=round(_even_peak_demand_kw(project)))]
    if not modality.confirmed and project.given.peak_kwh is None and not measured:
        return [notices.PEAK_KWH_ESTIMATED(), notices.BRANCA_UNCONFIRMED()]
    return []


def _on_design(
    project: Project, own: Designs, npv: float, tried: search.DesignSearch, advice: Advice
) -> None:
    designs, best, plain = tried.designs, tried.best, tried.best_without_battery

    def battery(kwh: float) -> Text:
        return _shown(_KWH, kwh) if kwh else _NO_BATTERY

    advice.outputs |= {
        "best_size_kwp": designs.size_kwp[best],
        "best_size_npv": tried.npv[best],
        "best_battery_kwh": designs.battery_kwh[best],
    }
    size, kwh = designs.size_kwp[best], designs.battery_kwh[best]
    advice.design, shares = designs[[best]], tried.project.shares
    advice.best_size_shares = shares if len(project.units) > 1 else None
    within_kwp = min(project.free_connection_kw * own.dc_ac, LARGEST_KWP)
    fitting = whole_modules(within_kwp, project.given) * project.given.module_wp / 1000
    if within_kwp < min(project.room_kwp, LARGEST_KWP) and size == fitting:
        advice.warnings.append(local_notices.HELD_BY_CONNECTION(kw=round(project.connection_kw, 1)))
    if project.pays_tusdg(advice.design):
        advice.warnings += project.price_list.tusdg_doubts(project.generating_unit.modality)
    gain = size_gain = tried.npv[best] - npv
    if gain < _WORTH_CHANGING and own.size_kwp[0] <= project.room_kwp + ROUNDING:
        size, kwh, gain, size_gain = own.size_kwp[0], own.battery_kwh[0], 0, 0  # none beats it
    elif kwh != own.battery_kwh[0]:
        # The size changes first. Where it pays only with the new battery, all is the battery's.
        resized = advice.design.with_battery(own.battery_kwh, own.battery_cost)
        size_gain = max(tried.project.npv(resized)[0] - npv, min(gain, 0))
    reshared = _RESHARED if gain and shares is not project.shares else ""
    advice.add("size", _shown(SIZE, own.size_kwp[0]), _shown(SIZE, size) + reshared, size_gain)
    if len(tried.shown) > 1:
        advice.add("battery", battery(own.battery_kwh[0]), battery(kwh), gain - size_gain)
    shown, curve = tried.shown.ravel(), np.union1d(tried.shown[0], [plain])
    curve = curve[designs.size_kwp[curve].argsort()]
    advice.tables["designs"] = [
        {
            "battery": battery(designs.battery_kwh[n]),
            "size_kwp": designs.size_kwp[n],
            "npv": tried.npv[n],
        }
        for n in shown
    ]
    advice.tables["size_curve"] = rows_of(
        size_kwp=designs.size_kwp[curve], investment=designs.pv_cost[curve], npv=tried.npv[curve]
    )


def _split(shares: Array | None) -> Text:
    if shares is None:
        return _shown(Inputs.sharing, "priority")
    spelt = join(", ", [_shown(_SHARE.exact(share), share) for share in shares.round(4)])
    return spelt if len(shares) <= _SHARES_SPELT else _SEE_UNITS


def _on_shares(project: Project, design: Designs, npv: float, advice: Advice) -> None:
    """Under priority the best percentages are shown too, and advised if they gain more."""
    own, every = project.shares, np.ones(len(project.units), bool)
    start = project if own is not None else project.with_shares(np.eye(len(every))[0])
    shares = share_search.best_shares(start, design, every)
    gain = project.with_shares(shares).npv(design)[0] - npv
    gain = advice.outputs["shares_gain"] = gain if gain >= _WORTH_CHANGING else 0.0
    advice.shares = shares if gain or own is None else own
    advice.add("shares", _split(own), _split(shares) if gain else _KEEP, gain)
