"""A folder of electricity bills as a batch, with a case for each unit."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from pvsheet.api import Workbook
from pvsheet.batch.run import run_batch
from pvsheet.batch.summary import Summary
from pvsheet.batch.visiting import BILL_NOTES_COLUMN
from pvsheet.bills.clients import Client, read_clients
from pvsheet.bills.existing import NO_SYSTEM
from pvsheet.bills.filling import CHECK, OVERRIDES, UNLESS_STATED, fill
from pvsheet.core.errors import Refusal
from pvsheet.core.files import StrPath, check_writable
from pvsheet.core.text import Text, join
from pvsheet.layout import names
from pvsheet.study.declare import Study

_OWN_COLUMNS = ("bill_files", "bill_month", BILL_NOTES_COLUMN)
_OF_A_CONTRACT = (
    *("contracted_kw", "contracted_peak_kw", "contracted_injection_kw"),
    *("demand_kw", "peak_demand_kw"),
)
_TABLES_OF_ONE_CLIENT = ("measured", "units", "load_year", "hourly_weather")
_NO_STUDY = Text(
    "Uma pasta de contas pede uma planilha do pvsheet. Crie uma com: pvsheet new rooftop",
    "A folder of bills needs a pvsheet workbook. Make one with: pvsheet new rooftop",
)
_OF_ONE_CLIENT = Text(
    "A aba {title} é de um cliente só, e valeria para todas as contas. Use uma planilha em que ela "
    "esteja vazia.",
    "The {title} sheet is one client's, and would count for every bill. Use a workbook in which it "
    "is empty.",
)
_LEFT_OUT = Text(
    "O arquivo {files} da pasta, em ordem alfabética, ficou de fora. ",
    "File {files} of the folder, in alphabetical order, was left out. ",
)
_UNREAD = Text(
    "Não foi possível ler nele: {what}. Calcule-o à parte com pvsheet new --from.",
    "This could not be read from it: {what}. Calculate it apart with pvsheet new --from.",
)


def run_bills(
    path: StrPath,
    folder: StrPath,
    *,
    output: StrPath,
    password: str | None = None,
    inputs: Mapping[str, object] | None = None,
    vary: Mapping[str, object] | None = None,
    keep: Sequence[str] = (),
    **options: Any,
) -> Summary:
    """Calculate the workbook for each unit whose bills are in a folder, as `run_batch` does.

    A bill that cannot be read, or that lacks the town, the consumption or the size of its solar,
    has no row. It counts as failed, and the summary's errors say why.
    """
    import pandas as pd

    workbook = Workbook.open(path)
    if (study := workbook.study) is None:
        raise Refusal(_NO_STUDY)
    for table in study.tables:
        if table.key in _TABLES_OF_ONE_CLIENT and workbook.tables[table.key]:
            raise Refusal(_OF_ONE_CLIENT.format(title=table.title), workbook.lang)
    check_writable(output)
    given = [*(inputs or ()), *(vary or ())]
    cases, left_out, cleared = [], [], _cleared(workbook, given)
    for client in read_clients(Path(folder), password):
        try:
            cases.append(_case(client, study, workbook, given, cleared))
        except Refusal as refusal:
            left_out.append(_LEFT_OUT.format(files=_files(client)) + refusal.message)
    if not cases:
        raise Refusal(join("\n", left_out), workbook.lang)
    keys = list(dict.fromkeys(key for case in cases for key in case))
    frame = pd.DataFrame([_cells(case, keys, study) for case in cases], dtype=object)
    summary = run_batch(
        path, frame, output=output, inputs=inputs, vary=vary, keep=[*keep, *_OWN_COLUMNS], **options
    )
    summary.rows += len(left_out)
    summary.failed += len(left_out)
    summary.errors = [*(problem[summary.lang] for problem in left_out), *summary.errors]
    return summary


def _files(client: Client) -> str:
    return ", ".join(map(str, client.files))


def _cleared(workbook: Workbook, given: Collection[str]) -> dict[str, object]:
    """The workbook's own client must leave nothing behind, even where no bill gives the input."""
    held = workbook.settings()
    keys = ("distributor", "added_kwh", "peak_start_hour", *CHECK, *OVERRIDES, *_OF_A_CONTRACT)
    return {
        key: value
        for key, value in (dict.fromkeys(keys) | NO_SYSTEM | UNLESS_STATED).items()
        if key not in given and names.of_input(key) in workbook.book.names
        if key in NO_SYSTEM or held[key] != value
        # An earlier release may require an input that is automatic today.
        if value is not None or names.in_use(key) in workbook.book.names
    }


def _case(
    client: Client,
    study: Study,
    workbook: Workbook,
    given: Collection[str],
    cleared: Mapping[str, object],
) -> dict[str, object]:
    if client.bill is None:
        raise Refusal(client.problem or _UNREAD)
    absent = [key for key in study.input_by_key if names.of_input(key) not in workbook.book.names]
    filling = fill(client.bill, study, workbook.tables, given, absent=absent)
    if lacking := filling.lacking():
        raise Refusal(_UNREAD.format(what=join(", ", [study.input(key).name for key in lacking])))
    notes = " ".join(note[workbook.lang] for note in filling.notes)
    own = dict(zip(_OWN_COLUMNS, (_files(client), client.bill.month, notes), strict=True))
    return {**own, **cleared, **filling.inputs}


def _cells(case: Mapping[str, object], keys: Sequence[str], study: Study) -> dict[str, object]:
    """What one bill gives and another does not is automatic for that other, where it can be."""
    cells: dict[str, object] = {}
    for key in keys:
        value, item = case.get(key, UNLESS_STATED.get(key)), study.input_by_key.get(key)
        if value is None and item and item.optional:
            value = "auto"
        if item and item.monthly and item.optional:  # "auto" is taken only for the whole year
            cells[key] = ";".join(map(str, value)) if isinstance(value, list) else value
        elif item and item.monthly:
            months = value if isinstance(value, list) else [value] * 12
            cells |= {f"{key}_{month}": one for month, one in enumerate(months, start=1)}
        else:
            cells[key] = value
    return cells
