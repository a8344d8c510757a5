"""What each route answers. These run in a worker, and remember nothing."""

import io
import json
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from pvsheet import api
from pvsheet.api.create import write_new
from pvsheet.api.typed_over import typed_over_warnings
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import NO_TEXT
from pvsheet.core.notices import Message, Notice
from pvsheet.core.text import LANGUAGES, Lang, Text, as_text
from pvsheet.headless.sources import Source
from pvsheet.report import write_report
from pvsheet.study import STUDY_NAMES, get_study
from pvsheet.study.declare import Study
from pvsheet.web.answer import Answer, own_figures
from pvsheet.web.bill import BillRead, case_from_bills, takes_bills
from pvsheet.web.case import Case, Form, editable_tables, labels_of
from pvsheet.web.exchange import Declined, Job, Reply
from pvsheet.web.fields import FormView, forms, unit_of
from pvsheet.web.pages import as_json, page, templates
from pvsheet.web.submission import Submission, submitted

OF_UPLOADED_WORKBOOKS = ("uploaded_page", "uploaded_workbook", "uploaded_report")
_MEDIA_TYPES = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.12",
    ".pdf": "application/pdf",
}
_JSON_KEYS = {"inputs": dict, "tables": dict, "example": str, "lang": str}
_NOT_JSON = Notice(
    "bad_request",
    Text(
        '{why} Envie, em UTF-8, um objeto como {{"inputs": {{"city": "Campinas-SP"}}}}.',
        '{why} Send, in UTF-8, an object such as {{"inputs": {{"city": "Campinas-SP"}}}}.',
    ),
    "error",
)
_UNPARSED = Text("O corpo não é um objeto JSON.", "The body is not a JSON object.")
_MALFORMED = Text(
    "O JSON tem um erro na linha {line}, coluna {column}.",
    "The JSON has a mistake at line {line}, column {column}.",
)
_STRAY_KEY = Text(
    "“{key}” não cabe aqui: inputs e tables são objetos, example é um texto e lang é pt ou en.",
    "“{key}” does not fit here: inputs and tables are objects, example is a text and lang is pt "
    "or en.",
)
_NO_FILE = Text("Escolha primeiro um arquivo.", "Choose a file first.")
_THE_FILE = Text("O arquivo", "The file")
_INCOMPLETE = Text(
    "Parte da planilha não pôde ser calculada: {first}",
    "Part of the workbook could not be computed: {first}",
)
_LONGEST_NAME = 200


def warm_up() -> None:
    """Load what the first request would otherwise wait for."""
    study_page(Job(name="study_page", lang="pt", parameters={"study": STUDY_NAMES[0]}))


def _study(job: Job) -> Study:
    try:
        return get_study(job.parameters["study"])
    except Refusal as refusal:
        raise Declined(404, refusal.message) from None


def home_page(job: Job) -> Reply:
    """The first study's first inputs are asked for at once, in blank boxes."""
    studies = list(map(get_study, STUDY_NAMES))
    view = FormView(Case(Form(study=studies[0], lang=job.lang)), job.lang)
    inputs = [view.input(studies[0].input(key)) for key in studies[0].first_inputs]
    blank = [replace(one, boxes=[replace(one.boxes[0], text="")]) for one in inputs]
    return page("home", job.lang, studies=studies, inputs=blank)


def listed_names(job: Job) -> Reply:
    """The names that an input may take, narrowed by any of its table's columns in the query."""
    study = _study(job)
    listed = study.input(job.parameters["key"]).listed
    rows = study.default_tables()[listed.table] if listed else []
    wanted = [(key, value) for key, value in job.parameters.items() if rows and key in rows[0]]
    kept = (row for row in rows if all(row[key] == value for key, value in wanted))
    return as_json([next(iter(row.values())) for row in kept])


