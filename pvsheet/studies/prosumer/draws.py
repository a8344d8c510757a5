"""Evaluates the draws of `pvsheet risk` on the system as it was built."""

from collections import ChainMap
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from pvsheet.core.fields import Row
from pvsheet.models.arrays import ratio
from pvsheet.shared.net_metering.distributor import TARIFF_PARTS
from pvsheet.studies.prosumer.inputs import Given
from pvsheet.studies.prosumer.inputs import ProsumerInputs as Inputs
from pvsheet.studies.prosumer.modalities import PRICE_KEYS
from pvsheet.studies.prosumer.project import Project
from pvsheet.studies.prosumer.set_up import set_up
from pvsheet.studies.prosumer.tables import UNITS
from pvsheet.study.declare import Settings, Study, Tables
from pvsheet.study.record import Many
from pvsheet.study.run import BatchResult, CaseResult, Cases, OneAtATime, as_cases, first_case

# For each change that is drawn, the columns of the tables that move with it.
_MOVED: dict[str, dict[str, Sequence[str]]] = {
    "consumption": {
        "units": [column.key for column in UNITS.columns if column.unit_text.en.startswith("kWh")],
        "load_year": ["load_kw"],
    },
    "tariff": {"tariffs": list(TARIFF_PARTS), "period_tariffs": list(PRICE_KEYS)},
}


def as_built(study: Study, settings: Settings, tables: Tables) -> Callable[[Cases], BatchResult]:
    """The changes also reach the other units, their tariffs and the meter's year.

    The shares, the load and an existing system are found once. Beside an existing system the yield
    moves only the addition, as in `npv_p90`.
    """

    def as_one_case(case: Settings) -> tuple[Given, Inputs[Many]]:
        return Given(case), Inputs[Many](as_cases(study, [case]))

    with np.errstate(all="ignore"):
        built = set_up(*as_one_case(settings), tables, BatchResult(1))[0]
    held: dict[str, list[Row]] = {}
    if built.shares is not None:
        chosen = zip(tables["units"], built.shares[1:].tolist(), strict=True)
        held["units"] = [row | {"share": share} for row, share in chosen]

    def evaluate(cases: Cases) -> BatchResult:
        changes = zip(*(cases[key].tolist() for key in ("yield", *_MOVED)), strict=True)

        def solve(case: Settings, tables: Tables, detail: bool) -> CaseResult:
            of_yield, *of_tables = next(changes)
            moved = held | {
                key: _scaled(held.get(key) or tables[key], 1 + change, columns)
                for change, reached in zip(of_tables, _MOVED.values(), strict=True)
                for key, columns in reached.items()
                if change
            }
            share = 1 + of_yield if built.existing else 1.0
            rows: Tables = ChainMap(moved, tables)  # type: ignore[arg-type]
            outcome = BatchResult(1)
            project, design = set_up(*as_one_case(_restated(case, built, share)), rows, outcome)
            project = replace(
                project, works_above_kw=built.works_above_kw, shares_today=built.shares_today
            )
            found = project.yielding(share, design)
            outcome.outputs |= {
                "investment": found.investment,
                "npv": found.npv,
                "discounted_payback": found.returns.discounted_payback,
            }
            return first_case(study, outcome)

        return OneAtATime(solve)(study, cases, tables, False)

    return evaluate


def _restated(case: Settings, built: Project, addition_yield: float) -> Settings:
    """Give what the bill shows as the load and size that it meant, and the old system its yield."""
    drawn, given = Given(case), built.given
    known: Settings = {Inputs.existing_kwp.key: drawn.existing_kwp or given.existing_kwp}
    if drawn.grid_kwh is not None and given.grid_kwh is not None:
        change = ratio(sum(drawn.grid_kwh), sum(given.grid_kwh), 1)
        known[Inputs.consumption_kwh.key] = (change * given.consumption_kwh).tolist()
    if drawn.monthly_yield is not None:
        known[Inputs.monthly_yield.key] = [kwh / addition_yield for kwh in drawn.monthly_yield]
    return case | known | dict.fromkeys((Inputs.grid_kwh.key, Inputs.existing_injected_kwh.key))


def _scaled(rows: list[Row], factor: float, keys: Sequence[str]) -> list[Row]:
    return [row | {key: row[key] * factor for key in keys if row[key]} for row in rows]
