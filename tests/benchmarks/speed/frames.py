"""The share of late frames in the stimulus process under load, beside an empty loop's.

The real console records 64 channels at 1 kHz from LSL, plots them and spells from them. The matrix
is painted at every refresh. Then the same goes on while a second worker calibrates at 64 channels,
over and over. The empty loop has the same window and pacing, only clears it, and has no load.

The window is 640×560. Under Xvfb, it is painted by Qt's raster engine and paced by the clock, and a
frame is late if it is not swapped within its own refresh. Each refresh that is lost counts. The
conditions take turns, in three rounds. Without Xvfb, a screen with vsync keeps its own rate.

For a shorter look: `python -m tests.benchmarks.speed.frames SECONDS RATE…`.
"""

import sys
from collections import Counter
from contextlib import closing, contextmanager, nullcontext
from functools import partial

from app.session.child import Child
from app.session.jobs import calibrate_files
from app.session.worker import Do, Done
from hardware.clock import now_s
from hardware.formats.reading import AS_STORED
from processing.markers import FRAME_DROPPED
from stimuli.display.messages import Present, Ready, Shown
from tests.benchmarks.figure import Figure
from tests.benchmarks.speed._subject import Empty, Paced, run_paced_window

STRETCHES_S = {60: 9.0, 144: 4.0}
ROUNDS = 3
MARGIN_POINTS = 0.5
LOADS = ("recording, plotting and decoding", "and training")


def measure(stretches_s=STRETCHES_S, rounds=ROUNDS):
    from tests.benchmarks.speed._spelling import clinic

    lost_s = Counter()
    with clinic() as own, closing(own.visit.rig.open_worker(lambda: None)) as trainer:
        for turn in range(rounds):
            for rate_hz, seconds in stretches_s.items():
                lost_s[rate_hz, "empty"] += _empty_loop(rate_hz, seconds)
            with own.connected():
                for rate_hz, seconds in stretches_s.items():
                    with own.spelling(rate_hz, repetitions=3, pause_s=1.0):
                        for load in LOADS[:: -1 if turn % 2 else 1]:
                            with _training(own, trainer) if load == LOADS[1] else nullcontext():
                                lost_s[rate_hz, load] += _loaded_loop(own, seconds)
    figures = []
    for rate_hz, seconds in stretches_s.items():
        empty = 100 * lost_s[rate_hz, "empty"] / (rounds * seconds)
        for load in LOADS:
            share = 100 * lost_s[rate_hz, load] / (rounds * seconds)
            figures.append(
                Figure(
                    f"Late frames at {rate_hz} Hz, {load}",
                    f"{share:.2f}% of {rounds * seconds * rate_hz:.0f}",
                    f"{empty:.2f}% empty loop",
                    f"≤ {MARGIN_POINTS} points more",
                    share <= empty + MARGIN_POINTS,
                )
            )
    return figures


def _empty_loop(rate_hz, seconds):
    with closing(Child(run_paced_window, Paced(rate_hz=rate_hz))) as window:
        window.send(Present(Empty()))
        ready, *_ = window.receive(60)
        assert isinstance(ready, Ready), ready
        from_s, markers = now_s(), []
        while now_s() < from_s + seconds + 0.1:
            for shown in window.receive(0.1):
                assert isinstance(shown, Shown), shown
                markers += shown.markers
    return _lost_s(markers, from_s, seconds)


def _loaded_loop(clinic, seconds):
    acquisition, markers = clinic.visit.acquisition, []
    unsubscribe = acquisition.subscribe(lambda chunk: markers.extend(chunk.markers))
    from_s, samples = now_s(), acquisition.status.samples
    clinic.run_for(seconds + 0.1)
    unsubscribe()
    assert acquisition.status.samples - samples > 0.9 * seconds * acquisition.info.rate_hz
    assert any(marker.kind == "flash" for marker in markers)
    return _lost_s(markers, from_s, seconds)


def _lost_s(markers, from_s, seconds):
    return sum(
        marker.duration_s
        for marker in markers
        if marker.text == FRAME_DROPPED and from_s <= marker.time_s < from_s + seconds
    )


@contextmanager
def _training(clinic, worker):
    """From the first report of progress, so that the worker's imports are not the load."""
    wanted, ends = clinic.calibration.with_name("wanted"), []

    def ended():
        ends.extend(own for own in worker.receive() if isinstance(own, Done))
        return ends

    wanted.touch()
    worker.send(Do(partial(_train_while, wanted, clinic.calibration)))
    clinic.run_until(worker.receive)
    yield
    assert not ended(), ends
    wanted.unlink()
    clinic.run_until(ended)
    assert not ends[0].problem, ends


def _train_while(wanted, path, progress):
    while wanted.exists():
        model_path = path.with_suffix(".model")
        calibrate_files([path], AS_STORED, False, "default", None, model_path, progress)


if __name__ == "__main__":
    length_s, *rates_hz = map(int, sys.argv[1:])
    print(*measure(dict.fromkeys(rates_hz or STRETCHES_S, length_s), 1), sep="\n")
