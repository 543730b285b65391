"""Asks the user for recordings and models."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PyQt6.QtCore import QUrl
from PyQt6.QtGui import QDesktopServices
from PyQt6.QtWidgets import QFileDialog, QInputDialog, QWidget

from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import AS_STORED, FORMATS, NeedsOption, ReadOptions, describe

Opened = Callable[[list[Path], ReadOptions], None]


def open_on_desktop(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))


def ask_for_model(parent: QWidget, visit: Visit, *, keep: bool = False) -> None:
    kinds = tr("Models (*.model);;All files (*)")
    name, _ = QFileDialog.getOpenFileName(
        parent, tr("Open a model"), str(visit.folder.parent), kinds
    )
    if name:
        visit.open_model(Path(name), keep=keep)


def ask_for_recordings(parent: QWidget, visit: Visit, then: Opened) -> None:
    """Also asks for the rate or the unit, where a file does not state it."""
    patterns = " ".join(f"*{suffix}" for suffix in FORMATS)
    kinds = tr("Recordings ({patterns});;All files (*)", patterns=patterns)
    start = str(visit.folder.parent)
    names, _ = QFileDialog.getOpenFileNames(parent, tr("Open recordings"), start, kinds)
    paths = [Path(name) for name in names]

    def inspect(reading: ReadOptions) -> None:
        visit.in_background(
            tr("Reading…"), lambda: _lacking(paths, reading), lambda gap: complete(reading, gap)
        )

    def complete(reading: ReadOptions, lacking: str) -> None:
        if lacking == "rate":
            question = tr("The file does not state its sampling rate. How many samples a second?")
            rate_hz, given = QInputDialog.getDouble(parent, "Evoke", question, 250, 1, 50_000, 2)
            reading = replace(reading, rate_hz=rate_hz)
        elif lacking == "unit":
            question = tr("The file does not state its unit. Which is it?")
            unit, given = QInputDialog.getItem(
                parent, "Evoke", question, ["uV", "mV", "V"], 0, False
            )
            reading = replace(reading, unit=unit)
        else:
            then(paths, reading)
            return
        if given:
            inspect(reading)

    if paths:
        inspect(AS_STORED)


def _lacking(paths: list[Path], reading: ReadOptions) -> str:
    try:
        for path in paths:
            describe(path, reading)
    except NeedsOption as need:
        return need.option
    return ""
