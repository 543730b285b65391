"""A speller session by mouse, on a real screen. It runs in a process of its own."""

import json
import multiprocessing
from dataclasses import asdict

from PyQt6.QtWidgets import QApplication

from app.console.window import Console
from app.session.home import home
from app.session.rig import live_rig
from app.session.settings import Settings
from app.session.visit import Visit
from tests.app.console.operator import Operator


def walk(operator):
    console = operator.console
    operator.click("without a profile")
    operator.connect_simulator(3)
    operator.click("Check the signal")
    operator.click("Calibrate  →")
    operator.click("Flashes and decoder")
    operator.set("speller.calibration_letters", 4)
    operator.set("speller.calibration_repetitions", 4)
    operator.set("speller.flash_ms", 66)
    operator.set("speller.interval_ms", 116)
    operator.set("speller.pause_s", 1.0)
    operator.click("Start calibration")
    operator.wait_for("AUC")
    operator.click("Spell  →")
    operator.set("speller.threshold", 0.999)
    console.step("use").goal.setText("hi")
    operator.click("Start spelling")
    operator.wait_for("of 2 right")
    operator.wait_until(lambda: not operator.visit.busy)
    return {
        "text": console.step("use").text.text.text(),
        "processes": 1 + len(multiprocessing.active_children()),
        "display": asdict(operator.visit.run.display),
    }


if __name__ == "__main__":
    application = QApplication([])
    visit = Visit(live_rig(), home() / "session", Settings().changed("display.full_screen", False))
    try:
        console = Console(visit)
        console.show()
        print(json.dumps(walk(Operator(console))))
    finally:
        visit.close()
