"""Editing and running, in a real browser."""

import re

import pytest
from playwright.sync_api import expect

DOUBLE = """module double {
  int n = 0;
  main {
    read(n);
    print(n * 2);
    print(10 / n);
  }
}
"""
MARKUP = "<img src=x onerror=document.title=1>"

CUT_OFF = """buttons => {
    const right = (element) => element.getBoundingClientRect().right;
    const sticksOut = (button) => right(button) > right(button.closest(".panel"));
    return buttons.filter(sticksOut).map((button) => button.innerText);
}"""

# For each row on the screen, the column at which its text begins.
ROW_STARTS = """editor => [...editor.querySelectorAll(".tok-number")]
    .map((number) => number.getBoundingClientRect())
    .filter((box, index, boxes) => box.top !== boxes[index - 1]?.top)
    .map((box, _, [first]) => Math.round((box.left - first.left) / first.width))"""


def test_a_program_reads_the_input_box_and_its_globals_are_listed(visit, server):
    it = visit(server, "giga")
    it.page.get_by_label("Input", exact=True).fill("5")
    it.run(DOUBLE)
    expect(it.output).to_have_text("10\n2\n")
    expect(it.tab("Globals").locator("tbody :is(th, td)")).to_have_text(["n", "int", "5"])


def test_the_unset_end_of_an_array_is_counted(visit, server):
    it = visit(server, "text")
    it.run("kotoba p; declare number n[50]; begin { set n[1] = 7; } end")
    expect(it.tab("Globals").locator(".value")).to_have_text("[unset, 7.0, 48 unset]")


def test_a_run_time_error_keeps_the_output_and_leads_to_its_line(visit, server):
    it = visit(server, "giga")
    it.page.get_by_label("Input", exact=True).fill("0")
    it.run(DOUBLE)
    expect(it.output).to_have_text("0\n")
    it.errors.get_by_role("button", name="Line 6: division by zero").click()
    expect(it.editor).to_be_focused()
    expect(it.page.locator(".cm-activeLine")).to_have_text("print(10 / n);")


def test_an_error_is_underlined_while_typing_and_listed_on_running(visit, server):
    it = visit(server, "giga")
    it.write('module m { main { print("😀😀"); print(nope); } }')
    expect(it.page.locator(".cm-lintRange-error")).to_have_text("nope")
    it.page.locator(".cm-lintRange-error").hover()
    expect(it.page.locator(".cm-tooltip code")).to_have_text("nope")
    it.run()
    expect(it.errors).to_contain_text("undeclared-name")
    it.write("module m { main { } }")
    expect(it.page.get_by_text("No errors")).to_be_visible()
    expect(it.page.locator(".cm-lintRange-error")).to_have_count(0)


def test_an_upload_picks_its_dialect_and_comes_back_as_a_download(visit, server):
    it = visit(server, "giga")
    it.upload("Upload", "año.tally", "-- año\r\nshow 3;\r\n".encode("utf-16"))
    expect(it.page.get_by_label("Dialect")).to_have_value("tally")
    expect(it.editor).to_contain_text("show 3;")
    it.run()
    expect(it.output).to_have_text("3\n")
    assert it.download("Download") == ("año.tally", "-- año\nshow 3;\n")


def test_an_example_replaces_the_source_and_that_can_be_undone(visit, server):
    it = visit(server, "tally")
    it.write("show 99;")
    it.page.get_by_label("Example").select_option("six.tally")
    expect(it.editor).to_contain_text("show 5 + 1;")
    it.button("Undo").click()
    expect(it.editor).to_have_text("show 99;")


def test_the_work_in_each_dialect_survives_a_reload(visit, server):
    it = visit(server, "tally")
    it.write("show 99;")
    it.choose("giga")
    it.write(DOUBLE)
    it.page.get_by_label("Input", exact=True).fill("5")
    it.page.reload()
    expect(it.editor).to_contain_text("module double")
    expect(it.page.get_by_label("Input", exact=True)).to_have_value("5")
    it.choose("tally")
    expect(it.editor).to_have_text("show 99;")


def test_highlighting_follows_the_dialect(visit, server):
    it = visit(server, "tally")
    it.write("show crash() + 12; -- show")
    for style, text in [("keyword", "show"), ("number", "12"), ("comment", "-- show")]:
        expect(it.editor.locator(f".tok-{style}")).to_have_text(text)
    it.choose("stat")
    it.write('# if\nif # "a\nif" int')
    expect(it.editor.locator(".tok-comment")).to_have_text(["# if", "if #"])
    expect(it.editor.locator(".tok-string")).to_have_text(['"a', 'if"'])
    expect(it.editor.locator(".tok-typeName")).to_have_text("int")


def test_a_long_line_wraps_past_its_indentation_and_tabs_keep_their_width(visit, server):
    it = visit(server, "tally")
    it.write("1\n\t2\n\t\t3\n      " + "4 + " * 25)
    expect(it.editor.locator(".tok-number")).to_have_count(28)
    assert it.editor.evaluate(ROW_STARTS) == [0, 4, 8, 6, 8]


