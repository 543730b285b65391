"""The simulated subject at Hex-o-Spell: it reads the screen's markers, and imagines movements."""

from string import ascii_uppercase

from hardware.sources.simulator.motor import MotorCortex
from processing.markers import SPACE, Marker

READING_S = 0.3
"""To find the wanted symbol among new hexagons, on top of the cortex's reaction time."""
FORESIGHT_S = 1.0
"""A practised writer knows that the arrow turns on for about this long after they stop."""
_SECTOR_DEG = 60.0
_DELETE, _SPEAK, _GO_BACK = "<back>", "<speak>", "<groups>"
_FIRST_PAGE = "<page:1>"


class HexWriter:
    """Copies the text on the screen, or else writes what it intends and has it spoken.

    It deletes what is wrong, leaves a wrong group, and rests when it has nothing to write.
    """

    def __init__(self, cortex: MotorCortex) -> None:
        self._cortex = cortex
        self._meant = self._text = ""
        self._goal: str | None = None
        self._to_speak = False
        self._turn, self._confirm = "right", "feet"
        self._target_deg: float | None = None
        self._way = ""
        self._angle_deg = self._turn_deg_per_s = 0.0
        self._limb: str | None = None

    def intend(self, text: str) -> None:
        self._meant, self._goal, self._way = SPACE.join(text.upper().split()), None, ""

    def see(self, marker: Marker) -> None:
        if marker.kind != "hex" or not marker.symbols:
            return
        event, *words = marker.symbols
        if event in ("copy", "free"):
            self._goal, self._to_speak = "".join(words) or None, False
        elif event == "text":
            self._text = "".join(words)
            if self._goal is None and self._meant:
                self._goal, self._to_speak = self._text + self._meant, True
        elif event == "board":
            self._target_deg = self._find([own.split() for own in " ".join(words[:-1]).split("|")])
            self._angle_deg = marker.fields["angle_deg"]
            self._steer(marker.time_s + READING_S, marker.fields["angle_deg"])
        elif event == "go":
            self._turn, self._confirm = words[:2]
            self._turn_deg_per_s = marker.fields["turn_deg_per_s"]
        elif event == "arrow":
            self._steer(marker.time_s, marker.fields["angle_deg"])
        elif event in ("chosen", "halt"):
            if words == [_SPEAK] and self._text == self._goal:
                self._to_speak = False
            self._target_deg = None
            self._imagine(marker.time_s, None)

    def _wanted(self) -> str | None:
        if self._goal is None:
            return None
        if not self._goal.startswith(self._text):
            return _DELETE
        return self._goal[len(self._text) :][:1] or (_SPEAK if self._to_speak else None)

    def _find(self, hexagons: list[list[str]]) -> float | None:
        """The direction of the wanted symbol, or of the way to it."""
        if not (wanted := self._wanted()):
            return None
        places = {key: place for place, keys in enumerate(hexagons) for key in keys}
        if _GO_BACK not in places:
            pages = sorted(key for key in places if key.startswith("<page:"))
            homeward = wanted in ascii_uppercase and _FIRST_PAGE in pages
            self._way = wanted if wanted in places else pages[0 if homeward else -1]
        return _SECTOR_DEG * places[self._way if self._way in places else _GO_BACK]

    def _steer(self, time_s: float, angle_deg: float) -> None:
        if self._target_deg is None:
            return
        turning, self._angle_deg = angle_deg != self._angle_deg, angle_deg
        to_leave_deg = (self._target_deg + _SECTOR_DEG / 2 - angle_deg) % 360
        coast_deg = FORESIGHT_S * self._turn_deg_per_s if turning else 0.0
        arrived = 0 < to_leave_deg <= max(_SECTOR_DEG, _SECTOR_DEG / 2 + coast_deg)
        self._imagine(time_s, self._confirm if arrived else self._turn)

    def _imagine(self, time_s: float, limb: str | None) -> None:
        if limb != self._limb:
            self._limb = limb
            self._cortex.imagine(time_s, *filter(None, [limb]))
