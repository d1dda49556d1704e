"""Vim and VS Code's engine must colour each character as the dialect's own scanner reads it."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from quadsmith.prepared.prepared_dialect import language_of

HERE = Path(__file__).parent

# For each kind of lexeme or list of words: Vim's group, and TextMate's scope.
LOOKS = {
    "comment": ("Comment", "comment"),
    "string": ("String", "string.quoted"),
    "number": ("Number", "constant.numeric"),
    "keywords": ("Keyword", "keyword.control"),
    "types": ("Type", "storage.type"),
    "constants": ("Boolean", "constant.language"),
    "builtins": ("Function", "support.function"),
    "operators": ("Operator", "keyword.operator"),
    "punctuation": ("Delimiter", "punctuation"),
    "name": ("", "variable.other"),
}
WORD_LISTS = ["keywords", "types", "constants", "builtins"]
LISTS = [*WORD_LISTS, "operators", "punctuation"]


def sample(dialect, examples):
    """The examples, every word and symbol, and what only looks like one."""
    data = language_of(dialect).lexicon.highlighting()
    lines = [file.read_text(encoding="utf-8") for file in examples]
    lines += [" ".join(data[key]) for key in LISTS]
    for word in (word for key in WORD_LISTS for word in data[key] if word.isalpha()):
        lines.append(f"x{word} {word}2 {word.upper()} ({word})")
    word = data["keywords"][0]
    letters = "ascii" if dialect.name == "chocopy" else "é😀"
    for comment in data["comments"]:
        start, end = comment["open"], comment["close"]
        lines.append(f'{start} é😀 "{word}\n{word} {end} {word}' if end else f'{start} "{word}')
        if data["strings"]:
            lines.append(f'"{start} {letters} {word}" {word}')
        if "nests" in comment:
            lines.append(f"{start} {start} {word} {end} {word} {end} {word}")
        if start.isalpha():
            lines.append(f"{start}x x{start} {word} {start.lower()} {word}")
    for string in data["strings"]:
        inside = [r"\"" if string["escapes"] else "\\", *["\n"] * string["multiline"]]
        lines += [f'"{word}{part}" {word}' for part in inside]
    return "\n".join(lines) + "\n"


def compare(dialect, text, lines, column):
    lexicon = language_of(dialect).lexicon
    fold = str.lower if dialect.ignore_case else str
    lists = {fold(word): key for key in LISTS for word in lexicon.highlighting()[key]}
    found = [look for line in lines for look in [*line, None]]
    wrong, seen = [], set()
    for lexeme in lexicon.scan(text):
        kind = lists.get(fold(lexeme.text), lexeme.kind)
        seen.add(kind)
        looks = set(found[lexeme.start : lexeme.end]) - {None}
        if looks != {LOOKS[kind][column]}:
            wrong.append((lexeme.text, kind, looks))
    assert wrong == []
    assert seen >= {"comment", "number", "keywords", "operators", "name"}
    assert ("string" in seen) == (dialect.name != "sysy")


def grammar(tk, argument, format_):
    done = tk("highlight", "--dialect", argument, "--format", format_)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_vim(language, tk, need, tmp_path):
    argument, dialect, examples = language
    syntax, text = grammar(tk, argument, "vim"), sample(dialect, examples)

    # Install it as its own first lines say.
    place = tmp_path / re.search(r"Save it as (\S+)\.\n", syntax)[1]
    place.parent.mkdir()
    place.write_text(syntax, encoding="utf-8")
    detection = re.search(r'"\s+(autocmd .*)', syntax)[1]
    vimrc = f"set encoding=utf-8 runtimepath^=.\nfiletype on\nsyntax on\n{detection}\n"
    (tmp_path / "vimrc").write_text(vimrc, encoding="utf-8")
    file = tmp_path / f"sample{dialect.suffixes[0]}"
    file.write_text(text, encoding="utf-8")

    command = [need("vim"), "-Nnes", "-i", "NONE", "-u", "vimrc", "-S", HERE / "vim_groups.vim"]
    subprocess.run([*command, "+qall", file], cwd=tmp_path, check=True, timeout=120, input=b"")
    compare(dialect, text, json.loads((tmp_path / "groups.json").read_bytes()), 0)


@pytest.fixture(scope="session")
def textmate(need, tmp_path_factory):
    """The command that runs the engine. It is installed apart, unless `npm ci` was run here."""
    folder = HERE
    if not (HERE / "node_modules").is_dir():
        folder = tmp_path_factory.mktemp("textmate")
        for name in ("package.json", "package-lock.json", "textmate_scopes.js"):
            shutil.copy(HERE / name, folder)
        install = [need("npm"), "ci", "--no-audit", "--no-fund"]
        subprocess.run(install, cwd=folder, check=True, timeout=300)
    return [need("node"), folder / "textmate_scopes.js"]


def test_textmate(language, tk, textmate, tmp_path):
    argument, dialect, examples = language
    text, files = sample(dialect, examples), [tmp_path / "grammar.json", tmp_path / "sample"]
    for file, content in zip(files, [grammar(tk, argument, "textmate"), text], strict=True):
        file.write_text(content, encoding="utf-8", newline="\n")
    done = subprocess.run([*textmate, *files], check=True, timeout=120, stdout=subprocess.PIPE)
    suffix = f".quadsmith_{dialect.name}"
    lines = [[scope.removesuffix(suffix) for scope in line] for line in json.loads(done.stdout)]
    compare(dialect, text, lines, 1)


def test_a_misspelt_dialect_gets_a_suggestion(tk):
    done = tk("highlight", "--dialect", "stta", "--format", "vim")
    assert (done.returncode, done.stdout) == (2, "")
    assert "did you mean `stat`?" in done.stderr
