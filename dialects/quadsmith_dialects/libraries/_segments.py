"""Finds words in text. Python's `re` will not do: to it, an accent or a vowel sign ends a word."""

import regex

WORD_CHARACTERS = regex.compile(r"[\p{L}\p{M}\p{N}_]+")
