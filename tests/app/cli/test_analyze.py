from dataclasses import replace

import pytest

from app.session.marks import save_marks
from processing.exclusions import Exclusions
from tests.processing.made_up import spelling, write_fif


@pytest.fixture
def path(tmp_path):
    return write_fif(spelling("AB", repetitions=3), tmp_path / "ab_raw.fif")


def test_marks_and_options_both_leave_things_out_and_no_file_is_overwritten(evoke, path, tmp_path):
    save_marks(path, Exclusions(channels=("Oz",)))
    (tmp_path / "r2.svg").write_text("mine")
    words = "--bad", "fz", "--bad-stretch", "0-9", "--json"
    made = evoke("analyze", "r2", path, "-o", tmp_path, *words).json["analyses"]["r2"]
    assert made["files"] == [str(tmp_path / f"r2-2.{suffix}") for suffix in ("png", "svg", "csv")]
    assert "Epochs: Target (6), Other (30)." in made["sentences"]
    assert (tmp_path / "r2-2.csv").read_text().startswith("time_ms,Cz,Pz,P3,P4\n")
    assert (tmp_path / "r2.svg").read_text() == "mine"


def test_without_a_name_it_makes_what_applies(evoke, tmp_path):
    plain = write_fif(replace(spelling("A"), markers=()), tmp_path / "plain_raw.fif")
    result = evoke("analyze", plain, "-o", tmp_path / "new" / "folder", "--json").json
    assert list(result["analyses"]) == ["spectra"]
    assert "--marker" in result["skipped"]["averages"]


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (["average"], [], "Choose one of averages"),
        (["r2"], ["--bad", "T7"], "--bad names T7"),
        (["r2"], ["--bad-stretch", "9-2"], "a later end"),
        (["r2"], ["--bad-stretch", "900-2000"], "in seconds"),
        (["r2"], ["--latency", "nan"], "milliseconds"),
    ],
)
def test_bad_input_is_explained_and_writes_nothing(evoke, path, tmp_path, before, after, words):
    ran = evoke("analyze", *before, path, "-o", tmp_path / "out", *after)
    assert (ran.status, words in ran.err) == (2, True)
    assert not (tmp_path / "out").exists()


def test_options_that_will_not_do_what_was_meant_are_pointed_out(evoke, path, tmp_path):
    ran = evoke("analyze", "r2", path, "-o", tmp_path, "--channel", "Cz", "--latency", "0.3")
    assert ran.status == 0 and "For 0.3 s, give 300." in ran.err
    assert "--channel is ignored" in ran.err and "--latency is ignored" not in ran.err
