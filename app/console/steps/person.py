"""Choose who is here, and look after their profile."""

from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path

from PyQt6.QtWidgets import QFileDialog, QLineEdit, QListWidget, QPlainTextEdit, QWidget

from app.console.panels.history import HistoryPanel
from app.console.panels.suitability import SuitabilityPanel
from app.console.panels.welcome import WelcomePanel
from app.console.settings_form import SettingsForm
from app.console.steps.step import Step
from app.console.widgets import Fold, Panel, column, confirmed, group, row, set_role
from app.errors import SessionError
from app.notice import Notice
from app.session import profiles
from app.session.home import home, unused_path
from app.session.profile_archive import export_profile, import_profile
from app.session.profiles import Profile
from app.session.settings import Settings, load_settings
from app.session.visit import Visit
from assets.translations import LANGUAGES, tr


class _NotesPanel(Panel):
    def __init__(self) -> None:
        self.text = QPlainTextEdit()
        self.text.setTabChangesFocus(True)
        self.text.setAccessibleName(tr("Notes"))
        self.text.setMaximumHeight(56)
        super().__init__(tr("Notes"), self.text)

    def refresh(self) -> None:
        pass


class PersonStep(Step):
    """Opening a profile leads to `opened`, from where the console goes as far as it can."""

    def __init__(self, visit: Visit) -> None:
        super().__init__(visit, tr("Person"))
        self._profiles: list[Profile] = []
        self.people = QListWidget()
        self.people.setAccessibleName(tr("Profiles"))
        self.people.setFixedHeight(130)
        self._open = self.action(tr("Continue with this person"), self._continue, "primary")
        self.people.itemActivated.connect(lambda: self._open.click())
        self.code = QLineEdit()
        self.code.setPlaceholderText(tr("A code, such as P01"))
        self.code.setAccessibleName(tr("Code of a new profile"))
        self._new = self.action(tr("New profile"), self._create)
        self.code.returnPressed.connect(self._new.click)
        self.notes = _NotesPanel()
        form = SettingsForm(visit)
        system = (tr("As the system"), "")
        languages = [(name, key) for key, name in LANGUAGES.items()]
        form.choice(tr("Language"), "console.language", [system, *languages])
        form.choice(
            tr("Colours"), "console.theme", [system, (tr("Light"), "light"), (tr("Dark"), "dark")]
        )
        more = column(
            row(self.action(tr("Export…"), self._export), self.action(tr("Import…"), self._import)),
            self.action(tr("Delete this profile…"), self._delete),
            self.action(tr("Study of old calibrations…"), lambda: self.leads_to.emit("study")),
        )
        self._controls = group(
            column(
                self.people,
                self._open,
                row(self.code, self._new),
                self.action(tr("Go on without a profile"), self._as_guest),
                self.action(tr("Workbench, for research…"), self._open_workbench),
                form,
                Fold(tr("Manage profiles"), group(more)),
            )
        )
        self.history = HistoryPanel(lambda: self.chosen)
        self.suitability = SuitabilityPanel(lambda: self.chosen)
        self._overview = WelcomePanel()
        panels = column(self.history, self.suitability, self.notes, self._overview)
        panels.setStretch(0, 1)
        self.lay_out(
            tr("A profile keeps a person's settings, models and sessions. Use a code, not a name."),
            [self._controls],
            panels,
        )
        self.people.currentRowChanged.connect(self._show_notes)
        self.notes.text.textChanged.connect(lambda: visit.attempt(self._keep_notes))
        self._list()

    @property
    def chosen(self) -> Profile | None:
        at = self.people.currentRow()
        chosen = self._profiles[at] if 0 <= at < len(self._profiles) else None
        opened = self.visit.profile
        return opened if chosen and opened and opened.folder == chosen.folder else chosen

    @property
    def done(self) -> bool:
        return self.visit.profile is not None

    def next_action(self) -> QWidget | None:
        return super().next_action() if self._profiles else self.code

    def refresh(self) -> None:
        super().refresh()
        self._controls.setEnabled(not self.visit.busy)
        set_role(self._new, "" if self._profiles else "primary")

    def _list(self, code: str | None = None) -> None:
        self._profiles, problems = profiles.list_profiles()
        if problems:
            self.visit.notice = Notice("warning", " ".join(problems))
        self._overview.setVisible(not self._profiles)
        for part in (self.people, self._open, self.history, self.suitability, self.notes):
            part.setVisible(bool(self._profiles))
        codes = [own.code for own in self._profiles]
        self.people.clear()
        self.people.addItems(codes)
        self.people.setCurrentRow(codes.index(code) if code in codes else 0)

    def _required(self) -> Profile:
        if not self.chosen:
            raise SessionError(tr("Choose a profile first."))
        return self.chosen

    def _show_notes(self) -> None:
        self.notes.text.setPlainText(self.chosen.record.notes if self.chosen else "")

    def _keep_notes(self) -> None:
        if self.chosen:
            self.chosen.update(notes=self.notes.text.toPlainText())

    def _continue(self) -> None:
        profile = self._required()
        if profile is not self.visit.profile:
            self._welcome(profiles.open_profile(profile.code))
        self.leads_to.emit("opened")

    def _create(self) -> None:
        # The room's set-up carries over; nothing of the last person does.
        room = self.visit.settings
        settings = Settings(display=room.display, timing=room.timing, source=room.source)
        profile = profiles.create_profile(self.code.text(), settings)
        self.code.clear()
        self._list(profile.code)
        self._welcome(profile)
        self.leads_to.emit("opened")

    def _as_guest(self) -> None:
        if self.visit.profile:
            self._welcome(None)
        self.leads_to.emit("opened")

    def _welcome(self, profile: Profile | None) -> None:
        settings = profile.load_settings() if profile else load_settings(home() / "settings.toml")
        folder = unused_path((profile.folder if profile else home()) / "sessions", "session")
        self.visit.disconnect()
        self.visit.welcome(profile, folder, replace(settings, console=self.visit.settings.console))

    def _open_workbench(self) -> None:
        """Its libraries take seconds to load."""
        loading = partial(import_module, "app.console.steps.workbench")
        self.visit.in_background(tr("Loading…"), loading, lambda _: self.leads_to.emit("workbench"))

    def _export(self) -> None:
        profile = self._required()
        suggested = str(Path.home() / f"{profile.folder.name}.zip")
        name, _ = QFileDialog.getSaveFileName(self, tr("Export the profile"), suggested, "*.zip")
        if name:
            work = partial(export_profile, profile.folder, Path(name))
            self.visit.in_worker(tr("Exporting…"), work, self._exported)

    def _exported(self, path: Path) -> None:
        self.visit.notice = Notice("good", tr("Exported to {path}.", path=path))

    def _import(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, tr("Import a profile"), "", "*.zip")
        if name:  # A code typed in the box takes the place of the profile's own.
            work = partial(import_profile, Path(name), self.code.text() or None)
            self.visit.in_worker(tr("Importing…"), work, self._list)

    def _delete(self) -> None:
        profile = self._required()
        question = tr(
            "Delete {code}, with all recordings and models? This cannot be undone.",
            code=profile.code,
        )
        if confirmed(self, question):
            if profile is self.visit.profile:
                self._welcome(None)
            profiles.delete_profile(profile)
            self._list()
