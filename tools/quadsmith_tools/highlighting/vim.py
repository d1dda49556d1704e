"""A syntax file for Vim and Neovim."""

from __future__ import annotations

import re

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

_GROUPS = {
    "comment": "Comment",
    "string": "String",
    "number": "Number",
    "keyword": "Keyword",
    "type": "Type",
    "constant": "Boolean",
    "builtin": "Function",
    "operator": "Operator",
    "punctuation": "Delimiter",
}

_FILE = """\
scriptencoding utf-8
" The syntax of `{name}`, written by `tk highlight`. Save it as syntax/{filetype}.vim.
{detection}
if exists("b:current_syntax")
  finish
endif

syntax case match
syntax iskeyword @,48-57,_,192-214,216-246,248-255
" Only the start of the file tells whether a quote opens or closes.
syntax sync fromstart

{items}

{links}

let b:current_syntax = "{filetype}"
"""

_DETECTION = """\
" This line in your vimrc turns it on:
"   autocmd BufRead,BufNewFile {files} set filetype={filetype}
"""


def grammar(data: Highlighting) -> str:
    filetype = language_id(data["name"])
    files = ",".join(f"*{suffix}" for suffix in data["suffixes"])
    # In Vim the last item that matches counts.
    items = [_item(rule, f"{filetype}_{rule.style}") for rule in reversed(list(rules(data)))]
    links = [f"highlight default link {filetype}_{style} {to}" for style, to in _GROUPS.items()]
    return _FILE.format(
        name=data["name"],
        filetype=filetype,
        detection=_DETECTION.format(files=files, filetype=filetype) if files else "",
        items="\n".join(items),
        links="\n".join(links),
    )


def _item(rule: Rule, group: str) -> str:
    match rule:
        case Region():
            ends = [_mark(rule.close, rule)] if rule.close else []
            ends += [] if rule.multiline else ["$"]
            parts = [f"matchgroup={group}", f"start=/{_mark(rule.open, rule)}/"]
            parts += [r"skip=/\\./"] if rule.escapes else []
            parts += [f"end=/{end}/" for end in ends]
            if not rule.nests:
                return f"syntax region {group} {' '.join(parts)}"
            inner = f"{group}_{rule.open.encode().hex()}"
            region = f"{' '.join(parts)} contains={inner}"
            return (
                f"syntax region {inner} {region} contained transparent\n"
                f"syntax region {group} {region}"
            )
        case Words():
            # `syntax keyword` would take words such as `contains` and `fold` for its own options.
            case = r"\c" if rule.ignore_case else ""
            return rf"syntax match {group} /{case}{_any_of(rule.spellings)}\k\@!/"
        case Symbols():
            return f"syntax match {group} /{_any_of(rule.spellings)}/"
        case Number():
            return rf"syntax match {group} /\v%(\d+%(\.\d+)?|\.\d+)%([eE][-+]?\d+)?/"
        case Name():
            return rf"syntax match {group} /\k\+/"


def _mark(mark: str, region: Region) -> str:
    begins, ends = word_edges(mark)
    case = r"\c" * (region.ignore_case and (begins or ends))
    return case + r"\<" * begins + _any_of([mark]) + r"\k\@!" * ends


def _any_of(spellings: list[str]) -> str:
    escaped = [re.sub(r"[\\/.*~^$\[]", r"\\\g<0>", spelling) for spelling in spellings]
    return r"\%(" + r"\|".join(escaped) + r"\)" if escaped[1:] else escaped[0]
