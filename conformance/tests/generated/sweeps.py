"""Draws short programs round one counting loop, whose checks an optimiser wants to move.

The loops run close to the ends of an array or of the ints, and often one pass beyond. Some run
once for each row of a matrix.
"""

from hypothesis import strategies as st

from quadsmith_conformance.generating.expressions import Expressions
from quadsmith_conformance.neutral import trees as t

_SIZE = 8
_NEAR_ARRAY = (0, _SIZE, 1, _SIZE - 1, 2, 3, -1, _SIZE + 1, 4)
_STEPS = (1, 1, 2, 3)


@st.composite
def sweeps(draw, book):
    return _Sweeps(draw, book, errors=True).program()


class _Sweeps(Expressions):
    def program(self):
        whole = self.whole_type
        scalars = [t.Variable(name, whole) for name in ("i", "j", "n", "total", "row")]
        self.i, self.j, self.n, self.total, self.row = map(t.Place, scalars)
        has_rows = "dimensions" in self.book["declare_array"] and self.has("checked rows")
        shape = self.pick([(_SIZE,), (_SIZE,), (2, _SIZE)][: 2 + has_rows])
        element_type = self.pick(self.numbers) if self.converts(int, float, "assignment") else whole
        self.array = t.Variable("a", element_type, shape)
        self.variables = {"total": self.total.variable}

        edge = self.largest
        self.base = self.pick([0, 0, 0, edge - _SIZE - 1, -edge + 1])
        total = self.pick([0, 1, edge - 20, -edge + 20])
        starts = [0, self.pick(_NEAR_ARRAY), 0, total, 1]
        bound = self.base + self.pick(_NEAR_ARRAY)
        reads = self.has("read") or self.has("read_int")
        starts[2] = 0 if reads else bound
        main = [t.Assign(t.Place(v), self.whole(n)) for v, n in zip(scalars, starts, strict=True)]
        for index in range(_SIZE) if self.book.dialect.unset_variables else ():
            main.append(t.Assign(t.Place(self.array, [self.whole(index)]), self.literal(whole)))
        main += [t.Read(self.n)] if reads else []
        main += [*self.pick([self.loop, self.loop, self.nested_loops])(), t.Print([self.i])]
        return t.Program([], [*scalars, self.array], [], main, [str(bound)])

    def nested_loops(self):
        condition = t.Operation("<", [self.row, self.whole(self.pick([2, 2, 3]))])
        step = t.Assign(self.row, t.Operation("+", [self.row, self.whole(1)]))
        return [t.Assign(self.row, self.whole(0)), t.Loop(condition, self.loop(), step)]

    def loop(self):
        upward = self.pick([True, False])
        relations = ["<", "<="] if upward else [">", ">="]
        relation = self.pick([relations[0], *filter(self.has, relations[1:])])
        ends = [self.whole(self.base + self.pick([0, 0, 1, -1]))]
        ends.append(self.pick([self.n, self.whole(self.base + self.pick([_SIZE, _SIZE - 1, 9]))]))
        start, bound = ends if upward else ends[::-1]
        condition = t.Operation(relation, [self.i, bound])
        if self.pick([False, True]):
            condition = t.Operation(relation.translate(str.maketrans("<>", "><")), [bound, self.i])

        body = [self.statement() for _ in range(self.pick([1, 2, 3]))]
        stride = self.whole(self.pick(_STEPS))
        step = t.Assign(self.i, t.Operation("+" if upward else "-", [self.i, stride]))
        return [t.Assign(self.i, start), t.Loop(condition, body, step)]

    def statement(self):
        kind = self.pick(["store", "add", "count", "store", "add", "branch"])
        if kind == "store":
            return t.Assign(self.element(), self.pick([self.linear, self.element])())
        if kind == "add":
            loads = self.array.type == self.whole_type and self.pick([False, True])
            operands = [self.total, self.element() if loads else self.linear()]
            return t.Assign(self.total, t.Operation(self.pick("+-*"), operands))
        if kind == "count":
            return t.Assign(self.j, t.Operation(self.pick("+-"), [self.j, self.whole(1)]))
        condition = t.Operation(self.pick(["<", ">", "!="]), [self.linear(), self.whole(4)])
        leaves = self.has("break") and self.pick([False, True])
        jump = self.pick(["break", "continue"][: 1 + self.has("loop_with_step")])
        return t.If(condition, [t.Jump(jump) if leaves else self.statement()])

    def element(self):
        rows = [self.row] * (len(self.array.shape) - 1)
        return t.Place(self.array, [*rows, self.linear()])

    def linear(self):
        offset = t.Operation("-", [self.i, self.whole(self.base)]) if self.base else self.i
        return self.pick(
            [
                *[offset] * 4,
                self.j,
                t.Operation("-", [self.whole(_SIZE - 1), offset]),
                t.Operation("+", [offset, self.whole(1)]),
                t.Operation("*", [self.whole(2), offset]),
                t.Operation("-", [self.j, offset]),
                t.Operation("+", [self.row, offset]),
            ]
        )
