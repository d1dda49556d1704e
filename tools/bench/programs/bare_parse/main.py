"""Parses a `stat` program with parsimonious alone, and builds nothing from the tree."""

import sys
from pathlib import Path

from parsimonious.grammar import Grammar

Grammar(Path(__file__).with_name("stat.peg").read_text()).parse(Path(sys.argv[1]).read_text())
