"""Sums, means, ranks and the other functions of many numbers."""

import math
import sys
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial, reduce
from operator import add, mul
from typing import Any, NamedTuple

from pvsheet.core.cells import NA, VALUE, CellError
from pvsheet.headless.builtins.maths import ceil
from pvsheet.headless.builtins.registry import builtin
from pvsheet.headless.formula.env import Env
from pvsheet.headless.formula.running import span_of
from pvsheet.headless.formula.runtime import held, lift, snap
from pvsheet.headless.formula.task import Task
from pvsheet.headless.formula.values import BLOCKS, DIV0, Fault, Range, Value, block, need
from pvsheet.headless.problems import unsupported

Numbers = list[float]

# Left to right, as a spreadsheet adds; from Python 3.12 `sum` rounds differently.
_add_up: Callable[[Iterable[float]], float] = (
    sum if sys.version_info < (3, 12) else lambda terms: reduce(add, terms, 0.0)
)


def only_numbers(values: list[Any]) -> Numbers:
    """Text, TRUE, FALSE and blanks are passed over. An error is raised."""
    found = [value for value in values if type(value) is float]
    if len(found) < len(values) and CellError in map(type, values):
        raise Fault(next(value for value in values if type(value) is CellError))
    return found


def numbers(env: Env, args: Iterable[Value]) -> Numbers:
    """The numbers in ranges, and the other arguments converted."""
    found: Numbers = []
    for arg in args:
        if isinstance(arg, BLOCKS):
            found += only_numbers(arg.used().flat())
        else:
            found.append(env.number(arg))
    return found


def total(terms: Numbers) -> float:
    result = _add_up(terms)
    return (
        snap(result, terms[-1]) if terms and abs(result) < 1e-14 * abs(terms[-1]) else result + 0.0
    )


def mean(values: Numbers) -> float:
    return _add_up(values) / len(values)


def _squares(values: Numbers) -> float:
    centre = mean(values)
    return _add_up([(value - centre) ** 2 for value in values])


def _mode(values: Numbers) -> float:
    common = Counter(values).most_common(1)
    need(common and common[0][1] > 1, NA)
    return common[0][0]


def _quantile(ordered: Numbers, share: float, inclusive: bool = True) -> float:
    position = share * (len(ordered) - 1) if inclusive else share * (len(ordered) + 1) - 1
    need(0 <= share <= 1 and ordered and 0 <= position <= len(ordered) - 1)
    below = int(position)
    part = position - below
    return ordered[below] + (part and part * (ordered[below + 1] - ordered[below]))


def _kth(ordered: Numbers, rank: float, from_top: bool = False) -> float:
    need(1 <= rank <= len(ordered))
    return ordered[-int(ceil(rank))] if from_top else ordered[int(rank) - 1]


def _geometric(values: Numbers) -> float:
    need(values)
    return math.exp(mean([math.log(value) for value in values]))


# In the order of their numbers in SUBTOTAL and AGGREGATE; COUNT and COUNTA are 2 and 3.
_SUMMARIES: dict[int, tuple[str, Callable[[Numbers], float]]] = {
    1: ("AVERAGE", mean),
    4: ("MAX", partial(max, default=0.0)),
    5: ("MIN", partial(min, default=0.0)),
    6: ("PRODUCT", lambda values: math.prod(values) if values else 0.0),
    7: ("STDEV STDEV.S", lambda values: math.sqrt(_squares(values) / (len(values) - 1))),
    8: ("STDEVP STDEV.P", lambda values: math.sqrt(_squares(values) / len(values))),
    9: ("SUM", total),
    10: ("VAR VAR.S", lambda values: _squares(values) / (len(values) - 1)),
    11: ("VARP VAR.P", lambda values: _squares(values) / len(values)),
    12: ("MEDIAN", lambda values: _quantile(sorted(values), 0.5)),
    13: ("MODE MODE.SNGL", _mode),
}
_ORDERED: dict[int, tuple[str, Callable[[Numbers, float], float]]] = {
    14: ("LARGE", partial(_kth, from_top=True)),
    15: ("SMALL", _kth),
    16: ("PERCENTILE PERCENTILE.INC", _quantile),
    17: ("QUARTILE QUARTILE.INC", lambda values, k: _quantile(values, math.floor(k) / 4)),
    18: ("PERCENTILE.EXC", partial(_quantile, inclusive=False)),
    19: ("QUARTILE.EXC", lambda values, k: _quantile(values, math.floor(k) / 4, False)),
}


def _sorted_numbers(values: list[Any]) -> Numbers:
    return sorted(only_numbers(values))


def ordered(source: Value) -> Numbers:
    return block(source).used().derived("sorted", _sorted_numbers)


class _Tally(NamedTuple):
    """Of the cells of a running range."""

    numbers: int = 0
    filled: int = 0
    before_last: float = 0.0  # the sum of the other numbers
    last: float = 0.0
    most: float = -math.inf
    least: float = math.inf
    error: CellError | None = None


