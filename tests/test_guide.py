"""The Portuguese guide says what pvsheet computes.

In a section with commands, each figure in bold and each quoted verdict is a result of them. The
commands are parsed as the command line would, and run on the studies' models, which is far quicker
than writing their workbooks. When a result moves, `python -m tests.test_guide` rewrites the figures
and `python scripts/pictures.py` redraws the pictures. Then read the words around them again.
"""

import os
import pkgutil
import re
import shlex
import tempfile
import textwrap
from importlib import import_module
from pathlib import Path
from xml.etree import ElementTree

import pytest
import typer

import pvsheet
from pvsheet.cli.shell import app, assignments
from pvsheet.core.notices import Notice
from pvsheet.core.text import Text, format_number
from pvsheet.shared.net_metering import notices
from pvsheet.studies import STUDY_NAMES, get_study
from tests.test_docs import WORKED

DOCS = Path(__file__).parents[1] / "docs"
BILL, CASES, EXERCISES = WORKED
_FIGURE = re.compile(r"\*\*[^*]+\*\*|^>.*(?:\n>.*)*", re.M)
FIGURES = {}  # by page and heading: from the results of a section's commands, its figures in order


def read(page):
    return (DOCS / page).read_text(encoding="utf-8")


def sections(page):
    return {text.split("\n")[0]: text for text in read(page).split("\n## ")[1:]}


def run(section):
    """The result of each `new` and `calc` in a section."""
    script = "".join(re.findall(r"^```sh\n(.*?)^```", section, re.M | re.S)).replace("\\\n", " ")
    commands, books, results = typer.main.get_command(app).commands, {}, []
    for line in script.splitlines():
        _, name, *arguments = shlex.split(line)
        given = commands[name].make_context(name, arguments).params
        inputs = assignments(given["pairs"])
        if name == "new":
            books[str(given["output"])] = given["study"], given["example"], inputs
        study, example, saved = books[str(given["output"] if name == "new" else given["files"][0])]
        results.append(pvsheet.evaluate(study, saved | inputs, example=example))
    return results


def expected(page, heading):
    """The section as it should read."""
    section = sections(page)[heading]
    figures = FIGURES[page, heading](*run(section))
    assert len(_FIGURE.findall(section)) == len(figures), figures

    def written(match):
        figure = figures.pop(0)
        if match[0].startswith("**"):
            return f"**{figure}**"
        return textwrap.fill(figure, 100, initial_indent="> ", subsequent_indent="> ")

    return _FIGURE.sub(written, section)


def figures_of(page, heading):
    return lambda function: FIGURES.setdefault((page, heading), function)


def number(value, decimals=0, unit=""):
    return f"{format_number(value, 'pt', decimals)} {unit}".strip()


def reais(value, decimals=0):
    return f"{'−' if value < 0 else ''}R$ {number(abs(value), decimals)}"


def percent(value, decimals=1):
    return f"{number(100 * value, decimals)}%"


def row(result, table, name):
    """The row of an output table whose first cell is `name`."""
    return next(row for row in result.outputs[table] if next(iter(row.values())) == name)


def warns(result, notice):
    return notice.text.pt in result.warnings


@figures_of(BILL, "Confira com a sua conta")
def _checking(bare, with_lighting, whole):
    assert warns(bare, notices.BILL_MISMATCH)
    assert with_lighting.remark.endswith("confere.")
    totals = [row(r, "bill_lines", "total")["last_bill"] for r in (bare, with_lighting, whole)]
    assert totals[2] == pytest.approx(on_the_bill("total"), abs=0.005)
    first, *others = (reais(total, 2) for total in totals)
    return [first, percent(abs(bare.outputs["last_bill_gap"])), *others]


@figures_of(CASES, "Uma casa (`rooftop`)")
def _home(small, large):
    history = [on_the_bill(month) for month in MONTHS]
    assert small.inputs["consumption_kwh"] == pytest.approx(history)
    assert sum(history) == pytest.approx(5400)
    assert large.outputs["npv"] < small.outputs["npv"]
    assert warns(large, notices.CREDITS_LAPSE)
    worst = min(small.outputs["readings_2029"], key=lambda reading: reading["npv"])
    assert worst["reading"] == "tusd"
    generation = number(large.outputs["first_year_generation_kwh"], unit="kWh")
    return [small.verdict, reais(large.outputs["npv"]), generation, reais(worst["npv"])]


