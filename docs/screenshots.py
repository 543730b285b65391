"""Remakes the manual's screenshots with the simulated subject. It needs a screen, or xvfb-run."""

import tempfile
from pathlib import Path

from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

from app.console.window import Console
from app.session.rig import live_rig
from app.session.settings import Settings
from app.session.visit import Visit
from tests.app.console.operator import Operator

IMAGES = Path(__file__).with_name("images")


def photograph(operator: Operator) -> None:
    def shoot(name: str) -> None:
        QTest.qWait(300)
        operator.console.grab().save(str(IMAGES / f"{name}.png"))

    operator.click("without a profile")
    operator.connect_simulator(1.5)
    operator.click("Check the signal")
    operator.click("Calibrate  →")
    operator.set("speller.calibration_letters", 5)
    operator.set("speller.calibration_repetitions", 5)
    operator.click("Start calibration")
    operator.wait_for("AUC")
    shoot("calibrate")
    operator.click("Spell  →")
    operator.set("speller.threshold", 0.999)
    operator.click("Start spelling")
    operator.wait_for("of 4 right")
    QTest.qWait(4500)
    shoot("spell")


if __name__ == "__main__":
    application = QApplication([])
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        visit = Visit(live_rig(), Path(folder), Settings().changed("display.full_screen", False))
        console = Console(visit)
        console.show()
        try:
            photograph(Operator(console))
        finally:
            visit.close()
