from app.protocols.movement import LoopState
from app.report.movement_words import detector_effect
from app.session import movement
from hardware.sources.simulator.subject import Subject
from processing.imagery.calibration import calibrate
from tests.app.session.movement_rig import cued_recording
from tests.app.session.virtual import connect


def test_the_operator_runs_the_loop_and_reads_its_results(launch):
    operator = launch()
    console, visit = operator.console, operator.visit
    cap = {"strength": 3.0, "channels": ("C3", "Cz"), "rate_hz": 64.0}
    connect(visit, seed=1, **cap)
    visit.take_model(calibrate([cued_recording(Subject(**cap), 24)]))
    console.choose(movement.PARADIGM)
    console.go_to("calibrate")
    assert "movements to be read correctly" in operator.read()
    operator.click("Move")
    console.step("use").trials.setValue(2)
    assert not console.step("use").detect.isVisible()
    operator.click("Start the movements")
    operator.wait_until(lambda: not visit.busy)
    assert visit.state(LoopState).tally.accepted == 2
    assert operator.read().count("Accepted") == 2
    assert "Wrong results caught" not in operator.read()


def test_the_detectors_effect_is_told_in_movements():
    # Of 100 movements 20 are wrong. It passes 72 right ones and 5 wrong ones, and withdraws 23.
    assert detector_effect(0.2, c=0.9, f=0.75) == (
        "With it, expect 6% of movements to be wrong instead of 20%, and 23% to be repeated."
    )
