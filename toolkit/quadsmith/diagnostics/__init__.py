"""Errors as data: a source, a span and a message go in; a `Diagnostic` and its text come out."""
