import pytest

from hardware.clock import VirtualClock
from stimuli.display.headless import HeadlessDisplay
from stimuli.display.messages import Dismiss, Failed, Present
from stimuli.matrix.commands import MatrixLook, Page, Select
from stimuli.matrix.scene import MatrixScene

SELECT = Select((("A",), ("B",)), None, lead_in_s=1.0, flash_s=0.1, interval_s=0.2)


def presenting():
    clock = VirtualClock(100.0)
    display = HeadlessDisplay(clock, refresh_hz=50.0)
    display.send(Present(MatrixScene(MatrixLook())))
    (ready,) = display.receive()
    assert (ready.refresh_hz, ready.frame_locked) == (50.0, False)
    display.send(Page((("A", "B"),)))
    return clock, display


@pytest.mark.parametrize("steps", [1, 7, 500])
def test_markers_fall_on_the_frames_after_the_command_however_the_clock_moves(steps):
    clock, display = presenting()
    clock.advance(5.01)
    display.send(SELECT)
    markers = []
    for _ in range(steps):
        clock.advance(2 / steps)
        markers += [marker for shown in display.receive() for marker in shown.markers]
        assert all(marker.time_s <= clock() for marker in markers)
    assert [m.text for m in markers] == ["select/start", "flash/A", "flash/B", "select/end"]
    assert [m.time_s for m in markers] == pytest.approx([105.02, 106.02, 106.22, 106.32])


def test_a_dismissed_scene_shows_nothing_more():
    clock, display = presenting()
    for message in (SELECT, Dismiss(), SELECT):
        display.send(message)
    clock.advance(3)
    assert display.receive() == []


@pytest.mark.parametrize("command", ["nonsense", Select((("Z",),), None, 1, 0.1, 0.2)])
def test_a_scene_that_cannot_go_on_fails_once(command):
    clock, display = presenting()
    display.send(command)
    display.send(SELECT)
    clock.advance(3)
    assert [type(answer) for answer in display.receive()] == [Failed]
