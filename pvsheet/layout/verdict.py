"""A study's verdict, worded once: each term is both a formula and its value in Python.

>>> gain = output("npv")
>>> said = when(gain > 0, say(Text("Ganho: {n}", "Gain: {n}"), n=gain.fixed()))
>>> said.formula.en
'IF((out_npv>0),("Gain: "&FIXED(out_npv,0)),"")'
>>> said.value(Facts({"out_npv": 1234.5}, "pt"))
'Ganho: 1.235'
"""

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from importlib import import_module
from typing import Any, TypeAlias

from pvsheet.core.fields import NO_RESULT, NO_TEXT, SINGULAR, Choice, Field
from pvsheet.core.notices import Message
from pvsheet.core.text import Lang, Text, as_text, format_number, join, round_half_up, spell
from pvsheet.layout import names
from pvsheet.layout.formulas import day, fill, words
from pvsheet.study.declare import Settings, Study


@dataclass(frozen=True)
class Facts:
    """One case by the workbook's defined names. A choice is a `Choice`, and a column a list."""

    named: Mapping[str, Any]
    lang: Lang

    @classmethod
    def of(
        cls,
        study: Study,
        given: Settings,
        in_use: Settings,
        outputs: Settings,
        warnings: Iterable[Message],
        lang: Lang,
    ) -> "Facts":
        named = {names.of_output(o.key): _fact(o, outputs[o.key]) for o in study.outputs}
        named[names.WARNING_KEYS] = {warning.key for warning in warnings}
        for item in study.inputs:
            named[names.of_input(item.key)] = _fact(item, given[item.key])
            named[names.in_use(item.key)] = _fact(item, in_use.get(item.key, given[item.key]))
        for table in study.output_tables:
            for column in table.columns:
                cells = [_fact(column, row[column.key]) for row in outputs[table.key]]
                named[names.of_output(table.key, column.key)] = cells
        return cls(named, lang)


def _fact(item: Field, value: Any) -> Any:
    if item.kind == "switch" and value is not None:
        value = "yes" if value else "no"
    return next((choice for choice in item.options if choice.value == value), value)


@dataclass(frozen=True)
class Term:
    """A number, a truth or words. In Python, a result that does not exist is None."""

    formula: Text
    value: Callable[[Facts], Any]

    def __add__(self, other: "Operand") -> "Term":
        return _applied("({a}+{b})", operator.add, self, other)

    def __sub__(self, other: "Operand") -> "Term":
        return _applied("({a}-{b})", operator.sub, self, other)

    def __rsub__(self, other: float) -> "Term":
        return _applied("({a}-{b})", operator.sub, other, self)

    def __mul__(self, other: "Operand") -> "Term":
        return _applied("({a}*{b})", operator.mul, self, other)

    def __truediv__(self, other: "Operand") -> "Term":
        return _applied("({a}/{b})", operator.truediv, self, other)

    def __abs__(self) -> "Term":
        return _applied("ABS({a})", abs, self)

    def __gt__(self, other: "Operand") -> "Term":
        return _applied("({a}>{b})", operator.gt, self, other)

    def __lt__(self, other: "Operand") -> "Term":
        return _applied("({a}<{b})", operator.lt, self, other)

    def __and__(self, other: "Term") -> "Term":
        """As in Python, `other` is not looked at where this one fails."""
        return when(self, other, False)

    def __or__(self, other: "Term") -> "Term":
        return when(self, True, other)

    def __invert__(self) -> "Term":
        return _applied("NOT({a})", operator.not_, self)

    def equals(self, other: "Operand") -> "Term":
        return _applied("({a}={b})", lambda a, b: _plain(a) == _plain(b), self, other)

    def is_number(self) -> "Term":
        return _applied("ISNUMBER({a})", lambda value: isinstance(value, int | float), self)

    def exists(self) -> "Term":
        """Whether this output, which may be a choice, has a result."""
        return _applied("({a}<>@none)", lambda value: value is not None, self)

    def is_given(self) -> "Term":
        """Whether this input, or this value in use, is neither blank nor missing."""
        return _applied(
            'AND({a}<>"",{a}<>@none)', lambda value: value not in (None, NO_RESULT), self
        )

    def days_later(self, days: "Term") -> "Term":
        return _applied("({a}+{b})", lambda start, n: start + timedelta(days=n), self, days)

    def as_date(self) -> "Term":
        spelt = day(self.formula.en)
        return Term(fill("({day})", day=spelt), lambda facts: spell(self.value(facts), facts.lang))

    def rounded(self, decimals: int = 0) -> "Term":
        return _applied("ROUND({a},{b})", round_half_up, self, decimals)

    def fixed(self, decimals: int = 0) -> "Term":
        """This number inside words. FIXED follows the reader's locale, where TEXT would not."""

        def value(facts: Facts) -> str:
            return format_number(self.value(facts), facts.lang, decimals)

        return Term(fill(f"FIXED({{number}},{decimals})", number=self.formula), value)

    def row(self, number: "Operand") -> "Term":
        """A cell of this column, counting from 1."""
        return _applied("INDEX({a},{b})", lambda cells, n: cells[int(n) - 1], self, number)

    def total(self) -> "Term":
        return _applied("SUM({a})", lambda cells: sum(filter(None, cells)), self)

    def count(self) -> "Term":
        """How many numbers this column holds."""
        return _applied("COUNT({a})", lambda cells: sum(c is not None for c in cells), self)


