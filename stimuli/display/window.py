"""The stimulus process: runs scenes in the subject's window, and reports what was shown."""

import gc
import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection

from PyQt6.QtGui import QGuiApplication, QScreen

from assets.translations import tr
from stimuli.display.farewell import FAREWELL_S, Farewell
from stimuli.display.frames import FrameCounter
from stimuli.display.mailbox import Mailbox
from stimuli.display.messages import (
    Dismiss,
    DisplaySettings,
    Escaped,
    Failed,
    Present,
    Ready,
    Shown,
)
from stimuli.display.patch import Patched
from stimuli.display.refresh import Refresh, measure_refresh
from stimuli.display.screens import choose_screen, nominal_rate_hz
from stimuli.display.sound import SceneSound
from stimuli.display.speaker import Speaker
from stimuli.display.surface import Surface
from stimuli.errors import DisplayError
from stimuli.scene import Audible, Scene

IDLE_WAIT_S = 0.03


def run_window(
    connection: Connection, settings: DisplaySettings, clock: Callable[[], float]
) -> None:
    """Serve the messages of `stimuli.display.messages` until the connection closes."""
    # Qt otherwise idles for 5 ms before each repaint, which is most of a frame at 144 Hz.
    os.environ.setdefault("QT_QPA_UPDATE_IDLE_TIME", "0")
    application = QGuiApplication(["evoke"])
    application.setQuitOnLastWindowClosed(False)
    stage = Stage(Surface(clock), Mailbox(connection), settings, clock)
    application.screenRemoved.connect(stage.notice_unplugged)
    # A full collection of everything imported so far would take longer than a frame.
    gc.freeze()
    stage.run()


class _Interrupted(Exception):
    """Esc was pressed while the refresh rate was being measured."""


@dataclass
class _Run:
    scene: Scene
    screen: QScreen
    refresh: Refresh
    frames: FrameCounter
    appearance: object = field(default_factory=object)
    unplugged: bool = False


