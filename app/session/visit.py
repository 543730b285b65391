"""One person's visit: the connection, the models, the recordings and what is going on now."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from app.errors import SessionError, explain
from app.notice import Notice
from app.session.connection import open_acquisition, source_of
from app.session.errands import Errand
from app.session.fatigue import Fatigue
from app.session.history import Entry
from app.session.home import unused_path
from app.session.jobs import calibrate_files, report_files
from app.session.models import StoredModel, keep_model, models_of
from app.session.profiles import Profile
from app.session.rig import Rig
from app.session.run import Phase, Run, Task
from app.session.session import Job, Session
from app.session.settings import MontageSettings, Settings, SourceSettings
from app.session.worker import Work
from assets.translations import tr
from hardware.acquisition import Acquisition
from hardware.formats.reading import AS_STORED, ReadOptions
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.source import Source
from processing.model_file import Model, load_model, save_model
from processing.paradigms import kind_of
from processing.recording import SignalInfo

State = TypeVar("State")


def _nothing(*_: object) -> None:
    pass


class Visit:
    """The model behind the console and the demo. It never blocks, and knows nothing of Qt.

    One thread uses it, and calls `poll` often to move it on. Without a profile, tasks are still
    recorded in `folder`, but nothing is remembered for the next visit.
    """

    def __init__(self, rig: Rig, folder: Path, settings: Settings) -> None:
        self.rig = rig
        self.session = Session(rig)
        self.acquisition: Acquisition | None = None
        self._build_source: Callable[[], Source] | None = None
        self._after_run: Callable[[Run], None] | None = None
        self._errand: Errand | None = None
        self.welcome(None, folder, settings)

    def welcome(self, profile: Profile | None, folder: Path, settings: Settings) -> None:
        """Begin afresh with this person. The connection stays."""
        self._require_idle()
        self.profile, self.folder = profile, folder
        self.settings = self._kept_settings = settings
        self.recordings: list[Path] = []
        self.cleared_for_flicker = bool(profile and profile.record.cleared_for_flicker)
        self.fatigue = Fatigue()
        self.report: Path | None = None
        self.run: Run | None = None
        self.notice: Notice | None = None
        self.models: dict[str, StoredModel] = {}
        self._take_profile_models()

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

    def connect(self, build: Callable[[], Source], then: Callable[[], None] = _nothing) -> None:
        """Building and opening a source may take seconds, so both happen in the background."""
        self.disconnect()
        self._build_source = build

        def connected(acquisition: Acquisition) -> None:
            self.acquisition = acquisition
            if warnings := acquisition.source.warnings:
                self.notice = Notice("warning", " ".join(warnings))
            if self.rig.threaded:
                acquisition.start()
            then()

        opening = partial(open_acquisition, build, self.settings, self.rig.clock)
        self.in_background(tr("Connecting…"), opening, connected, Acquisition.close)

    def connect_to(
        self, source: SourceSettings, then: Callable[[], None] = _nothing, uid: str | None = None
    ) -> None:
        """Connect, and remember where to for the next visit."""
        self.settings = replace(self.settings, source=source)
        self.connect(partial(source_of, source, self.rig.clock, uid), then)

    def use_montage(self, montage: MontageSettings) -> None:
        montage = replace(montage, stream=self.signal_info().name)
        self.settings = replace(self.settings, montage=montage)
        if self._build_source:
            self.connect(self._build_source)

    def disconnect(self) -> None:
        self._require_idle()
        if self.acquisition:
            self.acquisition.close()
            self.acquisition = None

    def signal_info(self) -> SignalInfo:
        if not self.acquisition:
            raise SessionError(tr("There is no signal yet. Connect first."))
        return self.acquisition.info

    def start(self, task: Task, then: Callable[[Run], None] = _nothing) -> None:
        self._require_idle()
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

    def calibrate(
        self,
        paths: Sequence[Path],
        method: str,
        until_s: float | None = None,
        then: Callable[[], None] = _nothing,
        *,
        reading: ReadOptions = AS_STORED,
        marked: bool = False,
        keep: bool = True,
        targets: Sequence[str] = (),
        window_s: float | None = None,
    ) -> None:
        """Train on recordings. Unless `keep`, they are not this person's."""
        path = unused_path(self.folder, "model", ".model")

        def calibrated(model: Model) -> None:
            stored = self.models[kind_of(model)] = StoredModel(model, path)
            if self.profile and keep:
                keep_model(
                    self.profile, stored, paths, self.simulated and paths[-1] in self.recordings
                )
            then()

        work = partial(calibrate_files, tuple(paths), reading, marked, method, until_s, path)
        self.in_worker(
            tr("Training the decoder…"),
            partial(work, targets=tuple(targets), window_s=window_s),
            calibrated,
        )

    def open_model(self, path: Path, *, keep: bool = False) -> None:
        """With `keep`, it becomes this person's current model."""
        model = load_model(path)
        if keep and self.profile and not self.profile.relative(path):
            self.take_model(model)
            return
        self.models[kind_of(model)] = StoredModel(model, path)
        if keep and self.profile:
            keep_model(self.profile, self.models[kind_of(model)])

    def take_model(self, model: Model) -> None:
        """Store a model in a new file, and make it the current one."""
        path = unused_path(self.folder, "model", ".model")
        save_model(model, path)
        self.open_model(path, keep=True)

    def model(self, paradigm: str) -> Model:
        if paradigm not in self.models:
            raise SessionError(tr("There is no model yet. Calibrate first, or open a model."))
        return self.models[paradigm].model

    def write_report(self, model: Model, suffix: str = ".html") -> None:
        path = unused_path(self.folder, "report", suffix)
        code, notes = (self.profile.code, self.profile.record.notes) if self.profile else ("", "")
        work = partial(report_files, tuple(self.recordings), model, path, code, notes)
        self.in_worker(tr("Writing the report…"), work, partial(setattr, self, "report"))

    def log(self, run: Run, figures: dict[str, float]) -> None:
        """Put a finished task in the person's history."""
        if self.profile and figures and run.task.for_subject:
            paradigm = run.task.about["paradigm"]
            stored = self.models.get(paradigm)
            model = self.profile.relative(stored.path) if stored else None
            recordings = tuple(filter(None, [self.profile.relative(run.path)]))
            figures = figures | ({"simulated": 1.0} if run.task.about["simulated"] else {})
            self.profile.add(
                Entry(datetime.now(), paradigm, run.task.name, recordings, model, figures)
            )

    def in_worker(self, title: str, work: Work, then: Callable[[Any], None]) -> None:
        self._require_idle()
        self._errand = Errand.in_worker(self.session, title, work, then)

    def in_background(
        self,
        title: str,
        wait: Callable[[], Any],
        then: Callable[[Any], None],
        discard: Callable[[Any], None] = _nothing,
    ) -> None:
        self._require_idle()
        self._errand = Errand.waiting(title, wait, then, discard, threaded=self.rig.threaded)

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
                self._after_run = _nothing
                self._wind_up(self.run)
        finally:
            if self.acquisition:
                self.acquisition.close()

    def _wind_up(self, run: Run) -> None:
        after, self._after_run = self._after_run or _nothing, None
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
            self._take_profile_models()

    def _take_profile_models(self) -> None:
        if self.profile:
            self.models, problems = models_of(self.profile)
            if problems:
                self.notice = Notice("warning", " ".join(problems))

    def _ask(self, action: Callable[[Run, float], None]) -> None:
        if self.run and self.running:
            self.session.request(partial(action, self.run))

    def _require_idle(self) -> None:
        if self.busy:
            raise SessionError(tr("Evoke is busy. Stop what is running, or let it finish."))