def _case(job: Job, sent: Submission) -> tuple[Case, BillRead | None]:
    study = _study(job)
    form = Form.posted(study, job.lang, job.parameters.get("example") or None, sent)
    form.act(sent.text("do"))
    case, bill = Case(form), BillRead.from_field(sent.text("bill"))
    if bill:
        bill.require_essentials(case)
    return case, bill


def study_page(job: Job) -> Reply:
    sent = submitted(job)
    other: Lang = "en" if job.lang == "pt" else "pt"
    lang = other if sent.text("do") == "language" else job.lang
    names = {key: sent.text(key) for key in ("customer", "installer")}
    case, bill = _case(job, sent)
    return _study_page(case, lang, bill, names)


def bill_page(job: Job) -> Reply:
    sent = submitted(job)
    if not sent.files.get("bills"):
        raise Refusal(_NO_FILE)
    study = _study(job) if "study" in job.parameters else None
    case, bill = case_from_bills(sent.files["bills"], sent.text("password"), study, job.lang)
    return _study_page(case, job.lang, bill, {})


def _study_page(case: Case, lang: Lang, bill: BillRead | None, names: Mapping[str, str]) -> Reply:
    study, errors, result = case.study, case.errors, None
    if not errors:
        try:
            result = case.evaluate(lang)
        except Refusal as refusal:
            errors = [refusal.notice]
    warnings = [*(bill.standing_notes(case) if bill else ()), *(result.notices if result else ())]
    for table in editable_tables(study):
        if table.key in forms(study):
            case.form.open_table(table)
    view = FormView(
        case,
        lang,
        messages=[*errors, *warnings],
        in_use=result.in_use if result else {},
        from_bill=[key for key in bill.filled if bill.is_unchanged(key, case)] if bill else (),
    )
    labels = labels_of(study, lang)

    def linked(messages: list[Message]) -> list[tuple[str, str]]:
        return [(message.with_labels(labels, lang), view.anchor(message)) for message in messages]

    return page(
        "study",
        lang,
        422 if errors else 200,
        study=study,
        case=case,
        view=view,
        unit_of=unit_of,
        answer=Answer(result) if result else None,
        errors=linked(errors),
        warnings=linked(warnings),
        bill=bill,
        names=names,
        takes_bills=takes_bills(study),
        wider=[other for other in map(get_study, STUDY_NAMES) if other.extends == study.name],
    )


def _download(content: bytes, stem: str, suffix: str) -> Reply:
    return Reply(content, _MEDIA_TYPES[suffix], filename=stem + suffix)


def _new_workbook(case: Case, bill: BillRead | None) -> bytes:
    """A study that needs Python gets the Lite edition, which Excel can recalculate."""
    lang = case.form.lang
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "new.xlsx"
        try:
            if case.errors:
                raise Refusal(case.errors[0])
            result = write_new(
                case.study.name,
                path,
                inputs=case.given,
                tables=case.edited,
                example=case.form.example,
                lang=lang,
                edition=None if case.study.has_formulas_edition else "lite",
                bill_notes=bill.summary(case) if bill else NO_TEXT,
                old=None,
                protect=False,
                force=False,
                all_tabs=False,
            )
        except Refusal as refusal:
            words = refusal.notice.with_labels(labels_of(case.study, lang), lang)
            raise Refusal(as_text(words)) from None
        if not result.ok:
            raise Refusal(_INCOMPLETE.format(first=result.failures[0]))
        return path.read_bytes()


def _report(workbook: Source, sent: Submission) -> Reply:
    with tempfile.TemporaryDirectory() as folder:
        path, logo = Path(folder) / "report.pdf", None
        if sent.files.get("logo"):
            (logo := Path(folder) / "logo").write_bytes(sent.files["logo"][0])
        customer, installer = (sent.text(key)[:_LONGEST_NAME] for key in ("customer", "installer"))
        try:
            result = write_report(
                workbook, path, customer=customer, installer=installer, logo=logo, quotes=True
            )
        except Refusal as refusal:  # the server's own folders are nobody's business
            said = (refusal.message[lang].replace(f" {logo} ", " ") for lang in LANGUAGES)
            raise Refusal(Text(*said)) from None
        return _download(path.read_bytes(), result.study or "", ".pdf")


