"""Says during a calibration whether its trials are already enough."""

from collections import Counter

import numpy as np

from processing.decoding import Readiness
from processing.markers import REST, Marker
from processing.recording import Chunk, SignalInfo
from processing.ssvep.blocks import STEP_S, Block, BlockStream
from processing.ssvep.montage import rear_channels
from processing.ssvep.stored import DEFAULT_WINDOW_S, method_class, new_method
from processing.ssvep.trials import TRIAL_KIND, Cue, FlickerClock, blocks_of, cues, trial_of
from processing.ssvep.validation import SIGNIFICANCE, held_out_scores, p_value, trial_accuracies

GOOD_ACCURACY = 0.7
"""Held-out accuracy, less its standard error over trials, must reach this."""


class CalibrationMonitor:
    """Gives a `Readiness` whenever every class has had the same number of trials, at least 2.

    Unlike other decoders it must be fed the trial markers.
    """

    def __init__(self, info: SignalInfo, method: str = "default") -> None:
        method_class(method)
        self._name = method
        self._rows = [info.channels.index(name) for name in rear_channels(info.eeg_channels)]
        self._stream = BlockStream(info.rate_hz, (0.0,))
        self._clock = FlickerClock()
        self._markers: list[Marker] = []
        self._cues: list[Cue] = []
        self._shown: set[str] = set()
        self._blocks: list[Block] = []
        self._judged: set[Cue] = set()
        self._whole: list[tuple[str, slice]] = []
        self._frequencies_hz: list[float] = []
        self._prepared: list[np.ndarray] = []

    def feed(self, chunk: Chunk) -> list[object]:
        self._clock.note(chunk.markers)
        if noted := [m for m in chunk.markers if m.kind in (TRIAL_KIND, "trial", "signal")]:
            self._markers += noted
            self._cues = cues(self._markers)
        for marker in chunk.markers:
            if marker.text.startswith("flicker/on "):
                self._shown = set(marker.symbols[1:])
        if chunk.times_s.size:
            self._blocks += self._stream.feed(chunk.samples_uv[self._rows], chunk.times_s)
        return self._conclude(self._blocks[-1].end_s - STEP_S / 2) if self._blocks else []

    def finish(self) -> list[object]:
        return self._conclude(np.inf)

    def _conclude(self, now_s: float) -> list[object]:
        outputs: list[object] = []
        for cue in self._cues:
            if cue.end_s <= now_s and cue not in self._judged:
                self._judged.add(cue)
                span = blocks_of(cue, self._blocks)
                if span and (span.stop - span.start) * STEP_S >= DEFAULT_WINDOW_S:
                    self._whole.append((cue.name, span))
                    outputs += self._assess(span.stop)
        return outputs

    def _assess(self, stop: int) -> list[Readiness]:
        counts = Counter(name for name, _ in self._whole)
        if REST not in counts or len(counts) < max(3, len(self._shown) + 1):
            return []
        frequencies_hz = sorted(float(name) for name in counts if name != REST)
        if frequencies_hz != self._frequencies_hz:
            self._frequencies_hz, self._prepared = frequencies_hz, []
            method = new_method(self._name, frequencies_hz, DEFAULT_WINDOW_S)
            self._method = method.adapted(self._blocks[:stop])
            self._prepare = self._method.preparation()
        self._prepared += map(self._prepare, self._blocks[len(self._prepared) : stop])
        if not 2 <= min(counts.values()) == max(counts.values()):
            return []
        trials = [
            trial_of(name, self._blocks[span], self._prepared[span], self._clock)
            for name, span in self._whole
        ]
        scores = held_out_scores(self._method, trials)
        accuracies = trial_accuracies(self._method, trials, scores)
        least = accuracies.mean() - accuracies.std(ddof=1) / np.sqrt(len(trials))
        enough = least >= GOOD_ACCURACY and p_value(self._method, trials, scores) < SIGNIFICANCE
        return [Readiness(len(trials), float(accuracies.mean()), bool(enough))]
