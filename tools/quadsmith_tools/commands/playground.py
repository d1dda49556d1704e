"""Serve a web page on 127.0.0.1 to edit, run, chart and step through programs.

It runs until you press Ctrl-C.
"""

from __future__ import annotations

import argparse
import errno
from importlib.util import find_spec
from pathlib import Path

import quadsmith
from quadsmith.plugins.registry import dialect_from_argument

from ..playground import STATIC
from ..terminal.usage import INTERRUPTED, UsageError

_DEFAULT_PORT = 8765
_EXTRA = ("flask", "psutil", "waitress")

_NO_EXTRA = """\
the playground needs {missing}. In a clone of Quadsmith, run
    pip install ".[playground]\""""

_NO_PAGE = """\
this copy of Quadsmith was built without the playground's page, because Node.js was missing,
npm failed, or QUADSMITH_SKIP_ASSETS was set. Install Node.js 20 or later with npm. Then, in a
clone of Quadsmith, run this (-v shows what npm says):
    pip install -v --force-reinstall ".[playground]\""""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=int,
        metavar="N",
        help=f"the port to listen on; by default {_DEFAULT_PORT}, and 0 means any free one",
        default=_DEFAULT_PORT,
    )
    parser.add_argument(
        "--timeout",
        type=float,
        metavar="SECONDS",
        help="how long a program may run; by default 10",
        default=10,
    )
    parser.add_argument(
        "--dialect",
        metavar="D",
        help="open in this dialect; a plugin's folder or file is loaded anew at each saved change",
    )


def run(options: argparse.Namespace) -> int:
    if not 0 <= options.port <= 65535:
        raise UsageError("--port takes a number from 0 to 65535")
    if not options.timeout > 0:
        raise UsageError("--timeout takes a number of seconds above 0")
    if missing := [name for name in _EXTRA if find_spec(name) is None]:
        raise UsageError(_NO_EXTRA.format(missing=", ".join(missing)))
    if not (STATIC / "index.html").is_file():
        raise UsageError(_NO_PAGE)

    from ..playground.server import HOST, listen
    from ..playground.workers import warm_up

    try:
        server = listen(options.port, options.timeout, _first(options.dialect))
    except OSError as error:
        reason = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror
        raise UsageError(f"cannot listen on port {options.port}: {reason}; try --port 0") from None
    warm_up()
    print(
        f"The playground is at http://{HOST}:{server.effective_port}/ (Ctrl-C stops it)", flush=True
    )
    # waitress returns only when it is interrupted.
    server.run()
    return INTERRUPTED


def _first(dialect: str | None) -> str | Path | None:
    """A path is not loaded here, since the page is where its mistakes are to be shown."""
    if dialect is None:
        return None
    if dialect not in quadsmith.dialect_names() and Path(dialect).exists():
        return Path(dialect).resolve()
    return dialect_from_argument(dialect).name
