"""What the checker knows at a point of the program: the scopes, and the errors so far."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TYPE_CHECKING, Any

from quadsmith_vm.ir.addresses import Span

from ..description.dialect import home_of
from ..diagnostics.diagnostic import Diagnostic, did_you_mean
from ..diagnostics.errors import PluginError
from ..diagnostics.source import Source
from ..syntax import Node, is_hidden
from ..types import BOOL, FLOAT, INT, STRING, UNKNOWN, ClassType, TopType, Type
from .symbols import FieldSymbol, FunctionSymbol, Members, Scope, Symbol, VariableSymbol
from .tree import Block, Value

if TYPE_CHECKING:
    from ..prepared.prepared_dialect import Language

# Each suggestion compares with every known name, which a broken file could make quadratic.
_MOST_SUGGESTIONS = 50
_CALLED = ("output", "input", "call")
_MEANT = {
    "variable": ("value", "jump"),
    "function": (*_CALLED, "jump"),
    "built-in": _CALLED,
    "type": ("type",),
}
"""The kinds of habit that an unknown name may be."""


class Context:
    def __init__(self, language: Language, source: Source) -> None:
        self.language = language
        self.dialect = language.dialect
        self.cube = language.dialect.cube
        self.library = language.library
        self.source = source
        self.literal_types = {
            standard: own
            for standard in {INT, FLOAT, BOOL, STRING} - set(self.dialect.types)
            for own in reversed(self.dialect.types)
            if own.storage is standard.storage and not own.character
        }
        """For each standard type that the dialect lacks, its first type that is stored alike."""
        self.top = next((t for t in self.dialect.types if type(t) is TopType), None)
        self.shares_names = self.dialect.function_names == "shared"

        self.diagnostics: list[Diagnostic] = []
        self.references: list[tuple[Span, Symbol]] = []
        """Each place where a name is used or declared, for editors."""
        self.receivers: dict[int, Type] = {}
        """Where the name of a field or method begins, the type that should have it."""
        self.globals: list[VariableSymbol] = []
        self.bodies: dict[FunctionSymbol, Block] = {}
        self.members: dict[Type, Members] = {}

        self.function = FunctionSymbol("", UNKNOWN, Node.span, Node.span)
        self.scopes = [Scope(None, is_global=True)]
        self.may_return = False
        self.loops = self.blocks = self.depth = 0

        self.ruled: frozenset[type] = frozenset()
        """The classes of nodes for which the dialect has rules of its own."""
        self.rewriting: Callable[[Any], AbstractContextManager[Any]] = nullcontext
        """Gives what those rules put in a node's place, or else the node."""
        self.checked_ahead: dict[Node, Value] = {}
        """What a rule has asked the type of, so that nothing is checked twice."""
        self._unknown: set[tuple[FunctionSymbol, str, str]] = set()

    def error(
        self,
        code: str,
        message: str,
        span: Span,
        notes: Sequence[str] = (),
        related: Sequence[tuple[str, Span]] = (),
    ) -> Value:
        """Report an error, and give a value that causes no further ones."""
        self.diagnostics.append(Diagnostic(self.source, code, message, span, notes, related))
        return unknown(span)

    def misbuilt(self, found: object, wanted: str) -> PluginError:
        span = getattr(found, "span", None)
        where = f" for line {self.source.position(span[0])[0]}" if span else ""
        gave = f"{type(found).__name__} {repr(found)[:60]}"
        return PluginError(
            f"{home_of(self.dialect)}: the builder gave {gave}{where}, where {wanted} is due"
        )

    def own_type(self, standard: Type) -> Type:
        return self.literal_types.get(standard, standard)

    def variable(self, name: str) -> VariableSymbol | FieldSymbol | None:
        for scope in reversed(self.scopes):
            if name in scope.variables:
                return scope.variables[name]
            if self.shares_names and name in scope.functions:
                break
        return None

    def function_named(self, name: str) -> FunctionSymbol | None:
        for scope in reversed(self.scopes):
            if name in scope.functions:
                return scope.functions[name]
            if self.shares_names and name in scope.variables:
                break
        return None

    @property
    def enclosing_class(self) -> ClassType | None:
        function = self.function
        while function.parent:
            function = function.parent
        return function.member_of

    def undeclared(
        self, what: str, name: str, span: Span, known: Iterable[str], notes: Sequence[str] = ()
    ) -> Value:
        """Report an unknown name, once in each function."""
        if (self.function, what, name) in self._unknown:
            return unknown(span)
        self._unknown.add((self.function, what, name))
        if not notes and len(self._unknown) <= _MOST_SUGGESTIONS:
            from ..prepared.habits import kind_of

            # `len` is a habit, and no slip for the built-in `ln`.
            habit = (
                self.language.equivalents.notes(name)
                if kind_of(name) in _MEANT.get(what, ())
                else []
            )
            own = [
                w for w in known if not is_hidden(w) and not (habit and w in self.library.builtins)
            ]
            notes = did_you_mean(name, own) or habit
        return self.error("undeclared-name", f"there is no {what} named `{name}`", span, notes)

    def duplicate(self, one: Symbol, other: Symbol) -> None:
        first, second = sorted([one, other], key=lambda symbol: symbol.span)
        related = [("first declared here", first.span)]
        self.error("duplicate-name", f"`{one.name}` is declared twice", second.span, (), related)

    @contextmanager
    def scope(self, scope: Scope | None = None) -> Iterator[Scope]:
        self.scopes.append(scope or Scope(self.function))
        yield self.scopes[-1]
        self.scopes.pop()

    @contextmanager
    def inside(self, function: FunctionSymbol, scope: Scope) -> Iterator[None]:
        """No `break` leads out of a function."""
        around = self.function, self.may_return, self.loops
        self.function, self.may_return, self.loops = function, True, 0
        with self.scope(scope):
            yield
        self.function, self.may_return, self.loops = around


def unknown(span: Span) -> Value:
    return Value(UNKNOWN, span)
