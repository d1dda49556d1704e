"""How the five languages differ in what the generated programs use."""

from __future__ import annotations

from dataclasses import dataclass, field

from .trees import BOOL, FLOAT, INT, TEXT


@dataclass(frozen=True)
class Language:
    name: str
    types: dict[str, str]
    spelling: dict[str, str]
    """The operators and built-ins beyond `+ - * / < > == !=` and unary minus, or respelled."""
    forms: dict[str, str]
    """A pattern for each statement and declaration."""

    equality: tuple[str, ...]
    """The types, besides numbers, that `==` takes."""
    rank: int
    int_division: str | None = None
    ieee_division: bool = False
    widens: bool = True
    starts_unset: bool = False
    go_floats: bool = False
    bools: tuple[str, str] = ("false", "true")
    printing: str = "lines"
    extras: frozenset[str] = field(default_factory=frozenset)

    @property
    def whole(self):
        """The type of counters and indexes."""
        return INT if INT in self.types else FLOAT

    @property
    def truth(self):
        return BOOL if BOOL in self.types else INT


_ORDER = {"<=": "<=", ">=": ">="}
_C_FORMS = {
    "assign": "{} = {};",
    "read": "read({});",
    "print": "print({});",
    "call": "{}({})",
    "return": "return {};",
    "leave": "return;",
    "if": "if ({}) {{",
    "while": "while ({}) {{",
    "variable": "{type} {name}{shape}",
    "declare": "{};",
    "comma": ", ",
    "main": "main() {",
    "end": "}",
}

STAT = Language(
    "stat",
    {INT: "int", FLOAT: "float", BOOL: "bool", TEXT: "string"},
    _ORDER
    | {"and": "&&", "or": "||", "%": "%", "not": "not()", "abs": "abs()", "sqrt": "sqrt()"}
    | {"to int": "floor()", "sum": "sum()"},
    _C_FORMS
    | {"begin": "Program P;", "variable": "var {type}{shape} {name};", "declare": "{}"}
    | {"comma": " ", "function": "func {name}({parameters}): {result}"},
    equality=(BOOL,),
    rank=2,
    int_division="toward zero",
    ieee_division=True,
    widens=False,
    go_floats=True,
    printing="at once",
    extras=frozenset({"for each", "whole arrays"}),
)

TENSOR = Language(
    "tensor",
    {INT: "int", FLOAT: "float", BOOL: "bool"},
    _ORDER
    | {"and": "and", "or": "or", "not": "not ", "==": "=", "!=": "/=", "%": "mod()"}
    | {"sqrt": "sqrt()"},
    _C_FORMS
    | {"begin": "", "assign": "{} <- {};", "read": "{} <- read();", "if": "if {} {{"}
    | {"variable": "{name} {shape}{type}", "declare": "var {};", "comma": "; "}
    | {"function": "proc {name}({parameters}) -> {result}", "main": "proc main() {"},
    equality=(BOOL,),
    rank=3,
    int_division="toward zero",
    ieee_division=True,
    go_floats=True,
    printing="items",
    extras=frozenset({"jumps", "narrowing", "exact results"}),
)

KOTOBA = Language(
    "text",
    {FLOAT: "number", BOOL: "bool", TEXT: "sentence"},
    {"and": "&", "or": "|", "not": "!", "join": "+"},
    _C_FORMS
    | {"begin": "kotoba p;", "assign": "set {} = {};", "read": "kread({});"}
    | {"print": "kprint({});", "call": "call {}({})", "leave": 'return "void";'}
    | {"declare": "declare {};", "function": "function {result} {name}({parameters})"}
    | {"main": "begin {", "end": "} end"},
    equality=(TEXT,),
    rank=1,
    starts_unset=True,
    extras=frozenset({"do while", "array parameters", "quotes", "inner locals"}),
)

GIGA = Language(
    "giga",
    {INT: "int", FLOAT: "float", BOOL: "bool", TEXT: "string"},
    _ORDER | {"and": "&&", "or": "||"},
    _C_FORMS
    | {"begin": "module p {", "function": "func {result} {name}({parameters})"}
    | {"main": "main {", "end": "} }"},
    equality=(BOOL, TEXT),
    rank=1,
    int_division="down",
    starts_unset=True,
    bools=("False", "True"),
    printing="one value",
    extras=frozenset({"initialisers"}),
)

MAURCO = Language(
    "maurco",
    {INT: "int", FLOAT: "float", TEXT: "char"},
    {"and": "&", "or": "|"},
    _C_FORMS
    | {"begin": "program p; vars", "read": "input({});", "return": "return({});"}
    | {"if": "if ({}) then {{", "while": "while ({}) do {{", "locals": "vars"}
    | {"function": "{result} func {name}({parameters})", "end": "} end"},
    equality=(TEXT,),
    rank=2,
)

LANGUAGES = (STAT, TENSOR, KOTOBA, GIGA, MAURCO)
