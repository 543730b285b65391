"""Selections made again: each flash is answered with the score of one of a person's epochs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import signal

from assets.translations import tr
from processing.channels import channel_rows
from processing.errors import DataError
from processing.markers import CLASSIC_MATRIX
from processing.model_file import Model
from processing.p300.decisions import Belief, Selection, Stopping
from processing.p300.evidence import Evidence, SymbolBelief
from processing.p300.planning import flashes_per_repetition, planner
from processing.p300.schedule import rows_and_columns
from processing.p300.selection import OpenSelection
from processing.p300.stored import Pipeline
from processing.p300.trials import cut_epochs, labelled_trials
from processing.recording import Recording

FLASH_S = 0.175
PAUSE_S = 2.5
MOST_REPETITIONS = 15
FEWEST_EPOCHS = 30
"""Of each kind: the target flashes of one letter at 15 repetitions."""


@dataclass(frozen=True, eq=False)
class Responses:
    """The scores of one person's target and other epochs, none of which trained the model."""

    targets: np.ndarray
    others: np.ndarray
    evidence: Evidence
    epoch_s: float


def responses_in(recordings: Sequence[Recording], model: Model) -> Responses:
    pipeline = Pipeline.of(model)
    # Keyed, so that a file given twice does not let an epoch be drawn twice.
    labels: dict[tuple[float, float], bool] = {}
    for recording in recordings:
        trials = list(labelled_trials(recording.markers, epoch_s=0.0))
        onsets_s = np.concatenate([[], *(trial.times_s for trial in trials)])
        rows = channel_rows(model.channels, recording.info)
        epochs_uv = cut_epochs(recording, rows, pipeline.epoching, onsets_s)
        own = (label for trial in trials for label in trial.labels)
        for onset_s, epoch_uv, label in zip(onsets_s, epochs_uv, own, strict=True):
            if epoch_uv is not None and np.isfinite(score := pipeline.score(epoch_uv)):
                labels[onset_s, score] = label
    targets, others = (
        np.array([score for (_, score), label in labels.items() if label == kind])
        for kind in (True, False)
    )
    if min(len(targets), len(others)) < FEWEST_EPOCHS:
        raise DataError(
            tr(
                "Too few cued flashes to re-spell with (target: {targets}, other: {others}). "
                "Give a recording of copy spelling with at least {needed} of each.",
                targets=len(targets),
                others=len(others),
                needed=FEWEST_EPOCHS,
            )
        )
    return Responses(targets, others, without_context(pipeline.evidence), pipeline.epoching.end_s)


@dataclass(frozen=True)
class DrawnSpeller:
    """The live planner, belief and stopping rule, fed with drawn scores."""

    responses: Responses
    schedule: str
    stopping: Stopping
    rng: np.random.Generator

    def __call__(
        self, rows: Sequence[Sequence[str]], prior: Mapping[str, float] | None, wanted: str | None
    ) -> Selection:
        """One selection, by a writer who looks away if `wanted` is None.

        No epoch is drawn twice: should they run out, the selection ends there.
        """
        responses = self.responses
        repetitions = self.stopping.repetitions or MOST_REPETITIONS
        most_flashes = repetitions * flashes_per_repetition(self.schedule, rows)
        lag_flashes = int(responses.epoch_s / FLASH_S + 1e-6)
        plan = planner(self.schedule, rows, prior, self.rng, most_flashes, lag_flashes=lag_flashes)
        selection = OpenSelection(0.0, SymbolBelief(responses.evidence, prior), self.stopping)
        others, targets = (
            iter(self.rng.choice(own, min(len(own), most_flashes), replace=False).tolist())
            for own in (responses.others, responses.targets)
        )
        groups = list(plan.first())
        shown = weighed = 0
        while weighed < len(groups):
            score = next(targets if wanted in groups[weighed] else others, None)
            if score is None:
                break
            while shown < min(weighed + 1 + lag_flashes, len(groups)):
                selection.show(groups[shown], shown * FLASH_S)
                shown += 1
            now_s = weighed * FLASH_S + responses.epoch_s + 1e-6
            outcome = selection.weigh(groups[weighed], weighed * FLASH_S, score, now_s)[-1]
            if isinstance(outcome, Selection):
                return outcome
            weighed += 1
            if isinstance(outcome, Belief):
                groups += plan.more(outcome.probabilities, weighed)
        return selection.close(shown * FLASH_S)[0]


def seconds_of(selection: Selection) -> float:
    """With the pause after it. The last epoch is waited for, whether or not flashes go on."""
    return max(selection.flashes * FLASH_S, selection.decided_s) + PAUSE_S


def without_context(evidence: Evidence) -> Evidence:
    """What a model's evidence expects of a flash when nothing is known of those before it.

    A drawn score has no neighbours, so what they would explain has to count as noise. The
    evidence is run forward on rows and columns, and the mean and spread of its scores are taken.
    """
    if not evidence.lags:
        return evidence
    rng = np.random.default_rng(0)
    groups = rows_and_columns(CLASSIC_MATRIX, 1000, rng)
    lit = np.array([CLASSIC_MATRIX[0][0] in group for group in groups])
    times_s = evidence.interval_s * np.arange(len(lit))
    weights = np.asarray(evidence.weights)
    context = evidence.context(np.full(len(lit), evidence.centre), times_s, lit[:, None])[:, 0]
    feedback = [1.0, *-weights[2::3]]
    expected = signal.lfilter([1.0], feedback, context @ weights)
    noise_gain = np.sum(signal.lfilter([1.0], feedback, signal.unit_impulse(100)) ** 2)
    other, target = expected[~lit].mean(), expected[lit].mean()
    unexplained = np.mean((expected - np.where(lit, target, other)) ** 2)
    spread = np.sqrt(noise_gain * evidence.spread**2 + unexplained)
    return replace(
        evidence, weights=[float(other), float(target - other)], spread=float(spread), lags=0
    )
