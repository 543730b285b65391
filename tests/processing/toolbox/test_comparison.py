import argparse
import csv
from dataclasses import replace

import joblib
import numpy as np
import pytest

from app.cli import comparing
from app.errors import SessionError
from processing.errors import DataError
from processing.model_file import load_model, save_model
from processing.p300.calibration import calibrate
from processing.p300.decisions import Selection
from processing.p300.decoder import SpellerDecoder
from processing.p300.methods import REFERENCE_NAMES
from processing.toolbox.comparison import compare
from processing.toolbox.ranking import rank_channels
from processing.toolbox.spec import PipelineSpec
from tests.processing.made_up import as_oddball, spelling, without_samples

POWER = PipelineSpec(filter="chebyshev", notch_hz=50, features="band-power", channels=("pz", "Cz"))


@pytest.mark.parametrize("method", [*REFERENCE_NAMES, POWER], ids=lambda own: str(own)[:12])
def test_a_method_is_stored_and_spells_new_letters(tmp_path, method):
    if method is POWER:
        (method := tmp_path / "my.toml").write_text(POWER.to_toml())
    save_model(calibrate([spelling("AX", response_uv=30)], str(method)), tmp_path / "m")
    model, new = load_model(tmp_path / "m"), spelling("HI", response_uv=30, seed=1)
    decoder = SpellerDecoder(model, new.info)
    outputs = [own for chunk in new.chunks(200) for own in decoder.feed(chunk)] + decoder.finish()
    assert [own.symbol for own in outputs if isinstance(own, Selection)] == ["H", "I"]
    assert model.method != "my.toml" or model.channels == ("Pz", "Cz")


def test_each_recording_is_scored_alone_on_the_same_folds():
    gapped = without_samples(spelling("ABC", response_uv=12), 5.0, 6.0)
    recordings = [gapped, as_oddball(spelling("WORD", response_uv=0))]
    early = PipelineSpec("early", start_s=-0.3, end_s=0.1)
    with joblib.parallel_config("threading"):
        named, built, last = compare(recordings, [early, "lda", PipelineSpec("lda")], jobs=2)
    assert (named.name, built.name, last.name) == ("lda", "lda (2)", "early")
    assert named.mean.figures() == built.mean.figures()
    strong, absent = named.by_recording
    assert strong.auc > 0.9 and strong.letters == 1
    assert absent.auc == pytest.approx(0.5, abs=0.15) and absent.letters is None
    assert named.mean.auc == pytest.approx((strong.auc + absent.auc) / 2)


def test_what_cannot_be_compared_is_named():
    with pytest.raises(DataError, match="Recording 2"):
        compare([spelling("AB"), spelling("A")], ["lda"])
    with pytest.raises(DataError, match="PO7"):
        compare([spelling("AB")], [PipelineSpec(channels=("PO7",))])


def test_the_only_channel_with_a_response_ranks_first_and_a_flat_one_is_left_out():
    recording = spelling("WORD", response_uv=20)
    samples_uv = np.random.default_rng(1).normal(0, 8, recording.samples_uv.shape)
    samples_uv[2], samples_uv[0] = recording.samples_uv[2], 0
    ranking = rank_channels([replace(recording, samples_uv=samples_uv)])
    assert (ranking.channels[0], ranking.enough, list(ranking.left_out)) == ("Pz", 1, ["Fz"])


def test_ranking_finds_nothing_in_noise():
    assert max(rank_channels([spelling("WORDS", response_uv=0)]).aucs) < 0.6


def test_the_command_writes_an_inert_table_and_spares_other_files(tmp_path):
    (path := tmp_path / "=1+1.toml").write_text("spatial = 'xDAWN'")
    comparing.configure(parser := argparse.ArgumentParser())
    arguments = parser.parse_args(["--method", str(path)], argparse.Namespace(output=tmp_path))
    outcome = comparing.compare(arguments, [spelling("AB")])
    lines = (tmp_path / "comparison.csv").read_text("utf-8-sig").splitlines()
    mean = next(csv.DictReader(lines))
    assert mean["pipeline"] == "'=1+1.toml"
    assert float(mean["auc"]) == outcome.data["pipelines"][0]["auc"]
    (tmp_path / "channels.csv").write_text("time,Cz\n")
    with pytest.raises(SessionError, match="something else"):
        comparing.rank(arguments, [spelling("AB")])