Operand: TypeAlias = Term | float | Text


def _plain(value: Any) -> Any:
    return value.value if isinstance(value, Choice) else value


def term(operand: Operand) -> Term:
    if isinstance(operand, Term):
        return operand
    if isinstance(operand, Text):
        return Term(words(operand), lambda facts: operand[facts.lang])
    return Term(as_text(str(operand).upper()), lambda facts: operand)


def _applied(template: str, function: Callable[..., Any], *operands: Operand) -> Term:
    terms = [term(operand) for operand in operands]
    formula = fill(template, **{name: t.formula for name, t in zip("ab", terms, strict=False)})
    return Term(formula, lambda facts: function(*(one.value(facts) for one in terms)))


def _named(name: str) -> Term:
    return Term(as_text(name), lambda facts: facts.named[name])


def output(key: str, column: str | None = None) -> Term:
    """An output, or a column of an output table."""
    return _named(names.of_output(key, column))


def given(key: str) -> Term:
    return _named(names.of_input(key))


def in_use(key: str) -> Term:
    """The value that an override took, or a choice as it was understood."""
    return _named(names.in_use(key))


def choice(key: str, value: str) -> Term:
    """A choice of the input or output `key`, for `equals`."""
    return Term(as_text(f"@{key}.{value}"), lambda facts: value)


VERDICT_SAID = _named(names.VERDICT)


def raised(*keys: str) -> Term:
    """Whether a warning with one of these keys was raised."""
    counts = "+".join(f'SUMIF({names.WARNING_KEYS},"{key}",check_warnings)' for key in keys)
    return Term(
        as_text(f"({counts}>0)"), lambda facts: not facts.named[names.WARNING_KEYS].isdisjoint(keys)
    )


def counted(number: Term, plural: Text) -> Term:
    """A whole number with its unit: “1 year”, “25 years”."""
    one = Text(f"1 {SINGULAR[plural.pt]}", f"1 {SINGULAR[plural.en]}")
    return when(number.equals(1), one, say(as_text("{n} ") + plural, n=number))


def least(one: Term, other: Term) -> Term:
    """The smaller of two outputs, passing over one that does not exist."""
    return _applied("MIN({a},{b})", lambda *both: min(n for n in both if n is not None), one, other)


def when(condition: Term, then: Operand, otherwise: Operand = NO_TEXT) -> Term:
    yes, no = term(then), term(otherwise)
    formula = fill("IF({test},{yes},{no})", test=condition.formula, yes=yes.formula, no=no.formula)
    return Term(formula, lambda facts: (yes if condition.value(facts) else no).value(facts))


def say(text: Text, /, **details: Operand) -> Term:
    """`text` with a term in each `{field}`. A number that is not whole must be `fixed`."""
    terms = {name: term(detail) for name, detail in details.items() if f"{{{name}}}" in text.en}

    def value(facts: Facts) -> str:
        spoken = {name: _spoken(one.value(facts), facts.lang) for name, one in terms.items()}
        return text[facts.lang].format(**spoken)

    formula = words(text, **{name: one.formula for name, one in terms.items()})
    return Term(fill("({words})", words=formula), value)


def _spoken(value: Any, lang: Lang) -> str:
    if value is None:
        return NO_RESULT
    return spell(value.label if isinstance(value, Choice) else value, lang)


def joined(*parts: Term | Text) -> Term:
    terms = [term(part) for part in parts]
    formula = join("&", [one.formula for one in terms])
    return Term(formula, lambda facts: "".join(one.value(facts) for one in terms))


@dataclass(frozen=True, kw_only=True)
class Verdict:
    words: Term
    favourable: Term | None = None  # colours the words; None where there is nothing to lose
    subtitle: Term
    remark: Term | None = None  # a quieter line below the words
    remark_lines: int = 2  # that it fills at its longest


def verdict_of(study: Study) -> Verdict:
    """Each study's is the `VERDICT` of its `verdict` module."""
    verdict: Verdict = import_module(f"pvsheet.studies.{study.name}.verdict").VERDICT
    return verdict
