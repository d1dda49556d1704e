"""The libraries as a plugin takes them, what they import, and how text is cut up."""

import importlib
import random
import re
import subprocess
import sys

import pytest
import regex

import quadsmith
from quadsmith.plugin import Builtin
from quadsmith.prepared.prepared_dialect import language_of
from quadsmith.record import replaced
from quadsmith_dialects import libraries
from quadsmith_dialects.libraries import strings, text_mining
from quadsmith_dialects.libraries._words import languages as _languages
from quadsmith_dialects.libraries._words import segments as _segments

NAMES = [
    "aggregates", "arrays", "mathematics", "plots", "sources", "statistics", "strings", "tensors",
    "text_mining",
]  # fmt: skip
NUMERIC = [name for name in NAMES if name not in ("strings", "text_mining")]


def module_of(name):
    return importlib.import_module(f"{libraries.__name__}.{name}")


def with_libraries(dialect, names):
    functions = [f for name in names for f in getattr(module_of(name), name.upper())]
    return replaced(quadsmith.load_dialect(dialect), library=functions)


@pytest.mark.parametrize("name", NAMES)
def test_a_library_exports_just_its_described_built_ins_and_its_list(name):
    module = module_of(name)
    found = {key: value for key, value in vars(module).items() if isinstance(value, Builtin)}
    assert set(module.__all__) == {*found, name.upper()}
    assert all(function.summary.endswith(".") for function in found.values())


@pytest.mark.parametrize("name", ["stat", "tensor", "text", "giga", "maurco"])
def test_any_dialect_takes_the_libraries(name):
    has_text = any(type_.storage is str for type_ in quadsmith.load_dialect(name).types)
    language = language_of(with_libraries(name, NAMES if has_text else NUMERIC))
    language.verify()
    assert language.library.named("linreg")


def test_text_mining_where_no_element_is_ever_unset():
    source = """Program P; var string[9] all; var string[2] best; var int[2] times;
    main() {
      all = words("the cat, the dog and the cat");
      removeStopwords(all, "english");
      best = top(all, 2);
      times = counts(all, best);
      print(best, times);
    }"""
    program = quadsmith.compile(source, with_libraries("stat", ["text_mining"]))
    assert program.run().output == "[cat dog] [2 1]\n"


def run_with_unset_elements(statement):
    source = f"""kotoba p; declare number x[4], number y[4], number none[4];
    begin {{ set x[0] = 1; set x[1] = 2; set x[3] = 3; set y[0] = 5; set y[1] = 3; set y[3] = 1;
    {statement} }} end"""
    dialect = with_libraries("text", NUMERIC)
    return quadsmith.compile(source, dialect).run().output.split()


def test_statistics_skip_unset_elements():
    calls = "call x.variance(), call x.corr(y), call x.quantile(1), call none.sum()"
    assert run_with_unset_elements(f"kprint({calls});") == ["1.0", "-1.0", "3.0", "0.0"]


@pytest.mark.parametrize(
    "statement",
    ["set y[2] = 0; call x.cov(y);", "call x.sort();", "call x.norm();", "call none.min();"],
)
def test_an_unset_element_that_cannot_be_skipped_is_an_error(statement):
    with pytest.raises(quadsmith.RunError) as error:
        run_with_unset_elements(statement)
    assert error.value.diagnostics[0].code == "unset-variable"


