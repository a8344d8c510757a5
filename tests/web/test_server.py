"""`pvsheet serve` as a program meets it: the JSON route, files, guards and limits."""

import asyncio
import http.client
import json
import os
import re
import runpy
import select
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import httpx
import psutil
import pytest
from starlette.datastructures import Headers

import pvsheet
from pvsheet.bills import refusals
from pvsheet.core.errors import Refusal
from pvsheet.layout.editions import EDITIONS
from pvsheet.study import STUDY_NAMES, get_study
from pvsheet.web import limits, server
from pvsheet.web.exchange import Declined, Job
from pvsheet.web.guard import Guard
from pvsheet.web.pool import Pool
from tests.bills import invented
from tests.bills.drawing import Sheet, pdf
from tests.cells import about, thorough
from tests.web import workbooks
from tests.web.reading import Page
from tests.web.serving import ROOT, serving

pytestmark = pytest.mark.slow
SITE = "https://installer.example"  # only ever a header's value
ROOFTOP = "/api/v1/evaluate/rooftop?lang=en"
PATIENCE = 600  # seconds, which only a test that fails ever waits
OWN_FUNCTION = """
from pathlib import Path
def touch_file():
    Path(__file__).with_name("ran").touch()
    return 1
"""


def client_of(running):
    return httpx.Client(base_url=running.url, timeout=PATIENCE, trust_env=False)


@pytest.fixture(scope="module")
def own_functions(tmp_path_factory):
    (path := tmp_path_factory.mktemp("functions") / "own.py").write_text(OWN_FUNCTION)
    return path


@pytest.fixture(scope="module")
def running(own_functions):
    options = ("--host", "127.0.0.1", "--allow-origin", f"{SITE}/", "--allow-host", "Sala-3")
    options += ("--time-limit", str(PATIENCE))
    with serving(*options, PVSHEET_FUNCTIONS=str(own_functions)) as started:
        yield started
        assert started.log == ""


@pytest.fixture(scope="module")
def client(running):
    with client_of(running) as made:
        yield made


def upload(client, content, to="/workbook", **data):
    return client.post(f"{to}?lang=en", files={"workbook": ("a.xlsx", content)}, data=data)


def problem(response):
    return response.status_code, Page(response.text).text["problem"]


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return found


@pytest.mark.parametrize(
    "name", [name if name in ("rooftop", "offgrid") else thorough(name) for name in STUDY_NAMES]
)
def test_the_page_the_json_route_and_calc_give_the_same_figures(client, name):
    study, inputs, tables = get_study(name), {"horizon_years": 20}, {}
    fields = {"in.horizon_years": "20"}
    if "quotes" in (table.key for table in study.tables):
        tables["quotes"] = [{"name": "Sol & Cia", "size_kwp": 4.4, "price": 13_500}]
        typed = {"name": "Sol & Cia", "size_kwp": "4,4", "price": "13.500"}
        fields |= {"table": "quotes"} | {f"cell.quotes.{key}": typed[key] for key in typed}
    answered = client.post(f"/api/v1/evaluate/{name}", json={"inputs": inputs, "tables": tables})
    page = Page(client.post(f"/study/{name}?lang=pt", data=fields).text)
    book = client.post(f"/study/{name}/xlsx?lang=pt", data=fields).content
    calculated, answered = json.loads(pvsheet.calc(book).to_json()), answered.json()

    assert answered.keys() == calculated.keys()
    assert answered["inputs"] == about(calculated["inputs"])
    assert answered["outputs"] == about(calculated["outputs"])
    assert answered["verdict"] == calculated["verdict"]
    assert answered["verdict"] in page.text["verdict"]
    shown = {item.key: item.show(answered["outputs"][item.key], "pt") for item in study.outputs}
    assert page.outputs and page.outputs.items() <= shown.items()
    assert bool(answered["outputs"].get("quote_ranking")) == bool(tables)


