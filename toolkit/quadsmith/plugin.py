"""What a plugin imports, besides the nodes in `quadsmith.syntax`."""

from quadsmith_vm.ir.address_map import ManualLayout
from quadsmith_vm.state.arrays import Array
from quadsmith_vm.state.console import Console
from quadsmith_vm.state.faults import Fault

from .description.builder import Builder
from .description.builtins import Builtin, ShapeError, builtin
from .description.cube import Cube, Op, convert, rule, widen
from .description.dialect import Dialect
from .description.precedence_table import left, nonassoc, postfix, prefix, right
from .library.standard_io import bad_input, parse_float, parse_int
from .plugins.hooks import API_VERSION, hookimpl, require_api
from .types import BOOL, FLOAT, INT, STRING, VOID, Type

__all__ = [
    "API_VERSION", "BOOL", "FLOAT", "INT", "STRING", "VOID", "Array", "Builder", "Builtin",
    "Console", "Cube", "Dialect", "Fault", "ManualLayout", "Op", "ShapeError", "Type", "bad_input",
    "builtin", "convert", "hookimpl", "left", "nonassoc", "parse_float", "parse_int", "postfix",
    "prefix", "require_api", "right", "rule", "widen",
]  # fmt: skip
