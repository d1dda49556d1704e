"""Writes a whole program in a dialect: its declarations, functions and classes."""

from __future__ import annotations

import math
import re

from . import trees as t
from .layout import Written, visible
from .phrasebook import Lacks, Phrasebook
from .statements import StatementWriter, returning_last

_MOST_ZEROS = 1000


def write(program: t.Program, book: Phrasebook, is_compact: bool = False) -> Written:
    """Raises Lacks. A compact program has no empty lines."""
    return _Writer(book, program, is_compact).program(program)


class _Writer(StatementWriter):
    def __init__(self, book: Phrasebook, program: t.Program, is_compact: bool) -> None:
        super().__init__(book, program)
        self._globals = program.globals
        self._gap = "\n" if is_compact else "\n\n"

    def program(self, program: t.Program) -> Written:
        if _calls_forward(program.functions):
            self.book.require("forward calls")
        parts = {
            "types": self._gap.join(map(self._record, program.records)),
            "globals": "\n".join(
                self.say("declare_global", declaration=self._declarations([variable]))
                for variable in program.globals
            ),
            "functions": self._gap.join(map(self._function, program.functions)),
            "main": self.block(program.main, self._creations(program.globals)),
        }
        parts["helpers"] = self._helpers(visible(" ".join(parts.values())))
        is_plain = self.book.has("plain_program") and not any(
            v for k, v in parts.items() if k != "main"
        )
        key = "plain_program" if is_plain else "program"
        phrase = self.book[key]
        for name in ("types", "globals", "functions"):
            if parts[name] and not re.search(rf"\$\{{?{name}", phrase):
                raise Lacks(f"The phrasebook's `program` has no place for {name}.")
        phrase = re.sub(r"\n\n+", self._gap, phrase)
        return self.layout.finish(self.layout.fill(key, phrase, parts))

    def _helpers(self, text: str) -> str:
        """Those that the program mentions. A helper may use the ones before it."""
        used: list[str] = []
        for name, definition in reversed(self.book.helpers.items()):
            if re.search(rf"\b{re.escape(name)}\b", text):
                used.insert(0, self.layout.marked(definition.strip("\n"), f"helpers.{name}"))
                text += definition
        return "\n".join(used)

    def _about(self, key: str, variable: t.Variable) -> str:
        size, phrase = math.prod(variable.shape), self.book[key]
        values = {"name": self.name(variable.name), "type": self.type(variable.type)}
        values["zero"] = self.zero(variable.type) if "zero" in phrase else ""
        if variable.shape and not variable.by_reference:
            self.require_dimensions(len(variable.shape))
            if "zeros" in phrase and size > _MOST_ZEROS:
                raise Lacks("An array needs a list of all its elements.")
            bounds = [{"size": str(n), "last": str(n - 1)} for n in variable.shape]
            values |= bounds[0] | {
                "dimensions": "".join(self.say("dimension", **b) for b in bounds)
            }
            values["zeros"] = ", ".join([values["zero"]] * max(1, min(size, _MOST_ZEROS)))
        return self.layout.marked(self.say(key, **values), mark=variable.mark)

    def _declarations(self, variables: list[t.Variable]) -> str:
        return "\n".join(
            self._about("declare_array" if v.shape else "declare", v) for v in variables
        )

    def _creations(self, variables: list[t.Variable]) -> list[str]:
        arrays = [v for v in variables if v.shape and self.book.has("create_array")]
        return [self._about("create_array", array) for array in arrays]

    def _parameter(self, variable: t.Variable) -> str:
        by_value = "array_parameter" if variable.shape else "parameter"
        by_reference = "open_parameter" if variable.shape else "reference_parameter"
        return self._about(by_reference if variable.by_reference else by_value, variable)

    def _function(self, function: t.Function, owner: str = "") -> str:
        book = self.book
        body = function.body if book.has("early return") else returning_last(function.body)
        if body is None:
            book.require("early return")
        inner = "\n".join(map(self._function, function.functions))
        outer, self.function = self.function, self.name(function.name)
        separator, parameters = (
            book["parameter_separator"],
            map(self._parameter, function.parameters),
        )
        listed = separator.join(parameters)
        declared = [*self._outer_names(function), self._declarations(function.locals)]
        values = {
            "name": self.function,
            "class": owner,
            "parameters": self.say(
                "parameter_list" if listed else "no_parameters", parameters=listed
            ),
            "more_parameters": separator + listed if listed else "",
            "result": self.type(function.result) if function.result else "",
            "locals": "\n".join(filter(None, declared)),
            "functions": inner,
            "body": self.block(body or [], self._creations(function.locals)),
        }
        self.function = outer
        key = "function" if function.result else "procedure"
        if owner:
            key = "method" if function.result else "void_method"
        elif not inner and not values["locals"] and book.has(f"plain_{key}"):
            key = f"plain_{key}"
        if inner and "functions" not in book[key]:
            raise Lacks("Functions do not nest.")
        return self.layout.marked(self.say(key, **values), mark=function.mark)

    def _outer_names(self, function: t.Function) -> list[str]:
        """Some languages want a word about each outer variable that a function assigns."""
        own, lines = {*function.parameters, *function.locals}, []
        targets = [getattr(node, "place", None) for node in t.walk(function.body)]
        assigned = [p.variable for p in targets if isinstance(p, t.Place) and not p.indexes]
        for variable in dict.fromkeys(v for v in assigned if v not in own):
            key = "global" if variable in self._globals else "nonlocal"
            lines += [self.say(key, name=self.name(variable.name))] if self.book.has(key) else []
        return lines

    def _record(self, record: t.Record) -> str:
        key = "derived_class" if record.base else record.form
        self.book.require(key)
        fields = self.book["field_separator"].join(self._about("field", f) for f in record.fields)
        methods = self._gap.join(self._function(method, record.name) for method in record.methods)
        return self.say(
            key, name=record.name, base=record.base or "", fields=fields, methods=methods
        )


def _calls_forward(functions: list[t.Function]) -> bool:
    names = [function.name for function in functions]
    return any(
        isinstance(node, t.Call) and node.name in names[position + 1 :]
        for position, function in enumerate(functions)
        for node in t.walk(function)
    )
