"""Lets a calibrated model go on learning from the selections that it was sure of."""

from collections import deque
from dataclasses import dataclass, replace

import numpy as np

from processing.language.symbols import BACK, SAY, text_of
from processing.metrics import auc
from processing.model_file import Model
from processing.p300.decisions import Selection
from processing.p300.evidence import Evidence
from processing.p300.moments import Moments
from processing.p300.scoring import TemplateScorer, tamed
from processing.p300.stored import Pipeline, moment_arrays
from processing.p300.turns import Flashes

CONFIDENT = 0.9
CONTRADICTION = 4.0
"""A selection teaches nothing if its flashes favour another symbol by this log likelihood."""
UNDOABLE = 20
MEMORY_FLASHES = 6000
SCALE_FLASHES = (100, 600)
"""The least and most non-target epochs on which a new scorer's scale is measured."""
PROOF_SELECTIONS = (5, 200)
KEPT_EXCERPTS = 60


@dataclass(frozen=True, eq=False)
class _Lesson:
    """`aucs` are the stored and the adapted scorer's, before it learned from this selection."""

    moments: Moments
    others_uv: np.ndarray
    aucs: tuple[float, float] | None


@dataclass(eq=False)
class _Entry:
    symbol: str
    lesson: _Lesson | None
    erased: "_Entry | None" = None
    is_erased: bool = False


class Adaptation:
    """`pipeline` is the stored one, refitted on the selections that stand."""

    def __init__(self, stored: Pipeline, moments: Moments) -> None:
        assert isinstance(stored.scorer, TemplateScorer)
        self.pipeline = self._stored = stored
        self._scorer = stored.scorer
        self._settled = self._moments = moments
        self._settled_aucs: deque[tuple[float, float]] = deque(maxlen=PROOF_SELECTIONS[1])
        self._entries: deque[_Entry] = deque()

    def learn(self, selection: Selection, flashes: Flashes | None) -> None:
        if selection.symbol is None:
            return
        lesson = None
        if flashes and selection.probability >= CONFIDENT:
            lesson = self._lesson(selection.symbol, flashes)
        entry = _Entry(selection.symbol, lesson)
        if selection.symbol == BACK:
            written = [own for own in self._entries if not own.is_erased and _writes(own.symbol)]
            if written:
                entry.erased, written[-1].is_erased = written[-1], True
        self._entries.append(entry)
        if len(self._entries) > UNDOABLE:
            oldest = self._entries.popleft()
            if oldest.lesson and not oldest.is_erased:
                self._settled = self._settled.at_most(MEMORY_FLASHES) + oldest.lesson.moments
                self._settled_aucs += [oldest.lesson.aucs] if oldest.lesson.aucs else []
            oldest.lesson = oldest.erased = None
        if lesson or entry.erased:
            self._refit()

    def undo(self) -> None:
        """Forget the last selection. If it was a backspace, what it erased counts again."""
        if self._entries:
            if erased := self._entries.pop().erased:
                erased.is_erased = False
            self._refit()

    def proven(self, stored: Model, excerpts: np.ndarray) -> Model | None:
        """The adapted model, if its gain in AUC on new selections is a standard error or more."""
        aucs = np.array([*self._settled_aucs, *(own.aucs for own in self._lessons() if own.aucs)])
        if len(aucs) < PROOF_SELECTIONS[0] or self.pipeline is self._stored:
            return None
        gains = aucs[:, 1] - aucs[:, 0]
        if gains.mean() < gains.std(ddof=1) / np.sqrt(len(gains)):
            return None
        before, after = aucs.mean(axis=0).tolist()
        proof = {"selections": len(aucs), "auc_before": before, "auc_after": after}
        arrays = stored.arrays | self.pipeline.arrays() | moment_arrays(self._moments)
        if "training_excerpts" in arrays:
            joined = np.vstack([arrays["training_excerpts"], excerpts])
            arrays["training_excerpts"] = joined[-KEPT_EXCERPTS:]
        return replace(
            stored,
            settings=stored.settings | self.pipeline.settings(),
            scores=stored.scores | {"adaptation": proof},
            arrays=arrays,
        )

    def _lessons(self) -> list[_Lesson]:
        return [own.lesson for own in self._entries if own.lesson and not own.is_erased]

    def _lesson(self, symbol: str, flashes: Flashes) -> _Lesson | None:
        targets = np.array([symbol in group for group in flashes.groups])
        if not 0 < targets.sum() < len(targets):
            return None
        epochs_uv = np.stack([self._stored.repair(own) for own in flashes.epochs_uv])
        scores = self.pipeline.scorer(epochs_uv)
        evidence = self.pipeline.evidence
        totals = evidence.log_likelihoods(scores, flashes.times_s, flashes.lit).sum(axis=0)
        if totals.max() - totals[flashes.symbols.index(symbol)] > CONTRADICTION:
            return None
        aucs = None
        if self.pipeline is not self._stored:
            aucs = auc(targets, self._scorer(epochs_uv)), auc(targets, scores)
        sources = tamed(self._scorer.unmixing @ epochs_uv, float(self._scorer.limit))
        return _Lesson(Moments.of(sources, targets), epochs_uv[~targets][-150:], aucs)

    def _refit(self) -> None:
        lessons = self._lessons()
        if sum(len(own.others_uv) for own in lessons) < SCALE_FLASHES[0]:
            self.pipeline = self._stored
            return
        self._moments = sum((own.moments for own in lessons), self._settled)
        old = self._scorer
        new = self._moments.scorer(old.unmixing, old.limit, old.tail)
        others_uv = np.concatenate([own.others_uv for own in lessons])[-SCALE_FLASHES[1] :]
        evidence = _rescaled(self._stored.evidence, old(others_uv), new(others_uv))
        self.pipeline = replace(self._stored, scorer=new, evidence=evidence)


def _writes(symbol: str) -> bool:
    """Whether a backspace could take it back, which is not so of turning the page or speaking."""
    return bool(text_of(symbol)) and not symbol.startswith(SAY)


def _rescaled(evidence: Evidence, old: np.ndarray, new: np.ndarray) -> Evidence:
    """The same reading for a new scorer, from both scorers' scores of the same non-targets.

    Only cued letters say how far targets stand out. Selections that the model itself was sure of
    would flatter it, so that distance is carried over, in units of the non-targets' spread.
    """
    ratio = float((new.std() + 1e-12) / (old.std() + 1e-12))
    factors = [ratio, ratio, *[1.0, ratio, ratio] * evidence.lags]
    weights = (np.asarray(evidence.weights) * factors).tolist()
    return replace(
        evidence, centre=float(new.mean()), weights=weights, spread=evidence.spread * ratio
    )