def test_the_cube_and_the_built_ins_are_at_hand(visit, server):
    it = visit(server, "giga")
    row = it.tab("Cube").get_by_role("row", name="int, float")
    expect(row.locator("td")).to_contain_text(["float", "bool"])
    it.choose("tally")
    panel = it.tab("Built-ins")
    panel.get_by_role("searchbox").fill("never")
    expect(panel.locator("dt")).to_have_text("hang() -> int")


def test_markup_is_shown_as_text(visit, server):
    it = visit(server, "giga")
    source = f'module m {{ string s = "{MARKUP}"; int n = 1; main {{ print(s); read(n); }} }}'
    it.upload("Upload", f"{MARKUP}.giga", source.encode())
    expect(it.page.get_by_text(f"{MARKUP}.giga")).to_be_visible()
    it.page.get_by_label("Input", exact=True).fill("<img>")
    it.run()
    expect(it.output).to_have_text(MARKUP)
    expect(it.errors).to_contain_text("<img>")
    expect(it.tab("Globals")).to_contain_text(MARKUP)
    for view, shown in [("Blocks", ".blocklyText"), ("Step", ".segment")]:
        expect(it.page.locator("main img")).to_have_count(0)
        it.button(view).click()
        expect(it.page.locator(shown, has_text="<img").first).to_be_attached()
    expect(it.page.locator("main img")).to_have_count(0)
    expect(it.page).to_have_title("Quadsmith playground")


def test_the_keyboard_is_enough(visit, server):
    it = visit(server, "tally")
    it.write("show 2;")
    it.page.keyboard.press("Control+Enter")
    expect(it.output).to_have_text("2\n")
    it.page.keyboard.press("Escape")
    it.page.keyboard.press("Tab")
    expect(it.editor).not_to_be_focused()
    it.page.get_by_role("tab", name="Globals").press("ArrowLeft")
    expect(it.page.get_by_role("tab", name="Built-ins", selected=True)).to_be_focused()
    it.page.keyboard.press("Control+Shift+Enter")
    expect(it.page.get_by_text(re.compile("Step 0 of"))).to_be_visible()


@pytest.mark.parametrize(
    ("view", "region"),
    [("Code", "Source"), ("Blocks", "Blocks"), ("Stages", "Back end"), ("Step", "Memory")],
)
def test_every_view_fits_a_narrow_screen(visit, server, view, region):
    it = visit(server, "giga", width=360, height=740)
    it.button(view).click()
    expect(it.region(region)).to_be_visible()
    assert it.page.evaluate("document.documentElement.scrollWidth") == 360
    assert it.region(region).bounding_box()["width"] > 320
    # A panel hides what sticks out of it, so the page's own width does not tell.
    assert it.page.locator(".panel button").evaluate_all(CUT_OFF) == []


def test_a_broken_dialect_and_a_lost_server_are_explained(visit, serve):
    with serve() as server:
        it = visit(server, "tally")
        it.page.get_by_label("Dialect").select_option("unsound")
        expect(it.page.get_by_role("alert")).to_contain_text("no_such_module")
        expect(it.page.get_by_label("Dialect")).to_have_value("tally")
    it.button("Run").click()
    expect(it.page.get_by_role("alert")).to_contain_text("Is tk playground still running?")


@pytest.mark.parametrize(
    ("dialect", "keys", "source"),
    [
        ("giga", "module m {\nmain {\nx", "module m {\n  main {\n    x\n  }\n}"),
        ("chocopy", "if a:\nb\nelse:\nc", "if a:\n    b\nelse:\n    c"),
        ("tally", "while 1 do\nshow 1;", "while 1 do\n  show 1;"),
    ],
)
def test_a_new_line_is_indented(visit, server, dialect, keys, source):
    it = visit(server, dialect)
    it.write("")
    it.page.keyboard.press("Delete")
    it.page.keyboard.type(keys)
    assert it.source().expandtabs(2).replace("    ", "  ") == source.replace("    ", "  ")


def test_a_strangers_built_ins_are_completed_and_the_grammar_is_at_hand(visit, server):
    it = visit(server, "tally")
    it.write("show ")
    it.page.keyboard.type("hoa")
    it.page.get_by_role("option", name="hoard").click()
    expect(it.editor).to_have_text("show hoard")
    expect(it.tab("Grammar")).to_contain_text('"while" expr "do" statement* "end"')


def test_panes_text_size_and_theme_outlast_a_reload(visit, server):
    it = visit(server, "tally")

    def looks():
        style = it.editor.evaluate("it => ({ ...getComputedStyle(it) })")
        width = it.region("Source").bounding_box()["width"]
        return round(width, -1), float(style["fontSize"][:-2]), style["color"]

    width, size, colour = looks()
    handle = it.page.get_by_role("separator", name="Size of the left pane")
    handle.hover()
    it.page.mouse.down()
    it.page.mouse.move(400, 400)
    it.page.mouse.up()
    for name in ("Display", "Huge", "Dark"):
        it.button(name).click()
    changed = looks()
    assert changed[0] < width - 200
    assert changed[1] == pytest.approx(1.5 * size)
    assert changed[2] != colour
    it.page.reload()
    assert looks() == changed
