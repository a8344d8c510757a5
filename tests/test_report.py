import re
import sys
from dataclasses import replace

import pytest
from PIL import Image
from pypdf import PdfReader

import pvsheet
from pvsheet.report import content, typeset, write_report
from pvsheet.report.client_wording import for_a_client
from pvsheet.studies import STUDY_NAMES, get_study
from tests.cells import thorough
from tests.test_client_wording import not_for_a_client

AWKWARD = '#import "x" <b>=1+1'

pytestmark = pytest.mark.slow


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def spelt(number, decimals, lang):
    english = f"{abs(number):,.{decimals}f}"
    return english.translate(str.maketrans(",.", ".,")) if lang == "pt" else english


def assert_no_stray_page(pages):
    assert min(len(page.extract_text().split()) for page in pages) > 60


@pytest.mark.parametrize(
    ("name", "lang"),
    [
        *((name, "pt") for name in STUDY_NAMES),
        *((name, "en") if name == "rooftop" else thorough(name, "en") for name in STUDY_NAMES),
    ],
)
def test_the_pdf_holds_the_workbooks_figures(template, tmp_path, name, lang):
    path, study = template(name, lang=lang), get_study(name)
    result = write_report(path, tmp_path / "r.pdf")
    text, saved = text_of(tmp_path / "r.pdf"), pvsheet.Workbook.open(path).recorded
    assert study.title[lang] in text
    figures = [item for item in study.outputs if isinstance(result.outputs[item.key], float)]
    figures = [item for item in figures if not item.topic and not item.often_whole]
    assert len(figures) > 3
    for item in figures:
        # A search has no cell in a workbook of plain formulas.
        value = result.outputs[item.key] if item.needs_python else saved(f"out_{item.key}")
        value *= 100 if item.kind == "rate" else 1
        assert spelt(value, item.decimals, lang) in text, item.key
    assert next(t for t in study.tables[1:] if t.built_in().rows).source[lang][:20] in text
    pages = PdfReader(tmp_path / "r.pdf").pages
    first = "".join(pages[0].extract_text().split())
    labels = {item.key: item.label[lang] for item in study.inputs}
    warnings = [for_a_client(message, labels, lang) for message in result.notices]
    for words in (saved("pvsheet_verdict"), result.remark, *filter(None, warnings)):
        assert "".join(words.split()) in first
    assert_no_stray_page(pages)
    assert not_for_a_client(text, study, lang) == []
    fonts = [font["/BaseFont"] for page in pages for font in page["/Resources"]["/Font"].values()]
    assert all("SourceSansPro" in font for font in fonts)
    other_mark = r"\d,\d\d?\b" if lang == "en" else r"R\$ \d+\.\d\d?\b|\d\.\d\d?%"
    assert not re.findall(other_mark, text)


def test_users_text_prints_as_typed_and_inputs_count(cli, template, tmp_path):
    Image.new("RGB", (60, 20), "orange").save(tmp_path / "logo.jpg")
    quote = "Quotes!B4:D4=$x$ *Sun* @co;4;12500"
    options = ["--customer", AWKWARD, "--installer", "_A_ & \\B/ -- 'C'", "--logo", "logo.jpg"]
    options += ["--quotes"]
    done = cli(
        "report",
        template("rooftop"),
        "-o",
        "p.pdf",
        *options,
        "--set",
        quote,
        "--set",
        "project_cost=14321",
    )
    assert done.returncode == 0, done.stderr
    text = text_of(tmp_path / "p.pdf")
    for typed in (
        AWKWARD,
        "_A_ & \\B/ -- 'C'",
        "$x$ *Sun* @co",
        "R$ 14,321",
        "The bill, line by line",
        "Modules 7 ",
    ):
        assert typed in text
    assert len(PdfReader(tmp_path / "p.pdf").pages[0].images) == 1


def test_quotes_and_the_loan_are_printed_only_when_wanted(template, tmp_path):
    def report(inputs, **options):
        path = tmp_path / "r.pdf"
        result = write_report(template("rooftop", "udf"), path, inputs=inputs, **options)
        return text_of(path), " ".join(result.warnings)

    # A price this low raises a warning that names its installer.
    text, warned = report({"Quotes!B4:D4": "Rival;4;1250", "inflation": "6%", "loan_fees": 0})
    assert "Rival" in warned
    assert not re.findall(r"(?i)rival|loan|instalment|financing|promise", text)
    text, warned = report({"loan_rate": "1.2%"}, quotes=True)
    assert text.index("Cash or a loan?") < text.index(
        "Months since the payment"
    )  # its chart's note
    assert "Instalment 1 of 60" in text.partition("Your data")[0]
    assert "--quotes added nothing" in warned
    assert "--quotes" not in text
    assert "Cash or a loan?" in report({}, loan=True)[0]
    assert "loan" not in report({"loan_rate": "1.2%"}, loan=False)[0]
    dear = {"size_kwp": 3.3, "project_cost": 34_000, "loan_rate": "2.5%"}
    assert "That is in cash: a loan" in report(dear)[0]
    assert "loan" not in report(dear, loan=False)[0]
    small = {"consumption_kwh": 120, "connection": "single", "size_kwp": 1.1, "loan_rate": "2.5%"}
    assert "may not pay" in report(small)[0]
    assert "may not pay" not in report(small, loan=False)[0]


@pytest.mark.parametrize("rows", [37, 54, 71, 122])
def test_a_table_of_any_length_leaves_no_stray_page(tmp_path, rows):
    study, result = get_study("estimate"), pvsheet.evaluate("estimate", {})
    (table,) = study.output_tables
    lines = [result.outputs[table.key][0] | {"year": 9000 + n} for n in range(rows)]
    result = replace(result, outputs=result.outputs | {table.key: lines})
    data = content.describe(study, result, [], [])
    data |= {"customer": "", "installer": "", "logo": False}
    (tmp_path / "r.pdf").write_bytes(typeset.typeset(data, {}))
    assert_no_stray_page(PdfReader(tmp_path / "r.pdf").pages)
    assert len(re.findall(r"\b9\d{3}\b", text_of(tmp_path / "r.pdf"))) == rows


def test_a_result_that_was_typed_over_is_told_on_the_first_page(template, tmp_path):
    result = write_report(template("estimate"), tmp_path / "r.pdf", inputs={"out_npv": 99999})
    assert "The formula of out_npv" in result.warnings[0]
    assert "changed by hand" in PdfReader(tmp_path / "r.pdf").pages[0].extract_text()


def test_without_typst_the_report_is_refused(template, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    with pytest.raises(pvsheet.Refusal, match="needs the typst package"):
        write_report(template("estimate"), tmp_path / "r.pdf")


def test_nothing_is_written_for_bad_input(template, tmp_path):
    (tmp_path / "logo.png").write_text("not a picture")
    for name, options, words in [
        ("r.pdf", {"logo": tmp_path / "logo.png"}, "not a readable image"),
        ("r.pdf", {"inputs": {"icms": 18}}, "18%"),
        ("r.xlsx", {}, r"\.pdf"),
    ]:
        with pytest.raises(pvsheet.Refusal, match=words):
            write_report(template("estimate"), tmp_path / name, **options)
    assert [path.name for path in tmp_path.iterdir()] == ["logo.png"]
