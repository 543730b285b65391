import subprocess
import sys
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from processing.decoding import run_decoder
from processing.errors import DataError
from processing.markers import Marker
from processing.p300.decisions import FlashScore, Selection, Stopping
from processing.p300.decoder import SpellerDecoder
from processing.recording import Chunk, SignalInfo
from tests.processing.made_up import spelling, trained_model, with_markers, without_samples


def decode(recording, chunk_size=4096, **stopping):
    decoder = SpellerDecoder(trained_model(), recording.info, Stopping(**stopping))
    return list(run_decoder(decoder, recording, chunk_size))


def only(kind, outputs):
    return [output for output in outputs if isinstance(output, kind)]


def text(outputs):
    return "".join(selection.symbol or "?" for selection in only(Selection, outputs))


def test_it_stops_when_sure_and_counts_the_flashes_shown_meanwhile():
    recording = spelling("HI_", repetitions=8)
    outputs = decode(recording)
    assert text(outputs) == "HI_" and len(only(FlashScore, outputs)) == 288
    onsets_s = [marker.time_s for marker in recording.markers if marker.kind == "flash"]
    for own in only(Selection, outputs):
        assert own.probability >= 0.97 and own.flashes < 96
        assert own.flashes == sum(own.started_s <= at_s <= own.decided_s for at_s in onsets_s)


@pytest.mark.parametrize("stopping", [{}, {"repetitions": 1}, {"repetitions": 3}])
@pytest.mark.parametrize("chunk_size", [3, 37])
def test_the_chunk_size_changes_nothing(chunk_size, stopping):
    recording = without_samples(spelling("HI"), 4, 4.5)
    assert decode(recording, chunk_size, **stopping) == decode(recording, **stopping)


@pytest.mark.parametrize("delay_s", [-3, 3])
def test_markers_may_come_early_or_late(delay_s):
    recording = spelling("HI")
    decoder, outputs = SpellerDecoder(trained_model(), recording.info), []
    for second in range(-3, 32):
        due = np.floor(recording.times_s) == second
        markers = tuple(m for m in recording.markers if np.floor(m.time_s + delay_s) == second)
        outputs += decoder.feed(
            Chunk(recording.samples_uv[:, due], recording.times_s[due], markers)
        )
    assert only(FlashScore, outputs) == only(FlashScore, decode(recording))
    assert text(outputs) == "HI"


@pytest.mark.parametrize("repetitions", [1, 2])
def test_fixed_repetitions_use_just_those_flashes(repetitions):
    recording = spelling("K")
    first = with_markers(recording, recording.markers[: 2 + 12 * repetitions])
    (fixed,) = only(Selection, decode(recording, repetitions=repetitions))
    (cut,) = only(Selection, decode(first, threshold=2))
    assert (fixed.symbol, fixed.probability) == (cut.symbol, cut.probability)
    assert fixed.flashes == 12 * repetitions + 3


def test_it_is_not_sure_before_every_symbol_has_had_its_turn():
    (selection,) = only(Selection, decode(spelling("K"), threshold=0.01))
    assert selection.flashes > 12


def test_each_selection_ends_once_unless_aborted_or_empty():
    recording = spelling("ABC")
    markers = [marker for marker in recording.markers if marker.text != "select/end"]
    markers += [Marker(0.5, "select/start"), Marker(16, "select/abort")]
    outputs = decode(with_markers(recording, markers), threshold=2)
    assert text(outputs) == "AC"
    assert [own.started_s for own in only(Selection, outputs)] == pytest.approx([1, 26])


def test_an_end_at_the_instant_of_the_next_start_ends_the_earlier_selection():
    recording = spelling("AB")
    markers = [m.shifted(1.0) if m.text == "select/end" else m for m in recording.markers]
    assert text(decode(with_markers(recording, markers))) == "AB"


@pytest.mark.parametrize("as_nan", [False, True])
def test_epochs_across_a_gap_are_dropped_and_an_unseen_letter_is_not_guessed(as_nan):
    recording = spelling("AB")
    if as_nan:
        recording.samples_uv[:, (recording.times_s >= 2.3) & (recording.times_s < 13)] = np.nan
    else:
        recording = without_samples(recording, 2.3, 13)
    recording.samples_uv[:, recording.times_s >= 13] += 50_000
    outputs = decode(recording)
    assert text(outputs) == "?B" and len(only(FlashScore, outputs)) == 60


@pytest.mark.parametrize("factor", [0, 30, 1e6, np.nan])
def test_a_channel_that_breaks_later_does_not_ruin_it(factor):
    recording = spelling("HELP", repetitions=8)
    recording.samples_uv[2, 500:] *= factor
    assert text(decode(recording)) == "HELP"


@pytest.mark.parametrize(
    "change", [{"rate_hz": 500.0}, {"interval_s": 0.3}, {"matrix": ("HEé", "LP?")}]
)
def test_the_rate_the_pace_and_the_matrix_may_differ_from_calibration(change):
    assert text(decode(spelling("HELP", repetitions=8, **change))) == "HELP"


def test_strong_mains_hum_hardly_moves_the_scores():
    clean = spelling("A", rate_hz=256.0)
    hum = np.outer(np.arange(6) * 40, np.sin(2 * np.pi * 50 * clean.times_s))
    scores = [
        [own.score for own in only(FlashScore, decode(recording))]
        for recording in (clean, replace(clean, samples_uv=clean.samples_uv + hum))
    ]
    np.testing.assert_allclose(*scores, atol=0.05)


def test_channels_are_found_by_name_and_missing_ones_are_named():
    recording = spelling("A")
    info = SignalInfo(tuple(name.upper() for name in recording.info.channels[::-1]), 128.0)
    turned = replace(recording, info=info, samples_uv=recording.samples_uv[::-1])
    assert decode(turned) == decode(recording)
    with pytest.raises(DataError, match="needs P3, P4, but"):
        SpellerDecoder(trained_model(), SignalInfo(("Fz", "Cz", "Pz", "Oz"), 128.0))


@pytest.mark.parametrize("change", [{"paradigm": "ssvep"}, {"arrays": {}}, {"channels": ("Cz",)}])
def test_an_unfit_model_is_refused_at_once(change):
    with pytest.raises(DataError):
        SpellerDecoder(replace(trained_model(), **change), spelling("A").info)


def test_an_hour_of_signal_is_not_kept():
    decoder = SpellerDecoder(trained_model(), spelling("A").info)
    tracemalloc.start()
    for start_s in range(0, 3600, 10):
        decoder.feed(Chunk(np.ones((6, 1280)), start_s + np.arange(1280) / 128))
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 2e6


def test_decoding_loads_no_learning_library():
    code = "import sys, processing.p300.offline; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"sklearn", "mne", "pyriemann"} & set(loaded)
