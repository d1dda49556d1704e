"""The nodes that act."""

from __future__ import annotations

from collections.abc import Sequence

from .declarations import Declare
from .nodes import Expression, Node, Statements


class Assign(Node):
    """Finds the target and then evaluates the value, or the other way round with `value_first`.

    The target is a `Variable`, `Index`, `Field` or `Dereference`.
    """

    target: Expression
    value: Expression
    value_first: bool = False


class Block(Node):
    """Statements whose variables end with them, whatever the dialect's `block_scopes` says."""

    body: Statements


class If(Node):
    """Runs the body of the first arm whose condition holds, or else `otherwise`."""

    arms: Sequence[tuple[Expression, Statements]]
    otherwise: Statements | None = None


class Loop(Node):
    """Repeats `body` and then `step` while `condition` holds, or for ever without one."""

    condition: Expression | None
    body: Statements
    step: Statements = ()
    test_first: bool = True


class For(Node):
    """Counts `variable` from `first` to `last`, which like `step` are evaluated once.

    A `Declare` makes a counter that ends with the loop. The loop counts down if `down` is set, or
    if `step` is negative. It never steps past `last`, so the counter cannot overflow.
    """

    variable: Expression | Declare
    first: Expression
    last: Expression
    body: Statements
    step: Expression | None = None
    down: bool = False
    inclusive: bool = True
    read_only: bool = False
    """The body cannot assign the counter."""


class ForEach(Node):
    """Runs `body` with each element of an array, or character of a string, in `variable`.

    A `Declare` makes a variable that ends with the loop.
    """

    variable: Expression | Declare
    array: Expression
    body: Statements


class Break(Node):
    """Leaves the innermost loop."""


class Continue(Node):
    """Goes on to the innermost loop's step and test."""


class Return(Node):
    value: Expression | None = None


class Exit(Node):
    """Ends the program. Its exit status is the int `status`, modulo 256."""

    status: Expression


class Fail(Node):
    """Stops the program with a run-time error, whose message is a string."""

    message: Expression
    code: str = "bad-value"


class Print(Node):
    """Prints each item as it is evaluated, or with `evaluate_first`, once all of them are."""

    items: Sequence[Expression]
    separator: str = " "
    end_line: bool = True
    evaluate_first: bool = False


class Read(Node):
    """Fills the targets from the input, one after another.

    `prompt` runs for each target, after its indexes are checked and before it is read.
    """

    targets: Sequence[Expression]
    prompt: Statements = ()
