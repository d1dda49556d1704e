"""Random programs. A phrasebook goes in; out comes the smallest program on which two runs differ.

Only this package imports Hypothesis.
"""
