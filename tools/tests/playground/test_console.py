"""Talking to a program as it runs: in a real browser, and over the API."""

import time

from playwright.sync_api import expect

from quadsmith_tools.playground.api import RUNNERS

ECHO = 'module m { main { int n = 0; print("n?"); read(n); print(2 * n); } }'


def start(server, run_id, source=ECHO):
    ways = {"id": run_id, "live": True, "interactive": True}
    assert server.run("giga", source, **ways) == {"status": "started"}


def news_until(server, run_id, key):
    output = ""
    while not (news := server.post("console", id=run_id)[1])[key]:
        assert not news["answer"], news
        output += news["output"]
    return news | {"output": output + news["output"]}


def test_the_guessing_game_can_be_won(visit, server):
    it = visit(server, "giga")
    it.page.get_by_label("Example").select_option("guess.giga")
    it.button("Run").click()
    status, low, high = it.page.locator(".console [role=status]"), 1, 100
    expect(status).to_have_text("Waiting for input")
    while status.inner_text() != "Finished":
        guess, before = (low + high) // 2, it.output.inner_text()
        it.page.get_by_label("Type here").fill(str(guess))
        it.page.keyboard.press("Enter")
        expect(it.output).not_to_have_text(before)
        expect(status).not_to_have_text("Running…")
        reply = it.output.inner_text()[len(before) :].lower()
        low, high = (guess + 1, high) if "higher" in reply else (low, guess - 1)
    expect(it.output.locator("b").last).to_have_text(str(guess))


def test_output_comes_while_the_program_still_runs(visit, server):
    it = visit(server, "tally")
    it.write("show 7; while 1 do end")
    it.button("Run").click()
    expect(it.output).to_have_text("7\n")
    it.button("Stop").click()
    expect(it.page.get_by_text("Stopped")).to_be_visible()
    expect(it.output).to_have_text("7\n")


def test_the_input_can_be_ended(visit, server):
    it = visit(server, "giga")
    it.write(ECHO)
    it.button("Run").click()
    it.button("End the input").click()
    expect(it.errors).to_contain_text("end-of-input")


def test_what_is_typed_is_stepped_through(visit, server):
    it = visit(server, "giga")
    it.write(ECHO)
    it.button("Step").click()
    it.page.get_by_label("Type here").fill("21")
    it.page.keyboard.press("Enter")
    it.button("To the end").click()
    expect(it.region("Output so far")).to_contain_text("42")


def test_old_results_are_marked_once_the_source_changes(visit, server):
    it = visit(server, "tally")
    it.run("show 1;")
    it.write("show 2;")
    expect(it.page.get_by_text("Changed since this run")).to_be_visible()
    it.write("show 1;")
    expect(it.page.get_by_text("Finished")).to_be_visible()


def test_a_picture_is_shown_and_can_be_saved(visit, server):
    it = visit(server, "stat")
    it.run("Program p; var int a[3]; main() { a = [1, 2, 2]; histogram(a, 2); }")
    it.page.wait_for_function("() => document.querySelector('.pictures img')?.naturalWidth > 100")
    name, svg = it.download("Save")
    assert name.endswith(".svg")
    assert "<svg" in svg


def test_waiting_is_not_run_time(serve):
    with serve("--timeout", "1") as server:
        start(server, "patient")
        assert news_until(server, "patient", "waiting")["output"] == "n?\n"
        time.sleep(1.2)
        server.post("console", id="patient", input="4\n")
        news = news_until(server, "patient", "answer")
    assert (news["output"], news["answer"]["status"]) == ("8\n", "ok")


def test_waiting_programs_block_no_other(server):
    ids = [f"waits-{number}" for number in range(RUNNERS + 1)]
    for run_id in ids:
        start(server, run_id)
    for run_id in ids:
        news_until(server, run_id, "waiting")
    assert server.run("giga", ECHO, input="1")["output"] == "n?\n2\n"
    for run_id in ids:
        server.post("stop", id=run_id)
        assert news_until(server, run_id, "answer")["answer"]["status"] == "stopped"
    assert server.post("console", id=ids[0])[0] == 404
