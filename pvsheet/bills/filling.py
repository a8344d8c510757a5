"""A bill as the inputs of a study, with what must be said of them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date
from statistics import fmean

from pvsheet.bills import existing, notices
from pvsheet.bills.bill import Bill, month_name, month_number
from pvsheet.bills.months import USUAL_DAYS, latest, spelled, year_of
from pvsheet.bills.prices import Prices, icms_of, listed_tariff, prices_of, tariff_charged
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import NO_TEXT
from pvsheet.core.notices import Message
from pvsheet.core.text import LANGUAGES, Lang, Text, join
from pvsheet.shared.net_metering.notices import RECEIVES_CREDITS
from pvsheet.study.declare import Study, Tables
from pvsheet.tables.catalog import FLAG_HISTORY, TARIFFS

_STUDIES = ("rooftop", "prosumer", "estimate")
_LOAD_SHAPES = {
    "residential": "home",
    "commercial": "shop",
    "public": "shop",
    "industrial": "industry",
    "rural": "farm",
}
# Each with an example of how to give it.
_ESSENTIAL = {
    "city": "--set city=Campinas-SP",
    "consumption_kwh": "--set consumption_kwh=450",
    "modality": "--set modality=verde",
    "grid_kwh": "--set grid_kwh=450",
    "existing_kwp": "--set existing_kwp=4.5",
}
CHECK = ("last_bill_kwh", "last_bill_brl", "last_bill_tariff")
# A bill says these only where they hold.
UNLESS_STATED: dict[str, object] = {
    "social_tariff": "no",
    "free_consumer": "no",
    "receives_credits": "no",
    "meter_loss": 0,
}
# Typed values that belong to one unit, and outrank the town, distributor or months of a bill.
OVERRIDES = (
    *("latitude", "longitude", "utc_offset", "irradiation", "temperature", "monthly_yield"),
    *("te", "tusd", "fio_b", "icms", "te_peak", "tusd_peak", "fio_b_peak", "gd3_extra"),
    *("te_intermediate", "tusd_intermediate", "demand_tariff", "peak_demand_tariff", "tusdg"),
    *("peak_credit_ratio", "irrigation_discount"),
    *("peak_kwh", "intermediate_kwh", "irrigation_kwh", "hourly_load"),
)
_EXPECTED = ("modality", "distributor", "connection", "load_shape", "lighting_fee")
_EXPECTED_WITH_SOLAR = ("existing_kwp", "existing_regime", "credit_balance_kwh")
_WHEN_READ = Text(" — avisos de quando foi lida: ", " — warnings from when it was read: ")
_EXPECTED_TAXES = ("icms", "pis", "cofins")
_EXPECTED_IN_GROUP_A = ("contracted_kw", "demand_kw", "peak_kwh")


_ABOUT_MONTHS = {
    notice.key
    for notice in (
        *(notices.SHORT_HISTORY, notices.ODD_CYCLE, notices.BEFORE_SUPPLY, notices.ZEROS),
        *(notices.MINIMUM_MONTHS, notices.AT_MINIMUM, notices.CATCH_UP, notices.NET_OF_CREDITS),
        notices.OWN_SOLAR,
    )
}


@dataclass(frozen=True, kw_only=True)
class Filling:
    study: Study
    source: Text  # names the bill by its distributor and month
    inputs: dict[str, object]
    unread: list[str]  # the inputs that the bill should have given
    notes: list[Message]
    size_is_known: bool  # of an existing system, from the user or the workbook

    def summary(self) -> Text:
        """The notes as a workbook keeps them, with labels in place of keys; empty if none."""

        def worded(lang: Lang) -> str:
            labels = {item.key: item.label[lang] for item in self.study.inputs}
            return " ".join(note.with_labels(labels, lang) for note in self.notes)

        return self.source + _WHEN_READ + Text(*map(worded, LANGUAGES)) if self.notes else NO_TEXT

    def lines(self) -> list[Text]:
        """Each input that was filled, with its value."""
        lines = []
        for key, value in self.inputs.items():
            item = self.study.input(key)
            parsed = item.parse(value)
            shown = Text(*(item.exact(parsed).show(parsed, lang) for lang in LANGUAGES))
            lines.append(item.name + ": " + shown)
        return lines

    def lacking(self) -> list[str]:
        """The unread inputs without which a result would be about some other client."""
        known = ["existing_kwp"] if self.size_is_known else []
        return [key for key in self.unread if key in _ESSENTIAL and key not in known]

    def require_essentials(self) -> None:
        if lacking := self.lacking():
            example = " ".join(_ESSENTIAL[key] for key in lacking)
            refusal = notices.NEEDS_INPUT(what=_names(self.study, lacking), example=example)
            why = notices.SIZE_UNKNOWN if "existing_kwp" in lacking else NO_TEXT
            raise Refusal(why + refusal.about(*lacking))


def _names(study: Study, keys: list[str]) -> Text:
    return join(", ", [study.input(key).name for key in keys])


def study_for(bill: Bill) -> str:
    is_special = bill.remarks & {"irrigation", "free_market"}
    return "prosumer" if is_special or _needs_prosumer(bill) else "rooftop"


def _needs_prosumer(bill: Bill) -> bool:
    is_group_a = bill.modality is None and "A" in (bill.subgroup or "")
    return bill.has_periods or is_group_a or (bill.modality is None and bool(bill.contracted_kw))


def fill(
    bill: Bill,
    study: Study,
    tables: Tables,
    given: Collection[str] = (),
    *,
    absent: Collection[str] = (),
    held: Collection[str] = (),
) -> Filling:
    """The inputs of `study` that the bill proves, but for those that the user has `given`.

    `tables` are those that the study will use. Of a workbook that exists, `absent` are the inputs
    that it has no cell for, and `held` those that have a value in it.
    """
    if study.name not in _STUDIES:
        raise Refusal(notices.OTHER_STUDY(study=study.name))
    if _needs_prosumer(bill) and "modality" not in study.input_by_key:
        raise Refusal(notices.NEEDS_PROSUMER(study=study.name))
    available = study.input_by_key.keys() - absent
    size_is_known = not {*given, *held}.isdisjoint(existing.SIZE_KEYS)
    has_system = existing.has_own_system(bill, size_is_known)
    if has_system and "grid_kwh" not in available:
        raise Refusal(notices.NO_PLACE_FOR_SOLAR())
    if "free_market" in bill.remarks and "free_consumer" not in available:
        raise Refusal(notices.NO_PLACE_FOR_FREE_CONSUMER())
    receives_credits = "solar" in bill.remarks and not has_system
    bill = existing.since_installed(bill)
    tables = _with_reference_tables(study, tables)
    year, prices = year_of(bill), prices_of(bill, tables)
    listed = listed_tariff(bill, tables)
    state = bill.city[-2:] if bill.city else listed.get("state")
    months_key = "grid_kwh" if has_system else "consumption_kwh"
    found: dict[str, object] = {
        "state": state if bill.city or "city" not in study.input_by_key else None,
        "city": bill.city,
        "distributor": bill.distributor,
        "modality": bill.modality or (None if _needs_prosumer(bill) else "conventional"),
        "connection": bill.connection,
        "load_shape": _load_shape(bill, study, is_earlier_release=bool(absent)),
        **{months_key if key == "consumption_kwh" else key: v for key, v in year.inputs.items()},
        **(existing.system_inputs(bill) if has_system else {}),
        "contracted_kw": bill.contracted_kw,
        "contracted_peak_kw": bill.contracted_peak_kw if bill.modality == "azul" else None,
        "meter_loss": bill.meter_loss,
        "social_tariff": "yes" if "social_tariff" in bill.remarks else None,
        "free_consumer": "yes" if "free_market" in bill.remarks else None,
        "receives_credits": "yes" if receives_credits else None,
        "lighting_fee": bill.lighting_fee,
        "icms": icms_of(bill, state, tables),
        "pis": bill.pis,
        "cofins": bill.cofins,
        **prices.inputs,
    }
    if "untaxed" in bill.remarks:
        found |= dict.fromkeys(_EXPECTED_TAXES, 0.0)
    if bill.lighting_fee is None and bill.regular_brl and bill.regular_brl == bill.total_brl:
        found["lighting_fee"] = 0.0  # every item is known, and none is for lighting
    notes = [*_about_the_unit(bill, has_system, date.today()), *year.notes, *prices.notes]
    wanted = available - _outranked(given)
    if receives_credits and "receives_credits" not in available:  # or the study would say it
        notes.append(RECEIVES_CREDITS().about())
    if "irrigation" in bill.remarks and "irrigation_kwh" not in given:
        notes += _about_irrigation(bill, "irrigation_kwh" in available)
    if "base_tariff" in study.input_by_key:  # `estimate` has one figure of each
        parts = prices.inputs or listed
        found["base_tariff"] = round(parts["te"] + parts["tusd"], 5) if parts else None
        if months := year.inputs.get("consumption_kwh"):
            found["consumption_kwh"] = round(fmean(months), 2)
    else:
        check, said = _check(bill, prices, "last_bill_tariff" in wanted)
        found, notes = found | check, notes + said
    inputs = {key: value for key, value in found.items() if value is not None and key in wanted}
    if months_key not in wanted:
        notes = [note for note in notes if note.key not in _ABOUT_MONTHS]
    elif has_system:
        notes = list(map(_about_grid_kwh, notes))
    if unread := [key for key in _unread(bill, inputs, has_system) if key in wanted]:
        notes.append(notices.NOT_READ(what=_names(study, unread)).about(*unread))
    return Filling(
        study=study,
        source=_title(bill),
        inputs=inputs,
        unread=unread,
        notes=notes,
        size_is_known=size_is_known,
    )


def _load_shape(bill: Bill, study: Study, is_earlier_release: bool) -> str | None:
    """The class's kind of consumer, if the workbook has that choice; 0.2.0's have no farm."""
    shape, item = _LOAD_SHAPES.get(bill.customer_class or ""), study.input_by_key.get("load_shape")
    if item is None or (shape == "farm" and is_earlier_release):
        return None
    return shape if shape in [choice.value for choice in item.choices] else None


def _about_irrigation(bill: Bill, is_covered: bool) -> list[Message]:
    if not is_covered:
        return [notices.IRRIGATION_NOT_COVERED()]
    count = len(latest(bill.by_month("reserved_kwh")))
    return [notices.IRRIGATION_IN_PART(count=count)] if 0 < count < 12 else []


def _outranked(given: Collection[str]) -> set[str]:
    """The inputs that the user gave, and those of a bill that would undo them."""
    keys = set(given)
    for typed, others in (
        ({"city", "latitude"}, {"city", "state"}),
        ({"consumption_kwh", "grid_kwh"}, {"consumption_kwh", "grid_kwh", "irrigation_kwh"}),
        ({"existing_injected_kwh"}, {"existing_kwp"}),
        ({"last_bill_kwh", "last_bill_brl"}, {"last_bill_tariff"}),
    ):
        keys |= others if not typed.isdisjoint(given) else set()
    return keys


def _check(
    bill: Bill, prices: Prices, takes_tariff: bool
) -> tuple[dict[str, object], list[Message]]:
    """The inputs of the check against this bill, and what must be said of it."""
    if bill.days and bill.days < USUAL_DAYS.start:
        return {}, [notices.NO_CHECK(why=notices.PART_OF_A_MONTH)]
    if "free_market" in bill.remarks:
        return {}, [notices.NO_CHECK(why=notices.LACKS_THE_ENERGY)]
    if "irrigation" in bill.remarks:  # the check would give this month the year's share of it
        return {}, [notices.NO_CHECK(why=notices.HAS_IRRIGATION)]
    if not bill.regular_brl or bill.kwh is None:
        why = notices.HAS_CREDITS if "solar" in bill.remarks else notices.ITEMS_UNREAD
        return {}, [notices.NO_CHECK(why=why)]
    kwh = round(bill.kwh / (1 + (bill.meter_loss or 0)), 2)
    tariff = tariff_charged(bill) if takes_tariff else None
    moved = [prices.move + ("" if tariff else notices.CHECK_IS_OFF)] if prices.move else []
    return dict(zip(CHECK, (kwh, bill.regular_brl, tariff), strict=True)), moved


def _about_grid_kwh(note: Message) -> Message:
    """Point a note on the months to the input that holds them when the unit has solar."""
    if note.inputs != ("consumption_kwh",):
        return note
    pt, en = (note[lang].replace("consumption_kwh", "grid_kwh") for lang in LANGUAGES)
    return replace(note, pt=pt, en=en).about("grid_kwh")


def _with_reference_tables(study: Study, tables: Tables) -> Tables:
    """`estimate` has no table of tariffs, and yet a bill's distributor tells its tariff."""
    own = {table.key for table in study.tables}
    others = {t.key: t.load().rows for t in (TARIFFS, FLAG_HISTORY) if t.key not in own}
    needed = ("tariffs", "period_tariffs", "flag_history", "icms")
    return others | {key: tables[key] for key in needed if key in own}


