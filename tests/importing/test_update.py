"""`pvsheet update`, against a server of our own that imitates ANEEL's and its known failures."""

import csv
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import threading
import unicodedata
from datetime import date, timedelta
from pathlib import Path

import pytest

import pvsheet
from pvsheet import Refusal
from pvsheet.core import files
from pvsheet.importing import import_file, list_imported, online
from pvsheet.importing.online import connection, datasets, update
from pvsheet.studies.prosumer.tables import PERIOD_TARIFFS
from pvsheet.tables import catalog
from scripts import refresh_tariffs
from tests import aneel_server as aneel
from tests.aneel_server import END, FIO_B, FIO_B_BEFORE, FLAGS, START, SURCHARGES, TODAY

PACKAGE = Path(pvsheet.__file__).parent
TABLES = (catalog.TARIFFS, PERIOD_TARIFFS, catalog.FLAGS, catalog.FLAG_HISTORY)
CEMIG, LIGHT = "06981180000116", "60444437000146"
SHIPPED = {row["distributor"]: row for row in catalog.TARIFFS.built_in().rows}
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="it needs fork and SIGKILL")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """It holds an earlier import, which a refusal must leave alone."""
    monkeypatch.setenv("PVSHEET_DATA", str(tmp_path / "data"))
    monkeypatch.setattr(connection, "WAITS", (0, 0))
    earlier = "DatCompetencia;NomBandeiraAcionada;VlrAdicionalBandeira\n2014-12-01;Verde;0\n"
    (tmp_path / "flags.csv").write_text(earlier)
    import_file(tmp_path / "flags.csv")
    return tmp_path / "data"


@pytest.fixture(scope="module")
def renewed():
    return aneel.datasets(1.05)


@pytest.fixture
def portal(renewed):
    with aneel.Portal() as server:
        server.data = {name: [dict(row) for row in rows] for name, rows in renewed.items()}
        yield server


