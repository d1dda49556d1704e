"""Finds whether control can fall off the end of a function."""

from __future__ import annotations

from collections.abc import Sequence

from .. import tree


def goes_on(block: tree.Block) -> bool:
    """Whether control can reach the end of the block, judged by its form alone."""
    return all(map(_completes, block))


def _completes(statement: tree.Statement) -> bool:
    match statement:
        case tree.Leave() | tree.Stop() | tree.Jump():
            return False
        case tree.Evaluate(value=tree.After(block=block)):
            return goes_on(block)
        case tree.Branch():
            return any(map(goes_on, [statement.otherwise, *(body for _, body in statement.arms)]))
        case tree.Repeat(condition=condition, body=body, goes_on=None):
            is_endless = condition is None or getattr(condition, "value", None) is True
            runs_once = not statement.test_first and not goes_on(body)
            return _jumps(body, is_endless) or not (is_endless or runs_once)
    return True


def _jumps(block: Sequence[tree.Statement], only_out: bool) -> bool:
    """Whether the body of a loop has a `break`, or else a `continue`, of that loop."""
    for statement in block:
        match statement:
            case tree.Jump() if statement.leaves or not only_out:
                return True
            case tree.Evaluate(value=tree.After(block=inner)) if _jumps(inner, only_out):
                return True
            case tree.Branch():
                bodies = [statement.otherwise, *(body for _, body in statement.arms)]
                if any(_jumps(body, only_out) for body in bodies):
                    return True
    return False
