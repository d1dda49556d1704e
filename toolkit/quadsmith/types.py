"""The types of a language."""

from __future__ import annotations

from quadsmith_vm.ir.addresses import Kind, Shape

_KINDS = {kind.python_type: kind for kind in Kind}


class Type:
    """A type of scalars. `storage` says how the VM holds it: `int`, `float`, `bool` or `str`."""

    __slots__ = ("name", "storage")

    def __init__(self, name: str, storage: type) -> None:
        if storage not in _KINDS:
            raise TypeError(f"the type `{name}` must be stored as int, float, bool or str")
        self.name = name
        self.storage = storage

    def __repr__(self) -> str:
        return self.name


INT = Type("int", int)
FLOAT = Type("float", float)
BOOL = Type("bool", bool)
STRING = Type("string", str)
VOID = Type("void", type(None))

UNKNOWN = Type("unknown", type(None))
"""The type of something whose error has been reported. It fits everywhere, so none follows."""


def kind_of(type_: Type) -> Kind:
    return _KINDS[type_.storage]


def spell(type_: Type | str, shape: Shape = ()) -> str:
    """A type with its dimensions, as in `int[2][3]`."""
    return f"{type_}" + "".join(f"[{size}]" for size in shape)
