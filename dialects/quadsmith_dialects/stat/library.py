"""The built-ins of `stat`."""

from quadsmith.plugin import Builtin

LIBRARY: list[Builtin] = []
