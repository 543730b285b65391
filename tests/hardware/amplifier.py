"""A foreign LSL amplifier in a process of its own, with the faults of real ones.

Its first channel counts the samples, and it marks every 50th with that count.
"""

import json
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager

import numpy as np

RATE_HZ = 200.0


def unique_name():
    return f"test-{uuid.uuid4().hex[:10]}"


@contextmanager
def running(*words, **options):
    with subprocess.Popen([sys.executable, *map(str, words)], text=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def amplifier(name, **faults):
    with running(__file__, name, json.dumps(faults), stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        yield process


def evoke_process(*words, **options):
    return running(
        "-m", "app.cli", *words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options
    )


def await_line(process, words):
    said = []
    for line in process.stderr:
        said.append(line)
        if words in line:
            return
    raise AssertionError(f"{words!r} never came: {said}")


def publish(name, burst=4, unix=False, bare=False, volts=False, twin=False, markers="-markers"):
    import pylsl

    info = pylsl.StreamInfo(name, "EEG", 4, RATE_HZ, "float32", uuid.uuid4().hex)
    if not bare:
        info.set_channel_labels(["Counter", "EEG FP1-REF", "T5", "Cz.."])
        info.set_channel_units("volts" if volts else "microvolts")
    events = pylsl.StreamOutlet(pylsl.StreamInfo(name + markers, "Markers", 1, 0, "string", ""))
    outlets = [pylsl.StreamOutlet(info)]
    if twin:
        outlets.append(pylsl.StreamOutlet(pylsl.StreamInfo(name, "EEG", 2, 64, "float32", "twin")))
    print("ready", flush=True)
    generator, start_s = np.random.default_rng(0), pylsl.local_clock()
    shift_s = time.time() - pylsl.local_clock() if unix else 0.0
    for first in range(0, round(120 * RATE_HZ), burst):
        counts = np.arange(first, first + burst)
        times_s = start_s + counts / RATE_HZ
        time.sleep(max(0.0, times_s[-1] - pylsl.local_clock()))
        rows = generator.normal(0, 20e-6 if volts else 20, (burst, 4))
        rows[:, 0] = counts
        for count in counts[counts % 50 == 0]:
            events.push_sample([f"é/{count}".encode("latin-1")], start_s + count / RATE_HZ)
        stamps_s = times_s[-1] + np.arange(burst) * 1e-6 if burst > 50 else times_s
        outlets[0].push_chunk(rows, list(stamps_s + shift_s))


if __name__ == "__main__":
    publish(sys.argv[1], **json.loads(sys.argv[2]))
