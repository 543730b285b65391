"""What each selection by ear offered, and what came of it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from assets.translations import tr
from processing.markers import SELECT_ABORT, SELECT_START, SPACE, Marker
from processing.p300.selection import in_selection_order

COUNT, ANSWER, GROUP, SYMBOL = STAGES = ("count", "answer", "group", "symbol")
"""Calibration, a question, and the two steps of spelling."""
NEUTRAL = "sound/neutral"
YES, NO = "yes", "no"
BACK, ERASE = "back", "<"
GROUPS = ("ABCDE", "FGHIJ", "KLMNO", "PQRST", "UVWXY", f"Z{SPACE}{ERASE}.?")


@dataclass(frozen=True)
class Round:
    """`names` are the sounds' names, from left to right. `cue` is the right one, if it is known."""

    stage: str
    names: tuple[str, ...]
    question: str = ""
    cue: str | None = None
    result: str | None = None
    started_s: float = 0.0

    @property
    def opening(self) -> tuple[str, ...]:
        """The markers with which its selection starts."""
        return (
            SELECT_START,
            f"sound/{self.stage} {' '.join(self.names)}",
            *([f"question/{self.question}"] if self.question else []),
            *([f"cue/{self.cue}"] if self.cue else []),
        )

    def meaning(self, name: str | None) -> str:
        """A sound's name, as it is shown and spoken."""
        if name is None:
            return tr("No answer")
        if self.stage == GROUP:
            if name == GROUPS[-1]:
                return tr("Z, space, erase")
            return tr("{first} to {last}", first=name[0], last=name[-1])
        words = {YES: tr("Yes"), NO: tr("No")}
        if self.stage == SYMBOL:
            words = {BACK: tr("Go back"), ERASE: tr("Erase"), SPACE: tr("Space")}
            words |= {".": tr("Full stop"), "?": tr("Question mark")}
        return words.get(name, name.replace(SPACE, " "))


def rounds_of(markers: Iterable[Marker]) -> list[Round]:
    """The selections by ear that were not interrupted."""
    rounds: list[Round | None] = [None]
    for marker in in_selection_order(markers):
        own = rounds[-1]
        if marker.text == SELECT_START:
            rounds.append(Round("", (), started_s=marker.time_s))
        elif own is None:
            continue
        elif marker.text == SELECT_ABORT:
            rounds[-1] = None
        elif marker.kind == "sound" and len(marker.symbols) > 2 and marker.symbols[0] in STAGES:
            rounds[-1] = replace(own, stage=marker.symbols[0], names=marker.symbols[1:])
        elif marker.kind == "question":
            rounds[-1] = replace(own, question=marker.value)
        elif marker.kind == "cue":
            rounds[-1] = replace(own, cue=marker.value)
        elif marker.kind == "result":
            rounds[-1] = replace(own, result=marker.value)
    return [own for own in rounds if own and own.names]


def spelled(rounds: Iterable[Round]) -> str:
    text = ""
    for own in rounds:
        if own.stage == SYMBOL and own.result and own.result != BACK:
            text = text[:-1] if own.result == ERASE else text + own.result.replace(SPACE, " ")
    return text


def score(rounds: Iterable[Round]) -> tuple[int, int]:
    """How many were right, of those whose answer is known. No answer counts as wrong."""
    known = [own for own in rounds if own.cue]
    return sum(own.result == own.cue for own in known), len(known)
