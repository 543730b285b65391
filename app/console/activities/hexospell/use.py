"""Copy a text, or write freely, by Hex-o-Spell."""

from app.console.activities.hexospell.panels import hex_writing_of, hexagon_panels
from app.console.activities.use import CalibrateFirst
from app.console.live import LiveFeed
from app.console.settings_form import SettingsForm
from app.console.steps.writing import WritingStep
from app.console.widgets import Fold
from app.console.writing_options import add_language, add_voice
from app.protocols.writing import Writing, symbols_of
from app.session import hexospell
from app.session.visit import Visit
from assets.translations import tr


class HexSpellStep(WritingStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit)
        self._calibrate_first = CalibrateFirst(self, self.start, lambda: hexospell.steering(visit))
        self.assemble(
            tr(
                "One imagined movement turns the arrow, and the other chooses: first a group, "
                "then a symbol. At rest nothing happens. Esc blanks the subject's screen."
            ),
            [self._calibrate_first, Fold(tr("Pace, language and voice"), _options(visit))],
            hexagon_panels(visit, feed),
        )

    @property
    def written(self) -> Writing:
        return hex_writing_of(self.visit)

    def refresh(self) -> None:
        super().refresh()
        self._calibrate_first.refresh()
        self.controls.refresh(tr("Spelling"), self.written.correct, len(self.written.goal))

    def write(self, so_far: Writing) -> None:
        if self.visit.simulator and not so_far.goal:
            self.visit.simulator.intend("".join(symbols_of(self.goal.text())))
        hexospell.write(self.visit, so_far)


def _options(visit: Visit) -> SettingsForm:
    form = SettingsForm(visit)
    form.number(tr("Turning speed"), "hexospell.turn_deg_per_s", "°/s", step=5)
    form.number(tr("Choosing takes"), "hexospell.confirm_s", "s", 1, step=0.1)
    form.number(tr("Pause after a choice"), "hexospell.pause_s", "s", 1, step=0.5)
    form.number(tr("Time allowed per symbol"), "hexospell.patience_s", "s", step=5)
    add_language(form)
    add_voice(form)
    return form
