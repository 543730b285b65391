"""What a session is, for someone who opens the console for the first time."""

from PyQt6.QtWidgets import QGridLayout

from app.console.widgets import Panel, column, label
from assets.translations import tr


class WelcomePanel(Panel):
    def __init__(self) -> None:
        steps = (
            (tr("Person"), tr("Type a code, and press “New profile”.")),
            (tr("Connect"), tr("Choose the amplifier. To practise, choose the simulated subject.")),
            (tr("Signal"), tr("A map of the head shows which electrodes need attention.")),
            (tr("Calibrate"), tr("In a few minutes, Evoke learns this person's responses.")),
            (tr("Spell"), tr("The person copies a word, then writes freely.")),
            (tr("Report"), tr("One file sums the session up.")),
        )
        grid = QGridLayout()
        grid.setContentsMargins(0, 12, 0, 12)
        grid.setSpacing(18)
        grid.setColumnStretch(1, 1)
        for at, (title, words) in enumerate(steps):
            grid.addWidget(label(f"{at + 1}  {title}", "title", wrap=False), at, 0)
            grid.addWidget(label(words), at, 1)
        hint = tr(
            "The blue button is always the next thing to do. "
            "The list at the top right has the other activities."
        )
        super().__init__(tr("A session, step by step"), column(grid, label(hint, "quiet"), None))

    def refresh(self) -> None:
        pass
