"""Proves that a program is safe to run. The engines rely on this and check none of it again.

After `verify`, every operand has the kind that its opcode expects and belongs to the running
function, control stays inside each function, calls match their callee, and no element access
can leave its array.
"""

from __future__ import annotations

from collections import Counter

from ..limits import MAX_ELEMENTS
from .addresses import INT_MAX, INT_MIN, NOTHING, Address, Kind, Segment
from .opcodes import Op, Target
from .program import Function, Program, Quad

Bounds = dict[Address, int]
"""Int temporaries that provably lie between 0 and the given value."""

_CALLS = (Op.GOSUB, Op.CALL)
_BEFORE_CALL = (Op.ERA, Op.PARAM)
_INDEXED = frozenset([Op.LOAD, Op.STORE, Op.COPY, Op.PASTE, Op.CHECK, Op.MARK])


class InvalidProgram(Exception):
    """The quads break a rule. The compiler never makes such a program; a damaged file may."""


def letter(address: Address) -> str:
    """The operand's letter in a signature."""
    return address.kind.letter.upper() if address.shape else address.kind.letter


def verify(program: Program) -> Bounds:
    """Raise InvalidProgram, or return the bounds that the proof found."""
    _verify_tables(program)
    shared = {NOTHING, *program.globals, *program.constants}
    bounds: Bounds = {}
    for function in program.functions:
        _FunctionVerifier(program, function, shared, bounds).verify()
    return bounds


def _require(condition: object, problem: str) -> None:
    if not condition:
        raise InvalidProgram(problem)


def _verify_tables(program: Program) -> None:
    _require(0 <= program.entry < len(program.functions), "there is no entry function")
    tables = [(Segment.GLOBAL, program.globals), (Segment.CONSTANT, program.constants)]
    position = 0
    for function in program.functions:
        _require(position == function.start < function.end, "the functions leave a gap or overlap")
        position = function.end
        tables.append((Segment.LOCAL, function.parameters + function.locals))
        tables.append((Segment.TEMPORARY, function.temporaries))
    _require(position == len(program.quads), "the functions do not cover the quads")

    seen = {NOTHING}
    for segment, addresses in tables:
        for address in addresses:
            _require(address not in seen, "a variable is listed twice")
            seen.add(address)
            _require(address.segment is segment, "a variable is in the wrong segment")
            _require(address.kind is not Kind.VOID, "a variable is void")
            if address.shape:
                fits = min(address.shape) > 0 and address.size <= MAX_ELEMENTS
                _require(fits, "an array has an impossible shape")
            elif segment is Segment.TEMPORARY:
                _require(not address.flags, "a scalar temporary has flags")
    for constant in program.constants:
        value = constant.value
        _require(not constant.shape and not constant.flags, "a constant is no plain scalar")
        _require(type(value) is constant.kind.python_type, "a constant is of the wrong kind")
        _require(not isinstance(value, int) or INT_MIN <= value <= INT_MAX, "a constant is too big")


