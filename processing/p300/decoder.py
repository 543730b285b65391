"""The speller's decoder, the same live and offline."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from processing.markers import Marker
from processing.model_file import Model
from processing.p300.adaptation import Adaptation
from processing.p300.decisions import FlashScore, Learned, Stopping
from processing.p300.evidence import SymbolBelief
from processing.p300.following import FlashFollower
from processing.p300.selection import OpenSelection
from processing.p300.stored import Pipeline, stored_moments
from processing.p300.turns import Turn
from processing.recording import SignalInfo


class SpellerDecoder(FlashFollower):
    """Gives a `FlashScore` for each flash, a `Belief` as it changes, and each `Selection`.

    A flash whose epoch was lost to a gap gets no score and counts for no symbol. With `adapt`, a
    model that can goes on learning, and `finish` gives it as `Learned` if it proved no worse.
    """

    def __init__(
        self,
        model: Model,
        info: SignalInfo,
        stopping: Stopping = Stopping(),  # noqa: B008 (it is frozen)
        prior: Mapping[str, float] | None = None,
        adapt: bool = False,
    ) -> None:
        self.prior = prior
        self.stopping = stopping
        self._model = model
        self._pipeline = Pipeline.of(model)
        moments = stored_moments(model) if adapt else None
        self._adaptation = Adaptation(self._pipeline, moments) if moments else None
        super().__init__(self._pipeline.epoching, model.channels, info)

    def _flash(self, flash: Marker, epoch_uv: np.ndarray | None, turn: Turn | None) -> list[object]:
        if turn and not turn.selection:
            if self._adaptation:
                self._pipeline = self._adaptation.pipeline
            belief = SymbolBelief(self._pipeline.evidence, turn.prior)
            turn.selection = OpenSelection(turn.started_s, belief, self.stopping)
        score = math.nan if epoch_uv is None else self._pipeline.score(epoch_uv)
        outputs: list[object] = [FlashScore(flash.time_s, score)] if math.isfinite(score) else []
        if turn:
            if self._adaptation:
                turn.keep(flash, epoch_uv, self.stopping.repetitions)
            outputs += turn.weigh(flash, score, self._stream.end_s(flash.time_s))
        return outputs

    def _close(self, turn: Turn, time_s: float) -> list[object]:
        return turn.close(time_s)

    def _settle(self, turn: Turn) -> list[object]:
        if self._adaptation and turn.outcome:
            self._adaptation.learn(turn.outcome, turn.flashes())
        return []

    def _undo(self, time_s: float) -> None:
        if self._adaptation:
            turn = self._unsettled
            if turn and turn.outcome and turn.outcome.decided_s <= time_s:
                self._pause(time_s, over=True)
            self._adaptation.undo()

    def _learned(self) -> Iterator[Learned]:
        if self._adaptation and (model := self._adaptation.proven(self._model, self._excerpt(0))):
            yield Learned(model)
