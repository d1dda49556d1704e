"""How `text` reads and prints. Text prints in quotes, unless it was typed in."""

from __future__ import annotations

from quadsmith.plugin import Console, bad_input, builtin, parse_float

from ..common.formats import bool_reader
from .cube import SENTENCE, WORD

_PROMPT = "Enter input: "
_take_bool = bool_reader("true", "false")


class Typed(str):
    """Text from `kread`. Copying keeps the class, and whatever makes new text drops it."""

    __slots__ = ()


@builtin(name="show")
def show_text(text: str) -> str:
    return text if isinstance(text, Typed) else f'"{text}"'


@builtin(name="read", native="read_float")
def read_number(console: Console) -> float:
    console.prompt(_PROMPT)
    return parse_float(console.read_token())


@builtin(name="read")
def read_bool(console: Console) -> bool:
    console.prompt(_PROMPT)
    return bool(_take_bool(console))


@builtin(name="read", gives=SENTENCE)
def read_sentence(console: Console) -> str:
    console.prompt(_PROMPT)
    return Typed(console.read_line())


@builtin(name="read", gives=WORD)
def read_word(console: Console) -> str:
    line = read_sentence(console)
    words = line.split()
    if len(words) != 1:
        raise bad_input(line, "one word on the line")
    return Typed(words[0])


PRINTERS = [show_text.using(takes=[SENTENCE]), show_text.using(takes=[WORD])]
READERS = [read_number, read_bool, read_sentence, read_word]
