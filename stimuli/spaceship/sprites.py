"""The game's parts, each drawn once. Lengths are shares of `unit_px`, the screen's shorter side."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from math import radians, sin
from random import Random

from PyQt6.QtCore import QPoint, QPointF, QRect, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF

from stimuli.display.sprites import blank, drawing_on
from stimuli.display.sprites import towards as towards

HULL_RADIUS = 0.178
GAUGE_RADIUS = 0.119
SQUARE_SIDE = 0.152
TRIANGLE_RADIUS = 0.108
TARGET_DISTANCE = 0.404
WIDEST_TARGET_RADIUS = 0.085
GAUGE_STEPS = 60
ARC_STEPS = 10
STARS_PER_COLOUR = 24
STAR_COLOURS = ("#454b58", "#687083", "#8f99b0")

HULL, TRACK, SIGN = "#5b6f91", "#2b364a", "#2a7fd4"
EVIDENCE, ENGAGED, TARGET = "#56b4e9", "#5fe0a8", "#f0a93b"


def _pen(colour: str, width: float) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap)


def _arc(painter: QPainter, radius: float, from_deg: float, span_deg: float) -> None:
    box = QRectF(-radius, -radius, 2 * radius, 2 * radius)
    painter.drawArc(box, round(16 * (90 - from_deg)), round(-16 * span_deg))


def _canvas(unit_px: int, half_width: float, half_height: float) -> QImage:
    # The border leaves room for smoothed edges.
    return blank(2 * half_width * unit_px + 4, 2 * half_height * unit_px + 4)


@contextmanager
def _centred_on(image: QImage, unit_px: int) -> Iterator[QPainter]:
    with drawing_on(image) as painter:
        painter.translate(image.width() / 2, image.height() / 2)
        painter.scale(unit_px, unit_px)
        painter.setPen(Qt.PenStyle.NoPen)
        yield painter


@lru_cache(maxsize=4)
def stars(width: int, height: int) -> dict[str, list[QRect]]:
    """Grouped by colour, so that a few calls paint them all."""
    generator = Random(0)

    def star() -> QRect:
        side_px = max(1, round(generator.uniform(1, 3) * height / 1080))
        return QRect(generator.randrange(width), generator.randrange(height), side_px, side_px)

    return {colour: [star() for _ in range(STARS_PER_COLOUR)] for colour in STAR_COLOURS}


@lru_cache(maxsize=4)
def hull(unit_px: int) -> QImage:
    image = _canvas(unit_px, HULL_RADIUS + 0.007, HULL_RADIUS + 0.007)
    with _centred_on(image, unit_px) as painter:
        painter.setPen(_pen(HULL, 0.014))
        painter.setBrush(QColor("#0b111c"))
        painter.drawEllipse(QPointF(), HULL_RADIUS, HULL_RADIUS)
    return image


@lru_cache(maxsize=4 * (GAUGE_STEPS // ARC_STEPS + 1))
def gauge(unit_px: int, steps: int, engaged: bool) -> QImage:
    """A control's black seat, in a ring that fills clockwise. Engaged, it is thicker and green."""
    # An even side centres it on a pixel's corner, as its tip is.
    side_px = 2 * round((GAUGE_RADIUS + 0.008) * unit_px + 2)
    image = blank(side_px, side_px)
    with _centred_on(image, unit_px) as painter:
        painter.setPen(_pen(ENGAGED if engaged else TRACK, 0.004 if engaged else 0.009))
        painter.setBrush(Qt.GlobalColor.black)
        painter.drawEllipse(QPointF(), GAUGE_RADIUS, GAUGE_RADIUS)
        if steps:
            painter.setPen(_filling_pen(engaged))
            _arc(painter, GAUGE_RADIUS, 0, 360 * steps / GAUGE_STEPS)
    return image


@lru_cache(maxsize=4 * GAUGE_STEPS)
def gauge_tip(unit_px: int, steps: int, engaged: bool) -> tuple[QImage, QPoint]:
    """The ring's filling since the last multiple of `ARC_STEPS`, and where its corner goes."""
    first, step_deg = steps - steps % ARC_STEPS, 360 / GAUGE_STEPS
    arc = [towards(step * step_deg, GAUGE_RADIUS * unit_px) for step in range(first, steps + 1)]
    border_px = 0.008 * unit_px + 2
    box = QPolygonF(arc).boundingRect().adjusted(-border_px, -border_px, border_px, border_px)
    corner = box.topLeft().toPoint()
    image = blank(box.width(), box.height())
    with drawing_on(image) as painter:
        painter.translate(-corner)
        painter.scale(unit_px, unit_px)
        painter.setPen(_filling_pen(engaged))
        _arc(painter, GAUGE_RADIUS, first * step_deg, (steps - first) * step_deg)
    return image, corner


def _filling_pen(engaged: bool) -> QPen:
    return _pen(ENGAGED, 0.015) if engaged else _pen(EVIDENCE, 0.009)


@lru_cache(maxsize=120)
def triangle(unit_px: int, turned_deg: int) -> QImage:
    """Drawn for each degree, since turning a sprite takes longer than all three controls."""
    corners = [towards(turned_deg + angle_deg, TRIANGLE_RADIUS) for angle_deg in (0, 120, 240)]
    image = _canvas(unit_px, TRIANGLE_RADIUS, TRIANGLE_RADIUS)
    with _centred_on(image, unit_px) as painter:
        painter.setBrush(Qt.GlobalColor.white)
        painter.drawPolygon(QPolygonF(corners))
    return image


@lru_cache(maxsize=8)
def turn_sign(unit_px: int, clockwise: bool) -> QImage:
    """A curled arrow, in a colour that shows on white and on black."""
    radius = 0.026
    image = _canvas(unit_px, 0.045, 0.045)
    with _centred_on(image, unit_px) as painter:
        painter.scale(1 if clockwise else -1, 1)
        painter.setBrush(QColor(SIGN))
        head = (QPointF(0, -radius - 0.016), QPointF(0.022, -radius), QPointF(0, -radius + 0.016))
        painter.drawPolygon(QPolygonF(head))
        painter.setPen(_pen(SIGN, 0.009))
        _arc(painter, radius, 95, 265)
    return image


def target_radius(size_deg: float) -> float:
    """That of a disc which fills this angle, or of the largest that fits on the screen."""
    return min(WIDEST_TARGET_RADIUS, TARGET_DISTANCE * sin(radians(size_deg / 2)))


@lru_cache(maxsize=8)
def target(unit_px: int, radius: float, aimed_at: bool) -> QImage:
    image = _canvas(unit_px, radius, radius)
    colour = QColor(ENGAGED if aimed_at else TARGET)
    shade = colour.darker(135)
    eye = QColor("white") if aimed_at else shade
    with _centred_on(image, unit_px) as painter:
        for ink, share in ((colour, 1.0), (shade, 0.68), (colour, 0.56), (eye, 0.2)):
            painter.setBrush(ink)
            painter.drawEllipse(QPointF(), share * radius, share * radius)
    return image


@lru_cache(maxsize=32)
def dot(unit_px: int, radius: float, colour: str, filled: bool = True) -> QImage:
    image = _canvas(unit_px, 1.2 * radius, 1.2 * radius)
    with _centred_on(image, unit_px) as painter:
        painter.setPen(_pen(colour, 0.25 * radius))
        if filled:
            painter.setBrush(QColor(colour))
        painter.drawEllipse(QPointF(), radius, radius)
    return image
