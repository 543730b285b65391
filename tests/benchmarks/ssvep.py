"""SSVEP on Kalunga's recordings: trained on each `train` file, tested on its `test` file."""

from collections.abc import Iterator

import numpy as np
from pyriemann.classification import MDM
from pyriemann.estimation import Covariances
from scipy import signal
from sklearn.pipeline import make_pipeline

from hardware.formats.reading import read_recording
from processing.paradigms import Options
from processing.recording import Recording
from processing.ssvep import offline
from processing.ssvep.calibration import calibrate, uncalibrated_model
from processing.ssvep.trials import cues
from tests.benchmarks.figure import Figure
from tests.real_data import DATA

SUBJECTS = (1, 3, 5, 7, 9, 11)
FREQUENCIES_HZ = (13, 17, 21)
PIECE_S = 4.0


def measure() -> list[Figure]:
    pairs = [
        [read_recording(DATA / f"ssvep-kalunga/s{n:02}_{p}_raw.fif") for p in ("train", "test")]
        for n in SUBJECTS
    ]
    return [*_labels(pairs, 1.0, 0.77, 0.80), *_labels(pairs, 2.0, 0.85, 0.90)]


def _labels(pairs, window_s, target, uncalibrated_target) -> Iterator[Figure]:
    tests = [test for _, test in pairs]
    models = {
        name: [calibrate([train], name, window_s) for train, _ in pairs]
        for name in ("default", "csp-lda")
    }
    ours, published = (_mean_scores(tests, own) for own in models.values())
    peer = np.mean([_pyriemann_accuracy(*pair, window_s) for pair in pairs])
    yield Figure(
        f"Four classes, {window_s:g} s",
        f"{ours['accuracy']:.3f}",
        f"csp-lda {published['accuracy']:.3f}, pyRiemann {peer:.3f}",
        f"at least {target}",
        ours["accuracy"] >= target,
    )
    blind, fbcca = (
        _mean_scores(
            tests, [uncalibrated_model(FREQUENCIES_HZ, t.info, window_s, m) for t in tests]
        )
        for m in ("default", "fbcca")
    )
    yield Figure(
        f"Three frequencies, no calibration, {window_s:g} s",
        f"{blind['accuracy']:.3f}",
        f"fbcca {fbcca['accuracy']:.3f}",
        f"at least {uncalibrated_target}",
        blind["accuracy"] >= uncalibrated_target,
    )
    if window_s == 1:
        yield Figure(
            "Commands",
            _commands(ours),
            f"csp-lda: {_commands(published)}",
            "at least 70%, at most 5%",
            ours["command_right"] >= 0.7 and ours["command_at_rest"] <= 0.05,
        )
        yield Figure("Commands, no calibration", _commands(blind), f"fbcca: {_commands(fbcca)}")
        yield from _delays(tests, models)


def _mean_scores(tests, models) -> dict[str, float]:
    found = [offline.evaluate([t], m, Options()).data for t, m in zip(tests, models, strict=True)]
    keys = ("accuracy", "command_right", "command_at_rest")
    return {key: float(np.mean([own[key] for own in found])) for key in keys}


def _commands(scores) -> str:
    return f"right in {scores['command_right']:.1%}, on at rest in {scores['command_at_rest']:.1%}"


def _delays(tests, models) -> Iterator[Figure]:
    (release, engage), (slow_release, slow_engage) = (
        np.nanmedian(
            [row for t, m in zip(tests, own, strict=True) for row in _spliced_delays_s(t, m)],
            axis=0,
        ).round(2)
        for own in models.values()
    )
    yield Figure(
        "Median release",
        f"{release:.1f} s",
        f"csp-lda {slow_release:.1f} s",
        "at most 0.4 s, and a third of csp-lda's",
        bool(release <= min(0.4, slow_release / 3)),
    )
    yield Figure("Median time to engage", f"{engage:.1f} s", f"csp-lda {slow_engage:.1f} s")


def _spliced_delays_s(recording, model) -> Iterator[tuple[float, float]]:
    """Rest, stimulation, rest: 4 s of each, decoded afresh. A change that never comes counts 4 s.

    Release is counted only where the right command was on at the splice.
    """
    trials = cues(recording.markers)
    rests = [cue for cue in trials if cue.name == "rest"]
    rate_hz = recording.info.rate_hz
    for number, cue in enumerate(cue for cue in trials if cue.name != "rest"):
        order = (rests[number % len(rests) - 1], cue, rests[number % len(rests)])
        starts = recording.times_s.searchsorted([own.onset_s + 1 for own in order])
        samples_uv = np.hstack([recording.samples_uv[:, s : s + int(4 * rate_hz)] for s in starts])
        spliced = Recording(recording.info, samples_uv, np.arange(samples_uv.shape[1]) / rate_hz)
        decided = offline.decisions(spliced, model)
        times_s = np.array([own.time_s for own in decided]).round(3)
        on = np.array([own.command == cue.name for own in decided])
        engage_s = (times_s[on & (times_s > PIECE_S)] - PIECE_S).min(initial=PIECE_S)
        release_s = (times_s[~on & (times_s > 2 * PIECE_S)] - 2 * PIECE_S).min(initial=PIECE_S)
        yield release_s if on[times_s <= 2 * PIECE_S][-1] else np.nan, engage_s


def _pyriemann_accuracy(train, test, window_s) -> float:
    pipeline = make_pipeline(Covariances("lwf"), MDM()).fit(*_peer_windows(train, window_s))
    return pipeline.score(*_peer_windows(test, window_s))


def _peer_windows(recording, window_s) -> tuple[np.ndarray, np.ndarray]:
    """Each frequency's band of ±0.5 Hz, stacked as channels; a window every 0.5 s."""
    rate_hz = recording.info.rate_hz
    samples = recording.samples_uv[recording.info.eeg_rows].astype(float)
    bands = [
        signal.butter(2, (hz - 0.5, hz + 0.5), "bandpass", fs=rate_hz, output="sos")
        for hz in FREQUENCIES_HZ
    ]
    stacked = np.vstack([signal.sosfilt(band, samples - samples[:, :1]) for band in bands])
    cut, labels = [], []
    for cue in cues(recording.markers):
        starts = recording.times_s.searchsorted(cue.onset_s + np.arange(1, 5.01 - window_s, 0.5))
        cut += [stacked[:, start : start + int(window_s * rate_hz)] for start in starts]
        labels += [cue.name] * len(starts)
    return np.array(cut), np.array(labels)
