import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from processing.decoding import run_decoder
from processing.markers import Marker
from processing.recording import Recording, SignalInfo

SEEN_AS = {
    "cue/A": [],
    "result/A": [],
    "ssvep/13": [],
    "imagery/left": [],
    "stimulus/target": ["stimulus/shown"],
    "feedback/error": ["feedback/shown"],
    "flash/A B": ["flash/A B"],
    "foreign": ["foreign"],
}


class Echo:
    def feed(self, chunk):
        return [marker.text for marker in chunk.markers]

    def finish(self):
        return ["finished"]


@given(st.lists(st.sampled_from(list(SEEN_AS))), st.integers(1, 30))
def test_a_decoder_sees_every_marker_but_no_answer(texts, chunk_size):
    markers = tuple(Marker(index, text) for index, text in enumerate(texts))
    recording = Recording(SignalInfo(("Cz",), 1), np.zeros((1, 20)), np.arange(20.0), markers)
    expected = [seen for text in texts for seen in SEEN_AS[text]]
    assert list(run_decoder(Echo(), recording, chunk_size)) == [*expected, "finished"]
