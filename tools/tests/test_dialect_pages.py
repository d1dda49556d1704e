"""Keeps the grammars and tables in docs/dialects/ equal to the code.

Each stands between `<!-- NAME -->` and `<!-- /NAME -->`. Run this file with Python to write them.
"""

import re
from pathlib import Path

import pytest

import quadsmith
from quadsmith.description.dialect import home_of
from quadsmith_tools.views import reference

PAGES = Path(__file__).parents[2] / "docs" / "dialects"
DIALECTS = ["stat", "tensor", "text", "giga", "maurco", "sysy", "chocopy", "tiger"]
SECTION = re.compile(r"^<!-- ([\w-]+) -->\n(.*?)^<!-- /\1 -->$", re.MULTILINE | re.DOTALL)


def grammar(dialect):
    text = Path(home_of(dialect)).with_name(dialect.grammar).read_text(encoding="utf-8")
    return f"```peg\n{text}```\n"


def addresses(dialect):
    layout = dialect.manual_addresses
    spell = "0x{:08X}".format if layout.hexadecimal else str
    types = list(layout.ranges["global"])
    rows = [
        [segment, *(spell(ranges[name].start) for name in types)]
        for segment, ranges in layout.ranges.items()
    ]
    return reference.Table(["first address", *types], rows).markdown()


WRITERS = {
    "grammar": grammar,
    "precedence": lambda dialect: reference.precedence_of(dialect).markdown(),
    "cube": reference.cube_table,
    "built-ins": reference.builtin_table,
    "addresses": addresses,
}


def section(dialect, name):
    # Without the empty lines, Markdown would take a marker for part of a table or list.
    return f"\n{WRITERS[name](quadsmith.load_dialect(dialect))}\n"


SECTIONS = [
    (dialect, name)
    for dialect in DIALECTS
    for name in WRITERS
    if name != "addresses" or quadsmith.load_dialect(dialect).manual_addresses
]


@pytest.mark.parametrize(("dialect", "name"), SECTIONS)
def test_page_shows_what_the_code_has(dialect, name):
    shown = dict(SECTION.findall((PAGES / f"{dialect}.md").read_text(encoding="utf-8")))
    assert shown[name] == section(dialect, name), "run: python tools/tests/test_dialect_pages.py"


def rewrite(dialect):
    def renewed(found):
        return f"<!-- {found[1]} -->\n{section(dialect, found[1])}<!-- /{found[1]} -->"

    page = PAGES / f"{dialect}.md"
    page.write_text(SECTION.sub(renewed, page.read_text(encoding="utf-8")), encoding="utf-8")


if __name__ == "__main__":
    for dialect in DIALECTS:
        rewrite(dialect)
