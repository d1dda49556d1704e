"""The JSON API, over HTTP."""

import json
from pathlib import Path

import pytest

import quadsmith

DOCS = Path(__file__).parents[3] / "docs"
GUESSES = DOCS.parent / "dialects/tests/expected/giga/guess.in"


def giga(main, before=""):
    return f"module m {{\n{before}\nmain {{\n{main}\n}}\n}}"


def test_every_installed_dialect_is_listed_and_a_broken_one_harms_no_other(server):
    listed = {entry["name"]: entry for entry in server.get("dialects")[1]["dialects"]}
    assert listed.keys() == {*quadsmith.dialect_names(), "tally", "unsound"}
    assert [name for name, entry in listed.items() if "error" in entry] == ["unsound"]
    status, answer = server.get("dialects/unsound")
    assert status == 500
    assert "no_such_module" in answer["error"]


def test_a_strangers_dialect_is_described(server):
    _, tally = server.get("dialects/tally")
    assert tally["lexicon"]["keywords"] == ["do", "end", "show", "while"]
    assert [example["name"] for example in tally["examples"]] == ["six.tally"]
    assert {"operator": "^", "operands": ["int", "int"], "result": "int"} in tally["cube"]["cells"]
    assert ["`hang() -> int`", "Never returns."] in tally["builtins"]["rows"]
    assert list(tally["blocks"]["blocks"]) == ["program", "show", "number", "arithmetic", "group"]


@pytest.mark.parametrize(
    "dialect", ["stat", "tensor", "text", "giga", "maurco", "sysy", "chocopy", "tiger"]
)
def test_every_example_runs_with_the_input_that_comes_with_it(server, dialect):
    examples = server.get(f"dialects/{dialect}")[1]["examples"]
    assert examples
    for example in examples:
        # The guessing game comes without input, so that it can be played.
        given = GUESSES.read_text() if example["name"] == "guess.giga" else example["input"]
        answer = server.run(dialect, example["source"], input=given)
        assert answer["status"] == "ok", example["name"]


def test_the_request_in_the_manual_gets_the_answer_in_the_manual(server):
    fences = (DOCS / "playground.md").read_text("utf-8").split("```json\n")[1:]
    asked, answered = [json.loads(fence.partition("```")[0]) for fence in fences]
    assert server.post("run", **asked) == (200, answered)


def test_values_that_json_cannot_hold_arrive_exactly(server):
    declarations = (
        'int big = 9223372036854775807; float f[2] = [0.1, 2]; bool b = true; string s = "é";'
    )
    found = server.run("giga", giga("", declarations))["globals"]
    assert {variable["name"]: variable["values"] for variable in found} == {
        "big": ["9223372036854775807"],
        "f": ["0.1", "2.0"],
        "b": ["true"],
        "s": ["é"],
    }


def test_only_the_head_of_a_huge_array_is_sent(server):
    [array] = server.run("stat", "Program p; var float a[20000000]; main() { }")["globals"]
    assert (array["shape"], len(array["values"])) == ([20_000_000], 10_000)


def test_check_gives_every_error_and_runs_nothing(server):
    answer = server.run("giga", giga("while (true) { }\nprint(x);\nprint(y);"), route="check")
    places = [(error["code"], error["line"], error["column"]) for error in answer["diagnostics"]]
    assert places == [("undeclared-name", 5, 7), ("undeclared-name", 6, 7)]


def test_a_run_time_error_keeps_the_output_and_the_globals(server):
    answer = server.run("giga", giga("print(1);\nprint(1 / zero);", "int zero = 0;"))
    assert (answer["status"], answer["output"]) == ("run-error", "1\n")
    assert [(e["code"], e["line"]) for e in answer["diagnostics"]] == [("division-by-zero", 5)]
    assert answer["globals"][0]["values"] == ["0"]


def test_half_a_surrogate_pair_is_no_crash(server):
    answer = server.run("giga", giga('string s = ""; read(s); print("\ud83d");'), input="\ud83d")
    assert (answer["status"], answer["output"]) == ("ok", "?\n")


def test_a_file_is_decoded_as_the_command_line_would(server):
    status, answer, _ = server.request("POST", "/api/decode", "año\r\n".encode("utf-16"))
    assert (status, answer) == (200, {"text": "año\n"})


@pytest.mark.parametrize(
    "body",
    ["", "[]", "{", '{"dialect": "giga"}', '{"dialect": 1, "source": ""}', "[" * 100_000],
    ids=lambda body: body[:30],
)
def test_a_malformed_request_is_explained(server, body):
    headers = {"Content-Type": "application/json"}
    status, answer, _ = server.request("POST", "/api/run", body, headers)
    assert status == 400
    assert answer["error"].startswith("The request")


def test_a_dialect_is_never_taken_for_a_path(server):
    path = Path(__file__).with_name("plugins") / "tally"
    status, answer = server.post("run", dialect=str(path), source="show 1;")
    assert status == 404
    assert "there is no dialect named" in answer["error"]


def test_the_size_of_a_request_is_limited(server):
    assert server.run("tally", "show 1;" + " " * 1_000_000)["output"] == "1\n"
    status, answer = server.post("run", dialect="tally", source=" " * (1 << 20))
    assert (status, answer["error"]) == (413, "The playground takes no more than 1 MiB at a time.")


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.com"},
        {"Host": "127.0.0.1.example.com"},
        {"Host": "example.com", "Origin": "http://example.com"},
        {"Origin": "http://example.com"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
    ids=str,
)
def test_a_foreign_host_or_origin_is_refused(server, headers):
    assert server.post("run", headers, dialect="tally", source="show 1;")[0] == 403
    assert server.request("GET", "/", headers=headers)[0] == 403
    for route in ("stages", "console"):
        assert server.post(route, headers, dialect="tally", source="", id="a")[0] == 403


def test_a_forwarded_port_is_welcome(server):
    headers = {"Host": "localhost:9000", "Origin": "http://localhost:9000"}
    assert server.post("run", headers, dialect="tally", source="show 1;")[1]["output"] == "1\n"


def test_a_form_cannot_start_a_run(server):
    body = json.dumps({"dialect": "tally", "source": "show 1;"})
    assert server.request("POST", "/api/run", body, {"Content-Type": "text/plain"})[0] == 415


def test_only_the_page_is_served_and_it_may_load_nothing_foreign(server):
    status, _, headers = server.request("GET", "/")
    assert status == 200
    assert headers["Content-Security-Policy"].startswith("default-src 'self';")
    assert server.request("GET", "/../server.py")[0] == 404
