"""What the console must say at every step, about the signal, the task and the subject."""

from collections.abc import Mapping

from app.notice import Notice
from app.session.visit import Visit
from assets.translations import tr
from hardware.quality import Quality

_LONGEST_NAME = 24
_MOST_NAMED = 8


def foremost_notice(visit: Visit) -> Notice | None:
    if visit.running and visit.run and visit.run.problem:
        return Notice("warning", visit.run.problem)
    status = visit.acquisition.status if visit.acquisition else None
    if status and (problem := status.recorder_problem or status.source_problem):
        return Notice("problem", problem)
    if status and status.signal_lost:
        return Notice("warning", tr("No signal is coming in. Check the amplifier and its link."))
    if visit.fatigue.break_due and not visit.notice:
        return Notice("info", tr("The subject has worked for half an hour. Offer a break."))
    return visit.notice


def electrode_notice(failing: Mapping[str, Quality]) -> Notice | None:
    if not failing:
        return None
    names, faults = [*failing], [*failing.values()]
    text = tr(
        "{names}: {fault}. {remedy}",
        names=", ".join(names[:_MOST_NAMED]) + ("…" if names[_MOST_NAMED:] else ""),
        fault=", ".join(dict.fromkeys(fault.word for fault in faults)),
        remedy=faults[0].remedy if len(set(faults)) == 1 else tr("See the Signal step."),
    )
    return Notice("warning", text)


def status_line(visit: Visit) -> str:
    parts = [
        tr("● Recording") if visit.running else "",
        visit.profile.code[:_LONGEST_NAME] if visit.profile else "",
        visit.acquisition.info.name[:_LONGEST_NAME] if visit.acquisition else tr("Not connected"),
    ]
    return "  ·  ".join(filter(None, parts))
