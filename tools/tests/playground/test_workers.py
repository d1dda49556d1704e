"""No program harms another, or the server."""

import http.client
import json
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

ENDLESS = "show 7; while 1 do end"


def workers_of(server):
    """The server's grandchildren: its children only start processes and clean up after them."""
    return [
        worker
        for child in psutil.Process(server.process.pid).children()
        for worker in child.children()
    ]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def begin_run(server, source):
    """Sends a request without waiting for its answer, and gives the connection and the worker."""
    wait_until(lambda: not workers_of(server))
    connection = http.client.HTTPConnection("127.0.0.1", server.port)
    body = json.dumps({"dialect": "tally", "source": source})
    connection.request("POST", "/api/run", body, {"Content-Type": "application/json"})
    wait_until(lambda: workers_of(server))
    return connection, workers_of(server)[0]


@pytest.fixture(scope="module")
def impatient_server(serve):
    with serve("--timeout", "2") as server:
        yield server


def test_thirty_runs_at_once_all_get_their_answer(impatient_server):
    sources = [ENDLESS if n % 6 == 0 else f"show {n} + 1000;" for n in range(30)]
    with ThreadPoolExecutor(30) as pool:
        answers = list(pool.map(lambda source: impatient_server.run("tally", source), sources))
    for n, answer in enumerate(answers):
        codes = [error["code"] for error in answer["diagnostics"]]
        expected = ("7\n", ["limit-exceeded"]) if n % 6 == 0 else (f"{n + 1000}\n", [])
        assert (answer["output"], codes) == expected


def test_a_built_in_that_never_returns_is_killed(impatient_server):
    answer = impatient_server.run("tally", "show hang();")
    assert (answer["status"], answer["failure"]) == (
        "failed",
        "the worker process took more than 7 s",
    )


def test_a_crash_ends_only_its_own_run(server):
    answer = server.run("tally", "show crash();")
    assert (answer["status"], answer["failure"]) == ("failed", "the worker process crashed")
    assert server.run("tally", "show 1;")["output"] == "1\n"


def test_a_flood_of_output_is_cut(server):
    answer = server.run("tally", "while 1 do show 1234567890123456789; end")
    assert answer["diagnostics"][0]["code"] == "limit-exceeded"
    assert len(answer["output"]) == 1 << 20


def test_a_program_has_limited_memory(server):
    answer = server.run("stat", "Program p; var int a[100000000]; main() { }")
    assert answer["diagnostics"][0]["message"].endswith("268,435,456 bytes of memory")


def test_a_built_in_has_limited_memory(server):
    assert "MiB of memory" in server.run("tally", "show hoard();")["failure"]


def test_a_stop_that_overtakes_its_run_still_stops_it_and_no_other(server):
    assert server.post("stop", id="early") == (200, {})
    assert server.run("tally", "show 1;", id="other")["status"] == "ok"
    assert server.run("tally", ENDLESS, id="early")["status"] == "stopped"


def test_a_run_ends_when_its_client_leaves(server):
    connection, worker = begin_run(server, ENDLESS)
    connection.close()
    wait_until(lambda: has_ended(worker))


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_no_worker_outlives_the_server(serve, sent, status):
    with serve("--timeout", "100") as server:
        connection, worker = begin_run(server, "show hang();")
        server.process.send_signal(sent)
        assert server.process.wait(60) == status
        wait_until(lambda: has_ended(worker))
        connection.close()