@figures_of(CASES, "Um supermercado (`prosumer`)")
def _supermarket(roof, unlimited):
    out = roof.outputs
    assert roof.inputs["max_size_kwp"] == 275 < unlimited.outputs["best_size_kwp"]
    assert out["best_modality"] == "azul"
    assert out["best_battery_kwh"] > 0
    assert out["first_year_generation_kwh"] < sum(roof.inputs["consumption_kwh"]) / 2
    demand, modality = row(roof, "advice", "demand"), row(roof, "advice", "modality")
    sizes = [number(r.outputs["best_size_kwp"], unit="kWp") for r in (roof, unlimited)]
    return [roof.verdict, demand["advised"], reais(demand["gain"]), reais(modality["gain"]), *sizes]


@figures_of(CASES, "Uma estimativa rápida (`estimate`)")
def _estimate(result):
    size, tariff, savings = map(
        result.outputs.get, ("size_kwp", "final_tariff", "first_year_savings")
    )
    assert (size, savings) == pytest.approx((5400 / 1450, 5400 * tariff - 140))
    return [result.verdict, number(size, 2, "kWp"), reais(tariff, 4), reais(savings)]


@figures_of(CASES, "Uma comunidade sem rede (`offgrid`)")
def _village(result):
    costs = ("life_cycle_cost", "diesel_cost", "grid_cost")
    return [result.verdict, *(reais(result.outputs[key]) for key in costs)]


@figures_of(CASES, "Uma fazenda com vento (`hybrid`)")
def _farm(windy, calm):
    assert (windy.outputs["best_option"], calm.outputs["best_option"]) == ("hybrid", "pv")
    assert calm.outputs["generator_kw"] > 0
    costs = (row(windy, "options", option)["life_cycle_cost"] for option in ("hybrid", "pv"))
    return [windy.verdict, *map(reais, costs)]


@figures_of(CASES, "Uma usina eólica e solar (`plant`)")
def _plant(cut, uncut):
    assert cut.outputs["npv"] < 0 < uncut.outputs["npv"]
    cuts = cut.in_use["wind_curtailment"], cut.in_use["pv_curtailment"]
    spilled = number(cut.outputs["spilled_mwh"], unit="MWh")
    return [cut.verdict, spilled, *map(percent, cuts), reais(uncut.outputs["min_price"], 2)]


@figures_of(EXERCISES, "1. O preço de um kWh")
def _tariff(result):
    tariff = result.outputs["final_tariff"]
    assert tariff == pytest.approx(0.73945 / (0.82 * 0.944))
    return [reais(tariff, 4), percent(tariff / 0.73945 - 1)]


@figures_of(EXERCISES, "2. O tamanho do sistema")
def _size(*results):
    sizes = [result.outputs["size_kwp"] for result in results]
    assert sizes == pytest.approx([(500 - 100) * 12 / 1500, (500 - 30) * 12 / 1500])
    return [number(size, 2, "kWp") for size in sizes]


@figures_of(EXERCISES, "3. O valor do tempo")
def _discounting(low, high):
    assert high.outputs["npv"] < 0 < low.outputs["npv"]
    return [reais(low.outputs["npv"]), reais(high.outputs["npv"]), percent(low.outputs["irr"])]


@figures_of(EXERCISES, "4. Maior é melhor?")
def _oversizing(small, large):
    both = large.outputs, small.outputs
    assert large.outputs["npv"] < small.outputs["npv"]
    return [
        *(reais(out["investment"] / out["size_kwp"] / 1000, 2) for out in both),
        *(reais(out["npv"]) for out in both),
        number(large.outputs["expired_credits_kwh"], unit="kWh"),
    ]


@figures_of(EXERCISES, "5. A direção do telhado")
def _direction(*results):
    north, south, *equator = (result.outputs["specific_yield"] for result in results)
    loss, equator_loss = 1 - south / north, 1 - equator[1] / equator[0]
    assert 0 < equator_loss < loss / 2
    return [number(north), number(south), percent(loss, 0), percent(equator_loss, 0)]


@figures_of(EXERCISES, "6. Quanto custa o Fio B")
def _regime(new, old):
    assert new.favourable
    assert warns(old, notices.LATE_FOR_GD1)
    gd2, gd1 = round(new.outputs["npv"]), round(old.outputs["npv"])
    on_the_spot = new.outputs["self_consumed_kwh"] / new.outputs["first_year_generation_kwh"]
    return [reais(gd2), reais(gd1), reais(gd1 - gd2), percent(on_the_spot, 0)]


@figures_of(EXERCISES, "7. À vista ou financiado")
def _loan(result):
    out = result.outputs
    assert out["first_instalment"] == pytest.approx(out["loan_amount"] * 0.015 / (1 - 1.015**-60))
    instalment, cet = reais(out["first_instalment"], 2), percent(out["loan_effective_rate"], 2)
    return [
        instalment,
        percent(1.015**12 - 1, 2),
        cet,
        reais(out["npv"]),
        reais(out["npv_financed"]),
    ]


