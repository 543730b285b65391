"""What users call each task that a recording or a history names."""

from assets.translations import tr


def task_names() -> dict[str, str]:
    return {
        "calibration": tr("Calibration"),
        "check": tr("Check of the model"),
        "copy": tr("Copy spelling"),
        "free": tr("Free spelling"),
        "game": tr("Game"),
        "practice": tr("Practice round"),
        "keyboard": tr("Keyboard game"),
        "replay": tr("Replay"),
        "movement": tr("Movement"),
        "training": tr("Imagery with feedback"),
        "hexospell": tr("Hex-o-Spell"),
        "cursor": tr("Cursor"),
        "auditory": tr("Auditory selection"),
        "fingers": tr("Fingers"),
    }
