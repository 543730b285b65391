import numpy as np
import pytest

from processing.model_file import save_model
from tests.processing.made_up import as_oddball, spelling, trained_model, with_markers, write_fif


def test_files_are_one_session_and_cues_are_not_read(evoke, tmp_path):
    save_model(trained_model(), tmp_path / "m")
    word = spelling("HI")
    blind = with_markers(word, [marker for marker in word.markers if marker.kind != "cue"])
    paths = write_fif(word, tmp_path / "a_raw.fif"), write_fif(blind, tmp_path / "b_raw.fif")
    result = evoke("decode", *paths, "--model", tmp_path / "m", "--json").json
    assert result["text"] == "HIHI" and result["scores"][:120] == result["scores"][120:]


def test_a_flash_at_the_end_of_the_file_still_has_a_score(evoke, tmp_path):
    save_model(trained_model(), tmp_path / "m")
    word = spelling("A")
    cut = with_markers(word, [*word.markers, word.markers[-2].shifted(2.1)])
    path = write_fif(cut, tmp_path / "a_raw.fif")
    result = evoke("decode", path, "--model", tmp_path / "m", "--json").json
    assert len(result["scores"]) == 61 and np.isfinite(result["scores"]).all()
    assert "want of signal: 1" in result["warnings"][0]


@pytest.mark.parametrize(
    ("words", "message"),
    [(("--language", "xx"), "invalid choice"), (("--repetitions", 0), "at least 1")],
)
def test_bad_options_are_explained(evoke, words, message):
    ran = evoke("decode", "any.xdf", *words)
    assert ran.status == 2 and message in ran.err


def test_the_competition_spells_hampie(evoke, data, tmp_path):
    train, test = (sorted(data.glob(f"p300-competition/{part}*")) for part in ("train", "test"))
    assert evoke("calibrate", *train, "-o", tmp_path / "m").status == 0
    decode = ("decode", *test, "--model", tmp_path / "m", "--json")
    assert evoke(*decode, "--repetitions", 4).json["text"] == "HAMPIE"
    result = evoke(*decode).json
    assert result["text"] == "HAMPIE"
    assert np.mean([own["flashes"] for own in result["selections"]]) <= 48


def test_without_a_model_the_files_are_learned_from_as_one_session(evoke, tmp_path):
    paths = [
        write_fif(spelling(word, repetitions=8, seed=seed), tmp_path / f"{word}_raw.fif")
        for seed, word in enumerate(("HI", "YOU"))
    ]
    result = evoke("decode", *paths, "--repetitions", 7, "--json").json
    assert result["text"] == "".join(own["symbol"] for own in result["selections"]) == "HIYOU"
    assert len(result["scores"]) == 480 and not result["warnings"]
    assert all(84 <= own["flashes"] < 96 for own in result["selections"])


def test_flashes_without_symbols_need_a_model(evoke, tmp_path):
    ran = evoke("decode", write_fif(as_oddball(spelling("A")), tmp_path / "a_raw.fif"))
    assert ran.status == 2 and "--model" in ran.err


def test_adapting_carries_over_from_file_to_file(evoke, tmp_path):
    save_model(trained_model(), tmp_path / "m")
    path = write_fif(spelling("HI"), tmp_path / "a_raw.fif")
    result = evoke("decode", path, path, path, "--model", tmp_path / "m", "--adapt", "--json").json
    assert result["text"] == "HIHIHI" and result["scores"][:120] != result["scores"][240:]
