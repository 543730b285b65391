"""Turns the states of a BCI2000 file, such as its speller's, into markers."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from hardware.formats.bci2000_header import Header
from hardware.formats.event_codes import selection_markers
from hardware.formats.limits import check_claims
from processing.markers import SPACE, Marker, flash_text

_STATES = ("StimulusCode", "StimulusType", "StimulusBegin", "PhaseInSequence")
_PAUSE_S = 1.0
"""Without phases, a pause this long between flashes starts a new selection."""


def markers_of(
    path: Path, header: Header, vectors: Iterable[np.ndarray], rate_hz: float
) -> list[Marker]:
    """`vectors` are blocks of state vectors (n, bytes). Raises ValueError for a damaged header."""
    (onsets, codes, targets), starts, labelled = _events(path, header, vectors)
    groups = _groups(header)
    if not onsets.size or codes.max() > len(groups):
        labels = ("stimulus/other", "stimulus/target") if labelled else None
        return [
            Marker(float(at / rate_hz), labels[bool(target)] if labels else str(code))
            for at, code, target in zip(onsets, codes, targets, strict=True)
        ]
    if not starts.size:
        starts = onsets[np.diff(onsets, prepend=-np.inf) > _PAUSE_S * rate_hz]
    starts, texts = np.union1d([0], starts), [flash_text(group) for group in groups]
    selections = np.split(np.arange(onsets.size), onsets.searchsorted(starts[1:]))
    markers = []
    for start, own in zip(starts, selections, strict=True):
        if own.size:
            flashes = [Marker(float(onsets[at] / rate_hz), texts[codes[at] - 1]) for at in own]
            wanted = [set(groups[code - 1]) for code in set(codes[own][targets[own] > 0])]
            markers += selection_markers(float(start / rate_hz), flashes, wanted)
    return markers


def _events(
    path: Path, header: Header, vectors: Iterable[np.ndarray]
) -> tuple[np.ndarray, np.ndarray, bool]:
    """Each stimulus's sample, code and type (3, n); each selection's sample; if any is a target."""
    stimuli, starts, labelled = [], [], False
    before, first, count = np.zeros((len(_STATES), 1), np.uint16), 0, 0
    for block in vectors:
        states = np.array([_state(header, name, block) for name in _STATES])
        codes, targets, begins, phases = states
        new_code, _, new_begin, new_phase = np.diff(states, prepend=before) != 0
        onsets = np.flatnonzero((new_code | (new_begin & (begins > 0))) & (codes > 0))
        stimuli.append(np.array([first + onsets, codes[onsets], targets[onsets]]))
        # Phase 1 shows the cue, phase 2 flashes, and phase 3 shows the result.
        starts.append(first + np.flatnonzero(new_phase & (phases == 1)))
        check_claims(path, markers=(count := count + onsets.size + starts[-1].size))
        before, first, labelled = states[:, -1:], first + len(block), labelled or targets.any()
    return np.concatenate(stimuli, axis=1), np.concatenate(starts), bool(labelled)


def _state(header: Header, name: str, vectors: np.ndarray) -> np.ndarray:
    """One state's values (n,) from state vectors (n, bytes), whose low bits come first."""
    first, width = header.states.get(name, (0, 0))
    if first + min(width, 16) > 8 * header.state_bytes:
        raise ValueError("a state lies outside the vector")
    values = np.zeros(len(vectors), np.uint16)
    for bit in range(min(width, 16)):
        byte, shift = divmod(first + bit, 8)
        values |= (vectors[:, byte] >> shift & 1).astype(np.uint16) << bit
    return values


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
