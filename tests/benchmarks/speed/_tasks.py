"""Seeded recordings of each task: noise that channels share, and a response that can be learned."""

import numpy as np
from scipy import signal

from processing.markers import CLASSIC_MATRIX, Marker, flash_text, in_time_order
from processing.recording import Recording, SignalInfo

SMALL, LARGE = (8, 256.0), (64, 1000.0)
"""Channels and rate."""
CAP = """Cz Pz Oz C3 C4 Fz PO7 PO8 FC5 FC3 FC1 FCz FC2 FC4 FC6 C5 C1 C2 C6 CP5 CP3 CP1 CPz CP2 CP4
CP6 Fp1 Fpz Fp2 AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 F2 F4 F6 F8 FT7 FT8 T7 T8 T9 T10 TP7 TP8 P7 P5 P3
P1 P2 P4 P6 P8 PO3 POz PO4 O1 O2 Iz""".split()  # noqa: SIM905
FLASH_INTERVAL_S = 0.175
TEXT = "THE_QUICK_BROWN_FOX_JUMPS_OVER_THE_LAZY_DOG_"
FREQUENCIES_HZ = (13, 17, 21)
_ROWS_AND_COLUMNS = (*CLASSIC_MATRIX, *zip(*CLASSIC_MATRIX, strict=True))
_SOUNDS = ("yes", "no", "maybe", "again")


class _Head:
    """The same person on another day for each seed."""

    def __init__(self, size, seconds, seed):
        count, self.rate_hz = size
        self.names, self.generator = tuple(CAP[:count]), np.random.default_rng(seed)
        self.times_s = np.arange(round(seconds * self.rate_hz)) / self.rate_hz
        person = np.random.default_rng(0)
        self._gains = person.uniform(0.2, 1.0, count)
        white = self.generator.standard_normal((8, self.times_s.size))
        slow = signal.sosfilt(signal.butter(1, 8, fs=self.rate_hz, output="sos"), white)
        self.samples_uv = self.generator.standard_normal((count, self.times_s.size), np.float32)
        self.samples_uv *= 4 * np.sqrt(self.rate_hz / 256)
        self.samples_uv += person.normal(0, 3, (count, 8)) @ (slow / slow.std())
        self.markers = []

    def mark(self, time_s, *texts, duration_s=0.0):
        self.markers += [Marker(time_s, text, duration_s) for text in texts]

    def bump(self, onset_s, size_uv, peak_s=0.3, width_s=0.06):
        during, since_s = self._span(onset_s, peak_s + 4 * width_s)
        wave_uv = size_uv * np.exp(-(((since_s - peak_s) / width_s) ** 2))
        self.samples_uv[:, during] += np.outer(self._gains, wave_uv)

    def rhythm(self, channel, onset_s, duration_s, frequency_hz, size_uv):
        during, since_s = self._span(onset_s, duration_s)
        wave_uv = size_uv * np.sin(2 * np.pi * frequency_hz * since_s)
        self.samples_uv[self.names.index(channel), during] += wave_uv

    def recording(self):
        info = SignalInfo(self.names, self.rate_hz)
        return Recording(info, self.samples_uv, self.times_s, in_time_order(self.markers))

    def _span(self, onset_s, duration_s):
        during = slice(*self.times_s.searchsorted([onset_s, onset_s + duration_s]))
        return during, self.times_s[during] - onset_s


def _selections(size, seed, cues, groups, repetitions, interval_s, opening=()):
    each_s = 3 + repetitions * len(groups) * interval_s
    head = _Head(size, 1 + len(cues) * each_s, seed)
    for number, cue in enumerate(cues):
        start_s = 1 + number * each_s
        head.mark(start_s, "select/start", f"cue/{cue}", *opening)
        order = [at for _ in range(repetitions) for at in head.generator.permutation(len(groups))]
        for count, at in enumerate(order):
            head.mark(onset_s := start_s + 2 + count * interval_s, flash_text(groups[at]))
            if cue in groups[at]:
                head.bump(onset_s, 4 * np.sqrt(8 / len(head.names)))
        head.mark(onset_s + interval_s, "select/end")
    return head.recording()


def speller(size, seed, letters=8, repetitions=10):
    cues = (TEXT * letters)[:letters]
    return _selections(size, seed, cues, _ROWS_AND_COLUMNS, repetitions, FLASH_INTERVAL_S)


def auditory(size, seed, rounds=4):
    groups, opening = [(name,) for name in _SOUNDS], [f"sound/answer {' '.join(_SOUNDS)}"]
    return _selections(size, seed, (_SOUNDS * rounds)[:rounds], groups, 10, 0.4, opening)


def ssvep(size, seed, trials=12):
    head = _Head(size, 1 + 5 * trials, seed)
    for number in range(trials):
        name = (*FREQUENCIES_HZ, "rest")[number % 4]
        head.mark(onset_s := 1.0 + 5 * number, f"ssvep/{name}", duration_s=4.0)
        if name != "rest":
            head.rhythm("Oz", onset_s, 4.0, name, 3.0)
    return head.recording()


def imagery(size, seed, trials=12):
    head = _Head(size, 1 + 5 * trials, seed)
    for number in range(trials):
        name, idle = (("left", "C3"), ("right", "C4"))[number % 2]
        head.mark(onset_s := 1.0 + 5 * number, f"imagery/{name}", duration_s=4.0)
        head.rhythm(idle, onset_s, 4.0, 10.0, 6.0)
    return head.recording()


def movement(size, seed, trials=20):
    head = _Head(size, 1 + 3 * trials, seed)
    for number in range(trials):
        name, width_s = (("slow", 0.3), ("fast", 0.1))[number % 2]
        head.mark(onset_s := 1.0 + 3 * number, "trial/start", f"imagery/{name}", duration_s=2.0)
        head.bump(onset_s, -15.0, 0.7, width_s)
    return head.recording()


def cursor(size, seed, balls=14):
    head = _Head(size, 4 + 4 * balls, seed)
    for number in range(balls):
        launch = f"cursor/launch ball={number + 1} targets=2 seconds=3"
        head.mark((onset_s := 4.0 + 4 * number) - 0.5, f"cue/{1 + number % 2}")
        head.mark(onset_s, launch)
        head.rhythm("C3", onset_s, 3.0, 10.0, (8.0, 2.0)[number % 2])
    return head.recording()


def errors(size, seed, results=40):
    head = _Head(size, 2 + 1.5 * results, seed)
    for number in range(results):
        wrong = number % 3 == 0
        head.mark(onset_s := 1 + 1.5 * number, "feedback/error" if wrong else "feedback/correct")
        head.bump(onset_s, 8.0 * wrong)
    return head.recording()


def fingers(size, seed, seconds=40):
    """Each finger's flexion scales a channel's high gamma. A grid is always sampled at 1 kHz."""
    head = _Head((size[0], 1000.0), seconds, seed)
    names, knots_s = ("Thumb", "Index", "Middle", "Ring", "Little"), np.arange(0, seconds + 1, 0.8)
    flexion = [np.interp(head.times_s, knots_s, head.generator.random(knots_s.size)) for _ in names]
    head.samples_uv[: len(names)] += 15 * np.array(flexion) * np.sin(2 * np.pi * 85 * head.times_s)
    head.mark(1.0, "fingers/thumb")
    info = SignalInfo((*head.names, *names), head.rate_hz, names)
    samples_uv = np.vstack([head.samples_uv, flexion], dtype=np.float32)
    return Recording(info, samples_uv, head.times_s, tuple(head.markers), {"targets": list(names)})
