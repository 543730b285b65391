"""Train a model on cued recordings; their markers tell the paradigm."""

import argparse
from pathlib import Path

from app.cli.arguments import add_recordings, positive_number, read_recordings
from app.cli.outcome import Outcome, say
from assets.translations import tr
from processing.errors import DataError


def configure(parser: argparse.ArgumentParser) -> None:
    add_recordings(parser)
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="MODEL", help="the model file to write"
    )
    parser.add_argument(
        "--method",
        default="default",
        metavar="M",
        help="default; for the speller also subspace, xdawn, swlda, lda, svm, ridge, riemann, "
        "csp-latency or a pipeline's TOML file; for SSVEP also csp-lda, cca, fbcca or trca; "
        "for errors also published; for imagery also csp or wavelet",
    )
    add_window(parser)
    add_targets(parser)


def add_targets(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--targets",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help="learn to predict these continuous channels, such as fingers' flexion",
    )


def add_window(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--window",
        type=positive_number,
        metavar="S",
        help="the seconds of EEG behind each label (SSVEP: 1, imagery: 2); a model keeps its own",
    )


def run(arguments: argparse.Namespace) -> Outcome:
    from processing.model_file import save_model
    from processing.paradigms import Options, paradigm_of

    _refuse_to_replace_other_files(arguments.output)
    recordings = read_recordings(arguments)
    paradigm = paradigm_of(recordings, arguments.targets)
    options = Options(
        arguments.method,
        progress=lambda share: say(tr("Calibrating: {share:.0%}", share=share)),
        window_s=arguments.window,
        targets=tuple(arguments.targets),
    )
    model = paradigm.calibrate(recordings, options)
    save_model(model, arguments.output)
    findings = paradigm.describe(model)
    file_warnings = [warning for recording in recordings for warning in recording.warnings]
    data = {
        **findings.data,
        "paradigm": model.paradigm,
        "method": model.method,
        "channels": model.channels,
        "model": str(arguments.output),
        "warnings": [*model.warnings, *file_warnings],
    }
    saved = tr("The model is saved as {path}.", path=arguments.output)
    return Outcome("\n".join([*file_warnings, findings.text, saved]), data)


def _refuse_to_replace_other_files(path: Path) -> None:
    """A slip after `-o` must not cost a recording."""
    from processing.model_file import load_model

    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return
    try:
        load_model(path)
    except DataError as error:
        raise DataError(
            tr("{path} exists and is not a readable model. Choose another name.", path=path)
        ) from error
