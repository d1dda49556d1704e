import codecs

import pytest
import tomli

from quadsmith_conformance.case_files.cases import CaseFileError
from quadsmith_conformance.case_files.updating import update_file

BEFORE = """# Año 1.
dialect  =  'stat'

[[case]]
name = "wrong"   # Stays.
stdout = "old"  # Stays too.
error = "syntax"
line = 3
program = 'p'

[[case]]
name = "empty"
program = 'p'

# About the last.
[[case]]
name = "right"
program = 'p'"""

AFTER = """# Año 1.
dialect  =  'stat'

[[case]]
name = "wrong"   # Stays.
stdout = '''
new
'''  # Stays too.
program = 'p'

[[case]]
name = "empty"
program = 'p'
error = "bad-input"
line = 1

# About the last.
[[case]]
name = "right"
program = 'p'"""

CHANGES = {
    "wrong": {"stdout": "new\n", "error": None, "line": None},
    "empty": {"error": "bad-input", "line": 1},
}


@pytest.mark.parametrize(
    ("mark", "encoding", "line_end"),
    [
        (b"", "utf-8", "\n"),
        (codecs.BOM_UTF8, "utf-8", "\r\n"),
        (codecs.BOM_UTF16_LE, "utf-16-le", "\r\n"),
        (b"", "cp1252", "\r"),
    ],
)
def test_only_the_results_change(tmp_path, mark, encoding, line_end):
    path = tmp_path / "cases.toml"
    path.write_bytes(mark + BEFORE.replace("\n", line_end).encode(encoding))
    path.chmod(0o640)
    update_file(path, CHANGES)
    assert path.read_bytes() == mark + AFTER.replace("\n", line_end).encode(encoding)
    assert (path.stat().st_mode & 0o777, list(tmp_path.iterdir())) == (0o640, [path])


@pytest.mark.parametrize("output", ["'''\n", "it's'", "\n\nx\n", "a\x1b\0b\r\n", "\\n\t日本\n"])
@pytest.mark.parametrize(
    "text",
    [
        BEFORE,
        "case = [{ name = 'right', program = 'p' }]",
        "[[case]]\nname = 'right'\nlimits.max_steps = 1",
        "[[case]]\nname = 'right'\n[case.limits]\nmax_steps = 1\n",
    ],
)
def test_any_output_reads_back_from_any_layout(tmp_path, text, output):
    path = tmp_path / "cases.toml"
    path.write_text(text, "utf-8")
    update_file(path, {"right": {"stdout": output}})
    expected = tomli.loads(text)
    expected["case"][-1]["stdout"] = output
    assert tomli.loads(path.read_text("utf-8")) == expected


def test_link_stays_a_link(tmp_path):
    (tmp_path / "real.toml").write_text(BEFORE, "utf-8")
    (tmp_path / "link.toml").symlink_to("real.toml")
    update_file(tmp_path / "link.toml", CHANGES)
    assert (tmp_path / "real.toml").read_text("utf-8") == AFTER


def test_file_that_has_gone_is_an_error(tmp_path):
    with pytest.raises(CaseFileError, match="cannot be updated"):
        update_file(tmp_path / "gone.toml", CHANGES)
