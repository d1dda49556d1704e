"""Draws whole programs. An argument called `fuel` bounds every recursion.

Where a language leaves the order of operands open, expressions call only pure functions.
"""

from __future__ import annotations

from itertools import product

from hypothesis import strategies as st

from ..neutral import trees as t
from ..neutral.phrasebook import Phrasebook
from .expressions import constant
from .statements import BASE, DERIVED, NODE, Statements

_NESTING = 3
_TOKENS = ("3", "-5", "0", "12", "7", "1", "-1", "2")


@st.composite
def programs(draw: st.DrawFn, book: Phrasebook, errors: bool = False) -> t.Program:
    return _Programs(draw, book, errors).program()


class _Programs(Statements):
    def program(self) -> t.Program:
        records = self.records()
        types = self.types + self.numbers + [r.name for r in records if not r.base] * 2
        variables = [t.Variable(f"v{n}", name) for n, name in enumerate(types)]
        count = self.pick([1, 2, 3]) if self.has("declare_array") else 0
        arrays = [self.array(f"a{n}") for n in range(count)]
        self._globals = {variable.name: variable for variable in variables + arrays}

        count = self.pick([1, 2, 3, 0, 2]) if self.has("function") else 0
        self._functions = [self.header(f"f{n}", arrays) for n in range(count)]
        is_ordered = "order" not in self.book.undefined
        self._pure = [f for f in self._functions if not is_ordered and f.result and self.one_in(2)]
        for position, function in enumerate(self._functions):
            self.define(
                function, self._functions[: None if self.has("forward calls") else position + 1]
            )

        self.enter(None, [], self._functions)
        self.fuel = self.whole(self.pick([2, 1, 3]))
        main = [s for variable in self._globals.values() for s in self.initialise(variable)]
        main += self.block(_NESTING, self.pick([1, 4, 6, 8]))
        main += [s for function in self._functions for s in self.use(self.call(function, 1))]
        main += [t.Print([self.place(v, 0)]) for v in self.targets()]
        declared = [*self._globals.values(), *self.spare_counters]
        return t.Program(records, declared, self._functions, main, self.input())

    def input(self) -> list[str]:
        odd = (
            (str(self.largest), str(-self.largest - 1), "x") if self.has("input errors") else ("0",)
        )
        tokens = [self.pick(odd if self.risk() else _TOKENS) for _ in range(4)]
        return tokens * (1 if self.has("input errors") and self.risk() else 30)

    def records(self) -> list[t.Record]:
        whole, records = self.whole_type, []
        if self.has("record") and self.has("is_not"):
            records.append(
                t.Record(NODE, "record", [t.Variable("value", whole), t.Variable("next", NODE)])
            )
        if self.has("derived_class") and self.has("is_not"):
            methods = [self.method("get", BASE, "+"), self.method("twice", BASE, "")]
            records.append(t.Record(BASE, "class", [t.Variable("count", whole)], None, methods))
            records.append(t.Record(DERIVED, "class", [], BASE, [self.method("get", DERIVED, "-")]))
        return records

    def method(self, name: str, owner: str, operator: str) -> t.Function:
        """`get` changes the object's count and gives it; `twice` calls it two times."""
        whole = self.whole_type
        this, step = t.Place(t.Variable("self", owner)), t.Place(t.Variable("n", whole))
        count = t.Field(this, "count", whole)
        body: t.Block = [t.Assign(count, t.Operation(operator, [count, step])), t.Return(count)]
        if not operator:
            calls = [t.Call("get", [step], whole, this) for _ in range(2)]
            body = [t.Assign(count, calls[0]), t.Return(calls[1])]
        return t.Function(name, whole, [step.variable], body=body)

    def array(self, name: str) -> t.Variable:
        has_rows = "dimensions" in self.book["declare_array"]
        most = min(3, self.book.dialect.max_dimensions or 3) if has_rows else 1
        rank = self.pick([1, *range(1, most + 1)])
        shape = tuple(
            self.pick([3, 1, 2, 5] if rank == 1 else [2, 1, 3][: 5 - rank]) for _ in range(rank)
        )
        return t.Variable(name, self.pick([*self.numbers, *self.types]), shape)

    def header(self, name: str, arrays: list[t.Variable]) -> t.Function:
        parameters = [t.Variable("fuel", self.whole_type)]
        vectors = [array for array in arrays if len(array.shape) == 1]
        forms = ["parameter"] * 4 + ["reference_parameter"]
        forms += ["array_parameter", "open_parameter"] if vectors else []
        for number in range(self.pick([2, 0, 1, 3])):
            form, type_ = self.pick(filter(self.has, forms)), self.pick(self.numbers + self.types)
            parameter = t.Variable(f"p{number}", type_, (), form.startswith(("ref", "open")))
            if form.startswith(("array", "open")):
                model = self.pick(vectors)
                parameter.type, parameter.shape = model.type, model.shape
            parameters.append(parameter)
        results = [*self.numbers, *self.types, *[None] * self.has("procedure")]
        return t.Function(name, self.pick(results), parameters)

    def define(self, function: t.Function, known: list[t.Function]) -> None:
        # The first local hides a global. One of that type remains, to be passed by reference.
        own = [t.Variable("own", self.whole_type), t.Variable("v0", self.pick(self.types))]
        own = own[: self.pick([1, 2])]
        own += [self.array("cells")] if self.has("declare_array") and self.one_in(2) else []
        fuel = t.Place(function.parameters[0])
        self.enter(function, function.parameters[1:] + own, known)
        function.locals = own + self.spare_counters
        function.body = [s for variable in own for s in self.initialise(variable)]
        function.body.append(t.Assign(t.Place(own[0]), t.Operation("*", [fuel, self.whole(3)])))

        callable_, self.callable = self.callable, []
        function.body.append(t.If(t.Operation("<", [fuel, self.whole(1)]), [self.leave()]))
        self.callable, self.fuel = callable_, t.Operation("-", [fuel, self.whole(1)])
        if "functions" in self.book["function"] and not self.is_pure and self.one_in(2):
            self.nest(function)
        function.body += self.block(_NESTING - 1, self.pick([2, 0, 1, 4]))
        function.body += [] if self.is_pure else [t.Print([t.Place(own[0])])]
        is_missed = self.has("missing-return errors") and self.risk()
        function.body += [self.leave()] if function.result and not is_missed else []

    def nest(self, outer: t.Function) -> None:
        """An inner function works on the variables of the outer one, and calls no other."""
        inner = t.Function(
            f"{outer.name}in", self.whole_type, [t.Variable("spare", self.whole_type)]
        )
        around = self.callable, self.procedures
        self.function, self.callable, self.procedures = inner, [], []
        inner.body = [*self.block(0), self.leave()]
        outer.functions.append(inner)
        self.function, self.procedures = outer, [*around[1], inner]
        self.callable = around[0] + [inner] * ("order" not in self.book.undefined)

    def enter(
        self, function: t.Function | None, variables: list[t.Variable], known: list[t.Function]
    ) -> None:
        self.function, self.is_pure = function, function in self._pure
        is_ordered = "order" not in self.book.undefined
        self.procedures, self.callable = known, [f for f in known if is_ordered or f in self._pure]
        self.variables = self._globals | {variable.name: variable for variable in variables}
        self.spare_counters = [t.Variable(f"i{n}", self.whole_type) for n in range(_NESTING)]

    def initialise(self, variable: t.Variable) -> t.Block:
        if variable.type not in t.SCALARS:
            return [t.Assign(t.Place(variable), constant(None))]
        if self.book.dialect.unset_variables and self.risk():
            return []
        values = [self.literal(variable.type) for _ in range(3 if variable.shape else 1)]
        indexes = product(*(range(size) for size in variable.shape))
        places = [t.Place(variable, list(map(self.whole, index))) for index in indexes]
        return [t.Initialise(place, values[n % len(values)]) for n, place in enumerate(places)]
