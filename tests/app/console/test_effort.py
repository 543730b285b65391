"""The console does no work that nobody is waiting for."""

import subprocess
import sys

from app.console.panels.spectrum import SpectrumPanel
from app.console.panels.traces import TracesPanel
from app.session.settings import SourceSettings

OPENING = """
import sys
from PyQt6.QtWidgets import QApplication
from app.cli.main import main
from app.session import desktop, rig
from hardware.clock import VirtualClock

def first_steps(application):
    (console,) = (own for own in application.topLevelWidgets() if hasattr(own, "go_to"))
    for key in ("connect", "signal", "use", "report"):
        console.go_to(key)
    print(*sys.modules, file=sys.__stdout__)

desktop.display_problem = lambda: None
rig.live_rig = lambda: rig.virtual_rig(VirtualClock())
QApplication.exec = first_steps
main([])
"""


def test_the_console_opens_without_the_heavy_libraries(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    loaded = set(subprocess.check_output([sys.executable, "-c", OPENING], text=True).split())
    assert "app.console.steps.signal" in loaded
    assert not loaded & {"sklearn", "mne", "matplotlib", "pyriemann", "jinja2", "wordfreq"}


def test_panels_rest_while_hidden_or_minimised_but_the_signal_is_still_followed(launch, qtbot):
    console = launch().console
    console.go_to("connect")
    console.visit.connect_to(SourceSettings("simulator"))
    panels = [console.step("connect").findChild(kind) for kind in (TracesPanel, SpectrumPanel)]

    def refreshed():
        now_s = console.visit.rig.clock() + 2
        console.visit.rig.clock.advance(2)
        qtbot.waitUntil(lambda: console.feed.signal.raw.times_s[-1:].sum() > now_s - 1)
        return [panel.refreshed_s >= now_s for panel in panels]

    console.refresh()
    assert refreshed() == [True, True]
    panels[1].hide()
    assert refreshed() == [True, False]
    console.showMinimized()
    assert refreshed() == [False, False]
    console.showNormal()
    assert refreshed() == [True, False]
