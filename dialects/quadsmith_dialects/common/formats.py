"""Ways to print and read a value that several dialects share."""

from __future__ import annotations

from quadsmith.plugin import Builtin, Console, bad_input, builtin

_SPECIAL = {"inf": "+Inf", "-inf": "-Inf", "nan": "NaN"}


@builtin(name="show", native="float_short")
def short_float(value: float) -> str:
    """The fewest digits that read back the same: no `.0`, and an exponent from a million up."""
    text = repr(value)
    if not 1e6 <= abs(value) < 1e16:
        return _SPECIAL.get(text) or text.removesuffix(".0")
    # Python itself changes to an exponent only at 1e16.
    whole, fraction = text.lstrip("-").split(".")
    rest = (whole[1:] + fraction).rstrip("0")
    return f"{'-' * (value < 0)}{whole[0]}{'.' * bool(rest)}{rest}e+{len(whole) - 1:02}"


def bool_reader(true: str, false: str, ignore_case: bool = False) -> Builtin:
    """A reader for the spellings of true and of false, each given with spaces between them."""
    meanings = dict.fromkeys(true.split(), True) | dict.fromkeys(false.split(), False)
    *others, last = (f"`{spelling}`" for spelling in meanings)

    @builtin(name="read")
    def read_bool(console: Console) -> bool:
        token = console.read_token()
        meaning = meanings.get(token.lower() if ignore_case else token)
        if meaning is None:
            raise bad_input(token, f"a bool ({', '.join(others)} or {last})")
        return meaning

    return read_bool