class _FunctionVerifier:
    def __init__(
        self, program: Program, function: Function, shared: set[Address], bounds: Bounds
    ) -> None:
        self.program = program
        self.function = function
        self.shared = shared
        self.owned = set(function.variables)
        self.bounds = bounds
        self.quads = program.quads[function.start : function.end]
        self.writes = Counter(quad.result for quad in self.quads)

    def verify(self) -> None:
        _require(self.quads[-1].op is Op.ENDFUNC, "a function does not end with ENDFUNC")
        for number, quad in enumerate(self.quads, self.function.start):
            try:
                self._operands(quad)
                self._control(number, quad)
                if quad.op in _INDEXED:
                    self._access(quad)
                self._note_bound(quad)
            except InvalidProgram as error:
                raise InvalidProgram(f"quad {number} ({quad.op.name}): {error}") from None

    def _operands(self, quad: Quad) -> None:
        op, left, right, result = quad[:4]
        for operand in (left, right, result):
            _require(operand in self.owned or operand in self.shared, "an operand is out of reach")
        _require(letter(left) + letter(right) + letter(result) in op.signatures, "wrong operands")
        _require(result is NOTHING or result.segment is not Segment.CONSTANT, "writes a constant")

    def _control(self, number: int, quad: Quad) -> None:
        program, op = self.program, quad.op
        if op.target is Target.QUAD:
            _require(self.function.start <= quad.target < self.function.end, "leaves its function")
            _require(program.quads[quad.target - 1].op not in _BEFORE_CALL, "jumps into a call")
        elif op.target is Target.FUNCTION:
            _require(0 <= quad.target < len(program.functions), "no such function")
        elif op.target is Target.BUILTIN:
            _require(0 <= quad.target < len(program.builtins), "no such built-in")

        if op in _BEFORE_CALL:
            _require(program.quads[number + 1].op in (Op.PARAM, *_CALLS), "no call follows")
        elif op is Op.GOSUB:
            self._gosub(number, quad)
        elif op is Op.CALL:
            given = "".join(map(letter, [*program.arguments(number), quad.result]))
            _require(given == program.builtins[quad.target].signature, "wrong arguments or result")
        elif op is Op.RETURN:
            _require(quad.left.kind is self.function.result, "wrong kind of result")

    def _gosub(self, number: int, quad: Quad) -> None:
        callee, arguments = self.program.functions[quad.target], self.program.arguments(number)
        era = self.program.quads[number - len(arguments) - 1]
        _require(era.op is Op.ERA and era.target == quad.target, "no ERA for this call")
        _require(len(arguments) == len(callee.parameters), "wrong number of arguments")
        for argument, parameter in zip(arguments, callee.parameters, strict=True):
            same = argument.kind is parameter.kind and argument.shape == parameter.shape
            _require(same, "an argument does not fit its parameter")
            if argument.shape:
                _require(bool(argument.flags) == bool(parameter.flags), "only one array has flags")
        _require(quad.result.kind is callee.result, "wrong kind of result")
        is_temporary = quad.result is NOTHING or quad.result.segment is Segment.TEMPORARY
        _require(is_temporary, "the result is no temporary")

    def _access(self, quad: Quad) -> None:
        op, left, offset, result = quad[:4]
        if op in (Op.CHECK, Op.MARK):
            _require(left.flags, "the variable has no flags")
        elif op in (Op.COPY, Op.PASTE):
            _require(bool(left.flags) == bool(result.flags), "only one array has flags")
        if offset is not NOTHING:
            array, moved = (result, left) if op in (Op.STORE, Op.PASTE) else (left, result)
            highest = self._bound(offset)
            _require(highest is not None and highest + moved.size <= array.size, "unchecked offset")

    def _note_bound(self, quad: Quad) -> None:
        """A temporary that only one quad writes holds that quad's result or its initial zero.

        So its bound holds everywhere, whichever way control flows.
        """
        op, result = quad.op, quad.result
        highest = None
        if op is Op.VERIFY:
            size = self._bound(quad.right) if quad.right.segment is Segment.CONSTANT else None
            _require(size and size <= MAX_ELEMENTS, "the size is no positive constant")
            highest = int(quad.right.value) - 1
        elif op is Op.ADD or op is Op.MUL:
            left, right = self._bound(quad.left), self._bound(quad.right)
            if left is not None and right is not None:
                highest = left + right if op is Op.ADD else left * right
        if highest is None or highest > INT_MAX:
            return
        if result.segment is Segment.TEMPORARY and self.writes[result] == 1:
            self.bounds[result] = highest

    def _bound(self, operand: Address) -> int | None:
        if operand.segment is Segment.CONSTANT and operand.kind is Kind.INT:
            return int(operand.value) if int(operand.value) >= 0 else None
        return self.bounds.get(operand)
