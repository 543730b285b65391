import pytest

from processing.model_file import save_model
from tests.processing.made_up import spelling, trained_model, write_fif


@pytest.fixture(scope="module")
def words(tmp_path_factory):
    folder = tmp_path_factory.mktemp("respell")
    save_model(trained_model(), folder / "model")
    path = write_fif(spelling("WORD"), folder / "a_raw.fif")
    return "evaluate", path, "--model", folder / "model"


def test_a_new_text_is_written_and_faster_with_the_language_model(evoke, words):
    best, plain = (
        evoke(*words, "--respell", "Thank you", "--json", *more).json
        for more in ((), ("--language", "none"))
    )
    assert (best["text"], best["warnings"]) == ("THANK YOU", [])
    assert best["characters_per_minute"] > plain["characters_per_minute"] > 5


def test_fixed_repetitions_take_their_flashes_the_last_epoch_and_the_pause(evoke, words):
    more = ("--repetitions", 5, "--layout", "classic", "--language", "none", "--json")
    result = evoke(*words, "--respell", "hi", *more).json
    assert result["characters_per_minute"] == pytest.approx(60 / (59 * 0.175 + 0.7 + 2.5))


def test_the_training_recording_draws_a_warning(evoke, words, tmp_path):
    path = write_fif(spelling("TRAIN5", seed=99), tmp_path / "a_raw.fif")
    ran = evoke("evaluate", path, *words[2:], "--respell", "a", "--language", "none")
    assert "trained on this recording" in ran.err and "characters a minute" in ran.out


@pytest.mark.parametrize(
    ("more", "advice"),
    [
        (("--respell", " "), "no text"),
        (("--respell", "5 €"), "no key for €"),
        (("--respell", "a", "--schedule", "spiral"), "checkerboard"),
        (("--respell", "a", "--language", "xx"), "no language model"),
        (("--respell", "a", "--threshold", "90"), "below 1"),
        (("--respell", "a", "--schedule", "adaptive", "--repetitions", 2), "do not repeat"),
        (("--seed", 0), "Add --respell"),
    ],
)
def test_settings_that_cannot_work_are_refused(evoke, words, more, advice):
    ran = evoke(*words, *more)
    assert ran.status == 2 and advice in ran.err
