"""What a plugin says about its language."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from ..record import Record
from ..types import BOOL, FLOAT, INT, STRING, Type
from .builder import Builder
from .builtins import Builtin
from .cube import Cube
from .precedence_table import Level
from .rules import Rule

if TYPE_CHECKING:
    from pathlib import Path

    from quadsmith_vm.ir.address_map import ManualLayout


class Dialect(Record):
    """A language: its grammar, builder, cube and library, and a few settings."""

    name: str
    grammar: str | os.PathLike[str]
    """The grammar's text, or the name of its file, beside the one that defines the builder."""
    builder: Builder
    cube: Cube
    operators: Sequence[Level] = ()
    """The precedence table, loosest first. It defines the rule `expr` from the rule `operand`."""
    types: Sequence[Type] = (INT, FLOAT, BOOL, STRING)
    """Of those with one storage, the first is what a built-in's annotation means."""
    library: Sequence[Builtin] = ()
    """Several built-ins of one name are overloads. The program's own functions come first."""

    description: str = ""
    aliases: Sequence[str] = ()
    suffixes: Sequence[str] = ()

    comments: Sequence[str | tuple[str, str]] = ("//",)
    """What opens a comment that runs to the end of the line, or what opens and closes one.
    `nested("/*", "*/")` makes a pair that nests."""
    ignore_case: bool = False
    """Keywords may be written in any case."""
    printers: Sequence[Builtin] = ()
    """Each takes one value, and gives its text or writes it to the Console."""
    readers: Sequence[Builtin] = ()
    """Each takes the Console and gives one value."""

    unset_variables: bool = False
    """Variables start without a value, and reading one is an error. Otherwise they start as 0."""
    block_scopes: bool = False
    """A variable ends with its block. Otherwise it ends with its function."""
    function_names: Literal["apart", "global", "everywhere", "shared"] = "apart"
    """Which variables cannot be named like a function: none, globals, or later locals too.
    With "shared" they have one name space, in which an inner name hides an outer one."""
    whole_arrays: Literal["values", "first-element", "arguments"] = "values"
    """An array or row is a value, to be copied, printed and read; or an array means its first
    element wherever a scalar is due; or it can only be passed and filled."""
    max_dimensions: int | None = None
    array_parameters: bool = True
    manual_addresses: ManualLayout | None = None
    rules: Sequence[Rule] = ()
    """Its own checks and rewrites."""
    exact_output: bool = False
    """Spaces at the end of a printed line are kept."""
    line_joins: Sequence[str | tuple[str, str]] = ()
    """Where a line end is no NEWLINE: after such a mark, or inside such a pair of brackets."""

    @property
    def examples(self) -> list[Path]:
        """The programs in the folder `examples`, beside the file that defines the builder."""
        from pathlib import Path

        files = Path(home_of(self)).parent.glob("examples/*")
        return sorted(file for file in files if file.suffix in self.suffixes)

    def __repr__(self) -> str:
        return f"<Dialect {self.name}>"


def home_of(dialect: Dialect) -> str:
    """The file that defines the dialect's builder."""
    module = sys.modules.get(type(dialect.builder).__module__)
    return getattr(module, "__file__", None) or f"<dialect {dialect.name}>"
