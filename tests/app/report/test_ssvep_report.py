import re
from dataclasses import replace

import numpy as np
import pytest

from app.report.game_log import GameLog
from app.report.separation import separation_figure
from app.report.session import write_report
from app.report.ssvep import recording_facts, verdict
from app.report.ssvep_figures import course_figure, spectra_figure
from processing.markers import Marker
from processing.ssvep.calibration import uncalibrated_model
from tests.hardware.sources.simulator.looking import view
from tests.processing.ssvep.flickering import CLASSES, gazing, trained

GAME = (
    Marker(0, "game/start"),
    view(0, 350, 40),
    Marker(0.5, "game/fire"),
    view(1, 10, 40),
    view(2, 35, 40),
    Marker(2, "game/fire"),
    Marker(2.2, "game/hit"),
    view(3, 35, 300),
    view(65, 305, 300),
    Marker(65, "game/fire"),
    Marker(65, "game/hit"),
    Marker(65, "game/end"),
)


@pytest.fixture(scope="module")
def recording():
    return gazing(CLASSES, seed=5)


@pytest.fixture(scope="module")
def model():
    return trained()


def words_and_pictures(path, model, recordings):
    write_report(path / "report.html", model, recordings)
    return re.subn(r'src="[^"]*"', "", (path / "report.html").read_text(encoding="utf-8"))


def test_the_report_gives_verdict_games_and_advice_then_figures(tmp_path, model, recording):
    recordings = [
        replace(recording, about={"task": "calibration"}),
        replace(recording, markers=GAME, about={"task": "game"}),
        replace(recording, markers=GAME[:8], about={"task": "keyboard"}),
    ]
    words, pictures = words_and_pictures(tmp_path, model, recordings)
    in_order = [
        "Good:",
        "On recording 1, which is new to the model",
        "Game (recording 2): finished in 1 min 5 s, with 2 hit(s).",
        "Keyboard game (recording 3): stopped after 3 s, with 1 hit(s).",
        *model.scores["advice"],
        "<img",
        "6 Hz, 10 Hz, 15 Hz",
        "Recording 2: Game",
        "Recording 3: Keyboard game",
        "Keyboard, not EEG",
    ]
    places = [words.index(text) for text in in_order]
    assert places == sorted(places) and pictures == 6


def test_play_without_calibration_is_called_that(tmp_path, recording):
    model = uncalibrated_model((6, 10, 15), recording.info)
    words, pictures = words_and_pictures(tmp_path, model, [replace(recording, markers=GAME)])
    assert "without calibration" in words and "AUC" not in words and pictures == 2


@pytest.mark.parametrize(
    ("better", "accuracy", "grade"),
    [(True, 0.9, "Good"), (True, 0.7, "Usable"), (True, 0.5, "Weak"), (False, 1.0, "Not usable")],
)
def test_the_verdict_follows_the_scores(model, better, accuracy, grade):
    scores = model.scores | {"better_than_chance": better, "accuracy": accuracy}
    assert verdict(replace(model, scores=scores)).text.startswith(grade + ":")


def test_shots_are_counted_and_time_is_the_games_own(recording):
    paused = [marker.shifted(100 * (marker.time_s > 2)) for marker in GAME]
    facts = dict(recording_facts(replace(recording, markers=tuple(paused))))
    assert (facts["Hits"], facts["Shots"], facts["Time of play"]) == ("2", "3", "1 min 5 s")


@pytest.mark.parametrize("text", ["game/start", "game/view hits=many", view(0, "nan", 0).text])
def test_a_game_without_a_readable_view_never_began(text):
    assert GameLog.of([Marker(0, text)]) is None


def test_each_spectrum_peaks_where_its_frequency_is_marked(model):
    for axes, hz in zip(spectra_figure(model).axes, (6, 10, 15), strict=True):
        looking, rest, mark = axes.lines[:3]
        peak_hz = looking.get_xdata()[np.argmax(looking.get_ydata() - rest.get_ydata())]
        assert mark.get_xdata()[0] == hz and min(abs(peak_hz - hz), abs(peak_hz - 2 * hz)) < 0.3


def test_the_head_map_is_strongest_where_the_response_was_put(model):
    gains_db = dict(zip(model.channels, model.arrays["response_db"][[0, 2]].mean(0), strict=True))
    assert gains_db["Oz"] > gains_db["O1"] > gains_db["POz"] + 3


def test_the_confusion_matrix_has_a_row_for_each_true_class():
    axes = separation_figure({}, ["6 Hz", "Rest"], np.array([[0.9, 0.1], [0.3, 0.7]])).axes[0]
    assert {text.get_position(): text.get_text() for text in axes.texts}[0, 1] == "30%"
    assert [label.get_text() for label in axes.get_yticklabels()] == ["6 Hz", "Rest"]


def test_the_course_runs_through_straight_up_and_into_each_target():
    axes = course_figure(GameLog.of(GAME)).axes[0]
    assert list(axes.lines[0].get_ydata()) == [350, 370, 395, 395, 305]
    bands = [tuple(band.get_bbox().extents) for band in axes.patches]
    assert bands == [(0, 388, 3, 412), (3, 288, 65, 312)]
