"""Reads the real window back from the X server after every frame, and finds what flickers."""

import time
from random import Random

import numpy as np
import pytest
from PyQt6.QtGui import QGuiApplication, QImage
from scipy import ndimage, signal

from processing.markers import Marker
from stimuli.display.messages import Present, Ready
from stimuli.flicker.commands import Flicker, Trial
from stimuli.flicker.scene import TargetsScene
from stimuli.spaceship import scene as spaceship
from stimuli.spaceship.commands import Play, Rules, Steer
from tests.stimuli.real_window import opened

FRAMES = 90
STRIDE = 4
SEARCHED_HZ = np.arange(2, 29.5, 0.02)


class SlowMotion:
    """A clock that a camera can hold to one refresh a frame, so that no load drops any."""

    held_s = None

    def __call__(self):
        return time.perf_counter() if SlowMotion.held_s is None else SlowMotion.held_s


class Camera:
    """Runs a scene, and photographs the screen between frames. It ignores the frames' numbers."""

    def __init__(self, scene, path, stalls):
        self.scene, self.path, self.stalls = scene, path, stalls
        self.times_s, self.photos, self.generator = [], [], Random(0)

    def begin(self, refresh_hz):
        spaceship.COUNTDOWN_S = 0
        self.refresh_hz = refresh_hz
        self.scene.begin(refresh_hz)

    def handle(self, command):
        self.scene.handle(command)

    def appearance(self):
        return self.scene.appearance()

    def paint(self, painter, width, height):
        self.scene.paint(painter, width, height)

    def advance(self, frame):
        if not self.stalls:
            SlowMotion.held_s = SlowMotion()() + 1 / self.refresh_hz
        now_s, markers = SlowMotion()(), list(self.scene.advance(frame))
        if len(self.photos) == FRAMES:
            return markers
        if self.times_s:
            self.photos.append(photograph())
        if self.times_s or any(marker.text.startswith("flicker/on") for marker in markers):
            self.times_s.append(now_s)
            if self.stalls and self.generator.random() < 0.3:
                time.sleep(self.generator.uniform(0.02, 0.09))
        if len(self.photos) == FRAMES:
            np.savez(self.path, times_s=self.times_s[:FRAMES], photos=self.photos)
            markers.append(Marker(0.0, "camera/full"))
        return markers


def photograph():
    """(rows, columns, RGB) of the window as the X server holds it."""
    (window,) = QGuiApplication.topLevelWindows()
    image = window.screen().grabWindow(0, *window.geometry().getRect()).toImage()
    image.convertTo(QImage.Format.Format_RGBX8888)
    pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
    return pixels.reshape(image.height(), image.width(), 4)[::STRIDE, ::STRIDE, :3].copy()


def film(xvfb, tmp_path, scene, commands, stalls):
    """Times, (frames, rows, columns, RGB) of sRGB light, and the number of drops meanwhile."""
    path = tmp_path / "film.npz"
    with opened(xvfb, SlowMotion(), full_screen=False) as window:
        window.connection.send(Present(Camera(scene, path, stalls)))
        window.wait_for(Ready)
        for command in commands:
            window.connection.send(command)
        window.wait_for("camera/full")
    with np.load(path) as saved:
        times_s, value = saved["times_s"], saved["photos"] / 255
    light = np.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)
    drops = sum(m.text == "frame/dropped" and m.time_s > times_s[0] for m in window.markers)
    return times_s - times_s[0], light, drops


def flickering_patches(light):
    """The (frames, RGB) light of each patch that keeps changing, from left to right."""
    restless = (np.diff(light, axis=0) != 0).any(axis=-1).mean(axis=0) > 0.25
    patches, count = ndimage.label(ndimage.binary_fill_holes(restless))
    places = ndimage.center_of_mass(restless, patches, range(1, count + 1))
    swing = np.ptp(light[..., 0], axis=0)
    courses = []
    for index in np.argsort([column + row / 10 for row, column in places]):
        patch = patches == index + 1
        courses.append(light[:, patch & (swing == swing[patch].max())].mean(axis=1))
    return courses


def spectrum(times_s, course):
    """The share of the variance that a sinusoid explains, at each searched frequency."""
    grey = course.mean(axis=1)
    return signal.lombscargle(times_s, grey - grey.mean(), 2 * np.pi * SEARCHED_HZ, normalize=True)


@pytest.mark.parametrize("stalls", [False, True], ids=["every frame", "dropped frames"])
def test_only_the_three_controls_flicker_each_at_its_frequency(xvfb, tmp_path, stalls):
    scene = spaceship.SpaceshipScene(Flicker(), Rules(sound=False))
    commands = (Play(), Steer(None, (0.2, 0.5, 0.9)))
    times_s, light, drops = film(xvfb, tmp_path, scene, commands, stalls)
    assert drops > 15 if stalls else drops == 0
    left, triangle, right = flickering_patches(light)
    for course, frequency_hz in ((left, 6), (right, 10), (triangle, 15)):
        explained = spectrum(times_s, course)
        assert SEARCHED_HZ[explained.argmax()] == pytest.approx(frequency_hz, abs=0.1)
        assert stalls or explained.max() > 0.995
        assert np.ptp(course) > 0.85 and np.ptp(course, axis=1).max() < 0.01


def test_three_calibration_targets_flicker_at_frequencies_that_divide_no_refresh(xvfb, tmp_path):
    scene = TargetsScene(Flicker((8.2, 13.0, 21.0)))
    times_s, light, _ = film(xvfb, tmp_path, scene, [Trial("13", 0.1, 600)], stalls=False)
    found_hz = [SEARCHED_HZ[spectrum(times_s, c).argmax()] for c in flickering_patches(light)]
    assert found_hz == pytest.approx([8.2, 21.0, 13.0], abs=0.1)
    assert ndimage.label((light == 1).all(axis=(0, -1)))[1] == 1
