"""What a plugin imports, besides the nodes in `quadsmith.syntax`."""

from quadsmith_vm.address_map import ManualLayout
from quadsmith_vm.arrays import Array
from quadsmith_vm.console import Console
from quadsmith_vm.faults import Fault

from .builtins import Builtin, ShapeError, builtin
from .cube import Cube, Op, convert, rule, widen
from .dialect import Dialect
from .hooks import API_VERSION, hookimpl, require_api
from .operators import left, nonassoc, postfix, prefix, right
from .parsing.builder import Builder
from .standard_io import bad_input, parse_float, parse_int
from .types import BOOL, FLOAT, INT, STRING, VOID, Type

__all__ = [
    "API_VERSION", "BOOL", "FLOAT", "INT", "STRING", "VOID", "Array", "Builder", "Builtin",
    "Console", "Cube", "Dialect", "Fault", "ManualLayout", "Op", "ShapeError", "Type", "bad_input",
    "builtin", "convert", "hookimpl", "left", "nonassoc", "parse_float", "parse_int", "postfix",
    "prefix", "require_api", "right", "rule", "widen",
]  # fmt: skip
