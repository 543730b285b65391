"""Carries messages between the acquisition, the worker, the display and the running task."""

import gc
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from queue import SimpleQueue

from app.errors import explain
from app.session.child import Ended, Port
from app.session.rig import Rig
from app.session.run import Phase, Run, Task
from app.session.worker import Concluded, DecodingFailed, Do, Done, Finish, Progressed, Work
from assets.translations import tr
from hardware.acquisition import Acquisition
from stimuli.display.messages import DisplaySettings, Escaped, Failed

_TICK_S = 0.02
_SWITCH_S = 0.0005
"""A decision crosses five threads. By default, each waits 5 ms for a busy window to give way."""


@dataclass
class Job:
    """Long work in the worker. `done` is set when it ends; a cancelled job has no result."""

    title: str
    share: float = 0.0
    done: Done | None = None


class Session:
    """Runs one task or one job at a time.

    On a live rig it has a thread of its own, so a busy window never delays a decision. Its
    methods only queue requests, and may be called from any thread.
    """

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._requests: SimpleQueue[Callable[[float], None]] = SimpleQueue()
        self._wake = threading.Event()
        self._closing = self._shelved = False
        self._run: Run | None = None
        self._job: Job | None = None
        self._display_settings = DisplaySettings()
        self.display: Port | None = None
        self.worker = rig.open_worker(self._wake.set)
        self._thread = threading.Thread(target=self._loop, name="session", daemon=True)
        if rig.threaded:
            sys.setswitchinterval(_SWITCH_S)
            self._thread.start()

    def start(
        self,
        task: Task,
        path: Path,
        acquisition: Acquisition,
        display: DisplaySettings,
        latency_s: float = 0.0,
    ) -> Run:
        run = Run(task, path, acquisition, self._to_worker, self._to_display, latency_s)

        def begin(now_s: float) -> None:
            if display != self._display_settings:
                self._close_display()
            self._display_settings, self._run = display, run
            run.resume(now_s)

        self.request(begin)
        return run

    def submit(self, title: str, work: Work) -> Job:
        job = Job(title)

        def begin(now_s: float) -> None:
            self._job = job
            self._to_worker(Do(work))

        self.request(begin)
        return job

    def cancel(self, job: Job) -> None:
        self.request(lambda now_s: None if job.done else self._replace_worker(now_s, Done()))

    def restart_children(self) -> None:
        """New processes take up the environment as it is now, such as another language."""

        def restart(now_s: float) -> None:
            self._close_display()
            self._replace_worker(now_s, Done())

        self.request(restart)

    def request(self, action: Callable[[float], None]) -> None:
        """Have the session's thread call `action` with the time."""
        self._requests.put(action)
        self._wake.set()

    def step(self) -> None:
        now_s = self._rig.clock()
        while not self._requests.empty():
            self._requests.get()(now_s)
        for event in self.display.receive() if self.display else ():
            self._from_display(event, now_s)
        for reply in self.worker.receive():
            self._from_worker(reply, now_s)
        if self._run and self._run.phase is not Phase.ENDED:
            self._run.step(now_s)

    def close(self) -> None:
        self._closing = True
        self._wake.set()
        if self._thread.is_alive():
            self._thread.join()
        if self._run and self._run.phase is not Phase.ENDED:
            self._run.stop(self._rig.clock())
            self._run.close()
        self._close_display()
        self.worker.close()

    def _loop(self) -> None:
        while not self._closing:
            self._wake.wait(_TICK_S)
            self._wake.clear()
            try:
                self.step()
            except Exception as error:
                # Whatever went wrong, the flashing must stop and the recording must be closed.
                self._close_display()
                if self._run and self._run.phase is not Phase.ENDED:
                    self._run.problem = explain(error)
                    self._run.close()
            self._shelve_objects(bool(self._run and self._run.phase is not Phase.ENDED))
        self._shelve_objects(False)

    def _shelve_objects(self, running: bool) -> None:
        """Collecting all of the console's objects stops every thread for a tenth of a second.

        During a run, the collector therefore sees only those made since it began.
        """
        if running != self._shelved:
            self._shelved = running
            (gc.freeze if running else gc.unfreeze)()

    def _from_display(self, event: object, now_s: float) -> None:
        if isinstance(event, Ended):
            self._close_display()
            event = Failed(tr("The subject's window closed unexpectedly. Press Resume to go on."))
        if not self._run:
            return
        if isinstance(event, Escaped):
            self._run.blank(now_s, already_blank=True)
        elif isinstance(event, Failed):
            self._run.lose_scene(now_s, event.reason)
        else:
            self._run.from_display(event, now_s)

    def _from_worker(self, reply: object, now_s: float) -> None:
        match reply:
            case Concluded(outputs) if self._run:
                self._run.concluded(outputs, now_s)
            case DecodingFailed(reason) if self._run:
                self._run.stop(now_s, reason)
            case Finish() if self._run:
                self._run.close()
            case Progressed(share) if self._job:
                self._job.share = share
            case Done() if self._job:
                self._job.done = reply
            case Ended():
                problem = tr("The worker stopped unexpectedly. Nothing is lost: try again.")
                self._replace_worker(now_s, Done(problem=problem))

    def _replace_worker(self, now_s: float, outcome: Done) -> None:
        old, self.worker = self.worker, self._rig.open_worker(self._wake.set)
        old.close()
        if self._job and not self._job.done:
            self._job.done = outcome
        if self._run and self._run.phase is not Phase.ENDED:
            self._run.lose_worker(now_s)

    def _to_worker(self, message: object) -> None:
        self.worker.send(message)

    def _to_display(self, message: object) -> None:
        if not self.display:
            self.display = self._rig.open_display(self._display_settings, self._wake.set)
        self.display.send(message)

    def _close_display(self) -> None:
        if self.display:
            self.display.close()
            self.display = None
