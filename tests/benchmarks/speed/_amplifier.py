"""A foreign amplifier of 64 channels at 1 kHz in a process of its own, and a model that fits it.

As most do, it stamps each packet as it sends it. An auxiliary channel repeats that moment, so
that it survives de-jittering.
"""

import multiprocessing
import time
import uuid
from contextlib import contextmanager

import numpy as np

RATE_HZ = 1000.0
CHANNELS = tuple(
    f"{row}{place}"
    for row in ("AF", "F", "FC", "C", "CP", "P", "PO", "PPO")
    for place in ("z", 1, 2, 3, 4, 5, 6, 7)
)
_WRAP_S = 64.0
"""Keeps the moment to a few microseconds in 32 bits."""


def age_s(sent_s, at_s):
    """How long before `at_s` a sample was sent, from the value of its last channel."""
    return (at_s - np.asarray(sent_s, float)) % _WRAP_S


@contextmanager
def amplifier():
    """Gives the stream's name, and the samples in a packet as a value that may be changed."""
    context = multiprocessing.get_context("spawn")
    name, packet = f"bench-{uuid.uuid4().hex[:10]}", context.RawValue("i", 10)
    process = context.Process(target=_publish, args=(name, packet), daemon=True)
    process.start()
    try:
        yield name, packet
    finally:
        process.kill()
        process.join()


def write_calibration(path):
    """Ten made-up letters, as a file that a session could have recorded."""
    from hardware.recorder import Recorder
    from processing.recording import Chunk, SignalInfo
    from tests.processing.made_up import spelling

    few, generator = spelling("CALIBRATE5", rate_hz=RATE_HZ), np.random.default_rng(0)
    samples_uv = 6 * generator.standard_normal((len(CHANNELS), few.times_s.size), np.float32)
    samples_uv[: len(few.samples_uv)] = few.samples_uv
    recorder = Recorder(path, SignalInfo(CHANNELS, RATE_HZ), {})
    recorder.write(Chunk(samples_uv, few.times_s, few.markers))
    recorder.close()


def _publish(name, packet):
    import pylsl

    info = pylsl.StreamInfo(name, "EEG", len(CHANNELS) + 1, RATE_HZ, "float32", name)
    info.set_channel_labels([*CHANNELS, "Timestamp"])
    outlet = pylsl.StreamOutlet(info)
    noise_uv = 6 * np.random.default_rng(1).standard_normal((60_000, len(CHANNELS) + 1), np.float32)
    while multiprocessing.parent_process().is_alive():
        outlet.wait_for_consumers(1.0)
        start_s, sent = pylsl.local_clock(), 0
        while outlet.have_consumers():
            count = packet.value
            rows = noise_uv[sent % 59_000 :][:count]
            sent += count
            time.sleep(max(0.0, start_s + sent / RATE_HZ - pylsl.local_clock()))
            rows[:, -1] = pylsl.local_clock() % _WRAP_S
            outlet.push_chunk(rows)
