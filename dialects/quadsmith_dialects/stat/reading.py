"""The tokens that `stat` reads beyond the usual ones."""

from __future__ import annotations

from quadsmith.plugin import Console, bad_input, builtin, parse_float

_SPECIAL = {sign + word for sign in ("", "+", "-") for word in ("inf", "nan")}
_BOOLS = {"true": True, "t": True, "1": True, "false": False, "f": False, "0": False}


@builtin(name="read", native="read_float")
def read_float(console: Console) -> float:
    token = console.read_token()
    return float(token) if token.lower() in _SPECIAL else parse_float(token)


@builtin(name="read")
def read_bool(console: Console) -> bool:
    token = console.read_token()
    if token.lower() not in _BOOLS:
        raise bad_input(token, "a bool (`true`, `t`, `1`, `false`, `f` or `0`)")
    return _BOOLS[token.lower()]
