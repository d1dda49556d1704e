"""What each opcode does, as lines of Python. The rest are in `calls.py` and `objects.py`."""

from __future__ import annotations

from collections.abc import Callable

from ...ir.addresses import NOTHING, Kind, Segment, with_flags
from ...ir.kinds import is_character, to_binary32
from ...ir.opcodes import Op
from ...ir.program import Quad
from ...state.faults import Reason
from .block import BlockSource

Rule = Callable[[BlockSource, Quad], None]
RULES: dict[Op, Rule] = {}

# Python compares ints that fit in one of its 30-bit digits much faster than larger ones.
_SMALL = 2**30 - 1


def rule(*ops: Op) -> Callable[[Rule], Rule]:
    def register(function: Rule) -> Rule:
        RULES.update(dict.fromkeys(ops, function))
        return function

    return register


def _store(block: BlockSource, quad: Quad, expression: str) -> None:
    """Python's ints grow and its floats have 64 bits. Ours wrap, overflow or are rounded."""
    kind = quad.result.kind
    if kind is Kind.FLOAT32:
        block.add(f"binary32[0] = {expression}")
        expression = block.let("binary32[0]")
    elif kind.letter == "i" and quad.result not in block.machine.bounds:
        v = expression = block.let(expression)
        too_high = f"{v} > {_SMALL} and {v} > {kind.highest}"
        too_low = f"{v} < -{_SMALL} and {v} < {kind.lowest}"
        overflows = f"{too_high} or {too_low}"
        if quad.op in (Op.ADD, Op.SUB) and quad.right.segment is Segment.CONSTANT:
            overflows = too_high if (quad.op is Op.ADD) == (int(quad.right.value) > 0) else too_low
        if kind.wraps:
            block.add(f"if {overflows}: {v} = {_wrapped(kind, v)}")
        else:
            block.fail_if(overflows, Reason.OVERFLOW)
    block[quad.result] = expression


def _wrapped(kind: Kind, value: str) -> str:
    return f"(({value}) + {-kind.lowest} & {2**kind.bits - 1}) - {-kind.lowest}"


def _divisor(block: BlockSource, quad: Quad) -> str:
    divisor = block.local(quad.right)
    if quad.right.segment is not Segment.CONSTANT or not quad.right.value:
        block.fail_if(f"not {divisor}", Reason.ZERO_DIVISOR)
    return divisor


