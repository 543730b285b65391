"""The loop of `evoke simulate`, for any subject, with a log of what it sent."""

import multiprocessing
from contextlib import contextmanager

import numpy as np

from hardware.lsl.discovery import Discovery
from hardware.lsl.inlets import MarkerInlets
from hardware.lsl.outlets import CONSOLE_MARKERS, SignalOutlet
from hardware.sources.simulator.source import PACKET_S, SimulatedSource

_PATIENCE_S = 60.0


def fingerprints(rows_uv):
    """(n,) numbers that change with any bit of a row of (n, channels) float32."""
    weights = np.random.default_rng(0).integers(2**64, size=rows_uv.shape[1], dtype=np.uint64) | 1
    return np.ascontiguousarray(rows_uv).view(np.uint32).astype(np.uint64) @ weights


@contextmanager
def publishing(name, subject, console_id, log):
    """The subject watches the console whose streams' ids begin with `console_id`.

    The file `log` gets the `fingerprints` of the samples.
    """
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_publish, args=(name, subject, console_id, log, theirs))
    process.start()
    theirs.close()
    try:
        if not ours.poll(_PATIENCE_S):
            raise TimeoutError("the publisher did not start")
        ours.recv()
        yield
    finally:
        ours.close()
        process.join(_PATIENCE_S)
        process.kill()


def _publish(name, subject, console_id, log, parent):
    def is_ours(stream, listing):
        return stream == CONSOLE_MARKERS and listing.source_id.startswith(console_id)

    discovery, screen, source = Discovery(), MarkerInlets(is_ours), SimulatedSource(subject)
    outlet = SignalOutlet(name, source.open())
    with log.open("wb") as file:
        parent.send("ready")
        while not parent.poll():
            screen.follow(discovery.streams())
            source.see(screen.drain())
            chunk = source.read(PACKET_S)
            outlet.push(chunk)
            file.write(fingerprints(chunk.samples_uv.T).tobytes())
