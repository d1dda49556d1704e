"""Calls of the program's functions and of built-ins, as LLVM instructions.

A compiled function takes the depth and its arguments. It gives its result together with a flag
that says whether it failed.
"""

from __future__ import annotations

from functools import partial

from ....ir.addresses import NOTHING, Address, Kind, Segment
from ....ir.native_forms import form_of
from ....ir.opcodes import Op
from ....ir.program import Function, Quad
from ....state.arrays import Array
from ....state.faults import Reason
from .body import Body
from .forms import EMITTERS, Emitter
from .module import TYPES
from .semantics import rule

_TAKE = {Kind.INT: "take_int", Kind.FLOAT: "take_float", Kind.BOOL: "take_bool"}


def result_type(function: Function) -> str:
    """A void function gives a bit that means nothing, so that all calls look alike."""
    return TYPES.get(function.result, "i1")


def passed(variables: list[Address]) -> list[tuple[str, Address]]:
    """The LLVM type of each argument or parameter. An array brings its flags along."""
    typed = []
    for variable in variables:
        typed.append(("ptr" if variable.shape else TYPES[variable.kind], variable))
        if variable.shape and variable.flags:
            typed.append(("ptr", variable.flags))
    return typed


@rule(Op.ERA, Op.PARAM)
def before_call(body: Body, quad: Quad) -> None:
    """The GOSUB or CALL that follows collects its arguments itself."""


@rule(Op.GOSUB)
def gosub(body: Body, quad: Quad) -> None:
    program = body.machine.program
    callee = program.functions[quad.target]
    if quad.target not in body.module.functions:
        code = _on_demand(body, quad.target)
    else:
        code = f"@f{quad.target}{body.callee_suffix if callee is body.flow.function else ''}"
    arguments = [f"i64 {body.let('add nuw nsw i64 %depth, 1')}"]
    arguments += [f"{t} {body[a]}" for t, a in passed(program.arguments(body.number))]
    llvm_type = result_type(callee)
    # A pure call has the same outcome whenever depth and arguments are the same.
    limits = body.machine.limits
    is_metered = limits.max_steps is not None or limits.max_memory is not None
    effects = (
        "memory(none)" if quad.target in body.module.shared.graph.pure and not is_metered else ""
    )
    pair = body.let(f"call fastcc {{{llvm_type}, i1}} {code}({', '.join(arguments)}) {effects}")
    value, failed = body.halves(pair, llvm_type)
    with body.rarely(failed, rejoin=False):
        body.call("unwind", body.number)
    if quad.result is not NOTHING:
        body.give(quad.result, value)


def _on_demand(body: Body, index: int) -> str:
    """The code of a function outside this module, which the first call compiles."""
    shared = body.module.shared
    entry = body.module.cells(shared.compiled[index : index + 1], "ptr")
    load = f"load volatile ptr, ptr {entry}"
    with body.rarely(body.let(f"icmp eq ptr {body.let(load)}, null")):
        result = body.call_python(partial(shared.compile_function, index), [])
        body.fail_if(body.call("discard", result))
    return body.let(load)


@rule(Op.RETURN, Op.ENDFUNC)
def leave(body: Body, quad: Quad) -> None:
    kind = quad.left.kind
    if kind is not body.flow.function.result:
        body.fail_if("true", Reason.NO_RETURN)
    elif kind is not Kind.VOID:
        value = body.box(kind, body[quad.left]) if kind is Kind.TEXT else body[quad.left]
        body.add(f"store {TYPES[kind]} {value}, ptr {body.outcome}")
    body.leave("br label %returned")


@rule(Op.CALL)
def call(body: Body, quad: Quad) -> None:
    host = body.machine.program.builtins[quad.target]
    form = form_of(host)
    if value := _by_form(body, quad, EMITTERS[form]) if form else _by_python(body, quad):
        body.give(quad.result, value)
    if not form:
        body.poll_if_timed()


def _by_form(body: Body, quad: Quad, emit: Emitter) -> str:
    python, done = body.label(), body.label()
    escapes = []

    def escape(condition: str) -> None:
        escapes.append(condition)
        body.branch(condition, python, unlikely=True)

    value = emit(body, escape, *[body[a] for a in body.machine.program.arguments(body.number)])
    if quad.result.kind is Kind.TEXT:
        value = _take(body, quad, value)
    if not escapes:
        return value
    if quad.result is NOTHING:
        body.add(f"br label %{done}\n{python}:")
        _by_python(body, quad)
        body.begin(done)
        return ""
    llvm_type = TYPES[quad.result.kind]
    outcome = body.slot(llvm_type)
    body.add(f"store {llvm_type} {value}, ptr {outcome}\nbr label %{done}\n{python}:")
    body.add(f"store {llvm_type} {_by_python(body, quad)}, ptr {outcome}")
    body.begin(done)
    return body.let(f"load {llvm_type}, ptr {outcome}")


def _by_python(body: Body, quad: Quad) -> str:
    """Call the Python function. Gives its result, if that is a scalar."""
    machine, result = body.machine, quad.result
    operands = ([result] if result.shape else []) + machine.program.arguments(body.number)
    objects = [_view(body, o) if o.shape else body.box(o.kind, body[o]) for o in operands]
    sees_arrays = any(operand.shape for operand in operands)
    returned = body.call_python(machine.builtin(quad.target), objects, sees_arrays)
    if result is NOTHING or result.shape:
        body.fail_if(body.call("discard", returned))
        return ""
    return _take(body, quad, returned)


def _take(body: Body, quad: Quad, returned: str) -> str:
    kind = quad.result.kind
    accept = body.module.object(partial(body.machine.accept, quad.target, kind))
    if kind is Kind.TEXT:
        return body.present(body.call("take_text", returned, accept))
    value, raised = body.halves(body.call(_TAKE[kind], returned, accept), TYPES[kind])
    body.fail_if(raised)
    return value


def _view(body: Body, array: Address) -> str:
    """A new reference to the array as a built-in gets it."""
    if array.segment is Segment.GLOBAL:
        return body.call("Py_NewRef", body.module.object(body.machine.global_value(array)))
    parts = [body.call("Py_NewRef", body.in_frame(part)) for _, part in passed([array])]
    return body.present(body.call_python(partial(Array, array.kind, array.shape), parts))
