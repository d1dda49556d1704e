"""A teaching language with Spanish keywords, in any letter case."""

from pathlib import Path

from quadsmith.plugin import (
    Console,
    Dialect,
    bad_input,
    builtin,
    hookimpl,
    parse_float,
    require_api,
)

from .builder import SpanishBuilder
from .cube import CUBE, OPERATORS, TYPES

require_api(1)


@builtin
def show_truth(value: bool) -> str:
    return "verdadero" if value else "falso"


@builtin
def show_real(value: float) -> str:
    return f"{value:.2f}".replace(".", ",")


@builtin
def read_truth(console: Console) -> bool:
    word = console.read_token()
    if word not in ("verdadero", "falso"):
        raise bad_input(word, "`verdadero` or `falso`")
    return word == "verdadero"


@builtin
def read_real(console: Console) -> float:
    return parse_float(console.read_token().replace(",", "."))


@hookimpl
def quadsmith_dialect() -> Dialect:
    return Dialect(
        name="espanol",
        description="Spanish keywords, a counting loop, repeat and switch",
        suffixes=[".es"],
        grammar="grammar.peg",
        builder=SpanishBuilder(),
        types=list(TYPES.values()),
        operators=OPERATORS,
        cube=CUBE,
        ignore_case=True,
        comments=["--", ("{", "}")],
        printers=[show_truth, show_real],
        readers=[read_truth, read_real],
    )


@hookimpl
def quadsmith_phrasebook() -> Path:
    return Path(__file__).with_name("phrasebook.toml")
