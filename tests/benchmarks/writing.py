"""Writing speed, re-spelled with the held-out epochs of the 16 akimpech subjects."""

from collections import namedtuple
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from string import ascii_lowercase

import numpy as np

from processing.language.composer import Draft, keyboard
from processing.language.layout import load_layout
from processing.language.model import load_language_model
from processing.p300.decisions import Selection
from processing.p300.drawn import (
    FLASH_S,
    MOST_REPETITIONS,
    DrawnSpeller,
    Responses,
    seconds_of,
    without_context,
)
from processing.p300.respelling import WRITING, Writer
from processing.p300.subspace import SubspaceClassifier
from processing.p300.template import TemplateClassifier
from processing.p300.validation import fit_evidence, held_out_scores
from tests.benchmarks.figure import Figure
from tests.benchmarks.p300 import EPOCH_S, _letters
from tests.benchmarks.sentences import ENGLISH
from tests.real_data import DATA

TEXT = " ".join(ENGLISH)[:1050].rpartition(" ")[0]
PART = 120
"""Where settings are compared, each subject writes a different stretch of about this length."""
DEFAULT_EPOCH_S = 0.7
HEEDLESS = replace(WRITING, needs_attention=False)
_Predictor = namedtuple("_Predictor", "next_characters completions")


def measure() -> list[Figure]:
    subjects = [_subject(path) for path in sorted(DATA.glob("p300-akimpech/*.npz"))]
    return list(_figures(*zip(*subjects, strict=True)))


def _figures(ours, peers, crowded) -> Iterator[Figure]:
    model = load_language_model("en")
    # The subjects write the same words, so the model is asked the same questions.
    english = _Predictor(cache(model.next_characters), cache(model.completions))
    layout = load_layout("writing")
    writer = cache(lambda text, language: Writer(text, layout, language))

    def write(texts, language, schedule="adaptive", stopping=WRITING, people=ours):
        return [
            writer(text, language).respell(DrawnSpeller(own, schedule, stopping, _rng(seed)))
            for seed, (own, text) in enumerate(zip(people, texts, strict=True))
        ]

    yield from _against_subspace(write([TEXT] * len(ours), english), peers, writer(TEXT, None))
    yield from _features(write, _parts(len(ours)), english)
    runs = write(_parts(len(ours)), english, people=crowded)
    yield Figure("Re-spelled, only with targets 2 or 3 flashes after another", _summary(runs))
    codes = [_random_string(_rng(seed)) for seed in range(len(ours))]
    with_model, without = (_pooled(write(codes, language)) for language in (english, None))
    yield Figure(
        "Re-spelled random strings, time with the language model",
        f"{without / with_model:.2f} times ({with_model:.1f} characters a minute)",
        f"no language model: {without:.1f}",
        "at most 1.3 times",
        without / with_model <= 1.3,
    )
    yield _looking_away(ours, english, layout)


def _subject(path) -> tuple[Responses, ...]:
    """For `default`, `subspace`, and `default` with only the targets that closely follow another.

    Scorers and evidence know only the training letters.
    """
    with np.load(path) as file:
        (trials, epochs, labels), (_, unseen, answers) = (
            _letters(file, part) for part in ("train", "test")
        )

    def fit(chosen):
        return TemplateClassifier().fit(epochs[chosen], labels[chosen]).scorer_

    evidence = without_context(fit_evidence(held_out_scores(trials, epochs, fit), in_context=True))
    ours, peer = fit(slice(None))(unseen), SubspaceClassifier().fit(epochs, labels).scorer_(unseen)
    return (
        Responses(ours[answers], ours[~answers], evidence, DEFAULT_EPOCH_S),
        Responses(peer[answers], peer[~answers], evidence, EPOCH_S),
        Responses(ours[_crowded(answers)], ours[~answers], evidence, DEFAULT_EPOCH_S),
    )


