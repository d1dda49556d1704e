"""What to write in place of a number that came from a spreadsheet, a document or another country.

`1,250` can be a thousand and more, one and a quarter, or two values. Each reading that the program
could take gets a note, and no other.
"""

from __future__ import annotations

import re

_GROUPING = {
    ",": "comma",
    ".": "point",
    "'": "apostrophe",
    "’": "apostrophe",
    "_": "underscore",
    "\xa0": "no-break space",
    "\u202f": "narrow no-break space",
    "\u2009": "thin space",
}
_GROUPED = rf"([+-]?[1-9][0-9]{{0,2}}([{''.join(_GROUPING)}])[0-9]{{3}}(?:\2[0-9]{{3}})*)"
_FRACTION = r"(?:(?!\2)[.,]([0-9]+))?"
_WHOLE = r"[+-]?[0-9]+"
_NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"


def number_advice(token: str, is_whole: bool) -> list[str]:
    """`is_whole` says that the program reads an int."""
    if re.match(r"[−–][0-9.]", token):
        return ["this has a typographic dash in place of the minus sign `-`"]
    notes = []
    grouped = re.fullmatch(_GROUPED + _FRACTION, token)
    if grouped and not (is_whole and grouped[3]):
        number = grouped[1].replace(grouped[2], "") + (f".{grouped[3]}" if grouped[3] else "")
        notes.append(f"if the {_GROUPING[grouped[2]]} is a thousands separator, write {number}")
    if re.fullmatch(r"[+-]?[0-9]*,[0-9]+(?:[eE][+-]?[0-9]+)?", token) and not is_whole:
        notes.append(f"if this is a decimal comma, write a point: {token.replace(',', '.')}")
    values = re.split("[,;]", token.rstrip(",;"))
    is_list = all(re.fullmatch(_WHOLE if is_whole else _NUMBER, value) for value in values)
    if is_list and values != [token] and not (grouped and grouped[3]):
        note = "values are separated by spaces or line ends, not by commas or semicolons"
        notes.append(f"{note}: {' '.join(values)}")
    if is_whole and not notes and re.search(r"[0-9][.,][0-9]", token):
        notes.append("an int is a whole number, without a fraction")
    return notes
