"""One selection by ear after another: in calibration, in use, and from a recording."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from app.protocols.auditory import passages
from app.protocols.auditory.plans import Plan, TwoSteps
from app.protocols.auditory.settings import AuditorySettings
from app.protocols.protocol import TaskProtocol
from assets.translations import tr
from processing.auditory.rounds import COUNT, Round, rounds_of, score, spelled
from processing.markers import SELECT_ABORT, SELECT_END, SELECT_START, Marker
from processing.metrics import bits_per_selection
from processing.p300.decisions import Belief, Selection
from stimuli.auditory.commands import UNDERRUN, Board, Hush, Play

SETTLE_S = 1.5
"""Lets the sound card play out what it holds, and its clock be read, before anything begins."""
_SHOWN_CHARACTERS = 40


@dataclass(frozen=True)
class Listened:
    """`total` is 0 if the number of rounds is not known. `elapsed_s` leaves out the pauses."""

    past: tuple[Round, ...] = ()
    offer: Round | None = None
    total: int = 0
    probabilities: Mapping[str, float] = field(default_factory=dict)
    elapsed_s: float = 0.0
    underruns: int = 0


class Listening(TaskProtocol):
    """A pause or a break in the sound abandons the round under way, which is then asked again."""

    def __init__(self, settings: AuditorySettings, plan: Plan, rng: np.random.Generator) -> None:
        super().__init__()
        self.state = Listened(total=plan.total)
        self._settings, self._plan, self._rng = settings, plan, rng
        self._next_s = math.inf
        self._asking = self._announcing = False
        self._started_s: float | None = None
        self._timed_s: float | None = None
        self._spent_s = 0.0

    def figures(self) -> dict[str, float]:
        past, minutes = self.state.past, self.state.elapsed_s / 60
        right, known = score(past)
        if not known or not minutes or past[0].stage == COUNT:
            return {}
        bits = bits_per_selection(right / known, len(past[0].names))
        figures = {"accuracy": right / known, "bits_per_minute": bits * known / minutes}
        if isinstance(self._plan, TwoSteps):
            pairs = zip(spelled(past), self._plan.goal, strict=False)
            figures["symbols_per_minute"] = sum(own == goal for own, goal in pairs) / minutes
        return figures

    def resume(self, now_s: float) -> None:
        self._outbox.append(Board(tr("Listen for the sound you want, and count it")))
        self._next_s = now_s + SETTLE_S

    def pause(self, now_s: float) -> None:
        self._abandon(now_s)
        if self._timed_s is not None:
            self._spent_s, self._timed_s = self._spent_s + now_s - self._timed_s, None
        self._outbox.append(Board(tr("Paused")))

    def tick(self, now_s: float) -> None:
        if now_s < self._next_s:
            return
        self._next_s = math.inf
        if offer := self._plan.after(self.state.past):
            self._ask(offer, now_s)
        else:
            self.finished = True

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text == SELECT_START:
            if self._asking:
                self._started_s = marker.time_s
            else:  # It was abandoned while on its way to the ear.
                self._outbox.append(Marker(max(now_s, marker.time_s), SELECT_ABORT))
        elif marker.text == SELECT_END and self._started_s is not None:
            if self.state.offer and self.state.offer.stage == COUNT:
                self._close(None, now_s)
                self._next_s = now_s + SETTLE_S
        elif marker.text == passages.PROMPT_END and self._announcing:
            self._announcing, self._next_s = False, now_s
        elif marker.text == UNDERRUN:
            self.state = replace(self.state, underruns=self.state.underruns + 1)
            self._abandon(marker.time_s)
            self._next_s = now_s + SETTLE_S

    def concluded(self, output: object, now_s: float) -> None:
        match output:
            case Belief(started_s, probabilities) if started_s == self._started_s:
                self.state = replace(self.state, probabilities=probabilities)
            case Selection(started_s, symbol=symbol) if started_s == self._started_s:
                done = self._close(symbol, now_s)
                if symbol:
                    self._outbox.append(Marker(now_s, f"result/{symbol}"))
                words = passages.result_words(self.state.past)
                self._outbox += [Hush(), Play(passages.announcement(words))]
                self._show(done, symbol, "" if symbol else words)
                self._announcing = True

    def _ask(self, offer: Round, now_s: float) -> None:
        settings, counting = self._settings, offer.stage == COUNT
        repetitions = settings.calibration_repetitions if counting else settings.repetitions
        parts = tuple(passages.selection(offer, repetitions, settings.interval_ms / 1e3, self._rng))
        if isinstance(self._plan, TwoSteps) and self._plan.goal and not self.state.past:
            goal = tr("Write: {text}", text=self._plan.goal.lower())
            parts = (*passages.announcement(goal), *parts)
        self._outbox.append(Play(parts))
        self.state = replace(self.state, offer=offer, probabilities={})
        self._asking = True
        if self._timed_s is None:
            self._timed_s = now_s
        if counting:
            self._show(offer, offer.cue, tr("Count this sound."))
        else:
            self._show(offer, None)

    def _close(self, result: str | None, now_s: float) -> Round:
        assert self.state.offer and self._started_s is not None and self._timed_s is not None
        done = replace(self.state.offer, result=result, started_s=self._started_s)
        elapsed_s = self._spent_s + now_s - self._timed_s
        self.state = replace(self.state, past=(*self.state.past, done), elapsed_s=elapsed_s)
        self._asking, self._started_s = False, None
        return done

    def _abandon(self, now_s: float) -> None:
        if self._started_s is not None:
            self._outbox.append(Marker(now_s, SELECT_ABORT))
        self._outbox.append(Hush())
        self._asking = self._announcing = False
        self._started_s, self._next_s = None, math.inf

    def _show(self, offer: Round, marked: str | None, heading: str = "") -> None:
        heading = heading or offer.question
        if not heading and isinstance(self._plan, TwoSteps):
            written = f"{spelled(self.state.past)[-_SHOWN_CHARACTERS:]}…"
            heading = f"{self._plan.goal}\n{written}".strip()
        place = offer.names.index(marked) if marked in offer.names else None
        self._outbox.append(Board(heading, tuple(map(offer.meaning, offer.names)), place))


class Following(TaskProtocol):
    """Notes what the decoder selects among sounds that come with the signal."""

    def __init__(self) -> None:
        super().__init__()
        self.state = Listened()
        self._opening: list[Marker] = []
        self._offers: dict[float, Round] = {}

    def seen(self, marker: Marker, now_s: float) -> None:
        if marker.text == SELECT_START:
            self._opening = [own for own in self._opening if own.time_s >= marker.time_s]
        elif marker.kind not in ("sound", "question", "cue"):
            return
        self._opening.append(marker)
        self._offers |= {own.started_s: own for own in rounds_of(self._opening)}

    def concluded(self, output: object, now_s: float) -> None:
        match output:
            case Belief(started_s, probabilities) if started_s in self._offers:
                offer = self._offers[started_s]
                self.state = replace(self.state, offer=offer, probabilities=probabilities)
            case Selection(started_s, decided_s, symbol) if started_s in self._offers:
                done = replace(self._offers[started_s], result=symbol)
                self.state = replace(self.state, past=(*self.state.past, done))
                if symbol:
                    self._outbox.append(Marker(decided_s, f"result/{symbol}"))
