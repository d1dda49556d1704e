"""Runs a tree directly: the reference that the engines are compared with."""

import copy
import re
from typing import NamedTuple

from . import trees as t
from .values import Failure, Typed, apply, convert, show

_ZEROS = {t.INT: 0, t.FLOAT: 0.0, t.BOOL: False, t.TEXT: ""}
_TOKENS = {t.INT: r"[+-]?\d+", t.FLOAT: r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?"}
_LONGEST_TEXT = 10_000


class Ending(NamedTuple):
    output: str
    error: tuple[str, int] | None
    """The code and the line."""
    globals: str


class TooLong(Exception):
    """The program ends, but not soon enough for a test."""


class _Leave(Exception):
    """A return, with its value, or a jump."""

    def __init__(self, word, value=None):
        self.word, self.value = word, value


def ending(output, error, variables):
    """Put a run's results in a form that compares: NaN equals NaN, and -0.0 differs from 0.0."""
    lines = [line.rstrip(" ") for line in output.removesuffix("\n").split("\n")]
    return Ending("\n".join(lines), error, repr(sorted(variables.items())))


def evaluate(program, language, budget):
    run = _Run(program, language, budget)
    error = None
    try:
        run.block(program.setup + program.main)
    except Failure as failure:
        error = failure.code, run.line
    return ending("".join(run.output), error, run.globals)


class _Run:
    def __init__(self, program, language, budget):
        self.language = language
        self.budget = budget
        self.functions = {function.name: function for function in program.functions}
        self.globals = self.fresh(program.globals)
        self.locals = {}
        self.input = iter(program.input)
        self.output = []
        self.line = 0

    def fresh(self, variables):
        def cells(type_name, shape):
            if shape:
                return [cells(type_name, shape[1:]) for _ in range(shape[0])]
            return None if self.language.starts_unset else _ZEROS[type_name]

        return {variable.name: cells(variable.type, variable.shape) for variable in variables}

    def block(self, statements):
        for statement in statements:
            self.line = statement.line
            self.statement(statement)

    def statement(self, node):
        match node:
            case t.Initialise(variable, values):
                flat = [self.value(value) for value in values]
                for size in reversed(variable.shape):
                    flat = [flat[start : start + size] for start in range(0, len(flat), size)]
                self.scope(variable)[variable.name] = flat[0]
            case t.Assign(place, value):
                holder, key = self.locate(place)
                value = self.value(value)
                holder[key] = value if type(value) is list else convert(value, place.variable.type)
            case t.Read(place):
                holder, key = self.locate(place)
                holder[key] = self.read(place.variable.type)
            case t.Print(values):
                self.print(values)
            case t.Perform(call):
                self.value(call)
            case t.Return(value):
                raise _Leave("return", value and self.value(value))
            case t.Jump(word):
                raise _Leave(word)
            case t.If(condition, then, otherwise):
                self.block(then if self.value(condition) else otherwise)
            case t.ForEach(variable, array, body):
                for index in range(array.shape[0]):
                    self.scope(variable)[variable.name] = self.scope(array)[array.name][index]
                    self.block(body)
            case t.Loop():
                self.loop(node)

    def loop(self, node):
        going = not node.tests_first or self.value(node.condition)
        while going:
            try:
                self.block(node.body)
            except _Leave as leave:
                if leave.word == "break":
                    return
                if leave.word != "skip":
                    raise
            self.block([node.step])
            self.line = node.line
            going = self.value(node.condition)

    def print(self, nodes):
        texts = (show(self.value(node), self.language) for node in nodes)
        if self.language.printing == "at once":
            self.output.append(" ".join(texts) + "\n")
        elif self.language.printing == "items":
            for text in texts:
                self.output.append(" " * self.line_is_open() + text)
            self.output.append("\n")
        else:
            for text in texts:
                self.output.append(text + "\n")

    def line_is_open(self):
        return bool(self.output) and not self.output[-1].endswith("\n")

    def read(self, type_name):
        line = next(self.input, None)
        if line is None:
            raise Failure("end-of-input")
        if type_name == t.TEXT:
            return Typed(line)
        if not re.fullmatch(_TOKENS[type_name], line):
            raise Failure("bad-input")
        if type_name == t.INT and not t.INT_MIN <= int(line) <= t.INT_MAX:
            raise Failure("bad-input")
        return int(line) if type_name == t.INT else float(line)

    def scope(self, variable):
        return self.locals if variable.name in self.locals else self.globals

    def locate(self, place):
        holder, key = self.scope(place.variable), place.variable.name
        for node, size in zip(place.indexes, place.variable.shape, strict=False):
            index = self.value(node)
            if not 0 <= index < size:
                raise Failure("index-out-of-range")
            holder, key = holder[key], int(index)
        return holder, key

    def value(self, node):
        self.budget -= 1
        if self.budget < 0:
            raise TooLong
        match node:
            case t.Literal(value):
                return value
            case t.Place():
                holder, key = self.locate(node)
                if holder[key] is None:
                    raise Failure("unset-variable")
                return copy.deepcopy(holder[key]) if type(holder[key]) is list else holder[key]
            case t.Operation("and" | "or" as name, operands):
                combine = all if name == "and" else any
                return convert(combine(map(self.value, operands)), self.language.truth)
            case t.Operation(name, operands):
                result = apply(name, [self.value(operand) for operand in operands], self.language)
                if isinstance(result, str) and len(result) > _LONGEST_TEXT:
                    raise TooLong
                return result
        return self.call(self.functions[node.name], node.arguments)

    def call(self, function, arguments):
        frame = self.fresh(function.locals)
        for parameter, argument in zip(function.parameters, arguments, strict=True):
            value = self.value(argument)
            frame[parameter.name] = value if parameter.shape else convert(value, parameter.type)
        caller = self.locals, self.line
        self.locals, result = frame, None
        try:
            self.block(function.body)
        except _Leave as leave:
            result = leave.value
        if function.result and result is None:
            self.line = function.line
            raise Failure("missing-return")
        self.locals, self.line = caller
        return convert(result, function.result)
