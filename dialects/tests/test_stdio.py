"""The built-ins that read and print as C does. Each engine must give the same result."""

import pytest

import quadsmith
from quadsmith.plugin import Builtin
from quadsmith.record import replaced
from quadsmith_dialects.libraries import stdio

C_LIKE = replaced(
    quadsmith.load_dialect("giga"),
    name="c_like",
    library=[value for value in vars(stdio).values() if isinstance(value, Builtin)],
    exact_output=True,
)


@pytest.fixture(params=["interp", "native"])
def run(request):
    def run(statements, input="", functions="", **options):
        source = f"module p {{ {functions} main {{ {statements} }} }}"
        return quadsmith.compile(source, C_LIKE).run(input, engine=request.param, **options)

    return run


def failure(run, *arguments, **options):
    with pytest.raises(quadsmith.RunError) as raised:
        run(*arguments, **options)
    return raised.value


def test_spaces_at_line_ends_stay(run):
    result = run('put_int(-7); put_byte(32); put_byte(266); put_text("a  ");')
    assert result.output == "-7 \na  "


def test_a_number_leaves_the_byte_after_it(run):
    statements = """int i = 0; while (i < 4) {
        put_int(get_int()); put_byte(44); put_int(peek_byte()); put_byte(44);
        put_int(get_byte()); put_byte(32); i = i + 1; }"""
    result = run(statements, "12x +3\r\n\t-4\n007")
    assert result.output == "12,120,120 3,13,13 -4,10,10 7,-1,-1 "


def test_every_byte_passes_undecoded(run):
    statements = "int c = get_byte(); while (c >= 0) { put_int(c); put_byte(32); c = get_byte(); }"
    data = bytes([0xFF, 0xFE, *range(256)])
    assert run(statements, data).output.split() == [str(byte) for byte in data]


def test_characters_and_lines(run):
    statements = """int i = 0; while (i < 3) { put_text(get_char()); put_byte(124); i = i + 1; }
        while (i < 6) { put_text(get_line()); put_byte(124); i = i + 1; } put_text(get_char());"""
    assert run(statements, "añb c\r\nlast").output == "a|ñ|b| c\n|last||"


def test_floats_are_read_and_printed_as_in_c(run):
    pairs = {
        "3": "0x1.8p+1",
        "-0x1.8p+3": "-0x1.8p+3",
        "0X.8P-1": "0x1p-2",
        "0": "0x0p+0",
        "-0.0": "-0x0p+0",
        ".1": "0x1.999999999999ap-4",
        "1e3": "0x1.f4p+9",
        "0x1.01p0": "0x1.01p+0",
        "5e-324": "0x0.0000000000001p-1022",
        "0x1p9999": "inf",
        "-INF": "-inf",
        "2.": "0x1p+1",
    }
    statements = f"""int i = 0;
        while (i < {len(pairs)}) {{ put_hex_float(get_float()); put_byte(10); i = i + 1; }}"""
    assert run(statements, " ".join(pairs)).output.split() == list(pairs.values())


def test_arrays_have_their_count_in_front(run):
    statements = """int a[4] = [9, 9, 9, 9]; float x[2] = [0.0, 0.0];
        put_ints(get_ints(a) + 1, a); put_hex_floats(get_floats(x), x); put_ints(0, a);"""
    assert run(statements, "2 -1 5\n1 0.5").output == "3: -1 5 9\n1: 0x1p-1\n0:\n"
    assert failure(run, statements, "5 1 2 3 4 5").diagnostics[0].code == "index-out-of-range"


def test_numbers_that_straddle_the_pieces_of_a_long_input(run):
    numbers = [(-1) ** i * i**3 for i in range(20_000)]
    statements = f"""int a[100] = {[0] * 100}; int sum = 0; int i = 0;
        while (i < 10000) {{ if (i / 100 * 100 == i) {{ get_ints(a); }}
            sum = sum + a[i - i / 100 * 100] + get_int(); i = i + 1; }} put_int(sum);"""
    lines = [" ".join(map(str, [100, *numbers[at : at + 200]])) for at in range(0, 20_000, 200)]
    assert run(statements, "\n".join(lines)).output == str(sum(numbers))


@pytest.mark.parametrize(("input", "code"), [("1\n\n  x", "bad-input"), ("1 ", "end-of-input")])
def test_no_number(run, input, code):
    (error,) = failure(run, "get_int(); get_int();", input).diagnostics
    assert error.code == code
    assert any("line 3 of the input" in note for note in error.notes) == (code == "bad-input")


def test_an_array_keeps_its_elements_where_the_input_ends():
    source = "int main() { int a[3] = {7, 7, 7}; putarray(getarray(a), a); }"
    assert quadsmith.compile(source, "sysy").run("3 1 2").output == "3: 1 2 7\n"


def test_exit_ends_the_run_from_inside_a_call(run):
    functions = "func void leave(int n) { if (n == 0) { exit(-2); } leave(n - 1); put_int(n); }"
    result = run('put_text("so far "); leave(3); put_text("never");', functions=functions)
    assert (result.output, result.exit_status) == ("so far ", 254)


def test_the_output_limit_is_exact(run):
    limits = quadsmith.Limits(max_output=70_001)
    error = failure(run, "while (true) { put_int(123); put_byte(32); }", limits=limits)
    assert error.output == ("123 " * 20_000)[:70_001]
