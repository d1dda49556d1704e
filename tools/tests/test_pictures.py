"""Pictures, from the command, from Python and in a notebook."""

import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import nbclient
import nbformat
import pytest

import quadsmith
from quadsmith.plugin import Console, builtin
from quadsmith.record import replaced
from quadsmith_dialects.libraries.turtle import TURTLE

NOTEBOOK = Path(__file__).parents[2] / "docs/examples/tour.ipynb"
LABEL = "<b>$x$ & 点</b>"
CHARTS = "scatter(column(0), column(1)); histogram(column(1), 2); plot(sort(column(0)));"


def stat(body, *library):
    dialect = quadsmith.load_dialect("stat")
    dialect = replaced(dialect, library=[*dialect.library, *library]) if library else dialect
    return quadsmith.compile(f"Program P; var int i; main() {{ {body} }}", dialect)


def found(svg, tag):
    return list(ElementTree.fromstring(svg).iterfind(f".//{{*}}{tag}"))


def test_the_command_saves_charts_whose_labels_are_text(tk, tmp_path):
    (tmp_path / "p.bs").write_text(f"Program P; main() {{ {CHARTS} print(1 / 0); }}")
    table = f"hours,{LABEL}\n2,5\n1,\n3,7\n"
    done = tk("run", "--pictures", "a/b", "p.bs", input=table, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, tk("run", tmp_path / "p.bs", input=table).stdout)
    labels = {
        file.name: {text.text for text in found(file.read_bytes(), "text")}
        for file in (tmp_path / "a/b").iterdir()
    }
    assert labels.keys() == {"1-scatter.svg", "2-histogram.svg", "3-plot.svg"}
    assert labels["1-scatter.svg"] > {"hours", LABEL}
    assert labels["2-histogram.svg"] > {LABEL, "count"}
    assert labels["3-plot.svg"] > {"index", "value"}
    refused = tk("run", "--pictures", "p.bs", "p.bs", cwd=tmp_path)
    assert (refused.returncode, "it is a file" in refused.stderr) == (2, True)


def test_the_plotting_library_loads_only_for_a_look():
    script = """import quadsmith, sys
source = "Program P; var int[2] a; main() { plot(a); }"
(picture,) = quadsmith.compile(source, "stat").run().pictures
print("matplotlib" in sys.modules, "<svg" in picture.svg, "matplotlib" in sys.modules)"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False True True\n"


def test_a_picture_of_many_values_stays_small():
    table = "".join(f"{n % 1000 / 100},{n * 7 % 300 / 100}\n" for n in range(30_000))
    pictures = stat("scatter(column(0), column(1)); plot(column(1));").run(table).pictures
    assert len(found(pictures[0].svg, "use")) < 3_100
    assert len(pictures[1].svg) < 100_000


@pytest.mark.parametrize("engine", ["interp", "native"])
def test_the_turtle_draws_when_the_run_ends(engine):
    walk = 'forward(2); right(90); color("red"); back(1.0); penUp(); left(90); back(2); penDown();'
    (picture,) = stat(f"{walk} forward(1);", *TURTLE).run(engine=engine).pictures
    assert [(it.get("stroke"), it.get("points")) for it in found(picture.svg, "polyline")] == [
        ("black", "240.00,480.00 240.00,0.00"),
        ("red", "240.00,0.00 0.00,0.00"),
        ("red", "0.00,480.00 0.00,240.00"),
    ]


@pytest.mark.parametrize("wrong", ['color("<x>")', "forward(1.0 / 0)", "left(0.0 / 0)"])
def test_a_failed_run_keeps_its_picture(wrong):
    with pytest.raises(quadsmith.RunError, match="bad-value") as caught:
        stat(f"forward(1); {wrong};", *TURTLE).run()
    assert len(found(caught.value.pictures[0].svg, "polyline")) == 1


def test_a_run_keeps_a_hundred_pictures_and_a_faulty_one_names_its_line():
    @builtin
    def sketch(console: Console) -> None:
        console.show("sketch", lambda: 1 / 0)

    pictures = stat("while (i < 200) { sketch(); i = i + 1; }", sketch).run().pictures
    assert len(pictures) == 100
    with pytest.raises(quadsmith.PluginError, match=r"test_pictures.py:\d+: ZeroDivisionError"):
        assert pictures[0].svg


def test_a_program_gives_its_quads_as_data_and_as_a_table():
    program = stat('print("<b>");')
    assert [quad["op"] for quad in program.quads] == ["WRITE", "NEWLINE", "ENDFUNC"]
    cells = [cell.text for cell in ElementTree.fromstring(program._repr_html_()).iter("td")]
    assert cells[:4] == ["main", "0", "WRITE", '"<b>"']


def test_the_example_notebook_runs_in_a_real_kernel(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    wrong = ["%%tk nonesuch\n1", "%%tk tiger --input 7\nprint(getchar())", "%%tk tiger\n1 +"]
    notebook.cells += map(nbformat.v4.new_code_cell, wrong)
    nbclient.NotebookClient(notebook, timeout=120).execute()

    def shown(cell):
        return "".join(out.get("text") or " ".join(out["data"]) for out in cell.outputs)

    _, _, fit, quads, error, _, own, unknown, given, syntax = (
        shown(cell) for cell in notebook.cells if cell.cell_type == "code"
    )
    assert "line: [2 5]" in fit and "image/svg+xml" in fit
    assert "text/html" in quads and quads.endswith("120")
    assert "cell:4:" in error and "division-by-zero" in error
    assert (own, given) == ("7\n", "7")
    assert "no dialect named `nonesuch`" in unknown and "cell:2:4: error[syntax]" in syntax
