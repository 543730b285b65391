from dataclasses import replace

import pytest

from app.report import imagery
from app.report.imagery_figures import course_figure
from processing.imagery.rhythms.course import MuCourse
from processing.markers import TRIAL_ABORT, Marker, in_time_order
from tests.processing.imagery.imagining import cued, trained


def scored(**scores):
    return replace(trained(), scores=trained().scores | scores)


@pytest.mark.parametrize(
    ("accuracy", "significant", "level", "words"),
    [
        (1.0, True, "good", "Good: the imagined movement is read correctly about 99%"),
        (0.7, True, "warning", "Usable"),
        (0.9, False, "problem", "Not usable"),
    ],
)
def test_the_verdict_and_the_advice_follow_the_scores(accuracy, significant, level, words):
    model = scored(accuracy=accuracy, better_than_chance=significant)
    assert imagery.verdict(model).level == level
    assert imagery.verdict(model).text.startswith(words)
    assert ("Check C3" in imagery.advice(model)[0]) == (level != "good")


def test_a_calibration_shows_mu_power_patterns_and_confusion():
    rhythms, accuracy = imagery.sections(trained())
    assert [own.caption[:14] for own in rhythms.pictures] == ["Power at 8–13 ", "Common spatial"]
    assert "20 calibration trials" in accuracy.sentences[0]
    assert len(accuracy.pictures) == 1


def test_each_line_is_its_classs_whatever_the_name():
    course = replace(MuCourse.of(trained()), classes=(r"$\bad$", "right"))
    figure = course_figure(course)
    figure.draw_without_rendering()
    assert [axes.get_title() for axes in figure.axes] == ["C3", "Cz", "C4"]
    assert figure.legends[0].texts[0].get_text() == "Right hand"
    assert figure.axes[0].lines[1].get_ydata() == pytest.approx(course.changes[1, 0])


def test_a_training_counts_the_trials_that_got_a_result():
    cues = cued().markers
    ends = [Marker(cue.time_s + 4, "result/left") for cue in cues[1:]]
    markers = in_time_order([*cues, *ends, Marker(cues[0].time_s + 1, TRIAL_ABORT)])
    training = replace(cued(), markers=markers, about={"task": "training"})
    lefts = sum(cue.value == "left" for cue in cues[1:])
    assert f"{lefts} of 15 trials" in imagery.recording_outcome(1, training)
    assert imagery.recording_facts(training) == (
        ("Left hand", f"{lefts} of {lefts} right"),
        ("Right hand", f"0 of {15 - lefts} right"),
    )
    assert len(imagery.recording_pictures(training)) == 2
    other = replace(training, about={"task": "movement"})
    assert not any([imagery.recording_outcome(1, other), imagery.recording_pictures(other)])
