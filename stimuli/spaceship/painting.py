"""Draws the game: the ship in the middle, the target on its orbit, the score in the corners."""

from math import hypot

from PyQt6.QtCore import QPoint, QPointF, QRect, Qt
from PyQt6.QtGui import QColor, QImage, QPainter

from assets.translations import tr
from stimuli.display.sprites import INK, lettering, notice, paint_notice, stamp
from stimuli.flicker.wave import pixel_value
from stimuli.spaceship import sprites
from stimuli.spaceship.commands import CONTROLS, Steer, View
from stimuli.spaceship.game import on_target
from stimuli.spaceship.picture import Burst, Picture

CONTROL_ANGLES_DEG = {"left": 240.0, "right": 120.0, "fire": 0.0}
STILL_LIGHT = 0.5
"""The flicker's mean, so that the screen gets no brighter or darker when it starts."""
NOSE = sprites.HULL_RADIUS + sprites.GAUGE_RADIUS
SPARKS = 12
MOST_PIPS = 12
FAINT_INK = "#8b9bb5"
VEIL = QColor(0, 0, 0, 170)
"""Over the ship while a message is to be read."""


def paint_game(painter: QPainter, width: int, height: int, picture: Picture) -> None:
    canvas = _Canvas(painter, width, height)
    canvas.sky()
    if picture.burst is not None:
        canvas.burst(picture.burst)
    if picture.over:
        canvas.result(picture)
    else:
        canvas.field(picture)
        if picture.message:
            canvas.veil()
        canvas.score(picture)
    if picture.countdown:
        canvas.write(str(picture.countdown), 0.085, INK, width / 2, height / 2)
    if picture.hint:
        canvas.hint(picture)
    if picture.message:
        paint_notice(painter, width, height, picture.message, 0.8 if picture.over else 0.5)


def paint_overview(painter: QPainter, width: int, height: int, view: View, steer: Steer) -> None:
    """The ship and its target, for the operator. Nothing in it flickers."""
    device = painter.device()
    ratio = 1.0 if device is None else device.devicePixelRatioF()
    if min(width, height) < 1:
        return
    painter.save()
    painter.scale(1 / ratio, 1 / ratio)
    canvas = _Canvas(painter, round(width * ratio), round(height * ratio))
    painter.setClipRect(0, 0, canvas.width, canvas.height)
    canvas.sky()
    canvas.field(Picture(view, steer))
    painter.restore()


