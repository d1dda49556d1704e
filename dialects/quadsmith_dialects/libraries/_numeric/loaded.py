"""NumPy, imported only if there is room for it."""

from .room import make_sure_of_room

make_sure_of_room()

import numpy  # noqa: E402

__all__ = ["numpy"]
