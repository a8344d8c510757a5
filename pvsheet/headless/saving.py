"""Works out which parts of the file a calculation has changed."""

from collections import defaultdict
from collections.abc import Callable, Mapping

from pvsheet.core.cells import Cell, Rows
from pvsheet.headless import writer
from pvsheet.headless.address import Area, Place, column_letters
from pvsheet.headless.charts import refresh_charts
from pvsheet.headless.columns import all_finite, column_slice, read_area, saved_at
from pvsheet.headless.engine.calculator import Calculator
from pvsheet.headless.workbook import WorkbookFile


def rewrite(
    workbook: WorkbookFile,
    calculator: Calculator,
    edits: Mapping[Place, Cell],
    get: Callable[[Area], Rows],
) -> bytes:
    # With nothing set, what Excel saved for a cell that we cannot compute is still its answer.
    untouched = not edits and workbook.saved_by_a_calculation
    withheld: dict[Place, Cell] = dict(calculator.withheld)
    for place in withheld if untouched else ():
        if (saved := saved_at(workbook.sheets[place[0]].saved, *place[1:])) is not None:
            withheld[place] = saved

    results = _results(workbook, calculator, withheld)
    typed: dict[str, writer.Values] = defaultdict(dict)
    for (sheet, row, column), value in edits.items():
        typed[sheet].setdefault(column, {})[row] = value
    spills: dict[str, dict[str, Area]] = defaultdict(dict)
    for area in calculator.resized_spills():
        spills[area.sheet][f"{column_letters(area.left)}{area.top}"] = area
        results[area.sheet].setdefault(area.left, {})[area.top] = get(area)[0][0]

    changes: dict[str, str | None] = {
        sheet.part: writer.patch_sheet(sheet, results[name], typed[name], spills[name])
        for name, sheet in workbook.sheets.items()
        if sheet.part and (results[name] or typed[name])
    }
    if calculator.has_replaced_formulas():
        changes |= writer.without_calculation_chain(workbook)
    if withheld and edits and workbook.saved_by_a_calculation:
        changes |= writer.asking_for_calculation(workbook)
    elif not withheld and any(task.program.calls_python for task in calculator.tasks):
        # Where the functions are missing, a recalculation would replace good results with errors.
        changes |= writer.marked_as_calculated(workbook)

    def source(formula: str) -> tuple[Rows, Rows] | None:
        now: Rows = []
        before: Rows = []
        areas = calculator.areas_of(formula)
        for area in areas:
            now += get(area)
            before += read_area(workbook.sheets[area.sheet].saved, area)
        if untouched and withheld and any(p in withheld for a in areas for p in a.places()):
            return None
        return (now, before) if areas else None

    return workbook.package.rewritten(changes | refresh_charts(workbook.package, source))


def _results(
    workbook: WorkbookFile, calculator: Calculator, withheld: Mapping[Place, Cell]
) -> dict[str, writer.Values]:
    """By sheet, the calculated cells whose value is not the saved one."""
    results: dict[str, writer.Values] = defaultdict(dict)
    for sheet, top, left, bottom, right in calculator.calculated_areas():
        rows = range(top, bottom + 1)
        for column in range(left, right + 1):
            now = all_finite(column_slice(calculator.grids[sheet].columns, column, top, bottom))
            saved = column_slice(workbook.sheets[sheet].saved, column, top, bottom)
            if withheld:
                now = [withheld.get((sheet, row, column), now[row - top]) for row in rows]
            changed = {
                row: value
                for row, value, old in zip(rows, now, saved, strict=True)
                if value != old or type(value) is not type(old)
            }
            if changed:
                results[sheet].setdefault(column, {}).update(changed)
    return results
