"""Draws whole programs. Counters bound every loop and a fuel argument every recursion."""

import math

from hypothesis import strategies as st

from . import trees as t
from .expressions import Expressions

_NESTING = 3
_TOKENS = ("3", "-5", "0", "+12", "007", "1", "-1", "2")
_ODD_TOKENS = (str(t.INT_MAX), str(t.INT_MIN), str(2**63), "2.5", "-1e300", "-0", "x", "año")


@st.composite
def programs(draw, language):
    return _Programs(draw, language).program()


class _Programs(Expressions):
    def program(self):
        types = list(self.language.types)
        variables = [t.Variable(f"v{n}", name) for n, name in enumerate(types + self.numbers)]
        arrays = [self.array(f"a{n}") for n in range(self.pick([1, 2, 3]))]
        self.globals = {variable.name: variable for variable in variables + arrays}
        self.functions = [self.header(f"f{n}", arrays) for n in range(self.pick([0, 1, 2, 3, 2]))]
        for function in self.functions:
            self.define(function)

        self.enter(None, [], self.whole(self.pick([1, 2, 3])))
        main = self.block(_NESTING, self.pick([1, 4, 6, 8]))
        main += [t.Perform(self.call(function, 1)) for function in self.functions]
        declared = [*self.globals.values(), *self.spare_counters]
        needs_all = self.has("initialisers")
        setup = [self.initialise(v) for v in declared if needs_all or not self.skips(v)]
        tokens = [self.pick(_ODD_TOKENS if self.risk() else _TOKENS) for _ in range(4)]
        return t.Program(declared, setup, self.functions, main, tokens * self.pick([30, 30, 1]))

    def array(self, name):
        rank = self.pick([1, *range(1, self.language.rank + 1)])
        shape = tuple(self.pick([3, 1, 2, 5] if rank == 1 else [2, 1, 3]) for _ in range(rank))
        return t.Variable(name, self.pick([*self.numbers, *self.language.types]), shape)

    def header(self, name, arrays):
        parameters = [t.Variable("fuel", self.language.whole)]
        for number in range(self.pick([0, 1, 2, 3])):
            if self.has("array parameters") and self.pick([False, False, True]):
                model = self.pick(arrays)
                parameters.append(t.Variable(f"p{number}", model.type, model.shape))
            else:
                parameters.append(t.Variable(f"p{number}", self.pick(self.language.types)))
        return t.Function(name, self.pick([*self.numbers, *self.language.types, None]), parameters)

    def define(self, function):
        # The first local hides a global.
        names = ["v0", "own"][: self.pick([0, 1, 2])]
        own = [t.Variable(name, self.pick(self.language.types)) for name in names]
        own += [self.array("cells")] if self.pick([False, True]) else []
        fuel = t.Place(function.parameters[0])
        self.enter(function, function.parameters[1:] + own, None)
        function.locals = own + self.spare_counters

        for variable in function.locals:
            start = self.initialise(variable)
            if self.skips(variable):
                start = t.If(t.Operation(">", [fuel, self.whole(1)]), [start])
            function.body.append(start)
        function.body.append(t.If(t.Operation("<", [fuel, self.whole(1)]), [self.leave()]))
        self.fuel = t.Operation("-", [fuel, self.whole(1)])
        function.body += self.block(_NESTING - 1, self.pick([0, 1, 2, 4]))
        function.body += [] if self.risk() else [self.leave()]

    def enter(self, function, variables, fuel):
        self.function, self.fuel = function, fuel
        self.variables = self.globals | {variable.name: variable for variable in variables}
        self.spare_counters = [t.Variable(f"i{n}", self.language.whole) for n in range(_NESTING)]

    def skips(self, variable):
        return variable not in self.spare_counters and self.risk()

    def initialise(self, variable):
        if variable in self.spare_counters:
            return t.Initialise(variable, [self.whole(0)])
        count = math.prod(variable.shape)
        values = [self.literal(variable.type) for _ in range(min(count, 3))]
        return t.Initialise(variable, (values * count)[:count])

    def block(self, nesting, length=None):
        kinds = [self.print, self.assign, self.assign, self.assign, self.print, self.read]
        kinds += [self.perform] if self.functions else []
        kinds += [self.branch, self.branch, self.loop, self.loop] if nesting else []
        kinds += [self.for_each] if nesting and self.has("for each") else []
        kinds += [self.copy] if self.has("whole arrays") else []
        length = self.pick([1, 2, 3]) if length is None else length
        return [node for _ in range(length) for node in self.pick(kinds)(nesting)]

    def print(self, _nesting):
        count = 1 if self.language.printing == "one value" else self.pick([1, 1, 2, 3])
        return [t.Print([self.expression(self.pick(self.language.types), 2) for _ in range(count)])]

    def assign(self, _nesting):
        variable = self.pick(self.variables.values())
        place = self.place(variable, 2)
        if variable.type == t.INT and self.has("narrowing") and self.pick([False, False, True]):
            return [t.Assign(place, self.expression(t.FLOAT, 2))]
        return [t.Assign(place, self.storable(variable.type, self.pick([1, 2, 3])))]

    def read(self, _nesting):
        variable = self.pick(v for v in self.variables.values() if v.type != t.BOOL)
        return [t.Read(self.place(variable, 1))]

    def perform(self, _nesting):
        return [t.Perform(self.call(self.pick(self.functions), 2))]

    def copy(self, _nesting):
        """Copy an array, or a row of a matrix, to one of the same kind, and print the target."""
        target = self.pick(v for v in self.variables.values() if v.shape)
        source = self.pick(
            v for v in self.of_type(target.type) if v.shape[-1:] == target.shape[-1:]
        )
        rows = [t.Place(v, [self.index(n, 1) for n in v.shape[:-1]]) for v in (target, source)]
        return [t.Assign(*rows), t.Print([t.Place(target)])]

    def branch(self, nesting):
        node = t.If(self.condition(2), self.block(nesting - 1))
        if self.pick([False, True]):
            node.otherwise = self.block(nesting - 1)
        exits = ["stay", "stay"] + ["return"] * bool(self.function)
        exits += ["break", "skip"] if self.counters and self.has("jumps") else []
        if (word := self.pick(exits)) != "stay":
            node.then.append(self.leave() if word == "return" else t.Jump(word))
        return [node]

    def leave(self):
        result = self.function.result
        draw = self.expression if self.has("exact results") else self.storable
        return t.Return(result and draw(result, 2))

    def loop(self, nesting):
        counter, bound = self.spare_counters[len(self.counters)], self.pick([2, 3, 1, 5, 12])
        place = t.Place(counter)
        condition = t.Operation("<", [place, self.whole(bound)])
        self.counters.append((counter, bound))
        if self.pick([False, False, True]):
            condition = t.Operation("and", [condition, self.condition(1)])
        body = self.block(nesting - 1)
        self.counters.pop()
        step = t.Assign(place, t.Operation("+", [place, self.whole(1)]))
        tests_first = not self.has("do while") or self.pick([True, False])
        return [t.Assign(place, self.whole(0)), t.Loop(condition, body, step, tests_first)]

    def for_each(self, nesting):
        variables = self.variables.values()
        pairs = [
            (scalar, array)
            for array in variables
            for scalar in self.of_type(array.type)
            if len(array.shape) == 1 and not scalar.shape
        ]
        return [t.ForEach(*self.pick(pairs), self.block(nesting - 1))] if pairs else []