def study_workbook(job: Job) -> Reply:
    case, bill = _case(job, submitted(job))
    return _download(_new_workbook(case, bill), case.study.name, ".xlsx")


def study_report(job: Job) -> Reply:
    sent = submitted(job)
    return _report(_new_workbook(*_case(job, sent)), sent)


class _Upload(io.BytesIO):
    """An uploaded workbook, which messages call "the file"."""

    def __init__(self, sent: Submission, lang: Lang) -> None:
        if not sent.files.get("workbook"):
            raise Refusal(_NO_FILE)
        super().__init__(sent.files["workbook"][0])
        self.name = _THE_FILE[lang]

    def __str__(self) -> str:
        return self.name


def _recalculated(sent: Submission, lang: Lang) -> tuple[api.Workbook, api.Result]:
    """As `calc` does it, but without a file."""
    workbook = api.Workbook.open(_Upload(sent, lang))
    if workbook.study is None:
        workbook.lang = lang
    try:
        result = workbook.calculate()
    except Refusal as refusal:
        labels = labels_of(workbook.study, lang) if workbook.study else {}
        raise Refusal(as_text(refusal.notice.with_labels(labels, lang))) from None
    result.warn(*typed_over_warnings(workbook), first=True)
    return workbook, result


def upload_page(job: Job) -> Reply:
    return page("workbook", job.lang, result=None)


def uploaded_page(job: Job) -> Reply:
    """The answer is in the workbook's own language, as its verdict is."""
    workbook, result = _recalculated(submitted(job), job.lang)
    labels = labels_of(workbook.study, result.lang) if workbook.study else {}
    warnings = [notice.with_labels(labels, result.lang) for notice in result.notices]
    return page(
        "workbook",
        job.lang,
        result=result,
        parts=templates(result.lang).get_template("answer.html").module,
        answer=Answer(result) if result.study and result.ok else None,
        errors=[(failure, "") for failure in result.failures],
        warnings=[(words, "") for words in (*warnings, result.bill_notes) if words],
        own_figures=own_figures(result),
    )


def uploaded_workbook(job: Job) -> Reply:
    sent = submitted(job)
    workbook, result = _recalculated(sent, job.lang)
    if not result.ok and not sent.text("despite_failures"):
        raise Refusal(_INCOMPLETE.format(first=result.failures[0]))
    return _download(workbook.book.to_bytes(), result.study or "pvsheet", workbook.book.suffix)


def uploaded_report(job: Job) -> Reply:
    sent = submitted(job)
    return _report(_Upload(sent, job.lang), sent)


def evaluation(job: Job) -> Reply:
    """The JSON route. A stray key is refused, or a misplaced town would silently be the default."""
    study = _study(job)
    try:
        asked = json.loads(job.body)
    except json.JSONDecodeError as error:
        why = _MALFORMED.format(line=error.lineno, column=error.colno)
        raise Declined(400, _NOT_JSON(why=why)) from None
    except (ValueError, RecursionError):
        asked = None
    if not isinstance(asked, dict):
        raise Declined(400, _NOT_JSON(why=_UNPARSED))
    asked = {key: value for key, value in asked.items() if value is not None}
    for key, value in asked.items():
        if type(value) is not _JSON_KEYS.get(key) or (key == "lang" and value not in LANGUAGES):
            raise Declined(400, _NOT_JSON(why=_STRAY_KEY.format(key=key)))
    lang = asked.pop("lang", job.lang)
    try:
        result = api.evaluate(study.name, **asked, lang=lang)
    except Refusal as refusal:
        refusal.lang = lang
        raise
    return Reply(result.to_json().encode(), "application/json")
