"""The base of a dialect's tree builder."""

from __future__ import annotations

from ..syntax import Binary, Expression, Literal, Token, Unary
from ..types import FLOAT, INT, STRING


class Builder:
    """Has a method for each rule that makes a node, named like the rule.

    The method gets one argument for each part of the rule that is not a fixed word or symbol.
    The parser may try a rule and then drop the result, so a builder keeps no state.
    """

    def INT(self, token: Token) -> Expression:
        # Python refuses to convert thousands of digits; twenty are enough to be too large.
        return Literal(int(token.lstrip("0")[:20] or "0"), INT)

    def FLOAT(self, token: Token) -> Expression:
        return Literal(float(token), FLOAT)

    def STRING(self, token: Token) -> Expression:
        return Literal(token[1:-1], STRING)

    def binary(self, left: Expression, operator: Token, right: Expression) -> Expression:
        return Binary(left, operator, right)

    def prefix(self, operator: Token, operand: Expression) -> Expression:
        return Unary(operator, operand)

    def postfix(self, operand: Expression, operator: Token) -> Expression:
        return Unary(operator, operand, True)
