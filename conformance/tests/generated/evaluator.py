"""Runs a tree directly: the reference that the engines are compared with."""

import copy
import re
from typing import NamedTuple

from quadsmith_conformance.case_files.comparison import as_values
from quadsmith_conformance.neutral import trees as t

from .values import Failure, apply, convert, printed

_ZEROS = {t.INT: 0, t.FLOAT: 0.0, t.BOOL: False, t.TEXT: ""}
_LONGEST_TEXT = 10_000


class Ending(NamedTuple):
    output: list
    error: tuple[str, int] | None
    """The code and the line."""
    globals: list


class TooLong(Exception):
    """The program ends, but not soon enough for a test."""


class _Leave(Exception):
    """A return, with its value, or a jump."""

    def __init__(self, word, value=None):
        self.word, self.value = word, value


def ending(program, output, error, variables):
    """Put a run's results in a form that compares: NaN equals NaN, and -0.0 differs from 0.0."""

    def plain(value):
        if isinstance(value, list):
            return list(map(plain, value))
        return repr(int(value) if isinstance(value, bool) else value)

    compared = [v.name for v in program.globals if v.type in t.SCALARS and v.name[0] != "i"]
    finals = [plain(variables.get(name, variables.get(f"Main.{name}"))) for name in compared]
    return Ending(as_values(output), error, finals)


def evaluate(program, language, lines, budget):
    run = _Run(program, language, lines, budget)
    error = None
    try:
        run.block(program.main)
    except Failure as failure:
        error = failure.code, run.line
    finals = {variable.name: run.frame[variable][0] for variable in program.globals}
    return ending(program, "\n".join(run.output), error, finals)


