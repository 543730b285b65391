"""Remakes the manual's screenshots with the simulated subject. It needs a screen, or xvfb-run.

The session runs faster than real time, with fixed seeds, in a data folder of its own.
"""

import os
import tempfile
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np
from PyQt6.QtGui import QPainter, QPixmap
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

from app.console.window import Console
from app.protocols.writing import Writing
from app.session.rig import virtual_rig
from app.session.settings import ConsoleSettings, Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from stimuli.display.headless import HeadlessDisplay
from stimuli.display.messages import Present
from stimuli.scene import Scene
from tests.app.console.operator import Operator

IMAGES = Path(__file__).with_name("images")
CONSOLE_PX, SUBJECT_PX = (1280, 600), (800, 500)
SENTENCE = "I would like some water please"
_STEP_S = 0.05


class WatchedDisplay(HeadlessDisplay):
    scene: Scene

    def send(self, message: object) -> None:
        if isinstance(message, Present):
            self.scene = message.scene
        super().send(message)


class Photographer(Operator):
    def __init__(self, folder: Path) -> None:
        self.clock = VirtualClock()
        self.display = WatchedDisplay(self.clock)
        rig = replace(virtual_rig(self.clock), open_display=lambda *_: self.display)
        settings = Settings(console=ConsoleSettings("en", "light"))
        super().__init__(Console(Visit(rig, folder, settings)))
        self.console.resize(*CONSOLE_PX)
        self.console.show()

    def creep_until(self, reached) -> None:
        """In steps short enough to catch one flash."""
        for _ in range(round(120 / _STEP_S)):
            if reached():
                return
            self.clock.advance(_STEP_S)
            self.visit.poll()
        raise TimeoutError("The moment to photograph never came.")

    def wait(self, seconds: float) -> None:
        until_s = self.clock() + seconds
        self.creep_until(lambda: self.clock() >= until_s)

    def shoot(self, name: str, rows_px: int = CONSOLE_PX[1]) -> None:
        self.console.refresh()
        QTest.qWait(150)
        save(self.console.grab().copy(0, 0, CONSOLE_PX[0], rows_px), name)

    def shoot_subject(self, name: str) -> None:
        picture = QPixmap(*SUBJECT_PX)
        with QPainter(picture) as painter:
            self.display.scene.paint(painter, *SUBJECT_PX)
        save(picture, name)


def save(picture: QPixmap, name: str) -> None:
    picture.save(str(IMAGES / f"{name}.png"), quality=0)  # The smallest file; nothing is lost.


def set_up(desk: Photographer) -> None:
    desk.console.step("person").code.setText("P01")
    desk.shoot("person", 420)
    desk.click("New profile")
    desk.connect_simulator(1.25)
    desk.wait(12)
    desk.shoot("connect")
    desk.click("Check the signal")
    desk.visit.simulator.set_fault("P4", "noisy")
    desk.wait(4)
    desk.shoot("signal")
    desk.visit.simulator.set_fault("P4", None)
    desk.wait(5)
    desk.wait_for("Every electrode is good")


def calibrate(desk: Photographer) -> None:
    desk.click("Calibrate  →")
    desk.click("Start calibration")
    desk.wait_for("Letter 2")
    desk.creep_until(lambda: desk.display.scene.appearance()[0].cue)
    desk.shoot_subject("subject-cue")
    desk.wait_for("AUC")
    desk.wait(1)
    desk.shoot("calibrate")


def spell(desk: Photographer) -> None:
    def written() -> Writing:
        return desk.visit.state(Writing)

    desk.click("Spell  →")
    desk.console.step("use").goal.setText("WATER")
    desk.click("Start spelling")
    desk.creep_until(lambda: len(written().symbols) == 4)
    desk.creep_until(lambda: written().probabilities.get("R", 0) > 0.6)
    desk.shoot("spell")
    desk.wait_until(lambda: not desk.visit.busy)
    desk.click("Write freely")
    desk.console.step("use").goal.setText(SENTENCE)
    desk.click("Start spelling")
    desk.wait_until(lambda: "SOME W" in written().text)
    desk.creep_until(desk.display.scene.stimulus_on)
    desk.shoot_subject("subject-writing")
    desk.click("Stop")


def report(desk: Photographer) -> None:
    desk.click("Report  →")
    desk.click("Write the report")
    desk.wait_for("The report is ready")
    desk.wait(1)
    desk.shoot("report", 420)


if __name__ == "__main__":
    application = QApplication([])
    IMAGES.mkdir(exist_ok=True)
    generator = np.random.default_rng
    with (
        tempfile.TemporaryDirectory() as home,
        mock.patch.dict(os.environ, EVOKE_HOME=home),
        mock.patch("numpy.random.default_rng", lambda seed=0: generator(seed)),
    ):
        photographer = Photographer(Path(home, "guest"))
        try:
            for step in (set_up, calibrate, spell, report):
                step(photographer)
        finally:
            photographer.visit.close()
