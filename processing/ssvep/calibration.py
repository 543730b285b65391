"""Learns a flicker model from cued recordings, and says how far to trust it."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import signal

from assets.translations import tr
from processing.channels import ChannelRepair, broken_channels, channel_rows, shared_channels
from processing.errors import DataError
from processing.markers import REST, frequency_name
from processing.metrics import roc
from processing.model_file import Model
from processing.provenance import training_excerpts
from processing.recording import Recording, SignalInfo
from processing.ssvep import advice, validation
from processing.ssvep.blocks import BLOCK, RATE_HZ, Block, BlockStream, window_length, windows
from processing.ssvep.method import Method
from processing.ssvep.montage import rear_channels
from processing.ssvep.stored import DEFAULT_WINDOW_S, PARADIGM, REPAIR_LIMIT, new_method, packed
from processing.ssvep.trials import (
    GAZE_S,
    TRIAL_KIND,
    FlickerClock,
    Trial,
    blocks_of,
    cues,
    trial_of,
)

SPECTRUM_HZ = np.arange(3, 48.1, 0.25)


@dataclass(frozen=True, eq=False)
class _Run:
    """One recording's blocks, and each usable trial's class and place among them."""

    blocks: list[Block]
    spans: list[tuple[str, slice]]
    clock: FlickerClock

    def only(self, rows: list[int]) -> "_Run":
        return replace(
            self, blocks=[replace(b, samples_uv=b.samples_uv[rows]) for b in self.blocks]
        )

    def trials(
        self, prepare: Callable[[Block], np.ndarray] = lambda b: b.samples_uv
    ) -> list[Trial]:
        prepared = list(map(prepare, self.blocks))
        return [trial_of(n, self.blocks[at], prepared[at], self.clock) for n, at in self.spans]


def calibrate(
    recordings: Sequence[Recording],
    method: str = "default",
    window_s: float = DEFAULT_WINDOW_S,
    progress: Callable[[float], None] | None = None,
) -> Model:
    """Train and cross-validate. `progress` is told the share done, and may raise to cancel."""
    report = progress or (lambda share: None)
    report(0.0)
    blank = new_method(method, _frequencies_hz(recordings), window_s)
    names = rear_channels(shared_channels(recordings))
    runs = _runs(recordings, names, blank)
    _require_trials(blank, Counter(name for run in runs for name, _ in run.spans))

    broken = broken_channels(_pieces([trial for run in runs for trial in run.trials()]))
    kept = [row for row in range(len(names)) if row not in broken]
    if not kept:
        raise DataError(tr("No channel carries EEG. Check the electrodes, and calibrate again."))
    runs = [run.only(kept) for run in runs]
    plain = [trial for run in runs for trial in run.trials()]
    blank = blank.adapted([block for run in runs for block in run.blocks])
    trials = [trial for run in runs for trial in run.trials(blank.preparation())]

    held_out = validation.held_out_scores(blank, trials, lambda share: report(0.3 + 0.6 * share))
    p_value = validation.p_value(blank, trials, held_out)
    truth, stated = blank.labels(trials, held_out), np.vstack(held_out)
    cued = sum(marker.kind == TRIAL_KIND for own in recordings for marker in own.markers)
    scores = {
        **validation.summary(blank.classes, truth, stated),
        "auc_against_rest": validation.auc_against_rest(blank.classes, truth, stated),
        "better_than_chance": p_value < validation.SIGNIFICANCE,
        "p_value": p_value,
        "trials": len(trials),
        "skipped_trials": cued - len(trials),
        "left_out": {names[row]: reason for row, reason in broken.items()},
    }
    scores["advice"] = advice.advice(scores, blank.frequencies_hz)
    settings, arrays = packed(blank.fit(trials), ChannelRepair.learn(_pieces(plain), REPAIR_LIMIT))
    for recording in recordings:
        if recording.about.get("display") is not None:
            settings["display"] = recording.about["display"]
    channels, rate_hz = tuple(names[row] for row in kept), recordings[0].info.rate_hz
    arrays |= _spectra(plain, blank)
    arrays["roc"] = np.array([roc(truth == number, own) for number, own in enumerate(stated.T)])
    arrays["training_excerpts"] = training_excerpts(recordings, channels[0])
    report(1.0)
    warnings = tuple(advice.warnings(scores))
    return Model(PARADIGM, method, channels, rate_hz, settings, scores, arrays, warnings)


def uncalibrated_model(
    frequencies_hz: Iterable[float],
    info: SignalInfo,
    window_s: float = DEFAULT_WINDOW_S,
    method: str = "default",
) -> Model:
    """A model that knows only the frequencies. It has no scores."""
    if not info.eeg_channels:
        raise DataError(tr("No channel carries EEG. Choose the EEG channels, and try again."))
    channels = tuple(rear_channels(info.eeg_channels))
    blank = new_method(method, frequencies_hz, window_s)
    settings, arrays = packed(blank.uncalibrated(len(channels)))
    settings["calibrated"] = False
    return Model(PARADIGM, method, channels, info.rate_hz, settings, {}, arrays)


def _frequencies_hz(recordings: Sequence[Recording]) -> list[float]:
    """Those that the recordings noted, in the controls' order, and then any others cued."""
    markers = [marker for recording in recordings for marker in recording.markers]
    cued = {cue.name for marker in markers for cue in cues([marker])}
    if not cued:
        raise DataError(
            tr("The recording has no cued trials (ssvep/…). Use a recording of a calibration.")
        )
    noted = [frequency_name(hz) for r in recordings for hz in r.about.get("frequencies_hz") or ()]
    names = dict.fromkeys([*noted, *sorted(cued - {REST}, key=float)])
    if len(names) < 2:
        raise DataError(
            tr(
                "Calibration needs trials of two frequencies or more, and found only: {found}. "
                "Calibrate again, to the end.",
                found=", ".join(sorted(cued)),
            )
        )
    return [float(name) for name in names]


