"""Parses a formula, as the file stores it, into a tree."""

import re
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from pvsheet.core.cells import Cell, CellError
from pvsheet.core.text import Text
from pvsheet.headless import limits
from pvsheet.headless.address import LAST_COLUMN, LAST_ROW, column_number, unquote
from pvsheet.headless.problems import Unfaithful, unsupported

# A row or column: (1, offset) from the formula's own, or (0, number).
End: TypeAlias = tuple[int, int]


class Literal(NamedTuple):
    value: Cell  # None for an argument left out


class Constants(NamedTuple):
    rows: list[list[Cell]]


class Ref(NamedTuple):
    sheet: str | None
    top: End
    left: End
    bottom: End
    right: End

    @property
    def single(self) -> bool:
        return self.top == self.bottom and self.left == self.right


class Name(NamedTuple):
    sheet: str | None
    name: str


class TableRef(NamedTuple):
    table: str
    selector: str


class Call(NamedTuple):
    name: str
    args: list["Node"]


class Chain(NamedTuple):
    """Operators of one precedence, applied from the left."""

    operators: list[str]
    operands: list["Node"]


class Unary(NamedTuple):
    operator: str  # "-", "%", or "(" for parentheses
    operand: "Node"


Node: TypeAlias = Literal | Constants | Ref | Name | TableRef | Call | Chain | Unary

_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}", r"\$?[0-9]{1,7}"
# The commonest tokens come first, and no word is scanned twice for an ending that it lacks.
_TOKEN = re.compile(
    rf"""(?P<space>\s*)(?:(?P<mark><>|<=|>=|[-+*/^&=<>%:,;(){{}}@])|(?P<text>"(?:[^"]++|"")*")
    |(?:(?P<sheet>'(?:[^']|'')+'|\#REF|\[[^\]]+\][\w.]*|(?!{_COLUMN}{_ROW}:)[\w.]++(?::[\w.]++)?)!
        (?=[\w$\#\\]))?
     (?:(?P<error>\#(?:N/A|GETTING_DATA|[A-Z/0]+[!?]))
       |(?P<ref>{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(!\[])
       |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
       |(?P<call>[\w.]++)\(
       |(?P<table>[\w.\\]*+\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\])
       |(?P<name>[\w\\][\w.\\?]*))
    |(?P<spill>\#)|(?P<other>.))""",
    re.VERBOSE | re.DOTALL,
)
# The same without its groups, only to cut a formula up. A token alone matches as it did in place.
_WORD = re.compile(re.sub(r"\(\?P<\w+>", "(?:", _TOKEN.pattern), _TOKEN.flags)
_CORNER = re.compile(r"(\$?[A-Za-z]+)?(\$?[0-9]+)?")
_LEVELS = {"=": 1, "<>": 1, "<": 1, ">": 1, "<=": 1, ">=": 1, "&": 2}
_LEVELS |= {"+": 3, "-": 3, "*": 4, "/": 4, "^": 5, " ": 7, ":": 8}
_SIGN = 6  # a sign binds tighter than ^, so -2^2 is 4
_UNREADABLE = Text("uma fórmula que não se consegue ler", "a formula that cannot be read")
TOO_DEEP = Text("níveis de fórmula", "levels in a formula")
TOO_LONG = Text("tamanho da fórmula", "length of a formula")


@lru_cache(maxsize=4096)  # the workbooks of one study have the same formulas
def parse(text: str, origin: tuple[int, int]) -> Node:
    if len(text) > limits.FORMULA_LENGTH:
        raise Unfaithful("limit", TOO_LONG)
    parser = _Parser(text.strip().removeprefix("="), origin)
    node = parser.union()
    if parser.tokens[-1][0] != "end":
        raise unsupported(_UNREADABLE)
    return node


# Kind, text, sheet, whether a space precedes, and the node if the token alone settles it.
_Token: TypeAlias = tuple[str, str, str | None, bool, Node | None]
_END: _Token = ("end", "", None, False, None)


@lru_cache(maxsize=4096)  # a workbook's formulas say the same few things over and over
def _token(text: str) -> _Token:
    found = _TOKEN.match(text)
    assert found and found.lastgroup
    kind, word, sheet = found.lastgroup, found[found.lastgroup], found["sheet"]
    node = None if sheet else _leaf(kind, word, None)
    return word if kind == "mark" else kind, word, sheet, bool(found["space"]), node


def _leaf(kind: str, word: str, sheet: str | None) -> Node | None:
    if kind == "number":
        return Literal(_number(word))
    if kind == "text":
        return Literal(word[1:-1].replace('""', '"'))
    if kind == "error":
        return Literal(CellError(word))
    if kind == "name":
        truth = {"TRUE": True, "FALSE": False}.get(word.upper())
        return Name(sheet, word) if truth is None else Literal(truth)
    if kind == "table":
        table, _, selector = word.partition("[")
        return TableRef(table, selector[:-1])
    return None


