"""A bill as a study's form, and what the form goes on saying of it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Self

from pvsheet.bills import Bill, notices, read_bill, refusals
from pvsheet.bills.existing import SIZE_KEYS
from pvsheet.bills.filling import Filling, fill, study_for
from pvsheet.core.errors import Refusal
from pvsheet.core.notices import Message, Notice
from pvsheet.core.text import LANGUAGES, Lang, Text
from pvsheet.study import get_study
from pvsheet.study.declare import Study
from pvsheet.web.case import Case, Form
from pvsheet.web.exchange import Declined
from pvsheet.web.spelling import spelt_in_boxes
from pvsheet.web.submission import UNREADABLE

_LACKING = Notice(
    "bill_needs_input",
    Text(
        "{name}: não foi possível ler na conta, com certeza. Digite o valor.",
        "{name}: this could not be read from the bill for certain. Type it in.",
    ),
    "error",
)
_WORKBOOK = Text(
    "Isso parece uma planilha ou um arquivo compactado, e não uma conta em PDF ou XML. Para uma "
    "planilha, use “Recalcular planilha”, no alto da página.",
    "That looks like a workbook or an archive, not a bill in PDF or XML. For a workbook, use "
    "“Recalculate a workbook”, at the top of the page.",
)
# The reader's advice is for the command line.
_ON_THE_PAGE = {
    refusals.NO_PASSWORD: Text(
        "A conta tem senha. Digite-a abaixo; costuma ser o começo do CPF ou do CNPJ do titular "
        "(na Enel, os cinco primeiros dígitos).",
        "The bill has a password. Type it below; it is usually the start of the holder's CPF or "
        "CNPJ (at Enel, the first five digits).",
    ),
    refusals.TYPE_INSTEAD: Text(
        " Baixe o PDF original no site ou no aplicativo da distribuidora, ou digite a cidade e o "
        "consumo.",
        " Download the original PDF from the distributor's site or app, or type the town and the "
        "consumption.",
    ),
}


@dataclass(frozen=True, kw_only=True)
class BillRead:
    """It travels in a hidden field of the form, since the server keeps nothing."""

    title: Text
    filled: Sequence[str]  # the keys of the inputs that the bill gave
    lacking: Sequence[str]  # and of those without which a result would be another client's
    notes: Sequence[Message]
    texts: Mapping[str, Sequence[str]]  # of those inputs and of the notes', as they were then

    def to_field(self) -> str:
        notes = [[note.pt, note.en, note.inputs] for note in self.notes]
        title = [self.title.pt, self.title.en]
        return json.dumps([title, self.filled, self.lacking, notes, self.texts])

    @classmethod
    def from_field(cls, text: str) -> Self | None:
        if not text:
            return None
        try:
            title, filled, lacking, notes, texts = json.loads(text)
            return cls(
                title=Text(*map(str, title)),
                filled=list(map(str, filled)),
                lacking=list(map(str, lacking)),
                notes=[Message(str(pt), str(en), inputs=(*map(str, of),)) for pt, en, of in notes],
                texts=dict(texts),
            )
        except (ValueError, TypeError, RecursionError):
            raise Declined(400, UNREADABLE()) from None

    def require_essentials(self, case: Case) -> None:
        """Blank would mean automatic, so what the bill lacks is an error until it is typed."""
        for key in (key for key in self.lacking if key in case.study.input_by_key):
            is_size = key in SIZE_KEYS
            values = [case.settings.get(one) for one in (SIZE_KEYS if is_size else [key])]
            if key not in case.bad_inputs and all(value is None for value in values):
                said = _LACKING(name=case.study.input(key).name).about(key)
                case.missing.append(said + " " + notices.SIZE_UNKNOWN if is_size else said)

    def summary(self, case: Case) -> Text:
        """The standing notes, as a workbook keeps them."""
        notes = self.standing_notes(case)
        return Filling(
            study=case.study,
            source=self.title,
            inputs={},
            unread=[],
            notes=notes,
            size_is_known=True,
        ).summary()

    def is_unchanged(self, key: str, case: Case) -> bool:
        item = case.study.input_by_key.get(key)
        return item is not None and _plain_texts(case, key) == self.texts.get(key)

    def standing_notes(self, case: Case) -> list[Message]:
        """A note on what the bill did not give goes once the user has given all of it."""

        def stands(note: Message) -> bool:
            keys = [key for key in note.inputs if key in case.study.input_by_key]
            return not keys or any(k in self.filled or self.is_unchanged(k, case) for k in keys)

        return list(filter(stands, self.notes))


def _plain_texts(case: Case, key: str) -> list[str]:
    if key in case.bad_inputs:
        return []
    return spelt_in_boxes(case.study.input(key), case.settings[key], "en")


@cache
def takes_bills(study: Study) -> bool:
    try:
        fill(Bill(), study, study.default_tables())
    except Refusal:
        return False
    return True


def case_from_bills(
    files: Sequence[bytes], password: str, study: Study | None, lang: Lang
) -> tuple[Case, BillRead]:
    """Fill `study`, or another if the bill needs it. What is essential and unread stays blank."""
    filling = _filling(_read(files, password), study)
    study = filling.study
    form = Form(study=study, lang=lang)
    for key, value in filling.inputs.items():
        form.inputs[key] = spelt_in_boxes(study.input(key), study.input(key).parse(value), lang)
    form.inputs |= {key: [""] for key in filling.lacking()}
    case = Case(form)
    keys = {*filling.inputs, *(key for note in filling.notes for key in note.inputs)}
    texts = {key: _plain_texts(case, key) for key in sorted(keys & study.input_by_key.keys())}
    read = BillRead(
        title=filling.source,
        filled=[*filling.inputs],
        lacking=filling.lacking(),
        notes=filling.notes,
        texts=texts,
    )
    read.require_essentials(case)
    return case, read


def _filling(bill: Bill, study: Study | None) -> Filling:
    fitting = get_study(study_for(bill))
    try:
        return fill(bill, study or fitting, (study or fitting).default_tables())
    except Refusal:
        return fill(bill, fitting, fitting.default_tables())


def _read(files: Sequence[bytes], password: str) -> Bill:
    if any(file.startswith(b"PK") for file in files):
        raise Refusal(_WORKBOOK)
    try:
        return read_bill(list(files), password=password or None)  # type: ignore[arg-type]
    except Refusal as refusal:
        said = refusal.notice
        for old, new in _ON_THE_PAGE.items():
            pt, en = (said[lang].replace(old[lang], new[lang]) for lang in LANGUAGES)
            said = replace(said, pt=pt, en=en)
        raise Refusal(said) from None
