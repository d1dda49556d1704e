"""Show a program's quads, its function directory and its address map."""

from __future__ import annotations

import argparse
import json
import sys

from quadsmith.pipeline.listing import Listing
from quadsmith_vm.ir.address_map import DoesNotFit

from ..terminal.programs import add_dialect_argument, chosen_dialect, load_program
from ..terminal.usage import SUCCESS, UsageError
from ..views.graph import graph
from ..views.table import table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a source file or an object file")
    add_dialect_argument(parser)
    parser.add_argument(
        "--format",
        choices=("table", "json", "dot"),
        default="table",
        help="a table (the default), the same as data, or the control-flow graph for Graphviz",
    )
    parser.add_argument(
        "--addresses",
        choices=("virtual", "manual"),
        default="virtual",
        help="Quadsmith's own (the default), or those of the language's manual",
    )


def run(options: argparse.Namespace) -> int:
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
