"""The data folder keeps only what was imported, and the folders of earlier releases migrate.

released_folders.tar.xz holds folders that the releases' own code wrote, from invented files:
- 0.1.0 and 0.2.0: Cemig's tariff of 2031, a yellow flag in 2031-01, two prices and a point of sun.
- 0.1.0 also: Neoenergia Brasília's tariff of 2026-10-22, and one of 2026-06-01 for EDP São Paulo.
- 0.2.0 also: a distributor called STRANGER, and Cemig's verde tariff of 2031.
- both: the folder of 0.1.0, after 0.2.0 imported a tariff of 2031 for Cerej, which 0.1.0 lacked.
"""

import json
import shutil
import subprocess
import sys
import tarfile
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pvsheet
from pvsheet import Refusal
from pvsheet.core.fields import Field
from pvsheet.core.text import Text
from pvsheet.importing import import_file, list_imported, remove_imported
from pvsheet.importing.targets.folder import all_tables
from pvsheet.studies.prosumer.tables import PERIOD_TARIFFS
from pvsheet.tables import table as tables
from pvsheet.tables.catalog import (
    CONNECTIONS,
    FLAG_HISTORY,
    FLAGS,
    IRRADIATION,
    PLACES,
    PRICES,
    TARIFFS,
)
from pvsheet.tables.folder import overlay, overlay_file
from tests.importing.test_import import FLAG_HEADER, FLAT, TARIFF_HEADER, atlas, tariff

CEMIG = "06981180000116"
CEMIG_2031 = TARIFF_HEADER + tariff("2031-05-01", "700,00", "350,00", CEMIG)
ADDED = Field("added", Text("Nova", "Added"), optional=True)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PVSHEET_DATA", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture
def load(tmp_path):
    def imported(text, name="file.csv", **options):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return import_file(tmp_path / name, **options)

    return imported


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    with tarfile.open(Path(__file__).with_name("released_folders.tar.xz")) as packed:
        packed.extractall(place := tmp_path_factory.mktemp("released"), filter="data")
    return place


@pytest.fixture
def released(archive, folder):
    return lambda release: shutil.copytree(archive / release, folder)


@pytest.fixture
def upgraded(monkeypatch):
    """A table as a later release has it: `change` edits its built-in rows."""

    def later(table, change, **declared):
        rows, new = table.built_in().rows, replace(table, note=Text("", "later"), **declared)
        change(rows)
        shipped = tables._shipped_rows
        monkeypatch.setattr(tables, "_shipped_rows", lambda t: rows if t == new else shipped(t))
        return new

    return later


def named(rows, name, modality=None):
    (row,) = (r for r in rows if (r["distributor"], r.get("modality")) == (name, modality))
    return row


def edit(table, change):
    stored = json.loads(table.stored_at.read_bytes())
    change(stored)
    table.stored_at.write_text(json.dumps(stored), encoding="utf-8")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def with_a_column(table):
    return {"columns": (*table.columns, ADDED)}


def test_only_what_was_imported_is_stored(load):
    load(CEMIG_2031)
    stored = json.loads(TARIFFS.stored_at.read_bytes())
    assert stored["rows"] == [
        {"distributor": "Cemig", "te": 0.35, "tusd": 0.7, "resolution": "9.001/2031"}
        | {"valid_from": "2031-05-01", "valid_to": "2032-04-30"}
    ]
    assert TARIFFS.load().source.en == f"ANEEL, approved tariffs (file.csv) + {TARIFFS.source.en}"


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        (date(2030, 5, 1), (0.7, 0.333, False, None)),  # the import is the later
        (date(2031, 5, 1), (0.7, 0.333, True, "suspect")),  # the same, of which more is now known
        (date(2032, 5, 1), (0.9, 0.333, True, "suspect")),  # the import is out of date
    ],
)
def test_an_upgrade_brings_its_rows_columns_and_later_tariffs(load, upgraded, start, expected):
    def change(rows):
        for row in rows:
            row["added"] = 17.5
        news = {"tusd": 0.9, "fio_b": 0.333, "superseded": True, "doubt": "suspect"}
        named(rows, "Cemig").update(news, valid_from=start)
        named(rows, "Light")["tusd"] = 0.61
        rows.append(rows[0] | {"distributor": "Newcomer", "cnpj": None})

    load(CEMIG_2031 + tariff("2031-05-01", "500,00", "300,00", "11222333000181", "STRANGER"))
    rows = upgraded(TARIFFS, change, **with_a_column(TARIFFS)).load().rows
    cemig = named(rows, "Cemig")
    assert tuple(cemig[key] for key in ("tusd", "fio_b", "superseded", "doubt")) == expected
    assert named(rows, "Light")["tusd"] == 0.61
    assert [named(rows, n)["added"] for n in ("Cemig", "Newcomer", "STRANGER")] == [
        17.5,
        17.5,
        None,
    ]