def _add_tallies(tallies: list[_Tally], values: list[Any], _: int) -> None:
    numbers, filled, before_last, last, most, least, error = tallies[-1]
    for value in values:
        filled += value is not None
        if type(value) is float:
            numbers, before_last, last = numbers + 1, before_last + last, value
            most, least = max(most, value), min(least, value)
        elif error is None and type(value) is CellError:
            error = value
        tallies.append(_Tally(numbers, filled, before_last, last, most, least, error))


def _tally(source: Value) -> _Tally | None:
    """For a range that grows downwards from a fixed first cell."""
    if (
        type(source) is Range
        and (span := span_of(cells := source.used()))
        and span.top == cells.top
    ):
        return span.derived("tallies", lambda: [_Tally()], _add_tallies)[cells.height]
    return None


_FROM_TALLY: dict[str, Callable[[_Tally], float]] = {
    "SUM": lambda tally: total([tally.before_last, tally.last]),
    "AVERAGE": lambda tally: (tally.before_last + tally.last) / tally.numbers,
    "MAX": lambda tally: tally.most if tally.numbers else 0.0,
    "MIN": lambda tally: tally.least if tally.numbers else 0.0,
}


def _summary(names: str, summarise: Callable[[Numbers], float]) -> None:
    from_tally = _FROM_TALLY.get(names)

    def function(env: Env, *args: Value) -> float:
        if from_tally and len(args) == 1 and (tally := _tally(args[0])):
            if tally.error:
                raise Fault(tally.error)
            return from_tally(tally)
        if len(args) == 1 and type(cells := args[0]) is Range and cells.height > 500:
            # Every row of a long table may ask for the same total.
            return cells.used().derived(names, lambda values: summarise(only_numbers(values)))
        return summarise(numbers(env, args))

    builtin(names, "|r")(function)


def _summary_of_all(names: str, summarise: Callable[[Numbers], float]) -> None:
    """The A forms, for which text in a range is 0 and TRUE is 1."""

    def function(env: Env, *args: Value) -> float:
        found: Numbers = []
        for arg in args:
            values = arg.used().flat() if isinstance(arg, BLOCKS) else [env.number(arg)]
            found += [0.0 if type(v) is str else env.number(v) for v in values if v is not None]
        return summarise(found)

    builtin(names, "|r")(function)


def _order_statistic(names: str, pick: Callable[[Numbers, float], float]) -> None:
    builtin(names, "rn")(lambda source, k: pick(ordered(source), k))


for _names, _summarise in _SUMMARIES.values():
    _summary(_names, _summarise)
for _number in (1, 4, 5, 7, 8, 10, 11):
    _summary_of_all(_SUMMARIES[_number][0].split()[0] + "A", _SUMMARIES[_number][1])
for _names, _pick in _ORDERED.values():
    _order_statistic(_names, _pick)
_summary("SUMSQ", lambda values: _add_up([value * value for value in values]))
_summary("DEVSQ", _squares)
_summary("GEOMEAN", _geometric)


def _naturals(env: Env, args: Iterable[Value]) -> list[int]:
    cells = [cell for arg in args for cell in block(arg).flat()]
    if None in cells:
        raise unsupported("GCD, LCM")  # a blank is 0, nothing or an error, by its position
    values = [env.strict_number(cell) for cell in cells]
    need(all(0 <= value <= 2**53 for value in values))
    return list(map(int, values))


builtin("GCD", "|r")(lambda env, *args: math.gcd(*_naturals(env, args)))
builtin("LCM", "|r")(lambda env, *args: math.lcm(*_naturals(env, args)))


@builtin("COUNT", "|x")
def count(env: Env, *args: Value) -> float:
    found = 0
    for arg in args:
        if tally := _tally(arg):
            found += tally.numbers
        elif isinstance(arg, BLOCKS):
            found += list(map(type, arg.used().flat())).count(float)
        else:
            found += env.read(arg) is not None if type(arg) is str else type(arg) is not CellError
    return found


@builtin("COUNTA", "|x")
def counta(*args: Value) -> float:
    if len(args) == 1 and (tally := _tally(args[0])):
        return tally.filled
    lists = [arg.used().flat() for arg in args if isinstance(arg, BLOCKS)]
    return len(args) - len(lists) + sum(len(values) - values.count(None) for values in lists)


@builtin("COUNTBLANK", "r")
def countblank(source: Value) -> float:
    cells = block(source)
    return cells.height * cells.width - sum(v is not None and v != "" for v in cells.used().flat())


@builtin("SUMPRODUCT", "|a")
def sumproduct(*args: Value) -> float:
    blocks = [block(arg) for arg in args]
    need(len({(b.height, b.width) for b in blocks}) == 1, VALUE)
    height, width = max(b.varied for b in blocks), max(b.used().width for b in blocks)
    lines = []
    for source in blocks:
        values = source.part(0, 0, height, width).flat()
        if len(only_numbers(values)) < len(values):
            values = [value if type(value) is float else 0.0 for value in values]
        lines.append(values)
    products = reduce(lambda a, b: list(map(mul, a, b)), lines)
    return _add_up(products) + _add_up(products[-width:]) * (blocks[0].height - height)


