from pathlib import Path

from quadsmith_vm.ir.opcodes import Op


def opcode_rows():
    for op in Op:
        signatures = " ".join(f"`{signature}`" for signature in sorted(op.signatures))
        yield f"| `{op.symbol}` | {signatures} | {op.meaning} |"


def test_the_table_of_opcodes_is_that_of_the_code():
    page = (Path(__file__).parents[2] / "docs/ir.md").read_text(encoding="utf-8")
    section = page.split("## Opcodes")[1].split("\n## ")[0]
    assert [line for line in section.splitlines() if line.startswith("| `")] == list(opcode_rows())
