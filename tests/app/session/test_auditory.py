from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from app.protocols.auditory import plans
from app.protocols.auditory.listening import Listened
from app.session import auditory
from app.session.demo import Autopilot, DemoOptions, run_until
from app.session.demos.auditory import script
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from hardware.formats.reading import read_recording
from hardware.sources.replay import ReplaySource
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from processing.auditory import offline
from processing.auditory.rounds import rounds_of, spelled
from processing.errors import DataError
from processing.markers import Marker
from processing.model_file import load_model
from processing.paradigms import Options, paradigm_of
from tests.app.session.auditory_rig import (
    STORED,
    STRONG,
    ask,
    choose,
    marked_sounds,
    right_answers,
    with_stored_model,
)
from tests.app.session.virtual import settle, wait
from tests.stimuli.auditory.listener import direction


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    visit = Visit(virtual_rig(VirtualClock()), tmp_path_factory.mktemp("demo"), Settings())
    choose(visit, calibration_rounds=4, calibration_repetitions=5)
    pilot = Autopilot(visit, script(visit, DemoOptions(text="", strength=2.0)), lambda step: None)
    run_until(visit, lambda: pilot.poll() or pilot.result)
    visit.close()
    return pilot.result


def wait_for(visit, kind):
    heard = []
    unsubscribe = visit.acquisition.subscribe(lambda chunk: heard.extend(chunk.markers))
    run_until(visit, lambda: any(own.kind == kind for own in heard), 60)
    unsubscribe()


def test_the_demo_answers_from_the_eeg_alone_and_says_that_there_is_no_sound(demo):
    recording = read_recording(demo["recording"])
    assert demo["correct"] >= 9 and "no sound output" in demo["summary"]
    assert not any(own.kind == "cue" for own in recording.markers)
    assert paradigm_of([recording]) is offline
    found = offline.decode([recording], load_model(demo["model"]), Options())
    assert found.data["answers"] == demo["answers"]
    assert "Is snow cold?" in Path(demo["report"]).read_text(encoding="utf-8")


def test_in_the_demos_audio_every_onset_is_within_a_sample_of_its_marker(demo):
    sounds = list(marked_sounds(demo["recording"], demo["audio"], demo["audio_start_s"]))
    assert len(sounds) > 60 and max(abs(error) for _, error, _ in sounds) <= 1
    sides = {(marker.value, round(direction(sound)[0] / 10)) for marker, _, sound in sounds}
    assert {name: np.sign(side) for name, side in sides} == {"yes": -1, "neutral": 0, "no": 1}
    assert len(sides) == 3


def test_sounds_get_their_own_latency_and_not_the_displays(visit):
    with_stored_model(visit)
    starts_s = []
    for key, latency_ms in (("timing", 0), ("timing", 200), ("auditory", 200)):
        visit.settings = visit.settings.changed(f"{key}.latency_ms", latency_ms)
        began_s = visit.rig.clock()
        ask(visit, plans.questions([]))
        starts_s.append(rounds_of(read_recording(visit.run.path).markers)[0].started_s - began_s)
    assert np.diff(starts_s) == pytest.approx([0, 0.2], abs=0.051)


def test_a_menu_is_answered_and_its_six_sounds_come_from_six_directions(visit, tmp_path):
    with_stored_model(visit, text="Some_water")
    items = ["Radio", "Nurse", "Sleep", "Some water", "Window", "Nothing"]
    (answered,) = ask(visit, plans.menu("", items), copy_path=tmp_path / "menu.wav").past
    assert answered.meaning(answered.result) == "Some water"
    recording = read_recording(visit.run.path)
    start_s = next(own.time_s for own in recording.markers if own.text == "audio/start")
    sounds = marked_sounds(visit.run.path, tmp_path / "menu.wav", start_s - recording.times_s[0])
    heard = {marker.value: direction(sound) for marker, _, sound in sounds}
    assert (np.diff([heard[name] for name in answered.names], axis=0) > (5, 150)).all()


