"""The syntax tree that all dialects share. A dialect's builder makes these nodes.

Wherever a list of statements is due, lists may be nested, so one rule can give several.
"""

from .declarations import Class, Declare, DeclareType, Function, Module, Outer, Together
from .expressions import (
    ArrayLiteral,
    Binary,
    Call,
    Cast,
    Compound,
    Conditional,
    Dereference,
    Expect,
    Field,
    Group,
    Index,
    Invalid,
    IsInstance,
    Length,
    Let,
    Literal,
    MethodCall,
    New,
    NewArray,
    NewList,
    NewRecord,
    Nil,
    SuperCall,
    Unary,
    Update,
    Variable,
)
from .nodes import Expression, Node, Statements, Token, TypeExpression, hidden_name, walk
from .nodes import flatten as flatten
from .nodes import is_hidden as is_hidden
from .nodes import place_of as place_of
from .statements import (
    Assign,
    Block,
    Break,
    Continue,
    Exit,
    Fail,
    For,
    ForEach,
    If,
    Loop,
    Print,
    Read,
    Return,
)
from .type_expressions import ArrayOf, PointerTo, RecordOf, TypeName

__all__ = [
    "ArrayLiteral", "ArrayOf", "Assign", "Binary", "Block", "Break", "Call", "Cast", "Class",
    "Compound", "Conditional", "Continue", "Declare", "DeclareType", "Dereference", "Exit",
    "Expect", "Expression", "Fail", "Field", "For", "ForEach", "Function", "Group", "If", "Index",
    "Invalid", "IsInstance", "Length", "Let", "Literal", "Loop", "MethodCall", "Module", "New",
    "NewArray", "NewList", "NewRecord", "Nil", "Node", "Outer", "PointerTo", "Print", "Read",
    "RecordOf", "Return", "Statements", "SuperCall", "Together", "Token", "TypeExpression",
    "TypeName", "Unary", "Update", "Variable", "hidden_name", "walk",
]  # fmt: skip
