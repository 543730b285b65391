"""The movement task with the simulated subject, stripped of recorder and worker for speed."""

from dataclasses import replace

import numpy as np

from app.protocols.movement import ClosedLoop, MovementCalibration, shuffled_speeds
from hardware.clock import VirtualClock
from hardware.sources.simulator.source import SimulatedSource
from processing.decoding import without_answers
from processing.imagery.loop import MovementLoop
from processing.markers import Marker
from processing.recording import Recording
from stimuli.movement.scene import MovementScene

FRAME_S = 1.0


def perform(subject, protocol, build_decoder=None):
    """Run a protocol to its end, and give its recording. The decoder is shown no answer."""
    clock, scene = VirtualClock(), MovementScene()
    source = SimulatedSource(subject, clock)
    info, chunks, frame = source.open(), [], 0
    decoder = build_decoder(info) if build_decoder else None
    scene.begin(1 / FRAME_S)
    protocol.resume(clock())
    while not protocol.finished:
        protocol.tick(clock())
        outbox = protocol.take_outbox()
        markers = [item for item in outbox if isinstance(item, Marker)]
        for command in (item for item in outbox if item not in markers):
            scene.handle(command)
        markers += [marker.shifted(clock()) for marker in scene.advance(frame)]
        source.see(markers)
        for marker in markers:
            protocol.seen(marker, clock())
        clock.advance(FRAME_S)
        frame += 1
        chunks.append(replace(source.read(0), markers=tuple(markers)))
        for output in decoder.feed(without_answers(chunks[-1])) if decoder else ():
            protocol.concluded(output, clock())
    return _joined(info, chunks)


def cued_recording(subject, trials):
    labels = shuffled_speeds(trials, np.random.default_rng(subject.seed))
    return perform(subject, MovementCalibration(labels))


def closed_loop(subject, trials, model, detector=None, strategy=None):
    """The loop's last state, and its recording."""
    protocol = ClosedLoop(shuffled_speeds(trials, np.random.default_rng(subject.seed)))
    recording = perform(
        subject, protocol, lambda info: MovementLoop(model, detector, strategy, info)
    )
    return protocol.state, recording


def feedback_recording(subject, results, error_share):
    """Results that are known to be right or wrong, one a second."""
    clock = VirtualClock()
    source = SimulatedSource(subject, clock)
    info, chunks = source.open(), []
    wrong = np.random.default_rng(subject.seed).permutation(results) < error_share * results
    for batch in np.array_split(np.where(wrong, "error", "correct"), results // 10):
        markers = [Marker(clock() + 0.2 + n, f"feedback/{word}") for n, word in enumerate(batch)]
        source.see(markers)
        clock.advance(len(batch))
        chunks.append(replace(source.read(0), markers=tuple(markers)))
    return _joined(info, chunks)


def _joined(info, chunks):
    return Recording(
        info,
        np.hstack([chunk.samples_uv for chunk in chunks]),
        np.concatenate([chunk.times_s for chunk in chunks]),
        tuple(marker for chunk in chunks for marker in chunk.markers),
    )
