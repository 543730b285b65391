"""Publishes a signal, or markers, as LSL streams."""

import uuid
from collections.abc import Iterable, Sequence
from typing import Any

from assets.translations import tr
from hardware.channels import Channel
from hardware.errors import HardwareError
from hardware.lsl.library import OF_SIGNAL, OWN_ID, load_pylsl
from hardware.lsl.limits import buffer_s
from hardware.stream_header import DECISIONS_KIND, TIMED_KIND, TIMED_SUFFIX, channels_of
from processing.markers import Marker
from processing.recording import Chunk, SignalInfo

CONSOLE_MARKERS = "Evoke-markers"


def markers_name(signal_name: str) -> str:
    return f"{signal_name}-markers"


class MarkerOutlet:
    """Plain strings for any recorder, and a twin stream that adds durations for Evoke.

    The streams last as long as this object.
    """

    def __init__(self, name: str, signal_id: str = "") -> None:
        text, duration = Channel("marker"), Channel("duration", unit="seconds")
        stem = signal_id + OF_SIGNAL if signal_id else _new_id()
        timed_name, timed_id = name + TIMED_SUFFIX, stem + TIMED_SUFFIX
        self._timed = _outlet(timed_name, timed_id, TIMED_KIND, "string", [text, duration])
        self._plain = _outlet(name, stem, "Markers", "string", [text])

    @property
    def has_consumers(self) -> bool:
        return self._plain.have_consumers() or self._timed.have_consumers()

    def push(self, markers: Iterable[Marker]) -> None:
        for marker in markers:
            text = marker.text.encode(errors="replace")
            self._plain.push_sample([text], marker.time_s)
            self._timed.push_sample([text, f"{max(0.0, marker.duration_s):.9f}"], marker.time_s)


class DecisionOutlet:
    """Plain strings, in a stream that lasts as long as this object."""

    def __init__(self, name: str) -> None:
        self._outlet = _outlet(name, _new_id(), DECISIONS_KIND, "string", [Channel("decision")])

    def push(self, markers: Iterable[Marker]) -> None:
        for marker in markers:
            self._outlet.push_sample([marker.text.encode(errors="replace")], marker.time_s)


class SignalOutlet:
    """The streams `NAME` and `NAME-markers`, which last as long as this object."""

    def __init__(self, name: str, info: SignalInfo) -> None:
        if not name.strip():
            raise HardwareError(tr("A stream needs a name. Give it one."))
        source_id = _new_id()
        self.markers = MarkerOutlet(markers_name(name), source_id)
        self._signal = _outlet(name, source_id, "EEG", "float32", channels_of(info), info.rate_hz)

    @property
    def has_consumers(self) -> bool:
        return self._signal.have_consumers()

    def push(self, chunk: Chunk) -> None:
        self.markers.push(chunk.markers)
        self._signal.push_chunk(chunk.samples_uv.T, chunk.times_s.tolist())


def _new_id() -> str:
    return OWN_ID + uuid.uuid4().hex


def _outlet(
    name: str,
    source_id: str,
    kind: str,
    value_format: str,
    channels: Sequence[Channel],
    rate_hz: float = 0.0,
) -> Any:
    pylsl = load_pylsl()
    try:
        info = pylsl.StreamInfo(name, kind, len(channels), rate_hz, value_format, source_id)
        listed = info.desc().append_child("channels")
        for channel in channels:
            node = listed.append_child("channel")
            node.append_child_value("label", channel.label)
            node.append_child_value("type", channel.kind)
            node.append_child_value("unit", channel.unit)
        return pylsl.StreamOutlet(info, max_buffered=buffer_s(len(channels), rate_hz))
    except (RuntimeError, UnicodeError) as error:
        raise HardwareError(
            tr(
                "Evoke could not publish the stream {name}. Check its name, and that the "
                "firewall lets Evoke use the network.",
                name=name,
            )
        ) from error
