"""The markers in an XDF file: Evoke's own with their durations, and other programs' merged."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from hardware.formats.limits import check_claims
from hardware.formats.xdf_chunks import Bytes, Index, Stream, numeric_samples, text_samples
from hardware.formats.xdf_clock import on_recorder_clock
from hardware.formats.xdf_writing import DURATIONS, MARKERS
from hardware.stream_header import TIMED_KIND, TIMED_SUFFIX, marker_of
from processing.markers import Marker


def own_markers(path: Path, data: Bytes, index: Index) -> list[Marker]:
    texts, durations = index.streams.get(MARKERS), index.streams.get(DURATIONS)
    markers = _markers(path, data, [texts] if texts and texts.blocks else [])
    if not durations or durations.is_text or len(durations.header.channels) != 2:
        return markers
    check_claims(path, markers=durations.count)
    places = defaultdict(list)
    for at, marker in enumerate(markers):
        places[marker.time_s].append(at)
    for block in durations.blocks:
        rows, stamps_s = numeric_samples(data, durations, block)
        for (number, duration_s), time_s in zip(rows.tolist(), stamps_s.tolist(), strict=True):
            # Where damage took markers away, the later ones stand before their number.
            if before := bisect_right(places[time_s], number):
                at = places[time_s][before - 1]
                markers[at] = replace(markers[at], duration_s=duration_s)
    return markers


def foreign_markers(path: Path, data: Bytes, index: Index) -> list[Marker]:
    streams = [each for each in index.streams.values() if each.header.is_markers and each.blocks]
    timed = {each.header.name for each in streams if each.header.kind == TIMED_KIND}
    untwinned = [each for each in streams if each.header.name + TIMED_SUFFIX not in timed]
    return _markers(path, data, untwinned)


def _markers(path: Path, data: Bytes, streams: list[Stream]) -> list[Marker]:
    check_claims(path, markers=sum(stream.count for stream in streams))
    markers = []
    for stream in streams:
        unpack = text_samples if stream.is_text else numeric_samples
        blocks = [unpack(data, stream, block) for block in stream.blocks]
        times_s = on_recorder_clock(np.concatenate([stamps_s for _, stamps_s in blocks]), stream)
        rows: list[Any] = [row for values, _ in blocks for row in values]
        markers += [
            marker_of(*each, stream.header.kind) for each in zip(times_s, rows, strict=True)
        ]
    return markers
