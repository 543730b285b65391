"""The electrodes on a head, seen from above, each with the quality of its signal."""

from collections.abc import Iterable, Mapping
from itertools import combinations
from math import ceil, dist, sqrt

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent, QPen, QPolygonF
from PyQt6.QtWidgets import QSizePolicy, QWidget

from app.console.live import LiveFeed, LiveSignal
from app.console.theme import theme
from app.console.widgets import Panel, column, label
from assets.translations import tr
from hardware.montages import position
from hardware.quality import JUDGED_S, Quality, assess

_LARGEST_PX = 23.0
_HEAD = 0.95
_REACH = 1.1
"""The head's outline, and the room for its nose and ears, in the units of `position`."""
_MOST_WORDED = 20
_CENTRED = Qt.AlignmentFlag.AlignCenter


def places(names: Iterable[str]) -> dict[str, tuple[float, float]]:
    """Those of the names that have a place of their own on the head."""
    placed: dict[str, tuple[float, float]] = {}
    for name in names:
        if (at := position(name)) and all(dist(at, other) > 0.05 for other in placed.values()):
            placed[name] = at
    return placed


class HeadMap(QWidget):
    """A good electrode is a ring, a bad one a filled square. None is not judged yet."""

    def __init__(self) -> None:
        super().__init__()
        self._qualities: Mapping[str, Quality | None] = {}
        self.setMinimumSize(240, 240)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAccessibleName(tr("Head map"))

    def show_qualities(self, qualities: Mapping[str, Quality | None]) -> None:
        if list(qualities.items()) != list(self._qualities.items()):
            self._qualities = qualities
            words = (f"{name} {own.word}" for name, own in qualities.items() if own)
            self.setAccessibleDescription(", ".join(words))
            self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        placed = places(self._qualities)
        others = [name for name in self._qualities if name not in placed]
        head = QRectF(self.rect())
        spots = {}
        if others:
            share = min(0.5, 0.15 * ceil(len(others) / 8)) if placed else 1.0
            head.setWidth((1 - share) * self.width())
            spots = _in_a_grid(others, QRectF(head.topRight(), QRectF(self.rect()).bottomRight()))
        if placed or not others:
            spots |= _on_a_head(painter, placed, head)
        for name, (centre, radius) in spots.items():
            _paint_electrode(painter, name, self._qualities[name], centre, radius)
        for name, (centre, radius) in spots.items() if len(spots) <= _MOST_WORDED else ():
            if (quality := self._qualities[name]) and quality is not Quality.GOOD:
                _paint_word(painter, quality.word, centre + QPointF(0, radius + 5), self.width())
        painter.end()


def _in_a_grid(names: list[str], room: QRectF) -> dict[str, tuple[QPointF, float]]:
    columns = max(1, round(sqrt(len(names) * room.width() / room.height())))
    rows = ceil(len(names) / columns)
    pitch = min(room.width() / columns, room.height() / rows, 3.2 * _LARGEST_PX)
    first = room.center() - QPointF(columns - 1, rows - 1) * pitch / 2
    radius = min(0.44 * pitch, _LARGEST_PX)
    return {
        name: (first + QPointF(index % columns, index // columns) * pitch, radius)
        for index, name in enumerate(names)
    }


def _on_a_head(
    painter: QPainter, placed: Mapping[str, tuple[float, float]], room: QRectF
) -> dict[str, tuple[QPointF, float]]:
    unit = min(room.width(), room.height()) / (2 * _REACH)

    def point(x: float, y: float) -> QPointF:
        return room.center() + QPointF(x, -y) * unit

    painter.setPen(QPen(QColor(theme().line), 2))
    painter.setBrush(QColor(theme().window))
    painter.drawPolygon(QPolygonF([point(-0.13, 0.9), point(0, 1.08), point(0.13, 0.9)]))
    for side in (-1, 1):
        painter.drawEllipse(point(side * _HEAD, 0), 0.08 * unit, 0.18 * unit)
    painter.drawEllipse(point(0, 0), _HEAD * unit, _HEAD * unit)
    nearest = min((dist(*pair) for pair in combinations(placed.values(), 2)), default=1.0)
    radius = min(0.5 * nearest * unit, 0.1 * unit, _LARGEST_PX)
    return {name: (point(*at), radius) for name, at in placed.items()}


def _paint_electrode(
    painter: QPainter, name: str, quality: Quality | None, centre: QPointF, radius: float
) -> None:
    box = QRectF(centre - QPointF(radius, radius), centre + QPointF(radius, radius))
    bad = quality not in (None, Quality.GOOD)
    if bad:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme().problem))
        painter.drawRoundedRect(box, 3, 3)
    else:
        line = Qt.PenStyle.SolidLine if quality else Qt.PenStyle.DotLine
        painter.setPen(QPen(QColor(theme().good if quality else theme().quiet), radius / 8, line))
        painter.setBrush(QColor(theme().card))
        painter.drawEllipse(box.adjusted(1, 1, -1, -1))
    font = painter.font()
    font.setBold(bad)
    for size_px in range(max(round(0.62 * radius), 10), 7, -1):
        font.setPixelSize(size_px)
        if QFontMetricsF(font).horizontalAdvance(name) <= 1.75 * radius:
            break
    painter.setFont(font)
    painter.setPen(QColor(theme().card if bad else theme().text))
    text = QFontMetricsF(font).elidedText(name, Qt.TextElideMode.ElideMiddle, 2.2 * radius)
    painter.drawText(box, _CENTRED | Qt.TextFlag.TextDontClip, text)


def _paint_word(painter: QPainter, word: str, centre: QPointF, room_px: int) -> None:
    font = painter.font()
    font.setPixelSize(11)
    font.setBold(False)
    painter.setFont(font)
    box = QRectF(0, 0, QFontMetricsF(font).horizontalAdvance(word) + 8, 16)
    box.moveCenter(centre)
    box.moveLeft(max(1, min(box.left(), room_px - box.width() - 1)))
    painter.setPen(QColor(theme().problem))
    painter.setBrush(QColor(theme().card))
    painter.drawRoundedRect(box, 3, 3)
    painter.setPen(QColor(theme().text))
    painter.drawText(box, _CENTRED, word)


class HeadMapPanel(Panel):
    """`qualities` is empty until there is enough signal, and while none comes in."""

    period_s = 0.5

    def __init__(self, feed: LiveFeed) -> None:
        self._feed = feed
        self.signal: LiveSignal | None = None
        self.qualities: dict[str, Quality] = {}
        self.signal_lost = False
        self.map = HeadMap()
        legend = label(tr("○ good     ■ needs attention     The nose is at the top."), "quiet")
        legend.setAlignment(_CENTRED)
        super().__init__(tr("Electrodes"), column(self.map, legend))

    def refresh(self) -> None:
        self.signal, self.qualities = self._feed.signal, {}
        names = self.signal.channels if self.signal else ()
        if self.signal and not self.signal_lost:
            size = round(JUDGED_S * self.signal.info.rate_hz)
            samples_uv = self.signal.raw.samples_uv[:, -size:]
            if samples_uv.shape[1] >= size // 2:
                verdicts = assess(samples_uv, self.signal.info.rate_hz)
                self.qualities = dict(zip(names, verdicts, strict=True))
        self.map.show_qualities({name: self.qualities.get(name) for name in names})
