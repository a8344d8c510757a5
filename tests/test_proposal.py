"""The proposal: on its sheet, as a PDF and in a batch, and never with the installer's costs."""

import os
import re
import subprocess
import zipfile
from dataclasses import replace
from unittest.mock import patch

import pytest
from PIL import Image
from pypdf import PdfReader

import pvsheet
from pvsheet.api.create import assemble
from pvsheet.api.workbook import flat
from pvsheet.batch import Monitor, run_batch
from pvsheet.cli import main
from pvsheet.core.text import format_number
from pvsheet.headless import Book
from pvsheet.layout.editions import EDITIONS
from pvsheet.layout.logo import read_logo
from pvsheet.report import ProposalFolder, brand, proposal, write_report
from pvsheet.shared.net_metering.proposal_inputs import COLOURS, ProposalInputs
from pvsheet.studies import get_study
from pvsheet.web import jobs
from scripts.record_release import RELEASES
from tests import libreoffice
from tests.cells import thorough
from tests.hosts.programs import program
from tests.hosts.test_other_readers import alike, faults  # noqa: F401
from tests.installer import COMPANY, COSTS, FACES, HOME
from tests.random_cases import as_cells, assert_same
from tests.test_client_wording import not_for_a_client
from tests.test_report import text_of
from tests.web.reading import form_job, study_page

pytestmark = pytest.mark.slow
JOB, TABLES = COMPANY | HOME, {"costs": COSTS, "faces": FACES}
MARGIN = 3212.05  # what is left of R$ 17,956; tests/studies/test_costs.py has the arithmetic
SECRETS = [row["amount"] or 100 * row["share"] for row in COSTS] + [MARGIN, 5713.70, 2275.74]
AWKWARD = {
    "installer_name": '=1+1 & "Filhos"',
    "client_name": "#import <b>{x} *y*",
    "proposal_number": "007",
    "payment_terms": "+30% @sinal; [cell0] in_city",
    "scope_included": "Tudo <r>",
    "scope_excluded": "-nada",
    "proposal_notes": "$x$ \\ _y_",
}


def assert_no_costs(text, lang):
    assert [n for n in SECRETS if format_number(n, lang) in text] == []
    assert not re.findall(r"(?i)sigilosa|margem|margin|comissão|commission|3[.,]212", text)


def costs_in_file(path):
    """Those of the installer's figures that any part of the file holds, on view or not."""
    with zipfile.ZipFile(path) as package:
        parts = b" ".join(map(package.read, package.namelist())).decode("latin-1")
    numbers = {round(float(n), 6) for n in re.findall(r"<(?:c:)?v>(\d+\.\d+)</", parts)}
    secrets = {row["amount"] or row["share"] for row in COSTS} | {0.2839, 3212.055}
    return sorted(numbers & secrets) + re.findall("sigilosa", parts)


def on_the_sheet(rows):
    return [cell for row in rows for cell in row if cell]


def as_typeset(study, result):
    """Every text of the PDF's proposal, in the order of the sheet's cells."""
    named = {key: result.inputs[key] for key in ("installer_name", "client_name")}
    with patch.object(proposal, "proposal_chart"):  # drawing is slow, and has no words to compare
        pages, _ = proposal.pages(get_study(study), result, named, True, brand.colours(None, "en"))
    texts = []
    for block in (block for page in pages for block in page if block["kind"] != "figure"):
        if block["kind"] == "letterhead":
            texts += [block["sender"], *block["details"], block["title"], block["reference"]]
        texts += [block.get("words"), *block.get("headings", ()), *block.get("names", ())]
        texts += on_the_sheet([*zip(*block.get("tiles", ()), strict=True), *block.get("rows", ())])
    return list(filter(None, texts))


@pytest.fixture(scope="module")
def logo(tmp_path_factory):
    path = tmp_path_factory.mktemp("logo") / "logo.png"
    Image.new("RGB", (300, 100), "orange").save(path)
    return path


@pytest.fixture(scope="module")
def job(template, tmp_path_factory):
    path = tmp_path_factory.mktemp("job") / "job.xlsx"
    pvsheet.calc(template("rooftop"), inputs=JOB, tables=TABLES, output=path)
    return path


