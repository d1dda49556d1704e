"""Reads and checks the `blocks.toml` in which a dialect describes its blocks."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import tomli

VERSION = 1

Table = Mapping[str, Any]

_PLACEHOLDER = re.compile(r"\$([+-]?)([a-z_]+)")

# The keys of each sort of table, with their types. A key that may be left out ends in "?".
_FILE = {
    "version": int, "root": str, "categories": dict, "blocks": dict,
    "comment?": str, "operators?": dict, "slots?": dict,
}  # fmt: skip
_OPERATORS = {"parentheses": str, "levels": list}
_LEVEL = {"infix?": list, "prefix?": list, "chains?": bool, "right?": bool}
_BLOCK = {
    "kind": str, "code": str, "label": str, "example": str,
    "category?": str, "help?": str, "bare?": bool, "slots?": dict,
}  # fmt: skip
_SLOTS: dict[str, dict[str, type]] = {
    "pattern": {"pattern": str, "quote?": str},
    "menu": {"menu": list, "captions?": list},
    "block": {"block": str},
    "stack": {"stack": list},
    "code": {
        "code": str, "label": str, "example": str,
        "separator?": str, "min?": int, "max?": int, "add?": str,
    },
}  # fmt: skip


class BlockFileError(Exception):
    """The author of the blocks has made a mistake."""


def read_blocks(folder: Path) -> Table:
    """The file as data for the page. Its patterns and examples are checked there."""
    path = folder / "blocks.toml"
    try:
        file = tomli.loads(path.read_text(encoding="utf-8"))
        _check_file(file)
    except (OSError, ValueError) as error:
        raise BlockFileError(f"{path}: {error}") from None
    return file


def _check_file(file: Table) -> None:
    _require(file.get("version") == VERSION, "the file", f"must have `version = {VERSION}`")
    _check_keys(file, _FILE, "the file")
    _require(file["root"] in file["blocks"], "`root`", "names no block")
    if "operators" in file:
        _check_keys(file["operators"], _OPERATORS, "`operators`")
        parentheses = file["operators"]["parentheses"]
        _require(parentheses in file["blocks"], "`parentheses`", "names no block")
        for level in file["operators"]["levels"]:
            _check_keys(level, _LEVEL, "a level of operators")
    for name, block in file["blocks"].items():
        _check_keys(block, _BLOCK, f"the block `{name}`")
    for name, block in file["blocks"].items():
        place = f"the block `{name}`"
        is_placed = name == file["root"] or block.get("category") in file["categories"]
        _require(is_placed, place, "needs a `category` from the table `categories`")
        slots = file.get("slots", {}) | block.get("slots", {})
        used = dict(_slots_of(block, slots, place))
        _check_kinds(used, file, place)
        if "operator" in used:
            _check_operator(used, file, place)


def _slots_of(
    owner: Table, slots: Table, place: str, in_list: bool = False
) -> Iterator[tuple[str, Table]]:
    """The slots that a block or a list's item uses, each checked."""
    in_code = [name for _, name in _PLACEHOLDER.findall(owner["code"])]
    in_label = _PLACEHOLDER.findall(owner["label"])
    shown = sorted(name for button, name in in_label if not button)
    is_matched = shown == sorted(in_code) == sorted(set(in_code))
    _require(is_matched, place, "must name each slot once in `code` and once in `label`")
    for name in (name for button, name in in_label if button):
        is_list = isinstance(slots.get(name), dict) and "code" in slots[name]
        _require(is_list and (in_list or name in in_code), place, f"has no list `{name}`")
    for name in in_code:
        slot = slots.get(name)
        _require(isinstance(slot, dict), place, f"has no slot `{name}`")
        assert slot is not None
        sort = next((key for key in _SLOTS if key in slot), "")
        _require(bool(sort), f"the slot `{name}`", f"needs one of the keys {', '.join(_SLOTS)}")
        _check_keys(slot, _SLOTS[sort], f"the slot `{name}`")
        yield name, slot
        if sort == "code":
            _require(not in_list, place, "is a list, and so cannot hold one")
            yield from _slots_of(slot, slots, f"the slot `{name}`", in_list=True)


def _check_kinds(used: Table, file: Table, place: str) -> None:
    kinds = [block["kind"] for block in file["blocks"].values()]
    for slot in used.values():
        for kind in [slot["block"]] if "block" in slot else slot.get("stack", []):
            _require(kind in kinds, place, f"takes the kind `{kind}`, which no block has")


def _check_operator(used: Table, file: Table, place: str) -> None:
    operands = sum("block" in slot for slot in used.values())
    is_shaped = "menu" in used["operator"] and operands == len(used) - 1 and operands in (1, 2)
    _require(is_shaped, place, "is an operator, so it has a menu and one or two operands")
    fixity = "infix" if operands == 2 else "prefix"
    levels = file.get("operators", {}).get("levels", [])
    for symbol in used["operator"]["menu"]:
        is_listed = any(symbol in level.get(fixity, []) for level in levels)
        _require(is_listed, place, f"has the {fixity} operator `{symbol}`, which is in no level")


def _check_keys(table: object, types: Mapping[str, type], place: str) -> None:
    _require(isinstance(table, dict), place, "must be a table")
    assert isinstance(table, dict)
    for key, value in table.items():
        wanted = types.get(key) or types.get(f"{key}?")
        _require(wanted is not None, place, f"has an unknown key `{key}`")
        assert wanted is not None
        _require(
            isinstance(value, wanted), place, f"needs a value of type {wanted.__name__} for `{key}`"
        )
    for key in types:
        _require(key.endswith("?") or key in table, place, f"needs the key `{key}`")


def _require(condition: bool, place: str, problem: str) -> None:
    if not condition:
        raise ValueError(f"{place} {problem}")
