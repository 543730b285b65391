"""The speller without calibration, and adapting after a short one, on public recordings."""

from collections.abc import Iterator

import numpy as np
from sklearn.metrics import roc_auc_score

from hardware.formats.reading import read_recording
from processing.channels import ChannelRepair
from processing.p300 import offline
from processing.p300.adaptation import Adaptation
from processing.p300.methods import METHODS
from processing.p300.stored import Pipeline
from processing.p300.template import TemplateClassifier
from processing.p300.turns import Flashes
from processing.p300.unlabelled import Unlabelled, estimate
from processing.p300.validation import fit_evidence, held_out_scores
from processing.paradigms import Options
from tests.benchmarks.figure import Figure
from tests.benchmarks.p300 import _letters, _select
from tests.real_data import DATA

FLASHES = 180
SESSIONS = {
    "p300-competition/": "CATDOGHATHATHAMPIE",
    **{f"p300-guger/s{subject}_": "LUKASWATER" for subject in (5, 6, 7, 9)},
}


def measure() -> list[Figure]:
    subjects = []
    for path in sorted(DATA.glob("p300-akimpech/*.npz")):
        with np.load(path) as file:
            subjects.append([_letters(file, part) for part in ("train", "test")])
    return [*_unlabelled(subjects), *_adapting(subjects), *_sessions()]


def _flashes(trial, epochs, index, count=FLASHES) -> Flashes:
    own = epochs[index * FLASHES :][:count]
    return Flashes(trial.times_s[:count], trial.groups[:count], own)


def _unlabelled(subjects) -> Iterator[Figure]:
    for part, repetitions in (("train", 15), ("test", 15), ("train", 5)):
        right, supervised, stated = [], [], []
        for parts in subjects:
            (trials, epochs, _), (_, others, labels) = parts if part == "train" else parts[::-1]
            letters = [
                _flashes(trials[at], epochs, at, 12 * repetitions)
                for at in range(12)
                if at < len(trials)
            ]
            found = estimate([Unlabelled(own) for own in letters])
            scorer = TemplateClassifier().fit(others, labels).scorer_
            stated += found.probabilities
            for trial, own, symbol in zip(trials, letters, found.symbols, strict=False):
                right.append(symbol == trial.cue)
                best = own.symbols[(scorer(own.epochs_uv) @ own.lit).argmax()]
                supervised.append(best == trial.cue)
        yield Figure(
            f"No labels: akimpech's first 12 {part} letters, {repetitions} repetitions",
            f"{sum(right)} of {len(right)}, stated {np.mean(stated):.1%} on average",
            f"calibrated on the other part: {sum(supervised)}",
            *(("at least 97%", bool(np.mean(right) >= 0.97)) if repetitions == 15 else ()),
        )


def _adapting(subjects) -> Iterator[Figure]:
    """Three cued letters, then 13 spelled with dynamic stopping; scored on the test letters."""
    aucs = []
    for (trials, epochs, labels), (_, unseen, answers) in subjects:

        def fit(chosen, epochs=epochs[: 3 * FLASHES], labels=labels[: 3 * FLASHES]):
            return TemplateClassifier().fit(epochs[chosen], labels[chosen])

        scored = held_out_scores(trials[:3], epochs[: 3 * FLASHES], lambda own: fit(own).scorer_)
        short = fit(slice(None))
        stored = Pipeline(
            METHODS["default"].epoching(256.0),
            ChannelRepair.learn(epochs[: 3 * FLASHES], np.inf),
            short.scorer_,
            fit_evidence(scored, in_context=True),
        )
        scorers = [short.scorer_, TemplateClassifier().fit(epochs, labels).scorer_]
        for stops_early in (False, True):
            adaptation = Adaptation(stored, short.moments_)
            for index, trial in list(enumerate(trials))[3:]:
                now = adaptation.pipeline
                scores = now.scorer(_flashes(trial, epochs, index).epochs_uv)
                selection = _select(trial.groups, trial.times_s, scores, now.evidence)
                shown = selection.flashes if stops_early else FLASHES
                adaptation.learn(selection, _flashes(trial, epochs, index, shown))
            scorers.append(adaptation.pipeline.scorer)
        aucs.append([roc_auc_score(answers, scorer(unseen)) for scorer in scorers])
    short, long, *adapted = np.mean(aucs, axis=0)
    for name, own in zip(("all their flashes", "stopping when sure"), adapted, strict=True):
        closed = (own - short) / (long - short)
        yield Figure(
            f"Adapting on 13 letters, {name}",
            f"AUC {own:.3f}: {closed:.0%} of the gap",
            f"3 cued letters {short:.3f}, 16 cued {long:.3f}",
            "at least half",
            bool(closed >= 0.5),
        )


def _sessions() -> Iterator[Figure]:
    for name, cues in SESSIONS.items():
        paths = [path for part in ("train", "test") for path in sorted(DATA.glob(f"{name}{part}*"))]
        recordings = [read_recording(path) for path in paths]
        data = offline.decode(recordings, None, Options()).data
        flashes = np.mean([own["flashes"] for own in data["selections"]])
        doubt = ", with a warning" if data["warnings"] else ""
        target = ("ends in HAMPIE", data["text"].endswith("HAMPIE")) if "HAMPIE" in cues else ()
        yield Figure(
            f"No model: {name.strip('/_')}",
            f"{data['text']}{doubt}; {flashes:.0f} flashes a letter",
            f"cued: {cues}",
            *target,
        )
