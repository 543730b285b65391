"""Which way suits a person: their recent trials of each activity, in bits a minute."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from statistics import fmean

from app.activities import ACTIVITIES
from app.session.history import Entry
from assets.translations import tr

RECENT_TRIALS = 3
LEAST_USEFUL = 1.0
"""Bits a minute. Luck alone gives a short trial about this much at times."""
_CLEAR_LEAD = 1.25


@dataclass(frozen=True)
class Standing:
    """The means of an activity's last few trials. `estimated` ones come from a calibration."""

    activity: str
    bits_per_minute: float
    accuracy: float | None
    trials: int
    last: datetime
    estimated: bool
    simulated: bool

    @property
    def title(self) -> str:
        return ACTIVITIES[self.activity].title()

    @property
    def words(self) -> str:
        parts = [tr("{rate:.1f} bits a minute", rate=self.bits_per_minute)]
        if self.accuracy is not None:
            parts.append(tr("{share:.0%} right", share=self.accuracy))
        parts += [tr("estimated")] * self.estimated + [tr("simulated")] * self.simulated
        return ", ".join(parts)


def standings(history: Sequence[Entry]) -> list[Standing]:
    """The best first. Practice with the simulated subject counts only until a real trial."""
    rated = [entry for entry in history if "bits_per_minute" in entry.figures]
    rated = [entry for entry in rated if not entry.simulated] or rated
    found = []
    for key in ACTIVITIES:
        recent = [entry for entry in rated if entry.activity == key][-RECENT_TRIALS:]
        if recent:
            accuracies = [own.figures["accuracy"] for own in recent if "accuracy" in own.figures]
            found.append(
                Standing(
                    key,
                    fmean(own.figures["bits_per_minute"] for own in recent),
                    fmean(accuracies) if accuracies else None,
                    len(recent),
                    recent[-1].when,
                    any(own.task == "calibration" for own in recent),
                    recent[-1].simulated,
                )
            )
    return sorted(found, key=lambda standing: -standing.bits_per_minute)


def advice(ranked: Sequence[Standing]) -> str:
    if len(ranked) < 2:
        return tr("Run a short trial of two activities or more, and they are compared here.")
    best, second = ranked[:2]
    if best.bits_per_minute < LEAST_USEFUL:
        return tr("None of these has given control yet. Check the electrodes, or try another.")
    if best.bits_per_minute < _CLEAR_LEAD * second.bits_per_minute:
        return tr(
            "{first} and {second} are close. Let the person choose, or try both again.",
            first=best.title,
            second=second.title,
        )
    return tr("{first} suits this person best so far.", first=best.title)
