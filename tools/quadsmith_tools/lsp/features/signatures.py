"""The signatures of the call that the cursor is in. The tokens tell, so it need not be closed."""

from __future__ import annotations

from collections.abc import Iterator

from lsprotocol import types as lsp

from quadsmith.checking.symbols import FunctionSymbol

from ..builtins import overloads_at
from ..document import Document
from ..names import after_dot

_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")


def signature_help(
    document: Document, request: lsp.SignatureHelpParams
) -> lsp.SignatureHelp | None:
    for index, argument in _open_calls(document, document.positions.offset(request.position)):
        if signatures := _signatures(document, index):
            fitting = (n for n, it in enumerate(signatures) if len(it.parameters or ()) > argument)
            return lsp.SignatureHelp(signatures, next(fitting, 0), argument)
    return None


def _open_calls(document: Document, offset: int) -> Iterator[tuple[int, int]]:
    """Innermost first: the index of the token before a parenthesis, and the argument's number."""
    depth = commas = 0
    for index in reversed(range(1, document.tokens_before(offset))):
        text = document.tokens[index].text
        if text == ";":
            return
        if text in _CLOSING:
            depth += 1
        elif text in _OPENING and depth:
            depth -= 1
        elif text in _OPENING:
            if text == "(":
                yield index - 1, commas
            commas = 0
        elif text == "," and not depth:
            commas += 1


def _signatures(document: Document, index: int) -> list[lsp.SignatureInformation]:
    token, names = document.tokens[index], document.names
    if function := names.meanings.get(token):
        # Among the parameters of its own header, a signature would only be in the way.
        if function.token == token or not isinstance(function.symbol, FunctionSymbol):
            return []
        label = function.token.text + names.describe(function)
        return [_signature(label, names.parameters(function.symbol), "")]

    signatures = []
    for overload in overloads_at(document, index):
        has_receiver = overload.builtin.method or after_dot(document.tokens, index)
        parameters = [f"{slot.name}: {slot}" for slot in overload.parameters[has_receiver:]]
        signatures.append(_signature(str(overload), parameters, overload.builtin.summary))
    return signatures


def _signature(label: str, parameters: list[str], summary: str) -> lsp.SignatureInformation:
    described = [lsp.ParameterInformation(parameter) for parameter in parameters]
    return lsp.SignatureInformation(label, summary or None, described)
