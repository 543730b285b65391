"""Every step of the console, by its key."""

from collections.abc import Callable
from functools import partial

from app.activities import Activity
from app.console.activities import OWN_STEPS, make_step, model_in_use
from app.console.live import LiveFeed
from app.console.steps.connect import ConnectStep
from app.console.steps.latency import LatencyStep
from app.console.steps.person import PersonStep
from app.console.steps.report import ReportStep
from app.console.steps.signal import SignalStep
from app.console.steps.step import Step
from app.console.steps.study import StudyStep
from app.session.visit import Visit


def step_makers(activity: Activity, visit: Visit, feed: LiveFeed) -> dict[str, Callable[[], Step]]:
    return {
        "person": partial(PersonStep, visit),
        "connect": partial(ConnectStep, visit, feed, activity.cap),
        "signal": partial(SignalStep, visit, feed),
        "latency": partial(LatencyStep, visit, feed),
        "report": partial(ReportStep, visit, partial(model_in_use, activity, visit)),
        "workbench": partial(_workbench, visit),
        "study": partial(StudyStep, visit, lambda: activity.kind),
        **{key: partial(make_step, activity, key, visit, feed) for key in OWN_STEPS},
    }


def _workbench(visit: Visit) -> Step:
    from app.console.steps.workbench import WorkbenchStep  # Slow to load, and seldom needed.

    return WorkbenchStep(visit)
