"""What a session and a display tell each other."""

from dataclasses import dataclass

from processing.markers import Marker
from stimuli.scene import Scene


@dataclass(frozen=True)
class DisplaySettings:
    """`screen` is a monitor's name; empty picks the second monitor if there is one.

    `photodiode` adds a corner patch that is white while a stimulus is on.
    """

    screen: str = ""
    full_screen: bool = True
    photodiode: bool = False


@dataclass(frozen=True)
class Present:
    """Measure the refresh rate, answer `Ready`, and run this scene in place of any other.

    Any other message, `Dismiss` aside, is a command for the scene.
    """

    scene: Scene


@dataclass(frozen=True)
class Dismiss:
    """End the scene and hide the window, until the next `Present`.

    A `farewell` takes the scene's place for a moment first.
    """

    farewell: str = ""


@dataclass(frozen=True)
class Ready:
    """The scene runs, on a display with these measured properties."""

    screen: str
    platform: str
    refresh_hz: float
    frame_locked: bool
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Shown:
    """Markers of one frame, stamped at its swap."""

    markers: tuple[Marker, ...]


@dataclass(frozen=True)
class Heard:
    """Markers of sounds, stamped by the audio clock. The display's latency does not apply."""

    markers: tuple[Marker, ...]


@dataclass(frozen=True)
class Key:
    """`left`, `right` or `space` went down or up in the subject's window."""

    name: str
    down: bool


@dataclass(frozen=True)
class Escaped:
    """Esc was pressed or the window was closed. The scene has ended and the screen is blank."""


@dataclass(frozen=True)
class Failed:
    """The scene has ended for this reason, such as an unplugged monitor."""

    reason: str
