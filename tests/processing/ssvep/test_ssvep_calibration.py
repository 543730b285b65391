from dataclasses import replace

import numpy as np
import pytest

from processing.errors import DataError
from processing.markers import Marker
from processing.ssvep.calibration import calibrate
from processing.ssvep.readiness import CalibrationMonitor
from tests.processing.ssvep.flickering import CHANNELS, CLASSES, gazing, trained


def test_each_class_has_a_peak_over_rest_at_its_frequency_or_its_harmonic():
    hz, spectra_db = (trained().arrays[name] for name in ("spectrum_hz", "spectra_db"))
    assert trained().scores["classes"] == list(CLASSES)
    for own_hz, own_db in zip((6, 10, 15), spectra_db, strict=False):
        peak_hz = hz[(own_db - spectra_db[-1]).argmax()]
        assert min(abs(peak_hz - own_hz), abs(peak_hz - 2 * own_hz)) <= 0.25


def test_no_response_is_no_better_than_chance_even_when_the_file_is_given_twice():
    model = calibrate([gazing(CLASSES * 4, response_uv=0)] * 2)
    assert model.scores["trials"] == 16
    assert model.scores["accuracy"] < 0.45
    assert "no better than chance" in model.warnings[0]


def test_a_frequency_without_a_response_gets_a_replacement():
    advice = calibrate([gazing(CLASSES * 6, deaf_to="15")]).scores["advice"]
    assert "weakly to 15 Hz. Replace it with 7 Hz" in advice[0]


def test_aborted_broken_and_cut_trials_are_skipped():
    recording = gazing(CLASSES * 3)
    kept = (abs(recording.times_s - 8) > 0.1) & (recording.times_s < 59)
    markers = tuple(sorted([*recording.markers, Marker(2.0, "trial/abort")]))
    faulty = replace(
        recording,
        samples_uv=recording.samples_uv[:, kept],
        times_s=recording.times_s[kept],
        markers=markers,
    )
    scores = calibrate([faulty]).scores
    assert (scores["trials"], scores["skipped_trials"]) == (9, 3)


@pytest.mark.parametrize(
    ("names", "noted", "message"),
    [
        (("6", "10") * 2, [], "ssvep/rest"),
        (("6", "rest") * 2, [], "two frequencies"),
        (("6", "10", "rest") * 2, [6, 10, 15], "ssvep/15"),
        ((), [], "no cued trials"),
    ],
)
def test_a_missing_class_is_named(names, noted, message):
    with pytest.raises(DataError, match=message):
        calibrate([replace(gazing(names), about={"frequencies_hz": noted})])


def test_trca_needs_the_flickers_phase():
    recording = gazing(CLASSES * 2)
    markers = tuple(marker for marker in recording.markers if marker.kind == "ssvep")
    with pytest.raises(DataError, match="phase"):
        calibrate([replace(recording, markers=markers)], "trca")


def test_a_large_cap_is_cut_to_its_working_rear_channels():
    recording = gazing(CLASSES * 2, channels=(*CHANNELS, *(f"E{n}" for n in range(60))))
    recording.samples_uv[2] *= 1000
    model = calibrate([recording])
    assert model.channels == ("Oz", "O1", "POz")
    assert list(model.scores["left_out"]) == ["O2"]
    assert model.scores["accuracy"] > 0.8


@pytest.mark.parametrize(("response_uv", "enough"), [(2.0, True), (0.0, False)])
def test_the_monitor_reports_after_each_full_round(response_uv, enough):
    recording = gazing(CLASSES * 3, response_uv=response_uv)
    monitor = CalibrationMonitor(recording.info)
    said = [own for chunk in recording.chunks(100) for own in monitor.feed(chunk)]
    assert [own.trials for own in said] == [8, 12]
    assert np.any([own.enough for own in said]) == enough
