"""The guide's examples on each engine, and the reference against the code."""

import inspect
import re
import textwrap
from pathlib import Path

import pytest

import quadsmith
from quadsmith import plugin, syntax
from quadsmith.plugins.hooks import Hooks
from quadsmith.prepared.prepared_dialect import language_of

DOCS = Path(__file__).parents[2] / "docs"
GUIDE = (DOCS / "plugin-guide.md").read_text(encoding="utf-8")
REFERENCE = (DOCS / "plugin-api.md").read_text(encoding="utf-8")

PROGRAMS = dict(re.findall(r'^```text title="(.*?)"\n(.*?)^```', GUIDE, re.M | re.S))
RUNS = re.findall(
    r"^\$ (?:echo (\S+) \| )?tk run --dialect docs/(\S+) (\S+)\n(.*?)^(?:\$ |```|\.\.\.)",
    GUIDE,
    re.M | re.S,
)

each_engine = pytest.mark.parametrize("engine", ["interp", "native"])


def outcome(example, source, engine, input="", name="p"):
    program = quadsmith.compile(source, quadsmith.load_dialect(DOCS / example), name)
    try:
        return program.run(input, engine=engine).output
    except quadsmith.RunError as error:
        return f"{error.output}{error.diagnostics[0]}\n"


@each_engine
@pytest.mark.parametrize(("input", "example", "file", "shown"), RUNS, ids=[run[2] for run in RUNS])
def test_a_run_in_the_guide(engine, input, example, file, shown):
    assert outcome(example, PROGRAMS[file], engine, input, file) == shown


def test_no_run_in_the_guide_is_missed():
    assert len(RUNS) == GUIDE.count("tk run --dialect") > 0


@pytest.mark.parametrize("example", sorted({run[1] for run in RUNS}))
def test_an_example_has_no_mistake(example):
    language_of(quadsmith.load_dialect(DOCS / example)).verify()


def test_the_guide_quotes_the_examples():
    def squeezed(text):
        return " ".join(text.split())

    files = [f for f in (DOCS / "examples").rglob("*") if f.suffix in (".py", ".peg", ".toml")]
    sources = squeezed(" ".join(file.read_text(encoding="utf-8") for file in files))
    quotes = re.findall(r"^```(?:python|peg|toml)\n(.*?)^```", GUIDE, re.M | re.S)
    assert quotes
    assert [quote for quote in quotes if squeezed(quote) not in sources] == []


@each_engine
@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ("para i desde 2 hasta 1 haz escribe i; fin", ""),
        ("para i desde 1 hasta 2 haz para i desde i hasta i haz escribe i; fin fin", "1 2"),
        ("para i desde 1 hasta 1 haz fin para i desde 5 hasta 9 haz escribe i; sal; fin", "5"),
        ("sea n: entero; n := 2; para i desde 1 hasta n haz n := 9; escribe i; fin", "1 2"),
        ("sea limit: entero; para i desde 1 hasta 1 haz escribe limit; fin", "0"),
        ("función f(): entero escribe 0; devuelve 2; fin según f() caso 1: caso 2: fin", "0"),
        ('SEGÚN "b" CASO "a": escribe 1; CASO "b": escribe 2; FIN', "2"),
        ("repite escribe 1; hasta que VERDADERO;", "1"),
    ],
)
def test_the_statements_that_the_guide_builds(engine, source, printed):
    assert outcome("examples/espanol", source, engine).split() == printed.split()


@each_engine
def test_each_run_has_a_turtle_of_its_own(engine):
    program = quadsmith.compile("forward 1 mark", quadsmith.load_dialect(DOCS / "examples/logo.py"))
    one, other = (program.run(engine=engine).pictures for _ in range(2))
    assert [picture.svg for picture in one] == [picture.svg for picture in other] != []


def test_the_method_that_folds_names(tiny, tiny_with):
    method = re.search(r"```python\n(def NAME.*?)```", REFERENCE, re.S)[1]
    names = {"Token": syntax.Token, "Base": type(tiny.dialect.builder)}
    exec(f"class Folding(Base):\n{textwrap.indent(method, '    ')}", names)
    assert tiny_with(builder=names["Folding"]()).prints("let Año = 1; print AÑO;") == "1"


def public(owner):
    return [name for name in vars(owner) if not name.startswith("_")]


def section(heading):
    return re.search(rf"^#+ {heading}\n(.*?)(?=^## |\Z)", REFERENCE, re.M | re.S)[1]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (REFERENCE, [*plugin.__all__, *syntax.__all__]),
        (section("Plugins"), public(Hooks)),
        (section("Dialect"), [*plugin.Dialect.__match_args__, *public(plugin.Dialect)]),
        (section("Builder"), public(plugin.Builder)),
        (section("Operations"), list(plugin.Op.__members__)),
        (section("Built-ins"), [*plugin.Builtin.__match_args__, *public(plugin.Builtin)]),
        (section("Array"), public(plugin.Array)),
        (section("Console"), public(plugin.Console)),
        (section("ManualLayout"), plugin.ManualLayout._fields),
    ],
    ids=lambda value: value.split()[1] if isinstance(value, str) else "",
)
def test_the_reference_has_every_name(text, names):
    assert [name for name in names if not re.search(rf"`(@|raise )?{name}[`(\[]", text)] == []


def parameters_of(thing):
    if hasattr(thing, "__match_args__"):
        return [(field, hasattr(thing, field)) for field in thing.__match_args__]
    parameters = inspect.signature(thing).parameters.values()
    return [(p.name, p.default is not p.empty) for p in parameters if p.name != "self"]


def test_the_reference_shows_the_signatures_as_they_are():
    things = {name: getattr(module, name) for module in (plugin, syntax) for name in module.__all__}
    for owner in (plugin.Array, plugin.Console):
        things |= {name: getattr(owner, name) for name in public(owner)}
    # Two of the builder's methods are named like functions, which come first on the page.
    shown = dict(reversed(re.findall(r"`(?:raise )?(\w+)\(([^`]*)\)`", REFERENCE)))
    nodes = {n for n, t in things.items() if inspect.isclass(t) and issubclass(t, syntax.Node)}
    assert nodes - {"Node", "Expression", "TypeExpression"} <= shown.keys()
    del shown["ShapeError"]  # A plain exception has no signature.
    for name in (name for name in shown if callable(things.get(name))):
        pieces = [piece.lstrip("*").partition("=") for piece in shown[name].split(", ") if piece]
        assert [(p[0], bool(p[1])) for p in pieces] == parameters_of(things[name]), name