@rule(Op.MOVE)
def move(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = block[quad.left]


@rule(Op.ADD, Op.SUB, Op.MUL)
def arithmetic(block: BlockSource, quad: Quad) -> None:
    _store(block, quad, f"{block[quad.left]} {quad.op.symbol} {block[quad.right]}")


@rule(Op.LT, Op.LE, Op.GT, Op.GE, Op.EQ, Op.NE, Op.BIT_AND, Op.BIT_OR, Op.BIT_XOR)
def as_in_python(block: BlockSource, quad: Quad) -> None:
    a, b = block[quad.left], block[quad.right]
    if quad.left.kind is Kind.HEAP_TEXT:
        a, b = f"text({a})", f"text({b})"
    block[quad.result] = f"{a} {quad.op.symbol} {b}"
    if quad.left.kind.letter == "t":
        block.poll_if_timed()


@rule(Op.DIV)
def divide(block: BlockSource, quad: Quad) -> None:
    a = block.local(quad.left)
    if quad.result.kind.letter == "f":
        b = block.local(quad.right)
        _store(block, quad, f"{a} / {b} if {b} else {a} * copysign(inf, {b})")
    else:
        b = _divisor(block, quad)
        _store(block, quad, f"{a} // {b} if ({a} < 0) == ({b} < 0) else -(-{a} // {b})")


@rule(Op.FLOOR_DIV)
def floor_divide(block: BlockSource, quad: Quad) -> None:
    _store(block, quad, f"{block[quad.left]} // {_divisor(block, quad)}")


@rule(Op.CHECKED_DIV)
def checked_divide(block: BlockSource, quad: Quad) -> None:
    _store(block, quad, f"{block[quad.left]} / {_divisor(block, quad)}")


@rule(Op.REM)
def remainder(block: BlockSource, quad: Quad) -> None:
    a, b = block.local(quad.left), _divisor(block, quad)
    block[quad.result] = f"{a} % {b} if ({a} < 0) == ({b} < 0) else -(-{a} % {b})"


@rule(Op.FLOOR_REM)
def floor_remainder(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = f"{block[quad.left]} % {_divisor(block, quad)}"


@rule(Op.NEG)
def negate(block: BlockSource, quad: Quad) -> None:
    _store(block, quad, f"-{block[quad.left]}")


@rule(Op.BIT_NOT)
def invert_bits(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = f"~{block[quad.left]}"


@rule(Op.SHIFT_LEFT, Op.SHIFT_RIGHT, Op.SHIFT_RIGHT_UNSIGNED)
def shift(block: BlockSource, quad: Quad) -> None:
    kind, a = quad.result.kind, block[quad.left]
    if quad.op is Op.SHIFT_RIGHT_UNSIGNED:
        a = f"({a} & {2**kind.bits - 1})"
    shifted = f"{a} {quad.op.symbol[:2]} ({block[quad.right]} & {kind.bits - 1})"
    block[quad.result] = shifted if quad.op is Op.SHIFT_RIGHT else _wrapped(kind, shifted)


@rule(Op.NOT)
def invert(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = f"not {block[quad.left]}"


@rule(Op.TO_FLOAT)
def to_float(block: BlockSource, quad: Quad) -> None:
    convert = block.name(to_binary32) if quad.result.kind is Kind.FLOAT32 else "float"
    block[quad.result] = f"{convert}({block[quad.left]})"


@rule(Op.TO_INT)
def to_int(block: BlockSource, quad: Quad) -> None:
    a, kind = block.local(quad.left), quad.result.kind
    if quad.left.kind.letter == "f":
        fits = f"{kind.lowest - 1} < {a} < {kind.highest + 1}"
        block.fail_if(f"not {fits}", Reason.NOT_AN_INT, a)
    if quad.left.kind.letter == "i":
        _store(block, quad, a)
    else:
        block[quad.result] = f"int({a})"


@rule(Op.TO_CHAR)
def to_char(block: BlockSource, quad: Quad) -> None:
    code = block.local(quad.left)
    block.fail_if(f"not {block.name(is_character)}({code})", Reason.NOT_A_CHARACTER, code)
    block[quad.result] = code


@rule(Op.GOTO)
def goto(block: BlockSource, quad: Quad) -> None:
    block.add(block.jump)


@rule(Op.GOTOF, Op.GOTOT)
def goto_if(block: BlockSource, quad: Quad) -> None:
    negation = "not " if quad.op is Op.GOTOF else ""
    block.add(f"if {negation}{block[quad.left]}: {block.jump}")


def checked_offset(block: BlockSource, index: str, lowest: int, size: str, shown: str = "") -> str:
    """The index minus the lowest. `shown` is the size for the error, if that is another."""
    outside = f"not ({lowest} <= {index} and {index} < {size}{f' + {lowest}' if lowest else ''})"
    block.fail_if(outside, Reason.INDEX, index, shown or size)
    return f"({index} - {lowest})" if lowest else index


@rule(Op.VERIFY)
def verify(block: BlockSource, quad: Quad) -> None:
    index, size = block.local(quad.left), block.local(quad.right)
    if quad.left.kind.letter == "i":
        block[quad.result] = checked_offset(block, index, quad.target, size)
        return
    # Python compares two values of one type fastest.
    inside = f"0.0 <= {index} and {index} < {float(quad.right.value)}"
    block.fail_if(f"not ({inside})", Reason.INDEX, index, size)
    block[quad.result] = f"floor({index})"


@rule(Op.LOAD)
def load(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = f"{block[quad.left]}[{block[quad.right]}]"


@rule(Op.STORE)
def store(block: BlockSource, quad: Quad) -> None:
    block.add(f"{block[quad.result]}[{block[quad.right]}] = {block[quad.left]}")


@rule(Op.COPY, Op.PASTE)
def copy(block: BlockSource, quad: Quad) -> None:
    offset = block[quad.right]
    for source, target in ((quad.left, quad.result), (quad.left.flags, quad.result.flags)):
        if source and target and quad.op is Op.COPY:
            block.add(f"{block[target]}[:] = {block[source]}[{offset}:{offset} + {target.size}]")
        elif source and target:
            block.add(f"{block[target]}[{offset}:{offset} + {source.size}] = {block[source]}")
    block.poll_if_timed()


@rule(Op.CLEAR)
def clear(block: BlockSource, quad: Quad) -> None:
    for array in with_flags([quad.result]):
        block.add(f"{block[array]}[:] = allocate({block.name(array.kind)}, {array.size})")
    block.poll_if_timed()


@rule(Op.CHECK, Op.MARK)
def check_or_mark(block: BlockSource, quad: Quad) -> None:
    assert quad.left.flags
    flag, offset = block[quad.left.flags], "0"
    if quad.right is not NOTHING:
        offset = block[quad.right]
        flag += f"[{offset}]"
    if quad.op is Op.CHECK:
        block.fail_if(f"not {flag}", Reason.UNSET, offset)
    else:
        block.add(f"{flag} = True")


@rule(Op.WRITE)
def write(block: BlockSource, quad: Quad) -> None:
    readers = {Kind.HEAP_TEXT: "text", Kind.CHAR: "chr"}
    item, separator = (f"{readers.get(o.kind, '')}({block[o]})" for o in (quad.left, quad.right))
    block.add(f"write({item}, {separator})")
    if quad.left.kind.letter == "t":
        block.poll_if_timed()


@rule(Op.NEWLINE)
def newline(block: BlockSource, quad: Quad) -> None:
    block.add("end_line()")