def test_heavy_packages_wait_for_their_first_use():
    script = """if True:
    import sys, quadsmith
    quadsmith.load_dialect("tensor"), quadsmith.load_dialect("text")
    source = "Program P; var float[999] a; main() { print(sum(a), median(a), sMode(a)); plot(a); }"
    quadsmith.compile(source, "stat").run(engine="interp")
    print(*{"numpy", "Stemmer"} & sys.modules.keys())
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""


def test_the_fast_way_to_words_agrees_with_their_pattern(monkeypatch):
    monkeypatch.setattr(_segments, "_BLOCK_BYTES", 5)
    chance = random.Random(1)
    for _ in range(2000):
        text = "".join(chance.choices("ab1é\u0301''’\u200c  \n\xa0_-—.हि好½", k=20))
        assert _segments.find_words(text) == regex.findall(_segments._WORD, text)


def test_word_count_is_the_same_for_ascii_and_other_text():
    text = "a".join(map(chr, range(128)))
    assert strings.word_count(text) + 1 == strings.word_count(text + " é")


@pytest.mark.parametrize(
    "sentences",
    [
        ["one.", "two?!", "three…", "four"],
        ["See e.g. Mr. Li.", "(It works.)", "Fine"],
        ["Open a.txt at 3.5 km.", "नमस्ते।", "「好。」", "是！"],
        ["Nolan et al. met at 5 p.m. in the U.S. office.", "It took 20 ms.", "We left."],
        ["J. R. Smith wrote it.[1]", "It sold.²", "See Fig. 3 and No. 5.", "Ms. Li did."],
        ["She joined the U.S. Army in the U.S.", "Then came plan B.", "It failed.", "No.", "Yes."],
        ["Add salt, oil, etc. and stir.", '"Why?" he asked.', "Go to St. Paul."],
        [],
    ],
)
def test_sentences(sentences):
    assert text_mining.sentences(" " + "\n".join(sentences)) == sentences


@pytest.mark.parametrize("language", _languages.stop_word_languages())
def test_each_listed_language_has_its_stop_words(language):
    common = ["的", "og", "de", "the", "und", "di", "그", "и", "och", "ve"]
    assert not all(_languages.content_of(word, language) for word in common)
    assert _languages.content_of("computer", language) == "computer"
    listed = _languages.stop_words(language)
    assert {_languages.folded(word, language) for word in listed} == listed


def mined(text, *statements):
    """The words of the text in `r`, as the statements leave them."""
    source = f"""kotoba p; declare sentence t, word r[50], number i;
    begin {{ call t.readAll(); set r = call t.words(); {" ".join(statements)} set i = 0;
    while (i < call r.count()) {{ kprint(r[i]); set i = i + 1; }} }} end"""
    return quadsmith.compile(source, "text").run(text).output.replace('"', "").split()


def test_words_that_look_alike_are_one():
    text = "Ann’s Ann's co\xadop coop Annʼs co\u2060op"
    assert mined(text, "set r = call r.unique();") == ["Ann’s", "coop"]
    assert mined(f"a a {text}", "set r = call r.top(2);") == ["Ann’s", "coop"]
    assert text_mining.similarity("Ann's co\xadop", "Ann’s coop") == 1
    assert text_mining.contains("Ann’s co\xadop", "n's coop")
    assert strings.word_count("co\xadop") == 1


@pytest.mark.parametrize(
    ("language", "text", "kept"),
    [
        ("french", "l'arbre d’un arbre qu'il L'Été aujourd'hui", "arbre arbre aujourd'hui"),
        ("italian", "dell'anno un'ora c'è", "anno ora"),
        ("english", "we're O'Neil's d'Artagnan", "O'Neil's d'Artagnan"),
        ("turkish", "için İçin İÇİN NASIL KİTAP", "KİTAP"),
    ],
)
def test_stop_words_in_the_ways_of_each_language(language, text, kept):
    assert mined(text, f'call r.removeStopwords("{language}");') == kept.split()


def test_stems():
    assert text_mining.stem("KİTAPLAR kitaplar KAPILAR kapılar", "turkish") == (
        "kitap kitap kapı kapı"
    )
    assert text_mining.stem("university", "english") == "universiti"
    assert text_mining.lower("İzmir") == "izmir"


def test_without_a_stemmer_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "Stemmer", None)
    with pytest.raises(quadsmith.RunError, match="pip install"):
        mined("a", 'kprint(call t.stem("finnish"));')


def histogram(values, bins):
    """For each line: the two edges and the count."""
    reads = f"while (i < {len(values)}) {{ read(a[i]); i = i + 1; }}"
    variables = f"var float[{len(values)}] a; var int i;"
    source = f"Program P; {variables} main() {{ {reads} histogram(a, {bins}); }}"
    output = quadsmith.compile(source, "stat").run(" ".join(map(repr, values))).output
    rows = re.findall(r"\[ *(\S+), +(\S+)[])] \S+ (\d+)", output)
    return [(float(low), float(high), int(count)) for low, high, count in rows]


def test_a_histogram_counts_as_its_edges_say():
    assert [row[2] for row in histogram([n / 10 for n in range(11)], 10)] == [1] * 9 + [2]
    chance = random.Random(1)
    for _ in range(60):
        scale, shift = 10.0 ** chance.choice([-9, -2, 0, 3, 20]), chance.choice([0, -5, 1000])
        values = [
            (round(chance.random(), chance.choice([1, 5])) + shift) * scale for _ in range(30)
        ]
        rows = histogram(values, chance.randint(1, 12))
        top = rows[-1][1]
        assert sum(count for _, _, count in rows) == len(values)
        for low, high, count in rows:
            assert count == sum(low <= value < high or value == high == top for value in values)
