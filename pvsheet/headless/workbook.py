"""What a file says of its workbook as a whole: sheets, names, tables and settings."""

import re
from functools import cached_property
from typing import NamedTuple

from pvsheet.core.text import Text
from pvsheet.headless import limits
from pvsheet.headless.address import Area, parse_box, unquote
from pvsheet.headless.package import Package
from pvsheet.headless.sheet import Sheet, rich_text
from pvsheet.headless.xmltext import decode, is_on, simplify, unescape

_STRING = re.compile(r"<si\b[^<>/]*(?:/>|><t>([^<]*)</t></si>|>((?:[^<]++|<(?!/?si\b))*+)</si>)")


class Table(NamedTuple):
    sheet: str
    area: Area
    columns: list[str]  # lower case
    header_rows: int
    totals_rows: int
    filtered: bool


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        root = package.tree(package.main)
        if root.tag != "workbook":
            raise package.foreign()
        self.links = package.links(package.main)
        self.sheets: dict[str, Sheet] = {}
        for entry in root.iterfind("sheets/sheet"):
            name, link = decode(entry.get("name", "")), self.links.get(entry.get("id", ""))
            if link is None and entry.get("id"):
                raise package.damaged(package.main)
            part = link.part if link and link.kind == "worksheet" else None
            self.sheets[name] = Sheet(self, name, part)
        if not self.sheets:
            raise package.damaged(package.main)
        self._spellings = {name.lower(): name for name in self.sheets}

        # By the sheet that a name is local to (None for all), and the name in lower case.
        self.definitions: dict[tuple[str | None, str], str] = {}
        self.name_spellings: dict[str, str] = {}
        scopes = {str(index): name for index, name in enumerate(self.sheets)}
        for entry in root.iterfind("definedNames/definedName"):
            name, scope = entry.get("name", ""), scopes.get(entry.get("localSheetId", ""))
            self.definitions[scope, name.lower()] = (entry.text or "").strip().removeprefix("=")
            self.name_spellings[name.lower()] = name

        found = [*root.iterfind("workbookPr"), *root.iterfind("calcPr")]
        settings = {key: value for element in found for key, value in element.attrib.items()}
        self.date1904 = is_on(settings.get("date1904"))
        self.iterates = is_on(settings.get("iterate"))
        self.full_precision = is_on(settings.get("fullPrecision", "1"))
        self.saved_by_a_calculation = not is_on(settings.get("fullCalcOnLoad"))

        self.cells = limits.Allowance(limits.CELLS, Text("células preenchidas", "filled cells"))
        self.formulas = limits.Allowance(limits.FORMULAS, Text("fórmulas", "formulas"))
        self.formula_runs = limits.Allowance(
            limits.FORMULA_RUNS,
            Text("fórmulas diferentes da célula acima", "formulas unlike the cell above"),
        )
        self.shapes = limits.Allowance(
            limits.SHAPES, Text("fórmulas distintas", "distinct formulas")
        )
        self.slots = limits.Allowance(
            limits.SLOTS,
            Text(
                "células, contando as vazias acima das usadas",
                "cells, counting the blank ones above those in use",
            ),
        )
        self.allowances = (self.cells, self.formulas, self.formula_runs, self.shapes, self.slots)

    def sheet_named(self, name: str) -> str | None:
        return name if name in self.sheets else self._spellings.get(name.lower())

    def parse_area(self, text: str) -> Area | None:
        """Read `Sheet!A1:B2`."""
        prefix, _, address = text.rpartition("!")
        sheet, box = self.sheet_named(unquote(prefix)), parse_box(address)
        return Area(sheet, *box) if sheet and box else None

    def named_area(self, name: str, scope: str | None = None) -> Area | None:
        """The one fixed range that a name stands for, if it does."""
        for _ in range(limits.FORMULA_DEPTH):
            key = name.lower()
            name = self.definitions.get((scope, key)) or self.definitions.get((None, key), "")
            if "!" in name or not name:
                break
        return self.parse_area(name)

    @cached_property
    def strings(self) -> list[str]:
        part = next((p for kind, p in self.links.values() if kind == "sharedStrings"), None)
        if part is None or part not in self.package:
            return []
        xml = simplify(self.package.text(part))
        limits.require(xml.count("<si"), limits.CELLS, self.cells.what)
        return [
            rich_text(rich) if rich else decode(unescape(plain))
            for plain, rich in _STRING.findall(xml)
        ]

    @cached_property
    def tables(self) -> dict[str, Table]:
        """By name, in lower case."""
        tables = {}
        for sheet in self.sheets.values():
            for kind, part in self.package.links(sheet.part).values() if sheet.part else ():
                if kind != "table":
                    continue
                root = self.package.tree(part)
                if (box := parse_box(root.get("ref", ""))) is None:
                    raise self.package.damaged(part)
                tables[root.get("displayName", root.get("name", "")).lower()] = Table(
                    sheet.name,
                    Area(sheet.name, *box),
                    [decode(c.get("name", "")).lower() for c in root.iter("tableColumn")],
                    header_rows=int(root.get("headerRowCount") != "0"),
                    totals_rows=int(root.get("totalsRowCount", "0") != "0"),
                    filtered=root.find("autoFilter/filterColumn") is not None,
                )
        return tables
