"""Every stage beside the source, in a real browser."""

import pytest
from playwright.sync_api import expect

LOOP = "module m { int n = 5; main { read(n);\nwhile (n > 0) { n = n - 42; }\nprint(n * 77);\n} }"


@pytest.fixture
def it(visit, server):
    it = visit(server, "giga")
    it.write(LOOP)
    it.button("Stages").click()
    return it


def stage(it, name):
    it.page.get_by_role("tab", name=name).click()
    return it.region("Front end" if name in ("Tokens", "Tree", "Symbols") else "Back end")


def test_each_stage_follows_the_source(it):
    shown = {
        "Tokens": "2:25number42",
        "Tree": "Loop",
        "Symbols": "nglobal variableint1000",
        "Quads": "n @1000",
        "Graph": "GOTOF",
        "LLVM": "define ",
        "Assembly": "77",
    }
    for name, text in shown.items():
        expect(stage(it, name)).to_contain_text(text)
    it.write(LOOP.replace("77", "1234"))
    for name in ("Assembly", "Tokens", "Quads"):
        expect(stage(it, name)).to_contain_text("1234")


def test_pointing_at_the_source_lights_the_stages_and_back(it):
    expect(stage(it, "Quads")).to_contain_text("77")
    it.editor.get_by_text("77").hover()
    expect(it.page.locator(".tree .lit")).to_contain_text("77")
    expect(it.page.locator(".quad-rows .lit .tok-keyword")).to_have_text(["*", "WRITE", "NEWLINE"])
    graph = stage(it, "Graph")
    it.editor.get_by_text("42").hover()
    expect(graph.locator(".lit")).to_contain_text("- n, 42")
    graph.locator(".row", has_text="> n, 0").hover()
    expect(it.editor.locator(".lit-span")).to_have_text("n > 0")


def test_an_error_leaves_the_stages_before_it(it):
    it.write(LOOP.replace("77", "nope"))
    expect(stage(it, "Tree")).to_contain_text("nope")
    expect(stage(it, "Quads")).to_contain_text("errors keep it from this stage")


@pytest.mark.parametrize("dialect", ["tally", "text", "tensor", "sysy", "chocopy", "tiger"])
def test_every_dialect_has_every_stage(server, dialect):
    source = server.get(f"dialects/{dialect}")[1]["examples"][0]["source"]
    front = server.run(dialect, source, "stages")
    assert all(front[name] for name in ("tokens", "tree", "quads", "functions"))
    assert "define " in server.run(dialect, source, "stages", machine_code=True)["llvm"]
