"""The types of a language, as one tree. Two types are the same only if they are one object.

Type                  int, float, bool, text, a character, or any Python object
├── ArrayType         int[3], copied; [int], shared; int[], a parameter of any length
└── RecordType        named fields, copied or shared
    └── ClassType     shared, with a base and methods
        └── TopType   the class that every value fits
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from quadsmith_vm.ir.addresses import Kind, Shape

_KINDS: dict[tuple[type, int, bool], Kind] = {
    (int, 64, False): Kind.INT,
    (int, 64, True): Kind.WRAPPING_INT,
    (int, 32, False): Kind.INT32,
    (int, 32, True): Kind.WRAPPING_INT32,
    (float, 64, False): Kind.FLOAT,
    (float, 32, False): Kind.FLOAT32,
    (bool, 64, False): Kind.BOOL,
    (str, 64, False): Kind.TEXT,
    (object, 64, False): Kind.FOREIGN,
    (type(None), 64, False): Kind.VOID,
}
_STORAGES = (int, float, bool, str, object, type(None))


class Type:
    """A type of scalars. `storage` is `int`, `float`, `bool`, `str`, or `object` for any value.

    A number has 32 or 64 `bits`. An int that leaves its range is an error, unless it `wraps`.
    A `character` is an int that is written, read and printed as the character with that code.
    """

    name: str
    storage: type
    shared = False
    """A value of it is a reference, so assignment makes no copy."""
    takes_nil = False
    shape: Shape = ()
    """The dimensions of an array that is not shared. That of an open array begins with 0."""

    def __init__(
        self,
        name: str,
        storage: type,
        bits: int = 64,
        wraps: bool = False,
        character: bool = False,
    ) -> None:
        if type(self) is Type and storage not in _STORAGES:
            raise TypeError(f"the type `{name}` must be stored as int, float, bool, str or object")
        if bits not in (32, 64) or (bits == 32 and storage not in (int, float)):
            raise TypeError(f"the type `{name}`: only numbers have `bits`, and those are 32 or 64")
        if (wraps or character) and storage is not int:
            raise TypeError(f"the type `{name}`: only an int wraps or is a character")
        self.name = name
        self.storage = storage
        self.bits = bits
        self.wraps = wraps
        self.character = character
        self.innermost: Type = self
        """What an array that is not shared holds, under all its dimensions."""
        self._derived: dict[object, Any] = {}
        """The arrays of it and the pointer to it, so that each is made once."""

    def __repr__(self) -> str:
        return self.name

    def __copy__(self) -> Type:
        return self

    def __deepcopy__(self, memo: object) -> Type:
        return self


class ArrayType(Type):
    """`length` elements, counted from `lower`. `array_of` makes one.

    A shared array gets its length when it is made. One that is neither shared nor has a length is
    open: it stands for another array, of any length.
    """

    def __init__(
        self, name: str, element: Type, length: int | None, lower: int, shared: bool, nil: bool
    ) -> None:
        super().__init__(name, list)
        self.element = element
        self.length = length
        self.lower = lower
        self.shared = shared
        self.takes_nil = shared and nil
        if not shared:
            self.shape = (length or 0, *element.shape)
            self.innermost = element.innermost


def array_of(
    element: Type,
    length: int | None = None,
    lower: int = 0,
    shared: bool = False,
    takes_nil: bool = True,
) -> ArrayType:
    """The one array type with these properties."""
    key = length, lower, shared, shared and takes_nil
    if key not in element._derived:
        if shared:
            name = f"[{element}]"
        else:
            size = "" if length is None else f"{lower}..{lower + length - 1}" if lower else length
            stem = str(element.innermost)
            is_row = element.name.startswith(f"{stem}[")
            name = f"{stem}[{size}]{element.name[len(stem) :]}" if is_row else f"{element}[{size}]"
        element._derived.setdefault(key, ArrayType(name, element, *key))
    found: ArrayType = element._derived[key]
    return found


class RecordType(Type):
    """Named fields, in order. Assignment copies a record, unless it is `shared`."""

    def __init__(self, name: str, fields: Mapping[str, Type], shared: bool = False) -> None:
        super().__init__(name, dict)
        self.fields = dict(fields)
        self.shared = self.takes_nil = shared


class BoxType(RecordType):
    """Holds a scalar, so that the top type can refer to it."""


TARGET = "^"
"""A pointer or a box is a shared record with one field, of this name."""


def pointer_to(target: Type) -> RecordType:
    return _holder(RecordType, f"^{target}", target)


def box_of(scalar: Type) -> RecordType:
    return _holder(BoxType, scalar.name, scalar)


def _holder(form: type[RecordType], name: str, held: Type) -> RecordType:
    if form not in held._derived:
        held._derived.setdefault(form, form(name, {TARGET: held}, True))
    found: RecordType = held._derived[form]
    return found


class ClassType(RecordType):
    """A class. Its `fields` begin with those of its `base`."""

    def __init__(self, name: str, base: ClassType | None = None) -> None:
        super().__init__(name, {}, True)
        self.base = base

    def ancestors(self) -> Iterator[ClassType]:
        """The class itself, then its base, and so on."""
        found: ClassType | None = self
        while found is not None:
            yield found
            found = found.base


class TopType(ClassType):
    """In a dialect's `types`: the base of all classes, which also holds arrays and scalars."""

    def __init__(self, name: str) -> None:
        super().__init__(name)


INT = Type("int", int)
FLOAT = Type("float", float)
BOOL = Type("bool", bool)
STRING = Type("string", str)
CHAR = Type("char", int, bits=32, character=True)
VOID = Type("void", type(None))

NIL = RecordType("nil", {}, shared=True)
"""The type of `Nil()`, and of a function that can give nothing else."""

EMPTY = RecordType("[]", {}, shared=True)
"""The type of a `NewList` without items or a type. It fits every shared array."""

ANY_RECORD = RecordType("record", {}, shared=True)
"""The type of a built-in's parameter that takes every record and object."""

UNKNOWN = Type("unknown", type(None))
"""The type of something whose error has been reported. It fits everywhere, so none follows."""


def is_open(type_: Type) -> bool:
    return type_.shape[:1] == (0,)


def is_copied_record(type_: Type) -> bool:
    return type(type_) is RecordType and not type_.shared


def is_subtype(given: Type, due: Type) -> bool:
    """Whether a `given` is a `due` as it is, with nothing to convert."""
    if given is due:
        return True
    if given is NIL:
        return due.takes_nil
    if type(due) is TopType:
        return given.shared
    if due is ANY_RECORD:
        return isinstance(given, RecordType) and type(given) is not TopType and given is not EMPTY
    return isinstance(given, ClassType) and any(due is base for base in given.ancestors())


def with_shape(element: Type, shape: Shape) -> Type:
    for length in reversed(() if element is UNKNOWN else shape):
        element = array_of(element, length or None)
    return element


def kind_of(type_: Type) -> Kind:
    """How the VM stores a value of the type, or each element of an array that is not shared."""
    held = type_.innermost
    if held.character:
        return Kind.CHAR
    return _KINDS.get((held.storage, held.bits, held.wraps), Kind.REFERENCE)


def spell(type_: Type | str, shape: Shape = ()) -> str:
    """A type with its dimensions, as in `int[2][3]`."""
    return f"{type_}" + "".join(f"[{size or ''}]" for size in shape)
