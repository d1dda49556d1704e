"""The semantic cube: which operators take which types, and what converts to what."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum
from itertools import product

from quadsmith_vm.ir import opcodes

from ..diagnostics.errors import PluginError
from ..record import Record
from ..types import BOOL, INT, Type, kind_of
from .builtins import Builtin
from .precedence_table import spellings


class Op(Enum):
    """What the VM can do for an operator. Anything else takes a built-in."""

    ADD = "add"
    SUB = "subtract"
    MUL = "multiply"
    DIV = "divide: ints toward zero, floats as IEEE 754"
    FLOOR_DIV = "divide ints, rounding down"
    CHECKED_DIV = "divide floats; a zero divisor is an error"
    REM = "remainder, with the sign of the left operand"
    NEG = "change the sign"
    SAME = "give the operand as it is"
    LT = "less"
    LE = "less or equal"
    GT = "greater"
    GE = "greater or equal"
    EQ = "equal"
    NE = "not equal"
    NOT = "not"
    AND = "and; skips the right operand if the left is false"
    OR = "or; skips the right operand if the left is true"
    FLOOR_REM = "remainder, with the sign of the right operand"
    BIT_AND = "and of each bit, or of two bools that are both evaluated"
    BIT_OR = "or of each bit, or of two bools that are both evaluated"
    BIT_XOR = "exclusive or of each bit, or of two bools"
    BIT_NOT = "flip each bit"
    SHIFT_LEFT = "shift left"
    SHIFT_RIGHT = "shift right, keeping the sign"
    SHIFT_RIGHT_ZEROS = "shift right, filling with zeros"
    JOIN = "one string or shared array after another, as a new one"
    ELEMENT = "the character of a string at an index from 0, as a character or a string"


LOGICAL = (Op.AND, Op.OR, Op.NOT)
COMPARISONS = (Op.LT, Op.LE, Op.GT, Op.GE, Op.EQ, Op.NE)
CONTEXTS = ("assignment", "argument", "return", "cast")

REFERENCES = Type("reference", type(None))
"""In a rule for EQ or NE: two references of which one fits the other."""
SHARED_ARRAYS = Type("shared array", type(None))
"""In a rule for JOIN: two shared arrays. It gives one of the nearest type that all elements fit."""

_USUAL_BINARY = {
    "+": Op.ADD, "-": Op.SUB, "*": Op.MUL, "/": Op.DIV, "%": Op.REM,
    "<": Op.LT, "<=": Op.LE, ">": Op.GT, ">=": Op.GE, "==": Op.EQ, "!=": Op.NE,
    "&&": Op.AND, "and": Op.AND, "||": Op.OR, "or": Op.OR,
    "&": Op.BIT_AND, "|": Op.BIT_OR, "<<": Op.SHIFT_LEFT, ">>": Op.SHIFT_RIGHT, "[]": Op.ELEMENT,
}  # fmt: skip
_USUAL_UNARY = {"-": Op.NEG, "+": Op.SAME, "!": Op.NOT, "not": Op.NOT, "~": Op.BIT_NOT}


class Cell(Record):
    """`symbol` on `operands` converts them to `works_on`, performs `op` and gives a type."""

    symbol: str
    operands: tuple[Type, ...]
    works_on: tuple[Type, ...]
    gives: Type
    op: Op | Builtin
    postfix: bool


class Conversion(Record):
    """`source` becomes `target` in those contexts, by the built-in `op` or else by the VM."""

    source: Type
    target: Type
    contexts: tuple[str, ...]
    op: Builtin | None


def rule(
    symbols: str,
    *operands: Type,
    gives: Type,
    op: Op | Builtin | None = None,
    via: Type | None = None,
    postfix: bool = False,
) -> list[Cell]:
    """Cells for the operators in `symbols`, on one operand or two.

    `op` may be left out for the usual symbols. With `via`, the operands are first converted to
    that type. `postfix` is needed only where a symbol is a prefix operator too.
    """
    usual = _USUAL_BINARY if len(operands) == 2 else _USUAL_UNARY
    works_on = operands if via is None else (via,) * len(operands)
    cells = []
    for symbol in spellings(symbols):
        entry = f"the cube's `{symbol}` on {' and '.join(map(str, operands))}"
        if len(operands) not in (1, 2) or not all(isinstance(t, Type) for t in (*operands, gives)):
            raise PluginError(f"{entry} needs one or two types, and a type that it gives")
        joins = symbol == "+" and (gives.storage is str or gives is SHARED_ARRAYS)
        operation = op or (Op.JOIN if joins else usual.get(symbol))
        if not isinstance(operation, Op | Builtin):
            raise PluginError(f"{entry} needs `op=`: a member of Op, or a built-in")
        if isinstance(operation, Op) and not _performs(operation, works_on, gives):
            raise PluginError(
                f"{entry}: the VM cannot perform {operation.name} on these to give {gives};"
                " convert the operands with `via=`, or give a built-in as `op=`"
            )
        for operand, converted in zip(operands, works_on, strict=True):
            _require_conversion(operand, converted)
        cells.append(Cell(symbol, operands, works_on, gives, operation, postfix))
    return cells


def widen(source: Type, target: Type, op: Builtin | None = None) -> list[Conversion]:
    """Where an operator or built-in takes no `source`, it is converted to `target`."""
    return _conversion(source, target, ("operand",), op)


def convert(
    source: Type, target: Type, at: str = "assignment argument return", op: Builtin | None = None
) -> list[Conversion]:
    """A `source` may be given where a `target` is due, in the places that `at` names."""
    if not set(at.split()) <= set(CONTEXTS):
        raise PluginError(f"`at` takes the words {', '.join(CONTEXTS)}, not {at!r}")
    return _conversion(source, target, tuple(at.split()), op)


def _conversion(
    source: Type, target: Type, contexts: tuple[str, ...], op: Builtin | None
) -> list[Conversion]:
    if op is None:
        _require_conversion(source, target)
    return [Conversion(source, target, contexts, op)]


class Cube:
    """A table of the entries that `rule`, `widen` and `convert` make.

    A condition has one of the types in `conditions`; a number there is true unless it is zero.
    An index has one of the types in `indexes`; a float there loses its fraction. By default these
    are BOOL and INT, or if the rules lack those, their first types that are stored alike.
    """

    def __init__(
        self,
        *entries: Sequence[Cell] | Sequence[Conversion],
        conditions: Sequence[Type] | None = None,
        indexes: Sequence[Type] | None = None,
    ) -> None:
        flat = [item for e in entries for item in (e if isinstance(e, list | tuple) else [e])]
        if not all(isinstance(item, Cell | Conversion) for item in flat):
            raise PluginError("a Cube's entries are made by `rule`, `widen` and `convert`")
        written = [item for item in flat if isinstance(item, Cell)]
        _refuse_repeats(written)
        conditions = _usual(BOOL, written) if conditions is None else conditions
        indexes = _usual(INT, written) if indexes is None else indexes
        if any(t.storage not in (int, float) for t in indexes):
            raise PluginError("the cube's `indexes` must be stored as int or float")
        if any(t.storage not in (bool, int, float) for t in conditions):
            raise PluginError("the cube's `conditions` must be stored as bool, int or float")
        self.conditions = tuple(conditions)
        self.indexes = tuple(indexes)
        self.conversions = [item for item in flat if isinstance(item, Conversion)]
        self.cells = written + list(self._widened(written))
        self._by_operands: dict[tuple[str, tuple[Type, ...]], list[Cell]] = {}
        for cell in self.cells:
            self._by_operands.setdefault((cell.symbol, cell.operands), []).append(cell)

    def lookup(self, symbol: str, *operands: Type) -> Sequence[Cell]:
        """The cells for an operator on those types: none, or several that differ in shape."""
        return self._by_operands.get((symbol, operands), ())

    def conversion(self, source: Type, target: Type, context: str) -> Conversion | None:
        for found in self.conversions:
            if found.source is source and found.target is target and context in found.contexts:
                return found
        return None

    def _widened(self, written: list[Cell]) -> Iterator[Cell]:
        """Cells for the operands that have no rule of their own, but widen to some that do."""
        widenings = [c for c in self.conversions if "operand" in c.contexts]
        # A rule that the VM performs is on scalars, so it hides no built-in on whole arrays.
        taken = {(cell.symbol, cell.operands, isinstance(cell.op, Op)) for cell in written}
        for cell in written:
            choices = [[t, *(c.source for c in widenings if c.target is t)] for t in cell.operands]
            for operands in product(*choices):
                if (key := (cell.symbol, operands, isinstance(cell.op, Op))) not in taken:
                    taken.add(key)
                    yield Cell(
                        cell.symbol, operands, cell.works_on, cell.gives, cell.op, cell.postfix
                    )


def _usual(standard: Type, cells: list[Cell]) -> list[Type]:
    used = [t for cell in cells for t in (*cell.operands, cell.gives) if not t.character]
    alike = [t for t in used if t.storage is standard.storage]
    return alike[:1] if alike and standard not in alike else [standard]


def _refuse_repeats(cells: list[Cell]) -> None:
    """Only built-ins can differ in the shapes that they take."""
    seen = set()
    for cell in (cell for cell in cells if isinstance(cell.op, Op)):
        if (key := (cell.symbol, cell.operands, cell.postfix)) in seen:
            operands = " and ".join(map(str, cell.operands))
            raise PluginError(f"the cube has two rules for `{cell.symbol}` on {operands}")
        seen.add(key)


def conversion_opcode(source: Type, target: Type) -> opcodes.Op | None:
    """The opcode that converts, or None if both types are stored alike."""
    kind = kind_of(target)
    return None if kind_of(source) is kind else _CONVERTING[kind.letter]


_CONVERTING = {
    "i": opcodes.Op.TO_INT, "f": opcodes.Op.TO_FLOAT, "c": opcodes.Op.TO_CHAR,
    "t": opcodes.Op.TO_TEXT,
}  # fmt: skip


def _require_conversion(source: Type, target: Type) -> None:
    """The VM converts between numbers, from a bool to an int, and from a character to a string."""
    letters = f"{kind_of(source).letter}-{kind_of(target).letter}"
    is_alike = source is target or (letters[0] == letters[2] != "r")
    if not is_alike and not any(letters in op.signatures for op in _CONVERTING.values()):
        raise PluginError(f"the VM cannot convert {source} to {target}; give a built-in as `op=`")


# For each operation: its number of operands, and the storages that it works on.
_DOMAINS: dict[Op, tuple[int, tuple[type, ...]]] = {
    **dict.fromkeys((Op.ADD, Op.SUB, Op.MUL, Op.DIV), (2, (int, float))),
    **dict.fromkeys((Op.FLOOR_DIV, Op.REM, Op.FLOOR_REM), (2, (int,))),
    **dict.fromkeys((Op.SHIFT_LEFT, Op.SHIFT_RIGHT, Op.SHIFT_RIGHT_ZEROS), (2, (int,))),
    **dict.fromkeys((Op.BIT_AND, Op.BIT_OR, Op.BIT_XOR), (2, (int, bool))),
    **dict.fromkeys((Op.LT, Op.LE, Op.GT, Op.GE), (2, (int, float, str))),
    **dict.fromkeys((Op.EQ, Op.NE), (2, (int, float, bool, str))),
    Op.CHECKED_DIV: (2, (float,)),
    Op.JOIN: (2, (str,)),
    Op.NEG: (1, (int, float)),
    Op.BIT_NOT: (1, (int,)),
    Op.SAME: (1, (int, float, bool, str)),
}


def _performs(op: Op, operands: tuple[Type, ...], gives: Type) -> bool:
    storages = [operand.storage for operand in operands]
    # A language without bools gets its truth values as 1 or 0.
    gives_truth = gives.storage in (bool, int)
    if op in LOGICAL:
        arity = 1 if op is Op.NOT else 2
        return len(operands) == arity and set(storages) <= {bool, int, float} and gives_truth
    if op is Op.ELEMENT:
        return storages == [str, int] and (gives.storage is str or gives.character)
    if op is Op.JOIN and gives is SHARED_ARRAYS:
        return operands == (gives, gives)
    if op in (Op.EQ, Op.NE) and all(t.shared or t is REFERENCES for t in operands):
        return len(operands) == 2 and gives_truth
    arity, domain = _DOMAINS[op]
    alike = operands if op in COMPARISONS else (*operands, gives)
    return (
        len(operands) == arity
        and storages[0] in domain
        and len(set(map(kind_of, alike))) == 1
        and (not operands[0].character or op in (*COMPARISONS, Op.SAME))
        and (gives_truth or op not in COMPARISONS)
    )
