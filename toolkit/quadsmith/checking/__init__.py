"""From the syntax tree to the checked tree: names resolved, types known, conversions explicit.

Each kind of node has one function, which `dispatch` finds. They lie in `expressions/`,
`declarations/` and `statements/`. An error is reported once. What it concerns gets the type
UNKNOWN, which fits everywhere.
"""

from .declarations.groups import check_module
from .expressions import assignments, calls, compound, literals, objects, operators, places
from .statements import console, control, counting

_REGISTERED = (
    assignments, calls, compound, literals, objects, operators, places, console, control, counting,
)  # fmt: skip

__all__ = ["check_module"]
