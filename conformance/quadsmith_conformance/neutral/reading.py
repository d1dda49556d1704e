"""Reads the neutral language, which borrows Python's syntax and so its parser."""

from __future__ import annotations

import ast
from collections import ChainMap

from . import trees as t

_BINARY = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Lt: "<",
    ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=", ast.Is: "is",
    ast.IsNot: "is_not", ast.And: "and", ast.Or: "or", ast.BitAnd: "bit_and", ast.BitOr: "bit_or",
    ast.BitXor: "bit_xor", ast.LShift: "shift_left", ast.RShift: "shift_right",
    ast.MatMult: "stray",
}  # fmt: skip
_WRITTEN_AS_CALLS = ("div", "floor_div", "rem", "mod", "abs", "sqrt", "int_sqrt", "floor", "join")
_FAULTY = ("no_number", "missing")
_ERROR_MARK = "# error"


class Unreadable(Exception):
    """The text is no program of the neutral language."""


def read_program(text: str) -> tuple[t.Program, t.Node | None]:
    """The tree, and the node on the line that ends in `# error`."""
    try:
        module = ast.parse(text)
    except (SyntaxError, ValueError) as error:
        raise Unreadable(f"line {getattr(error, 'lineno', 1)}: {error.args[0]}") from None
    reader = _Reader(text, module)
    program = t.Program([], [], [], [])
    program.main = reader.body(module.body, program.globals, program.functions)
    program.records = list(reader.records.values())
    return program, reader.marked


