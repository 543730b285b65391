"""What the display asks of a paradigm's scene."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from processing.markers import Marker

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter


class Scene(Protocol):
    """A picklable state machine that counts frames. It touches no Qt until it is painted."""

    def begin(self, refresh_hz: float) -> None:
        """Called once, before frame 0. Raises `DisplayError` if this screen will not do."""

    def handle(self, command: object) -> None:
        """Take one of the scene's own commands; it takes effect on the next frame."""

    def advance(self, frame: int) -> Sequence[Marker]:
        """Move to this frame, and return the markers of what first appears in it.

        Frame numbers count refreshes, so they jump over dropped frames. A marker's `time_s` is
        an offset from the swap (normally 0), to which the display adds the time of the swap.
        """

    def appearance(self) -> object:
        """A value that compares equal between frames that look the same, to spare a repaint."""

    def paint(self, painter: "QPainter", width: int, height: int) -> None:
        """Draw the current frame."""


@runtime_checkable
class Stimulating(Protocol):
    """A scene whose stimuli a photodiode can time."""

    def stimulus_on(self) -> bool:
        """Whether the current frame shows a flash or flicker."""


@runtime_checkable
class Audible(Protocol):
    """A scene that also wants sound."""

    def sounds(self) -> Mapping[str, str]:
        """For a marker's text, the name in `assets.sounds` to play when it is shown."""


@runtime_checkable
class Sounding(Protocol):
    """A scene whose stimuli are sounds, which it plays and times by itself."""

    def open_sound(self, clock: Callable[[], float], real_time: bool) -> tuple[str, ...]:
        """Called once, after `begin`. Gives warnings, or raises `DisplayError`.

        Unless `real_time`, the clock may run at any pace, so no sound card can follow it.
        """

    def heard(self) -> Sequence[Marker]:
        """Called at least once a frame. The markers of what has sounded since, on the clock."""

    def close_sound(self) -> None:
        """Fall silent at once, and for good."""
