"""Starts the console's event loop."""

import gc
import signal
import threading
from dataclasses import replace
from importlib import import_module
from typing import Any

from PyQt6.QtCore import QTimer
from PyQt6.QtGui import QIcon
from PyQt6.QtWidgets import QApplication

from app.console.window import Console
from app.errors import SessionError
from app.session.demo import Autopilot, Script
from app.session.home import home, unused_path
from app.session.rig import live_rig
from app.session.settings import load_settings
from app.session.visit import Visit
from assets.icons import ICON

_LINGER_MS = 4000
_SETTLE_MS = 200
_LOADED_AHEAD = ("processing.p300.methods", "processing.imagery.classifier")


def run_console() -> None:
    # A full collection would search all that is imported, and hold up every thread meanwhile.
    gc.freeze()
    application = _application()
    settings_path = home() / "settings.toml"
    settings = load_settings(settings_path)
    visit = Visit(live_rig(), unused_path(home() / "sessions", "session"), settings)
    try:
        console = Console(visit, settings_path)
        console.show()
        QTimer.singleShot(_SETTLE_MS, threading.Thread(target=_load_ahead, daemon=True).start)
        application.exec()
    finally:
        visit.close()


def run_demo(visit: Visit, paradigm: str, script: Script) -> dict[str, Any] | None:
    """Play a script in the console. Gives its result, or None if the window was closed first."""
    application = _application()
    if len(application.screens()) == 1:  # Full screen would hide the console.
        display = replace(visit.settings.display, full_screen=False)
        visit.settings = replace(visit.settings, display=display)
    console = Console(visit)
    console.choose(paradigm)
    pilot = Autopilot(visit, script, console.go_to)
    failures: list[Exception] = []

    def fly() -> None:
        try:
            pilot.poll()
        except Exception as error:
            failures.append(error)
            application.exit()
        if pilot.result is not None:
            timer.stop()
            QTimer.singleShot(_LINGER_MS, application.exit)

    timer = QTimer()
    timer.timeout.connect(fly)
    timer.start(100)
    console.show()
    application.exec()
    if failures:
        raise SessionError(str(failures[0])) from failures[0]
    return pilot.result


def _load_ahead() -> None:
    """Once the window is up, so that neither it nor a later click waits for scikit-learn."""
    for name in _LOADED_AHEAD:
        import_module(name)
    gc.freeze()


def _application() -> QApplication:
    existing: object = QApplication.instance()
    application = existing if isinstance(existing, QApplication) else QApplication(["evoke"])
    application.setApplicationName("Evoke")
    application.setDesktopFileName("evoke")
    application.setWindowIcon(QIcon(str(ICON)))
    for request in (signal.SIGINT, signal.SIGTERM):
        signal.signal(request, lambda *_: application.exit())
    return application
