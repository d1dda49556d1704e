"""The reference engine.

The first time that control reaches a block, its quads are spelled out as a small Python function,
one or two lines for each. `semantics.py`, `calls.py` and `objects.py` have those lines, and so say
what each opcode means; `control.py` lays out the jumps between them.
"""

from .translator import Translator

__all__ = ["Translator"]
