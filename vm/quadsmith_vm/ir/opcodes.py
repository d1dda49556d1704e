"""The instruction set. The verifier, the listing and the reference all derive from this table."""

from __future__ import annotations

from enum import Enum

_ARITHMETIC = "iii fff"
_ORDER = "iib ffb ttb"
_EQUALITY = "iib ffb bbb ttb"
_ROWS = "IiI FiF BiB TiT"
_ANY_RESULT = "--- --i --f --b --t"
_FLAGGED = "i-- f-- b-- t-- Ii- Fi- Bi- Ti-"


class Target(Enum):
    """What the number in a quad's `target` field refers to."""

    NONE = "none"
    QUAD = "quad"
    FUNCTION = "function"
    BUILTIN = "built-in"


class Op(Enum):
    """An opcode: its symbol, the operands that it accepts, its meaning and its target.

    A signature has one letter each for left, right and result: `i`, `f`, `b` and `t` are the
    four kinds, a capital is an array of that kind, and `-` is no operand.
    """

    MOVE = "=", "i-i f-f b-b t-t", "Copies left to result."
    ADD = "+", _ARITHMETIC, "Adds. Int overflow is an error."
    SUB = "-", _ARITHMETIC, "Subtracts. Int overflow is an error."
    MUL = "*", _ARITHMETIC, "Multiplies. Int overflow is an error."
    DIV = "/", _ARITHMETIC, "Divides ints toward zero, and floats as IEEE 754 does."
    FLOOR_DIV = "//", "iii", "Divides ints, rounding down."
    CHECKED_DIV = "/!", "fff", "Divides floats; a zero divisor is an error."
    REM = "%", "iii", "Gives the remainder, with the sign of left."
    NEG = "NEG", "i-i f-f", "Changes the sign."
    NOT = "NOT", "b-b", "Negates a bool."
    LT = "<", _ORDER, "Tests left < right. Text compares by code point."
    LE = "<=", _ORDER, "Tests left <= right."
    GT = ">", _ORDER, "Tests left > right."
    GE = ">=", _ORDER, "Tests left >= right."
    EQ = "==", _EQUALITY, "Tests for equality."
    NE = "!=", _EQUALITY, "Tests for inequality; the only comparison that holds for NaN."
    TO_FLOAT = "FLOAT", "i-f", "Rounds an int to the nearest float."
    TO_INT = "INT", "f-i b-i", "Cuts a float toward zero, if it fits; turns a bool into 1 or 0."

    GOTO = "GOTO", "---", "Jumps.", Target.QUAD
    GOTOF = "GOTOF", "b--", "Jumps if left is false.", Target.QUAD
    GOTOT = "GOTOT", "b--", "Jumps if left is true.", Target.QUAD

    VERIFY = "VERIFY", "iii fii", "Checks 0 <= left < right and gives left as an int."
    LOAD = "LOAD", "Iii Fif Bib Tit", "Reads the element of left at the offset right."
    STORE = "STORE", "iiI fiF biB tiT", "Writes left to the element of result at the offset right."
    COPY = "COPY", _ROWS, "Fills result with the elements of left from the offset right on."
    PASTE = "PASTE", _ROWS, "Writes all of left into result from the offset right on."
    CHECK = "CHECK", _FLAGGED, "Fails unless left, or its element at the offset right, is set."
    MARK = "MARK", _FLAGGED, "Notes that left, or its element at the offset right, is set."

    ERA = "ERA", "---", "Begins a call of a function.", Target.FUNCTION
    PARAM = "PARAM", "i-- f-- b-- t-- I-- F-- B-- T--", "Passes left as the next argument."
    GOSUB = "GOSUB", _ANY_RESULT, "Calls the function with fresh locals.", Target.FUNCTION
    RETURN = "RETURN", "--- i-- f-- b-- t--", "Leaves the function, giving left."
    ENDFUNC = "ENDFUNC", "---", "Leaves a void function; in any other it is an error."
    CALL = "CALL", _ANY_RESULT + " --I --F --B --T", "Calls a built-in.", Target.BUILTIN

    WRITE = "WRITE", "it- tt-", "Prints left, after the separator right if the line is open."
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
