"""What the page is told about the installed dialects."""

from __future__ import annotations

from pathlib import Path

import quadsmith
from quadsmith.description.builtins import Builtin
from quadsmith.description.dialect import Dialect
from quadsmith.plugins.registry import registry
from quadsmith.prepared.prepared_dialect import language_of
from quadsmith_vm.state.decoding import decode

from ..views.reference import builtins_of, cube_of
from .block_file import BlockFileError, read_blocks
from .values import Data


def summarize(name: str) -> Data:
    try:
        return _summary(quadsmith.load_dialect(name))
    except quadsmith.PluginError as error:
        return {"name": name, "error": str(error)}


def describe(dialect: Dialect) -> Data:
    builtins = builtins_of(dialect)
    return _summary(dialect) | {
        "lexicon": language_of(dialect).lexicon.highlighting(),
        "grammar": language_of(dialect).notation.text,
        "examples": [_example(path) for path in dialect.examples],
        "cube": {"cells": _cube_cells(dialect), "remarks": list(cube_of(dialect).remarks)},
        "builtins": {"rows": list(builtins.rows), "remarks": list(builtins.remarks)},
        "blocks": _blocks(dialect),
    }


def _summary(dialect: Dialect) -> Data:
    return {
        "name": dialect.name,
        "description": dialect.description,
        "suffixes": list(dialect.suffixes),
    }


def _example(path: Path) -> Data:
    """The input of `NAME.SUFFIX`, if it needs any, lies beside it in `NAME.in`."""
    input_file = path.with_suffix(".in")
    text = decode(input_file.read_bytes()) if input_file.is_file() else ""
    return {"name": path.name, "source": decode(path.read_bytes()), "input": text}


def _cube_cells(dialect: Dialect) -> list[Data]:
    rows = []
    for cell in dialect.cube.cells:
        operands, result = [type_.name for type_ in cell.operands], cell.gives.name
        if isinstance(cell.op, Builtin):
            # An operator that is a built-in may take or give whole arrays.
            overload = language_of(dialect).library.operator(cell)
            slots = zip(operands, overload.parameters, strict=True)
            operands = [name + "[]" * slot.is_array for name, slot in slots]
            result = str(overload.result)
        rows.append({"operator": cell.symbol, "operands": operands, "result": result})
    return rows


def _blocks(dialect: Dialect) -> Data | None:
    """A mistake in the blocks leaves the rest of the dialect usable."""
    try:
        folders = registry().answers("quadsmith_blocks", dialect)
        return dict(read_blocks(Path(folders[0]))) if folders else None
    except (quadsmith.PluginError, BlockFileError, TypeError) as error:
        return {"error": str(error)}
