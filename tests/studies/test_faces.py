"""A roof of several faces: what fits, what fills first, and what each size then yields."""

from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pvsheet
from pvsheet.models.roof import Filling, ranks
from pvsheet.studies import get_study
from tests.random_cases import assert_same
from tests.studies.results import notice_keys

NORTH = {"name": "North", "tilt": 20, "azimuth": "north", "modules": 3}
WEST = {"name": "West", "tilt": 20, "azimuth": "oeste", "area_m2": 12}
SOUTH = {"name": "South", "tilt": 20, "azimuth": 180}
ROOF = [SOUTH, WEST, NORTH]


def solved(faces=(), study="rooftop", quotes=(), **inputs):
    given = {"start_date": date(2027, 1, 1)} | inputs
    tables = {"faces": list(faces), "quotes": list(quotes)}
    return pvsheet.evaluate(study, given, tables=tables, lang="en")


def yield_of(azimuth):
    return solved(tilt=20, azimuth=azimuth).outputs["specific_yield"]


@pytest.mark.parametrize("study", ["rooftop", "prosumer"])
def test_the_best_faces_fill_first(study):
    # 90% of 12 m² takes four modules of 0.55 × 4.7 = 2.585 m².
    found = solved(ROOF, study, size_kwp=5.5).outputs
    layout = [(row["name"], row["room"], row["modules"]) for row in found["roof_layout"]]
    assert layout == [("South", None, 3), ("West", 4, 4), ("North", 3, 3)]
    by_hand = 0.55 * (3 * yield_of(180) + 4 * yield_of(270) + 3 * yield_of(0))
    assert found["first_year_generation_kwh"] == pytest.approx(by_hand)
    assert sum(row["generation_kwh"] for row in found["generation"]) == pytest.approx(by_hand)
    assert found["specific_yield"] == pytest.approx(by_hand / 5.5)
    assert found["mean_generation_kwh"] == pytest.approx(by_hand / 12)
    assert found["generation_p90_kwh"] < by_hand


def test_shade_lowers_a_face_and_may_put_it_last():
    found = solved([NORTH | {"shade": 0.3}, SOUTH], size_kwp=1.1).outputs
    assert [row["modules"] for row in found["roof_layout"]] == [0, 2]
    assert found["roof_layout"][0]["specific_yield"] == pytest.approx(0.7 * yield_of(0))


def test_shares_fix_the_split_and_the_tightest_face_sets_the_room():
    faces = [NORTH | {"share": 0.25}, WEST | {"share": 0.75}]
    found = solved(faces).outputs
    assert (found["modules"], found["size_limit"]) == (pytest.approx(5), "faces")  # 4 / 0.75
    assert [row["modules"] for row in found["roof_layout"]] == [1, 4]
    assert found["specific_yield"] == pytest.approx(0.25 * yield_of(0) + 0.75 * yield_of(270))


def test_one_face_is_the_same_as_its_tilt_and_direction():
    listed, typed = solved([SOUTH]).outputs, solved(tilt=20, azimuth="sul").outputs
    assert_same(listed | {"roof_layout": None}, typed | {"roof_layout": None})


@pytest.mark.parametrize("study", ["rooftop", "prosumer"])
def test_quotes_and_other_sizes_have_the_yield_of_their_own_size(study):
    quote = {"name": "A", "size_kwp": 4.95, "price": 14_000}
    found = solved(ROOF, study, [quote], size_kwp=1.1).outputs
    alone = solved(ROOF, study, size_kwp=4.95, project_cost=14_000).outputs
    assert found["quote_ranking"][0]["npv"] == pytest.approx(alone["npv"])
    best = solved(ROOF, study, size_kwp=found["best_size_kwp"]).outputs
    assert found["best_size_npv"] == pytest.approx(best["npv"])


def test_net_use_covers_the_consumption_on_the_faces_that_it_reaches():
    faces = [NORTH, SOUTH | {"shade": 0.5}]
    left = 12 * 400 - 3 * 0.55 * yield_of(0)
    expected = 3 + round(left / (0.55 * 0.5 * yield_of(180)))
    assert solved(faces, size_rule="net_use").outputs["modules"] == pytest.approx(expected)


def test_an_existing_system_yields_as_the_best_face_even_if_that_is_full():
    old = {"existing_kwp": 2, "size_kwp": 1.1}
    found = solved([NORTH | {"modules": 0}, SOUTH], **old).outputs
    assert found["bill_before"] == pytest.approx(solved(tilt=20, **old).outputs["bill_before"])
    assert found["first_year_generation_kwh"] == pytest.approx(1.1 * yield_of(180))


def test_a_typed_yield_is_the_best_faces_and_the_others_keep_their_proportion():
    computed = solved(ROOF, size_kwp=5.5)
    typed = solved(ROOF, size_kwp=5.5, monthly_yield=computed.in_use["monthly_yield"])
    assert sum(computed.in_use["monthly_yield"]) == pytest.approx(yield_of(0))
    assert typed.outputs["npv"] == pytest.approx(computed.outputs["npv"])


