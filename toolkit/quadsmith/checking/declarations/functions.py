"""Checks a function: first its header, so that others can call it, and later its body."""

from __future__ import annotations

from ... import syntax
from ...syntax import flatten, place_of
from ...types import UNKNOWN, VOID, Type, is_copied_record, is_open
from .. import tree
from ..context import Context
from ..dispatch import after_rules, statements
from ..symbols import FunctionSymbol, Scope
from ..type_expressions import declared_type, resolve
from .reachability import goes_on
from .variables import declaration, declare, hidden_local


class Header:
    """A function whose parameters and result are known. With `this`, that comes before them."""

    def __init__(self, context: Context, node: syntax.Function, this: str | None = None) -> None:
        if not isinstance(node.result, Type | syntax.TypeExpression):
            raise context.misbuilt(node.result, f"a Type as the result of `{node.name}`")
        self._context, self.node, around = context, node, context.scopes[-1]
        at, result = place_of(node.name, node), resolve(context, node.result)
        if node.result_dimensions or is_open(result):
            what = "an array" if node.result_dimensions else "an array of unknown length"
            result = context.error("bad-declaration", f"a function cannot return {what}", at).type
        self.symbol = FunctionSymbol(node.name, result, at, node.span)
        self.symbol.parent = None if around.is_global else context.function
        self.symbol.member_of = around.member_of
        context.references.append((at, self.symbol))

        self._scope = Scope(self.symbol)
        nodes = list(flatten(node.parameters))
        with context.inside(self.symbol, self._scope):
            if this is not None:
                nodes.insert(0, syntax.Declare(str(this), around.member_of, read_only=True))
                nodes[0].span = at[0], at[0]
            for parameter in nodes:
                self._add_parameter(after_rules(context, parameter))

    def _add_parameter(self, node: syntax.Declare) -> None:
        context, function = self._context, self.symbol
        if function.member_of and not function.parameters and getattr(node, "type", 0) is None:
            type_: Type = function.member_of
        else:
            type_ = declared_type(context, node, "parameter")
        symbol = declare(context, node, type_)
        symbol.is_parameter, symbol.by_reference = True, node.by_reference or is_open(type_)
        function.parameters.append(symbol)

    def enter(self, beside: dict[str, FunctionSymbol]) -> None:
        """Put the function in the innermost scope. `beside` holds the others of its group."""
        context, symbol, scope = self._context, self.symbol, self._context.scopes[-1]
        name, rule = symbol.name, context.dialect.function_names
        earlier = (beside if scope.may_hide else scope.functions).get(name)
        symbol.is_announced = self.node.body is None
        if earlier and earlier.is_announced and not symbol.is_announced:
            self._define(earlier)
        elif earlier:
            context.duplicate(earlier, symbol)
        else:
            scope.functions[name] = beside[name] = symbol
        if name in scope.variables and (rule == "shared" or (rule != "apart" and scope.is_global)):
            if scope.may_hide:
                del scope.variables[name]
            else:
                context.duplicate(scope.variables[name], symbol)
        if rule == "everywhere" and name in self._scope.variables:
            context.duplicate(symbol, self._scope.variables[name])
        context.bodies[self.symbol] = []

    def _define(self, announced: FunctionSymbol) -> None:
        """Calls have been checked against the announcement, so that symbol goes on."""
        own = self.symbol
        if signature(own) != signature(announced) or own.result is not announced.result:
            message, related = f"`{own.name}` differs from its announcement", announced.span
            self._context.error("type-mismatch", message, own.span, (), [("here", related)])
        self._context.references.remove((own.span, own))
        self._context.references.append((own.span, announced))
        announced.parameters, announced.extent = own.parameters, own.extent
        announced.is_announced = False
        for parameter in own.parameters:
            parameter.owner = announced
        self.symbol = self._scope.function = announced

    def check_body(self) -> None:
        context, node, function = self._context, self.node, self.symbol
        if node.body is None:
            return
        with context.inside(function, self._scope):
            body = [*self._result_variable(), *statements(context, node.body)]
            context.bodies[function] = body + self._ending(body)

    def _result_variable(self) -> tree.Block:
        function, name = self.symbol, self.node.result_variable
        if name is None or function.result is VOID:
            return []
        variable = syntax.Declare(name, function.result)
        variable.span = function.span
        made = declaration(self._context, variable)
        function.result_variable = function.locals[-1]
        return made

    def _ending(self, body: tree.Block) -> list[tree.Statement]:
        """What happens when control reaches the end of a function that must give a value."""
        function, rule, at = self.symbol, self.node.missing_return, self.symbol.span
        if function.result in (VOID, UNKNOWN) or (rule == "fails" and not function.result_variable):
            return []
        if not goes_on(body):
            return []
        if function.result_variable:
            return [tree.Leave(at, tree.Whole(function.result_variable, at))]
        if rule == "refused":
            message = f"`{function.name}` can reach its end without returning a value"
            self._context.error("type-mismatch", message, at)
            return []
        type_ = function.result
        if not type_.shape and not is_copied_record(type_) and type_.storage is not object:
            zero = 0 if type_.shared else type_.storage()
            return [tree.Leave(at, tree.Constant(zero, type_, at))]
        blank = hidden_local(self._context, "result", type_, at)
        return [tree.Reset(at, blank.variable), tree.Leave(at, blank)]


def signature(function: FunctionSymbol, skipped: int = 0) -> list[tuple[Type, bool]]:
    return [(p.type, p.by_reference) for p in function.parameters[skipped:]]
