"""The shipped suite passes, and leaves nothing out."""

from functools import cache
from pathlib import Path

import pytest

import quadsmith
from quadsmith.diagnostics.diagnostic import COMPILE_CODES
from quadsmith.diagnostics.source import Source
from quadsmith.pipeline.compiled import compile_source
from quadsmith.plugins.registry import dialect_from_argument
from quadsmith_conformance.case_files.cases import ERROR_CODES, SHARED_SUITE, SUITE
from quadsmith_conformance.case_files.documents import Document
from quadsmith_conformance.pytest_session.planning import make_plan
from quadsmith_vm.ir.opcodes import Op

DIALECTS = sorted(folder.name for folder in SUITE.iterdir() if folder != SHARED_SUITE)
GUIDE = [str(Path(__file__).parents[2] / "docs/examples" / name) for name in ("pascal", "mocha")]
BECOME_QUADS = {"tiger": {"size", "concat", "not"}}
# These are no operators between scalars, so plain cases cover them.
NOT_IN_TABLES = {
    "chocopy": {"object is object", "shared array + shared array", "str [] int"},
    "tiger": {"not int", "string concat string", "reference = reference", "reference <> reference"},
}
each_dialect = pytest.mark.parametrize("dialect", DIALECTS)


@cache
def cases_of(dialect):
    return make_plan(dialects=[dialect]).cases


@cache
def compiled(dialect):
    """The code of every case that gets as far as running."""
    return [
        compile_source(Source(case.program, case.name), dialect_from_argument(dialect)).code
        for case in cases_of(dialect)
        if case.program and case.error not in COMPILE_CODES
    ]


def test_suite_passes(tk, tmp_path):
    done = tk("conform", *(f"--dialect={name}" for name in DIALECTS), cwd=tmp_path, timeout=1800)
    assert done.returncode == 0, done.stdout + done.stderr


@each_dialect
def test_every_behaviour_has_a_program_or_a_reason(dialect):
    shared = [case for case in cases_of(dialect) if case.shared]
    assert [case.name for case in shared if not (case.program or case.not_applicable)] == []
    # Plugins name a behaviour without its topic.
    assert len({case.name for case in shared}) == len(shared) >= 40


@each_dialect
def test_every_error_code_has_a_behaviour(dialect):
    assert {case.error for case in cases_of(dialect) if case.shared} == {None, *ERROR_CODES}


@each_dialect
def test_every_builtin_has_a_case(dialect):
    called = {
        code.builtins[quad.target].name
        for code in compiled(dialect)
        for quad in code.quads
        if quad.op is Op.CALL
    }
    called |= BECOME_QUADS.get(dialect, set())
    assert {builtin.name for builtin in quadsmith.load_dialect(dialect).library} - called == set()


def test_every_opcode_has_a_case():
    codes = [code for dialect in DIALECTS + GUIDE for code in compiled(dialect)]
    assert [op.name for op in set(Op) - {quad.op for code in codes for quad in code.quads}] == []


@each_dialect
def test_cube_has_exactly_the_cells_and_results_that_the_suite_writes_out(dialect):
    written = {
        name: cell["result"]
        for table in Document(SUITE / dialect / "cube.toml").tables["cube"]
        if table["name"] in ("binary", "unary")
        for name, cell in table["cells"].items()
    }
    actual = {
        " ".join(map(str, [*cell.operands[:-1], cell.symbol, cell.operands[-1]])): str(cell.gives)
        for cell in quadsmith.load_dialect(dialect).cube.cells
    }
    assert {k: v for k, v in actual.items() if k not in NOT_IN_TABLES.get(dialect, ())} == written
