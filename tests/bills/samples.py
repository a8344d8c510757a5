"""The sample bills, which are kept outside the project, and how a reading of one is scored."""

import json
import math
from functools import cache

from pvsheet.bills.pdf import read_words
from pvsheet.tables.distributors import known_distributors
from tests.samples import BILLS

FOLDER = BILLS
_TARIFF_KEYS = {"total": "energy", "peak": "energy_peak", "off_peak": "energy"}
_TARIFF_KEYS |= {"demand": "demand_tariff", "te_off_peak": "te", "tusd_off_peak": "tusd"}


@cache
def labels():
    listed = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))["bills"]
    return {bill["id"]: bill for bill in listed}


@cache
def words(name):
    return read_words((FOLDER / f"{name}.pdf").read_bytes(), None)


def right_values(name):
    """A sample's labels under the fields of `Bill`. None is a field that is not printed."""
    given = labels()[name]

    def fraction(percent):
        return None if percent is None else percent / 100

    rates, kwh = given["icms_pct"], given["kwh"]
    rates = rates if isinstance(rates, list) else rates and [rates]
    right = {
        "distributor": next(
            known.name for known in known_distributors() if given["distributor"] in known.spellings
        ),
        "city": given["town"] and f"{given['town']}-{given['state']}",
        "connection": {1: "single", 2: "two", 3: "three", None: None}[given["phases"]],
        "kwh": sum(kwh.values()) if isinstance(kwh, dict) else kwh,
        "lighting_fee": given["lighting_brl"],
        "icms_rates": rates and tuple(map(fraction, rates)),
        "pis": fraction(given["pis_pct"]),
        "cofins": fraction(given["cofins_pct"]),
        "tariffs": {_TARIFF_KEYS.get(k, k): v for k, v in given["tariff_without_taxes"].items()},
    }
    same = ("month", "customer_class", "subgroup", "history_kwh", "total_brl", "injected_kwh")
    right |= {key: given[key] for key in (*same, "compensated_kwh", "credit_balance_kwh")}
    if "modality" in given:
        demand = given["demand_kw"]
        right |= {key: given[key] for key in ("modality", "contracted_kw")}
        right |= {"peak_kwh": kwh["peak"], "demand_kw": demand.get("off_peak") or demand["billed"]}
    if peak := given.get("history_peak_kwh"):
        right |= {
            "history_peak_kwh": peak,
            "history_kwh": {m: peak[m] + kwh for m, kwh in given["history_off_peak_kwh"].items()},
            "history_demand_kw": given["history_off_peak_kw"],
            "peak_demand_kw": demand["peak"],
        }
    return right | _before_credits(name, right)


def _before_credits(name, printed):
    """Three samples are labelled as printed, while `Bill` holds what came from the grid."""
    if name == "enel-sp-2025-01":  # the older months are marked as minimums
        return {"history_kwh": {printed["month"]: printed["kwh"]}}
    if name == "neoenergia-pe-2025-02-a":  # the history is net of credits
        return {"history_kwh": None}
    if name == "neoenergia-pe-2025-01-a4":  # the injection came off before the transformer's 2.5%
        injected = printed["injected_kwh"]
        return {"kwh": printed["kwh"] + 1.025 * injected, "compensated_kwh": injected}
    return {}


def _same(read, right):
    if isinstance(right, tuple):
        return len(read) == len(right) and all(map(_same, read, right))
    if isinstance(right, int | float):
        return math.isclose(read, right, rel_tol=1e-6, abs_tol=1e-9)
    return read == right


def judge(bill, right):
    """Each field as right, missing or wrong. A history or a set of tariffs in part is missing."""
    verdicts = {}
    for field, value in right.items():
        read = getattr(bill, field)
        if read is None:
            if value is not None:
                verdicts[field] = "missing"
        elif value is None:
            verdicts[field] = "wrong"
        elif isinstance(value, dict):
            fits = all(key in value and _same(figure, value[key]) for key, figure in read.items())
            whole = len(read) == len(value)
            verdicts[field] = "wrong" if not fits else "right" if whole else "missing"
        else:
            verdicts[field] = "right" if _same(read, value) else "wrong"
    return verdicts
