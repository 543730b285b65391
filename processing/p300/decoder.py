"""The speller's decoder, the same live and offline."""

import math
from collections import deque
from collections.abc import Mapping

from processing.channels import channel_rows
from processing.markers import SELECT_ABORT, SELECT_END, SELECT_START, Marker
from processing.model_file import Model
from processing.p300.decisions import FlashScore, Stopping
from processing.p300.epochs import FLASH_KINDS, EpochStream
from processing.p300.evidence import SymbolBelief
from processing.p300.selection import OpenSelection, in_selection_order
from processing.p300.stored import Pipeline
from processing.recording import Chunk, SignalInfo


class SpellerDecoder:
    """Gives a `FlashScore` for each flash, a `Belief` as it changes, and each `Selection`.

    A flash whose epoch was lost to a gap gets no score and counts for no symbol. `prior` weighs
    the symbols; it is read at each `select/start`, and may be replaced in between.
    """

    def __init__(
        self,
        model: Model,
        info: SignalInfo,
        stopping: Stopping = Stopping(),  # noqa: B008 (it is frozen)
        prior: Mapping[str, float] | None = None,
    ) -> None:
        self.prior = prior
        self._pipeline = Pipeline.of(model)
        self._rows = channel_rows(model.channels, info)
        self._stream = EpochStream(self._pipeline.epoching, len(self._rows), info.rate_hz)
        self._stopping = stopping
        self._latest: OpenSelection | None = None
        self._open: OpenSelection | None = None
        # Flashes that wait for their epochs, and behind them the markers that end a selection.
        self._waiting: deque[tuple[Marker, OpenSelection | None]] = deque()

    def feed(self, chunk: Chunk) -> list[object]:
        for marker in in_selection_order(chunk.markers):
            self._note(marker)
        if chunk.times_s.size:
            self._stream.append(chunk.samples_uv[self._rows], chunk.times_s)
        return self._conclude(ended=False)

    def finish(self) -> list[object]:
        self._note(Marker(-math.inf, SELECT_END))
        return self._conclude(ended=True)

    def _note(self, marker: Marker) -> None:
        if marker.kind in FLASH_KINDS:
            selection = self._open if marker.kind == "flash" and marker.symbols else None
            if selection and marker.time_s < selection.started_s:
                selection = None
            if selection:
                selection.show(marker.symbols, marker.time_s)
            self._waiting.append((marker, selection))
        elif marker.text == SELECT_ABORT and self._latest:
            self._latest.aborted_s = min(self._latest.aborted_s, marker.time_s)
            self._open = None
        elif marker.text in (SELECT_START, SELECT_END):
            if self._open:
                self._waiting.append((marker, self._open))
            self._open = None
            if marker.text == SELECT_START:
                belief = SymbolBelief(self._pipeline.evidence, self.prior)
                self._open = self._latest = OpenSelection(marker.time_s, belief, self._stopping)

    def _conclude(self, *, ended: bool) -> list[object]:
        outputs: list[object] = []
        while self._waiting:
            marker, selection = self._waiting[0]
            if marker.kind in FLASH_KINDS:
                if not (ended or self._stream.has_passed(marker.time_s)):
                    break
                outputs += self._weigh(marker, selection)
            elif selection:
                outputs += selection.close(marker.time_s)
            self._waiting.popleft()
        return outputs

    def _weigh(self, flash: Marker, selection: OpenSelection | None) -> list[object]:
        epoch_uv = self._stream.cut(flash.time_s)
        score = math.nan if epoch_uv is None else self._pipeline.score(epoch_uv)
        outputs: list[object] = [FlashScore(flash.time_s, score)] if math.isfinite(score) else []
        if selection:
            end_s = self._stream.end_s(flash.time_s)
            outputs += selection.weigh(flash.symbols, flash.time_s, score, end_s)
        return outputs
