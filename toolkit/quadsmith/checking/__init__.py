"""From the syntax tree to the checked tree: names resolved, types known, conversions explicit.

An error is reported once. What it concerns gets the type UNKNOWN, which fits everywhere.
"""

from .declarations import check_module

__all__ = ["check_module"]
