"""The names that a program declares, and the places where it uses them."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from quadsmith.checking.symbols import (
    FunctionSymbol,
    Symbol,
    TypeSymbol,
    VariableSymbol,
    role_of,
)
from quadsmith.parsing.lexicon import Lexeme
from quadsmith.parsing.spelling import caseless_forms
from quadsmith.pipeline.analysis import Analysis
from quadsmith.syntax import is_hidden
from quadsmith.types import VOID, ArrayType, ClassType, RecordType, Type
from quadsmith_vm.ir.addresses import Span

from .draft import Draft
from .scopes import Scopes


@dataclass(eq=False)
class Declaration:
    """A name that the user has written. The symbol's spans are the draft's; these are not."""

    symbol: Symbol
    token: Lexeme
    reach: Span
    """All the text of a function or type, or that in which a variable can be used."""

    @property
    def is_function(self) -> bool:
        return isinstance(self.symbol, FunctionSymbol)

    @property
    def has_body(self) -> bool:
        return isinstance(self.symbol, FunctionSymbol | TypeSymbol)

    @property
    def role(self) -> str:
        return role_of(self.symbol)

    @property
    def kind(self) -> str:
        """Its role in the words of the protocol."""
        role = self.role.replace("type", "struct")
        return "Variable" if role.endswith(("variable", "parameter")) else role.title()

    @property
    def family(self) -> object:
        """A method stands for the same thing as those that override it, or that it overrides."""
        symbol = self.symbol
        while isinstance(symbol, FunctionSymbol) and symbol.overrides:
            symbol = symbol.overrides
        return symbol.span


class Names:
    def __init__(self, analysis: Analysis, draft: Draft, tokens: Sequence[Lexeme]) -> None:
        self._draft = draft
        self._words = [token for token in tokens if token.kind in ("name", "keyword")]
        self._declarations: dict[tuple[Span, str], Declaration] = {}
        self.checked: dict[Lexeme, Declaration] = {}
        """What the checker has found each name to mean."""

        scopes = Scopes(analysis)
        for span, symbol in analysis.references:
            declaration = self._declaration(symbol, scopes)
            if declaration and (token := self._token(symbol.name, span)):
                self.checked.setdefault(token, declaration)
        self.declarations = sorted(self._declarations.values(), key=lambda it: it.token.start)
        self.functions = [it for it in self.declarations if it.is_function]
        self._bodies = [it for it in reversed(self.declarations) if it.has_body]

        self.meanings = dict(self.checked)
        """Also the likely meanings of names that an error has kept from the checker."""
        if draft.dropped or draft.inserted or analysis.diagnostics:
            self._guess(tokens)

    def variables_at(self, offset: int) -> dict[str, Declaration]:
        """Those that can be used here, by name."""
        around = [it.symbol for it in self.functions if it.reach[0] < offset <= it.reach[1]]
        owners = around + [it.parent for it in around if isinstance(it, FunctionSymbol)]

        def is_visible(it: Declaration) -> bool:
            if not isinstance(it.symbol, VariableSymbol):
                return False
            if it.symbol.owner is None and around:
                return offset <= it.reach[1]
            is_in_function = it.symbol.owner in owners or not (around or self.parent(it))
            return it.reach[0] < offset <= it.reach[1] and is_in_function

        visible = filter(is_visible, self.declarations)
        ordered = sorted(visible, key=lambda it: it.role != "global variable")
        return {it.token.text: it for it in ordered}

    def callable_at(self, offset: int) -> list[Declaration]:
        """The functions and types that can be named here without a receiver."""
        parents = [(it, self.parent(it)) for it in reversed(self._bodies) if it.role != "method"]
        return [it for it, own in parents if not own or own.reach[0] < offset <= own.reach[1]]

    def function_named(self, name: str) -> Declaration | None:
        return next((it for it in self.functions if it.token.text == name), None)

    def parent(self, it: Declaration) -> Declaration | None:
        """The innermost function or type in whose text it stands."""
        around = (own for own in self._bodies if own.reach[0] < it.token.end <= own.reach[1])
        return next((own for own in around if own is not it and own.reach != it.reach), None)

    def uses(self, declaration: Declaration) -> list[Lexeme]:
        """In the order of the text, the declaration's own token among them."""
        family = declaration.family
        tokens = (token for token, meaning in self.meanings.items() if meaning.family == family)
        return sorted(tokens, key=lambda token: token.start)

    def parameters(self, function: FunctionSymbol) -> list[str]:
        """As in `v: int[3]`, or only the type if the name is not the user's."""
        labels = []
        for symbol in function.parameters[function.slot is not None :]:
            declaration = self._declarations.get((symbol.span, symbol.name))
            name = f"{declaration.token.text}: " if declaration else ""
            labels.append(f"{name}{symbol.type}")
        return labels

    def describe(self, declaration: Declaration) -> str:
        return self.describe_symbol(declaration.symbol)

    def describe_symbol(self, symbol: Symbol) -> str:
        """A variable's type, what a type is made of, or a function's parameters and result."""
        if isinstance(symbol, TypeSymbol):
            return _makeup(symbol.type)
        if not isinstance(symbol, FunctionSymbol):
            return str(symbol.type)
        result = "" if symbol.result is VOID else f" -> {symbol.result}"
        return f"({', '.join(self.parameters(symbol))}){result}"

    def _declaration(self, symbol: Symbol, scopes: Scopes) -> Declaration | None:
        # Not by the symbol itself: a name that is declared twice gets a second one.
        key = symbol.span, symbol.name
        if key not in self._declarations:
            if is_hidden(symbol.name) or not (token := self._token(symbol.name, symbol.span)):
                return None
            if isinstance(symbol, VariableSymbol):
                reach = scopes.reach(symbol)
            else:
                reach = getattr(symbol, "extent", scopes.extents.get(symbol.span, symbol.span))
            self._declarations[key] = Declaration(symbol, token, self._draft.original_span(reach))
        return self._declarations[key]

    def _token(self, name: str, span_in_text: Span) -> Lexeme | None:
        """A builder may fold a name's case, which leaves it only the span of its node."""
        first, last = (
            bisect_left(self._words, offset, key=lambda word: word.start)
            for offset in self._draft.original_span(span_in_text)
        )
        words, forms = self._words[first:last], set(caseless_forms(name))
        start, end = self._draft.original_span(span_in_text)
        if not words and self._draft.kept[start:end] == name:
            # It stands inside another token, as the name of a type may in quotes.
            return Lexeme("name", start, end, name)
        return next((word for word in words if forms & set(caseless_forms(word.text))), None)

    def _guess(self, tokens: Sequence[Lexeme]) -> None:
        declared = {it.token.text for it in self.declarations}
        for index, token in enumerate(tokens):
            if token in self.checked or token.text not in declared or after_dot(tokens, index):
                continue
            is_call = any(following.text == "(" for following in tokens[index + 1 : index + 2])
            variable = None if is_call else self.variables_at(token.start).get(token.text)
            if meaning := variable or (self.function_named(token.text) if is_call else None):
                self.meanings[token] = meaning


def _makeup(type_: Type | None) -> str:
    if isinstance(type_, RecordType):
        base = f"{type_.base} " if isinstance(type_, ClassType) and type_.base else ""
        return f"{base}{{{', '.join(f'{name}: {held}' for name, held in type_.fields.items())}}}"
    return f"[{type_.element}]" if isinstance(type_, ArrayType) and type_.shared else str(type_)


def after_dot(tokens: Sequence[Lexeme], index: int) -> bool:
    """Whether the token with this index follows a receiver, and so names a member or a built-in."""
    return index > 0 and tokens[index - 1].text == "."
