"""What one column of a table of cases means: an input, something like an input, or neither."""

import difflib
import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from pvsheet.api import Workbook
from pvsheet.batch.released_inputs import RELEASED_INPUTS
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import NUMERIC_KINDS
from pvsheet.core.parse import month_number, read_month
from pvsheet.core.text import LANGUAGES, fold, spell
from pvsheet.layout import names
from pvsheet.study.declare import Input
from pvsheet.tables.reader.headings import Parts, parts_of, split_period
from pvsheet.tables.reader.vocabulary import CONSUMPTION, OF_INPUTS

_TYPO_SIMILARITY = 0.85  # difflib's ratio; a typo scores more, and `city_id` beside `city` less
_ALIASES = {
    "state": ("UF",),
    "city": ("município", "town"),
    # Its labels in release 0.2.0.
    "recovers_taxes": ("Tributos que a empresa recupera", "Taxes that the business recovers"),
}
_ADDRESS = re.compile(r".+!\$?[A-Za-z]{1,3}\$?\d+(:\$?[A-Za-z]{1,3}\$?\d+)?")
_MONTHLY = re.compile(r"(.+?) ?(\d\d?|(?<= )[a-z]+)")
_AMOUNT = re.compile(r"[-+~\s]*(R\$)?\s*\d[\d.,\s]*(?P<unit>\D{0,12})")
# With one of these words a column identifies or describes a thing, and does not measure it.
_NOT_A_MEASURE = re.compile(
    r"\b(id|cod|codigo|code|cpf|cnpj|cep|tel|telefone|phone|data|date|vencimento|status|obs\w*|"
    r"notas?|notes?|fonte|source|given)\b"
    # These too, but not in `Consumo no mês`, `Valor do contrato` or `Média da UC (kWh)`.
    r"|^(?!consum|valor|preco|potencia|.*\b[km]?w[hp]?\b)"
    r".*\b(n|no|nr|num|numero|number|contrato|uc|ref)\b"
)
_NUMBERED_MONTH = re.compile(r"(m|mes|month)? ?(0?[1-9]|1[0-2])")
_CONSUMPTION = ("consumo",)
_YEAR = re.compile(r"(20)?\d\d")
# The inputs that have a twin for the peak period. But for consumption, each is the off-peak one.
PEAK_INPUTS = {
    "consumption_kwh": "peak_kwh",
    "demand_kw": "peak_demand_kw",
    "contracted_kw": "contracted_peak_kw",
    "demand_tariff": "peak_demand_tariff",
    "te": "te_peak",
    "tusd": "tusd_peak",
    "fio_b": "fio_b_peak",
}


class Rank(IntEnum):
    """Beside a column of a better rank for the same input, a column is only copied."""

    KEY = 0
    LABEL = 1
    SYNONYM = 2
    VAGUE = 3  # sets nothing without more evidence


class Match(NamedTuple):
    key: str
    rank: Rank
    month: int | None = None  # if it is one of twelve
    unit: str = ""


def spellings(item: Input) -> set[str]:
    """Its key, and its label in either language, with or without the unit."""
    found = {item.key, names.of_input(item.key), *_ALIASES.get(item.key, ())}
    for lang in LANGUAGES:
        label, unit = item.label[lang], item.unit_text[lang]
        for name in (item.key, label, re.sub(r"\(.*\)", "", label)):
            found |= {name, f"{name} {unit}", f"{name} {unit.split('/')[0]}"}
    return set(map(fold, found))


def input_keys(workbook: Workbook) -> list[str]:
    """Those that only word a proposal change no result, so their columns are only copied."""
    declared = [i.key for i in workbook.study.inputs if not i.wording] if workbook.study else []
    return declared + [name[3:] for name in workbook.own_names if name.lower().startswith("in_")]


