"""Generated programs must end alike on `interp`, `native`, `auto` and an independent evaluator.

QUADSMITH_PROGRAMS sets the number of programs for each dialect, and QUADSMITH_SEED the seed.
"""

import os
from contextlib import contextmanager

import pytest
from hypothesis import HealthCheck, Phase, given, note, reject, seed, settings
from hypothesis import strategies as st

import quadsmith
from quadsmith_conformance.generating.programs import programs
from quadsmith_conformance.neutral.writer import write
from quadsmith_vm.engines import auto
from quadsmith_vm.engines import execution as engines
from quadsmith_vm.engines.execution import native_available
from quadsmith_vm.engines.interp.control import Control
from quadsmith_vm.ir.flow import DEPTH

from .generated.evaluator import TooLong, ending, evaluate
from .generated.languages import LANGUAGES
from .generated.sweeps import sweeps

PROGRAMS = int(os.environ.get("QUADSMITH_PROGRAMS", 20))
SEED = int(os.environ.get("QUADSMITH_SEED", 1))
SHRINKS = "QUADSMITH_PROGRAMS" not in os.environ
BUDGET = 20_000
CHANGES = 2
MOST_BLOCKS = 10 * BUDGET

pytestmark = [
    pytest.mark.skipif(not native_available(), reason="the native engine is not available"),
    pytest.mark.parametrize("language", LANGUAGES, ids=lambda language: language.name),
]


def examples(count):
    options = settings(
        max_examples=count,
        report_multiple_bugs=False,
        deadline=None,
        database=None,
        phases=[Phase.generate, Phase.shrink] if SHRINKS else [Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    return lambda test: seed(SEED)(options(test))


@contextmanager
def hasty_auto(blocks, changes):
    """Make `auto` change over in a short run, and list in `changes` each place where it does.

    Only the choice of the moment is replaced, which otherwise goes by the clock: here it is the
    first loop or call that begins after that many blocks.
    """

    def choose(tiering):
        dispatcher, machine = tiering._dispatcher, tiering._machine
        assert list(tiering._compiled) == changes
        dispatcher.run(blocks)
        for _ in range(MOST_BLOCKS):
            pc = dispatcher.pc
            if len(changes) < CHANGES and pc not in changes and pc < len(machine.program.quads):
                flow = machine.flow(machine.program.function_at(pc))
                if pc in flow.loops or (pc == flow.function.start and dispatcher.frame[DEPTH]):
                    changes.append(pc)
                    return tiering._region_at(pc, pc in flow.loops)
            dispatcher.run(1)
        raise AssertionError(f"`auto` makes no progress at quad {pc}, after changes at {changes}")

    def hand_out_fewest_passes(control, _quads):
        # A recursive function uses one up as it is entered, and its loops need another.
        control._block.add(f"passes = repeat(None, {2 if control._is_recursion else 1})")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engines, "_FIRST_SLICE", 0)
        # The interpreter would finish a short loop without a pause in which to change over.
        patch.setattr(Control, "_hand_out_passes", hand_out_fewest_passes)
        patch.setattr(auto.Tiering, "_interpret", choose)
        yield


@pytest.fixture(autouse=True)
def wholly_native(monkeypatch):
    """`native` would interpret the cold parts of the largest programs."""
    monkeypatch.setattr(engines, "EAGER_QUADS", 10**9)


def run(program, tree, engine, **limits):
    """How the run ends, and the whole text of its output and its error."""
    text = "".join(f"{line}\n" for line in tree.input)
    try:
        result = program.run(text, engine=engine, limits=quadsmith.Limits(**limits))
    except quadsmith.RunError as error:
        first = error.diagnostics[0]
        return ending(
            tree, error.output, (first.code, first.line), error.globals
        ), error.output + first.render()
    return ending(tree, result.output, None, result.globals), result.output


def prepare(tree, language):
    written = write(tree, language.book)
    note(f"{written.text}\ninput: {tree.input[:4]}, {len(tree.input)} lines")
    try:
        program = quadsmith.compile(written.text, language.book.dialect)
        return program, evaluate(tree, language, written.lines, BUDGET)
    except TooLong:
        reject()


def test_engines_agree_with_the_evaluator(language, record_property, monkeypatch):
    changed_over, errors = [], []

    def check(tree, blocks):
        program, expected = prepare(tree, language)
        reference = run(program, tree, "interp")
        assert reference[0] == expected
        # Every other program collects at each allocation, which finds a root that is forgotten.
        monkeypatch.setenv("QUADSMITH_COLLECT_ALWAYS", str(len(errors) % 2))
        assert run(program, tree, "native") == reference
        changes = []
        # A short program may be over before that many blocks, so it gets a try with none.
        for delay in (blocks, 0):
            if not changes:
                with hasty_auto(delay, changes):
                    assert run(program, tree, "auto") == reference
        changed_over.append(bool(changes))
        errors.append(expected.error is not None)

    # Hypothesis varies what it has drawn, so in one run a single kind could crowd out the other.
    for kind in (programs(language.book, errors=True), sweeps(language.book)):
        draws = given(kind, st.sampled_from([0, 1, 2, 5, 9]))
        examples(PROGRAMS // 2)(draws(check))()
    record_property("programs", len(errors))
    record_property("changed over", sum(changed_over))
    record_property("ended in an error", sum(errors))
    assert sum(changed_over) >= len(changed_over) / 10
    assert sum(errors) < len(errors) * 0.7


def test_engines_run_out_of_steps_at_the_same_place(language):
    @examples(max(PROGRAMS // 20, 5))
    @given(programs(language.book, errors=True) | sweeps(language.book), st.integers(1, 300))
    def check(tree, steps):
        program, _ = prepare(tree, language)
        reference = run(program, tree, "interp", max_steps=steps)
        assert run(program, tree, "native", max_steps=steps) == reference
        with hasty_auto(2, []):
            assert run(program, tree, "auto", max_steps=steps) == reference

    check()
