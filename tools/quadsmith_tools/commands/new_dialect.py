"""Create a plugin package in ./NAME: a small working language to change into your own."""

from __future__ import annotations

import argparse
import os
import re
import unicodedata
from pathlib import Path

from quadsmith.plugins.registry import registry

from .. import scaffold
from ..terminal.usage import SUCCESS, UsageError

# A name must also do as that of a distribution, of a module and of a file's suffix.
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*([-_][A-Za-z0-9]+)*")
_LONGEST_NAME = 40
_OTHER_SUFFIXES = {".tkq": "object files", ".py": "Python", ".toml": "case files"}

_NEXT_STEPS = """
Run its example, check the plugin, and run its cases:
  tk run --dialect ./{name} {example}
  tk dialects ./{name}
  tk conform --dialect ./{name}
After `pip install -e ./{name}`, the suffix {suffix} chooses the dialect."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the language's name, such as mini or my-lang")


def run(options: argparse.Namespace) -> int:
    name, suffix = options.name, scaffold.suffix_for(options.name)
    _require_well_formed(name)
    _require_free(name)
    try:
        files = scaffold.create(name, Path(name))
    except FileExistsError:
        raise UsageError(f"./{name} exists already; move it away, or choose another name") from None
    except OSError as error:
        raise UsageError(f"cannot create ./{name}: {error.strerror}") from None
    print(f"Created the dialect {name}:", *(f"  {file}" for file in files), sep="\n")
    example = next(file for file in files if file.parent.name == "examples")
    print(_NEXT_STEPS.format(name=name, example=example, suffix=suffix))
    return SUCCESS


def _require_well_formed(name: str) -> None:
    if len(name) > _LONGEST_NAME:
        raise UsageError(f"a dialect's name has at most {_LONGEST_NAME} characters")
    if _NAME.fullmatch(name):
        return
    last_part = os.path.basename(name.rstrip("/"))
    plain = unicodedata.normalize("NFKD", last_part).encode("ascii", "ignore").decode()
    near = "-".join(re.findall(r"[A-Za-z0-9]+", plain))
    raise UsageError(
        f"`{name}` cannot name a dialect: begin with a letter, and use A to Z, a to z and digits,"
        f" joined by `-` or `_`{f'; try `{near}`' if _NAME.fullmatch(near) else ''}"
    )


def _require_free(name: str) -> None:
    module, suffix = scaffold.module_for(name), scaffold.suffix_for(name)
    holders = {scaffold.module_for(word): word for word in registry().names}
    suffixes = dict(_OTHER_SUFFIXES)
    for dialect in registry().working():
        holders |= {scaffold.module_for(alias): dialect.name for alias in dialect.aliases}
        suffixes |= {taken.lower(): f"the dialect {dialect.name}" for taken in dialect.suffixes}
    if module in holders:
        raise UsageError(f"the name `{name}` is taken by the installed dialect {holders[module]}")
    if suffix in suffixes:
        raise UsageError(f"the suffix {suffix} is taken by {suffixes[suffix]}; choose another name")
