"""Infers the locale in which a workbook was last calculated, which the file does not state."""

import re

from pvsheet.headless.engine.env import Env
from pvsheet.headless.engine.task import Task

# TEXT formats are stored as their author typed them.
_PORTUGUESE_FORMAT = re.compile(
    r'TEXT\(.*,\s*"(?:[^"]*(?:0,00?(?![0#,])|#\.##0|[/ -]aa)|aaaa)', re.I
)
_ENGLISH_FORMAT = re.compile(r'TEXT\(.*,\s*"[^"]*(?:0\.00?(?![0#.,])|#,##0|yy)', re.I)


def infer_locale(env: Env, tasks: list[Task]) -> None:
    """Try formulas on the saved values in both locales, and keep the one that gives those saved."""
    votes = hints = 0
    for task in tasks:
        program, row = task.program, task.rows[0]
        if "TEXT" in program.functions:
            text = task.run.shape.text
            hints += bool(_PORTUGUESE_FORMAT.search(text)) - bool(_ENGLISH_FORMAT.search(text))
        saved = task.column[row]
        if saved is None or program.calls_python or program.volatile or not _may_tell(task):
            continue
        env.locale, env.consulted = "en-US", False
        english = task.formula(row)
        if env.consulted:
            english_fits = english == saved and not task.problems
            env.locale, task.problems = "pt-BR", {}
            votes += (task.formula(row) == saved and not task.problems) - english_fits
        task.problems, task.learnt = {}, {}
    env.locale = "pt-BR" if (votes or hints) > 0 else "en-US"
    env.assumed = not (votes or hints)


def _may_tell(task: Task) -> bool:
    """Only text shows a locale: as the result, or as something read."""
    if type(task.column[task.rows[0]]) is str or '"' in task.run.shape.text:
        return True
    grids = task.calculator.grids
    return any(
        top == bottom and left == right and type(grids[sheet].column(left, top)[top]) is str
        for sheet, top, left, bottom, right in task.reads_at(task.rows[0])
        if top > 0
    )