@figures_of(EXERCISES, "8. Solar ou linha nova")
def _line(one, twenty):
    assert (one.outputs["best_option"], twenty.outputs["best_option"]) == ("pv", "grid")
    return [number(result.outputs["break_even_km"], 1, "km") for result in (one, twenty)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "heading"),
    [(p, h) for p in WORKED for h, text in sections(p).items() if "```" in text],
)
def test_a_sections_figures_are_the_results_of_its_commands(page, heading):
    text = expected(page, heading)
    assert sections(page)[heading] == text, f"python -m tests.test_guide would write:\n\n## {text}"


def test_the_class_is_marked_on_every_cell_that_its_exercise_changes():
    """A cell left out of `--get` keeps the template's value, and a right answer seems wrong."""
    number = re.search(r"exercício (\d)", lesson := read("guia-aula.md"))[1]
    exercise = next(text for h, text in sections(EXERCISES).items() if h.startswith(number))
    changed = set(re.findall(r"--set (\w+)=", exercise))
    assert set(re.findall(r"--get (\w+)", lesson)) == changed


MONTHS = ("jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set", "out", "nov", "dez")


def printed(name):
    return ElementTree.parse(DOCS / "pictures/conta.svg").find(f".//*[@id='{name}']").text


def on_the_bill(name):
    value = float(printed(name).strip("R$ %").replace(".", "").replace(",", "."))
    return value / 100 if "%" in printed(name) else value


def test_the_drawn_bill_adds_up():
    at = on_the_bill
    kwh, items = at("reading") - at("former-reading"), ("te", "tusd", "surcharge")
    energy = sum(at(f"{item}-value") for item in items)
    to_the_centavo = [
        (at(name), energy + at("lighting_fee")) for name in ("total", "last_bill_brl")
    ]
    to_the_centavo += [(at(name), kwh) for name in ("last_bill_kwh", "nov")]
    untaxed = (1 - at("icms")) * (1 - at("pis") - at("cofins"))
    for item in items:
        assert at(f"{item}-price") == pytest.approx(at(item) / untaxed, abs=5e-6)
        to_the_centavo += [
            (at(f"{item}-kwh"), kwh),
            (at(f"{item}-value"), kwh * at(item) / untaxed),
        ]
    for tax in ("icms", "pis", "cofins"):
        base = energy if tax == "icms" else energy - at("icms-value")
        to_the_centavo += [(at(f"{tax}-base"), base), (at(f"{tax}-value"), base * at(tax))]
    drawn, computed = zip(*to_the_centavo, strict=True)
    assert drawn == pytest.approx(computed, abs=0.005)


def test_the_drawn_bill_typed_into_rooftop_matches():
    keys = "city last_bill_kwh last_bill_brl te tusd flag lighting_fee icms pis cofins"
    result = pvsheet.evaluate("rooftop", {key: printed(key) for key in keys.split()})
    assert result.outputs["last_bill_gap"] * on_the_bill("total") == pytest.approx(0, abs=0.005)


def test_the_bills_page_names_cells_as_the_workbook_does():
    inputs = get_study("rooftop").input_by_key
    lines = re.findall(r"^\| \d+ \|.*\| (.*) \| (.*) \|$", read(BILL), re.M)
    assert lines
    for labels, keys in lines:
        labelled = [inputs[key].label.pt for key in re.findall(r"`(\w+)`", keys)]
        assert re.split(", | e ", labels) == labelled


def test_the_verdicts_and_warnings_that_are_explained_exist():
    found = pkgutil.walk_packages(pvsheet.shared.__path__, "pvsheet.shared.")
    modules = [import_module(module.name) for module in found]
    declared = [value for module in modules for value in vars(module).values()]
    texts = [value.text if isinstance(value, Notice) else value for value in declared]
    said = " ".join(text.pt for text in texts if isinstance(text, Text))
    quoted = re.findall(r"^\| “(.*?)” \|", read("guia.md"), re.M)
    assert quoted
    assert [words for words in quoted if words not in said] == []


def test_every_study_has_a_case_and_small_pictures():
    for study in STUDY_NAMES:
        assert f"pvsheet new {study} " in read(CASES)
        for lang in ("pt", "en"):
            assert (DOCS / f"pictures/{study}-{lang}.png").stat().st_size < 75_000


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as nothing_imported:
        os.environ["PVSHEET_DATA"] = nothing_imported
        for page, heading in FIGURES:
            text = read(page).replace(sections(page)[heading], expected(page, heading))
            (DOCS / page).write_bytes(text.encode())
