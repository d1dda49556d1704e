"""Syntax grammars for editors, derived from `Lexicon.highlighting()`."""

from . import textmate, vim

FORMATS = {"vim": vim.grammar, "textmate": textmate.grammar}
