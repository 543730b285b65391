from dataclasses import replace

import mne
import numpy as np
import pytest

from processing.errors import DataError
from processing.imagery import offline
from processing.imagery.rhythms import montage
from processing.imagery.rhythms.course import MuCourse
from processing.imagery.rhythms.csp import csp_filters
from processing.markers import TRIAL_ABORT, Marker, in_time_order, renamed
from processing.paradigms import Options, kind_of
from tests.processing.imagery.imagining import cued, imagined, trained

FOUR = ("feet", "left", "rest", "right")


def calibrated(*recordings, **options):
    return offline.calibrate(recordings, Options(**options))


def accuracy(model, recording):
    return offline.evaluate([recording], model, Options()).data["accuracy"]


def named(recording, channels):
    info = replace(recording.info, channels=channels)
    return replace(recording, info=info, samples_uv=recording.samples_uv[: len(channels)])


@pytest.mark.parametrize("method", ["default", "csp"])
def test_four_classes_are_told_apart_in_a_new_recording(method):
    model = trained(method, FOUR)
    assert (kind_of(model), model.settings["window_s"], model.warnings) == ("imagery", 2, ())
    assert model.scores["better_than_chance"]
    assert accuracy(model, cued(FOUR, 2, seed=2)) > 0.75


def test_a_subject_with_no_response_is_at_chance_and_gets_no_command():
    model = calibrated(cued(strength=0.0))
    assert not model.scores["better_than_chance"]
    assert "chance" in model.warnings[-1]
    windows = offline.decode([cued(trials=3, seed=2, strength=0.0)], model, Options())
    assert np.mean([bool(own["command"]) for own in windows.data["windows"]]) < 0.05


def test_csp_filters_are_mnes():
    rng = np.random.default_rng(0)
    members = np.arange(20) < 10
    sizes = np.where(members[:, None], [3, 2, 1, 1, 0.5, 0.3], 1)
    epochs = rng.normal(size=(6, 6)) @ (rng.normal(size=(20, 6, 400)) * sizes[..., None])
    with mne.use_log_level("error"):
        theirs = mne.decoding.CSP(4, component_order="alternate").fit(epochs, members).filters_[:4]
    ours = csp_filters(epochs @ epochs.mT / 400, members)
    assert np.abs(np.corrcoef(ours, theirs)[:4, 4:]).max(axis=1) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("method", ["default", "csp"])
def test_patterns_and_the_fall_in_mu_lie_over_each_limbs_area(method):
    model = trained(method, FOUR)
    course = MuCourse.of(model)
    during = course.changes[..., (course.times_s > 1) & (course.times_s < 3.5)].mean(axis=2)
    for name, area in {"left": "C4", "right": "C3", "feet": "Cz"}.items():
        assert model.channels[model.arrays["patterns"][FOUR.index(name), 0].argmax()] == area
        assert course.channels[during[FOUR.index(name)].argmin()] == area
        assert during[FOUR.index(name)].min() < -0.4
    assert np.abs(during[FOUR.index("rest")]).max() < 0.3


def test_classes_may_have_any_name_and_cues_no_duration():
    markers = renamed(cued().markers, {"imagery/left": "imagery/tongue"})
    model = calibrated(replace(cued(), markers=tuple(replace(m, duration_s=0) for m in markers)))
    assert model.settings["classes"] == ["right", "tongue"]
    assert model.scores["better_than_chance"]


def test_each_class_may_come_in_a_recording_of_its_own():
    model = calibrated(cued(("left",), 6, seed=3), cued(("right",), 6, seed=4))
    assert accuracy(model, cued(trials=3, seed=2)) > 0.85


def test_repeated_and_interrupted_trials_do_not_count():
    abort = Marker(cued().markers[0].time_s + 1, TRIAL_ABORT)
    recording = replace(cued(), markers=in_time_order([*cued().markers, abort]))
    assert calibrated(recording, recording).scores["trials"] == 15


@pytest.mark.parametrize("factor", [0.0, np.nan, 1000.0])
def test_a_broken_electrode_is_named_and_left_out(factor):
    samples_uv = cued().samples_uv.copy()
    samples_uv[0] *= factor
    model = calibrated(replace(cued(), samples_uv=samples_uv))
    assert list(model.scores["left_out"]) == ["FC3"]
    assert model.scores["better_than_chance"]


@pytest.mark.parametrize("channels", [("C3",), ("C3", "C4"), ("C3", "Cz", "C4")])
def test_a_small_cap_will_do(channels):
    assert calibrated(cued(channels=channels)).scores["auc"] > 0.85


def test_unknown_names_are_used_with_a_warning():
    model = calibrated(named(cued(), tuple(f"E{number}" for number in range(13))))
    assert "motor cortex" in model.warnings[0]
    assert model.scores["better_than_chance"]


@pytest.mark.parametrize(
    ("recording", "options", "words"),
    [
        (lambda: cued(trials=3, seed=2), {}, "too few trials.*left 3, right 3"),
        (lambda: cued(("left",), 6, seed=3), {}, "class is missing.*left 6"),
        (lambda: named(cued(), ("TP9", "AF7", "AF8", "TP10")), {}, "motor cortex.*TP9"),
        (lambda: replace(cued(), samples_uv=0 * cued().samples_uv), {}, "No channel carries"),
        (lambda: replace(cued(), times_s=cued().times_s + 1e4), {}, "left 0, right 0"),
        (lambda: imagined((("left", 0.2), ("right", 0.2)) * 5), {}, "window"),
        (cued, {"window_s": 5.0}, "no longer than a trial"),
        (cued, {"method": "cca"}, "default, csp or wavelet"),
    ],
)
def test_a_calibration_that_cannot_work_says_why(recording, options, words):
    with pytest.raises(DataError, match=words):
        calibrated(recording(), **options)


def test_names_place_electrodes_on_the_side_and_row_that_mne_does():
    from app.report.head_maps import place_of

    names = "Fp1 AF4 F3 FT7 FC2 FCC3h C5 Cz T8 CP3 TP8 P1 POz PO8 O1 Iz".split()  # noqa: SIM905
    ours, theirs = (np.array([find(name) for name in names]) for find in (montage.place, place_of))
    assert (np.sign(ours) == np.sign(theirs) * (np.abs(theirs) > 0.05)).all()
    assert [name for name in names if montage.over_motor_cortex(name)] == [
        *("FC2", "FCC3h", "C5", "Cz", "CP3")
    ]
    assert montage.place("Channel 1") is montage.place("C17") is None
