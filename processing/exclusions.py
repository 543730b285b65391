"""Channels and stretches of a recording that a researcher has marked as bad."""

from dataclasses import dataclass, replace

from assets.translations import tr
from processing.errors import DataError
from processing.markers import Marker, in_time_order
from processing.recording import Recording

_EVENT_KINDS = frozenset({"flash", "stimulus", "feedback", "ssvep", "imagery"})
_EPOCH_S = 0.8


@dataclass(frozen=True)
class Exclusions:
    """Each stretch is a start and an end, in seconds from the first sample."""

    channels: tuple[str, ...] = ()
    stretches_s: tuple[tuple[float, float], ...] = ()

    def applied_to(self, recording: Recording) -> Recording:
        """Without the channels, and without the events whose epochs touch a stretch.

        Each stretch gets a `BAD_` marker, as in MNE, for analyses that use the whole signal.
        """
        if not (self.channels or self.stretches_s):
            return recording
        info, unwanted = recording.info, {name.casefold() for name in self.channels}
        rows = [row for row, name in enumerate(info.channels) if name.casefold() not in unwanted]
        names = tuple(info.channels[row] for row in rows)
        info = replace(
            info, channels=names, auxiliary=tuple(n for n in info.auxiliary if n in names)
        )
        if not info.eeg_channels:
            raise DataError(tr("Every EEG channel is marked as bad. Keep at least one."))
        first_s = float(recording.times_s[0])
        bad = [
            Marker(first_s + at_s, "BAD_marked", end_s - at_s) for at_s, end_s in self.stretches_s
        ]
        kept = [own for own in recording.markers if not self._spoils(own, first_s)]
        markers = in_time_order([*kept, *bad])
        return replace(recording, info=info, samples_uv=recording.samples_uv[rows], markers=markers)

    def _spoils(self, marker: Marker, first_s: float) -> bool:
        onset_s = marker.time_s - first_s
        offset_s = onset_s + max(marker.duration_s, _EPOCH_S)
        touched = any(onset_s < end_s and start_s < offset_s for start_s, end_s in self.stretches_s)
        return touched and marker.kind in _EVENT_KINDS
