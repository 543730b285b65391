"""The error detector in the speller, with the simulated subject."""

from collections import Counter

import numpy as np

from app.protocols.writing import Writing
from app.session import feedback, speller
from hardware.formats.reading import describe
from tests.app.session.virtual import connect, settle


def test_wrong_results_are_withdrawn_and_their_evidence_is_carried_on(visit, speller_model, evoke):
    visit.open_model(speller_model)
    connect(visit, strength=0.8, error_strength=6.0, seed=3)
    feedback.calibrate(visit, np.random.default_rng(0))
    settle(visit)
    shown = Counter(own.text for own in describe(visit.run.path).markers if own.kind == "feedback")
    assert shown == {"feedback/correct": 75, "feedback/error": 25}

    visit.settings = visit.settings.changed("speller.catch_errors", True)
    visit.settings = visit.settings.changed("speller.repetitions", 2)
    speller.spell(visit, "ERRORS", np.random.default_rng(1))
    settle(visit)
    markers = describe(visit.run.path).markers
    withdrawn = [own for own in markers if own.text.startswith("edit/withdrawn")]
    priors = [own.fields for own in markers if own.kind == "prior"]
    assert len(withdrawn) == len(priors) >= 2
    assert all(
        len(prior) == 36 and max(prior.values()) > 2 * min(prior.values()) for prior in priors
    )
    assert visit.state(Writing).correct >= 5
    decoded = evoke("decode", visit.run.path, "--model", speller_model, "--json").json
    assert decoded["text"] == visit.state(Writing).text
