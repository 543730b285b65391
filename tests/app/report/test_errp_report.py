from dataclasses import replace

import pytest

from app.report import errp
from processing.errp.calibration import calibrate
from tests.processing.errp.shown import shown_results


@pytest.fixture(scope="module")
def recording():
    return shown_results(60, seed=1, error_strength=2)


@pytest.fixture(scope="module")
def model(recording):
    return calibrate([recording], "published")


def scored(model, **scores):
    return replace(model, scores=model.scores | scores)


def test_the_sections_give_the_rates_and_three_pictures(model):
    sections = errp.sections(scored(model, c=0.88, f=0.56, p_err=0.15))
    facts = dict(fact for section in sections for fact in section.facts)
    assert facts["Right results passed (c)"] == "88%"
    assert facts["Wrong results caught (f)"] == "56%"
    assert facts["Wrong among those accepted (P_err)"] == "15%"
    assert [len(section.pictures) for section in sections] == [1, 1, 1]


def test_the_advice_names_the_error_rate_from_which_the_detector_helps(model):
    assert errp.verdict(model).level == "good"
    assert "more than 17%" in errp.advice(scored(model, c=0.88, f=0.56))[0]


def test_a_detector_at_chance_is_to_be_left_off(model):
    lucky = scored(model, better_than_chance=False)
    assert errp.verdict(lucky).level == "problem"
    assert "off" in errp.advice(lucky)[0]


def test_only_a_recording_with_feedback_has_facts(recording):
    facts = dict(errp.recording_facts(recording))
    assert facts == {"Results shown": "60", "Known to be wrong": "16"}
    assert not errp.recording_facts(replace(recording, markers=()))
