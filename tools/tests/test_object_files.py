import json
import os
import random
from pathlib import Path

import pytest

import quadsmith
from quadsmith.diagnostics.source import Source
from quadsmith.pipeline.compiled import compile_source
from quadsmith.pipeline.listing import Listing
from quadsmith.pipeline.object_files import load, save
from quadsmith_vm.ir.object_file import seal, unseal
from quadsmith_vm.ir.verifier import InvalidProgram

from ..fuzz.corpus import suite_programs
from ..fuzz.damage import damaged
from ..fuzz.targets import try_object

SAMPLE = Path(__file__).parent / "samples" / "version-1.tkq"
PLUGIN = Path(__file__).parents[2] / "docs" / "examples" / "calculator.py"
PROGRAM = 'Program P;\nvar int n;\nmain() {\n  read(n);\n  print("é", 6 / n);\n}\n'
DIALECTS = ["stat", "tensor", "text", "giga", "maurco", "sysy", "chocopy", "tiger"]


@pytest.fixture
def source(tmp_path):
    (tmp_path / "p.bs").write_text(PROGRAM, encoding="utf-8")
    return tmp_path / "p.bs"


@pytest.fixture(scope="module", params=DIALECTS)
def compiled_suite(request):
    dialect = quadsmith.load_dialect(request.param)
    return [compile_source(Source(text), dialect) for text in suite_programs(dialect.name)]


def test_it_runs_without_the_source_and_locates_errors(tk, source):
    assert tk("build", source).returncode == 0
    source.unlink()
    assert tk("run", source.with_suffix(".tkq"), input="2").stdout == "é 3\n"
    failed = tk("run", source.with_suffix(".tkq"), input="0")
    assert failed.returncode == 1
    assert failed.stderr.startswith("p.bs:5:16: error[division-by-zero]")
    assert 'print("é", 6 / n);' in failed.stderr


@pytest.mark.parametrize("engine", ["interp", "native"])
def test_a_file_of_version_1_still_runs(tk, engine):
    done = tk("run", "--engine", engine, SAMPLE)
    assert done.stdout == "año [0 2.5 0] 5 true\n"
    assert done.stderr.startswith("version-1.bs:9:12: error[index-out-of-range]")


@pytest.mark.parametrize("engine", ["interp", "native"])
def test_a_file_of_version_2_still_runs(tk, engine):
    done = tk("run", "--engine", engine, SAMPLE.with_name("version-2.tkq"))
    assert done.stdout == "b 3\n7\n"
    assert done.stderr.startswith("version-2.choco:22:7: error[nil-reference]")


def test_the_bytes_depend_on_the_program_alone(tk, source, tmp_path):
    tk("build", source, "-o", tmp_path / "a", env=os.environ | {"PYTHONHASHSEED": "1"})
    source.write_bytes(PROGRAM.replace("\n", "\r\n").encode("utf-16"))
    tk("build", "p.bs", "-o", "b", cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": "2"})
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert tk("run", tmp_path / "a", input="3").stdout == "é 2\n"


def test_a_failed_build_keeps_the_old_file(tk, source, tmp_path):
    resource = pytest.importorskip("resource")
    (tmp_path / "p.tkq").write_text("old")
    done = tk(
        "build", source, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99))
    )
    assert done.returncode == 2
    source.write_text("Program;")
    assert tk("build", source).returncode == 3
    assert (tmp_path / "p.tkq").read_text() == "old"
    assert sorted(os.listdir(tmp_path)) == ["p.bs", "p.tkq"]


@pytest.mark.parametrize(
    ("output", "problem"),
    [("p.bs", "it is the program itself"), (".", "it is a folder"), ("no/p.tkq", "No such file")],
)
def test_a_bad_output_path_is_refused(tk, source, output, problem):
    done = tk("build", source, "-o", output, cwd=source.parent)
    assert done.returncode == 2
    assert done.stderr.startswith(f"tk: cannot write {output}: {problem}")
    assert source.read_text(encoding="utf-8") == PROGRAM


