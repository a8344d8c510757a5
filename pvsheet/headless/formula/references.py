"""Resolves names, tables and sheets to plain references, before a formula is compiled."""

import re
from collections.abc import Container
from functools import lru_cache

from pvsheet.core.cells import VALUE, CellError
from pvsheet.core.text import Text
from pvsheet.headless import limits
from pvsheet.headless.address import LAST_COLUMN, LAST_ROW
from pvsheet.headless.formula.syntax import (
    TOO_DEEP,
    TOO_LONG,
    Call,
    Chain,
    End,
    Literal,
    Name,
    Node,
    Ref,
    TableRef,
    Unary,
    parse,
)
from pvsheet.headless.problems import Unfaithful, unsupported
from pvsheet.headless.workbook import WorkbookFile

_PREFIXES = re.compile(r"^(?:_XL(?:FN|WS|L|UDF|PM|OP)\.|_XLDUDF_)+")
_SELECTOR = re.compile(r"\[((?:'.|[^\[\]'])*)\]|([^\[\],: ](?:'.|[^\[\]'])*)")
_BROKEN = Literal(CellError("#REF!"))
_SHEET = Text("a aba {name}, que não existe", "the sheet {name}, which does not exist")
_RECURSION = Text("o nome {name}, que usa a si mesmo", "the name {name}, which uses itself")
AS_ARRAY = "(array)"  # a call that stands for a name's formula, which never intersects


@lru_cache(maxsize=1024)
def plain_name(name: str) -> str:
    return _PREFIXES.sub("", name.upper())


