"""An assembler for quads, so that the VM is tested without a front end.

global int[2,3]? m          a variable; `?` gives it flags
func f int                  a function and its result; the last function is the entry
param int n                 likewise `local`
again: ADD n 1 i1           i1, f1, b1 and t1 are temporaries; `_` is no operand
GOTOF b1 again
GOSUB f n -> i2             with its ERA and PARAMs; likewise CALL and DISPATCH
ADD n 1:i32 x               a constant of another kind than the usual; `nil` is nil
record B:A int:x A:next     a type with a parent and fields; likewise `array` and `box`
methods B f g               its method table
temp B b                    a temporary of any type
func g int f                a function nested in f
param &int[0,3] rows        by reference; `GOSUB g &n &m+3#6 &b.x` passes such references
FIELD b _ i1 #x             after `#`: a field, a type or a number as the target
"""

import ast
import io
import re
import shlex
from typing import NamedTuple

import pytest

from quadsmith_vm.engines.execution import ENGINES, execute
from quadsmith_vm.ir.addresses import NOTHING, Address, Kind, Segment
from quadsmith_vm.ir.heap_types import Field, Form, HeapType
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Function, Program, Quad
from quadsmith_vm.ir.text_placement import place_text
from quadsmith_vm.ir.verifier import verify
from quadsmith_vm.limits import Limits
from quadsmith_vm.state.arrays import Array
from quadsmith_vm.state.faults import Trap
from quadsmith_vm.state.heap.views import Instance
from quadsmith_vm.state.machine import Machine

KINDS = {
    "int": Kind.INT, "i32": Kind.INT32, "w32": Kind.WRAPPING_INT32, "w64": Kind.WRAPPING_INT,
    "float": Kind.FLOAT, "f32": Kind.FLOAT32, "bool": Kind.BOOL, "text": Kind.TEXT,
    "char": Kind.CHAR, "object": Kind.REFERENCE, "foreign": Kind.FOREIGN, "-": Kind.VOID,
    "i": Kind.INT, "f": Kind.FLOAT, "b": Kind.BOOL, "t": Kind.TEXT,
}  # fmt: skip
CONSTANT_KINDS = {int: Kind.INT, float: Kind.FLOAT, bool: Kind.BOOL, str: Kind.TEXT}


