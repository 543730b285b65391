"""Fly the spaceship, by gaze or by keyboard."""

from functools import partial

import numpy as np
from PyQt6.QtCore import QEvent, QObject, Qt
from PyQt6.QtGui import QKeyEvent

from app.console.activities.use import UseStep
from app.console.live import LiveFeed
from app.console.panels.flight import ScoresPanel, ShipPanel, flight_of
from app.console.panels.spectrum import SpectrumPanel
from app.console.screening import cleared_for_flicker
from app.console.settings_form import SettingsForm
from app.console.widgets import Fold, NoticeLabel, column, label, row
from app.notice import Notice
from app.session import game
from app.session.run import Run
from app.session.visit import Visit
from assets.translations import tr

_KEYS = {Qt.Key.Key_Left: "left", Qt.Key.Key_Right: "right", Qt.Key.Key_Space: "space"}
_BEST_SHOWN = 3


class PlayStep(UseStep):
    needs_model = False

    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, game.PARADIGM, tr("Play"), tr("Start the game"))
        self._outcome = NoticeLabel()
        self._basis = label(
            tr("There is no model, so the game plays without calibration."), "quiet"
        )
        self._best = label(role="quiet")
        for control in (self._controls.pause, self._controls.stop):
            QObject.installEventFilter(control, self)
        form = SettingsForm(visit)
        form.number(tr("Turning speed"), "game.turn_deg_per_s", "°/s")
        form.number(tr("Target size"), "game.target_size_deg", "°")
        form.switch(tr("Sound"), "game.sound")
        below = [
            self.action(tr("Practice round"), partial(self._play, True)),
            self.action(tr("Learn the rules by keyboard"), self._play_by_keyboard),
            self._basis,
            self._best,
            Fold(tr("Difficulty and sound"), form),
        ]
        panels = column(
            row(ShipPanel(visit), SpectrumPanel(feed, self._marks_hz)), ScoresPanel(visit)
        )
        panels.setStretch(0, 3)
        panels.setStretch(1, 2)
        self.assemble(
            tr(
                "Looking at the left square turns the ship clockwise, and the right one "
                "anticlockwise. The triangle fires. On the keyboard: ←, → and space."
            ),
            [self._outcome],
            below,
            panels,
        )

    @property
    def done(self) -> bool:
        return flight_of(self.visit).won

    def refresh(self) -> None:
        super().refresh()
        self._best.setText(self._best_times())
        self._basis.setVisible(game.PARADIGM not in self.visit.models)

    def start(self) -> None:
        self._play(practice=False)

    def progress(self) -> tuple[str, int, int]:
        flight = flight_of(self.visit)
        status = tr("Keyboard game") if self._by_keyboard else tr("Flying")
        return status, flight.view.hits if flight.view else 0, flight.targets

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        """In a keyboard game the keys also work from the console."""
        strokes = (QEvent.Type.KeyPress, QEvent.Type.KeyRelease)
        if not (self._by_keyboard and isinstance(event, QKeyEvent) and event.type() in strokes):
            return False
        name = next((name for key, name in _KEYS.items() if key == event.key()), None)
        if name and not event.isAutoRepeat():
            self.visit.key(name, event.type() == QEvent.Type.KeyPress)
        return name is not None

    @property
    def _by_keyboard(self) -> bool:
        return bool(self.visit.run and self.visit.run.task.name == "keyboard")

    def _marks_hz(self) -> tuple[float, ...]:
        stored = self.visit.models.get(game.PARADIGM)
        chosen = self.visit.settings.game.flicker.frequencies_hz
        return tuple(stored.model.settings["frequencies_hz"]) if stored else chosen

    def _play(self, practice: bool) -> None:
        self.visit.signal_info()
        if cleared_for_flicker(self.visit, self):
            game.play(self.visit, np.random.default_rng(), practice=practice, then=self._ended)

    def _play_by_keyboard(self) -> None:
        game.play_by_keyboard(self.visit, np.random.default_rng(), self._ended)

    def _ended(self, run: Run) -> None:
        flight = flight_of(self.visit)
        self._outcome.tell(None)
        if flight.won and flight.view:
            seconds = flight.view.elapsed_s
            self._outcome.tell(Notice("good", tr("All hit, in {seconds:.1f} s.", seconds=seconds)))

    def _best_times(self) -> str:
        if not self.visit.profile:
            return tr("Choose a person to keep best times.")
        lines = []
        for task, words in (("game", tr("Best by gaze:")), ("keyboard", tr("Best by keyboard:"))):
            games = [own for own in self.visit.profile.history if own.task == task]
            times_s = sorted(own.figures["seconds"] for own in games if "seconds" in own.figures)
            if times_s:
                lines.append(f"{words} " + ", ".join(f"{s:.1f} s" for s in times_s[:_BEST_SHOWN]))
        return "\n".join(lines)