@pytest.mark.parametrize(
    ("body", "status", "key", "inputs"),
    [
        ('{"inputs": {"consumption_kwh": -5}}', 422, "bad_value", ["consumption_kwh"]),
        ('{"inputs": {"size_kwp": NaN}}', 422, "bad_value", ["size_kwp"]),
        ('{"inputs": {"size_kwp": {"a": 1}}}', 422, "bad_value", ["size_kwp"]),
        ('{"inputs": {"city": "../pyproject.toml"}}', 422, "bad_value", ["city"]),
        ('{"inputs": {"Summary!A1": 1}}', 422, "unknown_input", []),
        ('{"tables": {"quotes": "quotes.csv"}}', 422, "", []),
        ('{"example": "none"}', 422, "", []),
        ('{"city": "Natal-RN"}', 400, "bad_request", []),
        ('{"inputs": []}', 400, "bad_request", []),
        ('{"lang": "es"}', 400, "bad_request", []),
        ("{'inputs': {}}", 400, "bad_request", []),
        pytest.param("[" * 100_000, 400, "bad_request", [], id="deep"),
        ("", 400, "bad_request", []),
    ],
)
def test_the_json_route_says_what_is_wrong(client, body, status, key, inputs):
    response = client.post(ROOFTOP, content=body)
    error = response.json()["error"]
    assert (response.status_code, error["key"], error["inputs"]) == (status, key, inputs)
    assert error["text"].endswith((".", "rooftop"))


def test_wrong_addresses_and_methods_are_explained(client):
    response = client.post("/api/v1/evaluate/roftop?lang=en", json={})
    assert response.status_code == 404
    assert "Did you mean: rooftop" in response.json()["error"]["text"]
    response = client.get(ROOFTOP)
    assert (response.status_code, response.headers["allow"]) == (405, "POST")
    for path in ("/nothing", "/static/nothing.css", "/static/..%2Fapp.py"):
        assert problem(client.get(f"{path}?lang=en")) == (404, "There is no such address.")


def test_the_language_is_the_one_asked_for_or_else_the_browsers(client):
    def language(path, accepted):
        html = client.get(path, headers={"Accept-Language": accepted}).text
        return re.search(r'<html lang="(.*?)"', html)[1]

    assert language("/", "de,en-GB;q=0.8,pt;q=0.5") == "en"
    assert language("/", "es") == language("/?lang=pt", "en") == "pt-BR"
    assert client.post(ROOFTOP, json={"lang": "pt"}).json()["verdict"].startswith("Vale")


def test_towns_are_listed_by_state(client):
    towns = client.get("/study/rooftop/names/city?state=RR").json()
    assert "Boa Vista-RR" in towns and {town[-2:] for town in towns} == {"RR"}


def test_other_hosts_and_other_sites_are_turned_away(client, running):
    def status(path="/", **headers):
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        return client.request("GET" if path == "/" else "POST", path, headers=named).status_code

    assert [status(host=name) for name in ("localhost:1", "[::1]:1", "sala-3")] == [200] * 3
    assert [status(host=name) for name in ("other.example", "localhost.example", "[")] == [400] * 3
    assert status("/study/estimate", origin=running.url) == 200
    for origin in ("https://other.example", "null", "http://127.0.0.1:1", SITE):
        assert status("/study/estimate", origin=origin) == 403
    assert status(sec_fetch_site="cross-site", sec_fetch_dest="image") == 403
    assert status(sec_fetch_site="cross-site", sec_fetch_dest="document") == 200
    assert "default-src 'self'" in client.get("/").headers["content-security-policy"]


def test_an_allowed_site_may_call_the_json_route(client):
    asking = {"Access-Control-Request-Method": "POST"}
    asking["Access-Control-Request-Headers"] = "content-type"
    for response in (
        client.options(ROOFTOP, headers={"Origin": SITE} | asking),
        client.post(ROOFTOP, json={}, headers={"Origin": SITE}),
    ):
        assert response.status_code == 200
        assert response.headers["access-control-allow-origin"] == SITE
    response = client.post(ROOFTOP, json={}, headers={"Origin": "https://other.example"})
    assert (response.status_code, response.json()["error"]["key"]) == (403, "other_site")


