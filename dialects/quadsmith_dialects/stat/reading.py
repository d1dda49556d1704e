"""The tokens that `stat` reads beyond the usual ones."""

from __future__ import annotations

from quadsmith.plugin import Console, builtin, parse_float

from ..common.formats import bool_reader

_SPECIAL = {sign + word for sign in ("", "+", "-") for word in ("inf", "nan")}

read_bool = bool_reader("true t 1", "false f 0", ignore_case=True)


@builtin(name="read", native="read_float")
def read_float(console: Console) -> float:
    token = console.read_token()
    return float(token) if token.lower() in _SPECIAL else parse_float(token)
