"""Selection by ear in words, the same in the console and in the report."""

from collections.abc import Sequence

from app.notice import Notice
from app.report.verdicts import GOOD_CHOICES, USABLE_CHOICES, graded
from assets.translations import tr
from processing.auditory.rounds import ANSWER, Round, score, spelled
from processing.model_file import Model


def verdict(model: Model) -> Notice:
    scores = model.scores
    if not scores["better_than_chance"]:
        return Notice("problem", tr("Not usable: calibration found no response to the sounds."))
    level, grade, accuracy = graded(scores["expected_accuracy"], GOOD_CHOICES, USABLE_CHOICES)
    words = tr(
        "{grade}: expect about {accuracy:.0%} of choices among {count} sounds to be right.",
        grade=grade,
        accuracy=accuracy,
        count=scores["symbols"],
    )
    return Notice(level, words)


def outcome(rounds: Sequence[Round]) -> str:
    """What was answered or written, and how much of it was right if that is known."""
    sentences = []
    if asked := [own for own in rounds if own.stage == ANSWER]:
        answered = sum(own.result is not None for own in asked)
        sentences.append(
            tr("Questions answered: {answered} of {asked}.", answered=answered, asked=len(asked))
        )
    if text := spelled(rounds):
        sentences.append(tr("The subject wrote “{written}”.", written=text))
    right, known = score(rounds)
    if known:
        sentences.append(tr("Choices right: {right} of {known}.", right=right, known=known))
    return " ".join(sentences)


def result_text(own: Round) -> str:
    """With a sign, if it is known to be right or wrong."""
    sign = "" if own.cue is None else "✓  " if own.result == own.cue else "✕  "
    return sign + own.meaning(own.result)
