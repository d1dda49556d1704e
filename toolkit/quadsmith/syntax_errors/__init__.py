"""Explains why a text does not parse: the text goes in, and located diagnostics come out."""
