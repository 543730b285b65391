"""Follows a speller's markers and signal, and hands each event to a decoder in order of time."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from processing.channels import channel_rows
from processing.markers import EDIT_UNDO, SELECT_ABORT, SELECT_END, SELECT_START, Marker
from processing.p300.epochs import FLASH_KINDS, Epoching, EpochStream
from processing.p300.selection import in_selection_order
from processing.p300.turns import Turn
from processing.provenance import STEPS
from processing.recording import Chunk, SignalInfo

PAUSE_S = 1.0
"""This long after its last flash, a decided selection is over and there is time to learn."""


class FlashFollower(ABC):
    """What the speller's decoders share. Nothing that it does depends on how the signal is cut.

    `prior` weighs the symbols of a selection that no `prior/` marker precedes. It is read at each
    `select/start`, and may be replaced in between.
    """

    prior: Mapping[str, float] | None = None

    def __init__(self, epoching: Epoching, channels: Sequence[str], info: SignalInfo) -> None:
        self._epoching = epoching
        self._channels = channels
        # Flashes that wait for their epochs, and behind them the markers that must come after.
        self._waiting: deque[tuple[Marker, Turn | None]] = deque()
        self._unsettled: Turn | None = None
        self.attach(info)

    def attach(self, info: SignalInfo) -> None:
        """Go on with another signal, once `steps(None)` has ended the one before."""
        self._rows = channel_rows(self._channels, info)
        self._stream = EpochStream(self._epoching, len(self._rows), info.rate_hz)
        self._latest: Turn | None = None
        self._open: Turn | None = None
        self._marked_prior: Mapping[str, float] | None = None
        self._now_s = -math.inf
        self._taken = np.array(self._rows, dtype=int)
        self._recent_uv: deque[np.ndarray] = deque()
        self._recent_count = 0

    def feed(self, chunk: Chunk) -> list[object]:
        return [own for own in self.steps(chunk) if not isinstance(own, Marker)]

    def finish(self) -> list[object]:
        outputs = [own for own in self.steps(None) if not isinstance(own, Marker)]
        return [*outputs, *self._learned()]

    def steps(self, chunk: Chunk | None) -> Iterator[object]:
        """The outputs one by one, and each `select/start` just before `prior` is read.

        None ends the signal.
        """
        markers = (Marker(-math.inf, SELECT_END),) if chunk is None else chunk.markers
        for marker in in_selection_order(markers) if markers else ():
            self._note(marker)
        if chunk is not None and chunk.times_s.size:
            samples_uv = chunk.samples_uv.take(self._taken, axis=0)
            self._stream.append(samples_uv, chunk.times_s)
            self._now_s = float(chunk.times_s[-1])
            self._recent_uv.append(samples_uv)
            self._recent_count += samples_uv.shape[1]
            while self._recent_count - self._recent_uv[0].shape[1] > STEPS:
                self._recent_count -= self._recent_uv.popleft().shape[1]
        yield from self._conclude(ended=chunk is None)

    @abstractmethod
    def _flash(self, flash: Marker, epoch_uv: np.ndarray | None, turn: Turn | None) -> list[object]:
        """A flash's epoch is whole, or lost. It has no turn outside a selection."""

    @abstractmethod
    def _close(self, turn: Turn, time_s: float) -> list[object]:
        """No more flashes will come in this turn."""

    @abstractmethod
    def _settle(self, turn: Turn) -> list[object]:
        """The pause after a turn has come: once for each."""

    def _undo(self, time_s: float) -> None:  # noqa: B027 (few decoders care)
        """The operator took back the last symbol selected before `time_s`."""

    def _learned(self) -> Iterable[object]:
        return ()

    def _excerpt(self, row: int) -> np.ndarray:
        """A channel's last steps, as `training_excerpts`, by which a model knows this signal."""
        last_uv = np.concatenate([[], *(own[row] for own in self._recent_uv)])[-STEPS - 1 :]
        steps = np.diff(np.nan_to_num(last_uv, posinf=0, neginf=0))
        return steps[: len(steps) // STEPS * STEPS].reshape(-1, STEPS).astype(np.float32)

    def _note(self, marker: Marker) -> None:
        if marker.kind in FLASH_KINDS:
            turn = self._open if marker.kind == "flash" and marker.symbols else None
            if turn and marker.time_s < turn.started_s:
                turn = None
            if turn:
                turn.unshown.append(marker)
            self._waiting.append((marker, turn))
        elif marker.kind == "prior":
            if self._open and marker.time_s <= self._open.started_s:
                self._open.prior = _weights(marker)
            else:
                self._marked_prior = _weights(marker)
        elif marker.kind == "cue" and self._open:
            self._open.cue = marker.value.strip()
        elif marker.text == EDIT_UNDO:
            self._waiting.append((marker, None))
        elif marker.text == SELECT_ABORT and self._latest:
            self._latest.aborted_s = min(self._latest.aborted_s, marker.time_s)
            self._open = None
        elif marker.text in (SELECT_START, SELECT_END):
            if self._open:
                self._waiting.append((Marker(marker.time_s, SELECT_END), self._open))
            self._open = None
            if marker.text == SELECT_START:
                self._open = self._latest = Turn(marker.time_s, self._marked_prior)
                self._marked_prior = None
                self._waiting.append((marker, self._open))

    def _conclude(self, *, ended: bool) -> Iterator[object]:
        while self._waiting:
            marker, turn = self._waiting[0]
            yield from self._pause(marker.time_s, over=marker.text == SELECT_START)
            is_flash = marker.kind in FLASH_KINDS
            if is_flash and not (ended or self._stream.has_passed(marker.time_s)):
                return
            self._waiting.popleft()
            if is_flash:
                if turn:
                    turn.latest_flash_s = marker.time_s
                yield from self._flash(marker, self._stream.cut(marker.time_s), turn)
            elif turn is None:
                self._undo(marker.time_s)
            elif marker.text == SELECT_END:
                yield from self._close(turn, marker.time_s)
            else:
                yield marker
                turn.prior = turn.prior or self.prior
                self._unsettled = turn
        yield from self._pause(self._now_s, over=ended)

    def _pause(self, now_s: float, *, over: bool) -> list[object]:
        turn = self._unsettled
        if turn and (over or (turn.outcome and now_s > turn.latest_flash_s + PAUSE_S)):
            self._unsettled = None
            return self._settle(turn)
        return []


def _weights(marker: Marker) -> dict[str, float] | None:
    """A foreign marker that happens to start with `prior/` weighs nothing."""
    try:
        return {name: weight for name, weight in marker.fields.items() if 0 <= weight < math.inf}
    except ValueError:
        return None