def test_what_does_not_fit_or_does_not_count_is_said():
    quote = {"name": "Big", "size_kwp": 6, "price": 15_000}
    result = solved([WEST, NORTH], quotes=[quote], size_kwp=4.4, azimuth=90, max_size_kwp=4)
    assert {"faces_in_use", "above_faces", "above_room", "quote_above_faces"} <= notice_keys(result)
    assert [row["modules"] for row in result.outputs["roof_layout"]] == [5, 3]


@pytest.mark.parametrize(
    ("faces", "words"),
    [
        ([NORTH | {"share": 0.6}, SOUTH], "add up to 60%"),
        ([SOUTH] * 5, "takes up to four"),
        ([SOUTH | {"azimuth": "up"}], "row 1"),
    ],
)
def test_a_bad_table_is_refused(faces, words):
    with pytest.raises(pvsheet.Refusal, match=words):
        solved(faces)


@pytest.mark.parametrize(
    ("typed", "degrees"),
    [("Leste", 90), ("NO", 315), ("south-west", 225), (" o ", 270), ("E", 90), ("-90", -90)],
)
def test_a_direction_is_a_word_or_degrees(typed, degrees):
    assert get_study("rooftop").input("azimuth").parse(typed) == degrees


@pytest.mark.slow
def test_the_sheet_reads_words_and_a_row_after_a_gap(template):
    workbook = pvsheet.Workbook.open(template("rooftop", "formulas", "en"))
    workbook.book.set("in_azimuth", "South-West")
    assert workbook.calculate().in_use["azimuth"] == 225
    blank = [None] * 7
    rows = [
        blank,
        ["N", None, 20, "Norte", None, 3, None],
        blank,
        ["W", None, 20, "w", 12, None, 0],
    ]
    workbook.book.set("in_azimuth", None)
    workbook.book.set("tbl_faces", rows)
    workbook.book.calculate()
    assert workbook.book.get("pvsheet_problem") == [[""]]
    assert workbook.book.get("out_roof_layout_azimuth") == [[0], [270], [""], [""]]
    assert workbook.book.get("out_npv")[0][0] == pytest.approx(solved([NORTH, WEST]).outputs["npv"])
    for cells, bad, words in (
        ("faces_azimuth", [[None], ["up"], [None], [9]], "column Direction"),
        ("in_azimuth", "n*z", "Roof direction"),
    ):
        workbook.book.set(cells, bad)
        workbook.book.calculate()
        assert words in workbook.book.get("pvsheet_problem")[0][0]


@pytest.mark.slow
def test_prosumers_workbook_has_room_for_its_eight_faces_and_their_strings(template):
    workbook = pvsheet.Workbook.open(template("prosumer"))
    workbook.book.set("tbl_faces", [[f"F{n}", None, 10, 45 * n, None, 6, None] for n in range(8)])
    models = {"module_model": "Demo 610 Wp", "inverter_model": "Demo 5 kW"}
    workbook.set_all(models | {"size_kwp": 48 * 0.61, "horizon_years": 2})
    found = workbook.calculate().outputs
    assert [row["modules"] for row in found["roof_layout"]] == [6] * 8
    assert len(found["strings"]) == 8


@given(
    st.lists(st.tuples(st.integers(1, 4), st.integers(0, 9)), min_size=1, max_size=4),
    st.integers(0, 45),
)
def test_no_face_is_used_before_the_better_ones_are_full(faces, count):
    sun, room = np.array(faces, dtype=float).T
    filling = Filling.best_first(ranks(sun), room, np.array(0.55))
    modules = filling.modules(count * 0.55, 0.55)
    assert modules.sum() == count
    assert (modules <= room).all() or count > room.sum()
    for face in np.flatnonzero(modules):
        assert (modules >= room)[sun > sun[face]].all()


@pytest.mark.slow
@pytest.mark.parametrize("city", ["Campinas-SP", "Petrolina-PE", "Manaus-AM", "Pelotas-RS"])
@pytest.mark.parametrize("dc_ac", [1.15, 1.5, 2])
def test_faces_and_clipping_are_within_2_percent_of_prosumers_hours(city, dc_ac):
    """Under 1% is clipped at a DC/AC of 1.5, so only that of 2 shows a fault in clipping."""
    east_west = [WEST | {"name": "East", "azimuth": 90}, WEST | {"shade": 0.1}]
    for faces in ([], east_west):
        case = {"city": city, "size_kwp": 4.4, "inverter_kw": 4.4 / dc_ac}
        by_month, by_hour = (solved(faces, s, **case).outputs for s in ("rooftop", "prosumer"))
        for key in ("first_year_generation_kwh", "first_year_savings", "npv"):
            assert by_month[key] == pytest.approx(by_hour[key], rel=0.02), key
        clipped = by_hour["clipped_share"]
        assert by_month["clipped_share"] == pytest.approx(clipped, rel=0.2, abs=0.005)
        assert (clipped > 0.015) == (dc_ac == 2)
