"""The command `tk`: finds the command's module, and turns every failure into an exit status."""

from __future__ import annotations

import argparse
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence

from .terminal.streams import drop_unwritable_output, replace_closed_streams
from .terminal.usage import COMPILE_ERROR, INTERRUPTED, SUCCESS, WRONG_USE, UsageError

COMMANDS = {
    "run": "run a source or object file",
    "check": "report every compile error",
    "quads": "show the quads, the function directory and the address map",
    "build": "write an object file",
    "dialects": "list the dialects, or show one's cube and built-ins",
    "new-dialect": "create a plugin package with a working language",
    "conform": "run the conformance suite",
    "behaviour": "show a behaviour of the shared suite, in any dialect",
    "export": "write a dialect's suite as plain files",
    "grade": "grade the compilers of a whole class",
    "playground": "edit, run and step through programs in the browser",
    "lsp": "serve the Language Server Protocol to an editor",
    "highlight": "write a syntax grammar for an editor",
}

_HELP = """\
usage: tk COMMAND [ARGUMENTS]

Quadsmith compiles and runs programs in small languages.

commands:
{commands}

options:
  -h, --help   show this text; `tk COMMAND --help` shows a command's
  --version    show the version

exit status: 0 success, 1 run-time error, 2 wrong use or unreadable file,
3 compile error, 130 interrupted"""


# Importing makes many objects and no garbage. Python's own threshold is 700.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def start() -> int:
    """`main` for a process that does nothing else."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = main(sys.argv[1:])
    # Or Python would search all that is left for cycles, just before it exits.
    gc.freeze()
    return status


def main(arguments: Sequence[str]) -> int:
    replace_closed_streams()
    # Programs and their errors are in any script, whatever the locale says.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        status = _dispatch(list(arguments))
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has all that it wants. Python must not fail again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return SUCCESS
    except (UsageError, OSError) as error:
        print(f"tk: {error}", file=sys.stderr)
        drop_unwritable_output()
        return WRONG_USE
    except MemoryError:
        print("tk: the system has too little memory for this", file=sys.stderr)
        return WRONG_USE


def parser_for(command: str) -> argparse.ArgumentParser:
    module = importlib.import_module(f".commands.{command.replace('-', '_')}", __package__)
    parser = argparse.ArgumentParser(
        f"tk {command}", description=module.__doc__, formatter_class=_Formatter, allow_abbrev=False
    )
    module.add_arguments(parser)
    parser.set_defaults(run_command=module.run)
    return parser


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        # Given no width, argparse imports shutil, and that three compression libraries.
        super().__init__(prog, width=80)


def _dispatch(arguments: list[str]) -> int:
    import quadsmith

    from .terminal.reporting import report, report_plugin_problems

    first = arguments[0] if arguments else ""
    if first == "--version":
        print(f"tk (Quadsmith) {quadsmith.__version__}")
        return SUCCESS
    if first in ("", "-h", "--help", "help"):
        commands = "\n".join(f"  {name:<12} {job}" for name, job in COMMANDS.items())
        print(_HELP.format(commands=commands), file=sys.stdout if first else sys.stderr)
        return SUCCESS if first else WRONG_USE
    if first not in COMMANDS:
        raise UsageError(f"there is no command `{first}`; {_advice(first)}")

    options = parser_for(first).parse_args(arguments[1:])
    try:
        return int(options.run_command(options))
    except quadsmith.CompileError as error:
        report(error.diagnostics)
        return COMPILE_ERROR
    except quadsmith.Error as error:
        raise UsageError(error) from None
    finally:
        report_plugin_problems()


def _advice(word: str) -> str:
    from quadsmith.diagnostics.diagnostic import did_you_mean

    if os.path.isfile(word):
        return f"to run that file, type `tk run {word}`"
    return [*did_you_mean(word, [*COMMANDS, "--help", "--version"]), "see `tk --help`"][0]
