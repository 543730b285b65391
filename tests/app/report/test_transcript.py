from types import SimpleNamespace

import pytest

from app.report.p300 import recording_outcome
from app.report.transcript import Transcript
from processing.markers import Marker


def markers(script):
    """Words with a slash are markers, in which + is a space; the others are results."""
    texts = (word.replace("+", " ") if "/" in word else f"result/{word}" for word in script.split())
    return [Marker(n, text) for n, text in enumerate(texts)]


@pytest.mark.parametrize(
    ("start", "script", "written"),
    [
        ("", "H X <back> word:hello <page:2> ! <speak>", "HELLO!"),
        ("I AM CO", "word:cold", "I AM COLD"),
        ("", "H word:hello edit/undo I", "HI"),
        ("", "H I <back> edit/undo", "HI"),
        ("SO", "edit/undo <sleep> X <wake> N say:yes", "SON"),
    ],
)
def test_a_writing_layout_s_text_is_rebuilt_from_its_keys(start, script, written):
    own = Transcript.of(markers(script), {"layout": "writing", "text": start})
    assert (own.cued, own.written) == ("", written)


def test_a_copied_text_is_quoted_beside_its_goal_without_key_names():
    script = "cue/word:hello word:hello"
    about = {"layout": "clinic.toml"}
    outcome = recording_outcome(1, SimpleNamespace(markers=markers(script), about=about))
    assert outcome == "Asked for “HELLO”, the subject wrote “HELLO”."


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("cue/H X cue/I I text/revised+HI cue/_ 9", ("HI ", "HI9", 2, 3, 0)),
        ("X Y text/revised+HI edit/undo A", ("", "HA", 0, 0, 1)),
        ("cue/I X text/revised+OH_HI", ("I", "OH HI", 1, 1, 0)),
    ],
)
def test_a_revision_replaces_the_classic_text_so_far(script, expected):
    assert Transcript.of(markers(script), {"layout": "classic"}) == Transcript(*expected)
