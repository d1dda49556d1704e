"""A table gives the same numbers however it was saved, or an error that says where and why."""

import pytest

import quadsmith

SHOW = 'print(rows(), column("hours"), column("score"), countMissing(column("score")));'
SHOWN = "3 [1.5 2 3] [1252 NaN -6.25] 1\n"
PLAIN = "name,hours,score\nAna,1.5,1252\nJosé,2,\nLi,3,-6.25\n"
each_engine = pytest.mark.parametrize("engine", ["interp", "native"])


def run(body, table, engine="interp"):
    source = f"Program P; var float x; var int[4] k; var float[2] line; main() {{ {body} }}"
    try:
        return quadsmith.compile(source, "stat").run(table, engine=engine).output
    except quadsmith.RunError as error:
        first = error.diagnostics[0]
        return "; ".join([first.code, first.message, *first.notes])


SAVED = {
    "plain": PLAIN,
    "tabs": PLAIN.replace(",", "\t"),
    "semicolons": PLAIN.replace(",", ";"),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "thousands": "name;hours;score\nAna;1,5;1.252\nJosé;2;NA\nLi;3;−6,25",
    "quoted thousands": 'name,hours,score\nAna,1.5,"1,252"\nJosé,2,#N/A\nLi,3,-6.25',
    "quoted decimal commas": 'name,hours,score\nAna,"1,5",1252\nJosé,2,\nLi,3,"-6,25"',
    "sep line": "sep=|\n" + PLAIN.replace(",", "|"),
    "line end in a cell": PLAIN.replace("Ana", '"Ana,\n""M"""'),
    "title": "Marks; spring, 2nd term\n\n" + PLAIN,
    "padded title": "Marks,,\nExported:,today,\n,,\n" + PLAIN,
    "empty rows": "\n" + PLAIN.replace("\n", "\n,,\n \n"),
    "header in capitals": PLAIN.replace("hours,score", " HOURS , Score"),
    "index without a name": PLAIN.removeprefix("name"),
    "a short row": PLAIN.replace("2,\n", "2\n"),
    "utf-16": PLAIN.replace("\n", "\r\n").encode("utf-16"),
    "windows-1252": PLAIN.encode("cp1252"),
    "mark and old line ends": PLAIN.replace("\n", "\r").encode("utf-8-sig"),
}


@pytest.mark.parametrize("form", SAVED)
def test_however_it_is_saved(form):
    assert run(SHOW, SAVED[form]) == SHOWN


@pytest.mark.parametrize(
    ("table", "shown"),
    [
        ("price\n1,5\n2\n", "2 [1.5 2]"),
        ("Prices\n\nprice\n1,5\n2,5\n", "2 [1.5 2.5]"),
        ("1,52\n2,55\n", "2 [1 2]"),
        ("7\nNA\n8", "3 [7 NaN 8]"),
        ("country,2019\n", "0 []"),
        ("a,b\n1.234,x\n", "1 [1.234]"),
        ("a\n" + "1\n" * 999 + "2", "1000 [" + "1 " * 999 + "2]"),
    ],
)
def test_small_and_narrow_tables(table, shown):
    assert run("print(rows(), column(0));", table) == shown + "\n"


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Title\n\nhours,score\n1,2\n\n3,absent", "row 6, column `score`: `absent` is no number"),
        ('hours,score\n1,"1,234"', "row 2, column `score`: `1,234` can be read in two ways"),
        ("hours;score\n1;1.234", "`1.234` can be read in two ways"),
        ("hours;score\n1;1,5\n2;2.5", "row 3, column `score`: `2.5` has a decimal point"),
        ("hours,score\n1,1_000", "`1_000` is no number"),
        ("hours,score\n1,1e999", "too large"),
        ("hours,score\n1,2\n2,3\n3,4,5", "row 4 has 3 cells, not 2"),
        ("hours,score\n1,2\n2,3\nSource: us", "row 4 has one cell"),
        ("n,hours,score\na,1,2\nb,2,3\nTotal,3,5", "row 4, column `hours`: this is the total"),
        ('hours,score\n1,2\n3,"4\n5,6', "row 3: a quote is not closed"),
        ("hours,scores\n1,2", "no column `score`; did you mean `scores`?; its columns are `hours`"),
        ("hours,SCORE,Score\n1,2,3", "2 columns named `score`"),
        ("1,2\n3,4", "it has no header"),
    ],
)
def test_what_is_unclear_is_refused(table, words):
    assert (said := run(SHOW, table)).startswith("bad-input") and words in said


@each_engine
@pytest.mark.parametrize(
    ("call", "shown"),
    [
        ("linreg(X, Y)", "[2 5]"),
        ("round(corr(X, Y), 9), cov(X, Y)", "1 20"),
        ("sum(Y), prod(X), min(Y), max(Y), avg(Y), median(Y), sMode(Y)", "63 30 7 27 15.75 14.5 7"),
        ("quantile(X, 0.5), round(variance(X), 3), round(stdev(X), 3)", "2.5 2.917 1.708"),
        ("sort(Y), cumsum(Y)", "[7 12 17 27 NaN] [7 NaN 24 36 63]"),
        (
            "round(zscore(X), 1), countMissing(ln(X)), countMissing(sqrt(X))",
            "[-1 -0.4 0.1 NaN 1.3] 1 1",
        ),
        ('cell(1, "x"), cell(4, 1)', "2 27"),
    ],
)
def test_statistics_skip_what_is_missing(call, shown, engine):
    call = call.replace("X", 'column("x")').replace("Y", "column(1)")
    assert run(f"print({call});", "x,y\n1,7\n2,\n3,17\nNA,12\n5,27", engine) == shown + "\n"


@each_engine
def test_a_column_goes_where_an_array_does(engine):
    body = """line = linreg(column(0), column(0)); print(line);
        for (x in column(1)) { print(isMissing(x), isMissing(0.0 / 0.0)); }
        k = [4, 2, 0, 0]; print(avg(first(k, 2)), first(line, 1), first(k, 0));"""
    assert run(body, "1,5\n2,", engine) == "[0 1]\nfalse false\ntrue false\n3 [0] []\n"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("first(k, 5)", "index-out-of-range"),
        ("cell(3, 0)", "index-out-of-range"),
        ("column(3)", "the columns are 0 to 2"),
        ("corr(column(1), k)", "the same length, but have 3 and 4"),
        ("avg(first(k, 0))", "no element"),
    ],
)
def test_wrong_use(call, words):
    assert words in run(f"print({call});", PLAIN)


def test_a_program_may_have_the_names_itself():
    source = "Program P; var int rows; func first(): int { return 4; } main() { print(first()); }"
    assert quadsmith.compile(source, "stat").run().output == "4\n"
