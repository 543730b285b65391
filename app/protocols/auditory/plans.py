"""What to offer next: a sound to count, a question, or a step of spelling."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from app.errors import SessionError
from app.protocols.auditory.settings import MOST_SOUNDS
from assets.translations import tr
from processing.auditory.rounds import (
    ANSWER,
    BACK,
    COUNT,
    ERASE,
    GROUP,
    GROUPS,
    NO,
    SYMBOL,
    YES,
    Round,
    spelled,
)
from processing.markers import SPACE

_SPARE_STEPS = 4


@dataclass(frozen=True)
class Listed:
    """These rounds, in turn."""

    rounds: tuple[Round, ...]

    @property
    def total(self) -> int:
        return len(self.rounds)

    def after(self, past: Sequence[Round]) -> Round | None:
        return self.rounds[len(past)] if len(past) < self.total else None


@dataclass(frozen=True)
class TwoSteps:
    """A group, then one of its symbols or the way back. With no `goal` it never ends.

    A goal is copied, mistakes mended, in at most about twice the steps that it needs.
    """

    goal: str = ""
    total = 0

    def after(self, past: Sequence[Round]) -> Round | None:
        text = spelled(past)
        if self.goal and (text == self.goal or len(past) >= 4 * len(self.goal) + _SPARE_STEPS):
            return None
        wanted = None
        if self.goal:
            wanted = self.goal[len(text)] if self.goal.startswith(text) else ERASE
            wanted = wanted.replace(" ", SPACE)
        last = next((own for own in reversed(past) if own.result), None)
        if last and last.stage == GROUP:
            names = (*str(last.result), BACK)
            return Round(SYMBOL, names, cue=wanted if wanted in (None, *names) else BACK)
        return Round(GROUP, GROUPS, cue=wanted and next(own for own in GROUPS if wanted in own))


Plan = Listed | TwoSteps


def counting(sounds: int, rounds: int, rng: np.random.Generator) -> Listed:
    """Every sound is cued once before any is cued again."""
    names = tuple(str(number + 1) for number in range(sounds))
    cues = [names[at] for _ in range(0, rounds, sounds) for at in rng.permutation(sounds)]
    return Listed(tuple(Round(COUNT, names, cue=cue) for cue in cues[:rounds]))


def known_questions(rng: np.random.Generator) -> Listed:
    """Ten that anybody can answer, half of them with yes."""
    known = (
        (tr("Is snow cold?"), YES),
        (tr("Do birds have wings?"), YES),
        (tr("Is a week longer than a day?"), YES),
        (tr("Do fish live in water?"), YES),
        (tr("Is sugar sweet?"), YES),
        (tr("Is fire cold?"), NO),
        (tr("Do dogs have wings?"), NO),
        (tr("Is a minute longer than an hour?"), NO),
        (tr("Do horses live in water?"), NO),
        (tr("Is a mouse bigger than a cow?"), NO),
    )
    shuffled = (known[at] for at in rng.permutation(len(known)))
    return Listed(tuple(Round(ANSWER, (YES, NO), *own) for own in shuffled))


def questions(lines: Iterable[str]) -> Listed:
    """To be answered by yes or no. With none, the clinician asks one aloud."""
    asked = [" ".join(line.split()) for line in lines if line.strip()]
    return Listed(tuple(Round(ANSWER, (YES, NO), own) for own in asked or [""]))


def menu(question: str, items: Iterable[str]) -> Listed:
    names = tuple(SPACE.join(item.split()) for item in items if item.strip())
    if not 2 <= len(names) <= MOST_SOUNDS or len({*map(str.casefold, names)}) < len(names):
        raise SessionError(
            tr("A menu needs 2 to {most} different items, one on each line.", most=MOST_SOUNDS)
        )
    return Listed((Round(ANSWER, names, " ".join(question.split())),))


def spelling(goal: str = "") -> TwoSteps:
    """Accents are dropped from the goal."""
    letters = unicodedata.normalize("NFKD", " ".join(goal.upper().replace(SPACE, " ").split()))
    plain = "".join(own for own in letters if not unicodedata.combining(own))
    if missing := set(plain) - set("".join(GROUPS).replace(ERASE, " ")):
        raise SessionError(
            tr(
                "Spelling by ear has only letters, space, full stop and question mark. "
                "Take out {symbols}.",
                symbols=" ".join(sorted(missing)),
            )
        )
    return TwoSteps(plain)
