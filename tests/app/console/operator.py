"""Works the console as a person would: by what is written on the screen."""

import time

from PyQt6.QtCore import QPoint, Qt, QTimer
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QAbstractButton, QApplication, QLabel, QWidget


class Operator:
    def __init__(self, console):
        self.console = console
        self.visit = console.visit
        self.clicks = 0

    def read(self):
        labels = self.console.findChildren(QLabel)
        return "\n".join(label.text() for label in labels if label.isVisible())

    def wait_until(self, reached, limit_s=120):
        deadline_s = time.monotonic() + limit_s
        while not (outcome := reached()):
            assert time.monotonic() < deadline_s, f"The console still says:\n{self.read()}"
            notice = self.console.notice.notice
            assert not (notice and "unexpected fault" in notice.text), notice.text
            self._let_time_pass()
        return outcome

    def _let_time_pass(self):
        if self.visit.rig.threaded:
            QTest.qWait(30)
            return
        for _ in range(40):
            self.visit.rig.clock.advance(0.05)
            self.visit.poll()
        self.console.refresh()
        QTest.qWait(1)

    def connect_simulator(self, strength):
        self.click("Simulated subject")
        self.console.step("connect").strength.setValue(strength)
        self.click("Connect")
        self.wait_for("8 EEG channels at 256 Hz")

    def answer(self, words):
        """Press this button of the dialog that is about to open."""

        def press():
            if dialog := QApplication.activeModalWidget():
                next(button for button in dialog.buttons() if words in button.text()).click()
            else:
                QTimer.singleShot(20, press)

        QTimer.singleShot(20, press)

    def wait_for(self, words, limit_s=120):
        self.wait_until(lambda: words in self.read(), limit_s)

    def click(self, words):
        def usable():
            buttons = self.console.findChildren(QAbstractButton)
            return [b for b in buttons if words in b.text() and b.isVisible() and b.isEnabled()]

        button = min(self.wait_until(usable), key=lambda own: own.property("role") == "step")
        QTest.mouseClick(button, Qt.MouseButton.LeftButton, pos=QPoint(8, button.height() // 2))
        self.clicks += 1
        self.console.refresh()
        QTest.qWait(10)

    def set(self, key, value):
        self.console.findChild(QWidget, key).setValue(value)
