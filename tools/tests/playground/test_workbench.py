"""`tk playground --dialect FOLDER` follows a plugin as its author works on it."""

from playwright.sync_api import expect


def test_saved_changes_and_mistakes_reach_the_page(tk, serve, visit, tmp_path):
    assert tk("new-dialect", "mini", cwd=tmp_path).returncode == 0
    (grammar,) = (tmp_path / "mini").rglob("*.peg")
    original = grammar.read_text()
    with serve("--dialect", str(tmp_path / "mini")) as server:
        it = visit(server, "mini")
        it.write("say 6 * 7;")
        expect(it.page.locator(".verdict")).to_contain_text("Line 1")

        grammar.write_text(original.replace('"print"', '"say"'))
        expect(it.page.get_by_text("No errors")).to_be_visible()
        expect(it.editor.locator(".tok-keyword")).to_have_text("say")
        it.run()
        expect(it.output).to_have_text("42\n")

        mistake = it.page.get_by_label("Mistake in the plugin")
        grammar.write_text(original.replace('"print"', "no_such_rule"))
        expect(mistake).to_contain_text("no_such_rule")
        grammar.write_text(original)
        expect(mistake).to_have_count(0)
        expect(it.editor).to_have_text("say 6 * 7;")

        for route in ("check", "stages", "run", "trace"):
            assert server.post(route, dialect=str(tmp_path / "mini"), source="")[0] == 404


def test_a_path_that_is_not_there(tk, tmp_path):
    done = tk("playground", "--dialect", tmp_path / "missing")
    assert done.returncode == 2
    assert "missing" in done.stderr
