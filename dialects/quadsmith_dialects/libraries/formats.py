"""Ways to print a value that several dialects share."""

from __future__ import annotations

from quadsmith.plugin import builtin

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
