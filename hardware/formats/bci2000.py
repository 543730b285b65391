"""Reads BCI2000's `.dat` (Schalk et al. 2004)."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from assets.translations import tr
from hardware.channels import Channel, microvolts_in, montage_of
from hardware.formats.bci2000_header import Header, quantity, read_header
from hardware.formats.bci2000_markers import markers_of
from hardware.formats.contents import (
    Contents,
    Description,
    cut_short,
    damaged,
    excerpt_samples,
    no_samples,
)
from hardware.formats.limits import check_claims
from hardware.formats.options import ReadOptions

_BYTES_AT_ONCE = 2**20


def scan(path: Path, options: ReadOptions) -> Contents:
    try:
        header = read_header(path)
        rate, rate_unit = quantity(header.parameters["SamplingRate"][0])
        names = header.items("ChannelNames")
        offsets = _per_channel(header, "SourceChOffset", 0.0)
        gains = _per_channel(header, "SourceChGain", 1.0)
    except ValueError as error:
        raise damaged(path) from error
    count, rate_hz = header.channel_count, rate * (1000 if rate_unit.lower() == "khz" else 1)
    check_claims(path, rate_hz=rate_hz)
    row = np.dtype(
        [("values", header.value_type, (count,)), ("states", "u1", (header.state_bytes,))]
    )
    samples, spare_bytes = divmod(path.stat().st_size - header.size, row.itemsize)
    if samples < 1:
        raise no_samples(path)
    labels = (names + [""] * count)[:count]
    montage = montage_of([Channel(label) for label in labels], rate_hz, path.stem)

    def blocks(start: int = 0, stop: int = samples) -> Iterator[np.ndarray]:
        step = _BYTES_AT_ONCE // row.itemsize
        for at in range(start, stop, step):
            offset = header.size + at * row.itemsize
            yield np.fromfile(path, row, min(step, stop - at), offset=offset)

    def read_uv(start: int, stop: int) -> np.ndarray:
        samples_uv, at = np.empty((count, stop - start), np.float32), 0
        for block in blocks(start, stop):
            samples_uv[:, at : at + len(block)] = ((block["values"] - offsets) * gains).T
            at += len(block)
        if at < stop - start:
            raise damaged(path)
        return samples_uv

    warnings = [*montage.warnings, *([cut_short(samples / rate_hz)] if spare_bytes else [])]
    try:
        markers = markers_of(path, header, (block["states"] for block in blocks()), rate_hz)
    except ValueError:
        markers = []
        warnings.append(tr("The file's markers are damaged, and were left out."))
    description = Description(
        info=montage.info,
        samples=samples,
        start_s=0.0,
        duration_s=samples / rate_hz,
        markers=tuple(markers),
        warnings=tuple(warnings),
    )
    excerpt_uv = read_uv(samples // 2, min(samples, samples // 2 + excerpt_samples(count, rate_hz)))
    return Contents(
        description, excerpt_uv, lambda: (read_uv(0, samples), np.arange(samples) / rate_hz)
    )


def _per_channel(header: Header, name: str, usual: float) -> np.ndarray:
    values = np.full(header.channel_count, usual)
    for channel, word in enumerate(header.items(name)[: header.channel_count]):
        number, unit = quantity(word)
        values[channel] = number * (microvolts_in(unit) or 1)
    return values
