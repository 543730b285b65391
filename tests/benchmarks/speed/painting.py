"""What one frame of each scene costs at 1920×1080, beside clearing the window.

Each scene goes through its states (`_scene_scripts.py`) and is painted in software, as in a window
without OpenGL. A frame's time covers its commands, `advance` and `paint`. As in the window, one
painting before frame 0 is not counted. Every run has a new process, so nothing is cached from an
earlier one. A frame's time is its median over three runs, which removes the system's hiccups and
keeps the frames that are always dear. The window is cleared between frames, for the peer. The
99th percentile is held to the target.
"""

import multiprocessing
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from tests.benchmarks.figure import Figure
from tests.benchmarks.speed._scene_scripts import SCRIPTS, frames

SIZE = (1920, 1080)
RUNS = 3
QUARTER_FRAME_MS = 1000 / 60 / 4


def frame_times_ms(name, clock=time.perf_counter):
    """Those of the scene and those of clearing: (2, frames)."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from PyQt6.QtCore import Qt
    from PyQt6.QtGui import QGuiApplication, QImage, QPainter

    application = QGuiApplication(["evoke"])
    window = QImage(*SIZE, QImage.Format.Format_RGB32)
    scene, timeline = frames(SCRIPTS[name])
    with QPainter(window) as painter:
        scene.paint(painter, *SIZE)
    times_s = []
    for frame, commands in enumerate(timeline):
        began_s = clock()
        for command in commands:
            scene.handle(command)
        scene.advance(frame)
        with QPainter(window) as painter:
            scene.paint(painter, *SIZE)
        painted_s = clock()
        with QPainter(window) as painter:
            painter.fillRect(window.rect(), Qt.GlobalColor.black)
        times_s.append((painted_s - began_s, clock() - painted_s))
    application.quit()
    return 1000 * np.transpose(times_s)


def measure() -> list[Figure]:
    if sys.platform == "linux":
        # Importing afresh for every run would take longer than the painting.
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload([__name__, "PyQt6.QtGui"])
    else:
        context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool:
        runs = list(pool.map(frame_times_ms, RUNS * list(SCRIPTS)))
    return [_figure(name, runs[place :: len(SCRIPTS)]) for place, name in enumerate(SCRIPTS)]


def _figure(name, runs):
    scene_ms, clear_ms = np.median(runs, axis=0)
    median_ms, high_ms, worst_ms = np.percentile(scene_ms, (50, 99, 100))
    limit_ms = max(QUARTER_FRAME_MS, 1.5 * np.median(clear_ms))
    return Figure(
        f"Painting {name}: median, 99th percentile, worst",
        f"{median_ms:.1f}, {high_ms:.1f}, {worst_ms:.1f} ms",
        f"{np.median(clear_ms):.1f} ms to clear",
        f"99th at most {limit_ms:.2f} ms",
        bool(high_ms <= limit_ms),
    )