@pytest.mark.parametrize("lang", ["pt", thorough("en")])
def test_from_the_download_to_a_printed_proposal_in_libreoffice_alone(
    template, tmp_path, logo, lang
):
    study, download = get_study("rooftop"), template("rooftop", "formulas", lang)
    assert download.stat().st_size < 1_600_000
    files = {name: tmp_path / name for name in ("proposal.pdf", "all.pdf", "job.xlsx", "copy.xlsx")}
    paths = {name: str(path) for name, path in files.items()}
    rows = study.default_tables(replaced=TABLES)
    typed = {key: study.input(key).parse(value) for key, value in JOB.items()}
    filled = as_cells(study, typed, {key: rows[key] for key in TABLES}, lang)
    filled["then"] = [
        ("picture", str(logo), "pvsheet_proposal"),
        ("print", paths["proposal.pdf"], "pvsheet_proposal"),
        ("print", paths["all.pdf"]),
        ("save", paths["job.xlsx"]),
    ]
    # As the manual says: type the size and the price that are in use, and clear the costs.
    handed_over = {"in_size_kwp": [[5.5]], "in_project_cost": [[17_956]], "tbl_costs": [[None]]}
    handed_over["then"] = [("save", paths["copy.xlsx"])]
    read = ["pvsheet_proposal", "out_npv"]
    own, copy = libreoffice.drive(
        download, tmp_path, [filled, handed_over], read, recalculate=False
    )

    expected = pvsheet.evaluate("rooftop", JOB, tables=TABLES, lang=lang)
    assert own["out_npv"][0][0] == pytest.approx(expected.outputs["npv"], abs=1e-3)
    pages = PdfReader(files["proposal.pdf"]).pages
    assert [round(float(page.mediabox.height)) for page in pages] == [842] * 3  # A4
    assert len(pages[0].images) == 1
    digits = str.maketrans(
        "", "", "., "
    )  # LibreOffice spells numbers as the computer's locale does
    said = [text.translate(digits) for text in as_typeset("rooftop", expected)]
    assert [text.translate(digits) for text in on_the_sheet(own["pvsheet_proposal"])] == said
    printed = text_of(files["proposal.pdf"])
    assert [text for text in said if text not in printed.translate(digits)] == []
    assert all(word in printed for word in ("Frente", "Fundos", "Demo 5 kW", "Exemplo Solar"))
    assert "◄" not in printed
    assert not_for_a_client(printed, study, lang) == []
    for spelling in ("pt", "en"):
        assert_no_costs(text_of(files["all.pdf"]), spelling)

    assert len(costs_in_file(files["job.xlsx"])) > len(COSTS)
    assert costs_in_file(files["copy.xlsx"]) == []
    assert_same(copy["out_npv"], own["out_npv"], "npv")
    # The logo that was put on the sheet serves the PDF, and a workbook that is made anew.
    pvsheet.new(None, tmp_path / "again.xlsx", source=files["job.xlsx"])
    write_report(tmp_path / "again.xlsx", tmp_path / "again.pdf", annex=False)
    pages = PdfReader(tmp_path / "again.pdf").pages
    assert (len(pages), [image.image.size for image in pages[0].images]) == (3, [(300, 100)])


VARIANTS = [
    AWKWARD
    | {"loan_system": "sac", "down_payment": 2000, "grace_months": 1, "tariff_growth": 0.02},
    {"module_model": None, "inverter_model": None, "size_kwp": 30, "project_cost": 900_000},
    {"existing_kwp": 2, "added_kwh": 300, "regime": "gd1", "loan_months": 0, "tax_reform": "no"},
    {"consumption_kwh": 20, "client_name": None, "client_address": None, "workmanship_years": None},
]


@pytest.mark.parametrize(("study", "lang"), [("rooftop", "en"), thorough("prosumer", "pt")])
def test_the_sheet_and_the_pdf_say_the_same(template, study, lang):
    workbook = pvsheet.Workbook.open(template(study, lang=lang))
    room = workbook.book.area("out_roof_layout").height
    faces = [face | {"modules": 2} for face in 4 * FACES][:room]
    for inputs in VARIANTS:
        workbook.reset()
        workbook.set_tables(TABLES | {"faces": faces})
        workbook.set_all(JOB | inputs)
        result = workbook.calculate()
        said = on_the_sheet(workbook.book.get("pvsheet_proposal"))
        assert said == as_typeset(study, result)
        assert result.verdict in " ".join(said)


