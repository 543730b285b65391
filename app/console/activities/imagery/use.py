"""Let the subject practise with the feedback bar."""

import numpy as np

from app.console.activities.imagery.calibrate import trial_progress
from app.console.activities.imagery.panels import bar_panels, practice_of
from app.console.live import LiveFeed
from app.console.run_controls import RunControls
from app.console.settings_form import SettingsForm
from app.console.steps.step import Step
from app.console.widgets import column, group
from app.session import imagery
from app.session.visit import Visit
from assets.translations import tr


class TrainingStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, tr("Train"))
        self._controls = RunControls(visit)
        form = SettingsForm(visit)
        form.number(tr("Trials"), "imagery.training_trials")
        start = self.action(
            tr("Start training"),
            lambda: imagery.practise(visit, np.random.default_rng()),
            "primary",
        )
        self._idle = group(column(start, form))
        self.lay_out(
            tr(
                "A bar grows toward what Evoke reads. Ask the subject to fill the outlined one, "
                "by imagination alone."
            ),
            [self._controls, self._idle],
            bar_panels(visit, feed),
        )

    @property
    def done(self) -> bool:
        state = practice_of(self.visit)
        return 0 < state.total == len(state.attempts)

    def refresh(self) -> None:
        super().refresh()
        state = practice_of(self.visit)
        self._controls.refresh(*trial_progress(len(state.attempts), state.total))
        self._idle.setVisible(not self.visit.running)
        self._idle.setEnabled(not self.visit.busy)
