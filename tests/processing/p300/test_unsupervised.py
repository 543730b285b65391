from dataclasses import replace

import numpy as np

from processing.decoding import run_decoder
from processing.markers import Marker
from processing.p300.decisions import Learned, Revision, Selection
from processing.p300.decoder import SpellerDecoder
from processing.p300.unsupervised import UnsupervisedDecoder
from tests.processing.made_up import spelling, trained_model, with_markers


def decode(recording, chunk_size=4096, **options):
    return list(run_decoder(UnsupervisedDecoder(recording.info, **options), recording, chunk_size))


def only(kind, outputs):
    return [output for output in outputs if isinstance(output, kind)]


def revised(outputs):
    symbols = {own.started_s: own.symbol for own in only(Selection, outputs)}
    for revision in only(Revision, outputs):
        symbols |= revision.symbols
    return "".join(symbol or "?" for symbol in symbols.values())


def test_it_learns_a_negative_response_beside_a_broken_channel_then_stops_early():
    recording = spelling("NO_CUES", repetitions=8, response_uv=-7.0)
    recording.samples_uv[0] *= 1000
    outputs = decode(recording)
    flashes = [own.flashes for own in only(Selection, outputs)]
    assert revised(outputs) == "NO_CUES" and flashes[:4] == [96] * 4 and flashes[-1] < 96
    (learned,) = only(Learned, outputs)
    assert learned.model.scores["without_labels"] and "Fz" in learned.model.scores["left_out"]
    later = spelling("HI", repetitions=8, response_uv=-7.0, seed=3)
    assert revised(list(run_decoder(SpellerDecoder(learned.model, later.info), later))) == "HI"


def test_noise_is_never_trusted_and_the_chunks_change_nothing():
    recording = spelling("ABCDE", response_uv=0.0)
    outputs = decode(recording)
    assert all(own.flashes == 60 and own.probability < 0.8 for own in only(Selection, outputs))
    assert not only(Learned, outputs) and only(Revision, outputs)
    assert decode(recording, 53) == outputs


def test_an_earlier_model_gets_the_first_letter_from_few_flashes():
    recording = spelling("Q", repetitions=3)
    (guided,) = only(Selection, decode(recording, start=trained_model()))
    assert guided.symbol == "Q" and guided.probability > 0.2
    other_cap = replace(trained_model(), channels=tuple("abcdef"))
    assert decode(recording, start=other_cap) == decode(recording)


def test_a_prior_marker_decides_where_the_flashes_cannot():
    recording = spelling("A", response_uv=0.0, repetitions=1)
    marked = with_markers(recording, [*recording.markers, Marker(0.9, "prior/Z=1")])
    assert only(Selection, decode(marked))[0].probability > 0.9 and revised(decode(marked)) == "Z"


def test_a_dead_signal_selects_nothing():
    recording = spelling("AB", repetitions=2)
    assert (
        revised(decode(replace(recording, samples_uv=np.zeros_like(recording.samples_uv)))) == "??"
    )
