"""Small recordings, and XDF written byte by byte from the format's specification."""

import struct

import numpy as np

from hardware.recorder import Recorder
from processing.recording import Recording, SignalInfo

INFO = SignalInfo(("Fz", "Cz", "Pz"), 100.0, name="cap")


def recording(seconds=5.0, markers=(), info=INFO, start_s=50.0, seed=0):
    count = round(seconds * info.rate_hz)
    samples_uv = np.random.default_rng(seed).normal(0, 20, (len(info.channels), count))
    times_s = start_s + np.arange(count) / info.rate_hz
    return Recording(info, samples_uv.astype(np.float32), times_s, tuple(markers))


def save(path, made):
    recorder = Recorder(path, made.info, made.about)
    for chunk in made.chunks(37):
        recorder.write(chunk)
    recorder.close()
    return path


def joined(chunks):
    return (
        np.concatenate([chunk.samples_uv for chunk in chunks], axis=1),
        np.concatenate([chunk.times_s for chunk in chunks]),
        [marker for chunk in chunks for marker in chunk.markers],
    )


def xdf_chunk(tag, stream, body):
    return struct.pack("<BIHI", 4, len(body) + 6, tag, stream) + body


def xdf_stream(number, name, kind, rate_hz, value_format, rows, stamps_s, offsets=(), desc=""):
    """A stamp of None is left out. `rows` are numbers, or one bytes object each."""
    count = 1 if value_format == "string" or not len(rows) else len(rows[0])
    header = (
        f"<info><name>{name}</name><type>{kind}</type><channel_count>{count}</channel_count>"
        f"<nominal_srate>{rate_hz}</nominal_srate><channel_format>{value_format}</channel_format>"
        f"<desc>{desc}</desc></info>"
    )
    code = {"float32": "f", "double64": "d", "int16": "h", "int32": "i"}.get(value_format)
    samples = [
        (b"\0" if stamp_s is None else struct.pack("<Bd", 8, stamp_s))
        + (struct.pack(f"<{count}{code}", *row) if code else bytes([1, len(row)]) + row)
        for row, stamp_s in zip(rows, stamps_s, strict=True)
    ]
    batches = [samples[at : at + 50] for at in range(0, len(samples), 50)]
    return b"".join(
        [
            xdf_chunk(2, number, header.encode()),
            *(xdf_chunk(3, number, bytes([1, len(each)]) + b"".join(each)) for each in batches),
            *(xdf_chunk(4, number, struct.pack("<dd", *pair)) for pair in offsets),
            xdf_chunk(6, number, b"<info/>"),
        ]
    )