class Stage:
    """The frame loop. It knows no scene in particular."""

    def __init__(
        self,
        surface: Surface,
        mailbox: Mailbox,
        settings: DisplaySettings,
        clock: Callable[[], float],
    ) -> None:
        self._surface = surface
        self._mailbox = mailbox
        self._settings = settings
        self._clock = clock
        self._run: _Run | None = None
        self._speaker: Speaker | None = None
        self._sound = SceneSound(clock, real_time=True)

    def run(self) -> None:
        while not self._mailbox.closed:
            try:
                self._step()
            except _Interrupted:
                self._escape(was_running=True)
            except DisplayError as error:
                self._dismiss()
                self._mailbox.send(Failed(str(error)))
        self._sound.close()
        self._surface.window.destroy()
        self._close_speaker()

    def notice_unplugged(self, screen: QScreen) -> None:
        if self._run is not None and screen is self._run.screen:
            self._run.unplugged = True

    def _step(self) -> None:
        if self._run is not None and not self._run.refresh.frame_locked:
            time.sleep(max(0.0, self._run.frames.due_s - self._clock()))
        # Read first, so that a stall after the events are handled cannot age a key's release.
        now_s = self._clock()
        QGuiApplication.processEvents()
        if self._surface.escaped:
            self._escape(was_running=self._run is not None)
        for key in self._surface.keyboard.take(now_s):
            self._mailbox.send(key)
        while (message := self._mailbox.receive(0.0 if self._run else IDLE_WAIT_S)) is not None:
            self._obey(message)
        if self._run is not None:
            self._follow_screen(self._run)
            self._show_frame(self._run)
            self._sound.report(self._mailbox.send)
        elif isinstance(self._surface.scene, Farewell) and now_s > self._surface.scene.until_s:
            self._dismiss()

    def _obey(self, message: object) -> None:
        if isinstance(message, Present):
            self._present(message.scene)
        elif isinstance(message, Dismiss) and message.farewell and self._run is not None:
            self._end_scene()
            self._surface.scene = Farewell(message.farewell, self._clock() + FAREWELL_S)
            with suppress(DisplayError):
                self._surface.swap()
        elif isinstance(message, Dismiss):
            self._dismiss()
        elif self._run is not None:
            self._run.scene.handle(message)

    def _present(self, scene: Scene) -> None:
        self._end_scene()
        chosen, warnings = choose_screen(QGuiApplication.screens(), self._settings.screen)
        self._surface.show(chosen, self._settings.full_screen)
        refresh = self._measure()
        scene.begin(refresh.rate_hz)
        warnings += self._open_speaker(scene) + self._sound.open(scene)
        if self._settings.photodiode:
            scene = Patched(scene)
        # A scene's first painting loads its code and fonts; that must not make frame 0 late.
        self._surface.scene = scene
        self._surface.swap()
        frames = FrameCounter(refresh, self._surface.swap())
        screen = self._screen()
        self._run = _Run(scene, screen, refresh, frames)
        platform = QGuiApplication.platformName()
        warnings += refresh.warnings + platform_warnings(platform)
        self._mailbox.send(
            Ready(screen.name(), platform, refresh.rate_hz, refresh.frame_locked, warnings)
        )

    def _open_speaker(self, scene: Scene) -> tuple[str, ...]:
        self._close_speaker()
        if not isinstance(scene, Audible) or not scene.sounds():
            return ()
        self._speaker = Speaker(scene.sounds())
        return self._speaker.wait_until_loaded()

    def _close_speaker(self) -> None:
        if self._speaker is not None:
            self._speaker.close()
            self._speaker = None

    def _screen(self) -> QScreen:
        return self._surface.window.screen() or choose_screen(QGuiApplication.screens(), "")[0]

    def _measure(self) -> Refresh:
        def swap() -> float:
            if self._surface.escaped:
                raise _Interrupted
            return self._surface.swap()

        swap()
        nominal_hz = nominal_rate_hz(self._screen())
        if self._surface.opengl:
            return measure_refresh(swap, time.sleep, nominal_hz)
        warning = tr(
            "OpenGL is not available, so stimuli are painted in software, paced by the clock, and "
            "may be a frame off. Install the graphics card's driver."
        )
        return Refresh(nominal_hz, False, (warning,))

    def _follow_screen(self, run: _Run) -> None:
        if run.unplugged:
            raise DisplayError(
                tr("The subject's monitor was unplugged. Plug it in, and start again.")
            )
        if self._screen() is run.screen:
            return
        run.screen, run.appearance = self._screen(), object()
        self._surface.scene = None
        if not self._measure().matches(run.refresh):
            raise DisplayError(
                tr("The subject's window moved to a monitor with other timing. Start again.")
            )
        self._surface.scene = run.scene

    def _show_frame(self, run: _Run) -> None:
        markers = run.scene.advance(run.frames.frame)
        appearance = run.scene.appearance()
        if run.refresh.frame_locked or markers or appearance != run.appearance:
            swap_s = self._surface.swap()
        else:
            swap_s = self._clock()
        run.appearance = appearance
        shown = run.frames.count(swap_s) + tuple(marker.shifted(swap_s) for marker in markers)
        if shown:
            self._mailbox.send(Shown(shown))
        if self._speaker is not None:
            self._speaker.play(markers)

    def _escape(self, was_running: bool) -> None:
        """Blank the screen. A second Esc, or closing, puts the window out of the way."""
        hide = self._surface.close_asked or not was_running
        self._surface.escaped = self._surface.close_asked = False
        self._end_scene()
        if hide:
            self._dismiss()
        else:
            with suppress(DisplayError):
                self._surface.swap()
        if was_running:
            self._mailbox.send(Escaped())

    def _dismiss(self) -> None:
        self._end_scene()
        self._surface.window.hide()

    def _end_scene(self) -> None:
        self._run = self._surface.scene = None
        self._sound.close()


def platform_warnings(platform: str) -> tuple[str, ...]:
    if platform.startswith("wayland") or (platform == "xcb" and os.environ.get("WAYLAND_DISPLAY")):
        return (
            tr(
                "Wayland does not promise when a frame appears, so markers may be early. "
                "For exact timing, log in to an X11 session."
            ),
        )
    return ()
