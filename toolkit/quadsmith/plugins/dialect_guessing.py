"""Says which installed dialect a text seems to be written in."""

from __future__ import annotations

import math
from contextlib import suppress

from ..description.dialect import Dialect
from ..diagnostics.errors import PluginError
from ..prepared.prepared_dialect import language_of
from ..syntax_errors.automaton import Automaton
from ..syntax_errors.tokens import Tokens
from .registry import registry

# A dialect must take the first of these numbers of tokens. After the second, it has won.
_FEWEST, _ENOUGH = 7, 500


def likely_dialect(text: str, beyond: float = 0) -> Dialect | None:
    """The dialect that gets farthest, if that is past the offset `beyond`."""
    best = None
    for dialect in registry().working():
        with suppress(PluginError):
            if (reach := _reach(dialect, text)) > beyond:
                best, beyond = dialect, reach
    return best


def _reach(dialect: Dialect, text: str) -> float:
    automaton = Automaton(language_of(dialect).parser)
    tokens, state = Tokens(automaton, text, 0, _ENOUGH), automaton.start
    for index, word in enumerate(tokens.terminals):
        if not (state := automaton.step(state, word)):
            return tokens[index].start if index >= _FEWEST else 0
    return math.inf if len(tokens) >= _FEWEST else 0
