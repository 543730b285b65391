"""Free writing: the text is saved as it grows, spoken when asked, and learned from."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Generic, TypeVar

import numpy as np

from app.notice import Notice
from app.protocols.composing import Composing, Drafting, Predictor
from app.protocols.writing import Writing
from app.session import speller
from app.session.feedback import reprieve, speller_detector, watched
from app.session.home import unused_path, write_atomically
from app.session.profiles import Profile
from app.session.run import Run, Task
from app.session.visit import Visit
from assets.translations import language, tr
from hardware.sources.simulator.source import SimulatedSource
from processing.language.composer import wanted_key
from processing.language.layout import Layout, load_layout
from processing.language.lexicon import Lexicon
from processing.language.symbols import SPEAK
from processing.markers import SPACE
from processing.p300.decisions import Stopping
from processing.p300.decoder import SpellerDecoder
from stimuli.matrix.scene import MatrixScene
from stimuli.speech import Spoken, Voice

NO_LANGUAGE = "none"
_LEXICON_FILE = "words.json"
Writer = TypeVar("Writer", bound=Drafting)


def load_lexicon(profile: Profile | None) -> Lexicon:
    if profile and profile.path(_LEXICON_FILE).exists():
        return Lexicon.from_file(profile.path(_LEXICON_FILE))
    return Lexicon()


def forget_words(profile: Profile) -> None:
    profile.path(_LEXICON_FILE).unlink(missing_ok=True)


def written_language(visit: Visit) -> str:
    chosen = visit.settings.writing.language
    return language() if chosen in ("", NO_LANGUAGE) else chosen


def predictor_for(visit: Visit, layout: Layout) -> Predictor:
    chosen = visit.settings.writing
    modelled = None if chosen.language == NO_LANGUAGE else written_language(visit)
    return Predictor(layout, modelled, load_lexicon(visit.profile), chosen.transformer)


class Conversation(Generic[Writer]):
    """Carries out what the writer asks for, off the thread that runs the stimuli."""

    def __init__(self, visit: Visit, protocol: Writer) -> None:
        self.protocol = protocol
        self.text_path: Path = unused_path(visit.folder, "text", ".txt")
        self.speech: list[Future[Spoken]] = []
        self._visit = visit
        self._voice = Voice(
            written_language(visit), visit.settings.writing.voice, folder=visit.folder
        )
        self._mouth = ThreadPoolExecutor(1, "speech")
        self._bell = ThreadPoolExecutor(1, "alarm")  # A call for help never waits for speech.
        self._reported = 0
        self._text = protocol.draft.text
        self._lexicon = protocol.predictor.lexicon
        start = Writing(goal=_symbols(protocol.goal), symbols=_symbols(self._text))
        self._bookmark = speller.Bookmark(visit, start)

    def keep(self) -> None:
        visit, protocol = self._visit, self.protocol
        for action in protocol.actions[len(self.speech) :]:
            if action.kind == "help":
                visit.notice = Notice("problem", tr("The writer is calling for help."))
                self.speech.append(self._bell.submit(self._voice.alarm))
            else:
                self.speech.append(self._mouth.submit(self._voice.say, action.text))
        while self._reported < len(self.speech) and self.speech[self._reported].done():
            problem = self.speech[self._reported].result().problem
            self._reported += 1
            if problem and not visit.notice:
                visit.notice = Notice("warning", problem)
        if protocol.draft.text != self._text:
            self._text = protocol.draft.text
            write_atomically(self.text_path, self._text.encode())
            self._bookmark.keep(_symbols(self._text), protocol.copied)
        if visit.profile and protocol.predictor.lexicon is not self._lexicon:
            self._lexicon = protocol.predictor.lexicon
            write_atomically(visit.profile.path(_LEXICON_FILE), self._lexicon.to_json().encode())

    def end(self) -> None:
        self.protocol.learn()
        self.keep()
        self._mouth.shutdown(wait=False)
        self._bell.shutdown(wait=False)


def _symbols(text: str) -> tuple[str, ...]:
    return tuple(text.replace(" ", SPACE))


def write(visit: Visit, rng: np.random.Generator, text: str = "") -> Conversation[Composing]:
    """Write on from `text`, with the layout, language and schedule of the settings."""
    chosen, timing = visit.settings.writing, visit.settings.speller
    predictor = predictor_for(visit, load_layout(chosen.layout, language=written_language(visit)))
    protocol = Composing(replace(timing, schedule=chosen.schedule), predictor, text, rng)
    stopping = Stopping(chosen.threshold, needs_attention=chosen.needs_attention)
    model = visit.model(speller.PARADIGM)
    detector = speller_detector(visit)
    protocol.reprieve = reprieve(detector)
    decoder = watched(
        partial(SpellerDecoder, model, stopping=stopping, adapt=chosen.adapt), detector
    )
    about = speller.about(visit) | {
        "stopping": asdict(stopping),
        "layout": Path(chosen.layout).name,
        "adapt": chosen.adapt,
        "text": text,
    }
    conversation = Conversation(visit, protocol)
    scene = partial(MatrixScene, visit.settings.matrix)

    def end(run: Run) -> None:
        conversation.end()
        speller.adopt(visit, protocol)

    visit.start(Task("free", protocol, scene, decoder, about, keep=conversation.keep), end)
    return conversation


def play_writer(
    simulator: SimulatedSource, protocol: Composing, sentence: str, slip_at: int | None = None
) -> None:
    """Have the simulated subject read the screen, write a sentence, and ask for it to be spoken.

    At selection number `slip_at` it looks at a wrong letter, as people do.
    """
    goal, looks, asked = f"{protocol.draft.text}{sentence}", [], len(protocol.actions)

    def choose() -> str | None:
        draft, keys = protocol.shown.draft, protocol.shown.keyboard
        wanted = wanted_key(goal, draft, keys)
        looks.append(wanted)
        if len(looks) == slip_at:
            return "K" if wanted == "B" else "B"
        return wanted or (None if len(protocol.actions) > asked else SPEAK)

    simulator.intend_by(choose)
