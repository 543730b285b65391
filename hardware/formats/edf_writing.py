"""Writes EDF+: 16 bits over each channel's own range, in whole records."""

import math
from fractions import Fraction
from pathlib import Path
from urllib.parse import quote

import edfio
import numpy as np

from hardware.formats.edf import NO_TEXT, OWN_SIGNAL
from hardware.formats.timeline import PADDING, counted_markers, one_line
from processing.recording import Recording

_LABEL_SIZE, _TRANSDUCER_SIZE, _NUMBER_SIZE = 16, 80, 8


def write(recording: Recording, path: Path) -> None:
    info, count = recording.info, recording.times_s.size
    per_record, record_s = _record(count, info.rate_hz)
    rate_hz, padding = float(per_record / record_s), -count % per_record
    notes = [
        edfio.EdfAnnotation(
            round(m.time_s, 6), round(m.duration_s, 6) or None, one_line(m.text) or NO_TEXT
        )
        for m in counted_markers(recording, rate_hz)
    ]
    if padding:
        notes.append(edfio.EdfAnnotation(count / rate_hz, padding / rate_hz, PADDING))
    signals = [
        _signal(np.pad(row, (0, padding), "edge"), rate_hz, name, number, name in info.auxiliary)
        for number, (name, row) in enumerate(
            zip(info.channels, recording.samples_uv, strict=True), 1
        )
    ]
    edfio.Edf(signals, data_record_duration=float(record_s), annotations=notes).write(path)


def _record(count: int, rate_hz: float) -> tuple[int, Fraction]:
    """Samples and seconds in a record: a size that needs no padding, if the header can state it."""
    rate = Fraction(rate_hz).limit_denominator(100)
    for size in range(int(rate), int(rate / 65), -1):
        seconds = size / rate
        if not count % size and (seconds * 10 ** (_NUMBER_SIZE - 2)).denominator == 1:
            # Readers divide these two floats, and must arrive at the very rate.
            exact = size / float(seconds) == float(rate)
            if exact and count / float(rate) / float(seconds) == count // size:
                return size, seconds
    return rate.numerator, Fraction(rate.denominator)


def _signal(
    row: np.ndarray, rate_hz: float, name: str, number: int, auxiliary: bool
) -> edfio.EdfSignal:
    finite = np.isfinite(row)
    values = np.where(finite, row, 0).astype(float)
    if finite.any() and not finite.all():
        values[~finite] = np.median(values[finite])
    low, high = float(values.min()), float(values.max())
    # The header has eight characters for each bound, and no room for an exponent.
    steps = 10 ** max(0, min(4, 5 - len(str(int(max(-low, high))))))
    fits = len(name) <= _LABEL_SIZE and name.isascii() and name.isprintable()
    transducer = f"{OWN_SIGNAL} {'misc' if auxiliary else 'eeg'} {'' if fits else quote(name)}"
    return edfio.EdfSignal(
        values,
        rate_hz,
        label=name if fits else f"Ch{number}",
        transducer_type=transducer[:_TRANSDUCER_SIZE].strip(),
        physical_dimension="" if auxiliary else "uV",
        physical_range=(math.floor(low * steps) / steps, (math.floor(high * steps) + 1) / steps),
    )
