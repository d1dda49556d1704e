"""OpenBLAS ends the process if it gets no memory. Asking for that first gets a MemoryError."""

import mmap
import os

_BYTES = (128 + 40 * min(os.cpu_count() or 1, 16)) << 20


def make_sure_of_room() -> None:
    try:
        mmap.mmap(-1, _BYTES).close()
    except OSError:
        raise MemoryError from None
