"""Runs quads: a `Machine` goes in; its output and final values, or a `Trap`, come out."""
