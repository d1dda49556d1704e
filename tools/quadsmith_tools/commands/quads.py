"""Show a program's quads, its function directory and its address map."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterable

from quadsmith import CompileError
from quadsmith.pipeline.analysis import Analysis
from quadsmith.pipeline.listing import Listing
from quadsmith_vm.ir.address_map import DoesNotFit

from ..terminal.programs import add_dialect_argument, chosen_dialect, load_program, load_source
from ..terminal.usage import SUCCESS, UsageError
from ..views.graph import graph
from ..views.stages import checked, symbols, tokens, tree
from ..views.stages.machine_code import machine_code
from ..views.table import table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a source file or an object file")
    add_dialect_argument(parser)
    parser.add_argument(
        "--format",
        choices=("table", "json", "dot", "tokens", "tree", "checked", "symbols", "llvm", "asm"),
        default="table",
        help="a table (the default), the same as data, the control-flow graph for Graphviz, or"
        " another stage of the compiler",
    )
    parser.add_argument(
        "--addresses",
        choices=("virtual", "manual"),
        default="virtual",
        help="Quadsmith's own (the default), or those of the language's manual",
    )


def run(options: argparse.Namespace) -> int:
    if options.format not in ("table", "json", "dot"):
        sys.stdout.writelines(f"{line}\n" for line in _stage(options))
        return SUCCESS
    compiled = load_program(options.file, chosen_dialect(options))
    try:
        listing = Listing(compiled, manual=options.addresses == "manual")
    except DoesNotFit as problem:
        raise UsageError(f"cannot show the manual's addresses: {problem}") from None
    if options.format == "json":
        print(json.dumps(listing.to_json(), indent=2))
    else:
        lines = graph(listing) if options.format == "dot" else table(listing, compiled.source)
        sys.stdout.writelines(f"{line}\n" for line in lines)
    return SUCCESS


def _stage(options: argparse.Namespace) -> Iterable[str]:
    """A stage is shown if the program gets that far."""
    try:
        compiled = load_program(options.file, chosen_dialect(options))
        analysis = Analysis(compiled.source, compiled.dialect)
    except CompileError:
        analysis = Analysis(*load_source(options.file, chosen_dialect(options)))
        if options.format != "tokens" and (options.format != "tree" or analysis.module is None):
            raise
    match options.format:
        case "tokens":
            return tokens.lines(analysis)
        case "tree" | "checked":
            return tree.lines(
                analysis, (tree if options.format == "tree" else checked).rows(analysis)
            )
        case "symbols":
            return symbols.lines(analysis, compiled)
    return machine_code(compiled)[options.format].splitlines()
