"""Translates the methods of `Arena`, which keep to a small part of Python, into LLVM IR.

So the collector is written once, in a form that can be read, and both engines run it. Every value
is an int of 64 bits, and an attribute is a run of cells that the linker supplies:

    self.marks[place] == 0      %1 = getelementptr i8, ptr @heap.marks, i64 %place
                                %2 = load i8, ptr %1  ...
"""

from __future__ import annotations

import ast
from collections.abc import Iterable
from functools import cache
from itertools import count
from pathlib import Path

from ....state.heap import arena

SYMBOLS = {name: f"heap.{name}" for name in arena.Arena.__annotations__}
SYMBOLS |= dict.fromkeys(("words", "halves", "octets"), "heap")

_CELLS = {"Bytes": "i8", "Halves": "i32", "Words": "i64"}
_OPERATORS = {ast.Add: "add nsw", ast.Sub: "sub nsw", ast.Mult: "mul nsw", ast.RShift: "ashr"}
_RELATIONS = {
    ast.Eq: "eq",
    ast.NotEq: "ne",
    ast.Lt: "slt",
    ast.LtE: "sle",
    ast.Gt: "sgt",
    ast.GtE: "sge",
}


@cache
def _methods() -> dict[str, ast.FunctionDef]:
    module = ast.parse(Path(arena.__file__).read_text(encoding="utf-8"))
    (owner,) = (node for node in module.body if isinstance(node, ast.ClassDef))
    return {node.name: node for node in owner.body if isinstance(node, ast.FunctionDef)}


def translate(exported: Iterable[str]) -> str:
    """Those methods and what they call, each as `@arena.` and its name."""
    lines = [f"@{symbol} = external global [0 x i8]" for symbol in sorted(set(SYMBOLS.values()))]
    waiting = list(exported)
    public = len(waiting)
    for number, name in enumerate(waiting):
        function = _Function(_methods()[name], "" if number < public else "internal ")
        lines += function.lines
        waiting += sorted(function.callees.difference(waiting))
    return "\n".join(lines)


