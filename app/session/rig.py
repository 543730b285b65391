"""The clock, worker and display that a session runs on: real ones, or faster than real time."""

from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection

from app.session.child import Child, Port
from app.session.priority import go_first
from app.session.worker import InlineWorker, bulk_bytes, serve
from hardware.clock import Clock, VirtualClock, now_s
from stimuli.display.headless import HeadlessDisplay
from stimuli.display.messages import DisplaySettings

Wake = Callable[[], None]


@dataclass(frozen=True)
class Rig:
    """With `threaded` false nothing runs by itself: the caller moves the clock and polls."""

    clock: Clock
    open_worker: Callable[[Wake], Port]
    open_display: Callable[[DisplaySettings, Wake], Port]
    threaded: bool


def live_rig() -> Rig:
    return Rig(
        now_s,
        lambda wake: Child(serve, wake=wake, weigh=bulk_bytes),
        lambda settings, wake: Child(_run_window, settings, wake=wake),
        threaded=True,
    )


def virtual_rig(clock: VirtualClock, refresh_hz: float = 60.0) -> Rig:
    return Rig(
        clock,
        lambda wake: InlineWorker(),
        lambda settings, wake: HeadlessDisplay(clock, refresh_hz),
        threaded=False,
    )


def _run_window(connection: Connection, settings: DisplaySettings) -> None:
    from stimuli.display.window import run_window  # Qt stays out of headless sessions.

    go_first()
    run_window(connection, settings, now_s)