def test_an_import_that_the_release_has_overtaken_is_no_longer_credited(load, upgraded):
    load(CEMIG_2031)
    later = upgraded(
        TARIFFS, lambda rows: named(rows, "Cemig").update(valid_from=date(2032, 5, 1)), date="2032"
    )
    assert later.load() == later.built_in()


@pytest.mark.parametrize(("day", "yellow"), [("2030-12", 0.025), ("2031-02", 0.03)])
def test_the_later_surcharge_wins_and_the_months_join(load, upgraded, day, yellow):
    load(FLAG_HEADER + "2031-01-01;Amarela;25,00\n")
    flags = upgraded(FLAGS, lambda rows: rows[1].update(surcharge=0.03), date=day)
    assert flags.load().rows[1] == {"flag": "yellow", "surcharge": yellow}
    february = {"month": date(2031, 2, 1), "flag": "green", "surcharge": 0.0}
    history = upgraded(FLAG_HISTORY, lambda rows: rows.append(february)).load().rows
    assert [row["month"] for row in history[-2:]] == [date(2031, 1, 1), date(2031, 2, 1)]


@pytest.mark.parametrize(
    "stored",
    [{"format": 1, "date": FLAGS.date[:4]}, {"format": 2, "date": "2020-01", "whole": True}],
)
def test_surcharges_written_by_hand_are_not_dropped(folder, stored):
    folder.mkdir()
    rows = [row | {"surcharge": 0.5} for row in FLAGS.built_in().rows]
    written = stored | {"source": {"pt": "Eu", "en": "Me"}, "rows": rows}
    FLAGS.stored_at.write_text(json.dumps(written), encoding="utf-8")
    assert FLAGS.load().rows == rows


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0", None])
def test_imported_sun_lies_over_a_new_grid_and_own_prices_hide_a_new_survey(
    load, released, upgraded, release
):
    def new_grid(rows):
        points = ((-31.7, -52.4), (-31.4, -52.1), (-31.3, -52.0), (-10.0, -40.0))
        rows[:] = [rows[0] | {"latitude": n, "longitude": e, "added": 1.0} for n, e in points]

    if release:
        released(release)
    else:
        load(atlas(FLAT, (-31.7, -52.4)), "global_horizontal_means.csv")
        load("kWp,R$\n3,12000\n5,18000\n")
    rows = upgraded(IRRADIATION, new_grid, **with_a_column(IRRADIATION)).load().rows
    # The first two points lie 0° and 0.42° from the imported one, and the third 0.57°.
    assert [(r["latitude"], r["added"]) for r in rows] == [(-31.3, 1), (-10, 1), (-31.7, None)]
    assert rows[-1]["jun"] == FLAT[5]
    survey = upgraded(PRICES, lambda rows: rows.append({"size_kwp": 8.0, "price": 9000.0}))
    assert [row["price"] for row in survey.load().rows] == [12_000, 18_000]


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0", "both"])
def test_a_released_folder_keeps_its_imports_and_hides_nothing_else(released, release):
    before = contents(folder := released(release))
    rows, shipped = TARIFFS.load().rows, TARIFFS.built_in().rows
    imported = {"0.1.0": ["Neoenergia Brasília"], "0.2.0": ["STRANGER"]}
    imported["both"] = ["Neoenergia Brasília", "Cerej"]
    assert {r["distributor"] for r in rows if r not in shipped} <= {"Cemig", *imported[release]}
    assert [row["distributor"] for row in rows[: len(shipped)]] == [
        row["distributor"] for row in shipped
    ]
    assert named(rows, "Cemig") == named(shipped, "Cemig") | {
        **{"te": 0.35, "tusd": 0.7, "resolution": "9.001/2026", "superseded": False},
        **{"valid_from": date(2031, 5, 28), "valid_to": date(2032, 5, 27)},
    }
    # That file had no Fio B, so 0.1.0 kept the former tariff's, R$ 0.133.
    brasilia = "Neoenergia Brasília"
    assert named(rows, brasilia)["fio_b"] == named(shipped, brasilia)["fio_b"]
    if release == "0.2.0":
        assert named(rows, "STRANGER")["tusd"] == 0.5
        periods = PERIOD_TARIFFS.load().rows
        verde = named(periods, "Cemig", "verde")
        assert (verde["tusd_peak"], verde["demand_tariff"], verde["older_tusdg"]) == (2, 25.5, True)
        assert [row for row in periods if row not in PERIOD_TARIFFS.built_in().rows] == [verde]
    if release == "both":
        assert named(rows, "Cerej")["tusd"] == 0.8
    new_month = {"month": date(2031, 1, 1), "flag": "yellow", "surcharge": 0.025}
    assert FLAG_HISTORY.load().rows == [*FLAG_HISTORY.built_in().rows, new_month]
    assert FLAGS.load().rows[1]["surcharge"] == 0.025
    assert "(tarifas.csv) + " + TARIFFS.source.en in TARIFFS.load().source.en
    assert [table.problem for table in list_imported()] == [None] * len(before)
    assert contents(folder) == before  # reading writes nothing


