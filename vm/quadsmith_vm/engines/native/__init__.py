"""The engine that compiles quads to machine code with LLVM.

`semantics.py` and `calls.py` spell each quad as LLVM IR, `functions.py` wraps that into functions,
`jit.py` turns it into machine code, and `runtime/` has the routines that this code calls.
"""

from .engine import NativeEngine

__all__ = ["NativeEngine"]
