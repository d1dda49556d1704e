"""Turns a semantic cube, written out as a table, into one case for each cell."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from string import Template

from .cases import Case
from .fields import NAME, TABLE, TEXT, Fields, list_of, suggestion, table_of

CUBE_KEYS = {
    "name": NAME,
    "operators": list_of(NAME),
    "values": table_of(list_of(TEXT)),
    "accepted": TEXT,
    "rejected": TEXT,
    "cells": table_of(TABLE),
}
_CELL_KEYS = {"result": NAME, "prints": list_of(TEXT)}


def cube_cases(cube: Fields, blank: Case) -> Iterator[Case]:
    """A listed cell must print what it lists; any other must be a `type-mismatch`."""
    combinations = dict(_combinations(cube))
    cells = cube["cells"]
    if not combinations:
        raise cube.error("`operators` and `values` must not be empty")
    if stray := [name for name in cells if name not in combinations]:
        raise cube.error(f"unknown cell `{stray[0]}`; {suggestion(stray[0], combinations)}")

    for name, words in combinations.items():
        case = replace(blank, name=f"{blank.name}: {name}")
        if name in cells:
            cell = Fields(cells[name], _CELL_KEYS, f"{cube.where}: cell `{name}`")
            result = {"result": cell["result"]} if "result" in cell else {}
            program = _fill(cube, "accepted", words | result)
            yield replace(case, program=program, stdout="\n".join(cell["prints"]))
        else:
            program = _fill(cube, "rejected" if "rejected" in cube else "accepted", words)
            yield replace(case, program=program, error="type-mismatch")


def _combinations(cube: Fields) -> Iterator[tuple[str, dict[str, str]]]:
    """The name of each cell, and the words that its program is made from."""
    values: dict[str, list[str]] = cube["values"]
    binary = "$left" in cube["accepted"] or "${left" in cube["accepted"]
    sides = ("left", "right") if binary else ("right",)
    for operator, *types in product(cube["operators"], *[values] * len(sides)):
        words = {"operator": operator}
        for side, type_name in zip(sides, types, strict=True):
            words[side] = type_name
            words |= {f"{side}{n}": value for n, value in enumerate(values[type_name], 1)}
        yield " ".join([*types[:-1], operator, types[-1]]), words


def _fill(cube: Fields, key: str, words: dict[str, str]) -> str:
    try:
        return Template(cube[key]).substitute(words)
    except KeyError as error:
        word = error.args[0]
        raise cube.error(f"unknown `${word}` in `{key}`; {suggestion(word, words)}") from None
    except ValueError:
        raise cube.error(f"a lone `$` in `{key}` must be written `$$`") from None
