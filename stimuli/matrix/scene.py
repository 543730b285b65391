"""The speller's matrix as a state machine that counts frames."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from assets.translations import tr
from processing.markers import SELECT_END, SELECT_START, Marker, flash_text
from stimuli.errors import DisplayError
from stimuli.matrix.commands import HIGHLIGHTS, MatrixLook, More, Page, Select
from stimuli.matrix.samples import sample_pages
from stimuli.rehearsal import Rehearsed

if TYPE_CHECKING:
    from PyQt6.QtGui import QPainter

CUE_SHARE = 0.75
"""The cue goes before the lead-in ends, so that its offset does not blur the first response."""
_KEYS_A_FRAME = 2
"""A new page's flashes are drawn during the lead-in: all at once, they would make a frame late."""
Showing = tuple[Page, tuple[str, ...]]
"""The page as it stands, and the symbols that are lit."""


@dataclass(frozen=True)
class _Phase:
    """A stretch of frames that look the same."""

    frames: int
    markers: tuple[str, ...] = ()
    cue: str | None = None
    lit: tuple[str, ...] = ()


def _lead_in(select: Select, refresh_hz: float) -> Iterator[_Phase]:
    lead_in = max(1, round(select.lead_in_s * refresh_hz))
    cued = max(1, round(lead_in * CUE_SHARE))
    opening = (SELECT_START,) if select.cue is None else (SELECT_START, f"cue/{select.cue}")
    yield _Phase(cued, opening, select.cue)
    if lead_in > cued:
        yield _Phase(lead_in - cued)


def _flashes(more: More, select: Select, refresh_hz: float) -> Iterator[_Phase]:
    """Each flash with the dark gap after it, so that the next can follow whenever it is known."""
    interval = max(1, round(select.interval_s * refresh_hz))
    lit = min(interval, max(1, round(select.flash_s * refresh_hz)))
    for group in more.groups:
        yield _Phase(lit, (flash_text(group),), lit=group)
        if interval > lit:
            yield _Phase(interval - lit)


class MatrixScene(Rehearsed[Showing]):
    """Shows pages and runs selections on them.

    Every flash, and every dark gap between two, gets at least one frame of its own: dropped
    frames delay what follows and never skip it.
    """

    def __init__(self, look: MatrixLook) -> None:
        self._look = look
        self._refresh_hz = 0.0
        self._commands: deque[Page | Select | More] = deque()
        self._page = Page(rows=())
        self._lit: tuple[str, ...] = ()
        self._phases: deque[_Phase] = deque()
        self._open: Select | None = None
        self._next_phase_frame = 0
        self._onset_frame: int | None = None
        self._painted_keys: object = None
        self._unmade_flashes: Iterator[object] = iter(())

    def begin(self, refresh_hz: float) -> None:
        if self._look.highlight not in HIGHLIGHTS:
            raise DisplayError(
                tr(
                    "There is no highlight called {name}. Choose one of: {names}.",
                    name=self._look.highlight,
                    names=", ".join(HIGHLIGHTS),
                )
            )
        self._refresh_hz = refresh_hz

    def handle(self, command: object) -> None:
        if not isinstance(command, Page | Select | More):
            raise DisplayError(
                tr("The matrix does not know the command {name}.", name=type(command).__name__)
            )
        self._commands.append(command)

    def advance(self, frame: int) -> Sequence[Marker]:
        for _ in range(_KEYS_A_FRAME):
            next(self._unmade_flashes, None)
        if self._onset_frame is not None:
            # A jump just after an onset means that the flash came late: it keeps its length.
            self._next_phase_frame += frame - self._onset_frame - 1
            self._onset_frame = None
        texts: tuple[str, ...] = ()
        # What is marked has the frame to itself, so a result never ties with the next selection.
        while self._commands and not texts:
            texts = self._obey(self._commands.popleft(), frame)
        if frame >= self._next_phase_frame:
            self._lit = ()
            if self._phases:
                texts = self._enter_next_phase(frame)
        return [Marker(0.0, text) for text in texts]

    def appearance(self) -> Showing:
        return self._page, self._lit

    def stimulus_on(self) -> bool:
        return bool(self._lit)

    def _likely_looks(self) -> Iterator[Showing]:
        for page in sample_pages():
            yield from ((page, ()), (page, tuple(name for row in page.rows for name in row)))

    def _paint_look(self, painter: "QPainter", width: int, height: int, look: Showing) -> None:
        from stimuli.matrix.painting import flash_images, paint_matrix

        page, lit = look
        paint_matrix(painter, width, height, self._look, page, lit)
        if (keys := (width, height, page.rows, page.labels)) != self._painted_keys:
            self._painted_keys = keys
            self._unmade_flashes = flash_images(width, height, self._look, page)

    def _obey(self, command: Page | Select | More, frame: int) -> tuple[str, ...]:
        if isinstance(command, Page):
            self._page, self._lit, self._open = command, (), None
            self._phases.clear()
            return command.markers
        if isinstance(command, More):
            self._extend(command)
            return ()
        self._require_on_page((*command.groups, () if command.cue is None else (command.cue,)))
        self._phases, self._open = deque(_lead_in(command, self._refresh_hz)), command
        self._extend(More(command.groups, last=not command.open_ended))
        return self._enter_next_phase(frame)

    def _extend(self, more: More) -> None:
        if self._open is None:
            return
        self._require_on_page(more.groups)
        self._phases.extend(_flashes(more, self._open, self._refresh_hz))
        if more.last:
            if self._phases and not self._phases[-1].markers:
                self._phases.pop()  # No flash is left for this gap to separate.
            self._phases.append(_Phase(1, (SELECT_END,)))
            self._open = None

    def _enter_next_phase(self, frame: int) -> tuple[str, ...]:
        phase = self._phases.popleft()
        self._page = replace(self._page, cue=phase.cue, result=None)
        self._lit = phase.lit
        self._next_phase_frame = frame + phase.frames
        self._onset_frame = frame if phase.lit else None
        return phase.markers

    def _require_on_page(self, groups: tuple[tuple[str, ...], ...]) -> None:
        if absent := set().union(*groups).difference(*self._page.rows):
            raise DisplayError(
                tr(
                    "The matrix has no {symbols}. Use only symbols that are on it.",
                    symbols=", ".join(sorted(absent)),
                )
            )
