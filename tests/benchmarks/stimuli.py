"""How long the scenes take to paint, beside painting them without their caches."""

import os
import subprocess
import sys
import time
from itertools import count

import numpy as np

from processing.markers import CLASSIC_MATRIX
from tests.benchmarks.figure import Figure

SIZE = (1920, 1080)
ROWS = tuple(map(tuple, CLASSIC_MATRIX))


def _print_paint_times():
    from PyQt6.QtGui import QColor, QGuiApplication, QImage

    from stimuli.display.sprites import drawing_on, font
    from stimuli.flicker.commands import Flicker
    from stimuli.matrix.commands import MatrixLook, Page
    from stimuli.matrix.painting import paint_matrix
    from stimuli.spaceship import sprites
    from stimuli.spaceship.commands import CONTROLS, Play, Rules, Steer
    from stimuli.spaceship.scene import SpaceshipScene

    def cached(painter, lit):
        paint_matrix(painter, *SIZE, MatrixLook(), Page(ROWS, "HELLO_WORLD", "HELLO"), lit)

    def afresh(painter, lit):
        painter.fillRect(0, 0, *SIZE, QColor("black"))
        for index, symbol in enumerate("".join(CLASSIC_MATRIX)):
            painter.setFont(font(76, bold=True) if symbol in lit else font(64))
            painter.setPen(QColor("white" if symbol in lit else "gray"))
            painter.drawText(540 + 160 * (index % 6), 300 + 123 * (index // 6), symbol)

    scene = SpaceshipScene(Flicker(), Rules())
    scene.begin(60.0)
    scene.handle(Play())
    scene.advance(0)
    frames = count(180)

    def game(painter, lit):
        frame = next(frames)
        scene.handle(Steer(CONTROLS[frame // 90 % 3], (frame % 90 / 90, 0.3, 0.6)))
        scene.advance(frame)
        scene.paint(painter, *SIZE)

    def game_afresh(painter, lit):
        for part in (sprites.stars, sprites.hull, sprites.gauge, sprites.target, sprites.triangle):
            part.cache_clear()
        game(painter, lit)

    application = QGuiApplication(["evoke"])
    image = QImage(*SIZE, QImage.Format.Format_RGB32)
    for paint in (cached, afresh, game, game_afresh):
        times_s = []
        for frame in range(600):
            start_s = time.perf_counter()
            with drawing_on(image) as painter:
                paint(painter, ROWS[frame % 6])
            times_s.append(time.perf_counter() - start_s)
        print(1000 * np.median(times_s))
    application.quit()


def measure() -> list[Figure]:
    printed = subprocess.check_output(
        [sys.executable, "-m", __name__], env=os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    )
    cached_ms, afresh_ms, game_ms, game_afresh_ms = map(float, printed.split())
    return [
        Figure(
            "Painting the matrix in software, 1920×1080 (median)",
            f"{cached_ms:.1f} ms",
            f"{afresh_ms:.1f} ms with text drawn afresh",
            "under 4 ms",
            cached_ms < 4,
        ),
        Figure(
            "Playing and painting a frame of the game in software, 1920×1080 (median)",
            f"{game_ms:.1f} ms",
            f"{game_afresh_ms:.1f} ms with its parts drawn afresh",
            "under 4 ms",
            game_ms < 4,
        ),
    ]


if __name__ == "__main__":
    _print_paint_times()
