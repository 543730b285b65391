"""What a decoder keeps must not grow with the session, and forgetting must change no answer."""

import math
import pickle

import numpy as np
import pytest

from processing.markers import EDIT_UNDO, Marker
from processing.p300.decisions import Selection, Stopping
from processing.p300.epochs import Epoching, EpochStream
from processing.p300.evidence import Evidence, SymbolBelief
from processing.p300.selection import OpenSelection
from processing.p300.transcript import Transcript
from processing.recording import Recording, SignalInfo
from processing.ssvep.trials import FlickerClock


def size_of(thing):
    return len(pickle.dumps(thing))


def test_a_selection_that_stays_open_only_counts_its_old_flashes():
    belief = SymbolBelief(Evidence(0.0, [0.0, 2.0], 1.0, None, 0, 0.2))
    selection, sizes = OpenSelection(0.0, belief, Stopping(threshold=math.inf)), []
    for count, row in enumerate(np.random.default_rng(0).integers(65, 91, (3000, 6)), 1):
        group = tuple(map(chr, row))
        selection.show(group, 0.2 * count)
        (stated,) = selection.weigh(group, 0.2 * count, 0.0, 0.2 * count + 0.7)
        assert stated.flashes == count
        sizes += [size_of(selection)] if count % 1500 == 0 else []
    assert sizes[1] < 1.05 * sizes[0]


def test_a_stream_from_which_nothing_is_cut_keeps_only_its_history():
    epoching = Epoching(1.0, 20.0, 1, 0.0, 0.7, 7)
    samples_uv, times_s = np.random.default_rng(0).normal(size=(2, 9000)), np.arange(9000) / 100
    live, whole = EpochStream(epoching, 2, 100.0), EpochStream(epoching, 2, 100.0)
    whole.append(samples_uv, times_s)
    for start in range(0, 9000, 3):
        live.append(samples_uv[:, start : start + 3], times_s[start : start + 3])
    assert size_of(live) < size_of(whole) / 4
    assert live.cut(50.0) is None
    np.testing.assert_array_equal(live.cut(80.0), whole.cut(80.0))


def test_the_flickers_clock_forgets_only_what_it_no_longer_needs():
    markers = [Marker(float(second), f"flicker/time {1.01 * second}") for second in range(1000)]
    clock, whole = FlickerClock(markers), FlickerClock(markers)
    clock.forget(997.01)
    assert size_of(clock) < size_of(whole) / 20
    for end_s in (997.01, 997.5, 1200.0):
        assert clock(end_s - 1, end_s) == pytest.approx(whole(end_s - 1, end_s))


def test_a_text_asked_for_at_every_selection_follows_undos_and_revisions():
    markers, about = (Marker(3.5, EDIT_UNDO),), {"layout": "writing"}
    recording = Recording(SignalInfo(("Cz",), 100.0), np.empty((1, 0)), np.empty(0), markers, about)
    transcript, texts = Transcript(recording), []
    for second, symbol in enumerate("CABT"):
        transcript.selections[second] = Selection(second, second + 0.9, symbol, 1.0, 12)
        texts.append(transcript.text("", second + 1))
    transcript.revise({0: "H"}, {})
    assert [*texts, transcript.text("")] == ["C", "CA", "CAB", "CAT", "HAT"]
