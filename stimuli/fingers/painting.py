"""Draws a right hand, palm forward. Lengths are in hand heights, from the palm's middle."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import cos, radians, sin

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen, QPolygonF

from assets.translations import tr
from stimuli.display.sprites import blank, drawing_on, lettering, paint_notice, stamp
from stimuli.fingers.commands import FINGERS, finger_name
from stimuli.fingers.scene import LEVELS, Look

_PLAIN, _CUED, _DECODED, _QUIET = "#8793a3", "#f0a818", "#56b4e9", "#a0abb9"
_DIGITS = (
    # Where it starts, its lean in degrees, its length and its width.
    (0.125, 0.135, 50, 0.33, 0.105),
    (0.138, -0.135, 8, 0.37, 0.088),
    (0.044, -0.155, 1, 0.41, 0.09),
    (-0.05, -0.143, -6, 0.38, 0.086),
    (-0.14, -0.11, -15, 0.3, 0.078),
)
_BONES = (0.45, 0.31, 0.24)
_CURL_DEG, _THUMB_SWEEP_DEG = (70, 150, 195), (35, 100, 150)


def paint_hands(painter: QPainter, width: int, height: int, look: Look) -> None:
    painter.fillRect(0, 0, width, height, Qt.GlobalColor.black)
    size_px = int(min(0.6 * height, 0.46 * width))
    if look.message:
        paint_notice(painter, width, height, look.message)
        return
    bends = [look.bend * (finger == look.cued) for finger in FINGERS]
    colours = [_CUED if finger == look.cued else _PLAIN for finger in FINGERS]
    words = finger_name(look.cued) if look.cued else tr("Rest")
    hands = [(bends, colours, _PLAIN, words, _CUED if look.cued else _QUIET)]
    if look.decoded:
        hands.append((list(look.decoded), [_DECODED] * 5, _DECODED, tr("Evoke read"), _QUIET))
    for place, (levels, tints, palm, caption, ink) in enumerate(hands):
        x_px = width / 2 + (place - (len(hands) - 1) / 2) * 1.02 * size_px
        y_px = height / 2 + 0.05 * size_px
        _hand(painter, QPointF(x_px - 0.04 * size_px, y_px), size_px, levels, tints, palm)
        title = lettering(caption, size_px // 14, ink, int(0.9 * size_px), True)
        stamp(painter, title, x_px, y_px + 0.5 * size_px)


def _hand(
    painter: QPainter,
    middle: QPointF,
    size_px: int,
    levels: Sequence[int],
    colours: Sequence[str],
    palm: str,
) -> None:
    digits = [_digit(own, levels[own], colours[own], size_px) for own in (4, 3, 2, 1, 0)]
    for image, corner in (_palm(palm, size_px), *digits):
        painter.drawImage((middle + corner).toPoint(), image)


@lru_cache(maxsize=4)
def _palm(colour: str, size_px: int) -> tuple[QImage, QPointF]:
    outline = QPainterPath(QPointF(-0.18, -0.12))
    outline.quadTo(0.0, -0.21, 0.182, -0.14)
    outline.cubicTo(0.19, 0.05, 0.2, 0.19, 0.115, 0.26)
    outline.lineTo(0.115, 0.37)
    outline.quadTo(0.0, 0.4, -0.12, 0.37)
    outline.lineTo(-0.12, 0.26)
    outline.cubicTo(-0.2, 0.17, -0.19, 0.02, -0.18, -0.12)
    box = outline.boundingRect().adjusted(-0.01, -0.01, 0.01, 0.01)
    image = blank(box.width() * size_px, box.height() * size_px)
    with drawing_on(image) as painter:
        _fit(painter, box, size_px)
        painter.fillPath(outline, QColor(colour).darker(150))
    return image, box.topLeft() * size_px


@lru_cache(maxsize=16 * LEVELS)
def _digit(number: int, level: int, colour: str, size_px: int) -> tuple[QImage, QPointF]:
    """A finger curls toward the viewer, so it shortens and folds back. The thumb sweeps across."""
    x, y, lean_deg, length, width = _DIGITS[number]
    joints, flexion = [QPointF(x, y)], level / LEVELS
    for bone, curl_deg, sweep_deg in zip(_BONES, _CURL_DEG, _THUMB_SWEEP_DEG, strict=True):
        lean = radians(lean_deg - (0 if number else flexion * sweep_deg))
        reach = bone * length * (cos(radians(flexion * curl_deg)) if number else 1)
        joints.append(joints[-1] + QPointF(sin(lean), -cos(lean)) * reach)
    box = QPolygonF(joints).boundingRect().adjusted(*(0.56 * width * own for own in (-1, -1, 1, 1)))
    image = blank(box.width() * size_px, box.height() * size_px)
    with drawing_on(image) as painter:
        _fit(painter, box, size_px)
        for bone, (start, end) in enumerate(pairwise(joints)):
            tint = QColor(colour).darker(130 - 15 * bone)
            painter.setPen(QPen(tint, width * (1 - 0.05 * bone), cap=Qt.PenCapStyle.RoundCap))
            painter.drawLine(start, end)
    return image, box.topLeft() * size_px


def _fit(painter: QPainter, box: QRectF, size_px: int) -> None:
    painter.scale(size_px, size_px)
    painter.translate(-box.topLeft())