class _Canvas:
    """Places sprites by angle and distance from the screen's centre."""

    def __init__(self, painter: QPainter, width: int, height: int) -> None:
        self.painter, self.width, self.height = painter, width, height
        self.unit_px = min(width, height)

    def sky(self) -> None:
        self.painter.fillRect(0, 0, self.width, self.height, Qt.GlobalColor.black)
        self.painter.setPen(Qt.PenStyle.NoPen)
        for colour, places in sprites.stars(self.width, self.height).items():
            self.painter.setBrush(QColor(colour))
            self.painter.drawRects(*places)

    def field(self, picture: Picture) -> None:
        view = picture.view
        self._target(view, 1.0 if picture.burst is None else min(1.0, 2 * picture.burst.age))
        if not picture.message:
            self._aiming_line(view)
        stamp(self.painter, sprites.hull(self.unit_px), self.width / 2, self.height / 2)
        for index in range(len(CONTROLS)):
            self._control(index, picture)
        if picture.shot is not None:
            distance = NOSE + picture.shot.flown * (sprites.TARGET_DISTANCE - NOSE)
            fading = max(0.0, min(1.0, 2 - picture.shot.flown / 2))
            for behind, radius in ((0.03, 0.005), (0.017, 0.008), (0.0, 0.012)):
                dot = sprites.dot(self.unit_px, radius, INK)
                self._place(dot, picture.shot.heading_deg, max(NOSE, distance - behind), fading)

    def veil(self) -> None:
        field = QRect(0, 0, self.unit_px, self.unit_px)
        field.moveCenter(QPoint(self.width // 2, self.height // 2))
        self.painter.fillRect(field, VEIL)

    def hint(self, picture: Picture) -> None:
        """Above or below the ship, whichever leaves the target in sight."""
        card = notice(picture.hint, int(0.036 * self.unit_px), int(0.94 * self.width))
        side = -1 if 90 < picture.view.target_deg < 270 else 1
        stamp(self.painter, card, self.width / 2, self.height / 2 + side * 0.36 * self.unit_px)

    def burst(self, burst: Burst) -> None:
        centre = self._point(burst.angle_deg, sprites.TARGET_DISTANCE)
        spread = 1 - (1 - burst.age) ** 3
        for index in range(SPARKS):
            reach, radius = (0.11, 0.007) if index % 2 else (0.07, 0.012)
            at = centre + sprites.towards(360 * index / SPARKS, reach * spread * self.unit_px)
            spark = sprites.dot(self.unit_px, radius, sprites.ENGAGED)
            self._fade(spark, at, 1 - burst.age)

    def score(self, picture: Picture) -> None:
        inset_px, top_px = 0.17 * self.unit_px, 0.06 * self.unit_px
        minutes, seconds = divmod(int(picture.view.elapsed_s), 60)
        self.write(f"{minutes}:{seconds:02}", 0.05, INK, inset_px, top_px)
        hits = f"{picture.view.hits} / {picture.targets}"
        self.write(hits, 0.05, INK, self.width - inset_px, top_px)
        self._pips(picture, self.width - inset_px, 0.107 * self.unit_px, 0.005)

    def result(self, picture: Picture) -> None:
        x_px, y_px = self.width / 2, self.height / 2
        minutes, tenths = divmod(round(10 * picture.view.elapsed_s), 600)
        self.write(tr("Well flown!"), 0.055, FAINT_INK, x_px, y_px - 0.15 * self.unit_px)
        self.write(f"{minutes}:{tenths / 10:04.1f}", 0.16, INK, x_px, y_px)
        self._pips(picture, x_px, y_px + 0.14 * self.unit_px, 0.014)

    def write(self, text: str, size: float, colour: str, x_px: float, y_px: float) -> None:
        image = lettering(text, max(1, int(size * self.unit_px)), colour, self.width, bold=True)
        stamp(self.painter, image, x_px, y_px)

    def _target(self, view: View, opacity: float) -> None:
        radius, aimed_at = sprites.target_radius(view.target_size_deg), on_target(view)
        if radius == sprites.WIDEST_TARGET_RADIUS:
            # The disc can grow no more, so beads along its orbit show how far it reaches.
            bead = sprites.dot(self.unit_px, 0.009, sprites.ENGAGED if aimed_at else sprites.TARGET)
            for off_deg in range(int(view.target_size_deg / 2) - 1, 13, -4):
                for angle_deg in (view.target_deg - off_deg, view.target_deg + off_deg):
                    self._place(bead, angle_deg, sprites.TARGET_DISTANCE, opacity)
        disc = sprites.target(self.unit_px, radius, aimed_at)
        self._place(disc, view.target_deg, sprites.TARGET_DISTANCE, opacity)

    def _aiming_line(self, view: View) -> None:
        """Dotted out to the screen's edge; close-set and white up to a target that it meets."""
        colour, gap, end = FAINT_INK, 0.026, hypot(self.width, self.height) / self.unit_px / 2
        if on_target(view):
            colour, gap, end = "#ffffff", 0.005, sprites.TARGET_DISTANCE
        dot = sprites.dot(self.unit_px, 0.003, colour)
        corner = self._point(view.heading_deg, NOSE) - QPointF(dot.width(), dot.height()) / 2
        step = sprites.towards(view.heading_deg, gap * self.unit_px)
        for _ in range(int((end - NOSE) / gap)):
            corner += step
            self.painter.drawImage(corner.toPoint(), dot)

    def _pips(self, picture: Picture, x_px: float, y_px: float, radius: float) -> None:
        if picture.targets > MOST_PIPS:
            return
        for index in range(picture.targets):
            hit = index < picture.view.hits
            pip = sprites.dot(self.unit_px, radius, sprites.ENGAGED if hit else sprites.HULL, hit)
            along_px = (index - (picture.targets - 1) / 2) * round(3.6 * radius * self.unit_px)
            stamp(self.painter, pip, x_px + along_px, y_px)

    def _control(self, index: int, picture: Picture) -> None:
        control, heading_deg = CONTROLS[index], picture.view.heading_deg
        at = self._point(heading_deg + CONTROL_ANGLES_DEG[control], sprites.HULL_RADIUS)
        x_px, y_px = round(at.x()), round(at.y())
        evidence = picture.steer.evidence[index]
        steps = round(sprites.GAUGE_STEPS * min(1.0, evidence)) if evidence > 0 else 0
        engaged, odd_steps = picture.steer.control == control, steps % sprites.ARC_STEPS
        stamp(self.painter, sprites.gauge(self.unit_px, steps - odd_steps, engaged), x_px, y_px)
        if odd_steps:
            tip, corner = sprites.gauge_tip(self.unit_px, steps, engaged)
            self.painter.drawImage(QPoint(x_px, y_px) + corner, tip)
        light = STILL_LIGHT if picture.lights is None else picture.lights[index]
        grey = round(255 * pixel_value(light))
        if control == "fire":
            # The seat is black, so a white sprite's opacity is its pixel value.
            triangle = sprites.triangle(self.unit_px, round(heading_deg) % 120)
            self._fade(triangle, QPointF(x_px, y_px), grey / 255)
            return
        half_px = round(sprites.SQUARE_SIDE * self.unit_px / 2)
        square = QRect(x_px - half_px, y_px - half_px, 2 * half_px, 2 * half_px)
        self.painter.fillRect(square, QColor(grey, grey, grey))
        sign = sprites.turn_sign(self.unit_px, clockwise=control == "left")
        stamp(self.painter, sign, x_px, y_px)

    def _point(self, angle_deg: float, distance: float) -> QPointF:
        centre = QPointF(self.width / 2, self.height / 2)
        return centre + sprites.towards(angle_deg, distance * self.unit_px)

    def _place(self, image: QImage, angle_deg: float, distance: float, opacity: float = 1) -> None:
        self._fade(image, self._point(angle_deg, distance), opacity)

    def _fade(self, image: QImage, at: QPointF, opacity: float) -> None:
        self.painter.setOpacity(opacity)
        stamp(self.painter, image, at.x(), at.y())
        self.painter.setOpacity(1.0)