def test_each_detail_shows_and_moves_no_result():
    result = pvsheet.evaluate("rooftop", JOB, lang="en")
    usual, others = as_typeset("rooftop", result), {"text": "X", "integer": 7, "date": "2028-02-02"}
    assert "until 2027-01-26" in usual  # fifteen days from the 11th
    changes = {i.key: i.parse(others[i.kind]) for i in ProposalInputs.declared() if not i.options}
    for key, value in changes.items():
        changed = replace(result, inputs=result.inputs | {key: value})
        assert as_typeset("rooftop", changed) != usual, key
    assert_same(pvsheet.evaluate("rooftop", JOB | changes, lang="en").outputs, result.outputs)


def test_the_proposal_is_frank_about_a_list_price_and_about_warnings():
    def said(inputs, tables=None):
        result = pvsheet.evaluate("rooftop", JOB | inputs, tables=tables, lang="en")
        return " ".join(as_typeset("rooftop", result))

    assert "a list price" in said({})
    assert not re.findall("a list price|Read the reservations", said({}, TABLES))
    too_large = said({"size_kwp": 19.8, "connection": "single"}, TABLES)
    for words in (
        "Read the reservations",
        "may not fit",
        "goes unused",
        "connection may need work",
    ):
        assert words in too_large


OLD_SYSTEM = {"existing_kwp": 2, "existing_age_years": 6, "size_kwp": 2.2}


def proposed(study, inputs):
    result = pvsheet.evaluate(study, JOB | inputs, tables={"costs": COSTS}, lang="en")
    return " ".join(as_typeset(study, result))


@pytest.mark.parametrize(
    ("study", "inputs", "words"),
    [
        ("rooftop", {"consumption_kwh": 9000, "connection": "three"}, "(group A)"),
        ("rooftop", {"social_tariff": "yes", "size_kwp": 2.2}, "against a real bill"),
        ("rooftop", {"existing_kwp": 3.3, "size_kwp": 3.3}, "taken as the whole consumption"),
        ("rooftop", OLD_SYSTEM, "probably GD I"),
        ("rooftop", OLD_SYSTEM, "must be asked for the addition first"),
        ("prosumer", {"essential_kw": 0.4}, "no power in a blackout"),
        ("rooftop", {"receives_credits": "yes"}, "hold only if they end"),
        ("prosumer", {"battery_kwh": 5, "essential_kw": 4}, "battery lacks the power"),
    ],
)
def test_a_doubt_about_the_verdict_reaches_the_client(study, inputs, words):
    said = proposed(study, inputs)
    assert "Read the reservations" in said
    assert words in said


def test_the_price_to_sign_leaves_out_connection_works_and_owns_to_a_listed_battery():
    job = {"size_kwp": 19.8, "project_cost": 60_000, "connection": "single", "battery_kwh": 5}
    said = proposed("prosumer", job | {"battery_cost": 14_000, "connection_cost": 5000})
    assert "In cash R$ 74,000.00, plus R$ 5,000.00 of connection works" in said
    said = proposed("prosumer", job)
    assert "a list price" in said
    assert "of connection works" not in said
    said = proposed("prosumer", {"size_kwp": 0, "battery_kwh": 5, "battery_cost": 14_000})
    assert "In cash R$ 14,000.00 With a loan" in said


def test_a_battery_alone_is_proposed_with_no_generation_of_zeros():
    battery = {"battery_kwh": 5, "battery_cost": 14_000}
    result = pvsheet.evaluate("prosumer", JOB | battery | {"size_kwp": 0}, lang="en")
    said = " ".join(as_typeset("prosumer", result))
    assert not re.findall(r" 0(?:\.00)? kW|Forecast|A poor month|new inverter|for each kWp", said)
    assert "Battery In a blackout, on average" in said
    assert "adds no generation" in said
    _, charts = proposal.pages(get_study("prosumer"), result, {}, True, brand.colours(None, "en"))
    assert [picture.chart.series[0].table for picture in charts] == ["monthly", "yearly"]
    replaced = "A new battery, at 70% of its price, every 13 years."
    assert replaced in said
    assert f"every 10 years. {replaced}" in proposed("prosumer", battery)