def test_a_plugin_at_a_path_must_be_given_again(tk, tmp_path):
    (tmp_path / "empty").write_text("")
    assert tk("build", "--dialect", PLUGIN, "empty", cwd=tmp_path).returncode == 0
    assert tk("run", "--dialect", PLUGIN, tmp_path / "empty.tkq").returncode == 0
    assert "--dialect PATH" in tk("run", tmp_path / "empty.tkq").stderr
    assert "not `stat`" in tk("run", "--dialect", "stat", tmp_path / "empty.tkq").stderr


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        (lambda data: b"", "does not begin with the header"),
        (lambda data: data[:-40], "edited or cut off"),
        (lambda data: data.replace(b"2.0", b"3.0"), "edited or cut off"),
        (lambda data: data.replace(b" 1 ", b" 3 ", 1), "has version 3"),
    ],
)
def test_a_damaged_file_is_refused_with_status_2(tk, tmp_path, change, problem):
    (tmp_path / "p.tkq").write_bytes(change(SAMPLE.read_bytes()))
    done = tk("run", tmp_path / "p.tkq")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert problem in done.stderr


def test_every_cut_and_every_changed_byte_is_refused():
    data = SAMPLE.read_bytes()
    for at, byte in enumerate(data):
        for edited in data[:at], data[:at] + bytes([byte ^ 1]) + data[at + 1 :]:
            with pytest.raises(InvalidProgram):
                load(edited)


def test_crlf_is_no_damage():
    assert load(SAMPLE.read_bytes().replace(b"\n", b"\r\n")).source.name == "version-1.bs"


@pytest.mark.parametrize(
    ("path", "value", "problem"),
    [
        (["dialect"], str(PLUGIN), "is not installed"),
        (["builtins", 0, 0], "os.system", "has no built-in"),
        (["globals", 0, 3], [1], "unchecked offset"),
        (["globals", 0, 3], [2**14, 2**14], "impossible shape"),
        (["globals", 0, 2], "\x1b[2J", "control character"),
        (["constants", 0, 2], [], "constant is malformed"),
        (["source"], "\ud800", "is malformed"),
        (["quads", 0, 0], "__class__", "there is no op"),
        (["quads", 0, 1], -1, "no variable or constant"),
        (["quads", 0, 5], [0, 10**6], "outside the source"),
        (["entry"], 9, "no entry function"),
    ],
)
def test_an_edit_under_a_right_checksum_is_refused(path, value, problem):
    holder = document = json.loads(unseal(SAMPLE.read_bytes())[0])
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    with pytest.raises(InvalidProgram, match=problem):
        load(seal(json.dumps(document).encode(), 1))


@pytest.mark.parametrize("body", [b"[" * 100_000, b"9" * 5000, b"\xff", b"[]", b"{}"], ids=len)
def test_a_body_that_is_no_program_is_refused(body):
    with pytest.raises(InvalidProgram, match="its body"):
        load(seal(body))


def test_nothing_is_lost_on_the_way(compiled_suite):
    def built_ins(compiled):
        return [(h.key, h.signature, h.fill, h.native, h.context) for h in compiled.code.builtins]

    for compiled in compiled_suite:
        loaded = load(save(compiled))
        assert Listing(loaded).to_json() == Listing(compiled).to_json()
        assert built_ins(loaded) == built_ins(compiled)


def test_seeded_mutations_are_refused_or_run_alike_on_both_engines(compiled_suite):
    chance = random.Random(1)
    files = [save(compiled) for compiled in compiled_suite if len(compiled.code.quads) < 100]
    loaded = [try_object(damaged(chance.choice(files), chance)) for _ in range(200)]
    assert 20 < sum(loaded) < 180


@pytest.mark.parametrize("text", ["", "\n\n", "# a comment", "# a comment\n"])
def test_a_source_without_tokens_loads_where_line_ends_are_tokens(text):
    saved = save(compile_source(Source(text), quadsmith.load_dialect("chocopy")))
    assert save(load(saved)) == saved
