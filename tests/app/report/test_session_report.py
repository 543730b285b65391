import base64
import re
from dataclasses import asdict, replace

import numpy as np
import pytest

from app.errors import SessionError
from app.report.head_maps import places_of, weights_figure
from app.report.p300 import averages_figure, outcome
from app.report.session import write_report
from app.report.transcript import Transcript
from hardware.sources.simulator.subject import Subject
from processing.markers import Marker
from processing.p300.calibration import calibrate
from stimuli.display.messages import Ready
from tests.hardware.sources.simulator.spelling import record, schedule


@pytest.fixture(scope="module")
def recording():
    return record(Subject(), schedule("BRAIN", 8)[0])


@pytest.fixture(scope="module")
def model(recording):
    return calibrate([recording])


def markers(script):
    return tuple(Marker(n, text) for n, text in enumerate(script.split()))


def test_the_report_stands_alone_and_tells_the_session(tmp_path, model, recording):
    copied = "select/start cue/H result/H select/start cue/I result/J"
    recordings = [
        replace(
            recording,
            about={"task": "calibration", "display": asdict(Ready("", "xcb", 59.9, True))},
        ),
        replace(
            recording,
            markers=(*markers(copied), *[Marker(9, "frame/dropped", 0.05)] * 3),
            about={"task": "copy", "display": asdict(Ready("", "xcb", 60, False, ("No vsync.",)))},
        ),
    ]
    write_report(tmp_path / "report.html", model, recordings, simulated=True)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    addresses = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert [base64.b64decode(own.partition(",")[2])[1:4] for own in addresses] == [b"PNG"] * 3
    in_order = [
        "Simulated",
        "Asked for “HI”, the subject wrote “HJ”: 1 of 2 right.",
        "<img",
        f"{model.scores['auc']:.2f}",
        ">BRAIN<",
        "Frame-locked at 59.9 Hz",
        "Not frame-locked",
        "3 time(s), 0.15 s",
        "No vsync.",
        "not a certified medical device",
    ]
    words = re.sub(r'src="[^"]*"', "", page)
    places = [words.index(text) for text in in_order]
    assert places == sorted(places)


def test_names_and_texts_stay_text(tmp_path, model, recording):
    names = ("$\\oops$", "<i>", *model.channels[2:])
    scores = model.scores | {"left_out": {"<u>": "flat"}}
    odd = replace(model, channels=names, scores=scores, warnings=("{{ 6 * 7 }}",))
    write_report(tmp_path / "r.html", odd, [replace(recording, markers=markers("result/<script>"))])
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert not re.search("<(script|i|u)>", page) and "imulated" not in page
    assert all(text in page for text in ("&lt;script&gt;", "&lt;u&gt; (flat)", "{{ 6 * 7 }}"))


@pytest.mark.parametrize(
    ("better", "accuracy", "verdict"),
    [(True, 0.95, "Good"), (True, 0.8, "Usable"), (True, 0.4, "Weak"), (False, 1.0, "Not usable")],
)
def test_the_verdict_follows_the_scores(model, better, accuracy, verdict):
    scores = model.scores | {"better_than_chance": better, "expected_accuracy": accuracy}
    assert outcome(replace(model, scores=scores), [])[0].startswith(verdict + ":")


def test_an_unknown_paradigm_is_refused(tmp_path, model):
    with pytest.raises(SessionError, match="tea leaves"):
        write_report(tmp_path / "r.html", replace(model, paradigm="tea leaves"), [])


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (
            "select/start cue/A select/abort select/start cue/A select/start cue/B",
            ("AB", "", 0, 0, 0),
        ),
        ("select/start cue/A select/start cue/A result/A", ("A", "A", 1, 1, 0)),
        ("cue/A result/B edit/undo cue/A result/A cue/_ result/9", ("A ", "A9", 1, 2, 1)),
        ("edit/undo result/A result/_ result/C edit/undo result/B", ("", "A B", 0, 0, 1)),
    ],
)
def test_the_transcript_leaves_out_what_was_undone_or_asked_again(script, expected):
    assert Transcript.of(markers(script)) == Transcript(*expected)


def test_of_many_channels_those_that_differ_most_are_drawn(model):
    target_uv = np.outer(np.arange(20), np.ones_like(model.arrays["average_times_s"]))
    arrays = model.arrays | {"average_target": target_uv, "average_other": 0 * target_uv}
    many = replace(model, channels=tuple(map(str, range(20))), arrays=arrays)
    drawn = {axes.get_title(): axes.lines[1].get_ydata()[0] for axes in averages_figure(many).axes}
    assert drawn == {str(n): n for n in range(12, 20)}


def test_the_head_is_seen_from_above_with_the_nose_up():
    places = places_of(["cz", "Fpz", "T7", "Oz"])
    assert places == pytest.approx(0.85 * np.array([[0, 0], [0, 1], [-1, 0], [0, -1]]), abs=0.08)


@pytest.mark.parametrize(("last", "maps"), [("Oz", 1), ("Ch4", 0)])
def test_bars_stand_in_for_the_map_when_a_place_is_unknown(last, maps):
    figure = weights_figure(["Fz", "Cz", "Pz", last], [("Filter", np.array([[1.0, -2, 4, 0]]))])
    axes = figure.axes[0]
    assert len(axes.images) == maps
    heights = [bar.get_height() for bars in axes.containers for bar in bars]
    assert heights == ([] if maps else [0.25, -0.5, 1, 0])
