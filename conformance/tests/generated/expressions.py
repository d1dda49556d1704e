"""Draws well-typed expressions. Every choice shrinks toward its first alternative."""

from functools import cache

from hypothesis import strategies as st

from . import trees as t

_SMALL = {
    t.INT: (1, 0, 2, 3, -1, 7, -4, 10, 16, -9, 100),
    t.FLOAT: (1.0, 0.0, 0.5, 2.0, -1.5, 0.1, 3.0, -7.0, 1234567.5, 0.00001),
    t.BOOL: (False, True),
    t.TEXT: ("a", "", "b", "a b", " año ", "日本", "1"),
}
_EXTREME = {
    t.INT: (t.INT_MAX, t.INT_MIN, t.INT_MAX - 1, 2**62, -(2**62), 2**53 + 1, 3037000500, -(2**31)),
    t.FLOAT: (float("nan"), float("inf"), -0.0, 1e308, 5e-324, 2.0**63, -(2.0**63), 2.0**53, 1e16),
}


@cache
def _below(count):
    return st.integers(0, count - 1)


def constant(value):
    """An expression for the value; only finite, unsigned numbers have literals."""
    if value == t.INT_MIN and type(value) is int:
        return t.Operation("-", [constant(-t.INT_MAX), t.Literal(1)])
    if repr(value) == "inf":
        return t.Operation("*", [t.Literal(1e308), t.Literal(10.0)])
    if repr(value) == "nan":
        return t.Operation("*", [constant(float("inf")), t.Literal(0.0)])
    if repr(value).startswith("-"):
        return t.Operation("negate", [t.Literal(-value)])
    return t.Literal(value)


class Expressions:
    def __init__(self, draw, language):
        self.draw = draw
        self.language = language
        self.numbers = [name for name in (t.INT, t.FLOAT) if name in language.types]
        self.functions = []
        self.variables = {}
        self.counters = []
        """The counters of the enclosing loops, each with the number that it stays below."""
        self.fuel = None
        """The first argument of a call, which bounds the depth of recursion."""
        # Most programs should get far, so they differ in how often they risk an error.
        self.caution = self.pick([100, 40, 12, 250, 5])

    def pick(self, options):
        options = list(options)
        return options[self.draw(_below(len(options)))] if len(options) > 1 else options[0]

    def risk(self):
        return self.draw(_below(self.caution)) == self.caution // 2

    def has(self, feature):
        return feature in self.language.spelling or feature in self.language.extras

    def whole(self, number):
        return constant(number if self.language.whole == t.INT else float(number))

    def literal(self, type_name):
        extreme = type_name in _EXTREME and (self.risk() or self.risk())
        return constant(self.pick((_EXTREME if extreme else _SMALL)[type_name]))

    def of_type(self, type_name):
        return [variable for variable in self.variables.values() if variable.type == type_name]

    def place(self, variable, depth):
        return t.Place(variable, [self.index(size, depth) for size in variable.shape])

    def index(self, size, depth):
        if depth > 0 and self.risk():
            return self.expression(self.language.whole, depth - 1)
        slack = self.caution < 20
        counters = [t.Place(counter) for counter, bound in self.counters if bound <= size + slack]
        return self.pick([*map(self.whole, range(size)), *counters * 3])

    def storable(self, type_name, depth):
        """A value for a variable, a parameter or a result of this type."""
        widened = type_name == t.FLOAT and self.language.widens
        return self.expression(self.pick(self.numbers[::-1]) if widened else type_name, depth)

    def condition(self, depth):
        if self.language.truth == t.INT and self.pick([False, False, True]):
            return self.expression(self.pick(self.numbers), depth)
        return self.pick([self.comparison, self.truth])(depth)

    def call(self, function, depth):
        arguments = [self.fuel]
        for parameter in function.parameters[1:]:
            if parameter.shape:
                alike = [v for v in self.of_type(parameter.type) if v.shape == parameter.shape]
                arguments.append(t.Place(self.pick(alike)))
            else:
                arguments.append(self.storable(parameter.type, depth - 1))
        return t.Call(function.name, arguments)

    def expression(self, type_name, depth):
        kind = self.pick(["literal", "place", "place"] + ["operation"] * 4 + ["call"])
        callees = [function for function in self.functions if function.result == type_name]
        if depth > 0 and kind == "call" and callees and self.fuel:
            return self.call(self.pick(callees), depth)
        if depth > 0 and kind == "operation" and (node := self.operation(type_name, depth - 1)):
            return node
        counters = [counter for counter, _ in self.counters if counter.type == type_name]
        variables = self.of_type(type_name) + counters
        if kind == "literal" or not variables:
            return self.literal(type_name)
        return self.place(self.pick(variables), depth)

    def operation(self, type_name, depth):
        if type_name == t.TEXT:
            return self.has("join") and self.apply("join", [t.TEXT, t.TEXT], depth)
        if type_name == t.BOOL:
            return self.truth(depth)
        if type_name == self.language.truth and self.pick([False, False, True]):
            return self.truth(depth)
        return self.arithmetic(type_name, depth)

    def apply(self, operator, types, depth):
        return t.Operation(operator, [self.expression(name, depth) for name in types])

    def arithmetic(self, type_name, depth):
        ints = type_name == t.INT
        arrays = [variable for variable in self.of_type(type_name) if len(variable.shape) == 1]
        optional = ["abs", "%", "to int"] if ints else ["abs", "sqrt"]
        optional += ["sum"] if arrays else []
        optional += ["sqrt"] if ints and self.has("abs") else []
        operators = ["+", "-", "*", "+", "-", "negate", *filter(self.has, optional)]
        operator = self.pick(operators + ["/"] * 2 * (not ints or bool(self.language.int_division)))
        if operator == "sum":
            return t.Operation("sum", [t.Place(self.pick(arrays))])
        if operator == "to int":
            return self.apply(operator, [t.FLOAT], depth)
        if operator in ("negate", "abs", "sqrt"):
            node = self.apply(operator, [type_name], depth)
            if operator == "sqrt" and ints and not self.risk():
                node.operands = [t.Operation("abs", node.operands)]
            return node

        types = [type_name, type_name]
        if not ints and len(self.numbers) == 2:
            pairs = [types, [t.INT, t.FLOAT], [t.FLOAT, t.INT]]
            pairs += [[t.INT, t.INT]] * (operator == "/" and not self.language.int_division)
            types = self.pick(pairs)
        if operator in ("/", "%") and not (self.risk() or self.risk() or self.risk()):
            divisor = self.pick([value for value in _SMALL[types[1]] if value])
            return t.Operation(operator, [self.expression(types[0], depth), constant(divisor)])
        return self.apply(operator, types, depth)

    def truth(self, depth):
        operator = self.pick(["compare", "compare", "and", "or"] + ["not"] * self.has("not"))
        if operator == "compare" or depth == 0:
            return self.comparison(depth)
        count = 1 if operator == "not" else 2
        return t.Operation(operator, [self.condition(depth - 1) for _ in range(count)])

    def comparison(self, depth):
        type_name = self.pick([*self.numbers * 2, *self.language.equality])
        if type_name not in self.numbers:
            return self.apply(self.pick(["==", "!="]), [type_name, type_name], depth)
        operator = self.pick(["<", ">", "==", "!=", *filter(self.has, ["<=", ">="])])
        return self.apply(operator, [type_name, self.pick(self.numbers)], depth)
