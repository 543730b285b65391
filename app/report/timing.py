"""Whether the screen, the sound and the signal kept time."""

from collections.abc import Mapping, Sequence
from typing import Any

from assets.translations import tr
from processing.markers import FRAME_DROPPED, SIGNAL_GAP
from processing.recording import Recording
from stimuli.auditory.commands import UNDERRUN

TOLERATED_DROPS = 0.005
"""The share of the time that dropped frames may take before they are worth acting on."""


def timing_facts(recordings: Sequence[Recording]) -> tuple[tuple[str, str], ...]:
    displays = _displays(recordings)
    paces = "\n".join(dict.fromkeys(map(_pace, displays)))
    heard = [own for own in recordings if _is_by_ear(own)]
    facts = [(tr("Display"), paces or tr("Not recorded"))] if paces or not heard else []
    if displays:
        latencies = ", ".join(dict.fromkeys(map(_latency, displays)))
        facts.append((tr("Display latency"), latencies))
        facts.append((tr("Dropped frames"), _losses(recordings, FRAME_DROPPED)))
    if heard:
        breaks = len(_lost_s(heard, UNDERRUN))
        facts.append((tr("Breaks in the sound"), str(breaks) if breaks else tr("None")))
    return *facts, (tr("Gaps in the signal"), _losses(recordings, SIGNAL_GAP))


def timing_remedies(recordings: Sequence[Recording]) -> tuple[str, ...]:
    remedies = []
    watched = [own for own in recordings if not _is_by_ear(own)]
    total_s = sum(recording.duration_s for recording in watched)
    if not all(display["frame_locked"] for display in _displays(recordings)):
        remedies.append(tr("The screen was not frame-locked. Run evoke doctor to find out why."))
    elif sum(_lost_s(watched, FRAME_DROPPED)) > TOLERATED_DROPS * total_s:
        remedies.append(tr("Many frames were dropped. Close other programs during a session."))
    if _lost_s(recordings, UNDERRUN):
        remedies.append(tr("The sound broke off at times. Close other programs during a session."))
    if _lost_s(recordings, SIGNAL_GAP):
        remedies.append(tr("The signal had gaps. Check the amplifier's battery and connection."))
    return tuple(remedies)


def stimulus_warnings(recording: Recording) -> tuple[str, ...]:
    return tuple((recording.about.get("display") or {}).get("warnings", ()))


def shared_warnings(recordings: Sequence[Recording]) -> tuple[str, ...]:
    """Those that hold for every recording, and need saying only once."""
    each = [stimulus_warnings(own) for own in recordings] or [()]
    return tuple(warning for warning in each[0] if all(warning in own for own in each))


def _displays(recordings: Sequence[Recording]) -> list[Mapping[str, Any]]:
    watched = [own for own in recordings if not _is_by_ear(own)]
    return [own.about["display"] for own in watched if own.about.get("display")]


def _is_by_ear(recording: Recording) -> bool:
    """Sounds keep their own time, so the screen's does not matter."""
    return any(marker.kind == "sound" for marker in recording.markers)


def _pace(display: Mapping[str, Any]) -> str:
    if display["frame_locked"]:
        return tr("Frame-locked at {rate:.1f} Hz", rate=display["refresh_hz"])
    return tr("Not frame-locked: paced by the clock at {rate:.0f} Hz", rate=display["refresh_hz"])


def _latency(display: Mapping[str, Any]) -> str:
    if latency_s := display.get("latency_s"):
        return tr("{latency:.0f} ms, allowed for", latency=1000 * latency_s)
    return tr("Not measured")


def _lost_s(recordings: Sequence[Recording], text: str) -> list[float]:
    return [m.duration_s for recording in recordings for m in recording.markers if m.text == text]


def _losses(recordings: Sequence[Recording], text: str) -> str:
    lost_s = _lost_s(recordings, text)
    if not lost_s:
        return tr("None")
    return tr("{count} time(s), {lost:.2f} s in all", count=len(lost_s), lost=sum(lost_s))
