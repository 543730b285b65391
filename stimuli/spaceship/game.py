"""The game's rules, counted in frames. Nothing here draws or reads a clock."""

from dataclasses import dataclass, replace
from random import Random

from assets.translations import tr
from stimuli.errors import DisplayError
from stimuli.spaceship.commands import Rules, View

RELOAD_S = 1.0
FLIGHT_S = 0.25
LARGEST_TARGET_DEG = 90.0
NEXT_TARGET_DEG = (50.0, 170.0)
"""How far a target lies from the one before, to either side."""
CLEARANCE_DEG = 10.0
TURNS = {"left": 1, "right": -1}

START, FIRE, HIT, END = "game/start", "game/fire", "game/hit", "game/end"


def check_rules(rules: Rules) -> None:
    if rules.targets < 1:
        raise DisplayError(tr("A game needs a target. Choose one or more."))
    if not 0 < rules.turn_deg_per_s <= 360:
        raise DisplayError(tr("Choose a turning speed above 0 and up to 360 degrees a second."))
    if not 0 < rules.target_size_deg <= LARGEST_TARGET_DEG:
        raise DisplayError(
            tr("Choose a target size above 0 and up to {most:g} degrees.", most=LARGEST_TARGET_DEG)
        )


def target_deg(rules: Rules, hits: int) -> float:
    """Where the target stands after this many hits, however the game has gone."""
    generator = Random(rules.seed)
    nearest_deg, farthest_deg = NEXT_TARGET_DEG
    nearest_deg = max(nearest_deg, rules.target_size_deg + CLEARANCE_DEG)
    angle_deg = 0.0
    for _ in range(hits + 1):
        angle_deg += generator.choice((-1, 1)) * generator.uniform(nearest_deg, farthest_deg)
    return round(angle_deg, 2) % 360


def first_view(rules: Rules) -> View:
    return View(target_deg=target_deg(rules, 0), target_size_deg=rules.target_size_deg)


def on_target(view: View) -> bool:
    return abs((view.target_deg - view.heading_deg + 180) % 360 - 180) <= view.target_size_deg / 2


def view_text(view: View) -> str:
    return (
        f"game/view heading_deg={view.heading_deg:.2f} target_deg={view.target_deg:.2f} "
        f"target_size_deg={view.target_size_deg:g} hits={view.hits} elapsed_s={view.elapsed_s:.3f}"
    )


@dataclass(frozen=True)
class Shot:
    """`flown` is 1 at the target's distance. A miss flies on."""

    heading_deg: float
    will_hit: bool
    flown: float = 0.0


class Game:
    """One stretch of play, from a view on. Its methods return the texts to mark."""

    def __init__(self, rules: Rules, refresh_hz: float, view: View) -> None:
        self.view = replace(view, hits=int(view.hits))
        self.control: str | None = None
        self.shot: Shot | None = None
        self._rules = rules
        self._refresh_hz = refresh_hz
        self._reload_frames = 0

    @property
    def over(self) -> bool:
        return self.view.hits >= self._rules.targets

    def steer(self, control: str | None) -> list[str]:
        if control == self.control:
            return []
        self.control = control
        # Firing now, not in `step`, keeps a tap that is over before the next frame.
        return [f"game/control {control or 'none'}", *self._fire()]

    def step(self) -> list[str]:
        """Play one frame."""
        turn_deg = TURNS.get(self.control or "", 0) * self._rules.turn_deg_per_s / self._refresh_hz
        self.view = replace(
            self.view,
            heading_deg=(self.view.heading_deg + turn_deg) % 360,
            elapsed_s=self.view.elapsed_s + 1 / self._refresh_hz,
        )
        texts = self._fire()
        self._reload_frames -= 1
        if self.shot is not None:
            flown = self.shot.flown + 1 / (FLIGHT_S * self._refresh_hz)
            self.shot = replace(self.shot, flown=flown)
            if flown >= (1 if self.shot.will_hit else RELOAD_S / FLIGHT_S):
                texts += self.land_shot()
        return texts

    def land_shot(self) -> list[str]:
        """End the flight of any shot. A pause calls this too, so that it costs no hit."""
        shot, self.shot = self.shot, None
        if shot is None or not shot.will_hit:
            return []
        self.view = replace(self.view, hits=self.view.hits + 1)
        if not self.over:
            self.view = replace(self.view, target_deg=target_deg(self._rules, self.view.hits))
        return [HIT]

    def _fire(self) -> list[str]:
        if self.control != "fire" or self._reload_frames > 0:
            return []
        self._reload_frames = round(RELOAD_S * self._refresh_hz)
        self.shot = Shot(self.view.heading_deg, on_target(self.view))
        return [FIRE]
