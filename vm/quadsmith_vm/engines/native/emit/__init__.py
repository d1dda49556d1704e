"""Spells quads as LLVM IR. In go quads and the facts of `analysis/`; out comes a module's text."""
