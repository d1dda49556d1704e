"""Makes LLVM's output fit for people: the program's own names go in, and bookkeeping goes out."""

from __future__ import annotations

import re

from ...ir.addresses import Kind
from .emit.module import Module
from .runtime.state import address_of

_BOOKKEEPING = re.compile(
    r"""^(?: !.* | attributes\ .* | declare\ .* | source_filename.* | target\ .* | ;\ .*
           | \s*\.(?:cfi_|p2align|file|type|size|section|text|globl|ident|Lfunc_end|addrsig).* )\n
        | ,\ !\w[\w.]*\ !\d+ | ,\ align\ \d+ | \ \#\d+$ | \ \#\d+(?=\ \{) | \ +;\ preds.*
        | \ local_unnamed_addr""",
    re.MULTILINE | re.VERBOSE,
)


def readable(text: str, module: Module) -> str:
    machine = module.shared.machine
    program, storage = machine.program, machine.memory.global_storage
    names = {f"f{index}": function.name for index, function in enumerate(program.functions)}
    for variable in program.globals:
        if variable.kind is not Kind.TEXT:
            names[f"at{address_of(storage(variable)):x}"] = variable.name

    def renamed(symbol: re.Match[str]) -> str:
        return names.setdefault(symbol[0], f"object{len(names)}")

    text = re.sub(r"\b(?:f\d+|at[0-9a-f]{6,})\b", renamed, _BOOKKEEPING.sub("", text))
    return re.sub(r"\n{3,}", "\n\n", text).strip("\n").expandtabs() + "\n"
