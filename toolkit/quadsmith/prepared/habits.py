"""What people bring from C, Java and Python, and what a dialect has in its place.

Each row holds the words for one thing in many languages. Whichever of them a dialect has, as a
keyword, a type or a built-in, is its answer to the others.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..diagnostics.diagnostic import listed
from ..parsing.forms import Forms

if TYPE_CHECKING:
    from ..description.dialect import Dialect
    from ..parsing.notation import Notation

_WORDS = {
    "value": ("true True TRUE", "false False FALSE", "nil null None NULL nullptr"),
    "type": (
        "int integer long short unsigned number",
        "float double real number",
        "bool boolean",
        "string str String char sentence word",
        "void",
    ),
    "loop": ("while for loop foreach repeat do",),
    "jump": ("break", "continue skip", "return", "goto"),
    "choice": ("if switch",),
    "function": ("func function def proc procedure fn fun",),
    "variable": ("var let declare vars auto const",),
    "output": (
        "print kprint printf println puts cout System console write writeln echo printi "
        "putint putfloat putch",
    ),
    "input": ("read kread input scanf cin readln gets getint getfloat getchar",),
    "call": ("len length size strlen sizeof", "pow power", "sqrt", "abs fabs", "mod"),
}
_OPERATORS = (
    "<= =< ≤", ">= => ≥", "!= <> ≠ ~= !== /=", "== === =", "&& & and ∧", "|| | or ∨",
    "! not ¬", "% mod", "** ^ pow", "- − – —", "* × ·", "/ ÷ // div",
)  # fmt: skip
_WITHOUT = {
    "value": "this language has no word for it; a comparison such as `0 < 1` may serve",
    "jump": "make the loop's condition false, or put the rest in an `if`",
    "call": "this language has no built-in for it",
}

HABITS = {
    word: (kind, row.split())
    for kind, rows in _WORDS.items()
    for row in rows
    for word in row.split()
}
"""For each word, its kind and the words that mean the same."""
OPERATORS = {spelling: row.split() for row in _OPERATORS for spelling in row.split()}
PREAMBLES = {
    r"#\s*(include|define)\b|using namespace\b": "C",
    r"public\s+class\b|import\s+java\.": "Java",
    r"import\s+\w+\s*$|from\s+\w+\s+import\b": "Python",
}
"""Lines that give a whole language away."""


def kind_of(word: str) -> str | None:
    return HABITS[word][0] if word in HABITS else None


class Equivalents:
    def __init__(self, dialect: Dialect, notation: Notation) -> None:
        self.forms = Forms(notation)
        self._dialect = dialect
        self._builtins = {builtin.name: builtin for builtin in dialect.library}
        names = [type_.name for type_ in dialect.types]
        # Where types are keywords, one that is none serves only the literals.
        self._types = [name for name in names if name in self.forms.words] or names

    def has(self, word: str) -> bool:
        is_type = kind_of(word) == "type" and word in self._types
        return word in self.forms.words or word in self._builtins or is_type

    def notes(self, word: str) -> list[str]:
        """What to write in place of a foreign word. Nothing, if it is no known habit."""
        if word not in HABITS or self.has(word):
            return []
        kind, same = HABITS[word]
        own = dict.fromkeys(form for it in same if self.has(it) for form in self.written(it))
        if own:
            return [f"write {listed([f'`{form}`' for form in own])}"]
        if kind == "type":
            return [f"its types are {listed([f'`{name}`' for name in self._types], 'and')}"]
        if word in ("return", "goto") or "nil" in same:
            return []
        return [_WITHOUT[kind]] if kind in _WITHOUT else []

    def written(self, word: str) -> list[str]:
        """How one of the dialect's own words is used."""
        if kind_of(word) in ("value", "type"):
            return [word]
        if forms := self.forms.of(word):
            return forms
        if word in self._builtins and self._builtins[word].method:
            return [f"value.{word}()"]
        is_call = kind_of(word) in ("output", "input", "call")
        return [f"{word}(...)" if is_call else word]
