"""Runs the installed `evoke` script unchanged, and watches its console from inside.

It prints a line once the window has been painted and its event loop has answered. Given `walk`,
it then goes through the first steps, and prints the longest that the loop failed to answer.
"""

import runpy
import sys
import time
from functools import partial
from itertools import pairwise

from PyQt6.QtCore import QEvent, QObject, QTimer
from PyQt6.QtWidgets import QApplication, QMainWindow

CLICK_EVERY_MS = 1000


class Watcher(QObject):
    def __init__(self, console, walk):
        super().__init__()
        self._console, self._walk = console, walk
        self._beats_s, self._heart = [], QTimer()
        console.installEventFilter(self)

    def eventFilter(self, watched, event):
        if event.type() is QEvent.Type.Paint:
            watched.removeEventFilter(self)
            QTimer.singleShot(0, self._usable)
        return False

    def _usable(self):
        print("usable", file=sys.__stdout__, flush=True)
        if not self._walk:
            QApplication.exit()
            return
        from app.session.settings import SourceSettings

        console = self._console
        clicks = [
            partial(console.go_to, "connect"),
            partial(console.visit.connect_to, SourceSettings("simulator")),
            *(partial(console.go_to, key) for key in ("signal", "calibrate", "use", "report")),
            self._finish,
        ]
        self._heart.timeout.connect(lambda: self._beats_s.append(time.perf_counter()))
        self._heart.start(5)
        for number, click in enumerate(clicks, 1):
            QTimer.singleShot(number * CLICK_EVERY_MS, click)

    def _finish(self):
        assert self._console.visit.acquisition, self._console.visit.notice
        pauses_s = [later - earlier for earlier, later in pairwise(self._beats_s)]
        print(max(pauses_s), file=sys.__stdout__, flush=True)
        QApplication.exit()


def main(script, *words):
    run_loop = QApplication.exec

    def watched_loop(_):
        (console,) = (w for w in QApplication.topLevelWidgets() if isinstance(w, QMainWindow))
        console.watcher = Watcher(console, "walk" in words)
        return run_loop()

    QApplication.exec = watched_loop
    sys.argv = [script]
    runpy.run_path(script, run_name="__main__")


if __name__ == "__main__":
    main(*sys.argv[1:])
