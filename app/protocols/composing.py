"""Writing with a layout: suggestions, backspace, pages, speech and sleep."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from app.protocols.protocol import Consult
from app.protocols.selections import SpellerSettings
from app.protocols.speller import Spelling
from app.protocols.writing import Writing
from assets.translations import tr
from processing.language.composer import Action, Draft, Keyboard, keyboard, press
from processing.language.draft import REMEMBERED_STEPS
from processing.language.layout import Layout
from processing.language.lexicon import Lexicon
from processing.language.model import load_language_model
from processing.language.symbols import HELP
from processing.p300.decisions import Selection

_PHRASES = 12
_GRACE_SHARE = 0.4  # Of the lead-in, which a slow language model may use up.
_LOADING_S = 60.0


@dataclass(frozen=True)
class WritingSettings:
    """`layout` is a name or a file. An empty `language` is the console's; `none` is no model."""

    layout: str = "writing"
    language: str = ""
    transformer: str = ""
    schedule: str = "adaptive"
    threshold: float = 0.9
    needs_attention: bool = True
    adapt: bool = True
    voice: str = "system"


@dataclass(frozen=True)
class Prediction:
    draft: Draft
    keyboard: Keyboard


@dataclass(frozen=True)
class Predictor:
    """Lays out the keys for a draft. It runs in the worker, during the pause."""

    layout: Layout
    language: str | None
    lexicon: Lexicon
    transformer: str = ""

    def __call__(self, draft: Draft) -> Prediction:
        model = None
        if self.language:
            model = load_language_model(self.language, self.lexicon, self.transformer)
        return Prediction(
            draft, keyboard(self.layout, draft, model, self.lexicon.phrases(_PHRASES))
        )


class Drafting:
    """The text of a protocol that writes by keys. `actions` are all that were asked for so far.

    `goal` is the text to copy, and is empty in free writing.
    """

    def __init__(self, predictor: Predictor, text: str, goal: str = "") -> None:
        self.predictor = predictor
        self.goal = goal
        self.draft = Draft(text=text)
        self.actions: tuple[Action, ...] = ()
        self._unlearned_from = len(text)

    @property
    def copied(self) -> bool:
        return bool(self.goal) and self.draft.text.rstrip() == self.goal

    def learn(self) -> None:
        """Take what was written freely since the last time into the writer's own words."""
        fresh, self._unlearned_from = self.draft.text[self._unlearned_from :], len(self.draft.text)
        if fresh.strip() and not self.goal:
            self.predictor = replace(self.predictor, lexicon=self.predictor.lexicon.learn(fresh))

    def _press(self, symbol: str, probability: float) -> None:
        self.draft, action = press(self.draft, symbol, probability)
        self._unlearned_from = min(self._unlearned_from, len(self.draft.text))
        if action:
            self.actions += (action,)
            if action.kind == "speak":
                self.learn()


class Composing(Spelling, Drafting):
    """`shown` is the draft with the keys on the screen.

    Where the language model has not answered in time, the flashes begin without it.
    """

    def __init__(
        self, settings: SpellerSettings, predictor: Predictor, text: str, rng: np.random.Generator
    ) -> None:
        Spelling.__init__(self, settings, Writing(symbols=tuple(text), carried=len(text)), rng)
        Drafting.__init__(self, predictor, text)
        self._drafts = deque([self.draft], maxlen=1 + REMEMBERED_STEPS)
        self._prediction: Prediction | None = None
        self._due_s: float | None = None
        self._grace_s = _LOADING_S
        self._lay_out(replace(predictor, language=None)(self.draft))

    def resume(self, now_s: float) -> None:
        super().resume(now_s)
        self._due_s = None
        self._consult()

    def concluded(self, output: object, now_s: float) -> None:
        if isinstance(output, Prediction):
            self._prediction = output
        else:
            super().concluded(output, now_s)

    def _begin(self, cue: str | None, now_s: float) -> None:
        self._due_s = now_s if self._due_s is None else self._due_s
        waited_s, prediction = now_s - self._due_s, self._prediction
        if not (prediction and prediction.draft == self.draft):
            if waited_s < self._grace_s:
                self._next_s = now_s
                return
            prediction = replace(self.predictor, language=None)(self.draft)
        self._due_s, self._grace_s = None, _GRACE_SHARE * self._lead_in_s
        self._lay_out(prediction)
        lead_in_s = self._lead_in_s - min(waited_s, self._grace_s)
        self._select(None, self._settings.repetitions, lead_in_s, now_s)

    def _take_prior(self) -> Mapping[str, float]:
        return super()._take_prior() or self.shown.keyboard.prior

    def _lay_out(self, prediction: Prediction) -> None:
        self.shown = prediction
        self.state = replace(
            self.state, rows=prediction.keyboard.rows, labels=prediction.keyboard.labels
        )

    def _write(self, selection: Selection, now_s: float) -> None:
        self._press(str(selection.symbol), selection.probability)
        self._drafts.append(self.draft)
        self._redraft()

    def _undo(self) -> bool:
        if len(self._drafts) == 1:
            return False
        self._drafts.pop()
        self.draft = self._drafts[-1]
        self._redraft()
        return True

    def _redraft(self) -> None:
        self.state = replace(self.state, symbols=tuple(self.draft.text), asleep=self.draft.asleep)
        self._consult()

    def _consult(self) -> None:
        self._outbox.append(Consult(partial(self.predictor, self.draft)))

    def _remark(self, selection: Selection) -> str:
        if self.draft.asleep:
            return tr("Asleep. Look at the wake key to go on.")
        if selection.symbol == HELP:
            return tr("Calling for help")
        return super()._remark(selection)