class _Function:
    def __init__(self, method: ast.FunctionDef, linkage: str) -> None:
        self.callees: set[str] = set()
        self._names = count()
        kinds = {p.arg: ast.unparse(p.annotation) for p in method.args.args if p.annotation}
        self._cells = {name: _CELLS[kind] for name, kind in kinds.items() if kind in _CELLS}
        names = (n for n in ast.walk(method) if isinstance(n, ast.Name))
        assigned = {name.id for name in names if isinstance(name.ctx, ast.Store)}
        self._variables = sorted(assigned | kinds.keys() - self._cells.keys())
        typed = ", ".join(f"{'ptr' if name in self._cells else 'i64'} %{name}" for name in kinds)
        self.lines = [f"define {linkage}i64 @arena.{method.name}({typed}) {{"]
        self.lines += [f"%{name}.at = alloca i64" for name in self._variables]
        self.lines += [f"store i64 %{n}, ptr %{n}.at" for n in self._variables if n in kinds]
        self._block(method.body)
        self.lines += ["unreachable", "}"]

    def _let(self, instruction: str) -> str:
        name = f"%v.{next(self._names)}"
        self.lines.append(f"{name} = {instruction}")
        return name

    def _labels(self, number: int) -> list[str]:
        return [f"b.{next(self._names)}" for _ in range(number)]

    def _go(self, target: str, following: str) -> None:
        self.lines.append(f"br label %{target}\n{following}:")

    def _branch(self, test: ast.expr, yes: str, no: str) -> None:
        """`and` and `or` stop early. What follows goes into the block `yes`."""
        if isinstance(test, ast.BoolOp):
            for operand in test.values[:-1]:
                (onward,) = self._labels(1)
                ways = (onward, no) if isinstance(test.op, ast.And) else (yes, onward)
                self.lines.append(f"{self._jump(operand, *ways)}\n{onward}:")
            test = test.values[-1]
        self.lines.append(f"{self._jump(test, yes, no)}\n{yes}:")

    def _jump(self, test: ast.expr, yes: str, no: str) -> str:
        return f"br i1 {self._truth(test)}, label %{yes}, label %{no}"

    def _truth(self, test: ast.expr) -> str:
        return self._let(f"icmp ne i64 {self._value(test)}, 0")

    def _block(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            self._statement(statement)

    def _statement(self, statement: ast.stmt) -> None:
        match statement:
            case ast.Expr(ast.Constant()):
                pass
            case ast.Expr(value):
                self._value(value)
            case ast.Assign([target], value):
                self._store(target, self._value(value))
            case ast.AugAssign(target, op, value):
                self._store(target, self._value(ast.BinOp(target, op, value)))
            case ast.Return(ast.expr() as value):
                self.lines.append(f"ret i64 {self._value(value)}\n{self._labels(1)[0]}:")
            case ast.If(test, body, []):
                inside, after = self._labels(2)
                self._branch(test, inside, after)
                self._block(body)
                self._go(after, after)
            case ast.While(test, body, []):
                head, inside, after = self._labels(3)
                self._go(head, head)
                self._branch(test, inside, after)
                self._block(body)
                self._go(head, after)
            case ast.For(counter, ast.Call(ast.Name("range"), bounds), body, []):
                *start, end = map(self._value, bounds)
                self._store(counter, start[0] if start else "0")
                test = ast.Compare(counter, [ast.Lt()], [ast.Constant(end)])
                step = ast.AugAssign(counter, ast.Add(), ast.Constant(1))  # type: ignore[arg-type]
                self._statement(ast.While(test, [*body, step], []))
            case _:
                raise _outside_subset(statement)

    def _value(self, expression: ast.expr) -> str:
        match expression:
            case ast.Constant(value):
                return str(value)
            case ast.Name(name) if name not in self._variables:
                return str(int(getattr(arena, name)))
            case ast.Name() | ast.Subscript():
                cell, pointer = self._place(expression)
                value = self._let(f"load {cell}, ptr {pointer}")
                extend = "zext" if cell == "i8" else "sext"
                return value if cell == "i64" else self._let(f"{extend} {cell} {value} to i64")
            case ast.BinOp(left, op, right):
                operands = f"i64 {self._value(left)}, {self._value(right)}"
                return self._let(f"{_OPERATORS[type(op)]} {operands}")
            case ast.Compare(left, [relation], [right]):
                operands = f"i64 {self._value(left)}, {self._value(right)}"
                holds = self._let(f"icmp {_RELATIONS[type(relation)]} {operands}")
                return self._let(f"zext i1 {holds} to i64")
            case ast.IfExp(test, yes, no):
                choices = f"i64 {self._value(yes)}, i64 {self._value(no)}"
                return self._let(f"select i1 {self._truth(test)}, {choices}")
            case ast.Call(function, arguments):
                return self._call(function, arguments)
        raise _outside_subset(expression)

    def _call(self, function: ast.expr, arguments: list[ast.expr]) -> str:
        match function:
            case ast.Name("int"):
                return self._value(arguments[0])
            case ast.Name("min" | "max" as name):
                value, *others = map(self._value, arguments)
                for other in others:
                    value = self._let(f"call i64 @llvm.s{name}.i64(i64 {value}, i64 {other})")
                return value
            case ast.Name("fill" | "find" as name):
                numbers = ", ".join(f"i64 {self._value(a)}" for a in arguments[1:])
                return self._let(f"call i64 @{name}(ptr {self._run(arguments[0])[1]}, {numbers})")
            case ast.Attribute(ast.Name("self"), name):
                self.callees.add(name)
                numbers = ", ".join(f"i64 {self._value(a)}" for a in arguments)
                return self._let(f"call i64 @arena.{name}({numbers})")
        raise _outside_subset(function)

    def _store(self, target: ast.expr, value: str) -> None:
        cell, pointer = self._place(target)
        value = value if cell == "i64" else self._let(f"trunc i64 {value} to {cell}")
        self.lines.append(f"store {cell} {value}, ptr {pointer}")

    def _place(self, target: ast.expr) -> tuple[str, str]:
        match target:
            case ast.Name(name):
                return "i64", f"%{name}.at"
            case ast.Subscript(cells, index):
                cell, start = self._run(cells)
                return cell, self._let(
                    f"getelementptr {cell}, ptr {start}, i64 {self._value(index)}"
                )
        raise _outside_subset(target)

    def _run(self, cells: ast.expr) -> tuple[str, str]:
        """The type of some cells, and a pointer to the first."""
        match cells:
            case ast.Name(name):
                return self._cells[name], f"%{name}"
            case ast.Attribute(ast.Name("self"), name):
                return _CELLS[arena.Arena.__annotations__[name]], f"@{SYMBOLS[name]}"
        raise _outside_subset(cells)


def _outside_subset(node: ast.AST) -> SyntaxError:
    return SyntaxError(f"`{ast.unparse(node)}` is outside the subset that the collector may use")
