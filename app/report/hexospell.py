"""Hex-o-Spell's part of the report."""

from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.ticker import MaxNLocator

from app.protocols.hexospell.state import COPY, FREE, GO, HALT
from app.report.p300 import MOST_QUOTED
from app.report.sections import BLUE, ORANGE, Picture, duration_text, new_figure
from assets.translations import tr
from processing.hexospell.arrangement import GO_BACK
from processing.language.symbols import BACK
from processing.markers import SPACE, Marker
from processing.recording import Recording
from stimuli.hexospell.commands import BOARD, CHOSEN, TEXT

_MOST_NAMED = 60


@dataclass(frozen=True)
class HexLog:
    """`texts` pairs each state of the text with the seconds of writing before it."""

    goal: str
    texts: Sequence[tuple[float, str]]
    choices: Sequence[str]
    elapsed_s: float

    @classmethod
    def of(cls, markers: Sequence[Marker]) -> "HexLog | None":
        """Time counts from the first hexagons, and leaves out the operator's pauses."""
        goal, choices, elapsed_s, since_s = "", [], 0.0, None
        texts: list[tuple[float, str]] = []
        for marker in (own for own in markers if own.kind == "hex"):
            name, _, rest = marker.text.partition(" ")
            if since_s is not None:
                elapsed_s += marker.time_s - since_s
            running = name in (BOARD, GO) or (since_s is not None and name != HALT)
            since_s = marker.time_s if running else None
            if name in (COPY, FREE):
                goal = rest.replace(SPACE, " ")
            elif name == CHOSEN:
                choices.append(rest)
            elif name == TEXT and not (texts and texts[-1][1] == rest.replace(SPACE, " ")):
                texts.append((elapsed_s, rest.replace(SPACE, " ")))
        return cls(goal, texts, choices, elapsed_s) if texts else None

    @property
    def text(self) -> str:
        return self.texts[-1][1]

    def progress(self, text: str) -> int:
        """Characters gained since the start; in copying, those before the first mistake."""
        return self._counted(text) - self._counted(self.texts[0][1])

    def _counted(self, text: str) -> int:
        if not self.goal:
            return len(text)
        return max(end for end in range(len(text) + 1) if self.goal.startswith(text[:end]))


def recording_outcome(number: int, recording: Recording) -> str:
    log = HexLog.of(recording.markers)
    if not log:
        return ""
    text = log.text if len(log.text) <= MOST_QUOTED else "…" + log.text[-MOST_QUOTED:]
    told = {"number": number, "text": text, "time": duration_text(log.elapsed_s)}
    if log.goal:
        return tr(
            "Hex-o-Spell (recording {number}): asked for “{goal}”, the subject wrote “{text}” "
            "in {time}.",
            goal=log.goal[:MOST_QUOTED],
            **told,
        )
    return tr("Hex-o-Spell (recording {number}): the subject wrote “{text}” in {time}.", **told)


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    log = HexLog.of(recording.markers)
    if not log:
        return ()
    rate = 60 * max(log.progress(log.text), 0) / log.elapsed_s if log.elapsed_s else 0.0
    facts = (
        (tr("Cued"), log.goal),
        (tr("Written"), log.text),
        (tr("Time of writing"), duration_text(log.elapsed_s)),
        (tr("Characters a minute"), f"{rate:.1f}"),
        (tr("Hexagons chosen"), str(len(log.choices))),
        (tr("Groups left again"), str(log.choices.count(GO_BACK))),
        (tr("Deletions"), str(log.choices.count(BACK))),
    )
    return tuple((label, value) for label, value in facts if value)


def recording_pictures(recording: Recording) -> tuple[Picture, ...]:
    log = HexLog.of(recording.markers)
    if not log or len(log.texts) < 2:
        return ()
    times_s = [time_s for time_s, _ in log.texts]
    lengths = [len(text) - len(log.texts[0][1]) for _, text in log.texts]
    figure = new_figure(2.4)
    axes = figure.subplots()
    axes.step([*times_s, log.elapsed_s], [*lengths, lengths[-1]], where="post", color=BLUE)
    for step in range(1, len(lengths) if len(lengths) <= _MOST_NAMED else 0):
        deleted = lengths[step] < lengths[step - 1]
        axes.annotate(
            "×" if deleted else log.texts[step][1][-1:].replace(" ", SPACE),
            (times_s[step], max(lengths[step - 1 : step + 1])),
            (0, 3),
            textcoords="offset points",
            ha="center",
            color=ORANGE if deleted else BLUE,
        )
    axes.margins(y=0.15)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel=tr("Time (s)"), ylabel=tr("Characters"))
    caption = tr("How the text grew. A long flat stretch is a hard symbol, and × is a deletion.")
    return (Picture.of(figure, caption),)
