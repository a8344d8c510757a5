"""Tells an earlier output of a workbook, which a new one may replace, from someone's work."""

import re
from collections.abc import Mapping
from pathlib import Path

from pvsheet.core.cells import Cell
from pvsheet.core.errors import Refusal
from pvsheet.headless import limits
from pvsheet.headless.address import Area, Place
from pvsheet.headless.fingerprint import fingerprint
from pvsheet.headless.package import Package
from pvsheet.headless.sources import read_source
from pvsheet.headless.workbook import WorkbookFile

# What saving may rewrite. A spreadsheet program that saves the file changes other parts too.
_REWRITTEN = re.compile(
    r"(worksheets|charts)/[^/]*\.xml$|workbook\.xml|calcchain|content_types", re.IGNORECASE
)


def is_earlier_copy(path: Path, workbook: WorkbookFile, edits: Mapping[Place, Cell]) -> bool:
    """Whether the file is `workbook` in all but its results and the cells that are now set."""
    try:
        with limits.bulk_work():
            package = Package(*read_source(path))
            if _kept_parts(package) != _kept_parts(workbook.package):
                return False
            old = WorkbookFile(package)
            if list(old.sheets) != list(workbook.sheets):
                return False
            changed = [
                name for name in old.sheets if _checksum(old, name) != _checksum(workbook, name)
            ]
            theirs, ours = ({n: file.sheets[n] for n in changed} for file in (old, workbook))
            used = {
                Area(name, 1, column, len(cells), column)
                for name, sheet in (*theirs.items(), *ours.items())
                for column, cells in sheet.saved.items()
            }
            return fingerprint(theirs, edits, used) == fingerprint(ours, edits, used)
    except Refusal:
        return False


def _checksum(workbook: WorkbookFile, sheet: str) -> int | None:
    part = workbook.sheets[sheet].part
    return workbook.package.checksum(part) if part else None


def _kept_parts(package: Package) -> dict[str, int]:
    return {part: package.checksum(part) for part in package.parts() if not _REWRITTEN.search(part)}