def contents(folder):
    return {str(p.relative_to(folder)): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


def row_of(name, modality=None):
    rows = (PERIOD_TARIFFS if modality else catalog.TARIFFS).load().rows
    (row,) = (r for r in rows if (r["distributor"], r.get("modality")) == (name, modality))
    return row


def notes(done):
    return " ".join(note.en for note in done.notes)


def cnpj_of(row):
    return row.get("NumCNPJDistribuidora") or row["NumCPFCNPJ"]


def drop(portal, resource, unwanted):
    portal.data[resource] = [row for row in portal.data[resource] if not unwanted(row)]


def republish(portal, cnpj, *tariffs, fio_b=None):
    """Puts these in the place of a distributor's conventional tariff and its Fio B."""
    for resource in ("tarifas", FIO_B):
        drop(portal, resource, lambda r: cnpj_of(r) == cnpj and "Convencional" in r.values())
    portal.data["tarifas"] += tariffs
    portal.data[FIO_B] += [aneel.fio_b(tariffs[0], fio_b)] if fio_b is not None else []


@pytest.mark.slow
def test_every_table_is_brought_up_to_date(portal):
    new = aneel.tariff(CEMIG, "conventional", 650, 350) | {"SigAgente": "A NEW ACRONYM"}
    republish(portal, CEMIG, new, aneel.tariff(CEMIG, "social", 520, 315), fio_b=301.23456)
    stranger = aneel.tariff("11222333000181", "conventional", 500, 300)
    republish(portal, "11222333000181", stranger, fio_b=200)
    portal.data["tarifas"] += [
        aneel.tariff(CEMIG, "conventional", 0.5, -3, start="2011-04-08", end="2012-04-07"),
        aneel.tariff(CEMIG, "conventional", 1, 1) | {"DscBaseTarifaria": "Base Econômica"},
        aneel.tariff(CEMIG, "conventional", 650, 37) | {"DscDetalhe": "SCEE"},
        new,  # a sound file repeats a few rows
    ]
    drop(portal, FIO_B, lambda row: cnpj_of(row) == CEMIG and "Verde" in row.values())
    portal.data[FIO_B] += [
        aneel.fio_b(aneel.tariff(CEMIG, kind, 0, period=period), value)
        for kind, period, value in (
            ("branca", "Fora ponta", 150),
            ("branca", "Ponta", 750),
            ("verde", "Fora ponta", 0),
            ("verde", "Ponta", 1400),
        )
    ]
    portal.data[FLAGS].append(aneel.flag(aneel.NEXT_MONTH, "yellow", "20,00"))
    portal.data[SURCHARGES].append(aneel.surcharge(TODAY, "red2", "90,00"))
    portal.page_rows = 97  # far fewer than are asked for
    lines = []
    done = update(source=portal.url, progress=lines.append)

    assert row_of("Cemig") == SHIPPED["Cemig"] | {
        **{"te": 0.35, "tusd": 0.65, "fio_b": pytest.approx(0.30123456)},
        **{"social_te": 0.9, "social_tusd": 0.8, "resolution": "9.001/2031"},
        **{"valid_from": START, "valid_to": END, "superseded": False},
    }
    assert row_of("STRANGER")["fio_b"] == pytest.approx(0.2)
    for was in PERIOD_TARIFFS.built_in().rows:
        if was["distributor"] == "Cemig":
            now = row_of("Cemig", was["modality"])
            keys = ("te", "tusd_intermediate", "tusd_peak", "peak_demand_tariff", "tusdg")
            moved = [was[key] and pytest.approx(1.05 * was[key], rel=1e-3) for key in keys]
            assert [now[key] for key in keys] == moved
            assert not any(now[key] for key in ("superseded", "adjustment", "older_tusdg"))
    fio_b = [row_of("Cemig", m)[k] for m in ("branca", "verde") for k in ("fio_b", "fio_b_peak")]
    assert fio_b == pytest.approx([0.15, 0.75, None, 1.4])
    surcharges = {row["flag"]: row["surcharge"] for row in catalog.FLAGS.load().rows}
    assert [surcharges[k] for k in ("yellow", "red2", "scarcity")] == [0.02, 0.09, 0.09]
    history = catalog.FLAG_HISTORY.load().rows
    assert (history[0]["month"], history[-1]["month"]) == (date(2014, 12, 1), aneel.NEXT_MONTH)

    assert (done.changes[0].added, done.changes[0].updated) == (1, len(SHIPPED))
    rise = 100 * (1 / (SHIPPED["Cemig"]["te"] + SHIPPED["Cemig"]["tusd"]) - 1)
    assert f"Cemig {rise:+.1f}%" in notes(done) and "Light +5.0%" in notes(done)
    assert any(line.en.startswith("Conventional tariffs: 97 of ") for line in lines)
    assert pvsheet.evaluate("rooftop", {"city": "Uberlândia-MG"}).in_use["tusd"] == 0.65
    assert FIO_B_BEFORE not in portal.requests  # this year's had every Fio B

    again = update(source=f"{portal.url}/api/3/action/")
    assert [(c.added, c.updated, c.removed) for c in again.changes] == [(0, 0, 0)] * 4


@pytest.mark.slow
def test_the_figures_that_pvsheet_has_already_are_no_news(portal, monkeypatch):
    class Then(date):
        today = staticmethod(lambda: date.fromisoformat(catalog.TARIFFS.date))

    monkeypatch.setattr(online, "date", Then)
    portal.data = aneel.datasets()
    update(source=portal.url)
    confirmed = ("doubt", "older_tusdg")  # these marks go once ANEEL has given the figures
    for table in (catalog.TARIFFS, PERIOD_TARIFFS, catalog.FLAGS):
        for was, now in zip(table.built_in().rows, table.load().rows, strict=True):
            assert [k for k in was if was[k] != now[k] and k not in confirmed] == []


@pytest.mark.slow
def test_what_the_service_lacks_or_muddles_for_one_distributor_is_named(portal, monkeypatch):
    class Later(date):
        today = staticmethod(lambda: START + timedelta(60))

    def conventional(name, tusd, days=0, lasts=364):
        start = START + timedelta(days)
        dates = {"start": start, "end": start + timedelta(lasts)}
        return aneel.tariff(SHIPPED[name]["cnpj"], "conventional", tusd, 300, **dates)

    monkeypatch.setattr(online, "date", Later)
    for name, tariffs, fio_b in (
        ("Cemig", [conventional("Cemig", 610, 10), conventional("Cemig", 600)], 250),
        ("Light", [conventional("Light", 600), conventional("Light", 610, 10, lasts=5)], 250),
        ("Copel", [conventional("Copel", 500, lasts=30)], 250),
        ("Celesc", [conventional("Celesc", 450)], None),
        ("RGE", [conventional("RGE", 600), conventional("RGE", 601)], 250),
        ("Enel Rio", [conventional("Enel Rio", 300)], 10),
        ("Cerci", [], None),
    ):
        republish(portal, SHIPPED[name]["cnpj"], *tariffs, fio_b=fio_b)
    for row in portal.data[FIO_B]:
        if cnpj_of(row) == LIGHT and "Verde" in row.values():
            row["VlrComponenteTarifario"] = "4000,00"
    said = notes(update(source=portal.url))
    assert [row_of(name)["tusd"] for name in ("Cemig", "Light")] == [0.61, 0.6]  # overlaps
    assert "not yet published the next: Copel." in said
    assert "so the table's stays: Celesc." in said
    assert (row_of("Celesc")["tusd"], row_of("Celesc")["fio_b"]) == (
        0.45,
        SHIPPED["Celesc"]["fio_b"],
    )
    assert "same start: RGE." in said and row_of("RGE") == SHIPPED["RGE"]
    assert "stay: Conventional tariffs, Cerci." in said and row_of("Cerci") == SHIPPED["Cerci"]
    assert (row_of("Enel Rio")["doubt"], row_of("Light")["doubt"]) == ("suspect", None)
    assert "left out: Light (verde)" in said and row_of("Light", "verde")["fio_b_peak"] < 2


def editing(resource, **cells):
    """Each cell is a value, or a function of the former one."""

    def spoil(portal):
        for row in portal.data[resource]:
            row |= {key: cell(row[key]) if callable(cell) else cell for key, cell in cells.items()}

    return spoil


def keeping(resource, wanted):
    return lambda portal: drop(portal, resource, lambda row: not wanted(row))


def doubling(resource):
    return lambda portal: portal.data[resource].extend(list(portal.data[resource]))


def publishing(tusd, te, fio_b=100, **dates):
    new = aneel.tariff(CEMIG, "conventional", tusd, te, **dates)
    return lambda portal: republish(portal, CEMIG, new, fio_b=fio_b)


def appending(resource, row):
    return lambda portal: portal.data[resource].append(row)


def times(factor):
    return lambda cell: f"{float(cell.replace(',', '.')) * factor:.5f}".replace(".", ",")


def paging(change):
    """Pages of 50 rows, of which each after the first is changed."""

    def spoil(portal):
        def reply(handler, query, right):
            if query.get("offset", "0") != "0":
                right["result"] |= change(portal, query, right["result"])
            return right

        portal.page_rows, portal.spoil = 50, reply

    return spoil


def replying(reply):
    return lambda portal: setattr(portal, "spoil", lambda handler, query, right: reply(handler))


def twice_with_other_values(portal):
    first = [row for row in portal.data["tarifas"] if "Convencional" in row.values()][:30]
    portal.data["tarifas"] += [row | {"VlrTE": "333,33"} for row in first]


def last_years_store_of_one_distributor(portal):
    """Twelve tariffs start in the year before, whose datastore has the Fio B of only one."""
    twelve = [row["cnpj"] for row in SHIPPED.values()][:12]
    for row in portal.data["tarifas"] + portal.data[FIO_B]:
        if cnpj_of(row) in twelve:
            row["DatInicioVigencia"] = f"{START.year - 1}-12-31"
    portal.data[FIO_B_BEFORE] = [row for row in portal.data[FIO_B] if cnpj_of(row) == twelve[0]]
    drop(portal, FIO_B, lambda row: cnpj_of(row) in twelve)


SPOILT = {
    "no rows": (keeping("tarifas", lambda row: False), "Conventional tariffs: the reply is empty"),
    "another accent": (
        editing("tarifas", DscDetalhe=lambda cell: unicodedata.normalize("NFD", cell)),
        "is empty.*how a label is spelt",
    ),
    "no TUSDg": (keeping("tarifas", lambda r: "Geração" not in r.values()), "TUSDg A4.*is empty"),
    "one distributor": (keeping("tarifas", lambda r: cnpj_of(r) == CEMIG), "came short. It lacks"),
    "no peak": (keeping("tarifas", lambda r: "Ponta" not in r.values()), "came short. It lacks"),
    "Fio B of one": (keeping(FIO_B, lambda r: cnpj_of(r) == CEMIG), "Fio B of.*came short"),
    "last year's Fio B of one": (last_years_store_of_one_distributor, "lacks 11 of 12"),
    "few flags": (keeping(FLAGS, lambda r: r["DatCompetencia"] < "2020"), "Flags.*came short"),
    "no flags": (keeping(FLAGS, lambda row: False), "Flags: the reply is empty"),
    "no resource": (lambda portal: portal.data.pop("tarifas"), "does not list these data"),
    "tariffs twice": (doubling("tarifas"), "Conventional tariffs: the reply is doubled"),
    "Fio B twice": (doubling(FIO_B), "Fio B of .*: the reply is doubled"),
    "flags twice": (doubling(FLAGS), "Flags: the reply is doubled"),
    "two values": (twice_with_other_values, "doubled, with two values"),
    "pages stop": (paging(lambda *_: {"records": []}), "came short, with 50 of the"),
    "offset ignored": (
        paging(lambda portal, query, _: portal.datastore_search(query | {"offset": "0"})),
        "same rows on more than one page",
    ),
    "reloaded": (paging(lambda *_: {"total": 9}), "the data changed while they were read"),
    "per kWh": (editing("tarifas", VlrTUSD=times(0.001)), "implausible.*seems to be in R\\$/kWh"),
    "Fio B per kWh": (editing(FIO_B, VlrComponenteTarifario=times(0.001)), "implausible.*fio_b"),
    "thrice the price": (publishing(2000, 900), "implausible: Cemig would have te \\+ tusd = 2.9"),
    "Fio B over TUSD": (publishing(600, 300, fio_b=700), "implausible: Cemig.*fio_b = 0.7"),
    "far ahead": (publishing(600, 300, start="2199-01-01", end="2200-01-01"), "would run from"),
    "words": (editing("tarifas", VlrTE="n/d"), "implausible: Tariffs, row 2, column VlrTE"),
    "renamed field": (
        lambda portal: [row.update(VlrTe_R=row.pop("VlrTE")) for row in portal.data["tarifas"]],
        "Tariffs has no column VlrTE",
    ),
    "a dear flag": (appending(FLAGS, aneel.flag(aneel.NEXT_MONTH, "yellow", "188,50")), "yellow"),
    "a free flag": (appending(SURCHARGES, aneel.surcharge(TODAY, "red1", ",00")), "would be red 1"),
    "declined": (replying(lambda _: {"success": False, "error": "Busy"}), "declined.*Busy"),
    "another form": (replying(lambda _: {"result": []}), "not have the expected form"),
    "forbidden": (replying(lambda h: h.send(b"", 403)), "^127.0.0.1 answered with HTTP 403"),
    "down": (replying(lambda h: h.send(b"", 503)), "In 3 attempts.*HTTP 503"),
    "a web page": (replying(lambda h: h.send(b"<html>")), "In 3 attempts.*not a data portal's"),
    "cut short": (
        replying(lambda h: h.send(b'{"success"', headers={"Content-Length": 999})),
        "In 3 attempts.*was cut short",
    ),
    "hung up": (replying(lambda handler: None), "In 3 attempts.*was cut short"),
    "in circles": (replying(lambda h: h.send(b"", 302, {"Location": h.path})), "does not end"),
}


@pytest.mark.parametrize("failure", SPOILT)
def test_a_bad_reply_changes_nothing_and_says_why(portal, folder, failure):
    spoil, words = SPOILT[failure]
    before = contents(folder)
    spoil(portal)
    with pytest.raises(Refusal, match=f"{words}.*Nothing was changed"):
        update(source=portal.url)
    assert contents(folder) == before


def test_a_silent_server_is_tried_three_times(portal):
    arrived = threading.Semaphore(0)

    def stay_silent(*_):
        arrived.release()
        portal.finished.wait()

    portal.spoil = stay_silent
    with pytest.raises(Refusal, match=r"In 3 attempts, 127\.0\.0\.1 did not answer in time"):
        update(source=portal.url, timeout=0.1)
    assert all(arrived.acquire(timeout=30) for _ in range(3)) and len(portal.requests) == 3


def test_a_reply_that_trickles_is_given_up(portal, monkeypatch):
    def trickle(handler, *_):
        handler.send(b" ", headers={"Content-Length": 10**6})
        try:
            while not portal.finished.wait(0.01):
                handler.wfile.write(b" ")
        except OSError:
            return

    monkeypatch.setattr(connection, "_TIMEOUTS_A_REPLY", 0.01)
    portal.spoil = trickle
    with pytest.raises(Refusal, match="did not answer in time"):
        update(source=portal.url, timeout=5)


def test_a_closed_port_is_named():
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # and does not listen
        with pytest.raises(Refusal, match=r"127\.0\.0\.1 (could not be reached|did not answer)"):
            update(source=f"http://127.0.0.1:{ours.getsockname()[1]}", timeout=1)


@pytest.mark.slow
def test_passing_faults_are_retried_after_a_bounded_wait(portal, monkeypatch):
    def spoil(handler, query, right):
        if len(portal.requests) > 2:
            return right
        handler.send(b"", 429, {"Retry-After": "86400" if len(portal.requests) == 1 else "soon"})

    waits, lines, portal.spoil = [], [], spoil
    monkeypatch.setattr(connection, "WAITS", (2, 6))
    monkeypatch.setattr(connection.time, "sleep", waits.append)
    assert update(source=portal.url, progress=lines.append).changes[0].updated == len(SHIPPED)
    assert waits == [30, 6] and "HTTP 429; trying again in 30 s" in lines[1].en


@pytest.mark.slow
def test_a_short_datastore_gives_way_to_the_parquet_files(portal, folder, monkeypatch):
    pytest.importorskip("pyarrow")
    whole = {name: aneel.parquet(portal.data[name]) for name in ("tarifas", FIO_B)}
    for name in whole:
        drop(portal, name, lambda row: cnpj_of(row) != LIGHT)
    before = contents(folder)
    portal.files = whole | {"tarifas": whole["tarifas"][:-100]}
    with pytest.raises(Refusal, match=r"In 3 attempts, the file tarifas\.parquet came short"):
        update(source=portal.url)
    portal.files = whole
    with monkeypatch.context() as patch:
        patch.setattr(datasets, "find_spec", lambda name: None)
        with pytest.raises(Refusal, match=r"came short.*With the package pyarrow"):
            update(source=portal.url)
    assert contents(folder) == before
    assert update(source=portal.url).changes[0].added == 0
    for key in ("tusd", "fio_b"):
        assert row_of("Cemig")[key] == pytest.approx(1.05 * SHIPPED["Cemig"][key], abs=1e-5)


def test_no_link_leads_to_another_server(portal):
    pytest.importorskip("pyarrow")
    with aneel.Portal() as other:
        portal.data["tarifas"], portal.files, portal.file_server = [], {"tarifas": b""}, other.url
        with pytest.raises(Refusal, match="points to another"):
            update(source=portal.url)
        replying(lambda handler: handler.send(b"", 302, {"Location": other.url}))(portal)
        with pytest.raises(Refusal, match="points to another"):
            update(source=portal.url)
        assert other.requests == []


def test_the_suite_has_no_default_server():
    """Only the address is worked out here, so nothing is sent even if the guard is gone."""
    with pytest.raises(Refusal, match="tests must name a server"):
        connection.api_address(None)


@pytest.mark.parametrize(
    "source", ["", "127.0.0.1:80", "file:///x", "http://", "http://[", "http://a..b"]
)
def test_a_source_that_is_no_address_is_refused(source):
    with pytest.raises(Refusal, match="is not a server's address"):
        connection.api_address(source)


def test_faults_on_this_side_are_refused_before_any_request(portal, folder, template):
    def refused(words, **options):
        with pytest.raises(Refusal, match=words):
            update(source=portal.url, **options)

    refused("--timeout", timeout=0)
    refused("--into", output="copy.xlsx")
    refused("has no table of ANEEL's tariffs", into=template("offgrid"), dry_run=True)
    (folder / "tariffs.json").write_text("{")
    refused("damaged")
    if sys.platform != "win32":
        folder.chmod(0o555)
        refused("read-only")
        folder.chmod(0o755)
    assert portal.requests == []


@pytest.mark.slow
def test_an_import_made_during_the_download_is_kept(portal, tmp_path):
    (tmp_path / "more.csv").write_text((tmp_path / "flags.csv").read_text().replace("-12-", "-11-"))

    def meanwhile(line):
        if line.en.startswith("Flags"):
            import_file(tmp_path / "more.csv")

    update(source=portal.url, progress=meanwhile)
    assert catalog.FLAG_HISTORY.load().rows[0]["month"] == date(2014, 11, 1)


@pytest.mark.slow
def test_a_saved_workbook_keeps_its_results_until_it_is_updated_itself(portal, folder, tmp_path):
    book = shutil.copy(PACKAGE.parent / "tests/releases/0.2.0/rooftop-formulas.xlsx", tmp_path)
    before = pvsheet.calc(book)
    update(source=portal.url)
    assert pvsheet.calc(book).outputs == before.outputs
    stored = contents(folder)
    after = update(source=portal.url, into=book).result
    assert after.in_use["tusd"] == pytest.approx(row_of(before.in_use["distributor"])["tusd"])
    assert after.outputs["npv"] != pytest.approx(before.outputs["npv"])
    assert contents(folder) == stored


@pytest.mark.slow
def test_the_command(portal, folder, cli):
    before = contents(folder)
    dry = cli("update", "--source", portal.url, "--dry-run", "--json")
    assert json.loads(dry.stdout)["changes"][0]["updated"] == len(SHIPPED)
    assert "Conventional tariffs: " in dry.stderr and contents(folder) == before
    done = cli("update", "--source", portal.url)
    assert done.returncode == 0 and "Light +5.0%" in " ".join(done.stdout.split())
    assert len(list_imported()) == 4
    doubling("tarifas")(portal)
    refused = cli("update", "--source", portal.url)
    assert (refused.returncode, refused.stdout) == (2, "") and "doubled" in refused.stderr


@pytest.mark.slow
def test_an_update_killed_while_it_downloads_leaves_the_folder_as_it_was(portal, folder):
    def kill_at_the_flags(handler, query, right):
        if query.get("resource_id") != FLAGS:
            return right
        process.kill()

    before, portal.spoil = contents(folder), kill_at_the_flags
    process = subprocess.Popen([sys.executable, "-m", "pvsheet", "update", "--source", portal.url])
    assert process.wait(120) != 0 and portal.requests[-1] == FLAGS
    assert contents(folder) == before


# Runs an update, and as it is about to save, forks a copy for each step that touches the data
# folder. Copy number N saves into a folder of its own, and is killed just before its Nth step.
KILLER = """
import itertools, os, shutil, signal, sys
from pvsheet.importing.online import update
from pvsheet.tables.folder import store

folder, commit = os.environ["PVSHEET_DATA"], store.commit

def commit_in_copies(*arguments):
    for last in itertools.count():
        copy = os.environ["PVSHEET_DATA"] = shutil.copytree(folder, f"{folder}-{last:02}")
        if not os.fork():
            steps = itertools.count()
            def kill(event, details):
                writes = event != "open" or details[2] & os.O_WRONLY
                if details and str(details[0]).startswith(copy) and writes and next(steps) == last:
                    os.kill(os.getpid(), signal.SIGKILL)
            sys.addaudithook(kill)
            commit(*arguments)
            os._exit(0)
        status = os.waitstatus_to_exitcode(os.wait()[1])
        print(status)
        if status >= 0:
            return []

store.commit = commit_in_copies
update(source=sys.argv[1])
"""


@pytest.mark.slow
@needs_fork
def test_killed_at_any_step_of_saving_all_tables_are_old_or_all_new(
    portal, folder, tmp_path, monkeypatch
):
    def tables(of_folder):
        monkeypatch.setenv("PVSHEET_DATA", str(of_folder))
        return [table.load() for table in TABLES], [table.key for table in list_imported()]

    portal.data[FLAGS].append(aneel.flag(aneel.NEXT_MONTH, "yellow", "20,00"))
    printed = subprocess.check_output([sys.executable, "-c", KILLER, portal.url], timeout=120)
    *killed, last = map(int, printed.split())
    assert set(killed) == {-signal.SIGKILL} and last == 0
    *copies, whole = sorted(tmp_path.glob("data-*"))
    old, new = tables(folder), tables(whole)
    assert all(was.rows != now.rows for was, now in zip(old[0], new[0], strict=True))
    states = [[old, new].index(tables(copy)) for copy in copies]
    assert states == sorted(states) and min(states.count(0), states.count(1)) > 4

    # The next writer clears up, whichever side of the decisive rename the kill fell on.
    monkeypatch.setattr(files, "_ABANDONED_SECONDS", 0)
    (tmp_path / "prices.csv").write_text("kWp,R$\n3,12000\n")
    for copy, expected in ((copies[states.index(1) - 1], folder), (copies[states.index(1)], whole)):
        monkeypatch.setenv("PVSHEET_DATA", str(copy))
        import_file(tmp_path / "prices.csv")
        (copy / "prices.json").unlink()
        assert contents(copy) == contents(expected)


WATCHER = """
import shlex, sys
from pvsheet.cli import main

seen = set()
calls = ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname", "socket.sendto")
def stop(event, _):
    if event in calls:
        seen.add(event)
        raise SystemExit("network")
sys.addaudithook(stop)
for line in sys.argv[1:]:
    try:
        main(shlex.split(line))
    except SystemExit as end:
        print("RAN", line.split()[0], end.code, bool(seen), "httpx" in sys.modules)
"""


@pytest.mark.slow
def test_no_other_command_goes_to_the_network(portal, tmp_path):
    (tmp_path / "cases.csv").write_text("consumption_kwh\n300\n")
    offline = [
        *(
            "new estimate -o a.xlsx",
            "calc a.xlsx",
            "check a.xlsx",
            "batch a.xlsx cases.csv -o b.csv",
        ),
        *("import flags.csv", "import --list", "--help"),
    ]
    command = [sys.executable, "-c", WATCHER, *offline, f"update --source {portal.url}"]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    *others, last = re.findall(r"(?m)^RAN \S+ (.*)", printed)
    assert (others, last) == (["0 False False"] * len(offline), "network True True")
    clients = re.compile(
        r"(?m)^\s*(import|from) (httpx|requests|urllib3|urllib\.request|http\.client|ftplib)\b"
    )
    users = [p.name for p in PACKAGE.rglob("*.py") if clients.search(p.read_text("utf-8"))]
    assert users == ["connection.py"]


@pytest.mark.slow
def test_the_script_rewrites_the_built_in_tables_by_the_same_code(portal, tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "pvsheet", ignore=shutil.ignore_patterns("__py*"))
    before = contents(copy)
    refresh_tariffs.refresh(copy, portal.url, dry_run=True)
    assert contents(copy) == before
    refresh_tariffs.refresh(copy, portal.url)
    changed = [Path(name) for name, now in contents(copy).items() if now != before[name]]
    tables = {path.stem for path in changed if path.suffix == ".csv"}
    assert tables == {"tariffs", "period_tariffs"}  # the flags had no news
    declarations = "".join((copy / p).read_text("utf-8") for p in changed if p.suffix == ".py")
    assert declarations.count(f'date="{TODAY}"') == 2
    update(source=portal.url)
    for table in TABLES[:2]:
        lines = (copy / "tables/data" / f"{table.key}.csv").read_text("utf-8").splitlines()
        assert table.from_records(list(csv.DictReader(lines))) == table.load().rows
