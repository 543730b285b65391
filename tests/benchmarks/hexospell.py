"""Hex-o-Spell with the simulated subject: with and without a language model, and at chance."""

from pathlib import Path
from tempfile import TemporaryDirectory

from app.session.settings import Settings
from hardware.sources.simulator.subject import Subject
from tests.app.session.hexospell_rig import calibrated, copied
from tests.benchmarks.figure import Figure

GOAL = "SOME WATER"
CAP = {"channels": ("FC3", "FCz", "C5", "C3", "C1", "Cz", "CP3", "CPz"), "rate_hz": 128.0}


def measure() -> list[Figure]:
    subject, silent = Subject(**CAP), Subject(strength=0.0, **CAP)
    with TemporaryDirectory() as name:
        folder = Path(name)
        model = calibrated(folder, subject)
        aided, plain = (
            copied(folder, subject, model, GOAL, Settings().changed("writing.language", own))[0]
            for own in ("en", "none")
        )
        chance = copied(folder, silent, calibrated(folder, silent), "HELLO")[0]
    rates = [own.state.correct_per_minute for own in (aided, plain)]
    return [
        Figure(
            "Hex-o-Spell, correct symbols a minute (simulated)",
            f"{rates[0]:.1f}",
            f"no language model: {rates[1]:.1f}",
            "the text is written, and sooner",
            aided.copied and rates[0] > rates[1],
        ),
        Figure(
            "Hex-o-Spell without a response, right selections (simulated)",
            f"{chance.state.right} of {chance.state.selections}",
            f"with a response: {aided.state.right} of {aided.state.selections}",
            "the word is not written",
            not chance.copied,
        ),
    ]
