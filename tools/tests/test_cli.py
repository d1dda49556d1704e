import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

from quadsmith_tools.cli import COMMANDS, main, parser_for

DOCS = Path(__file__).parents[2] / "docs"


def test_the_version_is_that_of_the_distribution(tk):
    assert tk("--version").stdout == f"tk (Quadsmith) {metadata.version('quadsmith')}\n"


def test_the_help_and_the_manual_list_every_command(tk):
    shown, page = tk("--help").stdout, (DOCS / "command-line.md").read_text(encoding="utf-8")
    for command, job in COMMANDS.items():
        assert f"{command} {job}" in " ".join(shown.split())
        assert f"[`tk {command}`]" in page


def test_no_command_is_wrong_use(tk):
    done = tk()
    assert (done.returncode, done.stdout, done.stderr) == (2, "", tk("--help").stdout)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_explained(command):
    parser = parser_for(command)
    manual = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    assert parser.description
    for action in parser._actions:
        assert action.help
        # A compiler's conventions are listed once, by their keys in an assignment.
        names = [*action.option_strings, f"`{action.dest} = "]
        assert not action.option_strings or any(name in manual for name in names)


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["rnu"], "did you mean `run`?"),
        (["playgrund"], "did you mean `playground`?"),
        (["--versoin"], "did you mean `--version`?"),
        (["zzz"], "see `tk --help`"),
        ([__file__], f"type `tk run {__file__}`"),
        (["dialects", "txet"], "did you mean `text`?"),
    ],
)
def test_a_slip_gets_advice(capsys, arguments, advice):
    assert main(arguments) == 2
    assert capsys.readouterr().err.endswith(f"{advice}\n")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a shell and /dev/full")
@pytest.mark.parametrize(
    ("command", "status", "lines"),
    [
        ("run a.bs >&-", 2, 1),
        ("quads a.bs >&-", 2, 1),
        ("run a.bs >/dev/full", 2, 1),
        ("--version >/dev/full", 2, 1),
        ("check a.bs >&- <&-", 0, 0),
        ("run missing.bs 2>&-", 2, 0),
    ],
)
def test_a_stream_that_is_closed_or_full(tmp_path, command, status, lines):
    (tmp_path / "a.bs").write_text("Program P; main() { print(1); }")
    shell = ["sh", "-c", f'"$0" -m quadsmith_tools {command}', sys.executable]
    done = subprocess.run(shell, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (status, "", lines)
