"""Programs and inputs that are too large to keep as files."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import accumulate

_FUNCTION = """\
func step{n}(var int x;): int var int y; {{
    y = x * {factor} + table[{index}];
    if (y % 2 == 0 && x > {n}) {{
        y = y / 2;
    }} else {{
        table[{index}] = y % 1000;
    }}
    return y % 10007;
}}
"""
_MAIN = """\
main() {{
{calls}
    read(passes);
    while (passes > 0) {{
        total = (total * 31 + passes) % 10007;
        passes = passes - 1;
    }}
    print(total);
}}
"""
_SYLLABLES = ("ka", "lo", "mi", "ren", "tu", "sha", "vor", "ne", "qui", "dal", "po", "ces")
_COMMON_WORDS = ("the", "of", "and", "to", "a", "in", "that", "is", "it's", "with")


def long_program(lines: int) -> str:
    """A `stat` program that calls many functions once, and then loops as often as it is told."""
    numbers = range(lines // (_FUNCTION.count("\n") + 1))
    functions = [_FUNCTION.format(n=n, factor=n % 9 + 2, index=n % 50) for n in numbers]
    calls = "\n".join(f"    total = step{n}(total);" for n in numbers)
    head = "Program long;\nvar int table[50];\nvar int total;\nvar int passes;\n"
    return head + "".join(functions) + _MAIN.format(calls=calls)


def numbers(count: int, floats: bool) -> Iterator[str]:
    """The count, and then that many numbers, one on each line."""
    generator = random.Random(1)
    yield f"{count}\n"
    for _ in range(count):
        yield f"{generator.uniform(0, 1000) if floats else generator.randrange(10**9)}\n"


def prose(size: int) -> Iterator[str]:
    """Lines of made-up sentences, in which the frequencies of words follow Zipf's law."""
    generator = random.Random(1)
    made_up = ("".join(generator.choices(_SYLLABLES, k=2 + n % 3)) for n in range(30_000))
    words = [*_COMMON_WORDS, *dict.fromkeys(made_up)]
    weights = list(accumulate(1 / rank for rank in range(1, len(words) + 1)))
    while size > 0:
        line = " ".join(generator.choices(words, cum_weights=weights, k=12)).capitalize() + ".\n"
        size -= len(line)
        yield line


def table(rows: int) -> Iterator[str]:
    """Three columns, of which the last has a gap in every hundredth row."""
    generator = random.Random(1)
    yield "student,hours,score\n"
    for row in range(rows):
        hours = generator.uniform(0, 10)
        score = f"{2 + 5 * hours + generator.gauss(0, 3):.1f}" if row % 100 else ""
        yield f"s{row},{hours:.2f},{score}\n"
