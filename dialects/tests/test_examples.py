"""Every example prints what `expected/DIALECT/NAME.txt` holds. Its input is `NAME.in`."""

from pathlib import Path

import pytest

import quadsmith

EXPECTED = Path(__file__).parent / "expected"
DIALECTS = ["stat", "tensor", "text", "giga", "maurco", "sysy", "chocopy", "tiger"]
EXAMPLES = [(name, path) for name in DIALECTS for path in quadsmith.load_dialect(name).examples]


@pytest.mark.parametrize("engine", ["interp", "native", "auto"])
@pytest.mark.parametrize(("dialect", "path"), EXAMPLES, ids=[path.name for _, path in EXAMPLES])
def test_example_prints_what_is_stored(dialect, path, engine):
    samples = [path.with_suffix(".in"), EXPECTED / dialect / f"{path.stem}.in"]
    given = "".join(sample.read_text(encoding="utf-8") for sample in samples if sample.exists())
    result = quadsmith.compile(path.read_bytes(), dialect).run(input=given, engine=engine)
    assert result.output == (EXPECTED / dialect / f"{path.stem}.txt").read_text(encoding="utf-8")


def test_every_stored_output_has_its_example():
    stored = {(path.parent.name, path.stem) for path in EXPECTED.glob("*/*.txt")}
    assert stored == {(dialect, path.stem) for dialect, path in EXAMPLES}
