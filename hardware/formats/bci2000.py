"""Reads BCI2000's `.dat` (Schalk et al. 2004), and turns its speller's states into markers."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from assets.translations import tr
from hardware.channels import Channel, microvolts_in, montage_of
from hardware.formats.bci2000_header import Header, quantity, read_header
from hardware.formats.contents import Contents, Description, no_samples
from hardware.formats.event_codes import selection_markers
from hardware.formats.limits import check_claims
from hardware.formats.options import ReadOptions
from processing.markers import SPACE, Marker, flash_text

_BYTES_AT_ONCE = 2**23
_STATES = ("StimulusCode", "StimulusType", "StimulusBegin", "PhaseInSequence")
_PAUSE_S = 1.0
"""Without phases, a pause this long between flashes starts a new selection."""


def scan(path: Path, options: ReadOptions) -> Contents:
    header = read_header(path)
    count = header.channel_count
    rate, rate_unit = quantity(header.parameters["SamplingRate"][0])
    rate_hz = rate * (1000 if rate_unit.lower() == "khz" else 1)
    check_claims(path, rate_hz=rate_hz)
    row = np.dtype([("values", header.value_type, count), ("states", "u1", (header.state_bytes,))])
    samples, spare_bytes = divmod(path.stat().st_size - header.size, row.itemsize)
    if samples < 1:
        raise no_samples(path)
    labels = (header.items("ChannelNames") + [""] * count)[:count]
    montage = montage_of([Channel(label) for label in labels], rate_hz, path.stem)
    offsets = _per_channel(header, "SourceChOffset", 0.0)
    gains = _per_channel(header, "SourceChGain", 1.0)

    def blocks(start: int = 0, stop: int = samples) -> Iterator[np.ndarray]:
        step = _BYTES_AT_ONCE // row.itemsize
        for at in range(start, stop, step):
            offset = header.size + at * row.itemsize
            yield np.fromfile(path, row, min(step, stop - at), offset=offset)

    def read_uv(start: int, stop: int) -> np.ndarray:
        parts = [((b["values"] - offsets) * gains).astype(np.float32) for b in blocks(start, stop)]
        return np.ascontiguousarray(np.concatenate(parts).T)

    parts = [[_state(header, name, block["states"]) for name in _STATES] for block in blocks()]
    warnings = list(montage.warnings)
    if spare_bytes:
        warnings.append(
            tr(
                "The file is cut short. Its first {seconds:.1f} s were read.",
                seconds=samples / rate_hz,
            )
        )
    description = Description(
        info=montage.info,
        samples=samples,
        start_s=0.0,
        duration_s=samples / rate_hz,
        markers=tuple(_markers(header, np.concatenate(parts, axis=1), rate_hz)),
        warnings=tuple(warnings),
    )
    excerpt_uv = read_uv(samples // 2, min(samples, samples // 2 + int(2 * rate_hz)))
    return Contents(
        description, excerpt_uv, lambda: (read_uv(0, samples), np.arange(samples) / rate_hz)
    )


def _per_channel(header: Header, name: str, usual: float) -> np.ndarray:
    values = np.full(header.channel_count, usual)
    for channel, word in enumerate(header.items(name)[: header.channel_count]):
        number, unit = quantity(word)
        values[channel] = number * (microvolts_in(unit) or 1)
    return values


def _state(header: Header, name: str, vectors: np.ndarray) -> np.ndarray:
    """One state's values (n,) from state vectors (n, bytes), whose low bits come first."""
    first, width = header.states.get(name, (0, 0))
    values = np.zeros(len(vectors), np.uint16)
    for bit in range(min(width, 16)):
        byte, shift = divmod(first + bit, 8)
        values |= (vectors[:, byte] >> shift & 1).astype(np.uint16) << bit
    return values


def _markers(header: Header, states: np.ndarray, rate_hz: float) -> list[Marker]:
    codes, targets, begins, phases = states
    onsets = np.flatnonzero((_changes(codes) | (_changes(begins) & (begins > 0))) & (codes > 0))
    groups = _groups(header)
    if not onsets.size or codes.max() > len(groups):
        labels = ("stimulus/other", "stimulus/target") if targets.any() else None
        return [
            Marker(float(at / rate_hz), labels[bool(targets[at])] if labels else str(codes[at]))
            for at in onsets
        ]
    # Phase 1 shows the cue, phase 2 flashes, and phase 3 shows the result.
    starts = np.flatnonzero(_changes(phases) & (phases == 1))
    if not starts.size:
        starts = onsets[np.diff(onsets, prepend=-np.inf) > _PAUSE_S * rate_hz]
    starts = np.union1d([0], starts)
    markers = []
    for start, own in zip(starts, np.split(onsets, onsets.searchsorted(starts[1:])), strict=True):
        if own.size:
            flashes = [Marker(float(at / rate_hz), flash_text(groups[codes[at] - 1])) for at in own]
            wanted = [set(groups[codes[at] - 1]) for at in own if targets[at]]
            markers += selection_markers(float(start / rate_hz), flashes, wanted)
    return markers


def _changes(values: np.ndarray) -> np.ndarray:
    return np.diff(values, prepend=values.dtype.type(0)) != 0


def _groups(header: Header) -> list[list[str]]:
    """The symbols that each code from 1 lights: rows, then columns. Empty without one matrix."""
    cells = header.matrix("TargetDefinitions")
    widths = header.items("NumMatrixColumns") if cells else []
    if len(widths) != 1 or int(widths[0]) < 1 or len(cells) % int(widths[0]):
        return []
    symbols: dict[str, None] = {}
    for number, cell in enumerate(cells, 1):
        entered = cell[1] if len(cell) > 1 else ""
        symbol = SPACE if entered == " " else "".join((cell[0] or entered).split()) or SPACE
        symbols[f"{symbol}#{number}" if symbol in symbols else symbol] = None
    names, width = list(symbols), int(widths[0])
    rows = [names[at : at + width] for at in range(0, len(names), width)]
    return rows + [names[column::width] for column in range(width)]
