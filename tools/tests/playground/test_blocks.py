"""The block editor, in a real browser."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

import quadsmith
from quadsmith_conformance.pytest_session.planning import make_plan

SAMPLE = Path(__file__).with_name("samples") / "version-1.blocks.json"
pytestmark = pytest.mark.slow

EMPTY = "module m {\n  main {\n  }\n}\n"


def in_main(*lines):
    return "module m {\n  main {\n" + "".join(f"    {line}\n" for line in lines) + "  }\n}\n"


class Blocks:
    """The canvas, in the terms of a user."""

    def __init__(self, it, source):
        self.it, self.page = it, it.page
        it.write(source)
        it.button("Blocks").click()
        self.settle()

    def settle(self):
        expect(self.page.locator(".canvas-frame")).to_have_attribute("aria-busy", "false")

    def block(self, type_):
        """Blockly gives each block its type as a class."""
        return self.page.locator(f".blocklySvg .blocklyBlockCanvas .{type_}")

    def open(self, category):
        self.page.locator(".blocklyToolboxCategory", has_text=category).click()
        return self.page.locator(".blocklyToolboxFlyout")

    def drag(self, block, under_text):
        """Drops a block so that it begins just under a label."""
        start = block.bounding_box()
        self.page.mouse.move(start["x"] + 8, start["y"] + 10)
        self.page.mouse.down()
        label = self.page.locator(".blocklySvg .blocklyText", has_text=under_text).last
        end = label.bounding_box()
        self.page.mouse.move(start["x"] + 80, start["y"] + 10, steps=3)
        self.page.mouse.move(end["x"] + 16, end["y"] + end["height"] + 18, steps=5)
        self.page.mouse.up()

    def press(self, type_, caption):
        self.block(type_).locator(f"> .blocklyImageField > image[alt='{caption}']").first.click()

    def expect_source(self, source):
        expect(self.it.editor.locator(".cm-line")).to_have_text(source.split("\n"))
        assert self.it.source() == source

    def rewritten(self, source):
        self.it.write(source)
        self.page.clock.fast_forward(260)
        self.settle()
        expect(self.page.locator(".obstacle")).to_have_count(0, timeout=1)
        self.it.button("Rewrite source").dispatch_event("click")
        return self.it.source()


@pytest.fixture
def blocks(visit, server):
    return lambda source, dialect="giga": Blocks(visit(server, dialect), source)


def behaviour(source, case):
    limits = quadsmith.Limits(**case.limits)
    try:
        return quadsmith.compile(source, "giga").run(case.stdin, limits=limits).output, None
    except quadsmith.RunError as error:
        return error.output, error.diagnostics[0].code


def test_every_valid_program_of_the_suite_goes_to_blocks_and_back(blocks):
    cases = [case for case in make_plan(dialects=["giga"]).cases if case.program]
    valid = [case for case in cases if not quadsmith.check(case.program, "giga")]
    assert len(valid) > 100
    canvas = blocks(EMPTY)
    canvas.page.clock.install()
    for case in valid:
        # The blocks never write a tab, so this shows that the source has been written anew.
        source = canvas.rewritten(case.program + "\t")
        assert not source.endswith("\t"), case.name
        assert behaviour(source, case) == behaviour(case.program, case), case.name


def test_a_block_dragged_from_the_toolbox_is_written_edited_and_run(blocks):
    canvas = blocks(EMPTY)
    canvas.drag(canvas.open("Print and read").locator(".print"), "main")
    canvas.expect_source(in_main('print("hello");'))
    canvas.block("string").get_by_text("hello").click()
    canvas.page.keyboard.type("hi there\n")
    canvas.expect_source(in_main('print("hi there");'))
    canvas.it.run()
    expect(canvas.it.output).to_have_text("hi there\n")


def test_a_block_can_be_added_by_keyboard(blocks):
    canvas = blocks(EMPTY)
    canvas.block("module").get_by_text("main").click()
    for key in ("t", "ArrowRight", "Enter", "Enter"):
        canvas.page.keyboard.press(key)
    canvas.expect_source(in_main('print("hello");'))


def test_a_statement_cannot_join_the_globals(blocks):
    source = "module m {\n  int x = 0;\n  main {\n  }\n}\n"
    canvas = blocks(source)
    canvas.drag(canvas.open("Control").locator(".while"), "new")
    expect(canvas.block("while")).to_be_visible()
    expect(canvas.block("declare").locator(".while")).to_have_count(0)


def test_a_field_refuses_what_is_no_token(blocks):
    canvas = blocks(in_main("int count = 0;"))
    for text in ("a b", "while", "total"):
        canvas.block("declare").get_by_text("count").click()
        canvas.page.keyboard.press("Control+a")
        canvas.page.keyboard.insert_text(text)
        canvas.page.keyboard.press("Enter")
    canvas.expect_source(in_main("int total = 0;"))


def test_lists_grow_and_shrink_and_that_can_be_undone(blocks):
    canvas = blocks(in_main("if (false) {", "}"))
    canvas.press("if", "+ else if")
    canvas.press("if", "+ else")
    grown = in_main("if (false) {", "} elseif (true) {", "} else {", "}")
    canvas.expect_source(grown)
    canvas.press("if", "−")
    canvas.expect_source(in_main("if (false) {", "} else {", "}"))
    canvas.page.keyboard.press("Control+z")
    canvas.expect_source(grown)


def test_an_edit_is_kept_however_soon_it_follows_another(blocks):
    canvas = blocks(in_main("if (false) {", "}"))
    root, clock = canvas.block("module").get_attribute("data-id"), canvas.page.clock
    clock.install(time=0)
    clock.pause_at(3600)
    # Around this pause, the blocks are due to follow the source of the edit before.
    for pause_ms in range(225, 280, 5):
        for caption in ("+ else", "−"):
            canvas.press("if", caption)
            clock.run_for(pause_ms)
            assert canvas.block("module").get_attribute("data-id") == root, "the blocks are new"
    clock.resume()
    canvas.expect_source(in_main("if (false) {", "}"))


def test_undo_brings_an_item_back_with_its_fields_and_blocks(blocks):
    def program(parameters, parts):
        function = f"  func void f({parameters}) {{\n    int {parts};\n  }}\n"
        return EMPTY.replace("  main", function + "  main")

    sources = [
        program("bool p, float q", "a = 1, b = 2"),
        program("bool p", "a = 1, b = 2"),
        program("bool p", "a = 1"),
        program("bool p", "a = 1, c = 0"),
    ]
    canvas = blocks(sources[0])
    presses = [("function", "−"), ("declare_several", "−"), ("declare_several", "+")]
    for press, source in zip(presses, sources[1:], strict=True):
        canvas.press(*press)
        canvas.expect_source(source)
    for key, series in [("Control+z", sources[-2::-1]), ("Control+y", sources[1:])]:
        for source in series:
            canvas.page.keyboard.press(key)
            canvas.expect_source(source)


def test_an_error_marks_its_block(blocks):
    canvas = blocks(in_main("print(1);", "print(2 + nope);"))
    expect(canvas.block("has-error")).to_have_text("nope", use_inner_text=False)
    canvas.it.run(in_main("print(1);", "print(2 + 1 / 0);"))
    expect(canvas.block("has-error.arithmetic")).to_contain_text("÷")
    expect(canvas.block("has-error")).not_to_contain_text("+")


def test_an_empty_slot_marks_its_block(blocks):
    canvas = blocks(in_main("print(true);"))
    canvas.block("truth").click(position={"x": 4, "y": 14})
    canvas.page.keyboard.press("Delete")
    canvas.expect_source(in_main("print(?);"))
    expect(canvas.block("has-error.print")).to_be_visible()


def test_looking_at_the_blocks_leaves_the_source_alone(blocks):
    source = "module m{main{print( 1 );}}"
    canvas = blocks(source)
    expect(canvas.block("print")).to_be_visible()
    canvas.it.button("Code").click()
    assert canvas.it.source() == source


def test_comments_literals_and_parentheses_survive(blocks):
    source = "// First.\n" + in_main(
        "// Second.", "print(1 - (2 - 3) * -(4 + (5)) - (6 - 2.50));", 'print("up\n// down");'
    )
    canvas = blocks(source.replace("    ", ""))
    expect(canvas.block("parentheses")).to_have_count(1)
    canvas.it.button("Rewrite source").click()
    assert canvas.it.source() == source


def test_source_without_blocks_is_explained_and_kept(blocks):
    canvas = blocks(in_main("print(1);"))
    canvas.it.write(in_main("print(1);", "for ever"))
    expect(canvas.page.locator(".obstacle")).to_contain_text("line 4: this language has no for")
    canvas.it.button("Go back to these blocks").click()
    canvas.expect_source(in_main("print(1);"))
    canvas.it.button("Undo").click()
    canvas.expect_source(in_main("print(1);", "for ever"))


def test_a_program_too_large_to_draw_stays_source(blocks):
    canvas = blocks(in_main("print(1" + " + 1" * 1000 + ");"))
    expect(canvas.page.locator(".obstacle")).to_contain_text("a chain of more than 1000 blocks")
    canvas.it.write(in_main("int a[5000] = [" + "0, " * 4999 + "0];"))
    expect(canvas.page.locator(".obstacle")).to_contain_text("more than 5000 blocks")


def test_a_disabled_block_is_left_out_but_never_lost(blocks):
    canvas = blocks(in_main("read(x);", "print(1);"))
    canvas.block("read").click(button="right", position={"x": 10, "y": 12})
    canvas.page.get_by_text("Disable Block").click()
    canvas.expect_source(in_main("print(1);"))
    canvas.it.write(in_main("print(2);"))
    expect(canvas.block("number")).to_have_text("2")
    canvas.page.reload()
    expect(canvas.block("read")).to_be_visible()


def test_a_workspace_is_exported_and_imported(blocks):
    canvas = blocks(in_main("int a[2] = [1, 2];"))
    name, exported = canvas.it.download("Export")
    assert name.endswith(".blocks.json")
    assert json.loads(exported)["version"] == 1
    other = blocks(EMPTY)
    other.it.upload("Import", name, exported.encode())
    other.expect_source(in_main("int a[2] = [1, 2];"))


def test_a_stored_workspace_of_version_1_has_every_block_and_still_runs(blocks, server):
    for type_ in server.get("dialects/giga")[1]["blocks"]["blocks"]:
        assert f'"type":"{type_}"' in SAMPLE.read_text("utf-8")
    canvas = blocks(EMPTY)
    canvas.it.upload("Import", SAMPLE.name, SAMPLE.read_bytes())
    expect(canvas.it.editor).to_contain_text("module everything")
    canvas.page.get_by_label("Input", exact=True).fill("4 5")
    canvas.it.run()
    expect(canvas.it.output).to_have_text("hello\n-18\n")


def test_a_file_that_does_not_fit_is_refused_and_changes_nothing(blocks):
    canvas = blocks(in_main("print(1);"))
    good = json.loads(canvas.it.download("Export")[1])
    refusals = {
        "not a file of exported blocks": "<xml/>",
        "it has version 2": json.dumps(good | {"version": 2}),
        "for the dialect tally": json.dumps(good | {"dialect": "tally"}),
        "exactly one program": json.dumps(good | {"workspace": {}}),
        "controls_for": json.dumps(good).replace('"print"', '"controls_for"'),
    }
    for reason, content in refusals.items():
        canvas.it.upload("Import", "bad.json", content.encode())
        expect(canvas.page.get_by_role("alert")).to_contain_text(reason)
    canvas.it.button("Rewrite source").click()
    canvas.expect_source(in_main("print(1);"))


def test_a_strangers_dialect_has_blocks_of_its_own(blocks):
    canvas = blocks(EMPTY)
    canvas.it.choose("tally")
    canvas.it.write("show (2^1)^3,2^(1^3); -- Powers.")
    expect(canvas.block("arithmetic")).to_have_count(4)
    canvas.press("show", "+")
    canvas.expect_source("-- Powers.\nshow (2 ^ 1) ^ 3, 2 ^ (1 ^ 3), 0;\n")
    canvas.it.run()
    expect(canvas.it.output).to_have_text("8 2 0\n")


def test_parentheses_show_where_the_nesting_needs_them(blocks):
    for expression, count in [("x * (3 + y)", 1), ("x * 3 + y", 0), ("x - (3 - y)", 1)]:
        canvas = blocks(in_main("int x = 1, y = 2;", f"print({expression});"))
        inside = canvas.block("print").locator(".blocklyText")
        expect(inside.filter(has_text="3")).to_be_visible()
        expect(inside.filter(has_text="(")).to_have_count(count)


def test_blocks_and_editor_blame_the_same_line_for_a_missing_semicolon(blocks):
    canvas = blocks(in_main("print(1)", "", "print(2);"))
    expect(canvas.page.locator(".obstacle")).to_contain_text("line 3")
    expect(canvas.page.locator(".verdict")).to_contain_text("Line 3")
