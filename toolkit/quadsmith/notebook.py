"""The cell magic `%%tk`, for IPython and Jupyter."""

from __future__ import annotations

import codecs
import io
import shlex
import sys
from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import Any, BinaryIO, cast

from IPython.core.error import UsageError
from IPython.core.magic_arguments import MagicArgumentParser
from IPython.display import display

from quadsmith_vm.engines.execution import ENGINES
from quadsmith_vm.limits import Limits

from .description.dialect import Dialect
from .diagnostics.errors import Error
from .diagnostics.source import Source
from .pipeline import running
from .pipeline.api import Program
from .pipeline.compiled import compile_source
from .plugins.registry import dialect_from_argument

# A notebook keeps all that is printed, and a browser stalls on much more.
_MAX_OUTPUT = 1 << 20


def install(shell: Any) -> None:
    def tk(line: str, cell: str) -> None:
        try:
            _run_cell(_parser().parse_args(shlex.split(line)), cell, shell.user_ns)
        except Error as error:
            print(error, file=sys.stderr)
        except (OSError, ValueError) as error:
            raise UsageError(error) from None

    tk.__doc__ = _parser().format_help()
    shell.register_magic_function(tk, "cell")


def _parser() -> Any:
    parser = cast(Any, MagicArgumentParser)("%tk", description="Run the rest of the cell.")
    parser.add_argument("dialect", help="a name, a plugin's path, or a variable with a Dialect")
    parser.add_argument("--quads", action="store_true", help="show the quads first")
    given = parser.add_mutually_exclusive_group()
    given.add_argument("--input", default="", help="a variable with the input, or the input itself")
    given.add_argument("--file", type=Path, help="a file with the input")
    parser.add_argument("--engine", choices=ENGINES, default="auto")
    return parser


def _run_cell(options: Namespace, cell: str, variables: Mapping[str, Any]) -> None:
    own = variables.get(options.dialect)
    dialect = own if isinstance(own, Dialect) else dialect_from_argument(options.dialect)
    given = options.file.read_bytes() if options.file else variables.get(options.input)
    if not isinstance(given, str | bytes):
        given = options.input if given is None else str(given)
    # The empty line stands for the one with the magic, so that errors count as the notebook does.
    compiled = compile_source(Source(f"\n{cell}", "cell"), dialect)
    show = cast(Any, display)
    if options.quads:
        show(Program(compiled))
    stdin = io.BytesIO(given.encode(errors="replace") if isinstance(given, str) else given)
    limits = Limits(max_output=_MAX_OUTPUT)
    outcome = running.run(compiled, stdin, cast(BinaryIO, _Printer()), options.engine, limits)
    for picture in outcome.pictures:
        show({"image/svg+xml": picture.svg, "text/plain": repr(picture)}, raw=True)
    if outcome.error:
        print(outcome.error.render(), file=sys.stderr)


class _Printer:
    """Shows output as it comes."""

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")

    def write(self, data: bytes) -> None:
        sys.stdout.write(self._decoder.decode(data))

    def flush(self) -> None:
        sys.stdout.flush()
