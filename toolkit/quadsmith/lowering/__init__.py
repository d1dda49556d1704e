"""From the checked tree to quads."""

from .program import lower

__all__ = ["lower"]
