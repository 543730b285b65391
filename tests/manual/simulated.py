"""Short recordings of the simulated subject at each task, made without a session or a screen."""

from functools import cache
from itertools import groupby

import numpy as np

from hardware.clock import VirtualClock
from hardware.sources.simulator.caps import wearing
from hardware.sources.simulator.subject import REAR_CHANNELS, Subject
from processing.markers import CLASSIC_MATRIX, Marker, flash_text, in_time_order
from processing.recording import Recording

WORDS = ("BRAIN", "HELLO", "WATER", "SLEEP")
"""What each take of the speller copies."""
_LEAD_S, _TAIL_S = 4.0, 3.0


@cache
def recording(task, take):
    """The same person in each take, with other noise and another order."""
    script, cap = _TASKS[task]
    shown = in_time_order(script(np.random.default_rng(take), take))
    start_s = take * (_LEAD_S + shown[-1].time_s + _TAIL_S)  # Takes share no stretch of noise.
    markers = tuple(own.shifted(start_s + _LEAD_S) for own in shown)
    clock = VirtualClock()
    channels = {"channels": REAR_CHANNELS} if task == "flicker" else {}
    source = wearing(cap, Subject(strength=2.0, **channels), clock)
    info = source.open()
    chunks = []
    for second, due in groupby(markers, lambda marker: int(marker.time_s)):
        clock.advance(max(0.0, second - clock()))
        chunks.append(source.read(0))
        source.see(list(due))
    clock.advance(_TAIL_S)
    chunks.append(source.read(0))
    times_s = np.concatenate([chunk.times_s for chunk in chunks])
    kept = times_s >= start_s
    samples_uv = np.hstack([chunk.samples_uv for chunk in chunks])
    return Recording(info, samples_uv[:, kept], times_s[kept], markers, {"simulated": True})


def _selections(rng, cues, groups, opening, interval_s, repetitions):
    time_s = 0.0
    for cue in cues:
        yield from (Marker(time_s, text) for text in ("select/start", *opening, f"cue/{cue}"))
        time_s += 1.0
        for _ in range(repetitions):
            for group in rng.permutation(len(groups)):
                yield Marker(time_s, flash_text(groups[group]))
                time_s += interval_s
        yield Marker(time_s + 0.8, "select/end")
        time_s += 1.0


def _speller(rng, take):
    groups = [*CLASSIC_MATRIX, *zip(*CLASSIC_MATRIX, strict=True)]
    return _selections(rng, WORDS[take % len(WORDS)], groups, (), 0.175, 5)


def _sounds(rng, take):
    names = ["1", "2", "3", "4"]
    opening = [f"sound/count {' '.join(names)}"]
    return _selections(rng, rng.choice(names, 6), [[own] for own in names], opening, 0.3, 8)


def _trials(kind, classes, each, duration_s, rest_s):
    def script(rng, take):
        for number, name in enumerate(rng.permutation(classes * each)):
            time_s = number * (duration_s + rest_s)
            yield Marker(time_s, "trial/start")
            yield Marker(time_s, f"{kind}/{name}", duration_s)
            yield Marker(time_s + duration_s, "trial/end")

    return script


def _flicker(rng, take):
    yield Marker(0.0, "flicker/on 13 17 21")
    yield Marker(0.0, "flicker/time 0.0")
    yield from _trials("ssvep", ["13", "17", "21", "rest"], 4, 4.0, 1.0)(rng, take)


def _cursor(rng, take):
    for ball, target in enumerate(rng.permutation([1, 2] * 7)):
        time_s = 6.0 * ball
        yield Marker(time_s, "cursor/ready targets=2")
        yield Marker(time_s, f"cue/{target}")
        yield Marker(time_s + 1.5, f"cursor/launch ball={ball + 1} targets=2 seconds=3")
        yield Marker(time_s + 4.5, "cursor/edge")


def _results(rng, take):
    for number, verdict in enumerate(rng.permutation(["error"] * 20 + ["correct"] * 60)):
        yield Marker(1.5 * number, f"feedback/{verdict}")


_FINGERS = ["thumb", "index", "middle", "ring", "little"]
_TASKS = {
    "speller": (_speller, "usual"),
    "sounds": (_sounds, "usual"),
    "flicker": (_flicker, "usual"),
    "imagery": (_trials("imagery", ["left", "right"], 6, 4.0, 2.0), "motor"),
    "movement": (_trials("imagery", ["slow", "fast"], 15, 3.0, 2.0), "usual"),
    "cursor": (_cursor, "motor"),
    "results": (_results, "usual"),
    "fingers": (_trials("fingers", _FINGERS, 2, 2.0, 1.0), "ecog"),
}
