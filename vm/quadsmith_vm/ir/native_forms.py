"""Built-ins that native code can compute without calling Python.

A `HostFunction` names its form, and must give the same result as the form does. A form hands
every unusual case to the Python function, so each error is worded once.
"""

from __future__ import annotations

from typing import NamedTuple

from .builtin_signatures import HostFunction


class Form(NamedTuple):
    signature: str
    """Letters for the arguments and the result, as in `HostFunction`."""
    meaning: str

    def fits(self, signature: str) -> bool:
        """Whether a built-in with that signature can have this form."""
        return signature == self.signature


_C_UNARY = (
    "sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "floor", "ceil", "fabs",
)  # fmt: skip

FORMS: dict[str, Form] = {
    **{name: Form("ff", f"C's `{name}`.") for name in _C_UNARY},
    **{name: Form("fff", f"C's `{name}`.") for name in ("pow", "atan2", "fmod")},
    "log_base": Form("fff", "`log(x) / log(b)`."),
    "isqrt": Form("ii", "The square root, rounded down."),
    "abs_int": Form("ii", "The absolute value."),
    "floor_int": Form("fi", "Rounds down to an int."),
    "ceil_int": Form("fi", "Rounds up to an int."),
    "to_float": Form("if", "Rounds to the nearest float."),
    "rem_int": Form("iii", "The remainder, with the sign of the left operand."),
    "read_int": Form("i", "Takes a token such as `-12` from the input."),
    "read_float": Form("f", "Takes a token such as `7`, `-0.5` or `2.5e-3` from the input."),
    "scan_int": Form("i", "Takes a decimal int, and leaves what follows it, as C's `%d`."),
    "scan_float": Form("f", "The same for a decimal or hexadecimal float, as C's `%a`."),
    "read_byte": Form("i", "`Console.read_byte`."),
    "peek_byte": Form("i", "`Console.peek_byte`."),
    "read_char": Form("t", "`Console.read_char`."),
    "write_int": Form("i-", "`Console.write` of an int's decimal digits."),
    "write_text": Form("t-", "`Console.write`."),
    "write_byte": Form("i-", "`Console.write_bytes` of an int's lowest byte."),
    "write_hex_float": Form("f-", "`Console.write` of what C's `%a` makes of a float."),
    "text_slice": Form(
        "tiit", "So many characters from an index on, if there are any and all are there."
    ),
    "text_code": Form("ti", "The first code point, if the text has one."),
    "text_of_code": Form("it", "The text of that one code point, if it is from 0 to 127."),
    "float_repr": Form("ft", "Python's `repr` of a float."),
    "float_short": Form("ft", "`repr` without `.0`, where 0.0001 <= |x| < 1000000."),
}


def form_of(host: HostFunction) -> str | None:
    """The name of the built-in's form, if there is one with its signature."""
    form = FORMS.get(host.native)
    return host.native if form and form.fits(host.signature) else None


def only_computes(host: HostFunction) -> bool:
    """Whether the built-in has a form that maps numbers to a number, and so has no effects."""
    name = form_of(host)
    signature = FORMS[name].signature if name else ""
    return len(signature) > 1 and set(signature) <= {"i", "f"}
