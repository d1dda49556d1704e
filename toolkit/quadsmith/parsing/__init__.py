"""From source text to the syntax tree.

`notation` reads a grammar with parsimonious. `parser` rebuilds its expressions with those of
`matching`, which skip white space and call the dialect's `builder`.
"""
