import numpy as np
import pytest
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtWidgets import QDialog, QListWidget

from app.console.live import LiveFeed, LiveSignal
from app.console.panels.traces import TracesPanel
from app.console.theme import theme
from app.console.trace_picture import TracePicture
from processing.filters import CausalFilter, band_pass
from processing.markers import Marker
from processing.recording import Chunk, SignalInfo

NAMES = tuple(f"E{number}" for number in range(1, 41))


def drawn(samples_uv, times_s, step=None, width_px=100):
    """Where there is ink, left to right. One channel's baseline is row 100, at 1 µV a pixel."""
    picture = TracePicture((width_px, 201), 10, range(len(samples_uv)), 100, 0, [1])
    for end in [*range(step or times_s.size, times_s.size, step or 1), times_s.size]:
        picture.draw(samples_uv[:, :end], times_s[:end])
    return np.roll(picture.pixels, -picture.oldest, axis=1) == 1


def test_spikes_of_one_sample_are_drawn_at_their_time_and_full_height():
    samples_uv = np.zeros((1, 10_000))
    samples_uv[0, [1234, 8765]] = 90, -70
    expected = np.zeros((201, 100), bool)
    expected[100] = expected[10:100, 12] = expected[100:171, 87] = True
    assert (drawn(samples_uv, np.arange(10_000) / 1000, step=330) == expected).all()


@pytest.mark.parametrize(("rate_hz", "width_px"), [(1000, 300), (64, 1500)])
def test_scrolling_gives_the_unbroken_picture_that_one_drawing_would(rate_hz, width_px):
    times_s = 5000.003 + np.arange(23 * rate_hz) / rate_hz
    samples_uv = np.random.default_rng(0).normal(0, 30, (3, times_s.size))
    whole = drawn(samples_uv, times_s, width_px=width_px)
    assert whole.any(axis=0).all()
    assert (drawn(samples_uv, times_s, rate_hz // 3, width_px) == whole).all()


def test_gaps_and_missing_numbers_stay_blank():
    times_s = np.r_[0:3000, 5000:10_000] / 1000 + 0.0005
    samples_uv = np.zeros((1, times_s.size))
    samples_uv[0, 5000:6000], samples_uv[0, 100] = np.nan, np.inf
    blank = np.flatnonzero(~drawn(samples_uv, times_s, step=500).any(axis=0))
    assert blank.tolist() == [*range(30, 50), *range(70, 80)]


def test_the_traces_start_again_when_the_clock_is_set_back():
    times_s = np.r_[100_000:108_000, 0:2000] / 1000 + 0.0005
    inked = drawn(np.zeros((1, times_s.size)), times_s, step=500).any(axis=0)
    assert np.flatnonzero(inked).tolist() == list(range(80, 100))


def test_filtering_waits_until_someone_looks_and_then_catches_up():
    live = LiveSignal(SignalInfo(("Cz",), 100.0))
    live.show_band((1, 40), None)
    samples_uv = np.random.default_rng(0).normal(0, 30, (1, 3000)).astype(np.float32)
    expected_uv = CausalFilter(band_pass(1, 40, 100, order=2))(samples_uv)
    for start, end in ((0, 300), (300, 310), (310, 1200), (1200, 3000)):
        live.hear(Chunk(samples_uv[:, start:end], np.arange(start, end) / 100, ()))
        live.update()
        shown_uv = live.shown.samples_uv[:, -300:]
        np.testing.assert_allclose(shown_uv, expected_uv[:, end - 300 : end], atol=1e-3)


@pytest.fixture
def feed():
    """Forty flat channels with an offset, for 13 s; E20 has one spike, 5 s ago, at a target."""
    made = LiveFeed()
    made.signal = LiveSignal(SignalInfo(NAMES, 100.0))
    samples_uv = np.full((len(NAMES), 1300), 5000.0)
    samples_uv[19, 800] += 80
    made.signal.hear(Chunk(samples_uv, np.arange(1300) / 100, (Marker(8, "stimulus/target"),)))
    made.signal.update()
    return made


def shown_panel(qtbot, feed):
    panel = TracesPanel(feed)
    qtbot.addWidget(panel)
    panel.resize(700, 500)
    panel.show()
    panel.refresh()
    return panel


def names_in(panel):
    panel.refresh()
    return [name for _, name in panel.plot.widget.getAxis("left")._tickLevels[0]]


def test_a_group_or_any_ticked_channels_can_be_shown_and_the_next_step_keeps_them(qtbot, feed):
    panel = shown_panel(qtbot, feed)
    assert panel.channels.currentText() == "All 40"
    panel.channels.activated.emit(panel.channels.findText("E17–E32"))
    assert names_in(panel) == list(NAMES[16:32])
    panel.channels.activated.emit(panel.channels.findText("Choose…"))
    listed = panel.findChild(QDialog).findChild(QListWidget)
    for row in range(listed.count()):
        listed.item(row).setCheckState(Qt.CheckState(2 * (row in (1, 19))))
    panel.findChild(QDialog).accept()
    panel.scale.setCurrentText("20 µV")
    later = shown_panel(qtbot, feed)
    assert names_in(later) == ["E2", "E20"]
    assert (later.channels.currentText(), later.scale.currentText()) == ("2 of 40", "20 µV")
    feed.signal = LiveSignal(SignalInfo(("Cz", "Pz"), 100.0))
    later.refresh()
    assert later.channels.currentText() == "All 2"


def test_on_the_screen_a_spike_and_its_flash_line_up_with_the_axes(qtbot, feed):
    panel = shown_panel(qtbot, feed)
    panel.channels.chosen.emit(("E20",))
    panel.band.setCurrentText("Unfiltered")
    for _ in range(2):  # The axis makes room for the name in between.
        panel.refresh()
        qtbot.wait(10)
    feed.signal.hear(Chunk(np.full((40, 50), 5000.0), np.arange(1300, 1350) / 100, ()))
    feed.signal.update()
    panel.refresh()
    plot = panel.plot.widget

    def colours_near(age_s, height):
        at = plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(-age_s, height)))
        image = plot.grab().toImage()
        return {image.pixelColor(at.x() + aside, at.y()).name() for aside in range(-2, 3)}

    assert theme().target in colours_near(5.5, 0.95)
    panel.target_marks.hide()
    assert theme().accent in colours_near(5.5, 0.85)
    assert colours_near(5.5, 0.95) == colours_near(5, 0.85) == {theme().card}
