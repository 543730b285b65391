"""Chooses the subject's monitor."""

from collections.abc import Sequence

from PyQt6.QtGui import QScreen

from assets.translations import tr
from stimuli.errors import DisplayError


def choose_screen(screens: Sequence[QScreen], name: str) -> tuple[QScreen, tuple[str, ...]]:
    """The monitor of that name, else the second, else the only one; and any warning.

    `screens` come as Qt lists them, the main monitor first.
    """
    if not screens:
        raise DisplayError(tr("No monitor is connected. Plug one in, and start again."))
    usual = screens[:2][-1]
    if not name:
        return usual, ()
    for screen in screens:
        if screen.name() == name:
            return screen, ()
    warning = tr(
        "The monitor {wanted} is not connected, so {used} is used instead.",
        wanted=name,
        used=usual.name() or tr("the main monitor"),
    )
    return usual, (warning,)


def nominal_rate_hz(screen: QScreen) -> float:
    """What the system says, unless no monitor could have that rate, as on virtual screens."""
    return screen.refreshRate() if 20 <= screen.refreshRate() <= 1000 else 60.0
