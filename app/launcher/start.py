"""Opens the console where there is no terminal, so that a refusal must be shown in a window."""

import os
import signal
import sys
from collections.abc import Sequence

from app.cli.console import probe_display
from app.errors import explain
from assets.icons import ICON

KEPT_VARIABLES = ("EVOKE_HOME", "EVOKE_LANGUAGE", "LSLAPICFG")
"""A menu does not read the shell's start-up files, so the entry carries these as NAME=VALUE."""


def start(words: Sequence[str]) -> int:
    for name, _, value in (word.partition("=") for word in words):
        if name in KEPT_VARIABLES:
            os.environ[name] = value
    # Windows gives a program without a terminal no streams, and libraries write to them.
    for stream in ("stdout", "stderr"):
        if getattr(sys, stream) is None:
            setattr(sys, stream, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115, PTH123
    if problem := probe_display():
        print(f"evoke: {problem}", file=sys.stderr)
        return 2
    try:
        from app.console.launch import run_console

        run_console()
    except Exception as error:
        _show(explain(error))
        return 2
    return 0


def _show(message: str) -> None:
    from PyQt6.QtCore import Qt
    from PyQt6.QtGui import QIcon
    from PyQt6.QtWidgets import QApplication, QMessageBox

    # The console's handlers are Python's, and would never run under the box's event loop.
    for request in (signal.SIGINT, signal.SIGTERM):
        signal.signal(request, signal.SIG_DFL)
    application: object = QApplication.instance() or QApplication(["evoke"])
    box = QMessageBox(QMessageBox.Icon.Critical, "Evoke", message)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setWindowIcon(QIcon(str(ICON)))
    box.exec()
    del box, application  # Qt crashes if the application goes before its windows.