@pytest.mark.slow
def test_a_tariff_imported_under_the_first_release_leaves_no_town_a_guess(released):
    folder = released("0.1.0")
    then = {row["cnpj"] for row in json.loads((folder / "tariffs.json").read_bytes())["rows"]}
    new = {row["distributor"] for row in TARIFFS.built_in().rows if row["cnpj"] not in then}
    towns = [place for place in PLACES.built_in().rows if place["distributor"] in new]
    assert len(towns) >= 34
    for town in towns:
        result = pvsheet.evaluate("rooftop", {"city": town["city"]})
        assert result.in_use["distributor"] == town["distributor"]
        assert not any("is a guess" in warning for warning in result.warnings)


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_hand_edits_to_a_released_folder_survive_its_rewriting(released, load, release):
    def by_hand(stored):
        rows = {row["cnpj"]: row for row in stored["rows"]}
        rows["60444437000146"] |= {"fio_b": "0,25", "note": "from my bill"}
        stored["rows"].remove(rows["27707397000102"])
        stored["rows"] += [rows["04368898000106"] | {"distributor": "My farm", "te": 0.2}, {}]

    folder = released(release)
    edit(TARIFFS, by_hand)
    edit(FLAG_HISTORY, lambda stored: stored.update(rows=stored["rows"][120:]))
    original, before = TARIFFS.stored_at.read_bytes(), TARIFFS.load().rows
    assert (named(before, "Light")["fio_b"], named(before, "My farm")["te"]) == (0.25, 0.2)
    assert named(before, "Copel") == named(TARIFFS.built_in().rows, "Copel")
    assert "Cerci" not in [row["distributor"] for row in before]
    assert FLAG_HISTORY.load().rows[0]["month"] == date(2025, 1, 1)

    done = load(TARIFF_HEADER + tariff("2031-05-01", "800,00", "200,00"))
    assert [row["state"] for row in TARIFFS.load().rows if row not in before] == ["AC"]
    assert len(TARIFFS.load().rows) == len(before)
    assert (folder / "tariffs.json.bak").read_bytes() == original
    assert "tariffs.json.bak" in done.notes[-1].en
    assert len(json.loads(TARIFFS.stored_at.read_bytes())["rows"]) <= 5
    load(CEMIG_2031)
    assert len(list(folder.glob("*.bak"))) == 1


