"""Stepping through a run, in a real browser."""

import pytest
from playwright.sync_api import expect

SQUARES = """module squares {
  int table[2] = [0, 0];
  func int square(int n) {
    return n * n;
  }
  main {
    int k = 7;
    table[1] = square(k);
    print(table[1]);
    print(1 / table[0]);
  }
}
"""


def step_into(it, source):
    it.write(source)
    it.button("Step").click()
    expect(it.region("Stepping")).to_contain_text("Step 0 of")
    return it


@pytest.fixture
def it(visit, server):
    return step_into(visit(server, "giga"), SQUARES)


def forward_to(it, line):
    for _ in range(30):
        it.button("Forward").click()
        if it.page.locator(".lit-line").inner_text().strip() == line:
            return
    pytest.fail(f"no step reaches {line}")


def test_a_quad_is_lit_with_its_line_its_call_stack_and_its_write(it):
    forward_to(it, "return n * n;")
    expect(it.page.locator("[aria-current=step] td")).to_contain_text(["*", "n", "n", "t"])
    expect(it.region("Call stack").get_by_role("button")).to_have_text(
        ["square(7) line 4", "main line 8"]
    )
    expect(it.region("Locals").locator("tr > *")).to_have_text(["5000", "n", "7"])
    expect(it.region("Memory").locator("tr.written")).to_have_count(1)
    expect(it.region("Temporaries").locator(".written .value")).to_have_text("49")

    it.region("Call stack").get_by_role("button", name="main").click()
    expect(it.region("Locals").locator("tr > *")).to_have_text(["5000", "k", "7"])


def test_stepping_by_line_visits_the_lines_in_the_order_of_the_run(it):
    it.button("By line").click()
    forward_to(it, "int k = 7;")
    for line in ("table[1] = square(k);", "return n * n;", "table[1] = square(k);"):
        it.button("Forward").click()
        expect(it.page.locator(".lit-line")).to_have_text(line)
    expect(it.region("Globals").locator(".written")).to_have_text("[1]49")
    it.button("Back").click()
    expect(it.page.locator(".lit-line")).to_have_text("return n * n;")
    expect(it.region("Globals").locator(".element")).to_have_text(["[0]0", "[1]0"])


def test_going_back_shows_exactly_what_going_forward_did(it):
    view, seen = it.page.locator(".stepper"), []
    for _ in range(int(it.page.get_by_label("Position").get_attribute("max"))):
        seen.append(view.inner_text())
        it.page.keyboard.press("ArrowRight")
    assert len(set(seen)) == len(seen) > 10
    while seen:
        it.page.keyboard.press("ArrowLeft")
        assert view.inner_text() == seen.pop()


def test_the_last_step_of_a_failing_run_is_the_quad_that_failed(it):
    expect(it.region("Output so far").locator("pre")).to_have_text("")
    it.page.keyboard.press("End")
    expect(it.region("Output so far").locator("pre")).to_have_text("49\n")
    expect(it.page.locator("[aria-current=step] .operator")).to_have_text("//")
    it.errors.get_by_role("button", name="Line 10: division by zero").click()
    expect(it.page.locator(".cm-activeLine")).to_have_text("print(1 / table[0]);")


def test_a_matrix_is_shown_row_by_row(visit, server):
    it = step_into(visit(server, "stat"), "Program p; var int m[2][2]; main() { m[1][0] = 7; }")
    it.button("To the end").click()
    expect(it.region("Globals").locator(".elements")).to_have_text(
        ["[0][0]0[0][1]0", "[1][0]7[1][1]0"]
    )


def test_stepping_ends_in_the_view_that_it_began_in(visit, server):
    it = visit(server, "giga")
    it.button("Blocks").click()
    step_into(it, SQUARES).run()
    expect(it.region("Blocks")).to_be_visible()
    expect(it.output).to_have_text("49\n")


def test_play_steps_by_itself(it):
    it.button("Play").click()
    expect(it.page.locator(".lit-line")).to_be_visible()
    it.button("Pause").click()
    expect(it.button("Play")).to_be_visible()


def test_a_cut_trace_says_so(visit, server):
    it = step_into(visit(server, "tally"), "while 1 do show 1; end")
    expect(it.page.get_by_role("note")).to_contain_text("cut after 20,000 steps")
    it.button("To the end").click()
    expect(it.region("Stepping")).to_contain_text("Step 20,000 of 20,000")


def test_a_program_that_does_not_compile_shows_its_errors_instead(visit, server):
    it = visit(server, "tally")
    it.write("show ;")
    it.button("Step").click()
    expect(it.errors).to_contain_text("syntax")


LIST = """let type node = {value: int, next: node}
  function push(rest: node, value: int): node =
    let function made(): node =
      node{value = value, next = rest}
    in made() end
  var head: node := nil
in
  for n := 1 to 3 do
    head := push(head, n);
  printi(head.value)
end
"""


def break_at(it, line):
    it.page.locator(".cm-lineNumbers:visible").get_by_text(str(line), exact=True).click()


def test_over_skips_a_call_and_out_leaves_one(it):
    forward_to(it, "int k = 7;")
    for line in ("table[1] = square(k);", "print(table[1]);"):
        it.button("Over").click()
        expect(it.page.locator(".lit-line")).to_have_text(line)
    it.button("To the start").click()
    forward_to(it, "return n * n;")
    it.button("Out").click()
    expect(it.region("Call stack").get_by_role("button")).to_have_text(["main line 8"])


def test_breakpoints_show_all_frames_their_static_links_and_the_heap(visit, server):
    it = visit(server, "tiger")
    it.write(LIST)
    break_at(it, 4)
    it.button("Step").click()
    expect(it.page.locator(".lit-line")).to_contain_text("node{value")
    expect(it.page.locator(".frame .title")).to_have_text(["globals", "main", "push", "made"])
    expect(it.page.locator(".arrow.link")).to_have_count(1)
    break_at(it, 4)
    break_at(it, 10)
    it.button("Continue").click()
    expect(it.page.locator(".lit-line")).to_have_text("printi(head.value)")
    expect(it.page.locator(".object")).to_have_text(
        ["node #1value1nextnil", "node #2value2next", "node #3value3next"]
    )
    expect(it.page.locator(".arrow")).to_have_count(3)


def test_a_write_through_a_reference_shows_where_the_array_lies(visit, server):
    it = visit(server, "sysy")
    it.write("int a[2][2];\nvoid f(int row[]) {\nrow[1] = 7;\n}\nint main() { f(a[1]); return 0; }")
    break_at(it, 3)
    it.button("Step").click()
    expect(it.page.locator(".frame .written")).to_have_text("a[0 0 0 7]")
    expect(it.page.locator(".running")).to_contain_text("row (by reference)")
    expect(it.page.locator(".arrow.link")).to_have_count(1)


def test_a_long_run_is_recorded_in_parts_or_from_a_breakpoint(visit, server):
    source = "module m { int n = 0; main {\nwhile (n < 9000) { n = n + 1; }\nprint(n);\n} }"
    it = step_into(visit(server, "giga"), source)
    it.button("Record the next part").click()
    expect(it.region("Stepping")).to_contain_text("Step 20,000 of")
    expect(it.region("Globals")).not_to_contain_text("9000")
    it.button("Code").click()
    break_at(it, 3)
    it.button("Step").click()
    expect(it.page.locator(".lit-line")).to_have_text("print(n);")
    expect(it.region("Globals").locator(".value")).to_have_text("9000")