class Resolver:
    """Gives a tree with no Name or TableRef, and with a sheet on every Ref."""

    def __init__(self, workbook: WorkbookFile, builtins: Container[str]) -> None:
        self.workbook = workbook
        self._builtins = builtins  # a defined name never hides one of these functions
        self._definitions: dict[str, Node] = {}
        self._references: dict[tuple[str, Name], Ref] = {}  # by the sheet that uses the name
        self._sheet = ""
        self._open: list[str] = []
        self._terms = 0

    def resolve(self, text: str, origin: tuple[int, int], sheet: str) -> Node:
        self._sheet, self._open, self._terms = sheet, [], 0
        return self._node(parse(text, origin), {})

    def _node(self, node: Node, local: dict[str, tuple[Node, int]]) -> Node:
        self._terms += 1
        if self._terms > limits.FORMULA_TERMS:
            raise Unfaithful("limit", TOO_LONG)
        if type(node) is Literal:
            return node
        if type(node) is Call:
            return self._call(node, local)
        if type(node) is Ref:
            return self._on_sheets(node)
        if type(node) is Name:
            if local and (name := plain_name(node.name)) in local:
                self._terms += local[name][1]
                return local[name][0]
            return self._name(node)
        if isinstance(node, Chain):
            return Chain(node.operators, [self._node(part, local) for part in node.operands])
        if isinstance(node, Unary):
            return Unary(node.operator, self._node(node.operand, local))
        return self.table(node) if isinstance(node, TableRef) else node

    def _on_sheets(self, ref: Ref) -> Node:
        if ref.sheet is None:
            return Ref(self._sheet, *ref[1:])
        ends = [self.workbook.sheet_named(name) or "" for name in ref.sheet.split(":")]
        if not all(ends):
            raise unsupported(_SHEET.format(name=ref.sheet))
        if len(ends) == 1:
            return Ref(ends[0], *ref[1:])
        sheets = list(self.workbook.sheets)
        low, high = sorted(map(sheets.index, (ends[0], ends[-1])))
        parts: list[Node] = [Ref(sheet, *ref[1:]) for sheet in sheets[low : high + 1]]
        return Chain([","] * (len(parts) - 1), parts) if parts[1:] else parts[0]

    def _definition(self, name: str, sheet: str | None) -> Node | None:
        definitions, key = self.workbook.definitions, name.lower()
        scope = self.workbook.sheet_named(sheet) if sheet else self._sheet
        text = definitions.get((scope, key)) or definitions.get((None, key))
        if text and text not in self._definitions:
            self._definitions[text] = _wrapped(parse(text, (1, 1)))
        return self._definitions[text] if text else None

    def _inside(self, name: str, node: Node, local: dict[str, tuple[Node, int]]) -> Node:
        if name.lower() in self._open:
            raise unsupported(_RECURSION.format(name=name))
        if len(self._open) > limits.FORMULA_DEPTH:
            raise Unfaithful("limit", TOO_DEEP)
        self._open.append(name.lower())
        node = self._node(node, local)
        self._open.pop()
        return node

    def _name(self, name: Name) -> Node:
        if known := self._references.get((self._sheet, name)):
            return known
        if (definition := self._definition(name.name, name.sheet)) is None:
            if name.name.lower() in self.workbook.tables:
                return self.table(TableRef(name.name, ""))
            raise Unfaithful("unknown_name", name.name)
        node = self._inside(name.name, definition, {})
        if isinstance(node, Ref):
            self._references[self._sheet, name] = node
        plain = isinstance(node, Ref | Literal) or len(union_parts(node)) > 1
        return node if plain else Call(AS_ARRAY, [node])

    def _bound(self, node: Node, local: dict[str, tuple[Node, int]]) -> tuple[Node, int]:
        """A LET or LAMBDA variable is written out wherever it is used, at the cost of its terms."""
        before = self._terms
        node = self._node(node, local)
        return Unary("(", node) if isinstance(node, Chain) else node, self._terms - before

    def _call(self, call: Call, local: dict[str, tuple[Node, int]]) -> Node:
        name, args = plain_name(call.name), call.args
        if name == "LET" and len(args) % 2:
            for variable, value in zip(args[:-1:2], args[1::2], strict=True):
                local = local | {_variable(variable): self._bound(value, local)}
            return self._node(args[-1], local)
        if name == "LAMBDA":
            raise unsupported("LAMBDA")
        if (None, call.name.lower()) in self.workbook.definitions and name not in self._builtins:
            function = self._definition(call.name, None)
            if isinstance(function, Call) and plain_name(function.name) == "LAMBDA":
                *variables, body = function.args
                if len(variables) != len(args):
                    raise unsupported(call.name)
                pairs = zip(variables, args, strict=True)
                bound = {_variable(variable): self._bound(arg, local) for variable, arg in pairs}
                return Call(AS_ARRAY, [self._inside(call.name, body, bound)])
        return Call(name, [self._node(arg, local) for arg in args])

    def table(self, ref: TableRef) -> Node:
        tables = self.workbook.tables
        here = [table for table in tables.values() if table.sheet == self._sheet]
        table = here[0] if not ref.table and len(here) == 1 else tables.get(ref.table.lower())
        if table is None:
            raise Unfaithful("unknown_name", f"{ref.table}[{ref.selector}]")
        selector = ref.selector.removeprefix("@")
        items = [bracketed or bare for bracketed, bare in _SELECTOR.findall(selector)]
        parts = {item.lower() for item in items if item.startswith("#")}
        _, top, left, bottom, right = table.area
        if names := [re.sub("'(.)", r"\1", i).lower() for i in items if not i.startswith("#")]:
            if not set(names) <= set(table.columns):
                raise Unfaithful("unknown_name", f"{ref.table}[{ref.selector}]")
            offsets = sorted(map(table.columns.index, names))
            left, right = left + offsets[0], left + offsets[-1]
        body = range(top + table.header_rows, bottom - table.totals_rows + 1)
        if selector != ref.selector or "#this row" in parts:
            return Ref(table.sheet, (1, 0), (0, left), (1, 0), (0, right))
        bands = {
            "#all": range(top, bottom + 1),
            "#headers": range(top, body.start),
            "#data": body,
            "#totals": range(body.stop, bottom + 1),
        }
        if not parts <= set(bands):
            return Literal(VALUE)
        if not (chosen := [bands[part] for part in parts or ["#data"] if bands[part]]):
            return _BROKEN
        top, bottom = min(band[0] for band in chosen), max(band[-1] for band in chosen)
        return Ref(table.sheet, (0, top), (0, left), (0, bottom), (0, right))


def union_parts(node: Node) -> list[Node]:
    """The areas of `(A1:A5, C1:C5)` or `Jan:Dec!A1`; any other node alone."""
    inner = node.operand if isinstance(node, Unary) and node.operator == "(" else node
    if isinstance(inner, Chain) and inner.operators[0] == ",":
        return [part for operand in inner.operands for part in union_parts(operand)]
    return [node]


def _variable(node: Node) -> str:
    if not isinstance(node, Name):
        raise unsupported("LET, LAMBDA")
    return plain_name(node.name)


def _wrapped(node: Node) -> Node:
    """A name is stored as seen from A1, so "the cell above" is the sheet's last row."""

    def back(end: End, size: int) -> End:
        return (1, end[1] - size) if end[0] and end[1] > size // 2 else end

    if isinstance(node, Ref):
        top, bottom = sorted((back(node.top, LAST_ROW), back(node.bottom, LAST_ROW)))
        left, right = sorted((back(node.left, LAST_COLUMN), back(node.right, LAST_COLUMN)))
        return Ref(node.sheet, top, left, bottom, right)
    if isinstance(node, Chain):
        return Chain(node.operators, [_wrapped(part) for part in node.operands])
    if isinstance(node, Call):
        return Call(node.name, [_wrapped(arg) for arg in node.args])
    return Unary(node.operator, _wrapped(node.operand)) if isinstance(node, Unary) else node
