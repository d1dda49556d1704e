"""Spells statements."""

from __future__ import annotations

from dataclasses import replace

from . import trees as t
from .layout import visible
from .phrasebook import Lacks
from .spelling import Speller


class StatementWriter(Speller):
    function = ""
    """The name of the function that is being written."""
    _comments: tuple[str, ...] = ()

    def block(self, statements: t.Block, first: list[str] | None = None) -> str:
        texts = [*(first or ())]
        for node in statements:
            texts += [self.layout.marked(text, mark=node.mark) for text in self._statement(node)]
        ends = [
            "" if text in self._comments else self.book["statement_separator"]
            for text in map(visible, texts)
        ]
        lines = [text + end for text, end in zip(texts, [*ends[:-1], ""], strict=False)]
        return "\n".join(lines) or self.say("nothing")

    def _statement(self, node: t.Statement) -> list[str]:
        say, text, book = self.say, self.expression, self.book
        match node:
            case t.Assign(place=place):
                is_array = isinstance(place, t.Place) and place.variable.shape[len(place.indexes) :]
                key = "assign_array" if is_array else "assign"
                return [say(key, place=text(place), value=text(node.value))]
            case t.Create(type=name):
                fields = self.records[name].fields
                zeros = ", ".join(f"{self.name(f.name)} = {self.zero(f.type)}" for f in fields)
                return [say("create", place=text(node.place), type=name, zeros=zeros)]
            case t.Read(place=place):
                if place.type == t.BOOL and not self.has_bools:
                    raise Lacks("There is no bool type.")
                return [say(self._variant("read", place), place=text(place))]
            case t.Print():
                return self._print(node.values)
            case t.Perform(call=call):
                if call.type:
                    book.require("ignored results")
                key = "discard" if call.type and book.has("discard") else "call_statement"
                return [say(key, call=text(call))]
            case t.Return(value=None):
                return [say("return_nothing")]
            case t.Return(value=t.Expression() as value):
                return [say("return", value=text(value), function=self.function)]
            case t.Jump(word="misplaced") if not book.has("break"):
                book.require("main program")
                return [say("return_nothing")]
            case t.Jump(word=word):
                return [say("break" if word == "misplaced" else word)]
            case t.Comment():
                self._comments += (self._comment(node.text),)
                return [self._comments[-1]]
            case t.If():
                return [self._branch(node)]
        return self._loop(node)

    def _variant(self, key: str, value: t.Expression) -> str:
        special = f"{key}_{value.type}"
        return special if self.book.has(special) or self.book.is_denied(special) else key

    def _print(self, values: list[t.Expression]) -> list[str]:
        def is_plain(value: t.Expression) -> bool:
            return self._variant("print", value) == "print" and (
                self.has_bools or value.type != t.BOOL
            )

        if all(map(is_plain, values)) and "values" in self.book["print"]:
            return [self.say("print", values=self.listed(values))]
        texts = []
        for value in values:
            if (key := self._variant("print", value)) == "print" and not is_plain(value):
                arms: list[t.Block] = [[t.Print([t.Literal(word)])] for word in ("true", "false")]
                texts.append(self._branch(t.If(value, *arms)))
            else:
                text = self.expression(value)
                texts.append(self.say(key, value=text, values=text))
        return texts

    def _comment(self, text: str) -> str:
        for comment in self.book.dialect.comments:
            return f"{comment} {text}" if isinstance(comment, str) else f" {text} ".join(comment)
        raise Lacks("The language has no comments.")

    def _branch(self, node: t.If) -> str:
        parts = {"condition": self.expression(node.condition), "body": self.block(node.then)}
        match node.otherwise:
            case []:
                return self.say("if", **parts)
            case [t.If() as following] if self.book.has("else_if"):
                return self.say("else_if", next=self.block([following]), **parts)
        return self.say("if_else", otherwise=self.block(node.otherwise), **parts)

    def _loop(self, node: t.Statement) -> list[str]:
        say, text = self.say, self.expression
        match node:
            case t.ForEach():
                parts = {"place": text(node.place), "array": text(node.array)}
                return [say("for_each", body=self.block(node.body), **parts)]
            case t.Count():
                parts = {"counter": text(node.counter), "first": text(node.first)}
                return [say("for", last=text(node.last), body=self.block(node.body), **parts)]
            case t.Loop(step=t.Assign() as step) if self.book.has("loop_with_step"):
                parts = {"place": text(step.place), "condition": text(node.condition)}
                parts["value"] = self.layout.marked(text(step.value), mark=step.mark)
                return [say("loop_with_step", body=self.block(node.body), **parts)]
        assert isinstance(node, t.Loop)
        condition = self.layout.marked(text(node.condition), mark=node.condition.mark)
        body = self.block([*node.body, *([node.step] if node.step else [])])
        return [say("while" if node.tests_first else "do_while", condition=condition, body=body)]


def returning_last(block: t.Block) -> t.Block | None:
    """The same with each `return` in last place, for a language that cannot leave early.

    What follows a branch that returns moves into its arms. None if a loop has a `return`.
    """
    for position, node in enumerate(block):
        before, after = block[:position], block[position + 1 :]
        if isinstance(node, t.Return):
            return [*before, node] if node.value else before
        if any(isinstance(part, t.Return) for part in t.walk(node)):
            if not isinstance(node, t.If):
                return None
            then, otherwise = (returning_last(arm + after) for arm in (node.then, node.otherwise))
            if then is None or otherwise is None:
                return None
            return [*before, replace(node, then=then, otherwise=otherwise)]
    return block
