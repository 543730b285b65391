import pickle
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from processing.errors import DataError
from processing.language.composer import Action, Draft, keyboard, letter_prior, press, wanted_key
from processing.language.layout import load_layout
from processing.language.model import load_language_model
from processing.markers import CLASSIC_MATRIX, Marker, prior_text

WRITING = load_layout("writing")


@pytest.fixture(scope="module")
def model():
    return load_language_model("en")


def after(names, probability=0.99):
    draft = Draft()
    for symbol in names.split():
        draft, _ = press(draft, symbol, probability)
    return draft


def write(goal, model, layout=WRITING, error_rate=0.0, seed=0):
    draft, names, generator = Draft(), [], random.Random(seed)
    while symbol := wanted_key(goal, draft, shown := keyboard(layout, draft, model)):
        assert symbol in shown.prior and len(names) < 500
        names.append(
            generator.choice([*shown.prior]) if generator.random() < error_rate else symbol
        )
        draft, _ = press(draft, names[-1], 0.9)
    return draft, names


@pytest.mark.parametrize(
    ("names", "text"),
    [
        ("H I _ 2", "HI 2"),
        ("H E word:hello", "HELLO "),
        ("H E word:hello <back>", "HE"),
        ("word:hello _ A", "HELLO A"),
        ("word:hello , A", "HELLO, A"),
        ("word:hello , <back>", "HELLO "),
        ("word:hello _ ?", "HELLO ?"),
        ("word:j' A word:j'ai", "J'AI "),
        ("O H phrase:i_am_cold", "OH I AM COLD "),
        ("O H phrase:i_am_cold <back>", "OH"),
        ("<back> <blank:3> say:yes A", "A"),
        ("A <sleep> B <back> <help> <wake> C", "AC"),
    ],
)
def test_the_names_alone_give_the_text(names, text):
    assert after(names).text == text


def test_backspace_deletes_from_a_text_that_no_key_wrote():
    assert press(Draft(text="Hello"), "<back>", 1)[0].text == "Hell"


def test_digits_keep_the_page_and_accents_leave_it():
    assert [after(f"<page:2> {key}").page for key in ("4", "É", "say:no")] == [2, 1, 1]


def test_speaking_says_the_last_sentence():
    assert press(Draft("NO. IT IS 3.5. "), "<speak>", 1)[1] == Action("speak", "It is 3.5.")
    assert press(Draft(), "<speak>", 1)[1] is None
    assert press(Draft("A"), "say:yes", 1)[1] == Action("speak", "Yes")
    assert press(Draft(), "<help>", 1)[1].kind == "help"


def test_a_sleeping_keyboard_shows_an_unlikely_wake_key():
    prior = keyboard(WRITING, after("<sleep>")).prior
    assert prior["<wake>"] == min(prior.values()) <= 0.001
    assert "<sleep>" not in prior
    assert "<wake>" not in keyboard(WRITING, Draft()).prior


@given(st.lists(st.tuples(st.integers(0, 35), st.floats(0, 1)), max_size=8))
def test_every_keyboard_fits_in_a_marker_and_forbids_nothing(model, choices):
    draft = Draft()
    for cell, probability in choices:
        shown = keyboard(WRITING, draft, model, ["a = b", "I am cold", "50% / 2", "50%  / 2"])
        keys = [key for row in shown.rows for key in row]
        read = Marker(0, prior_text(shown.prior)).fields
        assert list(read) == keys == list(shown.labels) and len(keys) == 36
        assert min(read.values()) > 0 and sum(shown.prior.values()) == pytest.approx(1)
        assert pickle.loads(pickle.dumps((shown, draft))) == (shown, draft)
        draft, _ = press(draft, keys[cell], probability)


def test_without_a_model_the_prior_is_flat_and_no_word_is_offered():
    prior = keyboard(WRITING, Draft("TH")).prior
    assert set(prior.values()) == {1 / 36}
    assert not any(key.startswith("word:") for key in prior)


def test_an_offered_word_takes_its_mass_from_the_next_letter(model):
    prior = keyboard(WRITING, Draft("HUSB"), model).prior
    assert model.next_characters("HUSB")["a"] > 0.9
    assert prior["word:husband"] > 2 * prior["A"]


def test_backspace_is_as_likely_as_the_last_selection_was_doubtful(model):
    shares = [keyboard(WRITING, after("T", p), model).prior["<back>"] for p in (0.999, 0.7)]
    assert shares == pytest.approx([0.001, 0.3], abs=0.02)


def test_a_deleted_symbol_is_less_likely(model):
    before, since = (keyboard(WRITING, after(n), model).prior["R"] for n in ("P", "P R <back>"))
    assert since < before / 2


def test_the_writers_phrases_fill_the_slots():
    shown = keyboard(WRITING, Draft(page=2), phrases=["I am cold", "Où est Léa ?"])
    assert shown.labels[shown.rows[0][2]] == "OÙ EST LÉA ?"


def test_the_ideal_writer_takes_the_short_cuts(model):
    assert write("The", model)[1] == ["word:the"]
    assert write("i am thirsty", model)[1] == ["<page:2>", "phrase:i_am_thirsty"]
    assert write("b12 ñ", None)[1] == ["B", "<page:2>", "1", "2", "_", "<page:2>", "<page:3>", "Ñ"]


@settings(max_examples=20)
@given(
    pieces=st.lists(st.sampled_from([*"az7é.,?'- ", "the", "i am hot", "l'"]), max_size=6),
    language=st.sampled_from(["en", "fr"]),
    seed=st.integers(0, 1000),
)
def test_the_ideal_writer_recovers_from_any_errors(pieces, language, seed):
    goal, layout = "".join(pieces), load_layout("writing", language)
    draft, _ = write(goal, load_language_model(language), layout, 0.2, seed)
    assert draft.text.removesuffix(" ") == " ".join(goal.upper().split())


def test_a_text_that_the_layout_cannot_write_is_refused():
    shown = keyboard(load_layout("classic"), Draft())
    with pytest.raises(DataError, match="no key for É"):
        wanted_key("café", Draft(), shown)
    with pytest.raises(DataError, match="cannot correct"):
        wanted_key("tea", Draft("X"), shown)


def test_the_classic_matrix_is_weighed_by_the_letters_so_far(model):
    prior = letter_prior(model, "A_QUIC", "".join(CLASSIC_MATRIX))
    assert prior["K"] > 0.8 and min(prior.values()) > 0
    assert sum(prior.values()) == pytest.approx(1)


def test_speak_is_likely_after_a_word_and_unlikely_inside_one(model):
    def chance(text):
        return keyboard(WRITING, Draft(text=text), model).prior["<speak>"]

    assert chance("I AM COLD ") > 1 / 36 > 5 * max(chance("I AM THIRS"), chance(""))


@pytest.mark.parametrize("closer", ".,?!")
def test_a_space_is_the_likeliest_key_after_punctuation_unless_one_is_there(model, closer):
    assert keyboard(WRITING, after(f"H I {closer}"), model).prior["_"] > 0.5
    assert keyboard(WRITING, after(f"word:hi {closer}"), model).prior["_"] < 0.01
