"""Let the subject practise with the feedback bar."""

import numpy as np

from app.console.activities.imagery.panels import bar_panels, practice_of
from app.console.activities.progress import trial_progress
from app.console.activities.use import UseStep
from app.console.live import LiveFeed
from app.console.settings_form import SettingsForm
from app.session import imagery
from app.session.visit import Visit
from assets.translations import tr


class TrainingStep(UseStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, imagery.PARADIGM, tr("Train"), tr("Start training"))
        form = SettingsForm(visit)
        form.number(tr("Trials"), "imagery.training_trials")
        self.assemble(
            tr(
                "A bar grows toward what Evoke reads. Ask the subject to fill the outlined one, "
                "by imagination alone."
            ),
            [],
            [form],
            bar_panels(visit, feed),
        )

    @property
    def done(self) -> bool:
        state = practice_of(self.visit)
        return 0 < state.total == len(state.attempts)

    def start(self) -> None:
        imagery.practise(self.visit, np.random.default_rng())

    def progress(self) -> tuple[str, int, int]:
        state = practice_of(self.visit)
        return trial_progress(len(state.attempts), state.total)
