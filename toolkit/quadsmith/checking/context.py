"""What the checker knows at a point of the program: the scopes, and the errors so far."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from quadsmith_vm.ir.addresses import Span

from ..description.dialect import home_of
from ..diagnostics.diagnostic import Diagnostic, did_you_mean
from ..diagnostics.errors import PluginError
from ..diagnostics.source import Source
from ..syntax import Node, is_hidden
from ..types import BOOL, FLOAT, INT, STRING, UNKNOWN
from .symbols import FunctionSymbol, Symbol, VariableSymbol
from .tree import Value

if TYPE_CHECKING:
    from ..prepared.prepared_dialect import Language

# Each suggestion compares with every known name, which a broken file could make quadratic.
_MOST_SUGGESTIONS = 50


class Context:
    def __init__(self, language: Language, source: Source) -> None:
        self.dialect = language.dialect
        self.cube = language.dialect.cube
        self.library = language.library
        self.source = source
        self.literal_types = {
            standard: own
            for standard in {INT, FLOAT, BOOL, STRING} - set(self.dialect.types)
            for own in reversed(self.dialect.types)
            if own.storage is standard.storage
        }
        """For each standard type that the dialect lacks, its first type that is stored alike."""
        self.diagnostics: list[Diagnostic] = []
        self.references: list[tuple[Span, Symbol]] = []
        """Each place where a name is used or declared, for editors."""

        self.functions: dict[str, FunctionSymbol] = {}
        self.globals: dict[str, VariableSymbol] = {}
        self.scopes: list[dict[str, VariableSymbol]] = [self.globals]
        self.function = FunctionSymbol("", UNKNOWN, Node.span, Node.span)
        self.may_return = False
        self.loops = 0
        self.depth = 0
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

    def variable(self, name: str, span: Span) -> VariableSymbol | None:
        for scope in reversed(self.scopes):
            if name in scope:
                self.references.append((span, scope[name]))
                return scope[name]
        notes = [f"`{name}` is a function; a call needs parentheses"] * (name in self.functions)
        self.undeclared("variable", name, span, ChainMap(*self.scopes), notes)
        return None

    def undeclared(
        self,
        what: str,
        name: str,
        span: Span,
        known: Sequence[str] | ChainMap[str, VariableSymbol],
        notes: Sequence[str] = (),
    ) -> None:
        """Report an unknown name, once in each function."""
        if (self.function, what, name) in self._unknown:
            return
        self._unknown.add((self.function, what, name))
        if not notes and len(self._unknown) <= _MOST_SUGGESTIONS:
            notes = did_you_mean(name, [word for word in known if not is_hidden(word)])
        self.error("undeclared-name", f"there is no {what} named `{name}`", span, notes)

    def duplicate(self, one: Symbol, other: Symbol) -> None:
        first, second = sorted([one, other], key=lambda symbol: symbol.span)
        related = [("first declared here", first.span)]
        self.error("duplicate-name", f"`{one.name}` is declared twice", second.span, (), related)

    @contextmanager
    def scope(self, names: dict[str, VariableSymbol]) -> Iterator[None]:
        self.scopes.append(names)
        yield
        self.scopes.pop()


def unknown(span: Span) -> Value:
    return Value(UNKNOWN, (), span)
