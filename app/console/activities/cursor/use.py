"""Play the cursor game."""

import numpy as np

from app.console.activities.cursor.panels import CourtPanel, HitRatePanel
from app.console.activities.use import UseStep
from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.settings_form import SettingsForm
from app.console.steps.calibrate import screen_form
from app.console.widgets import Fold, NoticeLabel, column, label, row
from app.notice import Notice
from app.protocols.cursor.schedule import trial_s
from app.protocols.cursor.state import CursorState
from app.session import cursor
from app.session.visit import Visit
from assets.translations import tr
from processing.cursor.flights import Score
from processing.cursor.stored import feature_text
from processing.cursor.words import beats_chance, score_text
from processing.errors import DataError

_TRACES_HEIGHT_PX = 290


class CursorStep(UseStep):
    needs_model = False

    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, cursor.PARADIGM, tr("Play"), tr("Start the game"))
        self._outcome = NoticeLabel()
        self._told = Score()
        self._plan = label(role="quiet")
        form = SettingsForm(visit)
        form.number(tr("Targets"), "cursor.targets")
        form.number(tr("Balls"), "cursor.balls")
        form.number(tr("Time to cross"), "cursor.flight_s", "s", 1, 0.5)
        screen = Fold(tr("The subject's screen"), screen_form(visit))
        above = row(CourtPanel(visit), HitRatePanel(visit))
        traces = TracesPanel(feed)
        traces.setMinimumHeight(_TRACES_HEIGHT_PX)
        panels = column(above, traces)
        for layout in (above, panels):
            layout.setStretch(0, 1)
            layout.setStretch(1, 1)
        self.assemble(
            tr(
                "The subject imagines moving the hands to lower the ball, and relaxes to lift it. "
                "Control is a skill, which may take several sessions to learn."
            ),
            [self._outcome],
            [self._plan, form, screen],
            panels,
        )

    @property
    def done(self) -> bool:
        state = self.visit.state(CursorState)
        return bool(state and state.total and len(state.landed) == state.total)

    def refresh(self) -> None:
        super().refresh()
        score = (self.visit.state(CursorState) or CursorState()).score
        if score != self._told:
            self._told = score
            outcome = Notice("good" if beats_chance(score) else "info", score_text(score))
            self._outcome.tell(outcome if score.trials else None)
        if not self.visit.running:
            self._plan.setText(self._plan_text())

    def start(self) -> None:
        cursor.play(self.visit, np.random.default_rng())

    def progress(self) -> tuple[str, int, int]:
        state = self.visit.state(CursorState) or CursorState()
        done = len(state.landed)
        words = tr("Ball {number} of {total}", number=min(done + 1, state.total), total=state.total)
        if state.unread:
            words += "\n" + tr("The last one could not be read. Check the electrodes.")
        return words, done, state.total

    def _plan_text(self) -> str:
        settings = self.visit.settings.cursor
        if not self.visit.acquisition:
            return ""
        try:
            feature = feature_text(cursor.model_in_use(self.visit))
        except DataError as error:
            return str(error)
        return tr(
            "About {minutes} min. The ball follows the power at {feature}.",
            minutes=max(1, round(settings.balls * trial_s(settings.flight_s) / 60)),
            feature=feature,
        )
