"""The compile errors, as `tk check` reports them."""

from __future__ import annotations

from lsprotocol import types as lsp

from quadsmith.diagnostics.diagnostic import Diagnostic
from quadsmith.diagnostics.errors import PluginError
from quadsmith.diagnostics.places import Label

from ..document import Document


def diagnostics(document: Document) -> list[lsp.Diagnostic]:
    try:
        return [_converted(document, error) for error in document.analysis.diagnostics]
    except PluginError as error:
        return [_error(document.positions.range((0, 0)), str(error))]


def _converted(document: Document, error: Diagnostic) -> lsp.Diagnostic:
    def range_of(place: Diagnostic | Label) -> lsp.Range:
        at = document.positions.at
        return lsp.Range(at(place.line, place.column), at(place.end_line, place.end_column))

    converted = _error(range_of(error), "\n".join([error.message, *error.notes]))
    converted.code = error.code
    converted.related_information = [
        lsp.DiagnosticRelatedInformation(lsp.Location(document.uri, range_of(label)), label.message)
        for label in error.related
    ]
    return converted


def _error(where: lsp.Range, message: str) -> lsp.Diagnostic:
    return lsp.Diagnostic(where, message, lsp.DiagnosticSeverity.Error, source="tk")
