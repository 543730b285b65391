"""The speller on public recordings: trained on each `train` file, tested on its `test` file."""

from collections.abc import Iterator

import numpy as np
from sklearn.metrics import roc_auc_score

from hardware.formats.reading import read_recording
from processing.markers import CLASSIC_MATRIX
from processing.p300 import offline
from processing.p300.decisions import Selection, Stopping
from processing.p300.evidence import SymbolBelief
from processing.p300.selection import OpenSelection
from processing.p300.template import TemplateClassifier
from processing.p300.trials import Trial
from processing.p300.validation import fit_evidence, held_out_scores
from processing.paradigms import Options
from tests.benchmarks._pyriemann import peer_epochs, peer_pipeline
from tests.benchmarks.figure import Figure
from tests.real_data import DATA

PAIRS = (
    *(f"p300-guger/s{subject}_" for subject in (5, 6, 7, 9)),
    *(f"p300-oddball/s{subject}_" for subject in (1, 2, 4)),
    "p300-competition/",
)
GROUPS = (*map(tuple, CLASSIC_MATRIX), *zip(*CLASSIC_MATRIX, strict=True))
# The akimpech epochs carry no times. An even pace stands in; an epoch outlasts three more flashes.
INTERVAL_S = 0.1875
EPOCH_S = 0.6


def measure() -> list[Figure]:
    return [*_recordings(), *_akimpech()]


def _recordings() -> Iterator[Figure]:
    aucs = []
    for pair in PAIRS:
        train, test = (
            [read_recording(path) for path in sorted(DATA.glob(f"{pair}{part}*"))]
            for part in ("train", "test")
        )
        models = {name: offline.calibrate(train, Options(name)) for name in ("default", "subspace")}
        ours, subspace = (offline.evaluate(test, m, Options()).data for m in models.values())
        aucs.append((ours["auc"], subspace["auc"], _pyriemann_auc(train, test)))
        yield _auc_figure(f"AUC, {pair.strip('/_')}", *aucs[-1])
    mean = np.mean(aucs, axis=0)
    yield _auc_figure("Mean AUC of the eight pairs", *mean, target=0.895)

    for name, model in models.items():
        text = offline.decode(test, model, Options(repetitions=4)).text
        yield Figure(f"Competition, {name}, 4 repetitions", text, "", "HAMPIE", text == "HAMPIE")
    yield Figure(
        "Competition, dynamic stopping",
        f"{ours['text']} in {ours['mean_flashes']:.1f} flashes a letter",
        f"subspace: {subspace['text']} in {subspace['mean_flashes']:.1f}",
        "HAMPIE in at most 48",
        ours["text"] == "HAMPIE" and ours["mean_flashes"] <= 48,
    )


def _auc_figure(name, ours, subspace, peer, target=None) -> Figure:
    peers = f"pyRiemann {peer:.3f}, subspace {subspace:.3f}"
    if target is None:
        return Figure(name, f"{ours:.3f}", peers)
    return Figure(name, f"{ours:.3f}", peers, f"at least {target}", bool(ours >= target))


def _pyriemann_auc(train, test) -> float:
    epochs, labels = peer_epochs(test)
    return roc_auc_score(labels, peer_pipeline().fit(*peer_epochs(train)).decision_function(epochs))


def _akimpech() -> Iterator[Figure]:
    outcomes, aucs = [], []
    for path in sorted(DATA.glob("p300-akimpech/*.npz")):
        subject_outcomes, subject_aucs = _subject(path)
        outcomes += subject_outcomes
        aucs.append(subject_aucs)
    right, flashes, stated = np.array(outcomes).T
    sure = right[stated >= 0.95]
    yield Figure(
        "akimpech, dynamic stopping",
        f"{right.mean():.1%} of {len(right)} letters in {flashes.mean():.1f} flashes",
        target="at least 95% in at most 55",
        met=bool(right.mean() >= 0.95 and flashes.mean() <= 55),
    )
    yield Figure(
        "akimpech, right when stated at 95% or more",
        f"{sure.mean():.1%} of {len(sure)}",
        target="at least 94%",
        met=bool(sure.mean() >= 0.94),
    )
    for letters, auc in zip((16, 3), np.mean(aucs, axis=0), strict=True):
        yield Figure(f"akimpech, AUC after {letters} letters", f"{auc:.3f}")


def _subject(path):
    """(right, flashes, stated probability) of each test letter; AUC after 16 and 3 letters."""
    with np.load(path) as file:
        (trials, epochs, labels), (tests, unseen, answers) = (
            _letters(file, part) for part in ("train", "test")
        )

    def fit(chosen):
        return TemplateClassifier().fit(epochs[chosen], labels[chosen]).scorer_

    evidence = fit_evidence(held_out_scores(trials, epochs, fit), in_context=True)
    scores = fit(slice(None))(unseen)
    outcomes = []
    for trial, own in zip(tests, scores.reshape(len(tests), -1), strict=True):
        selection = _select(trial.groups, trial.times_s, own, evidence)
        outcomes.append((selection.symbol == trial.cue, selection.flashes, selection.probability))
    return outcomes, [roc_auc_score(answers, own) for own in (scores, fit(slice(540))(unseen))]


def _letters(file, part):
    trials = [
        Trial.of_letter(cue, INTERVAL_S * np.arange(len(codes)), [GROUPS[c - 1] for c in codes])
        for cue, codes in zip(str(file[f"{part}_text"]), file[f"{part}_codes"], strict=True)
    ]
    epochs = np.concatenate(file[f"{part}_epochs"]).astype(float)
    return trials, epochs, np.concatenate([trial.labels for trial in trials])


def _select(groups, times_s, scores, evidence) -> Selection:
    selection = OpenSelection(0.0, SymbolBelief(evidence), Stopping())
    for group, time_s in zip(groups, times_s, strict=True):
        selection.show(group, time_s)
    for group, time_s, score in zip(groups, times_s, scores, strict=True):
        last = selection.weigh(group, time_s, score, time_s + EPOCH_S)[-1]
        if isinstance(last, Selection):
            return last
    return selection.close(times_s[-1])[0]
