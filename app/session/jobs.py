"""Long work that the worker does on recordings. Each function is a `Work` once given its paths."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from app.session.marks import load_marks
from app.session.worker import Progress
from hardware.formats.reading import ReadOptions, read_recording
from processing.model_file import Model, save_model
from processing.paradigms import Options, kind_of, paradigm_named, paradigm_of


def calibrate_files(
    paths: Sequence[Path],
    reading: ReadOptions,
    marked: bool,
    method: str,
    until_s: float | None,
    model_path: Path,
    progress: Progress,
    targets: tuple[str, ...] = (),
    window_s: float | None = None,
) -> Model:
    """Train and save a model. Markers from `until_s` on are left unseen.

    With `marked`, so is what the workbench marked as bad.
    """
    recordings = [read_recording(path, reading) for path in paths]
    if marked:
        pairs = zip(paths, recordings, strict=True)
        recordings = [load_marks(path).applied_to(recording) for path, recording in pairs]
    if until_s is not None:
        recordings = [
            replace(each, markers=tuple(m for m in each.markers if m.time_s < until_s))
            for each in recordings
        ]
    options = Options(method, progress=progress, window_s=window_s, targets=targets)
    model = paradigm_of(recordings, targets).calibrate(recordings, options)
    save_model(model, model_path)
    return model


def evaluate_file(path: Path, model: Model, progress: Progress) -> float:
    """The model's AUC on a recording that it has not seen."""
    findings = paradigm_named(model.paradigm).evaluate([read_recording(path)], model, Options())
    return float(findings.data["auc"])


def report_files(
    paths: Sequence[Path], model: Model, path: Path, subject: str, notes: str, progress: Progress
) -> Path:
    from app.report.session import write_report

    recordings = [read_recording(own) for own in paths]
    recordings = [own for own in recordings if own.about.get("paradigm") == kind_of(model)]
    progress(0.3)
    simulated = any(recording.about.get("simulated") for recording in recordings)
    write_report(path, model, recordings, simulated, subject=subject, notes=notes)
    return path


def export_files(
    paths: Sequence[Path], folder: Path, suffix: str, subject: str, progress: Progress
) -> list[str]:
    """Convert to the format of `suffix`, or to BIDS if it is empty. Says what was not kept."""
    from hardware.formats.writing import export_bids, export_warnings, write_recording

    if not suffix:
        export_bids([read_recording(path) for path in paths], folder, subject)
        return []
    warnings = []
    for done, path in enumerate(paths):
        progress(done / len(paths))
        recording = read_recording(path)
        written = write_recording(recording, folder / f"{path.stem}{suffix}")
        warnings += export_warnings(recording, written)
    return list(dict.fromkeys(warnings))
