"""The language server follows fields, methods and types."""

import pytest
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio(loop_scope="session")

CLASSES = """\
class Shape(object):
    size: int = 1
    def area(self: "Shape") -> int:
        return self.size
class Square(Shape):
    peer: Shape = None
    def area(self: "Square") -> int:
        return self.size * self.size
class Shoe(object):
    size: int = 42
square: Square = None
square = Square()
print(square.area() + square.peer.size + Shoe().size)
"""

RECORDS = """\
let type list = {head: int, tail: list}
    var head := list{head = 1, tail = nil}
in printi(head.tail.head) end
"""


@pytest.fixture
def at(editor):
    def open_at(marked, text=CLASSES, written=None):
        assert text.count(written or marked.replace("‸", "")) == 1
        suffix = ".choco" if text is CLASSES else ".tig"
        return editor.open(text.replace(written or marked.replace("‸", ""), marked), suffix)

    return open_at


@pytest.mark.parametrize(
    ("cursor", "text", "declared"),
    [
        ("peer.‸size", CLASSES, (2, "size")),
        ("Shoe().‸size", CLASSES, (10, "size")),
        ("square.‸area", CLASSES, (7, "area")),
        ("peer: ‸Shape", CLASSES, (1, "Shape")),
        ("= ‸Square()", CLASSES, (5, "Square")),
        ("tail.‸head", RECORDS, (1, "head")),
        ("printi(‸head", RECORDS, (2, "head")),
        ("{‸head = 1", RECORDS, (1, "head")),
        (":= ‸list", RECORDS, (1, "list")),
    ],
)
async def test_definition(at, cursor, text, declared):
    assert await at(cursor, text).definition() == declared


async def test_hover_names_the_owner(at):
    declaration, role = await at("peer.‸size").hover()
    assert (declaration, role.startswith("field of `Shape`")) == ("size: int", True)


async def test_a_field_is_renamed_apart_from_its_namesakes(at):
    expected = CLASSES.replace("size", "n").replace("n: int = 42", "size: int = 42")
    assert await at("peer.‸size").renamed("n") == expected.replace("Shoe().n", "Shoe().size")
    expected = RECORDS.replace("{head", "{first").replace(".head", ".first")
    assert await at("tail.‸head", RECORDS).renamed("first") == expected


async def test_a_method_is_renamed_with_its_overriders(at):
    assert await at("square.‸area").renamed("extent") == CLASSES.replace("area", "extent")


async def test_a_class_is_renamed_inside_quotes_too(at):
    assert await at("peer: ‸Shape").renamed("Form") == CLASSES.replace("Shape", "Form")


async def test_a_field_cannot_take_the_name_of_an_inherited_one(at):
    with pytest.raises(JsonRpcException, match="size"):
        await at("square.‸peer").renamed("size")


@pytest.mark.parametrize(
    ("typed", "text", "written", "offered"),
    [
        ("square.‸", CLASSES, "square = Square()", {"size", "peer", "area"}),
        ("square.peer.s‸", CLASSES, "square = Square()", {"size", "area"}),
        ("head.tail.‸", RECORDS, "head.tail.head", {"head", "tail"}),
    ],
)
async def test_after_a_point_come_the_members(at, typed, text, written, offered):
    assert set(await at(typed, text, written).completions()) - {"__init__"} == offered
