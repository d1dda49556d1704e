"""The values of the flags that set limits."""

from __future__ import annotations

import math
import re
from argparse import ArgumentTypeError

_UNITS = {"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30}


def seconds(text: str) -> float:
    try:
        value = float(text.removesuffix("s"))
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise ArgumentTypeError(f"`{text}` is not a number of seconds above 0, such as 2 or 0.5")
    return value


def count(text: str) -> int:
    if not re.fullmatch(r"[0-9](_?[0-9]){0,30}", text):
        raise ArgumentTypeError(f"`{text}` is not a whole number, such as 1000000")
    return int(text)


def size(text: str) -> int:
    """Bytes, or with K, M or G that many times a power of 1024."""
    found = re.fullmatch(r"([0-9]{1,30}(?:\.[0-9]+)?) ?(?:([KMG])I?)?B?", text.upper())
    if found is None:
        raise ArgumentTypeError(f"`{text}` is not a size, such as 4096, 64K, 10M or 2G")
    return int(float(found[1]) * _UNITS[found[2] or ""])
