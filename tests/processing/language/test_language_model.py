import pickle
import random
from math import log2
from string import ascii_lowercase

import pytest
import wordfreq
from hypothesis import given
from hypothesis import strategies as st

from processing.errors import DataError
from processing.language.lexicon import Lexicon
from processing.language.model import load_language_model


def offered(model, text, count=5):
    return [word for word, _ in model.completions(text, count)]


@pytest.mark.parametrize("language", ["en", "fr"])
@given(text=st.text(max_size=30) | st.text("el' é.", max_size=12))
def test_no_character_is_ever_forbidden(language, text):
    model = load_language_model(language, Lexicon().learn(text))
    shares = model.next_characters(text)
    assert sum(shares.values()) == pytest.approx(1)
    assert min(shares[c] for c in ascii_lowercase + "0123456789 ") > 1e-4
    assert sum(share for _, share in model.completions(text, 5)) <= 1


def test_completions_stand_in_the_ratio_of_their_frequencies():
    shares = dict(load_language_model("en").completions("A WOR", 5))
    ratio = wordfreq.word_frequency("work", "en") / wordfreq.word_frequency("word", "en")
    assert shares["work"] / shares["word"] == pytest.approx(ratio, rel=0.02)


def test_french_has_accents_and_elisions():
    model = load_language_model("fr")
    assert offered(model, "DÉJ")[0] == "déjà"
    assert offered(model, "L’HÔP")[0] == "l'hôpital"
    assert model.next_characters("j")["'"] > 0.1


def test_a_code_soon_costs_no_more_than_equal_keys():
    model, generator = load_language_model("en"), random.Random(1)
    codes = ["".join(generator.choices(ascii_lowercase, k=6)) for _ in range(40)]
    bits = [-log2(model.next_characters(code[:5])[code[5]]) for code in codes]
    assert sum(bits) / len(bits) < log2(36) + 0.3


def test_a_very_long_code_leaves_the_model_flat():
    shares = load_language_model("en").next_characters("xq7" * 500)
    assert max(shares.values()) < 1.1 * min(shares.values())


def test_a_name_written_once_is_offered():
    model = load_language_model("en", Lexicon().learn("CALL OYELARAN"))
    assert "oyelaran" in offered(model, "ASK O")
    assert offered(model, "PLEASE CALL ")[0] == "oyelaran"
    assert "oyelaran" not in offered(load_language_model("en"), "CALL OYE")


def test_an_unknown_language_is_refused():
    with pytest.raises(DataError, match="en, fr"):
        load_language_model("de")


def test_a_folder_without_a_transformer_is_refused(tmp_path):
    with pytest.raises(DataError, match="holds no transformer"):
        load_language_model("en", transformer=str(tmp_path))


def test_learning_counts_and_leaves_the_old_lexicon_alone():
    old = Lexicon().learn("Go on. Go")
    assert old.learn("go").words == {"go": 3, "on": 1}
    assert old.words == {"go": 2, "on": 1}
    assert old.pairs == {" go": 2, "go on": 1}


def test_phrases_come_by_use_and_then_by_recency():
    lexicon = Lexicon().learn("A B. C D. A B. E F. ALONE. X = 1. " + "LONG " * 20)
    assert lexicon.phrases(9) == ("a b.", "e f.", "c d.")


@given(st.text())
def test_a_lexicon_survives_saving_and_pickling(text):
    lexicon = Lexicon().learn(text)
    assert Lexicon.from_json(lexicon.to_json()) == lexicon == pickle.loads(pickle.dumps(lexicon))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "damaged"),
        ("[]", "damaged"),
        ('{"version": 1}', "damaged"),
        ('{"version": 1, "words": {"a": -1}, "pairs": {}, "sentences": {}}', "damaged"),
        ('{"version": 2}', "newer"),
    ],
)
def test_an_unusable_lexicon_is_refused(text, reason):
    with pytest.raises(DataError, match=reason):
        Lexicon.from_json(text)
