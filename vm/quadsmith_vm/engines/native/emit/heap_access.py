"""LLVM instructions that reach into the heap: headers, allocation, roots and text.

`state/heap/arena.py` has the layout. The usual case of an allocation is inline: it moves a pointer
and compares it with the end of the present gap.
"""

from __future__ import annotations

from collections.abc import Callable

from ....ir.addresses import Kind
from ....limits import MAX_ELEMENTS
from ....state.faults import Reason
from ....state.heap.arena import BUDGET, END, END_OF_SINGLES, LAST_NARROW, NARROW_TEXT, NEXT
from .body import Body
from .code import ANY_EFFECTS


def word(body: Body, place: str, offset: int = 0) -> str:
    """A pointer to a word of an object."""
    heap = body.module.declare("heap", "@heap = external global [0 x i64]")
    pointer = body.let(f"getelementptr inbounds nuw i64, ptr {heap}, i64 {place}")
    return body.cell(Kind.INT, pointer, str(offset)) if offset else pointer


def type_number(body: Body, place: str) -> str:
    return body.load(Kind.INT32, word(body, place), "header")


def length(body: Body, place: str) -> str:
    """That of nil is 0."""
    half = body.load(Kind.INT32, body.cell(Kind.INT32, word(body, place), "1"), "header")
    return body.let(f"zext nneg i32 {half} to i64")


def spill_roots(body: Body) -> str:
    """Put the live references where the collector looks, and give the end of them."""
    roots = body.flow.roots[body.number]
    for slot, root in enumerate(roots):
        body.store(root.kind, body.cell(root.kind, body.roots, str(slot)), body[root], "roots")
    return body.cell(Kind.INT, body.roots, str(len(roots)))


def _state(body: Body, cell: int) -> str:
    state = body.module.declare("heap.state", "@heap.state = external global [0 x i64]")
    return f"getelementptr (i64, ptr {state}, i64 {cell})"


def _refill(body: Body, size: str) -> str:
    place = body.call("refill", size, spill_roots(body), body.depth, effects=ANY_EFFECTS)
    body.fail_if(body.let(f"icmp eq i64 {place}, 0"))
    return place


def new_object(
    body: Body,
    number: str,
    size: str,
    count: str = "0",
    refill: Callable[[Body, str], str] = _refill,
) -> str:
    """An object of so many words, with its header. `refill` serves if the gap is too small."""
    outcome, slowly, done = body.slot("i64"), body.label(), body.label()
    place = body.load(Kind.INT, _state(body, NEXT), "gap")
    after = body.let(f"add nuw nsw i64 {place}, {size}")
    end = body.load(Kind.INT, _state(body, END), "gap")
    body.branch(body.let(f"icmp ugt i64 {after}, {end}"), slowly, unlikely=True)
    body.store(Kind.INT, _state(body, NEXT), after, "gap")
    body.add(f"store i64 {place}, ptr {outcome}\nbr label %{done}\n{slowly}:")
    body.add(f"store i64 {refill(body, size)}, ptr {outcome}")
    body.begin(done)
    place = body.let(f"load i64, ptr {outcome}")
    body.add(f"call void @llvm.assume(i1 {body.let(f'icmp ne i64 {place}, 0')})")
    header = word(body, place)
    body.store(Kind.INT32, header, number, "header")
    if count != "0":
        half = body.narrowed(Kind.INT32, count)
        body.store(Kind.INT32, body.cell(Kind.INT32, header, "1"), half, "header")
    return place


def array_words(body: Body, count: str, element_bytes: str) -> str:
    body.fail_if(body.let(f"icmp ugt i64 {count}, {MAX_ELEMENTS}"), Reason.BAD_LENGTH, count)
    size = body.let(f"add i64 {body.let(f'mul i64 {count}, {element_bytes}')}, 15")
    return body.let(f"lshr i64 {size}, 3")


def collect_if_due(body: Body) -> None:
    budget = body.load(Kind.INT, _state(body, BUDGET), "gap")
    with body.rarely(body.let(f"icmp sle i64 {budget}, 0")):
        _refill(body, "0")


def is_narrow(body: Body, text: str) -> str:
    return body.let(f"icmp eq i32 {type_number(body, text)}, {NARROW_TEXT}")


def character(body: Body, text: str, offset: str) -> str:
    """A code point, in 64 bits."""
    outcome, wide, done, cells = body.slot("i32"), body.label(), body.label(), word(body, text, 1)
    body.branch(body.let(f"xor i1 {is_narrow(body, text)}, true"), wide, unlikely=True)
    byte = body.let(
        f"load i8, ptr {body.cell(Kind.BOOL, cells, offset)}, {body.module.tag('text')}"
    )
    body.add(f"store i32 {body.let(f'zext i8 {byte} to i32')}, ptr {outcome}")
    body.add(f"br label %{done}\n{wide}:")
    code = body.load(Kind.CHAR, body.cell(Kind.CHAR, cells, offset), "text")
    body.add(f"store i32 {code}, ptr {outcome}")
    body.begin(done)
    return body.let(f"zext i32 {body.let(f'load i32, ptr {outcome}')} to i64")


def single(body: Body, code: str) -> str:
    """The text of one character."""
    outcome = body.slot("i64")
    place = body.let(f"or disjoint i64 {body.let(f'shl nuw nsw i64 {code}, 1')}, 1")
    body.add(f"store i64 {place}, ptr {outcome}")
    with body.rarely(body.let(f"icmp ugt i64 {code}, {LAST_NARROW}")):
        # No load can have seen the words that this fills in, so it counts as changing nothing.
        body.add(f"store i64 {body.call('arena.single', code)}, ptr {outcome}")
    return body.let(f"load i64, ptr {outcome}")


def compared_text(body: Body, a: str, b: str, only_equality: bool) -> str:
    """As `strcmp`. Each text of up to one character exists once, so its place stands for it."""
    outcome = body.slot("i64")
    body.add(f"store i64 {body.let(f'sub i64 {a}, {b}')}, ptr {outcome}")
    deciding = body.let(
        f"call i64 @llvm.{'umin' if only_equality else 'umax'}.i64(i64 {a}, i64 {b})"
    )
    with body.only_if(body.let(f"icmp uge i64 {deciding}, {END_OF_SINGLES}")):
        order = body.call("arena.compare_text", a, b, effects="memory(read)")
        body.add(f"store i64 {order}, ptr {outcome}")
    return body.let(f"load i64, ptr {outcome}")
