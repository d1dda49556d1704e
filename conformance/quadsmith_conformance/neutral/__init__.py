"""Programs of no language in particular, and how each dialect spells them.

In go a program in the neutral language and a dialect's phrasebook. Out comes the dialect's own
program, or the reason why it can have none.
"""
