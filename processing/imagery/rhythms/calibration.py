"""Learns a model of imagined movements from cued recordings."""

from collections.abc import Sequence

import numpy as np
from scipy import special, stats
from sklearn.model_selection import StratifiedKFold

from processing.channels import channel_rows, shared_channels
from processing.imagery.calibration import _classes
from processing.imagery.rhythms.covariances import CovarianceStream
from processing.imagery.rhythms.csp import Csp
from processing.imagery.trials import cues
from processing.model_file import Model
from processing.paradigms import Options
from processing.recording import Recording
from processing.ssvep.validation import summary


def calibrate(recordings: Sequence[Recording], options: Options) -> Model:
    window_s, names, trials = options.window_s or 2.0, shared_channels(recordings), []
    for own in recordings:
        stream = CovarianceStream(Csp.bands_hz, window_s, own.info.rate_hz)
        fed = stream.feed(own.samples_uv[channel_rows(names, own.info)], own.times_s)
        windows = [w for w in fed if w.covariances is not None]
        for cue in cues(own.markers):
            due_s = cue.time_s + 0.5 + window_s
            trials += [
                (cue.value, w.covariances) for w in windows if -0.05 <= w.end_s - due_s < 0.05
            ]
    classes = _classes([name for name, _ in trials])
    labels = np.array([classes.index(name) for name, _ in trials])
    covariances = np.array([own for _, own in trials])
    held_out = np.empty((len(labels), len(classes)))
    for train, test in StratifiedKFold(5).split(labels, labels):
        held_out[test] = Csp.fit(covariances[train], labels[train]).logits(covariances[test])
    right = (held_out.argmax(axis=1) == labels).sum()
    p_value = float(stats.binom.sf(right - 1, len(labels), np.bincount(labels).max() / len(labels)))
    scores = summary(classes, labels, special.softmax(held_out, axis=1))
    scores |= {"trials": len(labels), "p_value": p_value, "better_than_chance": p_value < 0.005}
    settings = {"classes": classes, "window_s": window_s}
    arrays = vars(Csp.fit(covariances, labels))
    return Model(
        "imagery", "csp", tuple(names), recordings[0].info.rate_hz, settings, scores, arrays
    )
