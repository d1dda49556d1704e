"""The stages of the compiler, made visible: tokens, trees, the symbol table and machine code.

An `Analysis` goes in. Each module gives rows of plain data, which the playground draws, and the
same rows as lines of text, which `tk quads --format` prints. A `span` counts characters from 0.
"""