def test_with_no_response_answers_fall_to_chance_or_are_withheld(visit):
    with_stored_model(visit, strength=0.0)
    choose(visit, repetitions=3, interval_ms=150)
    assert not any(own.result for own in ask(visit, plans.questions("??")).past)
    choose(visit, needs_attention=False)
    assert 2 <= right_answers(visit, 10, seed=0) <= 8


def test_a_word_is_spelled_in_two_steps_and_replayed_alike(visit):
    with_stored_model(visit)
    state = ask(visit, plans.spelling("hi"))
    figures = visit.run.task.protocol.figures()
    assert spelled(state.past) == "HI" and figures["accuracy"] == 1
    assert figures["bits_per_minute"] == pytest.approx(4 * np.log2(6) * 60 / state.elapsed_s)
    assert figures["symbols_per_minute"] == pytest.approx(2 * 60 / state.elapsed_s)
    recording = read_recording(visit.run.path)
    assert offline.evaluate([recording], load_model(STORED), Options()).data["accuracy"] == 1
    visit.connect(
        lambda: ReplaySource([recording], visit.rig.clock, 20), lambda: auditory.follow(visit)
    )
    settle(visit)
    assert spelled(visit.state(Listened).past) == "HI"


@pytest.mark.parametrize("interrupt", [Visit.pause, Visit.blank])
def test_an_interrupted_question_falls_silent_and_is_asked_again(visit, interrupt):
    with_stored_model(visit, text="no")
    auditory.ask(visit, plans.questions(["Pain?"]), np.random.default_rng(0))
    wait_for(visit, "flash")
    interrupt(visit)
    paused_s = visit.rig.clock()
    wait(visit, 10)
    visit.resume()
    settle(visit)
    markers = read_recording(visit.run.path).markers
    told = [own.text for own in markers if own.kind in ("select", "result")]
    assert told == ["select/start", "select/abort", "select/start", "result/no"]
    assert not any(0.2 < own.time_s - paused_s < 10 for own in markers)
    assert visit.state(Listened).elapsed_s < visit.rig.clock() - paused_s - 5


def test_with_a_real_amplifier_and_no_sound_output_nothing_is_recorded(visit):
    class Amplifier(ReplaySource):
        def open(self):
            return replace(super().open(), name="Amplifier")

    with_stored_model(visit)
    ask(visit, plans.questions([]))
    recording = read_recording(visit.recordings.pop())
    visit.connect(lambda: Amplifier([recording], visit.rig.clock, 1))
    run_until(visit, lambda: not visit.busy)
    auditory.calibrate(visit, np.random.default_rng(0))
    run_until(visit, lambda: not visit.busy)
    assert "no sound output" in visit.notice.text
    assert not visit.recordings and not visit.run.path.exists()


def test_unfit_models_and_recordings_are_refused(demo):
    model, recording = load_model(STORED), read_recording(demo["recording"])
    visual = replace(recording, markers=tuple(m for m in recording.markers if m.kind != "sound"))
    for unfit, own, words in (
        (replace(model, paradigm="p300"), recording, "not for sounds"),
        (replace(model, arrays={}), recording, "damaged"),
        (model, visual, "no sounds"),
    ):
        with pytest.raises(DataError, match=words):
            offline.decode([own], unfit, Options())
    with pytest.raises(DataError, match="Too little"):
        offline.calibrate([recording], Options())


def test_a_sound_evokes_a_frontal_n1_and_nothing_over_the_visual_cortex():
    def eeg(*texts):
        clock = VirtualClock()
        source = SimulatedSource(Subject(**STRONG | {"channels": ("Fz", "Pz", "Oz")}), clock)
        source.open()
        source.see([Marker(clock(), text) for text in ("select/start", *texts)])
        clock.advance(1)
        return source.read(0).samples_uv

    other, counted = (
        eeg("sound/count 1 2", "cue/1", f"flash/{name}") - eeg() for name in ("2", "1")
    )
    assert other[0].min() < -1 and other[0].argmin() / 64 == pytest.approx(0.11, abs=0.03)
    assert np.abs(other[2]).max() < 0.1 * np.abs(other[0]).max()
    assert counted[1].max() > 5 and counted[1].argmax() / 64 == pytest.approx(0.4, abs=0.1)
