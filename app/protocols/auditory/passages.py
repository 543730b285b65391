"""What the subject hears in a round: the prompt, the sounds in random order, and the result."""

from collections.abc import Iterator, Sequence

import numpy as np

from assets.translations import tr
from processing.auditory.rounds import COUNT, GROUP, NEUTRAL, SYMBOL, Round, spelled
from processing.markers import SELECT_END, SPACE, flash_text
from stimuli.auditory.commands import Mark, Part, Rest, Say, Tone

RAREST_IN = 4
"""A sound draws a P300 only if it is rare, so neutral sounds fill a repetition up to this many."""
PROMPT_END = "prompt/end"
_EXAMPLE_S, _BREATH_S, _READY_S = 0.5, 0.2, 1.0


def order(count: int, repetitions: int, rng: np.random.Generator) -> list[int | None]:
    """Each place once a repetition, and never twice running. None is the neutral sound."""
    pool: list[int | None] = [*range(count), *[None] * (RAREST_IN - count)]
    places: list[int | None] = []
    while len(places) < repetitions * len(pool):
        drawn = [pool[at] for at in rng.permutation(len(pool))]
        if drawn[0] is None or drawn[:1] != places[-1:]:
            places += drawn
    return places


def selection(
    offer: Round, repetitions: int, interval_s: float, rng: np.random.Generator
) -> Iterator[Part]:
    count = len(offer.names)
    if offer.stage == COUNT:
        yield from (Say(tr("Count this sound.")), Rest(_BREATH_S))
        yield from [Tone(offer.names.index(str(offer.cue)), count, _EXAMPLE_S)] * 3
    else:
        yield from (Say(offer.question), Rest(_EXAMPLE_S))
        for at, name in enumerate(offer.names):
            yield from (Say(_words(offer, name)), Rest(_BREATH_S), Tone(at, count, _EXAMPLE_S))
    yield from map(Mark, offer.opening)
    yield Rest(_READY_S)
    for place in order(count, repetitions, rng):
        yield Mark(NEUTRAL if place is None else flash_text([offer.names[place]]))
        yield Tone(place, count, interval_s)
    yield Mark(SELECT_END)


def announcement(text: str) -> tuple[Part, ...]:
    return Rest(_EXAMPLE_S), Say(text), Rest(_READY_S), Mark(PROMPT_END)


def result_words(past: Sequence[Round]) -> str:
    """The last round's result; and the text so far, when a word has ended."""
    last = past[-1]
    words = _words(last, last.result)
    if last.stage == SYMBOL and last.result in (SPACE, ".", "?"):
        return f"{words}. {spelled(past).lower()}"
    return words


def _words(offer: Round, name: str | None) -> str:
    """Without a comma, a voice takes the A of “A to E” for the article."""
    words = offer.meaning(name)
    return words.replace("A ", "A, ") if offer.stage == GROUP else words
