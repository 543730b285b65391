"""The speller's decoder for a writer who has not calibrated."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from assets.translations import tr
from processing.channels import channel_rows
from processing.errors import DataError
from processing.markers import Marker
from processing.model_file import Model
from processing.p300.calibration import train
from processing.p300.decisions import FlashScore, Learned, Revision, Selection, Stopping
from processing.p300.evidence import Evidence, SymbolBelief
from processing.p300.following import FlashFollower
from processing.p300.methods import method_named
from processing.p300.selection import OpenSelection
from processing.p300.stored import Pipeline
from processing.p300.trials import Trial
from processing.p300.turns import Flashes, Turn
from processing.p300.unlabelled import FIRST_LETTERS, Estimate, Unlabelled, estimate
from processing.recording import SignalInfo

MEMORY_FLASHES = 3600
MEMORY_LETTERS = 40
HINT_TRUST = 0.3
CONFIDENT = 0.8
DOUBTFUL = Evidence(0.0, (0.0, 0.5), 1.0, None, 0, 1.0, trust=0.25)
"""How scores are read until they are trusted: enough to show a leaning."""


class UnsupervisedDecoder(FlashFollower):
    """Gives what `SpellerDecoder` gives, and a `Revision` when it changes its mind.

    Until the response is shown to be real, a selection runs to its end, and looking away goes
    unnoticed. Flashes score zero in the first. `start`, an earlier model of the same person, guides
    the first letters; it is ignored unless it is a default model whose channels are all there.
    """

    def __init__(
        self,
        info: SignalInfo,
        stopping: Stopping = Stopping(),  # noqa: B008 (it is frozen)
        start: Model | None = None,
    ) -> None:
        if not info.eeg_channels:
            raise DataError(
                tr("No channel carries EEG. Check the electrodes, and calibrate again.")
            )
        self.stopping = stopping
        self._rate_hz = info.rate_hz
        super().__init__(method_named("default").epoching(info.rate_hz), info.eeg_channels, info)
        self._start: tuple[Pipeline, list[int]] | None = None
        if start:
            with suppress(DataError):
                pipeline = Pipeline.of(start)
                if replace(pipeline.epoching, mains_hz=()) == replace(self._epoching, mains_hz=()):
                    rows = channel_rows(start.channels, info)
                    self._start = pipeline, [self._rows.index(row) for row in rows]
        self._selections: dict[float, Unlabelled] = {}
        self._told: dict[float, str] = {}
        self._estimate: Estimate | None = None

    @property
    def reliable(self) -> bool:
        """Whether the response has been shown to be real."""
        return bool(self._estimate and self._estimate.evidence)

    @property
    def symbols(self) -> dict[float, str]:
        """The present opinion of each remembered selection, by its `started_s`."""
        found = self._estimate.symbols if self._estimate else []
        return dict(zip(self._selections, found, strict=False))

    @property
    def probabilities(self) -> dict[float, float]:
        """Those of `symbols`."""
        found = self._estimate.probabilities if self._estimate else []
        return dict(zip(self._selections, found, strict=False))

    def _flash(self, flash: Marker, epoch_uv: np.ndarray | None, turn: Turn | None) -> list[object]:
        score = math.nan
        if epoch_uv is not None:
            score = self._estimate.score(epoch_uv) if self._estimate else 0.0
        outputs: list[object] = [FlashScore(flash.time_s, score)] if math.isfinite(score) else []
        if turn:
            turn.selection = turn.selection or self._selection(turn)
            turn.keep(flash, epoch_uv, self.stopping.repetitions)
            end_s = self._stream.end_s(flash.time_s)
            outputs += self._reconsidered(turn, turn.weigh(flash, score, end_s))
        return outputs

    def _close(self, turn: Turn, time_s: float) -> list[object]:
        return self._reconsidered(turn, turn.close(time_s))

    def _selection(self, turn: Turn) -> OpenSelection:
        evidence = self._estimate.evidence if self._estimate else None
        patient = replace(self.stopping, threshold=math.inf, needs_attention=False)
        belief = SymbolBelief(evidence or DOUBTFUL, turn.prior)
        return OpenSelection(turn.started_s, belief, self.stopping if evidence else patient)

    def _reconsidered(self, turn: Turn, outputs: list[object]) -> list[object]:
        """While the scorer is doubtful, a selection waits for the refit that includes it."""
        selection = outputs[-1] if outputs else None
        if not isinstance(selection, Selection) or selection.symbol is None or self.reliable:
            return outputs
        self._remember(turn)
        if self._estimate and turn.started_s in self._selections:
            symbol, probability = self._estimate.symbols[-1], self._estimate.probabilities[-1]
            turn.outcome = replace(selection, symbol=symbol, probability=probability)
            self._told[turn.started_s] = symbol
        else:
            turn.outcome = replace(selection, symbol=None, probability=0.0)
        return [*outputs[:-1], *self._revisions(), turn.outcome]

    def _settle(self, turn: Turn) -> list[object]:
        if not (turn.outcome and turn.outcome.symbol) or turn.started_s in self._selections:
            return []
        self._told[turn.started_s] = turn.outcome.symbol
        self._remember(turn)
        return self._revisions()

    def _remember(self, turn: Turn) -> None:
        flashes = turn.flashes()
        if flashes is None:
            return
        self._selections[turn.started_s] = Unlabelled(flashes, turn.prior, self._hint(flashes))
        while (
            len(self._selections) > MEMORY_LETTERS
            or sum(len(own.flashes.groups) for own in self._selections.values()) > MEMORY_FLASHES
        ):
            del self._selections[next(iter(self._selections))]
        self._told = {at_s: own for at_s, own in self._told.items() if at_s in self._selections}
        self._estimate = estimate(list(self._selections.values()))

    def _hint(self, flashes: Flashes) -> np.ndarray | None:
        if self._start is None or self.reliable:
            return None
        pipeline, rows = self._start
        scores = np.array([pipeline.score(epoch_uv[rows]) for epoch_uv in flashes.epochs_uv])
        steps = pipeline.evidence.log_likelihoods(scores, flashes.times_s, flashes.lit)
        return HINT_TRUST * steps.sum(axis=0)

    def _revisions(self) -> list[object]:
        now = self.symbols.items()
        changed = {at_s: own for at_s, own in now if self._told.get(at_s, own) != own}
        self._told |= changed
        return [Revision(changed)] if changed else []

    def _learned(self) -> Iterator[Learned]:
        found = self._estimate
        if found is None or not self.reliable:
            return
        trials, epochs_uv = [], []
        for own, symbol, probability in zip(
            self._selections.values(), found.symbols, found.probabilities, strict=True
        ):
            trial = Trial.of_letter(symbol, own.flashes.times_s, own.flashes.groups)
            if probability >= CONFIDENT and not trial.labels.all():
                trials.append(trial)
                epochs_uv.append(own.flashes.epochs_uv)
        if len(trials) < FIRST_LETTERS:
            return
        model = train(trials, np.concatenate(epochs_uv), self._channels, self._rate_hz)
        if model.scores["better_than_chance"]:
            model.scores.update(without_labels=True, p_value=found.p_value)
            row = self._channels.index(model.channels[0])
            model.arrays["training_excerpts"] = self._excerpt(row)
            caveat = tr(
                "This model was learned without calibration. Its figures are estimated without "
                "labels, from the letters that it was sure of, and may be too hopeful."
            )
            yield Learned(replace(model, warnings=(*model.warnings, caveat)))
