"""What must hold for any input. Each function raises if it does not."""

from __future__ import annotations

import io

from quadsmith import CompileError, Limits, PluginError, load_dialect
from quadsmith.diagnostics.source import Source
from quadsmith.pipeline import object_files, running
from quadsmith.pipeline.compiled import Compiled, compile_source
from quadsmith.pipeline.listing import Listing
from quadsmith_vm.engines.execution import native_available
from quadsmith_vm.ir.verifier import InvalidProgram

_INPUT = b"3 4 5\n2.5 true\nsome words. And more\n1 0 -1\n"
_LIMITS = Limits(max_steps=3_000, max_memory=1 << 20, max_output=1 << 16)


def try_source(data: bytes, dialect: str) -> bool:
    """A source gives errors that can be shown, or else it runs. Says whether it compiled."""
    try:
        compiled = compile_source(Source(data), load_dialect(dialect))
    except CompileError as error:
        assert error.diagnostics and str(error).encode()
        return False
    _outcome(object_files.load(object_files.save(compiled)), "interp", _LIMITS)
    return True


def try_object(data: bytes) -> bool:
    """An object file is refused, or both engines do the same with it. Says whether it loaded."""
    try:
        compiled = object_files.load(data)
    except (InvalidProgram, PluginError):
        return False
    Listing(compiled).to_json()
    expected = _outcome(compiled, "interp", _LIMITS)
    if native_available():
        # Without the limits, native code takes its fastest ways. That is safe if the run ends.
        is_limited = "limit-exceeded" in expected[1]
        found = _outcome(compiled, "native", _LIMITS if is_limited else Limits(timeout=10))
        assert found == expected, f"interp gives {expected}, but native gives {found}"
    return True


def _outcome(compiled: Compiled, engine: str, limits: Limits) -> tuple[bytes, str]:
    output = io.BytesIO()
    error = running.run(compiled, io.BytesIO(_INPUT), output, engine, limits).error
    return output.getvalue(), error.render() if error else ""
