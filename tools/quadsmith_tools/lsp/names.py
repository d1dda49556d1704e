"""The names that a program declares, and the places where it uses them."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from quadsmith.checking.symbols import FunctionSymbol, Symbol
from quadsmith.parsing.lexicon import Lexeme
from quadsmith.parsing.spelling import caseless_forms
from quadsmith.pipeline.analysis import Analysis
from quadsmith.syntax import is_hidden
from quadsmith.types import VOID, spell
from quadsmith_vm.ir.addresses import Span

from .draft import Draft
from .scopes import Scopes


@dataclass(eq=False)
class Declaration:
    """A name that the user has written. The symbol's spans are the draft's; these are not."""

    symbol: Symbol
    token: Lexeme
    reach: Span
    """All the text of a function, or that in which a variable can be used."""

    @property
    def is_function(self) -> bool:
        return isinstance(self.symbol, FunctionSymbol)

    @property
    def role(self) -> str:
        if isinstance(self.symbol, FunctionSymbol):
            return "function"
        if self.symbol.owner is None:
            return "global variable"
        return "parameter" if self.symbol.is_parameter else "local variable"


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

        self.meanings = dict(self.checked)
        """Also the likely meanings of names that an error has kept from the checker."""
        if draft.dropped or draft.inserted or analysis.diagnostics:
            self._guess(tokens)

    def variables_at(self, offset: int) -> dict[str, Declaration]:
        """Those that can be used here, by name."""
        around = self.function_around(offset)

        def is_visible(it: Declaration) -> bool:
            if isinstance(it.symbol, FunctionSymbol):
                return False
            if it.symbol.owner is None and around:
                return True
            return it.reach[0] < offset <= it.reach[1] and self.parent(it) is around

        visible = filter(is_visible, self.declarations)
        ordered = sorted(visible, key=lambda it: it.role != "global variable")
        return {it.token.text: it for it in ordered}

    def function_named(self, name: str) -> Declaration | None:
        return next((it for it in self.functions if it.token.text == name), None)

    def function_around(self, offset: int) -> Declaration | None:
        return next((it for it in self.functions if it.reach[0] < offset <= it.reach[1]), None)

    def parent(self, it: Declaration) -> Declaration | None:
        return None if it.is_function else self.function_around(it.token.end)

    def uses(self, declaration: Declaration) -> list[Lexeme]:
        """In the order of the text, the declaration's own token among them."""
        tokens = (token for token, meaning in self.meanings.items() if meaning is declaration)
        return sorted(tokens, key=lambda token: token.start)

    def parameters(self, function: FunctionSymbol) -> list[str]:
        """As in `v: int[3]`, or only the type if the name is not the user's."""
        labels = []
        for symbol in function.parameters:
            declaration = self._declarations.get((symbol.span, symbol.name))
            name = f"{declaration.token.text}: " if declaration else ""
            labels.append(name + spell(symbol.type, symbol.shape))
        return labels

    def describe(self, declaration: Declaration) -> str:
        """A variable's type and shape, or a function's parameters and result."""
        symbol = declaration.symbol
        if not isinstance(symbol, FunctionSymbol):
            return spell(symbol.type, symbol.shape)
        result = "" if symbol.result is VOID else f" -> {symbol.result}"
        return f"({', '.join(self.parameters(symbol))}){result}"

    def _declaration(self, symbol: Symbol, scopes: Scopes) -> Declaration | None:
        # Not by the symbol itself: a name that is declared twice gets a second one.
        key = symbol.span, symbol.name
        if key not in self._declarations:
            if is_hidden(symbol.name) or not (token := self._token(symbol.name, symbol.span)):
                return None
            reach = symbol.extent if isinstance(symbol, FunctionSymbol) else scopes.reach(symbol)
            self._declarations[key] = Declaration(symbol, token, self._draft.original_span(reach))
        return self._declarations[key]

    def _token(self, name: str, span_in_text: Span) -> Lexeme | None:
        """A builder may fold a name's case, which leaves it only the span of its node."""
        first, last = (
            bisect_left(self._words, offset, key=lambda word: word.start)
            for offset in self._draft.original_span(span_in_text)
        )
        words, forms = self._words[first:last], set(caseless_forms(name))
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


def after_dot(tokens: Sequence[Lexeme], index: int) -> bool:
    """Whether the token with this index follows a receiver, and so names a built-in."""
    return index > 0 and tokens[index - 1].text == "."
