"""What the tests of `prosumer` share."""

from datetime import datetime, timedelta

import numpy as np

import pvsheet
from pvsheet.studies import get_study
from pvsheet.studies.prosumer.inputs import Given, ProsumerInputs
from pvsheet.studies.prosumer.model import solve
from pvsheet.studies.prosumer.set_up import set_up
from pvsheet.study.declare import NameFinder
from pvsheet.study.run import BatchResult, as_cases

STUDY = get_study("prosumer")
TABLES = dict(STUDY.default_tables())
SHOP = {
    "modality": "verde",
    "load_shape": "shop",
    "consumption_kwh": 12_000,
    "peak_kwh": 1200,
    "demand_kw": [44, 52, 47, 40, 38, 33, 35, 36, 41, 45, 49, 61],
    "contracted_kw": 60,
    "size_kwp": 55,
}


def case_of(inputs, tables):
    own = STUDY.default_tables(replaced=tables)
    rows = TABLES | {key: own[key] for key in tables or ()}
    settings = STUDY.settings({"start_date": "2027-01-01", **inputs})
    return NameFinder(STUDY, rows).find_all(settings), rows


def solved(inputs, tables=None, detail=False):
    """Without `detail` the searches are left out, which take most of the time."""
    with np.errstate(all="ignore"):
        return solve(*case_of(inputs, tables), detail)


def project_of(inputs, tables=None):
    given, rows = case_of(inputs, tables)
    with np.errstate(all="ignore"):
        return set_up(Given(given), ProsumerInputs(as_cases(STUDY, [given])), rows, BatchResult(1))


def unit(name, kwh, share=None, **more):
    return {"name": name, "consumption_kwh": kwh, "connection": "two", "share": share, **more}


def keys(result):
    """The keys of the warnings of what `solved` gives."""
    return {warning.key for warning in result.warnings}


def in_words(inputs, tables=None):
    """The whole study, with its verdict."""
    inputs = {"start_date": "2027-01-01"} | inputs
    return pvsheet.evaluate("prosumer", inputs, tables=tables, lang="en")


def meter_year(kw_at, year=2025):
    """The table `load_year`, from a function of each hour's `datetime`."""
    hours = (datetime(year, 1, 1) + timedelta(hours=n) for n in range(8760))
    return [
        {"month": t.month, "day": t.day, "hour": t.hour + 1, "year": year, "load_kw": kw_at(t)}
        for t in hours
    ]
