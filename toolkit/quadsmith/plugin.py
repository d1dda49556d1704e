"""What a plugin imports, besides the nodes in `quadsmith.syntax`."""

from quadsmith_vm.ir.address_map import ManualLayout
from quadsmith_vm.state.arrays import Array
from quadsmith_vm.state.console import Console
from quadsmith_vm.state.faults import Fault
from quadsmith_vm.state.heap.views import Instance

from .description.builder import Builder
from .description.builtins import Builtin, Ref, ShapeError, builtin
from .description.comments import nested
from .description.cube import REFERENCES, SHARED_ARRAYS, Cube, Op, convert, rule, widen
from .description.dialect import Dialect
from .description.precedence_table import left, nonassoc, postfix, prefix, right
from .description.rules import Checker, on
from .library.standard_io import bad_input, parse_float, parse_int
from .plugins.hooks import API_VERSION, hookimpl, require_api
from .types import (
    BOOL,
    CHAR,
    FLOAT,
    INT,
    NIL,
    STRING,
    VOID,
    ArrayType,
    ClassType,
    RecordType,
    TopType,
    Type,
    array_of,
)

__all__ = [
    "API_VERSION", "BOOL", "CHAR", "FLOAT", "INT", "NIL", "REFERENCES", "SHARED_ARRAYS", "STRING",
    "VOID", "Array", "ArrayType", "Builder", "Builtin", "Checker", "ClassType", "Console", "Cube",
    "Dialect", "Fault", "Instance", "ManualLayout", "Op", "RecordType", "Ref", "ShapeError",
    "TopType", "Type", "array_of", "bad_input", "builtin", "convert", "hookimpl", "left", "nested",
    "nonassoc", "on", "parse_float", "parse_int", "postfix", "prefix", "require_api", "right",
    "rule", "widen",
]  # fmt: skip
