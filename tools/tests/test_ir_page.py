from pathlib import Path

from quadsmith_vm.ir.opcodes import Op


def signatures_of(op):
    """Those that hold for every letter are given once, with `x`."""
    shown = set(op.signatures)
    for pattern in sorted({s.replace("f", "x").replace("F", "X") for s in shown}):
        family = {pattern.replace("x", x).replace("X", x.upper()) for x in "ifbtcro"}
        if len(family) > 1 and family <= op.signatures:
            shown = shown - family | {pattern}
    return sorted(shown)


def opcode_rows():
    for op in Op:
        signatures = " ".join(f"`{signature}`" for signature in signatures_of(op))
        yield f"| `{op.symbol}` | {signatures} | {op.meaning} |".replace("`|`", r"`\|`")


def test_the_table_of_opcodes_is_that_of_the_code():
    page = (Path(__file__).parents[2] / "docs/ir.md").read_text(encoding="utf-8")
    section = page.split("## Opcodes")[1].split("\n## ")[0]
    assert [line for line in section.splitlines() if line.startswith("| `")] == list(opcode_rows())
