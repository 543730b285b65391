import numpy as np
import pytest
from PyQt6.QtGui import QImage, QPainter

from hardware.clock import VirtualClock
from stimuli.auditory import prompts
from stimuli.auditory.commands import Board, Mark, Play, Rest, Say, Tone
from stimuli.auditory.mixing import Mixer
from stimuli.auditory.player import Player
from stimuli.auditory.scene import AuditoryScene
from stimuli.auditory.wav import WavCopy
from stimuli.errors import DisplayError, SpeechError
from tests.stimuli.auditory.listener import RATE_HZ, FakeCard, direction, onsets, read_wav


def sequence(count):
    return Mixer()(
        part for at in range(count) for part in (Mark(f"flash/{at}"), Tone(at % 6, 6, 0.25))
    )


def play(player, clock, seconds):
    """Frames come unevenly."""
    markers, rng, end_s = [], np.random.default_rng(0), clock() + seconds
    while clock() < end_s:
        clock.advance(rng.uniform(0.012, 0.022))
        markers += player.step()
    return markers


def playing(count, latency_s=0.0, **card):
    clock = VirtualClock()
    card = FakeCard(clock, **card)
    player = Player(card, clock, latency_s)
    play(player, clock, 1.5)
    player.play(sequence(count))
    return player, card, clock


@pytest.mark.parametrize("headphones", [True, False])
@pytest.mark.parametrize("count", [2, 3, 4, 5, 6])
def test_sounds_rise_in_pitch_from_left_to_right_at_one_power(count, headphones):
    mixer = Mixer(headphones, volume=1.0)
    sounds = [mixer([Tone(at, count, 0.2)]).samples.astype(float) for at in range(count)]
    levels_db, leads_us = np.transpose([direction(own) for own in sounds])
    pitches = [np.abs(np.fft.rfft(own, axis=0)).sum(axis=1).argmax() for own in sounds]
    assert min(np.diff(levels_db)) > 5 and levels_db[0] == pytest.approx(-levels_db[-1], abs=0.5)
    assert min(np.diff(np.log2(pitches))) > 4 / 12
    assert np.ptp([10 * np.log10(np.square(own).sum()) for own in sounds]) < 0.5
    assert max(np.abs(own).max() for own in sounds) < 0.8 * 2**15
    if headphones:  # A head delays a sound from the side by about 650 µs.
        assert min(np.diff(leads_us)) > 150 and leads_us[-1] == pytest.approx(650, abs=30)
    else:
        assert not leads_us[1:-1].any()


def test_a_spoken_prompt_is_in_the_buffer_before_its_sound():
    passage = Mixer(language="en")([Say("Yes"), Rest(0.2), Mark("flash/yes"), Tone(0, 2, 0.25)])
    ((at, _),) = passage.marks
    assert 0.3 < at / RATE_HZ < 1.5 and passage.samples[: RATE_HZ // 5].std() > 500
    assert onsets(passage.samples)[-1] == at


@pytest.mark.parametrize(("drift", "block"), [(300e-6, 256), (-300e-6, 480), (0.0, 4096)])
def test_markers_follow_a_card_whose_clock_drifts(drift, block):
    player, card, clock = playing(100, 0.04, drift=drift, block=block)
    markers = play(player, clock, 26)
    heard_s = card.left_s(onsets(card.sound)) + 0.04
    assert set(np.diff(onsets(card.sound))) == {RATE_HZ // 4}
    # Counting samples would be 7 ms off by the end.
    assert [own.time_s for own in markers] == pytest.approx(heard_s, abs=0.003)


@pytest.mark.parametrize("after_s", [1.0, 1.06, 1.13, 1.2])
def test_after_a_hush_exactly_the_sounds_that_were_played_are_marked(after_s):
    player, card, clock = playing(40)
    markers = play(player, clock, after_s)
    player.hush()
    markers += play(player, clock, 3)
    assert 3 < len(markers) == len(onsets(card.sound)) < 7
    last = card.sound[onsets(card.sound)[-1] :]
    assert np.flatnonzero(last.any(axis=1))[-1] == pytest.approx(0.1 * RATE_HZ, abs=40)


def test_an_underrun_drops_the_rest_and_later_markers_are_on_time_again():
    player, card, clock = playing(40)
    play(player, clock, 1)
    clock.advance(0.5)
    assert [own.text for own in play(player, clock, 2)] == ["audio/underrun"]
    player.play(sequence(3))
    times_s = [own.time_s for own in play(player, clock, 2)]
    assert times_s == pytest.approx(card.left_s(onsets(card.sound)[-3:]), abs=0.002)


def test_a_break_inside_the_sound_system_counts_as_an_underrun():
    player, card, clock = playing(40)
    play(player, clock, 1)
    card.start_s += 0.06
    assert play(player, clock, 3)[-1].text == "audio/underrun"


def test_a_card_that_stops_or_keeps_breaking_off_ends_the_scene():
    player, card, clock = playing(40)
    card.start_s += 60
    with pytest.raises(DisplayError, match="output has stopped"):
        play(player, clock, 5)
    player, card, clock = playing(0)
    with pytest.raises(DisplayError, match="keeps breaking off"):
        for _ in range(4):
            player.play(sequence(8))
            clock.advance(0.5)
            play(player, clock, 0.5)


def test_without_a_voice_only_a_scene_that_need_not_be_heard_goes_on(monkeypatch):
    def mute(*_):
        raise SpeechError("No voice.")

    monkeypatch.setattr(prompts.system, "synthesise", mute)
    mixer, clock = Mixer(language="xx"), VirtualClock()
    with pytest.raises(DisplayError, match="turn off the spoken prompts"):
        AuditoryScene(mixer).open_sound(clock, real_time=False)
    scene = AuditoryScene(mixer, must_be_heard=False)
    assert "No voice." in scene.open_sound(clock, real_time=False)[0]
    scene.handle(Play((Say("Hello"), Mark("prompt/end"))))
    clock.advance(1)
    assert [own.text for own in scene.heard()] == ["prompt/end"]
    scene.close_sound()


def test_a_copy_never_overwrites_a_file(tmp_path):
    copy = WavCopy(path := tmp_path / "sound.wav")
    copy(sequence(1).samples)
    copy.close()
    with pytest.raises(DisplayError, match="could not be saved"):
        WavCopy(path)
    assert np.array_equal(read_wav(path), sequence(1).samples)


def test_the_marked_choice_is_painted_on_the_side_of_its_sound(qapp):
    scene, image = AuditoryScene(Mixer()), QImage(640, 360, QImage.Format.Format_Grayscale8)
    scene.handle(Board("Is snow cold?", ("Yes", "No"), marked=1))
    with QPainter(image) as painter:
        scene.paint(painter, 640, 360)
    grey = np.frombuffer(image.constBits().asstring(640 * 360), np.uint8).reshape(360, 640)
    assert grey[180:, 400:].mean() > 3 * grey[180:, :240].mean() > 0