def _unread(bill: Bill, inputs: Mapping[str, object], has_system: bool) -> list[str]:
    months = ("grid_kwh", *_EXPECTED_WITH_SOLAR) if has_system else ("consumption_kwh",)
    expected = ["city", *months, *_EXPECTED, *_EXPECTED_TAXES, "base_tariff"]
    expected += _EXPECTED_IN_GROUP_A if bill.modality in ("verde", "azul") else ()
    expected += ["irrigation_kwh"] if "irrigation" in bill.remarks else []
    # These were read, and then left to the study's own tables or default.
    read = {*inputs, *(["icms"] if bill.icms_rates else ())}
    read |= {"load_shape"} if bill.customer_class else set()
    read |= {"existing_kwp"} if "existing_injected_kwh" in inputs else set()
    return [key for key in expected if key not in read]


def _title(bill: Bill) -> Text:
    title = Text("Conta de luz", "Electricity bill")
    known = [bill.distributor, bill.month and spelled(bill.month), bill.subgroup]
    for part in filter(None, known):
        title = title + ", " + part
    return title


def _about_the_unit(bill: Bill, has_system: bool, today: date) -> list[Message]:
    notes: list[Message] = []
    if has_system:
        notes.append(notices.OWN_SOLAR())
    elif "solar" in bill.remarks:
        notes.append(notices.CREDITS_FROM_ELSEWHERE())
    if "untaxed" in bill.remarks:
        notes.append(notices.UNTAXED())
    if bill.customer_class == "rural":
        notes.append(notices.RURAL())
    if bill.bill_count > 1:
        notes.append(notices.JOINED(count=bill.bill_count))
    if bill.month and bill.month < month_name(month_number(today.year - 1, today.month)):
        notes.append(notices.OLD(month=spelled(bill.month)))
    return notes
