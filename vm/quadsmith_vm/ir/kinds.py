"""How the VM stores a single value. Each type of a language maps to one kind."""

from __future__ import annotations

from enum import Enum
from typing import Any

Scalar = int | float | bool | str

INT_MIN = -(2**63)
INT_MAX = 2**63 - 1
LAST_CHARACTER = 0x10FFFF

_CELL_BYTES = {"q": 8, "d": 8, "i": 4, "f": 4, "?": 1, "list": 8, "": 0}


class Kind(Enum):
    """A kind: its letter in signatures, the type of its constants, its cell, and a remark.

    The cell is named as in the module `struct`. Kinds that share a letter differ only in their
    width, in what overflow does, or in where they lie.
    """

    REFERENCE = "r", int, "q", "nil, or an object on the heap"
    FOREIGN = "o", int, "q", "None, or any Python object, which an object on the heap stands for"
    CHAR = "c", int, "i", "a code point"
    WRAPPING_INT32 = "i", int, "i", "32 bits; overflow wraps"
    INT32 = "i", int, "i", "32 bits; overflow is an error"
    WRAPPING_INT = "i", int, "q", "64 bits; overflow wraps"
    INT = "i", int, "q", "64 bits; overflow is an error"
    FLOAT32 = "f", float, "f", "IEEE 754 binary32"
    FLOAT = "f", float, "d", "IEEE 754 binary64"
    BOOL = "b", bool, "?", "false or true"
    HEAP_TEXT = "t", str, "q", "text as an object on the heap, in a program that has one"
    TEXT = "t", str, "list", "text as a Python string, in any other program"
    VOID = "-", type(None), "", "no value"

    # Enum hashes by name, in Python code; members are singletons, so identity will do.
    __hash__ = object.__hash__

    def __init__(self, letter: str, python_type: type, cell: Any, meaning: str) -> None:
        self.letter = letter
        self.python_type = python_type
        self.cell = cell
        self.meaning = meaning
        self.cell_bytes = _CELL_BYTES[cell]
        self.bits = 8 * self.cell_bytes
        self.wraps = self._name_.startswith("WRAPPING")
        self.lowest, self.highest = (-(2**31), 2**31 - 1) if cell == "i" else (INT_MIN, INT_MAX)
        self.is_traced = letter in "rot" and cell == "q"
        """Its cell holds the place of an object on the heap, which the collector must see."""
        self.zero: Scalar = python_type()
        """The constant with which a variable starts."""
        self.blank: Scalar = 0 if self.is_traced else self.zero
        """The same as a cell holds it."""

    def wrapped(self, value: int) -> int:
        """The int of this width that has the same lowest bits."""
        return (value - self.lowest) % (1 << self.bits) + self.lowest


def is_character(code: int) -> bool:
    """Half of a surrogate pair is none."""
    return 0 <= code <= LAST_CHARACTER and not 0xD800 <= code <= 0xDFFF


def to_binary32(value: float) -> float:
    """The nearest binary32. Past the largest, that is an infinity."""
    from array import array

    if type(value) is int and (surplus := value.bit_length() - 53) > 0:
        # Rounding twice can miss. An odd last bit keeps a trace of the bits that are cut off.
        value = (value >> surplus | bool(value % (1 << surplus))) << surplus
    return array("f", [value])[0]
