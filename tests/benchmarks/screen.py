"""A screen for the benchmarks that open windows."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def xvfb_screen(size):
    """The environment variables under which a new process opens windows on a private X server."""
    reading, writing = os.pipe()
    # Without -noreset the server restarts whenever its last client leaves, and refuses the next.
    options = ["-screen", "0", f"{size}x24", "-nolisten", "tcp", "-noreset"]
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", str(writing), *options],
        pass_fds=[writing],
        stderr=subprocess.DEVNULL,
    )
    os.close(writing)
    try:
        with os.fdopen(reading) as pipe:
            number = pipe.readline().strip()
        yield {"DISPLAY": f":{number}", "QT_QPA_PLATFORM": "xcb"}
    finally:
        server.terminate()
        server.wait()


@contextmanager
def virtual_screen():
    """Xvfb if it is installed; or else the user's own display, or Qt's offscreen platform."""
    if shutil.which("Xvfb"):
        with xvfb_screen("1920x1080") as variables:
            yield variables
    elif sys.platform != "linux" or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        yield {}
    else:
        yield {"QT_QPA_PLATFORM": "offscreen"}
