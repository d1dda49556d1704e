"""The command line of the fuzzers."""

from __future__ import annotations

import argparse
from pathlib import Path


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.fuzz")
    commands = parser.add_subparsers(dest="command", required=True)
    atheris = commands.add_parser("atheris", help="fuzz a front end or the object loader")
    atheris.add_argument("target", help="a dialect's name, or `objects`")
    atheris.add_argument("--seconds", type=int, default=600)
    atheris.add_argument(
        "--folder", type=Path, default=Path("build/fuzz"), help="for the corpus and the findings"
    )
    lines = commands.add_parser("error-lines", help="measure where syntax errors point")
    lines.add_argument("dialects", nargs="*", help="default: all")
    lines.add_argument("--programs", choices=("suite", "examples"), default="suite")
    lines.add_argument("--trials", type=int, default=1000, help="for each dialect")
    lines.add_argument("--seed", type=int, default=1)
    lines.add_argument("--misses", action="store_true", help="show each trial that goes wrong")
    options = parser.parse_args()

    if options.command == "atheris":
        from .campaign import fuzz

        fuzz(options.target, options.seconds, options.folder)
    else:
        from quadsmith import dialect_names

        from .error_lines import report

        dialects = options.dialects or dialect_names()
        report(dialects, options.programs, options.trials, options.seed, options.misses)


if __name__ == "__main__":
    main()
