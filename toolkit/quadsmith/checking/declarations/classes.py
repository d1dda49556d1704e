"""Checks a class: its base, its fields, and the slots of its methods.

A class begins with a copy of its base's members. A method takes the slot of the one that it
overrides, or else a new slot at the end of the method table:

    class A     f g       table: A.f  A.g
    class B(A)  g h       table: A.f  B.g  B.h
"""

from __future__ import annotations

from contextlib import AbstractContextManager

from ... import syntax
from ...syntax import flatten, place_of
from ...types import UNKNOWN, VOID, ClassType, is_subtype
from .. import tree
from ..context import Context
from ..dispatch import after_rules, statements
from ..expressions.assignments import assignment
from ..expressions.calls import invoke
from ..symbols import FieldSymbol, FunctionSymbol, Members, Scope, VariableSymbol
from ..type_expressions import add_field, resolve
from .functions import Header, signature


class ClassChecker:
    def __init__(self, context: Context, node: syntax.Class, type_: ClassType) -> None:
        self._context = context
        self._node = node
        self.type = type_
        self._members = context.members[type_] = Members()
        self._members.member_of = type_
        self._headers: list[Header] = []
        self._first_values: list[tuple[FieldSymbol, syntax.Expression]] = []
        self._initialiser: FunctionSymbol | None = None
        self._inherited_initialiser: FunctionSymbol | None = None
        self._statics: list[syntax.Node] = []

    def find_base(self) -> None:
        context, node, at = self._context, self._node, place_of(self._node.name, self._node)
        if not context.scopes[-1].is_global:
            context.error("misplaced-statement", "a class cannot be declared in a block", at)
        base = context.top if node.base is None else resolve(context, node.base)
        at = getattr(node.base, "span", at)
        if isinstance(base, ClassType) and self.type not in base.ancestors():
            self.type.base = base
            return
        self.type.base = context.top
        if isinstance(base, ClassType):
            context.error("bad-declaration", f"`{self.type}` would derive from itself", at)
        elif base is not None and base is not UNKNOWN:
            context.error("bad-declaration", f"`{base}` is no class to derive from", at)

    def declare_members(self) -> None:
        """The base has had its turn."""
        context, members = self._context, self._members
        self._inherit()
        node = self._node = after_rules(context, self._node)
        members.this = node.this
        with self._inside(), context.scope(self._declaring()):
            for item in flatten(node.statics):
                if type(item) is syntax.Function:
                    self._add_function(Header(context, after_rules(context, item)))
                else:
                    self._statics.append(item)
            for item in flatten(node.members):
                if type(item) is syntax.Function:
                    self._add_method(after_rules(context, item))
                elif type(item) is not syntax.Declare:
                    raise context.misbuilt(item, "a Declare or a Function as a member")
                elif item.constant:
                    self._statics.append(item)
                else:
                    self._add_field(after_rules(context, item))

    def _inherit(self) -> None:
        base, members = self.type.base, self._members
        self.type.fields = dict(base.fields) if base else {}
        if inherited := self._context.members.get(base) if base else None:
            members.variables, members.functions = {**inherited.variables}, {**inherited.functions}
            members.method_table = list(inherited.method_table)
            members.constructor = inherited.constructor
            members.initialiser = self._inherited_initialiser = inherited.initialiser

    def _declaring(self) -> Scope:
        scope = Scope(None, is_global=True)
        scope.member_of = self.type
        return scope

    def _inside(self) -> AbstractContextManager[Scope]:
        """Where the receiver is implied, the names of the members are in scope."""
        return self._context.scope(self._members if self._node.this else self._declaring())

    def _add_field(self, node: syntax.Declare) -> None:
        field = add_field(self._context, self.type, self._members, node)
        if field and node.initial is not None:
            self._first_values.append((field, node.initial))
            if self._initialiser is None:
                self._initialiser = self._members.initialiser = self._new_initialiser()

    def _new_initialiser(self) -> FunctionSymbol:
        at = place_of(self._node.name, self._node)
        function = FunctionSymbol("<fields>", VOID, at, self._node.span)
        function.member_of, function.constructs = self.type, True
        function.parameters = [VariableSymbol(self._node.this or "self", self.type, at, function)]
        function.parameters[0].is_parameter = True
        return function

    def _add_function(self, header: Header) -> FunctionSymbol | None:
        """Gives the inherited function that it hides."""
        symbol, members = header.symbol, self._members
        self._headers.append(header)
        self._context.bodies[symbol] = []
        earlier = members.functions.get(symbol.name)
        namesake = members.variables.get(symbol.name) if self._context.shares_names else None
        if clash := earlier if earlier and earlier.member_of is self.type else namesake:
            self._context.duplicate(clash, symbol)
            return None
        members.functions[symbol.name] = symbol
        return earlier

    def _add_method(self, node: syntax.Function) -> None:
        context, table = self._context, self._members.method_table
        header = Header(context, node, self._node.this)
        method = header.symbol
        receiver = method.parameters[0] if method.parameters else None
        if receiver is None or receiver.type not in (self.type, UNKNOWN) or receiver.by_reference:
            message = f"the first parameter of a method must be a `{self.type}`"
            context.error("bad-declaration", message, method.span)
        if receiver is None:
            method.parameters = [VariableSymbol("self", self.type, method.span, method)]
        if node.name == self._node.constructor:
            method.constructs, self._members.constructor = True, method

        old = self._add_function(header)
        if old and old.slot is not None and _can_override(method, old):
            method.slot, method.overrides, table[old.slot] = old.slot, old, method
            return
        method.slot = len(table)
        table.append(method)
        if old and not method.constructs:
            message = f"`{method.name}` must take and give what the method that it overrides does"
            context.error("type-mismatch", message, method.span, (), [("that one", old.span)])

    def start(self) -> tree.Block:
        """Declare the variables of the class itself."""
        with self._context.scope(self._members):
            return statements(self._context, self._statics)

    def check_bodies(self) -> None:
        with self._inside():
            if self._initialiser:
                self._check_initialiser(self._initialiser)
            for header in self._headers:
                header.check_body()

    def _check_initialiser(self, function: FunctionSymbol) -> None:
        context, scope, span = self._context, Scope(function), function.span
        this, body = tree.Whole(function.parameters[0], span), list[tree.Statement]()
        if self._node.this:
            scope.variables[self._node.this] = this.variable
        with context.inside(function, scope):
            if inherited := self._inherited_initialiser:
                body.append(tree.Evaluate(span, invoke(context, inherited, [], span, this)))
            for field, initial in self._first_values:
                place = tree.Member(this, field.name, field.span)
                value = assignment(context, place, initial)[1]
                body.append(tree.Store(field.span, place, value, False, True))
        context.bodies[function] = body


def _can_override(new: FunctionSymbol, old: FunctionSymbol) -> bool:
    types = [new.result, old.result, *(p.type for p in new.parameters + old.parameters)]
    # A function that gives only nil has no result in the quads.
    gives_same = new.result is old.result or (
        isinstance(new.result, ClassType) and is_subtype(new.result, old.result)
    )
    return UNKNOWN in types or (gives_same and signature(new, 1) == signature(old, 1))
