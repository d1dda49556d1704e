"""The language server. It knows a dialect only through the toolkit, so it serves any.

`server` keeps a `Document` for each open file, and each of the `features` answers from one.
"""
