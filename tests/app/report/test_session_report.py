import base64
import re
import shutil
import subprocess
from dataclasses import asdict, replace

import numpy as np
import pytest

from app.errors import SessionError
from app.report.document import require_report_path
from app.report.electrodes import Electrodes
from app.report.head_maps import places_of, weights_figure
from app.report.p300 import averages_figure, repetitions_figure, verdict
from app.report.session import write_report
from app.report.transcript import Transcript
from hardware.quality import Quality
from processing.markers import Marker
from processing.model_file import load_model
from stimuli.display.messages import Ready
from tests.processing.made_up import spelling, trained_model
from tests.released import EARLIEST


@pytest.fixture(scope="module")
def recording():
    return spelling("TRAIN5", seed=99)


@pytest.fixture(scope="module")
def model():
    return trained_model()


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
    assert [base64.b64decode(own.partition(",")[2])[1:4] for own in addresses] == [b"PNG"] * 6
    in_order = [
        "Simulated",
        "What was done",
        "Copy spelling",
        "How well it went",
        "Asked for “HI”, the subject wrote “HJ”: 1 of 2 right.",
        "6 of 6 electrodes were good",
        "Frame-locked at 59.9 Hz",
        "Not frame-locked",
        "3 time(s), 0.15 s",
        "What to try next",
        "evoke doctor",
        "<img",
        f"{model.scores['auc']:.2f}",
        ">TRAIN5<",
        "No vsync.",
        "not a certified medical device",
    ]
    words = re.sub(r'src="[^"]*"', "", page)
    places = [words.index(text) for text in in_order]
    assert places == sorted(places) and "new to the model" not in words


def test_names_and_texts_stay_text(tmp_path, model, recording):
    names = ("$\\oops$", "<i>", *model.channels[2:])
    scores = model.scores | {"left_out": {"<u>": "flat"}}
    odd = replace(model, channels=names, scores=scores, warnings=("{{ 6 * 7 }}",))
    written = [replace(recording, markers=markers("result/<script>"))]
    write_report(tmp_path / "r.html", odd, written, subject="<script>../x", notes="<u>=1+1")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert not re.search("<(script|i|u)>", page) and "imulated" not in page
    assert all(text in page for text in ("&lt;script&gt;", "&lt;u&gt; (flat)", "{{ 6 * 7 }}"))
    assert "&lt;script&gt;../x" in page and "&lt;u&gt;=1+1" in page


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="reading a PDF needs poppler")
def test_a_pdf_needs_no_display_and_keeps_long_and_foreign_text(tmp_path, recording, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.delenv("DISPLAY", raising=False)
    path, lines = tmp_path / "r.PDF", [f"<b>ligne{number}é" for number in range(70)]
    notes = "\n".join(["Ж" * 400, *lines])
    write_report(path, None, [recording], subject="<script>=1+1 Ωμέγα", notes=notes)
    text = subprocess.run(["pdftotext", path, "-"], capture_output=True, check=True).stdout.decode()
    first, *others = text.split("\f")
    assert all(own in first for own in ("<script>=1+1 Ωμέγα", "Timing", "What to try next"))
    assert text.count("Ж") == 400 and all(line in text.split() for line in lines)
    assert "Spectrum" not in first and "Spectrum" in "".join(others)
    require_report_path(path)


def test_a_poor_electrode_is_named_with_its_remedy(recording):
    samples_uv = recording.samples_uv.copy()
    samples_uv[1] = 0
    samples_uv[2] += 300 * np.sin(2 * np.pi * 50 * recording.times_s)
    samples_uv[3, :512] = 0
    electrodes = Electrodes.of([replace(recording, samples_uv=samples_uv)])
    assert electrodes.poor == {Quality.FLAT: {"Cz": 1.0}, Quality.MAINS: {"Pz": 1.0}}
    assert electrodes.remedies()[0] == f"Cz: {Quality.FLAT.remedy}"


def test_a_recording_without_samples_is_reported_in_the_users_language(
    tmp_path, recording, monkeypatch
):
    monkeypatch.setattr("app.report.document.language", lambda: "fr")
    empty = replace(recording, samples_uv=np.empty((6, 0)), times_s=np.empty(0))
    write_report(tmp_path / "r.html", None, [empty])
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert '<html lang="fr">' in page and "too little EEG" in page


def test_rates_count_every_flash_and_pause(model):
    scores = model.scores | {"accuracy_by_repetition": [0.5, 1.0]}
    _, letters, bits = repetitions_figure(replace(model, scores=scores)).axes
    assert letters.lines[0].get_ydata() == pytest.approx([30 / 4.6, 60 / 6.7])
    assert bits.lines[0].get_ydata()[1] == pytest.approx(np.log2(36) * 60 / 6.7)


@pytest.mark.parametrize("paradigm", ["p300", "ssvep"])
def test_a_model_stored_without_curves_still_reports(tmp_path, paradigm):
    stored = EARLIEST / paradigm / "default.model"
    model = load_model(stored)
    write_report(tmp_path / "r.html", model, [])
    page = re.sub(r'src="[^"]*"', "", (tmp_path / "r.html").read_text(encoding="utf-8"))
    assert f"{model.scores['auc']:.2f}" in page and "ROC" not in page


@pytest.mark.parametrize(
    ("better", "accuracy", "grade"),
    [(True, 0.95, "Good"), (True, 0.8, "Usable"), (True, 0.4, "Weak"), (False, 1.0, "Not usable")],
)
def test_the_verdict_follows_the_scores(model, better, accuracy, grade):
    scores = model.scores | {"better_than_chance": better, "expected_accuracy": accuracy}
    assert verdict(replace(model, scores=scores)).text.startswith(grade + ":")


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


def test_by_ear_the_timing_is_that_of_the_sound_and_is_told_once(tmp_path):
    display = {"frame_locked": False, "refresh_hz": 60, "warnings": ["No speakers."]}
    heard = replace(
        spelling("A", repetitions=1),
        markers=markers("sound/neutral audio/underrun"),
        about={"display": display, "simulated": True},
    )
    write_report(tmp_path / "report.html", None, [heard, heard])
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "frame-locked" not in page and "The sound broke off" in page and "Simulated" in page
    assert page.count("No speakers.") == page.count("Gaps in the signal") == 1
    assert re.findall(r"Breaks in the sound</th><td>(\d)", page) == ["2", "1", "1"]
