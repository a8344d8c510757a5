"""What the command line does, for Python. Bad input raises a `Refusal`, and harms no file."""

from collections.abc import Mapping, Sequence

from pvsheet.api.create import new
from pvsheet.api.frames import TableRows, plain_inputs, plain_tables
from pvsheet.api.result import Result
from pvsheet.api.typed_over import typed_over_warnings
from pvsheet.api.values import recalculate
from pvsheet.api.workbook import Workbook, drop_advice_to_save
from pvsheet.core.files import StrPath
from pvsheet.core.text import Lang
from pvsheet.headless.limits import bulk_work
from pvsheet.headless.sources import Source
from pvsheet.studies import get_study

__all__ = ["Result", "Workbook", "calc", "evaluate", "new", "recalculate"]


@bulk_work()
def calc(
    path: Source,
    *,
    inputs: Mapping[str, object] | None = None,
    tables: Mapping[str, TableRows] | None = None,
    output: StrPath | None = None,
    get: Sequence[str] = (),
    locale: str | None = None,
    lang: Lang | None = None,
) -> Result:
    """Recalculate a workbook's own formulas; only `output` is written.

    `path` may also be bytes, a binary file or an openpyxl Workbook. `inputs` takes input keys,
    defined names or addresses, and so does `get`, which adds those cells to the outputs. `tables`
    replace a study's, by key. `lang` words the messages about a workbook that has no language of
    its own.
    """
    workbook = Workbook.open(path, locale=locale)
    if lang and not workbook.study:
        workbook.lang = lang
    if output is not None:
        workbook.check_destination(output)
    workbook.set_tables(tables or {})
    workbook.set_all(inputs)
    result = workbook.calculate(get=get)
    result.warn(*typed_over_warnings(workbook), first=True)
    if output is not None:
        workbook.save(output)
        drop_advice_to_save(result)
    return result


def evaluate(
    study: str,
    inputs: Mapping[str, object] | None = None,
    *,
    tables: Mapping[str, TableRows] | None = None,
    example: str | None = None,
    lang: Lang = "pt",
) -> Result:
    """Run a study's Python model without a workbook; `tables` replace built-in ones, by key."""
    from pvsheet.api.model import run_model

    declared = get_study(study)
    settings = declared.settings(plain_inputs(inputs), example)
    rows = declared.default_tables(example, plain_tables(declared, tables))
    return run_model(declared, settings, rows, lang)
