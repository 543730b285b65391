"""One person's visit: what it holds, and the one task or errand that is going on now."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from app.errors import SessionError, explain
from app.notice import Notice
from app.session import connecting, modelling, reporting
from app.session.errands import Errand, nothing
from app.session.fatigue import Fatigue
from app.session.home import unused_path
from app.session.models import StoredModel
from app.session.profiles import Profile
from app.session.rig import Rig
from app.session.run import Phase, Run, Task
from app.session.session import Job, Session
from app.session.settings import Settings
from app.session.worker import Work
from assets.translations import tr
from hardware.acquisition import Acquisition
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.source import Source

State = TypeVar("State")


class Visit:
    """The model behind the console and the demo. It never blocks, and knows nothing of Qt.

    One thread uses it, and calls `poll` often to move it on. Without a profile, tasks are still
    recorded in `folder`, but nothing is remembered for the next visit.
    """

    connect = connecting.connect
    connect_to = connecting.connect_to
    use_montage = connecting.use_montage
    disconnect = connecting.disconnect
    signal_info = connecting.signal_info

    calibrate = modelling.calibrate
    model = modelling.model
    open_model = modelling.open_model
    take_model = modelling.take_model
    take_profile_models = modelling.take_profile_models

    write_report = reporting.write_report
    log = reporting.log

    def __init__(self, rig: Rig, folder: Path, settings: Settings) -> None:
        self.rig = rig
        self.session = Session(rig)
        self.acquisition: Acquisition | None = None
        self.build_source: Callable[[], Source] | None = None
        self._after_run: Callable[[Run], None] | None = None
        self._errand: Errand | None = None
        self.welcome(None, folder, settings)

    def welcome(self, profile: Profile | None, folder: Path, settings: Settings) -> None:
        """Begin afresh with this person. The connection stays."""
        self.require_idle()
        self.profile, self.folder = profile, folder
        self.settings = self._kept_settings = settings
        self.recordings: list[Path] = []
        self.cleared_for_flicker = bool(profile and profile.record.cleared_for_flicker)
        self.fatigue = Fatigue()
        self.report: Path | None = None
        self.run: Run | None = None
        self.notice: Notice | None = None
        self.models: dict[str, StoredModel] = {}
        self.take_profile_models()

    @property
    def running(self) -> bool:
        return self._after_run is not None

    @property
    def job(self) -> Job | None:
        return self._errand.job if self._errand else None

    @property
    def busy(self) -> bool:
        return self.running or self._errand is not None

    @property
    def simulator(self) -> SimulatedSource | None:
        source = getattr(self.acquisition.source, "inner", None) if self.acquisition else None
        return source if isinstance(source, SimulatedSource) else None

    @property
    def simulated(self) -> bool:
        """Whether the signal is made up, here or by another program."""
        source = getattr(self.acquisition.source, "inner", None) if self.acquisition else None
        name = self.acquisition.info.name.lower() if self.acquisition else ""
        return "simulat" in name or "simulator" in type(source).__module__

    def start(self, task: Task, then: Callable[[Run], None] = nothing) -> None:
        self.require_idle()
        info, display = self.signal_info(), self.settings.display
        assert self.acquisition
        if task.decoder and not task.calibrating:
            task.decoder(info)  # Refuses a model for other channels, here and now.
        if self.acquisition.decisions and not task.calibrating:
            self.acquisition.decisions.begin(task.name, self.rig.clock())
        self.run = self.session.start(
            replace(task, about={**task.about, "simulated": self.simulated}),
            unused_path(self.folder, task.name, ".xdf"),
            self.acquisition,
            display if task.for_subject else replace(display, full_screen=False),
            self.settings.timing.latency_ms / 1000,
        )
        self._after_run = then

    def state(self, kind: type[State]) -> State | None:
        """The last task's state, if it is of this kind."""
        state = getattr(self.run.task.protocol, "state", None) if self.run else None
        return state if isinstance(state, kind) else None

    def pause(self) -> None:
        self._ask(Run.pause)

    def resume(self) -> None:
        self._ask(Run.resume)

    def stop(self) -> None:
        self._ask(Run.stop)

    def blank(self) -> None:
        self._ask(Run.blank)

    def key(self, name: str, down: bool) -> None:
        self._ask(lambda run, now_s: run.task.protocol.key(name, down, now_s))

    def order(self, what: str) -> None:
        self._ask(lambda run, now_s: run.task.protocol.order(what, now_s))

    def in_worker(self, title: str, work: Work, then: Callable[[Any], None]) -> None:
        self.require_idle()
        self._errand = Errand.in_worker(self.session, title, work, then)

    def in_background(
        self,
        title: str,
        wait: Callable[[], Any],
        then: Callable[[Any], None],
        discard: Callable[[Any], None] = nothing,
    ) -> None:
        self.require_idle()
        self._errand = Errand.waiting(title, wait, then, discard, threaded=self.rig.threaded)

    def require_idle(self) -> None:
        if self.busy:
            raise SessionError(tr("Evoke is busy. Stop what is running, or let it finish."))

    def cancel(self) -> None:
        if self._errand:
            self._errand.cancel()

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
        run = self.run if self.running else None
        working = bool(run and run.phase is Phase.RUNNING and run.task.for_subject)
        self.fatigue.update(self.rig.clock(), working)
        if run:
            self.attempt(run.task.keep)
            if run.phase is Phase.ENDED:
                self._wind_up(run)
        if self._errand and (done := self._errand.job.done):
            then, self._errand = self._errand.then, None
            if done.problem:
                self.notice = Notice("problem", done.problem)
            elif done.result is not None:
                self.attempt(partial(then, done.result))
        if self.profile and self.settings is not self._kept_settings:
            self._kept_settings = self.settings
            self.attempt(partial(self.profile.save_settings, self.settings))

    def close(self) -> None:
        try:
            self.session.close()
            if self.run and self.running:
                self._after_run = nothing
                self._wind_up(self.run)
        finally:
            if self.acquisition:
                self.acquisition.close()

    def _wind_up(self, run: Run) -> None:
        after, self._after_run = self._after_run or nothing, None
        if self.acquisition and self.acquisition.decisions:  # A task that never got going.
            self.acquisition.decisions.end(self.rig.clock())
        if run.recorded:
            self.recordings.append(run.path)
            self.attempt(partial(self.log, run, run.task.protocol.figures()))
        if run.problem:
            self.notice = Notice("problem", run.problem)
        elif run.recorded:
            self.attempt(partial(after, run))
        if run.task.name == "replay":  # Its model may be someone else's.
            self.take_profile_models()

    def _ask(self, action: Callable[[Run, float], None]) -> None:
        if self.run and self.running:
            self.session.request(partial(action, self.run))
