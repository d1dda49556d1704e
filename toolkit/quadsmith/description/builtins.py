"""Built-ins: typed Python functions that programs can call."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar, overload

from ..diagnostics.errors import PluginError
from ..record import Record, replaced
from ..types import Type

if TYPE_CHECKING:
    from quadsmith_vm.ir.addresses import Shape
    from quadsmith_vm.state.arrays import Array

T = TypeVar("T")


def _is_type(value: object) -> bool:
    return value is None or isinstance(value, Type)


_OPTIONS: dict[str, tuple[Callable[[Any], bool], str]] = {
    "name": (lambda value: isinstance(value, str), "a string"),
    "takes": (
        lambda value: isinstance(value, list | tuple) and all(map(_is_type, value)),
        "a list of Types, such as [FLOAT, None]",
    ),
    "gives": (_is_type, "a Type, such as FLOAT"),
    "rank": (lambda value: value is None or isinstance(value, int), "a number"),
    "shape": (lambda value: value is None or callable(value), "a function of the arrays' shapes"),
    "fills": (lambda value: value in (None, "keep", "clear"), '"keep" or "clear"'),
    "writes": (lambda value: isinstance(value, list | tuple), "a list of parameters' names"),
    "first": (lambda value: value in ("read", "changed", "replaced"), "read, changed or replaced"),
}


class ShapeError(Exception):
    """Raised by a built-in's shape rule. It becomes the compile error `shape-mismatch`."""


class Ref(Generic[T]):
    """A parameter that stands for the caller's variable, element or field. Set its `value`."""

    def __init__(self, cell: Array[Any]) -> None:
        self._cell = cell

    @property
    def value(self) -> T:
        found: T = self._cell.values()[0]
        return found

    @value.setter
    def value(self, value: T) -> None:
        self._cell[0] = value


class Builtin(Record):
    """A function and how programs may call it. `@builtin` makes one.

    The annotations are its signature. `int`, `float`, `bool` and `str` mean the dialect's first
    type with that storage; `Array[...]` is an array; a union or type variable makes overloads.
    So do default values. Leading parameters of any other class get the run's one instance of it.
    """

    function: Callable[..., Any]
    name: str
    takes: Sequence[Type | None] = ()
    """The dialect's types for the parameters, where the annotation does not say enough."""
    gives: Type | None = None
    """The same for the result."""
    exact: bool = False
    """No argument is converted."""
    rank: int | None = None
    """The number of dimensions that each array argument must have."""
    shape: Callable[..., Shape | None] | None = None
    """Gives the result's shape from those of the array arguments, or raises ShapeError."""
    elementwise: bool = False
    """A function of scalars that also takes arrays, and gives an array of the same shape."""
    per_row: bool = False
    """A function of vectors that also takes matrices, and gives one result for each row."""
    fills: Literal["keep", "clear"] | None = None
    """The result has any length, and fills the array that it is assigned to from the start.
    The elements after it are kept or cleared."""
    first: Literal["read", "changed", "replaced"] = "read"
    """What happens to the first argument, which must be a variable unless it is only read.
    An array is changed in place; a scalar gets the result. One that is replaced may be unset."""
    method: bool = False
    """It can be called only with a receiver."""
    native: str = ""
    """A form that the native engine performs without calling Python."""
    writes: Sequence[str] = ()
    """The array parameters that it writes to. Each gets the variable or row itself, not a copy."""

    def using(self, **options: Any) -> Builtin:
        """A copy with other options: how a dialect fits a library's function to itself."""
        if unknown := sorted(options.keys() - set(self.__match_args__)):
            raise PluginError(f"the built-in `{self.name}` has no option `{unknown[0]}`")
        for option, value in options.items():
            is_valid, words = _OPTIONS.get(option, (lambda value: True, ""))
            if not is_valid(value):
                raise PluginError(f"the built-in `{self.name}`: `{option}` must be {words}")
        return replaced(self, **options)

    def __call__(self, *arguments: Any) -> Any:
        return self.function(*arguments)

    @property
    def summary(self) -> str:
        """The first paragraph of the function's docstring."""
        return " ".join((self.function.__doc__ or "").strip().split("\n\n")[0].split())


@overload
def builtin(function: Callable[..., Any], /, **options: Any) -> Builtin: ...
@overload
def builtin(**options: Any) -> Callable[[Callable[..., Any]], Builtin]: ...
def builtin(function: Callable[..., Any] | None = None, /, **options: Any) -> Any:
    """Make a function a built-in. The options are the fields of `Builtin`."""
    if function is None:
        return lambda function: builtin(function, **options)
    made = Builtin(function, function.__name__)
    return made.using(**options) if options else made
