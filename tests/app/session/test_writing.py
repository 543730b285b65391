"""Free writing with the simulated subject, faster than real time."""

import numpy as np
import pytest

from app.protocols.composing import Prediction
from app.protocols.writing import Writing
from app.session import profiles, speller, writing
from app.session.demo import run_until
from app.session.worker import Concluded
from hardware.formats.reading import describe
from processing.language.lexicon import Lexicon
from tests.app.session.virtual import connect, settle, wait


def rng():
    return np.random.default_rng(5)


@pytest.fixture
def writer(visit, speller_model):
    profile = profiles.create_profile("W")
    visit.welcome(profile, profile.folder, visit.settings)
    visit.open_model(speller_model, keep=True)
    connect(visit, strength=3.0, seed=7)
    return visit


def press(visit, conversation, *keys):
    """The subject looks at each key until it is selected, and then at nothing."""
    for key in keys:
        before = len(conversation.protocol._drafts)
        visit.simulator.intend_by(lambda key=key: key)
        run_until(visit, lambda count=before: len(conversation.protocol._drafts) > count, 300)
    visit.simulator.intend("")


def stop(visit):
    visit.stop()
    run_until(visit, lambda: not visit.busy, 60)


def test_a_name_is_written_saved_learned_and_can_be_forgotten(writer, evoke):
    conversation = writing.write(writer, rng())
    writing.play_writer(writer.simulator, conversation.protocol, "hello zbyx")
    run_until(writer, lambda: "ZB" in conversation.protocol.draft.text, 600)
    writer.poll()
    assert conversation.text_path.read_text(encoding="utf-8").lower() == "hello zb"
    run_until(writer, lambda: conversation.speech, 600)
    started_with = writer.models["p300"].path
    stop(writer)
    assert conversation.protocol.actions[0].text.lower().strip() == "hello zbyx"
    decoded = evoke("decode", writer.run.path, "--model", started_with, "--json").json
    assert decoded["text"] == conversation.protocol.draft.text

    again = writing.write(writer, rng(), "HELLO Z")
    wait(writer, 3)
    assert "word:zbyx" in again.protocol.shown.keyboard.prior
    stop(writer)
    writing.forget_words(writer.profile)
    assert writing.load_lexicon(writer.profile).to_json() == Lexicon().to_json()


def test_nothing_is_typed_while_the_writer_looks_away(writer):
    conversation = writing.write(writer, rng())
    wait(writer, 180)
    assert conversation.protocol.draft.text == ""


def test_the_writer_sleeps_and_wakes_alone_and_calls_for_help(writer):
    conversation = writing.write(writer, rng())
    press(writer, conversation, "<sleep>")
    assert writer.state(Writing).asleep
    writer.simulator.intend("A" * 50)
    wait(writer, 30)
    assert (conversation.protocol.draft.text, writer.state(Writing).asleep) == ("", True)
    writer.simulator.intend_by(lambda: "<wake>")
    run_until(writer, lambda: not writer.state(Writing).asleep, 120)
    press(writer, conversation, "<page:2>", "<help>")
    writer.poll()
    assert "calling for help" in writer.notice.text


def test_a_language_model_that_does_not_answer_holds_up_no_flash(writer, monkeypatch):
    conversation = writing.write(writer, rng())
    wait(writer, 3)
    receive = writer.session.worker.receive

    def all_but_predictions():
        return [
            reply
            for reply in receive()
            if not (isinstance(reply, Concluded) and isinstance(reply.outputs[0], Prediction))
        ]

    monkeypatch.setattr(writer.session.worker, "receive", all_but_predictions)
    press(writer, conversation, "H", "I")
    stop(writer)
    markers = describe(writer.run.path).markers
    result_s = next(own.time_s for own in markers if own.kind == "result")
    flash_s = next(
        own.time_s for own in markers if own.kind == "flash" and own.time_s > result_s + 0.1
    )
    assert flash_s - result_s == pytest.approx(2.5, abs=0.15)


def test_a_new_writer_spells_with_no_calibration_and_keeps_what_was_learned(visit):
    connect(visit, strength=1.5, text="NO CUES")
    speller.spell(visit, None, rng())
    run_until(visit, lambda: len(visit.state(Writing).symbols) == 7, 600)
    visit.stop()
    settle(visit)
    assert visit.state(Writing).text == "NO CUES"
    assert visit.model("p300").scores["better_than_chance"]


@pytest.mark.parametrize(("strength", "letters"), [(2.0, range(3, 6)), (0.0, [6])])
def test_calibration_ends_early_only_when_it_is_good_enough(visit, strength, letters):
    visit.settings = visit.settings.changed("speller.calibration_letters", 6)
    connect(visit, strength=strength)
    speller.calibrate(visit, rng())
    settle(visit)
    assert visit.model("p300").scores["letters"] in letters
