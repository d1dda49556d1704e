"""A base for classes that only hold fields."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

if TYPE_CHECKING:
    from typing_extensions import dataclass_transform
else:

    def dataclass_transform(**options):
        return lambda cls: cls


@dataclass_transform(eq_default=False)
class Record:
    """Like a dataclass: the annotations are the constructor's parameters.

    Defining a dataclass takes about half a millisecond, and the trees have dozens of classes.
    That would be a third of the time of a short `tk run`.
    """

    __match_args__: ClassVar[tuple[str, ...]] = ()
    _required: ClassVar[int] = 0

    def __init_subclass__(cls) -> None:
        own = [name for name, kind in cls.__annotations__.items() if "ClassVar" not in str(kind)]
        fields = (*cls.__match_args__, *own)
        cls.__match_args__ = fields  # type: ignore[misc]
        cls._required = sum(not hasattr(cls, name) for name in fields)

    def __init__(self, *values: Any, **named: Any) -> None:
        fields = self.__match_args__
        if named or not self._required <= len(values) <= len(fields):
            self._take_named(len(values), named)
        for name, value in zip(fields, values, strict=False):
            setattr(self, name, value)

    def _take_named(self, given: int, named: dict[str, Any]) -> None:
        fields = self.__match_args__
        missing = [name for name in fields[given : self._required] if name not in named]
        surplus = [name for name in named if name not in fields[given:]]
        if missing or surplus or given > len(fields):
            problem = f"needs `{missing[0]}`" if missing else "has too many arguments"
            if surplus:
                problem = f"{'has two' if surplus[0] in fields else 'has no'} `{surplus[0]}`"
            raise TypeError(f"{type(self).__name__} {problem}; it takes {', '.join(fields)}")
        for name, value in named.items():
            setattr(self, name, value)

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in fields_of(self).items())
        return f"{type(self).__name__}({fields})"


R = TypeVar("R", bound=Record)


def fields_of(record: Record) -> dict[str, Any]:
    return {name: getattr(record, name) for name in record.__match_args__}


def replaced(record: R, **changes: Any) -> R:
    return type(record)(**fields_of(record) | changes)
