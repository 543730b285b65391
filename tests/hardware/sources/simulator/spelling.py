"""Shows the simulated subject the classic speller, and scores the EEG without Evoke's decoders."""

import numpy as np
from scipy import signal
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import roc_auc_score

from hardware.clock import VirtualClock
from hardware.sources.simulator.source import SimulatedSource
from processing.markers import CLASSIC_MATRIX, Marker, flash_text
from processing.recording import Recording

GROUPS = [*map(tuple, CLASSIC_MATRIX), *zip(*CLASSIC_MATRIX, strict=True)]


def schedule(cues, repetitions):
    """Markers for cued selections, and for each flash whether it is a target."""
    generator = np.random.default_rng(5)
    markers, targets, time_s = [], [], 1.0
    for cue in cues:
        markers += [Marker(time_s, "select/start"), Marker(time_s, f"cue/{cue}")]
        time_s += 2
        for index in np.concatenate([generator.permutation(12) for _ in range(repetitions)]):
            markers.append(Marker(time_s, flash_text(GROUPS[index])))
            targets.append(cue in GROUPS[index])
            time_s += 0.175
        time_s += 1
    return markers, np.array(targets)


def record(subject, markers):
    clock = VirtualClock()
    source = SimulatedSource(subject, clock)
    info = source.open()
    source.see(markers)
    clock.advance(markers[-1].time_s + 2)
    chunk = source.read(0)
    return Recording(info, chunk.samples_uv, chunk.times_s, tuple(markers))


def lda_auc(subject, cues="THE_QUICK_BROWN_", repetitions=15):
    """Shrinkage LDA on 1–20 Hz and 0–0.8 s: trained on half the letters, tested on the rest."""
    markers, targets = schedule(cues, repetitions)
    recording = record(subject, markers)
    sections = signal.butter(4, (1, 20), "bandpass", fs=subject.rate_hz, output="sos")
    filtered = signal.sosfilt(sections, recording.samples_uv - recording.samples_uv[:, :1])
    onsets = np.searchsorted(recording.times_s, [m.time_s for m in markers if m.kind == "flash"])
    offsets = (np.arange(0, 0.8, 1 / 32) * subject.rate_hz).astype(int)
    features = filtered[:, onsets[:, None] + offsets].transpose(1, 0, 2).reshape(len(onsets), -1)
    half = len(onsets) // 2
    lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")
    lda.fit(features[:half], targets[:half])
    return roc_auc_score(targets[half:], lda.decision_function(features[half:]))
