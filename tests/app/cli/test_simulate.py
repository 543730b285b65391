import time

import numpy as np

from hardware.acquisition import Acquisition
from hardware.clock import now_s
from hardware.sources.lsl import LslSource
from processing.markers import Marker
from tests.hardware.amplifier import await_line, evoke_process, unique_name
from tests.hardware.made_up import joined


def test_the_subject_answers_the_consoles_flashes_and_echoes_none():
    name, chunks = unique_name(), []
    with evoke_process("simulate", "--name", name, "--strength", 500) as simulator:
        await_line(simulator, "Publishing")
        with Acquisition(LslSource(name)) as acquisition:
            acquisition.subscribe(chunks.append)
            acquisition.publish_markers()
            acquisition.start()
            sent, deadline_s = [], now_s() + 30
            # Nothing but an evoked response, at this strength, reaches a millivolt.
            while not chunks or np.abs(joined(chunks[:])[0]).max() < 1000:
                assert now_s() < deadline_s
                shown = [Marker(now_s(), text) for text in ("select/start", "cue/A", "flash/A B")]
                acquisition.mark(shown)
                sent += shown
                time.sleep(0.7)
    assert joined(chunks)[2] == sent


def test_simulate_stops_after_the_seconds_asked_for(evoke):
    found = evoke("simulate", "--name", unique_name(), "--seconds", 0.3, "--strength", 0, "--json")
    assert 0.25 < found.json["seconds"] < 10


def test_a_negative_strength_is_refused(evoke):
    assert evoke("simulate", "--strength", "-1").status == 2
