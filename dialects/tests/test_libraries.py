"""The libraries as a plugin takes them, what they import, and how text is cut up."""

import importlib
import random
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
    print(*{"numpy", "Stemmer", "bm25s"} & sys.modules.keys())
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
        [],
    ],
)
def test_sentences(sentences):
    assert text_mining.sentences(" " + "\n".join(sentences)) == sentences


@pytest.mark.parametrize("language", _languages._STOP_LISTS)
def test_each_listed_language_has_its_stop_words(language):
    common = ["的", "og", "de", "the", "und", "di", "그", "и", "och", "ve"]
    is_stop_word = _languages.stop_word_test(language)
    assert any(map(is_stop_word, common))
    assert not is_stop_word("computer")
