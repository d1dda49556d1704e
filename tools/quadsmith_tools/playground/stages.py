"""The stages of the compiler, as the page draws them beside the source."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

from quadsmith import CompileError, Error
from quadsmith.description.dialect import Dialect
from quadsmith.diagnostics.source import Source
from quadsmith.pipeline.analysis import Analysis
from quadsmith.pipeline.compiled import Compiled, compile_source
from quadsmith.pipeline.listing import Listing, textbook_fields

from ..views.graph import basic_blocks
from ..views.stages import symbols, tokens, tree
from ..views.stages.machine_code import machine_code
from .values import Data

MOST_ROWS = 3_000


def front_stages(source: Source, dialect: Dialect) -> Data:
    """A stage that the program does not reach is None. A list is cut after one row too many."""
    analysis, compiled = Analysis(source, dialect), None
    with suppress(CompileError):
        compiled = compile_source(source, dialect)
    return {
        "most_rows": MOST_ROWS,
        "tokens": _first(tokens.rows(analysis)),
        "tree": analysis.module and _first(tree.rows(analysis)),
        "symbols": analysis.checked and _first(symbols.rows(analysis, compiled)),
    } | (_code(compiled) if compiled else {"quads": None, "functions": None})


def machine_stages(source: Source, dialect: Dialect) -> Data:
    try:
        return dict(machine_code(compile_source(source, dialect)))
    except CompileError:
        return {"llvm": None, "asm": None}
    except Error as error:
        return dict.fromkeys(("llvm", "asm"), str(error))


def _first(rows: Iterable[Data]) -> list[Data]:
    return list(islice(rows, MOST_ROWS + 1))


def _code(compiled: Compiled) -> Data:
    data = Listing(compiled).to_json()
    quads = [
        {
            "operator": listed["op"],
            "fields": list(textbook_fields(listed).values()),
            "addresses": [(listed[f] or {}).get("address") for f in ("left", "right", "result")],
            "span": quad.span,
        }
        for listed, quad in zip(_first(data["quads"]), compiled.code.quads, strict=False)
    ]
    functions = [
        {
            "name": function["name"],
            "start": function["start"],
            "blocks": [
                {"start": block.quads.start, "end": block.quads.stop, "edges": block.edges}
                for block in basic_blocks(data["quads"], function)
            ],
        }
        for function in data["functions"]
        if function["end"] <= MOST_ROWS
    ]
    return {"quads": quads, "functions": functions}