class _Run:
    """A frame maps each variable in sight to a list of its one value."""

    def __init__(self, program, language, lines, budget):
        self.language, self.lines, self.budget = language, lines, budget
        nested = [inner for function in program.functions for inner in function.functions]
        self.functions = {function.name: function for function in program.functions + nested}
        self.records = {record.name: record for record in program.records}
        self.frame = self.fresh(program.globals)
        self.input = iter(program.input)
        self.output = []
        self.line = 0

    def fresh(self, variables):
        def cells(type_name, shape):
            if shape:
                return [cells(type_name, shape[1:]) for _ in range(shape[0])]
            return None if self.language.starts_unset else _ZEROS.get(type_name)

        return {variable: [cells(variable.type, variable.shape)] for variable in variables}

    def block(self, statements):
        for statement in statements:
            self.line = self.lines.get(statement.mark)
            self.statement(statement)

    def statement(self, node):
        match node:
            case t.Assign(place, value):
                self.assign(
                    place,
                    lambda: (
                        copy.deepcopy(self.value(value)) if _is_array(place) else self.value(value)
                    ),
                )
            case t.Create(place, name):
                self.assign(place, lambda: {"class": name, "value": 0, "next": None, "count": 0})
            case t.Read(place):
                self.assign(place, self.read)
            case t.Print([value]):
                self.output.append(printed(self.value(value), self.language))
            case t.Perform(call):
                self.value(call)
            case t.Return(value):
                raise _Leave("return", value and self.value(value))
            case t.Jump(word):
                raise _Leave(word)
            case t.If(condition, then, otherwise):
                self.block(then if self.value(condition) else otherwise)
            case t.ForEach(place, array, body):
                for element in self.locate(array)[0][0]:
                    self.assign(place, lambda: element)  # noqa: B023
                    self.block(body)
            case t.Count(counter, first, last, body):
                for number in range(self.value(first), self.value(last) + 1):
                    self.frame[counter.variable][0] = number
                    if not self.goes_on(body):
                        break
            case t.Loop():
                self.loop(node)

    def assign(self, place, evaluate):
        value = evaluate() if self.language.value_first else None
        is_open = isinstance(place, t.Place) and place.variable.by_reference
        is_late = self.language.checks_target_last or is_open or isinstance(place, t.Field)
        holder, key = self.locate(place, checked=not is_late)
        value = value if self.language.value_first else evaluate()
        value = value if _is_array(place) else convert(value, place.type, self.language)
        _check(holder, key)
        holder[key] = value

    def goes_on(self, body):
        try:
            self.block(body)
        except _Leave as leave:
            if leave.word == "return":
                raise
            return leave.word == "continue"
        return True

    def loop(self, node):
        def holds():
            self.line = (
                self.lines[node.condition.mark]
                if node.condition.mark in self.lines
                else self.lines[node.mark]
            )
            return self.value(node.condition)

        going = not node.tests_first or holds()
        while going and self.goes_on(node.body):
            self.block([node.step])
            going = holds()

    def read(self):
        token = next(self.input, None)
        if token is None:
            raise Failure("end-of-input")
        if not re.fullmatch(r"-?\d+", token):
            raise Failure("bad-input")
        return int(token)

    def locate(self, place, checked=True):
        """What holds the value, and its key there."""
        if isinstance(place, t.Field):
            holder, key = self.value(place.record), place.name
        else:
            holder, key = self.frame[_key(place.variable)], 0
            for node in place.indexes:
                _check(holder, key)
                holder, index = holder[key], self.value(node)
                key = int(index) if 0 <= index < len(holder) else -1
        if checked:
            _check(holder, key)
        return holder, key

    def value(self, node):
        self.budget -= 1
        if self.budget < 0:
            raise TooLong
        match node:
            case t.Literal(value):
                return convert(value, node.type, self.language)
            case t.Place() | t.Field():
                holder, key = self.locate(node)
                if holder[key] is None and node.type in t.SCALARS:
                    raise Failure("unset-variable")
                return holder[key]
            case t.Operation("and" | "or" as name, operands):
                values = map(self.value, operands)
                values = values if self.language.book.has("short circuit") else list(values)
                return (all if name == "and" else any)(values)
            case t.Operation(name, operands):
                result = apply(name, [self.value(operand) for operand in operands], self.language)
                if isinstance(result, str) and len(result) > _LONGEST_TEXT:
                    raise TooLong
                return result
        return self.call(node)

    def call(self, node):
        receiver = node.receiver and self.value(node.receiver)
        function = self.method("Base", node.name) if node.receiver else self.functions[node.name]
        arguments = list(map(self.argument, function.parameters, node.arguments))
        if node.receiver:
            _check(receiver, "class")
            function = self.method(receiver["class"], node.name)
        own = dict(zip(function.parameters, arguments, strict=True)) | self.fresh(function.locals)
        caller, result = (self.frame, self.line), None
        self.frame = self.frame | own | {"self": [receiver]}
        try:
            self.block(function.body)
        except _Leave as leave:
            result = leave.value
        if function.result and result is None:
            self.line = self.lines[function.mark]
            raise Failure("missing-return")
        self.frame, self.line = caller
        return result

    def argument(self, parameter, node):
        if parameter.by_reference:
            return _Alias(*self.locate(node))
        value = self.value(node)
        return [list(value) if parameter.shape else convert(value, parameter.type, self.language)]

    def method(self, class_name, name):
        record = self.records[class_name]
        found = next((method for method in record.methods if method.name == name), None)
        return found or self.method(record.base, name)


class _Alias:
    """Stands in a frame for a cell of the caller."""

    def __init__(self, holder, key):
        self.holder, self.key = holder, key

    def __getitem__(self, _):
        return self.holder[self.key]

    def __setitem__(self, _, value):
        self.holder[self.key] = value


def _key(variable):
    return "self" if variable.name == "self" else variable


def _is_array(place):
    return isinstance(place, t.Place) and len(place.indexes) < len(place.variable.shape)


def _check(holder, key):
    if holder is None or key == -1:
        raise Failure("nil-reference" if holder is None else "index-out-of-range")
