"""Writes a tree as source text, one statement to a line and with no needless parentheses."""

from decimal import Decimal
from itertools import product

from . import trees as t

_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_LEVELS = {"or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "join": 5, "*": 6, "/": 6, "%": 6}
_LEVELS |= dict.fromkeys(_COMPARISONS, 4) | {"negate": 7}


def write(program, language):
    return _Writer(language).program(program)


class _Writer:
    def __init__(self, language):
        self.language = language
        self.forms = language.forms
        self.initialisers = "initialisers" in language.extras
        self.lines = []

    def program(self, program):
        self.lines.append(self.forms["begin"])
        if self.initialisers:
            self.block(program.setup)
        else:
            self.declare(program.globals)
        for function in program.functions:
            self.function(function)
        self.lines.append(self.forms["main"])
        self.block(program.main if self.initialisers else program.setup + program.main)
        return "\n".join([*self.lines, self.forms["end"], ""])

    def variable(self, variable):
        shape = "".join(f"[{size}]" for size in variable.shape)
        type_name = self.language.types[variable.type]
        return self.forms["variable"].format(type=type_name, name=variable.name, shape=shape)

    def declare(self, variables):
        self.lines += [self.forms["declare"].format(self.variable(v)) for v in variables]

    def function(self, function):
        header = self.forms["function"].format(
            name=function.name,
            parameters=self.forms["comma"].join(map(self.variable, function.parameters)),
            result=self.language.types.get(function.result, "void"),
        )
        function.line = len(self.lines) + 1
        inside = self.initialisers or "inner locals" in self.language.extras
        opening = "{" if inside else self.forms.get("locals", "")
        self.lines.append(f"{header.removesuffix(' -> void')} {opening}")
        self.declare([] if self.initialisers else function.locals)
        self.lines += [] if inside else ["{"]
        self.block(function.body)
        self.lines.append("}")

    def block(self, statements):
        for statement in statements:
            statement.line = len(self.lines) + 1
            self.statement(statement)

    def statement(self, node):
        forms, say, text = self.forms, self.lines.append, self.expression
        match node:
            case t.Initialise(variable, values) if self.initialisers:
                listed = self.listed(values)
                say(f"{self.variable(variable)} = {f'[{listed}]' if variable.shape else listed};")
            case t.Initialise(variable, values):
                indexes = product(*map(range, variable.shape))
                places = [variable.name + "".join(f"[{i}]" for i in index) for index in indexes]
                say(" ".join(map(forms["assign"].format, places, map(text, values))))
            case t.Assign(place, value):
                say(forms["assign"].format(text(place), text(value)))
            case t.Read(place):
                say(forms["read"].format(text(place)))
            case t.Print(values):
                say(forms["print"].format(self.listed(values)))
            case t.Perform(call):
                say(f"{text(call)};")
            case t.Return(value):
                say(forms["leave"] if value is None else forms["return"].format(text(value)))
            case t.Jump(word):
                say(f"{word};")
            case t.If(condition, then, otherwise):
                self.enclose(forms["if"].format(text(condition)), then)
                if otherwise:
                    self.enclose("else {", otherwise)
            case t.ForEach(variable, array, body):
                self.enclose(f"for ({variable.name} in {array.name}) {{", body)
            case t.Loop(condition, body, step) if "jumps" in self.language.extras:
                step.line = node.line
                header = f"loop ; {text(condition)}; {text(step.place)} <- {text(step.value)} {{"
                self.enclose(header, body)
            case t.Loop(condition, body, step, tests_first=True):
                self.enclose(forms["while"].format(text(condition)), [*body, step])
            case t.Loop(condition, body, step):
                self.enclose("do {", [*body, step], f"}} while ({text(condition)});")
                node.line = len(self.lines)

    def enclose(self, opening, body, closing="}"):
        self.lines.append(opening)
        self.block(body)
        self.lines.append(closing)

    def listed(self, nodes):
        return ", ".join(map(self.expression, nodes))

    def expression(self, node, level=0):
        match node:
            case t.Literal(bool(value)):
                return str(value).lower()
            case t.Literal(float(value)):
                digits = format(Decimal(repr(value)), "f")
                return digits if "." in digits else f"{digits}.0"
            case t.Literal(value):
                return f'"{value}"' if isinstance(value, str) else str(value)
            case t.Place(variable, indexes):
                return variable.name + "".join(f"[{self.expression(i)}]" for i in indexes)
            case t.Call(name, arguments):
                return self.forms["call"].format(name, self.listed(arguments))
        return self.operation(node, level)

    def operation(self, node, outer):
        symbol = self.language.spelling.get(node.operator, node.operator).replace("negate", "- ")
        if symbol.endswith("()"):
            return f"{symbol[:-1]}{self.listed(node.operands)})"
        level = _LEVELS[node.operator]
        if len(node.operands) == 1:
            text = symbol + self.expression(node.operands[0], level)
        else:
            left = self.expression(node.operands[0], level + (node.operator in _COMPARISONS))
            text = f"{left} {symbol} {self.expression(node.operands[1], level + 1)}"
        return f"({text})" if level < outer else text
