"""One task from start to end: its recording, protocol, scene and decoder."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from enum import Enum, auto
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from app.errors import PLAIN_ERRORS, explain
from app.protocols.protocol import Consult, TaskProtocol
from app.session.worker import Decode, Finish
from assets.translations import tr
from hardware.acquisition import Acquisition
from processing.decoding import Decoder
from processing.markers import FRAME_DROPPED, Marker
from processing.recording import Chunk, SignalInfo
from stimuli.display.messages import Dismiss, Heard, Key, Present, Ready, Shown
from stimuli.scene import Scene

Send = Callable[[object], None]


@dataclass(frozen=True)
class Task:
    """Without a `scene`, the stimuli's markers come with the signal.

    `since_s` starts the task at a moment of the signal that has already passed. While
    `calibrating`, the decoder sees the cues. A scene that is not `for_subject` gets a small window.
    `keep` is called often, to save what must survive a crash.
    """

    name: str
    protocol: TaskProtocol
    scene: Callable[[], Scene] | None = None
    decoder: Callable[[SignalInfo], Decoder] | None = None
    about: Mapping[str, Any] = field(default_factory=dict)
    since_s: float | None = None
    calibrating: bool = False
    for_subject: bool = True
    keep: Callable[[], None] = lambda: None


class Phase(Enum):
    STARTING = auto()
    RUNNING = auto()
    PAUSED = auto()
    ENDING = auto()
    ENDED = auto()


class Run:
    """Only the session's thread drives a run. Other threads may read its public attributes.

    `problem` says why it is paused, or why it ended early.
    """

    def __init__(
        self,
        task: Task,
        path: Path,
        acquisition: Acquisition,
        to_worker: Send,
        to_display: Send,
        latency_s: float = 0.0,
    ) -> None:
        self.task = task
        self.path = path
        self.phase = Phase.STARTING
        self.problem: str | None = None
        self.display: Ready | None = None
        self.dropped_frames = 0
        self.recorded = False
        self._acquisition = acquisition
        self._to_worker = to_worker
        self._to_display = to_display
        self._latency_s = latency_s
        self._markers: SimpleQueue[Marker] = SimpleQueue()
        self._scene_up = False
        self._awaiting_signal = False
        self._pause_at_close_s: float | None = None

    def resume(self, now_s: float) -> None:
        """Start, or go on after a pause."""
        if self.phase not in (Phase.STARTING, Phase.PAUSED):
            return
        self.problem, self._awaiting_signal = None, False
        if self.task.scene and not self._scene_up:
            self.phase = Phase.STARTING
            self._to_display(Present(self.task.scene()))
            return
        if self.recorded:
            self._acquisition.mark([Marker(now_s, "task/resume")])
        elif not self._record():
            return
        self.phase = Phase.RUNNING
        self.task.protocol.resume(now_s)

    def pause(self, now_s: float, problem: str | None = None) -> None:
        if self.phase is Phase.RUNNING:
            self.task.protocol.pause(now_s)
            self._acquisition.mark([Marker(now_s, "task/pause")])
        if self.phase in (Phase.STARTING, Phase.RUNNING, Phase.PAUSED):
            self.phase, self.problem, self._awaiting_signal = Phase.PAUSED, problem, False

    def stop(self, now_s: float, problem: str | None = None) -> None:
        if self.phase in (Phase.ENDING, Phase.ENDED):
            return
        if self.phase is Phase.RUNNING and not self.task.protocol.finished:
            if self._follows and self._acquisition.status.exhausted:
                self._pause_at_close_s = now_s  # The decoder may be far behind a fast replay.
            else:
                self.task.protocol.pause(now_s)
        self._deliver()
        self.problem, self.phase = problem, Phase.ENDING
        if self.task.scene:
            thanked = self.task.for_subject and not problem
            self._to_display(Dismiss(tr("Finished. Thank you.") if thanked else ""))
        self._to_worker(Finish())

    def from_display(self, event: object, now_s: float) -> None:
        if isinstance(event, Shown) and self.phase is not Phase.ENDED:
            self.dropped_frames += sum(marker.text == FRAME_DROPPED for marker in event.markers)
            # The one place where the time from swap to light is added.
            self._acquisition.mark([marker.shifted(self._latency_s) for marker in event.markers])
        elif isinstance(event, Heard) and self.phase is not Phase.ENDED:
            self._acquisition.mark(event.markers)
        elif isinstance(event, Key):
            self.task.protocol.key(event.name, event.down, now_s)
        elif isinstance(event, Ready) and self.phase is Phase.STARTING:
            self.display, self._scene_up = event, True
            self.resume(now_s)

    def blank(self, now_s: float, already_blank: bool = False) -> None:
        """Esc: take the stimuli off the screen at once, and keep the task's place."""
        if self.task.scene and self.phase not in (Phase.ENDING, Phase.ENDED):
            if not already_blank:
                self._to_display(Dismiss())
            self._scene_up = False
            self.pause(now_s, tr("Esc blanked the screen. Press Resume to go on."))

    def lose_scene(self, now_s: float, problem: str) -> None:
        self._scene_up = False
        if self.recorded:
            self.pause(now_s, problem)
        else:
            self.stop(now_s, problem)

    def lose_worker(self, now_s: float) -> None:
        """A new worker has replaced one that died."""
        if self.phase is Phase.ENDING:
            self._to_worker(Finish())
        elif self.task.decoder and self.recorded:
            self._start_decoder()
            self.pause(now_s, tr("The decoder stopped and was restarted. Press Resume to go on."))

    def concluded(self, outputs: tuple[object, ...], now_s: float) -> None:
        self._tell_markers(now_s)
        for output in outputs:
            self.task.protocol.concluded(output, now_s)

    def close(self) -> None:
        """The decoder has said its last word."""
        if self._pause_at_close_s is not None and self.phase is Phase.ENDING:
            self.task.protocol.pause(self._pause_at_close_s)
        self._deliver()
        if self.recorded:
            self._acquisition.stop_recording()
            self.problem = self._acquisition.status.recorder_problem or self.problem
        self.phase = Phase.ENDED

    def step(self, now_s: float) -> None:
        status = self._acquisition.status
        self._tell_markers(now_s)
        if self.phase is Phase.RUNNING:
            self.task.protocol.tick(now_s)
        # A replay can end before the window is up, and is still there to be decoded.
        opening = self._follows and self.phase is Phase.STARTING
        if self.task.protocol.finished or (status.exhausted and not opening):
            self.stop(now_s)
        elif self.phase is Phase.RUNNING and self.task.scene:
            if status.recorder_problem:
                self.pause(now_s, status.recorder_problem)
            elif status.signal_lost:
                self.pause(now_s, tr("The signal is lost. The task goes on when it is back."))
                self._awaiting_signal = True
        elif self._awaiting_signal and not status.signal_lost:
            self.resume(now_s)
        self._deliver()

    @property
    def _follows(self) -> bool:
        return self.task.since_s is not None

    def _record(self) -> bool:
        about = {"task": self.task.name, **self.task.about}
        if self.display:
            about["display"] = {**asdict(self.display), "latency_s": self._latency_s}
        self._start_decoder()
        try:
            self._acquisition.start_recording(self.path, about, self._hear, self.task.since_s)
        except PLAIN_ERRORS as error:
            self.phase, self.problem = Phase.PAUSED, explain(error)
        else:
            self.recorded = True
        return self.recorded

    def _start_decoder(self) -> None:
        if self.task.decoder:
            build = partial(self.task.decoder, self._acquisition.info)
            self._to_worker(Decode(build, self.task.calibrating))

    def _hear(self, chunk: Chunk) -> None:
        """Called on the acquisition thread, with exactly what the recording gets."""
        for marker in chunk.markers:
            self._markers.put(marker)
        if self.task.decoder:
            self._to_worker(chunk)

    def _tell_markers(self, now_s: float) -> None:
        while not self._markers.empty():
            self.task.protocol.seen(self._markers.get(), now_s)

    def _deliver(self) -> None:
        for item in self.task.protocol.take_outbox():
            if isinstance(item, Marker):
                self._acquisition.mark([item])
            elif isinstance(item, Consult):
                self._to_worker(item)
            elif self._scene_up and self.phase is not Phase.ENDING:
                self._to_display(item)
