import sys

import pytest

from app.session import desktop
from app.session.desktop import display_problem, qt_problem

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="about X11 and its libraries")


@pytest.fixture
def on_xvfb(xvfb, monkeypatch):
    for name, value in xvfb.items():
        monkeypatch.setenv(name, value)


def test_a_real_display_is_no_problem(on_xvfb):
    assert display_problem() is None
    assert qt_problem() is None


def test_the_offscreen_platform_is_no_display(on_xvfb, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert "no display" in display_problem()


@linux_only
def test_a_terminal_without_a_desktop_has_no_display(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    assert "no display" in display_problem()


def test_a_platform_on_which_qt_aborts_is_survived_and_explained(on_xvfb, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "absent")
    assert "cannot be opened" in display_problem()


@linux_only
def test_only_the_missing_packages_are_named(on_xvfb, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "absent")
    monkeypatch.setitem(desktop.XCB_PACKAGES, "libxcb-absent.so.4", "libxcb-absent4")
    assert display_problem().endswith("sudo apt install libxcb-absent4")


def test_qt_that_cannot_be_imported_is_explained(monkeypatch):
    monkeypatch.setitem(sys.modules, "PyQt6.QtWidgets", None)
    assert "Qt does not load" in qt_problem()