def test_a_table_written_by_hand_for_a_release_stays_whole_and_gains_new_columns(folder, upgraded):
    folder.mkdir()
    rows = [{"connection": "single", "minimum_kwh": 20}]
    stored = {"format": 1, "source": {"pt": "Eu", "en": "Me"}, "date": "2026", "rows": rows}
    CONNECTIONS.stored_at.write_text(json.dumps(stored), encoding="utf-16")
    later = upgraded(CONNECTIONS, lambda r: r[0].update(added=3.0), **with_a_column(CONNECTIONS))
    whole = rows[0] | {"largest_kw": 10, "added": 3}
    assert later.load() == tables.Contents([whole], Text("Eu", "Me"), "2026")


def test_replace_and_remove_go_back_to_the_built_in_rows(released, load):
    folder = released("0.2.0")
    load(TARIFF_HEADER + tariff("2031-05-01", "800,00", "200,00"), replace=True)
    loaded = TARIFFS.load()
    assert [r["state"] for r in loaded.rows if r not in TARIFFS.built_in().rows] == ["AC"]
    assert "tarifas.csv" not in loaded.source.en
    remove_imported("all")
    assert TARIFFS.load() == TARIFFS.built_in() and list(contents(folder)) == ["tariffs.json.bak"]


def test_a_row_typed_by_hand_needs_only_the_required_cells(load):
    load(CEMIG_2031)
    own = {"distributor": "light sesa", "te": "0,4", "tusd": 0.6, "brand": "Mine"}
    edit(TARIFFS, lambda stored: stored["rows"].append(own))
    expected = named(TARIFFS.built_in().rows, "Light") | {"te": 0.4, "tusd": 0.6, "brand": "Mine"}
    assert named(TARIFFS.load().rows, "Light") == expected


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda stored: stored["rows"][0].update(te=350), r"Row 1: TE \(te\): “350” does not fit"),
        (lambda stored: stored["rows"][0].pop("tusd"), r"Row 1: TUSD \(tusd\): is blank"),
        (
            lambda stored: stored["rows"][0].update(fiob=0.2),
            "no column “fiob”. Did you mean: fio_b",
        ),
        (lambda stored: stored.update(format=3), "newer version"),
        (lambda stored: stored.update(rows=[3]), "damaged"),
        (lambda stored: stored.update(rows=None), "damaged"),
        (lambda stored: stored.update(whole="no"), "damaged"),
        (lambda stored: stored.pop("source"), "key 'source' is missing"),
    ],
)
def test_a_slip_of_the_hand_is_named_and_replace_keeps_the_file(load, folder, change, words):
    load(CEMIG_2031)
    edit(TARIFFS, change)
    damaged = TARIFFS.stored_at.read_bytes()
    with pytest.raises(Refusal, match=rf"tariffs\.json.*{words}.*--remove tariffs"):
        load(CEMIG_2031)
    load(CEMIG_2031, replace=True)
    assert (folder / "tariffs.json.bak").read_bytes() == damaged


@pytest.mark.skipif(sys.platform == "win32", reason="it sets a folder's mode")
def test_a_read_only_folder_is_read_and_not_written(released, load):
    before = contents(folder := released("0.1.0"))
    folder.chmod(0o555)
    assert named(TARIFFS.load().rows, "Cemig")["tusd"] == 0.7
    assert not load(FLAG_HEADER + "2031-02-01;Verde;0\n", dry_run=True).saved
    for change in (lambda: load(CEMIG_2031), lambda: remove_imported("all")):
        with pytest.raises(Refusal, match="data folder is read-only"):
            change()
    folder.chmod(0o755)
    FLAGS.stored_at.chmod(0o444)  # the second of the two tables that flags go to
    with pytest.raises(Refusal, match="read-only"):
        load(FLAG_HEADER + "2031-02-01;Verde;0\n")
    assert contents(folder) == before


def test_a_file_in_the_folders_place_is_named(folder, load):
    folder.write_text("")
    assert TARIFFS.load() == TARIFFS.built_in()
    with pytest.raises(Refusal, match="is a file"):
        load(CEMIG_2031)


