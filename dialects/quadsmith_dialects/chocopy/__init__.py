"""`chocopy`, Berkeley's statically typed subset of Python, version 2.2."""

from __future__ import annotations

import os

from quadsmith.plugin import Dialect, hookimpl

from .builder import ChocopyBuilder
from .cube import CUBE, OPERATORS, TYPES
from .library import LIBRARY, plain_constructor, predefined
from .rules import RULES


@hookimpl
def quadsmith_dialect() -> Dialect:
    return Dialect(
        name="chocopy",
        description="ChocoPy: a statically typed subset of Python, with classes",
        suffixes=[".choco"],
        grammar="grammar.peg",
        comments=["#"],
        builder=ChocopyBuilder(TYPES),
        types=TYPES,
        operators=OPERATORS,
        cube=CUBE,
        library=LIBRARY,
        rules=[*RULES, predefined, plain_constructor],
        function_names="shared",
        exact_output=True,
    )


@hookimpl
def quadsmith_phrasebook() -> str:
    return os.path.join(os.path.dirname(__file__), "phrasebook.toml")