class _Reader:
    def __init__(self, text: str, module: ast.Module) -> None:
        lines = text.split("\n")
        self._marked_lines = {n for n, s in enumerate(lines, 1) if s.endswith(_ERROR_MARK)}
        self.marked: t.Node | None = None
        self.records: dict[str, t.Record] = {}
        self._variables: ChainMap[str, t.Variable] = ChainMap()
        functions = [node for node in ast.walk(module) if isinstance(node, ast.FunctionDef)]
        self._results = {f.name: f.returns and ast.unparse(f.returns) for f in functions}

    def body(
        self, nodes: list[ast.stmt], variables: list[t.Variable], functions: list[t.Function]
    ) -> t.Block:
        block: t.Block = []
        for node in nodes:
            match node:
                case ast.AnnAssign(target=ast.Name(id=name), value=None):
                    variables.append(self._variable(node, name, node.annotation))
                case ast.FunctionDef():
                    functions.append(self._function(node))
                case ast.ClassDef():
                    self._record(node)
                case _:
                    block += self._block([node])
        return block

    def _note(self, source: ast.stmt | ast.arg, node: t.Node) -> None:
        if source.lineno in self._marked_lines and self.marked is None:
            self.marked = node

    def _variable(
        self, source: ast.stmt | ast.arg, name: str, type_: ast.expr | None
    ) -> t.Variable:
        variable = self._variables[name] = t.Variable(name, "")
        while isinstance(type_, ast.Subscript):
            if ast.unparse(type_.value) == "ref":
                variable.by_reference, type_ = True, type_.slice
                continue
            size = getattr(type_.slice, "value", None)
            variable.by_reference |= size is ...
            variable.shape = (size if isinstance(size, int) else 0, *variable.shape)
            type_ = type_.value
        if not isinstance(type_, ast.Name) or type_.id not in (*t.SCALARS, *self.records):
            raise Unreadable(f"line {source.lineno}: `{name}` needs a known type")
        variable.type = type_.id
        self._note(source, variable)
        return variable

    def _function(self, node: ast.FunctionDef, owner: str = "") -> t.Function:
        function = t.Function(node.name, self._results[node.name] or None, [])
        self._note(node, function)
        self._variables = self._variables.new_child()
        if owner:
            self._variables["self"] = t.Variable("self", owner)
        parameters = node.args.args[bool(owner) :]
        function.parameters = [self._variable(p, p.arg, p.annotation) for p in parameters]
        function.body = self.body(node.body, function.locals, function.functions)
        self._variables = self._variables.parents
        return function

    def _record(self, node: ast.ClassDef) -> None:
        form = ast.unparse(node.decorator_list[0]) if node.decorator_list else "class"
        if form not in ("record", "copied_record", "class"):
            raise Unreadable(f"line {node.lineno}: a class may be a @record or a @copied_record")
        base = ast.unparse(node.bases[0]) if node.bases else None
        record = self.records[node.name] = t.Record(node.name, form, [], base)
        self._variables = self._variables.new_child()
        self.body([n for n in node.body if isinstance(n, ast.AnnAssign)], record.fields, [])
        self._variables = self._variables.parents
        methods = [n for n in node.body if isinstance(n, ast.FunctionDef)]
        record.methods = [self._function(method, node.name) for method in methods]

    def _block(self, nodes: list[ast.stmt]) -> t.Block:
        block: t.Block = []
        for node in nodes:
            made = self._statements(node)
            if made:
                self._note(node, made[0])
            block += made
        return block

    def _statements(self, node: ast.stmt) -> t.Block:
        value = self._expression
        match node:
            case ast.Pass():
                return []
            case ast.Break() | ast.Continue():
                return [t.Jump(ast.unparse(node))]
            case ast.Return():
                return [t.Return(value(node.value) if node.value else None)]
            case ast.If():
                return [t.If(value(node.test), self._block(node.body), self._block(node.orelse))]
            case ast.While():
                return [t.Loop(value(node.test), self._block(node.body))]
            case ast.Assign(targets=[target], value=ast.Call(func=ast.Name(id=n))) if (
                n in self.records
            ):
                return [t.Create(value(target), n)]
            case ast.Assign(targets=[target]):
                return self._assignments(value(target), node.value)
            case ast.Expr(value=ast.Constant(value=str(text))):
                return [t.Comment(text)]
            case ast.Expr(value=ast.Call(func=ast.Name(id="print"), args=values)):
                return [t.Print(list(map(value, values)))]
            case ast.Expr(value=ast.Call(func=ast.Name(id="read"), args=[target])):
                return [t.Read(value(target))]
            case ast.Expr(value=ast.Name(id="misplaced")):
                return [t.Jump("misplaced")]
            case ast.Expr() if isinstance(call := value(node.value), t.Call):
                return [t.Perform(call)]
        raise _unknown(node)

    def _assignments(self, place: t.Expression, node: ast.expr) -> t.Block:
        """A list is one assignment for each element."""
        if not isinstance(node, ast.List) or not isinstance(place, t.Place):
            return [t.Assign(place, self._expression(node))]
        parts = [
            t.Place(place.variable, [*place.indexes, t.Literal(n)]) for n in range(len(node.elts))
        ]
        return [s for pair in zip(parts, node.elts, strict=True) for s in self._assignments(*pair)]

    def _expression(self, node: ast.expr) -> t.Expression:
        value = self._expression
        match node:
            case ast.Constant():
                return t.Literal(node.value)
            case ast.Name(id=name) if name in _FAULTY:
                return t.Operation(name, [])
            case ast.Name(id=name):
                return t.Place(self._variables.get(name) or t.Variable(name, t.INT))
            case ast.Subscript() if isinstance(array := value(node.value), t.Place):
                return t.Place(array.variable, [*array.indexes, value(node.slice)])
            case ast.Attribute():
                fields = [f for record in self.records.values() for f in record.fields]
                type_ = next((f.type for f in fields if f.name == node.attr), t.INT)
                return t.Field(value(node.value), node.attr, type_)
            case ast.UnaryOp(op=ast.USub() | ast.Not()):
                name = "not" if isinstance(node.op, ast.Not) else "negate"
                return t.Operation(name, [value(node.operand)])
            case ast.BinOp() if type(node.op) in _BINARY:
                return t.Operation(_BINARY[type(node.op)], [value(node.left), value(node.right)])
            case ast.BoolOp():
                joined, *others = map(value, node.values)
                for other in others:
                    joined = t.Operation(_BINARY[type(node.op)], [joined, other])
                return joined
            case ast.Compare() if type(node.ops[0]) in _BINARY:
                operands = list(map(value, [node.left, *node.comparators]))
                return t.Operation(_BINARY[type(node.ops[0])], operands)
            case ast.Call(func=ast.Name(id=name)) if name in _WRITTEN_AS_CALLS:
                return t.Operation(name, list(map(value, node.args)))
            case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)):
                receiver = value(node.func.value) if isinstance(node.func, ast.Attribute) else None
                result = self._results.get(name) or None
                return t.Call(name, list(map(value, node.args)), result, receiver)
        raise _unknown(node)


def _unknown(node: ast.stmt | ast.expr) -> Unreadable:
    shown = ast.unparse(node).partition("\n")[0]
    return Unreadable(f"line {node.lineno}: the neutral language has nothing like `{shown}`")