def _runs(recordings: Sequence[Recording], names: Sequence[str], method: Method) -> list[_Run]:
    runs, seen = [], set()
    for recording in recordings:
        stream = BlockStream(recording.info.rate_hz, method.frequencies_hz)
        rows = channel_rows(names, recording.info)
        blocks = [
            block
            for chunk in recording.chunks(4096)
            for block in stream.feed(chunk.samples_uv[rows], chunk.times_s)
        ]
        spans = []
        for cue in cues(recording.markers):
            span = blocks_of(cue, blocks)
            if span and (span.stop - span.start) * BLOCK >= method.length:
                # A file given twice would be tested on what it had trained.
                identity = (cue, blocks[span.start].samples_uv.tobytes())
                if identity not in seen:
                    seen.add(identity)
                    spans.append((cue.name, span))
        runs.append(_Run(blocks, spans, FlickerClock(recording.markers)))
    return runs


def _require_trials(method: Method, counts: Counter[str]) -> None:
    if not counts:
        raise DataError(
            tr(
                "No trial has unbroken EEG for {needed:g} s. Give each ssvep/… marker its "
                "trial's duration, choose a shorter --window, or calibrate again.",
                needed=GAZE_S + method.window_s,
            )
        )
    if missing := [name for name in method.classes if counts[name] < 2]:
        raise DataError(
            tr(
                "Calibration needs at least 2 whole trials of every class, and is missing them "
                "for {classes}. Calibrate again, to the end.",
                classes=", ".join(f"{TRIAL_KIND}/{name}" for name in missing),
            )
        )


def _pieces(trials: Sequence[Trial]) -> np.ndarray:
    """The trials, cut into (pieces, channels, samples) of up to 1 s."""
    length = min(window_length(1.0), *(trial.signal.shape[1] for trial in trials))
    return np.concatenate([windows(trial.signal, length, length) for trial in trials])


def _spectra(trials: Sequence[Trial], method: Method) -> dict[str, np.ndarray]:
    """The median trial's spectrum by class, and each channel's gain over rest by frequency."""
    length = min(window_length(2.0), *(trial.signal.shape[1] for trial in trials))
    powers: dict[str, list[np.ndarray]] = {name: [] for name in method.classes}
    for trial in trials:
        hz, power = signal.welch(trial.signal, RATE_HZ, nperseg=length, nfft=window_length(4.0))
        powers[trial.name].append(power)

    def median_db(own: np.ndarray) -> np.ndarray:
        return 10 * np.log10(np.median(own, axis=0) + 1e-12)

    means_db = [median_db(np.mean(own, axis=1)) for own in powers.values()]
    *looking_db, rest_db = (median_db(np.array(own)) for own in powers.values())
    gains_db = [
        (own_db - rest_db)[:, np.abs(hz - frequency_hz).argmin()]
        for own_db, frequency_hz in zip(looking_db, method.frequencies_hz, strict=True)
    ]
    return {
        "spectrum_hz": SPECTRUM_HZ,
        "spectra_db": np.array([np.interp(SPECTRUM_HZ, hz, own_db) for own_db in means_db]),
        "response_db": np.array(gains_db),
    }
