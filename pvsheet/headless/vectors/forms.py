"""The array forms of the functions that choose, look up or act on each element."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pvsheet.core.cells import NA, CellError
from pvsheet.headless.builtins import find
from pvsheet.headless.builtins.registry import Builtin
from pvsheet.headless.formula.syntax import Call, Literal, Node, Ref
from pvsheet.headless.vectors import kernels
from pvsheet.headless.vectors.frame import Frame
from pvsheet.headless.vectors.summaries import SUMMARIES
from pvsheet.headless.vectors.translator import Form, Term, Translator
from pvsheet.headless.vectors.values import (
    DOUBT,
    NUMBER,
    Mask,
    NoArrayForm,
    Truths,
    Vector,
    block_shape,
    doubted,
    is_numbers,
    is_shared,
    rearranged,
    truths,
)

_OMITTED = Literal(None)
_KIND_TESTS = (
    "ISBLANK",
    "ISNUMBER",
    "ISTEXT",
    "ISNONTEXT",
    "ISLOGICAL",
    "ISERROR",
    "ISERR",
    "ISNA",
)
Option = Callable[[int, Mask], Vector]  # from the row, and the cases that take it


def array_form(to: Translator, call: Call, array: bool, wants_range: bool) -> Term | None:
    """None if it has none. The plain compiler has checked the number of arguments."""
    if call.name in _CHOICES:
        return _CHOICES[call.name](to, call, array, wants_range)
    builtin = find(call.name)
    if builtin is None or _OMITTED in call.args:
        return None
    if form := _FORMS.get(call.name) or SUMMARIES.get(call.name):
        return form(to, call, array, wants_range)
    letters = builtin.letters_for(len(call.args))
    if builtin.returns != "number" or builtin.context == "task" or letters.strip("ni"):
        return None
    args = [to.number(node, array) for node in call.args]
    function = kernels.ELEMENTWISE.get(call.name) or _as_built_in(to.frame, builtin, letters)
    return lambda row: function(*[arg(row) for arg in args])


def _as_built_in(frame: Frame, builtin: Builtin, letters: str) -> Callable[..., Any]:
    context = [frame.pool.env] if builtin.context else []

    def call(*numbers: float) -> float:
        args = [int(x) if kind == "i" else x for kind, x in zip(letters, numbers, strict=True)]
        return builtin.function(*context, *args)

    return lambda *args: kernels.each_distinct(call, *args)


# Forms that evaluate only some of their arguments


def _option(to: Translator, node: Node, array: bool, wants_range: bool) -> Option:
    before, frame = to.parts_by_case, to.frame
    term = to.visit(Literal(0.0) if node == _OMITTED else node, array, wants_range)
    if to.parts_by_case == before:
        return lambda row, _: term(row)

    def narrowed(row: int, taken: Mask) -> Vector:
        """What goes case by case may be slow, so it is spared the cases that go the other way."""
        outer = frame.active
        frame.active = outer & taken if np.ndim(taken) == 1 else outer
        try:
            return term(row)
        finally:
            frame.active = outer

    return narrowed


def _either(to: Translator, row: int, test: Truths, yes: Option, no: Option) -> Vector:
    flags, unsure = test
    pool = to.frame.pool
    if np.ndim(flags) > 1:  # element by element
        if not to.in_array_formula:
            raise NoArrayForm
        return pool.without_blanks(pool.select(test, yes(row, flags), no(row, flags)))
    if not np.ndim(flags):
        return DOUBT if unsure is not None else (yes if flags else no)(row, True)
    if unsure is None and (taken := np.count_nonzero(flags)) in (0, len(flags)):
        return (yes if taken else no)(row, True)
    one, other = yes(row, flags), no(row, ~flags)
    if block_shape(one) != block_shape(other):
        raise NoArrayForm
    return pool.select(test, one, other)


def _if(to: Translator, call: Call, array: bool, wants_range: bool) -> Term:
    test, frame = to.visit(call.args[0], array), to.frame
    nodes = [*call.args[1:], Literal(False)][:2]
    yes, no = (_option(to, node, array, wants_range) for node in nodes)
    return lambda row: _either(to, row, frame.pool.truth(test(row)), yes, no)


def _choose(to: Translator, call: Call, array: bool, wants_range: bool) -> Term:
    index = to.number(call.args[0], array)
    options = [_option(to, node, array, wants_range) for node in call.args[1:]]

    def choose(row: int) -> Vector:
        wanted = np.floor(index(row))
        if wanted.ndim > 1:
            raise NoArrayForm
        if not wanted.ndim:
            return options[int(wanted) - 1](row, True) if 1 <= wanted <= len(options) else DOUBT
        result: Vector = DOUBT
        for number, option in enumerate(options, start=1):
            if (taken := wanted == number).any():
                if block_shape(value := option(row, taken)):
                    raise NoArrayForm
                result = to.frame.pool.select(Truths(taken), value, result)
        return result

    return choose


def _of_kind(frame: Frame, value: Vector, holds: Callable[[Any], bool]) -> Truths:
    """A test that is the same for all numbers."""
    numbers, codes = frame.pool.mixed(value)
    return truths(frame.pool.by_code(codes, holds) == 1, ~np.isfinite(numbers))


def _iferror(to: Translator, call: Call, array: bool, wants_range: bool) -> Term:
    tried, fallback = to.visit(call.args[0], array), _option(to, call.args[1], array, False)

    def caught(cell: Any) -> bool:
        return type(cell) is CellError and (call.name == "IFERROR" or cell == NA)

    def iferror(row: int) -> Vector:
        value = tried(row)
        return _either(to, row, _of_kind(to.frame, value, caught), fallback, lambda *_: value)

    return iferror


def _is_kind(to: Translator, call: Call, array: bool, wants_range: bool) -> Term:
    value, builtin = to.visit(call.args[0], array), find(call.name)
    assert builtin
    return lambda row: _of_kind(to.frame, value(row), builtin.function).vector()


def _not(to: Translator, call: Call, array: bool, wants_range: bool) -> Term:
    value = to.visit(call.args[0], array)

    def negation(row: int) -> Vector:
        flags, unsure = to.frame.pool.truth(value(row))
        return Truths(np.logical_not(flags), unsure).vector()

    return negation


# Lookups


def _index(to: Translator, call: Call, array: bool, wants_range: bool) -> Term | None:
    source, *nodes = call.args
    if not isinstance(source, Ref) or len(nodes) > 2:
        return None
    cells, frame = to.range(source), to.frame
    positions = [to.number(node, array) for node in nodes]

    def index(row: int) -> Vector:
        sheet, top, left, _, _ = area = cells(row).area
        height, width = area.height, area.width
        down, *more = (position(row) for position in positions)
        across = more[0] if more else 1.0
        if not more and height == 1:
            down, across = across, down
        elif not more and width > 1:
            return DOUBT
        # A position of zero asks for a whole row or column, and is left in doubt with the rest.
        inside = (down >= 1) & (down < height + 1) & (across >= 1) & (across < width + 1)
        if is_shared(down) and is_shared(across):
            return (
                frame.at((sheet, top + int(down) - 1, left + int(across) - 1)) if inside else DOUBT
            )
        if inside.ndim > 1:
            raise NoArrayForm
        flat = np.where(inside, (np.floor(down) - 1) * width + np.floor(across) - 1, 0).astype(int)
        distinct, inverse = np.unique(flat, return_inverse=True)
        values = [
            frame.at((sheet, top + at // width, left + at % width)) for at in distinct.tolist()
        ]
        found = rearranged(
            frame.pool.stacked(values, frame.size),
            lambda part: part[inverse, np.arange(frame.size) % part.shape[1]],
        )
        return found if inside.all() else frame.pool.select(Truths(inside), found, DOUBT)

    return index


def _match(to: Translator, call: Call, array: bool, wants_range: bool) -> Term | None:
    """Of a number in a line that varies. The plain engine keeps an index of one that does not."""
    if call.args[2:] != [Literal(0.0)] or not to.varies(call.args[1]):
        return None
    wanted, line = to.visit(call.args[0], array), to.visit(call.args[1], array, True)

    def match(row: int) -> Vector:
        number, cells = wanted(row), line(row)
        if not is_numbers(number) or block_shape(number) or 1 not in block_shape(cells):
            raise NoArrayForm
        numbers, codes = (part.reshape(-1, part.shape[-1]) for part in to.frame.pool.mixed(cells))
        hits = (numbers == number) & (codes == NUMBER)
        unsure = ~hits.any(axis=0) | np.isnan(numbers).any(axis=0)
        return to.frame.per_case(doubted(hits.argmax(axis=0) + 1.0, unsure))

    return match


_CHOICES: dict[str, Form] = {"IF": _if, "CHOOSE": _choose, "IFERROR": _iferror, "IFNA": _iferror}
_FORMS: dict[str, Form] = {
    "NOT": _not,
    "INDEX": _index,
    "MATCH": _match,
    **dict.fromkeys(_KIND_TESTS, _is_kind),
}
