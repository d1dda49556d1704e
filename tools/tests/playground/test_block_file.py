"""Mistakes in a dialect's blocks.toml are named."""

from pathlib import Path

import pytest

from quadsmith_tools.playground.block_file import BlockFileError, read_blocks

TALLY = (Path(__file__).with_name("plugins") / "tally/blocks/blocks.toml").read_text("utf-8")

MISTAKES = [
    ("version = 1", "version = 2", "the file must have `version = 1`"),
    ("version = 1", "version = ", "line 1"),
    ('root = "program"', 'root = "start"', "`root` names no block"),
    ('parentheses = "group"', 'parentheses = "round"', "`parentheses` names no block"),
    ("help =", "hlep =", "the block `show` has an unknown key `hlep`"),
    ('example = "(1)"', "", "the block `group` needs the key `example`"),
    ("min = 1", 'min = "1"', "the slot `values` needs a value of type int for `min`"),
    ('category = "Commands"', 'category = "Orders"', "the block `show` needs a `category`"),
    ('label = "( $value )"', 'label = "( )"', "the block `group` must name each slot once"),
    ("$+values", "$+value", "the block `show` has no list `value`"),
    ('body = { stack = ["statement"] }', "", "the block `program` has no slot `body`"),
    ("{ pattern =", "{ regex =", "the slot `digits` needs one of the keys"),
    ('["statement"]', '["command"]', "takes the kind `command`, which no block has"),
    ('["+", "-", "^"]', '["+", "*"]', "has the infix operator `*`, which is in no level"),
    ('code = "$value", label = "$value"', 'code = "$values", label = "$values"', "cannot hold one"),
]


@pytest.mark.parametrize(("right", "wrong", "message"), MISTAKES)
def test_a_mistake_is_named_with_its_file(tmp_path, right, wrong, message):
    (tmp_path / "blocks.toml").write_text(TALLY.replace(right, wrong), "utf-8")
    with pytest.raises(BlockFileError) as caught:
        read_blocks(tmp_path)
    assert str(caught.value).startswith(str(tmp_path / "blocks.toml"))
    assert message in str(caught.value)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(BlockFileError, match=r"blocks\.toml"):
        read_blocks(tmp_path)


def test_the_manual_shows_the_blocks_that_the_tests_use():
    assert TALLY in (Path(__file__).parents[3] / "docs/blocks.md").read_text("utf-8")
