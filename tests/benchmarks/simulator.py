"""How hard the simulated subject is to decode, and how fast it runs."""

import time
from functools import partial

import numpy as np

from hardware.clock import VirtualClock
from hardware.formats.reading import read_recording
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from processing.markers import Marker
from tests.benchmarks.figure import Figure
from tests.hardware.sources.simulator import looking
from tests.hardware.sources.simulator.spelling import lda_auc, schedule
from tests.real_data import DATA

SSVEP_MEASURES = (
    ("SNR of the fundamental (dB)", looking.snr_db, 1.0),
    ("SNR of the second harmonic (dB)", partial(looking.snr_db, order=2), 1.0),
    ("SNR of the third harmonic (dB)", partial(looking.snr_db, order=3), 1.0),
    ("SNR of the targets not looked at (dB)", partial(looking.snr_db, attended=False), 1.0),
    ("time from cue to half the response (s)", looking.rise_s, 0.2),
    ("plain CCA's accuracy in 1 s", looking.cca_accuracy, 0.05),
)
"""Each with how far the simulated median may lie from the real one."""


def _ssvep_beside_real_people():
    folder = DATA / "ssvep-kalunga"
    people = [
        looking.trials_of(*map(read_recording, sorted(folder.glob(f"{name}_*.fif"))))
        for name in sorted({path.name[:3] for path in folder.glob("*.fif")})
    ]
    seeds = [looking.trials_of(looking.cued_recording(seed=seed)) for seed in range(6)]
    for name, measure_of, tolerance in SSVEP_MEASURES:
        ours, real = np.median([*map(measure_of, seeds)]), [*map(measure_of, people)]
        label = f"SSVEP at strength 1: {name} (simulated)"
        if not real:
            yield Figure(label, f"{ours:.2f}", "the public recordings are absent")
            continue
        peer = f"{np.median(real):.2f} ({min(real):.2f} to {max(real):.2f}) in Kalunga et al."
        met = bool(abs(ours - np.median(real)) <= tolerance)
        yield Figure(label, f"{ours:.2f}", peer, f"within {tolerance:g} of the median", met)


def _game():
    markers = [Marker(0, "flicker/on 6 10 15")]
    markers += [Marker(second, f"flicker/time {second}") for second in range(600)]
    markers += [looking.view(tenth / 10, 3 * tenth % 360, 90) for tenth in range(6000)]
    return sorted(markers)


def _ten_minutes_s(markers):
    waiting = markers[::-1]
    clock = VirtualClock()
    source = SimulatedSource(clock=clock)
    source.open()
    start_s = time.process_time()
    while clock() < 600:
        clock.advance(0.05)
        while waiting and waiting[-1].time_s <= clock():
            source.see([waiting.pop()])
        source.read(0)
    return time.process_time() - start_s


def measure() -> list[Figure]:
    usual, none = (
        float(np.mean([lda_auc(Subject(strength, seed=seed)) for seed in range(5)]))
        for strength in (1.0, 0.0)
    )
    return [
        Figure(
            "Shrinkage LDA's single-flash AUC at strength 1 (simulated)",
            f"{usual:.3f}",
            f"{none:.3f} at strength 0",
            "0.86 to 0.90",
            0.86 <= usual <= 0.90,
        ),
        *_ssvep_beside_real_people(),
        *(
            Figure(
                f"Simulating 10 minutes of {task} in steps of 50 ms",
                f"{_ten_minutes_s(markers):.1f} s of CPU",
            )
            for task, markers in (
                ("spelling", schedule("THE_QUICK_BROWN_F", 15)[0]),
                ("the game", _game()),
            )
        ),
    ]
