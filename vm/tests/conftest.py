"""An assembler for quads, so that the VM is tested without a front end.

global int[2,3]? m          a variable; `?` gives it flags
func f int                  a function and its result; the last function is the entry
param int n                 likewise `local`
again: ADD n 1 i1           i1, f1, b1 and t1 are temporaries; `_` is no operand
GOTOF b1 again
GOSUB f n -> i2             with its ERA and PARAMs; likewise CALL
"""

import ast
import io
import re
import shlex
from typing import NamedTuple

import pytest

from quadsmith_vm.engines.execution import ENGINES, execute
from quadsmith_vm.ir.addresses import NOTHING, Address, Kind, Segment
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Function, Program, Quad
from quadsmith_vm.ir.verifier import verify
from quadsmith_vm.limits import Limits
from quadsmith_vm.state.arrays import Array
from quadsmith_vm.state.faults import Trap
from quadsmith_vm.state.machine import Machine

KINDS = {kind.letter: kind for kind in Kind}


class Assembler:
    def __init__(self, text, builtins):
        self.lines = [shlex.split(line, posix=False) for line in re.split("[;\n]", text)]
        self.function_names = [words[1] for words in self.lines if words[:1] == ["func"]]
        self.program = Program([], [], [], [], list(builtins), len(self.function_names) - 1)
        self.names, self.labels, self.function = {}, {}, None

    def assemble(self):
        quads = self.program.quads
        for words in self.lines:
            if words and words[0].endswith(":"):
                self.labels[words.pop(0)[:-1]] = len(quads)
            if words:
                getattr(self, words[0], self.quad)(*words)
        self.end_function()
        quads[:] = [q._replace(target=self.labels[q.target]) if q.op.jumps else q for q in quads]
        return self.program

    def func(self, _, name, result="-"):
        self.end_function()
        self.names = {address.name: address for address in self.program.globals}
        self.function = Function(name, KINDS[result[0]])
        self.function.start = len(self.program.quads)
        self.program.functions.append(self.function)

    def end_function(self):
        if self.function:
            self.program.quads.append(Quad(Op.ENDFUNC))
            self.function.end = len(self.program.quads)

    def declare(self, segment, table, type_name, names):
        shape = tuple(map(int, re.findall(r"\d+", type_name)))
        for name in names:
            self.names[name] = Address(segment, KINDS[type_name[0]], shape=shape, name=name)
            table.append(self.names[name])
            if type_name.endswith("?"):
                self.names[name].track()

    def param(self, _, type_name, *names):
        self.declare(Segment.LOCAL, self.function.parameters, type_name, names)

    def local(self, _, type_name, *names):
        self.declare(Segment.LOCAL, self.function.locals, type_name, names)

    def quad(self, name, *words):
        if name == "global":
            return self.declare(Segment.GLOBAL, self.program.globals, words[0], words[1:])
        op, quads = Op[name], self.program.quads
        if op in (Op.GOSUB, Op.CALL):
            words, result = (words[:-2], words[-1]) if "->" in words else (words, "_")
            known = (
                [h.name for h in self.program.builtins] if op is Op.CALL else self.function_names
            )
            target = known.index(words[0])
            quads += [Quad(Op.ERA, target=target)] if op is Op.GOSUB else []
            quads += [Quad(Op.PARAM, self.operand(word)) for word in words[1:]]
            quads.append(Quad(op, result=self.operand(result), target=target))
        elif op.jumps:
            quads.append(Quad(op, *map(self.operand, words[:-1]), target=words[-1]))
        else:
            quads.append(Quad(op, *map(self.operand, words)))

    def operand(self, word):
        if word == "_":
            return NOTHING
        if word not in self.names and re.fullmatch(r"[ifbt]\d+", word):
            self.declare(Segment.TEMPORARY, self.function.temporaries, word[0], [word])
        if word not in self.names:
            value = float(word) if word.lstrip("-") in ("inf", "nan") else ast.literal_eval(word)
            kind = next(kind for kind in Kind if kind.python_type is type(value))
            self.names[word] = Address(Segment.CONSTANT, kind, value=value)
            self.program.constants.append(self.names[word])
        return self.names[word]


class Outcome(NamedTuple):
    output: str
    globals: dict
    code: str | None = None
    message: str = ""
    quad: int = -1
    call_sites: tuple = ()


def _assemble(text, builtins=()):
    return Assembler(text, builtins).assemble()


def _run_on(engine, text, builtins=(), input="", **limits):
    program, sink = _assemble(text, builtins), io.BytesIO()
    source, stepping = io.BytesIO(input.encode()), engine == "stepping"
    machine = Machine(program, verify(program), Limits(**limits), source, sink, stepping)
    failure = ()
    try:
        execute(machine, "interp", lambda step: None) if stepping else execute(machine, engine)
    except Trap as trap:
        failure = trap.fault.code, trap.fault.message, trap.quad, tuple(trap.call_sites)
    values = {address.name: machine.global_value(address) for address in program.globals}
    values = {name: v.elements() if isinstance(v, Array) else v for name, v in values.items()}
    return Outcome(sink.getvalue().decode(), values, *failure)


def _run(*arguments, **options):
    reference = _run_on("interp", *arguments, **options)
    for engine in sorted(set(ENGINES) - {"interp"}):
        # As text, NaN equals itself and the two zeros differ.
        same = repr(outcome := _run_on(engine, *arguments, **options)) == repr(reference)
        assert same, f"{engine}: {outcome!r:.500}\ninterp: {reference!r:.500}"
    return reference


@pytest.fixture
def assemble():
    return _assemble


@pytest.fixture
def run_on():
    """Runs quads on one engine, or one at a time with "stepping"."""
    return _run_on


@pytest.fixture
def run_quads():
    """Runs quads on every engine, and gives the outcome on which they must agree."""
    return _run
