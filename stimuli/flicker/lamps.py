"""Three flickering lights, and the markers that tell a decoder their phase."""

from assets.translations import tr
from processing.markers import frequency_name
from stimuli.errors import DisplayError
from stimuli.flicker.commands import Flicker
from stimuli.flicker.wave import check_flicker, luminance

LAMPS = 3


class Lamps:
    """`lights` holds each lamp's luminance in the current frame, or None while they are still."""

    def __init__(self, flicker: Flicker, refresh_hz: float) -> None:
        if len(flicker.frequencies_hz) != LAMPS:
            raise DisplayError(
                tr(
                    "Three targets flicker, so choose three frequencies, not {count}.",
                    count=len(flicker.frequencies_hz),
                )
            )
        check_flicker(flicker, refresh_hz)
        self.lights: tuple[float, ...] | None = None
        self._flicker = flicker
        self._refresh_hz = refresh_hz
        self._next_time_frame = 0

    def advance(self, frame: int, on: bool) -> list[str]:
        """Flicker in this frame or not, and return the texts to mark."""
        was_on, self.lights = self.lights is not None, None
        if not on:
            return ["flicker/off"] if was_on else []
        frequencies_hz, square = self._flicker.frequencies_hz, self._flicker.square
        self.lights = tuple(luminance(hz, frame, self._refresh_hz, square) for hz in frequencies_hz)
        texts = [] if was_on else ["flicker/on " + " ".join(map(frequency_name, frequencies_hz))]
        if not was_on or frame >= self._next_time_frame:
            texts.append(f"flicker/time {frame / self._refresh_hz:.4f}")
            self._next_time_frame = frame + round(self._refresh_hz)
        return texts
