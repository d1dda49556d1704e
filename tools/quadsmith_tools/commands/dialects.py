"""List the installed dialects, or show one's operators, cube and built-ins.

Showing a dialect checks all of it, so `tk dialects ./mine` finds a plugin's mistakes.
"""

from __future__ import annotations

import argparse

from quadsmith.description.dialect import Dialect
from quadsmith.plugins.registry import dialect_from_argument, registry
from quadsmith.prepared.prepared_dialect import language_of

from ..terminal.usage import SUCCESS
from ..views.reference import Table, builtins_of, cube_of, precedence_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name", nargs="?", metavar="NAME", help="a dialect's name, or the path of a plugin"
    )


def run(options: argparse.Namespace) -> int:
    if options.name is None:
        print(_overview().text(), end="")
    else:
        print(_description(dialect_from_argument(options.name)), end="")
    return SUCCESS


def _overview() -> Table:
    working = {dialect.name: dialect for dialect in registry().working()}
    rows = [
        (name, " ".join(dialect.aliases), " ".join(dialect.suffixes), dialect.description)
        if (dialect := working.get(name))
        else (name, "", "", "broken: see the warning")
        for name in sorted(registry().names)
    ]
    return Table(("name", "aliases", "suffixes", "description"), rows)


def _description(dialect: Dialect) -> str:
    language = language_of(dialect)
    language.verify()
    comments = [f"{c.open} ... {c.close or ''}".strip() for c in language.lexicon.comments]
    keywords = sorted(language.lexicon.keywords) + ["(in any case)"] * dialect.ignore_case
    facts = {
        "aliases": " ".join(dialect.aliases),
        "suffixes": " ".join(dialect.suffixes),
        "types": " ".join(map(str, dialect.types)),
        "keywords": " ".join(keywords),
        "comments": "   ".join(comments),
        "examples": str(dialect.examples[0].parent) if dialect.examples else "",
    }
    summary = Table((dialect.name, dialect.description), [row for row in facts.items() if row[1]])
    tables = [summary, precedence_of(dialect), cube_of(dialect), builtins_of(dialect)]
    return "\n".join(table.text() for table in tables if table.rows or table.remarks)
