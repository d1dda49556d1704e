"""A TextMate grammar in JSON, as VS Code reads it."""

from __future__ import annotations

import json
import re
from typing import Any

from .rules import (
    Highlighting,
    Name,
    Number,
    Region,
    Rule,
    Symbols,
    Words,
    language_id,
    rules,
    word_edges,
)

_SCOPES = {
    "comment": "comment",
    "string": "string.quoted",
    "number": "constant.numeric",
    "keyword": "keyword.control",
    "type": "storage.type",
    "constant": "constant.language",
    "builtin": "support.function",
    "operator": "keyword.operator",
    "punctuation": "punctuation",
    "name": "variable.other",
}

_WORD_CHARACTER = r"[\p{L}\p{M}\p{N}_]"


def grammar(data: Highlighting) -> str:
    language = language_id(data["name"])
    patterns: list[dict[str, Any]] = []
    repository = {}
    for rule in rules(data):
        pattern = {"name": f"{_SCOPES[rule.style]}.{language}", **_pattern(rule)}
        if isinstance(rule, Region) and rule.nests:
            key = f"nested-{len(patterns)}"
            repository[key] = pattern | {"patterns": [{"include": f"#{key}"}]}
            pattern = {"include": f"#{key}"}
        patterns.append(pattern)
    whole = {
        "name": data["name"],
        "scopeName": f"source.{language}",
        "fileTypes": [suffix.removeprefix(".") for suffix in data["suffixes"]],
        "patterns": patterns,
    } | ({"repository": repository} if repository else {})
    return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"


def _pattern(rule: Rule) -> dict[str, Any]:
    match rule:
        case Region():
            ends = [_mark(rule.close, rule)] if rule.close else []
            ends += [] if rule.multiline else ["$"]
            inner = {"patterns": [{"match": r"\\."}]} if rule.escapes else {}
            return {"begin": _mark(rule.open, rule), "end": "|".join(ends), **inner}
        case Words():
            case = "i" if rule.ignore_case else ""
            return {"match": f"(?{case}:{_any_of(rule.spellings)})(?!{_WORD_CHARACTER})"}
        case Symbols():
            return {"match": _any_of(rule.spellings)}
        case Number():
            return {"match": r"(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"}
        case Name():
            return {"match": f"{_WORD_CHARACTER}+"}


def _mark(mark: str, region: Region) -> str:
    begins, ends = word_edges(mark)
    if not (begins or ends):
        return re.escape(mark)
    before, after = f"(?<!{_WORD_CHARACTER})" * begins, f"(?!{_WORD_CHARACTER})" * ends
    return f"{before}(?{'i' * region.ignore_case}:{re.escape(mark)}){after}"


def _any_of(spellings: list[str]) -> str:
    return "|".join(map(re.escape, spellings))
