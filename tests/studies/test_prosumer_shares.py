"""The search for shares, alone and with the size, against trying every one."""

from itertools import permutations

import numpy as np
import pytest

from pvsheet.studies.prosumer import search, share_search
from pvsheet.studies.prosumer.draws import as_built
from pvsheet.study.run import as_cases
from tests.studies.prosumer_cases import STUDY, case_of, in_words, keys, project_of, solved, unit

HOME = {"consumption_kwh": 300, "size_kwp": 7.5, "horizon_years": 7}
TWO = [unit("Home", 400, 0.2), unit("Beach", 100, 0.8, jan=900, feb=800, icms=0.25)]


def every_split(step):
    pairs = ((a, b) for a in range(0, 101, step) for b in range(0, 101 - a, step))
    return np.array([(100 - a - b, a, b) for a, b in pairs]) / 100


@pytest.mark.slow
def test_the_suggested_shares_equal_trying_every_split():
    project, design = project_of(HOME, {"units": TWO})
    splits = every_split(1)
    best = splits[share_search.gains_by_unit(project, design)(splits).sum(axis=1).argmax()]
    found = solved(HOME, {"units": TWO}, detail=True).outputs
    typed = [row | {"share": share} for row, share in zip(TWO, best[1:].tolist(), strict=True)]
    most = solved(HOME, {"units": typed}).outputs["npv"]
    assert found["npv"] + found["shares_gain"] == pytest.approx(most)
    blank = solved(HOME, {"units": [row | {"share": None} for row in TWO]}).outputs
    assert blank["npv"] == pytest.approx(most)
    # `best` was picked by the search's own measure, so the whole ledger judges it too.
    assert max(project.with_shares(split).npv(design)[0] for split in every_split(10)) < most + 0.01


@pytest.mark.slow
def test_the_joint_search_is_as_good_as_every_size_under_a_grid_of_splits():
    project, own = project_of(HOME | {"size_kwp": 1.1}, {"units": TWO})
    sizes = own.at_sizes(0.55 * np.arange(25), project.system_prices)
    most = max(project.with_shares(split).npv(sizes).max() for split in every_split(10))
    found = search.best_size_and_shares(project, own, project.system_prices, np.ones(3, bool))
    assert found.npv[found.best] >= most


@pytest.mark.slow
def test_a_system_that_leaves_no_credits_gains_the_same_under_any_shares():
    small = HOME | {"consumption_kwh": 3000, "size_kwp": 0.55}
    blank = solved(small, {"units": [row | {"share": None} for row in TWO]}).outputs
    assert blank["npv"] == pytest.approx(solved(small, {"units": TWO}).outputs["npv"])


OLD_SYSTEM = {"consumption_kwh": 300, "connection": "three", "existing_kwp": 10, "horizon_years": 7}


def house_and_pump(house=None, pump=None):
    """A credit is worth far less to the pump, so the old system alone best serves the house."""
    return {"units": [unit("House", 1100, house), unit("Pump", 4000, pump, irrigation_kwh=4000)]}


@pytest.mark.slow
def test_an_addition_is_set_against_the_old_system_under_its_own_best_shares():
    today = solved(OLD_SYSTEM | {"size_kwp": 0}, house_and_pump(1, 0)).outputs
    larger = OLD_SYSTEM | {"size_kwp": 30}
    found = solved(larger, house_and_pump())
    assert found.outputs["bill_before"] == pytest.approx(today["bill_before"])
    assert "shares_held_today" in keys(solved(larger, house_and_pump(0.25, 0.75))) - keys(found)
    no_changes = dict.fromkeys(("consumption", "tariff", "yield"), np.zeros(1))
    given, tables = case_of(larger, house_and_pump())
    drawn = as_built(STUDY, given, tables)({**as_cases(STUDY, [given]), **no_changes})
    assert drawn.outputs["npv"][0] == pytest.approx(found.outputs["npv"])


@pytest.mark.slow
def test_a_size_with_other_shares_is_advised_only_for_what_it_gains_over_today():
    """Within four years only one module pays, for the house; a worse baseline flattered 59."""
    short = OLD_SYSTEM | {"horizon_years": 4, "city": "Goiânia-GO"}
    typed = solved(short | {"size_kwp": 0}, house_and_pump(1, 0), detail=True).outputs
    blank = solved(short, house_and_pump()).outputs
    gain = solved(short | {"size_kwp": 0.55}, house_and_pump(1, 0)).outputs["npv"]
    assert (typed["best_size_kwp"], typed["best_size_npv"]) == pytest.approx((0.55, gain))
    assert (blank["size_kwp"], blank["npv"]) == pytest.approx((0.55, gain))
    wasteful = in_words(short | {"size_kwp": 0, "horizon_years": 2}, house_and_pump(0, 1))
    assert "The suggested shares gain" in wasteful.remark and "0.00 kWp" not in wasteful.remark


def test_a_blank_share_takes_only_what_the_typed_ones_leave():
    units = [unit("Typed", 100, 0.555), unit("Blank", 900)]
    assert project_of(HOME, {"units": units})[0].shares == pytest.approx([0.005, 0.555, 0.44])


@pytest.mark.slow
def test_among_many_units_no_tenth_of_a_percent_is_better_given_to_another():
    draw = np.random.default_rng(1)
    units = [
        unit(str(n), draw.uniform(80, 900), icms=draw.uniform(0, 0.3), jan=draw.uniform(0, 2000))
        for n in range(14)
    ]
    project, design = project_of({"size_kwp": 40, "horizon_years": 6}, {"units": units})
    gains = share_search.gains_by_unit(project, design)
    less, own, more = gains((project.shares + np.array([[-0.001], [0], [0.001]])).clip(0))
    givers = project.shares > 0
    moves = [
        more[b] - own[b] + less[a] - own[a] for a, b in permutations(range(15), 2) if givers[a]
    ]
    assert project.shares.sum() == pytest.approx(1)
    assert max(moves) < 1
    by_need = share_search.shares_by_need(project, np.ones(15, bool))
    assert own.sum() > gains(by_need[None]).sum() + 100


def test_blank_shares_stay_under_a_quarter_where_that_avoids_gd3():
    plant = {"modality": "verde", "consumption_kwh": 0, "size_kwp": 700, "horizon_years": 3}
    sizes = (60_000, 30_000, 30_000, 30_000, 30_000)
    units = {"units": [unit(str(n), kwh, other_owner=True) for n, kwh in enumerate(sizes)]}
    assert project_of(plant, units)[0].shares.max() < 0.25
    assert "gd3_applies" not in keys(solved(plant, units))


@pytest.mark.parametrize(("count", "most"), [(9, 101), (10, 35), (50, 35)])
def test_equal_units_whose_gains_all_tie_take_a_bounded_number_of_runs(monkeypatch, count, most):
    runs, real = [], share_search.gains_by_unit

    def counted(project, design):
        gains = real(project, design)
        return lambda shares: (runs.extend(shares), gains(shares))[1]

    monkeypatch.setattr(share_search, "gains_by_unit", counted)
    units = [unit(str(n), 10_000 / count) for n in range(count)]
    project, _ = project_of({"size_kwp": 60, "horizon_years": 2}, {"units": units})
    assert 0 < len(runs) <= most
    assert np.ptp(project.shares[1:]) <= 0.01 + 1e-9
