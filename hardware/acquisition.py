"""Reads a source, and hands what comes to the recorder first and then to whoever listens."""

import logging
import threading
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from assets.translations import tr
from hardware.clock import Clock, now_s
from hardware.errors import HardwareError
from hardware.history import History
from hardware.lsl.decisions import DECISIONS, Decisions
from hardware.lsl.limits import StreamRefused
from hardware.lsl.outlets import CONSOLE_MARKERS, DecisionOutlet, MarkerOutlet
from hardware.recorder import Recorder
from hardware.sources.source import Source
from processing.markers import SIGNAL_GAP, Marker
from processing.recording import Chunk, SignalInfo

Listener = Callable[[Chunk], None]

LOST_AFTER_S = 2.0
"""Longer than a wireless headset's bursts, and than the pause between two replayed files."""
LEAST_GAP_S = 0.02
_TURN_S = 0.02
_RETRY_S = 0.2
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class AcquisitionStatus:
    """`latest_s` is the last sample's stamp; `samples` counts them since `open`."""

    signal_lost: bool = False
    exhausted: bool = False
    recorder_problem: str | None = None
    source_problem: str | None = None
    latest_s: float | None = None
    samples: int = 0


class Acquisition:
    """Call `open`, then either `start` or `poll` over and over. The rest suits any thread.

    Listeners are called one at a time, on the reading thread or in `start_recording` and
    `stop_recording`. They must be quick, and must not change a chunk.
    """

    info: SignalInfo

    def __init__(self, source: Source, clock: Clock = now_s) -> None:
        self.source = source
        self._clock = clock
        self._delivering = threading.RLock()
        self._closing = threading.Event()
        self._thread: threading.Thread | None = None
        self._listeners: list[Listener] = []
        self._failed_listeners: deque[Listener] = deque(maxlen=8)
        self._recorder: Recorder | None = None
        self._recording_listener: Listener | None = None
        self._outlet: MarkerOutlet | None = None
        self.decisions: Decisions | None = None
        self._undelivered: deque[Marker] = deque()
        self._unseen: deque[Marker] = deque()
        self._known_gaps_s: deque[float] = deque(maxlen=256)
        self._heard_s: float | None = None
        self._latest_s: float | None = None
        self._samples = 0
        self._exhausted = False
        self._source_problem: str | None = None
        self._refusal: str | None = None
        self._last_recorder_problem: str | None = None

    def __enter__(self) -> Self:
        self.open()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def open(self) -> SignalInfo:
        try:
            self.info = self.source.open()
        except BaseException:
            self.source.close()
            raise
        self._history = History(self.info.rate_hz)
        return self.info

    def start(self) -> None:
        if self._thread is None:
            self._thread = threading.Thread(target=self._run, name="acquisition", daemon=True)
            self._thread.start()

    def poll(self, timeout_s: float = 0.0) -> None:
        """One turn of the loop. A fault of the source goes to `status`, and is tried again."""
        if self._heard_s is None:
            self._heard_s = self._clock()
        chunk = Chunk.of_markers(len(self.info.channels))
        try:
            if shown := _drained(self._unseen):
                self.source.see(shown)
            if not self._exhausted:
                chunk = self._checked(self.source.read(timeout_s))
        except StreamRefused as error:
            self._refusal = str(error)
        except HardwareError as error:
            self._source_problem = str(error)
        except Exception as error:
            self._source_problem = tr(
                "The signal's source failed ({reason}). Evoke keeps trying; check the amplifier.",
                reason=error,
            )
        self._deliver(chunk)
        self._exhausted = self.source.exhausted

    def close(self) -> None:
        with ExitStack() as releases:
            releases.callback(self.source.close)
            releases.callback(setattr, self, "_outlet", None)
            releases.callback(setattr, self, "decisions", None)
            releases.callback(self.stop_recording)
            self._closing.set()
            if self._thread not in (None, threading.current_thread()):
                self._thread.join(5.0)

    @property
    def status(self) -> AcquisitionStatus:
        recorder, heard_s = self._recorder, self._heard_s
        silent = heard_s is not None and self._clock() - heard_s > LOST_AFTER_S
        return AcquisitionStatus(
            signal_lost=silent and not self._exhausted,
            exhausted=self._exhausted,
            recorder_problem=recorder.problem if recorder else self._last_recorder_problem,
            source_problem=self._source_problem or self._refusal,
            latest_s=self._latest_s,
            samples=self._samples,
        )

    def subscribe(self, listener: Listener) -> Callable[[], None]:
        """Returns the function that unsubscribes."""
        self._listeners.append(listener)

        def unsubscribe() -> None:
            with suppress(ValueError):
                self._listeners.remove(listener)

        return unsubscribe

    def mark(self, markers: Iterable[Marker]) -> None:
        markers = tuple(markers)
        self._undelivered.extend(markers)
        self._unseen.extend(markers)
        if outlet := self._outlet:
            outlet.push(markers)
        if decisions := self.decisions:
            decisions.hear(markers)

    def publish_markers(self, name: str = CONSOLE_MARKERS) -> None:
        """From now on, what is given to `mark` also goes out as an LSL stream."""
        self._outlet = MarkerOutlet(name)

    def publish_decisions(self, name: str = DECISIONS) -> None:
        """The same for the decisions among them, from `decisions.begin` to a recording's end."""
        self.decisions = Decisions(DecisionOutlet(name).push)

    def start_recording(
        self,
        path: Path | str,
        about: Mapping[str, Any],
        listener: Listener | None = None,
        since_s: float | None = None,
    ) -> None:
        """`listener` gets just what the file gets. With `since_s`, both begin in the past."""
        if self._recorder:
            raise HardwareError(
                tr("Evoke is still recording to {path}. Stop that first.", path=self._recorder.path)
            )
        recorder = Recorder(path, self.info, about)
        with self._delivering:
            self._recorder, self._recording_listener = recorder, listener
            for chunk in [] if since_s is None else self._history.since(since_s):
                self._record(chunk)

    def stop_recording(self) -> None:
        """Closes the file. If not all was saved, `status.recorder_problem` goes on saying so."""
        if decisions := self.decisions:
            decisions.end(self._clock())
        with self._delivering:
            recorder = self._recorder
            if recorder is None:
                return
            self._deliver(Chunk.of_markers(len(self.info.channels)))
            self._recorder = self._recording_listener = None
        recorder.close()
        self._last_recorder_problem = recorder.problem

    def _run(self) -> None:
        while not self._closing.is_set():
            self.poll(_TURN_S)
            if self._source_problem or self._exhausted:
                self._closing.wait(_RETRY_S if self._source_problem else _TURN_S)

    def _checked(self, chunk: Chunk) -> Chunk:
        """The chunk as the file will hold it, with its gaps marked."""
        samples_uv = np.array(chunk.samples_uv, np.float32)
        times_s = np.array(chunk.times_s, np.float64)
        if samples_uv.shape != (len(self.info.channels), times_s.size):
            raise ValueError(f"samples of shape {samples_uv.shape}")
        self._known_gaps_s.extend(each.time_s for each in chunk.markers if each.text == SIGNAL_GAP)
        return Chunk(samples_uv, times_s, (*self._gaps(times_s), *chunk.markers))

    def _gaps(self, times_s: np.ndarray) -> list[Marker]:
        """Those that the source, such as a replayed recording, has not marked itself."""
        if self._latest_s is not None:
            times_s = np.concatenate([[self._latest_s], times_s])
        period_s = 1 / self.info.rate_hz
        missing_s = np.diff(times_s) - period_s
        gaps = [
            Marker(float(times_s[at] + period_s), SIGNAL_GAP, float(missing_s[at]))
            for at in np.flatnonzero(missing_s > max(LEAST_GAP_S, 1.5 * period_s))
        ]
        return [
            gap
            for gap in gaps
            if all(abs(gap.time_s - known_s) > period_s for known_s in self._known_gaps_s)
        ]

    def _deliver(self, chunk: Chunk) -> None:
        with self._delivering:
            if marked := _drained(self._undelivered):
                chunk = Chunk(chunk.samples_uv, chunk.times_s, (*chunk.markers, *marked))
            if not chunk:
                return
            self._history.add(chunk)
            self._record(chunk)
            if chunk.times_s.size:
                self._heard_s, self._latest_s = self._clock(), float(chunk.times_s[-1])
                self._samples += chunk.times_s.size
                self._source_problem = None
            for listener in tuple(self._listeners):
                self._tell(listener, chunk)

    def _record(self, chunk: Chunk) -> None:
        if self._recorder:
            self._recorder.write(chunk)
        if self._recording_listener:
            self._tell(self._recording_listener, chunk)

    def _tell(self, listener: Listener, chunk: Chunk) -> None:
        try:
            listener(chunk)
        except Exception:
            if listener not in self._failed_listeners:
                self._failed_listeners.append(listener)
                _log.exception("A listener failed; the recording goes on.")


def _drained(queue: deque[Marker]) -> list[Marker]:
    return [queue.popleft() for _ in range(len(queue))]
