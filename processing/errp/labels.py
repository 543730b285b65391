"""What `feedback/` markers say of the results that they show."""

from collections.abc import Sequence

from assets.translations import tr
from processing.errors import DataError
from processing.markers import Marker
from processing.recording import Recording

_WRONG = {"feedback/error": True, "feedback/correct": False}


def is_wrong(marker: Marker) -> bool | None:
    """None where the marker does not say."""
    return _WRONG.get(marker.text)


def require_both_kinds(recordings: Sequence[Recording]) -> None:
    labels = [is_wrong(marker) for recording in recordings for marker in recording.markers]
    if True not in labels or False not in labels:
        raise DataError(
            tr(
                "Both right and wrong results are needed, but there are {right} feedback/correct "
                "and {wrong} feedback/error markers. Record the error detector's calibration, or "
                "rename markers with --marker OLD=NEW.",
                right=labels.count(False),
                wrong=labels.count(True),
            )
        )
