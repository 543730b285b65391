"""The traces' plot: pyqtgraph's axes and flash marks, over a picture that only needs copying."""

from collections.abc import Sequence
from math import ceil

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QColor, QImage, QPainter
from PyQt6.QtWidgets import QGraphicsItem, QGraphicsRectItem

from app.console.live import WINDOW_S, Flash, LiveSignal, SignalWindow
from app.console.theme import theme
from app.console.trace_picture import TracePicture
from app.console.widgets import plot
from assets.translations import tr

_CENTRING_S = 1.0
_MOST_IN_ONE_INK = 8


class _Ring(QGraphicsRectItem):
    """Shows a picture with its oldest column at the left."""

    picture: TracePicture | None = None

    def paint(self, painter: QPainter | None, *_: object) -> None:
        if not (painter and self.picture):
            return
        pixels, oldest, room = self.picture.pixels, self.picture.oldest, self.rect()
        height, width = pixels.shape
        image = pg.functions.ndarray_to_qimage(pixels, QImage.Format.Format_RGB32)
        unit = room.width() / width
        for source, target, count in ((oldest, 0, width - oldest), (0, width - oldest, oldest)):
            if count:
                part = QRectF(room.left() + target * unit, room.top(), count * unit, room.height())
                painter.drawImage(part, image, QRectF(source, 0, count, height))


class TracePlot:
    def __init__(self) -> None:
        self.widget = plot(tr("Seconds"))
        self.widget.setXRange(-WINDOW_S, 0, padding=0)
        self.widget.setYRange(0, 1, padding=0)
        self.widget.getAxis("left").setTicks([[]])
        for side in ("left", "bottom"):
            self.widget.getAxis(side).setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self._ring = _Ring()
        self._ring.setZValue(-1)
        self.widget.scene().addItem(self._ring)
        self.flash_marks = self._marks(theme().quiet)
        self.target_marks = self._marks(theme().target)
        self._layout: object = None
        self._window: SignalWindow | None = None
        self._drawn = 0
        self._centred_s = self._marked_s = 0.0
        self._last_flash: Flash | None = None

    @property
    def picture(self) -> TracePicture | None:
        return self._ring.picture

    def clear(self) -> None:
        self._layout = self._window = self._last_flash = self._ring.picture = None
        self._ring.update()
        self.widget.getAxis("left").setTicks([[]])
        for marks in (self.flash_marks, self.target_marks):
            marks.clear()

    def show(self, signal: LiveSignal, rows: Sequence[int], scale_uv: float, centred: bool) -> None:
        """With `centred`, the signal has offsets, which are taken out."""
        window = signal.shown
        if not window.times_s.size:
            return
        room = QRectF(self.widget.getViewBox().sceneBoundingRect().toRect().adjusted(1, 0, -1, -1))
        layout = room, self.widget.devicePixelRatioF(), rows, scale_uv
        if layout != self._layout or window is not self._window:
            self._layout, self._window = layout, window
            self._drawn, self._centred_s = 0, -np.inf
            self._lay_out(room, rows, scale_uv)
            self._name([signal.channels[row] for row in rows], room.height())
        if window.appended == self._drawn or not (picture := self.picture):
            return
        self._drawn = window.appended
        if centred and abs(window.times_s[-1] - self._centred_s) >= _CENTRING_S:
            self._centred_s = window.times_s[-1]
            picture.centre_on(window.samples_uv)
        picture.draw(window.samples_uv, window.times_s)
        self._mark(signal.flashes, picture.right_edge_s)
        self._ring.update()

    def _lay_out(self, room: QRectF, rows: Sequence[int], scale_uv: float) -> None:
        density, colours = self.widget.devicePixelRatioF(), theme()
        size_px = max(round(room.width() * density), 1), max(round(room.height() * density), 1)
        names = [colours.accent, colours.text] if rows[_MOST_IN_ONE_INK:] else [colours.accent]
        paper, *inks = (QColor(name).rgba() for name in (colours.card, *names))
        line_px = max(int(density), 1)
        self._ring.picture = TracePicture(size_px, WINDOW_S, rows, scale_uv, paper, inks, line_px)
        self._ring.setRect(room)
        self.widget.setLabel("bottom", tr("Seconds  ·  {scale} µV between traces", scale=scale_uv))
        self.widget.getAxis("bottom").resizeEvent()  # Only this centres the new label.

    def _name(self, names: Sequence[str], height_px: float) -> None:
        """As many names as fit without touching."""
        pitch = 1 / (len(names) + 1)
        every = ceil(self.widget.fontMetrics().ascent() / max(pitch * height_px, 0.1))
        ticks = [(1 - number * pitch, name) for number, name in enumerate(names, 1)]
        self.widget.getAxis("left").setTicks([ticks[::every]])

    def _mark(self, flashes: Sequence[Flash], now_s: float) -> None:
        """The marks are made when a flash comes, and only moved in between."""
        if not flashes:
            return
        if flashes[-1] is not self._last_flash:
            self._last_flash, self._marked_s = flashes[-1], now_s
            recent = [own for own in flashes if own.time_s > now_s - WINDOW_S]
            for marks, target, top in (self.flash_marks, False, 0.03), (self.target_marks, True, 1):
                at_s = [own.time_s - now_s for own in recent if bool(own.target) is target]
                marks.setData(np.repeat(at_s, 2), np.tile([0, top], len(at_s)), connect="pairs")
        for marks in (self.flash_marks, self.target_marks):
            marks.setX(max(self._marked_s - now_s, -2 * WINDOW_S))

    def _marks(self, colour: str) -> pg.PlotCurveItem:
        # Pens wider than one pixel slow pyqtgraph a hundredfold.
        curve = pg.PlotCurveItem(pen=pg.mkPen(colour, width=1), skipFiniteCheck=True)
        self.widget.addItem(curve, ignoreBounds=True)
        return curve
