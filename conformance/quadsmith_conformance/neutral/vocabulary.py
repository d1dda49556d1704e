"""What a phrasebook can say. docs/phrasebooks.md shows these tables."""

from __future__ import annotations

from typing import NamedTuple

from .trees import SCALARS


class Phrase(NamedTuple):
    blanks: str
    """The words that may follow a `$` in it."""
    subject: str
    """What the language lacks, if the phrasebook has no such phrase."""
    default: str | None = None


_VARIABLE = "name type zero"
_ARRAY = f"{_VARIABLE} dimensions size last zeros"
_ROUTINE = "name parameters locals functions body"
_METHOD = "name class parameters more_parameters locals body"

PHRASES = {
    "program": Phrase("helpers types globals functions main", "programs"),
    "plain_program": Phrase("main", "shorter program without declarations"),
    "declare": Phrase(_VARIABLE, "variables"),
    "declare_array": Phrase(_ARRAY, "arrays"),
    "declare_global": Phrase("declaration", "special form for a global", "$declaration"),
    "create_array": Phrase(_ARRAY, "statement that makes a declared array"),
    "dimension": Phrase("size last", "dimensions", "[$size]"),
    "index": Phrase("array index", "indexes", "$array[$index]"),
    "function": Phrase(f"{_ROUTINE} result", "functions"),
    "procedure": Phrase(_ROUTINE, "functions without a result"),
    "plain_function": Phrase("name parameters body result", "shorter function without locals"),
    "plain_procedure": Phrase("name parameters body", "shorter procedure without locals"),
    "parameter": Phrase("name type", "parameters"),
    "array_parameter": Phrase(_ARRAY, "arrays that are passed as copies"),
    "open_parameter": Phrase("name type", "arrays that are passed by reference"),
    "reference_parameter": Phrase("name type", "variables that are passed by reference"),
    "parameter_list": Phrase("parameters", "brackets round parameters", "($parameters)"),
    "no_parameters": Phrase("", "empty parameter lists", "()"),
    "parameter_separator": Phrase("", "separator of parameters", ", "),
    "global": Phrase("name", "statement that lets a function assign a global"),
    "nonlocal": Phrase("name", "statement that lets a function assign an outer local"),
    "call": Phrase("name arguments", "calls", "$name($arguments)"),
    "plain_call": Phrase("name", "shorter call without arguments"),
    "call_statement": Phrase("call", "calls as statements"),
    "discard": Phrase("call", "special way to drop a call's result"),
    "return": Phrase("value function", "results"),
    "return_nothing": Phrase("", "return without a value"),
    "assign": Phrase("place value", "assignment"),
    "assign_array": Phrase("place value", "assignment of whole arrays"),
    "if": Phrase("condition body", "`if`"),
    "if_else": Phrase("condition body otherwise", "`else`"),
    "else_if": Phrase("condition body next", "shorter `else if`"),
    "while": Phrase("condition body", "`while`"),
    "do_while": Phrase("condition body", "loop that tests last"),
    "loop_with_step": Phrase("condition body place value", "loop with a step"),
    "for": Phrase("counter first last body", "counting loop"),
    "for_each": Phrase("place array body", "loop over an array"),
    "break": Phrase("", "`break`"),
    "continue": Phrase("", "`continue`"),
    "nothing": Phrase("", "statement for an empty block", ""),
    "statement_separator": Phrase("", "separator of statements", ""),
    "print": Phrase("value values", "printing"),
    **{f"print_{name}": Phrase("value", f"printing of a {name}") for name in SCALARS},
    "read": Phrase("place", "reading"),
    **{f"read_{name}": Phrase("place", f"reading of a {name}") for name in SCALARS},
    "true": Phrase("", "truth", "true"),
    "false": Phrase("", "falsehood", "false"),
    "text": Phrase("text", "text literals", '"$text"'),
    "nil": Phrase("", "nil"),
    "record": Phrase("name fields", "records that are shared"),
    "copied_record": Phrase("name fields", "records that are copied"),
    "class": Phrase("name fields methods", "classes"),
    "derived_class": Phrase("name base fields methods", "inheritance"),
    "field": Phrase(_VARIABLE, "fields"),
    "field_separator": Phrase("", "separator of fields", "\n"),
    "record_type": Phrase("name", "records as types", "$name"),
    "create": Phrase("place type zeros", "statement that makes a record or object"),
    "field_of": Phrase("record name", "fields", "$record.$name"),
    "copied_field_of": Phrase("record name", "fields", "$record.$name"),
    "method": Phrase(f"{_METHOD} result", "methods"),
    "void_method": Phrase(_METHOD, "methods without a result"),
    "method_call": Phrase("record name arguments", "calls of methods", "$record.$name($arguments)"),
    "self": Phrase("", "name for a method's receiver", "self"),
}

_USUAL = ("+", "-", "*", "/", "<", "<=", ">", ">=", "==", "!=")
USUAL_OPERATORS = {symbol: symbol for symbol in _USUAL} | {"negate": "-"}
OPERATORS = {
    **{key: f"operator `{symbol}`" for key, symbol in USUAL_OPERATORS.items()},
    "/": "division of floats",
    "div": "division of ints that rounds toward zero",
    "floor_div": "division of ints that rounds down",
    "rem": "remainder with the sign of the left operand",
    "mod": "remainder with the sign of the right operand",
    **{word: f"logical `{word}`" for word in ("and", "or", "not")},
    "is": "test that two references are the same",
    "is_not": "test that two references differ",
    "join": "joining of texts",
    "abs": "absolute value",
    "sqrt": "square root of a float",
    "int_sqrt": "square root of an int",
    "floor": "rounding down of a float to an int",
    **{f"bit_{word}": f"bitwise `{word}`" for word in ("and", "or", "xor")},
    **{f"shift_{way}": f"shift to the {way}" for way in ("left", "right")},
}

STATED_TRAITS = {
    "forward calls": "a function can call one that is defined further on",
    "early return": "a function can return from any place",
    "main program": "the main program is no function, so it cannot return",
    "missing-return errors": "a function that ends without its value fails at run time",
    "void-value errors": "using a call that has no result is the error `void-value`",
    "ignored results": "a function with a result can be called as a statement",
    "input errors": "reading fails with `bad-input` or `end-of-input`",
    "sized arrays": "an array's size is part of its declaration",
    "checked rows": "each index is checked against its own dimension",
    "target first": "an assignment finds its target before it evaluates the value",
    "short circuit": "`and` and `or` stop early",
    "unique variables": "one scope cannot declare a name twice",
    "names with case": "`total` and `Total` are two names",
    "text in any script": "a text literal may hold any character",
}
"""Each holds, unless the phrasebook's `lacks` says why not."""

UNDEFINED = {
    "order": "the order in which operands and arguments are evaluated",
    "overflow": "what an int that overflows becomes",
}
