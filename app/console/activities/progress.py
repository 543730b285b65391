"""How far a task of cued trials has come: in words, then how much is done, of how much."""

from app.protocols.flicker import TrialCount
from app.session.visit import Visit
from assets.translations import tr


def trial_progress(done: int, total: int) -> tuple[str, int, int]:
    return tr("Trial {number} of {total}", number=min(done + 1, total), total=total), done, total


def calibration_progress(visit: Visit) -> tuple[str, int, int]:
    count = visit.state(TrialCount) or TrialCount(0, 0)
    return trial_progress(count.done, count.total)
