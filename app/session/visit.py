"""One person's visit: the connection, the models, the recordings and what is going on now."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from app.errors import SessionError, explain
from app.notice import Notice
from app.session.home import unused_path
from app.session.jobs import calibrate_files, report_files
from app.session.rig import Rig
from app.session.run import Phase, Run, Task
from app.session.session import Job, Session
from app.session.settings import Settings
from app.session.worker import Done
from assets.translations import tr
from hardware.acquisition import Acquisition
from hardware.sources.lsl import LslSource
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.source import Source
from processing.model_file import Model, load_model
from processing.recording import SignalInfo

State = TypeVar("State")


@dataclass(frozen=True)
class StoredModel:
    model: Model
    path: Path


@dataclass(frozen=True)
class _Pending:
    job: Job
    then: Callable[[Any], None]
    cancel: Callable[[], None]


class Visit:
    """The model behind the console and the demo. It never blocks, and knows nothing of Qt.

    One thread uses it, and calls `poll` often to move it on.
    """

    def __init__(self, rig: Rig, folder: Path, settings: Settings) -> None:
        self.rig = rig
        self.folder = folder
        self.settings = settings
        self.session = Session(rig)
        self.acquisition: Acquisition | None = None
        self.models: dict[str, StoredModel] = {}
        self.recordings: list[Path] = []
        self.cleared_for_flicker = False
        self.report: Path | None = None
        self.run: Run | None = None
        self.notice: Notice | None = None
        self._after_run: Callable[[Run], None] | None = None
        self._pending: _Pending | None = None

    @property
    def running(self) -> bool:
        return self._after_run is not None

    @property
    def job(self) -> Job | None:
        return self._pending.job if self._pending else None

    @property
    def busy(self) -> bool:
        return self.running or self._pending is not None

    @property
    def simulator(self) -> SimulatedSource | None:
        source = self.acquisition.source if self.acquisition else None
        return source if isinstance(source, SimulatedSource) else None

    def connect(self, build: Callable[[], Source], then: Callable[[], None] = lambda: None) -> None:
        """Building and opening a source may take seconds, so both happen in the background."""
        self.disconnect()

        def open_source() -> Acquisition:
            acquisition = Acquisition(build(), self.rig.clock)
            try:
                acquisition.open()
                if self.settings.timing.publish_markers or isinstance(
                    acquisition.source, LslSource
                ):
                    acquisition.publish_markers()
            except BaseException:
                acquisition.close()
                raise
            return acquisition

        def connected(acquisition: Acquisition) -> None:
            self.acquisition = acquisition
            if warnings := acquisition.source.warnings:
                self.notice = Notice("warning", " ".join(warnings))
            if self.rig.threaded:
                acquisition.start()
            then()

        self.in_background(tr("Connecting…"), open_source, connected, discard=Acquisition.close)

    def disconnect(self) -> None:
        self._require_idle()
        if self.acquisition:
            self.acquisition.close()
            self.acquisition = None

    def signal_info(self) -> SignalInfo:
        if not self.acquisition:
            raise SessionError(tr("There is no signal yet. Connect first."))
        return self.acquisition.info

    def state(self, kind: type[State]) -> State | None:
        """The last task's state, if it is of this kind."""
        state = getattr(self.run.task.protocol, "state", None) if self.run else None
        return state if isinstance(state, kind) else None

    def start(self, task: Task, then: Callable[[Run], None] = lambda run: None) -> None:
        self._require_idle()
        info, display = self.signal_info(), self.settings.display
        assert self.acquisition
        if task.decoder and not task.calibrating:
            task.decoder(info)  # Refuses a model for other channels, here and now.
        simulated = self.simulator is not None or "simulat" in info.name.lower()
        self.run = self.session.start(
            replace(task, about={**task.about, "simulated": simulated}),
            unused_path(self.folder, task.name, ".xdf"),
            self.acquisition,
            display if task.for_subject else replace(display, full_screen=False),
            self.settings.timing.latency_ms / 1000,
        )
        self._after_run = then

    def pause(self) -> None:
        if self.run:
            self.session.request(self.run.pause)

    def resume(self) -> None:
        if self.run:
            self.session.request(self.run.resume)

    def stop(self) -> None:
        if self.run:
            self.session.request(self.run.stop)

    def blank(self) -> None:
        if self.run:
            self.session.request(self.run.blank)

    def key(self, name: str, down: bool) -> None:
        if self.run and self.running:
            self.session.request(partial(self.run.task.protocol.key, name, down))

    def order(self, what: str) -> None:
        if self.run and self.running:
            self.session.request(partial(self.run.task.protocol.order, what))

    def calibrate(
        self,
        paths: Sequence[Path],
        method: str,
        until_s: float | None = None,
        then: Callable[[], None] = lambda: None,
    ) -> None:
        path = unused_path(self.folder, "model", ".model")

        def calibrated(model: Model) -> None:
            self.models[model.paradigm] = StoredModel(model, path)
            then()

        work = partial(calibrate_files, tuple(paths), method, until_s, path)
        self.in_worker(tr("Training the decoder…"), work, calibrated)

    def open_model(self, path: Path) -> None:
        model = load_model(path)
        self.models[model.paradigm] = StoredModel(model, path)

    def model(self, paradigm: str) -> Model:
        if paradigm not in self.models:
            raise SessionError(tr("There is no model yet. Calibrate first, or open a model."))
        return self.models[paradigm].model

    def write_report(self, model: Model) -> None:
        path = unused_path(self.folder, "report", ".html")

        def written(report: Path) -> None:
            self.report = report

        work = partial(report_files, tuple(self.recordings), model, path)
        self.in_worker(tr("Writing the report…"), work, written)

    def in_worker(self, title: str, work: Callable[..., Any], then: Callable[[Any], None]) -> None:
        self._require_idle()
        job = self.session.submit(title, work)
        self._pending = _Pending(job, then, partial(self.session.cancel, job))

    def in_background(
        self,
        title: str,
        wait: Callable[[], Any],
        then: Callable[[Any], None],
        discard: Callable[[Any], None] = lambda result: None,
    ) -> None:
        """Run a call that mostly waits. If it is cancelled, its result goes to `discard`."""
        self._require_idle()
        job, settling = Job(title), threading.Lock()

        def settle(done: Done) -> None:
            with settling:
                if not job.done:
                    job.done = done
                elif done.result is not None:
                    discard(done.result)

        def attempt() -> None:
            try:
                settle(Done(wait()))
            except Exception as error:
                settle(Done(problem=explain(error)))

        self._pending = _Pending(job, then, partial(settle, Done()))
        if self.rig.threaded:
            threading.Thread(target=attempt, daemon=True).start()
        else:
            attempt()

    def cancel(self) -> None:
        if self._pending:
            self._pending.cancel()

    def attempt(self, action: Callable[[], object]) -> None:
        """Do something for the user; a failure becomes the notice."""
        try:
            action()
        except Exception as error:
            self.notice = Notice("problem", explain(error))

    def poll(self) -> None:
        if not self.rig.threaded:
            if self.acquisition:
                self.acquisition.poll()
            self.session.step()
        if self.run and self._after_run and self.run.phase is Phase.ENDED:
            after, self._after_run = self._after_run, None
            if self.run.recorded:
                self.recordings.append(self.run.path)
            if self.run.problem:
                self.notice = Notice("problem", self.run.problem)
            elif self.run.recorded:
                self.attempt(partial(after, self.run))
        if self._pending and (done := self._pending.job.done):
            then, self._pending = self._pending.then, None
            if done.problem:
                self.notice = Notice("problem", done.problem)
            elif done.result is not None:
                self.attempt(partial(then, done.result))

    def close(self) -> None:
        try:
            self.session.close()
        finally:
            if self.acquisition:
                self.acquisition.close()

    def _require_idle(self) -> None:
        if self.busy:
            raise SessionError(tr("Evoke is busy. Stop what is running, or let it finish."))
