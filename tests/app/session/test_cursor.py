from contextlib import closing

import numpy as np
import pytest

from app.protocols.cursor.state import CursorState
from app.report import cursor as report
from app.session import cursor
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from hardware.formats.reading import read_recording
from hardware.sources.replay import ReplaySource
from processing.cursor import offline
from processing.cursor.flights import Score, flights_in
from processing.cursor.stored import uncalibrated_model
from processing.cursor.words import beats_chance
from processing.errors import DataError
from processing.paradigms import Options
from tests.app.session.cursor_rig import SMALL_CAP, played, start_game
from tests.app.session.virtual import connect, settle, wait


@pytest.fixture(scope="module")
def game(tmp_path_factory):
    """The last state and the file of a game without calibration, paused in its second flight."""
    visit = Visit(virtual_rig(VirtualClock()), tmp_path_factory.mktemp("cursor"), Settings())
    with closing(visit):
        connect(visit, **SMALL_CAP)
        start_game(visit, balls=12)
        wait(visit, 16.5)
        visit.pause()
        wait(visit, 2.0)
        assert not visit.state(CursorState).unread
        visit.resume()
        settle(visit)
    return visit.state(CursorState), visit.recordings[0]


def test_the_simulated_subject_hits_the_targets_without_calibration(game):
    assert game[0].score.hit_rate >= 0.8


def test_without_a_response_the_hits_are_at_chance(visit):
    connect(visit, strength=0.0, **SMALL_CAP)
    score = played(visit, balls=12, flight_s=2.0).score
    assert score.trials == 12
    assert not beats_chance(score)


def test_a_paused_ball_is_served_again_and_counts_once(game):
    markers = read_recording(game[1]).markers
    assert sum(own.text.startswith("cursor/launch") for own in markers) == 13
    assert Score.of(flights_in(markers)) == game[0].score
    assert game[0].score.trials == 12


def test_the_commands_give_what_was_decided_live(game, evoke, tmp_path):
    (state, path), model = game, tmp_path / "fixed.model"
    made = evoke("calibrate", path, "--method", "fixed", "-o", model, "--json").json
    assert (made["paradigm"], made["electrode"]) == ("cursor", "C3")
    balls = evoke("decode", path, "--model", model, "--json").json["balls"]
    assert [own["result"] for own in balls] == [own.landed for own in state.landed]
    live = [height for own in state.landed for _, height in own.path[1:]]
    assert [height for own in balls for height in own["heights"]] == pytest.approx(live)
    assert evoke("evaluate", path, "--model", model, "--json").json["hits"] == state.score.hits
    assert evoke("decode", path, "--json").json["balls"] == balls


def test_a_replay_lands_the_balls_where_they_landed_live(game, visit):
    recording = read_recording(game[1])
    visit.connect(
        lambda: ReplaySource([recording], visit.rig.clock, 20), lambda: cursor.follow(visit)
    )
    settle(visit)
    for flights in (
        visit.state(CursorState).landed,
        flights_in(read_recording(visit.recordings[0]).markers),
    ):
        assert [own.landed for own in flights] == [own.landed for own in game[0].landed]


def test_the_report_gives_the_hit_rate_and_draws_paths_spectra_and_screening(game):
    recording = read_recording(game[1])
    assert f"{game[0].score.hits} of 12 targets hit" in report.recording_outcome(1, recording)
    assert [name for name, _ in report.recording_facts(recording)][1:] == [
        "Top target",
        "Bottom target",
    ]
    assert len(report.recording_pictures(recording)) == 2
    assert report.sections(offline.calibrate([recording], Options()))[0].pictures
    assert report.sections(uncalibrated_model(recording.info)) == ()


@pytest.mark.parametrize("task", [cursor.calibrate, cursor.play])
def test_a_cap_that_misses_the_motor_cortex_is_refused_before_anything_starts(visit, task):
    connect(visit)
    with pytest.raises(DataError, match="motor cortex"):
        task(visit, np.random.default_rng(0))
    assert not visit.busy
