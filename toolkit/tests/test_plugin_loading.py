"""Finding plugins, and living with those that are broken or clash."""

import os
import sys
import zipfile

import pytest

import quadsmith
from quadsmith.parsing.grammar_cache import cached
from quadsmith.plugins.discovery import CLAIMS, entry_points
from quadsmith.plugins.registry import Registry

DIALECT = """
from quadsmith import syntax
from quadsmith.plugin import Builder, Cube, Dialect, hookimpl

class Trees(Builder):
    def program(self, number):
        return syntax.Module([syntax.Print([number])])

@hookimpl
def quadsmith_dialect():
    return Dialect({!r}, 'program = INT\\nINT = ~"[0-9]+"', Trees(), Cube(), **{!r})
"""

EXTENSION = """
from quadsmith.plugin import builtin, hookimpl

@builtin
def triple(n: int) -> int:
    return 3 * n

@hookimpl
def quadsmith_builtins(dialect):
    return [triple] if dialect == "stat" else None
"""

TRIPLE = "Program P; main() { print(triple(14)); }"


def dialect_source(name="toy", **settings):
    return DIALECT.format(name, settings)


@pytest.fixture(autouse=True)
def forget_modules(tmp_path):
    yield
    for name, module in list(sys.modules.items()):
        if str(vars(module).get("__file__")).startswith(str(tmp_path)):
            del sys.modules[name]


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lays out a package as pip would, in a folder that this process and its children search."""
    site = tmp_path / "site"
    site.mkdir()
    monkeypatch.syspath_prepend(site)
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)

    def write(package, name, source, group="dialects"):
        write_files(
            site,
            {
                f"{package}/__init__.py": source,
                f"{package}-1.0.dist-info/entry_points.txt": (
                    f"[quadsmith.{group}]\n{name} = {package}\n"
                ),
            },
        )

    return write


def write_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def prints_its_number(dialect):
    return quadsmith.compile("7", dialect).run().output == "7\n"


def test_a_plugin_is_found_by_name_alias_and_suffix_in_any_case(install):
    install("a_toy", "toy", dialect_source(aliases=["Play"], suffixes=[".toy"]))
    registry = Registry()
    assert "toy" in registry.names
    assert "a_toy" not in sys.modules
    toy = registry.by_name("toy")
    assert prints_its_number(toy)
    assert registry.by_name("TOY") is registry.by_name("play") is registry.by_suffix("A.TOY") is toy
    assert registry.problems == []


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("raise RuntimeError('no licence')", "__init__.py:1: RuntimeError: no licence"),
        ("import sys; sys.exit()", "SystemExit"),
        ("def broken(:", "SyntaxError"),
        ("", "it has no hook `quadsmith_dialect`"),
        (EXTENSION, "the group `quadsmith.extensions`"),
        ("from quadsmith.plugin import require_api; require_api(3)", "upgrade Quadsmith"),
        (dialect_source("other"), "is named `other`, unlike its entry point"),
    ],
)
def test_a_broken_plugin_is_named_and_the_others_work(install, source, words):
    install("a_broken", "broken", source)
    install("b_toy", "toy", dialect_source(suffixes=[".toy"]))
    registry = Registry()
    assert registry.by_name("stat").name == "stat"
    assert registry.problems == []
    assert prints_its_number(registry.by_suffix("a.toy"))
    with pytest.raises(quadsmith.PluginError) as caught:
        registry.by_name("broken")
    assert registry.problems == [str(caught.value)]
    assert "the plugin `broken` of the package a_broken cannot be used" in str(caught.value)
    assert words in str(caught.value)


@pytest.mark.parametrize("name", ["stat", "Stat", "bistat"])
def test_a_plugin_cannot_take_a_shipped_name(install, name):
    install("a_rival", name, dialect_source(name))
    registry = Registry()
    assert registry.by_name(name).suffixes == [".bs"]
    assert [d.name for d in registry.working() if "stat" in d.name.lower()] == ["stat"]
    [problem] = registry.problems
    assert problem.startswith(
        f"the plugin `{name}` of the package a_rival cannot be used: its name"
    )


def test_the_claims_in_our_metadata_are_those_of_the_shipped_dialects():
    points = [point for point in entry_points() if point.distribution == "quadsmith"]
    shipped = [quadsmith.load_dialect(point.name) for point in points if point.group != CLAIMS]
    claimed = {word: d.name for d in shipped for word in (*d.aliases, *d.suffixes)}
    assert {point.name: point.target for point in points if point.group == CLAIMS} == claimed


@pytest.mark.parametrize(
    ("method", "word", "name"),
    [("by_name", "toy", "toy"), ("by_suffix", "a.toy", "toy"), ("by_suffix", "a.duck", "tensor")],
)
def test_finding_one_dialect_loads_no_other(install, method, word, name):
    install("a_toy", "toy", dialect_source(suffixes=[".toy"]))
    registry = Registry()
    assert getattr(registry, method)(word).name == name
    assert list(registry._dialects) == [name]


def test_of_two_plugins_with_one_name_the_first_package_keeps_it(install):
    install("second", "toy", dialect_source(description="second"))
    install("first", "toy", dialect_source(description="first"))
    registry = Registry()
    assert registry.by_name("toy").description == "first"
    [problem] = registry.problems
    assert (
        "package second cannot be used: its name is taken by `toy` of the package first" in problem
    )


def test_a_taken_alias_or_suffix_is_reported_and_the_plugin_still_works(install):
    install("a_toy", "toy", dialect_source(aliases=["Bistat", "game"], suffixes=[".BS"]))
    install("b_game", "game", dialect_source("game"))
    registry = Registry()
    assert {"toy", "game"} <= {dialect.name for dialect in registry.working()}
    assert registry.by_name("bistat").name == registry.by_suffix("a.bs").name == "stat"
    assert registry.by_name("game").name == "game"
    assert [problem.partition(": ")[2] for problem in registry.problems] == [
        "`Bistat` is taken by `stat`",
        "`game` is taken by `game`",
        "`.BS` is taken by `stat`",
    ]


def test_the_command_lists_a_broken_plugin_and_runs_the_others(install, tk, tmp_path):
    install("a_broken", "broken", "1 / 0")
    listing = tk("dialects")
    assert listing.returncode == 0
    assert "broken: see the warning" in listing.stdout
    assert listing.stderr.startswith("tk: warning: the plugin `broken` of the package a_broken")
    assert listing.stderr.count("\n") == 1
    (tmp_path / "a.bs").write_text("Program P; main() { print(1); }")
    done = tk("run", tmp_path / "a.bs")
    assert (done.stdout, done.stderr) == ("1\n", "")


@pytest.mark.parametrize("engine", ["interp", "native"])
def test_an_extension_adds_to_the_dialects_that_it_chooses(install, engine):
    install("a_triple", "triple", EXTENSION, "extensions")
    registry = Registry()
    assert quadsmith.compile(TRIPLE, registry.by_name("stat")).run(engine=engine).output == "42\n"
    assert "triple" not in [builtin.name for builtin in registry.by_name("tensor").library]
    assert "triple" not in registry.names


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("@builtin\n", "1 / 0\n", "ZeroDivisionError"),
        ("@builtin\n", "", "a list of functions with `@builtin`"),
        ("[triple]", "triple", "a list of functions with `@builtin`"),
        ("[triple]", "[triple, triple.using(name='sqrt')]", "has a built-in `sqrt` already"),
        ("n: int", "n", "needs a type annotation"),
        ("@hookimpl\n", "", "needs the decorator"),
    ],
)
def test_a_faulty_extension_is_named_and_adds_nothing(install, old, new, words):
    install("a_faulty", "faulty", EXTENSION.replace(old, new), "extensions")
    registry = Registry()
    errors = quadsmith.check(TRIPLE, registry.by_name("stat"))
    assert [error.code for error in errors] == ["undeclared-name"]
    [problem] = registry.problems
    assert "the plugin `faulty` of the package a_faulty" in problem
    assert words in problem


@pytest.mark.parametrize(
    ("file", "path"),
    [
        ("toy.py", "toy.py"),
        ("my-toy.v2.py", "my-toy.v2.py"),
        ("toy/__init__.py", "toy"),
        ("project/toy.py", "project"),
        ("project/toy/__init__.py", "project"),
        ("a [b] ñ/src/toy/__init__.py", "a [b] ñ"),
    ],
)
def test_a_path_needs_no_install(tmp_path, file, path):
    write_files(tmp_path, {file: dialect_source()})
    search_path = sys.path.copy()
    assert prints_its_number(Registry().by_path(str(tmp_path / path)))
    assert sys.path == search_path


@pytest.mark.parametrize(
    ("files", "path"),
    [
        ({"toy.py": "from toy_parts import *", "toy_parts.py": dialect_source()}, "toy.py"),
        ({"toy/__init__.py": "from .parts import *", "toy/parts.py": dialect_source()}, "toy"),
        ({"toy/__init__.py": "from toy.parts import *", "toy/parts.py": dialect_source()}, "toy"),
        (
            {
                "family/__init__.py": "",
                "family/parts.py": dialect_source(),
                "family/toy/__init__.py": "from ..parts import quadsmith_dialect",
            },
            "family/toy",
        ),
    ],
)
def test_a_plugin_at_a_path_can_import_its_parts(tmp_path, files, path):
    write_files(tmp_path, files)
    assert prints_its_number(Registry().by_path(str(tmp_path / path)))


@pytest.mark.parametrize("name", ["json", "tabnanny", "numpy", "quadsmith"])
def test_a_plugin_at_a_path_hides_no_module(tmp_path, name):
    write_files(tmp_path, {f"{name}.py": dialect_source()})
    assert prints_its_number(Registry().by_path(str(tmp_path / f"{name}.py")))
    assert not hasattr(__import__(name), "quadsmith_dialect")


def test_a_path_gives_the_edited_plugin_and_not_its_installed_copy(install, tmp_path):
    top = "from toy.parts import quadsmith_dialect"
    install("toy", "toy", top)
    write_files(
        tmp_path,
        {
            "site/toy/parts.py": dialect_source(description="installed"),
            "work/toy/__init__.py": top,
            "work/toy/parts.py": dialect_source(description="edited"),
        },
    )
    assert Registry().by_path(str(tmp_path / "work")).description == "edited"


@pytest.mark.parametrize(
    ("files", "path", "words"),
    [
        ({}, "nowhere", "no such file or folder"),
        ({"a/b.py": "import quadsmith_dialects"}, "a", "no module there has `quadsmith_dialect`"),
        ({"a/b.py": dialect_source(), "a/c.py": dialect_source()}, "a", "holds several plugins"),
        ({"grammar.peg": ""}, "grammar.peg", "a plugin is a Python file"),
    ],
)
def test_a_path_without_one_plugin(tmp_path, files, path, words):
    write_files(tmp_path, files)
    with pytest.raises(quadsmith.PluginError, match=words):
        Registry().by_path(str(tmp_path / path))


def test_a_name_is_never_taken_for_a_path(tmp_path):
    write_files(tmp_path, {"toy.py": dialect_source()})
    with pytest.raises(quadsmith.PluginError, match="there is no dialect named"):
        quadsmith.load_dialect(str(tmp_path / "toy.py"))


@pytest.mark.parametrize(
    ("name", "metadata"), [("toy.zip", "zipped-1.dist-info"), ("zipped-1.egg", "EGG-INFO")]
)
def test_a_plugin_may_lie_in_a_zip_or_an_egg(tmp_path, monkeypatch, name, metadata):
    with zipfile.ZipFile(tmp_path / name, "w") as archive:
        archive.writestr("zipped.py", dialect_source())
        archive.writestr(f"{metadata}/PKG-INFO", "Name: zipped\nVersion: 1\n")
        archive.writestr(f"{metadata}/entry_points.txt", "[quadsmith.dialects]\ntoy = zipped\n")
    monkeypatch.syspath_prepend(tmp_path / name)
    assert prints_its_number(Registry().by_name("toy"))
    assert Registry().problems == []


def test_a_comment_among_the_entry_points_is_no_dialect(install):
    install("a_toy", "# old = gone\n; older = gone\ntoy", dialect_source())
    assert [point.name for point in entry_points() if point.distribution == "a_toy"] == ["toy"]


def test_a_kept_grammar_is_used_only_while_it_is_sound(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.dont_write_bytecode", False)
    path = str(tmp_path / "grammar.peg")
    assert [cached(path, text, lambda n=n: n) for n, text in enumerate("aab")] == [0, 0, 2]
    (entry,) = (tmp_path / "__pycache__").iterdir()
    entry.write_bytes(entry.read_bytes()[:-2])
    assert cached(path, "b", lambda: 3) == 3