def test_a_shared_server_answers_to_numeric_addresses_but_not_to_strangers_names():
    numeric = Headers({"host": "192.0.2.7:8000"})  # nothing is sent to it
    Guard(is_shared=True).check(numeric, is_api=False)
    for guard, headers in ((Guard(), numeric), (Guard(is_shared=True), Headers({"host": "a.b"}))):
        with pytest.raises(Declined):
            guard.check(headers, is_api=False)


def test_it_listens_on_the_loopback_address_and_stops_cleanly(tmp_path):
    with serving() as started:
        process = psutil.Process(started.process.pid)
        assert {found.laddr.ip for found in process.net_connections()} == {"127.0.0.1"}
        workers = process.children()
        assert (started.stop(), started.log) == (0, "")
        assert workers and not [worker for worker in workers if worker.is_running()]
        assert list(started.folder.iterdir()) == []


def test_a_port_in_use_is_refused_if_it_was_asked_for_and_else_passed_over(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(Refusal, match=f"Port {port} is in use"):
            server.listen("127.0.0.1", port)
        monkeypatch.setattr(server, "USUAL_PORT", port)
        with server.listen("127.0.0.1", None) as other:
            assert other.getsockname()[1] != port


@pytest.mark.parametrize("edition", [e if e == "xlwings" else thorough(e) for e in EDITIONS])
def test_a_workbook_of_any_edition_comes_back_recalculated(client, template, edition):
    book = pvsheet.Workbook(template("estimate", edition)).book
    book.set("in_project_cost", 12_345.0)
    # Only the input's part is taken, so that the saved results are out of date.
    edited = workbooks.with_first_sheet(template("estimate", edition).read_bytes(), book.to_bytes())
    inputs = {"project_cost": 12_345}
    expected = pytest.approx(pvsheet.evaluate("estimate", inputs).outputs["npv"])
    assert workbooks.saved(edited, "out_npv") != expected
    response = upload(client, edited, "/workbook/xlsx")
    assert workbooks.saved(response.content, "out_npv") == expected
    assert response.headers["content-disposition"].endswith(f'{EDITIONS[edition].suffix}"')


def test_a_workbook_of_an_earlier_release_is_shown(client):
    old = ROOT / "tests/releases/0.1.0/rooftop-formulas.xlsx"
    page = Page(upload(client, old.read_bytes()).text)
    result = pvsheet.calc(old)
    assert int(re.sub(r"\D", "", page.outputs["npv"])) == round(result.outputs["npv"])
    assert result.verdict in page.text["verdict"]


def test_an_uploaded_workbook_runs_no_code_and_reads_no_other_file(client, own_functions):
    (other := own_functions.with_name("other.xlsx")).write_bytes(workbooks.with_formulas("=4242"))
    content = workbooks.with_formulas(
        "=TOUCH_FILE()",
        f"='{other.parent}/[other.xlsx]S'!A1",
        f'=WEBSERVICE("{client.base_url}")',
    )
    said = Page(upload(client, content).text).text["verdict"]
    assert [cell in said for cell in ("A1", "A2", "A3")] == [True] * 3
    assert not own_functions.with_name("ran").exists()
    status, said = problem(upload(client, content, "/workbook/xlsx"))
    assert (status, said.startswith("Part of the workbook could not")) == (422, True)
    anyway = upload(client, content, "/workbook/xlsx", despite_failures="yes")
    assert 4242 not in pvsheet.Workbook(anyway.content).book.saved_values().values()


def test_heavy_and_wrong_files_are_refused_clearly(client):
    assert "200 MB once unpacked" in problem(upload(client, workbooks.unpacking_to(201)))[1]
    assert problem(upload(client, b"a;b\n1;2"))[1].startswith("The file is not an .xlsx")
    whole_sheet = workbooks.with_formulas("=SUMPRODUCT(B1:XFD1048576*2)")
    assert "cells" in Page(upload(client, whole_sheet).text).text["verdict"]
    book = pdf(*[Sheet()] * (refusals.PAGES + 1))
    assert "pages" in problem(client.post("/bill?lang=en", files={"bills": book}))[1]
    many = [("bills", ("a.pdf", b"%PDF-"))] * (limits.FILES + 1)
    assert problem(client.post("/bill?lang=en", files=many))[0] == 413


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_a_workbook_that_needs_six_gigabytes_is_refused(client):
    greedy = workbooks.with_formulas('=ROWS(UNIQUE(REPT("x",32000)&SEQUENCE(200000)))')
    assert "memory" in problem(upload(client, greedy))[1]


def test_a_body_past_the_limit_is_refused_before_it_is_sent(client):
    with closing(http.client.HTTPConnection("127.0.0.1", client.base_url.port, 60)) as connection:
        connection.request("POST", "/workbook?lang=en", headers={"Content-Length": str(10**10)})
        response = connection.getresponse()
        assert (response.status, b"the limit is 20 MB" in response.read()) == (413, True)
    unannounced = (b" " * 10**6 for _ in range(limits.FORM_MB + 1))
    assert client.post(ROOFTOP, content=unannounced).json()["error"]["key"] == "too_big"


def test_nothing_of_a_bill_is_kept_logged_or_shown(client, running):
    name, whole = f"{invented.HOLDER}.pdf", pdf(*invented.copel()[0])
    for content, status in ((whole, 200), (whole[:900], 422)):
        response = client.post("/bill", files={"bills": (name, content)})
        assert response.status_code == status
        assert not [words for words in invented.PRIVATE if words in response.text + running.log]
        assert response.headers["cache-control"] == "no-store"
        assert "set-cookie" not in response.headers
    assert [path for path in running.folder.rglob("*") if path.is_file()] == []


def long_search():
    """Catalogues far longer than any workbook holds."""
    tables = get_study("hybrid").default_tables()
    longer = {
        key: [row | {"name": str(n), "price": row["price"] + n} for n, row in enumerate(rows * 300)]
        for key in ("panels", "turbines", "batteries")
        for rows in [tables[key]]
    }
    return {"inputs": {"wind_speed": 6, "daily_load_kwh": 200}, "tables": longer}


def test_a_late_job_is_stopped_and_its_worker_replaced():
    with (
        serving("--time-limit", "3") as started,
        client_of(started) as client,
        ThreadPoolExecutor() as threads,
    ):
        workers = psutil.Process(started.process.pid).children()
        heavy = threads.submit(upload, client, workbooks.endless())
        search = client.post("/api/v1/evaluate/hybrid", json=long_search())
        assert (search.status_code, search.json()["error"]["key"]) == (504, "too_slow")
        status, said = problem(heavy.result())
        assert (status, "limit of 3 s" in said) == (504, True)
        assert eventually(lambda: not any(worker.is_running() for worker in workers))
        # These are next to no work, so that they fit that limit on any machine.
        assert client.get("/workbook").status_code == 200
        assert problem(upload(client, b""))[1].startswith("The file is empty")
        assert started.log == ""


def sent_without_waiting(running, path, **content):
    request = httpx.Request("POST", path, **content)
    connection = http.client.HTTPConnection("127.0.0.1", httpx.URL(running.url).port, PATIENCE)
    kind = {"Content-Type": request.headers["content-type"]}
    connection.request("POST", path, request.read(), kind)
    return closing(connection)


def test_heavy_jobs_hold_up_nobody_and_are_stopped_when_their_users_give_up():
    """A new server's two workers are idle, so any work that they do is for these jobs."""
    with serving("--time-limit", "86400") as started, client_of(started) as client:
        spent = {w: w.cpu_times().user for w in psutil.Process(started.process.pid).children()}
        with (
            sent_without_waiting(started, "/workbook", files={"workbook": workbooks.endless()}),
            sent_without_waiting(started, "/api/v1/evaluate/hybrid", json=long_search()) as search,
        ):
            assert len(spent) == 2
            assert eventually(lambda: all(w.cpu_times().user > spent[w] + 0.2 for w in spent))
            with ThreadPoolExecutor() as threads:
                small = threads.submit(upload, client, workbooks.with_formulas("=6*7"))
                assert client.post(ROOFTOP, json={}).status_code == 200
            assert select.select([search.sock], [], [], 0)[0] == []  # it has no answer yet
            assert "42" in Page(small.result().text).text["shown"]
            assert all(worker.is_running() for worker in spent)
        assert eventually(lambda: not any(worker.is_running() for worker in spent))
        assert started.log == ""


def test_a_full_queue_refuses_at_once_and_a_dead_worker_is_replaced():
    async def trial():
        pool, job = Pool(workers=1, waiting=1, seconds=60), Job(name="upload_page", lang="en")
        with pool.place(), pool.place(), pytest.raises(Declined) as refused, pool.place():
            pass
        try:
            with pool.place():
                await pool.answer(job)
            process = pool._workers[0]._process
            process.kill()
            await process.wait()
            return refused.value.status, (await pool.answer(job)).status
        finally:
            await pool.stop()

    assert asyncio.run(trial()) == (503, 200)


def test_other_commands_do_not_load_the_server():
    listed = "import sys, pvsheet.cli, pvsheet.api, pvsheet.report; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", listed], cwd=ROOT, text=True).split()
    assert not {"starlette", "uvicorn", "jinja2", "python_multipart", "pvsheet.web"} & {*loaded}