class Matcher:
    def __init__(self, workbook: Workbook) -> None:
        self._book = workbook.book
        declared = [i for i in workbook.study.inputs if not i.wording] if workbook.study else []
        # A workbook of an earlier release lacks the inputs added since.
        self.items = {i.key: i for i in declared if names.of_input(i.key) in self._book.names}
        released = RELEASED_INPUTS.get(workbook.study.name, "").split() if workbook.study else []
        self.added_later = {i.key for i in declared} - (self.items.keys() & released)
        self._keys = {fold(key): key for key in input_keys(workbook)}
        self._keys |= {fold(names.of_input(key)): key for key in self._keys.values()}
        owners: dict[str, list[str]] = {}
        for item in self.items.values():
            for spelling in spellings(item):
                owners.setdefault(spelling, []).append(item.key)
        self._known = {word: keys[0] for word, keys in owners.items() if len(keys) == 1}
        self._known |= self._keys
        self._labels = [
            (parts_of(name), item)
            for item in self.items.values()
            for name in (item.key, item.label.pt, item.label.en)
        ]

    def find(self, header: str) -> Match | None:
        if _ADDRESS.fullmatch(header.strip()):
            return Match(header.strip(), Rank.KEY)
        if found := self._by_spelling(header):
            return found
        # A header that happens to name a formula, such as `npv`, must not overwrite it.
        area = self._book.names.get(header.strip())
        if area and not any(any(line) for line in self._book.formulas(area)):
            return Match(header.strip(), Rank.KEY)
        return self._by_words(*_month_apart(header))

    def _by_spelling(self, header: str) -> Match | None:
        folded = fold(header)
        if key := self._known.get(folded):
            item, rank = self.items.get(key), Rank.KEY if folded in self._keys else Rank.LABEL
            if item is None or "%" not in header:  # the one unit that folding loses
                return Match(key, rank)
            unit = parts_of(header).unit_for(item)
            return None if unit is None else Match(key, rank, unit=unit)
        if found := _MONTHLY.fullmatch(folded):
            item = self.items.get(self._known.get(found[1], ""))
            month = int(found[2]) if found[2].isdigit() else month_number(found[2])
            if item and item.monthly and month and month <= 12:
                return Match(item.key, Rank.KEY, month)
        return None

    def _by_words(self, parts: Parts, month: int | None) -> Match | None:
        """A label in another unit, or a name from the vocabulary."""
        matches = {
            Match(item.key, rank, month, unit)
            for item, rank in self._named(parts)
            if (unit := parts.unit_for(item)) is not None and (item.monthly or not month)
        }
        best = [match for match in matches if match.rank == min(m.rank for m in matches)]
        return best[0] if len(best) == 1 else None

    def _named(self, parts: Parts) -> Iterator[tuple[Input, Rank]]:
        for label, item in self._labels:
            # `Capacity` is not `capacity_mw`: it may be of anything.
            is_label = label.words == parts.words != () and (parts.measure or not label.measure)
            if is_label and not _lacks_period(item, parts):
                yield item, Rank.SYNONYM
        for key, item in self.items.items():
            sure = OF_INPUTS[key].is_sure(parts) if key in OF_INPUTS else None
            if sure is not None and not _lacks_period(item, parts):
                yield item, Rank.SYNONYM if sure else Rank.VAGUE

    def lookalikes(self, header: str, cells: Sequence[object]) -> list[str]:
        """The keys that a column may be meant for, by its header and its first filled cells."""
        if (named := self._by_spelling(header)) and named.key in self.added_later:
            return [named.key]  # its cells do not fit, or the workbook lacks it
        period, rest = split_period(header)
        keys = list(self._by_signs(header, cells)) or [self.misspelt(header, cells)]
        if period and CONSUMPTION.is_sure(parts_of(rest)):
            keys = [key for key in keys if key.endswith("_kwh")]
        if period == "off_peak":  # Fora de ponta has the words of Ponta too
            twins = {peak: other for other, peak in PEAK_INPUTS.items()}
            keys = [twins.get(key, key) for key in keys]
        return [key for key in keys if key]

    def _by_signs(self, header: str, cells: Sequence[object]) -> Iterator[str]:
        parts = parts_of(header)
        if _NOT_A_MEASURE.search(fold(header)) or not cells:
            return
        if not parts.measure and (amount := _AMOUNT.fullmatch(str(cells[0]))):
            typed = parts_of(amount["unit"])
            parts = parts._replace(measure=typed.measure)
        # `Mês 1` may be January, or the latest bill.
        if _month_apart(header)[0].words == _CONSUMPTION or _NUMBERED_MONTH.fullmatch(fold(header)):
            parts = parts._replace(words=_CONSUMPTION)
        for item in self._suggested(parts):
            if _could_hold(item, cells):
                yield item.key
        if (phases := self.items.get("connection")) and _are_choices(phases, cells, 4):
            yield phases.key

    def _suggested(self, parts: Parts) -> Iterator[Input]:
        within = [
            (len(label.words), item)
            for label, item in self._labels
            if label.words and set(label.words) <= set(parts.words) and _fits(item, label, parts)
        ]
        yield from (item for count, item in within if count == max(n for n, _ in within))
        for key, item in self.items.items():
            if key in OF_INPUTS and OF_INPUTS[key].is_suggested(parts):
                yield item

    def misspelt(self, header: str, cells: Sequence[object]) -> str:
        folded = fold(header)
        for known, key in self._known.items():
            if known == fold(re.sub(r"[(\[].*", "", header)):
                return key  # with some other unit
            if known.startswith(folded + " ") and _is_unit(known.removeprefix(folded)):
                return key
        for known in difflib.get_close_matches(folded, self._known, 1, _TYPO_SIMILARITY):
            item = self.items.get(self._known[known])
            if item and item.kind == "text" and not _could_hold(item, cells):
                break  # `Idade` is no slip for `Cidade`
            if not set(known.split()) < set(folded.split()):  # not such as `distributor_id`
                return self._known[known]
        return ""


