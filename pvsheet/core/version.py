"""Kept below every layer, so that none has to import the package that offers them all."""

import re

__version__ = "0.3.0"
# Excel recalculates on opening a file whose `calcId` is older than its own. This is Excel 365's.
EXCEL_CALC_ID = 191029


def release_of(version: object) -> tuple[int, ...]:
    """(0, 2, 0) for `0.2.0.dev0`, so that versions compare."""
    return tuple(map(int, re.findall(r"\d+", str(version))[:3]))
