"""What one flash costs the live speller, beside pyRiemann's `predict` on one ready-cut epoch.

The decoder is fed a seeded session as the worker feeds it, in packets of 20 ms with their markers.
Its cost is all of that time, pauses included, over the number of flashes: filtering, cutting,
repair, scoring, and weighing the symbols. It never stops early, so every flash is weighed. The
peer's epochs are filtered and cut beforehand. The two take turns, and each figure is the median of
the turns' processor time.
"""

import math
import time
from statistics import median

from processing.decoding import without_answers
from processing.p300.calibration import calibrate
from processing.p300.decisions import FlashScore, Stopping
from processing.p300.decoder import SpellerDecoder
from tests.benchmarks._pyriemann import peer_epochs, peer_pipeline
from tests.benchmarks.figure import Figure
from tests.benchmarks.speed import _tasks

PACKET_S = 0.02
TURNS = 7


def measure() -> list[Figure]:
    return [_figure(size) for size in (_tasks.SMALL, _tasks.LARGE)]


def _figure(size) -> Figure:
    train, test = (_tasks.speller(size, seed, letters) for seed, letters in ((1, 3), (2, 2)))
    model, peer = calibrate([train]), peer_pipeline().fit(*peer_epochs([train]))
    epochs, _ = peer_epochs([test])
    packets = list(test.chunks(round(PACKET_S * test.info.rate_hz)))
    ours_s, peers_s = [], []
    for _ in range(TURNS):
        decoder = SpellerDecoder(model, test.info, Stopping(threshold=math.inf))
        began_s = time.process_time()
        outputs = [own for packet in packets for own in decoder.feed(without_answers(packet))]
        ours_s.append((time.process_time() - began_s) / len(epochs))
        assert sum(isinstance(own, FlashScore) for own in outputs) == len(epochs)
        began_s = time.process_time()
        for epoch in epochs[:100]:
            peer.predict(epoch[None])
        peers_s.append((time.process_time() - began_s) / 100)
    share = median(ours_s) / median(peers_s)
    return Figure(
        f"Score one flash, {size[0]} channels at {size[1]:g} Hz (simulated)",
        f"{median(ours_s) * 1e3:.2f} ms ({share:.0%} of the peer)",
        f"pyRiemann {median(peers_s) * 1e3:.2f} ms",
        "at most half",
        share <= 0.5,
    )
