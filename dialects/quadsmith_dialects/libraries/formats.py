"""Hands on the names of `common.formats`, for plugins that import them from here."""

from ..common.formats import bool_reader as bool_reader
from ..common.formats import short_float as short_float