class _Parser:
    def __init__(self, text: str, origin: tuple[int, int]) -> None:
        self.origin = origin
        self.depth = 0
        self.tokens = [_END, *map(_token, reversed(_WORD.findall(text)))]  # the next is the last

    def take(self, kind: str) -> bool:
        if self.tokens[-1][0] != kind:
            return False
        self.tokens.pop()
        return True

    def expect(self, kind: str) -> None:
        if not self.take(kind):
            raise unsupported(_UNREADABLE)

    def union(self) -> Node:
        parts = [self.nested()]
        while self.take(","):
            parts.append(self.nested())
        return Chain([","] * (len(parts) - 1), parts) if parts[1:] else parts[0]

    def nested(self, above: int = 0) -> Node:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH:
            raise Unfaithful("limit", TOO_DEEP)
        node = self.expression(above)
        self.depth -= 1
        return node

    def expression(self, above: int) -> Node:
        node, chained = self.operand(), 0
        while True:
            operator, _, _, spaced, _ = self.tokens[-1]
            if operator == "%" and above < _SIGN:
                self.tokens.pop()
                node, chained = Unary("%", node), 0
                continue
            if spaced and operator in ("ref", "name", "table", "call", "("):
                operator = " "
            level = _LEVELS.get(operator, 0)
            if level <= above:
                return node
            self.take(operator)
            right = self.expression(level)
            if level == chained and isinstance(node, Chain):
                node.operators.append(operator)
                node.operands.append(right)
            else:
                node, chained = Chain([operator], [node, right]), level

    def operand(self) -> Node:
        kind, word, sheet, _, leaf = self.tokens.pop()
        if leaf:
            return leaf
        if kind == "call":
            return Call(word, self.arguments())  # an add-in's [1]! prefix is dropped
        sheet = sheet and unquote(sheet)
        if sheet == "#REF":
            return Literal(CellError("#REF!"))
        if sheet and "]" in sheet:
            if not sheet.startswith("[0]"):
                raise Unfaithful("external_link", sheet)
            sheet = sheet[3:] or None
        if kind == "ref":
            ref = self.reference(word, sheet)
            return Call("ANCHORARRAY", [ref]) if self.take("spill") else ref
        if leaf := _leaf(kind, word, sheet):
            return leaf
        if kind in ("+", "-", "@"):
            operand = self.nested(_SIGN)
            if kind == "@":
                return Call("SINGLE", [operand])
            if isinstance(operand, Literal) and type(operand.value) is float:
                return Literal(-operand.value + 0.0) if kind == "-" else operand
            return Unary("-", operand) if kind == "-" else operand
        if kind == "(":
            inner = self.union()
            self.expect(")")
            return Unary("(", inner) if isinstance(inner, Chain) else inner
        if kind == "{":
            return self.constants()
        raise unsupported(_UNREADABLE)

    def arguments(self) -> list[Node]:
        args: list[Node] = []
        if self.take(")"):
            return args
        tokens = self.tokens
        while True:
            kind, _, _, _, leaf = tokens[-1]
            if leaf and tokens[-2][0] in (",", ")") and self.depth < limits.FORMULA_DEPTH:
                tokens.pop()
                args.append(leaf)
            else:
                args.append(Literal(None) if kind in (",", ")") else self.nested())
            if (closing := tokens.pop()[0]) == ")":
                return args
            if closing != ",":
                raise unsupported(_UNREADABLE)

    def constants(self) -> Constants:
        rows: list[list[Cell]] = [[]]
        while isinstance(item := self.nested(_SIGN), Literal):
            rows[-1].append(item.value)
            if self.take(";"):
                rows.append([])
            elif not self.take(","):
                if self.take("}") and len({len(row) for row in rows}) == 1:
                    return Constants(rows)
                break
        raise unsupported(_UNREADABLE)

    def reference(self, word: str, sheet: str | None) -> Node:
        rows: list[End] = []
        columns: list[End] = []
        for corner in word.split(":"):
            found = _CORNER.fullmatch(corner)
            assert found
            if letters := found[1]:
                if (number := column_number(letters.lstrip("$"))) > LAST_COLUMN:
                    return Name(sheet, word)
                columns.append((0, number) if "$" in letters else (1, number - self.origin[1]))
            if digits := found[2]:
                if not 0 < (number := int(digits.lstrip("$"))) <= LAST_ROW:
                    return Name(sheet, word)
                rows.append((0, number) if "$" in digits else (1, number - self.origin[0]))
        rows = sorted(rows) or [(0, 1), (0, LAST_ROW)]
        columns = sorted(columns) or [(0, 1), (0, LAST_COLUMN)]
        return Ref(sheet, rows[0], columns[0], rows[-1], columns[-1])


def _number(word: str) -> float:
    if (number := float(word)) > 1.7e308:
        raise unsupported(_UNREADABLE)
    return number
