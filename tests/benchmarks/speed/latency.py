"""From an epoch's last sample to its decision reaching the stimulus process, beside a bare relay.

The real console records 64 channels at 1 kHz from another process, plots them and spells from them,
at 20 flashes a second, with the matrix painted at 60 Hz. The protocol passes each flash's score on
to the window. A delay runs from the push of the packet that completes the epoch until that message
is out of the pipe. The relay pulls each packet and passes it through two more processes, with
nothing else running, before and after. The amplifier sends packets of ten samples, then of one.

For a shorter look: `python -m tests.benchmarks.speed.latency SECONDS`.
"""

import multiprocessing
import sys

import numpy as np

from hardware.clock import now_s
from tests.benchmarks.figure import Figure
from tests.benchmarks.speed._amplifier import CHANNELS, RATE_HZ, age_s

PACKETS = {10: "packets of 10 samples", 1: "single samples"}
SPELLING_S = 18.0
MARGIN_MS = 10.0


def measure(seconds=SPELLING_S):
    from tests.benchmarks.speed._spelling import clinic

    with clinic() as own:
        bare_ms = _relayed_ms(own, seconds / 10)
        with own.connected():
            evoke_ms = _decided_ms(own, seconds)
        after_ms = _relayed_ms(own, seconds / 10)
    figures = []
    for packet, words in PACKETS.items():
        usual, worst = np.percentile(evoke_ms[packet], [50, 99])
        bare = np.percentile(bare_ms[packet] + after_ms[packet], 99)
        figures.append(
            Figure(
                f"Last sample to decision, {words}, 99th percentile",
                f"{worst:.1f} ms (median {usual:.1f}, of {len(evoke_ms[packet])})",
                f"{bare:.1f} ms bare relay",
                f"≤ {MARGIN_MS:g} ms more",
                bool(worst <= bare + MARGIN_MS),
            )
        )
    return figures


def _decided_ms(clinic, seconds):
    from app.protocols.speller import Spelling
    from processing.p300.decisions import FlashScore
    from processing.p300.epochs import EpochStream
    from processing.p300.stored import Pipeline
    from tests.benchmarks.speed._subject import Receipt

    class Passing(Spelling):
        def concluded(self, output, now_s):
            super().concluded(output, now_s)
            if isinstance(output, FlashScore):
                self._outbox.append(Receipt(float(output.time_s)))

    epoching = Pipeline.of(clinic.visit.model("p300")).epoching
    epochs, delays_ms = EpochStream(epoching, len(CHANNELS), RATE_HZ), {}
    with clinic.spelling(60, Passing, flash_ms=33, interval_ms=50, pause_s=0.5):
        for packet in PACKETS:
            clinic.packet.value, chunks = packet, []
            unsubscribe = clinic.visit.acquisition.subscribe(chunks.append)
            clinic.run_for(seconds)
            unsubscribe()
            times_s = np.concatenate([own.times_s for own in chunks])
            sent_s = np.concatenate([own.samples_uv[-1] for own in chunks])
            receipts = [own for chunk in chunks for own in chunk.markers if own.kind == "receipt"]
            onsets_s, arrived_s = np.array([own.value.split() for own in receipts], float).T
            last = times_s.searchsorted([epochs.end_s(onset_s) for onset_s in onsets_s])
            delays_ms[packet] = 1000 * age_s(sent_s[last], arrived_s)[last > 0]
    return delays_ms


def _relayed_ms(clinic, seconds):
    import pylsl

    context = multiprocessing.get_context("spawn")
    (first_out, first_in), (second_out, second_in) = context.Pipe(False), context.Pipe(False)
    ours, theirs = context.Pipe(False)
    hops = [
        context.Process(target=_pass_on, args=(first_out, second_in), daemon=True),
        context.Process(target=_note_ages, args=(second_out, theirs), daemon=True),
    ]
    for hop in hops:
        hop.start()
    inlet = pylsl.StreamInlet(pylsl.resolve_byprop("name", clinic.stream, timeout=20)[0])
    delays_ms = {}
    for packet, length_s in [(10, 0.1), *((packet, seconds) for packet in PACKETS)]:
        clinic.packet.value, until_s = packet, now_s() + length_s
        inlet.flush()
        while now_s() < until_s:
            rows, _ = inlet.pull_chunk(1.0, min_samples=1, as_numpy=True)
            first_in.send(rows)
        first_in.send(None)
        delays_ms[packet] = ours.recv()  # The first, short turn waits for the processes to start.
    for hop in hops:
        hop.kill()
        hop.join()
    return delays_ms


def _pass_on(inward, outward):
    while True:
        outward.send(inward.recv())


def _note_ages(inward, outward):
    now_s()
    while True:
        ages_ms = []
        while (rows := inward.recv()) is not None:
            ages_ms += list(1000 * age_s(rows[:, -1], now_s()))
        outward.send(ages_ms)


if __name__ == "__main__":
    print(*measure(float(sys.argv[1])), sep="\n")
