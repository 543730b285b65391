import pickle
import subprocess
import sys
from dataclasses import replace
from itertools import accumulate, groupby

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stimuli.errors import DisplayError
from stimuli.matrix.commands import MatrixLook, More, Page, Select
from stimuli.matrix.scene import MatrixScene

ROWS = (("A", "B"), ("C", "D"))
GROUPS = (("A", "B"), ("A", "C"), ("C", "D"))
SELECT = Select(GROUPS, "A", lead_in_s=1.0, flash_s=0.1, interval_s=0.2)


def started(*commands, refresh_hz=60.0):
    scene = pickle.loads(pickle.dumps(MatrixScene(MatrixLook())))
    scene.begin(refresh_hz)
    for command in commands:
        scene.handle(command)
    return scene


def play(scene, frames):
    """For each frame: its number, its markers, its page and what is lit."""
    return [(n, [m.text for m in scene.advance(n)], *scene.appearance()) for n in frames]


def marked(played):
    return [(frame, text) for frame, texts, _, _ in played for text in texts]


@pytest.mark.parametrize(("hz", "lit", "interval"), [(60, 6, 12), (144, 14, 29), (75, 8, 15)])
def test_durations_are_rounded_to_whole_frames(hz, lit, interval):
    played = play(started(Page(ROWS), SELECT, refresh_hz=hz), range(400))
    assert marked(played) == [
        (0, "select/start"),
        (0, "cue/A"),
        (hz, "flash/A B"),
        (hz + interval, "flash/A C"),
        (hz + 2 * interval, "flash/C D"),
        (hz + 2 * interval + lit, "select/end"),
    ]
    assert [n for n, _, _, on in played if on == GROUPS[0]] == list(range(hz, hz + lit))


def test_neither_cue_nor_result_is_pointed_out_among_the_flashes():
    played = play(started(Page(ROWS, cue="B", result="C"), SELECT), range(120))
    assert [n for n, _, page, _ in played if page.cue] == list(range(45))
    assert {(page.cue, page.result) for _, _, page, _ in played} == {("A", None), (None, None)}


@given(st.lists(st.integers(1, 40), max_size=30))
def test_however_frames_drop_each_flash_is_shown_once_and_marked_as_it_appears(steps):
    played = play(started(Page(ROWS), SELECT), accumulate([0, *steps, *[1] * 120]))
    stretches = [next(frames) for _, frames in groupby(played, key=lambda frame: frame[3])]
    assert [lit for *_, lit in stretches] == [(), GROUPS[0], (), GROUPS[1], (), GROUPS[2], ()]
    onsets = [(n, "flash/" + " ".join(lit)) for n, _, _, lit in stretches if lit]
    assert marked(played)[2:-1] == onsets
    assert all(onsets[i + 1][0] - onsets[i][0] >= 12 for i in range(2))


def test_a_flash_that_comes_late_keeps_its_length():
    # Frame 60 reached the screen at refresh 64, so the display goes on from 65.
    played = play(started(Page(ROWS), SELECT), [*range(61), *range(65, 100)])
    assert max(n for n, _, _, lit in played if lit == GROUPS[0]) == 64 + 5


def test_a_page_ends_a_selection_without_a_word():
    scene = started(Page(ROWS), SELECT)
    assert play(scene, range(62))[-1][3] == GROUPS[0]
    scene.handle(Page(ROWS, result="A", markers=("result/A",)))
    played = play(scene, range(62, 200))
    assert marked(played) == [(62, "result/A")]
    assert not any(lit for *_, lit in played)


def test_a_result_is_marked_strictly_before_the_next_selection():
    scene = started(Page(ROWS, markers=("result/A",)), SELECT)
    assert marked(play(scene, range(3))) == [(0, "result/A"), (1, "select/start"), (1, "cue/A")]


def test_symbols_that_are_not_on_the_page_are_refused_rather_than_marked():
    with pytest.raises(DisplayError, match="no C, D"):
        started(Page(ROWS[:1]), SELECT).advance(0)


def test_running_without_a_screen_needs_no_qt():
    code = (
        "import sys, stimuli.display.headless, stimuli.matrix.scene as m;"
        "s = m.MatrixScene(m.MatrixLook()); s.begin(60); s.advance(0);"
        "print('PyQt6' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


OPEN = replace(SELECT, groups=GROUPS[:1], open_ended=True)


def supplied(arrivals, select=OPEN):
    """Plays a selection while commands arrive, each before the frame that is its key."""
    scene, played = started(Page(ROWS), select), []
    for frame in range(200):
        if frame in arrivals:
            scene.handle(arrivals[frame])
        played += play(scene, [frame])
    return played


@given(st.integers(0, 72), st.integers(73, 84))
def test_groups_supplied_in_time_flash_as_if_handed_over_at_once(second, third):
    played = supplied({second: More(GROUPS[1:2]), third: More(GROUPS[2:], last=True)})
    assert played == supplied({}, SELECT)


@pytest.mark.parametrize("flash_s", [0.1, 0.2])
def test_an_open_selection_waits_in_the_dark_and_goes_on(flash_s):
    arrivals = {100: More(GROUPS[1:]), 150: More((), last=True)}
    played = supplied(arrivals, replace(OPEN, flash_s=flash_s))
    assert marked(played)[3:] == [(100, "flash/A C"), (112, "flash/C D"), (150, "select/end")]
    assert sum(bool(lit) for *_, lit in played) == 3 * 60 * flash_s


@pytest.mark.parametrize("ending", [Page(ROWS), More((), last=True), SELECT])
def test_groups_that_come_after_the_end_are_ignored(ending):
    assert supplied({62: ending, 63: More((("Z",),))}) == supplied({62: ending})


def test_further_groups_must_be_on_the_page_too():
    with pytest.raises(DisplayError, match="no Z"):
        supplied({5: More((("Z",),))})


def test_an_unknown_highlight_is_refused_with_the_choices():
    with pytest.raises(DisplayError, match=r"sparkle.*enlarge"):
        MatrixScene(MatrixLook(highlight="sparkle")).begin(60)
