"""Write the HTML or PDF report of a session's recordings."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli.arguments import add_recordings, read_recordings
from app.cli.calibrate import add_targets
from app.cli.outcome import Outcome, say
from assets.translations import tr
from processing.errors import DataError

if TYPE_CHECKING:
    from processing.model_file import Model
    from processing.recording import Recording


def configure(parser: argparse.ArgumentParser) -> None:
    add_recordings(parser)
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="FILE", help="a .html or .pdf file"
    )
    parser.add_argument(
        "--model", type=Path, help="the model used; without it, the cued recordings calibrate one"
    )
    add_targets(parser)
    parser.add_argument("--subject", default="", metavar="CODE", help="the subject's code")
    parser.add_argument("--note", default="", metavar="TEXT", help="a note for the first page")


def run(arguments: argparse.Namespace) -> Outcome:
    from app.report.document import require_report_path
    from app.report.session import write_report
    from processing.model_file import load_model
    from processing.offline import other_paradigm

    require_report_path(arguments.output)
    if arguments.model and arguments.targets:
        raise DataError(tr("A model has its own targets. Give --model or --targets, not both."))
    model = load_model(arguments.model) if arguments.model else None
    recordings = read_recordings(arguments)
    warnings = []
    if arguments.targets:
        model = _calibrated(recordings, arguments.targets)
    elif model is None:
        try:
            model = _calibrated(recordings)
        except DataError as error:
            warnings.append(str(error))
    elif problem := other_paradigm(recordings, model):
        warnings.append(problem)
    elif model.paradigm == "fingers":
        from processing.fingers.recorded import with_predictions

        recordings = [with_predictions(recording, model) for recording in recordings]
    write_report(
        arguments.output,
        model,
        recordings,
        subject=arguments.subject,
        notes=arguments.note,
        warnings=warnings,
    )
    data = {
        "report": str(arguments.output),
        "paradigm": model.paradigm if model else None,
        "auc": model.scores.get("auc") if model else None,
        "correlation": model.scores.get("correlation") if model else None,
        "warnings": [*warnings, *(model.warnings if model else ())],
    }
    saved = tr("The report is saved as {path}.", path=arguments.output)
    return Outcome("\n".join([*warnings, saved]), data)


def _calibrated(recordings: Sequence["Recording"], targets: Sequence[str] = ()) -> "Model":
    from processing.paradigms import Options, marked_paradigm, paradigm_of

    options = Options(
        progress=lambda share: say(tr("Calibrating: {share:.0%}", share=share)),
        targets=tuple(targets),
    )
    if targets:
        return paradigm_of(recordings, targets).calibrate(recordings, options)
    spelled = any(marker.kind == "hex" for own in recordings for marker in own.markers)
    if spelled and not marked_paradigm(recordings):
        raise DataError(
            tr(
                "A recording of Hex-o-Spell has no cues to calibrate on. For an estimate of "
                "accuracy, add the calibration's recording, or give its model with --model."
            )
        )
    kinds = ("cue", "stimulus", "ssvep")
    cued = [own for own in recordings if any(marker.kind in kinds for marker in own.markers)]
    paradigm = paradigm_of(cued or recordings)
    own = [recording for recording in cued if paradigm_of([recording]) is paradigm]
    return paradigm.calibrate(own or recordings, options)