class Assembler:
    def __init__(self, text, builtins):
        self.lines = [shlex.split(line, posix=False) for line in re.split("[;\n]", text)]
        self.function_names = [words[1] for words in self.lines if words[:1] == ["func"]]
        forms = {form.value: form for form in Form}
        declared = [(w[1].split(":")[0], forms[w[0]]) for w in self.lines if w and w[0] in forms]
        self.types = {name: HeapType(name, form) for name, form in declared}
        entry, types = len(self.function_names) - 1, list(self.types.values())
        self.program = Program([], [], [], [], list(builtins), entry, types)
        self.names, self.labels, self.function, self.functions = {}, {}, None, {}
        for words in self.lines:
            if words[:1] == ["func"]:
                self.functions[words[1]] = Function(words[1], Kind.VOID)

    def assemble(self):
        quads = self.program.quads
        for words in self.lines:
            if words and words[0].endswith(":"):
                self.labels[words.pop(0)[:-1]] = len(quads)
            if words:
                getattr(self, words[0], self.quad)(*words)
        self.end_function()
        quads[:] = [q._replace(target=self.labels[q.target]) if q.op.jumps else q for q in quads]
        place_text(self.program)
        return self.program

    def kind_of(self, name):
        return KINDS.get(name, Kind.REFERENCE), self.types.get(name)

    def record(self, _, name, *fields):
        name, _, parent = name.partition(":")
        heap_type = self.types[name]
        heap_type.parent = self.types.get(parent)
        heap_type.fields = list(heap_type.parent.fields) if parent else []
        for field in fields:
            type_name, _, field_name = field.partition(":")
            heap_type.fields.append(Field(field_name, *self.kind_of(type_name)))

    array = box = record

    def methods(self, _, name, *functions):
        self.types[name].methods = list(map(self.function_names.index, functions))

    def func(self, _, name, result="-", parent=None):
        self.end_function()
        self.names = {address.name: address for address in self.program.globals}
        self.function = self.functions[name]
        self.function.result, self.function.result_heap_type = self.kind_of(result)
        self.function.parent = self.functions.get(parent)
        for outer in reversed(list(self.function.enclosing())):
            self.names |= {address.name: address for address in outer.parameters + outer.locals}
        self.function.start = len(self.program.quads)
        self.program.functions.append(self.function)

    def end_function(self):
        if self.function:
            self.program.quads.append(Quad(Op.ENDFUNC))
            self.function.end = len(self.program.quads)

    def declare(self, segment, table, type_name, names):
        base, *sizes = re.findall(r"\w+", type_name)
        kind, heap_type = self.kind_of(base)
        for name in names:
            address = Address(segment, kind, shape=tuple(map(int, sizes)), name=name)
            address.heap_type, address.by_reference = heap_type, type_name[0] == "&"
            self.names[name] = address
            table.append(address)
            if type_name.endswith("?"):
                self.names[name].track()

    def param(self, _, type_name, *names):
        self.declare(Segment.LOCAL, self.function.parameters, type_name, names)

    def local(self, _, type_name, *names):
        self.declare(Segment.LOCAL, self.function.locals, type_name, names)

    def temp(self, _, type_name, *names):
        self.declare(Segment.TEMPORARY, self.function.temporaries, type_name, names)

    def quad(self, name, *words):
        if name == "global":
            return self.declare(Segment.GLOBAL, self.program.globals, words[0], words[1:])
        op, quads = Op[name], self.program.quads
        if op.invokes or op is Op.CALL:
            words, result = (words[:-2], words[-1]) if "->" in words else (words, "_")
            known = self.function_names if op.invokes else [h.name for h in self.program.builtins]
            target = known.index(words[0])
            quads += [Quad(Op.ERA, target=target)] if op.invokes else []
            quads += map(self.passing, words[1:])
            quads.append(Quad(op, result=self.operand(result), target=target))
        elif op.jumps:
            quads.append(Quad(op, *map(self.operand, words[:-1]), target=words[-1]))
        elif words and words[-1][0] == "#":
            quads.append(self.aimed(Quad(op, *map(self.operand, words[:-1])), words[-1][1:]))
        else:
            quads.append(Quad(op, *map(self.operand, words)))

    def aimed(self, quad, target):
        if target.lstrip("-").isdigit():
            return quad._replace(target=int(target))
        record = (quad.result if quad.op is Op.SET_FIELD else quad.left).heap_type
        names = self.types if quad.op is Op.IS else [field.name for field in record.fields]
        return quad._replace(target=list(names).index(target))

    def passing(self, word):
        if word[0] != "&":
            return Quad(Op.PARAM, self.operand(word))
        base, field, start, count = re.fullmatch(
            r"&(\w+)(?:\.(\w+))?(?:\+([-\w]+))?(?:#(\d+))?", word
        ).groups()
        if field:
            return self.aimed(Quad(Op.REF_FIELD, self.operand(base)), field)
        return Quad(Op.REF, self.operand(base), self.operand(start or "_"), target=int(count or 0))

    def operand(self, word):
        if word == "_":
            return NOTHING
        if word not in self.names and re.fullmatch(r"[ifbt]\d+", word):
            self.temp("temp", word[0], word)
        if word not in self.names:
            text, kind = re.fullmatch(r"(.*?)(?::(\w+))?", word.replace("nil", "0:object")).groups()
            value = float(text) if text.lstrip("-") in ("inf", "nan") else ast.literal_eval(text)
            kind = KINDS[kind] if kind else CONSTANT_KINDS[type(value)]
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


def _plain(value, depth=4):
    if isinstance(value, Array):
        return [_plain(element, depth - 1) for element in value.elements()] if depth else ...
    if isinstance(value, Instance):
        return {k: _plain(v, depth - 1) for k, v in value.fields().items()} if depth else ...
    return value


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
    values = {name: _plain(value) for name, value in values.items()}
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
