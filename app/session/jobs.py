"""Long work that the worker does on recordings. Each function is a `Work` once given its paths."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from app.session.worker import Progress
from hardware.formats.reading import read_recording
from processing.model_file import Model, save_model
from processing.paradigms import Options, paradigm_of


def calibrate_files(
    paths: Sequence[Path], method: str, until_s: float | None, model_path: Path, progress: Progress
) -> Model:
    """Train and save a model. Markers from `until_s` on are left unseen."""
    recordings = [read_recording(path) for path in paths]
    if until_s is not None:
        recordings = [
            replace(each, markers=tuple(m for m in each.markers if m.time_s < until_s))
            for each in recordings
        ]
    model = paradigm_of(recordings).calibrate(recordings, Options(method, progress=progress))
    save_model(model, model_path)
    return model


def report_files(
    paths: Sequence[Path], model: Model, report_path: Path, progress: Progress
) -> Path:
    from app.report.session import write_report

    recordings = [read_recording(path) for path in paths]
    recordings = [own for own in recordings if own.about.get("paradigm") == model.paradigm]
    progress(0.3)
    simulated = any(recording.about.get("simulated") for recording in recordings)
    write_report(report_path, model, recordings, simulated)
    return report_path
