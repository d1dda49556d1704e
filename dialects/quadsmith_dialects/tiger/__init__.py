"""`tiger`, the language of Andrew Appel's *Modern Compiler Implementation*."""

from __future__ import annotations

import os

from quadsmith.plugin import Dialect, hookimpl, nested

from .builder import TigerBuilder
from .cube import CUBE, OPERATORS, TYPES
from .library import LIBRARY, as_quads


@hookimpl
def quadsmith_dialect() -> Dialect:
    return Dialect(
        name="tiger",
        description="Tiger: records, arrays and nested functions, all as expressions",
        suffixes=[".tig"],
        grammar="grammar.peg",
        comments=[nested("/*", "*/")],
        builder=TigerBuilder(),
        types=TYPES,
        operators=OPERATORS,
        cube=CUBE,
        library=LIBRARY,
        rules=[as_quads],
        function_names="shared",
        exact_output=True,
    )


@hookimpl
def quadsmith_phrasebook() -> str:
    return os.path.join(os.path.dirname(__file__), "phrasebook.toml")
