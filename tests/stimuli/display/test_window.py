"""The real window, in its own process."""

import os
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest

from processing.markers import CLASSIC_MATRIX
from stimuli.display.farewell import FAREWELL_S
from stimuli.display.messages import (
    Dismiss,
    Escaped,
    Failed,
    Key,
    Present,
    Ready,
)
from stimuli.errors import DisplayError
from stimuli.matrix.commands import MatrixLook, Page, Select
from stimuli.matrix.scene import MatrixScene
from tests.stimuli.real_window import PATIENCE_S, opened

ROWS = tuple(map(tuple, CLASSIC_MATRIX))
NAVY, WHITE = (0, 0, 128), (255, 255, 255)


class Fussy(MatrixScene):
    def begin(self, refresh_hz):
        raise DisplayError(f"{refresh_hz:.0f} Hz will not do.")


def present(window):
    window.connection.send(Present(MatrixScene(MatrixLook(background="#000080"))))
    ready = window.wait_for(Ready)
    window.connection.send(Page(ROWS, markers=("page/shown",)))
    window.wait_for("page/shown")
    return ready


@pytest.fixture
def x(xvfb):
    """Runs a program on the virtual screen."""
    for tool in ("xdotool", "import"):
        if not shutil.which(tool):
            pytest.skip(f"{tool} is not installed")
    return lambda *words: subprocess.check_output(words, env=os.environ | xvfb, timeout=PATIENCE_S)


def where(x, colour):
    """(height, width): which pixels of the screen have this colour."""
    raw = x("import", "-silent", "-window", "root", "-depth", "8", "rgb:-")
    return (np.frombuffer(raw, np.uint8).reshape(768, 1366, 3) == colour).all(axis=2)


def eventually(condition):
    deadline_s = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline_s


def test_a_marked_flash_is_on_the_screen_and_esc_blanks_it(xvfb, x):
    with opened(xvfb) as window:
        ready = present(window)
        assert (ready.platform, ready.frame_locked) == ("xcb", False) and ready.warnings
        assert where(x, NAVY).mean() > 0.9 and not where(x, WHITE).any()
        asked_s = time.perf_counter()
        window.connection.send(Select((ROWS[0],), None, 0.1, flash_s=600, interval_s=600))
        assert asked_s < window.wait_for("flash/A B C D E F").time_s < time.perf_counter()
        eventually(lambda: where(x, WHITE).any())
        rows, columns = np.nonzero(where(x, WHITE))
        assert rows.max() < 768 / 3 and np.ptp(columns) > 500
        x("xdotool", "mousemove", "600", "400", "key", "Escape")
        window.wait_for(Escaped)
        eventually(lambda: where(x, (0, 0, 0)).all())
        present(window)
        eventually(lambda: where(x, NAVY).mean() > 0.9)


def test_a_small_window_goes_away_when_dismissed(xvfb, x):
    with opened(xvfb, full_screen=False) as window:
        present(window)
        rows, columns = np.nonzero(where(x, NAVY))
        assert (np.ptp(columns) + 1, np.ptp(rows) + 1) == (640, 560)
        window.connection.send(Dismiss())
        eventually(lambda: not where(x, NAVY).any())


def test_a_farewell_stays_for_a_moment_and_then_the_window_goes(xvfb, x):
    def windows():
        search = "xdotool search --onlyvisible --name . | wc -l"
        return int(x("sh", "-c", search))

    with opened(xvfb, full_screen=False) as window:
        present(window)
        shown, asked_s = windows(), time.monotonic()
        window.connection.send(Dismiss("Finished"))
        eventually(lambda: windows() < shown)
        assert time.monotonic() - asked_s >= FAREWELL_S


def test_without_opengl_it_says_so_and_still_runs_after_a_scene_has_failed():
    with opened({}) as window:
        window.connection.send(Present(Fussy(MatrixLook())))
        assert window.wait_for(Failed) == Failed("60 Hz will not do.")
        ready = present(window)
        assert not ready.frame_locked and "software" in ready.warnings[0]


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="processes cannot be suspended here")
def test_a_stall_is_logged_and_loses_no_flash():
    with opened({}) as window:
        present(window)
        window.connection.send(Select(ROWS, None, 0.1, flash_s=0.1, interval_s=0.2))
        window.wait_for("flash/A B C D E F")
        os.kill(window.pid, signal.SIGSTOP)
        time.sleep(0.6)
        os.kill(window.pid, signal.SIGCONT)
        window.wait_for("select/end")
        window.connection.send(Page(ROWS, markers=("page/shown",)))
        window.wait_for("page/shown")
    assert tuple(m.symbols for m in window.markers if m.kind == "flash") == ROWS
    assert max(m.duration_s for m in window.markers if m.text == "frame/dropped") > 0.4


def test_frames_go_on_while_nobody_reads_the_pipe(xvfb, x):
    with opened(xvfb) as window:
        present(window)
        window.connection.send(Page(ROWS, markers=("more than a pipe holds" * 200_000,)))
        window.connection.send(Select((ROWS[0],), None, 0.1, flash_s=600, interval_s=600))
        eventually(lambda: where(x, WHITE).any())


def test_a_held_key_is_reported_once_down_and_once_up(xvfb, x):
    with opened(xvfb) as window:
        present(window)
        x("xdotool", "mousemove", "600", "400", "keydown", "Left", "sleep", "1", "keyup", "Left")
        x("xdotool", "key", "a", "Right", "space")
        keys = [window.wait_for(Key) for _ in range(6)]
    assert keys == [
        Key(name, down) for name in ("left", "right", "space") for down in (True, False)
    ]
