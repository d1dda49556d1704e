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
        """Decimal digits, which `_` or `'` may group, or those after `0x`, `0o` or `0b`."""
        digits = token.replace("_", "").replace("'", "")
        if digits.lstrip("+-")[1:2].isalpha():
            return Literal(int(digits, 0), INT)
        sign = digits[0] * (digits[0] in "+-")
        digits = digits.removeprefix(sign).lstrip("0") or "0"
        # Python refuses to convert thousands of digits, and far fewer are too large already.
        return Literal(int(sign + (digits[:100] if digits.isdecimal() else digits)), INT)

    def FLOAT(self, token: Token) -> Expression:
        return Literal(float(token.replace("_", "").replace("'", "")), FLOAT)

    def STRING(self, token: Token) -> Expression:
        return Literal(token[1:-1], STRING)

    def binary(self, left: Expression, operator: Token, right: Expression) -> Expression:
        return Binary(left, operator, right)

    def prefix(self, operator: Token, operand: Expression) -> Expression:
        return Unary(operator, operand)

    def postfix(self, operand: Expression, operator: Token) -> Expression:
        return Unary(operator, operand, True)
