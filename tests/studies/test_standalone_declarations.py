"""What `offgrid` and `hybrid` declare of their inputs and notices is true."""

import re

import numpy as np
import pytest

from pvsheet.core.notices import MOST_FIGURES, Notice
from pvsheet.shared.standalone import notices as shared_notices
from pvsheet.studies import get_study
from pvsheet.studies.hybrid import notices as hybrid_notices
from pvsheet.studies.offgrid import notices as offgrid_notices
from pvsheet.study.run import answer
from tests.cells import about


@pytest.mark.parametrize(
    ("name", "own"), [("offgrid", offgrid_notices), ("hybrid", hybrid_notices)]
)
def test_each_notice_has_its_own_key_and_knows_the_inputs_that_it_names(name, own):
    keys = get_study(name).input_by_key.keys()
    notices = [n for m in (own, shared_notices) for n in vars(m).values() if isinstance(n, Notice)]
    assert len({notice.key for notice in notices}) == len(notices) > 10
    for notice in notices:
        bracketed = " ".join(re.findall(r"\((.*?)\)", notice.text.pt))
        assert keys & set(re.findall(r"\w+", bracketed)) <= set(notice.inputs) <= keys, notice.key
        assert len(set(re.findall(r"{\w+}", notice.text.en))) <= MOST_FIGURES


def another_value(item, value):
    if item.kind == "switch":
        return not value
    if item.options:
        return next(choice.value for choice in item.options if choice.value != value)
    if item.listed:
        return "SIGFI 80"
    moved = np.clip(1.1 * value if value else 3, item.minimum, item.maximum)
    return item.parse(np.ceil(moved) if item.kind == "integer" else float(moved))


NARROW = {"panel": "550 Wp", "battery": "LiFePO4 48 V 100 Ah", "backup_kw": 0}
METERED = {
    "load_year": [
        {"month": day.month, "day": day.day, "hour": hour, "load_kw": 0.2}
        for day in np.arange("2001-01-01", "2002-01-01", dtype="datetime64[D]").tolist()
        for hour in range(1, 25)
    ]
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "inputs", "tables"),
    [
        ("offgrid", {}, {}),
        ("offgrid", {"daily_load_kwh": 3, "peak_kw": 1, "selection": "each_part"}, {}),
        ("offgrid", {"irradiation": 5}, {}),
        ("hybrid", NARROW | {"sizing": "target", "peak_kw": 2, "sky": "tropical"}, METERED),
        ("hybrid", NARROW | {"sizing": "autonomy", "monthly_wind": 5}, {}),
        ("hybrid", NARROW | {"water_m3": 5, "pump_supply": "batteries"}, {}),
    ],
)
def test_the_inputs_that_do_not_apply_move_no_result(name, inputs, tables):
    study = get_study(name)
    settings, rows = study.settings(inputs), study.default_tables(None, tables)
    applicable = study.applicable(settings, rows)
    idle = {i.key: another_value(i, settings[i.key]) for i in study.inputs if i not in applicable}
    assert len(idle) > 2
    before = answer(study, settings, rows).outputs
    # One idle input may bring another into play, so those that others depend on go alone.
    tested = {one.key for i in study.inputs for c in i.applies for one in c.alternatives}
    alone = [{key: idle.pop(key)} for key in sorted(tested & idle.keys())]
    for moved in (idle, *alone):
        assert answer(study, settings | moved, rows).outputs == about(before), moved