def _month_apart(header: str) -> tuple[Parts, int | None]:
    """A header less its month, and that month. A month on its own heads consumption."""
    parts = parts_of(header)
    when = read_month(re.sub(r"[(\[].*", "", header))
    if when and when[0]:  # with its year
        return parts._replace(words=_CONSUMPTION), when[1]
    months = [word for word in parts.words if month_number(word)]
    if len(months) != 1:
        return parts, None
    words = tuple(word for word in parts.words if word not in months and not _YEAR.fullmatch(word))
    return parts._replace(words=words or _CONSUMPTION), month_number(months[0])


def _is_unit(words: str) -> bool:
    return words.strip() in ("kwh", "kwp", "kw", "mw", "km", "wp", "years", "rate")


def _lacks_period(item: Input, parts: Parts) -> bool:
    """Consumption is a month's unless it says otherwise; a total or MWh is as often a year's."""
    unit, in_bulk = item.unit_text.en, parts.measure == "MWh" or "total" in parts.words
    return not parts.period and (unit == "kWh/day" or (unit == "kWh/month" and in_bulk))


def _fits(item: Input, label: Parts, parts: Parts) -> bool:
    """Whether a header that has a label's words among others may still be about that input."""
    heading = OF_INPUTS.get(item.key)
    if item.kind == "text" or (heading and heading.is_ruled_out(parts)):
        return False
    return label.words == parts.words or parts.unit_for(item) is not None


def _could_hold(item: Input, cells: Sequence[object]) -> bool:
    values = OF_INPUTS[item.key].values if item.key in OF_INPUTS else ""
    if values and any(re.fullmatch(values, fold(spell(cell, "en"))) for cell in cells):
        return True
    if item.options:
        return _are_choices(item, cells)
    amounts = [
        bool(_AMOUNT.fullmatch(cell)) if isinstance(cell, str) else isinstance(cell, int | float)
        for cell in cells
    ]
    return 2 * sum(amounts) >= len(cells) if item.kind in NUMERIC_KINDS else not any(amounts)


def _are_choices(item: Input, cells: Sequence[object], least_letters: int = 0) -> bool:
    def is_choice(cell: object) -> bool:
        try:
            item.parse(cell)
        except Refusal:
            return False
        return len(str(cell)) >= least_letters

    return 2 * sum(map(is_choice, cells)) >= len(cells)
