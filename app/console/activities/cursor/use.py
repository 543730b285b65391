"""Play the cursor game."""

import numpy as np

from app.console.activities.cursor.panels import CourtPanel, HitRatePanel
from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.run_controls import RunControls
from app.console.settings_form import SettingsForm
from app.console.steps.calibrate import screen_form
from app.console.steps.step import Step
from app.console.widgets import Fold, NoticeLabel, column, group, label, row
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


class CursorStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, tr("Play"))
        self._controls = RunControls(visit)
        self._outcome = NoticeLabel()
        self._told = Score()
        self._plan = label(role="quiet")
        form = SettingsForm(visit)
        form.number(tr("Targets"), "cursor.targets")
        form.number(tr("Balls"), "cursor.balls")
        form.number(tr("Time to cross"), "cursor.flight_s", "s", 1, 0.5)
        start = self.action(
            tr("Start the game"), lambda: cursor.play(visit, np.random.default_rng()), "primary"
        )
        screen = Fold(tr("The subject's screen"), screen_form(visit))
        self._idle = group(column(self._outcome, start, self._plan, form, screen))
        above = row(CourtPanel(visit), HitRatePanel(visit))
        traces = TracesPanel(feed)
        traces.setMinimumHeight(_TRACES_HEIGHT_PX)
        panels = column(above, traces)
        for layout in (above, panels):
            layout.setStretch(0, 1)
            layout.setStretch(1, 1)
        self.lay_out(
            tr(
                "The subject imagines moving the hands to lower the ball, and relaxes to lift it. "
                "Control is a skill, which may take several sessions to learn."
            ),
            [self._controls, self._idle],
            panels,
        )

    @property
    def done(self) -> bool:
        state = self.visit.state(CursorState)
        return bool(state and state.total and len(state.landed) == state.total)

    def refresh(self) -> None:
        super().refresh()
        visit = self.visit
        state = visit.state(CursorState) or CursorState()
        done, score = len(state.landed), state.score
        words = tr("Ball {number} of {total}", number=min(done + 1, state.total), total=state.total)
        if state.unread:
            words += "\n" + tr("The last one could not be read. Check the electrodes.")
        self._controls.refresh(words, done, state.total)
        self._idle.setVisible(not visit.running)
        self._idle.setEnabled(not visit.busy)
        if score != self._told:
            self._told = score
            outcome = Notice("good" if beats_chance(score) else "info", score_text(score))
            self._outcome.tell(outcome if done else None)
        if not visit.running:
            self._plan.setText(self._plan_text())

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