def test_the_pdf_has_the_brand_the_users_own_text_and_an_annex_without_costs(job, tmp_path, logo):
    path = tmp_path / "p.pdf"
    write_report(job, path, inputs=AWKWARD, logo=logo, colour="#FFCC00", quotes=True)
    text, pages = text_of(path), PdfReader(path).pages
    assert [typed for typed in AWKWARD.values() if typed not in text] == []
    assert "Solar energy proposal" in pages[0].extract_text()
    assert "Annex: the analysis" in pages[3].extract_text()
    assert re.search(rb"\b1 0\.8 0 scn", pages[0].get_contents().get_data())
    assert "R$ 17,956.00" in text
    assert_no_costs(text, "en")


@pytest.mark.thorough
def test_the_analysis_alone_has_no_costs_either_and_stays_the_default(job, template, tmp_path):
    path = tmp_path / "p.pdf"
    write_report(job, path, inputs={"installer_name": None}, installer="Someone", customer="Else")
    assert text_of(path).startswith("Rooftop solar: does it pay?")
    assert_no_costs(text_of(path), "en")
    result = write_report(job, path, inputs={"consumption_kwh": 20})
    assert result.notices[-1].key == "nothing_to_propose"
    assert "proposal" not in text_of(path)


def test_what_has_no_proposal_or_no_colour_is_refused(job, template, tmp_path):
    released = min((RELEASES / "0.2.0").glob("rooftop*.xlsx"))
    for source, options, words in [
        (template("estimate"), {"proposal": True}, "no Proposal sheet"),
        (released, {"proposal": True}, "no Proposal sheet"),
        (template("estimate"), {"colour": "#12"}, "not a colour"),
    ]:
        with pytest.raises(pvsheet.Refusal) as refused:
            write_report(source, tmp_path / "p.pdf", **options)
        assert words in refused.value.message.en
    assert list(tmp_path.iterdir()) == []


def test_any_colour_gives_headings_that_can_be_read():
    assert brand.contrast_with_white(bytes.fromhex("767676")) == pytest.approx(4.54, abs=0.01)
    for code in COLOURS.values():
        assert brand.colours(code, "en").on_band == "#ffffff"
    assert brand.colours("Azul", "en").band == "#14539a"
    pale = brand.colours("ffff99", "en")
    assert pale.on_band == "#000000"
    assert brand.contrast_with_white(bytes.fromhex(pale.ink[1:])) >= 4.5


@pytest.mark.parametrize("study", ["rooftop", thorough("prosumer")])
def test_a_copy_for_the_client_has_the_same_results_and_no_costs(job, tmp_path, study):
    if study == "prosumer":
        pvsheet.new(study, tmp_path / "job.xlsx", source=job)
        job = tmp_path / "job.xlsx"
    own = pvsheet.calc(job).outputs
    copy = pvsheet.new(None, tmp_path / "copy.xlsx", source=job, for_client=True)
    assert len(costs_in_file(job)) > len(COSTS)
    assert costs_in_file(tmp_path / "copy.xlsx") == []
    for key in ("size_kwp", "investment", "npv", "yearly"):
        assert_same(copy.outputs[key], own[key], key)


def test_a_copy_for_the_client_keeps_a_list_price_and_an_input_that_its_source_lacks(tmp_path):
    released = min((RELEASES / "0.2.0").glob("rooftop*.xlsx"))
    inputs = {"client_name": "Família Exemplo", "project_cost": None}
    copy = pvsheet.new(None, tmp_path / "c.xlsx", source=released, inputs=inputs, for_client=True)
    assert {key: copy.inputs[key] for key in inputs} == inputs


def test_a_copy_for_the_client_never_replaces_the_installers_own(job):
    for options in ({}, {"source": job}):
        with pytest.raises(pvsheet.Refusal, match="--for-client"):
            pvsheet.new("rooftop", job, for_client=True, force=True, **options)


