"""Sets a workbook to each case of a batch in turn, so that a proposal can be made of each."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Protocol, TypeAlias, runtime_checkable

from pvsheet.api import Workbook
from pvsheet.batch.cases import CaseRows
from pvsheet.batch.chunks import as_meant
from pvsheet.batch.headers import Binding
from pvsheet.batch.matching import spellings
from pvsheet.batch.parsing import cells_of
from pvsheet.batch.solvers import WorkbookSolver
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import is_blank
from pvsheet.core.text import Text, as_text, fold
from pvsheet.layout import names
from pvsheet.shared.net_metering.proposal_inputs import ClientInputs

# It takes the workbook and the case's place among the rows of results, from 1.
Visit: TypeAlias = Callable[[Workbook, int], None]

BILL_NOTES_COLUMN = "bill_notes"
_OF_ONE_CLIENT = [item.key for item in ClientInputs.declared()]
_BY_LABEL = ("client_name", "client_address", "proposal_number", "proposal_date")
_OTHER_HEADINGS = {"client_name": {"nome", "name", "customer", "nome do cliente"}}
_FROM_ONE_BILL = {"city", "consumption_kwh", "grid_kwh"}
_SKIPPED = Text("Caso {place}, sem proposta: ", "Case {place}, no proposal: ")
_SHIFTED = Text("há mais células que títulos.", "there are more cells than headers.")


@runtime_checkable
class WritesFiles(Protocol):
    """A visit that may have left files in an earlier run."""

    def clear_outdated(self, passed_over: Mapping[int, object]) -> Iterator[Text]:
        """Say what became of those files. `passed_over` has each case's client, by its place."""


def visit_cases(
    workbook: Workbook,
    rows: CaseRows,
    bindings: Sequence[Binding],
    inputs: Mapping[str, object],
    visit: Visit,
) -> Iterator[Text]:
    """Visit every case that can be set, and say why any other was passed over."""
    solver, worded = WorkbookSolver(workbook, inputs, bindings, (), ()), _wording(workbook, rows)
    # What was said of the workbook's own bill holds only while the cases keep that bill's unit.
    has_other_bills = not _FROM_ONE_BILL.isdisjoint(binding.key for binding in bindings)
    passed_over: dict[int, object] = {}
    for place, (_, surplus, *cells) in enumerate(rows, start=1):
        columns, errors = as_meant(bindings, [[cell] for cell in cells], workbook.lang)
        try:
            if surplus or errors:
                raise Refusal(_SHIFTED if surplus else as_text(errors[0]))
            solver.set_case([cells_of(binding, columns)[0] for binding in bindings], rows.mark)
            for key in (key for key in _OF_ONE_CLIENT if key not in (*inputs, *rows.varied)):
                workbook.set(key, None)  # the workbook's own client must leave nothing behind
            for key, column in worded.items():
                if not is_blank(cells[column]):
                    workbook.set(key, cells[column])
            if has_other_bills and names.BILL_NOTES in workbook.book.names:
                own = dict(zip(rows.own_headers, cells, strict=False))
                workbook.book.set(names.BILL_NOTES, own.get(BILL_NOTES_COLUMN) or None)
            visit(workbook, place)
        except Refusal as refusal:
            passed_over[place] = cells[worded["client_name"]] if "client_name" in worded else None
            yield _SKIPPED.format(place=place) + refusal.message
    if isinstance(visit, WritesFiles):
        yield from visit.clear_outdated(passed_over)


def _wording(workbook: Workbook, rows: CaseRows) -> dict[str, int]:
    """Find the first column for each input that words the proposal.

    Most go only by their key: `Empresa` may be the client's, and `Observações` a private note.
    """
    found: dict[str, int] = {}
    for item in (i for i in workbook.study.inputs if i.wording) if workbook.study else ():
        known = {fold(item.key)}
        if item.key in _BY_LABEL:
            known |= spellings(item) | _OTHER_HEADINGS.get(item.key, set())
        for column, title in enumerate(rows.own_headers):
            if fold(title) in known:
                found.setdefault(item.key, column)
    return found
