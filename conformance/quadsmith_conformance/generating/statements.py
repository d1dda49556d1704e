"""Draws statements. A counter bounds every loop."""

from __future__ import annotations

from collections.abc import Callable

from ..neutral import trees as t
from .expressions import Expressions

NODE, BASE, DERIVED = "Node", "Base", "Derived"


class Statements(Expressions):
    function: t.Function | None = None
    """The one whose body is being drawn."""
    is_pure = False
    """It may change only its own variables, and prints nothing."""
    procedures: list[t.Function]
    """The functions that a statement may call."""
    spare_counters: list[t.Variable]
    jumps: tuple[str, ...] = ()
    """The ways to leave the innermost loop."""

    def block(self, nesting: int, length: int | None = None) -> t.Block:
        kinds: list[Callable[[int], t.Block]] = [self.assign] * 3
        kinds += [self.branch, self.branch, self.loop, self.loop] if nesting else []
        if not self.is_pure:
            kinds = [self.print, self.print, *kinds]
            kinds += [self.read] if self.readable() else []
            kinds += [self.perform, self.guarded_call] if self.procedures else []
            kinds += [self.for_each] if nesting and self.has("for_each") else []
            kinds += [self.copy] if self.has("assign_array") else []
            kinds += [self.link] * 3 if self.of_type(NODE) else []
            kinds += [self.dispatch] * 2 if self.of_type(BASE) else []
        length = self.pick([1, 2, 3]) if length is None else length
        return [node for _ in range(length) for node in self.pick(kinds)(nesting)]

    def targets(self) -> list[t.Variable]:
        scalars = [v for v in self.variables.values() if v.type in t.SCALARS]
        if not self.is_pure or self.function is None:
            return scalars
        own = self.function.parameters + self.function.locals
        return [v for v in scalars if v in own and not v.by_reference]

    def readable(self) -> list[t.Variable]:
        def can_read(key: str) -> bool:
            return self.has(key) or (self.has("read") and not self.book.is_denied(key))

        return [v for v in self.targets() if v.type in self.numbers and can_read(f"read_{v.type}")]

    def print(self, _nesting: int) -> t.Block:
        return [t.Print([self.expression(self.pick(self.numbers + self.types), self.pick([2, 3]))])]

    def assign(self, _nesting: int) -> t.Block:
        variable = self.pick(self.targets())
        narrows = variable.type == t.INT and t.FLOAT in self.types
        if narrows and self.converts(float, int, "assignment") and self.one_in(5):
            return [t.Assign(self.place(variable, 2), self.expression(t.FLOAT, 2))]
        return [
            t.Assign(self.place(variable, 2), self.storable(variable.type, self.pick([1, 2, 3])))
        ]

    def read(self, _nesting: int) -> t.Block:
        return [t.Read(self.place(self.pick(self.readable()), 0))]

    def perform(self, _nesting: int) -> t.Block:
        return self.use(self.call(self.pick(self.procedures), 2))

    def use(self, call: t.Call) -> t.Block:
        is_dropped = call.type is None or (self.has("ignored results") and self.one_in(4))
        return [t.Perform(call) if is_dropped else t.Print([call])]

    def guarded_call(self, nesting: int) -> t.Block:
        """A call that `and` or `or` may skip."""
        function = self.pick(self.procedures)
        if function.result not in self.numbers or not (self.has("and") and self.has("or")):
            return self.perform(nesting)
        test = t.Operation(">", [self.call(function, 1), self.literal(str(function.result))])
        condition = t.Operation(self.pick(["and", "or"]), [self.comparison(1), test])
        return [t.If(condition, self.print(0))]

    def copy(self, _nesting: int) -> t.Block:
        """Copy an array, or a row of a matrix, to one of the same kind."""
        arrays = [v for v in self.targets() if v.shape and not v.by_reference]
        target = self.pick(arrays)
        source = self.pick(
            v for v in arrays if (v.type, v.shape[-1]) == (target.type, target.shape[-1])
        )
        to, from_ = (t.Place(v, [self.index(n, 1) for n in v.shape[:-1]]) for v in (target, source))
        return [t.Assign(to, from_)]

    def branch(self, nesting: int) -> t.Block:
        node = t.If(self.condition(2), self.block(nesting - 1))
        if self.one_in(2):
            node.otherwise = self.block(nesting - 1)
        exits = ["stay", "stay", *self.jumps]
        exits += ["return"] if self.function and self.has("early return") else []
        if (word := self.pick(exits)) != "stay":
            node.then.append(self.leave() if word == "return" else t.Jump(word))
        return [node]

    def leave(self) -> t.Return:
        result = self.function and self.function.result
        return t.Return(self.expression(result, 2) if result else None)

    def loop(self, nesting: int) -> t.Block:
        counter, bound = self.spare_counters[len(self.counters)], self.pick([2, 3, 1, 5, 0, 12])
        is_counting = self.has("for") and self.one_in(2)
        condition = t.Operation("<", [t.Place(counter), self.whole(bound)])
        self.counters.append((counter, max(bound, 1)))
        if not is_counting and self.has("and") and self.one_in(3):
            condition = t.Operation("and", [condition, self.comparison(1)])
        # In a plain `while`, `continue` would skip the step.
        ways = ["break", "continue"] if is_counting or self.has("loop_with_step") else ["break"]
        around, self.jumps = self.jumps, tuple(filter(self.has, ways))
        body, self.jumps = self.block(nesting - 1), around
        self.counters.pop()
        if is_counting:
            return [t.Count(t.Place(counter), self.whole(0), self.whole(bound - 1), body)]
        step = t.Assign(t.Place(counter), t.Operation("+", [t.Place(counter), self.whole(1)]))
        tests_first = not self.has("do_while") or self.one_in(2)
        return [
            t.Assign(t.Place(counter), self.whole(0)),
            t.Loop(condition, body, step, tests_first),
        ]

    def for_each(self, nesting: int) -> t.Block:
        arrays = [v for v in self.targets() if len(v.shape) == 1]
        pairs = [(v, array) for array in arrays for v in self.of_type(array.type) if not v.shape]
        if not pairs:
            return []
        scalar, array = self.pick(pairs)
        around, self.jumps = self.jumps, ()
        body, self.jumps = self.block(nesting - 1), around
        return [t.ForEach(t.Place(scalar), t.Place(array), body)]

    def link(self, _nesting: int) -> t.Block:
        """Work on linked lists, which may come to share their nodes or to form rings."""
        one, other = (t.Place(self.pick(self.of_type(NODE))) for _ in range(2))
        value, rest = t.Field(one, "value", self.whole_type), t.Field(one, "next", NODE)
        action = self.pick(["push", "push", "show", "show", "step", "join", "store", "share"])
        if action == "push" and one.variable is not other.variable:
            made = [t.Create(one, NODE), t.Assign(rest, other)]
            return [*made, t.Assign(value, self.expression(self.whole_type, 0))]
        steps: dict[str, t.Statement] = {"step": t.Assign(one, rest), "join": t.Assign(rest, other)}
        steps |= {"share": t.Assign(other, one), "show": t.Print([value])}
        chosen = steps.get(action) or t.Assign(value, self.expression(self.whole_type, 1))
        return self.unless_nil(one, [chosen])

    def dispatch(self, _nesting: int) -> t.Block:
        holder = t.Place(self.pick(self.of_type(BASE)))
        if self.one_in(3):
            count = t.Field(holder, "count", self.whole_type)
            return [t.Create(holder, self.pick([BASE, DERIVED])), t.Assign(count, self.whole(1))]
        arguments = [self.expression(self.whole_type, 0)]
        call = t.Call(self.pick(["get", "twice"]), arguments, self.whole_type, holder)
        return self.unless_nil(holder, [t.Print([call])])

    def unless_nil(self, reference: t.Place, body: t.Block) -> t.Block:
        test = t.Operation("is_not", [reference, t.Literal(None)])
        return body if self.risk() else [t.If(test, body)]
