"""What happened in a game, read back from its markers."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from processing.markers import Marker
from stimuli.spaceship.game import END, FIRE, HIT

VIEW_FIELDS = ("elapsed_s", "heading_deg", "target_deg", "target_size_deg")


@dataclass(frozen=True)
class GameLog:
    """`views` is (n, 4), in the order of `VIEW_FIELDS`; `shots` and `hits` index its rows."""

    views: np.ndarray
    shots: list[int]
    hits: list[int]
    finished: bool

    @classmethod
    def of(cls, markers: Iterable[Marker]) -> "GameLog | None":
        """None if play never began."""
        views: list[list[float]] = []
        events: dict[str, list[int]] = {FIRE: [], HIT: [], END: []}
        for marker in markers:
            if marker.text in events:
                events[marker.text].append(max(0, len(views) - 1))
            elif view := _view_in(marker):
                views.append(view)
        if not views:
            return None
        return cls(np.array(views), events[FIRE], events[HIT], bool(events[END]))

    @property
    def elapsed_s(self) -> float:
        """By the game's own timer, which stands still in a pause."""
        return float(self.views[-1, 0])


def _view_in(marker: Marker) -> list[float] | None:
    if not marker.text.startswith("game/view "):
        return None
    try:
        fields = marker.fields
        view = [fields[name] for name in VIEW_FIELDS]
    except (KeyError, ValueError):
        return None
    return view if np.isfinite(view).all() else None
