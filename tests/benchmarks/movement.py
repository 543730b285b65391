"""The closed loop with a simulated subject, beside the formulas for e = 26%, c = 88%, f = 56%."""

from dataclasses import replace

from hardware.sources.simulator.subject import Subject
from processing.errp import rates
from processing.errp.calibration import calibrate as calibrate_detector
from processing.imagery.calibration import calibrate
from tests.app.session.movement_rig import closed_loop, cued_recording, feedback_recording
from tests.benchmarks.figure import Figure

PUBLISHED = {"e": 0.26, "c": 0.88, "f": 0.56}
SUBJECT = Subject(
    channels=("FCz", "C3", "Cz"), rate_hz=64.0, seed=1, movement_strength=0.74, error_strength=0.75
)
"""The strengths were set in open loop, on other seeds than the loop's."""
CALIBRATION_ERRORS = 0.31
"""The share of errors in the detector's calibration sets its threshold, and so c against f."""
TRIALS = 2000


def measure() -> list[Figure]:
    model = calibrate([cued_recording(SUBJECT, 64)])
    detector = calibrate_detector([feedback_recording(SUBJECT, 400, CALIBRATION_ERRORS)])
    # Adaptation is off, since it would move e.
    tally = closed_loop(replace(SUBJECT, seed=2), TRIALS, model, detector)[0].tally
    predicted = rates.p_err(**PUBLISHED)
    return [
        Figure(
            "Movement loop, e, c and f (simulated)",
            f"{tally.e:.1%}, {tally.c:.1%}, {tally.f:.1%}",
            "published: 26%, 88%, 56%",
        ),
        Figure(
            f"Movement loop, P_err over {TRIALS} trials (simulated)",
            f"{tally.p_err:.1%}",
            f"formula: {predicted:.1%}",
            "within 2 points",
            abs(tally.p_err - predicted) <= 0.02,
        ),
        Figure(
            "Movement loop, P_repeat (simulated)",
            f"{tally.p_repeat:.1%}",
            f"formula: {rates.p_repeat(**PUBLISHED):.1%}",
        ),
    ]
