"""Infers the locale in which a workbook was last calculated, which the file does not state."""

import re

from pvsheet.headless.columns import saved_at
from pvsheet.headless.formula.env import Env
from pvsheet.headless.formula.task import Task
from pvsheet.headless.problems import Unfaithful

# TEXT formats are stored as their author typed them.
_PORTUGUESE_FORMAT = re.compile(
    r'TEXT\(.*,\s*"(?:[^"]*(?:0,00?(?![0#,])|#\.##0|[/ -]aa)|aaaa)', re.I
)
_ENGLISH_FORMAT = re.compile(r'TEXT\(.*,\s*"[^"]*(?:0\.00?(?![0#.,])|#,##0|yy)', re.I)


def infer_locale(env: Env, tasks: list[Task]) -> None:
    """Try formulas on the saved values in both locales, and keep the one that gives those saved."""
    votes = hints = 0
    foreign = []
    for task in tasks:
        program, row = task.program, task.rows[0]
        if "TEXT" in program.functions:
            text = task.run.shape.text
            hints += bool(_PORTUGUESE_FORMAT.search(text)) - bool(_ENGLISH_FORMAT.search(text))
        saved = task.column[row]
        if saved in (None, "") or program.calls_python or program.volatile:
            continue  # an empty text is what is left where a text was not saved
        if task.run.kind == "dataTable" or not _may_tell(task):
            continue
        english = _try(env, task, "en-US")
        if env.consulted:
            portuguese = _try(env, task, "pt-BR")
            votes += (portuguese == saved) - (english == saved)
            if saved not in (english, portuguese) and _digits(saved) in _spellings(
                english, portuguese
            ):
                foreign.append((task, saved))
    env.locale = "pt-BR" if (votes or hints) > 0 else "en-US"
    env.assumed = not (votes or hints)
    # The same figures in a third spelling, such as 1 234,5 or Dutch month names.
    for task, saved in foreign:
        if task.calculator.workbook.saved_by_a_calculation:
            task.refuse(Unfaithful("locale", str(saved)[:40]))


def _try(env: Env, task: Task, locale: str) -> object:
    env.locale, env.consulted = locale, False
    result = task.formula(task.rows[0])
    task.forget()
    failed, task.problems, task.learnt = task.problems, {}, {}
    return None if failed else result


def _digits(result: object) -> str | None:
    return re.sub(r"\D", "", result) if isinstance(result, str) else None


def _spellings(*results: object) -> set[str | None]:
    return set(map(_digits, results)) - {None}


def _may_tell(task: Task) -> bool:
    """Only text shows a locale: as the result, or as something read."""
    if type(task.column[task.rows[0]]) is str or '"' in task.run.shape.text:
        return True
    grids = task.calculator.grids
    return any(
        left == right and top > 0 and type(saved_at(grids[sheet].columns, top, left)) is str
        for sheet, top, left, _, right in task.static_reads
    )
