"""The steps that differ between activities: a package for each, loaded when first needed.

A package names its steps `Calibrate`, `Use` and `Watch`. It may add `model_in_use(visit)`, if that
is not simply the person's current model.
"""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType

from app.activities import Activity
from app.console.live import LiveFeed
from app.console.steps.step import Step
from app.session.visit import Visit
from processing.model_file import Model

OWN_STEPS = ("calibrate", "use", "watch")


def make_step(activity: Activity, key: str, visit: Visit, feed: LiveFeed) -> Step:
    return getattr(_package(activity), key.title())(visit, feed)


def model_in_use(activity: Activity, visit: Visit) -> Model:
    own: Callable[[Visit], Model] | None = getattr(_package(activity), "model_in_use", None)
    return own(visit) if own else visit.model(activity.kind)


def _package(activity: Activity) -> ModuleType:
    return import_module(f"{__name__}.{activity.name}")
