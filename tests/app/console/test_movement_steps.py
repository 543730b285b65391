from app.protocols.movement import LoopState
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
