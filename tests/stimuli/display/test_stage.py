"""The frame loop on an imitation of monitors with vsync, which no virtual screen has."""

from dataclasses import dataclass
from math import floor
from types import SimpleNamespace

import pytest

from hardware.clock import VirtualClock
from processing.markers import Marker
from stimuli.display import window
from stimuli.display.keyboard import Keyboard
from stimuli.display.messages import DisplaySettings, Escaped, Failed, Present, Ready, Shown
from stimuli.display.patch import Patched


@dataclass
class Monitor:
    label: str
    rate_hz: float

    def name(self):
        return self.label

    def refreshRate(self):
        return round(self.rate_hz)


class Ticking:
    """Marks every frame with its number, and never changes its looks."""

    def begin(self, refresh_hz):
        pass

    def advance(self, frame):
        return [Marker(0.0, f"tick/{frame}")]

    def appearance(self):
        return None


class Bench:
    """Stands in for the window, the monitors and the session. `events` happen at given swaps."""

    opengl = True
    keyboard = Keyboard()
    escaped = close_asked = closed = False

    def __init__(self, monkeypatch):
        self.monitors = [Monitor("main", 60.0), Monitor("second", 119.9), Monitor("third", 119.9)]
        self.clock, self.swaps_s, self.answers, self.platform = VirtualClock(), [], [], "cocoa"
        self.window = SimpleNamespace(
            screen=lambda: self.monitor, hide=lambda: None, destroy=lambda: None
        )
        self.inbox = [Present(Ticking())]
        qt = SimpleNamespace(
            screens=lambda: self.monitors,
            platformName=lambda: self.platform,
            processEvents=lambda: None,
        )
        monkeypatch.setattr(window, "QGuiApplication", qt)
        monkeypatch.setattr(window, "time", SimpleNamespace(sleep=self.clock.advance))

    def run(self, events=None, screen="", **settings):
        self.events = events or {}
        self.stage = window.Stage(self, self, DisplaySettings(screen, **settings), self.clock)
        self.stage.run()
        return self.answers

    def show(self, screen, full_screen):
        self.monitor = screen

    def swap(self):
        self.events.get(len(self.swaps_s), lambda: None)()
        rate_hz = self.monitor.rate_hz
        self.clock.advance((floor((self.clock() + 0.001) * rate_hz) + 1) / rate_hz - self.clock())
        self.swaps_s.append(self.clock())
        return self.clock()

    def send(self, answer):
        self.answers.append(answer)

    def receive(self, timeout_s):
        if self.inbox:
            return self.inbox.pop()
        self.closed = timeout_s > 0 or len(self.swaps_s) > 3000
        return None

    def markers(self, kind):
        shown = [answer for answer in self.answers if isinstance(answer, Shown)]
        return [marker for answer in shown for marker in answer.markers if marker.kind == kind]


@pytest.fixture
def bench(monkeypatch):
    return Bench(monkeypatch)


def test_each_frame_is_stamped_at_its_own_swap_on_the_second_monitor(bench):
    assert bench.run()[0] == Ready("second", "cocoa", pytest.approx(119.9), True)
    ticks = bench.markers("tick")
    assert [int(tick.value) for tick in ticks] == list(range(len(ticks)))
    assert [tick.time_s for tick in ticks] == bench.swaps_s[-len(ticks) :]
    assert len(ticks) > 2900 and not bench.markers("frame")


def test_a_late_frame_gives_one_marker_and_frame_numbers_keep_to_the_screen(bench):
    bench.run({100: lambda: bench.clock.advance(3 / 119.9)})
    assert bench.markers("frame") == [
        Marker(
            pytest.approx(bench.swaps_s[99] + 1 / 119.9), "frame/dropped", pytest.approx(3 / 119.9)
        )
    ]
    first, *_, last = bench.markers("tick")
    assert int(last.value) == round((last.time_s - first.time_s) * 119.9)


def test_a_monitor_is_chosen_by_name(bench):
    assert bench.run(screen="main")[0] == Ready("main", "cocoa", pytest.approx(60), True)


def test_an_absent_monitor_and_wayland_are_warned_of(bench):
    bench.platform = "wayland"
    absent, wayland = bench.run(screen="HDMI-9")[0].warnings
    assert "HDMI-9 is not connected, so second" in absent and "Wayland" in wayland


@pytest.mark.parametrize(("monitor", "last"), [(0, Shown), (1, Failed)])
def test_only_unplugging_the_subjects_monitor_ends_the_scene(bench, monitor, last):
    answers = bench.run({100: lambda: bench.stage.notice_unplugged(bench.monitors[monitor])})
    assert type(answers[-1]) is last


@pytest.mark.parametrize(("monitor", "last"), [(2, Shown), (0, Failed)])
def test_a_move_ends_the_scene_only_if_the_rate_differs(bench, monitor, last):
    answers = bench.run({100: lambda: bench.show(bench.monitors[monitor], True)})
    assert type(answers[-1]) is last


def test_esc_does_not_wait_for_the_measurement_to_end(bench):
    assert bench.run({10: lambda: setattr(bench, "escaped", True)}) == [Escaped()]
    assert len(bench.swaps_s) == 12 and bench.scene is None


def test_paced_by_the_clock_a_still_picture_is_painted_once(bench):
    def advance(frame):
        bench.closed = frame >= 120
        return []

    bench.opengl = False
    bench.inbox[0].scene.advance = advance
    (ready,) = bench.run()
    assert not ready.frame_locked
    assert len(bench.swaps_s) < 6
    assert bench.clock() == pytest.approx(1.0, abs=0.05)


@pytest.mark.parametrize(("photodiode", "painted"), [(False, Ticking), (True, Patched)])
def test_the_patch_is_shown_only_when_asked_for(bench, photodiode, painted):
    bench.run(photodiode=photodiode)
    assert isinstance(bench.scene, painted)
    assert len(bench.markers("tick")) > 2900
