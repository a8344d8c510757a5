"""What a client reads has no key, no sheet's name, no command and no slip of grammar."""

import re
from string import Formatter

import pytest

import pvsheet
from pvsheet.bills import notices as of_bills
from pvsheet.core.notices import Message
from pvsheet.core.text import LANGUAGES
from pvsheet.layout.style import number_format
from pvsheet.report import content, selection
from pvsheet.report.client_wording import FOR_A_CLIENT, for_a_client
from pvsheet.shared.net_metering.proposal.reservations import SENTENCES
from pvsheet.studies import STUDY_NAMES, get_study
from tests.test_notices import notices_in

_SLIPS = {
    "pt": r"\b[Aa]bas?\b|em Premissas|(?<![\d.,])1 (?:horas|anos|meses|dias)\b|\bde de\b",
    "en": r"\b(?<!data )[Ss]heets?\b|in Assumptions|(?<![\d.,])1 (?:hours|years|months|days)\b",
}
_ANYWHERE = r"\b[a-z]+_[a-z_0-9]+\b|pvsheet (?:update|import|new|calc)|--[a-z]+|\) \((?:R\$|k?W)"


def not_for_a_client(text, study, lang):
    found = re.findall(f"{_SLIPS[lang]}|{_ANYWHERE}", text)
    return found + [key for key in study.input_by_key if f"({key})" in text]


def warnings_of(name):
    keys = get_study(name).input_by_key.keys()
    shared = {notice for notice in notices_in("pvsheet.shared") if set(notice.inputs) <= keys}
    return [n for n in shared | notices_in(f"pvsheet.studies.{name}") if n.level == "warning"]


def fields_of(text):
    return {field for _, field, _, _ in Formatter().parse(text) if field}


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("name", STUDY_NAMES)
def test_no_warning_note_or_label_speaks_of_the_workbook(name, lang):
    study = get_study(name)
    labels = {item.key: item.label[lang] for item in study.inputs}
    said = {
        notice.key: for_a_client(
            notice(**dict.fromkeys(fields_of(notice.text.en), "X")), labels, lang
        )
        for notice in warnings_of(name)
    }
    tables = [table for table in study.output_tables if table.key != "price_build_up"]
    fields = (*study.outputs, *(column for table in tables for column in table.columns))
    said |= {f"note of {table.key}": table.note[lang] for table in tables}
    said |= {f"heading of {item.key}": item.heading[lang] for item in (*study.inputs, *fields)}
    said |= {f"caveat {number}": text[lang] for number, text in enumerate(study.caveats)}
    found = {key: not_for_a_client(text or "", study, lang) for key, text in said.items()}
    assert {key: said[key] for key in found if found[key]} == {}


def test_the_search_finds_each_kind_of_fault():
    text = "Dê peak_kwh (tusdg) na aba X, com pvsheet update: 1 horas, a partir de de (VPL) (R$)"
    assert len(not_for_a_client(text, get_study("prosumer"), "pt")) == 7


def test_every_key_that_is_reworded_or_reserved_is_a_notices():
    known = {notice.key for name in STUDY_NAMES for notice in warnings_of(name)}
    known |= {notice.key for notice in notices_in("pvsheet.api")}
    known |= {"sun_on_wet_coast", "sun_in_mountains", "sun_far_from_stations"}  # in one dict
    assert {*FOR_A_CLIENT, *" ".join(SENTENCES.values()).split()} - known == set()


def test_a_warning_of_an_earlier_release_loses_its_keys_too():
    old = Message.of("Give the peak consumption (peak_kwh) and TUSDg (tusdg), or set demand_kw.")
    labels = {"peak_kwh": "Peak", "tusdg": "TUSDg", "demand_kw": "Demand"}
    assert (
        for_a_client(old, labels, "en") == "Give the peak consumption and TUSDg, or set “Demand”."
    )


@pytest.mark.parametrize("lang", LANGUAGES)
def test_a_batchs_notes_on_a_bill_lose_their_keys_and_commands(lang):
    study, result = get_study("rooftop"), pvsheet.evaluate("rooftop", lang=lang)
    notes = [
        of_bills.SHORT_HISTORY(count=3, kwh=412),
        of_bills.IRRIGATION_NOT_COVERED(),
        of_bills.NOT_READ(what=study.input("connection").name),
    ]
    result.bill_notes = " ".join(note[lang] for note in notes)
    assert len(not_for_a_client(result.bill_notes, study, lang)) > len(notes)
    narrowed, printed = selection.select(study, result, study.default_tables(), {})
    said = content.describe(narrowed, printed, [], [])["limits"][0]
    assert not_for_a_client(said, study, lang) == []
    assert all(words in said for words in ("412 kWh", study.input("connection").label[lang]))


def test_one_of_a_unit_is_singular():
    horizon = get_study("rooftop").input("horizon_years")
    assert [horizon.show(n, "pt") for n in (1, 21)] == ["1 ano", "21 anos"]
    assert number_format(horizon, "en", with_unit=True) == '[=1]0" year";0" years"'
    assert "em 1 ano;" in pvsheet.evaluate("rooftop", {"horizon_years": 1, "size_kwp": 3}).verdict


def test_the_tariff_that_is_named_gives_the_verdicts_bill():
    inputs = {"city": "Recife-PE", "consumption_kwh": 850, "start_date": "2027-01-01"}
    result = pvsheet.evaluate("rooftop", inputs, lang="en")
    price = float(re.search(r"R\$ ([\d.]+) in year 1", result.subtitle)[1])
    assert 850 * price == pytest.approx(result.outputs["bill_before"], abs=850 * 0.005)


def described(name, inputs=None, example=None):
    study, result = get_study(name), pvsheet.evaluate(name, inputs, example=example)
    narrowed, printed = selection.select(study, result, study.default_tables(example), {})
    return content.describe(narrowed, printed, [], [])


@pytest.mark.slow
def test_a_homes_report_has_no_empty_figure_and_a_supermarkets_has_no_phases():
    home = described("prosumer")
    assert home["figures"] and "fásic" in str(home["assumptions"])
    assert not any(re.fullmatch(r"(R\$ )?0(,0+)?( \w+)?", value) for _, value in home["figures"])
    market = described("prosumer", {"size_kwp": 220.5}, "supermarket")
    assert "fásic" not in str(market["assumptions"])
    assert "Leste" in str(market["chapters"])
    assert dict(market["tiles"])["Módulos"] == "400,91"  # 220.5 kWp in modules of 550 Wp
