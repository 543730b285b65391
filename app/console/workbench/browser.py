"""Browse a recording's traces and markers, and mark what is bad."""

import html
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QListWidget, QListWidgetItem, QScrollBar, QWidget

from app.console.number_box import NumberBox
from app.console.panels.traces import peaks
from app.console.theme import theme
from app.console.widgets import button, choice, column, label, plot, row
from app.errors import SessionError
from app.session.marks import load_marks, save_marks
from app.session.visit import Visit
from assets.translations import tr
from processing.exclusions import Exclusions
from processing.filters import CausalFilter, band_pass
from processing.recording import Recording

_PAGE_S = 10
_LEAD_S = 3.0
_MOST_LABELS = 25


class Browser(QWidget):
    def __init__(self, visit: Visit) -> None:
        super().__init__()
        self._visit = visit
        self._shown: tuple[Path, Recording] | None = None
        self.marks = Exclusions()
        self._plot = plot(tr("Seconds"))
        self.position = QScrollBar(Qt.Orientation.Horizontal)
        self.position.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.position.setAccessibleName(tr("Seconds"))
        self.position.setPageStep(_PAGE_S)
        self._scale = choice(
            tr("Scale"), [(f"{uv} µV", uv) for uv in (20, 50, 100, 500, 2000)], 100
        )
        self.channels = QListWidget()
        self.channels.setAccessibleName(tr("Bad channels"))
        self.channels.setFixedWidth(130)
        self.start_s, self.end_s = NumberBox(), NumberBox()
        for end, name in ((self.start_s, tr("From")), (self.end_s, tr("To"))):
            end.setAccessibleName(name)
            end.setDecimals(1)
            end.setSuffix(" s")
        self._region = pg.LinearRegionItem(brush=pg.mkBrush(128, 128, 128, 40))
        self._region.sigRegionChangeFinished.connect(self._take_region)
        marking = row(
            self._scale,
            None,
            self.start_s,
            self.end_s,
            button(tr("Mark as bad"), lambda: visit.attempt(self._mark_stretch)),
            button(tr("Clear stretches"), lambda: self._keep(replace(self.marks, stretches_s=()))),
        )
        side = column(label(tr("Bad channels"), "heading", wrap=False), self.channels)
        self.setLayout(row(column(self._plot, self.position, marking), side))
        self.position.valueChanged.connect(self._draw)
        self._scale.activated.connect(self._draw)
        self.channels.itemChanged.connect(self._take_channels)

    def show_recording(self, path: Path, recording: Recording) -> None:
        self._shown, self.marks = (path, recording), load_marks(path)
        self.channels.clear()
        for name in recording.info.eeg_channels:
            item, bad = QListWidgetItem(name), name in self.marks.channels
            item.setCheckState(Qt.CheckState.Checked if bad else Qt.CheckState.Unchecked)
            self.channels.addItem(item)
        for end in (self.start_s, self.end_s):
            end.setMaximum(recording.duration_s)
        self.position.setMaximum(max(0, int(np.ceil(recording.duration_s)) - _PAGE_S))
        self._draw()

    def _take_region(self) -> None:
        for end, time_s in zip((self.start_s, self.end_s), self._region.getRegion(), strict=True):
            end.setValue(time_s)

    def _take_channels(self) -> None:
        items = filter(None, map(self.channels.item, range(self.channels.count())))
        bad = tuple(own.text() for own in items if own.checkState() == Qt.CheckState.Checked)
        self._keep(replace(self.marks, channels=bad))

    def _mark_stretch(self) -> None:
        stretch_s = (self.start_s.value(), self.end_s.value())
        if stretch_s[0] >= stretch_s[1]:
            raise SessionError(
                tr("A stretch must end after it begins. Drag the grey band over it.")
            )
        self._keep(replace(self.marks, stretches_s=(*self.marks.stretches_s, stretch_s)))

    def _keep(self, marks: Exclusions) -> None:
        if shown := self._shown:
            self.marks = marks
            self._visit.attempt(lambda: save_marks(shown[0], marks))
            self._draw()

    def _draw(self) -> None:
        if not self._shown:
            return
        recording, start_s = self._shown[1], self.position.value()
        info, first_s = recording.info, recording.times_s[0]
        edges_s = first_s + np.array([start_s - _LEAD_S, start_s + _PAGE_S])
        part = slice(*np.searchsorted(recording.times_s, edges_s))
        filtered = CausalFilter(band_pass(0.5, 40, info.rate_hz, order=2))
        samples_uv, times_s = peaks(
            filtered(recording.samples_uv[info.eeg_rows, part]),
            recording.times_s[part] - first_s,
            700,
        )
        self._plot.clear()
        for number, name in enumerate(info.eeg_channels):
            heights = np.clip(samples_uv[number] / self._scale.currentData(), -1, 1) - number
            colour = theme().line if name in self.marks.channels else theme().accent
            self._plot.addItem(pg.PlotCurveItem(times_s, heights, pen=colour))
        count = len(info.eeg_channels)
        ticks = [(-number, name) for number, name in enumerate(info.eeg_channels)]
        self._plot.getAxis("left").setTicks([ticks[:: 1 + count // 25]])
        self._plot.setRange(xRange=(start_s, start_s + _PAGE_S), yRange=(-count, 1), padding=0)
        self._draw_markers(recording, start_s)
        for stretch_s in self.marks.stretches_s:
            brush = pg.mkBrush(theme().problem)
            brush.setStyle(Qt.BrushStyle.BDiagPattern)
            self._plot.addItem(pg.LinearRegionItem(stretch_s, brush=brush, movable=False))
        self._region.setRegion((start_s + 4, start_s + 6))
        self._plot.addItem(self._region)

    def _draw_markers(self, recording: Recording, start_s: float) -> None:
        first_s = recording.times_s[0]
        markers = [
            own for own in recording.markers if 0 <= own.time_s - first_s - start_s < _PAGE_S
        ]
        for number, marker in enumerate(markers[:200]):
            line = self._plot.addLine(x=marker.time_s - first_s, pen=theme().line, z=-1)
            line.setToolTip(html.escape(marker.text))
            if len(markers) <= _MOST_LABELS or marker.kind not in ("flash", "stimulus", "game"):
                text = pg.TextItem(marker.text[:24], theme().text)
                text.setPos(
                    line.value(), 1 - 0.04 * (number % 3) * len(recording.info.eeg_channels)
                )
                self._plot.addItem(text)
