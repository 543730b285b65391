"""What the console must say at every step, about the signal, the task and the subject."""

from app.notice import Notice
from app.session.visit import Visit
from assets.translations import tr

_LONGEST_NAME = 24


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


def status_line(visit: Visit) -> str:
    parts = [
        tr("● Recording") if visit.running else "",
        visit.profile.code[:_LONGEST_NAME] if visit.profile else "",
        visit.acquisition.info.name[:_LONGEST_NAME] if visit.acquisition else tr("Not connected"),
    ]
    return "  ·  ".join(filter(None, parts))
