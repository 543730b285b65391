"""How often real electrodes are called bad, beside a plain limit on their range."""

import numpy as np

from hardware.formats.reading import read_recording
from hardware.quality import JUDGED_S, Quality, assess
from tests.benchmarks.figure import Figure
from tests.real_data import DATA

SETS = ("p300-guger", "p300-oddball", "p300-competition", "ssvep-kalunga")
RANGE_UV = 150


def _alarms(path):
    """(channels, 2): the share of windows that Evoke, and the range limit, call bad."""
    recording = read_recording(path)
    info, size = recording.info, round(JUDGED_S * recording.info.rate_hz)
    samples_uv = recording.samples_uv[info.eeg_rows]
    alarms = []
    for start in range(0, samples_uv.shape[1] - size, size):
        window_uv = samples_uv[:, start : start + size]
        bad = np.array(assess(window_uv, info.rate_hz)) != Quality.GOOD
        alarms.append([bad, np.ptp(window_uv, axis=1) > RANGE_UV])
    return dict(zip(info.eeg_channels, np.mean(alarms, axis=0).T, strict=True))


def _figure(name, shares, target, met):
    ours, plain = np.mean(shares, axis=0)
    return Figure(name, f"{ours:.1%}", f"{RANGE_UV} µV limit: {plain:.1%}", target, bool(met(ours)))


def measure() -> list[Figure]:
    if not DATA.is_dir():
        return []
    figures, broken = [], []
    for name in SETS:
        working = []
        for path in sorted((DATA / name).glob("*test*")):
            shares = _alarms(path)
            if name == "p300-guger" and path.name.startswith("s5"):
                broken.append(shares.pop("P4"))
            working += shares.values()
        title = f"Working electrodes called bad, {name}"
        figures.append(_figure(title, working, "under 5%", lambda share: share < 0.05))
    title = "A broken electrode called bad"
    return [*figures, _figure(title, broken, "over 95%", lambda share: share > 0.95)]