WRITER = """
import sys
from pathlib import Path
from pvsheet import Refusal
from pvsheet.importing import import_file
from pvsheet.tables.catalog import FLAG_HISTORY

print(flush=True), input()
for month in range(1, 13):
    path = Path(f"{sys.argv[1]}.csv")
    path.write_text(f"{sys.argv[2]}{sys.argv[1]}-{month:02}-01;Verde;0")
    while True:
        try:
            import_file(path)
            break
        except Refusal as refusal:
            assert "Repeat the command" in str(refusal), refusal
"""


@pytest.mark.slow
def test_two_processes_at_once_lose_no_import(tmp_path, folder):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "cwd": tmp_path}
    commands = ([sys.executable, "-c", WRITER, year, FLAG_HEADER] for year in ("2031", "2032"))
    with (
        subprocess.Popen(next(commands), **pipes) as a,
        subprocess.Popen(next(commands), **pipes) as b,
    ):
        for writer in (a, b):
            writer.stdout.readline()
        for writer in (a, b):
            writer.stdin.write(b"\n"), writer.stdin.flush()
        assert [writer.wait(120) for writer in (a, b)] == [0, 0]
    assert len(FLAG_HISTORY.load().rows) == len(FLAG_HISTORY.built_in().rows) + 24
    assert sorted(contents(folder)) == ["flag_history.json", "flags.json"]


@settings(max_examples=60)
@given(st.sampled_from([TARIFFS, PERIOD_TARIFFS]), st.data())
def test_any_edited_table_comes_back_from_its_file(table, data):
    shipped, rows = table.built_in().rows[:6], []
    cells = st.fixed_dictionaries(
        {},
        optional={
            "tusd": st.floats(0.1, 2),
            "fio_b": st.none() | st.floats(0, 1),
            "superseded": st.none() | st.booleans(),
            "resolution": st.none() | st.just("1/2031"),
        },
    )
    for row in shipped:
        for _ in range(data.draw(st.sampled_from([1, 1, 1, 0, 2]))):
            later = row["valid_from"] + timedelta(data.draw(st.sampled_from([0, 365])))
            rows.append(row | data.draw(cells) | {"valid_from": later})
    own, removed = overlay.differences(table, shipped, rows)
    written = overlay.Overlay(source=Text("", ""), date="", rows=own, removed=removed)
    read = overlay_file.decode(table, overlay_file.encode(written))
    assert sorted(map(repr, overlay.laid_over(table, shipped, "", read))) == sorted(map(repr, rows))


@pytest.mark.parametrize(
    ("start", "end", "published"),
    [
        ("12/1/2031", "11/30/2032", "2031-12-02"),
        ("12/1/2031", "11/30/2032", "12/2/2031"),
        ("1/12/2031", "30/11/2032", "2/12/2031"),
    ],
)
def test_one_order_of_dates_holds_for_a_file_of_tariffs(load, start, end, published):
    row = tariff(start, "700,00", "350,00", CEMIG)
    load(TARIFF_HEADER + row.replace("2032-04-30", end).replace("2031-06-01", published))
    cemig = named(TARIFFS.load().rows, "Cemig")
    assert (cemig["valid_from"], cemig["valid_to"]) == (date(2031, 12, 1), date(2032, 11, 30))
    assert TARIFFS.load().date == "2031-12-02"


def test_two_orders_of_dates_in_one_file_are_refused(load):
    row = tariff("13/1/2031", "700,00", "350,00", CEMIG).replace("2032-04-30", "1/31/2032")
    with pytest.raises(Refusal, match=r"row 2.*one order"):
        load(TARIFF_HEADER + row)


def test_the_manual_lists_every_table_that_has_built_in_rows():
    page = (Path(__file__).parents[2] / "docs" / "data.md").read_text(encoding="utf-8")
    listed = " ".join(line.split("|")[1] for line in page.splitlines() if line.startswith("| `"))
    filled = (key for key, table in all_tables().items() if table.built_in().rows)
    assert [key for key in filled if f"`{key}`" not in listed] == []
