"""Turns GDF's and OpenViBE's standard event codes into Evoke's markers."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from assets.translations import tr
from processing.markers import SELECT_START, Marker, flash_text, in_time_order, renamed

# BioSig's table of events.
_TRIAL, _FEEDBACK, _END_OF_TRIAL = "768", "781", "800"
_IMAGERY = {
    "769": "imagery/left",
    "770": "imagery/right",
    "771": "imagery/feet",
    "772": "imagery/tongue",
}
_USUAL_IMAGERY_S = 4.0
# OpenViBE's stimulation identifiers.
_SELECTION, _LIGHT_ON, _LIGHT_OFF = "32773", "32779", "32780"
_ODDBALL = {"33285": "stimulus/target", "33286": "stimulus/other"}
_LABELS = [str(0x8100 + number) for number in range(32)]
_KALUNGA = dict(zip(_LABELS, ("ssvep/rest", "ssvep/13", "ssvep/21", "ssvep/17"), strict=False))
_MATRIX = ("ABCDEF", "GHIJKL", "MNOPQR", "STUVWX", "YZ1234", "567890")
_GROUPS = dict(zip(_LABELS[1:], [*map(tuple, _MATRIX), *zip(*_MATRIX, strict=True)], strict=False))
_SIMULTANEOUS_S = 0.02
_TASK_KINDS = ("flash", "stimulus", "ssvep", "imagery")


class _Events:
    """Markers in time order, looked up by their code."""

    def __init__(self, markers: Sequence[Marker]) -> None:
        self.all = markers
        self.times_s: dict[str, list[float]] = defaultdict(list)
        for marker in markers:
            self.times_s[marker.text].append(marker.time_s)

    def of(self, codes: Iterable[str]) -> list[Marker]:
        wanted = set(codes)
        return [marker for marker in self.all if marker.text in wanted]

    def next_s(self, code: str, from_s: float) -> float:
        return _first(self.times_s[code], from_s)

    def near(self, code: str, time_s: float) -> bool:
        return self.next_s(code, time_s - _SIMULTANEOUS_S) <= time_s + _SIMULTANEOUS_S


def translated(
    markers: Iterable[Marker], names: Mapping[str, str]
) -> tuple[tuple[Marker, ...], list[str]]:
    """The markers under the user's `names`, with what their codes mean added; and warnings."""
    ordered = in_time_order(markers)
    if any(marker.kind in _TASK_KINDS and marker.value for marker in ordered):
        return in_time_order(renamed(ordered, names)), []
    events, warnings = _Events(ordered), []
    if found := _speller(events):
        used: set[str] = set()
        warnings.append(
            tr("The file does not list its symbols. Those of OpenViBE's own speller were assumed.")
        )
    elif found := [Marker(m.time_s, _meaning(m, _ODDBALL, names)) for m in events.of(_ODDBALL)]:
        used = set(_ODDBALL)
    elif found := _imagery(events, names):
        used = set(_IMAGERY)
    elif found := _flicker(events, names):
        used = set(_LABELS)
        if any(_meaning(m, _KALUNGA, {}) == _meaning(m, _KALUNGA, names) != "ssvep/rest"
               for m in events.of(_KALUNGA)):  # fmt: skip
            warnings.append(
                tr(
                    "The file does not state its frequencies. The codes 33025, 33026 and 33027 "
                    "were taken for 13, 21 and 17 Hz; give others as in --marker 33025=ssvep/10."
                )
            )
    else:
        used = set()
    kept = [marker for marker in ordered if not (marker.text in used and marker.text in names)]
    return in_time_order([*renamed(kept, names), *found]), warnings


def _meaning(marker: Marker, usual: Mapping[str, str], names: Mapping[str, str]) -> str:
    """The user may rename a code, or the marker that it usually becomes."""
    text = usual.get(marker.text, "")
    return names.get(marker.text) or names.get(text, text)


def _first(times_s: Sequence[float], from_s: float) -> float:
    at = bisect_left(times_s, from_s)
    return times_s[at] if at < len(times_s) else math.inf


def _imagery(events: _Events, names: Mapping[str, str]) -> list[Marker]:
    """A trial lasts from its cue until its feedback, or else the trial itself, ends."""
    if not events.times_s[_TRIAL]:
        return []
    spans = events.of((_TRIAL, _FEEDBACK))
    ends_s = sorted(
        [m.time_s + m.duration_s for m in spans if m.duration_s] + events.times_s[_END_OF_TRIAL]
    )
    trials = []
    for cue in events.of(_IMAGERY):
        after_s = cue.time_s + _SIMULTANEOUS_S
        end_s, next_trial_s = _first(ends_s, after_s), events.next_s(_TRIAL, after_s)
        if end_s == math.inf or end_s > next_trial_s + _SIMULTANEOUS_S:
            end_s = min(cue.time_s + _USUAL_IMAGERY_S, next_trial_s)
        trials.append(Marker(cue.time_s, _meaning(cue, _IMAGERY, names), end_s - cue.time_s))
    return trials


def _flicker(events: _Events, names: Mapping[str, str]) -> list[Marker]:
    """A label announces each trial, which lasts while the lights are on."""
    labels = events.of(_LABELS)
    if not all(_meaning(label, _KALUNGA, names) for label in labels):
        return []
    label_times_s, trials, free_from = [label.time_s for label in labels], [], 0
    for start_s in events.times_s[_LIGHT_ON]:
        at = bisect_right(label_times_s, start_s + _SIMULTANEOUS_S) - 1
        end_s = events.next_s(_LIGHT_OFF, start_s + _SIMULTANEOUS_S)
        if at >= free_from and start_s + 1 <= end_s < math.inf:
            trials.append(Marker(start_s, _meaning(labels[at], _KALUNGA, names), end_s - start_s))
            free_from = at + 1
    return trials


def _speller(events: _Events) -> list[Marker]:
    """Labels 1 to 6 are rows and 7 to 12 columns. Those sent with no flash name the cue."""
    starts_s = events.times_s[_SELECTION]
    if not starts_s or {label.text for label in events.of(_LABELS[1:])} != set(_GROUPS):
        return []
    flashes: dict[int, list[Marker]] = defaultdict(list)
    wanted: dict[int, list[set[str]]] = defaultdict(list)
    for label in events.of(_GROUPS):
        group = _GROUPS[label.text]
        selection = bisect_right(starts_s, label.time_s + _SIMULTANEOUS_S) - 1
        if not any(events.near(code, label.time_s) for code in (_LIGHT_ON, *_ODDBALL)):
            wanted[bisect_left(starts_s, label.time_s)].append(set(group))
        elif selection >= 0:
            flashes[selection].append(Marker(label.time_s, flash_text(group)))
            if events.near("33285", label.time_s):
                wanted[selection].append(set(group))
    return [
        marker
        for number, shown in flashes.items()
        for marker in selection_markers(starts_s[number], shown, wanted[number])
    ]


def selection_markers(
    start_s: float, flashes: Sequence[Marker], targets: Sequence[set[str]]
) -> list[Marker]:
    """One selection. Its cue is the one symbol, if any, that all the target groups share."""
    start_s = min(start_s, flashes[0].time_s)
    shared = set.intersection(*targets) if targets else set()
    cues = [Marker(start_s, f"cue/{symbol}") for symbol in shared if len(shared) == 1]
    return [Marker(start_s, SELECT_START), *cues, *flashes]
