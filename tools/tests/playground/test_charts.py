"""Charts of the global arrays, in a real browser."""

import pytest
from playwright.sync_api import expect

FRUIT = """kotoba fruit;
declare word names[4], number counts[4], number weights[4], number changes[2];
begin {
  set names = {"fig", "plum", "kiwi", "lime"};
  set counts[0] = 3; set counts[1] = 5; set counts[3] = 2;
  set weights = {10, 20, 30, 80};
  set changes = {1, -1};
} end
"""

# The share of the canvas that has the first colour of the palette.
INK = """canvas => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const colour = new Uint32Array(new Uint8Array([0x55, 0x60, 0xe0, 0xff]).buffer)[0];
    const pixels = new Uint32Array(data.buffer);
    return pixels.filter((pixel) => pixel === colour).length / pixels.length;
}"""


@pytest.fixture
def chart(visit, server):
    it = visit(server, "text")
    it.run(FRUIT)
    return it.tab("Chart")


def test_each_kind_of_chart_is_drawn_without_the_unset_elements(chart):
    inks = [0]
    for kind in ("Scatter", "Line", "Pie", "Bar"):
        chart.get_by_role("button", name=kind).click()
        canvas = chart.get_by_role("img", name=f"{kind} chart of fig: 3, plum: 5, lime: 2")
        # Points take the least ink, then a line through them, then a slice, then all the bars.
        more_ink = f"([canvas, before]) => ({INK})(canvas) > before"
        chart.page.wait_for_function(more_ink, arg=[canvas.element_handle(), inks[-1]])
        inks.append(canvas.evaluate(INK))
    expect(chart).to_contain_text("Left out as unset: 1 of 4.")


def test_a_choice_made_while_the_library_loads_is_drawn(visit, server):
    it, held = visit(server, "text"), []
    it.run(FRUIT)
    it.page.route("**/drawing-*.js", lambda route: held.append(route))
    with it.page.expect_request("**/drawing-*.js"):
        chart = it.tab("Chart")
    chart.get_by_role("button", name="Pie").click()
    canvas = chart.get_by_role("img", name="Pie chart").element_handle()
    held[0].continue_()
    it.page.wait_for_function(INK, arg=canvas)


def test_the_user_picks_the_arrays(chart):
    chart.get_by_role("button", name="Scatter").click()
    chart.get_by_label("Labels", exact=True).select_option("counts")
    chart.get_by_label("Values", exact=True).select_option("weights")
    expect(chart.get_by_role("img")).to_have_accessible_name(
        "Scatter chart of 3.0: 10, 5.0: 20, 2.0: 80"
    )


def test_a_matrix_offers_its_rows(visit, server):
    it = visit(server, "stat")
    it.run("Program p; var int m[2][2]; main() { m = [[1, 2], [3, 4]]; }")
    chart = it.tab("Chart")
    expect(chart.get_by_label("Values").locator("option")).to_have_text(["m[0]", "m[1]", "m"])
    chart.get_by_label("Labels").select_option("m[1]")
    expect(chart.get_by_role("img")).to_have_accessible_name("Bar chart of 3: 1, 4: 2")


def test_what_cannot_be_drawn_is_explained(chart):
    chart.get_by_label("Labels", exact=True).select_option("names")
    chart.get_by_label("Values", exact=True).select_option("changes")
    expect(chart).to_contain_text("names has 4 elements and changes has 2")
    chart.get_by_label("Labels", exact=True).select_option("")
    expect(chart.get_by_role("img")).to_have_accessible_name("Bar chart of 0: 1, 1: -1")
    chart.get_by_role("button", name="Pie").click()
    expect(chart).to_contain_text("changes has a negative value")


def test_the_first_chart_is_of_the_numbers_that_have_labels(visit, server):
    it = visit(server, "stat")
    it.run(
        """Program p; var int tally[3]; var float marks[2]; var string names[2];
        main() { marks = [7.5, 9.0]; names = ["Ana", "Luis"]; }"""
    )
    expect(it.tab("Chart").get_by_role("img")).to_have_accessible_name(
        "Bar chart of Ana: 7.5, Luis: 9"
    )
