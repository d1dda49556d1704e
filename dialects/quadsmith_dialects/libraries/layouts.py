"""Hands on the names of `common.layouts`, for plugins that import them from here."""

from ..common.layouts import segment as segment
