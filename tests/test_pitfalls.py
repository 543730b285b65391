"""Faults of real equipment, each through as much of Evoke as it touches."""

import sys
from dataclasses import replace

import numpy as np
import pytest

from hardware import clock
from hardware.acquisition import Acquisition
from hardware.formats.reading import read_recording
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from processing.decoding import run_decoder
from processing.p300.calibration import calibrate
from processing.p300.decisions import Selection, Stopping
from processing.p300.decoder import SpellerDecoder
from tests.hardware.drifting import marker_errors
from tests.processing.made_up import spelling


def decoded(model, recording, **stopping):
    decoder = SpellerDecoder(model, recording.info, Stopping(**stopping))
    return [each for each in run_decoder(decoder, recording, 4096) if isinstance(each, Selection)]


def text(model, recording):
    return "".join(selection.symbol or "?" for selection in decoded(model, recording))


@pytest.mark.parametrize(("drift", "stamped"), [(5e-4, "arrival"), (-5e-4, "own")])
def test_markers_stay_in_place_for_half_an_hour_of_drift_bursts_and_unix_stamps(
    tmp_path, drift, stamped
):
    read, errors = marker_errors(tmp_path / "a.xdf", drift, stamped)
    assert read.duration_s == pytest.approx(1800, abs=2)
    assert (np.diff(read.samples_uv[1]) == 1).all()
    assert {marker.kind for marker in read.markers} == {"flash"}
    assert np.abs(errors[:20]).max() < 3  # The first ten seconds, while the clocks are learnt.
    assert np.abs(errors[20:]).max() < 2
    # Counting samples at the nominal rate would be far off by now.
    assert abs(read.times_s.size - np.ptp(read.times_s) * read.info.rate_hz) > 200


def test_epochs_follow_the_stamps_when_the_rate_is_not_the_nominal_one():
    model = calibrate([spelling("TRAIN5", seed=99)])
    recording = spelling("SLIDING", rate_hz=128.6)
    assert text(model, replace(recording, info=replace(recording.info, rate_hz=128.0))) == "SLIDING"


def test_a_large_offset_and_a_first_transient_spoil_neither_calibration_nor_spelling():
    def settling(recording):
        offsets_uv = np.linspace(-3e5, 3e5, len(recording.samples_uv))[:, None]
        transient_uv = 2e4 * np.exp(-recording.times_s / 0.5) * np.sin(20 * recording.times_s)
        return replace(recording, samples_uv=recording.samples_uv + offsets_uv + transient_uv)

    clean = spelling("TRAIN5", seed=99)
    model = calibrate([settling(clean)])
    assert model.scores["auc"] > calibrate([clean]).scores["auc"] - 0.03
    assert text(model, settling(spelling("HI", repetitions=8))) == "HI"


def test_flashes_78_ms_apart_are_calibrated_on_and_spelled():
    fast = {"interval_s": 0.078, "repetitions": 10}
    assert (
        text(calibrate([spelling("TRAIN5", seed=99, **fast)]), spelling("FAST", **fast)) == "FAST"
    )


def test_a_real_electrode_a_thousand_times_too_large_is_named_and_left_out(data):
    model = calibrate([read_recording(data / "p300-guger" / "s5_train_raw.fif")])
    [name] = model.scores["left_out"]
    assert name not in model.channels and name in " ".join(model.warnings)
    assert model.scores["better_than_chance"]


def test_stated_probabilities_are_borne_out_on_new_letters():
    weak = {"response_uv": 3.0, "repetitions": 4}
    model = calibrate([spelling("CALIBRATE_IT", seed=99, **weak)])
    selections = [
        selection
        for seed in range(30)
        for selection in decoded(model, spelling("FOX", seed=seed, **weak), repetitions=4)
    ]
    right = [each.symbol == cue for each, cue in zip(selections, "FOX" * 30, strict=True)]
    assert 0.3 < np.mean(right) < 0.9
    stated = np.mean([each.probability for each in selections])
    assert stated == pytest.approx(np.mean(right), abs=0.1)


def test_live_traces_are_drawn_with_thin_opaque_pens(qtbot):
    import pyqtgraph as pg

    from app.console.live import LiveFeed
    from app.console.panels.traces import TracesPanel

    panel = TracesPanel(LiveFeed())
    qtbot.addWidget(panel)
    items = panel.findChild(pg.PlotWidget).scene().items()
    pens = [item.opts["pen"] for item in items if isinstance(item, pg.PlotCurveItem)]
    assert {(pen.widthF(), pen.color().alpha()) for pen in pens} == {(1, 255)}


def test_without_liblsl_the_simulator_is_recorded_on_a_monotonic_clock(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "pylsl", None)
    monkeypatch.setattr(clock, "_best_clock", clock._best_clock.__wrapped__)
    began_s = clock.now_s()
    with Acquisition(SimulatedSource(Subject(), clock.now_s)) as acquisition:
        acquisition.start_recording(tmp_path / "a.xdf", {})
        while acquisition.status.samples < 30:
            acquisition.poll(0.02)
    times_s = read_recording(tmp_path / "a.xdf").times_s
    assert began_s <= times_s[0] < times_s[-1] <= clock.now_s()
