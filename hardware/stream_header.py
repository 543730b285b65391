"""The XML header of a stream, which LSL sends and XDF stores."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from xml.etree import ElementTree

from hardware.channels import Channel, Montage, montage_of
from processing.markers import Marker
from processing.recording import SignalInfo

TIMED_SUFFIX = "-timed"
DECISIONS_KIND = "Decisions"
TIMED_KIND = "EvokeTimedMarkers"
"""LSL markers have no duration, so each of Evoke's marker streams has a twin that adds it."""
NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class StreamHeader:
    name: str
    kind: str
    rate_hz: float
    value_format: str
    channels: tuple[Channel, ...]
    source_id: str = ""

    @classmethod
    def from_xml(cls, xml: str) -> "StreamHeader":
        """Raises `ValueError` if this is no stream header."""
        root = parse_xml(xml)
        count = int(root.findtext("channel_count", ""))
        rate_hz = float(root.findtext("nominal_srate", "0").replace(",", "."))
        if not 0 < count < 100_000 or not 0 <= rate_hz < math.inf:
            raise ValueError(f"{count} channels at {rate_hz} Hz")
        listed = [
            Channel(
                node.findtext("label") or node.findtext("name", ""),
                node.findtext("type", ""),
                node.findtext("unit", ""),
            )
            for node in root.iterfind("desc/channels/channel")
        ]
        return cls(
            root.findtext("name", ""),
            root.findtext("type", ""),
            rate_hz,
            root.findtext("channel_format", ""),
            (*listed, *[Channel()] * count)[:count],
            root.findtext("source_id", ""),
        )

    @property
    def is_signal(self) -> bool:
        return is_signal(self.rate_hz, self.value_format == "string", self.kind)

    @property
    def is_markers(self) -> bool:
        return not self.is_signal and is_markers(
            self.value_format == "string", self.kind, len(self.channels)
        )

    def montage(self) -> Montage:
        return montage_of(self.channels, self.rate_hz, self.name)


def is_signal(rate_hz: float, is_text: bool, kind: str) -> bool:
    return rate_hz > 0 and not is_text and kind.lower() != "markers"


def is_markers(is_text: bool, kind: str, channel_count: int) -> bool:
    """Whether a stream that is no signal holds events, and not, say, a mouse's position."""
    if kind == DECISIONS_KIND:  # They repeat what the console's markers say.
        return False
    return is_text or channel_count == 1 or kind.lower() == "markers"


def marker_of(time_s: float, values: Sequence[object], kind: str) -> Marker:
    """One sample of a marker stream. Several channels become slash-separated tags."""
    words = [_word(value) for value in values]
    if kind == TIMED_KIND and len(words) == 2 and re.fullmatch(r"\d+\.\d+", words[1]):
        return Marker(float(time_s), words[0], float(words[1]))
    return Marker(float(time_s), "/".join(words))


def channels_of(info: SignalInfo) -> tuple[Channel, ...]:
    """How Evoke words its own channels in a header."""
    return tuple(
        Channel(name, "AUX") if name in info.auxiliary else Channel(name, "EEG", "microvolts")
        for name in info.channels
    )


def parse_xml(xml: str) -> ElementTree.Element:
    try:
        return ElementTree.fromstring(NOT_IN_XML.sub(" ", xml).strip())
    except ElementTree.ParseError as error:
        raise ValueError(str(error)) from error


def decoded(text: bytes) -> str:
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("latin-1")


def _word(value: object) -> str:
    return decoded(value) if isinstance(value, bytes) else str(value).removesuffix(".0")
