import subprocess
import sys
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stimuli.errors import DisplayError
from stimuli.flicker.commands import Flicker, Hold
from stimuli.spaceship.commands import Play, Rules, Steer, View
from stimuli.spaceship.game import target_deg
from stimuli.spaceship.scene import SpaceshipScene

FLICKER = Flicker()


class Pilot:
    """Knows the game only by its markers. With `stride` above 1 it drops frames."""

    def __init__(self, view=None, flicker=FLICKER, refresh_hz=60, stride=1, **rules):
        self.scene = SpaceshipScene(flicker, Rules(**rules))
        self.scene.begin(refresh_hz)
        self.refresh_hz, self.stride, self.frame, self.markers = refresh_hz, stride, 0, []
        self.do(Play(view), 3.2)

    def do(self, command, seconds):
        self.scene.handle(command)
        frames = range(self.frame, self.frame + round(seconds * self.refresh_hz), self.stride)
        for frame in frames:
            self.markers += [m.shifted(frame / self.refresh_hz) for m in self.scene.advance(frame)]
        self.frame = frames[-1] + self.stride

    def marked(self, start):
        return [marker for marker in self.markers if marker.text.startswith(start)]

    @property
    def view(self):
        return View(**self.marked("game/view")[-1].fields)


@pytest.mark.parametrize(("refresh_hz", "stride"), [(60, 1), (75, 1), (144, 1), (60, 4)])
@pytest.mark.parametrize(("control", "heading_deg"), [("left", 60), ("right", 300)])
def test_the_ship_turns_exactly_while_steered(refresh_hz, stride, control, heading_deg):
    pilot = Pilot(refresh_hz=refresh_hz, stride=stride)
    pilot.do(Steer(control), 2)
    pilot.do(Steer(None), 1)
    assert pilot.view.heading_deg == pytest.approx(heading_deg, abs=0.01)
    assert [marker.symbols[1] for marker in pilot.marked("game/control")] == [control, "none"]
    last, start = pilot.marked("game/view")[-1], pilot.marked("game/start")[0]
    assert pilot.view.elapsed_s == pytest.approx(last.time_s - start.time_s, abs=0.001)


@pytest.mark.parametrize(("heading_deg", "hits"), [(353.1, 1), (16.9, 1), (352.9, 0), (17.1, 0)])
def test_a_shot_hits_within_half_the_targets_size_whatever_happens_after(heading_deg, hits):
    pilot = Pilot(View(heading_deg, target_deg=5))
    pilot.scene.handle(Steer("fire"))
    pilot.do(Steer("left"), 0.5)
    assert len(pilot.marked("game/fire")) == 1
    assert pilot.view.hits == len(pilot.marked("game/hit")) == hits


def test_neither_holding_nor_tapping_fires_more_than_once_a_second():
    pilot = Pilot()
    pilot.do(Steer("fire"), 2.5)
    for _ in range(10):
        pilot.do(Steer(None), 0.1)
        pilot.do(Steer("fire"), 0.1)
    gaps_s = [b.time_s - a.time_s for a, b in pairwise(pilot.marked("game/fire"))]
    assert gaps_s == pytest.approx([1] * 4, abs=0.01)


@pytest.mark.parametrize("flicker", [FLICKER, None])
def test_a_whole_game_can_be_flown_by_its_markers(flicker):
    pilot = Pilot(flicker=flicker, seed=3)
    for _ in range(900):
        off_deg = (pilot.view.target_deg - pilot.view.heading_deg + 180) % 360 - 180
        pilot.do(Steer("fire" if abs(off_deg) < 8 else "left" if off_deg > 0 else "right"), 0.1)
    (start,), (end,) = pilot.marked("game/start"), pilot.marked("game/end")
    assert pilot.markers[-1] == end and pilot.view.hits == len(pilot.marked("game/hit")) == 8
    assert pilot.view.elapsed_s == pytest.approx(end.time_s - start.time_s, abs=0.001)
    assert len(pilot.marked("game/view")) == pytest.approx(10 * pilot.view.elapsed_s, abs=10)
    switched_s = [m.time_s for m in pilot.marked("flicker/o")]
    assert switched_s == ([start.time_s, end.time_s] if flicker else [])
    assert pilot.scene.appearance().over and pilot.scene.appearance().lights is None


def test_a_hold_freezes_the_game_and_a_new_scene_takes_it_up():
    pilot = Pilot(View(target_deg=0))
    pilot.do(Steer("fire"), 0.1)
    pilot.do(Hold("Wait"), 0.1)
    held, count = pilot.view, len(pilot.markers)
    assert held.hits == 1 and pilot.marked("flicker/off") and pilot.marked("game/control none")
    pilot.do(Steer("left"), 5)
    assert len(pilot.markers) == count and pilot.scene.appearance().message == "Wait"
    resumed = Pilot(held)
    assert View(**resumed.marked("game/view")[0].fields) == held
    assert not resumed.marked("game/start")


def test_a_game_resumed_after_its_last_hit_ends_without_flicker():
    pilot = Pilot(View(hits=8, elapsed_s=50))
    assert [marker.symbols[0] for marker in pilot.markers] == ["view", "end"]


def test_evidence_fills_smoothly_and_stays_in_range():
    pilot, shown = Pilot(), []
    for _ in range(90):
        pilot.do(Steer(None, (7.0, float("nan"), -1.0)), 1 / 60)
        shown.append(pilot.scene.appearance().steer.evidence)
    assert shown[-1] == (1, 0, 0)
    assert all(0 <= b[0] - a[0] < 0.15 for a, b in pairwise([(0,), *shown]))


@given(st.integers(), st.floats(1, 90))
def test_no_heading_hits_two_targets_in_a_row_nor_the_first_unturned(seed, size_deg):
    rules = Rules(seed=seed, target_size_deg=size_deg)
    for one_deg, next_deg in pairwise([0, *(target_deg(rules, hits) for hits in range(8))]):
        assert size_deg < (next_deg - one_deg) % 360 < 360 - size_deg


@pytest.mark.parametrize(
    "rules", [{"targets": 0}, {"turn_deg_per_s": 0}, {"target_size_deg": float("nan")}]
)
def test_unplayable_rules_are_refused(rules):
    with pytest.raises(DisplayError, match="Choose"):
        Pilot(**rules)


@pytest.mark.parametrize("command", ["nonsense", Steer("up")])
def test_an_unknown_command_or_control_is_refused(command):
    with pytest.raises(DisplayError):
        Pilot().do(command, 1)


def test_the_scenes_load_without_qt():
    code = (
        "import sys, stimuli.spaceship.scene, stimuli.flicker.scene; print('PyQt6' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
