"""Spells names, types and expressions, with no needless parentheses."""

from __future__ import annotations

from decimal import Decimal

from . import trees as t
from .layout import Layout, visible
from .phrasebook import Lacks, Phrasebook

# The usual precedence. Programs rely on it, so that a dialect which departs from it fails them.
_RANKS = {"or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "join": 5, "negate": 7}
_RANKS |= dict.fromkeys(t.COMPARISONS, 4)
_RANKS |= dict.fromkeys(("*", "/", "div", "floor_div", "rem", "mod", "stray"), 6)
_ZEROS = {t.INT: 0, t.FLOAT: 0.0, t.BOOL: False, t.TEXT: ""}


class Speller:
    def __init__(self, book: Phrasebook, program: t.Program) -> None:
        self.book = book
        self.layout = Layout()
        self.records = {record.name: record for record in program.records}
        self.has_bools = book.types.get(t.BOOL, book.types[t.INT]) != book.types[t.INT]

    def say(self, key: str, /, **values: str) -> str:
        return self.layout.fill(key, self.book[key], values)

    def name(self, name: str) -> str:
        language = self.book.language
        is_taken = language.lexicon.is_reserved(name) or name in language.library.builtins
        return f"{name}2" if is_taken or name in self.book.helpers else name

    def type(self, name: str) -> str:
        if name in self.records:
            return self.say("record_type", name=name)
        if name not in self.book.types:
            raise Lacks(f"The language has no type for {name if name == t.TEXT else name + 's'}.")
        return self.layout.marked(self.book.types[name], f"types.{name}")

    def zero(self, type_: str) -> str:
        if type_ in self.records and self.records[type_].form == "copied_record":
            return ""
        return self.expression(t.Literal(_ZEROS.get(type_)))

    def listed(self, nodes: list[t.Expression]) -> str:
        return ", ".join(map(self.expression, nodes))

    def expression(self, node: t.Expression) -> str:
        match node:
            case t.Literal():
                return self._literal(node.value)
            case t.Place(variable=variable):
                text = self.say("self") if variable.name == "self" else self.name(variable.name)
                if len(node.indexes) > 1:
                    self.require_dimensions(len(variable.shape))
                for index in node.indexes:
                    text = self.say("index", array=text, index=self.expression(index))
                return text
            case t.Field():
                is_copied = self.records[str(node.record.type)].form == "copied_record"
                key = "copied_field_of" if is_copied else "field_of"
                return self.say(key, record=self.expression(node.record), name=self.name(node.name))
            case t.Call(receiver=None) if not node.arguments and self.book.has("plain_call"):
                return self.say("plain_call", name=self.name(node.name))
            case t.Call(receiver=receiver):
                parts = {"name": self.name(node.name), "arguments": self.listed(node.arguments)}
                if receiver is None:
                    return self.say("call", **parts)
                return self.say("method_call", record=self.expression(receiver), **parts)
        assert isinstance(node, t.Operation)
        return self._operation(node)

    def require_dimensions(self, count: int) -> None:
        most = self.book.dialect.max_dimensions
        if count > 1 and "dimensions" not in self.book["declare_array"]:
            most = 1
        if most is not None and count > most:
            raise Lacks(
                "Arrays have one dimension." if most == 1 else "Arrays have fewer dimensions."
            )

    def _literal(self, value: object) -> str:
        if value is None or isinstance(value, bool):
            return self.say("nil" if value is None else str(value).lower())
        if isinstance(value, str):
            if not value.isascii():
                self.book.require("text in any script")
            return self.say("text", text=value)
        if isinstance(value, float):
            self.type(t.FLOAT)
            digits = format(Decimal(repr(value)), "f")
            return digits if "." in digits else f"{digits}.0"
        return str(value)

    def _key(self, node: t.Operation) -> str:
        if node.operator != "//":
            return node.operator
        return next((key for key in ("div", "floor_div") if self.book.has(key)), "/")

    def _operation(self, node: t.Operation) -> str:
        key = self._key(node)
        if key == "truth":
            return self.expression(node.operands[0])
        if key == "missing":
            return ""
        if key == "no_number":
            self.type(t.BOOL if self.has_bools else t.TEXT)
            return self._literal(True if self.has_bools else "two")
        symbols = self.book.language.lexicon.symbols
        symbol = next(c for c in "@`$?" if c not in symbols) if key == "stray" else self.book[key]
        if "$a" in symbol:
            spell = self._enclosed if self._infix(node) else self.expression
            blanks = dict(zip("ab", map(spell, node.operands), strict=False))
            return self.layout.fill(f"operators.{key}", symbol, blanks)
        shown = self.layout.marked(symbol, f"operators.{key}")
        texts = (self._operand(node, n, operand) for n, operand in enumerate(node.operands))
        if len(node.operands) > 1:
            return f" {shown} ".join(texts)
        operand = next(texts)
        return shown + " " * (symbol[-1].isalnum() or visible(operand)[0] == symbol[-1]) + operand

    def _enclosed(self, node: t.Expression) -> str:
        text = self.expression(node)
        return f"({text})" if self._infix(node) else text

    def _infix(self, node: t.Expression) -> str | None:
        """The key of the operator that stands outermost and outside any brackets."""
        if not isinstance(node, t.Operation) or not node.operands:
            return None
        if (key := self._key(node)) == "truth":
            return self._infix(node.operands[0])
        symbol = self.book[key] if key != "stray" else ""
        is_call = (
            "$a" in symbol and symbol.endswith(")") and symbol.partition("(")[0].isidentifier()
        )
        return None if is_call else key

    def _operand(self, parent: t.Operation, position: int, node: t.Expression) -> str:
        outer, inner = self._key(parent), self._infix(node)
        if inner is None:
            return self.expression(node)
        is_left = position == 0 and outer not in t.COMPARISONS
        is_clear = inner in _RANKS and outer in _RANKS and _RANKS[inner] + is_left > _RANKS[outer]
        # Languages differ in where their logical operators stand, so there the dialect decides.
        if is_clear and (outer == "not" or (outer in t.LOGICAL) != (inner in t.LOGICAL)):
            is_clear = self._level(inner) > self._level(outer)
        is_phrase = inner != "stray" and "$a" in self.book[inner]
        return self.expression(node) if is_clear and not is_phrase else self._enclosed(node)

    def _level(self, key: str) -> float:
        """NaN, which is neither above nor below any other, if the table does not have it."""
        table, is_prefix = self.book.dialect.operators, key in ("not", "negate")
        levels = (
            rank
            for rank, level in enumerate(table)
            if self.book[key] in level.symbols and (level.form == "prefix") == is_prefix
        )
        return next(levels, float("nan"))