def _crowded(answers) -> np.ndarray:
    """The targets that came as soon after another as adaptive flashes usually bring them."""
    targets = np.flatnonzero(answers)
    same_letter = np.diff(targets // (12 * MOST_REPETITIONS)) == 0
    return targets[1:][same_letter & np.isin(np.diff(targets), (2, 3))]


def _against_subspace(runs, peers, writer) -> Iterator[Figure]:
    speeds = np.array([run.characters_per_minute for run in runs])
    best = [_best_repetitions(own) for own in peers]
    theirs = np.array(
        [
            writer.respell(_summing(own, count, _rng(0))).characters_per_minute
            for own, count in zip(peers, best, strict=True)
        ]
    )
    median, gain = float(np.median(speeds)), float(np.median(speeds / theirs))
    yield Figure(
        f"Re-spelled, {len(TEXT)} characters, median subject",
        f"{median:.1f} characters a minute ({speeds.min():.1f} to {speeds.max():.1f})",
        f"subspace: {np.median(theirs):.1f}, at {min(best)} to {max(best)} repetitions",
        "at least 12",
        median >= 12,
    )
    yield Figure(
        "Re-spelled, median gain over subspace",
        f"{gain:.1f} times (least {min(speeds / theirs):.1f})",
        target="at least 2 times",
        met=gain >= 2,
    )


def _summing(responses, repetitions, rng):
    """The published speller: scores add up by row and column, and the best of each is taken."""

    def select(rows, prior, wanted):
        lit = np.array(
            [[wanted in line for line in own] for own in (rows, zip(*rows, strict=True))]
        )
        sums = np.empty(lit.shape)
        for chosen, scores in ((lit, responses.targets), (~lit, responses.others)):
            sums[chosen] = rng.choice(scores, (chosen.sum(), repetitions), replace=False).sum(1)
        row, column = sums.argmax(axis=1)
        flashes = lit.size * repetitions
        decided_s = (flashes - 1) * FLASH_S + responses.epoch_s
        return Selection(0.0, decided_s, rows[row][column], 1.0, flashes)

    return select


def _best_repetitions(responses) -> int:
    """A mistake takes a right selection to delete, so an accuracy of p gains 2p - 1 characters."""
    rows = np.arange(36).reshape(6, 6).tolist()

    def speed(repetitions):
        select = _summing(responses, repetitions, _rng(1))
        selections = [select(rows, None, 0) for _ in range(500)]
        return np.mean([2 * (own.symbol == 0) - 1 for own in selections]) / seconds_of(
            selections[0]
        )

    return max(range(1, MOST_REPETITIONS + 1), key=speed)


def _features(write, parts, english) -> Iterator[Figure]:
    """Each step keeps those before it, except that adaptive flashes replace the checkerboard."""
    unsuggesting = _Predictor(english.next_characters, lambda text, count: [])
    steps = {
        "default decoder, stopping when sure": (None, "rows"),
        "with the language model's prior": (unsuggesting, "rows"),
        "with word suggestions": (english, "rows"),
        "with the checkerboard": (english, "checkerboard"),
        "with adaptive flashes instead": (english, "adaptive"),
    }
    for name, (language, schedule) in steps.items():
        runs = write(parts, language, schedule, HEEDLESS)
        yield Figure(f"Re-spelled, {name}", _summary(runs))
    heedful = write(parts, english)
    cost = 1 - _pooled(heedful) / _pooled(runs)
    yield Figure("Re-spelled, with attention needed", _summary(heedful))
    yield Figure("Re-spelled, cost of attention", f"{cost:.1%}", "", "at most 10%", cost <= 0.1)


def _looking_away(ours, english, layout) -> Figure:
    """Ten minutes of each subject's non-target epochs, stopping anywhere in the text."""
    boards = [keyboard(layout, Draft(TEXT[:end].upper()), english) for end in range(100)]

    def false_selections(seed, stopping, minutes):
        speller = DrawnSpeller(ours[seed], "adaptive", stopping, rng := _rng(seed))
        count, seconds = 0, 0.0
        while seconds < 60 * minutes:
            keys = boards[rng.integers(len(boards))]
            selection = speller(keys.rows, keys.prior, None)
            count += selection.symbol is not None
            seconds += seconds_of(selection)
        return count

    counts = [false_selections(seed, WRITING, 10) for seed in range(len(ours))]
    heedless = [10 * false_selections(seed, HEEDLESS, 1) for seed in range(len(ours))]
    return Figure(
        "Re-spelled looking away, false selections in ten minutes",
        f"{np.mean(counts):.2f} (most for one subject: {max(counts)})",
        f"attention not needed: {np.mean(heedless):.0f}",
        "at most 1",
        bool(np.mean(counts) <= 1),
    )


def _parts(count) -> list[str]:
    starts = np.linspace(0, len(TEXT) - PART, count, dtype=int)
    return [" ".join(TEXT[start : start + PART].split(" ")[1:-1]) for start in starts]


def _random_string(rng) -> str:
    return " ".join("".join(rng.choice(list(ascii_lowercase), 6)) for _ in range(7))


def _pooled(runs) -> float:
    return 60 * sum(run.characters for run in runs) / sum(run.seconds for run in runs)


def _summary(runs) -> str:
    selections = sum(run.selections for run in runs)
    return (
        f"median {np.median([run.characters_per_minute for run in runs]):.1f} characters a minute, "
        f"{sum(run.flashes for run in runs) / selections:.1f} flashes a selection, "
        f"{sum(run.wrong_selections for run in runs) / selections:.1%} wrong"
    )


def _rng(seed) -> np.random.Generator:
    return np.random.default_rng(seed)
