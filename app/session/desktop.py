"""Whether Qt can open windows here.

Qt aborts the whole process when its platform will not load, so it is tried in another one.
"""

import ctypes
import importlib
import os
import subprocess
import sys

from assets.translations import tr

PROBE = """
from PyQt6.QtWidgets import QApplication
application = QApplication(["evoke"])
print(application.platformName())
"""
PROBE_TIMEOUT_S = 20
WINDOWLESS_PLATFORMS = ("offscreen", "minimal")
QT_PACKAGES = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
}
XCB_PACKAGES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def qt_problem() -> str | None:
    """Why Qt cannot even be imported, and what to do; None if it can."""
    try:
        importlib.import_module("PyQt6.QtWidgets")
    except ImportError as error:
        return _missing_libraries(QT_PACKAGES) or tr(
            "Qt does not load ({reason}). Install Evoke again.", reason=error
        )
    return None


def display_problem() -> str | None:
    """Why no window can be opened, and what to do; None if one can."""
    no_display = tr("There is no display. Start Evoke from a desktop to see its windows.")
    if os.environ.get("QT_QPA_PLATFORM", "").partition(":")[0] in WINDOWLESS_PLATFORMS:
        return no_display
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY"))):
        return no_display
    try:
        probe = subprocess.run(
            [sys.executable, "-P", "-c", PROBE],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=PROBE_TIMEOUT_S,
        )
    except subprocess.TimeoutExpired:
        return tr("The display does not answer. Log in to the desktop again.")
    if probe.returncode == 0:
        return no_display if probe.stdout.decode().strip() in WINDOWLESS_PLATFORMS else None
    return (
        _missing_libraries(QT_PACKAGES | XCB_PACKAGES)
        or qt_problem()
        or tr(
            "The display cannot be opened. Start Evoke from a desktop, and check the variables "
            "DISPLAY and QT_QPA_PLATFORM if they are set."
        )
    )


def _missing_libraries(packages: dict[str, str]) -> str | None:
    if sys.platform != "linux":
        return None
    missing = [package for library, package in packages.items() if not _loads(library)]
    if not missing:
        return None
    return tr(
        "Qt needs system libraries that are missing. On Debian or Ubuntu, run: "
        "sudo apt install {packages}",
        packages=" ".join(missing),
    )


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