@pytest.mark.skipif(os.name == "nt", reason="it is a POSIX shell's script")
@pytest.mark.parametrize("is_new_enough", [True, False])
def test_the_file_to_double_click_starts_the_page_or_says_how_to_get_python(
    tmp_path, is_new_enough
):
    fakes = {
        "python3": f'[ "$1" = -c ] && exit {int(not is_new_enough)}; echo "$PWD $*"',
        "dirname": 'echo "${1%/*}"',
    }
    for name, script in fakes.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    done = subprocess.run(
        [ROOT / "pvsheet-macos.command"],
        cwd=tmp_path,
        env={"PATH": str(tmp_path)},
        input="\n",
        capture_output=True,
        encoding="utf-8",
    )
    expected = f"{ROOT} run.py serve" if is_new_enough else "python.org/downloads"
    assert (expected in done.stdout, done.returncode) == (True, int(not is_new_enough))


def test_an_environment_whose_making_was_cut_short_is_made_again(tmp_path, monkeypatch):
    """Debian's Python leaves one without pip, until python3-venv is installed."""
    (python := tmp_path / "bin/python").parent.mkdir()
    python.touch()
    prepare = runpy.run_path(str(ROOT / "run.py"))["prepare"]
    prepare.__globals__.update(ENVIRONMENT=tmp_path, PYTHON=python)
    made = []
    monkeypatch.setattr("venv.create", lambda folder, with_pip: made.append(folder))
    monkeypatch.setattr("subprocess.run", lambda *_, **__: subprocess.CompletedProcess([], 0))
    prepare("")
    assert made == [tmp_path]
    python.with_name("pip").touch()
    prepare("[test]")
    assert made == [tmp_path]


def test_the_manual_states_the_limits():
    manual = (ROOT / "docs/page.md").read_text(encoding="utf-8")
    rows = (
        f"JSON body | {limits.FORM_MB} MB",
        f"upload | {limits.UPLOAD_MB} MB, in up to {limits.FILES} files",
        f"on Linux | {limits.MEMORY_MB:,} MB",
        f"| {limits.CALCULATIONS_WAITING} calculations and {limits.FILES_WAITING} files",
    )
    assert [row for row in rows if row not in manual] == []