def _rank(x: float, source: Value, ascending: bool, ties: float) -> float:
    values = (
        block(source).used().derived("ranked", lambda v: sorted(x for x in v if type(x) is float))
    )
    low, high = bisect_left(values, x), bisect_right(values, x)
    need(high > low, NA)
    return (low if ascending else len(values) - high) + 1 + ties * (high - low - 1)


builtin("RANK RANK.EQ", "nrb")(lambda x, source, rising=False: _rank(x, source, rising, 0))
builtin("RANK.AVG", "nrb")(lambda x, source, rising=False: _rank(x, source, rising, 0.5))


def _moments(ys: Value, xs: Value) -> tuple[float, float, float, float, float, int]:
    """Means of y and x, sums of yy, xx and xy about them, and the count, over complete pairs."""
    first, second = block(ys).flat(), block(xs).flat()
    need(len(first) == len(second), NA)
    only_numbers(first + second)
    pairs = [(y, x) for y, x in zip(first, second, strict=True) if type(y) is type(x) is float]
    need(pairs, DIV0)
    y, x = map(list, zip(*pairs, strict=True))
    y0, x0 = mean(y), mean(x)
    cross = _add_up([(a - y0) * (b - x0) for a, b in pairs])
    return y0, x0, _squares(y), _squares(x), cross, len(pairs)


def _paired(names: str, result: Callable[..., float]) -> None:
    builtin(names, "aa")(lambda ys, xs: result(*_moments(ys, xs)))


_paired("SLOPE", lambda y, x, yy, xx, xy, n: xy / xx)
_paired("INTERCEPT", lambda y, x, yy, xx, xy, n: y - x * xy / xx)
_paired("CORREL PEARSON", lambda y, x, yy, xx, xy, n: xy / math.sqrt(xx * yy))
_paired("RSQ", lambda y, x, yy, xx, xy, n: xy * xy / (xx * yy))
_paired("COVAR COVARIANCE.P", lambda y, x, yy, xx, xy, n: xy / n)
_paired("COVARIANCE.S", lambda y, x, yy, xx, xy, n: xy / (n - 1))


@builtin("FORECAST FORECAST.LINEAR", "naa")
def forecast(at: float, ys: Value, xs: Value) -> float:
    y, x, _, xx, xy, _ = _moments(ys, xs)
    return y + (at - x) * xy / xx


def _visible(task: Task, source: Value, skip_totals: bool, hidden: bool | None) -> list[Any]:
    """`hidden` True skips hidden rows, and None only those that a filter hides."""
    cells = block(source).used()
    if not isinstance(cells, Range):
        return cells.flat()
    sheet = cells.grid.sheet
    if hidden is None:  # SUBTOTAL 1 to 11 skips only the rows that a filter hides
        hidden = task.calculator.workbook.is_filtered(sheet)
    skip_rows = sheet.hidden_rows if hidden else ()
    totals = {
        place
        for other in (task.calculator.tasks_within(cells.area) if skip_totals else ())
        if other.program.functions & {"SUBTOTAL", "AGGREGATE"}
        for row in other.rows
        if row not in other.pinned
        for place in other.cells_of(row)
    }
    pairs = zip(cells.area.places(), cells.flat(), strict=True)
    return [
        held(value) for place, value in pairs if place[1] not in skip_rows and place not in totals
    ]


def _summarised(kind: int, values: list[Any]) -> float:
    if kind in (2, 3):
        return sum(type(value) is float if kind == 2 else value is not None for value in values)
    return _SUMMARIES[kind][1](only_numbers(values))


@builtin("SUBTOTAL", "i|r")
def subtotal(task: Task, row: int, kind: int, *args: Value) -> float:
    need(kind // 100 in (0, 1) and 1 <= kind % 100 <= 11, VALUE)
    values = [value for arg in args for value in _visible(task, arg, True, kind > 100 or None)]
    return _summarised(kind % 100, values)


@builtin("AGGREGATE", "ii|a", "many")
def aggregate(task: Task, row: int, kind: int, options: int, first: Value, *rest: Value) -> Value:
    need(1 <= kind <= 19 and 0 <= options <= 7 and (kind < 14 or len(rest) == 1), VALUE)
    args = (first, *rest) if kind < 14 else (first,)
    values = [
        value for arg in args for value in _visible(task, arg, options < 4, bool(options & 1))
    ]
    if options & 2:
        values = [value for value in values if type(value) is not CellError]
    if kind < 14:
        return float(_summarised(kind, values))
    number, found = task.calculator.env.number, _sorted_numbers(values)
    return lift(lambda k: _ORDERED[kind][1](found, number(k)), rest[0])
