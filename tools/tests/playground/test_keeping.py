"""Nothing that the user wrote is lost: to a second tab, an example, an upload or a link."""

import json
from pathlib import Path

from playwright.sync_api import expect

STORED = Path(__file__).with_name("samples") / "version-1.storage.json"


def second_tab(it, address=None):
    page = it.page.context.new_page()
    page.goto(address or it.page.url)
    return type(it)(page)


def earlier_programs(it):
    return it.page.get_by_label("Example").locator("optgroup option")


def test_what_the_first_release_stored_opens(visit, server):
    it = visit(server, "tally")
    it.page.goto(f"{server.url}licences.txt")
    it.page.evaluate(
        """stored => {
            localStorage.clear(), sessionStorage.clear();
            for (const key in stored) localStorage[key] = JSON.stringify(stored[key]);
        }""",
        json.loads(STORED.read_text()),
    )
    it.page.goto(server.url)
    expect(it.page.get_by_text("double.giga")).to_be_visible()
    it.run()
    expect(it.output).to_have_text("42\n")


def test_two_tabs_keep_a_program_each(visit, server):
    first = visit(server, "tally")
    first.write("show 1;")
    second = second_tab(first)
    second.write("show 2;")
    for it, source in [(first, "show 1;"), (second, "show 2;")]:
        it.page.reload()
        expect(it.editor).to_have_text(source)
    first.write("show 3;")
    third = second_tab(first)
    expect(third.editor).to_have_text("show 3;")
    expect(earlier_programs(third).first).to_contain_text("show 2;")


def test_undo_outlasts_a_second_example_and_the_menu_outlasts_a_reload(visit, server):
    it, mine = visit(server, "giga"), "module mine { main { } }"
    it.write(mine)
    for example in ("race.giga", "countdown.giga"):
        it.page.get_by_label("Example").select_option(example)
    it.button("Undo").click()
    expect(it.editor).to_have_text(mine)
    it.page.get_by_label("Example").select_option("race.giga")
    it.page.reload()
    it.page.get_by_label("Example").select_option(earlier_programs(it).first.inner_text())
    expect(it.editor).to_have_text(mine)


def test_a_key_on_the_closed_menu_loads_no_example(visit, server):
    it = visit(server, "tally")
    it.write("show 99;")
    for key in ("ArrowDown", "s"):
        it.page.get_by_label("Example").press(key)
        it.page.keyboard.press("Escape")
    assert it.source() == "show 99;"


def test_a_picture_is_not_taken_for_a_program(visit, server):
    it = visit(server, "tally")
    it.write("show 99;")
    it.upload("Upload", "me.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(40))
    expect(it.page.get_by_role("alert")).to_contain_text("me.png cannot be opened")
    assert it.source() == "show 99;"


def test_a_suffix_in_capitals_picks_its_dialect(visit, server):
    it = visit(server, "tally")
    it.upload("Upload", "A.BS", b"Program a; main() { }")
    expect(it.page.get_by_label("Dialect")).to_have_value("stat")


def test_a_link_carries_a_program_runs_nothing_and_loses_nothing(visit, server):
    sender, source = visit(server, "giga"), 'module m { main { print("año & #1 + 100%"); } }'
    sender.write(source)
    sender.page.get_by_label("Input", exact=True).fill("1\n2")
    sender.button("Share").click()
    link = sender.page.get_by_label("Link").input_value()

    it, requests = visit(server, "giga"), []
    it.write("module mine { main { } }")
    it.choose("tally")
    it.page.on("request", lambda request: requests.append(request.url))
    it.page.goto(link)
    expect(it.editor).to_have_text(source)
    expect(it.page.get_by_label("Input", exact=True)).to_have_value("1\n2")
    expect(it.page.get_by_text("No errors")).to_be_visible()
    assert not [url for url in requests if url.endswith(("/run", "/trace"))]
    it.button("Undo").click()
    expect(it.editor).to_have_text("module mine { main { } }")


def test_a_link_to_a_dialect_that_is_not_there(visit, server):
    it = visit(server, "tally")
    it.write("show 99;")
    it.page.goto(f"{server.url}#dialect=..%2Fmini&source=x")
    expect(it.page.get_by_role("alert")).to_contain_text("The link cannot be opened")
    assert it.source() == "show 99;"
