"""The instruction set. The verifier, the listing and the reference all derive from this table."""

from __future__ import annotations

from enum import Enum


def _each(pattern: str) -> str:
    """The signatures with each letter in place of `x`, and its capital in place of `X`."""
    return " ".join(pattern.replace("x", x).replace("X", x.upper()) for x in "ifbtcro")


_ARITHMETIC = "iii fff"
_BITS = "iii bbb"
_ORDER = "iib ffb ttb ccb"
_EQUALITY = _ORDER + " bbb rrb"
_ANY_RESULT = _each("--- --x")
_FLAGGED = _each("x-- Xi-")


class Target(Enum):
    """What the number in a quad's `target` field refers to."""

    NONE = "none"
    QUAD = "quad"
    FUNCTION = "function"
    BUILTIN = "built-in"
    TYPE = "type"
    FIELD = "field"
    NUMBER = "number"


class Op(Enum):
    """An opcode: its symbol, the operands that it accepts, its meaning and its target.

    A signature has one letter each for left, right and result: a small letter is that of a
    `Kind`, a capital is an array of that kind, and `-` is no operand. Overflow is an error,
    unless the kind wraps.
    """

    MOVE = "=", _each("x-x"), "Copies left to result."
    ADD = "+", _ARITHMETIC, "Adds."
    SUB = "-", _ARITHMETIC, "Subtracts."
    MUL = "*", _ARITHMETIC, "Multiplies."
    DIV = "/", _ARITHMETIC, "Divides ints toward zero, and floats as IEEE 754 does."
    FLOOR_DIV = "//", "iii", "Divides ints, rounding down."
    CHECKED_DIV = "/!", "fff", "Divides floats; a zero divisor is an error."
    REM = "%", "iii", "Gives the remainder, with the sign of left."
    FLOOR_REM = "MOD", "iii", "Gives the remainder, with the sign of right."
    NEG = "NEG", "i-i f-f", "Changes the sign."
    NOT = "NOT", "b-b", "Negates a bool."
    BIT_AND = "&", _BITS, "Keeps the bits that both have."
    BIT_OR = "|", _BITS, "Keeps the bits that either has."
    BIT_XOR = "^", _BITS, "Keeps the bits that only one has."
    BIT_NOT = "~", "i-i", "Inverts each bit."
    SHIFT_LEFT = "<<", "iii", "Shifts by right modulo the width. Bits that leave are lost."
    SHIFT_RIGHT = ">>", "iii", "Shifts by right modulo the width, keeping the sign."
    SHIFT_RIGHT_UNSIGNED = ">>>", "iii", "Shifts by right modulo the width, filling with zeros."
    LT = "<", _ORDER, "Tests left < right. Text compares by code point."
    LE = "<=", _ORDER, "Tests left <= right."
    GT = ">", _ORDER, "Tests left > right."
    GE = ">=", _ORDER, "Tests left >= right."
    EQ = "==", _EQUALITY, "Tests for equality; references for identity."
    NE = "!=", _EQUALITY, "Tests for inequality; the only comparison that holds for NaN."
    TO_FLOAT = "FLOAT", "i-f f-f", "Rounds to the nearest float of result's width."
    TO_INT = "INT", "f-i b-i i-i c-i", "Converts. A float is cut toward zero, and must fit."
    TO_CHAR = "CHAR", "i-c", "Gives the character with that code point, if there is one."
    TO_TEXT = "TEXT", "c-t", "Gives the text of one character."

    GOTO = "GOTO", "---", "Jumps.", Target.QUAD
    GOTOF = "GOTOF", "b--", "Jumps if left is false.", Target.QUAD
    GOTOT = "GOTOT", "b--", "Jumps if left is true.", Target.QUAD

    VERIFY = (
        "VERIFY", "iii fii",
        "Gives left minus the lowest index, after checking that this is from 0 to below right.",
        Target.NUMBER,
    )  # fmt: skip
    LOAD = "LOAD", _each("Xix"), "Reads the element of left at the offset right."
    STORE = "STORE", _each("xiX"), "Writes left to the element of result at the offset right."
    COPY = "COPY", _each("XiX"), "Fills result with the elements of left from the offset right on."
    PASTE = "PASTE", _each("XiX"), "Writes all of left into result from the offset right on."
    CLEAR = "CLEAR", _each("--X"), "Makes each element of result zero, or unset."
    CHECK = "CHECK", _FLAGGED, "Fails unless left, or its element at the offset right, is set."
    MARK = "MARK", _FLAGGED, "Notes that left, or its element at the offset right, is set."

    LENGTH = "LENGTH", _each("X-i") + " r-i t-i", "Counts the characters, elements or rows."
    GET = (
        "GET", _each("Xix rix") + " tit tic",
        "Reads the element or character right of left, which it checks, given the lowest index.",
        Target.NUMBER,
    )  # fmt: skip
    SET = (
        "SET", _each("xiX xir"),
        "Writes left to the element right of result, which it checks, given the lowest index.",
        Target.NUMBER,
    )  # fmt: skip
    JOIN = "JOIN", "ttt rrr", "Makes a text or an array of left followed by right."

    NEW = "NEW", _each("--r ixr"), "Makes a record of zeros, or an array of left times right."
    FIELD = "FIELD", _each("r-x"), "Reads a field of left.", Target.FIELD
    SET_FIELD = "SETFIELD", _each("x-r"), "Writes left to a field of result.", Target.FIELD
    IS = "IS", "r-b", "Tests whether left is an object of the type or of a subtype.", Target.TYPE
    CAST = "CAST", "r-r", "Copies left to result, if it is nil or an object of result's type."

    ERA = "ERA", "---", "Begins a call of a function.", Target.FUNCTION
    PARAM = "PARAM", _each("x-- X--"), "Passes left as the next argument."
    REF = (
        "REF", _each("x-- Xi-") + " ri-",
        "Passes a reference to left, or to so many elements from the offset right on; 0 is all.",
        Target.NUMBER,
    )  # fmt: skip
    REF_FIELD = "REFFIELD", "r--", "Passes a reference to a field of left.", Target.FIELD
    GOSUB = "GOSUB", _ANY_RESULT, "Calls the function with fresh locals.", Target.FUNCTION
    DISPATCH = (
        "DISPATCH", _ANY_RESULT,
        "Calls what the first argument's method table has in the slot of that method.",
        Target.FUNCTION,
    )  # fmt: skip
    RETURN = "RETURN", _each("--- x--"), "Leaves the function, giving left."
    ENDFUNC = "ENDFUNC", "---", "Leaves a void function; in any other it is an error."
    CALL = "CALL", _each("--- --x --X"), "Calls a built-in.", Target.BUILTIN

    WRITE = "WRITE", "it- tt- ct-", "Prints left, after the separator right if the line is open."
    NEWLINE = "NEWLINE", "---", "Ends the line, if one is open."

    __hash__ = object.__hash__

    def __init__(
        self, symbol: str, signatures: str, meaning: str, target: Target = Target.NONE
    ) -> None:
        self.symbol = symbol
        self.signatures = frozenset(signatures.split())
        self.meaning = meaning
        self.target = target
        self.jumps = target is Target.QUAD
        self.passes = symbol in ("PARAM", "REF", "REFFIELD")
        """It gives the next argument of a call."""
        self.invokes = symbol in ("GOSUB", "DISPATCH")
        """It calls one of the program's functions."""
        self.writes_part = symbol in ("STORE", "PASTE", "SET", "SETFIELD")
        """It uses result as an operand, and writes into what that holds or refers to."""