@pytest.mark.thorough
def test_a_batch_writes_a_proposal_for_each_good_case(job, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = ["Cliente;Empresa;Cidade;consumption_kwh", "../Padaria São João;Outra;Recife-PE;400"]
    rows += ["Errado;;Atlantis;400", ";;Natal-RN;500"]
    (tmp_path / "clients.csv").write_text("\n".join(rows), encoding="utf-8")
    with pytest.raises(SystemExit):
        main(["batch", str(job), "clients.csv", "-o", "r.csv", "--fast", "--proposals", "out"])
    assert "Case 2, no proposal" in "".join(capsys.readouterr())
    named, nameless = sorted((tmp_path / "out").iterdir())
    assert (named.name, nameless.name) == ("001-padaria-sao-joao.pdf", "003.pdf")
    assert all(w in text_of(named) for w in ("../Padaria São João", "Recife-PE", "Exemplo Solar"))
    assert not re.findall(
        "Outra|Família Exemplo|Rua do Exemplo", text_of(named) + text_of(nameless)
    )
    assert_no_costs(text_of(named), "en")


def test_a_rerun_deletes_a_failed_cases_own_proposal_and_names_any_other(job, tmp_path):
    folder, cases = tmp_path / "out", tmp_path / "c.csv"
    folder.mkdir()
    ours = b"%PDF-1.7 pvsheet report %%EOF"
    kept = {"002-bia.pdf": ours + b" signed %%EOF", "003-davi.pdf": ours, "004.pdf": ours}
    kept["notes.pdf"] = ours
    for name, content in (kept | {"001-ana.pdf": ours}).items():
        (folder / name).write_bytes(content)
    rows = "Cliente,consumption_kwh\nAna,20\nBia,many\nCaio,many\n,many\n"  # Ana needs no system
    cases.write_text(rows, encoding="utf-8")
    monitor, notes = Monitor(), []
    monitor.note = notes.append
    each_case = ProposalFolder(folder, job)
    run_batch(job, cases, output=tmp_path / "r.csv", monitor=monitor, each_case=each_case)
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == kept
    assert "001-ana.pdf, was deleted" in notes[-2]
    assert notes[-1].endswith("before you send them: 002-bia.pdf, 003-davi.pdf, 004.pdf.")


def test_each_case_of_a_batch_has_the_warnings_of_its_own_bill(job, tmp_path):
    workbook, source, cases = pvsheet.Workbook.open(job), tmp_path / "w.xlsx", tmp_path / "c.csv"
    workbook.book.set("pvsheet_bill_notes", "Of the template")
    workbook.save(source)
    seen = []

    def visit(case, place):
        seen.append(case.calculate().bill_notes)

    for text in ("consumption_kwh,bill_notes\n400,Of the first\n500,\n", "size_kwp\n3.3\n"):
        cases.write_text(text, encoding="utf-8")
        run_batch(source, cases, output=tmp_path / "r.csv", workers=1, each_case=visit)
    assert seen == ["Of the first", "", "Of the template"]


@pytest.mark.thorough
def test_gnumeric_and_the_validator_accept_a_whole_job(job, tmp_path, logo, faults):  # noqa: F811
    command = [program("ssconvert"), "--recalc", job, tmp_path / "computed.xlsx"]
    subprocess.run(command, env=os.environ | {"LC_ALL": "C.UTF-8"}, check=True, capture_output=True)
    ours, theirs = Book.open(job), Book.open(tmp_path / "computed.xlsx")
    for name in ("out_price_build_up", "out_investment", "out_size_kwp", "pvsheet_proposal"):
        cells = (flat(book.get(ours.names[name])) for book in (ours, theirs))
        assert [pair for pair in zip(*cells, strict=True) if not alike(*pair)] == []
    study = get_study("rooftop")
    picture, settings = read_logo(logo.read_bytes()), study.settings(JOB | AWKWARD)
    branded = assemble(study, "pt", EDITIONS["formulas"], settings, study.contents(), logo=picture)
    branded.save(tmp_path / "branded.xlsx")
    assert faults(tmp_path / "branded.xlsx") == []


@pytest.mark.thorough
def test_the_pages_answer_and_pdf_have_the_price_and_no_costs(tmp_path):
    fields = {f"in.{key}": [str(value)] for key, value in COMPANY.items()}
    fields |= {"in.size_kwp": ["5.5"], "table": ["costs"]}
    for key in COSTS[0]:
        cells = [f"{100 * r[key]:.2f}%" if key == "share" and r[key] else r[key] for r in COSTS]
        fields[f"cell.costs.{key}"] = [str(cell or "") for cell in cells]
    (tmp_path / "p.pdf").write_bytes(jobs.study_report(form_job("", "rooftop", fields)).body)
    for text in (text_of(tmp_path / "p.pdf"), study_page("rooftop", fields).text["answer"]):
        assert "R$ 17,956" in text
        assert_no_costs(text, "en")
