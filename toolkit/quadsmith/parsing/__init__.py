"""From source text to the syntax tree.

`notation` reads a grammar with parsimonious, and `lexicon` derives its words. `parser` turns each
rule into the matchers of `terminals`, `matching` and `precedence`, which call the builder.
"""
