"""The plugin package that `tk new-dialect` creates.

Each file in `template/` is a `string.Template`, and is written without its ending `.tmpl`.
"""

from __future__ import annotations

import shutil
from pathlib import Path
from string import Template

_TEMPLATE = Path(__file__).with_name("template")
_RENAMED = {"package": "$module", "squares": "squares$suffix", "gitignore": ".gitignore"}


def module_for(name: str) -> str:
    """The package's import name. The ending keeps a dialect `json` from hiding Python's."""
    return f"{name.lower().replace('-', '_')}_dialect"


def suffix_for(name: str) -> str:
    return f".{name.lower()}"


def create(name: str, folder: Path) -> list[Path]:
    """Make the folder and fill it, or leave nothing behind. Gives the files."""
    words = {"name": name, "module": module_for(name), "suffix": suffix_for(name)}
    folder.mkdir()
    try:
        return [_write(source, folder, words) for source in sorted(_TEMPLATE.rglob("*.tmpl"))]
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise


def _write(source: Path, folder: Path, words: dict[str, str]) -> Path:
    parts = source.relative_to(_TEMPLATE).with_suffix("").parts
    target = folder.joinpath(*(Template(_RENAMED.get(p, p)).substitute(words) for p in parts))
    target.parent.mkdir(parents=True, exist_ok=True)
    text = Template(source.read_text(encoding="utf-8")).substitute(words)
    target.write_text(text, encoding="utf-8")
    return target
