"""The engine that compiles quads to machine code with LLVM.

`analysis/` gathers facts about the whole program, `emit/` spells quads as LLVM IR, and `runtime/`
turns that into machine code and has the routines that it calls. `engine.py` joins the three.
"""

from .engine import NativeEngine

__all__ = ["NativeEngine"]
