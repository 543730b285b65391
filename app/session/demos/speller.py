"""Calibrates the speller, copies a word, then writes and speaks a sentence."""

import numpy as np

from app.protocols.writing import Writing, symbols_of
from app.session import speller
from app.session.demo import DemoOptions, Script, report
from app.session.visit import Visit
from app.session.writing import play_writer, write
from assets.translations import tr
from hardware.formats.reading import describe
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from processing.language.symbols import BACK, WORD

_LONGEST_CHARACTER_S = 20.0


def script(visit: Visit, options: DemoOptions) -> Script:
    symbols_of(options.text)
    symbols_of(options.sentence)
    rng = np.random.default_rng(options.seed)
    subject = Subject(strength=options.strength, seed=options.seed)
    # Nobody is there to undo a wrong letter, so wait until surer than usual.
    visit.settings = visit.settings.changed("speller.threshold", 0.999)
    visit.connect(lambda: SimulatedSource(subject, visit.rig.clock))
    yield "connect"
    speller.calibrate(visit, rng)
    yield "calibrate"
    speller.spell(visit, options.text, rng)
    yield "use"
    writing, copied = visit.state(Writing) or Writing(), str(visit.recordings[-1])
    stored = visit.models[speller.PARADIGM]
    conversation = yield from _converse(visit, options.sentence, rng)
    text, seconds, rate = "".join(writing.symbols), writing.elapsed_s, writing.correct_per_minute
    summary = tr(
        "The simulated subject wrote {text} in {seconds:.0f} s: "
        "{rate:.1f} correct symbols a minute (simulated).",
        text=text,
        seconds=seconds,
        rate=rate,
    )
    figures = {"text": text, "seconds": seconds, "symbols_per_minute": rate, "recording": copied}
    figures["summary"] = f"{summary}\n{conversation.pop('summary')}"
    return (yield from report(visit, stored)) | figures | conversation


def _converse(visit: Visit, sentence: str, rng: np.random.Generator) -> Script:
    """Free writing with suggestions, one staged slip to correct, and speech."""
    assert visit.simulator
    conversation, began_s = write(visit, rng), visit.rig.clock()
    protocol, limit_s = conversation.protocol, 60 + _LONGEST_CHARACTER_S * len(sentence)
    play_writer(visit.simulator, protocol, sentence, slip_at=3)
    yield "use", lambda: bool(conversation.speech) or visit.rig.clock() > began_s + limit_s
    spoken = conversation.speech[0].result() if conversation.speech else None
    keys = [own.value for own in describe(visit.recordings[-1]).markers if own.kind == "result"]
    found = {
        "sentence": protocol.draft.text.strip(),
        "sentence_seconds": protocol.state.elapsed_s,
        "suggestions": sum(key.startswith(WORD) for key in keys),
        "corrections": keys.count(BACK),
        "spoken_aloud": bool(spoken and spoken.aloud),
        "speech": str(spoken.path) if spoken and spoken.path else None,
        "writing": str(visit.recordings[-1]),
    }
    summary = tr(
        "It then wrote “{sentence}” in {sentence_seconds:.0f} s "
        "(suggestions: {suggestions}, corrections: {corrections}).",
        **found,
    )
    problem = spoken.problem if spoken else None
    return found | {"summary": "\n".join(filter(None, [summary, problem]))}
