"""The cursor's hit rate with the simulated subject and on real imagery."""

from contextlib import closing
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from hardware.formats.reading import read_recording
from hardware.sources.simulator.motor import SENSORIMOTOR_CHANNELS
from processing.cursor import offline
from processing.cursor.flights import Score
from processing.cursor.stored import uncalibrated_model
from processing.cursor.words import beats_chance
from processing.markers import Marker
from processing.paradigms import Options
from tests.app.session.cursor_rig import played
from tests.app.session.virtual import connect
from tests.benchmarks.figure import Figure
from tests.real_data import DATA


@cache
def game(seed, strength, targets):
    """The balls of one game with the default settings, and its recording."""
    with TemporaryDirectory() as folder:
        visit = Visit(virtual_rig(VirtualClock()), Path(folder), Settings())
        with closing(visit):
            connect(visit, strength=strength, seed=seed, channels=SENSORIMOTOR_CHANNELS)
            return played(visit, seed, targets=targets).landed, read_recording(visit.recordings[0])


def hit_rate(seeds, strength, targets):
    """Over all games, then in the worst."""
    games = [game(seed, strength, targets)[0] for seed in range(seeds)]
    pooled = Score.of([flight for own in games for flight in own])
    return pooled, min(Score.of(own).hit_rate for own in games)


def as_flights(recording):
    """Rest asks for the top target, and either fist for the bottom one."""
    markers = []
    for ball, own in enumerate((m for m in recording.markers if m.text in ("T0", "T1", "T2")), 1):
        texts = f"cue/{1 + (own.text != 'T0')}", f"cursor/launch ball={ball} targets=2 seconds=3.5"
        markers += [Marker(own.time_s + 0.5, text) for text in texts]
    return replace(recording, markers=tuple(markers))


def on_real_imagery():
    """Each person is screened on their first run, and scored on the other two."""
    paths, rates = sorted((DATA / "imagery-physionet").rglob("*.edf")), []
    for start in range(0, len(paths), 3):
        first, *later = [as_flights(read_recording(path)) for path in paths[start : start + 3]]
        models = offline.calibrate([first], Options()), uncalibrated_model(first.info)
        rates.append([offline.evaluate(later, own, Options()).data["hit_rate"] for own in models])
    if not rates:
        return []
    screened, fixed = (
        f"{sum(own) / len(own):.0%} ({min(own):.0%} to {max(own):.0%})"
        for own in zip(*rates, strict=True)
    )
    return [Figure("Cursor, PhysioNet imagery without feedback", screened, f"unscreened {fixed}")]


def told(score):
    return f"{score.hit_rate:.0%} ({score.hits} of {score.trials})"


def measure() -> list[Figure]:
    (two, worst), (none, _), (four, _) = hit_rate(3, 1, 2), hit_rate(3, 0, 2), hit_rate(2, 1, 4)
    return [
        Figure(
            "Cursor, 2 targets hit (simulated)",
            f"{told(two)}, worst game {worst:.0%}",
            "chance 50%",
            "≥ 80% in every game",
            worst >= 0.8,
        ),
        Figure(
            "Cursor, no response (simulated)",
            told(none),
            "chance 50%",
            "not above chance",
            not beats_chance(none),
        ),
        Figure("Cursor, 4 targets hit (simulated)", told(four), "chance 25%"),
        *on_real_imagery(),
    ]
